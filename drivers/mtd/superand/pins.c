// SPDX-License-Identifier: GPL-2.0-only
/* Moving a GPIO of the superAND chip, and remembering when that has failed. */
#include "../common/control-pin.h"
#include "superand.h"

/* Returns @ret, the result of a GPIO call, and remembers a failure. */
int superand_note_pins(struct superand *chip, int ret)
{
	if (ret >= 0)
		return ret;

	if (!chip->in_panic)
		dev_err_ratelimited(chip->dev, "the chip is cut off: a GPIO failed\n");
	chip->pin_error = ret;
	return ret;
}

void superand_set_pin(struct superand *chip, struct gpio_desc *pin, bool asserted)
{
	if (pin)
		superand_note_pins(chip, mtd_control_pin_set(pin, asserted, !chip->in_panic));
}
