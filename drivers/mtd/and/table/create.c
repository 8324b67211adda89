// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gives a factory-fresh die its first table. Until that is safe on flash the
 * markers are the only record of which sectors are good, so nothing is erased.
 */

#include "../sector/sector.h"
#include "table.h"

#define AND_FIRST_ATTEMPTS	12

struct and_first_attempts {
	struct and_change change;
	DECLARE_BITMAP(slots, AND_POOL);
};

/*
 * Adds both copies to factory-fresh sectors, from position @first on. Returns
 * -EEXIST if they are not all untouched, or -EIO if one fails.
 */
static int and_try_first(struct and_die *die, unsigned int first)
{
	int slots[AND_TABLE_COPIES * AND_MAX_FRAGMENTS];
	unsigned int i, span = and_table_span(die);
	int ret;

	for (i = 0; i < span; i++) {
		slots[i] = and_table_first_slot(&die->table, first + i);
		if (slots[i] < 0)
			return -ENOSPC;

		ret = test_bit(slots[i], die->stray) ? 0 :
		      and_is_pristine(die, AND_HOMES + slots[i]);
		if (ret <= 0)
			return ret ?: -EEXIST;
	}

	for (i = 0; i < span; i++) {
		struct and_op op = and_fragment_op(die, &die->table, i, slots[i]);

		ret = and_add_beside_marker(&op);
		if (ret)
			return ret;
	}

	for (i = 0; i < span; i++) {
		__clear_bit(slots[i], die->stray);
		__set_bit(slots[i], die->live);
	}
	return 0;
}

/* With the verdicts safe, the sectors of earlier attempts can be put to the test. */
static int and_test_attempts(struct and_die *die, struct and_table *draft,
			     struct and_change *change)
{
	const struct and_first_attempts *attempts =
		container_of(change, struct and_first_attempts, change);
	unsigned int slot;
	int ret;

	for_each_set_bit(slot, attempts->slots, AND_POOL) {
		struct and_op op = and_pattern_op(die, AND_HOMES + slot, 0x00);

		ret = and_slot_is_vacant(die, slot) ? and_op_redo(&op) : 0;
		if (ret == -EIO)
			ret = and_retire_slot(&op);
		if (ret && ret != -EIO)
			return ret;
	}

	return 0;
}

int and_create_table(struct and_die *die)
{
	struct and_first_attempts attempts = {
		.change = { .edit = and_test_attempts, .rewrite = true },
	};
	unsigned int first, failures = 0;
	int ret;

	for (first = 0; (ret = and_try_first(die, first)); first += and_table_span(die)) {
		if (ret == -EEXIST)
			continue;
		if (ret != -EIO)
			return ret;
		if (++failures == AND_FIRST_ATTEMPTS)
			return -EREMOTEIO;

		die->chip->passes = 0;
		and_wait_for_supply(die->chip);
	}
	if (bitmap_empty(die->stray, AND_POOL))
		return 0;

	bitmap_copy(attempts.slots, die->stray, AND_POOL);
	return and_update_table(die, &attempts.change);
}
