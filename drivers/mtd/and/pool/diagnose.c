// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides whether a failure is caused by the sector or by the whole chip. While the
 * supply voltage is too low (a sag), every program fails, but no sector is damaged.
 */

#include "internal.h"

/*
 * Sectors that fail are often close together, so test sectors are this many slots apart.
 * Repeating this step reaches every slot of the pool.
 */
#define AND_TEST_STRIDE		397
/* A test destroys the sector's marker, so only every Nth test sector is a spare. */
#define AND_TESTS_PER_SPARE	16
#define AND_RETRIES		2
/*
 * If the test sector needed ECC too, chance can decide whether it or the failed sector
 * works. The same result is then needed this many times in a row.
 */
#define AND_MARGINAL_ROUNDS	8

/* The progress of the search for a working test sector. */
struct and_search {
	unsigned int changes;
	unsigned int table_steps;
	unsigned int spare_steps;
};

/* Returns -EREMOTEIO if the update has waited long enough. A panic cannot sleep. */
int and_update_pause(struct and_update *update, unsigned int ms)
{
	struct and_chip *chip = update->die->chip;

	update->waited_ms += ms;
	if (update->waited_ms > (chip->in_panic ? AND_PAUSE_MS : AND_MAX_WAIT_MS))
		return -EREMOTEIO;

	return chip->in_panic ? 0 : and_sleep_off_bus(chip, ms);
}

static bool and_can_test(const struct and_update *update, const struct and_op *failed,
			 unsigned int slot)
{
	/* A format that fails must not destroy the marker of any spare. */
	if (and_pool_get(&update->draft, slot) != AND_POOL_TABLE &&
	    and_format_has_no_table_yet(&update->die->pool))
		return false;

	return and_slot_is_free(update->die, slot) && AND_HOMES + slot != failed->sector;
}

/*
 * Selects the next test sector among the slots that the draft lists as @entry. Returns
 * false if there is none. *@steps counts the steps taken through the pool.
 *
 * The first round through the pool skips reclaimed spares, because a power cut during the
 * test would leave such a spare without its pattern. It also skips the last test sector.
 */
static bool and_next_test_sector(struct and_update *update, const struct and_op *failed,
				 u16 entry, unsigned int *steps)
{
	unsigned int i;

	for (i = 0; i < 2 * AND_POOL; i++) {
		unsigned int slot = ++*steps * AND_TEST_STRIDE % AND_POOL;

		if (and_pool_get(&update->draft, slot) == entry &&
		    and_can_test(update, failed, slot) &&
		    (*steps > AND_POOL || (and_slot_state(update->die, slot) == AND_SLOT_FREE &&
					   slot != update->die->pool.test_slot))) {
			update->die->pool.test_slot = slot;
			return true;
		}
	}

	return false;
}

/*
 * Programs and erases the test sector, and checks it as strictly as @failed was checked.
 * Sets *@marginal if the test sector needs ECC, and never clears *@marginal.
 */
static int and_test_chip(const struct and_op *failed, bool *marginal)
{
	/* A weak column may fail at one level of its cells only. */
	unsigned int i, patterns = failed->outcome == AND_MARGINAL ? AND_TEST_PATTERNS : 1;
	struct and_die *die = failed->die;
	unsigned int sector = AND_HOMES + die->pool.test_slot;
	int ret = 0;

	if (and_slot_state(die, die->pool.test_slot) == AND_SLOT_RECLAIMED)
		and_slot_set(&die->pool, die->pool.test_slot, AND_SLOT_UNFILLED);
	for (i = 0; i < patterns && !ret; i++) {
		struct and_op program = and_test_op(failed, sector, and_test_pattern(i));
		struct and_op erase = and_erase_op(die, sector);

		ret = and_op_redo(&program);
		/* Record the weak bytes. The next test sector may have the same ones wrong. */
		if (!ret || (ret == -EIO && and_weak_free_bytes(&program)))
			die->pool.weak_free_bytes = and_weak_free_bytes(&program);
		ret = ret ?: and_op_redo(&erase);
		*marginal |= program.outcome == AND_MARGINAL || erase.outcome == AND_MARGINAL;
	}

	return ret;
}

static bool and_change_test_sector(struct and_update *update, const struct and_op *failed,
				   struct and_search *search)
{
	if (++search->changes % AND_TESTS_PER_SPARE &&
	    and_next_test_sector(update, failed, AND_POOL_TABLE, &search->table_steps))
		return true;

	return and_next_test_sector(update, failed, AND_POOL_SPARE, &search->spare_steps) ||
	       and_next_test_sector(update, failed, AND_POOL_TABLE, &search->table_steps);
}

/*
 * Pauses after a failed test, and selects another test sector. Returns -EIO if there is
 * none, which also means that there is no room for a table.
 */
static int and_prepare_next_test(struct and_update *update, const struct and_op *failed,
				 struct and_search *search)
{
	return and_update_pause(update, AND_PAUSE_MS) ?:
	       and_change_test_sector(update, failed, search) ? 0 : -EIO;
}

/* Tries test sectors until one works. */
static int and_wait_for_chip(struct and_update *update, const struct and_op *failed,
			     struct and_search *search, bool *marginal)
{
	int ret;

	while ((ret = and_test_chip(failed, marginal)) == -EIO) {
		ret = and_prepare_next_test(update, failed, search);
		if (ret)
			break;
	}

	return ret;
}

/*
 * Repeats @failed. Returns AND_STEP_RESTART if the chip now reports a pass, 0 if the chip
 * does not but the sector reads back well enough, or -EIO if it still fails.
 */
static int and_retry(const struct and_op *failed)
{
	unsigned int retry;
	int ret = -EIO;

	for (retry = 0; retry < AND_RETRIES && ret == -EIO; retry++) {
		struct and_op op = *failed;

		ret = and_op_redo(&op);
		if (!ret && op.outcome == AND_PASSED)
			return AND_STEP_RESTART;
	}

	return ret;
}

/**
 * and_diagnose() - repeat a failed operation while a test sector works
 * @update: the update in progress
 * @failed: the operation
 *
 * Return:
 * * AND_STEP_BAD_SECTOR - the operation still fails
 * * AND_STEP_RESTART - the operation is now done, and the fault was temporary
 * * 0 - the operation is now done; the fault remains, but ECC covers it
 * * -EREMOTEIO - no test sector works
 * * another errno - the diagnosis could not be completed
 */
int and_diagnose(struct and_update *update, const struct and_op *failed)
{
	unsigned int rounds = 0, last = update->die->pool.test_slot;
	/* Every search tries the same spares, so that a long sag destroys few markers. */
	struct and_search search = { };
	bool marginal = false;
	int ret;

	/* Start with the last test sector that worked, if it can be used again. */
	if ((and_slot_state(update->die, last) == AND_SLOT_RECLAIMED ||
	     !and_can_test(update, failed, last)) &&
	    !and_change_test_sector(update, failed, &search))
		return -EIO;

	ret = and_wait_for_chip(update, failed, &search, &marginal);
	while (!ret) {
		ret = and_retry(failed);
		if (ret != -EIO)
			return ret;

		ret = and_test_chip(failed, &marginal);
		if (!ret && !marginal)
			and_forget_failures(update->die->chip);
		if (!ret && (!marginal || ++rounds == AND_MARGINAL_ROUNDS))
			return AND_STEP_BAD_SECTOR;
		if (ret == -EIO) {
			rounds = 0;
			ret = and_prepare_next_test(update, failed, &search) ?:
			      and_wait_for_chip(update, failed, &search, &marginal);
		}
	}

	/* Forget the weak bytes, because no second test sector has confirmed them. */
	update->die->pool.weak_free_bytes = 0;
	return ret;
}

/* Returns 1 if a probe would take the sector for a piece of a table, 0 if not, or an errno. */
static int and_shows_table(struct and_die *die, unsigned int sector)
{
	struct and_chip *chip = die->chip;

	return and_read_begin(die, sector, false) ?:
	       and_read_end(die, chip->scratch, AND_MAGIC_SIZE, NULL) ?:
	       and_starts_like_table(chip->type, chip->scratch);
}

/* Runs @op if its sector still shows a table. The sector is bad, so a failure is ignored. */
static int and_run_if_table(struct and_op *op)
{
	int ret = and_shows_table(op->die, op->sector);

	if (ret <= 0)
		return ret;

	and_ops_begin(op, 1);
	and_ops_end(op, 1);
	return min(op->outcome, 0);
}

/*
 * Destroys a table in a retired sector, because a probe would choose that table if the
 * current one were lost. An erase or a program of zeros is likely to destroy it, even if
 * the chip reports a failure.
 *
 * A sector allows only 15 additional programs with no erase. So a caller that may repeat
 * this at every probe must not set @may_add.
 */
int and_invalidate(struct and_die *die, unsigned int sector, bool may_add)
{
	struct and_op erase = and_erase_op(die, sector), zeros = and_pattern_op(die, sector, 0x00);
	bool can_rewrite = and_can(die->chip, AND_PROGRAM_REWRITE);
	int ret = and_run_if_table(&erase);

	zeros.kind = can_rewrite ? AND_PROGRAM_REWRITE : AND_PROGRAM_ADD;
	return !ret && (can_rewrite || may_add) ? and_run_if_table(&zeros) : ret;
}

/* Handles a failure in the pool. Returns as and_diagnose() does, and retires a bad sector. */
int and_slot_failed(struct and_update *update, const struct and_op *failed)
{
	unsigned int slot = failed->sector - AND_HOMES;
	struct and_die *die = update->die;
	int in_doubt = 1, ret;

	/*
	 * An isolated failure needs no diagnosis, unless the sector holds a table that
	 * cannot be invalidated. The power may then be about to fail, and a cut during
	 * the erase of the other copy would look like a lost table.
	 */
	if (failed->isolated)
		in_doubt = and_invalidate(die, failed->sector, true) ?:
			   and_shows_table(die, failed->sector);
	if (in_doubt < 0)
		return in_doubt;

	ret = in_doubt ? and_diagnose(update, failed) : AND_STEP_BAD_SECTOR;
	if (ret != AND_STEP_BAD_SECTOR)
		return ret;

	and_pool_set(&update->draft, slot, AND_POOL_GROWN_BAD);
	and_slot_set(&die->pool, slot, AND_SLOT_FAILED);
	return and_invalidate(die, failed->sector, true) ?: AND_STEP_BAD_SECTOR;
}
