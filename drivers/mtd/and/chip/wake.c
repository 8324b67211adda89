// SPDX-License-Identifier: GPL-2.0-only
/* Brings the chip from any state to standby, and checks its ID. */

#include "command.h"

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

static int and_chip_check_id(struct and_die *die)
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
static int and_poll_idle(void *die)
{
	int level = and_ready_level(die);

	return level < 0 ? and_poll_not_busy(die) : level;
}

static int and_wait_idle(struct and_die *die)
{
	unsigned int timeout_us = AND_PATIENCE * die->chip->type->duration[AND_ERASE_SECTOR].max_us;
	int ret = and_poll(die, and_poll_idle, timeout_us);

	/* A shared pin may be low for the other die. */
	return ret && mtd_ready_wired(die->ready) ? and_poll(die, and_poll_not_busy, 0) : ret;
}

/*
 * With no RES and no RDY/Busy to read, a die that seems busy for longer than any
 * operation takes may be in a half-entered command, and gets its FFh anyway.
 */
static int and_wait_all_idle(struct and_chip *chip)
{
	struct and_die *die;
	int ret;

	and_leave_reset(chip);
	for (die = chip->dies; die < chip->dies_end; die++) {
		ret = and_wait_idle(die);
		if (ret == -ETIMEDOUT && and_ready_level(die) < 0 && !chip->reset)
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

	chip->needs_wake = chip->pin_error;
	return chip->pin_error;
}
