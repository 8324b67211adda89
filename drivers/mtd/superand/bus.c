// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND pins, bus cycles, the status register and waits.
 *
 * The memory controller meets the times within and between bus cycles. This
 * driver keeps those around WP, and all of 200 ns and more.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>

#include "superand.h"

/* A chip counts as stuck after this many times the datasheet's maximum. */
#define SUPERAND_TIMEOUT_FACTOR	2

static int superand_get_windows(struct superand *chip, struct platform_device *pdev)
{
	int ret;

	ret = devm_mtd_window_get(pdev, &chip->command, "command", 1);
	if (ret)
		return ret;
	ret = devm_mtd_window_get(pdev, &chip->address, "address", 1);
	if (ret)
		return ret;
	return devm_mtd_window_get(pdev, &chip->data, "data", chip->part->width);
}

static int superand_get_pin(struct superand *chip, struct gpio_desc **pin,
			    const char *name, enum gpiod_flags flags)
{
	*pin = devm_gpiod_get_optional(chip->dev, name, flags);
	if (IS_ERR(*pin))
		return dev_err_probe(chip->dev, PTR_ERR(*pin), "cannot get %s-gpios\n", name);
	return 0;
}

int superand_bus_init(struct superand *chip, struct platform_device *pdev)
{
	int ret;

	ret = superand_get_windows(chip, pdev);
	if (ret)
		return ret;
	ret = superand_get_pin(chip, &chip->ce, "ce", GPIOD_OUT_LOW);
	if (ret)
		return ret;
	/* A write from before a warm reset may be running, so WP must not fall yet. */
	ret = superand_get_pin(chip, &chip->wp, "wp", GPIOD_ASIS);
	if (ret)
		return ret;
	ret = superand_get_pin(chip, &chip->dse, "dse", GPIOD_OUT_LOW);
	if (ret)
		return ret;

	chip->ce_can_rise = chip->ce ||
			    device_property_read_bool(chip->dev, "renesas,ce-is-chip-select");
	return devm_mtd_ready_get(chip->dev, &chip->ready, 0);
}

/* R/B does not count: the status register can stand in for it. */
bool superand_pins_can_sleep(const struct superand *chip)
{
	return (chip->ce && gpiod_cansleep(chip->ce)) ||
	       (chip->wp && gpiod_cansleep(chip->wp)) ||
	       (chip->dse && gpiod_cansleep(chip->dse));
}

void superand_set_pin(struct superand *chip, struct gpio_desc *pin, bool asserted)
{
	if (!pin)
		return;
	if (chip->in_panic)
		gpiod_set_value(pin, asserted);
	else
		gpiod_set_value_cansleep(pin, asserted);
}

void superand_select(struct superand *chip)
{
	superand_set_pin(chip, chip->ce, true);
}

/* Always as long as the end of a sequential read needs. */
void superand_deselect(struct superand *chip)
{
	superand_set_pin(chip, chip->ce, false);
	ndelay(chip->part->timings->deselect_ns);
}

void superand_write_protect(struct superand *chip, bool protect)
{
	if (!chip->wp)
		return;

	ndelay(SUPERAND_WP_SETUP_HOLD_NS);
	superand_set_pin(chip, chip->wp, protect);
	ndelay(SUPERAND_WP_SETUP_HOLD_NS);
}

void superand_pause(struct superand *chip, unsigned int us)
{
	if (!chip->in_panic) {
		fsleep(us);
		return;
	}
	/* These are minimum times, and a delay loop may run a little fast. */
	us += us / 16;
	mdelay(us / USEC_PER_MSEC);
	udelay(us % USEC_PER_MSEC);
}

int superand_command(struct superand *chip, enum superand_command command)
{
	return mtd_window_write(&chip->command, command);
}

static int superand_address_pair(struct superand *chip, u16 value)
{
	return mtd_window_write(&chip->address, value & 0xff) ?:
	       mtd_window_write(&chip->address, value >> 8);
}

int superand_sector_address(struct superand *chip, u32 offset)
{
	return superand_address_pair(chip, offset / SUPERAND_SECTOR_SIZE);
}

/* A command with all four address cycles. Columns count words on x16 parts. */
int superand_command_at(struct superand *chip, enum superand_command command, u32 offset)
{
	u16 column = offset % SUPERAND_SECTOR_SIZE / chip->part->width;

	return superand_command(chip, command) ?:
	       superand_address_pair(chip, column) ?:
	       superand_sector_address(chip, offset);
}

/*
 * Returns the status, or -EIO for a value that the chip cannot have sent.
 * A dead bus that reads as FFh fails here; one that reads as 00h looks busy.
 */
int superand_read_status(struct superand *chip)
{
	int status;

	status = superand_command(chip, SUPERAND_CMD_STATUS) ?: mtd_window_read(&chip->data);
	if (status < 0)
		return status;

	/* This may be part of a sequential read, and a command comes next. */
	udelay(chip->part->timings->read_to_command_us);

	return status & ~SUPERAND_STATUS_DEFINED ? -EIO : status;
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
	return mtd_ready_wait(&chip->ready, time->typical_us, timeout_us);
}

/* Wait without a bus cycle: on R/B, or else for the longest legal time. */
int superand_wait_unselected(struct superand *chip, const struct superand_busy_time *time)
{
	if (superand_has_ready_pin(chip))
		return superand_wait_pin(chip, time);

	superand_pause(chip, time->max_us);
	return 0;
}

struct superand_poll {
	struct superand *chip;
	int status;
};

static int superand_poll_status(void *context)
{
	struct superand_poll *poll = context;

	poll->status = superand_read_status(poll->chip);
	return poll->status < 0 ? poll->status : poll->status & SUPERAND_STATUS_READY;
}

/*
 * Wait until the chip is ready, and leave it in status mode. Returns the
 * status or a negative error. The status has the last word over R/B, whose
 * pull-up says "ready" for a chip that is not there.
 */
int superand_wait(struct superand *chip, const struct superand_busy_time *time)
{
	unsigned int timeout_us = SUPERAND_TIMEOUT_FACTOR * time->max_us;
	struct superand_poll poll = { .chip = chip };
	int pin_error = 0;
	int ret;

	if (superand_has_ready_pin(chip))
		pin_error = superand_wait_pin(chip, time);

	if (superand_poll_status(&poll))
		return poll.status;
	if (pin_error)
		return pin_error;

	if (chip->in_panic)
		ret = mtd_poll_atomic(superand_poll_status, &poll, timeout_us);
	else
		ret = mtd_poll(superand_poll_status, &poll, time->typical_us, timeout_us);
	return ret ?: poll.status;
}

/* As superand_wait(), but with less delay, between the sectors of a sequential read. */
int superand_wait_next_sector(struct superand *chip)
{
	const struct superand_busy_time *fetch = &chip->part->timings->fetch;

	if (!chip->in_panic && mtd_ready_catch(&chip->ready, fetch->typical_us)) {
		int status = superand_read_status(chip);

		if (status < 0 || status & SUPERAND_STATUS_READY)
			return status;
	}
	return superand_wait(chip, fetch);
}

/* Send a command that makes the chip busy, then superand_wait(). */
int superand_run(struct superand *chip, enum superand_command command,
		 const struct superand_busy_time *time)
{
	int ret;

	ret = superand_command(chip, command);
	if (ret)
		return ret;

	ndelay(SUPERAND_WE_TO_BUSY_NS);
	return superand_wait(chip, time);
}

/*
 * End a read, from status mode with the chip ready. This is the one way that
 * a sequential read allows, and it suits every other read too.
 */
int superand_stop_sequential(struct superand *chip)
{
	const struct superand_timings *timings = chip->part->timings;
	int ret;

	ret = superand_command(chip, SUPERAND_CMD_READ);
	if (ret)
		return ret;

	udelay(timings->ready_to_stop_us);
	ret = superand_run(chip, SUPERAND_CMD_READ_STOP, &timings->stop);
	return min(ret, 0);
}
