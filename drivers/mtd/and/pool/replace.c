// SPDX-License-Identifier: GPL-2.0-only
/* Completes a page's failed program or erase: in a spare, if its sector is bad. */

#include "../trace.h"
#include "internal.h"

/* A tenth of the 290 spares that the datasheets ask for. */
#define AND_FEW_SPARES	29

/**
 * struct and_replacement - the context of and_edit_replace()
 * @failed: the operation that failed
 * @trust_failure: take the sector as bad without a diagnosis
 * @sector_is_bad: the result
 */
struct and_replacement {
	const struct and_op *failed;
	bool trust_failure;
	bool sector_is_bad;
};

void and_pool_warn_if_worn(const struct and_die *die)
{
	struct and_health health;

	and_table_health(&die->pool.table, &health);
	if (health.spares_left <= AND_FEW_SPARES)
		dev_warn(die->chip->dev,
			 "die %u is wearing out: %u spares left; copy its data elsewhere\n",
			 die->index, health.spares_left);
}

/*
 * Repeats the operation @failed in a spare. The failed sector is never read. With
 * @recover, the chip's data register still holds the data, and the first spare is
 * programmed from it. Returns AND_STEP_BAD_SECTOR if no spare works.
 */
static int and_move_to_spare(struct and_update *update, const struct and_op *failed, bool recover)
{
	int ret = AND_STEP_BAD_SECTOR;
	unsigned int slot;

	while (ret == AND_STEP_BAD_SECTOR) {
		struct and_op op = *failed;

		slot = and_pick_spare(update, failed->sector);
		if (slot == AND_POOL)
			return AND_STEP_BAD_SECTOR;

		and_slot_set(&update->die->pool, slot, AND_SLOT_NEW_PAGE);
		op.sector = AND_HOMES + slot;
		if (recover)
			op.kind = AND_PROGRAM_RECOVER;
		ret = recover ? and_op_run_verified(&op) : and_op_redo(&op);
		if (ret == -EIO)
			ret = and_slot_failed(update, &op);
		recover = false;
	}

	if (!ret)
		and_table_replace(&update->draft, failed->home, slot);
	return ret;
}

static int and_edit_replace(struct and_update *update, void *context)
{
	struct and_replacement *job = context;
	const struct and_op *failed = job->failed;
	bool trusted = job->trust_failure;
	int ret;

	/* After a restart the whole chip may be at fault, so a second call must diagnose. */
	job->trust_failure = false;
	ret = trusted ? AND_STEP_BAD_SECTOR : and_diagnose(update, failed);
	job->sector_is_bad = ret == AND_STEP_BAD_SECTOR;
	/* The operation has now worked in the same sector, so there is nothing to restart. */
	if (!job->sector_is_bad)
		return min(ret, 0);

	ret = and_move_to_spare(update, failed,
				trusted && failed->data && failed->outcome == AND_FAILED &&
				and_can(update->die->chip, AND_PROGRAM_RECOVER));
	/*
	 * With no spare, the caller will mark the whole eraseblock bad. So if the failure
	 * has not been diagnosed, restart and diagnose it first.
	 */
	if (ret == AND_STEP_BAD_SECTOR)
		return trusted ? AND_STEP_RESTART : 0;

	return ret;
}

/* Returns -EIO only if the sector is bad and cannot be replaced. */
int and_replace(const struct and_op *failed)
{
	struct and_replacement job = { .failed = failed, .trust_failure = failed->isolated };
	struct and_die *die = failed->die;
	struct device *dev = die->chip->dev;
	unsigned int sector;
	int ret;

	ret = and_pool_update(die, and_edit_replace, &job);
	if (ret)
		return ret;

	if (!job.sector_is_bad) {
		dev_warn_ratelimited(dev,
				     "die %u failed for a moment on sound sectors; check its supply (temporary program/erase failure, no sector retired)\n",
				     die->index);
		return 0;
	}

	sector = and_pool_sector(&die->pool, failed->home);
	if (sector == failed->sector) {
		dev_err_ratelimited(dev, "die %u: sector %u failed, and no spare is left\n",
				    die->index, failed->sector);
		return -EIO;
	}

	trace_hitachi_and_replace(failed, sector);
	dev_notice_ratelimited(dev, "die %u: sector %u failed to %s, replaced by spare %u\n",
			       die->index, failed->sector, failed->data ? "program" : "erase",
			       sector);
	and_pool_warn_if_worn(die);
	return 0;
}
