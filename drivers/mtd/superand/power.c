// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND deep standby, and the way back to idle from any state.
 *
 * The chip has no reset command and does not tell its state. Two of its rules
 * shape the recovery: while busy it takes only 70h, and after 80h only 10h or
 * 1Fh. So an unknown chip first gets time to finish, without a bus cycle, and
 * then is taken out of data input in a way that cannot write.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "superand.h"
#include "trace.h"

/* A command that takes effect when CE rises. The chip must be selected. */
static int superand_standby_command(struct superand *chip, enum superand_command command)
{
	int ret = superand_command(chip, command);

	superand_deselect(chip);
	superand_pause(chip, chip->part->timings->standby_us);
	return ret;
}

static void superand_assert_dse(struct superand *chip)
{
	chip->state = SUPERAND_STANDBY_DSE;
	superand_set_pin(chip, chip->dse, true);
	superand_pause(chip, chip->part->timings->standby_us);
}

/* The chip starts up as after power-on, and may not say "busy" at first. */
static void superand_release_dse(struct superand *chip)
{
	superand_set_pin(chip, chip->dse, false);
	superand_pause(chip, SUPERAND_DSE_TO_BUSY_US);
	chip->state = SUPERAND_ACTIVE;
}

/* 10h ends data input. With WP low it writes nothing, whatever the state. */
static int superand_end_data_input(struct superand *chip)
{
	int ret;

	superand_write_protect(chip, true);
	superand_select(chip);
	ret = superand_command(chip, SUPERAND_CMD_PROGRAM);
	ndelay(SUPERAND_WE_TO_BUSY_NS);
	superand_deselect(chip);
	return ret;
}

/*
 * Make sure that a chip that is not busy is not in data input either. With
 * neither DSE nor WP, 10h is safe only if this driver chose the sector: it
 * then tears a write that was never acknowledged. Otherwise nothing is sent,
 * and a chip in data input will fail to give its status.
 */
static int superand_escape(struct superand *chip)
{
	int ret = 0;

	if (chip->dse) {
		superand_assert_dse(chip);
		superand_release_dse(chip);
	} else if (chip->wp || chip->state == SUPERAND_LOADING) {
		ret = superand_end_data_input(chip);
	}
	if (!ret)
		chip->state = SUPERAND_ACTIVE;
	return ret;
}

/* A chip in deep standby leaves the bus floating, high or low. */
static int superand_wake_if_silent(struct superand *chip)
{
	int status = superand_read_status(chip);
	int ret;

	if (status > 0 || !chip->ce_can_rise)
		return 0;

	/* 00h is also what a chip says that is busy with WP low, as it starts up. */
	if (!status && superand_wait(chip, &chip->part->timings->power_on) >= 0)
		return 0;

	ret = superand_standby_command(chip, SUPERAND_CMD_STANDBY_LEAVE);
	superand_select(chip);
	return ret;
}

/* From any state but data input: let a write finish, and end any read. */
static int superand_settle(struct superand *chip)
{
	const struct superand_busy_time any = {
		.typical_us = chip->part->timings->fetch.typical_us,
		.max_us = chip->part->timings->erase.max_us,
	};
	int ret;

	superand_select(chip);
	ret = superand_wake_if_silent(chip);
	if (!ret)
		ret = superand_wait(chip, &any);
	if (ret >= 0) {
		superand_write_protect(chip, true);
		ret = superand_stop_sequential(chip);
	}
	superand_deselect(chip);

	if (!ret)
		chip->state = SUPERAND_IDLE;
	return ret;
}

/* DSE also stops a write that is long overdue, at the cost of its sector. */
static int superand_settle_or_reset(struct superand *chip)
{
	int ret = superand_settle(chip);

	if (!ret || !chip->dse)
		return ret;

	superand_assert_dse(chip);
	superand_write_protect(chip, true);
	superand_release_dse(chip);
	return superand_settle(chip);
}

/* Give the chip time to finish. Only DSE can deal with one that does not. */
static int superand_wait_quiet(struct superand *chip)
{
	int ret = superand_wait_unselected(chip, &chip->part->timings->erase);

	return chip->dse ? 0 : ret;
}

static int superand_leave_standby(struct superand *chip)
{
	int ret;

	chip->state = SUPERAND_ACTIVE;
	superand_select(chip);
	ret = superand_standby_command(chip, SUPERAND_CMD_STANDBY_LEAVE);
	return ret ?: superand_settle_or_reset(chip);
}

static int superand_recover(struct superand *chip)
{
	switch (chip->state) {
	case SUPERAND_IDLE:
		return 0;
	case SUPERAND_UNKNOWN:
	case SUPERAND_LOADING:
		return superand_wait_quiet(chip) ?: superand_escape(chip) ?: superand_settle(chip);
	case SUPERAND_STANDBY_COMMAND:
		return superand_leave_standby(chip);
	case SUPERAND_STANDBY_DSE:
		superand_release_dse(chip);
		return superand_settle(chip);
	case SUPERAND_ACTIVE:
		break;
	}
	return superand_settle_or_reset(chip);
}

/* Bring the chip to idle from whatever state it was left in. */
int superand_make_idle(struct superand *chip)
{
	enum superand_state from = chip->state;
	int ret;

	if (from == SUPERAND_IDLE)
		return 0;

	ret = superand_recover(chip);
	trace_superand_state(chip->dev, from, chip->state, ret);
	return ret;
}

/* As superand_make_idle(), for a chip and pins as the boot loader left them. */
int superand_first_contact(struct superand *chip)
{
	int ret;

	/* Power, or DSE, may have come up just now. */
	superand_pause(chip, SUPERAND_DSE_TO_BUSY_US);
	ret = superand_wait_quiet(chip);
	if (ret)
		return ret;

	/* If the chip is still busy, stop it before WP falls. */
	if (chip->dse)
		superand_assert_dse(chip);
	if (chip->wp) {
		ret = gpiod_direction_output(chip->wp, 1);
		if (ret)
			return ret;
	}
	return superand_escape(chip) ?: superand_settle(chip);
}

/*
 * Every sequence ends in status mode, where C0h is illegal. An empty read
 * leads out of it, provided that nobody asks for the status meanwhile.
 */
static int superand_leave_status_mode(struct superand *chip)
{
	const struct superand_timings *timings = chip->part->timings;
	int ret;

	ret = superand_command_at(chip, SUPERAND_CMD_READ, 0);
	if (ret)
		return ret;
	superand_pause(chip, timings->fetch.max_us);

	ret = superand_command(chip, SUPERAND_CMD_READ_STOP);
	superand_pause(chip, timings->stop.max_us);
	return ret;
}

/* Leave the chip as a boot ROM expects it: awake, protected and in no mode. */
int superand_park(struct superand *chip)
{
	int ret;

	ret = superand_make_idle(chip);
	if (ret)
		return ret;

	chip->state = SUPERAND_ACTIVE;
	superand_select(chip);
	ret = superand_leave_status_mode(chip);
	superand_deselect(chip);
	if (!ret)
		chip->state = SUPERAND_IDLE;
	return ret;
}

static int superand_enter_standby(struct superand *chip, bool use_dse)
{
	int ret;

	ret = superand_park(chip);
	if (ret)
		return ret;

	if (use_dse) {
		superand_assert_dse(chip);
	} else if (chip->ce_can_rise) {
		chip->state = SUPERAND_STANDBY_COMMAND;
		superand_select(chip);
		ret = superand_standby_command(chip, SUPERAND_CMD_STANDBY_ENTER);
	}
	return ret;
}

/**
 * superand_standby() - enter deep standby, if the wiring allows it
 * @chip: the chip
 * @power_may_fail: its supply may be switched off before it is next used
 *
 * The command is preferred because the chip wakes much sooner from it, but DSE
 * has to be low while the supply comes and goes.
 *
 * Return: 0 or a negative error.
 */
int superand_standby(struct superand *chip, bool power_may_fail)
{
	bool use_dse = chip->dse && (power_may_fail || !chip->ce_can_rise);
	int ret;

	ret = superand_enter_standby(chip, use_dse);
	trace_superand_state(chip->dev, SUPERAND_IDLE, chip->state, ret);
	return ret;
}

/* After superand_standby(@power_may_fail): the chip is asleep, or starting up. */
int superand_power_restored(struct superand *chip)
{
	if (chip->state == SUPERAND_IDLE || chip->state == SUPERAND_STANDBY_COMMAND) {
		chip->state = SUPERAND_ACTIVE;
		superand_pause(chip, SUPERAND_DSE_TO_BUSY_US);
	}
	return superand_make_idle(chip);
}
