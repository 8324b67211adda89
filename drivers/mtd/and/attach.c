// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the chip's table at probe, or writes the first table to a new chip. Any other
 * chip is refused: nothing is written to it.
 */

#include <linux/jiffies.h>
#include <linux/sched.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "page.h"

#define AND_REPORT_INTERVAL	(2 * HZ)
/* With this many bad sectors or more, two dies do not have identical lists by chance. */
#define AND_MIN_SHARED_DEFECTS	4

static int and_scan_read(struct and_source *source, unsigned int sector,
			 unsigned int len)
{
	struct and_die *die = container_of(source, struct and_scan, source)->die;
	int ret = and_yield_bus(die->chip);

	if (ret)
		return ret;
	if (len == and_sector_size(die->chip->type))
		return and_read_sector(die, sector, source->buf);

	return and_read_begin(die, sector, false) ?:
	       and_read_end(die, source->buf, len, NULL);
}

static void and_scan_progress(struct and_source *source, unsigned int sector)
{
	struct and_scan *scan = container_of(source, struct and_scan, source);

	if (sector && time_before(jiffies, scan->report_at))
		return;

	dev_info(scan->die->chip->dev, "die %u: scanning for bad sectors, %u%% done\n",
		 source->die, 100 * sector / AND_SECTORS);
	scan->report_at = jiffies + AND_REPORT_INTERVAL;
}

/* Returns an array with one scan for each die. Free it with kfree(). */
struct and_scan *and_scans_alloc(struct and_chip *chip)
{
	struct and_scan *scans;
	struct and_die *die;

	scans = kcalloc(chip->part->dies, sizeof(*scans), GFP_KERNEL);
	if (!scans)
		return NULL;

	for (die = chip->dies; die < chip->dies_end; die++) {
		scans[die->index].die = die;
		scans[die->index].source = (struct and_source){
			.part = chip->part,
			.die = die->index,
			.ecc = &chip->ecc,
			.buf = chip->scratch,
			.read = and_scan_read,
			.progress = and_scan_progress,
		};
	}

	return scans;
}

static void and_refuse(struct and_die *die, const struct and_survey *survey)
{
	struct and_chip *chip = die->chip;
	const char *advice = "restore a saved table or format it through sysfs";

	if (chip->read_only)
		advice = "allow writes (remove the read-only setting) to continue";
	else if (survey->verdict == AND_FOREIGN_DATA)
		advice = "format it through sysfs if that data is no longer needed";
	else if (survey->verdict == AND_NEWER_FORMAT)
		advice = "use a newer driver";

	chip->verdict = survey->verdict;
	dev_warn(chip->dev,
		 "%s, die %u: %s; not writing to it. Save the raw device with nanddump --oob, then %s\n",
		 chip->part->name, die->index, survey->reason, advice);
}

static bool and_repeats_first_die(const struct and_scan *scans, unsigned int index)
{
	const struct and_survey *first = &scans[0].survey, *survey = &scans[index].survey;
	struct and_health health;

	if (!index || first->verdict != AND_FRESH || survey->verdict != AND_FRESH)
		return false;

	and_table_health(&survey->table, &health);
	return health.factory_bad >= AND_MIN_SHARED_DEFECTS &&
	       !memcmp(first->table.pool, survey->table.pool, sizeof(survey->table.pool));
}

/*
 * A power cut may have left only one copy of the first table. A read-only probe cannot
 * write that table again, but the one copy is enough for reading.
 */
static int and_survey_fresh_read_only(struct and_scan *scan)
{
	int ret = and_find_table(&scan->source, &scan->survey);

	if (!ret && scan->survey.verdict != AND_HAS_TABLE)
		and_survey_refuse(&scan->survey, AND_NO_TABLE, "it is factory-fresh and read-only");
	return ret;
}

/* Returns 1 if every die may be used. Nothing is written before that is known. */
static int and_survey_chip(struct and_chip *chip, struct and_scan *scans)
{
	struct and_die *die;
	int ret;

	for (die = chip->dies; die < chip->dies_end; die++) {
		struct and_survey *survey = &scans[die->index].survey;

		ret = and_survey_die(&scans[die->index].source, survey);
		if (ret)
			return ret;

		if (and_repeats_first_die(scans, die->index))
			and_survey_refuse(survey, AND_NO_TABLE,
					  "it has the bad sectors of die 0, so check the CE lines");
		if (chip->read_only && survey->verdict == AND_FRESH)
			ret = and_survey_fresh_read_only(&scans[die->index]);
		if (ret)
			return ret;

		if (chip->read_only && survey->table.flags & AND_TABLE_WIPING)
			and_survey_refuse(survey, AND_NO_TABLE,
					  "it is half formatted and read-only");

		if (survey->verdict != AND_HAS_TABLE && survey->verdict != AND_FRESH) {
			and_refuse(die, survey);
			return 0;
		}
	}

	return 1;
}

static int and_attach_die(struct and_die *die, const struct and_survey *survey)
{
	struct and_chip *chip = die->chip;

	and_pool_load(&die->pool, survey);
	if (survey->verdict == AND_FRESH) {
		dev_info(chip->dev, "die %u is factory-fresh, writing its table\n",
			 die->index);
		if (survey->unmarked_with_data)
			dev_notice(chip->dev,
				   "die %u: %u sectors without a marker are not blank, from sector %u on. They count as factory-bad and are never written; only the raw device shows them\n",
				   die->index, survey->unmarked_with_data, survey->first_with_data);
		return and_chip_wake(chip) ?: and_pool_create(die);
	}
	if (chip->read_only)
		return 0;

	/* If the repair fails but the chip still answers, its data can be read. */
	return and_pool_repair(die) == -ENODEV ? -ENODEV : 0;
}

static int and_wipe_blocks(struct and_chip *chip)
{
	unsigned int block;
	int ret = 0;

	dev_info(chip->dev, "formatting: erasing every block\n");
	for (block = 0; block < and_part_blocks(chip->part) && !ret; block++) {
		if (and_chip_block_is_bad(chip, block))
			continue;

		ret = and_erase_block(chip, block);
		if (ret == -EIO)
			ret = and_pool_mark_block(chip, block, true);
		cond_resched();
	}

	return ret;
}

/*
 * Finishes a format on request, whose table is already stored, by erasing every block.
 * This also completes a format that a power cut interrupted.
 */
static int and_finish_format(struct and_chip *chip)
{
	struct and_die *die;
	u8 flags = 0;
	int ret;

	for (die = chip->dies; die < chip->dies_end; die++)
		flags |= die->pool.table.flags;
	if (!(flags & AND_TABLE_WIPING))
		return 0;

	ret = and_chip_wake(chip) ?: and_wipe_blocks(chip);
	for (die = chip->dies; die < chip->dies_end; die++)
		ret = ret ?: and_pool_end_format(die);

	return ret;
}

static void and_announce(struct and_chip *chip)
{
	const struct and_die_type *type = chip->type;
	struct and_health health, total = { };
	struct and_die *die;

	for (die = chip->dies; die < chip->dies_end; die++) {
		and_table_health(&die->pool.table, &health);
		total.factory_bad += health.factory_bad;
		total.grown_bad += health.grown_bad;
		total.spares_left += health.spares_left;
		and_pool_warn_if_worn(die);
	}

	dev_info(chip->dev,
		 "%s, %u KiB%s, ECC %u bits per %u bytes, %u factory-bad and %u grown-bad sectors, %u spares left\n",
		 chip->part->name,
		 AND_HOMES * chip->part->dies * type->page_size / 1024,
		 chip->read_only ? " read-only" : "", type->strength, type->page_size,
		 total.factory_bad, total.grown_bad, total.spares_left);
}

static int and_attach_dies(struct and_chip *chip, struct and_scan *scans)
{
	struct and_die *die;
	int ret;

	ret = and_survey_chip(chip, scans);
	if (ret <= 0)
		return ret;

	for (die = chip->dies; die < chip->dies_end; die++) {
		ret = and_attach_die(die, &scans[die->index].survey);
		if (ret)
			return ret;
	}

	ret = and_finish_format(chip);
	if (ret)
		return ret;

	chip->verdict = AND_HAS_TABLE;
	and_announce(chip);
	return 0;
}

/* Sets chip->verdict. Returns 0 for a chip that is refused, too. */
int and_attach(struct and_chip *chip)
{
	struct and_scan *scans = and_scans_alloc(chip);
	int ret;

	if (!scans)
		return -ENOMEM;

	ret = and_attach_dies(chip, scans);
	kfree(scans);
	return ret;
}

/* The MTD device may be in use, so a die that has lost its table is never formatted here. */
static int and_reattach_dies(struct and_chip *chip, struct and_scan *scans)
{
	struct and_die *die;
	int ret;

	for (die = chip->dies; die < chip->dies_end; die++) {
		struct and_survey *survey = &scans[die->index].survey;

		ret = and_find_table(&scans[die->index].source, survey);
		if (ret)
			return ret;
		if (survey->table.flags & AND_TABLE_WIPING)
			and_survey_refuse(survey, AND_NO_TABLE, "it is half formatted");
		if (survey->verdict != AND_HAS_TABLE) {
			chip->verdict = survey->verdict;
			dev_err_ratelimited(chip->dev, "die %u is not usable after hibernation: %s\n",
					    die->index, survey->reason);
			return -ENODEV;
		}
	}

	for (die = chip->dies; die < chip->dies_end; die++) {
		ret = and_attach_die(die, &scans[die->index].survey);
		if (ret)
			return ret;
	}

	chip->verdict = AND_HAS_TABLE;
	return 0;
}

/* Reads the table again, for a chip that other software may have written. */
int and_reattach(struct and_chip *chip)
{
	/* Memory reclaim could otherwise swap to this same chip. */
	unsigned int flags = memalloc_noio_save();
	struct and_scan *scans = and_scans_alloc(chip);
	int ret = scans ? and_chip_wake(chip) ?: and_reattach_dies(chip, scans) : -ENOMEM;

	kfree(scans);
	memalloc_noio_restore(flags);
	return ret;
}
