// SPDX-License-Identifier: GPL-2.0-only
/* Gives a refused chip a table on request: a new one, or one that was saved. */

#include <linux/slab.h>

#include "and.h"

/**
 * struct and_rescue - what was asked for
 * @saved: one table for each die, or NULL to format
 * @override: the request accepts blank sectors as good, or a stale file
 */
struct and_rescue {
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

	bitmap_free(bad);
	return ret;
}

static int and_refuse_file(struct and_die *die, const char *why, int error)
{
	dev_err(die->chip->dev, "cannot restore die %u: %s\n", die->index, why);
	return error;
}

static int and_table_from_file(struct and_scan *scan, const struct and_rescue *rescue)
{
	struct and_survey *survey = &scan->survey;
	const char *why = NULL;
	int ret;

	if (survey->verdict == AND_NEWER_FORMAT)
		return and_refuse_file(scan->die, survey->reason, -EPERM);

	survey->table = rescue->saved[scan->die->index];
	ret = and_check_saved_table(&scan->source, &survey->table, rescue->override, &why);
	return why ? and_refuse_file(scan->die, why, ret) : ret;
}

/* A die that still has its own table keeps it: none can be better. */
static int and_plan_rescue(struct and_scan *scan, const struct and_rescue *rescue)
{
	struct and_survey *survey = &scan->survey;
	int ret;

	ret = and_find_table(&scan->source, survey);
	if (ret || survey->verdict == AND_HAS_TABLE)
		return ret;

	/* An invalid table does not get to use up the sequence numbers. */
	if (survey->top_sequence > AND_MAX_SEQUENCE / 2)
		survey->top_sequence = 0;

	return rescue->saved ? and_table_from_file(scan, rescue) :
			       and_table_from_markers(scan, rescue->override);
}

static int and_store_rescue(const struct and_scan *scan,
			    const struct and_rescue *rescue)
{
	struct and_die *die = scan->die;

	and_use_table(die, &scan->survey);
	if (!rescue->saved) {
		/* A sweep would erase markers that no table has recorded yet. */
		die->swept = scan->survey.verdict != AND_HAS_TABLE;
		die->table.flags |= AND_TABLE_WIPING;
	}

	return and_store_table(die);
}

static int and_rescue_dies(struct and_chip *chip, const struct and_rescue *rescue)
{
	struct and_scan *scans = and_scans_alloc(chip);
	unsigned int i;
	int ret;

	if (!scans)
		return -ENOMEM;

	ret = and_chip_wake(chip);
	for (i = 0; i < chip->part->dies && !ret; i++)
		ret = and_plan_rescue(&scans[i], rescue);
	for (i = 0; i < chip->part->dies && !ret; i++)
		ret = and_store_rescue(&scans[i], rescue);

	and_deselect(chip);
	kfree(scans);
	return ret ?: and_attach(chip);
}

static int and_rescue_locked(struct and_chip *chip, const struct and_rescue *rescue)
{
	int ret;

	if (chip->read_only) {
		dev_err(chip->dev, "cannot format or restore: the chip is read-only\n");
		return -EROFS;
	}
	if (chip->verdict == AND_HAS_TABLE) {
		dev_err(chip->dev, "cannot format or restore: the chip has a valid table\n");
		return -EEXIST;
	}

	mutex_lock(&chip->lock);
	ret = and_rescue_dies(chip, rescue);
	mutex_unlock(&chip->lock);
	if (ret)
		return ret;

	return chip->verdict == AND_HAS_TABLE ? and_publish(chip) : -EIO;
}

static int and_rescue(struct and_chip *chip, const struct and_rescue *rescue)
{
	int ret;

	mutex_lock(&chip->setup_lock);
	ret = and_rescue_locked(chip, rescue);
	mutex_unlock(&chip->setup_lock);
	return ret;
}

int and_format(struct and_chip *chip, bool trust_blank)
{
	return and_rescue(chip, &(struct and_rescue){ .override = trust_blank });
}

/* @file is aligned for a struct and_table. */
int and_restore(struct and_chip *chip, const void *file, size_t size,
		bool allow_stale)
{
	const struct and_rescue rescue = { .saved = file, .override = allow_stale };
	size_t expected = chip->part->dies * sizeof(struct and_table);
	struct and_die *die;

	if (size != expected) {
		dev_err(chip->dev, "cannot restore: got %zu bytes, and a saved table is %zu in one write\n",
			size, expected);
		return -EINVAL;
	}

	for (die = chip->dies; die < chip->dies_end; die++) {
		const struct and_table *table = &rescue.saved[die->index];
		const char *fault = and_table_check(table, chip->part, die->index);

		if (!fault && table->flags & AND_TABLE_WIPING)
			fault = "the table is that of an unfinished format";
		if (fault)
			return and_refuse_file(die, fault, -EINVAL);
	}

	return and_rescue(chip, &rescue);
}
