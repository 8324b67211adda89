// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CFI table, and the sector map that it gives.
 *
 * The table is not trusted. With a wrong sector map, an erase would destroy
 * neighbouring data, so an inconsistent table is refused.
 */
#include <linux/log2.h>
#include <linux/string.h>

#include "nor29.h"

#define CFI_COMMAND_SET		0x13
#define CFI_PRI_ADDRESS		0x15
#define CFI_PROGRAM_TYPICAL	0x1f
#define CFI_ERASE_TYPICAL	0x21
#define CFI_PROGRAM_FACTOR	0x23
#define CFI_ERASE_FACTOR	0x25
#define CFI_SIZE		0x27
#define CFI_REGION_COUNT	0x2c
#define CFI_REGIONS		0x2d
#define CFI_REGION_LEN		4
#define CFI_SECTOR_UNIT		256

#define CFI_COMMAND_SET_AMD	2

/* The primary vendor table */
#define PRI_MAJOR		0x03
#define PRI_MINOR		0x04
#define PRI_BANK2_SECTORS	0x0a
#define PRI_BOOT		0x0f
#define PRI_LEN			0x10

#define PRI_BOOT_BOTTOM		2
#define PRI_BOOT_TOP		3

#define NOR29_MIN_SIZE_LOG2	16
#define NOR29_MAX_SIZE_LOG2	29

#define nor29_bad_table(chip, fmt, ...) \
	({ nor29_err(chip, "bad CFI table: " fmt, ##__VA_ARGS__); -EINVAL; })

static unsigned int nor29_cfi_u16(const u8 *field)
{
	return field[0] | field[1] << 8;
}

bool nor29_cfi_has_signature(const u8 *query)
{
	return !memcmp(query + NOR29_QUERY_SIGNATURE, "QRY", 3);
}

/* The primary vendor table, or NULL. */
static const u8 *nor29_cfi_pri(const u8 *query)
{
	unsigned int at = nor29_cfi_u16(query + CFI_PRI_ADDRESS);

	if (at > NOR29_QUERY_SIZE - PRI_LEN || memcmp(query + at, "PRI", 3))
		return NULL;
	return query + at;
}

enum nor29_boot nor29_cfi_boot(const u8 *query)
{
	const u8 *pri = nor29_cfi_pri(query);

	/* The boot side field exists since version 1.1. */
	if (!pri || pri[PRI_MAJOR] != '1' || pri[PRI_MINOR] < '1')
		return NOR29_BOOT_UNKNOWN;
	if (pri[PRI_BOOT] == PRI_BOOT_BOTTOM)
		return NOR29_BOOT_BOTTOM;
	return pri[PRI_BOOT] == PRI_BOOT_TOP ? NOR29_BOOT_TOP : NOR29_BOOT_UNKNOWN;
}

static int nor29_cfi_read_regions(struct nor29_chip *chip, const u8 *query)
{
	struct nor29_geometry *geo = &chip->geo;
	unsigned int i, count = query[CFI_REGION_COUNT];
	u64 total = 0;

	if (!count || count > NOR29_MAX_REGIONS)
		return nor29_bad_table(chip, "%u erase regions, not 1 to %u\n", count,
				       NOR29_MAX_REGIONS);

	for (i = 0; i < count; i++) {
		const u8 *field = query + CFI_REGIONS + i * CFI_REGION_LEN;
		u32 size = nor29_cfi_u16(field + 2) * CFI_SECTOR_UNIT;

		if (size < NOR29_CHUNK || !is_power_of_2(size))
			return nor29_bad_table(chip, "region %u has sectors of %u bytes\n",
					       i, size);
		geo->regions[i].numblocks = nor29_cfi_u16(field) + 1;
		geo->regions[i].erasesize = size * chip->layout->chips;
		total += (u64)geo->regions[i].numblocks * geo->regions[i].erasesize;
	}
	if (total != geo->size)
		return nor29_bad_table(chip, "the regions add up to %llu bytes, the size is %u\n",
				       total, geo->size);
	geo->nregions = count;
	return 0;
}

static bool nor29_regions_symmetric(const struct nor29_geometry *geo)
{
	const struct mtd_erase_region_info *low = geo->regions;
	const struct mtd_erase_region_info *high = low + geo->nregions - 1;

	for (; low < high; low++, high--)
		if (low->erasesize != high->erasesize || low->numblocks != high->numblocks)
			return false;
	return true;
}

/*
 * Old tables always list the small sectors first, and do not say at which end of
 * the chip they are. Erasing both end blocks in steps of the smallest sector size
 * is correct for top boot and for bottom boot.
 */
static int nor29_split_both_ends(struct nor29_chip *chip)
{
	struct nor29_geometry *geo = &chip->geo;
	struct mtd_erase_region_info blocks = geo->regions[geo->nregions - 1];
	struct mtd_erase_region_info end = blocks;
	unsigned int i;

	if (blocks.numblocks < 2 || (blocks.numblocks + 1) * blocks.erasesize != geo->size)
		return nor29_bad_table(chip, "it does not say where the boot sectors are\n");

	for (i = 0; i < geo->nregions; i++)
		end.erasesize = min(end.erasesize, geo->regions[i].erasesize);
	end.numblocks = blocks.erasesize / end.erasesize;
	blocks.numblocks--;

	geo->regions[0] = end;
	geo->regions[1] = blocks;
	geo->regions[2] = end;
	geo->nregions = 3;
	geo->ends_split = true;
	return 0;
}

static void nor29_reverse_regions(struct nor29_geometry *geo)
{
	struct mtd_erase_region_info *low = geo->regions;
	struct mtd_erase_region_info *high = low + geo->nregions - 1;

	for (; low < high; low++, high--)
		swap(*low, *high);
}

static int nor29_order_regions(struct nor29_chip *chip)
{
	struct nor29_geometry *geo = &chip->geo;
	u32 first = geo->regions[0].erasesize, last = geo->regions[geo->nregions - 1].erasesize;

	if (nor29_regions_symmetric(geo))
		return 0;
	if (geo->boot == NOR29_BOOT_UNKNOWN) {
		/* NEC's table is not published, and may be in address order. */
		if (chip->maker == NOR29_MAKER_NEC && first > last)
			nor29_reverse_regions(geo);
		return nor29_split_both_ends(chip);
	}
	if (geo->boot == NOR29_BOOT_BOTTOM && first > last)
		return nor29_bad_table(chip, "bottom boot, but the small sectors come last\n");

	if (geo->boot == NOR29_BOOT_TOP && first < last)
		nor29_reverse_regions(geo);
	return 0;
}

static int nor29_place_regions(struct nor29_chip *chip)
{
	struct nor29_geometry *geo = &chip->geo;
	unsigned int i;
	u32 ofs = 0;

	for (i = 0; i < geo->nregions; i++) {
		struct mtd_erase_region_info *region = &geo->regions[i];

		if (!IS_ALIGNED(ofs, region->erasesize))
			return nor29_bad_table(chip, "sectors of %u bytes start at %#x\n",
					       region->erasesize, ofs);
		region->offset = ofs;
		ofs += region->numblocks * region->erasesize;
	}
	return 0;
}

/* Bank 2 is made of whole blocks, at the end away from the boot sectors. */
static u32 nor29_cfi_bank_split(const struct nor29_chip *chip, const u8 *pri)
{
	const struct nor29_geometry *geo = &chip->geo;
	bool top = geo->boot == NOR29_BOOT_TOP;
	const struct mtd_erase_region_info *far = &geo->regions[top ? 0 : geo->nregions - 1];
	u32 len;

	if (chip->maker != NOR29_MAKER_NEC || geo->boot == NOR29_BOOT_UNKNOWN || !pri ||
	    far->erasesize != NOR29_BLOCK_SIZE * chip->layout->chips ||
	    !pri[PRI_BANK2_SECTORS] || pri[PRI_BANK2_SECTORS] >= far->numblocks)
		return geo->size;

	len = pri[PRI_BANK2_SECTORS] * far->erasesize;
	return top ? len : geo->size - len;
}

/*
 * A quarter is added, because the table's maximum times do not include the first
 * phase of an erase, which programs the sector to zeros. @least and @most prevent
 * false timeouts and endless waits if the table is wrong. A field of 0 means that
 * the table does not give the time.
 */
static unsigned int nor29_cfi_timeout(u8 typical_log2, u8 factor_log2, unsigned int least,
				      unsigned int most)
{
	unsigned int max = 1U << min(typical_log2 + factor_log2, 24);

	return typical_log2 && factor_log2 ? clamp(max + max / 4, least, most) : most;
}

/**
 * nor29_cfi_parse() - check a table and fill in the chip's geometry from it
 * @chip: the chip, whose layout and maker must be set
 * @query: NOR29_QUERY_SIZE bytes, indexed by query address
 * @boot: the boot side, if the chip's ID gives it
 *
 * Return: 0, or an error whose cause has been logged.
 */
int nor29_cfi_parse(struct nor29_chip *chip, const u8 *query, enum nor29_boot boot)
{
	unsigned int command_set = nor29_cfi_u16(query + CFI_COMMAND_SET);
	struct nor29_geometry *geo = &chip->geo;
	const u8 *pri = nor29_cfi_pri(query);
	int ret;

	if (command_set != CFI_COMMAND_SET_AMD)
		return nor29_bad_table(chip, "command set %#x is not AMD's\n", command_set);
	if (query[CFI_SIZE] < NOR29_MIN_SIZE_LOG2 || query[CFI_SIZE] > NOR29_MAX_SIZE_LOG2)
		return nor29_bad_table(chip, "a size of 2^%u bytes is out of range\n",
				       query[CFI_SIZE]);

	*geo = (struct nor29_geometry) {
		.size = chip->layout->chips << query[CFI_SIZE],
		.boot = boot ?: nor29_cfi_boot(query),
		.program_timeout_us = nor29_cfi_timeout(query[CFI_PROGRAM_TYPICAL],
							query[CFI_PROGRAM_FACTOR], 1000, 20000),
		.erase_timeout_ms = nor29_cfi_timeout(query[CFI_ERASE_TYPICAL],
						      query[CFI_ERASE_FACTOR], 10000, 60000),
	};
	ret = nor29_cfi_read_regions(chip, query) ?: nor29_order_regions(chip) ?:
	      nor29_place_regions(chip);
	if (ret)
		return ret;

	geo->bank_split = nor29_cfi_bank_split(chip, pri);
	return 0;
}

struct nor29_range nor29_sector_at(const struct nor29_chip *chip, u32 ofs)
{
	const struct mtd_erase_region_info *region = &chip->geo.regions[chip->geo.nregions - 1];

	while (ofs < region->offset)
		region--;
	return (struct nor29_range) { round_down(ofs, region->erasesize), region->erasesize };
}
