// SPDX-License-Identifier: GPL-2.0-only
/* Tells whether a table from a file is this die's, and whether it is up to date. */

#include <linux/errno.h>

#include "format.h"

/* One in this many factory-bad sectors may have the marker, because it was misread earlier. */
#define AND_BAD_PER_MISREAD	16

/*
 * Returns 1 if too many of the sectors that @table lists as factory-bad have the marker.
 * A few may have it: a marker with an unstable bit may have been misread when the table
 * was made.
 */
static int and_is_for_other_chip(struct and_source *source, const struct and_table *table,
				 bool lenient)
{
	const struct and_die_type *type = source->part->die;
	unsigned int slot, bad = 0, marked = 0;
	int ret;

	for (slot = 0; slot < AND_POOL; slot++) {
		u16 entry = and_pool_get(table, slot);
		bool bad_home = entry < AND_POOL_HOME_GROWN;

		if (!bad_home && entry != AND_POOL_FACTORY_BAD)
			continue;

		ret = source->read(source, bad_home ? entry : AND_HOMES + slot,
				   and_sector_size(type));
		if (ret)
			return ret;

		bad++;
		marked += and_has_marker(type, source->buf + type->page_size);
	}

	return marked > bad / AND_BAD_PER_MISREAD + (lenient && marked < bad);
}

/* Returns 1 if @table lists a page in a spare that a re-test has freed since. */
static int and_predates_retest(struct and_source *source, const struct and_table *table)
{
	const struct and_die_type *type = source->part->die;
	unsigned int slot;
	int ret;

	for (slot = 0; slot < AND_POOL; slot++) {
		if (!and_pool_is_home(and_pool_get(table, slot)))
			continue;

		ret = source->read(source, AND_HOMES + slot, and_sector_size(type));
		if (ret)
			return ret;

		if (and_is_reclaimed_fill(type, source->buf, and_sector_size(type)))
			return 1;
	}

	return 0;
}

/*
 * Compares a valid table from a file with the die's sectors. Returns -EINVAL if the table
 * is another chip's, or -ESTALE if it is out of date, and then sets *@why.
 */
int and_check_saved_table(struct and_source *source, const struct and_table *table,
			  bool allow_stale, const char **why)
{
	int ret = and_is_for_other_chip(source, table, allow_stale);

	if (ret > 0)
		*why = "the table is another chip's: it calls a marked sector factory-bad";
	if (ret)
		return ret < 0 ? ret : -EINVAL;
	if (allow_stale)
		return 0;

	ret = and_find_unlisted_page(source, table, true);
	if (ret > 0)
		*why = "the table is stale: a sector that it calls spare holds a page";
	if (!ret) {
		ret = and_predates_retest(source, table);
		if (ret > 0)
			*why = "the table is stale: retired sectors have been taken back since";
	}

	return ret > 0 ? -ESTALE : ret;
}
