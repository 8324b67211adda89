// SPDX-License-Identifier: GPL-2.0-only
/* Hitachi AND flash behind glue logic that turns memory accesses into cycles. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <legacy-flash-version.h>

#include "../common/window.h"
#include "bus.h"

struct and_mmio {
	struct mtd_window latch[HITACHI_AND_LATCHES];
	struct mtd_window data;
};

static int and_mmio_write(void *bus, enum hitachi_and_latch latch, u8 byte)
{
	const struct and_mmio *mmio = bus;

	return mtd_window_write(&mmio->latch[latch], byte);
}

static int and_mmio_read(void *bus, enum hitachi_and_latch latch)
{
	const struct and_mmio *mmio = bus;

	return mtd_window_read(&mmio->latch[latch]);
}

static int and_mmio_shift_out(void *bus, const u8 *buf, size_t len)
{
	const struct and_mmio *mmio = bus;

	return mtd_window_write_buf(&mmio->data, buf, len);
}

static int and_mmio_shift_in(void *bus, u8 *buf, size_t len)
{
	const struct and_mmio *mmio = bus;

	return mtd_window_read_buf(&mmio->data, buf, len);
}

static const struct hitachi_and_bus_ops and_mmio_ops = {
	.write = and_mmio_write,
	.read = and_mmio_read,
	.shift_out = and_mmio_shift_out,
	.shift_in = and_mmio_shift_in,
};

static bool and_mmio_can_sleep(const struct and_mmio *mmio)
{
	return mtd_window_can_sleep(&mmio->latch[HITACHI_AND_COMMAND]) ||
	       mtd_window_can_sleep(&mmio->latch[HITACHI_AND_ADDRESS]) ||
	       mtd_window_can_sleep(&mmio->data);
}

static int and_mmio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct and_mmio *mmio;

	/* Both bus drivers match the node. With data-gpios it is for hitachi-and-gpio. */
	if (device_property_present(dev, "data-gpios"))
		return -ENODEV;
	if (device_property_present(dev, "hit,sc-period-ns"))
		return dev_err_probe(dev, -EINVAL,
				     "hit,sc-period-ns needs data-gpios; here the glue logic times SC\n");

	mmio = devm_kzalloc(dev, sizeof(*mmio), GFP_KERNEL);
	if (!mmio)
		return -ENOMEM;

	return devm_mtd_window_get(pdev, &mmio->latch[HITACHI_AND_COMMAND], "command", 1) ?:
	       devm_mtd_window_get(pdev, &mmio->latch[HITACHI_AND_ADDRESS], "address", 1) ?:
	       devm_mtd_window_get(pdev, &mmio->data, "data", 1) ?:
	       devm_hitachi_and_probe(dev, &and_mmio_ops, mmio, and_mmio_can_sleep(mmio));
}

static const struct of_device_id and_mmio_of_match[] = {
	{ .compatible = "hit,hn29v25611a" },
	{ .compatible = "hit,hn29w12814a" },
	{ .compatible = "hit,hn29w6411a" },
	{ .compatible = HITACHI_AND_UNKNOWN },
	{ }
};
MODULE_DEVICE_TABLE(of, and_mmio_of_match);

static const struct platform_device_id and_mmio_ids[] = {
	{ .name = "hitachi-and-mmio" },
	{ }
};
MODULE_DEVICE_TABLE(platform, and_mmio_ids);

static struct platform_driver and_mmio_driver = {
	.driver = {
		.name = "hitachi-and-mmio",
		.of_match_table = and_mmio_of_match,
		.pm = pm_sleep_ptr(&hitachi_and_pm_ops),
	},
	.id_table = and_mmio_ids,
	.probe = and_mmio_probe,
	.shutdown = hitachi_and_shutdown,
};
module_platform_driver(and_mmio_driver);

MODULE_DESCRIPTION("Hitachi AND flash on memory-mapped windows");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEGACY_FLASH_VERSION);
