/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * NOR simulator: what the datasheets say about each part
 */
#ifndef NOR29SIM_PARTS_H
#define NOR29SIM_PARTS_H

#include <linux/types.h>

#define NOR_MAX_SECTORS		71
#define NOR_MAX_GROUPS		25
#define NOR_QUERY_SIZE		256

/* @count things of one @size. A list of runs ends with an empty one. */
struct nor_run {
	unsigned int count;
	unsigned int size;
};

struct nor_duration {
	u64 typical_ns;
	u64 max_ns;
};

enum nor_vendor {
	NOR_HYNIX,
	NOR_NEC,
	NOR_GENERIC,	/* read, program, erase, ID and query, and nothing else */
};

struct nor_family {
	enum nor_vendor vendor;
	u8 maker;
	bool x8;
	bool x16;
	unsigned int size;		/* bytes */
	const struct nor_run *sectors;	/* bytes each, from the boot end */
	const struct nor_run *groups;	/* sectors each, from the boot end */
	unsigned int wp_size;		/* bytes at the boot end that WP# covers */
	unsigned int overlay_size;	/* bytes at the boot end that OTP mode replaces */
	unsigned int otp_size;
	const u8 *query;

	struct nor_duration program;
	struct nor_duration accelerated;
	struct nor_duration erase;
	u64 chip_erase_ns;		/* typical; 0 for the sum of the sectors */
	unsigned int refused_erase_ns;	/* busy time if every sector is protected */
	unsigned int protect_ns;
};

struct nor_part {
	const char *name;
	const char *compatible;
	const struct nor_family *family;
	u16 device;
	bool top_boot;
	unsigned int boot_bank_size;	/* bytes; 0 on a part with one bank */
};

struct nor_sector {
	unsigned int start;
	unsigned int size;
	u8 group;
};

#define NOR_GRAIN_SHIFT		13	/* no sector is smaller than 8 KiB */

/* A part's layout in rising byte addresses. */
struct nor_layout {
	struct nor_sector sectors[NOR_MAX_SECTORS];
	u8 sector_at[(4 << 20) >> NOR_GRAIN_SHIFT];
	unsigned int nr_sectors;
	unsigned int nr_groups;
	unsigned int upper_bank;	/* where it starts; the size if there is none */
	unsigned int wp_start;
	unsigned int overlay_start;
};

const struct nor_part *nor_part_find(const char *name);
void nor_part_layout(const struct nor_part *part, struct nor_layout *layout);
void nor_part_query(const struct nor_part *part, u8 query[NOR_QUERY_SIZE]);

#endif
