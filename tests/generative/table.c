// SPDX-License-Identifier: GPL-2.0-only
/* Whether the chip has a readable table, and whether each retired sector deserved it. */

#include "board.h"
#include "report.h"
#include "table.h"

struct tables shown;
bool has_shown;

/* The value of chip_changes at the last look. */
static unsigned int looked_at;
static unsigned int last_paid_run;
static bool destroyed[MAX_DIES], accept_next;

void table_begin(void)
{
	has_shown = false;
	looked_at = 0;
	last_paid_run = 0;
	accept_next = false;
	memset(destroyed, 0, sizeof(destroyed));
	format_forget();
}

/* A format on request goes by the markers, and so takes erased sectors for bad. */
void table_accept_next(void)
{
	accept_next = true;
}

/* Each run of failures that are the whole chip's may cost one sector: its first looks real. */
static bool run_pays_for(const struct sector *sector)
{
	static unsigned long paid[BITS_TO_LONGS(1 << 20)];
	unsigned int run = sector->burst_run;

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
	if (accept_next || sector->at_fault)
		return;

	if (!sector->burst_run)
		complaint("spares/sound-sector", "die %u sector %u is retired, and never failed",
			  number / DIE_SECTORS, number % DIE_SECTORS);
	else if (!run_pays_for(sector))
		complaint("spares/burst", "die %u sector %u is retired, and not the first for one burst",
			  number / DIE_SECTORS, number % DIE_SECTORS);
}

static unsigned int count_entries(const struct table *table, unsigned int entry)
{
	unsigned int count = 0;

	for (unsigned int slot = 0; slot < SLOTS; slot++)
		count += table_entry(table, slot) == entry;
	return count;
}

static void judge_table(unsigned int die, const struct table *table)
{
	unsigned int kept = count_entries(table, ENTRY_TABLE);

	for (unsigned int slot = 0; slot < SLOTS; slot++) {
		unsigned int entry = table_entry(table, slot);

		if (has_shown && entry == table_entry(&shown.die[die], slot))
			continue;
		if (entry == ENTRY_GROWN_BAD || entry == ENTRY_FACTORY_BAD)
			judge_retirement(slot_sector(die, slot));
		else if (entry < ENTRY_GROWN_BAD)
			judge_retirement(die * DIE_SECTORS + (entry & ~ENTRY_GROWN_HOME));
	}
	if (has_shown && kept > max(TABLE_SECTORS, count_entries(&shown.die[die], ENTRY_TABLE)))
		complaint("spares/table", "the table of die %u takes spares to have %u sectors",
			  die, kept);
}

/* Reads the table from sysfs, and judges what is new in it. Returns true if anything is. */
bool table_look(void)
{
	static union {
		char page[PAGE_SIZE];
		struct tables tables;
	} file;
	bool changed = false;

	if (board_show("table", file.page) != part->dies * sizeof(struct table))
		violation("opens/no-file", "the chip is ready, and sysfs has no table");

	for (unsigned int die = 0; die < part->dies; die++) {
		const struct table *table = &file.tables.die[die];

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
	return sector->changed_at > looked_at && !sector->unsound && format_header(number);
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

		for (unsigned int j = 0; j < count; j++)
			if (readable[j]->sequence == readable[i]->sequence &&
			    readable[j]->crc == readable[i]->crc)
				pieces |= BIT(readable[j]->piece);
		if (pieces == BIT(part->pieces) - 1)
			return true;
	}
	return false;
}

/* Whether damage that the driver was not told of has left a die without a table. */
bool table_was_destroyed(void)
{
	bool any = false;

	for (unsigned int die = 0; die < part->dies; die++) {
		bool readable = die_is_readable(die, &destroyed[die]);

		any |= !readable && destroyed[die];
	}
	return any;
}

bool table_has_sound_spares(void)
{
	for (unsigned int die = 0; die < part->dies; die++) {
		bool found = false;

		for (unsigned int slot = 0; slot < SLOTS && !found; slot++) {
			const struct sector *sector = &sectors[slot_sector(die, slot)];

			found = table_entry(&shown.die[die], slot) == ENTRY_SPARE &&
				!sector->fails && !sector->at_fault && !sector->burst_run;
		}
		if (!found)
			return false;
	}
	return true;
}
