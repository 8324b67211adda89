// SPDX-License-Identifier: GPL-2.0-only
/* The request to test retired sectors again, and the pattern in the spares that it frees. */

#include "board.h"
#include "faults.h"
#include "report.h"
#include "session.h"

/* The spares that have to hold the pattern. */
static bool reclaimed[MAX_DIES][SLOTS];

void retest_begin(void)
{
	memset(reclaimed, 0, sizeof(reclaimed));
}

bool retest_has_reclaimed(unsigned int die, unsigned int slot)
{
	return reclaimed[die][slot];
}

static bool holds_pattern(const struct sector *sector)
{
	struct bits wrong;

	return !memchr_inv(sector->meant, RECLAIMED_FILL, part->marker_at) &&
	       sector_wrong_bits(sector, &wrong) <= part->strength;
}

/* Whether the table in use puts a page where the pattern is. */
bool retest_fills_a_page(void)
{
	for (unsigned int i = 0; i < part->dies * SLOTS; i++)
		if (table_entry(&shown.die[i / SLOTS], i % SLOTS) < ENTRY_GROWN_BAD &&
		    holds_pattern(&sectors[slot_sector(i / SLOTS, i % SLOTS)]))
			return true;
	return false;
}

static bool has_other_sound_spare(unsigned int die, const struct sector *than)
{
	for (unsigned int slot = 0; slot < SLOTS; slot++) {
		const struct sector *sector = &sectors[slot_sector(die, slot)];

		if (table_entry(&shown.die[die], slot) == ENTRY_SPARE && sector != than &&
		    !sector->flaws && !sector->at_fault && !sector->burst_run &&
		    !holds_pattern(sector))
			return true;
	}
	return false;
}

static bool may_lack_pattern(unsigned int die, unsigned int slot, bool passed)
{
	const struct sector *sector = &sectors[slot_sector(die, slot)];
	unsigned int entry = table_entry(&shown.die[die], slot);

	if (entry == ENTRY_GROWN_BAD || (sector->flaws && bits_count(&sector->flaws->hidden)))
		return true;
	/* It cannot be written any more, or a burst with gaps has made it seem so. */
	if ((sector->fails && sector->at_fault) || sector->recurs)
		return true;
	/* Even then, a sag must have been tested on the other spares first. */
	if (!passed)
		return !sector->burst_run || !sector->unsound ||
		       !has_other_sound_spare(die, sector);
	/* It is in use, or an update that was given up has used it. */
	return (entry != ENTRY_SPARE || (sector->meant == &blank && !sector->unsound)) &&
	       !has_other_sound_spare(die, sector);
}

/* After each request. One that has not @passed may cost a spare its pattern. */
void retest_check_patterns(bool passed)
{
	for (unsigned int die = 0; die < part->dies; die++) {
		for (unsigned int slot = 0; slot < SLOTS; slot++) {
			if (!reclaimed[die][slot])
				continue;
			/* An older table may have a page there. Other rules judge that. */
			if (holds_pattern(&sectors[slot_sector(die, slot)])) {
				reclaimed[die][slot] =
					table_entry(&shown.die[die], slot) >= ENTRY_GROWN_BAD;
				continue;
			}
			reclaimed[die][slot] = false;
			if (!may_lack_pattern(die, slot, passed))
				complaint("wrong/reclaimed", "die %u sector %u lacks its 5Ah", die,
					  HOMES + slot);
		}
	}
}

static void note_reclaimed(unsigned int die, const struct table *before)
{
	for (unsigned int slot = 0; slot < SLOTS; slot++)
		reclaimed[die][slot] |= table_entry(before, slot) < ENTRY_TABLE &&
					table_entry(&shown.die[die], slot) == ENTRY_SPARE;
}

/* Whether the page that @home stands for can be moved back as it is. */
static bool can_come_home(unsigned int home)
{
	for (const struct page *page = pages; page < pages + PAGES; page++)
		if (page->number % part->dies * DIE_SECTORS + page->number / part->dies == home)
			return !page->may_fail && !page->harmed;
	return false;
}

/* Every retired sector that has nothing wrong with it must come back. */
static void check_retested(unsigned int die)
{
	for (unsigned int slot = 0; slot < SLOTS; slot++) {
		unsigned int entry = table_entry(&shown.die[die], slot);
		unsigned int number = die * DIE_SECTORS + entry - ENTRY_GROWN_HOME;

		if (entry == ENTRY_GROWN_BAD)
			number = slot_sector(die, slot);
		else if (entry < ENTRY_GROWN_HOME || entry > ENTRY_GROWN_BAD ||
			 !can_come_home(number))
			continue;
		if (!sectors[number].at_fault && !sectors[number].fails)
			complaint("spares/retest", "die %u sector %u is sound, and stays retired",
				  die, number % DIE_SECTORS);
	}
}

void retest(const struct step *step)
{
	static struct tables before;
	int ret;

	if (!session_open(true))
		return;
	before = shown;
	session_mark_request();
	ret = board_retest();
	session_look();
	for (unsigned int die = 0; !ret && die < part->dies; die++)
		note_reclaimed(die, &before.die[die]);
	/* The first release has no such file. */
	if (ret != -ENOENT)
		session_judge("retest", ret, false);

	if (ret || faults.burst_struck || faults.weak_bits)
		return;
	for (unsigned int die = 0; die < part->dies; die++)
		check_retested(die);
}
