// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding out how the chips are wired to the bus, and which part they are.
 */
#include <linux/log2.h>
#include <linux/string.h>

#include "nor29.h"

#define NOR29_FACTORY_OTP	BIT(7)

/* Timeouts for recovery, until the chip's CFI table has been read. */
#define NOR29_EARLY_PROGRAM_US	2000
#define NOR29_EARLY_ERASE_MS	20000

static const struct nor29_layout nor29_layouts[] = {
	{ .name = "byte mode",	.width = 1, .chips = 1, .step = 2 },
	{ .name = "x8",		.width = 1, .chips = 1, .step = 1 },
	{ .name = "x16",	.width = 2, .chips = 1, .step = 2 },
	{ .name = "2 x16",	.width = 4, .chips = 2, .step = 4 },
};

static const struct nor29_layout nor29_x8_pair = {
	.name = "2 x8", .width = 2, .chips = 2, .step = 2,
};

/* The CFI table of an HY29LV320, with only the fields that nor29_cfi_parse() needs. */
static const u8 hy29lv320_query[NOR29_QUERY_SIZE] = {
	[0x13] = 2,			/* AMD command set */
	[0x1f] = 4, [0x23] = 5,		/* program: 2^9 us at most */
	[0x21] = 9, [0x25] = 4,		/* erase: 2^13 ms at most */
	[0x27] = 22,			/* 4 MiB */
	[0x2c] = 4,
	0, 0, 0x40, 0,			/* 1 x 16 KiB */
	1, 0, 0x20, 0,			/* 2 x 8 KiB */
	0, 0, 0x80, 0,			/* 1 x 32 KiB */
	62, 0, 0, 1,			/* 63 x 64 KiB */
};

/* @query is NULL if the chip gave no table. */
static int nor29_describe_hynix(struct nor29_chip *chip, const u8 *query)
{
	enum nor29_boot boot = nor29_hynix_boot(chip->maker, chip->device);
	struct nor29_geometry claimed;
	int ret;

	ret = nor29_cfi_parse(chip, query ?: hy29lv320_query, boot);
	if (ret)
		return ret;

	claimed = chip->geo;
	ret = nor29_cfi_parse(chip, hy29lv320_query, boot);
	if (ret)
		return ret;
	if (memcmp(claimed.regions, chip->geo.regions, sizeof(claimed.regions))) {
		nor29_err(chip, "bad CFI table: its sectors are not those of an HY29LV320\n");
		return -EINVAL;
	}
	chip->part = &nor29_hynix;
	return 0;
}

/* NEC's device codes are not published, so the table alone decides. */
static int nor29_describe_by_table(struct nor29_chip *chip, const u8 *query)
{
	int ret = nor29_cfi_parse(chip, query, NOR29_BOOT_UNKNOWN);

	if (ret)
		return ret;

	if (chip->maker == NOR29_MAKER_NEC && chip->geo.boot != NOR29_BOOT_UNKNOWN &&
	    chip->geo.size == NOR29_PART_SIZE * chip->layout->chips) {
		chip->part = &nor29_nec;
	} else {
		chip->part = &nor29_generic;
		chip->geo.bank_split = chip->geo.size;
	}
	return 0;
}

/*
 * The array may hold any data, even a copy of a CFI table. So a chip has
 * understood a command only if it reads differently after the command. Returns
 * -ENXIO if no chip has understood the ID command or the query.
 */
static int nor29_interrogate(struct nor29_chip *chip)
{
	struct nor29_page array, query;
	bool gave_table, has_table;
	u32 maker, device;

	nor29_read_page(chip, &array);
	maker = nor29_read_id(chip, 0, NOR29_ID_MAKER);
	device = nor29_read_id(chip, 0, NOR29_ID_DEVICE);
	nor29_read_query(chip, &query);
	nor29_note_answers(chip, maker, device, NOR29_CMD_QUERY, &query);

	has_table = nor29_cfi_has_signature(query.bytes);
	gave_table = has_table && memcmp(query.bytes, array.bytes, sizeof(query.bytes));
	if (!gave_table && maker == array.maker && device == array.device)
		return -ENXIO;

	chip->maker = nor29_bus_first_lane(chip, maker);
	chip->device = nor29_bus_first_lane(chip, device);
	if (!nor29_lanes_agree(chip, maker) || !nor29_lanes_agree(chip, device) ||
	    (gave_table && query.lanes_differ)) {
		nor29_err(chip, "the two chips differ, or one is missing (ID %08x %08x)\n",
			  maker, device);
		return -ENODEV;
	}
	if (nor29_hynix_boot(chip->maker, chip->device))
		return nor29_describe_hynix(chip, gave_table ? query.bytes : NULL);
	/* With maker code 00h or FFh, nor29_check_present() would not notice a dead bus. */
	if (!has_table || chip->maker == 0x00 || chip->maker == 0xff)
		return -ENXIO;
	return nor29_describe_by_table(chip, query.bytes);
}

static int nor29_try_layout(struct nor29_chip *chip, const struct nor29_layout *layout)
{
	int ret;

	nor29_bus_set_layout(chip, layout);
	chip->geo = (struct nor29_geometry) {
		.size = min_t(unsigned long, rounddown_pow_of_two(chip->map->size),
			      NOR29_PART_SIZE * layout->chips),
		.program_timeout_us = NOR29_EARLY_PROGRAM_US,
		.erase_timeout_ms = NOR29_EARLY_ERASE_MS,
	};
	ret = nor29_recover(chip, NOR29_LEFTOVER_TIMEOUT_MS) ?: nor29_interrogate(chip);
	if (ret || chip->geo.size <= chip->map->size)
		return ret;

	nor29_err(chip, "the window of %lu KiB is too small for the chip's %u KiB\n",
		  chip->map->size / SZ_1K, chip->geo.size / SZ_1K);
	return -EINVAL;
}

/*
 * A pair of x8 chips can look like one x16 chip: one chip answers the query while
 * the other shows its array. To tell the two cases apart, send the query on both
 * byte lanes. A real x16 chip ignores DQ15-8 in a command.
 */
static bool nor29_is_x8_pair(struct nor29_chip *chip)
{
	const struct nor29_layout *found = chip->layout;
	struct nor29_page query;

	if (found->width != nor29_x8_pair.width || nor29_part_is_known(chip))
		return false;

	nor29_bus_set_layout(chip, &nor29_x8_pair);
	query.lanes_differ = true;
	if (!nor29_recover(chip, NOR29_LEFTOVER_TIMEOUT_MS))
		nor29_read_query(chip, &query);
	nor29_bus_set_layout(chip, found);
	return !query.lanes_differ;
}

static int nor29_find_layout(struct nor29_chip *chip)
{
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(nor29_layouts); i++) {
		if (nor29_layouts[i].width != chip->map->bankwidth)
			continue;
		ret = nor29_try_layout(chip, &nor29_layouts[i]);
		if (ret != -ENXIO)
			return ret;
	}
	nor29_err(chip, "no chip answers the CFI query (maker %02x, device %04x); check the window, bank-width and byte order\n",
		  chip->maker, chip->device);
	return -ENODEV;
}

static void nor29_locate_boot_block(struct nor29_chip *chip)
{
	const struct nor29_part *part = chip->part;
	unsigned int chips = chip->layout->chips;

	chip->boot_block.len = NOR29_BLOCK_SIZE * chips;
	chip->otp = nor29_otp_area(chip, part, chip->geo.boot);
	chip->wp_ambiguous.len = chip->pins.wp ? 0 : part->wp_shows_size * chips;
	if (chip->geo.boot == NOR29_BOOT_TOP) {
		chip->boot_block.start = chip->geo.size - chip->boot_block.len;
		chip->wp_ambiguous.start = chip->geo.size - chip->wp_ambiguous.len;
	}
	if (part->has_factory_otp)
		chip->factory_otp = nor29_read_id(chip, 0, NOR29_ID_FACTORY_OTP) &
				    nor29_each_lane(chip, NOR29_FACTORY_OTP);
}

static bool nor29_reads_same_at(struct nor29_chip *chip, u32 ofs, unsigned int index)
{
	u32 at = index * chip->layout->step;

	return nor29_bus_read(chip, at) == nor29_bus_read(chip, ofs + at);
}

/*
 * Whether @ofs is an alias of the chip's first address. An alias reads the same as
 * the chip in read, ID and query mode. Nothing is written at @ofs, because another
 * device there could take any write as data.
 */
bool nor29_window_repeats_chip(struct nor29_chip *chip, u32 ofs)
{
	bool same = nor29_reads_same_at(chip, ofs, NOR29_ID_MAKER);

	nor29_cmd_enter_id(chip, 0);
	same &= nor29_reads_same_at(chip, ofs, NOR29_ID_MAKER);
	nor29_cmd_reset(chip, 0);
	nor29_cmd_query(chip);
	same &= nor29_reads_same_at(chip, ofs, NOR29_QUERY_SIGNATURE);
	nor29_cmd_reset(chip, 0);
	return same;
}

/* Leaves the chip in read mode. An error's cause has been logged. */
int nor29_identify(struct nor29_chip *chip)
{
	int ret = nor29_find_layout(chip);

	if (!ret && nor29_is_x8_pair(chip))
		ret = nor29_try_layout(chip, &nor29_x8_pair);
	if (ret)
		return ret;

	if (nor29_part_is_known(chip))
		nor29_locate_boot_block(chip);

	/* The first recovery checked only the first NOR29_PART_SIZE bytes of each chip. */
	if (chip->geo.size > NOR29_PART_SIZE * chip->layout->chips)
		return nor29_recover(chip, NOR29_LEFTOVER_TIMEOUT_MS);
	return 0;
}
