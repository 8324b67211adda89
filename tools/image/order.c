// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whether a dump's dies are all there, and in order. A page does not say where it
 * belongs, so with a saved table, swapped dies would pass ECC and give a scrambled image.
 */

#include "image.h"

#define CURE	"the dump must hold every die once, die 0 first"

/* The start of the table that a pool sector holds, in dump->scratch, or NULL. */
static const struct and_table *table_head(struct dump *dump, const struct die *die,
					  unsigned int sector, bool *sound)
{
	const struct and_fragment *fragment = (const void *)dump->scratch;

	memcpy(dump->scratch, die_sector(die, sector), and_sector_size(dump->type));
	if (and_count_flips(fragment->magic, (const u8 *)AND_TABLE_MAGIC, AND_MAGIC_SIZE) >
	    dump->type->strength)
		return NULL;

	*sound = and_ecc_correct(&dump->ecc, AND_CONTENT_TABLE, dump->scratch,
				 dump->scratch + dump->type->page_size) >= 0;
	if (le16_to_cpu(fragment->version) != AND_FORMAT_VERSION ||
	    le16_to_cpu(fragment->sector) != sector || fragment->index ||
	    memcmp(fragment->payload, AND_TABLE_MAGIC, AND_MAGIC_SIZE))
		return NULL;

	return (const void *)fragment->payload;
}

static bool dies_are_equal(const struct dump *dump)
{
	return dump->part->dies == 2 &&
	       !memcmp(dump->dies[0].sectors, dump->dies[1].sectors, dump->file.size / 2);
}

static const char *misplacement(const struct dump *dump, const struct die *die,
				const struct and_table *head)
{
	if (head->dies == 2 && dump->part->dies == 1)
		return "the table is for another part; " CURE " (--die1 names a second file)";
	if (head->dies == 1 && dump->part->dies == 2)
		return "the table is for another part; if the second half is padding, give --part";
	if (dump->part->dies != 2 || head->die != !die->source.die)
		return NULL;

	return dies_are_equal(dump) ?
	       "the table is for the other die: one die was read twice; " CURE :
	       "the table is for the other die: the dies are swapped, or one is repeated; " CURE;
}

/* A sound table sector that names another place settles it. No saved table overrides that. */
void refuse_if_misplaced(struct dump *dump, const struct die *die)
{
	const struct and_table *head;
	unsigned int sector;
	const char *cause;
	bool sound;

	for (sector = AND_HOMES; sector < AND_SECTORS; sector++) {
		head = table_head(dump, die, sector, &sound);
		cause = head && sound ? misplacement(dump, die, head) : NULL;
		if (cause)
			refuse_die(dump, die, cause, NULL);
	}
}

static bool holds_junk(const struct die *die, unsigned int sector)
{
	const struct and_die_type *type = die->source.part->die;
	const u8 *bytes = die_sector(die, sector);

	return !and_has_marker(type, bytes + type->page_size) &&
	       and_count_zeros(bytes, and_sector_size(type), type->strength) > type->strength;
}

/* Signs that @table is @die's: junk in its bad sectors, and damaged table sectors that name it. */
static int signs_for(struct dump *dump, const struct die *die, const struct and_table *table)
{
	const struct and_table *head;
	unsigned int slot;
	int signs = 0;
	bool sound;

	for (slot = 0; slot < AND_POOL; slot++) {
		u16 entry = and_pool_get(table, slot);

		if (entry < AND_HOMES)
			signs += holds_junk(die, entry);
		else if (entry == AND_POOL_FACTORY_BAD)
			signs += holds_junk(die, AND_HOMES + slot);

		head = table_head(dump, die, AND_HOMES + slot, &sound);
		signs += head && head->die == table->die;
	}

	return signs;
}

static bool both_fit(struct dump *dump, const struct and_table *tables, bool swapped,
		     bool allow_stale)
{
	const char *why;
	struct die *die;

	for (die = dump->dies; die < dies_end(dump); die++)
		if (and_check_saved_table(&die->source, &tables[die->source.die ^ swapped],
					  allow_stale, &why))
			return false;

	return true;
}

/* Above 0 if the dies seem in order, and below if they seem swapped. */
static int weigh_order(struct dump *dump, const struct and_table *tables, bool allow_stale)
{
	int weight = both_fit(dump, tables, false, true) - both_fit(dump, tables, true, true);
	const struct die *die;

	if (weight)
		return weight;

	for (die = dump->dies; die < dies_end(dump); die++)
		weight += signs_for(dump, die, &tables[die->source.die]) -
			  signs_for(dump, die, &tables[!die->source.die]);
	if (weight || allow_stale)
		return weight;

	return both_fit(dump, tables, false, false) - both_fit(dump, tables, true, false);
}

/* For two dies that have both lost their tables, and two valid saved ones. */
void check_order(struct dump *dump, const struct and_table *tables, bool allow_stale)
{
	int weight = weigh_order(dump, tables, allow_stale);

	if (weight < 0)
		errx(EXIT_FAILURE, "%s: the dies are swapped: each fits the other's saved table; "
		     CURE, dump->file.path);
	if (!weight && both_fit(dump, tables, false, allow_stale))
		warnx("%s: nothing in it shows which die is which; %s", dump->file.path,
		      "if they are swapped, so is each pair of pages");
}

/* Two new dies without a defect are equal too, so this cannot refuse. */
void warn_if_repeated(const struct dump *dump)
{
	if (dies_are_equal(dump))
		warnx("%s: both dies are the same to the byte; was one read twice?",
		      dump->file.path);
}
