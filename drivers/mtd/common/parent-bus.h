/* SPDX-License-Identifier: GPL-2.0-only */
/* A parent bus under runtime PM has its clock only while a child device is active. */
#ifndef __MTD_COMMON_PARENT_BUS_H
#define __MTD_COMMON_PARENT_BUS_H

#include <linux/device.h>
#include <linux/pm_runtime.h>

static inline void mtd_release_parent_bus(void *dev)
{
	pm_runtime_put_sync(dev);
}

/* Keeps the bus awake until @dev is unbound. Returns 0, or an error that has been logged. */
static inline int devm_mtd_hold_parent_bus(struct device *dev)
{
	int ret = devm_pm_runtime_enable(dev) ?: pm_runtime_resume_and_get(dev);

	if (ret)
		return dev_err_probe(dev, ret, "cannot wake the parent bus\n");

	return devm_add_action_or_reset(dev, mtd_release_parent_bus, dev);
}

#endif /* __MTD_COMMON_PARENT_BUS_H */
