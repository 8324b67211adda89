// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the current table in a die's pool. The pool may also hold unfinished updates, old
 * tables in sectors that could not be erased, and users' pages.
 *
 * A sector whose program was interrupted by a power cut may be readable today and not
 * tomorrow. So a table is not reliable just because it is readable. It is reliable, or
 * "confirmed", if any sector of its second copy is readable, because the second copy is
 * begun only after the first is complete.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "finder.h"

/* Whether @table lists every slot of @gen as a free spare or as kept for the table. */
static bool and_lies_in_idle_slots(const struct and_generation *gen,
				   const struct and_table *table)
{
	return and_count_slots(table, gen->slots, and_pool_is_idle) ==
	       bitmap_weight(gen->slots, AND_POOL);
}

/*
 * Whether @gen is a successor of @old that has retired all sectors of @old. Since
 * then, a format or a re-test may have given it slots in which @old has pages.
 */
static bool and_has_retired(const struct and_finder *finder, const struct and_generation *gen,
			    const struct and_generation *old)
{
	unsigned int slot, table_slots = 0;

	for (slot = 0; slot < AND_POOL; slot++)
		table_slots += and_pool_get(gen->table, slot) == AND_POOL_TABLE;

	/* Only a plausibility check: a real table has room for its own two copies. */
	return gen->sequence > old->sequence &&
	       table_slots >= AND_TABLE_COPIES * finder->fragments &&
	       and_count_slots(gen->table, old->slots, and_pool_is_bad) ==
	       bitmap_weight(old->slots, AND_POOL);
}

/* Whether @gen is valid, and no more reliable table lists one of its slots as a user's page. */
static bool and_is_candidate(const struct and_finder *finder,
			     const struct and_generation *gen)
{
	const struct and_generation *other;

	if (!gen->table)
		return false;

	for (other = finder->generations; other; other = other->next) {
		if (!other->table || !and_count_slots(other->table, gen->slots, and_pool_is_home) ||
		    and_has_retired(finder, gen, other))
			continue;
		if (and_lies_in_idle_slots(other, gen->table) ||
		    and_has_both_copies(finder, other) > and_has_both_copies(finder, gen))
			return false;
	}

	return true;
}

/*
 * Whether to prefer @gen to @other. The newest confirmed table is preferred. If none is
 * confirmed, the oldest is preferred, because the later ones are unfinished updates.
 */
static bool and_outranks(const struct and_generation *gen,
			 const struct and_generation *other)
{
	if (!gen->found[1] != !other->found[1])
		return gen->found[1];

	return gen->found[1] ? gen->sequence > other->sequence :
			       gen->sequence < other->sequence;
}

static const struct and_generation *and_choose(const struct and_finder *finder)
{
	const struct and_generation *gen, *newest = NULL, *chosen;

	for (gen = finder->generations; gen; gen = gen->next)
		if ((!newest || gen->sequence > newest->sequence) && and_is_candidate(finder, gen))
			newest = gen;

	/* An old table can survive in a sector that the newest table has retired. Skip it. */
	chosen = newest;
	for (gen = finder->generations; gen; gen = gen->next)
		if (newest && and_outranks(gen, chosen) &&
		    and_lies_in_idle_slots(gen, newest->table) && and_is_candidate(finder, gen))
			chosen = gen;

	return chosen;
}

static bool and_is_for_other_die(const struct and_source *source, const struct and_table *table)
{
	return source->part->dies > 1 && !and_table_check(table, source->part, !source->die);
}

/* Refuses the die if an invalid table, or one in a newer format, may be later than @chosen. */
static void and_refuse_if_superseded(const struct and_finder *finder,
				     const struct and_generation *chosen)
{
	struct and_survey *survey = finder->survey;
	const struct and_generation *gen;

	if (!chosen && finder->fault)
		and_survey_refuse(survey, AND_BAD_TABLE, finder->fault);

	for (gen = finder->generations; gen; gen = gen->next) {
		if (!gen->fault || (chosen && (gen->sequence <= chosen->sequence ||
					       !and_lies_in_idle_slots(gen, chosen->table))))
			continue;

		and_survey_refuse(survey, AND_BAD_TABLE, gen->fault);
		survey->swapped |= and_is_for_other_die(finder->source, gen->copies);
	}

	if (chosen ? and_count_slots(chosen->table, survey->newer, and_pool_is_idle) :
		     !bitmap_empty(survey->newer, AND_POOL))
		and_survey_refuse(survey, AND_NEWER_FORMAT, "the table is in a newer format");
}

static void and_adopt(const struct and_finder *finder, const struct and_generation *gen)
{
	struct and_survey *survey = finder->survey;
	unsigned int slot;

	survey->verdict = AND_HAS_TABLE;
	survey->table = *gen->table;
	bitmap_copy(survey->current_slots, gen->slots, AND_POOL);
	and_keep_evidence(finder, gen, survey->current_slots);

	for (slot = 0; slot < AND_POOL; slot++)
		if (test_bit(slot, survey->current_slots) ||
		    !and_pool_may_be_cleared(and_pool_get(gen->table, slot)))
			__clear_bit(slot, survey->dirty);

	survey->confirmed = gen->found[1];
	survey->intact = and_has_both_copies(finder, gen) && !gen->flipped &&
			 !and_count_slots(gen->table, survey->dirty, and_pool_is_idle);
}

/* Returns 1 if @sector holds a page, 0 if not, or an errno. */
static int and_read_checksum(struct and_source *source, unsigned int sector, u32 *checksum)
{
	const struct and_die_type *type = source->part->die;
	u8 *oob = source->buf + type->page_size;
	int ret = source->read(source, sector, and_sector_size(type));

	if (ret || and_ecc_correct(source->ecc, AND_CONTENT_PAGE, source->buf, oob) < 0)
		return ret;

	memcpy(checksum, oob + type->checksum.offset, type->checksum.size);
	return 1;
}

/* Returns 1 unless @slot holds a page that @home lacks, as it may after a restore. */
static int and_spare_is_unneeded(struct and_source *source, unsigned int slot, unsigned int home)
{
	u32 in_spare = 0, in_home = 0;
	int ret = and_read_checksum(source, AND_HOMES + slot, &in_spare);

	if (ret <= 0)
		return ret ?: 1;

	ret = and_read_checksum(source, home, &in_home);
	return ret <= 0 ? ret : in_spare == in_home;
}

/*
 * A re-test that was cut short may have left old pages in the spares that it freed.
 * The old table shows which, so it stays until @chosen has been written again.
 */
static int and_find_freed_spares(const struct and_finder *finder,
				 const struct and_generation *chosen)
{
	struct and_survey *survey = finder->survey;
	const struct and_generation *gen;
	unsigned int slot;
	int ret;

	for (gen = finder->generations; gen; gen = gen->next) {
		if (!gen->table || gen->sequence >= chosen->sequence ||
		    !and_lies_in_idle_slots(gen, chosen->table))
			continue;

		for (slot = 0; slot < AND_POOL; slot++) {
			u16 entry = and_pool_get(gen->table, slot);

			if (!and_pool_is_home(entry) ||
			    and_pool_get(chosen->table, slot) != AND_POOL_SPARE)
				continue;

			ret = and_spare_is_unneeded(finder->source, slot,
						    entry & AND_POOL_HOME_MASK);
			if (ret < 0)
				return ret;
			if (!ret)
				continue;

			__set_bit(slot, survey->freed);
			bitmap_or(survey->current_slots, survey->current_slots, gen->slots,
				  AND_POOL);
			survey->intact = false;
		}
	}

	for_each_set_bit(slot, survey->current_slots, AND_POOL)
		__clear_bit(slot, survey->dirty);
	return 0;
}

static int and_conclude_search(struct and_finder *finder)
{
	struct and_survey *survey = finder->survey;
	const struct and_generation *gen, *chosen = and_choose(finder);
	int ret;

	for (gen = finder->generations; gen; gen = gen->next)
		if (gen->sequence > survey->top_sequence &&
		    (!chosen || and_count_slots(chosen->table, gen->slots, and_pool_is_idle)))
			survey->top_sequence = gen->sequence;

	and_refuse_if_superseded(finder, chosen);
	if (!chosen || survey->verdict != AND_NO_TABLE)
		return 0;

	ret = and_is_outdated(finder, chosen);
	if (ret < 0)
		return ret;

	and_adopt(finder, chosen);
	survey->outdated = ret;
	if (!survey->outdated)
		return and_find_freed_spares(finder, chosen);

	/* Number the next table above the damaged ones, or it would look outdated too. */
	survey->top_sequence = max_t(u32, survey->top_sequence, and_top_traced_sequence(finder));
	and_survey_refuse(survey, AND_NO_TABLE, "the only readable table is outdated");
	return 0;
}

static void and_finder_free(struct and_finder *finder)
{
	struct and_generation *gen;

	while ((gen = finder->generations)) {
		finder->generations = gen->next;
		kvfree(gen);
	}
	kvfree(finder);
}

/* Gives any verdict but AND_FRESH and AND_FOREIGN_DATA, which need a scan of the die. */
int and_find_table(struct and_source *source, struct and_survey *survey)
{
	struct and_finder *finder;
	int ret;

	finder = kvzalloc(sizeof(*finder), GFP_KERNEL);
	if (!finder)
		return -ENOMEM;

	finder->source = source;
	finder->survey = survey;
	finder->fragments = and_fragment_count(source->part->die);
	memset(survey, 0, sizeof(*survey));
	and_survey_refuse(survey, AND_NO_TABLE, "no copy of the table is readable");

	ret = and_gather_tables(finder) ?: and_conclude_search(finder);
	and_finder_free(finder);
	return ret;
}
