// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stores a table that is not on the die yet. Until a factory-fresh die has its first
 * table, the markers are the only record of which sectors are good, so nothing is erased
 * before then.
 */

#include <linux/string.h>

#include "internal.h"

/* Returns 1 if the slots from position @first on can take both copies, 0 if not, or an errno. */
static int and_slots_are_pristine(struct and_die *die, unsigned int first)
{
	unsigned int i;
	int ret = 1;

	for (i = 0; i < and_table_span(die) && ret > 0; i++) {
		int slot = and_table_first_slot(&die->pool.table, first + i);

		if (slot < 0)
			return slot;
		ret = and_slot_is_free(die, slot) ? and_is_pristine(die, AND_HOMES + slot) : 0;
	}

	return ret;
}

static int and_add_first_table(struct and_die *die, unsigned int first)
{
	const struct and_table *table = &die->pool.table;
	unsigned int i;
	int ret = 0;

	for (i = 0; i < and_table_span(die) && !ret; i++) {
		struct and_op op = and_fragment_op(die, table, i,
						   and_table_first_slot(table, first + i));

		ret = and_add_beside_marker(&op);
	}

	and_slots_change(&die->pool, AND_SLOT_NEW_TABLE, ret ? AND_SLOT_DIRTY : AND_SLOT_TABLE);
	return ret;
}

/* A failure cannot be diagnosed without an erase, so each attempt takes new slots. */
int and_pool_create(struct and_die *die)
{
	struct and_update *update = and_update_init(die);
	unsigned int first, pause_ms = 0;
	int ret;

	for (first = 0; ; first += and_table_span(die)) {
		ret = and_slots_are_pristine(die, first);
		if (ret < 0)
			return ret;
		if (!ret)
			continue;

		ret = and_add_first_table(die, first);
		if (ret != -EIO)
			break;

		pause_ms += AND_PAUSE_MS;
		ret = and_update_pause(update, pause_ms);
		if (ret)
			return ret;
	}

	/* Now the earlier attempts can be erased. */
	die->pool.needs_rewrite = false;
	return !ret && die->pool.unfinished ? and_pool_rewrite(die) : ret;
}

/*
 * The previous table's slots may be the only test sectors that work. So erase them all
 * first, and leave a slot that fails dirty, to be diagnosed later.
 */
static void and_erase_previous_table(struct and_die *die)
{
	unsigned int slot;

	for (slot = 0; slot < AND_POOL; slot++) {
		struct and_op op = and_erase_op(die, AND_HOMES + slot);

		if (and_slot_state(die, slot) == AND_SLOT_TABLE)
			and_slot_set(&die->pool, slot,
				     and_op_run(&op) ? AND_SLOT_DIRTY : AND_SLOT_FREE);
	}
}

/*
 * Writes the table of a format or a restore. Call and_pool_load() with that table first.
 *
 * As in any update, the die's previous table is erased after the new one is written. If
 * no other slots work, @may_erase_first allows erasing the previous table first. A power
 * cut or a sag may then leave an outdated table, or none.
 */
int and_pool_install(struct and_die *die, bool may_erase_first)
{
	struct and_pool *pool = &die->pool;
	int ret = and_pool_rewrite(die);

	if ((ret != -EIO && ret != -EREMOTEIO) || !pool->needs_rewrite ||
	    !memchr(pool->state, AND_SLOT_TABLE, AND_POOL))
		return ret;

	if (!may_erase_first) {
		dev_err(die->chip->dev,
			"die %u: if the supply is good, restore_stale with a saved table can write over the previous table\n",
			die->index);
		return ret;
	}

	and_erase_previous_table(die);
	return and_pool_rewrite(die);
}
