// SPDX-License-Identifier: GPL-2.0-only
/* Claims and frees a control pin, on a GPIO controller with one line that keeps its output. */
#include <linux/gpio/machine.h>
#include <linux/module.h>

#include "../../../drivers/mtd/common/control-pin.h"

static bool output;
module_param(output, bool, 0444);
MODULE_PARM_DESC(output, "Whether the line is an output: before the claim, and then afterwards");

static bool high;
module_param(high, bool, 0444);
MODULE_PARM_DESC(high, "The line's level, likewise");

static bool asserted;
module_param(asserted, bool, 0444);
MODULE_PARM_DESC(asserted, "Claim the pin as asserted");

static bool active_low;
module_param(active_low, bool, 0444);
MODULE_PARM_DESC(active_low, "The board describes the pin as active low");

static bool no_direction;
module_param(no_direction, bool, 0444);
MODULE_PARM_DESC(no_direction, "The controller has no get_direction()");

static bool unreadable;
module_param(unreadable, bool, 0444);
MODULE_PARM_DESC(unreadable, "The controller fails to read the level");

static int line_get(struct gpio_chip *gpio, unsigned int line)
{
	return unreadable ? -EIO : high;
}

static int line_get_direction(struct gpio_chip *gpio, unsigned int line)
{
	return output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int line_direction_input(struct gpio_chip *gpio, unsigned int line)
{
	output = false;
	return 0;
}

static int line_direction_output(struct gpio_chip *gpio, unsigned int line, int level)
{
	output = true;
	high = level;
	return 0;
}

static struct gpio_chip controller = {
	.label = KBUILD_MODNAME,
	.base = -1,
	.ngpio = 1,
	.get = line_get,
	.direction_input = line_direction_input,
	.direction_output = line_direction_output,
};

static struct gpiod_lookup_table wiring = {
	.dev_id = KBUILD_MODNAME,
	.table = {
		GPIO_LOOKUP(KBUILD_MODNAME, 0, "test", GPIO_ACTIVE_HIGH),
		{ }
	},
};

static int claim_and_free(struct device *dev)
{
	struct gpio_desc *pin;

	if (!devres_open_group(dev, NULL, GFP_KERNEL))
		return -ENOMEM;
	pin = devm_mtd_control_pin_get(dev, "test", 0, asserted ? GPIOD_OUT_HIGH : GPIOD_OUT_LOW);
	devres_release_group(dev, NULL);
	return PTR_ERR_OR_ZERO(pin);
}

static int __init control_pin_init(void)
{
	struct device *dev = root_device_register(KBUILD_MODNAME);
	int err;

	if (IS_ERR(dev))
		return PTR_ERR(dev);

	if (!no_direction)
		controller.get_direction = line_get_direction;
	if (active_low)
		wiring.table[0].flags = GPIO_ACTIVE_LOW;

	err = gpiochip_add_data(&controller, NULL);
	if (!err) {
		gpiod_add_lookup_table(&wiring);
		err = claim_and_free(dev);
		gpiod_remove_lookup_table(&wiring);
		gpiochip_remove(&controller);
	}
	root_device_unregister(dev);
	return err;
}
module_init(control_pin_init);

static void __exit control_pin_exit(void)
{
}
module_exit(control_pin_exit);

MODULE_DESCRIPTION("Test of the state in which a driver leaves a control pin");
MODULE_LICENSE("GPL");
