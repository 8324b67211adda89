// SPDX-License-Identifier: GPL-2.0-only
/* Reads a die's pool, and puts together every table that it holds pieces of. */

#include <linux/errno.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "finder.h"

#define AND_TABLE_READS		3

static struct and_generation *and_find_generation(const struct and_finder *finder,
						  const struct and_trace *trace)
{
	struct and_generation *gen;

	for (gen = finder->generations; gen; gen = gen->next)
		if (gen->sequence == trace->sequence && gen->crc == trace->crc)
			break;

	return gen;
}

/*
 * Failed updates can leave a different generation in every slot. The list has no limit,
 * so that there is always room for the current table.
 */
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

static int and_note_if_reclaimed(struct and_finder *finder, unsigned int slot)
{
	struct and_source *source = finder->source;
	const struct and_die_type *type = source->part->die;
	int ret = source->read(source, AND_HOMES + slot, and_sector_size(type));

	if (!ret && and_is_reclaimed_fill(type, source->buf, and_sector_size(type)))
		__set_bit(slot, finder->survey->reclaimed);
	return ret;
}

/* Only a sector that starts like a table or a reclaimed spare is worth reading whole. */
static int and_examine_slot(struct and_finder *finder, unsigned int slot)
{
	struct and_source *source = finder->source;
	const struct and_die_type *type = source->part->die;
	const struct and_fragment *fragment = (void *)source->buf;
	u8 *oob = source->buf + type->page_size;
	unsigned int attempt;
	int ret;

	ret = source->read(source, AND_HOMES + slot, AND_MAGIC_SIZE);
	if (ret)
		return ret;
	if (and_is_reclaimed_fill(type, source->buf, AND_MAGIC_SIZE))
		return and_note_if_reclaimed(finder, slot);
	if (!and_starts_like_table(type, source->buf))
		return 0;

	__set_bit(slot, finder->survey->dirty);

	for (attempt = 0; attempt < AND_TABLE_READS; attempt++) {
		ret = source->read(source, AND_HOMES + slot, and_sector_size(type));
		if (ret)
			return ret;

		/* A raw page that looks like a table is written with no marker. Skip it. */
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

	/* A user's page can look like a sector of this table. Do not count its slot. */
	for_each_set_bit(slot, gen->slots, AND_POOL)
		if (gen->table && and_pool_is_home(and_pool_get(gen->table, slot)))
			__clear_bit(slot, gen->slots);
}

/* The caller must free finder->generations, even after an error. */
int and_gather_tables(struct and_finder *finder)
{
	struct and_generation *gen;
	unsigned int slot;
	int ret;

	for (slot = 0; slot < AND_POOL; slot++) {
		ret = and_examine_slot(finder, slot);
		if (ret)
			return ret;
	}

	for (gen = finder->generations; gen; gen = gen->next)
		and_validate(finder, gen);
	return 0;
}
