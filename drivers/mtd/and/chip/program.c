// SPDX-License-Identifier: GPL-2.0-only
/* The commands that program and erase, on one die or on both at once. */

#include <linux/ktime.h>

#include "../trace.h"
#include "command.h"

/* For a wait this short, the delay of an interrupt and a wake-up would lower the speed. */
#define AND_BRIEF_US		300
/* In such a wait, spin from this long before the typical time until this long after it. */
#define AND_SPIN_BEFORE_US	60U
#define AND_SPIN_AFTER_US	20U

static const u8 and_setup_command[AND_OP_KINDS] = {
	[AND_ERASE_SECTOR] = 0x20,
	[AND_ERASE_BLOCK] = 0x7f,
	[AND_PROGRAM_ADD] = 0x10,
	[AND_PROGRAM_ERASED] = 0x1f,
	[AND_PROGRAM_OOB] = 0x0f,
	[AND_PROGRAM_REWRITE] = 0x11,
	[AND_PROGRAM_RECOVER] = 0x12,
};

/* Programs that keep part of a sector may fetch it first, as a read does. */
static int and_load_data(const struct and_op *op)
{
	const struct and_chip *chip = op->die->chip;
	const struct and_die_type *type = chip->type;
	int ret = 0;

	if (op->kind == AND_PROGRAM_ERASED)
		mtd_delay_ns(type->data_setup_ns);
	else
		ret = and_await_fetch(op->die, NULL);

	if (!ret && op->kind != AND_PROGRAM_OOB)
		ret = chip->ops->shift_out(chip->bus, op->data, type->page_size);

	return ret ?: chip->ops->shift_out(chip->bus, op->added ?: op->oob,
					   type->oob_size);
}

static int and_op_send(const struct and_op *op)
{
	struct and_die *die = op->die;
	unsigned int cycle_ns = 0;
	int ret;

	if (op->kind == AND_PROGRAM_OOB)
		cycle_ns = die->chip->type->oob_cycle_ns;

	ret = and_command_at(die, and_setup_command[op->kind], op->sector, cycle_ns);
	if (ret)
		return ret;
	if (and_op_is_erase(op))
		return and_command(die, AND_CMD_START_ERASE);
	if (op->kind != AND_PROGRAM_RECOVER)
		ret = and_load_data(op);

	return ret ?: and_command(die, AND_CMD_START_PROGRAM);
}

/*
 * Clears the error flags, and checks that they are clear. If the bus had just failed, the
 * next operation would otherwise start with the flags still set.
 */
static int and_clear_failure(struct and_die *die)
{
	int status = and_command(die, AND_CMD_CLEAR_STATUS) ?: and_status(die);

	if (status < 0)
		return status;

	return (status & (AND_STATUS_READY | AND_STATUS_FAILED)) == AND_STATUS_READY ? 0 : -ENODEV;
}

/* The die stays selected, which a data recovery write needs after a failure. */
static int and_op_outcome(const struct and_op *op, int status)
{
	struct and_die *die = op->die;
	int ret = min(status, 0);

	/* Send clear status even if CE has hidden the error flags: the chip still needs it. */
	if (!ret && status & AND_STATUS_FAILED)
		ret = and_clear_failure(die);
	else if (!ret && op->outcome == AND_UNSEEN)
		ret = and_command(die, AND_CMD_CLEAR_STATUS);
	if (ret)
		return and_lose_track(die, ret);

	if (!(status & AND_STATUS_FAILED))
		return op->outcome == AND_UNSEEN ? AND_UNSEEN : AND_PASSED;

	return die->chip->type->has_ecc_flag && status & AND_STATUS_ECC_MAY_COVER ?
	       AND_MARGINAL : AND_FAILED;
}

/*
 * Deselects a busy die, to free the bus for the other die. If this thread is delayed, the
 * die may finish before CE rises, and the rising CE then clears its error flags. The
 * flags are certain to be intact only if RDY/Busy is still low afterwards.
 */
static void and_op_park(struct and_op *op)
{
	struct and_die *die = op->die;

	and_deselect(die->chip);
	if (and_pin_says_busy(die))
		return;

	op->outcome = AND_UNSEEN;
	op->late = mtd_ready_wired(die->ready) ||
		   (!die->chip->in_panic && ktime_us_delta(ktime_get(), op->began) >=
					    die->chip->type->duration[op->kind].typical_us / 2);
}

static void and_op_begin(struct and_op *op, bool last)
{
	struct and_die *die = op->die;
	int ret;

	and_forget_pages(die->chip);
	__clear_bit(op->sector, die->erased);
	op->outcome = AND_RUNNING;
	ret = (die->uncleared ? and_clear_failure(die) : 0) ?: and_op_send(op);
	die->uncleared = false;
	if (!die->chip->in_panic)
		op->began = ktime_get();
	mtd_delay_ns(AND_COMMAND_DELAY_NS);

	/* Unless RDY/Busy can show it, read the status to check that the die is busy. */
	if (!ret && !(last ? mtd_ready_wired(die->ready) : and_pin_says_busy(die)))
		ret = and_status(die);

	if (ret < 0 || ret & AND_STATUS_READY)
		op->outcome = and_op_outcome(op, ret);
	else if (!last)
		and_op_park(op);
}

/* Starts up to one operation on each die. and_ops_end() must follow. */
void and_ops_begin(struct and_op *ops, unsigned int count)
{
	unsigned int i;

	/* A data recovery write needs the data register as the failed program left it. */
	if (count && ops->kind != AND_PROGRAM_RECOVER)
		and_yield_bus(ops->die->chip);

	for (i = 0; i < count; i++) {
		if (ops[i].die->chip->needs_wake)
			ops[i].outcome = -ENODEV;
		else
			and_op_begin(&ops[i], i == count - 1);
	}
}

/* What is left of the operation's typical time. */
static unsigned int and_op_due_us(const struct and_op *op)
{
	const struct and_chip *chip = op->die->chip;

	if (chip->in_panic)
		return 0;

	return max_t(s64, chip->type->duration[op->kind].typical_us -
			  ktime_us_delta(ktime_get(), op->began), 0);
}

static bool and_op_spin(const struct and_op *op, unsigned int due_us)
{
	unsigned int before_us = min(due_us, AND_SPIN_BEFORE_US);

	return mtd_ready_spin(op->die->ready, due_us - before_us, before_us + AND_SPIN_AFTER_US);
}

static int and_op_wait(const struct and_op *op)
{
	struct and_die *die = op->die;
	unsigned int due_us = and_op_due_us(op);

	if (due_us && due_us <= AND_BRIEF_US)
		due_us = and_op_spin(op, due_us) ? 0 : and_op_due_us(op);

	return and_wait(die, due_us, die->chip->type->duration[op->kind].max_us);
}

/* Waits for the last operation first: its die is still selected, and must stay so until done. */
void and_ops_end(struct and_op *ops, unsigned int count)
{
	while (count--) {
		struct and_op *op = &ops[count];

		if (op->outcome == AND_RUNNING || op->outcome == AND_UNSEEN)
			op->outcome = and_op_outcome(op, and_op_wait(op));
		trace_hitachi_and_op(op);
	}
}
