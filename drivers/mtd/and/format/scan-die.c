// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads every sector of a die that has no table. This finds the factory-bad sectors, and
 * shows whether the die is factory-fresh. Only a fresh die is formatted without a request
 * from the user.
 */

#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "format.h"

/* Read a nearly correct marker again, so that one noisy read cannot mark a good sector bad. */
#define AND_MARKER_READS	3
/* After this many written homes with no page of this driver, the data counts as foreign. */
#define AND_SAMPLES		8
/*
 * A run of sectors without a marker counts as data, and not as defects, if it has
 * AND_DATA_RUN sectors that are not blank, or AND_NOISE_RUN sectors of random bytes.
 */
#define AND_DATA_RUN		16
#define AND_NOISE_RUN		4
/* 512 random bytes have 221 different values on average, with a standard deviation of about 5. */
#define AND_NOISE_VALUES	176

/* The totals for the sectors that have been read so far. */
struct and_tally {
	DECLARE_BITMAP(bad, AND_SECTORS);
	DECLARE_BITMAP(written, AND_POOL);
	unsigned int unmarked_with_data;
	unsigned int first_with_data;
	unsigned int run;
	unsigned int noise_run;
	bool hint_of_data;
	unsigned int written_homes;
	bool used_by_us;
	struct and_table table;
	u8 expected[] __aligned(4);
};

/**
 * struct and_look - what a sector looks like when it is read without ECC
 * @marked: it has the exact marker
 * @blank: apart from the marker it is FFh, except for correctable flips
 */
struct and_look {
	bool marked;
	bool blank;
};

static int and_look_at(struct and_source *source, unsigned int sector,
		       struct and_look *look)
{
	const struct and_die_type *type = source->part->die;
	unsigned int attempt, size = and_sector_size(type);
	u8 *oob = source->buf + type->page_size;
	int ret;

	if (source->progress)
		source->progress(source, sector);

	for (attempt = 0; attempt < AND_MARKER_READS; attempt++) {
		ret = source->read(source, sector, size);
		if (ret)
			return ret;
		if (and_has_marker(type, oob) ||
		    and_count_flips(oob + type->marker.offset, and_marker,
				    AND_MARKER_SIZE) > type->strength)
			break;
	}

	look->marked = and_has_marker(type, oob);
	if (look->marked)
		memset(oob + type->marker.offset, 0xff, AND_MARKER_SIZE);
	look->blank = and_count_zeros(source->buf, size, type->strength) <=
		      type->strength;
	return 0;
}

/*
 * Sets a bit in @bad for each sector that has no marker. That includes erased sectors
 * unless @trust_blank is set, because a bad sector can be all FFh too.
 */
int and_scan_markers(struct and_source *source, bool trust_blank,
		     unsigned long *bad)
{
	struct and_look look;
	unsigned int sector;
	int ret;

	for (sector = 0; sector < AND_SECTORS; sector++) {
		ret = and_look_at(source, sector, &look);
		if (ret)
			return ret;
		if (!look.marked && !(trust_blank && look.blank))
			__set_bit(sector, bad);
	}

	return 0;
}

/* Whether this driver wrote the sector just read. The sector may have lost its marker. */
static bool and_is_ours(struct and_source *source, unsigned int sector, bool marked)
{
	const struct and_die_type *type = source->part->die;
	u8 *data = source->buf;

	/* With a marker, it may be an attempt at the first table. */
	if (!marked && sector >= AND_HOMES && and_starts_like_table(type, data))
		return true;

	return and_count_zeros(data, type->page_size, type->strength) > type->strength &&
	       and_ecc_correct(source->ecc, AND_CONTENT_PAGE, data, data + type->page_size) >= 0;
}

/*
 * What a sector without the marker holds: all ones or all zeros, random bytes, or
 * anything else. A factory-bad sector is assumed to be AND_PLAIN or AND_NOISE.
 */
enum and_texture { AND_PLAIN, AND_NOISE, AND_PATTERN };

static enum and_texture and_texture_of(const struct and_die_type *type, const u8 *sector)
{
	unsigned int i, ones = 0, bits = 8 * type->page_size;
	DECLARE_BITMAP(values, 256) = { };

	for (i = 0; i < type->page_size; i++) {
		ones += hweight8(sector[i]);
		__set_bit(sector[i], values);
	}
	if (ones <= type->strength || ones >= bits - type->strength)
		return AND_PLAIN;

	return bitmap_weight(values, 256) >= AND_NOISE_VALUES ? AND_NOISE : AND_PATTERN;
}

/*
 * Adds the sector just read to @tally. AND_PATTERN is a sign of data only in a home: in
 * the pool, it may be a failed attempt at the first table.
 */
static void and_note_contents(const struct and_source *source, struct and_tally *tally,
			      unsigned int sector, const struct and_look *look)
{
	bool suspect = !look->marked && !look->blank;
	enum and_texture texture = AND_PLAIN;

	if (suspect) {
		texture = and_texture_of(source->part->die, source->buf);
		if (!tally->unmarked_with_data++)
			tally->first_with_data = sector;
	}
	tally->run = suspect ? tally->run + 1 : 0;
	tally->noise_run = texture == AND_NOISE ? tally->noise_run + 1 : 0;
	/* Do not stop the scan for this: later sectors may show that the data is this driver's. */
	tally->hint_of_data |= (texture == AND_PATTERN && sector < AND_HOMES) ||
				tally->noise_run >= AND_NOISE_RUN;
}

/* Not every system puts the marker back when it writes. */
static bool and_holds_unmarked_data(const struct and_tally *tally)
{
	return tally->unmarked_with_data > AND_MAX_FACTORY_BAD ||
	       tally->run >= AND_DATA_RUN;
}

static bool and_holds_data(const struct and_tally *tally)
{
	return tally->used_by_us || tally->written_homes || tally->hint_of_data ||
	       and_holds_unmarked_data(tally);
}

/* Stops early once it is clear that the die is not fresh, and why. */
static int and_count_sectors(struct and_source *source,
			     struct and_tally *tally)
{
	struct and_look look;
	unsigned int sector;
	int ret;

	for (sector = 0; sector < AND_SECTORS; sector++) {
		ret = and_look_at(source, sector, &look);
		if (ret)
			return ret;

		and_note_contents(source, tally, sector, &look);
		if (!look.marked)
			__set_bit(sector, tally->bad);
		else if (!look.blank && sector < AND_HOMES)
			tally->written_homes++;
		else if (!look.blank)
			__set_bit(sector - AND_HOMES, tally->written);
		if (!look.blank && and_is_ours(source, sector, look.marked))
			tally->used_by_us = true;

		if (tally->used_by_us || tally->written_homes > AND_SAMPLES ||
		    and_holds_unmarked_data(tally))
			break;
	}

	return 0;
}

/*
 * Whether @found may be an interrupted program of @expected. Such a program clears only
 * bits that are 0 in @expected.
 */
static bool and_is_torn_from(const struct and_die_type *type, const u8 *found,
			     const u8 *expected)
{
	unsigned int i, extra_zeros = 0;

	for (i = 0; i < and_sector_size(type); i++)
		extra_zeros += hweight8(expected[i] & ~found[i]);

	return extra_zeros <= type->strength;
}

/* Returns 1 if all that is written in the pool is earlier attempts at this same first table. */
static int and_pool_is_fresh(struct and_source *source,
			     struct and_tally *tally)
{
	const struct and_die_type *type = source->part->die;
	unsigned int position, left = bitmap_weight(tally->written, AND_POOL);
	int slot, ret;

	for (position = 0; left; position++) {
		slot = and_table_first_slot(&tally->table, position);
		if (slot < 0)
			return 0;
		if (!test_bit(slot, tally->written))
			continue;

		ret = source->read(source, AND_HOMES + slot, and_sector_size(type));
		if (ret)
			return ret;

		and_fragment_pack(source->ecc, &tally->table, position,
				  AND_HOMES + slot, tally->expected);
		if (!and_is_torn_from(type, source->buf, tally->expected))
			return 0;
		left--;
	}

	return 1;
}

static int and_is_fresh(struct and_source *source, struct and_tally *tally)
{
	int ret;

	ret = and_count_sectors(source, tally);
	if (ret)
		return ret;
	if (and_holds_data(tally) ||
	    bitmap_weight(tally->bad, AND_SECTORS) > AND_MAX_FACTORY_BAD)
		return 0;

	return and_table_init(&tally->table, source->part, source->die,
			      tally->bad) ?: and_pool_is_fresh(source, tally);
}

static void and_set_refusal_reason(const struct and_tally *tally, struct and_survey *survey)
{
	if (tally->used_by_us || !bitmap_empty(survey->dirty, AND_POOL))
		return;

	if (and_holds_data(tally) || !bitmap_empty(tally->written, AND_POOL))
		and_survey_refuse(survey, AND_FOREIGN_DATA,
				  "it holds data that this driver did not write");
	else
		and_survey_refuse(survey, AND_NO_TABLE,
				  "it has no table, and too few good-sector markers to be new");
}

/*
 * If only one copy of the first table exists, a power cut may have left it half written.
 * The markers are then more reliable than that copy, provided that they are all still
 * there.
 */
static bool and_needs_scan(const struct and_survey *survey)
{
	if (survey->verdict == AND_HAS_TABLE)
		return !survey->confirmed && survey->top_sequence == 1;

	return survey->verdict == AND_NO_TABLE && !survey->outdated;
}

/* For a fresh die, survey->dirty is the slots that earlier attempts wrote. */
int and_survey_die(struct and_source *source, struct and_survey *survey)
{
	struct and_tally *tally;
	int ret;

	ret = and_find_table(source, survey);
	if (ret || !and_needs_scan(survey))
		return ret;

	tally = kvzalloc(sizeof(*tally) + and_sector_size(source->part->die), GFP_KERNEL);
	if (!tally)
		return -ENOMEM;

	ret = and_is_fresh(source, tally);
	if (ret > 0) {
		survey->verdict = AND_FRESH;
		survey->table = tally->table;
		survey->unmarked_with_data = tally->unmarked_with_data;
		survey->first_with_data = tally->first_with_data;
		bitmap_zero(survey->current_slots, AND_POOL);
		bitmap_copy(survey->dirty, tally->written, AND_POOL);
	} else if (!ret && survey->verdict == AND_NO_TABLE) {
		and_set_refusal_reason(tally, survey);
	}

	kvfree(tally);
	return ret < 0 ? ret : 0;
}
