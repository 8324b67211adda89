// SPDX-License-Identifier: GPL-2.0-only
/*
 * Detects that the current table is lost and only an old table is readable. The evidence
 * is in the pool: the headers of damaged tables, and pages in spares.
 */

#include <linux/errno.h>

#include "finder.h"

/*
 * Two 32-bit checksums count as the same if at most this many bits differ. Unrelated
 * checksums are this close once in 3,700 times.
 */
#define AND_CHECKSUM_FLIPS	6

static bool and_resembles(const struct and_trace *trace, __le32 crc)
{
	return and_count_flips((const u8 *)&trace->crc, (const u8 *)&crc, sizeof(crc)) <=
	       AND_CHECKSUM_FLIPS;
}

/* Whether another sector has exactly the same checksum. Bit flips do not cause that. */
static bool and_has_twin(const struct and_finder *finder, const struct and_trace *trace)
{
	unsigned int slot;

	for_each_set_bit(slot, finder->traced, AND_POOL)
		if (&finder->traces[slot] != trace && finder->traces[slot].crc == trace->crc)
			return true;

	return false;
}

/* Whether @trace was written for @gen. Its header may have flips. */
static bool and_is_of(const struct and_finder *finder, const struct and_trace *trace,
		      const struct and_generation *gen)
{
	if (trace->crc == gen->crc)
		return true;

	return and_resembles(trace, gen->crc) &&
	       (trace->sequence == gen->sequence || !and_has_twin(finder, trace));
}

/* The sectors, readable or not, that were written for @gen. */
static unsigned int and_count_sectors_of(const struct and_finder *finder,
					 const struct and_generation *gen)
{
	unsigned int slot, count = 0;

	for_each_set_bit(slot, finder->traced, AND_POOL)
		count += and_is_of(finder, &finder->traces[slot], gen);

	return count;
}

/* The sectors, readable or not, that show this @sequence and about this @crc. */
static unsigned int and_count_traces(const struct and_finder *finder, __le32 crc, u32 sequence)
{
	unsigned int slot, count = 0;

	for_each_set_bit(slot, finder->traced, AND_POOL)
		count += and_resembles(&finder->traces[slot], crc) &&
			 finder->traces[slot].sequence == sequence;

	return count;
}

/* Whether all sectors of @gen are there, even if some are beyond repair. */
static bool and_shows_both_copies(const struct and_finder *finder, const struct and_generation *gen)
{
	return and_count_sectors_of(finder, gen) >= AND_TABLE_COPIES * finder->fragments;
}

/* Whether @trace belongs to a table that is readable, perhaps with flips in its header. */
static bool and_is_of_valid_table(const struct and_finder *finder, const struct and_trace *trace)
{
	const struct and_generation *gen;

	for (gen = finder->generations; gen; gen = gen->next)
		if (gen->table && and_is_of(finder, trace, gen))
			return true;

	return false;
}

/*
 * Whether at least @needed sectors show a later table that reached its second copy and is
 * now unreadable.
 *
 * A table that is only one ahead of @chosen does not count, because its update was never
 * acknowledged. An update is acknowledged only after the old table is erased, or after a
 * further table has retired the old table's sectors.
 */
static bool and_has_lost_successor(const struct and_finder *finder,
				   const struct and_generation *chosen, unsigned int needed)
{
	unsigned int slot;

	for_each_set_bit(slot, finder->traced, AND_POOL) {
		const struct and_trace *trace = &finder->traces[slot];

		if (trace->copy != 1 || trace->sequence <= chosen->sequence + 1 ||
		    and_is_of_valid_table(finder, trace) ||
		    !and_pool_is_idle(and_pool_get(chosen->table, slot)))
			continue;
		if (and_count_traces(finder, trace->crc, trace->sequence) >= needed)
			return true;
	}

	return false;
}

/*
 * Returns the highest sequence number that two sectors agree on, readable or not. A huge
 * number is ignored: it may be forged, and would leave too few numbers for updates.
 */
u32 and_top_traced_sequence(const struct and_finder *finder)
{
	unsigned int slot;
	u32 top = 0;

	for_each_set_bit(slot, finder->traced, AND_POOL) {
		const struct and_trace *trace = &finder->traces[slot];

		if (trace->sequence > top && trace->sequence <= AND_MAX_SEQUENCE / 2 &&
		    and_count_traces(finder, trace->crc, trace->sequence) >= 2)
			top = trace->sequence;
	}

	return top;
}

/* Whether a sector's OOB area has both a marker and check bytes, allowing for bit flips. */
bool and_may_be_marked_page(const struct and_die_type *type, const u8 *oob)
{
	size_t check_size = type->checksum.size + type->parity.size;
	unsigned int flips = type->strength;

	return and_count_zeros(oob + type->marker.offset, AND_MARKER_SIZE, flips) > flips &&
	       and_count_zeros(oob + type->checksum.offset, check_size, flips) > flips;
}

/* Whether a raw sector holds a valid page that is not blank. Corrects it in place. */
static bool and_holds_page(struct and_ecc *ecc, u8 *sector)
{
	size_t page_size = ecc->type->page_size;

	return and_count_zeros(sector, page_size, 0) &&
	       and_ecc_correct(ecc, AND_CONTENT_PAGE, sector, sector + page_size) >= 0 &&
	       and_count_zeros(sector, page_size, 0);
}

/*
 * Returns 1 if a slot that @table calls free holds a page, 0 if none does. With
 * @marked_only, a page does not count if a probe has removed its marker.
 */
int and_find_unlisted_page(struct and_source *source, const struct and_table *table,
			   bool marked_only)
{
	const struct and_die_type *type = source->part->die;
	unsigned int slot;
	int ret;

	for (slot = 0; slot < AND_POOL; slot++) {
		if (!and_pool_is_idle(and_pool_get(table, slot)))
			continue;

		ret = source->read(source, AND_HOMES + slot, and_sector_size(type));
		if (ret)
			return ret;
		if ((!marked_only || and_may_be_marked_page(type, source->buf + type->page_size)) &&
		    and_holds_page(source->ecc, source->buf))
			return 1;
	}

	return 0;
}

/*
 * If the second copy of @gen was begun and not finished, returns a slot that holds an
 * earlier table. That slot shows that a power cut interrupted the update, and that no
 * sector of @gen was lost. Otherwise returns -ENOENT.
 */
static int and_find_predecessor(const struct and_finder *finder,
				const struct and_generation *gen)
{
	unsigned int slot, traces = and_count_sectors_of(finder, gen);

	if (traces <= finder->fragments || traces >= AND_TABLE_COPIES * finder->fragments)
		return -ENOENT;

	for_each_set_bit(slot, finder->traced, AND_POOL)
		if (!finder->traces[slot].damaged &&
		    finder->traces[slot].sequence < gen->sequence &&
		    and_pool_is_idle(and_pool_get(gen->table, slot)))
			return slot;

	return -ENOENT;
}

/* A format may have put its table in slots in which the outdated table @chosen has pages. */
static bool and_format_has_begun_since(const struct and_finder *finder,
				       const struct and_generation *chosen)
{
	const struct and_generation *gen;

	for (gen = finder->generations; gen; gen = gen->next)
		if (gen->table && gen->table->flags & AND_TABLE_WIPING &&
		    gen->sequence > chosen->sequence && and_has_both_copies(finder, gen))
			return true;

	return false;
}

/*
 * Returns 1 if a later table than @chosen has been lost, 0 if not, or an errno.
 *
 * A power cut also leaves unfinished updates and unlisted pages. So these count as
 * evidence only if @chosen lacks sectors and no power cut explains that. A single header
 * with a later number is never enough, because it may just be damaged.
 */
int and_is_outdated(const struct and_finder *finder, const struct and_generation *chosen)
{
	unsigned int span = AND_TABLE_COPIES * finder->fragments;

	if (and_format_has_begun_since(finder, chosen))
		return 1;
	if (and_shows_both_copies(finder, chosen) || and_find_predecessor(finder, chosen) >= 0)
		return and_has_lost_successor(finder, chosen, span);
	if (and_has_lost_successor(finder, chosen, 2))
		return 1;

	return chosen->table->flags & AND_TABLE_WIPING ? 0 :
	       and_find_unlisted_page(finder->source, chosen->table, true);
}

/*
 * Adds to @slots the slots which show that @gen is not outdated. They must not be erased
 * until the next table is written.
 */
void and_keep_evidence(const struct and_finder *finder, const struct and_generation *gen,
		       unsigned long *slots)
{
	int predecessor = and_find_predecessor(finder, gen);
	unsigned int slot;

	if (predecessor >= 0)
		__set_bit(predecessor, slots);
	for_each_set_bit(slot, finder->traced, AND_POOL) {
		const struct and_trace *trace = &finder->traces[slot];

		if (trace->damaged && and_resembles(trace, gen->crc) &&
		    and_pool_is_idle(and_pool_get(gen->table, slot)))
			__set_bit(slot, slots);
	}
}
