// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND pins and bus cycles.
 *
 * The memory controller meets the times within and between bus cycles. This
 * driver keeps those around WP, and all of 200 ns and more.
 */
#include <linux/gpio/consumer.h>
#include <linux/property.h>

#include "superand.h"

static int superand_get_windows(struct superand *chip, struct platform_device *pdev)
{
	int ret;

	ret = devm_mtd_window_get(pdev, &chip->command, "command", 1);
	if (ret)
		return ret;
	ret = devm_mtd_window_get(pdev, &chip->address, "address", 1);
	if (ret)
		return ret;
	ret = devm_mtd_window_get(pdev, &chip->data, "data", chip->part->width);
	if (ret)
		return ret;

	chip->can_sleep = mtd_window_can_sleep(&chip->command) ||
			  mtd_window_can_sleep(&chip->address) ||
			  mtd_window_can_sleep(&chip->data);
	return 0;
}

static int superand_get_pin(struct superand *chip, struct gpio_desc **pin,
			    const char *name, enum gpiod_flags flags)
{
	*pin = devm_gpiod_get_optional(chip->dev, name, flags);
	if (IS_ERR(*pin))
		return dev_err_probe(chip->dev, PTR_ERR(*pin), "cannot get %s-gpios\n", name);
	if (*pin && gpiod_cansleep(*pin))
		chip->can_sleep = true;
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
	/* R/B may sleep: in a panic the status register stands in for it. */
	return devm_mtd_ready_get(chip->dev, &chip->ready, 0);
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
	mtd_delay_ns(chip->part->timings->deselect_ns);
}

void superand_write_protect(struct superand *chip, bool protect)
{
	if (!chip->wp)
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
	return mtd_window_write(&chip->command, command);
}

/* Low byte first. */
int superand_address(struct superand *chip, u32 value, unsigned int cycles)
{
	int ret = 0;

	for (; cycles && !ret; cycles--, value >>= 8)
		ret = mtd_window_write(&chip->address, value & 0xff);
	return ret;
}

/* Returns what one pulse of RE gives, or a negative error. */
int superand_read_cycle(struct superand *chip)
{
	return mtd_window_read(&chip->data);
}

int superand_read_data(struct superand *chip, u8 *buf, size_t len)
{
	return mtd_window_read_buf(&chip->data, buf, len);
}

int superand_write_data(struct superand *chip, const u8 *buf, size_t len)
{
	return mtd_window_write_buf(&chip->data, buf, len);
}
