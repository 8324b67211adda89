/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Division by a polynomial over GF(2) of degree 32 to 63, at the speed of a CRC.
 *
 * A remainder is kept as the little-endian number that its bytes make, with the
 * highest term in the top bit of the first. So no word of data has to be swapped.
 */
#ifndef HITACHI_AND_DIVISOR_H
#define HITACHI_AND_DIVISOR_H

#include <linux/bitops.h>
#include <linux/string.h>
#include <linux/swab.h>
#include <linux/types.h>

#define AND_DIVISOR_SLICES	4

/* The remainder of each byte that is followed by so many zero bytes. */
struct and_divisor {
	u64 step[AND_DIVISOR_SLICES][256];
};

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

/* Moves on by four bytes, which have been added to @value. */
static __always_inline u64 and_divide_slices(const struct and_divisor *divisor, u64 value)
{
	u32 top = value;

	return value >> 32 ^ divisor->step[3][(u8)top] ^ divisor->step[2][(u8)(top >> 8)] ^
	       divisor->step[1][(u8)(top >> 16)] ^ divisor->step[0][top >> 24];
}

static __always_inline u64 and_divide_word(const struct and_divisor *divisor, u64 remainder,
					   const u8 *data)
{
	__le64 word;

	memcpy(&word, data, sizeof(word));
	remainder = and_divide_slices(divisor, remainder ^ le64_to_cpu(word));
	return and_divide_slices(divisor, remainder);
}

/* Goes on from @remainder, which is 0 at the start of a message. @data need not be aligned. */
static inline u64 and_divide(const struct and_divisor *divisor, u64 remainder, const u8 *data,
			     size_t len)
{
	const u8 *end = data + len - len % 32;

	for (; data < end; data += 32) {
		remainder = and_divide_word(divisor, remainder, data);
		remainder = and_divide_word(divisor, remainder, data + 8);
		remainder = and_divide_word(divisor, remainder, data + 16);
		remainder = and_divide_word(divisor, remainder, data + 24);
	}
	for (len %= 32; len >= 8; len -= 8, data += 8)
		remainder = and_divide_word(divisor, remainder, data);
	for (; len; len--)
		remainder = and_divide_byte(divisor, remainder, *data++);

	return remainder;
}

#endif /* HITACHI_AND_DIVISOR_H */
