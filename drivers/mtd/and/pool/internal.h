/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of this directory share. */
#ifndef HITACHI_AND_POOL_INTERNAL_H
#define HITACHI_AND_POOL_INTERNAL_H

#include "../sector.h"

/* What a slot holds. Documentation/and-design.md has the diagram. */
enum and_slot_state {
	AND_SLOT_FREE,		/* nothing that the current table needs */
	AND_SLOT_RECLAIMED,	/* the pattern of a spare that a re-test has freed */
	AND_SLOT_PAGE,		/* a page that the current table lists */
	AND_SLOT_TABLE,		/* a piece of the current table */
	AND_SLOT_BAD,		/* anything; it is factory-bad or retired */

	/* With a slot in one of these states, an update is unfinished. */
	AND_SLOT_NEW_PAGE,	/* a page that only the draft lists */
	AND_SLOT_NEW_TABLE,	/* a piece of the draft */
	AND_SLOT_FAILED,	/* anything; only the draft lists it as bad */
	AND_SLOT_DIRTY,		/* an old table, or what an unfinished update wrote */
	AND_SLOT_BAD_DIRTY,	/* an old table, in a retired sector */
	AND_SLOT_OLD_PAGE,	/* a page of the previous table, which a probe may yet choose */
	AND_SLOT_UNFILLED,	/* anything; it is a reclaimed spare, and lacks the pattern */
};

/* A step of an update returns 0 for success, a negative errno, or one of these. */
enum and_step {
	AND_STEP_BAD_SECTOR = 1,
	AND_STEP_RESTART,	/* after a temporary fault of the chip */
};

#define AND_PAUSE_MS		50
#define AND_MAX_WAIT_MS		32000
#define AND_TEST_PATTERNS	4

/**
 * struct and_update - a transaction on the table of one die
 * @die: the die
 * @draft: its next table
 * @waited_ms: the time spent so far in waiting for the chip to work
 */
struct and_update {
	struct and_die *die;
	struct and_table draft;
	unsigned int waited_ms;
};

/* Changes update->draft. After a restart it is called again, with a new draft. */
typedef int (*and_edit_fn)(struct and_update *update, void *context);

static inline enum and_slot_state and_slot_state(const struct and_die *die, unsigned int slot)
{
	return die->pool.state[slot];
}

static inline bool and_slot_is_free(const struct and_die *die, unsigned int slot)
{
	return and_slot_state(die, slot) == AND_SLOT_FREE ||
	       and_slot_state(die, slot) == AND_SLOT_RECLAIMED ||
	       and_slot_state(die, slot) == AND_SLOT_UNFILLED;
}

/* 00h, 55h, AAh and FFh: every level of a two-bit cell. */
static inline u8 and_test_pattern(unsigned int index)
{
	return index * 0x55;
}

/* The number of sectors in both copies of a table. */
static inline unsigned int and_table_span(const struct and_die *die)
{
	return AND_TABLE_COPIES * and_fragment_count(die->chip->type);
}

/* slots.c */
void and_slot_set(struct and_pool *pool, unsigned int slot, enum and_slot_state state);
void and_slots_change(struct and_pool *pool, enum and_slot_state from, enum and_slot_state to);
void and_slots_commit(struct and_pool *pool, const struct and_table *draft);
void and_slots_abort(struct and_pool *pool);
bool and_format_has_no_table_yet(const struct and_pool *pool);

/* diagnose.c */
int and_update_pause(struct and_update *update, unsigned int ms);
int and_diagnose(struct and_update *update, const struct and_op *failed);
int and_invalidate(struct and_die *die, unsigned int sector, bool may_add);
int and_slot_failed(struct and_update *update, const struct and_op *failed);

/* update.c */
struct and_update *and_update_init(struct and_die *die);
unsigned int and_pick_spare(const struct and_update *update, unsigned int avoid);
struct and_op and_fragment_op(struct and_die *die, const struct and_table *table,
			      unsigned int position, unsigned int slot);
int and_pool_update(struct and_die *die, and_edit_fn edit, void *context);

#endif /* HITACHI_AND_POOL_INTERNAL_H */
