// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel's CRC and BCH libraries. They are pure functions that see the same
 * sectors over and over, so recent answers are kept.
 */

#include <linux/crc32.h>

#define AND_OWN_BCH
#include "../../../../drivers/mtd/and/format/bch.h"
#include "../report.h"

#define MEMO_BITS	8
#define LONGEST	2048
#define SHORTEST	64
#define MAX_CODES	4
#define MAX_STRENGTH	8
#define MAX_PARITY	16

typeof(crc32_le) __real_crc32_le;

struct memo {
	u64 context;
	size_t len;
	int result;
	unsigned int output[MAX_STRENGTH];
	u8 input[LONGEST];
};

/* Returns true if *@found has the answer; otherwise the caller fills it in. */
static bool recall(struct memo *memos, u64 context, const u8 *input, size_t len,
		   struct memo **found)
{
	struct memo *memo;
	u64 word, hash = 0;

	for (size_t at = 0; at + sizeof(word) <= len; at += sizeof(word)) {
		memcpy(&word, input + at, sizeof(word));
		hash += word ^ word >> 29;
	}
	memo = &memos[hash * 0x9e3779b97f4a7c15 >> (64 - MEMO_BITS)];
	*found = memo;
	if (memo->context == context && memo->len == len && !memcmp(memo->input, input, len))
		return true;

	memo->context = context;
	memo->len = len;
	memcpy(memo->input, input, len);
	return false;
}

u32 __wrap_crc32_le(u32 crc, const u8 *data, size_t len)
{
	static struct memo memos[BIT(MEMO_BITS)];
	struct memo *memo;

	if (len < SHORTEST || len > LONGEST)
		return __real_crc32_le(crc, data, len);
	if (!recall(memos, crc, data, len, &memo))
		memo->output[0] = __real_crc32_le(crc, data, len);
	return memo->output[0];
}

struct bch_control *bch_init(int m, int t, unsigned int polynomial, bool swap_bits)
{
	static struct bch_control codes[MAX_CODES];
	struct bch_control *bch = codes;

	while (bch->code && (bch->m != m || bch->t != t))
		if (++bch == codes + MAX_CODES)
			die("too many BCH codes");
	if (!bch->code)
		*bch = (struct bch_control){ m, t, DIV_ROUND_UP(m * t, 8), and_bch_init(m, t) };
	return bch;
}

void bch_free(struct bch_control *bch)
{
}

void bch_encode(struct bch_control *bch, const u8 *data, unsigned int len, u8 *parity)
{
	static struct memo memos[BIT(MEMO_BITS)];
	struct memo *memo;

	if (len < SHORTEST || len > LONGEST || memchr_inv(parity, 0, bch->ecc_bytes)) {
		and_bch_encode(bch->code, data, len, parity);
	} else if (recall(memos, bch->ecc_bytes, data, len, &memo)) {
		memcpy(parity, memo->output, bch->ecc_bytes);
	} else {
		and_bch_encode(bch->code, data, len, parity);
		memcpy(memo->output, parity, bch->ecc_bytes);
	}
}

int bch_decode(struct bch_control *bch, const u8 *data, unsigned int len, const u8 *stored,
	       const u8 *computed, const unsigned int *syndromes, unsigned int *flips)
{
	static struct memo memos[BIT(MEMO_BITS)];
	u8 difference[MAX_PARITY] = { };
	struct memo *memo;

	WARN_ON(!stored || !computed);
	for (size_t i = 0; i < bch->ecc_bytes; i++)
		difference[i] = stored[i] ^ computed[i];
	if (!recall(memos, len, difference, sizeof(difference), &memo))
		memo->result = and_bch_decode(bch->code, len, stored, computed, memo->output);
	if (memo->result > 0)
		memcpy(flips, memo->output, memo->result * sizeof(*flips));
	return memo->result;
}
