// SPDX-License-Identifier: GPL-2.0-only
/* superAND bus cycles with every pin on a GPIO. */
#include <linux/gpio/consumer.h>

#include "../common/data-pins.h"
#include "superand.h"

/* No part needs longer for either half of a cycle, or between a read and a write. */
#define SUPERAND_HALF_CYCLE_NS	100

/**
 * struct superand_gpio - the pins that make a cycle
 * @data: I/O1 upwards
 * @latches: CLE and ALE, by enum superand_latch
 * @we: WE
 * @re: RE
 */
struct superand_gpio {
	struct mtd_data_pins data;
	struct gpio_desc *latches[SUPERAND_LATCHES];
	struct gpio_desc *we;
	struct gpio_desc *re;
};

static void superand_gpio_edge(struct gpio_desc *strobe, bool asserted)
{
	gpiod_set_value_cansleep(strobe, asserted);
	mtd_delay_ns(SUPERAND_HALF_CYCLE_NS);
}

static int superand_gpio_write_cycle(struct superand_gpio *gpio, u16 value)
{
	int ret = mtd_data_pins_drive(&gpio->data, value);

	if (ret)
		return ret;
	superand_gpio_edge(gpio->we, true);
	superand_gpio_edge(gpio->we, false);
	return 0;
}

static int superand_gpio_latch(struct superand *chip, enum superand_latch latch, u8 byte)
{
	struct superand_gpio *gpio = chip->bus;
	int ret;

	gpiod_set_value_cansleep(gpio->latches[latch], true);
	ret = superand_gpio_write_cycle(gpio, byte);
	superand_gpio_edge(gpio->latches[latch], false);
	return ret;
}

static int superand_gpio_read_cycle(struct superand *chip)
{
	struct superand_gpio *gpio = chip->bus;
	int ret = mtd_data_pins_release(&gpio->data);

	if (ret)
		return ret;
	superand_gpio_edge(gpio->re, true);
	ret = mtd_data_pins_sample(&gpio->data);
	superand_gpio_edge(gpio->re, false);
	return ret;
}

static int superand_gpio_read(struct superand *chip, u8 *buf, size_t len)
{
	const u8 *end = buf + len;

	while (buf < end) {
		int value = superand_gpio_read_cycle(chip);

		if (value < 0)
			return value;
		*buf++ = value;
		if (chip->part->width == 2)
			*buf++ = value >> 8;
	}
	return 0;
}

static int superand_gpio_write(struct superand *chip, const u8 *buf, size_t len)
{
	const u8 *end = buf + len;
	int ret = 0;

	while (buf < end && !ret) {
		u16 value = *buf++;

		if (chip->part->width == 2)
			value |= *buf++ << 8;
		ret = superand_gpio_write_cycle(chip->bus, value);
	}
	return ret;
}

static const struct superand_bus_ops superand_gpio_ops = {
	.latch = superand_gpio_latch,
	.read_cycle = superand_gpio_read_cycle,
	.read = superand_gpio_read,
	.write = superand_gpio_write,
};

static int superand_gpio_claim(struct device *dev, struct gpio_desc **pin, const char *name)
{
	*pin = devm_gpiod_get(dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(*pin))
		return dev_err_probe(dev, PTR_ERR(*pin), "cannot get %s-gpios\n", name);
	return 0;
}

int superand_gpio_init(struct superand *chip)
{
	struct device *dev = chip->dev;
	struct superand_gpio *gpio;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;
	chip->ops = &superand_gpio_ops;
	chip->bus = gpio;
	/* Turning the data lines round may go through pinctrl, which takes a mutex. */
	chip->can_sleep = true;

	/*
	 * A warm reset may have left WE low, with CE tied low too. Its rise must not
	 * latch a command, least of all the FFh of floating data lines.
	 */
	return superand_gpio_claim(dev, &gpio->latches[SUPERAND_CLE], "cle") ?:
	       superand_gpio_claim(dev, &gpio->latches[SUPERAND_ALE], "ale") ?:
	       superand_gpio_claim(dev, &gpio->we, "we") ?:
	       superand_gpio_claim(dev, &gpio->re, "re") ?:
	       devm_mtd_data_pins_get(dev, &gpio->data, BITS_PER_BYTE * chip->part->width);
}
