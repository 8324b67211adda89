// SPDX-License-Identifier: GPL-2.0-only
/* The current table and the state of each slot. Nothing here touches the chip. */

#include <linux/string.h>

#include "internal.h"

static bool and_is_unfinished(enum and_slot_state state)
{
	return state >= AND_SLOT_NEW_PAGE;
}

void and_slot_set(struct and_pool *pool, unsigned int slot, enum and_slot_state state)
{
	pool->unfinished += and_is_unfinished(state) - and_is_unfinished(pool->state[slot]);
	pool->state[slot] = state;
}

void and_slots_change(struct and_pool *pool, enum and_slot_state from, enum and_slot_state to)
{
	unsigned int slot;

	for (slot = 0; slot < AND_POOL; slot++)
		if (pool->state[slot] == from)
			and_slot_set(pool, slot, to);
}

/* The current table decides which slots hold a page, and which are bad. */
static void and_slots_follow_table(struct and_pool *pool)
{
	unsigned int slot;

	for (slot = 0; slot < AND_POOL; slot++) {
		u16 entry = and_pool_get(&pool->table, slot);
		bool dirty = pool->state[slot] == AND_SLOT_DIRTY ||
			     pool->state[slot] == AND_SLOT_BAD_DIRTY;

		if (and_pool_is_home(entry))
			and_slot_set(pool, slot, AND_SLOT_PAGE);
		else if (entry == AND_POOL_GROWN_BAD && dirty)
			and_slot_set(pool, slot, AND_SLOT_BAD_DIRTY);
		else if (and_pool_is_bad(entry))
			and_slot_set(pool, slot, AND_SLOT_BAD);
	}
}

static void and_take_table(struct and_pool *pool, const struct and_table *table)
{
	unsigned int slot;

	pool->table = *table;
	bitmap_zero(pool->replaced, AND_HOMES);
	for (slot = 0; slot < AND_POOL; slot++)
		if (and_pool_is_home(and_pool_get(table, slot)))
			__set_bit(and_pool_get(table, slot) & AND_POOL_HOME_MASK, pool->replaced);

	and_slots_follow_table(pool);
}

/* Forgets all that was known, and takes the table in @survey as the current one. */
void and_pool_load(struct and_pool *pool, const struct and_survey *survey)
{
	unsigned int slot;

	memset(pool, 0, sizeof(*pool));
	pool->needs_rewrite = !survey->intact;
	pool->sequence = max(survey->top_sequence, 1U);
	pool->table_cursor = find_first_bit(survey->current_slots, AND_POOL) % AND_POOL;
	pool->test_slot = pool->table_cursor;

	for_each_set_bit(slot, survey->freed, AND_POOL)
		and_slot_set(pool, slot, AND_SLOT_OLD_PAGE);
	for_each_set_bit(slot, survey->reclaimed, AND_POOL)
		and_slot_set(pool, slot, AND_SLOT_RECLAIMED);
	for_each_set_bit(slot, survey->current_slots, AND_POOL)
		and_slot_set(pool, slot, AND_SLOT_TABLE);
	for_each_set_bit(slot, survey->dirty, AND_POOL)
		and_slot_set(pool, slot, AND_SLOT_DIRTY);
	and_take_table(pool, &survey->table);
}

/* Both copies of @draft are on flash. */
void and_slots_commit(struct and_pool *pool, const struct and_table *draft)
{
	and_slots_change(pool, AND_SLOT_TABLE, AND_SLOT_DIRTY);
	and_slots_change(pool, AND_SLOT_NEW_TABLE, AND_SLOT_TABLE);
	/* and_take_table() sets each spare that the draft still uses back to PAGE. */
	and_slots_change(pool, AND_SLOT_PAGE, AND_SLOT_UNFILLED);
	and_slots_change(pool, AND_SLOT_OLD_PAGE, AND_SLOT_UNFILLED);
	and_take_table(pool, draft);
	pool->needs_rewrite = false;
}

/* The draft is dropped. */
void and_slots_abort(struct and_pool *pool)
{
	and_slots_change(pool, AND_SLOT_NEW_PAGE, AND_SLOT_DIRTY);
	and_slots_change(pool, AND_SLOT_NEW_TABLE, AND_SLOT_DIRTY);
	and_slots_change(pool, AND_SLOT_FAILED, AND_SLOT_DIRTY);
	and_slots_follow_table(pool);
}

/* Until a format on request has stored its table, only the markers show the good sectors. */
bool and_format_has_no_table_yet(const struct and_pool *pool)
{
	return !pool->table.sequence;
}
