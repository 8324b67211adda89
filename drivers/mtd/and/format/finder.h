/* SPDX-License-Identifier: GPL-2.0-only */
/* The search for a die's table: gather all the tables, choose one, and check the choice. */
#ifndef HITACHI_AND_FINDER_H
#define HITACHI_AND_FINDER_H

#include "format.h"

/**
 * struct and_generation - the fragments that share a sequence number and a checksum
 * @next: the next generation in the list
 * @sequence: that number
 * @crc: that checksum
 * @found: for each copy, a bit for each fragment that is readable
 * @flipped: a fragment needed ECC or a second read
 * @slots: the slots that hold the fragments
 * @copies: both copies of the table; a missing fragment is taken from the other copy
 * @table: one of @copies that is complete and valid, or NULL
 * @fault: what is wrong, if @copies are complete and neither is valid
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

/* A trace is what a table sector's header says, even if ECC cannot correct the sector. */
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

static inline bool and_has_all(const struct and_finder *finder, u8 found)
{
	return found == (1 << finder->fragments) - 1;
}

static inline bool and_has_both_copies(const struct and_finder *finder,
				       const struct and_generation *gen)
{
	return and_has_all(finder, gen->found[0] & gen->found[1]);
}

/* gather-tables.c */
int and_gather_tables(struct and_finder *finder);

/* detect-outdated.c */
u32 and_top_traced_sequence(const struct and_finder *finder);
int and_is_outdated(const struct and_finder *finder, const struct and_generation *chosen);
void and_keep_evidence(const struct and_finder *finder, const struct and_generation *gen,
		       unsigned long *slots);

#endif /* HITACHI_AND_FINDER_H */
