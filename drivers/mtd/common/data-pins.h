/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A data bus on GPIOs, which the host and the chip take turns to drive. As with
 * a control pin, any failure is -ECOMM. After one, turn the lines before use.
 */
#ifndef __MTD_COMMON_DATA_PINS_H
#define __MTD_COMMON_DATA_PINS_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>

/**
 * struct mtd_data_pins - the lines of "data-gpios", lowest bit first
 * @lines: the lines
 * @driving: they are outputs
 * @can_sleep: their controller sleeps
 */
struct mtd_data_pins {
	struct gpio_descs *lines;
	bool driving;
	bool can_sleep;
};

static inline int mtd_data_pins_turn(struct mtd_data_pins *pins, bool drive)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; i < pins->lines->ndescs && !ret; i++)
		ret = drive ? gpiod_direction_output(pins->lines->desc[i], 1) :
			      gpiod_direction_input(pins->lines->desc[i]);
	if (ret)
		return -ECOMM;

	pins->driving = drive;
	return 0;
}

/* Some controllers go on driving a pin that has been freed. */
static inline void mtd_data_pins_put(void *pins)
{
	mtd_data_pins_turn(pins, false);
}

/* Claim @count lines, as inputs. Returns 0, or an error that has been logged. */
static inline int devm_mtd_data_pins_get(struct device *dev, struct mtd_data_pins *pins,
					 unsigned int count)
{
	unsigned int i;

	pins->lines = devm_gpiod_get_array(dev, "data", GPIOD_IN);
	if (IS_ERR(pins->lines))
		return dev_err_probe(dev, PTR_ERR(pins->lines), "cannot get data-gpios\n");
	if (pins->lines->ndescs != count)
		return dev_err_probe(dev, -EINVAL, "data-gpios has %u pins, not %u\n",
				     pins->lines->ndescs, count);

	for (i = 0; i < count; i++)
		pins->can_sleep |= gpiod_cansleep(pins->lines->desc[i]);
	return devm_add_action_or_reset(dev, mtd_data_pins_put, pins);
}

/* Let go of the lines, before the chip drives them. */
static inline int mtd_data_pins_release(struct mtd_data_pins *pins)
{
	return pins->driving ? mtd_data_pins_turn(pins, false) : 0;
}

static inline int mtd_data_pins_drive(struct mtd_data_pins *pins, unsigned long value)
{
	struct gpio_descs *lines = pins->lines;
	int ret = pins->driving ? 0 : mtd_data_pins_turn(pins, true);

	if (ret)
		return ret;
	if (pins->can_sleep)
		ret = gpiod_set_array_value_cansleep(lines->ndescs, lines->desc, lines->info,
						     &value);
	else
		ret = gpiod_set_array_value(lines->ndescs, lines->desc, lines->info, &value);
	return ret ? -ECOMM : 0;
}

/* Returns the levels of released lines, or a negative error. */
static inline int mtd_data_pins_sample(const struct mtd_data_pins *pins)
{
	struct gpio_descs *lines = pins->lines;
	unsigned long value = 0;
	int ret;

	if (pins->can_sleep)
		ret = gpiod_get_array_value_cansleep(lines->ndescs, lines->desc, lines->info,
						     &value);
	else
		ret = gpiod_get_array_value(lines->ndescs, lines->desc, lines->info, &value);
	return ret ? -ECOMM : value & GENMASK(lines->ndescs - 1, 0);
}

#endif /* __MTD_COMMON_DATA_PINS_H */
