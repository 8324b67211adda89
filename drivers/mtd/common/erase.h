/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What UBI and JFFS2 need from an erase that a power cut can interrupt.
 *
 * Both assume that an eraseblock is erased at once. UBI trusts the header at
 * the start of a block, so that header must be erased first. JFFS2 trusts the
 * summary at the end of a block, and prefers the nodes listed there to their
 * moved copies. So in a JFFS2 block the summary must be destroyed first.
 */
#ifndef __MTD_COMMON_ERASE_H
#define __MTD_COMMON_ERASE_H

#include <linux/jffs2.h>
#include <linux/string.h>
#include <linux/swab.h>

/* The size of UBI's magic number, and of the one that ends a JFFS2 summary. */
#define MTD_MAGIC_SIZE	4

/* @first_bytes are the first MTD_MAGIC_SIZE bytes of an eraseblock. */
static inline bool mtd_is_ubi_header(const u8 *first_bytes)
{
	return !memcmp(first_bytes, "UBI#", MTD_MAGIC_SIZE);
}

/* @last_bytes are its last MTD_MAGIC_SIZE bytes. JFFS2 can use either byte order. */
static inline bool mtd_is_jffs2_summary(const u8 *last_bytes)
{
	u32 magic;

	memcpy(&magic, last_bytes, sizeof(magic));
	return magic == JFFS2_SUM_MAGIC || swab32(magic) == JFFS2_SUM_MAGIC;
}

#endif /* __MTD_COMMON_ERASE_H */
