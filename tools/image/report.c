// SPDX-License-Identifier: GPL-2.0-only
/* The commands that print: info and table. */

#include "image.h"

#define MAP_CELL_SECTORS	8
#define MAP_ROW_CELLS		64

/* A character of the map stands for several sectors, and shows the highest of their kinds. */
enum sector_kind { SECTOR_GOOD, SECTOR_TABLE, SECTOR_FACTORY_BAD, SECTOR_GROWN_BAD };

/* @unmarked: the sectors without the marker. @filled: the unmarked sectors that are not blank. */
struct marker_scan {
	DECLARE_BITMAP(unmarked, AND_SECTORS);
	DECLARE_BITMAP(filled, AND_SECTORS);
};

static enum sector_kind sector_kind(const struct and_table *table, unsigned int sector)
{
	unsigned int holder = sector < AND_HOMES ? and_table_sector(table, sector) : sector;
	u16 entry;

	if (holder < AND_HOMES)
		return SECTOR_GOOD;

	entry = and_pool_get(table, holder - AND_HOMES);
	if (holder != sector)
		return entry & AND_POOL_HOME_GROWN ? SECTOR_GROWN_BAD : SECTOR_FACTORY_BAD;
	if (entry == AND_POOL_GROWN_BAD)
		return SECTOR_GROWN_BAD;
	if (entry == AND_POOL_FACTORY_BAD)
		return SECTOR_FACTORY_BAD;

	return entry == AND_POOL_TABLE ? SECTOR_TABLE : SECTOR_GOOD;
}

/* Each character shows the highest of its sectors' @levels, as one of @symbols. */
static void print_map(const struct die *die, const u8 *levels, const char *symbols,
		      const char *legend)
{
	unsigned int cell, sector = 0;

	printf("\nDie %u, %u sectors a character: %s\n", die->source.die, MAP_CELL_SECTORS, legend);
	while (sector < AND_SECTORS) {
		printf("%7u  ", sector);
		for (cell = 0; cell < MAP_ROW_CELLS; cell++) {
			u8 worst = 0;

			do {
				worst = max_t(u8, worst, levels[sector]);
			} while (++sector % MAP_CELL_SECTORS);
			putchar(symbols[worst]);
		}
		putchar('\n');
	}
}

static void print_table_map(const struct die *die)
{
	u8 kinds[AND_SECTORS];
	unsigned int sector;

	for (sector = 0; sector < AND_SECTORS; sector++)
		kinds[sector] = sector_kind(&die->survey.table, sector);
	print_map(die, kinds, ".tfG", "G grown-bad, f factory-bad, t table");
}

static void scan_markers(struct die *die, struct marker_scan *scan)
{
	/* Reading a dump cannot fail. */
	*scan = (struct marker_scan){ };
	and_scan_markers(&die->source, false, scan->unmarked);
	and_scan_markers(&die->source, true, scan->filled);
}

/* A format replaces every unmarked sector. With erase-trust-blank, it keeps the blank ones. */
static void print_format_verdict(const struct die *die, const struct marker_scan *scan)
{
	unsigned int unmarked = bitmap_weight(scan->unmarked, AND_SECTORS);
	unsigned int filled = bitmap_weight(scan->filled, AND_SECTORS);
	unsigned int index = die->source.die, most = AND_POOL - AND_TABLE_SECTORS;

	printf("Die %u markers: %u sectors have none: %u blank, %u not blank\n", index, unmarked,
	       unmarked - filled, filled);
	if (unmarked <= most)
		printf("Die %u format:  possible, leaving %u spares\n", index, most - unmarked);
	else if (filled <= most)
		printf("Die %u format:  too many; only with erase-trust-blank, leaving %u spares\n",
		       index, most - filled);
	else
		printf("Die %u format:  cannot be formatted: at most %u sectors can be replaced\n",
		       index, most);
}

static void print_marker_map(const struct die *die, const struct marker_scan *scan)
{
	u8 levels[AND_SECTORS];
	unsigned int sector;

	for (sector = 0; sector < AND_SECTORS; sector++)
		levels[sector] = test_bit(sector, scan->unmarked) + test_bit(sector, scan->filled);
	print_map(die, levels, ".bU", "U unmarked and not blank, b unmarked and blank");
}

/* For each die without a table, prints whether the driver could format it. */
static void print_markers(struct dump *dump)
{
	struct marker_scan scans[AND_MAX_DIES];
	struct die *die;

	printf("Part:          %s\n", dump->part->name);
	for (die = dump->dies; die < dies_end(dump); die++) {
		if (die->survey.verdict == AND_HAS_TABLE) {
			printf("Die %u format:  possible, with its own table\n", die->source.die);
			continue;
		}
		scan_markers(die, &scans[die->source.die]);
		print_format_verdict(die, &scans[die->source.die]);
	}
	for (die = dump->dies; die < dies_end(dump); die++)
		if (die->survey.verdict != AND_HAS_TABLE)
			print_marker_map(die, &scans[die->source.die]);
}

static const char *table_condition(const struct die *die)
{
	if (die->survey.table.flags & AND_TABLE_WIPING)
		return "of an unfinished format";
	if (die->table_from_file)
		return "from the saved file";

	return die->survey.intact ? "intact" : "to be refreshed after bit flips or a power cut";
}

static void print_health(const struct die *die)
{
	const struct and_table *table = &die->survey.table;
	struct and_health health;

	if (die->survey.verdict == AND_FRESH)
		printf("Die %u table:  none yet, factory-fresh\n", die->source.die);
	else
		printf("Die %u table:  format %u, sequence %u, %s\n", die->source.die,
		       le16_to_cpu(table->version), le32_to_cpu(table->sequence),
		       table_condition(die));

	and_table_health(table, &health);
	printf("Die %u health: %u factory-bad, %u grown-bad, %u spares left, %u table sectors\n",
	       die->source.die, health.factory_bad, health.grown_bad, health.spares_left,
	       health.table_sectors);
}

static void print_bad_blocks(const struct dump *dump)
{
	unsigned int block, count = 0;

	printf("Bad blocks:  ");
	for (block = 0; block < and_part_blocks(dump->part); block++) {
		if (and_block_is_bad(&dump->dies->survey.table, block)) {
			printf(" %u", block);
			count++;
		}
	}
	puts(count ? "" : " none");
}

int command_info(struct dump *dump, const struct options *options, char **paths)
{
	const struct and_die_type *type = dump->type;
	struct page_counts counts = { };
	const struct die *die;
	unsigned int page;

	if (!dump_is_usable(dump))
		print_markers(dump);
	dump_refuse_if_unusable(dump);

	for (page = 0; page < part_pages(dump->part); page++)
		if (!dump_page_is_in_bad_block(dump, page))
			dump_read_page(dump, page, &counts);

	printf("Part:         %s\n", dump->part->name);
	printf("Device:       %u bytes, eraseblock %u, page %u + %u\n",
	       part_pages(dump->part) * type->page_size, type->block_pages * type->page_size,
	       type->page_size, type->oob_size);
	for (die = dump->dies; die < dies_end(dump); die++)
		print_health(die);
	print_bad_blocks(dump);
	printf("Pages:        %u written, %u blank, %u beyond repair\n", counts.written,
	       counts.blank, counts.damaged);
	printf("Bit flips:    in %u pages, at most %u in one; ECC corrects %u\n",
	       counts.corrected, counts.most_flips, type->strength);
	for (die = dump->dies; die < dies_end(dump); die++)
		print_table_map(die);

	if (!counts.damaged)
		return EXIT_SUCCESS;

	dump_warn_of_wiring(dump);
	return EXIT_DAMAGED;
}

static void print_sector(const struct die *die, unsigned int sector)
{
	static const char * const names[] = {
		[SECTOR_TABLE] = "table",
		[SECTOR_FACTORY_BAD] = "factory-bad",
		[SECTOR_GROWN_BAD] = "grown-bad",
	};
	const struct and_table *table = &die->survey.table;
	enum sector_kind kind = sector_kind(table, sector);

	if (kind == SECTOR_GOOD)
		return;

	printf("die %u sector %u %s", die->source.die, sector, names[kind]);
	if (sector < AND_HOMES)
		printf(" spare %u", and_table_sector(table, sector));
	else if (!die->table_from_file && test_bit(sector - AND_HOMES, die->survey.current_slots))
		printf(" in-force");
	putchar('\n');
}

int command_table(struct dump *dump, const struct options *options, char **paths)
{
	unsigned int sector, block;
	const struct die *die;

	for (die = dump->dies; die < dies_end(dump); die++)
		for (sector = 0; sector < AND_SECTORS; sector++)
			print_sector(die, sector);

	for (block = 0; block < and_part_blocks(dump->part); block++)
		if (and_block_is_bad(&dump->dies->survey.table, block))
			printf("block %u bad\n", block);

	return EXIT_SUCCESS;
}
