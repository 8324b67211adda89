// SPDX-License-Identifier: GPL-2.0-only
/* Hitachi AND flash with every pin on a GPIO. */

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <legacy-flash-version.h>
#include <mtd-compat.h>

#include "../common/control-pin.h"
#include "../common/data-pins.h"
#include "../common/delay.h"
#include "bus.h"

#define AND_DATA_PINS	8

/* Each is the longest time that either part needs at that point of a cycle. */
#define AND_WE_LOW_NS	60	/* tWP, tDS */
#define AND_WE_HIGH_NS	60	/* tCWC less tWP, tCDH */
#define AND_OE_LOW_NS	100	/* tOER, tOE, tCDAC */
#define AND_OE_HIGH_NS	50	/* tDF, tCDOH */
#define AND_SC_HIGH_NS	50	/* tSAC, tSDH, tSW */
#define AND_SC_LOW_NS	20	/* tSPL */
#define AND_SC_END_NS	50	/* tSOH, tSW */

/* The slowest other Hitachi AND part that we know of has a tSAC of 80 ns. */
#define AND_UNKNOWN_SC_PERIOD_NS	200
#define AND_MAX_SC_PERIOD_NS		30000

/**
 * struct and_gpio - the pins; asserting @cde, @oe or @we pulls it low
 * @data: I/O0 to I/O7
 * @cde: CDE
 * @oe: OE
 * @we: WE
 * @sc: SC
 * @sc_high_ns: how long SC is high, which is when a read samples
 * @sc_low_ns: how long SC is low
 * @can_sleep: @cde, @oe, @we or @sc is on a controller that sleeps
 * @error: the errno of a pin that has failed; no pin is changed until and_gpio_idle()
 */
struct and_gpio {
	struct mtd_data_pins data;
	struct gpio_desc *cde;
	struct gpio_desc *oe;
	struct gpio_desc *we;
	struct gpio_desc *sc;
	unsigned int sc_high_ns;
	unsigned int sc_low_ns;
	bool can_sleep;
	int error;
};

static void and_gpio_set(struct and_gpio *gpio, struct gpio_desc *pin,
			 bool asserted, unsigned int hold_ns)
{
	gpio->error = gpio->error ?: mtd_control_pin_set(pin, asserted, gpio->can_sleep);
	if (hold_ns)
		mtd_delay_ns(hold_ns);
}

static void and_gpio_drive(struct and_gpio *gpio, u8 byte)
{
	gpio->error = gpio->error ?: mtd_data_pins_drive(&gpio->data, byte);
}

static u8 and_gpio_sample(struct and_gpio *gpio)
{
	int ret = gpio->error ?: mtd_data_pins_sample(&gpio->data);

	gpio->error = min(ret, 0);
	return ret;
}

/* Releases the data pins before the chip drives them. */
static void and_gpio_enable_output(struct and_gpio *gpio)
{
	gpio->error = gpio->error ?: mtd_data_pins_release(&gpio->data);
	and_gpio_set(gpio, gpio->oe, true, AND_OE_LOW_NS);
}

static void and_gpio_address_mode(struct and_gpio *gpio, enum hitachi_and_latch latch, bool on)
{
	if (latch == HITACHI_AND_ADDRESS)
		and_gpio_set(gpio, gpio->cde, !on, 0);
}

static int and_gpio_write(void *bus, enum hitachi_and_latch latch, u8 byte)
{
	struct and_gpio *gpio = bus;

	and_gpio_drive(gpio, byte);
	and_gpio_address_mode(gpio, latch, true);
	and_gpio_set(gpio, gpio->we, true, AND_WE_LOW_NS);
	and_gpio_set(gpio, gpio->we, false, AND_WE_HIGH_NS);
	and_gpio_address_mode(gpio, latch, false);
	return gpio->error;
}

static int and_gpio_read(void *bus, enum hitachi_and_latch latch)
{
	struct and_gpio *gpio = bus;
	u8 byte;

	and_gpio_address_mode(gpio, latch, true);
	and_gpio_enable_output(gpio);
	byte = and_gpio_sample(gpio);
	and_gpio_set(gpio, gpio->oe, false, AND_OE_HIGH_NS);
	and_gpio_address_mode(gpio, latch, false);
	return gpio->error ?: byte;
}

static int and_gpio_shift_out(void *bus, const u8 *buf, size_t len)
{
	struct and_gpio *gpio = bus;

	while (len-- && !gpio->error) {
		and_gpio_drive(gpio, *buf++);
		and_gpio_set(gpio, gpio->sc, true, gpio->sc_high_ns);
		and_gpio_set(gpio, gpio->sc, false, gpio->sc_low_ns);
	}

	mtd_delay_ns(AND_SC_END_NS);
	return gpio->error;
}

static int and_gpio_shift_in(void *bus, u8 *buf, size_t len)
{
	struct and_gpio *gpio = bus;

	and_gpio_enable_output(gpio);
	while (len-- && !gpio->error) {
		and_gpio_set(gpio, gpio->sc, true, gpio->sc_high_ns);
		*buf++ = and_gpio_sample(gpio);
		and_gpio_set(gpio, gpio->sc, false, gpio->sc_low_ns);
	}

	mtd_delay_ns(AND_SC_END_NS);
	and_gpio_set(gpio, gpio->oe, false, AND_OE_HIGH_NS);
	return gpio->error;
}

static void and_gpio_idle(void *bus)
{
	struct and_gpio *gpio = bus;

	gpio->error = 0;
	and_gpio_set(gpio, gpio->sc, false, 0);
	and_gpio_set(gpio, gpio->we, false, AND_WE_HIGH_NS);
	and_gpio_set(gpio, gpio->oe, false, AND_OE_HIGH_NS);
	and_gpio_set(gpio, gpio->cde, true, 0);
	gpio->error = gpio->error ?: mtd_data_pins_turn(&gpio->data, false);
}

static const struct hitachi_and_bus_ops and_gpio_ops = {
	.write = and_gpio_write,
	.read = and_gpio_read,
	.shift_out = and_gpio_shift_out,
	.shift_in = and_gpio_shift_in,
	.idle = and_gpio_idle,
};

static int and_gpio_claim(struct device *dev, struct and_gpio *gpio,
			  struct gpio_desc **pin, const char *name,
			  enum gpiod_flags flags)
{
	*pin = devm_mtd_control_pin_get(dev, name, 0, flags);
	if (IS_ERR(*pin))
		return dev_err_probe(dev, PTR_ERR(*pin), "cannot get %s-gpios\n", name);

	gpio->can_sleep |= gpiod_cansleep(*pin);
	return 0;
}

/*
 * Even where levels can be set without sleeping, a change of direction takes a
 * mutex if it goes through pinctrl. Such a controller has to request its pins.
 */
static int and_gpio_match_without_pinctrl(struct gpio_chip *controller, const void *wanted)
{
	return controller->gpiodev == wanted && !controller->request;
}

/* Use gpio_device_find(): only while it runs does gpiolib keep a controller from being removed. */
static bool and_gpio_may_use_pinctrl(struct gpio_desc *pin)
{
	struct gpio_device *found;

	if (!IS_ENABLED(CONFIG_PINCTRL))
		return false;

	found = gpio_device_find(gpiod_to_gpio_device(pin), and_gpio_match_without_pinctrl);
	if (found)
		gpio_device_put(found);
	return !found;
}

static bool and_gpio_can_sleep(const struct and_gpio *gpio)
{
	unsigned int i;

	for (i = 0; i < AND_DATA_PINS; i++)
		if (and_gpio_may_use_pinctrl(gpio->data.lines->desc[i]))
			return true;

	return gpio->can_sleep || gpio->data.can_sleep;
}

/*
 * A warm reset may have left CE and WE low. Raise WE first, so that the chip latches the
 * intended byte, and not the levels of data lines that have been released.
 */
static int and_gpio_claim_all(struct device *dev, struct and_gpio *gpio)
{
	int ret = and_gpio_claim(dev, gpio, &gpio->we, "we", GPIOD_OUT_LOW);

	if (ret)
		return ret;

	mtd_delay_ns(AND_WE_HIGH_NS);
	return and_gpio_claim(dev, gpio, &gpio->oe, "oe", GPIOD_OUT_LOW) ?:
	       and_gpio_claim(dev, gpio, &gpio->sc, "sc", GPIOD_OUT_LOW) ?:
	       and_gpio_claim(dev, gpio, &gpio->cde, "cde", GPIOD_OUT_HIGH) ?:
	       devm_mtd_data_pins_get(dev, &gpio->data, AND_DATA_PINS);
}

static int and_gpio_time_sc(struct device *dev, struct and_gpio *gpio)
{
	static const char name[] = "hit,sc-period-ns";
	u32 period = 0;

	if (device_property_match_string(dev, "compatible", HITACHI_AND_UNKNOWN) >= 0)
		period = AND_UNKNOWN_SC_PERIOD_NS;
	if (device_property_present(dev, name) &&
	    (device_property_read_u32(dev, name, &period) || period > AND_MAX_SC_PERIOD_NS))
		return dev_err_probe(dev, -EINVAL, "%s must be at most %u\n", name,
				     AND_MAX_SC_PERIOD_NS);

	gpio->sc_high_ns = max_t(u32, DIV_ROUND_UP(period, 2), AND_SC_HIGH_NS);
	gpio->sc_low_ns = max_t(u32, period / 2, AND_SC_LOW_NS);
	return 0;
}

static int and_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct and_gpio *gpio;

	/* Both bus drivers match the node. Without data-gpios it is for hitachi-and-mmio. */
	if (dev->of_node && !device_property_present(dev, "data-gpios"))
		return -ENODEV;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	return and_gpio_time_sc(dev, gpio) ?: and_gpio_claim_all(dev, gpio) ?:
	       devm_hitachi_and_probe(dev, &and_gpio_ops, gpio, and_gpio_can_sleep(gpio));
}

static const struct of_device_id and_gpio_of_match[] = {
	{ .compatible = "hit,hn29v25611a" },
	{ .compatible = "hit,hn29w12814a" },
	{ .compatible = "hit,hn29w6411a" },
	{ .compatible = HITACHI_AND_UNKNOWN },
	{ }
};
MODULE_DEVICE_TABLE(of, and_gpio_of_match);

static const struct platform_device_id and_gpio_ids[] = {
	{ .name = "hitachi-and-gpio" },
	{ }
};
MODULE_DEVICE_TABLE(platform, and_gpio_ids);

static struct platform_driver and_gpio_driver = {
	.driver = {
		.name = "hitachi-and-gpio",
		.of_match_table = and_gpio_of_match,
		.pm = pm_sleep_ptr(&hitachi_and_pm_ops),
	},
	.id_table = and_gpio_ids,
	.probe = and_gpio_probe,
	.shutdown = hitachi_and_shutdown,
};
module_platform_driver(and_gpio_driver);

MODULE_DESCRIPTION("Hitachi AND flash on GPIOs");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEGACY_FLASH_VERSION);
