// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks that a dump has every die, in the right order. A page does not store its own
 * address. With a saved table, swapped dies would pass ECC and give a wrong image.
 */

#include "image.h"

#define ADVICE	"the dump must hold every die once, die 0 first"

/* If @sector holds the start of a table, returns it (in dump->scratch). @ecc_ok: ECC passed. */
static const struct and_table *table_head(struct dump *dump, const struct die *die,
					  unsigned int sector, bool *ecc_ok)
{
	const struct and_fragment *fragment = (const void *)dump->scratch;

	memcpy(dump->scratch, die_sector(die, sector), and_sector_size(dump->type));
	if (and_count_flips(fragment->magic, (const u8 *)AND_TABLE_MAGIC, AND_MAGIC_SIZE) >
	    dump->type->strength)
		return NULL;

	*ecc_ok = and_ecc_correct(&dump->ecc, AND_CONTENT_TABLE, dump->scratch,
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
	       !memcmp(dump->dies[0].file.bytes, dump->dies[1].file.bytes, dump->file.size / 2);
}

static const char *misplacement(const struct dump *dump, const struct die *die,
				const struct and_table *head)
{
	if (head->dies == 2 && dump->part->dies == 1)
		return "the table is for another part; " ADVICE " (--die1 names a second file)";
	if (head->dies == 1 && dump->part->dies == 2)
		return "the table is for another part; if the second half is padding, give --part";
	if (dump->part->dies != 2 || head->die != !die->source.die)
		return NULL;

	return dies_are_equal(dump) ?
	       "the table is for the other die: one die was read twice; " ADVICE :
	       "the table is for the other die: the dies are swapped, or one is repeated; " ADVICE;
}

/* Refuses a die whose own table names another die or part, even if a saved table is given. */
void refuse_if_misplaced(struct dump *dump, const struct die *die)
{
	const struct and_table *head;
	unsigned int sector;
	const char *cause;
	bool ecc_ok;

	for (sector = AND_HOMES; sector < AND_SECTORS; sector++) {
		head = table_head(dump, die, sector, &ecc_ok);
		cause = head && ecc_ok ? misplacement(dump, die, head) : NULL;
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

/*
 * Counts the signs that @table belongs to @die: junk in the sectors that @table lists
 * as bad, and damaged table sectors that have @table's die number.
 */
static int signs_for(struct dump *dump, const struct die *die, const struct and_table *table)
{
	const struct and_table *head;
	unsigned int slot;
	int signs = 0;
	bool ecc_ok;

	for (slot = 0; slot < AND_POOL; slot++) {
		u16 entry = and_pool_get(table, slot);

		if (entry < AND_HOMES)
			signs += holds_junk(die, entry);
		else if (entry == AND_POOL_FACTORY_BAD)
			signs += holds_junk(die, AND_HOMES + slot);

		head = table_head(dump, die, AND_HOMES + slot, &ecc_ok);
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

/* Call this if both dies have lost their tables, and both saved tables are valid. */
void check_order(struct dump *dump, const struct and_table *tables, bool allow_stale)
{
	int weight = weigh_order(dump, tables, allow_stale);

	if (weight < 0)
		errx(EXIT_FAILURE, "%s: the dies are swapped: each fits the other's saved table; "
		     ADVICE, dump->file.path);
	if (!weight && both_fit(dump, tables, false, allow_stale))
		warnx("%s: nothing in it shows which die is which; %s", dump->file.path,
		      "if the dies are swapped, the image has its even and odd pages swapped");
}

/* Only a warning, because two new dies without bad sectors are equal too. */
void warn_if_repeated(const struct dump *dump)
{
	if (dies_are_equal(dump))
		warnx("%s: both dies are the same in every byte; was one read twice?",
		      dump->file.path);
}
