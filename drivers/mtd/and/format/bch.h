/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A binary BCH code: the kernel's, or with AND_OWN_BCH the one in bch.c. Both
 * give the same parity and the same corrections. The kernel's also "corrects" a
 * few uncorrectable words that bch.c refuses; the sector's checksum catches those.
 */
#ifndef HITACHI_AND_BCH_H
#define HITACHI_AND_BCH_H

#include <linux/types.h>

#ifdef AND_OWN_BCH

struct and_bch;

struct and_bch *and_bch_init(unsigned int m, unsigned int strength);
void and_bch_free(struct and_bch *bch);
void and_bch_encode(struct and_bch *bch, const u8 *data, unsigned int len, u8 *parity);
int and_bch_decode(struct and_bch *bch, unsigned int len, const u8 *stored,
		   const u8 *computed, unsigned int *flips);

#else

#include <linux/bch.h>

struct and_bch {
	struct bch_control control;
};

static inline struct and_bch *and_bch_init(unsigned int m, unsigned int strength)
{
	return (struct and_bch *)bch_init(m, strength, 0, false);
}

static inline void and_bch_free(struct and_bch *bch)
{
	bch_free((struct bch_control *)bch);
}

static inline void and_bch_encode(struct and_bch *bch, const u8 *data, unsigned int len,
				  u8 *parity)
{
	bch_encode(&bch->control, data, len, parity);
}

static inline int and_bch_decode(struct and_bch *bch, unsigned int len, const u8 *stored,
				 const u8 *computed, unsigned int *flips)
{
	return bch_decode(&bch->control, NULL, len, stored, computed, NULL, flips);
}

#endif /* AND_OWN_BCH */

#endif /* HITACHI_AND_BCH_H */
