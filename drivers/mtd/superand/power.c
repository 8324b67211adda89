// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND deep standby, and the way back to idle from any state.
 *
 * The chip has no reset command and does not report its state. In the middle of
 * one command it ignores all others, and it has already latched WP. So the only
 * command that ends a partly sent write is the one that performs the write. This
 * file never sends that command, or any data. DSE ends every state. Without DSE,
 * a partly sent write needs a power cycle.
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

/* The chip may start up as after power-on, and may not be busy at once. */
static void superand_release_dse(struct superand *chip)
{
	superand_set_pin(chip, chip->dse, false);
	superand_pause(chip, SUPERAND_DSE_TO_BUSY_US + chip->part->timings->standby_us);
}

/*
 * An ID read shows that the chip accepts commands, and leaves it in no command
 * mode. If the chip answers with its status instead, a read is still open.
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
static int superand_await_idle(struct superand *chip)
{
	int status = superand_wait(chip, &chip->part->timings->power_on);

	return status < 0 ? status : superand_leave_status_mode(chip);
}

static int superand_wake_by_dse(struct superand *chip)
{
	superand_release_dse(chip);
	superand_select(chip);
	return superand_await_idle(chip);
}

/*
 * The first commands to a read-only chip, which may be on loose wires. A faulty
 * data line turns 70h into another code, and that cannot be detected beforehand.
 * So lower WP first, and send 70h only once.
 */
static int superand_wake_protected(struct superand *chip)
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

/* As superand_ask_status(), but first finish an ID read if one is still open. */
static int superand_poll_any_mode(struct superand *chip)
{
	int answer = superand_ask_status(chip);

	if (answer == SUPERAND_MAKER_ID)
		answer = chip->ops->read_cycle(chip);
	if (answer == chip->part->device_id)
		answer = superand_ask_status(chip);
	return answer;
}

/* Without DSE: send the cycles that the chip may be waiting for. It is not busy. */
static int superand_recover_without_dse(struct superand *chip)
{
	int answer = superand_poll_any_mode(chip);

	/* A chip in deep standby does not drive the bus, so it cannot say "busy". */
	if (answer >= 0 && !superand_is_ready(answer) && answer != SUPERAND_STATUS_WRITABLE &&
	    chip->ce_can_rise)
		answer = superand_wake_by_command(chip) ?: superand_poll_any_mode(chip);

	if (answer >= 0 && !superand_is_ready(answer)) {
		answer = superand_address(chip, 0, SUPERAND_ADDRESS_CYCLES);
		superand_pause(chip, chip->part->timings->fetch.max_us);
		answer = answer ?: superand_poll_any_mode(chip);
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

/* DSE also stops a write that has exceeded its timeout. That sector is already lost. */
static int superand_recover(struct superand *chip, const struct superand_busy_time *time)
{
	int ret = superand_wait_quiet(chip, time);

	if (chip->dse) {
		superand_assert_dse(chip);
		if (chip->read_only && !chip->has_id)
			return superand_wake_protected(chip);
		return superand_wake_by_dse(chip);
	}
	if (ret)
		return ret;

	superand_select(chip);
	return superand_recover_without_dse(chip);
}

/* WP may fall only when the chip is idle, because a running write needs it high. */
static int superand_end_transition(struct superand *chip, enum superand_state from, int ret)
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
		ret = superand_wake_by_command(chip) ?: superand_await_idle(chip);
	}
	if (ret)
		ret = superand_recover(chip, &chip->part->timings->erase);
	return superand_end_transition(chip, from, ret);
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
		return superand_end_transition(chip, from, superand_recover(chip, power_on));

	/* The chip may be starting up. C1h is harmless then, but only once it is ready. */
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
 * has to be low while the supply rises and falls.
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
