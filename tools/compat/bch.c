// SPDX-License-Identifier: GPL-2.0-only
/*
 * As much of the kernel's BCH interface as the sector code uses, for a program:
 * the fields of order 13 and 15, and decoding from two sets of parity bytes.
 */

#include <errno.h>
#include <stdlib.h>

#include <linux/bch.h>
#include <linux/bitops.h>
#include <linux/string.h>

#define BCH_MAX_M	15
#define BCH_MAX_T	8
#define BCH_MAX_BITS	(BCH_MAX_M * BCH_MAX_T)
#define BCH_TERMS	(2 * BCH_MAX_T + 1)

/* A polynomial over GF(2), with its highest term in the top bit of @high. */
struct bch_remainder {
	u64 high;
	u64 low;
};

/**
 * struct bch_control - one code
 * @order: non-zero elements in the field
 * @strength: bits that the code corrects
 * @parity_bits: degree of the generator polynomial
 * @power: the primitive element to each power
 * @log: the inverse of @power
 * @step: the remainder of each message of one byte
 */
struct bch_control {
	unsigned int order;
	unsigned int strength;
	unsigned int parity_bits;
	u16 power[BIT(BCH_MAX_M)];
	u16 log[BIT(BCH_MAX_M)];
	struct bch_remainder step[256];
};

/* Multiplies by the primitive element to the power of @exponent. */
static u16 bch_scale(const struct bch_control *bch, u16 value, unsigned int exponent)
{
	return value ? bch->power[(bch->log[value] + exponent) % bch->order] : 0;
}

static u16 bch_multiply(const struct bch_control *bch, u16 a, u16 b)
{
	return b ? bch_scale(bch, a, bch->log[b]) : 0;
}

static void bch_make_field(struct bch_control *bch, unsigned int polynomial)
{
	unsigned int i, element = 1;

	for (i = 0; i < bch->order; i++) {
		bch->power[i] = element;
		bch->log[element] = i;
		element <<= 1;
		if (element > bch->order)
			element ^= polynomial;
	}
}

/*
 * The roots are the first odd powers and their conjugates, which in these two
 * fields are all different. The leading term is left out of the result.
 */
static struct bch_remainder bch_make_generator(const struct bch_control *bch)
{
	unsigned int odd, root, i, degree = 0;
	struct bch_remainder generator = { };
	u16 terms[BCH_MAX_BITS + 1] = { 1 };

	for (odd = 1; odd < 2 * bch->strength; odd += 2) {
		root = odd;
		do {
			for (i = ++degree; i; i--)
				terms[i] ^= bch_scale(bch, terms[i - 1], root);
			root = 2 * root % bch->order;
		} while (root != odd);
	}

	for (i = 0; i < degree; i++)
		*(i < 64 ? &generator.high : &generator.low) |= (u64)terms[i + 1] << (63 - i % 64);

	return generator;
}

static struct bch_remainder bch_shift_and_add(struct bch_remainder value, unsigned int bits,
					      struct bch_remainder addend)
{
	addend.high ^= value.high << bits | value.low >> (64 - bits);
	addend.low ^= value.low << bits;
	return addend;
}

static void bch_make_steps(struct bch_control *bch)
{
	const struct bch_remainder generator = bch_make_generator(bch), zero = { };
	unsigned int byte, bit;

	for (byte = 0; byte < 256; byte++) {
		struct bch_remainder value = { .high = (u64)byte << 56 };

		for (bit = 0; bit < 8; bit++)
			value = bch_shift_and_add(value, 1, value.high >> 63 ? generator : zero);
		bch->step[byte] = value;
	}
}

struct bch_control *bch_init(int m, int t, unsigned int polynomial, bool swap_bits)
{
	struct bch_control *bch;

	if ((m != 13 && m != 15) || t < 1 || t > BCH_MAX_T || polynomial || swap_bits)
		return NULL;

	bch = calloc(1, sizeof(*bch));
	if (!bch)
		return NULL;

	bch->order = BIT(m) - 1;
	bch->strength = t;
	bch->parity_bits = m * t;
	bch_make_field(bch, m == 13 ? 0x201b : 0x8003);
	bch_make_steps(bch);
	return bch;
}

void bch_free(struct bch_control *bch)
{
	free(bch);
}

/* Goes on from what @parity holds, which is zeros at the start of a message. */
void bch_encode(struct bch_control *bch, const u8 *data, unsigned int len, u8 *parity)
{
	size_t size = (bch->parity_bits + 7) / 8;
	struct bch_remainder value;
	__be64 words[2] = { };

	memcpy(words, parity, size);
	value = (struct bch_remainder){ be64toh(words[0]), be64toh(words[1]) };
	while (len--)
		value = bch_shift_and_add(value, 8, bch->step[value.high >> 56 ^ *data++]);

	words[0] = htobe64(value.high);
	words[1] = htobe64(value.low);
	memcpy(parity, words, size);
}

/* syndromes[i] is the errors' polynomial at the primitive element to the i + 1. */
static void bch_find_syndromes(const struct bch_control *bch, const u8 *stored,
			       const u8 *computed, u16 *syndromes)
{
	unsigned int bit, i;

	for (bit = 0; bit < bch->parity_bits; bit++) {
		if (!((stored[bit / 8] ^ computed[bit / 8]) & 0x80 >> bit % 8))
			continue;
		for (i = 0; i < 2 * bch->strength; i++)
			syndromes[i] ^= bch_scale(bch, 1, (i + 1) * (bch->parity_bits - 1 - bit));
	}
}

/* Berlekamp and Massey's method. Returns the number of errors that it implies. */
static unsigned int bch_find_locator(const struct bch_control *bch, const u16 *syndromes,
				     u16 *locator)
{
	u16 correction[BCH_TERMS] = { 1 };
	unsigned int round, i, errors = 0;

	for (round = 0; round < 2 * bch->strength; round++) {
		u16 discrepancy = 0;
		bool grows;

		for (i = 0; i <= errors; i++)
			discrepancy ^= bch_multiply(bch, locator[i], syndromes[round - i]);

		memmove(correction + 1, correction, sizeof(correction) - sizeof(*correction));
		correction[0] = 0;
		grows = discrepancy && 2 * errors <= round;
		for (i = 0; i < BCH_TERMS; i++) {
			u16 old = locator[i];

			locator[i] ^= bch_multiply(bch, discrepancy, correction[i]);
			if (grows)
				correction[i] = bch_scale(bch, old,
							  bch->order - bch->log[discrepancy]);
		}
		if (grows)
			errors = round + 1 - errors;
	}

	return errors;
}

/* Tries each of the code word's @bits. Returns how many are roots. */
static unsigned int bch_find_roots(const struct bch_control *bch, const u16 *locator,
				   unsigned int errors, unsigned int bits, unsigned int *flips)
{
	unsigned int degree, i, found = 0;

	for (degree = 0; degree < bits && found < errors; degree++) {
		u16 sum = 0;

		for (i = 0; i <= errors; i++)
			sum ^= bch_scale(bch, locator[i], i * (bch->order - degree));
		/* Callers count the bits of a byte from the least significant. */
		if (!sum)
			flips[found++] = (bits - 1 - degree) ^ 7;
	}

	return found;
}

/* Returns the number of wrong bits, with their places in @flips, or an errno. */
int bch_decode(struct bch_control *bch, const u8 *data, unsigned int len,
	       const u8 *stored, const u8 *computed, const unsigned int *syndromes,
	       unsigned int *flips)
{
	u16 own_syndromes[2 * BCH_MAX_T] = { }, locator[BCH_TERMS] = { 1 };
	unsigned int errors, bits = 8 * len + bch->parity_bits;

	if (data || syndromes || !stored || !computed || bits > bch->order)
		return -EINVAL;

	bch_find_syndromes(bch, stored, computed, own_syndromes);
	errors = bch_find_locator(bch, own_syndromes, locator);
	if (errors > bch->strength || bch_find_roots(bch, locator, errors, bits, flips) != errors)
		return -EBADMSG;

	return errors;
}
