/* SPDX-License-Identifier: GPL-2.0-only */
/* An output on a GPIO, whose controller may fail to move it: an expander, for one. */
#ifndef __MTD_COMMON_CONTROL_PIN_H
#define __MTD_COMMON_CONTROL_PIN_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <mtd-compat.h>

#include "delay.h"

/* A level can be set twice without harm, and a fault on a serial bus seldom lasts. */
#define MTD_CONTROL_PIN_TRIES	3
/* For a resistor of 50 kOhm to pull a wire of 100 pF low. */
#define MTD_CONTROL_PIN_FALL_US	25

/*
 * Returns 0, or -ECOMM if the pin's level is now unknown. The controller's own
 * -EIO, -ETIMEDOUT or -EBADMSG would be taken for the flash's. @pin may be NULL.
 */
static inline int mtd_control_pin_set(struct gpio_desc *pin, bool asserted, bool can_sleep)
{
	unsigned int tries = MTD_CONTROL_PIN_TRIES;

	while (can_sleep ? gpiod_set_value_cansleep(pin, asserted) : gpiod_set_value(pin, asserted))
		if (!--tries)
			return -ECOMM;
	return 0;
}

/*
 * Some controllers go on driving a pin that has been freed. A high pin would then
 * feed a chip whose supply is off, or overrule the resistor that holds it in reset.
 * A low pin does neither, and may be what protects the chip from writes.
 */
static inline void mtd_control_pin_release(void *pin)
{
	if (gpiod_get_raw_value_cansleep(pin) > 0 && !gpiod_direction_input(pin))
		mtd_pause_us(MTD_CONTROL_PIN_FALL_US, false);
}

/**
 * devm_mtd_control_pin_get_optional() - claim an output
 * @dev: the chip's device
 * @name: the property, without "-gpios"
 * @index: which of its entries
 * @flags: GPIOD_OUT_LOW, GPIOD_OUT_HIGH or GPIOD_ASIS
 *
 * After a failed probe or an unbind, a pin that is high becomes an input again.
 * Pins are released in reverse order, so claim the chip's reset after its CE.
 * A pin that was an output already stays one: the board may have no resistor on it.
 * So does a pin whose controller cannot tell its direction.
 *
 * Return: the pin, NULL if it is not wired, or an ERR_PTR().
 */
static inline struct gpio_desc *
devm_mtd_control_pin_get_optional(struct device *dev, const char *name, unsigned int index,
				  enum gpiod_flags flags)
{
	struct gpio_desc *pin = devm_gpiod_get_index_optional(dev, name, index, GPIOD_ASIS);
	int ret = 0;

	if (IS_ERR_OR_NULL(pin))
		return pin;

	if (gpiod_get_direction(pin) > 0)
		ret = devm_add_action_or_reset(dev, mtd_control_pin_release, pin);
	if (!ret && flags != GPIOD_ASIS)
		ret = gpiod_direction_output(pin, flags == GPIOD_OUT_HIGH);
	return ret ? ERR_PTR(ret) : pin;
}

/* The same for a pin that must be wired. */
static inline struct gpio_desc *
devm_mtd_control_pin_get(struct device *dev, const char *name, unsigned int index,
			 enum gpiod_flags flags)
{
	return devm_mtd_control_pin_get_optional(dev, name, index, flags) ?: ERR_PTR(-ENOENT);
}

#endif /* __MTD_COMMON_CONTROL_PIN_H */
