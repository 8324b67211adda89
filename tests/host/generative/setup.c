// SPDX-License-Identifier: GPL-2.0-only
/* The chip and board that a sequence starts from. */

#include "board.h"
#include "faults.h"
#include "random.h"
#include "readers.h"
#include "report.h"
#include "session.h"
#include "step.h"

#define PARTS		3
#define LAYOUTS		6
#define MAX_FACTORY_BAD	327
/* One page in so many of those in use has a factory-bad home, and so lives in a spare. */
#define BAD_PAGE_SHARE	5

/* Bad sectors in a die. The last is beyond the datasheets, to leave a few spares only. */
static const unsigned int bad_counts[LAYOUTS] = { 327, 327, 120, 30, 8, 613 };

static void place_bad_sectors(unsigned int layout)
{
	u64 seed = layout;

	for (unsigned int die = 0; die < part->dies; die++) {
		unsigned int left = bad_counts[layout];

		for (struct page *page = pages; page < pages + PAGES && left; page++) {
			if (page->number % part->dies != die || random_below(&seed, BAD_PAGE_SHARE))
				continue;
			sector_make_bad(die * DIE_SECTORS + page->number / part->dies, left--);
		}
		while (left) {
			unsigned int number = die * DIE_SECTORS + random_below(&seed, DIE_SECTORS);

			if (!sectors[number].factory_bad)
				sector_make_bad(number, left--);
		}
	}
}

/* The driver under test does this, once for all the sequences that start with a table. */
static void give_table(void)
{
	board = (struct board){ .has_reset = true };
	if (board_probe() || (!shim.mtd && board_store("format", "erase", strlen("erase"))))
		die("the driver cannot format a sound chip");
	board_power_cycle(LEAVES_PASSED);
}

static struct array *make_array(unsigned int layout, bool fresh)
{
	struct array *array = array_new();
	int level = verbosity;

	verbosity = SHOW_NOTHING;
	array_use(array);
	place_bad_sectors(layout);
	if (!fresh)
		give_table();
	array_keep();
	verbosity = level;
	return array;
}

static void set_up(const struct step *step)
{
	static struct array *arrays[PARTS][LAYOUTS][2];
	bool fresh = step->fresh && bad_counts[step->layout] <= MAX_FACTORY_BAD;
	struct array **array = &arrays[step->part][step->layout][fresh];

	board_begin();
	faults_begin();
	readers_begin();
	shim.short_delays = false;
	part = &parts[step->part];
	model_begin(step->layout);
	if (!*array)
		*array = make_array(step->layout, fresh);
	array_use(*array);

	board = (struct board){ .ready = step->ready, .has_reset = !step->no_reset };
	shim.now = 0;
	shim.slept = 0;
	shim.short_delays = step->short_delays;
	chip_changes = 0;
	chip_mishaps = 0;
	table_begin();
	session_begin();
	kept_begin();
	retest_begin();
	if (!fresh)
		session_open(true);
}

const struct step_type setup_step = {
	"chip", set_up, 0, {
		WORD(part, "hn29w6411a hn29w12814a hn29v25611a"), NUMBER(layout, LAYOUTS),
		SELDOM(fresh, 2, 40), WORD(ready, "each none shared"), SELDOM(no_reset, 2, 3),
		SELDOM(short_delays, 2, 4),
	}
};
