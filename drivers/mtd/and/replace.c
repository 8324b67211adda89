// SPDX-License-Identifier: GPL-2.0-only
/* Puts a spare in the place of a sector that failed. */

#include "and.h"
#include "trace.h"

/* A tenth of the 290 that the datasheets ask for. */
#define AND_FEW_SPARES	29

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
 * Gives a spare what @failed should have left in its own sector, which is
 * never read for it. With @recover, the chip's data register still has that.
 */
static int and_fill_spare(const struct and_op *failed, unsigned int spare,
			  bool recover)
{
	struct and_op op = *failed;

	if (!failed->data)
		return and_erase_sector(failed->die, spare);

	op.sector = spare;
	if (recover) {
		op.kind = AND_PROGRAM_RECOVER;
		/* A spare that passes with the wrong data is not the one at fault. */
		if (!and_op_run_verified(&op))
			return 0;
		if (op.outcome != AND_PASSED)
			return op.outcome < 0 ? op.outcome : -EIO;
	}

	return and_plan_rewrite(&op) ?: and_op_run_verified(&op);
}

/* A spare can hold the table itself, after a troubled first format. */
static int and_pick_spare(const struct and_op *failed)
{
	struct and_die *die = failed->die;
	int slot = and_table_pick_spare(&die->table, failed->sector);

	while (slot >= 0 && test_bit(slot, die->live)) {
		and_pool_set(&die->table, slot, AND_POOL_TABLE);
		slot = and_table_pick_spare(&die->table, failed->sector);
	}

	return slot;
}

/* Returns the slot that has the contents, or -ENOSPC, or a fault of the bus. */
static int and_find_working_spare(const struct and_op *failed)
{
	struct and_die *die = failed->die;
	bool recover = failed->outcome == AND_FAILED &&
		       and_can(die->chip, AND_PROGRAM_RECOVER);
	int slot, ret;

	while ((slot = and_pick_spare(failed)) >= 0) {
		ret = and_fill_spare(failed, AND_HOMES + slot, recover);
		if (ret != -EIO)
			return ret ?: slot;

		ret = and_chip_check_id(die);
		if (ret)
			return ret;

		and_pool_set(&die->table, slot, AND_POOL_GROWN_BAD);
		recover = false;
	}

	return slot;
}

static int and_run_out(const struct and_op *failed)
{
	struct and_die *die = failed->die;
	int ret = 0;

	if (memcmp(die->table.pool, die->stored.pool, sizeof(die->table.pool)))
		ret = and_store_table(die);

	dev_err_ratelimited(die->chip->dev, "die %u: sector %u failed, and no spare is left\n",
			    die->index, failed->sector);
	return ret ?: -EIO;
}

/*
 * Does in a spare what @failed could not: the contents first, then the table.
 * Returns -EIO only if the sector is bad and stays in place.
 */
int and_replace(const struct and_op *failed)
{
	struct and_die *die = failed->die;
	int slot, ret;

	/* The panic may have struck in the middle of a table update. */
	if (die->chip->in_panic)
		return -EIO;

	slot = and_find_working_spare(failed);
	ret = slot < 0 && slot != -ENOSPC ? slot : and_chip_check_id(die);
	if (ret) {
		die->table = die->stored;
		return ret;
	}
	if (slot < 0)
		return and_run_out(failed);

	and_table_replace(&die->table, failed->home, slot);
	ret = and_store_table(die);
	if (ret)
		return ret;

	trace_hitachi_and_replace(failed, AND_HOMES + slot);
	dev_notice_ratelimited(die->chip->dev, "die %u: sector %u failed to %s, replaced by spare %u\n",
			       die->index, failed->sector,
			       failed->data ? "program" : "erase", AND_HOMES + slot);
	and_warn_of_few_spares(die);
	return 0;
}
