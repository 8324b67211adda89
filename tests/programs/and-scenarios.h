/* SPDX-License-Identifier: GPL-2.0-only */
/* The jobs that and-cuts interrupts. Each starts from a factory-fresh chip. */
#ifndef AND_SCENARIOS_H
#define AND_SCENARIOS_H

#include "and-rig.h"

/* No job but a format touches a home beyond these blocks. */
enum { KEPT_BLOCK, WRITTEN_BLOCK, ERASED_BLOCK, MARKED_BLOCK, USED_BLOCKS };

#define MAX_PAGES	32
#define FOREIGN_HOMES	12

enum content { BLANK, FIRST_DATA, SECOND_DATA };

/* A page to check. While it is being changed it may also be beyond repair. */
struct page {
	unsigned int number;
	enum content before;
	enum content after;
};

/**
 * struct scenario - one job
 * @name: for the command line
 * @prepare: brings the chip to where the job starts
 * @act: the job, after a probe; NULL if the probe is the job
 * @retires: sectors that the job finds bad
 * @starts_refused: the chip has no table until the job is done
 * @wipes: the job erases the whole chip
 */
struct scenario {
	const char *name;
	void (*prepare)(void);
	int (*act)(void);
	unsigned int retires;
	bool starts_refused;
	bool wipes;
};

static bool worn;
static struct table old_tables[MAX_DIES];
static struct page pages[MAX_PAGES];
static unsigned int page_count;

static void page_content(unsigned int page, enum content content, unsigned char *data)
{
	uint64_t state = 4 * page + content;

	if (content == BLANK)
		memset(data, 0xff, chip.page_size);
	else
		random_fill(&state, data, chip.page_size);
}

static void watch_pages(unsigned int first, unsigned int count, enum content before,
			enum content after)
{
	while (count--)
		pages[page_count++] = (struct page){ first++, before, after };
}

/* With one call, so that both dies are at work. */
static int write_pages(unsigned int first, unsigned int count, enum content content)
{
	unsigned char data[count * chip.page_size];

	for (unsigned int i = 0; i < count; i++)
		page_content(first + i, content, data + i * chip.page_size);
	return flash_write(&chip.flash, first * chip.page_size, data, sizeof(data));
}

static int erase_block(unsigned int block)
{
	return flash_erase(&chip.flash, block * chip.flash.info.erasesize,
			   chip.flash.info.erasesize);
}

static void fill_block(unsigned int block, unsigned int count, enum content after)
{
	if (erase_block(block) || write_pages(block * chip.block_pages, count, FIRST_DATA))
		die("cannot fill block %u", block);
	watch_pages(block * chip.block_pages, count, FIRST_DATA, after);
}

/*
 * Leaves just enough table sectors for one update. That is the tight case, and
 * it has far fewer operations, as there are few sectors to sweep.
 */
static void wear_table_sectors(void)
{
	unsigned int kept = 0;

	if (chip.dies > 1)
		die("only a single die can be worn");

	chip_get_tables(old_tables);
	for (unsigned int slot = 0; slot < POOL; slot++)
		if (old_tables->pool[slot] == FOR_TABLE && ++kept > 2 * chip.table_span)
			sector_control("fail", pool_sector(0, slot), "");
}

/* Data, some of it in a spare for a sector that failed. */
static void prepare_used_chip(void)
{
	if (chip_bind() || !chip.ready)
		die("the fresh chip was not taken");

	if (worn)
		wear_table_sectors();
	set_text(chip.sim, "fail_next", "2 program");
	fill_block(KEPT_BLOCK, 8, FIRST_DATA);
	fill_block(WRITTEN_BLOCK, 2, FIRST_DATA);
	chip_get_tables(old_tables);
}

static unsigned int last_spare(unsigned int die_number)
{
	unsigned int slot = POOL - 1;

	while (old_tables[die_number].pool[slot] != SPARE)
		slot--;
	return pool_sector(die_number, slot);
}

/* The next spare gets another page, which shows if the table names it too soon. */
static void fail_page(unsigned int page, const char *how)
{
	unsigned char other[MAX_SECTOR_SIZE];

	sector_control("fail", page_sector(old_tables, page), how);
	array_read(page_sector(old_tables, 0), 1, other);
	array_write(last_spare(page % chip.dies), 1, other);
}

static unsigned int first_new_page(void)
{
	return WRITTEN_BLOCK * chip.block_pages + 2;
}

static void prepare_program_failure(void)
{
	prepare_used_chip();
	watch_pages(first_new_page(), chip.dies, BLANK, SECOND_DATA);
	fail_page(first_new_page() + chip.dies - 1, "program");
}

static void prepare_spare_failure(void)
{
	prepare_program_failure();
	sector_control("fail", last_spare(chip.dies - 1), "program");
}

static int write_new_pages(void)
{
	return write_pages(first_new_page(), chip.dies, SECOND_DATA);
}

static void prepare_erase_failure(void)
{
	prepare_used_chip();
	fill_block(ERASED_BLOCK, 4, BLANK);
	fail_page(ERASED_BLOCK * chip.block_pages, "erase");
}

static int erase_filled_block(void)
{
	return erase_block(ERASED_BLOCK);
}

/* The first table sector from @slot on, round the pool, that is in use or vacant. */
static unsigned int next_table_slot(unsigned int die_number, unsigned int slot, bool in_use)
{
	while (old_tables[die_number].pool[slot % POOL] != FOR_TABLE ||
	       sector_holds_table(pool_sector(die_number, slot % POOL)) != in_use)
		slot++;
	return slot % POOL;
}

static void prepare_bit_flip(void)
{
	unsigned int die_number = chip.dies - 1;

	prepare_used_chip();
	sector_control("flip", pool_sector(die_number, next_table_slot(die_number, 0, true)),
		       "1000");
}

/* The second sector of the new table fails to program, and one of the old to erase. */
static void prepare_table_failures(void)
{
	unsigned int old, new;

	prepare_used_chip();
	old = next_table_slot(0, 0, true);
	new = next_table_slot(0, next_table_slot(0, old, false) + 1, false);
	sector_control("fail", pool_sector(0, old), "erase");
	sector_control("fail", pool_sector(0, new), "program");
}

static int mark_block(void)
{
	__kernel_loff_t offset = MARKED_BLOCK * chip.flash.info.erasesize;

	return ioctl(chip.flash.fd, MEMSETBADBLOCK, &offset) ? -errno : 0;
}

static void prepare_lost_table(void)
{
	unsigned char zeros[MAX_SECTOR_SIZE] = { };

	prepare_used_chip();
	for (unsigned int sector = 0; sector < chip.dies * SECTORS; sector++)
		if (sector % SECTORS >= HOMES && sector_holds_table(sector))
			array_write(sector, 1, zeros);
}

/* Makes a request of a chip that is still refused. */
static int request(const char *name, const void *bytes, size_t size)
{
	int fd, ret;

	if (chip.ready)
		return 0;

	fd = open_in(chip.device, name, O_WRONLY);
	ret = transfer_result(write(fd, bytes, size), size);
	close(fd);
	if (!ret)
		chip_open_mtd();
	return ret;
}

static int restore_table(void)
{
	return request("restore", old_tables, chip.dies * sizeof(*old_tables));
}

/* Someone else's data, with the markers kept, spread over each die. */
static void prepare_foreign_data(void)
{
	unsigned char sector[MAX_SECTOR_SIZE];

	for (unsigned int i = 0; i < FOREIGN_HOMES * chip.dies; i++) {
		unsigned int home = i / chip.dies, at;

		if (home > FOREIGN_HOMES - 3)
			home = HOMES / (FOREIGN_HOMES - home) - 1;
		at = i % chip.dies * SECTORS + home;
		array_read(at, 1, sector);
		page_content(at, FIRST_DATA, sector);
		array_write(at, 1, sector);
		watch_pages(home * chip.dies + i % chip.dies, 1, BLANK, BLANK);
	}
}

static int format_chip(void)
{
	return request("format", "erase", strlen("erase"));
}

static void prepare_fresh_chip(void)
{
	watch_pages(0, 8, BLANK, BLANK);
}

static const struct scenario scenarios[] = {
	{ .name = "first-format", .prepare = prepare_fresh_chip },
	{ .name = "table-update", .prepare = prepare_bit_flip },
	{ .name = "mark-bad", .prepare = prepare_used_chip, .act = mark_block },
	{ .name = "table-move", .prepare = prepare_table_failures, .act = mark_block,
	  .retires = 2 },
	{ .name = "failed-program", .prepare = prepare_program_failure, .act = write_new_pages,
	  .retires = 1 },
	{ .name = "failed-spare", .prepare = prepare_spare_failure, .act = write_new_pages,
	  .retires = 2 },
	{ .name = "failed-erase", .prepare = prepare_erase_failure, .act = erase_filled_block,
	  .retires = 1 },
	{ .name = "restore", .prepare = prepare_lost_table, .act = restore_table,
	  .starts_refused = true },
	{ .name = "format", .prepare = prepare_foreign_data, .act = format_chip,
	  .starts_refused = true, .wipes = true },
};

#endif /* AND_SCENARIOS_H */
