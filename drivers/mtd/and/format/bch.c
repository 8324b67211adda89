// SPDX-License-Identifier: GPL-2.0-only
/*
 * BCH codes over the fields of order 13 and 15, for a kernel without lib/bch
 * and for the host tool. Only and_bch_init() allocates or changes any state.
 */

#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "bch.h"

#define BCH_MAX_M	15
#define BCH_MAX_T	8
#define BCH_MAX_BITS	(BCH_MAX_M * BCH_MAX_T)
#define BCH_TERMS	(2 * BCH_MAX_T + 1)
/* Bytes that the encoder takes at once. */
#define BCH_SLICES	4

/* A polynomial over GF(2), with its highest term in the top bit of @high. */
struct bch_remainder {
	u64 high;
	u64 low;
};

/**
 * struct and_bch - one code
 * @order: non-zero elements in the field
 * @strength: bits that the code corrects
 * @parity_bits: degree of the generator polynomial
 * @log: the inverse of @power
 * @step: step[n][b] is the remainder of the byte b followed by n zero bytes
 * @power: the primitive element to each power; @log lies after it
 */
struct and_bch {
	unsigned int order;
	unsigned int strength;
	unsigned int parity_bits;
	u16 *log;
	struct bch_remainder step[BCH_SLICES][256];
	u16 power[];
};

/* Takes an exponent below twice the order, and so needs no division. */
static unsigned int bch_reduce(const struct and_bch *bch, unsigned int exponent)
{
	return exponent < bch->order ? exponent : exponent - bch->order;
}

/* Multiplies by the primitive element to a power that is at most the order. */
static u16 bch_scale(const struct and_bch *bch, u16 value, unsigned int exponent)
{
	return value ? bch->power[bch_reduce(bch, bch->log[value] + exponent)] : 0;
}

static u16 bch_multiply(const struct and_bch *bch, u16 a, u16 b)
{
	return b ? bch_scale(bch, a, bch->log[b]) : 0;
}

static void bch_make_field(struct and_bch *bch, unsigned int polynomial)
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
static struct bch_remainder bch_make_generator(const struct and_bch *bch)
{
	unsigned int odd, root, i, degree = 0;
	struct bch_remainder generator = { };
	u16 terms[BCH_MAX_BITS + 1] = { 1 };

	for (odd = 1; odd < 2 * bch->strength; odd += 2) {
		root = odd;
		do {
			for (i = ++degree; i; i--)
				terms[i] ^= bch_scale(bch, terms[i - 1], root);
			root = bch_reduce(bch, 2 * root);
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

static void bch_make_steps(struct and_bch *bch)
{
	const struct bch_remainder generator = bch_make_generator(bch), zero = { };
	unsigned int byte, bit;

	for (byte = 0; byte < 256; byte++) {
		struct bch_remainder value = { .high = (u64)byte << 56 };

		for (bit = 0; bit < 8 * BCH_SLICES; bit++) {
			value = bch_shift_and_add(value, 1, value.high >> 63 ? generator : zero);
			bch->step[bit / 8][byte] = value;
		}
	}
}

struct and_bch *and_bch_init(unsigned int m, unsigned int strength)
{
	struct and_bch *bch;

	if ((m != 13 && m != 15) || !strength || strength > BCH_MAX_T)
		return NULL;

	bch = kvzalloc(sizeof(*bch) + 2 * BIT(m) * sizeof(*bch->power), GFP_KERNEL);
	if (!bch)
		return NULL;

	bch->order = BIT(m) - 1;
	bch->strength = strength;
	bch->parity_bits = m * strength;
	bch->log = bch->power + BIT(m);
	bch_make_field(bch, m == 13 ? 0x201b : 0x8003);
	bch_make_steps(bch);
	return bch;
}

void and_bch_free(struct and_bch *bch)
{
	kvfree(bch);
}

static unsigned int bch_parity_size(const struct and_bch *bch)
{
	return (bch->parity_bits + 7) / 8;
}

/* Takes four bytes at once. Unlike four single steps, the four look-ups can run in parallel. */
static struct bch_remainder bch_take_slices(const struct and_bch *bch,
					    struct bch_remainder value, const u8 *data)
{
	u32 top = value.high >> 32;
	const struct bch_remainder *a = &bch->step[3][(u8)(top >> 24) ^ data[0]];
	const struct bch_remainder *b = &bch->step[2][(u8)(top >> 16) ^ data[1]];
	const struct bch_remainder *c = &bch->step[1][(u8)(top >> 8) ^ data[2]];
	const struct bch_remainder *d = &bch->step[0][(u8)top ^ data[3]];
	const struct bch_remainder sum = {
		.high = a->high ^ b->high ^ c->high ^ d->high,
		.low = a->low ^ b->low ^ c->low ^ d->low,
	};

	return bch_shift_and_add(value, 8 * BCH_SLICES, sum);
}

/* Goes on from what @parity holds, which is zeros at the start of a message. */
void and_bch_encode(struct and_bch *bch, const u8 *data, unsigned int len, u8 *parity)
{
	struct bch_remainder value;
	__be64 words[2] = { };

	memcpy(words, parity, bch_parity_size(bch));
	value = (struct bch_remainder){ be64_to_cpu(words[0]), be64_to_cpu(words[1]) };
	for (; len >= BCH_SLICES; len -= BCH_SLICES, data += BCH_SLICES)
		value = bch_take_slices(bch, value, data);
	while (len--)
		value = bch_shift_and_add(value, 8, bch->step[0][value.high >> 56 ^ *data++]);

	words[0] = cpu_to_be64(value.high);
	words[1] = cpu_to_be64(value.low);
	memcpy(parity, words, bch_parity_size(bch));
}

/* syndromes[i] is the errors' polynomial at the primitive element to the i + 1. */
static void bch_find_syndromes(const struct and_bch *bch, const u8 *stored,
			       const u8 *computed, u16 *syndromes)
{
	unsigned int bit, i;

	for (bit = 0; bit < bch->parity_bits; bit++) {
		if (!((stored[bit / 8] ^ computed[bit / 8]) & 0x80 >> bit % 8))
			continue;
		for (i = 0; i < 2 * bch->strength; i++)
			syndromes[i] ^= bch->power[(i + 1) * (bch->parity_bits - 1 - bit)];
	}
}

/* Berlekamp and Massey's method. Returns the number of errors that it implies. */
static unsigned int bch_find_locator(const struct and_bch *bch, const u16 *syndromes,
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

/* Callers count the bits of a byte from the least significant. */
static unsigned int bch_place(unsigned int bits, unsigned int degree)
{
	return (bits - 1 - degree) ^ 7;
}

/* Chien's search: tries each of the code word's @bits. Returns how many are roots. */
static unsigned int bch_find_roots(const struct and_bch *bch, const u16 *locator,
				   unsigned int errors, unsigned int bits, unsigned int *flips)
{
	unsigned int degree, i, terms = 0, found = 0;
	u16 exponent[BCH_MAX_T], stride[BCH_MAX_T];

	for (i = 1; i <= errors; i++) {
		if (!locator[i])
			continue;
		exponent[terms] = bch->log[locator[i]];
		stride[terms++] = bch->order - i;
	}

	/* One error, the usual case, has its place in the locator's only term. */
	degree = errors == 1 && terms ? exponent[0] : 0;
	if (degree)
		exponent[0] = 0;

	for (; degree < bits && found < errors; degree++) {
		u16 sum = locator[0];

		for (i = 0; i < terms; i++) {
			sum ^= bch->power[exponent[i]];
			exponent[i] = bch_reduce(bch, exponent[i] + stride[i]);
		}
		if (!sum)
			flips[found++] = bch_place(bits, degree);
	}

	return found;
}

/*
 * Compares the parity that was @stored with @len bytes and the parity @computed from them
 * now. Returns the number of wrong bits, with their positions in @flips, or an errno.
 */
int and_bch_decode(struct and_bch *bch, unsigned int len, const u8 *stored,
		   const u8 *computed, unsigned int *flips)
{
	u16 syndromes[2 * BCH_MAX_T] = { }, locator[BCH_TERMS] = { 1 };
	unsigned int errors, bits = 8 * len + bch->parity_bits;

	if (bits > bch->order)
		return -EINVAL;
	if (!memcmp(stored, computed, bch_parity_size(bch)))
		return 0;

	bch_find_syndromes(bch, stored, computed, syndromes);
	errors = bch_find_locator(bch, syndromes, locator);
	if (errors > bch->strength || bch_find_roots(bch, locator, errors, bits, flips) != errors)
		return -EBADMSG;

	return errors;
}
