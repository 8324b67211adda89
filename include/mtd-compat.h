/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every test of the kernel's version is here. The code is written for the
 * newest interfaces, and this header supplies them on older kernels.
 */
#ifndef MTD_COMPAT_H
#define MTD_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/platform_device.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "These drivers need Linux 6.1 or later"
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

/*
 * A platform driver's remove() returned int before 6.11. After a void
 * foo_remove(), put MTD_COMPAT_DEFINE_REMOVE(foo_remove); and give the driver
 * .remove = MTD_COMPAT_REMOVE(foo_remove).
 */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define MTD_COMPAT_DEFINE_REMOVE(fn)				\
	static int fn##_int(struct platform_device *pdev)	\
	{							\
		fn(pdev);					\
		return 0;					\
	}
#define MTD_COMPAT_REMOVE(fn)	fn##_int
#else
#define MTD_COMPAT_DEFINE_REMOVE(fn)
#define MTD_COMPAT_REMOVE(fn)	fn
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

#endif /* MTD_COMPAT_H */
