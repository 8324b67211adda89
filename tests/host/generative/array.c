// SPDX-License-Identifier: GPL-2.0-only
/* The parts, and arrays that go back to a kept state at the cost of what has changed. */

#include "cells.h"
#include "random.h"
#include "report.h"

#define MAX_SECTORS	(MAX_DIES * DIE_SECTORS)
#define SCRATCH_SIZE	(256 << 20)
#define BAD_KINDS	4

#define DIE_64_MBIT								\
	.data_size = 512, .size = 528, .marker_at = 0x200, .device_id = 0x92,	\
	.flips_in_use = 1, .access_ns = 5000, .reset_ns = 1000000,		\
	.erase_ns = 800000, .program_ns = 300000,				\
	.block_pages = 32, .free_at = 518, .free_size = 2, .checksum_at = 520,	\
	.checksum_size = 3, .bch_m = 13, .strength = 3, .pieces = 3

const struct part parts[] = {
	{ "hit,hn29w6411a", .dies = 1, DIE_64_MBIT },
	{ "hit,hn29w12814a", .dies = 2, DIE_64_MBIT },
	{ "hit,hn29v25611a", .dies = 1, .data_size = 2048, .size = 2112, .marker_at = 0x820,
	  .device_id = 0x9a, .multi_level = true, .flips_in_use = 3, .access_ns = 50000,
	  .reset_ns = 300000, .erase_ns = 1000000, .program_ns = 1000000,
	  .block_pages = 64, .free_at = 2048, .free_size = 32, .checksum_at = 2093,
	  .checksum_size = 4, .bch_m = 15, .strength = 8, .pieces = 1 },
};

const u8 marker[MARKER_SIZE] = { 0x1c, 0x71, 0xc7, 0x1c, 0x71, 0xc7 };
const struct bits blank = { .bytes = { [0 ... MAX_SECTOR - 1] = 0xff } };

struct array {
	const struct part *part;
	struct bits fresh, bad[BAD_KINDS];
	struct sector sectors[MAX_SECTORS];
};

const struct part *part;
const struct sector *sectors;

static struct array *current;
static struct {
	unsigned int number;
	struct sector was;
} journal[MAX_SECTORS];
static unsigned int journal_length;
static size_t scratch_used;

static void *must_alloc(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		die("out of memory");
	return memory;
}

/* Memory that lasts until the next array_use(). */
void *scratch_alloc(size_t size)
{
	static u64 scratch[SCRATCH_SIZE / sizeof(u64)];
	u64 *memory = scratch + scratch_used;

	scratch_used += DIV_ROUND_UP(size, sizeof(u64));
	if (scratch_used > ARRAY_SIZE(scratch))
		die("the sequence needs too much memory");
	return memory;
}

/* Takes back all changes to the array in use, and turns to @array. */
void array_use(struct array *array)
{
	while (journal_length--)
		current->sectors[journal[journal_length].number] = journal[journal_length].was;
	journal_length = 0;
	scratch_used = 0;
	current = array;
	sectors = array->sectors;
	part = array->part;
}

/* Makes the changes so far permanent. There must be no flaws among them. */
void array_keep(void)
{
	for (; journal_length; journal_length--) {
		struct sector *sector = &current->sectors[journal[journal_length - 1].number];

		if (sector->meant == sector->own)
			sector->meant = memcpy(must_alloc(sizeof(blank)), sector->own, part->size);
		sector->own = NULL;
		sector->changed_at = 0;
		sector->written_at = 0;
		sector->touched = false;
	}
}

struct sector *sector_edit(unsigned int number)
{
	struct sector *sector = &current->sectors[number];

	if (!sector->touched) {
		journal[journal_length].number = number;
		journal[journal_length++].was = *sector;
		sector->touched = true;
	}
	return sector;
}

/* A factory-fresh array of the current part, with no bad sector yet. */
struct array *array_new(void)
{
	struct array *array = must_alloc(sizeof(*array));
	u64 seed = 1;

	array->part = part;
	array->fresh = blank;
	memcpy(array->fresh.bytes + part->marker_at, marker, MARKER_SIZE);
	for (unsigned int i = 0; i < MAX_SECTORS; i++)
		array->sectors[i].meant = &array->fresh;

	/* A bad sector holds zeros, ones, noise, or a marker with one wrong bit. */
	array->bad[1] = blank;
	random_fill(&seed, array->bad[2].bytes, MAX_SECTOR);
	array->bad[3] = array->fresh;
	array->bad[3].bytes[part->marker_at + 2] ^= 0x10;
	return array;
}

void sector_make_bad(unsigned int number, unsigned int kind)
{
	struct sector *sector = sector_edit(number);

	sector->meant = &current->bad[kind % BAD_KINDS];
	sector->factory_bad = true;
}
