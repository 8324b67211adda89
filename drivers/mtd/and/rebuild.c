// SPDX-License-Identifier: GPL-2.0-only
/* Gives a chip a table on request: a new one, or one that was saved. */

#include <linux/slab.h>

#include "../common/handle.h"
#include "sector.h"

/**
 * struct and_rebuild - what was asked for
 * @format: write a new table, and erase all data
 * @saved: for a restore, one table for each die; or NULL to accept the outdated tables
 *	that are on flash
 * @override: for a format, count blank sectors as good; for a restore, the request came
 *	through restore_stale
 */
struct and_rebuild {
	bool format;
	const struct and_table *saved;
	bool override;
};

static int and_table_from_markers(struct and_scan *scan, bool trust_blank)
{
	struct and_chip *chip = scan->die->chip;
	unsigned long *bad;
	int ret;

	bad = bitmap_zalloc(AND_SECTORS, GFP_KERNEL);
	if (!bad)
		return -ENOMEM;

	ret = and_scan_markers(&scan->source, trust_blank, bad) ?:
	      and_table_init(&scan->survey.table, chip->part, scan->die->index, bad);
	if (ret == -ENOSPC)
		dev_err(chip->dev,
			"cannot format die %u: %u sectors have no good-sector marker, and at most %u can be replaced\n",
			scan->die->index, bitmap_weight(bad, AND_SECTORS),
			AND_POOL - AND_TABLE_SECTORS);

	scan->survey.table.flags = AND_TABLE_WIPING;
	/* The table gets its sequence number when it is stored. */
	scan->survey.table.sequence = 0;
	bitmap_free(bad);
	return ret;
}

static int and_refuse_file(struct and_die *die, const char *why, int error)
{
	dev_err(die->chip->dev, "cannot restore die %u: %s\n", die->index, why);
	return error;
}

static int and_table_from_file(struct and_scan *scan, const struct and_rebuild *request)
{
	const struct and_table *saved = &request->saved[scan->die->index];
	struct and_survey *survey = &scan->survey;
	u32 sequence = le32_to_cpu(saved->sequence);
	const char *why = NULL;
	int ret;

	if (and_count_slots(saved, survey->newer, and_pool_is_idle))
		return and_refuse_file(scan->die, "the table is in a newer format", -EPERM);
	if (survey->swapped && !request->override)
		return and_refuse_file(scan->die,
				       "it holds the other die's table; are the CE lines swapped?",
				       -EINVAL);

	ret = and_check_saved_table(&scan->source, saved, request->override, &why);
	if (ret)
		return why ? and_refuse_file(scan->die, why, ret) : ret;

	survey->table = *saved;
	if (sequence <= AND_MAX_SEQUENCE / 2)
		survey->top_sequence = max(survey->top_sequence, sequence);
	return 0;
}

/* Returns 1 if @saved puts a page in a spare that is free in @table and was never used. */
static int and_names_unused_spare(struct and_die *die, const struct and_table *saved,
				  const struct and_table *table)
{
	unsigned int slot;
	int ret = 0;

	for (slot = 0; slot < AND_POOL && !ret; slot++)
		if (and_pool_is_home(and_pool_get(saved, slot)) &&
		    and_pool_is_idle(and_pool_get(table, slot)))
			ret = and_is_pristine(die, AND_HOMES + slot);

	return ret;
}

/*
 * Returns 1 if @saved is a later state of @table, 0 if not, or an errno.
 *
 * The sequence numbers alone do not decide this. If @table was outdated and a probe
 * accepted it, updates may have raised its number above that of @saved. But @table then
 * does not list the pages that had moved to spares.
 */
static int and_supersedes(struct and_scan *scan, const struct and_table *saved,
			  const struct and_table *table)
{
	struct and_source *source = &scan->source;
	int ret;

	if (!and_table_extends(saved, table))
		return 0;

	/* @saved may be another chip's: two chips can have the same few factory-bad sectors. */
	ret = and_names_unused_spare(scan->die, saved, table);
	if (ret)
		return min(ret, 0);
	if (le32_to_cpu(saved->sequence) > le32_to_cpu(table->sequence))
		return 1;

	ret = and_find_unlisted_page(source, table, false);
	if (ret <= 0)
		return ret;

	ret = and_find_unlisted_page(source, saved, false);
	return ret < 0 ? ret : !ret;
}

/* Returns 1 if the die gets another table, or 0 if it keeps its own. */
static int and_plan_die(struct and_scan *scan, const struct and_rebuild *request)
{
	struct and_survey *survey = &scan->survey;
	struct and_die *die = scan->die;
	bool in_use = die->chip->verdict == AND_HAS_TABLE;
	int ret;

	ret = and_find_table(&scan->source, survey);
	if (ret)
		return ret;

	/* If the die is in use, go by its table in memory, even if the copies on flash are lost. */
	if (in_use || survey->verdict == AND_HAS_TABLE) {
		if (request->saved)
			ret = and_supersedes(scan, &request->saved[die->index],
					     in_use ? &die->pool.table : &survey->table);
		if (ret <= 0)
			return ret;
	}

	/* Ignore a huge number from an invalid table: it would leave too few for updates. */
	if (survey->top_sequence > AND_MAX_SEQUENCE / 2)
		survey->top_sequence = 0;

	if (!request->format && !request->saved)
		return survey->outdated ? 1 : and_refuse_file(scan->die, survey->reason, -ENODATA);

	/*
	 * The dirty slots show that the table is outdated. Erase them only after the new
	 * table is stored, or a probe after a power cut could accept the outdated one.
	 */
	if (survey->outdated) {
		bitmap_or(survey->current_slots, survey->current_slots, survey->dirty, AND_POOL);
		bitmap_zero(survey->dirty, AND_POOL);
	}

	ret = request->format ? and_table_from_markers(scan, request->override) :
			       and_table_from_file(scan, request);
	return ret ?: 1;
}

static int and_refuse_needless(struct and_chip *chip)
{
	dev_err(chip->dev, "cannot format or restore: the chip has a valid table\n");
	return -EEXIST;
}

/* Whether the die's planned table is from an unfinished format, which erases every block. */
static bool and_would_wipe(const struct and_scan *scan)
{
	return scan->die->chip->verdict != AND_HAS_TABLE &&
	       scan->survey.table.flags & AND_TABLE_WIPING;
}

/* Decides which table each die gets. Writes nothing. */
static int and_plan_dies(struct and_chip *chip, struct and_scan *scans,
			 const struct and_rebuild *request)
{
	unsigned int i, changes = 0;
	int ret;

	ret = and_chip_wake(chip);
	for (i = 0; i < chip->part->dies && ret >= 0; i++) {
		ret = and_plan_die(&scans[i], request);
		scans[i].replace = ret > 0;
		changes += scans[i].replace;
		if (ret >= 0 && !request->format && and_would_wipe(&scans[i]))
			ret = and_refuse_file(scans[i].die,
					      "its format was not finished; format it again",
					      -EEXIST);
	}
	and_deselect(chip);

	if (ret < 0)
		return ret;
	return !changes && chip->verdict == AND_HAS_TABLE ? and_refuse_needless(chip) : 0;
}

/* A die that keeps its table needs no new copy, so a lack of room must not stop the others. */
static int and_refresh_kept_table(struct and_die *die)
{
	int ret = and_pool_rewrite(die);

	return ret == -EIO ? 0 : ret;
}

static int and_write_dies(struct and_chip *chip, struct and_scan *scans,
			  const struct and_rebuild *request)
{
	bool in_use = chip->verdict == AND_HAS_TABLE;
	struct and_die *die;
	int ret = 0;

	if (in_use)
		chip->verdict = AND_NO_TABLE;

	for (die = chip->dies; die < chip->dies_end && !ret; die++) {
		if (!in_use || scans[die->index].replace)
			and_pool_load(&die->pool, &scans[die->index].survey);
		if (scans[die->index].replace)
			ret = and_pool_install(die, request->format || request->override);
		else if (request->format)
			ret = and_pool_begin_format(die);
		else
			ret = and_refresh_kept_table(die);
	}

	and_deselect(chip);
	return ret ?: and_attach(chip);
}

/* A restore can move pages, so remove the MTD device first. Fails if the device is in use. */
static int and_remove_main(struct and_chip *chip)
{
	if (READ_ONCE(chip->main->users)) {
		dev_err(chip->dev, "cannot restore: the MTD device is in use\n");
		return -EBUSY;
	}

	mtd_handle_remove(chip->main);
	chip->main = NULL;
	return 0;
}

static int and_rebuild_dies(struct and_chip *chip, struct and_scan *scans,
			    const struct and_rebuild *request)
{
	int ret;

	/* Check the request first, so that a refused request does not remove the MTD device. */
	if (chip->main) {
		and_lock_chip(chip);
		/* After hibernation the chip may have answered too late, so try it again. */
		if (chip->verdict != AND_HAS_TABLE)
			and_reattach(chip);
		ret = and_plan_dies(chip, scans, request);
		and_unlock_chip(chip);
		ret = ret ?: and_remove_main(chip);
		if (ret)
			return ret;
	}

	and_lock_chip(chip);
	ret = and_plan_dies(chip, scans, request) ?: and_write_dies(chip, scans, request);
	and_unlock_chip(chip);

	if (chip->verdict != AND_HAS_TABLE)
		ret = ret ?: -EIO;
	if (chip->verdict == AND_HAS_TABLE || !chip->raw)
		ret = and_publish(chip) ?: ret;
	return ret;
}

static int and_rebuild(struct and_chip *chip, const struct and_rebuild *request)
{
	struct and_scan *scans;
	int ret;

	if (chip->read_only) {
		dev_err(chip->dev, "cannot format or restore: the chip is read-only\n");
		return -EROFS;
	}
	if (READ_ONCE(chip->verdict) == AND_HAS_TABLE && !request->saved)
		return and_refuse_needless(chip);

	scans = and_scans_alloc(chip);
	if (!scans)
		return -ENOMEM;

	ret = and_rebuild_dies(chip, scans, request);
	kfree(scans);
	return ret;
}

int and_format(struct and_chip *chip, bool trust_blank)
{
	return and_rebuild(chip, &(struct and_rebuild){ .format = true, .override = trust_blank });
}

/* The last resort for a die that is refused as outdated, with no saved table. */
int and_restore_outdated(struct and_chip *chip)
{
	return and_rebuild(chip, &(struct and_rebuild){ });
}

/* @file is aligned for a struct and_table. */
int and_restore(struct and_chip *chip, const void *file, size_t size,
		bool allow_stale)
{
	const struct and_rebuild request = { .saved = file, .override = allow_stale };
	size_t expected = chip->part->dies * sizeof(struct and_table);
	struct and_die *die;

	if (size != expected) {
		dev_err(chip->dev, "cannot restore: got %zu bytes, and a saved table is %zu bytes, in one write\n",
			size, expected);
		return -EINVAL;
	}

	for (die = chip->dies; die < chip->dies_end; die++) {
		const struct and_table *table = &request.saved[die->index];
		const char *fault = and_table_check(table, chip->part, die->index);

		if (!fault && table->flags & AND_TABLE_WIPING)
			fault = "the table is that of an unfinished format";
		if (fault)
			return and_refuse_file(die, fault, -EINVAL);
	}

	return and_rebuild(chip, &request);
}
