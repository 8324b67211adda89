/* SPDX-License-Identifier: GPL-2.0-only */
/* Pages and eraseblocks, as the MTD devices show them. */
#ifndef HITACHI_AND_PAGE_H
#define HITACHI_AND_PAGE_H

#include "sector.h"

/* read.c, write.c, erase.c */

/**
 * struct and_cursor - the part of an MTD request that falls into one page
 * @page: the page
 * @column: first data byte
 * @len: data bytes
 * @done: data bytes of the request before these
 * @ooboffs: first OOB byte
 * @ooblen: OOB bytes
 * @oobdone: OOB bytes of the request before these
 */
struct and_cursor {
	unsigned int page;
	size_t column;
	size_t len;
	size_t done;
	size_t ooboffs;
	size_t ooblen;
	size_t oobdone;
};

static inline void and_cursor_fit(struct and_cursor *at, struct mtd_info *mtd,
				  struct mtd_oob_ops *ops)
{
	at->len = min_t(size_t, ops->len - at->done, mtd->writesize - at->column);
	at->ooblen = min_t(size_t, ops->ooblen - at->oobdone,
			   mtd_oobavail(mtd, ops) - at->ooboffs);
}

static inline void and_cursor_init(struct and_cursor *at, struct mtd_info *mtd,
				   loff_t offset, struct mtd_oob_ops *ops)
{
	*at = (struct and_cursor){
		.page = mtd_div_by_ws(offset, mtd),
		.column = mtd_mod_by_ws(offset, mtd),
		.ooboffs = ops->ooblen ? ops->ooboffs : 0,
	};
	and_cursor_fit(at, mtd, ops);
}

static inline void and_cursor_next(struct and_cursor *at, struct mtd_info *mtd,
				   struct mtd_oob_ops *ops)
{
	at->page++;
	at->done += at->len;
	at->oobdone += at->ooblen;
	at->column = 0;
	at->ooboffs = 0;
	and_cursor_fit(at, mtd, ops);
}

static inline bool and_cursor_valid(const struct and_cursor *at)
{
	return at->len || at->ooblen;
}

/* Where the caller's first OOB byte lies in the sector's OOB area. */
static inline size_t and_cursor_oob(const struct and_cursor *at,
				    const struct and_chip *chip,
				    const struct mtd_oob_ops *ops)
{
	return at->ooboffs +
	       (ops->mode == MTD_OPS_AUTO_OOB ? chip->type->free.offset : 0);
}

int and_read_pages(struct and_chip *chip, struct mtd_info *mtd, loff_t from,
		   struct mtd_oob_ops *ops, bool physical);
int and_write_pages(struct and_chip *chip, struct mtd_info *mtd, loff_t to,
		    struct mtd_oob_ops *ops);
int and_erase_block(struct and_chip *chip, unsigned int block);

/* keep-page.c */
void and_kept_drop(struct and_chip *chip, unsigned int page);
bool and_kept_take(struct and_chip *chip, const struct and_cursor *at, u8 *to);
u8 *and_kept_room(struct and_chip *chip);
void and_kept_add(struct and_chip *chip, const struct and_cursor *at);

/* complete.c */

static inline struct and_op and_home_erase_op(struct and_die *die, unsigned int home)
{
	struct and_op op = and_erase_op(die, and_pool_sector(&die->pool, home));

	op.home = home;
	return op;
}

int and_erase_home(struct and_die *die, unsigned int home);
int and_ops_complete(struct and_op *ops, unsigned int count);

#endif /* HITACHI_AND_PAGE_H */
