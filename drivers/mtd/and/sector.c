// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides whether a program or erase worked. From here up, -EIO means that the
 * sector is at fault and any other error that it is not.
 */

#include "and.h"

/* Wrong bits are acceptable while they leave ECC what the datasheet asks for. */
static int and_op_read_back(const struct and_op *op)
{
	struct and_chip *chip = op->die->chip;
	const struct and_die_type *type = chip->type;
	unsigned int wrong;
	int ret;

	ret = and_read_sector(op->die, op->sector, chip->scratch);
	if (ret)
		return ret;

	if (op->data)
		wrong = and_count_flips(chip->scratch, op->data, type->page_size) +
			and_count_flips(chip->scratch + type->page_size, op->oob,
					type->oob_size);
	else
		wrong = and_count_zeros(chip->scratch, and_sector_size(type),
					type->strength);

	return wrong > type->strength - type->required_strength ? -EIO : 0;
}

static unsigned int and_op_sectors(const struct and_op *op)
{
	return op->kind == AND_ERASE_BLOCK ? AND_ERASE_GROUP : 1;
}

/* Where erase verify has doubts, erase again with the status in full view. */
static void and_witness_erase(struct and_op *op)
{
	unsigned int i;
	int erased = 1;

	for (i = 0; i < and_op_sectors(op) && erased > 0; i++)
		erased = and_verify_erased(op->die, op->sector + i);

	if (erased) {
		op->outcome = erased < 0 ? erased : AND_PASSED;
		return;
	}

	and_ops_begin(op, 1);
	and_ops_end(op, 1);
}

/* For an operation that has ended, with both dies idle. */
int and_op_judge(struct and_op *op)
{
	/* The other die may be stuck, and then no command may be sent. */
	if (op->outcome > AND_PASSED && op->die->chip->needs_wake)
		return -ENODEV;

	if (op->outcome == AND_UNSEEN && and_op_is_erase(op))
		and_witness_erase(op);

	switch (op->outcome) {
	case AND_PASSED:
		if (and_op_is_erase(op))
			bitmap_set(op->die->erased, op->sector, and_op_sectors(op));
		return 0;
	case AND_FAILED:
		return -EIO;
	case AND_MARGINAL:
	case AND_UNSEEN:
		return and_op_read_back(op);
	default:
		return op->outcome;
	}
}

int and_op_run(struct and_op *op)
{
	and_ops_begin(op, 1);
	and_ops_end(op, 1);
	return and_op_judge(op);
}

/* For what the table will depend on: a passed status is not enough. */
int and_op_run_verified(struct and_op *op)
{
	int ret = and_op_run(op);

	return !ret && op->outcome == AND_PASSED ? and_op_read_back(op) : ret;
}

int and_erase_sector(struct and_die *die, unsigned int sector)
{
	struct and_op op = { .die = die, .kind = AND_ERASE_SECTOR, .sector = sector };

	return and_op_run(&op);
}

/* Makes @op a program that works whatever its sector holds, erasing if need be. */
int and_plan_rewrite(struct and_op *op)
{
	struct and_die *die = op->die;

	op->added = NULL;
	op->kind = AND_PROGRAM_ERASED;
	if (test_bit(op->sector, die->erased))
		return 0;
	if (!and_can(die->chip, AND_PROGRAM_REWRITE))
		return and_erase_sector(die, op->sector);

	op->kind = AND_PROGRAM_REWRITE;
	return 0;
}
