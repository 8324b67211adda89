// SPDX-License-Identifier: GPL-2.0-only
/* The commands that print: info and table. */

#include "image.h"

#define MAP_CELL_SECTORS	8
#define MAP_ROW_CELLS		64

/* In rising order of what a cell of the map should show. */
enum sector_kind { SECTOR_GOOD, SECTOR_TABLE, SECTOR_FACTORY_BAD, SECTOR_GROWN_BAD };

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

static void print_map(const struct die *die)
{
	unsigned int cell, sector = 0;

	printf("\nDie %u, %u sectors a character: G grown-bad, f factory-bad, t table\n",
	       die->source.die, MAP_CELL_SECTORS);
	while (sector < AND_SECTORS) {
		printf("%7u  ", sector);
		for (cell = 0; cell < MAP_ROW_CELLS; cell++) {
			enum sector_kind worst = SECTOR_GOOD;

			do {
				worst = max_t(int, worst, sector_kind(&die->survey.table, sector));
			} while (++sector % MAP_CELL_SECTORS);
			putchar(".tfG"[worst]);
		}
		putchar('\n');
	}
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
		print_map(die);

	return counts.damaged ? EXIT_DAMAGED : EXIT_SUCCESS;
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
	else if (!die->table_from_file && test_bit(sector - AND_HOMES, die->survey.live))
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
