// SPDX-License-Identifier: GPL-2.0-only
/*
 * NOR simulator: the parts
 *
 * NEC's family manual has no device codes, query table, bank sizes, sector
 * groups or times. Those of the command-compatible AMD Am29DL322/323/324 stand
 * in for them.
 */
#include <linux/kernel.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "parts.h"

#define US(n)	((n) * 1000ULL)
#define MS(n)	((n) * 1000000ULL)

#define QUERY_BANK2_SECTORS	0x4a
#define QUERY_BOOT_SIDE		0x4f

static const u8 hynix_query[NOR_QUERY_SIZE] = {
	[0x10] = 'Q', 'R', 'Y', 0x02, 0x00, 0x40, 0x00,
	[0x1b] = 0x27, 0x36, 0x00, 0x00, 0x04, 0x00, 0x09, 0x0f, 0x05, 0x00, 0x04, 0x00,
	[0x27] = 0x16, 0x01, 0x00, 0x00, 0x00, 0x04,
	[0x2d] = 0x00, 0x00, 0x40, 0x00,
	[0x31] = 0x01, 0x00, 0x20, 0x00,
	[0x35] = 0x00, 0x00, 0x80, 0x00,
	[0x39] = 0x3e, 0x00, 0x00, 0x01,
	[0x40] = 'P', 'R', 'I', '1', '0', 0x00, 0x02, 0x01, 0x01, 0x04,
	[0x4d] = 0xb5, 0xc5,
};

static const struct nor_family hynix = {
	.vendor = NOR_HYNIX,
	.maker = 0xad,
	.x16 = true,
	.size = SZ_4M,
	.sectors = (const struct nor_run[]) {
		{ 1, SZ_16K }, { 2, SZ_8K }, { 1, SZ_32K }, { 63, SZ_64K }, { }
	},
	.groups = (const struct nor_run[]) {
		{ 4, 1 }, { 1, 3 }, { 14, 4 }, { 1, 3 }, { 1, 1 }, { }
	},
	.wp_size = SZ_64K,
	.overlay_size = SZ_16K,
	.otp_size = 256,
	.query = hynix_query,
	.program = { US(11), US(300) },
	.accelerated = { US(7), US(210) },
	.erase = { MS(500), MS(7500) },
	.chip_erase_ns = MS(32000),
	.refused_erase_ns = US(100),
	.protect_ns = US(150),
};

static const u8 nec_query[NOR_QUERY_SIZE] = {
	[0x10] = 'Q', 'R', 'Y', 0x02, 0x00, 0x40, 0x00,
	[0x1b] = 0x27, 0x36, 0x00, 0x00, 0x04, 0x00, 0x0a, 0x00, 0x05, 0x00, 0x04, 0x00,
	[0x27] = 0x16, 0x02, 0x00, 0x00, 0x00, 0x02,
	[0x2d] = 0x07, 0x00, 0x20, 0x00,
	[0x31] = 0x3e, 0x00, 0x00, 0x01,
	[0x40] = 'P', 'R', 'I', '1', '1', 0x00, 0x02, 0x01, 0x01, 0x04,
	[0x4d] = 0x85, 0x95,
};

static const struct nor_family nec = {
	.vendor = NOR_NEC,
	.maker = 0x10,
	.x8 = true,
	.x16 = true,
	.size = SZ_4M,
	.sectors = (const struct nor_run[]) { { 8, SZ_8K }, { 63, SZ_64K }, { } },
	.groups = (const struct nor_run[]) {
		{ 8, 1 }, { 1, 3 }, { 14, 4 }, { 1, 3 }, { 1, 1 }, { }
	},
	.wp_size = SZ_16K,
	.overlay_size = SZ_64K,
	.otp_size = SZ_64K,
	.query = nec_query,
	.program = { US(11), US(210) },
	.accelerated = { US(7), US(126) },
	.erase = { MS(500), MS(15000) },
	.refused_erase_ns = US(400),
	.protect_ns = US(250),
};

/* Two made-up chips of another maker. The x8-only one has no erase suspend. */
static const u8 generic_query[NOR_QUERY_SIZE] = {
	[0x10] = 'Q', 'R', 'Y', 0x02, 0x00, 0x40, 0x00,
	[0x1b] = 0x27, 0x36, 0x00, 0x00, 0x04, 0x00, 0x09, 0x00, 0x05, 0x00, 0x04, 0x00,
	[0x27] = 0x15, 0x02, 0x00, 0x00, 0x00, 0x02,
	[0x2d] = 0x03, 0x00, 0x40, 0x00,
	[0x31] = 0x1e, 0x00, 0x00, 0x01,
	[0x40] = 'P', 'R', 'I', '1', '1', 0x00, 0x02, 0x01, 0x00, 0x04,
};

static const struct nor_family generic = {
	.vendor = NOR_GENERIC,
	.maker = 0x01,
	.x8 = true,
	.x16 = true,
	.size = SZ_2M,
	.sectors = (const struct nor_run[]) { { 4, SZ_16K }, { 31, SZ_64K }, { } },
	.groups = (const struct nor_run[]) { { 4, 1 }, { 1, 3 }, { 7, 4 }, { } },
	.query = generic_query,
	.program = { US(11), US(500) },
	.erase = { MS(500), MS(8000) },
	.refused_erase_ns = US(100),
};

static const u8 generic_x8_query[NOR_QUERY_SIZE] = {
	[0x10] = 'Q', 'R', 'Y', 0x02, 0x00, 0x40, 0x00,
	[0x1b] = 0x27, 0x36, 0x00, 0x00, 0x04, 0x00, 0x09, 0x00, 0x05, 0x00, 0x04, 0x00,
	[0x27] = 0x14, 0x00, 0x00, 0x00, 0x00, 0x01,
	[0x2d] = 0x0f, 0x00, 0x00, 0x01,
	[0x40] = 'P', 'R', 'I', '1', '1', 0x00, 0x00, 0x01, 0x00, 0x04,
};

static const struct nor_family generic_x8 = {
	.vendor = NOR_GENERIC,
	.maker = 0x01,
	.x8 = true,
	.size = SZ_1M,
	.sectors = (const struct nor_run[]) { { 16, SZ_64K }, { } },
	.groups = (const struct nor_run[]) { { 16, 1 }, { } },
	.query = generic_x8_query,
	.program = { US(11), US(500) },
	.erase = { MS(500), MS(8000) },
	.refused_erase_ns = US(100),
};

static const struct nor_part parts[] = {
	{ "hy29lv320t", "hynix,hy29lv320", &hynix, 0x227e, true },
	{ "hy29lv320b", "hynix,hy29lv320", &hynix, 0x227d, false },
	{ "upd29f032202alt", "nec,upd29f032202al", &nec, 0x2255, true, SZ_512K },
	{ "upd29f032202alb", "nec,upd29f032202al", &nec, 0x2256, false, SZ_512K },
	{ "upd29f032203alt", "nec,upd29f032203al", &nec, 0x2250, true, SZ_1M },
	{ "upd29f032203alb", "nec,upd29f032203al", &nec, 0x2253, false, SZ_1M },
	{ "upd29f032204alt", "nec,upd29f032204al", &nec, 0x225c, true, SZ_2M },
	{ "upd29f032204alb", "nec,upd29f032204al", &nec, 0x225f, false, SZ_2M },
	{ "generic", "cfi-flash", &generic, 0x22a5, true },
	{ "generic-x8", "cfi-flash", &generic_x8, 0x00a6, false },
};

const struct nor_part *nor_part_find(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		if (!strcmp(parts[i].name, name))
			return &parts[i];
	return NULL;
}

/* The size of the @index'th thing in a list of runs, or 0 past the end. */
static unsigned int run_size(const struct nor_run *run, unsigned int index)
{
	for (; run->count && index >= run->count; run++)
		index -= run->count;
	return run->size;
}

/* The address of @size bytes that lie @distance away from the boot end. */
static unsigned int from_boot_end(const struct nor_part *part, unsigned int distance,
				  unsigned int size)
{
	return part->top_boot ? part->family->size - distance - size : distance;
}

static void lay_out_sectors(const struct nor_part *part, struct nor_layout *layout)
{
	const struct nor_family *family = part->family;
	unsigned int distance = 0, group = 0, in_group = 0, i;

	while (run_size(family->sectors, layout->nr_sectors))
		layout->nr_sectors++;

	for (i = 0; i < layout->nr_sectors; i++) {
		unsigned int index = part->top_boot ? layout->nr_sectors - 1 - i : i;
		struct nor_sector *sector = &layout->sectors[index];

		sector->size = run_size(family->sectors, i);
		sector->start = from_boot_end(part, distance, sector->size);
		sector->group = group;
		memset(&layout->sector_at[sector->start >> NOR_GRAIN_SHIFT], index,
		       sector->size >> NOR_GRAIN_SHIFT);

		distance += sector->size;
		if (++in_group == run_size(family->groups, group)) {
			group++;
			in_group = 0;
		}
	}
	layout->nr_groups = group;
}

void nor_part_layout(const struct nor_part *part, struct nor_layout *layout)
{
	const struct nor_family *family = part->family;

	memset(layout, 0, sizeof(*layout));
	lay_out_sectors(part, layout);
	layout->wp_start = from_boot_end(part, 0, family->wp_size);
	layout->overlay_start = from_boot_end(part, 0, family->overlay_size);
	if (part->boot_bank_size)
		layout->upper_bank = from_boot_end(part, part->boot_bank_size, 0);
	else
		layout->upper_bank = family->size;
}

void nor_part_query(const struct nor_part *part, u8 query[NOR_QUERY_SIZE])
{
	const struct nor_family *family = part->family;

	memcpy(query, family->query, NOR_QUERY_SIZE);
	query[QUERY_BOOT_SIDE] = part->top_boot ? 0x03 : 0x02;
	if (part->boot_bank_size)
		query[QUERY_BANK2_SECTORS] = (family->size - part->boot_bank_size) / SZ_64K;
}
