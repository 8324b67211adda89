/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which partition parsers to try. The first that finds partitions wins.
 *
 * Asking for a parser that is not there runs modprobe, which takes long. So the
 * default lists leave out those that need a device-tree node when there is none,
 * and those that the kernel was built without.
 */
#ifndef __MTD_COMMON_PARSERS_H
#define __MTD_COMMON_PARSERS_H

#include <linux/device.h>
#include <linux/err.h>
#include <linux/log2.h>
#include <linux/mtd/mtd.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

/* NULL stands for the MTD core's own list. */
static inline const char * const *mtd_parsers_of_core(struct mtd_info *mtd)
{
	static const char * const without_node[] = { "cmdlinepart", NULL };

	return mtd_get_of_node(mtd) ? NULL : without_node;
}

/*
 * physmap tries RedBoot before ofpart. Here the node comes first, so that an old
 * table on the flash cannot renumber the partitions that a board describes.
 */
static inline const char * const *mtd_parsers_of_physmap(struct mtd_info *mtd)
{
	static const char * const with_node[] = {
		"cmdlinepart",
		"ofpart",
#if IS_ENABLED(CONFIG_MTD_REDBOOT_PARTS)
		"RedBoot",
#endif
#if IS_ENABLED(CONFIG_MTD_OF_PARTS)
		"ofoldpart",
#endif
		NULL
	};
	static const char * const without_node[] = {
		"cmdlinepart",
#if IS_ENABLED(CONFIG_MTD_REDBOOT_PARTS)
		"RedBoot",
#endif
#if IS_ENABLED(CONFIG_MTD_AFS_PARTS)
		"afs",
#endif
		NULL
	};

	return mtd_get_of_node(mtd) ? with_node : without_node;
}

/* The list in "linux,part-probe", for kfree(); NULL if there is none; or an ERR_PTR(). */
static inline const char **mtd_parsers_named_by_board(struct mtd_info *mtd)
{
	static const char property[] = "linux,part-probe";
	struct device *dev = mtd->dev.parent;
	const char **names;
	int count;

	if (!device_property_present(dev, property))
		return NULL;

	count = device_property_string_array_count(dev, property);
	if (count <= 0) {
		dev_warn(dev, "%s is not a list of strings, and is ignored\n", property);
		return NULL;
	}

	names = kcalloc(count + 1, sizeof(*names), GFP_KERNEL);
	if (!names)
		return ERR_PTR(-ENOMEM);

	device_property_read_string_array(dev, property, names, count);
	/* That parser masks each address with size - 1 to get an offset. */
	if (!is_power_of_2(mtd->size) && match_string(names, count, "RedBoot") >= 0)
		dev_warn(dev, "RedBoot's parser misplaces a partition whose offset has a bit outside %#llx\n",
			 mtd->size - 1);
	return names;
}

#endif /* __MTD_COMMON_PARSERS_H */
