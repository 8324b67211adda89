/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_BITOPS_H
#define COMPAT_LINUX_BITOPS_H

#include <linux/types.h>

#define BITS_PER_LONG	(8 * sizeof(long))
#define BIT(bit)	(1UL << (bit))
#define fls64(word)	(64 - __builtin_clzll(word))
#define hweight64(word)	((unsigned int)__builtin_popcountll(word))
#define hweight8(byte)	__builtin_popcount((u8)(byte))

static inline bool test_bit(unsigned int bit, const unsigned long *map)
{
	return map[bit / BITS_PER_LONG] & BIT(bit % BITS_PER_LONG);
}

static inline void __set_bit(unsigned int bit, unsigned long *map)
{
	map[bit / BITS_PER_LONG] |= BIT(bit % BITS_PER_LONG);
}

static inline void __clear_bit(unsigned int bit, unsigned long *map)
{
	map[bit / BITS_PER_LONG] &= ~BIT(bit % BITS_PER_LONG);
}

static inline unsigned int find_next_bit(const unsigned long *map, unsigned int bits,
					 unsigned int bit)
{
	while (bit < bits && !test_bit(bit, map))
		bit++;

	return bit;
}

#define for_each_set_bit(bit, map, bits)					\
	for (unsigned int *_bit = &(bit), _next = 0, _end = (bits);		\
	     (*_bit = find_next_bit(map, _end, _next)) < _end; _next = *_bit + 1)

#endif
