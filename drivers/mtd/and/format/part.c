// SPDX-License-Identifier: GPL-2.0-only
/* The Hitachi AND parts. */

#include "format.h"

const u8 and_marker[AND_MARKER_SIZE] = { 0x1c, 0x71, 0xc7, 0x1c, 0x71, 0xc7 };

static const struct and_die_type and_256mbit_die = {
	.device_id = 0x9a,
	.page_size = 2048,
	.oob_size = 64,
	.block_pages = 64,
	.free = { 0, 32 },
	.marker = { 32, AND_MARKER_SIZE },
	.checksum = { 45, 4 },
	.parity = { 49, 15 },
	.bch_m = 15,
	.strength = 8,
	.divisor = 0x1744edb8b36fb1d1,	/* of the 4-bit code */
	.required_strength = 3,
	.reset_us = 300,
	.access_us = 50,
	.data_setup_ns = 1500,
	.fetch_shows_busy = true,
	.has_ecc_flag = true,
	.duration = {
		[AND_ERASE_SECTOR] = { 1000, 100000 },
		[AND_PROGRAM_ADD] = { 1500, 20000 },
		[AND_PROGRAM_ERASED] = { 1000, 20000 },
		[AND_PROGRAM_OOB] = { 1500, 20000 },
		[AND_PROGRAM_REWRITE] = { 2000, 30000 },
		[AND_PROGRAM_RECOVER] = { 2000, 30000 },
	},
};

static const struct and_die_type and_64mbit_die = {
	.device_id = 0x92,
	.page_size = 512,
	.oob_size = 16,
	.block_pages = 32,
	.marker = { 0, AND_MARKER_SIZE },
	.free = { 6, 2 },
	.checksum = { 8, 3 },
	.parity = { 11, 5 },
	.bch_m = 13,
	.strength = 3,
	.divisor = 0xbaf5b2bded,
	.required_strength = 1,
	.reset_us = 1000,
	.access_us = 5,
	.data_setup_ns = 100,
	.oob_cycle_ns = 2500,
	.erase_verify_us = 20,
	.duration = {
		[AND_ERASE_SECTOR] = { 800, 20000 },
		[AND_ERASE_BLOCK] = { 800, 20000 },
		[AND_PROGRAM_ADD] = { 300, 20000 },
		[AND_PROGRAM_ERASED] = { 300, 20000 },
		[AND_PROGRAM_OOB] = { 300, 20000 },
	},
};

const struct and_part and_parts[] = {
	{ "HN29V25611A", "hit,hn29v25611a", &and_256mbit_die, 1 },
	{ "HN29W12814A", "hit,hn29w12814a", &and_64mbit_die, 2 },
	{ "HN29W6411A", "hit,hn29w6411a", &and_64mbit_die, 1 },
	{ }
};
