/* SPDX-License-Identifier: GPL-2.0-only */
/* As mtd-compat.h, for interfaces that only the simulators and helper modules use. */
#ifndef TEST_COMPAT_H
#define TEST_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/version.h>

/* hrtimer_setup() came in 6.13, and hrtimer_init() went in 6.15. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
static inline void test_compat_hrtimer_setup(struct hrtimer *timer,
					     enum hrtimer_restart (*function)(struct hrtimer *),
					     clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup	test_compat_hrtimer_setup
#endif

/* A gpio_chip's set() and set_multiple() return a status from 6.17. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define TEST_GPIO_SET_RESULT	void
#else
#define TEST_GPIO_SET_RESULT	int
#endif

/* __platform_driver_register() takes the module's name from 7.2. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 2, 0)
#define test_compat_register_unowned(driver)	__platform_driver_register(driver, NULL)
#else
#define test_compat_register_unowned(driver)	__platform_driver_register(driver, NULL, NULL)
#endif

/* What a kmsg_dumper's dump() is told: only the reason before 6.12. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#define TEST_DUMP_DETAIL	enum kmsg_dump_reason
#else
#define TEST_DUMP_DETAIL	struct kmsg_dump_detail *
#endif

#endif /* TEST_COMPAT_H */
