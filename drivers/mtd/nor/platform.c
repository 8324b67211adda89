// SPDX-License-Identifier: GPL-2.0-only
/*
 * The platform driver: a window and its GPIOs, from the firmware node.
 */
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/cfi_endian.h>
#include <linux/mtd/nor29.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <legacy-flash-version.h>

#include "../common/control-pin.h"
#include "../common/parent-bus.h"
#include "nor29.h"

static const u8 nor29_maker_hynix = NOR29_MAKER_HYNIX;
static const u8 nor29_maker_nec = NOR29_MAKER_NEC;

static const struct of_device_id nor29_of_match[] = {
	{ .compatible = "hynix,hy29lv320", .data = &nor29_maker_hynix },
	{ .compatible = "nec,upd29f032202al", .data = &nor29_maker_nec },
	{ .compatible = "nec,upd29f032203al", .data = &nor29_maker_nec },
	{ .compatible = "nec,upd29f032204al", .data = &nor29_maker_nec },
	{ }
};
MODULE_DEVICE_TABLE(of, nor29_of_match);

/* A cfi-flash node may list several windows, with one file system across them. */
static void nor29_warn_of_more_windows(struct platform_device *pdev)
{
	const struct resource *res;
	unsigned int i;

	for (i = 1; (res = platform_get_resource(pdev, IORESOURCE_MEM, i)); i++)
		dev_warn(&pdev->dev, "only the first entry of reg is used, and not a second chip at %pR; give it a node of its own\n",
			 res);
}

/* Checks the node for features that physmap and cfi_cmdset_0002 have, and nor29 does not. */
static int nor29_check_physmap_features(struct device *dev)
{
	static const char * const controllers[] = {
		"arm,versatile-flash", "cortina,gemini-flash", "intel,ixp4xx-flash",
	};
	unsigned int i;

	if (gpiod_count(dev, "addr") > 0)
		return dev_err_probe(dev, -EINVAL,
				     "addr-gpios is not supported; use physmap for this window\n");

	for (i = 0; i < ARRAY_SIZE(controllers); i++)
		if (device_property_match_string(dev, "compatible", controllers[i]) >= 0)
			dev_warn(dev, "the special handling of %s is left out, so data may be wrong; use physmap for this window\n",
				 controllers[i]);
	if (device_property_present(dev, "use-advanced-sector-protection"))
		dev_warn(dev, "use-advanced-sector-protection is ignored; use cfi_cmdset_0002 to change such locks\n");
	return 0;
}

static struct map_info *nor29_map_resource(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct resource *res;
	struct map_info *map;
	u32 width;

	if (!platform_get_resource(pdev, IORESOURCE_MEM, 0))
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "no window: reg is missing\n"));
	if (device_property_read_u32(dev, "bank-width", &width))
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "bank-width is missing\n"));

	map = devm_kzalloc(dev, sizeof(*map), GFP_KERNEL);
	if (!map)
		return ERR_PTR(-ENOMEM);

	map->virt = devm_platform_get_and_ioremap_resource(pdev, 0, &res);
	if (IS_ERR(map->virt))
		return ERR_CAST(map->virt);

	nor29_warn_of_more_windows(pdev);
	map->name = dev_name(dev);
	map->phys = res->start;
	map->size = resource_size(res);
	map->bankwidth = width;
	/*
	 * simple_map_init() would BUG() on an unsupported width. nor29_create()
	 * refuses it later.
	 */
	if (map_bankwidth_supported(width))
		simple_map_init(map);
	return map;
}

static struct map_info *nor29_map_from_board(struct device *dev, struct map_info *map)
{
	u32 width;

	if (!IS_ENABLED(CONFIG_MTD_COMPLEX_MAPPINGS)) {
		dev_err(dev, "a window with accessors needs CONFIG_MTD_COMPLEX_MAPPINGS\n");
		return ERR_PTR(-EINVAL);
	}
	if (!device_property_read_u32(dev, "bank-width", &width) && width != map->bankwidth) {
		dev_err(dev, "bank-width is %u, but the board's window is %d bytes wide\n",
			width, map->bankwidth);
		return ERR_PTR(-EINVAL);
	}
	return map;
}

static struct map_info *nor29_get_map(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct nor29_platform_data *pdata = dev_get_platdata(dev);
	bool little = device_property_read_bool(dev, "little-endian");
	bool big = device_property_read_bool(dev, "big-endian");
	struct map_info *map;

	if (big && little)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "both big-endian and little-endian are set\n"));

	map = pdata && pdata->map ? nor29_map_from_board(dev, pdata->map) :
				    nor29_map_resource(pdev);
	if (!IS_ERR(map) && (big || little))
		map->swap = big ? CFI_BIG_ENDIAN : CFI_LITTLE_ENDIAN;
	return map;
}

static int nor29_get_output(struct device *dev, const char *name, enum gpiod_flags level,
			    struct gpio_desc **pin)
{
	*pin = devm_mtd_control_pin_get_optional(dev, name, 0, level);
	if (IS_ERR(*pin))
		return dev_err_probe(dev, PTR_ERR(*pin), "cannot get %s-gpios\n", name);
	return 0;
}

/* RY/BY# is used only if it has an interrupt. Polling it is no better than polling the status. */
static int nor29_get_ready(struct device *dev, struct nor29_pins *pins)
{
	struct mtd_ready *rdy = devm_kzalloc(dev, sizeof(*rdy), GFP_KERNEL);
	int ret;

	if (!rdy)
		return -ENOMEM;

	ret = devm_mtd_ready_get(dev, rdy, 0);
	if (ret || !rdy->has_irq)
		return ret;

	pins->rdy = rdy;
	/* The interrupt would fire for every word programmed. */
	mtd_ready_mask(rdy);
	return 0;
}

/*
 * ACC and VID are switched off first, because they use the same chip pins as WP#
 * and RESET#. RESET# starts released, so that an erase that is still running can
 * finish. WP# also starts released, unless the chip is read-only.
 */
static int nor29_get_pins(struct device *dev, struct nor29_board *board)
{
	enum gpiod_flags wp = nor29_is_read_only(board) ? GPIOD_OUT_HIGH : GPIOD_OUT_LOW;
	struct nor29_pins *pins = &board->pins;

	return nor29_get_output(dev, "acc", GPIOD_OUT_LOW, &pins->acc) ?:
	       nor29_get_output(dev, "vid", GPIOD_OUT_LOW, &pins->vid) ?:
	       nor29_get_output(dev, "reset", GPIOD_OUT_LOW, &pins->reset) ?:
	       nor29_get_output(dev, "wp", wp, &pins->wp) ?:
	       nor29_get_ready(dev, pins);
}

/* An NEC chip with an incomplete CFI table still matches. It only gets fewer features. */
static bool nor29_is_of_family(const struct nor29_chip *chip, u8 maker)
{
	if (maker == NOR29_MAKER_NEC && chip->maker == maker)
		return chip->geo.size == NOR29_PART_SIZE * chip->layout->chips;
	return chip->part->maker == maker;
}

/*
 * The board's high voltages suit one family only. A node with none of our
 * compatibles, bound by name or driver_override, accepts any chip.
 */
static int nor29_check_compatible(struct device *dev, const struct nor29_chip *chip)
{
	const struct of_device_id *id;

	for (id = nor29_of_match; id->data; id++) {
		const u8 *maker = id->data;

		if (device_property_match_string(dev, "compatible", id->compatible) >= 0 &&
		    !nor29_is_of_family(chip, *maker))
			return dev_err_probe(dev, -ENODEV, "found a %s (ID %02x %04x), not a %s\n",
					     chip->part->name, chip->maker, chip->device,
					     id->compatible);
	}
	return 0;
}

static u8 nor29_named_maker(struct device *dev)
{
	const struct of_device_id *id;

	for (id = nor29_of_match; id->data; id++)
		if (device_property_match_string(dev, "compatible", id->compatible) >= 0)
			return *(const u8 *)id->data;
	return 0;
}

static void nor29_remove(void *context)
{
	struct nor29_chip *chip = context;

	/* An operation that starts between these two calls also leaves the chip in read mode. */
	nor29_stop(chip);
	mtd_handle_remove(&chip->handle);
}

static int nor29_register(struct device *dev, struct nor29_chip *chip)
{
	int ret = mtd_handle_set_device(&chip->handle, dev, "");

	if (ret)
		return ret;

	nor29_announce(chip);
	ret = mtd_handle_register_nor(&chip->handle);
	return ret ? dev_err_probe(dev, ret, "cannot register the MTD\n") : 0;
}

static int nor29_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct nor29_board board = {
		.read_only = device_property_read_bool(dev, "read-only"),
		.maker = nor29_named_maker(dev),
	};
	struct nor29_chip *chip;
	struct map_info *map;
	int ret;

	ret = nor29_check_physmap_features(dev);
	if (ret)
		return ret;

	map = nor29_get_map(pdev);
	if (IS_ERR(map))
		return PTR_ERR(map);

	ret = devm_mtd_hold_parent_bus(dev) ?: nor29_get_pins(dev, &board);
	if (ret)
		return ret;

	chip = nor29_create(map, dev_name(dev), &board);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	return devm_add_action_or_reset(dev, nor29_remove, chip) ?:
	       nor29_check_compatible(dev, chip) ?: nor29_register(dev, chip);
}

static struct platform_driver nor29_platform_driver = {
	.probe = nor29_probe,
	.driver = {
		.name = "nor29",
		.of_match_table = nor29_of_match,
	},
};

/*
 * A node is bound to the first driver that matches any of its compatibles, even a
 * generic one such as "cfi-flash".
 */
static int __init nor29_warn_if_taken(struct device *dev, void *unused)
{
	const struct device_driver *driver = READ_ONCE(dev->driver);

	if (driver && driver != &nor29_platform_driver.driver && nor29_named_maker(dev))
		dev_warn(dev, "nor29 cannot have this chip, because another driver is already bound to it; remove \"cfi-flash\" from compatible\n");
	return 0;
}

static int __init nor29_init_chip_driver(void)
{
	int ret = nor29_map_driver_register();

	if (!ret)
		nor29_answers_init();
	return ret;
}

/*
 * In a built-in driver, register early: map drivers are linked before nor29, and
 * they look for a chip driver only once.
 */
#ifndef MODULE
subsys_initcall(nor29_init_chip_driver);
#endif

static int __init nor29_init(void)
{
	int ret = __is_defined(MODULE) ? nor29_init_chip_driver() : 0;

	if (ret)
		return ret;

	ret = platform_driver_register(&nor29_platform_driver);
	if (!ret)
		return bus_for_each_dev(&platform_bus_type, NULL, NULL, nor29_warn_if_taken);

	if (__is_defined(MODULE)) {
		nor29_map_driver_unregister();
		nor29_answers_exit();
	}
	return ret;
}
module_init(nor29_init);

static void __exit nor29_exit(void)
{
	platform_driver_unregister(&nor29_platform_driver);
	nor29_map_driver_unregister();
	nor29_answers_exit();
}
module_exit(nor29_exit);

MODULE_ALIAS("platform:nor29");
MODULE_DESCRIPTION("Hynix HY29LV320 and NEC uPD29F03220xAL NOR flash driver");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEGACY_FLASH_VERSION);
