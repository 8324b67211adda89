// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hibernates one device, while the rest of the system runs on. Loading the
 * module freezes the device, and unloading it restores the device. In between,
 * a test can do to the chip what other software might.
 */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm_runtime.h>

static char *device = "";
module_param(device, charp, 0444);
MODULE_PARM_DESC(device, "Name of the platform device");

static struct device *frozen;

static int __init restore_drill_init(void)
{
	const struct dev_pm_ops *ops;

	frozen = bus_find_device_by_name(&platform_bus_type, NULL, device);
	ops = frozen && frozen->driver ? frozen->driver->pm : NULL;
	if (!ops || !ops->freeze || !ops->restore) {
		put_device(frozen);
		return -ENODEV;
	}

	/* As the PM core does. */
	pm_runtime_get_noresume(frozen);
	pm_runtime_barrier(frozen);
	WARN_ON(ops->freeze(frozen));
	return 0;
}
module_init(restore_drill_init);

static void __exit restore_drill_exit(void)
{
	WARN_ON(frozen->driver->pm->restore(frozen));
	pm_runtime_put(frozen);
	put_device(frozen);
}
module_exit(restore_drill_exit);

MODULE_DESCRIPTION("Takes one device through a freeze and a restore");
MODULE_LICENSE("GPL");
