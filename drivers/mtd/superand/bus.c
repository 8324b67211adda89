// SPDX-License-Identifier: GPL-2.0-only
/*
 * The superAND pins beside the bus, and command and address cycles.
 *
 * The bus meets the times within and between its cycles. The layers above keep
 * those around WP, and all of 200 ns and more.
 */
#include <linux/gpio/consumer.h>
#include <linux/property.h>

#include "../common/control-pin.h"
#include "superand.h"

static int superand_get_pin(struct superand *chip, struct gpio_desc **pin,
			    const char *name, enum gpiod_flags flags)
{
	*pin = devm_mtd_control_pin_get_optional(chip->dev, name, 0, flags);
	if (IS_ERR(*pin))
		return dev_err_probe(chip->dev, PTR_ERR(*pin), "cannot get %s-gpios\n", name);
	if (*pin && gpiod_cansleep(*pin))
		chip->can_sleep = true;
	return 0;
}

int superand_bus_init(struct superand *chip)
{
	int ret;

	/* With CE high, the chip ignores the other pins while they are set up. */
	ret = superand_get_pin(chip, &chip->ce, "ce", GPIOD_OUT_LOW);
	if (ret)
		return ret;
	ret = gpiod_count(chip->dev, "data") > 0 ? superand_gpio_init(chip) :
						   superand_windows_init(chip);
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
	/* R/B may be a GPIO that sleeps, because a panic can read the status instead. */
	return devm_mtd_ready_get(chip->dev, &chip->ready, 0);
}

/* Set the pins up again as superand_bus_init() did. Other software may have changed them. */
int superand_restore_pins(struct superand *chip)
{
	int ret = chip->ce ? gpiod_direction_output(chip->ce, 0) : 0;

	chip->drives_wp = false;
	if (!ret && chip->ops->restore)
		ret = chip->ops->restore(chip);
	if (!ret && chip->dse)
		ret = gpiod_direction_output(chip->dse, 0);
	if (!ret && chip->ready.gpio)
		ret = gpiod_direction_input(chip->ready.gpio);
	return ret;
}

/* Deselects the chip, and ends any cycle in which a GPIO failed. */
void superand_rest_pins(struct superand *chip)
{
	bool failed = chip->pin_error;

	chip->pin_error = 0;
	superand_deselect(chip);
	if (failed && chip->ops->idle)
		chip->ops->idle(chip);
}

void superand_select(struct superand *chip)
{
	superand_set_pin(chip, chip->ce, true);
}

/* CE always stays high for as long as the end of a sequential read needs. */
void superand_deselect(struct superand *chip)
{
	superand_set_pin(chip, chip->ce, false);
	mtd_delay_ns(chip->part->timings->deselect_ns);
}

void superand_write_protect(struct superand *chip, bool protect)
{
	if (!chip->drives_wp)
		return;

	mtd_delay_ns(SUPERAND_WP_SETUP_HOLD_NS);
	superand_set_pin(chip, chip->wp, protect);
	mtd_delay_ns(SUPERAND_WP_SETUP_HOLD_NS);
}

void superand_pause(struct superand *chip, unsigned int us)
{
	mtd_pause_us(us, chip->in_panic);
}

int superand_command(struct superand *chip, enum superand_command command)
{
	return chip->pin_error ?: chip->ops->latch(chip, SUPERAND_CLE, command);
}

/* Low byte first. */
int superand_address(struct superand *chip, u32 value, unsigned int cycles)
{
	int ret = chip->pin_error;

	for (; cycles && !ret; cycles--, value >>= 8)
		ret = chip->ops->latch(chip, SUPERAND_ALE, value & 0xff);
	return ret;
}
