// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's commands.
 *
 * Nothing here returns -EIO, which would tell the layers above that a sector
 * is bad: a chip that does not answer is -ENODEV, a stuck one -ETIMEDOUT.
 */

#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/timekeeping.h>

#include "../and.h"

#define CREATE_TRACE_POINTS
#include "../trace.h"

#define AND_CMD_READ		0x00
#define AND_CMD_READ_OOB	0xf0
#define AND_CMD_READ_ID		0x90
#define AND_CMD_RESET		0xff
#define AND_CMD_CLEAR_STATUS	0x50
#define AND_CMD_ERASE_VERIFY	0xa0
#define AND_CMD_START_ERASE	0xb0
#define AND_CMD_START_PROGRAM	0x40

#define AND_STATUS_READY	BIT(7)
#define AND_STATUS_ECC_MAY_COVER BIT(6)
#define AND_STATUS_ERASE_FAILED	BIT(5)
#define AND_STATUS_PROG_FAILED	BIT(4)
#define AND_STATUS_NOT_ERASED	BIT(3)
#define AND_STATUS_FAILED	(AND_STATUS_ERASE_FAILED | AND_STATUS_PROG_FAILED)

/* tDB, from a start command to busy. It covers the ID's access time too. */
#define AND_COMMAND_DELAY_NS	150
#define AND_CE_TO_OUTPUT_NS	120
#define AND_READY_TO_SC_NS	200	/* tRS */
/* tRBSY is 5 us less than tWSD, which has its margin on top. */
#define AND_EARLY_LOOK_NS	7000
/* The datasheet gives no maximum for a fetch; this is 20 times tWSD. */
#define AND_FETCH_TIMEOUT_US	1000
/* After a wait this short, an interrupt and a wake-up would show in the speed. */
#define AND_BRIEF_US		300
/* Times the datasheet's maximum before a chip counts as stuck. */
#define AND_PATIENCE		2

static const u8 and_setup_command[AND_OP_KINDS] = {
	[AND_ERASE_SECTOR] = 0x20,
	[AND_ERASE_BLOCK] = 0x7f,
	[AND_PROGRAM_ADD] = 0x10,
	[AND_PROGRAM_ERASED] = 0x1f,
	[AND_PROGRAM_OOB] = 0x0f,
	[AND_PROGRAM_REWRITE] = 0x11,
	[AND_PROGRAM_RECOVER] = 0x12,
};

/* Gives up on the chip's state: the next request starts by waking it. */
static int and_lose_track(struct and_die *die, int error)
{
	struct and_chip *chip = die->chip;

	and_deselect(chip);
	if (!chip->in_panic)
		dev_err_ratelimited(chip->dev, "die %u %s\n", die->index,
				    error == -ETIMEDOUT ? "stays busy" : "does not answer");
	chip->needs_wake = true;
	return error == -EIO ? -ENODEV : error;
}

static int and_command(struct and_die *die, u8 command)
{
	and_select(die);
	return die->chip->ops->write(die->chip->bus, HITACHI_AND_COMMAND, command);
}

static int and_command_at(struct and_die *die, u8 command, unsigned int sector,
			  unsigned int cycle_ns)
{
	struct and_chip *chip = die->chip;
	unsigned int shift;
	int ret;

	ret = and_command(die, command);
	for (shift = 0; shift < 16 && !ret; shift += 8) {
		if (cycle_ns)
			mtd_delay_ns(cycle_ns);
		ret = chip->ops->write(chip->bus, HITACHI_AND_ADDRESS, sector >> shift);
	}

	return ret;
}

/* Both failure bits at once is no status: it is a bus that floats high. */
static int and_status(struct and_die *die)
{
	const u8 floating = AND_STATUS_READY | AND_STATUS_FAILED;
	struct and_chip *chip = die->chip;
	int status;

	if (chip->selected != die) {
		and_select(die);
		mtd_delay_ns(AND_CE_TO_OUTPUT_NS);
	}

	status = chip->ops->read(chip->bus, HITACHI_AND_COMMAND);
	if (status >= 0 && !die->heard.has_id) {
		die->heard.status = status;
		die->heard.has_status = true;
	}
	if (status >= 0 && (status & floating) == floating)
		return -ENODEV;

	return status;
}

struct and_waiter {
	struct and_die *die;
	int status;
};

static int and_poll_status(void *context)
{
	struct and_waiter *waiter = context;

	waiter->status = and_status(waiter->die);
	return waiter->status < 0 ? waiter->status : waiter->status & AND_STATUS_READY;
}

/*
 * Returns the status once it says ready. CE stays low from the first look to
 * the last, or the chip could finish, and lose its error flags, as CE rises.
 */
static int and_wait(struct and_die *die, unsigned int expected_us,
		    unsigned int max_us)
{
	unsigned int timeout_us = AND_PATIENCE * max_us;
	struct and_waiter waiter = { .die = die };
	int ret;

	if (die->chip->in_panic) {
		ret = mtd_poll_atomic(and_poll_status, &waiter, timeout_us);
		return ret ?: waiter.status;
	}

	/* The pin only says when to look. The status register has the last word. */
	ret = expected_us ? 0 : and_poll_status(&waiter);
	if (!ret && mtd_ready_wired(die->ready)) {
		if (mtd_ready_wait(die->ready, expected_us, timeout_us) == -ETIMEDOUT)
			timeout_us = 0;
		expected_us = 0;
		ret = and_poll_status(&waiter);
	}
	if (!ret)
		ret = mtd_poll(and_poll_status, &waiter, expected_us, timeout_us);

	return ret < 0 ? ret : waiter.status;
}

static int and_read_id(struct and_die *die, u8 *id)
{
	struct and_chip *chip = die->chip;
	enum hitachi_and_latch latch;
	int ret;

	ret = and_command(die, AND_CMD_READ_ID);
	for (latch = 0; latch < HITACHI_AND_LATCHES && ret >= 0; latch++) {
		mtd_delay_ns(AND_COMMAND_DELAY_NS);
		ret = chip->ops->read(chip->bus, latch);
		id[latch] = ret;
	}
	and_deselect(chip);

	return min(ret, 0);
}

/*
 * With CDE stuck low the maker's code comes twice. The bytes of a sector's
 * address would then be latched as commands, those that write among them.
 */
static bool and_device_id_fits(const struct and_chip *chip, u8 device_id)
{
	return chip->unknown ? device_id != AND_MAKER_ID : device_id == chip->type->device_id;
}

/* Also tells a sector that failed from a bus that did. */
int and_chip_check_id(struct and_die *die)
{
	struct and_chip *chip = die->chip;
	u8 *id = die->heard.id;
	int ret;

	and_deselect(chip);
	ret = and_read_id(die, id);
	if (ret)
		return and_lose_track(die, ret);

	die->heard.has_id = true;
	if (id[0] == AND_MAKER_ID && and_device_id_fits(chip, id[1]))
		return 0;

	if (!chip->in_panic && chip->unknown)
		dev_err_ratelimited(chip->dev,
				    "die %u has ID %02x %02x, and Hitachi's are %02x and another byte\n",
				    die->index, id[0], id[1], AND_MAKER_ID);
	else if (!chip->in_panic)
		dev_err_ratelimited(chip->dev, "die %u has ID %02x %02x, the %s has %02x %02x\n",
				    die->index, id[0], id[1], chip->part->name,
				    AND_MAKER_ID, chip->type->device_id);
	chip->needs_wake = true;
	return -ENODEV;
}

static int and_poll_pin(void *die)
{
	return !and_pin_says_busy(die);
}

/* A half-entered command need not give a status, so anything but "busy" will do. */
static int and_poll_not_busy(void *context)
{
	struct and_die *die = context;
	int status = and_status(die);

	return status == -ENODEV ? 1 : status < 0 ? status : status & AND_STATUS_READY;
}

static int and_poll(struct and_die *die, mtd_poll_fn ready, unsigned int timeout_us)
{
	return die->chip->in_panic ? mtd_poll_atomic(ready, die, timeout_us) :
				     mtd_poll(ready, die, 0, timeout_us);
}

/* RDY/Busy is right in any state. The status is asked only where that is no help. */
static int and_wait_idle(struct and_die *die)
{
	unsigned int timeout_us = AND_PATIENCE * die->chip->type->duration[AND_ERASE_SECTOR].max_us;

	if (!mtd_ready_wired(die->ready))
		return and_poll(die, and_poll_not_busy, timeout_us);

	return and_poll(die, and_poll_pin, timeout_us) ? and_poll(die, and_poll_not_busy, 0) : 0;
}

/*
 * With neither RDY/Busy nor RES, a die that seems busy for longer than any
 * operation takes may be in a half-entered command, and gets its FFh anyway.
 */
static int and_wait_all_idle(struct and_chip *chip)
{
	struct and_die *die;
	int ret;

	and_leave_reset(chip);
	for (die = chip->dies; die < chip->dies_end; die++) {
		ret = and_wait_idle(die);
		if (ret == -ETIMEDOUT && !mtd_ready_wired(die->ready) && !chip->reset)
			continue;
		if (ret)
			return and_lose_track(die, ret);
	}

	and_deselect(chip);
	return 0;
}

/*
 * CE alone need not end a program or erase that was set up and never started.
 *
 * Faulty data lines turn these commands into others. No address follows unless
 * the ID is right, and without one nothing can be written. 50h is one stuck
 * line away from both codes of a program, so it waits for a table or a write.
 */
static int and_reset_die(struct and_die *die)
{
	int ret;

	/* The one answer that depends on no command. */
	if (!die->heard.has_id)
		and_status(die);

	die->uncleared = die->chip->read_only || die->chip->verdict != AND_HAS_TABLE;
	ret = and_command(die, AND_CMD_RESET);
	if (!ret && !die->uncleared)
		ret = and_command(die, AND_CMD_CLEAR_STATUS);

	return ret ? and_lose_track(die, ret) : and_chip_check_id(die);
}

/* From any state to standby. An operation in progress gets its time to finish. */
int and_chip_wake(struct and_chip *chip)
{
	struct and_die *die;
	int ret;

	if (!chip->needs_wake)
		return 0;

	and_forget_pages(chip);
	ret = and_wait_all_idle(chip);
	if (ret == -ETIMEDOUT && chip->reset) {
		and_enter_reset(chip);
		ret = and_wait_all_idle(chip);
	}
	if (ret)
		return ret;

	for (die = chip->dies; die < chip->dies_end; die++) {
		ret = and_reset_die(die);
		if (ret)
			return ret;
	}

	chip->needs_wake = false;
	return 0;
}

/* The caller may do other work, off the bus, until it takes the bytes or cancels. */
int and_read_begin(struct and_die *die, unsigned int sector, bool oob_only)
{
	struct and_chip *chip = die->chip;
	int ret;

	trace_hitachi_and_read(die, sector, oob_only);
	if (chip->type->fetch_shows_busy && !chip->in_panic)
		mtd_ready_mask(die->ready);
	ret = and_command_at(die, oob_only ? AND_CMD_READ_OOB : AND_CMD_READ,
			     sector, 0);
	if (ret)
		return and_lose_track(die, ret);

	if (!chip->in_panic)
		chip->read_began = ktime_get();
	return 0;
}

/* Spins until @ns after @began. With no @began, all of that is yet to come. */
static void and_spin_until(const ktime_t *began, unsigned long ns)
{
	if (began)
		ns -= clamp_t(s64, ktime_sub(ktime_get(), *began) - ktime_get_resolution_ns() - 1,
			      0, ns);
	if (ns >= NSEC_PER_USEC)
		udelay(ns / NSEC_PER_USEC);
	if (ns % NSEC_PER_USEC)
		ndelay(ns % NSEC_PER_USEC);
}

/*
 * Waits for a sector to reach the data register. Its fetch @began then, or just now.
 * Clocking out early would give the previous sector, with a valid ECC.
 */
static int and_await_fetch(struct and_die *die, const ktime_t *began)
{
	const struct and_die_type *type = die->chip->type;
	unsigned long wait_ns = mtd_margin(type->access_us * NSEC_PER_USEC);
	int ret = 0;

	if (!type->fetch_shows_busy || !mtd_ready_wired(die->ready)) {
		and_spin_until(began, wait_ns);
		return 0;
	}

	/* The chip is ready before it may be clocked, so a look at the pin need cost no time. */
	and_spin_until(began, wait_ns - AND_EARLY_LOOK_NS);
	if (and_pin_says_busy(die)) {
		mtd_delay_ns(AND_EARLY_LOOK_NS);
		ret = mtd_poll_atomic(and_poll_pin, die, AND_FETCH_TIMEOUT_US);
	}
	mtd_delay_ns(AND_READY_TO_SC_NS);
	and_spin_until(began, began ? wait_ns : AND_EARLY_LOOK_NS);
	return ret;
}

static int and_read_wait(struct and_die *die)
{
	return and_await_fetch(die, die->chip->in_panic ? NULL : &die->chip->read_began);
}

int and_read_cancel(struct and_die *die)
{
	int ret = and_read_wait(die);

	and_deselect(die->chip);
	return ret ? and_lose_track(die, ret) : 0;
}

/* Takes the first @len data bytes; then, unless @oob is NULL, the OOB area. */
int and_read_take(struct and_die *die, u8 *data, size_t len, u8 *oob)
{
	struct and_chip *chip = die->chip;
	int ret;

	ret = and_read_wait(die);
	if (!ret && len)
		ret = chip->ops->shift_in(chip->bus, data, len);
	if (!ret && oob)
		ret = chip->ops->shift_in(chip->bus, oob, chip->type->oob_size);
	mtd_delay_ns(AND_SC_TO_CE_NS);
	and_deselect(chip);

	return ret ? and_lose_track(die, ret) : 0;
}

/* A dead bus reads like an erased sector, so see that the die is there. It stays selected. */
int and_read_confirm(struct and_die *die)
{
	int status = and_status(die);

	if (status < 0 || !(status & AND_STATUS_READY))
		return and_lose_track(die, status < 0 ? status : -ENODEV);

	return 0;
}

int and_read_end(struct and_die *die, u8 *data, size_t len, u8 *oob)
{
	return and_read_take(die, data, len, oob) ?: and_read_confirm(die);
}

int and_read_sector(struct and_die *die, unsigned int sector, u8 *buf)
{
	size_t page_size = die->chip->type->page_size;

	return and_read_begin(die, sector, false) ?:
	       and_read_end(die, buf, page_size, buf + page_size);
}

/* Returns 1 if the chip finds the sector erased, 0 if not, or an errno. */
int and_verify_erased(struct and_die *die, unsigned int sector)
{
	struct and_chip *chip = die->chip;
	int ret;

	and_deselect(chip);
	ret = and_command_at(die, AND_CMD_ERASE_VERIFY, sector, 0) ?:
	      and_command(die, AND_CMD_ERASE_VERIFY);
	if (ret)
		return and_lose_track(die, ret);

	mtd_delay_us(chip->type->erase_verify_us);
	ret = and_status(die);
	if (ret < 0)
		return and_lose_track(die, ret);

	and_deselect(chip);
	return (ret & (AND_STATUS_READY | AND_STATUS_NOT_ERASED)) == AND_STATUS_READY;
}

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

/* A bus that died just now would leave the next operation on top of the failure. */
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

	/* A failure that went unseen has to be cleared all the same. */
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
 * Frees the bus for the other die. If this thread is held up, the die may be
 * done before CE rises, which wipes its error flags. Only RDY/Busy, still low
 * afterwards, shows that this did not happen.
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

	/* Without the pin's word for it, see that the die is busy before leaving it. */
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

static int and_op_wait(const struct and_op *op)
{
	struct and_die *die = op->die;
	unsigned int due_us = and_op_due_us(op);

	if (due_us && due_us <= AND_BRIEF_US)
		due_us = mtd_ready_catch(die->ready, due_us) ? 0 : and_op_due_us(op);

	return and_wait(die, due_us, die->chip->type->duration[op->kind].max_us);
}

/* Last first: that die is still selected, and must be until it is done. */
void and_ops_end(struct and_op *ops, unsigned int count)
{
	while (count--) {
		struct and_op *op = &ops[count];

		if (op->outcome == AND_RUNNING || op->outcome == AND_UNSEEN)
			op->outcome = and_op_outcome(op, and_op_wait(op));
		trace_hitachi_and_op(op);
	}
}
