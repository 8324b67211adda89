// SPDX-License-Identifier: GPL-2.0-only
/* Sends a command, reads the status, and waits for a die to be ready. */

#include "command.h"

#define AND_CE_TO_OUTPUT_NS	120

/* Logs @error and marks the chip's state as unknown, so that the next request wakes the chip. */
int and_lose_track(struct and_die *die, int error)
{
	struct and_chip *chip = die->chip;

	and_deselect(chip);
	if (!chip->in_panic)
		dev_err_ratelimited(chip->dev, "die %u %s\n", die->index,
				    error == -ETIMEDOUT ? "stays busy" :
				    error == -ECOMM ? "is cut off: a GPIO failed" :
				    "does not answer");
	chip->needs_wake = true;
	return error == -EIO ? -ENODEV : error;
}

int and_command_at(struct and_die *die, u8 command, unsigned int sector,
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

/* Returns the status, or an errno. Ready with both failure bits means a bus that floats high. */
int and_status(struct and_die *die)
{
	const u8 floating = AND_STATUS_READY | AND_STATUS_FAILED;
	struct and_chip *chip = die->chip;
	int status;

	if (chip->selected != die) {
		status = and_select(die);
		if (status)
			return status;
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
 * Returns the status once it shows ready. CE stays low from the first poll to the last.
 * Otherwise the chip could finish just before CE rises, and lose its error flags.
 */
int and_wait(struct and_die *die, unsigned int expected_us, unsigned int max_us)
{
	unsigned int timeout_us = AND_TIMEOUT_FACTOR * max_us;
	struct and_waiter waiter = { .die = die };
	int ret;

	if (die->chip->in_panic) {
		ret = mtd_poll_atomic(and_poll_status, &waiter, timeout_us);
		return ret ?: waiter.status;
	}

	/* RDY/Busy only tells when to read the status. The status register decides. */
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
