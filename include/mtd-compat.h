/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every test of the kernel's version is here. The code is written for the
 * newest interfaces, and this header supplies them on older kernels.
 */
#ifndef MTD_COMPAT_H
#define MTD_COMPAT_H

#include <linux/device.h>
#include <linux/hrtimer.h>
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

/* A tracepoint's __assign_str() took the source again before 6.10. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define mtd_compat_assign_str(field, source)	__assign_str(field, source)
#else
#define mtd_compat_assign_str(field, source)	__assign_str(field)
#endif

/* Binary sysfs attributes, and their callbacks' argument, are const from 6.16. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 16, 0)
#define MTD_BIN_ATTR_CONST
#else
#define MTD_BIN_ATTR_CONST	const
#endif

/* hrtimer_setup() came in 6.13, and hrtimer_init() went in 6.15. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
static inline void mtd_compat_hrtimer_setup(struct hrtimer *timer,
					    enum hrtimer_restart (*function)(struct hrtimer *),
					    clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup	mtd_compat_hrtimer_setup
#endif

/* A gpio_chip's set() and set_multiple() return a status from 6.17. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define MTD_GPIO_SET_RESULT	void
#else
#define MTD_GPIO_SET_RESULT	int
#endif

/* __platform_driver_register() takes the module's name from 7.2. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 2, 0)
#define mtd_compat_register_unowned(driver)	__platform_driver_register(driver, NULL)
#else
#define mtd_compat_register_unowned(driver)	__platform_driver_register(driver, NULL, NULL)
#endif

/* What a kmsg_dumper's dump() is told: only the reason before 6.12. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#define MTD_COMPAT_DUMP_DETAIL	enum kmsg_dump_reason
#else
#define MTD_COMPAT_DUMP_DETAIL	struct kmsg_dump_detail *
#endif

#endif /* MTD_COMPAT_H */
