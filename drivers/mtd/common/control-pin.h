/* SPDX-License-Identifier: GPL-2.0-only */
/* An output on a GPIO, whose controller may fail to move it: an expander, for one. */
#ifndef __MTD_COMMON_CONTROL_PIN_H
#define __MTD_COMMON_CONTROL_PIN_H

#include <linux/gpio/consumer.h>
#include <mtd-compat.h>

/* A level can be set twice without harm, and a fault on a serial bus seldom lasts. */
#define MTD_CONTROL_PIN_TRIES	3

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

#endif /* __MTD_COMMON_CONTROL_PIN_H */
