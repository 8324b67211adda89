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
 * With CDE stuck low, both ID bytes are the maker's code. Refuse that ID: the chip would
 * take the bytes of a sector address for commands, including commands that write.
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

/*
 * A die that has received only part of a command may not return a valid status. So accept
 * any value that does not mean "busy".
 */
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

/* RDY/Busy is valid in any state. Read the status only if the pin cannot be read. */
static int and_poll_idle(void *die)
{
	int level = and_ready_level(die);

	return level < 0 ? and_poll_not_busy(die) : level;
}

static int and_wait_idle(struct and_die *die)
{
	unsigned int timeout_us = AND_TIMEOUT_FACTOR *
				  die->chip->type->duration[AND_ERASE_SECTOR].max_us;
	int ret = and_poll(die, and_poll_idle, timeout_us);

	/* A shared pin may be low for the other die. */
	return ret && mtd_ready_wired(die->ready) ? and_poll(die, and_poll_not_busy, 0) : ret;
}

/*
 * Waits until no die is busy. A die may only seem busy because it has received part of a
 * command. So with no RES and no readable RDY/Busy, a timeout is not an error, and the
 * die then gets the reset command FFh.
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
 * Sends the reset command, because raising CE may not cancel a program or erase that was
 * set up and never started.
 *
 * Faulty data lines can turn these commands into others. That cannot write anything: a
 * write needs an address, and none is sent unless the ID is right. But one stuck line can
 * turn clear status (50h) into either code of a program (10h or 40h). So 50h is sent here
 * only to a writable chip whose table has been found. Otherwise it is sent before the
 * first program or erase.
 */
static int and_reset_die(struct and_die *die)
{
	int ret;

	/* Record the status first. It is the only answer that needs no command. */
	if (!die->heard.has_id)
		and_status(die);

	die->uncleared = die->chip->read_only || die->chip->verdict != AND_HAS_TABLE;
	ret = and_command(die, AND_CMD_RESET);
	if (!ret && !die->uncleared)
		ret = and_command(die, AND_CMD_CLEAR_STATUS);

	return ret ? and_lose_track(die, ret) : and_chip_check_id(die);
}

/* Brings the chip from any state to standby. An operation in progress may finish first. */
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
