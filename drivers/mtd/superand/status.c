// SPDX-License-Identifier: GPL-2.0-only
/* The superAND status register, and waiting for the chip. */
#include "superand.h"

/* A chip counts as stuck after this many times the datasheet's maximum. */
#define SUPERAND_TIMEOUT_FACTOR	2

static int superand_status_cycle(struct superand *chip)
{
	int answer = chip->ops->read_cycle(chip);

	if (answer >= 0 && !chip->has_id) {
		chip->status = answer;
		chip->has_status = true;
	}

	/* Keep the time that a sequential read needs before the next command. */
	if (chip->sequential)
		mtd_delay_us(chip->part->timings->read_to_command_us);
	return answer;
}

/* Returns whatever the chip answers to 70h, or the bus's error. */
int superand_ask_status(struct superand *chip)
{
	return superand_command(chip, SUPERAND_CMD_STATUS) ?: superand_status_cycle(chip);
}

/*
 * Returns the status, or -EIO for a value that the chip cannot have sent.
 * A dead bus that reads as FFh fails here; one that reads as 00h looks busy.
 */
int superand_read_status(struct superand *chip)
{
	int answer = superand_ask_status(chip);

	return answer < 0 || superand_is_status(answer) ? answer : -EIO;
}

static bool superand_has_ready_pin(const struct superand *chip)
{
	if (chip->in_panic)
		return mtd_ready_wired_atomic(&chip->ready);
	return mtd_ready_wired(&chip->ready);
}

static int superand_wait_pin(struct superand *chip, const struct superand_busy_time *time)
{
	unsigned int timeout_us = SUPERAND_TIMEOUT_FACTOR * time->max_us;

	if (chip->in_panic)
		return mtd_ready_wait_atomic(&chip->ready, timeout_us);
	/* An interrupt and a wake-up for each sector would slow a long read by a fifth. */
	if (chip->sequential && time == &chip->part->timings->fetch &&
	    mtd_ready_spin(&chip->ready, 0, time->max_us))
		return 0;
	return mtd_ready_wait(&chip->ready, time->typical_us, timeout_us);
}

/* Wait without a bus cycle: on R/B, or else for the longest legal time. */
int superand_wait_unselected(struct superand *chip, const struct superand_busy_time *time)
{
	if (superand_has_ready_pin(chip)) {
		int ret = superand_wait_pin(chip, time);

		/* Any other error is the GPIO controller's, and the chip may still be busy. */
		if (!ret || ret == -ETIMEDOUT)
			return ret;
	}

	superand_pause(chip, time->max_us);
	return 0;
}

/* An mtd_poll_fn. */
static int superand_poll_status(void *chip)
{
	int status = superand_read_status(chip);

	return status < 0 ? status : status & SUPERAND_STATUS_READY;
}

static int superand_poll(struct superand *chip, const struct superand_busy_time *time)
{
	unsigned int timeout_us = SUPERAND_TIMEOUT_FACTOR * time->max_us;
	int ret = superand_poll_status(chip);

	if (!ret && chip->in_panic)
		ret = mtd_poll_atomic(superand_poll_status, chip, timeout_us);
	else if (!ret)
		ret = mtd_poll(superand_poll_status, chip, time->typical_us, timeout_us);
	if (ret < 0)
		return ret;

	/* The first status that says "ready" can still lack the fail bit. */
	ret = superand_status_cycle(chip);
	return ret < 0 || superand_is_ready(ret) ? ret : -EIO;
}

/*
 * Wait until the chip is ready, and leave it in status mode. Returns the
 * status or a negative error. The status decides, not R/B, because the pull-up
 * on R/B says "ready" even if no chip is there.
 */
int superand_wait(struct superand *chip, const struct superand_busy_time *time)
{
	int pin_error, status;

	if (!superand_has_ready_pin(chip))
		return superand_poll(chip, time);

	pin_error = superand_wait_pin(chip, time);
	status = superand_read_status(chip);
	if (status < 0)
		return status;
	if (!pin_error && status & SUPERAND_STATUS_READY)
		return status;
	if (pin_error == -ETIMEDOUT && !(status & SUPERAND_STATUS_READY))
		return pin_error;

	/* The two disagree, or the pin cannot be read. */
	return superand_poll(chip, time);
}
