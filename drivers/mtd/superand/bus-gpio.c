// SPDX-License-Identifier: GPL-2.0-only
/* superAND bus cycles with every pin on a GPIO. */
#include <linux/gpio/consumer.h>

#include "../common/control-pin.h"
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

/* After a failure no pin moves: the next edge could latch a wrong byte. */
static void superand_gpio_set(struct superand *chip, struct gpio_desc *pin, bool asserted)
{
	if (!chip->pin_error)
		superand_set_pin(chip, pin, asserted);
}

static void superand_gpio_edge(struct superand *chip, struct gpio_desc *strobe, bool asserted)
{
	superand_gpio_set(chip, strobe, asserted);
	mtd_delay_ns(SUPERAND_HALF_CYCLE_NS);
}

static int superand_gpio_write_cycle(struct superand *chip, u16 value)
{
	struct superand_gpio *gpio = chip->bus;

	if (chip->pin_error || superand_note_pins(chip, mtd_data_pins_drive(&gpio->data, value)))
		return chip->pin_error;

	superand_gpio_edge(chip, gpio->we, true);
	superand_gpio_edge(chip, gpio->we, false);
	return chip->pin_error;
}

static int superand_gpio_latch(struct superand *chip, enum superand_latch latch, u8 byte)
{
	struct superand_gpio *gpio = chip->bus;

	superand_gpio_set(chip, gpio->latches[latch], true);
	superand_gpio_write_cycle(chip, byte);
	superand_gpio_edge(chip, gpio->latches[latch], false);
	return chip->pin_error;
}

static int superand_gpio_read_cycle(struct superand *chip)
{
	struct superand_gpio *gpio = chip->bus;
	int value;

	if (chip->pin_error || superand_note_pins(chip, mtd_data_pins_release(&gpio->data)))
		return chip->pin_error;

	superand_gpio_edge(chip, gpio->re, true);
	value = superand_note_pins(chip, mtd_data_pins_sample(&gpio->data));
	superand_gpio_edge(chip, gpio->re, false);
	return chip->pin_error ?: value;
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
		ret = superand_gpio_write_cycle(chip, value);
	}
	return ret;
}

/* Lower CLE and ALE first, so that WE cannot latch a command. */
static void superand_gpio_idle(struct superand *chip)
{
	struct superand_gpio *gpio = chip->bus;

	superand_gpio_edge(chip, gpio->latches[SUPERAND_CLE], false);
	superand_gpio_edge(chip, gpio->latches[SUPERAND_ALE], false);
	superand_gpio_edge(chip, gpio->we, false);
	superand_gpio_edge(chip, gpio->re, false);
	superand_note_pins(chip, mtd_data_pins_turn(&gpio->data, false));
}

static int superand_gpio_restore(struct superand *chip)
{
	struct superand_gpio *gpio = chip->bus;

	return gpiod_direction_output(gpio->latches[SUPERAND_CLE], 0) ?:
	       gpiod_direction_output(gpio->latches[SUPERAND_ALE], 0) ?:
	       gpiod_direction_output(gpio->we, 0) ?:
	       gpiod_direction_output(gpio->re, 0) ?:
	       mtd_data_pins_turn(&gpio->data, false);
}

static const struct superand_bus_ops superand_gpio_ops = {
	.latch = superand_gpio_latch,
	.read_cycle = superand_gpio_read_cycle,
	.read = superand_gpio_read,
	.write = superand_gpio_write,
	.idle = superand_gpio_idle,
	.restore = superand_gpio_restore,
};

static int superand_gpio_claim(struct device *dev, struct gpio_desc **pin, const char *name)
{
	*pin = devm_mtd_control_pin_get(dev, name, 0, GPIOD_OUT_LOW);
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
	/* Changing the data lines' direction may go through pinctrl, which takes a mutex. */
	chip->can_sleep = true;

	/*
	 * A warm reset may have left WE low, with CE tied low too. Its rise must not
	 * latch a command. Floating data lines would give FFh, which can destroy data.
	 */
	return superand_gpio_claim(dev, &gpio->latches[SUPERAND_CLE], "cle") ?:
	       superand_gpio_claim(dev, &gpio->latches[SUPERAND_ALE], "ale") ?:
	       superand_gpio_claim(dev, &gpio->we, "we") ?:
	       superand_gpio_claim(dev, &gpio->re, "re") ?:
	       devm_mtd_data_pins_get(dev, &gpio->data, BITS_PER_BYTE * chip->part->width);
}
