/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The pool of a die: its spares and its bad-sector table. This is all that the
 * rest of the driver may use. Documentation/and-design.md explains the design.
 *
 * Each function needs and_lock_chip(). -EIO means that the die has no room left
 * for a page or a table, and -EREMOTEIO that the whole chip keeps failing.
 */
#ifndef HITACHI_AND_POOL_H
#define HITACHI_AND_POOL_H

#include "../format/format.h"

struct and_chip;
struct and_die;
struct and_op;

/**
 * struct and_pool - the state of a die's pool; any file may read it, only pool/ changes it
 * @table: the current table
 * @replaced: the homes whose page @table puts in a spare
 * @state: each slot's enum and_slot_state
 * @unfinished: how many slots are dirty or unfilled, or in use by an update
 * @needs_rewrite: the next update writes a table even if it changes nothing
 * @sequence: the last sequence number that was used or seen
 * @table_cursor: the last slot that a table was written to, to level wear
 * @test_slot: the last test sector
 * @weak_free_bytes: a bit for each free OOB byte that looked weak in a test sector
 */
struct and_pool {
	struct and_table table;
	DECLARE_BITMAP(replaced, AND_HOMES);
	u8 state[AND_POOL];
	unsigned int unfinished;
	bool needs_rewrite;
	u32 sequence;
	unsigned int table_cursor;
	unsigned int test_slot;
	u32 weak_free_bytes;
};

/* The sector that holds the page of @home. */
static inline unsigned int and_pool_sector(const struct and_pool *pool, unsigned int home)
{
	return test_bit(home, pool->replaced) ? and_table_sector(&pool->table, home) : home;
}

/* slots.c */
void and_pool_load(struct and_pool *pool, const struct and_survey *survey);

/* update.c */
struct and_update *and_update_alloc(struct and_chip *chip);
int and_pool_rewrite(struct and_die *die);
int and_pool_prepare(struct and_chip *chip);

/* mark.c */
int and_pool_mark_block(struct and_chip *chip, unsigned int block, bool bad);
int and_pool_begin_format(struct and_die *die);
int and_pool_end_format(struct and_die *die);

/* replace.c */
int and_replace(const struct and_op *failed);
void and_pool_warn_if_worn(const struct and_die *die);

/* retest.c */
int and_pool_retest(struct and_die *die);

/* create.c */
int and_pool_create(struct and_die *die);
int and_pool_install(struct and_die *die, bool may_erase_first);

/* open.c */
int and_pool_repair(struct and_die *die);

#endif /* HITACHI_AND_POOL_H */
