/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Division by a polynomial over GF(2) of degree 32 to 63, at the speed of a CRC.
 *
 * The highest term of a remainder is the top bit of its first byte, and its bytes are
 * kept as a little-endian number. So the words of the data need no byte swap.
 */
#ifndef HITACHI_AND_DIVISOR_H
#define HITACHI_AND_DIVISOR_H

#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/kernel.h>
#include <linux/swab.h>
#include <linux/types.h>

#define AND_DIVISOR_SLICES	4

/*
 * step[n][b] is the remainder of the byte b followed by n zero bytes. Allocate this
 * struct with kmalloc(), which aligns an object to its size if that size is a power of
 * two.
 */
struct and_divisor {
	u64 step[AND_DIVISOR_SLICES][256];
};

static_assert(!(sizeof(struct and_divisor) & (sizeof(struct and_divisor) - 1)));

static inline u64 and_divide_byte(const struct and_divisor *divisor, u64 remainder, u8 byte)
{
	return remainder >> 8 ^ divisor->step[0][(u8)remainder ^ byte];
}

/* Bit n of @polynomial is the term of degree n. */
static inline void and_divisor_init(struct and_divisor *divisor, u64 polynomial)
{
	unsigned int byte, i;
	u64 value;

	/* The leading term is shifted out. */
	polynomial <<= 64 - (fls64(polynomial) - 1);
	for (byte = 0; byte < 256; byte++) {
		value = (u64)byte << 56;
		for (i = 0; i < 8; i++)
			value = value << 1 ^ (value >> 63 ? polynomial : 0);
		divisor->step[0][byte] = swab64(value);
	}

	for (i = 1; i < AND_DIVISOR_SLICES; i++)
		for (byte = 0; byte < 256; byte++)
			divisor->step[i][byte] = and_divide_byte(divisor,
								 divisor->step[i - 1][byte], 0);
}

/* Goes on from @remainder, which is 0 at the start of a message. */
static inline u64 and_divide_bytes(const struct and_divisor *divisor, u64 remainder,
				   const u8 *data, size_t len)
{
	const u8 *end = data + len;

	while (data != end)
		remainder = and_divide_byte(divisor, remainder, *data++);

	return remainder;
}

/*
 * Returns the entry of a slice for the low byte of @bits.
 *
 * MIPS32 has no indexed load, and would mask, shift and add. One instruction can
 * put the index into the last entry's address instead, because a slice is aligned
 * to its size.
 */
static __always_inline u64 and_look_up(const u64 **slice, u32 bits)
{
#ifdef CONFIG_CPU_MIPS32_R2
	asm("ins %0, %1, 3, 8" : "+r" (*slice) : "r" (bits));
	return **slice;
#else
	return (*slice)[(u8)bits];
#endif
}

/*
 * The same as and_divide_byte() for each byte of @word: division is linear, so
 * the bytes' remainders can be looked up separately and added. A 32-bit CPU has
 * the remainder in two registers, and the shift by 32 costs it nothing.
 */
static __always_inline u64 and_divide_word(const u64 **slices, u64 remainder, __le32 word)
{
	u32 top;

	remainder ^= le32_to_cpu(word);
	top = remainder;
	return remainder >> 32 ^
	       and_look_up(&slices[3], top) ^ and_look_up(&slices[2], top >> 8) ^
	       and_look_up(&slices[1], top >> 16) ^ and_look_up(&slices[0], top >> 24);
}

/* The remainder of a long message. @data need not be aligned: only aligned words are loaded. */
static inline u64 and_divide(const struct and_divisor *divisor, const u8 *data, size_t len)
{
	const u64 *slices[AND_DIVISOR_SLICES] = {
		divisor->step[0], divisor->step[1], divisor->step[2], divisor->step[3]
	};
	size_t head = min_t(size_t, -(unsigned long)data % sizeof(__le32), len);
	size_t tail = (len - head) % (8 * sizeof(__le32));
	const __le32 *word = (const __le32 *)(data + head);
	u64 remainder = and_divide_bytes(divisor, 0, data, head);
	const u8 *end = data + len - tail;

	for (; (const u8 *)word != end; word += 8) {
		remainder = and_divide_word(slices, remainder, word[0]);
		remainder = and_divide_word(slices, remainder, word[1]);
		remainder = and_divide_word(slices, remainder, word[2]);
		remainder = and_divide_word(slices, remainder, word[3]);
		remainder = and_divide_word(slices, remainder, word[4]);
		remainder = and_divide_word(slices, remainder, word[5]);
		remainder = and_divide_word(slices, remainder, word[6]);
		remainder = and_divide_word(slices, remainder, word[7]);
	}

	return and_divide_bytes(divisor, remainder, end, tail);
}

#endif /* HITACHI_AND_DIVISOR_H */
