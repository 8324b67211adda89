/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The drivers test the kernel's version only here. They are written for the
 * newest interfaces, and this header supplies those on older kernels.
 */
#ifndef MTD_COMPAT_H
#define MTD_COMPAT_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/regmap.h>
#include <linux/string.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "These drivers need Linux 6.1 or later"
#endif

/* A regmap tells whether it sleeps from 6.2. Before, its device's bus is the only clue. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
static inline bool mtd_compat_regmap_might_sleep(struct regmap *map)
{
	static const char *const slow_buses[] = { "i2c", "spi", "usb", "mdio_bus" };
	const struct bus_type *bus = regmap_get_device(map)->bus;

	return bus && match_string(slow_buses, ARRAY_SIZE(slow_buses), bus->name) >= 0;
}

#define regmap_might_sleep	mtd_compat_regmap_might_sleep
#endif

/* Before 6.7 only a gpio_chip can be searched for, and the search takes no reference. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 7, 0)
struct mtd_compat_gpio_line {
	int number;
	struct gpio_device *device;
};

static inline int mtd_compat_gpio_match_line(struct gpio_chip *chip, void *context)
{
	struct mtd_compat_gpio_line *line = context;

	if (line->number >= chip->base && line->number < chip->base + chip->ngpio)
		line->device = chip->gpiodev;
	return !!line->device;
}

static inline struct gpio_device *mtd_compat_gpiod_to_gpio_device(struct gpio_desc *desc)
{
	struct mtd_compat_gpio_line line = { .number = desc_to_gpio(desc) };

	gpiochip_find(&line, mtd_compat_gpio_match_line);
	return line.device;
}

#define gpiod_to_gpio_device	mtd_compat_gpiod_to_gpio_device
#define gpio_device_put(device)	((void)(device))
#endif

/* The data of that search is const from 6.9. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
struct mtd_compat_gpio_search {
	int (*match)(struct gpio_chip *chip, const void *data);
	const void *data;
	struct gpio_device *found;
};

static inline int mtd_compat_gpio_match(struct gpio_chip *chip, void *context)
{
	struct mtd_compat_gpio_search *search = context;

	if (search->match(chip, search->data))
		search->found = chip->gpiodev;
	return !!search->found;
}

static inline struct gpio_device *
mtd_compat_gpio_device_find(const void *data, int (*match)(struct gpio_chip *, const void *))
{
	struct mtd_compat_gpio_search search = { .match = match, .data = data };

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 7, 0)
	gpiochip_find(&search, mtd_compat_gpio_match);
#else
	gpio_device_find(&search, mtd_compat_gpio_match);
#endif
	return search.found;
}

#define gpio_device_find	mtd_compat_gpio_device_find
#endif

/* A tracepoint's __assign_str() took the source again before 6.10. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define mtd_compat_assign_str(field, source)	__assign_str(field, source)
#else
#define mtd_compat_assign_str(field, source)	__assign_str(field)
#endif

/* Setting a GPIO returns a status from 6.15. Before, a failure cannot be seen. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 15, 0)
static inline int mtd_compat_gpiod_set_value(struct gpio_desc *desc, int value)
{
	gpiod_set_value(desc, value);
	return 0;
}

static inline int mtd_compat_gpiod_set_value_cansleep(struct gpio_desc *desc, int value)
{
	gpiod_set_value_cansleep(desc, value);
	return 0;
}

#define gpiod_set_value			mtd_compat_gpiod_set_value
#define gpiod_set_value_cansleep	mtd_compat_gpiod_set_value_cansleep
#endif

/* Binary sysfs attributes, and their callbacks' argument, are const from 6.16. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 16, 0)
#define MTD_BIN_ATTR_CONST
#else
#define MTD_BIN_ATTR_CONST	const
#endif

#endif /* MTD_COMPAT_H */
