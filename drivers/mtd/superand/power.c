// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND deep standby, and the way back to idle from any state.
 *
 * The chip has no reset command and does not tell its state. In the middle of
 * a command it ignores every other, and it has latched WP, so that the only
 * command which ends a half-sent write is the one that carries it out. Nothing
 * here sends such a command, or any data. DSE ends every state; without it a
 * half-sent write takes a power cycle.
 */
#include "superand.h"
#include "trace.h"

/* The most address cycles that a command can be waiting for. */
#define SUPERAND_ADDRESS_CYCLES	4

/* A command that takes effect when CE rises. The chip must be selected. */
static int superand_standby_command(struct superand *chip, enum superand_command command)
{
	int ret = superand_command(chip, command);

	superand_deselect(chip);
	superand_pause(chip, chip->part->timings->standby_us);
	return ret ?: chip->pin_error;
}

static int superand_wake_by_command(struct superand *chip)
{
	int ret = superand_standby_command(chip, SUPERAND_CMD_STANDBY_LEAVE);

	superand_select(chip);
	return ret;
}

static void superand_assert_dse(struct superand *chip)
{
	superand_set_pin(chip, chip->dse, true);
	superand_pause(chip, chip->part->timings->standby_us);
}

/* The chip may start up as after power-on, and not say "busy" at first. */
static void superand_release_dse(struct superand *chip)
{
	superand_set_pin(chip, chip->dse, false);
	superand_pause(chip, SUPERAND_DSE_TO_BUSY_US + chip->part->timings->standby_us);
}

/*
 * From status mode. An ID read shows that the chip takes commands, and leaves
 * it in no mode. Only an open read makes it go on giving its status instead.
 */
static int superand_leave_status_mode(struct superand *chip)
{
	int ret = superand_read_id(chip);

	if (!ret && superand_is_ready(chip->id[0])) {
		ret = superand_stop_from_status(chip);
		superand_deselect(chip);
		superand_select(chip);
		if (ret >= 0)
			ret = superand_read_id(chip);
	}
	chip->sequential = false;
	return ret ?: chip->id[0] == SUPERAND_MAKER_ID ? 0 : -EIO;
}

/* The chip is selected, and awake or about to be. */
static int superand_settle(struct superand *chip)
{
	int status = superand_wait(chip, &chip->part->timings->power_on);

	return status < 0 ? status : superand_leave_status_mode(chip);
}

static int superand_wake_by_dse(struct superand *chip)
{
	superand_release_dse(chip);
	superand_select(chip);
	return superand_settle(chip);
}

/*
 * The first words with a read-only chip, which may be on loose wires. A faulty
 * data line turns 70h into some other code, and nothing can show that beforehand.
 * So the chip is protected first, and not polled.
 */
static int superand_wake_warily(struct superand *chip)
{
	int ret = chip->wp ? gpiod_direction_output(chip->wp, 1) : 0;

	superand_release_dse(chip);
	ret = ret ?: superand_wait_unselected(chip, &chip->part->timings->power_on);
	if (ret)
		return ret;

	superand_select(chip);
	ret = superand_read_status(chip);
	if (ret < 0)
		return ret;
	return ret & SUPERAND_STATUS_READY ? superand_leave_status_mode(chip) : -ETIMEDOUT;
}

/* As superand_ask_status(), but see an ID read to its end if that is what answers. */
static int superand_look(struct superand *chip)
{
	int answer = superand_ask_status(chip);

	if (answer == SUPERAND_MAKER_ID)
		answer = chip->ops->read_cycle(chip);
	if (answer == chip->part->device_id)
		answer = superand_ask_status(chip);
	return answer;
}

/* Without DSE: give the chip, which is not busy, what it may be waiting for. */
static int superand_coax(struct superand *chip)
{
	int answer = superand_look(chip);

	/* A chip in deep standby does not drive the bus, so it cannot say "busy". */
	if (answer >= 0 && !superand_is_ready(answer) && answer != SUPERAND_STATUS_WRITABLE &&
	    chip->ce_can_rise)
		answer = superand_wake_by_command(chip) ?: superand_look(chip);

	if (answer >= 0 && !superand_is_ready(answer)) {
		answer = superand_address(chip, 0, SUPERAND_ADDRESS_CYCLES);
		superand_pause(chip, chip->part->timings->fetch.max_us);
		answer = answer ?: superand_look(chip);
	}

	if (superand_is_ready(answer))
		return superand_leave_status_mode(chip);
	if (answer < 0)
		return answer;
	return superand_is_status(answer) ? -ETIMEDOUT : -EIO;
}

/* Let the chip start up, or finish a write, without a bus cycle. */
static int superand_wait_quiet(struct superand *chip, const struct superand_busy_time *time)
{
	superand_rest_pins(chip);
	superand_release_dse(chip);
	chip->sequential = true;
	chip->has_erased = false;
	return superand_wait_unselected(chip, time);
}

/* DSE also stops a write that is long overdue, whose sector is lost already. */
static int superand_recover(struct superand *chip, const struct superand_busy_time *time)
{
	int ret = superand_wait_quiet(chip, time);

	if (chip->dse) {
		superand_assert_dse(chip);
		if (chip->read_only && !chip->has_id)
			return superand_wake_warily(chip);
		return superand_wake_by_dse(chip);
	}
	if (ret)
		return ret;

	superand_select(chip);
	return superand_coax(chip);
}

/* Only an idle chip is sure to have no write that needs WP high. */
static int superand_arrive(struct superand *chip, enum superand_state from, int ret)
{
	superand_deselect(chip);
	if (!ret) {
		superand_write_protect(chip, true);
		chip->state = SUPERAND_IDLE;
	}
	trace_superand_state(chip->dev, from, chip->state, ret);
	return ret;
}

/* Bring the chip to idle from whatever state it is in. */
int superand_make_idle(struct superand *chip)
{
	enum superand_state from = chip->state;
	int ret = -EIO;

	if (from == SUPERAND_IDLE && !chip->pin_error)
		return 0;

	chip->state = SUPERAND_UNKNOWN;
	if (from == SUPERAND_STANDBY_DSE) {
		ret = superand_wake_by_dse(chip);
	} else if (from == SUPERAND_STANDBY_COMMAND) {
		superand_select(chip);
		ret = superand_wake_by_command(chip) ?: superand_settle(chip);
	}
	if (ret)
		ret = superand_recover(chip, &chip->part->timings->erase);
	return superand_arrive(chip, from, ret);
}

/* After superand_standby(@power_may_fail): the chip is asleep, or starting up. */
int superand_power_restored(struct superand *chip)
{
	const struct superand_busy_time *power_on = &chip->part->timings->power_on;
	enum superand_state from = chip->state;

	if (from == SUPERAND_UNKNOWN)
		return superand_make_idle(chip);

	chip->state = SUPERAND_UNKNOWN;
	if (from != SUPERAND_STANDBY_COMMAND)
		return superand_arrive(chip, from, superand_recover(chip, power_on));

	/* If it is starting up, it will ignore C1h, but only once it is ready. */
	superand_wait_quiet(chip, power_on);
	chip->state = from;
	return superand_make_idle(chip);
}

/* Leave the chip as a boot ROM expects it: awake, protected and in no mode. */
int superand_park(struct superand *chip)
{
	int ret;

	if (chip->state != SUPERAND_IDLE || chip->pin_error)
		return superand_make_idle(chip);

	chip->state = SUPERAND_UNKNOWN;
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
	if (ret || !(use_dse || chip->ce_can_rise))
		return ret;

	chip->state = SUPERAND_UNKNOWN;
	if (use_dse) {
		superand_assert_dse(chip);
		ret = chip->pin_error;
	} else {
		superand_select(chip);
		ret = superand_standby_command(chip, SUPERAND_CMD_STANDBY_ENTER);
	}
	if (!ret)
		chip->state = use_dse ? SUPERAND_STANDBY_DSE : SUPERAND_STANDBY_COMMAND;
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
