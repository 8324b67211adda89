// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip driver behind do_map_probe("nor29").
 */
#include <linux/device.h>
#include <linux/module.h>

#include "nor29.h"

static struct mtd_chip_driver nor29_chip_driver;

/*
 * The MTD core cannot register an OTP area whose MTD has no parent, and many
 * map drivers give none. So this device is the default parent. A map driver
 * that has a device of its own replaces it.
 */
static struct device *nor29_default_parent;

static struct mtd_info *nor29_map_probe(struct map_info *map)
{
	struct nor29_chip *chip = nor29_create(map, map->name ?: "map", NULL);

	if (IS_ERR(chip))
		return NULL;

	chip->handle.mtd.name = map->name;
	chip->handle.mtd.priv = map;
	chip->handle.mtd.dev.parent = nor29_default_parent;
	/*
	 * The map driver becomes the owner, so that it cannot be unloaded while the
	 * MTD is in use.
	 */
	chip->handle.mtd.owner = NULL;
	map->fldrv = &nor29_chip_driver;
	map->fldrv_priv = chip;
	nor29_announce(chip);

	/* map_destroy() drops this reference, and frees the chip. */
	__module_get(THIS_MODULE);
	return &chip->handle.mtd;
}

static void nor29_map_destroy(struct mtd_info *mtd)
{
	nor29_stop(container_of(mtd, struct nor29_chip, handle.mtd));
}

static struct mtd_chip_driver nor29_chip_driver = {
	.name = "nor29",
	.probe = nor29_map_probe,
	.destroy = nor29_map_destroy,
	.module = THIS_MODULE,
};

int nor29_map_driver_register(void)
{
	nor29_default_parent = root_device_register("nor29-maps");
	if (IS_ERR(nor29_default_parent))
		return PTR_ERR(nor29_default_parent);

	register_mtd_chip_driver(&nor29_chip_driver);
	return 0;
}

void nor29_map_driver_unregister(void)
{
	unregister_mtd_chip_driver(&nor29_chip_driver);
	root_device_unregister(nor29_default_parent);
}
