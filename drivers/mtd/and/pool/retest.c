// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests retired sectors again on request, and takes back those that pass. Only
 * sectors that failed in use are ever touched, never the factory's bad ones.
 */

#include <linux/sched.h>
#include <linux/string.h>

#include "internal.h"

static int and_run_flawless(struct and_op *op)
{
	int ret = and_op_run(op);

	return !ret && op->outcome != AND_PASSED ? -EIO : ret ?: and_op_read_back(op, true);
}

/* Returns 0 with the sector erased, or -EIO for any failure or wrong bit. */
static int and_test_sector(struct and_die *die, unsigned int sector)
{
	struct and_op program, erase = and_erase_op(die, sector);
	unsigned int i;
	int ret;

	cond_resched();
	ret = and_run_flawless(&erase);
	for (i = 0; i < AND_TEST_PATTERNS && !ret; i++) {
		program = and_pattern_op(die, sector, and_test_pattern(i));
		ret = and_run_flawless(&program) ?: and_run_flawless(&erase);
	}

	return ret;
}

/*
 * Tests @home, and copies its page back from @spare. Returns -EIO if ECC cannot correct
 * the page or if @home fails. The page then stays in the spare.
 */
static int and_move_home(struct and_die *die, unsigned int home, unsigned int spare)
{
	struct and_chip *chip = die->chip;
	struct and_op op = and_program_op(die, home, die->merged);
	int ret;

	ret = and_read_sector(die, spare, die->merged);
	if (ret)
		return ret;
	if (and_ecc_correct(&chip->ecc, AND_CONTENT_PAGE, die->merged,
			    die->merged + chip->type->page_size) < 0)
		return -EIO;

	ret = and_test_sector(die, home);
	if (ret || !memchr_inv(die->merged, 0xff, and_sector_size(chip->type)))
		return ret;

	return and_run_flawless(&op);
}

static int and_edit_retest(struct and_update *update, void *context)
{
	struct and_table *draft = &update->draft;
	struct and_die *die = update->die;
	struct and_health health;
	unsigned int slot;
	int ret;

	and_table_health(draft, &health);
	for (slot = 0; slot < AND_POOL; slot++) {
		u16 entry = and_pool_get(draft, slot);

		if (entry == AND_POOL_GROWN_BAD)
			ret = and_test_sector(die, AND_HOMES + slot);
		else if (and_pool_is_home(entry) && entry & AND_POOL_HOME_GROWN)
			ret = and_move_home(die, entry & AND_POOL_HOME_MASK, AND_HOMES + slot);
		else
			continue;

		if (ret == -EIO)
			continue;
		if (ret)
			return ret;

		and_pool_set(draft, slot, AND_POOL_SPARE);
		/* A page's spare stays in use until the commit. A retired slot is free now. */
		if (entry != AND_POOL_GROWN_BAD)
			continue;

		if (health.table_sectors++ < AND_TABLE_SECTORS) {
			and_pool_set(draft, slot, AND_POOL_TABLE);
			and_slot_set(&die->pool, slot, AND_SLOT_FREE);
		} else {
			and_slot_set(&die->pool, slot, AND_SLOT_UNFILLED);
		}
	}

	return 0;
}

int and_pool_retest(struct and_die *die)
{
	struct and_health before, after;
	int ret;

	and_table_health(&die->pool.table, &before);
	ret = and_pool_update(die, and_edit_retest, NULL);
	if (ret)
		return ret;

	and_table_health(&die->pool.table, &after);
	dev_info(die->chip->dev, "die %u: tested %u retired sectors again, %u stay retired\n",
		 die->index, before.grown_bad, after.grown_bad);
	return 0;
}
