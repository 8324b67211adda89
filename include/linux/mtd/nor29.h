/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Platform data for the Hynix HY29LV320 and NEC uPD29F03220xAL NOR driver
 */
#ifndef __LINUX_MTD_NOR29_H
#define __LINUX_MTD_NOR29_H

struct map_info;

/**
 * struct nor29_platform_data - a flash window that needs its own accessors
 * @map: Takes the place of the device's memory resource. The board fills in
 *	name, size, bankwidth, read, write and copy_from. The accessors must not
 *	sleep, and are only called in a kernel with
 *	CONFIG_MTD_COMPLEX_MAPPINGS. The device property big-endian or
 *	little-endian overrides the map's swap field.
 *
 * A plain memory-mapped window needs no platform data.
 */
struct nor29_platform_data {
	struct map_info *map;
};

#endif /* __LINUX_MTD_NOR29_H */
