// SPDX-License-Identifier: GPL-2.0-only
/*
 * NOR simulator: the window, and a map driver that hands it to any chip driver
 *
 * On a big-endian board the two byte lanes of each x16 chip are crossed: the
 * byte at the lower address is on DQ8-15.
 */
#include <linux/mtd/cfi_endian.h>
#include <linux/mtd/mtd.h>
#include <linux/mtd/nor29.h>
#include <linux/mtd/physmap.h>
#include <linux/platform_device.h>

#include "nor29sim.h"

/* A timed burst is short, because it keeps every other user off the bus. */
#define TIMED_BURST	256
#define UNTIMED_BURST	SZ_16K
/* Any will do: every access goes through the map's functions. */
#define LINEAR_ADDRESS	0

static char chip_driver[32];
module_param_string(chip_driver, chip_driver, sizeof(chip_driver), 0644);
MODULE_PARM_DESC(chip_driver,
		 "Attach through do_map_probe() with this chip driver, or not at all if \"none\"; read again at each bind");

static bool map_parent = true;
module_param(map_parent, bool, 0444);
MODULE_PARM_DESC(map_parent, "Whether that map driver gives the MTD a parent (default 1)");

static bool linear;
module_param(linear, bool, 0444);
MODULE_PARM_DESC(linear, "Whether the map has a physical address, like a plain window (default 0)");

/* One bus word as it lies in memory. */
union bus_word {
	u8 bytes[4];
	u16 half;
	u32 full;
};

static void cross_lanes(const struct nor_sim *nor, u8 *bytes, size_t len)
{
	size_t i;

	for (i = 0; unlikely(nor->crossed_lanes) && i < len; i += 2)
		swap(bytes[i], bytes[i + 1]);
}

static void read_bus(struct nor_sim *nor, unsigned long offset, void *to, size_t len)
{
	if (likely(offset < nor->size) || !nor->beyond)
		sim_bus_read(&nor->sim, offset, to, len);
	else if (nor->beyond == NOR_BEYOND_MIRROR)
		sim_bus_read(&nor->sim, offset - nor->size, to, len);
	else
		memset(to, 0xff, len);
}

map_word nor_map_read(struct map_info *map, unsigned long offset)
{
	struct nor_sim *nor = map_to_nor(map);
	unsigned int width = nor->sim.width;
	union bus_word word;

	read_bus(nor, offset, &word, width);
	cross_lanes(nor, word.bytes, width);
	return (map_word){ { width == 2 ? word.half : width == 4 ? word.full : word.bytes[0] } };
}

void nor_map_write(struct map_info *map, const map_word value, unsigned long offset)
{
	struct nor_sim *nor = map_to_nor(map);
	unsigned int width = nor->sim.width;
	union bus_word word;

	if (width == 2)
		word.half = value.x[0];
	else if (width == 4)
		word.full = value.x[0];
	else
		word.bytes[0] = value.x[0];
	cross_lanes(nor, word.bytes, width);
	sim_bus_write(&nor->sim, offset, &word, width);
}

static void read_words(struct nor_sim *nor, u8 *to, unsigned long offset, size_t len)
{
	read_bus(nor, offset, to, len);
	cross_lanes(nor, to, len);
}

static void nor_map_copy_from(struct map_info *map, void *to, unsigned long offset, ssize_t len)
{
	struct nor_sim *nor = map_to_nor(map);
	size_t burst = sim_timed(&nor->sim) ? TIMED_BURST : UNTIMED_BURST;
	unsigned int width = nor->sim.width;
	union bus_word word;
	size_t step;

	for (; len > 0; to += step, offset += step, len -= step) {
		unsigned int skip = offset & (width - 1);

		if (skip || len < width) {
			step = min_t(size_t, len, width - skip);
			read_words(nor, word.bytes, offset - skip, width);
			memcpy(to, word.bytes + skip, step);
		} else {
			step = min_t(size_t, round_down(len, width), burst);
			read_words(nor, to, offset, step);
		}
	}
}

void nor_memory_read(struct sim *sim, u32 offset, u8 *buf, size_t len)
{
	nor_map_copy_from(&to_nor(sim)->map, buf, offset, len);
}

void nor_memory_write(struct sim *sim, u32 offset, const u8 *buf)
{
	union bus_word word;

	memcpy(word.bytes, buf, sim->width);
	cross_lanes(to_nor(sim), word.bytes, sim->width);
	sim_bus_write(sim, offset, &word, sim->width);
}

void nor_map_init(struct nor_sim *nor)
{
	bool plain = nor->nr_chips == 1 && nor->chip_width == 2 && !nor->crossed_lanes &&
		     !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN);
	struct map_info *map = &nor->map;

	map->name = KBUILD_MODNAME;
	nor->size = nor->nr_chips * nor->family->size;
	map->size = nor->size;
	if (nor->beyond)
		map->size += nor->beyond == NOR_BEYOND_SMALL ? nor->size / 2 : nor->size;
	nor->sim.memory_size = map->size;
	map->phys = linear ? LINEAR_ADDRESS : NO_XIP;
	map->bankwidth = nor->sim.width;
	map->read = nor_map_read;
	if (plain)
		map->read = nor->layout.upper_bank < nor->size ? nor_quick_read_two_banks :
								 nor_quick_read;
	map->write = plain ? nor_quick_write : nor_map_write;
	map->copy_from = nor_map_copy_from;
}

bool nor_map_driver_wanted(void)
{
	return chip_driver[0];
}

/* For a window in memory the kernel has a map driver of its own. */
void nor_use_physmap(struct sim *sim)
{
	static struct physmap_flash_data data;

	data.width = sim->width;
	data.probe_type = chip_driver;
	sim->board.driver = "physmap-flash";
	sim->board.data = &data;
	sim->board.data_size = sizeof(data);
}

static void nor_map_detach(void *mtd)
{
	WARN_ON(mtd_device_unregister(mtd));
	map_destroy(mtd);
}

static int nor_map_probe(struct platform_device *pdev)
{
	const struct nor29_platform_data *data = dev_get_platdata(&pdev->dev);
	struct map_info *map = data->map;
	const char *name = strim(chip_driver);
	struct mtd_info *mtd;
	int err;

	if (!strcmp(name, "none"))
		return -ENODEV;

	device_property_read_string(&pdev->dev, "label", &map->name);
	map->swap = map_to_nor(map)->crossed_lanes ? CFI_BIG_ENDIAN : CFI_LITTLE_ENDIAN;
	mtd = do_map_probe(name, map);
	if (!mtd) {
		dev_info(&pdev->dev, "%s found no chip\n", name);
		return -ENODEV;
	}

	mtd->owner = THIS_MODULE;
	if (map_parent)
		mtd->dev.parent = &pdev->dev;
	err = mtd_device_register(mtd, NULL, 0);
	if (err) {
		map_destroy(mtd);
		return err;
	}
	return devm_add_action_or_reset(&pdev->dev, nor_map_detach, mtd);
}

struct platform_driver nor_map_driver = {
	.probe = nor_map_probe,
	.driver.name = NOR_MAP_DRIVER,
};
