// SPDX-License-Identifier: GPL-2.0-only
/* Counts what the diagnosis and the report need, a sector at a time. */

#include <string.h>

#include "reader.h"

/* Bits that may have flipped in a sector that still counts as blank, as for the driver. */
#define BLANK_FLIPS(chip)	((chip)->data_size == 512 ? 3 : 8)
/* So many telling sectors are not the same in two places by chance. */
#define TELLING_SECTORS		3
/* Of two that are one, at most one sector in so many has been misread. */
#define ALIKE_PER_MISREAD	64

/* Fingerprints that many sectors share. Those of all others have the top bit set. */
enum { PRINT_UNREAD, PRINT_FRESH, PRINT_UNIFORM };
#define PRINT_OWN		BIT(31)

const u8 marker[MARKER_SIZE] = { 0x1c, 0x71, 0xc7, 0x1c, 0x71, 0xc7 };

void census_begin(struct census *census, const struct chip *chip)
{
	memset(census, 0, sizeof(*census));
	census->prints = allocate(chip->sectors + 1, sizeof(*census->prints));
}

bool is_uniform(const u8 *bytes, size_t len)
{
	return !memcmp(bytes, bytes + 1, len - 1);
}

static u32 count_zeros(const u8 *bytes, u32 len, u32 limit)
{
	u32 zeros = 0;

	for (; len && zeros <= limit; len--, bytes++)
		if (*bytes != 0xff)
			zeros += 8 - __builtin_popcount(*bytes);
	return zeros;
}

/* FNV-1a. */
static u32 fingerprint(const u8 *bytes, u32 len)
{
	u32 hash = 2166136261U;

	if (is_uniform(bytes, len))
		return PRINT_UNIFORM + *bytes;
	while (len--)
		hash = (hash ^ *bytes++) * 16777619;
	return hash | PRINT_OWN;
}

/* A pattern that is common keeps its place; the rarest makes room. */
static void count_lookalike(struct census *census, const u8 *bytes)
{
	struct lookalike *rarest = census->lookalikes, *known;
	const size_t size = sizeof(known->bytes);

	if (memcmp(bytes, bytes + size, size) || is_uniform(bytes, size))
		return;

	for (known = rarest; known < census->lookalikes + ARRAY_SIZE(census->lookalikes); known++) {
		if (!memcmp(known->bytes, bytes, size)) {
			known->count++;
			return;
		}
		if (known->count < rarest->count)
			rarest = known;
	}
	memcpy(rarest->bytes, bytes, size);
	rarest->count = 1;
}

static void count_markers(struct census *census, const struct chip *chip,
			  const struct sector *sector)
{
	const u8 *place = sector->bytes + (chip->data_size == 512 ? 0x200 : 0x820);
	unsigned int die = sector->number / (chip->sectors / chip->dies);
	u32 limit = BLANK_FLIPS(chip);
	int shift;

	for (shift = -MAX_SHIFT; shift <= MAX_SHIFT; shift++)
		census->markers[MAX_SHIFT + shift] += !memcmp(place + shift, marker, MARKER_SIZE);

	if (!memcmp(place, marker, MARKER_SIZE)) {
		census->marked[die]++;
		limit += count_zeros(marker, MARKER_SIZE, UINT32_MAX);
		if (count_zeros(sector->bytes, chip->sector_size, limit) <= limit)
			census->prints[sector->number] = PRINT_FRESH;
	} else if (count_zeros(sector->bytes, chip->sector_size, limit) <= limit) {
		census->unmarked_blank[die]++;
	} else {
		census->unmarked_used[die]++;
		count_lookalike(census, place);
	}
}

static void count_unstable(struct census *census, const struct chip *chip,
			   const struct sector *sector)
{
	unsigned int bit, line;
	u32 at;

	census->unstable_sectors++;
	census->noisy += sector->unstable > FEW_UNSTABLE;
	for (at = 0; at < chip->sector_size; at++) {
		if (!sector->wavering[at])
			continue;

		if (census->unstable_bytes < ARRAY_SIZE(census->first_unstable))
			census->first_unstable[census->unstable_bytes] =
				sector->number * chip->sector_size + at;
		census->unstable_bytes++;
		line = first_line_of(chip, at % chip->bus_bytes);
		for (bit = 0; bit < 8; bit++)
			census->unstable_bits[line + bit] += sector->wavering[at] >> bit & 1;
	}
}

void census_add(struct census *census, const struct chip *chip, const struct sector *sector)
{
	u32 at, lanes = chip->bus_bytes, print, distinct, copies;

	census->sectors++;
	if (sector->disturbed && !census->disturbed++)
		census->first_disturbed = sector->number;
	if (sector->unstable)
		count_unstable(census, chip, sector);
	if (sector->error) {
		census->unreadable++;
		census->last_error = sector->error;
		return;
	}

	print = fingerprint(sector->bytes, chip->sector_size);
	census->prints[sector->number] = print;
	census->uniform += !(print & PRINT_OWN);
	distinct = print & PRINT_OWN ? chip->sector_size : lanes;
	copies = chip->sector_size / distinct;
	for (at = 0; at < distinct; at++)
		census->values[at & (lanes - 1)][sector->bytes[at]] += copies;
	if (chip->family == AND)
		count_markers(census, chip, sector);
}

/* How often @line has been at @level. */
u32 census_level_count(const struct census *census, const struct chip *chip, unsigned int line,
		       bool level)
{
	const u32 *values = census->values[first_line_of(chip, line / 8) / 8];
	u32 value, count = 0;

	for (value = 0; value < 256; value++)
		if ((value >> line % 8 & 1) == level)
			count += values[value];
	return count;
}

/*
 * Compares the first @distance sectors with the next. That two are as the factory
 * left them tells nothing, nor that two are erased on a chip where many are.
 */
enum likeness census_compare(const struct census *census, u32 distance)
{
	bool uniform_is_rare = census->uniform < census->sectors / 16;
	u32 i, alike = 0, unlike = 0;

	for (i = 0; i < distance; i++) {
		u32 one = census->prints[i], other = census->prints[i + distance];

		if (one == PRINT_UNREAD || other == PRINT_UNREAD)
			continue;
		if (one != other)
			unlike++;
		else if (one & PRINT_OWN || (one != PRINT_FRESH && uniform_is_rare))
			alike++;
	}

	if (unlike * ALIKE_PER_MISREAD > alike)
		return unlike >= TELLING_SECTORS ? UNLIKE : CANNOT_TELL;
	return alike >= TELLING_SECTORS ? ALIKE : CANNOT_TELL;
}
