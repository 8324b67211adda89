// SPDX-License-Identifier: GPL-2.0-only
/*
 * Supports a part that is not in format/part.c, from the board's description of it. The
 * driver assumes that it has the read commands of the known parts, and never writes to
 * it.
 */

#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "and.h"

/* A sector address has two cycles, and so 16 bits. */
#define AND_MAX_SECTORS		SZ_64K
#define AND_UNKNOWN_BLOCK_PAGES	32

struct and_unknown {
	struct and_part part;
	struct and_die_type type;
};

static int and_unknown_sectors(struct device *dev, u32 *sectors)
{
	if (!device_property_read_u32(dev, "hit,sectors-per-die", sectors) && *sectors &&
	    *sectors <= AND_MAX_SECTORS && IS_ALIGNED(*sectors, AND_UNKNOWN_BLOCK_PAGES))
		return 0;

	return dev_err_probe(dev, -EINVAL,
			     "hit,sectors-per-die must be given, as a multiple of %u up to %u\n",
			     AND_UNKNOWN_BLOCK_PAGES, AND_MAX_SECTORS);
}

/* Takes the layout of a known part with this sector size, and the longest times of all parts. */
static int and_unknown_type(struct device *dev, struct and_die_type *type)
{
	const struct and_part *part;
	u32 size = SZ_2K;

	if (device_property_present(dev, "hit,sector-size") &&
	    device_property_read_u32(dev, "hit,sector-size", &size))
		size = 0;
	for (part = and_parts; part->name; part++)
		if (part->die->page_size == size)
			*type = *part->die;
	if (!type->page_size)
		return dev_err_probe(dev, -EINVAL, "hit,sector-size must be 512 or 2048\n");

	for (part = and_parts; part->name; part++) {
		u32 *erase_us = &type->duration[AND_ERASE_SECTOR].max_us;

		type->reset_us = max(type->reset_us, part->die->reset_us);
		type->access_us = max(type->access_us, part->die->access_us);
		*erase_us = max(*erase_us, part->die->duration[AND_ERASE_SECTOR].max_us);
	}
	type->fetch_shows_busy = true;
	type->block_pages = AND_UNKNOWN_BLOCK_PAGES;
	return 0;
}

/* Returns a part that lasts as long as @dev is bound, or an ERR_PTR() that has been logged. */
const struct and_part *and_unknown_part(struct device *dev, u32 *sectors)
{
	struct and_unknown *unknown = devm_kzalloc(dev, sizeof(*unknown), GFP_KERNEL);
	int ret, dies = gpiod_count(dev, "ce");

	if (!unknown)
		return ERR_PTR(-ENOMEM);
	if (dies < 1 || dies > AND_MAX_DIES)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "ce-gpios must have an entry for each die, and at most %u\n",
					     AND_MAX_DIES));

	ret = and_unknown_sectors(dev, sectors) ?: and_unknown_type(dev, &unknown->type);
	if (ret)
		return ERR_PTR(ret);

	unknown->part.name = "AND flash";
	unknown->part.die = &unknown->type;
	unknown->part.dies = dies;
	return &unknown->part;
}

void and_announce_unknown(const struct and_chip *chip)
{
	const u8 *id = chip->dies->heard.id;

	dev_info(chip->dev,
		 "unknown part with ID %02x %02x, taken as %u x %u sectors of %u + %u bytes; raw and read-only\n",
		 id[0], id[1], chip->part->dies, chip->sectors, chip->type->page_size,
		 chip->type->oob_size);
}
