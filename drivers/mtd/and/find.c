// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the table in force among those in a die's pool.
 *
 * The sector that a power cut tore may read well today and badly tomorrow, so
 * being readable does not make a table safe to build on. What does is any
 * sector of its second copy: that is begun only when the first copy is done.
 */

#include <linux/errno.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "format.h"

/* An update leaves two at most. The rest is for sectors that would not erase. */
#define AND_MAX_GENERATIONS	16
#define AND_TABLE_READS		3

/* The fragments that share a sequence number and a table checksum. */
struct and_generation {
	u32 sequence;
	__le32 crc;
	u8 found[AND_TABLE_COPIES];
	bool flipped;
	DECLARE_BITMAP(slots, AND_POOL);
	struct and_table table;
};

struct and_finder {
	struct and_source *source;
	struct and_survey *survey;
	u8 all_fragments;
	struct and_generation generations[AND_MAX_GENERATIONS];
};

static const struct and_generation *and_generations_end(const struct and_finder *finder)
{
	return finder->generations + AND_MAX_GENERATIONS;
}

/* Unused entries have sequence number 0, and so are the first to be taken. */
static struct and_generation *
and_generation_of(struct and_finder *finder, const struct and_fragment *fragment)
{
	struct and_generation *gen, *oldest = finder->generations;
	u32 sequence = le32_to_cpu(fragment->sequence);

	for (gen = finder->generations; gen < and_generations_end(finder); gen++) {
		if (gen->sequence == sequence && gen->crc == fragment->table_crc)
			return gen;
		if (gen->sequence < oldest->sequence)
			oldest = gen;
	}

	if (oldest->sequence > sequence)
		return NULL;

	memset(oldest, 0, sizeof(*oldest));
	oldest->sequence = sequence;
	oldest->crc = fragment->table_crc;
	return oldest;
}

static const char *and_fragment_check(const struct and_die_type *type,
				      const struct and_fragment *fragment,
				      unsigned int slot)
{
	u32 sequence = le32_to_cpu(fragment->sequence);

	if (memcmp(fragment->magic, AND_TABLE_MAGIC, AND_MAGIC_SIZE) ||
	    le16_to_cpu(fragment->version) != AND_FORMAT_VERSION ||
	    fragment->copy >= AND_TABLE_COPIES ||
	    fragment->index >= and_fragment_count(type) || fragment->reserved)
		return "a table sector has an invalid header";
	if (le16_to_cpu(fragment->sector) != AND_HOMES + slot)
		return "a table sector is not where it was written";
	if (!sequence || sequence > AND_MAX_SEQUENCE)
		return "the table's sequence number is out of range";

	return NULL;
}

static void and_collect(struct and_finder *finder, unsigned int slot,
			bool flipped)
{
	const struct and_fragment *fragment = (void *)finder->source->buf;
	const struct and_die_type *type = finder->source->part->die;
	struct and_survey *survey = finder->survey;
	struct and_generation *gen;
	const char *fault;

	if (le16_to_cpu(fragment->version) > AND_FORMAT_VERSION) {
		and_survey_refuse(survey, AND_NEWER_FORMAT,
				  "the table is in a newer format");
		return;
	}

	fault = and_fragment_check(type, fragment, slot);
	if (fault) {
		if (survey->verdict != AND_NEWER_FORMAT)
			and_survey_refuse(survey, AND_BAD_TABLE, fault);
		return;
	}

	gen = and_generation_of(finder, fragment);
	if (!gen)
		return;

	and_fragment_unpack(type, fragment, &gen->table);
	gen->found[fragment->copy] |= 1 << fragment->index;
	gen->flipped |= flipped;
	__set_bit(slot, gen->slots);
	if (gen->sequence > survey->top_sequence)
		survey->top_sequence = gen->sequence;
}

/* Only a sector that starts like a table is worth reading whole. */
static int and_examine_slot(struct and_finder *finder, unsigned int slot)
{
	struct and_source *source = finder->source;
	const struct and_die_type *type = source->part->die;
	unsigned int attempt;
	int ret;

	ret = source->read(source, AND_HOMES + slot, AND_MAGIC_SIZE);
	if (ret)
		return ret;
	if (and_count_flips(source->buf, (const u8 *)AND_TABLE_MAGIC,
			    AND_MAGIC_SIZE) > type->strength)
		return 0;

	__set_bit(slot, finder->survey->stray);

	for (attempt = 0; attempt < AND_TABLE_READS; attempt++) {
		ret = source->read(source, AND_HOMES + slot, and_sector_size(type));
		if (ret)
			return ret;

		ret = and_ecc_correct(source->ecc, AND_CONTENT_TABLE, source->buf,
				      source->buf + type->page_size);
		if (ret >= 0) {
			and_collect(finder, slot, ret || attempt);
			break;
		}
	}

	return 0;
}

static bool and_is_complete(const struct and_finder *finder,
			    const struct and_generation *gen)
{
	return (gen->found[0] | gen->found[1]) == finder->all_fragments;
}

/* Whether @table allows for a table to lie where @gen does. */
static bool and_lies_in_idle_slots(const struct and_generation *gen,
				   const struct and_table *table)
{
	unsigned int slot;

	for_each_set_bit(slot, gen->slots, AND_POOL)
		if (!and_pool_is_idle(and_pool_get(table, slot)))
			return false;

	return true;
}

static const char *and_generation_check(const struct and_finder *finder,
					const struct and_generation *gen)
{
	const struct and_source *source = finder->source;
	const char *fault;

	fault = and_table_check(&gen->table, source->part, source->die);
	if (fault)
		return fault;
	if (le32_to_cpu(gen->table.sequence) != gen->sequence ||
	    gen->table.crc != gen->crc)
		return "the table disagrees with its sector headers";
	if (!and_lies_in_idle_slots(gen, &gen->table))
		return "the table lists its own sector as bad or in use";

	return NULL;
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

static void and_adopt(struct and_finder *finder,
		      const struct and_generation *gen)
{
	struct and_survey *survey = finder->survey;
	unsigned int slot;

	survey->verdict = AND_HAS_TABLE;
	survey->table = gen->table;
	bitmap_copy(survey->live, gen->slots, AND_POOL);

	for (slot = 0; slot < AND_POOL; slot++)
		if (test_bit(slot, gen->slots) ||
		    !and_pool_is_idle(and_pool_get(&gen->table, slot)))
			__clear_bit(slot, survey->stray);

	survey->confirmed = gen->found[1];
	survey->intact = (gen->found[0] & gen->found[1]) == finder->all_fragments &&
			 !gen->flipped && bitmap_empty(survey->stray, AND_POOL);
}

static void and_choose(struct and_finder *finder)
{
	const struct and_generation *gen, *newest = NULL, *chosen;
	const char *fault;

	for (gen = finder->generations; gen < and_generations_end(finder); gen++) {
		if (!and_is_complete(finder, gen))
			continue;

		fault = and_generation_check(finder, gen);
		if (fault) {
			and_survey_refuse(finder->survey, AND_BAD_TABLE, fault);
			return;
		}
		if (!newest || gen->sequence > newest->sequence)
			newest = gen;
	}
	if (!newest)
		return;

	/* An old table can live on in a sector that was retired for not erasing. */
	chosen = newest;
	for (gen = finder->generations; gen < and_generations_end(finder); gen++)
		if (and_is_complete(finder, gen) && and_outranks(gen, chosen) &&
		    and_lies_in_idle_slots(gen, &newest->table))
			chosen = gen;

	and_adopt(finder, chosen);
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
	finder->all_fragments = (1 << and_fragment_count(source->part->die)) - 1;
	memset(survey, 0, sizeof(*survey));
	and_survey_refuse(survey, AND_NO_TABLE, "no copy of the table is readable");

	for (slot = 0; slot < AND_POOL && !ret; slot++)
		ret = and_examine_slot(finder, slot);
	if (!ret && survey->verdict == AND_NO_TABLE)
		and_choose(finder);

	kvfree(finder);
	return ret;
}
