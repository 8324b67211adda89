// SPDX-License-Identifier: GPL-2.0-only
/* Whether the chip has a readable table, and whether each retired sector deserved it. */

#include "board.h"
#include "report.h"
#include "table.h"

#define TESTED_SPARES	40

struct tables shown;
bool has_shown, table_went_back;

/* The value of chip_changes at the last look. */
static unsigned int looked_at;
/* The same at the last probe that could write. */
static unsigned int repaired_at;
static unsigned int last_paid_run;
static bool destroyed[MAX_DIES], accept_next;

void table_begin(void)
{
	has_shown = false;
	table_went_back = false;
	looked_at = 0;
	repaired_at = 0;
	last_paid_run = 0;
	accept_next = false;
	memset(destroyed, 0, sizeof(destroyed));
	format_forget();
}

/* The next table is made from the markers, or is an old one: its retirements are not new. */
void table_accept_next(void)
{
	accept_next = true;
}

/* Each run of failures that are the whole chip's may cost one sector: its first looks real. */
static bool run_pays(unsigned int run)
{
	static unsigned long paid[BITS_TO_LONGS(1 << 20)];

	for (; last_paid_run < run; last_paid_run++)
		__clear_bit(last_paid_run + 1, paid);
	if (test_bit(run, paid))
		return false;
	__set_bit(run, paid);
	return true;
}

static void judge_retirement(unsigned int number)
{
	const struct sector *sector = &sectors[number];

	if (sector->factory_bad || sector->accounted)
		return;
	sector_edit(number)->accounted = true;
	if (accept_next || sector->at_fault || sector->recurs)
		return;

	if (!sector->burst_run)
		complaint("spares/sound-sector", "die %u sector %u is retired, and never failed",
			  number / DIE_SECTORS, number % DIE_SECTORS);
	else if (!run_pays(sector->burst_run))
		complaint("spares/burst", "die %u sector %u is the second that one burst retires",
			  number / DIE_SECTORS, number % DIE_SECTORS);
}

static unsigned int count_entries(const struct table *table, unsigned int entry)
{
	unsigned int count = 0;

	for (unsigned int slot = 0; slot < SLOTS; slot++)
		count += table_entry(table, slot) == entry;
	return count;
}

/* The sector that @entry of @slot puts out of use, or -1. */
static int retired_by(unsigned int die, unsigned int slot, unsigned int entry)
{
	if (entry >= ENTRY_TABLE)
		return -1;
	return entry >= ENTRY_GROWN_BAD ? slot_sector(die, slot) :
					  die * DIE_SECTORS + (entry & ~ENTRY_GROWN_HOME);
}

/* A sector that has been taken back has to earn its next retirement. */
static void note_return(unsigned int die, unsigned int slot, unsigned int entry)
{
	int was = retired_by(die, slot, table_entry(&shown.die[die], slot));

	if (was >= 0 && entry >= ENTRY_TABLE && !sectors[was].unsound &&
	    sectors[was].changed_at > looked_at)
		sector_edit(was)->accounted = false;
}

static void judge_table(unsigned int die, const struct table *table)
{
	unsigned int kept = count_entries(table, ENTRY_TABLE);

	for (unsigned int slot = 0; slot < SLOTS; slot++) {
		unsigned int entry = table_entry(table, slot);

		if (has_shown && entry == table_entry(&shown.die[die], slot))
			continue;
		if (has_shown)
			note_return(die, slot, entry);
		if (retired_by(die, slot, entry) >= 0)
			judge_retirement(retired_by(die, slot, entry));
	}
	if (has_shown && kept > max(TABLE_SECTORS, count_entries(&shown.die[die], ENTRY_TABLE)))
		complaint("spares/table", "the table of die %u takes spares to have %u sectors",
			  die, kept);
}

const struct tables *table_read_file(void)
{
	static union {
		char page[PAGE_SIZE];
		struct tables tables;
	} file;

	if (board_show("table", file.page) != part->dies * sizeof(struct table))
		violation("opens/no-file", "the chip is ready, and sysfs has no table");
	return &file.tables;
}

static unsigned int count_factory_bad(const struct table *table)
{
	unsigned int count = count_entries(table, ENTRY_FACTORY_BAD);

	for (unsigned int slot = 0; slot < SLOTS; slot++)
		count += table_entry(table, slot) < ENTRY_GROWN_HOME;
	return count;
}

/* Whether the driver has made the die's table afresh from the markers, since the last look. */
bool table_is_first(unsigned int die)
{
	return count_factory_bad(&table_read_file()->die[die]) > count_factory_bad(&shown.die[die]);
}

/* Reads the table from sysfs, and judges what is new in it. Returns true if anything is. */
bool table_look(void)
{
	const struct tables *tables = table_read_file();
	bool changed = false;

	for (unsigned int die = 0; die < part->dies; die++) {
		const struct table *table = &tables->die[die];

		if (has_shown && !memcmp(table, &shown.die[die], sizeof(*table)))
			continue;
		judge_table(die, table);
		shown.die[die] = *table;
		destroyed[die] = false;
		changed = true;
	}
	has_shown = true;
	accept_next = false;
	looked_at = chip_changes;
	return changed;
}

bool table_is_in_force(unsigned int sector)
{
	const struct table *table = &shown.die[sector / DIE_SECTORS];
	const struct header *header = format_header(sector);

	return header && header->sequence == table->sequence && header->crc == table->crc;
}

/* A piece of the table in force, or of one that was written well since. */
static bool is_current(unsigned int number)
{
	const struct sector *sector = &sectors[number];

	if (has_shown && table_is_in_force(number))
		return true;
	return sector->written_at > looked_at && !sector->unsound && format_header(number);
}

/* Readable means at every read: a loose bit counts as wrong. */
static bool die_is_readable(unsigned int die, bool *damaged)
{
	const struct header *readable[SLOTS];
	unsigned int count = 0;
	struct bits wrong;

	for (unsigned int slot = 0; slot < SLOTS; slot++) {
		unsigned int number = slot_sector(die, slot);
		const struct sector *sector = &sectors[number];

		if (sector->meant->bytes[0] != MAGIC[0] || !is_current(number))
			continue;
		if (sector_wrong_bits(sector, &wrong) <= part->strength)
			readable[count++] = format_header(number);
		else if (bits_count(&sector->flaws->hidden))
			*damaged = true;
	}

	for (unsigned int i = 0; i < count; i++) {
		unsigned int pieces = 0;

		/* An update that has not reached copy 1 is no table yet. */
		if (has_shown && !readable[i]->copy &&
		    readable[i]->sequence != shown.die[die].sequence)
			continue;
		for (unsigned int j = 0; j < count; j++)
			if (readable[j]->sequence == readable[i]->sequence &&
			    readable[j]->crc == readable[i]->crc)
				pieces |= BIT(readable[j]->piece);
		if (pieces == BIT(part->pieces) - 1)
			return true;
	}
	return false;
}

/* Whether damage that the driver was not told of has left the die without a table. */
bool table_is_lost(unsigned int die)
{
	return !die_is_readable(die, &destroyed[die]) && destroyed[die];
}

/* Whether it has none, with no such damage. */
bool table_was_erased(unsigned int die)
{
	return !die_is_readable(die, &destroyed[die]) && !destroyed[die];
}

/* Whether an update that failed has got as far as a readable sector of copy 1. */
bool table_has_successor(unsigned int die)
{
	struct bits wrong;

	for (unsigned int slot = 0; slot < SLOTS; slot++) {
		unsigned int number = slot_sector(die, slot);
		const struct header *header = format_header(number);

		if (header && header->copy &&
		    le32_to_cpu(header->sequence) > le32_to_cpu(shown.die[die].sequence) &&
		    sector_wrong_bits(&sectors[number], &wrong) <= part->strength)
			return true;
	}
	return false;
}

bool table_was_destroyed(void)
{
	bool any = false;

	for (unsigned int die = 0; die < part->dies; die++)
		any |= table_is_lost(die);
	return any;
}

/* The sectors of the table in force that the driver has not erased, whatever their damage. */
unsigned int table_count_remains(unsigned int die)
{
	unsigned int count = 0;

	for (unsigned int slot = 0; slot < SLOTS; slot++)
		count += table_is_in_force(slot_sector(die, slot));
	return count;
}

/* The sectors that still show the header of the table in force. */
unsigned int table_count_headers(unsigned int die)
{
	unsigned int headers = 0;
	struct bits wrong;

	for (unsigned int slot = 0; slot < SLOTS; slot++) {
		unsigned int number = slot_sector(die, slot);

		if (table_is_in_force(number) &&
		    (sector_wrong_bits(&sectors[number], &wrong) <= part->strength ||
		     !memchr_inv(&wrong, 0, sizeof(struct header))))
			headers++;
	}
	return headers;
}

static bool shows_magic(const struct sector *sector)
{
	unsigned int flips = 0;

	for (unsigned int i = 0; i < strlen(MAGIC); i++)
		flips += hweight8(sector_cells(sector)->bytes[i] ^ MAGIC[i]);
	return flips <= part->strength;
}

/* The sectors of older tables that have withstood an erase and a program. */
unsigned int table_count_stubborn(unsigned int die)
{
	unsigned int count = 0;

	for (unsigned int slot = 0; slot < SLOTS; slot++) {
		unsigned int number = slot_sector(die, slot);
		const struct sector *sector = &sectors[number];

		if (sector->defiance >= 2 && !table_is_in_force(number) && shows_magic(sector))
			count++;
	}
	return count;
}

void table_expect_no_orphans(void)
{
	repaired_at = chip_changes;
}

/* A page in a free spare, which no probe has had the chance to deal with. */
static bool has_orphan(unsigned int die)
{
	for (unsigned int slot = 0; slot < SLOTS; slot++) {
		unsigned int number = slot_sector(die, slot);

		if (table_entry(&shown.die[die], slot) >= ENTRY_TABLE && !format_header(number) &&
		    sectors[number].changed_at > repaired_at &&
		    (memchr_inv(sector_cells(&sectors[number]), 0xff, part->data_size) ||
		     memchr_inv(sectors[number].meant, 0xff, part->data_size)))
			return true;
	}
	return false;
}

bool table_may_have_orphan(void)
{
	return has_orphan(0) || has_orphan(part->dies - 1);
}

/* Whether a format has counted a good sector as bad, and its marker may read right again. */
bool table_has_unstable_marker(void)
{
	for (unsigned int i = 0; i < part->dies * SLOTS; i++) {
		unsigned int entry = table_entry(&shown.die[i / SLOTS], i % SLOTS);
		const struct sector *sector;

		if (entry >= ENTRY_GROWN_HOME && entry != ENTRY_FACTORY_BAD)
			continue;
		sector = &sectors[retired_by(i / SLOTS, i % SLOTS, entry)];
		if (sector->flaws &&
		    memchr_inv(sector->flaws->loose.bytes + part->marker_at, 0, MARKER_SIZE))
			return true;
	}
	return false;
}

/* A table that lacks a sector, beside a page that it does not list, looks like an outdated one. */
bool table_looks_outdated(void)
{
	for (unsigned int die = 0; die < part->dies; die++)
		if (destroyed[die] && table_count_headers(die) < COPIES * part->pieces &&
		    has_orphan(die))
			return true;
	return false;
}

/* Whether each die has a sound spare, and sound sectors for another table besides. */
bool table_has_sound_spares(void)
{
	for (unsigned int die = 0; die < part->dies; die++) {
		unsigned int spares = 0, vacant = 0;

		for (unsigned int slot = 0; slot < SLOTS; slot++) {
			unsigned int entry = table_entry(&shown.die[die], slot);
			const struct sector *sector = &sectors[slot_sector(die, slot)];

			if (entry < ENTRY_TABLE || sector->fails || sector->at_fault ||
			    table_is_in_force(slot_sector(die, slot)))
				continue;
			vacant++;
			spares += entry == ENTRY_SPARE && !sector->burst_run;
		}
		/* Retiring a sector of the old table takes a second update. */
		if (!spares || vacant <= 2 * COPIES * part->pieces)
			return false;
	}
	return true;
}

/*
 * Whether each die has sound sectors for one table, if those of the lost one count too.
 * The driver tests only a few spares, and cannot find sound ones among many worn ones.
 */
bool table_has_room_for_one(void)
{
	for (unsigned int die = 0; die < part->dies; die++) {
		unsigned int for_table = 0, spares = 0, worn_spares = 0;

		for (unsigned int slot = 0; slot < SLOTS; slot++) {
			const struct sector *sector = &sectors[slot_sector(die, slot)];
			bool sound = !sector->fails && !sector->at_fault && !sector->burst_run;
			unsigned int entry = table_entry(&shown.die[die], slot);

			for_table += entry == ENTRY_TABLE && sound;
			spares += entry == ENTRY_SPARE && sound;
			worn_spares += entry == ENTRY_SPARE && !sound;
		}
		if (for_table + (worn_spares < TESTED_SPARES ? spares : 0) <
		    COPIES * part->pieces * (table_is_lost(die) ? 1 : 2))
			return false;
	}
	return true;
}
