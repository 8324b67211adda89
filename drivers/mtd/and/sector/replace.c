// SPDX-License-Identifier: GPL-2.0-only
/* Sees a page's program or erase through: in a spare, if its sector is bad. */

#include "../table/table.h"
#include "../trace.h"
#include "sector.h"

/* A tenth of the 290 that the datasheets ask for. */
#define AND_FEW_SPARES	29

/**
 * struct and_replacement - what becomes of an operation that failed
 * @change: the change to the table
 * @failed: the operation
 * @suspect_chip: the failure alone does not show that the sector is bad
 * @slot: the spare that took over; -ENOSPC for none, -EALREADY if none was needed
 */
struct and_replacement {
	struct and_change change;
	const struct and_op *failed;
	bool suspect_chip;
	int slot;
};

void and_warn_of_few_spares(const struct and_die *die)
{
	struct and_health health;

	and_table_health(&die->table, &health);
	if (health.spares_left <= AND_FEW_SPARES)
		dev_warn(die->chip->dev,
			 "die %u is wearing out: %u spares left; copy its data elsewhere\n",
			 die->index, health.spares_left);
}

/*
 * Gives a spare what the failed sector should hold, which is never read for it.
 * With @recover, the chip's data register still has that.
 */
static int and_fill_spare(struct and_op *op, bool recover)
{
	int ret;

	if (recover) {
		op->kind = AND_PROGRAM_RECOVER;
		ret = and_op_run_verified(op);
		/* A spare that passes with the wrong data is not the one at fault. */
		if (ret != -EIO || op->outcome != AND_PASSED)
			return ret;
	}

	return and_op_redo(op);
}

/* A spare can hold the table itself, after a troubled first format. */
static int and_pick_spare(const struct and_op *failed, struct and_table *draft)
{
	const struct and_die *die = failed->die;
	int slot = and_table_pick_spare(draft, failed->sector, die->reclaimed);

	while (slot >= 0 && test_bit(slot, die->live)) {
		and_pool_set(draft, slot, AND_POOL_TABLE);
		slot = and_table_pick_spare(draft, failed->sector, die->reclaimed);
	}

	return slot;
}

/* Returns the slot that has the contents, or -ENOSPC, or a fault of the chip. */
static int and_find_working_spare(const struct and_op *failed, struct and_table *draft,
				  bool recover)
{
	int slot, ret;

	for (; (slot = and_pick_spare(failed, draft)) >= 0; recover = false) {
		struct and_op op = *failed;

		/* A page in a spare that the table calls free would cast doubt on it. */
		__set_bit(slot, op.die->stray);
		op.sector = AND_HOMES + slot;
		ret = and_fill_spare(&op, recover);
		if (ret == -EIO)
			ret = and_retire_slot(&op);
		if (ret != -EIO)
			return ret ?: slot;
	}

	return slot;
}

static int and_draft_replacement(struct and_die *die, struct and_table *draft,
				 struct and_change *change)
{
	struct and_replacement *job = container_of(change, struct and_replacement, change);
	const struct and_op *failed = job->failed;
	bool examined = job->suspect_chip;
	int ret = examined ? and_examine(failed) : -EIO;

	/* This is called again only if the chip has been at fault. */
	job->suspect_chip = true;
	job->slot = -EALREADY;
	if (ret != -EIO)
		return ret;

	job->slot = and_find_working_spare(failed, draft,
					   !examined && failed->data &&
					   failed->outcome == AND_FAILED &&
					   and_can(die->chip, AND_PROGRAM_RECOVER));
	/* No spare has shown that the chip works, and -EIO would cost a block. */
	if (job->slot == -ENOSPC)
		return examined ? 0 : -EAGAIN;
	if (job->slot < 0)
		return job->slot;

	and_table_replace(draft, failed->home, job->slot);
	return and_chip_check_id(die);
}

static int and_report_replacement(const struct and_op *failed, int slot)
{
	struct and_die *die = failed->die;

	if (slot == -EALREADY) {
		dev_warn_ratelimited(die->chip->dev,
				     "die %u failed for a moment on sound sectors; check its supply\n",
				     die->index);
		return 0;
	}
	if (slot == -ENOSPC) {
		dev_err_ratelimited(die->chip->dev, "die %u: sector %u failed, and no spare is left\n",
				    die->index, failed->sector);
		return -EIO;
	}

	trace_hitachi_and_replace(failed, AND_HOMES + slot);
	dev_notice_ratelimited(die->chip->dev, "die %u: sector %u failed to %s, replaced by spare %u\n",
			       die->index, failed->sector,
			       failed->data ? "program" : "erase", AND_HOMES + slot);
	and_warn_of_few_spares(die);
	return 0;
}

/*
 * Does what @failed could not, in its own sector or in a spare. It failed
 * @in_company if the other die did too. Returns -EIO only if the sector is bad
 * and stays in place.
 */
int and_replace(const struct and_op *failed, bool in_company)
{
	struct and_chip *chip = failed->die->chip;
	struct and_replacement job = {
		.change.edit = and_draft_replacement,
		.failed = failed,
		.suspect_chip = in_company || !and_is_plain_failure(failed),
	};

	chip->passes = 0;
	return and_update_table(failed->die, &job.change) ?:
	       and_report_replacement(failed, job.slot);
}

/* The status of a block erase does not say which of the eight failed. */
static int and_erase_one_by_one(const struct and_op *failed)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; i < AND_ERASE_GROUP && !ret; i++)
		ret = and_erase_home(failed->die, failed->home + i);

	return ret;
}

/* Waits for operations on pages, and makes good those that fail. */
int and_ops_conclude(struct and_op *ops, unsigned int count)
{
	unsigned int i, failures = 0;
	bool failed[AND_MAX_DIES];
	int ret;

	and_ops_end(ops, count);
	for (i = 0; i < count; i++) {
		ret = and_op_judge(&ops[i]);
		if (ret && ret != -EIO)
			return ret;

		failed[i] = ret;
		failures += failed[i];
	}

	for (i = 0, ret = 0; i < count && !ret; i++)
		if (failed[i])
			ret = ops[i].kind == AND_ERASE_BLOCK ? and_erase_one_by_one(&ops[i]) :
							       and_replace(&ops[i], failures > 1);

	return ret;
}

int and_erase_home(struct and_die *die, unsigned int home)
{
	struct and_op op = and_home_erase_op(die, home);
	int ret = and_op_run(&op);

	return ret == -EIO ? and_replace(&op, false) : ret;
}
