// SPDX-License-Identifier: GPL-2.0-only
/* The request to test retired sectors again. */

#include "board.h"
#include "faults.h"
#include "report.h"
#include "session.h"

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
	int ret;

	if (!session_open(true))
		return;
	session_mark_request();
	ret = board_retest();
	session_look();
	/* The first release has no such file. */
	if (ret != -ENOENT)
		session_judge("retest", ret, false);

	if (ret || faults.burst_struck || faults.weak_bits)
		return;
	for (unsigned int die = 0; die < part->dies; die++)
		check_retested(die);
}
