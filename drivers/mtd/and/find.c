// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the table in force among whatever a die's pool holds: unfinished
 * updates, old tables in sectors that would not erase, and users' pages.
 *
 * The sector that a power cut tore may read well today and badly tomorrow, so
 * being readable does not make a table safe to build on. What does is any
 * sector of its second copy: that is begun only when the first copy is done.
 */

#include <linux/errno.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "format.h"

#define AND_TABLE_READS		3
/* Of 32 bits. Two unrelated checksums are this close once in 3,700 times. */
#define AND_CHECKSUM_FLIPS	6

/**
 * struct and_generation - the fragments that share a sequence number and a checksum
 * @next: another generation
 * @sequence: that number
 * @crc: that checksum
 * @found: for each copy, a bit for each fragment that is readable
 * @flipped: one of them needed correcting
 * @slots: where they are
 * @copies: each is filled up from the other, where it lacks a fragment
 * @table: one of @copies that is complete and valid, or NULL
 * @fault: what is wrong, if they are complete and neither is valid
 */
struct and_generation {
	struct and_generation *next;
	u32 sequence;
	__le32 crc;
	u8 found[AND_TABLE_COPIES];
	bool flipped;
	DECLARE_BITMAP(slots, AND_POOL);
	struct and_table copies[AND_TABLE_COPIES];
	const struct and_table *table;
	const char *fault;
};

/* What a table sector's header says, even if the sector is beyond repair. */
struct and_trace {
	u32 sequence;
	__le32 crc;
	u8 copy;
	bool damaged;
};

struct and_finder {
	struct and_source *source;
	struct and_survey *survey;
	unsigned int fragments;
	const char *fault;
	struct and_generation *generations;
	DECLARE_BITMAP(traced, AND_POOL);
	struct and_trace traces[AND_POOL];
};

static struct and_generation *and_find_generation(const struct and_finder *finder,
						  const struct and_trace *trace)
{
	struct and_generation *gen;

	for (gen = finder->generations; gen; gen = gen->next)
		if (gen->sequence == trace->sequence && gen->crc == trace->crc)
			break;

	return gen;
}

/* Failed updates can leave one in every slot, and none may push out the real one. */
static struct and_generation *and_add_generation(struct and_finder *finder,
						 const struct and_trace *trace)
{
	struct and_generation *gen = kvzalloc(sizeof(*gen), GFP_KERNEL);

	if (!gen)
		return NULL;

	gen->sequence = trace->sequence;
	gen->crc = trace->crc;
	gen->next = finder->generations;
	finder->generations = gen;
	return gen;
}

static const char *and_fragment_check(const struct and_finder *finder,
				      const struct and_fragment *fragment,
				      unsigned int slot)
{
	u32 sequence = le32_to_cpu(fragment->sequence);

	if (memcmp(fragment->magic, AND_TABLE_MAGIC, AND_MAGIC_SIZE) ||
	    le16_to_cpu(fragment->version) != AND_FORMAT_VERSION ||
	    fragment->copy >= AND_TABLE_COPIES ||
	    fragment->index >= finder->fragments || fragment->reserved)
		return "a table sector has an invalid header";
	if (le16_to_cpu(fragment->sector) != AND_HOMES + slot)
		return "a table sector is not where it was written";
	if (!sequence || sequence > AND_MAX_SEQUENCE)
		return "the table's sequence number is out of range";

	return NULL;
}

static void and_note_trace(struct and_finder *finder, unsigned int slot, bool damaged)
{
	const struct and_fragment *fragment = (void *)finder->source->buf;

	__set_bit(slot, finder->traced);
	finder->traces[slot] = (struct and_trace){
		.sequence = le32_to_cpu(fragment->sequence),
		.crc = fragment->table_crc,
		.copy = fragment->copy,
		.damaged = damaged,
	};
}

static int and_collect(struct and_finder *finder, unsigned int slot, bool flipped)
{
	const struct and_fragment *fragment = (void *)finder->source->buf;
	const struct and_die_type *type = finder->source->part->die;
	const struct and_trace *trace = &finder->traces[slot];
	const char *fault = and_fragment_check(finder, fragment, slot);
	struct and_generation *gen;

	if (le16_to_cpu(fragment->version) > AND_FORMAT_VERSION)
		__set_bit(slot, finder->survey->newer);
	if (fault) {
		finder->fault = fault;
		return 0;
	}

	and_note_trace(finder, slot, false);
	gen = and_find_generation(finder, trace) ?: and_add_generation(finder, trace);
	if (!gen)
		return -ENOMEM;

	and_fragment_unpack(type, fragment, &gen->copies[fragment->copy]);
	if (!(gen->found[!fragment->copy] & 1 << fragment->index))
		and_fragment_unpack(type, fragment, &gen->copies[!fragment->copy]);
	gen->found[fragment->copy] |= 1 << fragment->index;
	gen->flipped |= flipped;
	__set_bit(slot, gen->slots);
	return 0;
}

/* Only a sector that starts like a table is worth reading whole. */
static int and_examine_slot(struct and_finder *finder, unsigned int slot)
{
	struct and_source *source = finder->source;
	const struct and_die_type *type = source->part->die;
	const struct and_fragment *fragment = (void *)source->buf;
	u8 *oob = source->buf + type->page_size;
	unsigned int attempt;
	int ret;

	ret = source->read(source, AND_HOMES + slot, AND_MAGIC_SIZE);
	if (ret || !and_starts_like_table(type, source->buf))
		return ret;

	__set_bit(slot, finder->survey->stray);

	for (attempt = 0; attempt < AND_TABLE_READS; attempt++) {
		ret = source->read(source, AND_HOMES + slot, and_sector_size(type));
		if (ret)
			return ret;

		/* That is how a raw page is kept from passing for a table. */
		if (and_count_zeros(oob + type->marker.offset, AND_MARKER_SIZE,
				    type->strength) <= type->strength)
			return 0;

		ret = and_ecc_correct(source->ecc, AND_CONTENT_TABLE, source->buf, oob);
		if (ret >= 0)
			return and_collect(finder, slot, ret || attempt);
	}

	if (le16_to_cpu(fragment->sector) == AND_HOMES + slot &&
	    and_ecc_correct(source->ecc, AND_CONTENT_PAGE, source->buf, oob) < 0)
		and_note_trace(finder, slot, true);
	return 0;
}

static bool and_has_all(const struct and_finder *finder, u8 found)
{
	return found == (1 << finder->fragments) - 1;
}

static bool and_has_both_copies(const struct and_finder *finder,
				const struct and_generation *gen)
{
	return and_has_all(finder, gen->found[0] & gen->found[1]);
}

/* Whether @table allows for a table to lie where @gen does. */
static bool and_lies_in_idle_slots(const struct and_generation *gen,
				   const struct and_table *table)
{
	return and_count_slots(table, gen->slots, and_pool_is_idle) ==
	       bitmap_weight(gen->slots, AND_POOL);
}

static const char *and_copy_check(const struct and_finder *finder,
				  const struct and_generation *gen,
				  const struct and_table *copy)
{
	const struct and_source *source = finder->source;
	const char *fault;

	fault = and_table_check(copy, source->part, source->die);
	if (fault)
		return fault;
	if (le32_to_cpu(copy->sequence) != gen->sequence || copy->crc != gen->crc)
		return "the table disagrees with its sector headers";
	if (and_count_slots(copy, gen->slots, and_pool_is_bad) ||
	    !and_count_slots(copy, gen->slots, and_pool_is_idle))
		return "the table lists its own sector as bad or in use";

	return NULL;
}

static void and_validate(const struct and_finder *finder, struct and_generation *gen)
{
	unsigned int copy, slot;

	if (!and_has_all(finder, gen->found[0] | gen->found[1]))
		return;

	for (copy = 0; copy < AND_TABLE_COPIES && !gen->table; copy++) {
		gen->fault = and_copy_check(finder, gen, &gen->copies[copy]);
		if (!gen->fault)
			gen->table = &gen->copies[copy];
	}

	/* A page can imitate one of the table's own sectors. */
	for_each_set_bit(slot, gen->slots, AND_POOL)
		if (gen->table && and_pool_is_home(and_pool_get(gen->table, slot)))
			__clear_bit(slot, gen->slots);
}

/* Whether @gen is valid, and no better table says that it is a user's pages. */
static bool and_is_candidate(const struct and_finder *finder,
			     const struct and_generation *gen)
{
	const struct and_generation *other;

	if (!gen->table)
		return false;

	for (other = finder->generations; other; other = other->next) {
		if (!other->table || !and_count_slots(other->table, gen->slots, and_pool_is_home))
			continue;
		if (and_lies_in_idle_slots(other, gen->table) ||
		    and_has_both_copies(finder, other) > and_has_both_copies(finder, gen))
			return false;
	}

	return true;
}

/* The newest confirmed one wins; failing that the oldest, which is no update. */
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

	/* An old table can live on in a sector that was retired. */
	chosen = newest;
	for (gen = finder->generations; gen; gen = gen->next)
		if (newest && and_outranks(gen, chosen) &&
		    and_lies_in_idle_slots(gen, newest->table) && and_is_candidate(finder, gen))
			chosen = gen;

	return chosen;
}

static bool and_resembles(const struct and_trace *trace, __le32 crc)
{
	return and_count_flips((const u8 *)&trace->crc, (const u8 *)&crc, sizeof(crc)) <=
	       AND_CHECKSUM_FLIPS;
}

/* Sectors, readable or not, that were written for a table; of any @sequence if that is 0. */
static unsigned int and_count_traces(const struct and_finder *finder, __le32 crc, u32 sequence)
{
	unsigned int slot, count = 0;

	for_each_set_bit(slot, finder->traced, AND_POOL)
		count += and_resembles(&finder->traces[slot], crc) &&
			 (!sequence || finder->traces[slot].sequence == sequence);

	return count;
}

static bool and_is_of_valid_table(const struct and_finder *finder, const struct and_trace *trace)
{
	const struct and_generation *gen;

	for (gen = finder->generations; gen; gen = gen->next)
		if (gen->table && and_resembles(trace, gen->crc))
			return true;

	return false;
}

/* Whether @needed sectors show that a later table, now beyond repair, reached its second copy. */
static bool and_has_lost_successor(const struct and_finder *finder,
				   const struct and_generation *chosen, unsigned int needed)
{
	unsigned int slot;

	for_each_set_bit(slot, finder->traced, AND_POOL) {
		const struct and_trace *trace = &finder->traces[slot];

		if (trace->copy != 1 || trace->sequence <= chosen->sequence ||
		    and_is_of_valid_table(finder, trace) ||
		    !and_pool_is_idle(and_pool_get(chosen->table, slot)))
			continue;
		if (and_count_traces(finder, trace->crc, trace->sequence) >= needed)
			return true;
	}

	return false;
}

/* Returns 1 if a sector that @table has no use for holds a page, 0 if none does. */
int and_find_unlisted_page(struct and_source *source, const struct and_table *table)
{
	const struct and_die_type *type = source->part->die;
	u8 *data = source->buf;
	unsigned int slot;
	int ret;

	for (slot = 0; slot < AND_POOL; slot++) {
		if (!and_pool_is_idle(and_pool_get(table, slot)))
			continue;

		ret = source->read(source, AND_HOMES + slot, and_sector_size(type));
		if (ret)
			return ret;
		if (and_count_zeros(data, type->page_size, 0) &&
		    and_ecc_correct(source->ecc, AND_CONTENT_PAGE, data,
				    data + type->page_size) >= 0 &&
		    and_count_zeros(data, type->page_size, 0))
			return 1;
	}

	return 0;
}

/*
 * For a table whose second copy was begun and not finished, returns a slot of
 * the table before it, which shows that a cut is to blame. Otherwise -ENOENT.
 */
static int and_find_predecessor(const struct and_finder *finder,
				const struct and_generation *gen)
{
	unsigned int slot, traces = and_count_traces(finder, gen->crc, 0);

	if (traces <= finder->fragments || traces >= AND_TABLE_COPIES * finder->fragments)
		return -ENOENT;

	for_each_set_bit(slot, finder->traced, AND_POOL)
		if (!finder->traces[slot].damaged &&
		    finder->traces[slot].sequence < gen->sequence &&
		    and_pool_is_idle(and_pool_get(gen->table, slot)))
			return slot;

	return -ENOENT;
}

/*
 * Returns 1 if @chosen has only outlived the real table. Cuts leave unfinished
 * updates and unlisted pages too, so those tell only against a table that lacks
 * sectors for no good reason. One later header may just be a damaged one.
 */
static int and_is_outdated(const struct and_finder *finder,
			   const struct and_generation *chosen)
{
	unsigned int span = AND_TABLE_COPIES * finder->fragments;

	if (and_count_traces(finder, chosen->crc, 0) >= span ||
	    and_find_predecessor(finder, chosen) >= 0)
		return and_has_lost_successor(finder, chosen, span);
	if (and_has_lost_successor(finder, chosen, 2))
		return 1;

	return chosen->table->flags & AND_TABLE_WIPING ? 0 :
	       and_find_unlisted_page(finder->source, chosen->table);
}

static bool and_is_other_dies(const struct and_source *source, const struct and_table *table)
{
	return source->part->dies > 1 && !and_table_check(table, source->part, !source->die);
}

/* Refuses the die for anything that may be a table which supersedes @chosen. */
static void and_object(const struct and_finder *finder, const struct and_generation *chosen)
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
		survey->swapped |= and_is_other_dies(finder->source, gen->copies);
	}

	if (chosen ? and_count_slots(chosen->table, survey->newer, and_pool_is_idle) :
		     !bitmap_empty(survey->newer, AND_POOL))
		and_survey_refuse(survey, AND_NEWER_FORMAT, "the table is in a newer format");
}

static void and_adopt(const struct and_finder *finder, const struct and_generation *gen)
{
	struct and_survey *survey = finder->survey;
	int predecessor = and_find_predecessor(finder, gen);
	unsigned int slot;

	survey->verdict = AND_HAS_TABLE;
	survey->table = *gen->table;
	bitmap_copy(survey->live, gen->slots, AND_POOL);

	/* What vouches for it stays until it has a successor. */
	if (predecessor >= 0)
		__set_bit(predecessor, survey->live);
	for_each_set_bit(slot, finder->traced, AND_POOL)
		if (finder->traces[slot].damaged &&
		    and_resembles(&finder->traces[slot], gen->crc) &&
		    and_pool_is_idle(and_pool_get(gen->table, slot)))
			__set_bit(slot, survey->live);

	for (slot = 0; slot < AND_POOL; slot++)
		if (test_bit(slot, survey->live) ||
		    !and_pool_may_be_cleared(and_pool_get(gen->table, slot)))
			__clear_bit(slot, survey->stray);

	survey->confirmed = gen->found[1];
	survey->intact = and_has_both_copies(finder, gen) && !gen->flipped &&
			 !and_count_slots(gen->table, survey->stray, and_pool_is_idle);
}

static int and_conclude_search(struct and_finder *finder)
{
	struct and_survey *survey = finder->survey;
	const struct and_generation *chosen;
	struct and_generation *gen;
	int ret;

	for (gen = finder->generations; gen; gen = gen->next)
		and_validate(finder, gen);
	chosen = and_choose(finder);

	for (gen = finder->generations; gen; gen = gen->next)
		if (gen->sequence > survey->top_sequence &&
		    (!chosen || and_count_slots(chosen->table, gen->slots, and_pool_is_idle)))
			survey->top_sequence = gen->sequence;

	and_object(finder, chosen);
	if (!chosen || survey->verdict != AND_NO_TABLE)
		return 0;

	ret = and_is_outdated(finder, chosen);
	if (ret < 0)
		return ret;

	and_adopt(finder, chosen);
	survey->outdated = ret;
	if (survey->outdated)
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

/* Gives any verdict but AND_FRESH and AND_FOREIGN_DATA, which need a census. */
int and_find_table(struct and_source *source, struct and_survey *survey)
{
	struct and_finder *finder;
	unsigned int slot;
	int ret = 0;

	finder = kvzalloc(sizeof(*finder), GFP_KERNEL);
	if (!finder)
		return -ENOMEM;

	finder->source = source;
	finder->survey = survey;
	finder->fragments = and_fragment_count(source->part->die);
	memset(survey, 0, sizeof(*survey));
	and_survey_refuse(survey, AND_NO_TABLE, "no copy of the table is readable");

	for (slot = 0; slot < AND_POOL && !ret; slot++)
		ret = and_examine_slot(finder, slot);
	ret = ret ?: and_conclude_search(finder);

	and_finder_free(finder);
	return ret;
}
