/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_BCH_H
#define COMPAT_LINUX_BCH_H

#include <linux/types.h>

struct bch_control;

struct bch_control *bch_init(int m, int t, unsigned int polynomial, bool swap_bits);
void bch_free(struct bch_control *bch);
void bch_encode(struct bch_control *bch, const u8 *data, unsigned int len, u8 *parity);
int bch_decode(struct bch_control *bch, const u8 *data, unsigned int len,
	       const u8 *stored, const u8 *computed, const unsigned int *syndromes,
	       unsigned int *flips);

#endif
