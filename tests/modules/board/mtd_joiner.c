// SPDX-License-Identifier: GPL-2.0-only
/* Joins two chips with mtdconcat, as board code does, into an MTD named "joined". */
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/mtd/concat.h>
#include <linux/mtd/map.h>
#include <linux/mtd/nor29.h>
#include <linux/platform_device.h>

#define CHIPS	2

static char *names[CHIPS];
module_param_array(names, charp, NULL, 0444);
MODULE_PARM_DESC(names, "Two MTDs, or with chip_driver two devices of nor29sim");

static char *chip_driver;
module_param(chip_driver, charp, 0444);
MODULE_PARM_DESC(chip_driver, "Probe the devices' windows with this, and never register the chips");

static struct mtd_info *chips[CHIPS];
static struct mtd_info *joined;

static struct mtd_info *probe_window(const char *name)
{
	struct device *dev = bus_find_device_by_name(&platform_bus_type, NULL, name);
	const struct nor29_platform_data *data = dev ? dev_get_platdata(dev) : NULL;
	struct mtd_info *mtd = data ? do_map_probe(chip_driver, data->map) : NULL;

	put_device(dev);
	return mtd ?: ERR_PTR(-ENODEV);
}

static int get_chips(void)
{
	struct mtd_info *mtd;
	unsigned int i;

	for (i = 0; i < CHIPS; i++) {
		if (!names[i])
			return -EINVAL;
		mtd = chip_driver ? probe_window(names[i]) : get_mtd_device_nm(names[i]);
		if (IS_ERR(mtd))
			return PTR_ERR(mtd);
		chips[i] = mtd;
	}
	return 0;
}

static void put_chips(void)
{
	unsigned int i;

	for (i = 0; i < CHIPS && chips[i]; i++) {
		if (chip_driver)
			map_destroy(chips[i]);
		else
			put_mtd_device(chips[i]);
	}
}

static int join_chips(void)
{
	int err;

	joined = mtd_concat_create(chips, CHIPS, "joined");
	if (!joined)
		return -EINVAL;

	joined->owner = THIS_MODULE;
	err = mtd_device_register(joined, NULL, 0);
	if (err)
		mtd_concat_destroy(joined);
	return err;
}

static int __init joiner_init(void)
{
	int err = get_chips() ?: join_chips();

	if (err)
		put_chips();
	return err;
}
module_init(joiner_init);

static void __exit joiner_exit(void)
{
	WARN_ON(mtd_device_unregister(joined));
	mtd_concat_destroy(joined);
	put_chips();
}
module_exit(joiner_exit);

MODULE_DESCRIPTION("Joins two flash chips with mtdconcat");
MODULE_LICENSE("GPL");
