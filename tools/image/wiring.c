// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds data lines that were stuck, swapped or shorted while a dump was read.
 *
 * Two byte strings are known in advance: the good-sector marker, and the magic
 * at the start of a table sector. The bits that one line carries during those
 * bytes are its pattern. A faulty line has a constant pattern, or the pattern of
 * another line. In the marker, I/O0 has the same pattern as I/O6, and I/O1 the
 * same as I/O7, so only the magic shows those two swaps.
 */

#include "image.h"

#define LINES		8
#define ALL_LINES	0xff
/* The marker is three bytes, stored twice. */
#define MARKER_HALF	(AND_MARKER_SIZE / 2)
/* If some markers are correct, fewer wrong ones in a row than this may be bad sectors. */
#define PARTIAL_RUN	8
/* One stuck line leaves 128 byte values. Text has fewer than this. */
#define MANY_VALUES	120
/* With more stuck lines than this, another system's OOB bytes can fit by chance. */
#define FEW_STUCK		4
#define FEW_STUCK_WITH_SWAP	2
#define ADVICE		"check the wiring of the reader, and read the chip again"

/* Each u8 has a bit for each line. */
struct faults {
	u8 stuck_low, stuck_high, moved, shorted;
	unsigned int expected[LINES], found[LINES];
};

static unsigned int pattern_of(const u8 *marker, const u8 *magic, unsigned int line)
{
	unsigned int i, pattern = 0;

	for (i = 0; i < MARKER_HALF; i++)
		pattern = pattern << 1 | (marker[i] >> line & 1);
	for (i = 0; magic && i < AND_MAGIC_SIZE; i++)
		pattern = pattern << 1 | (magic[i] >> line & 1);

	return pattern;
}

static bool always_equal(const u8 *bytes, size_t size, unsigned int line, unsigned int other)
{
	while (size--)
		if ((bytes[size] >> line ^ bytes[size] >> other) & 1)
			return false;

	return true;
}

/* Whether each of @lines has the pattern of a different one of @sources. */
static bool is_permutation(const struct faults *faults, u8 lines, u8 sources)
{
	unsigned int line, source;

	for (line = 0; line < LINES; line++) {
		if (!(lines & BIT(line)))
			continue;
		for (source = 0; source < LINES; source++)
			if (sources & BIT(source) &&
			    faults->found[line] == faults->expected[source])
				break;
		if (source == LINES)
			return false;
		sources &= ~BIT(source);
	}

	return true;
}

/* Finds two lines that include all @wrong ones. Either a low or a high level wins a short. */
static u8 find_short(const struct faults *faults, u8 wrong, const u8 *sector, size_t size)
{
	const unsigned int *expected = faults->expected;
	unsigned int low, high;

	/* Neighbours first: the marker alone can fit two pairs. */
	for (unsigned int distance = 1; distance < LINES; distance++)
		for (low = 0; (high = low + distance) < LINES; low++)
			if (!(wrong & ~(BIT(low) | BIT(high))) &&
			    (faults->found[low] == (expected[low] & expected[high]) ||
			     faults->found[low] == (expected[low] | expected[high])) &&
			    always_equal(sector, size, low, high))
				return BIT(low) | BIT(high);

	return 0;
}

/* Returns true if @sector's marker, and its magic if @is_table, show a wiring fault. */
static bool find_faults(const struct and_die_type *type, const u8 *sector, bool is_table,
			struct faults *faults)
{
	const u8 *marker = sector + type->page_size + type->marker.offset;
	const u8 *magic = is_table ? (const u8 *)AND_TABLE_MAGIC : NULL;
	size_t at, size = and_sector_size(type);
	u8 wrong = 0, stuck;
	unsigned int line;

	*faults = (struct faults){ .stuck_low = ALL_LINES, .stuck_high = ALL_LINES };
	for (at = 0; at < size; at++) {
		faults->stuck_low &= ~sector[at];
		faults->stuck_high &= sector[at];
	}
	for (line = 0; line < LINES; line++) {
		faults->expected[line] = pattern_of(and_marker, magic, line);
		faults->found[line] = pattern_of(marker, is_table ? sector : NULL, line);
		wrong |= (faults->found[line] != faults->expected[line]) << line;
	}

	stuck = faults->stuck_low | faults->stuck_high;
	if (is_permutation(faults, wrong & ~stuck, wrong)) {
		faults->moved = wrong & ~stuck;
		return wrong;
	}

	faults->shorted = find_short(faults, wrong & ~stuck, sector, size);
	return faults->shorted;
}

/* Adds a clause such as "I/O1 and I/O2 are swapped" to @text. */
static const char *add_clause(const char *text, u8 lines, const char *state)
{
	const char *separator = *text ? ", and " : "";
	unsigned int line, left = hweight8(lines);

	if (!lines)
		return text;

	for (line = 0; line < LINES; line++) {
		if (lines & BIT(line)) {
			text = phrase("%s%sI/O%u", text, separator, line);
			separator = --left == 1 ? " and " : ", ";
		}
	}

	return phrase("%s %s %s", text, hweight8(lines) == 1 ? "is" : "are", state);
}

static const char *describe(const struct faults *faults)
{
	unsigned int moved = hweight8(faults->moved);
	const char *text = "";

	text = add_clause(text, faults->stuck_low, "stuck low");
	text = add_clause(text, faults->stuck_high, "stuck high");
	text = add_clause(text, faults->moved, moved == 1 ? "swapped with a stuck line" :
			  moved == 2 ? "swapped" : "swapped among each other");
	return add_clause(text, faults->shorted, "shorted together");
}

static const char *verdict(const struct faults *faults)
{
	return phrase("wiring fault on the data lines: %s; " ADVICE, describe(faults));
}

static const u8 *sector_at(const struct input *file, const struct and_die_type *type, size_t sector)
{
	return file->bytes + sector * and_sector_size(type);
}

/* Any fault of the data lines leaves three bytes, stored exactly twice. */
static bool has_marker_shape(const u8 *marker)
{
	return !memcmp(marker, marker + MARKER_HALF, MARKER_HALF) &&
	       memcmp(marker, marker - MARKER_HALF, MARKER_HALF) &&
	       memchr_inv(marker, marker[0], MARKER_HALF);
}

/* Looks for a table sector that shows a fault, and has the marker bytes @marker. */
static bool find_in_tables(const struct input *file, const struct and_die_type *type,
			   const u8 *marker, struct faults *faults)
{
	struct faults found;
	size_t sector;

	for (sector = 0; sector < sectors_in(file, type); sector++) {
		const u8 *bytes = sector_at(file, type, sector);

		if (sector % AND_SECTORS >= AND_HOMES &&
		    memchr_inv(bytes, bytes[0], AND_MAGIC_SIZE) &&
		    !memcmp(file->bytes + marker_place(type, sector), marker, AND_MARKER_SIZE) &&
		    find_faults(type, bytes, true, &found)) {
			*faults = found;
			return true;
		}
	}

	return false;
}

/* Most lines seem stuck in a sector of one repeated byte. Then the whole file must agree. */
static bool is_plausible(const struct input *file, const struct faults *faults)
{
	u8 stuck = faults->stuck_low | faults->stuck_high;
	size_t at;

	if (hweight8(stuck) <= (faults->moved ? FEW_STUCK_WITH_SWAP : FEW_STUCK))
		return true;

	for (at = 0; at < file->size; at++)
		if ((file->bytes[at] & stuck) != faults->stuck_high)
			return false;

	return true;
}

/* Looks for @needed equal wrong markers in a row. Sectors without a marker do not count. */
static bool find_in_markers(const struct input *file, const struct and_die_type *type,
			    unsigned int needed, struct faults *faults, size_t *first)
{
	const u8 *previous = and_marker;
	unsigned int run = 0;
	size_t sector;

	for (sector = 0; sector < sectors_in(file, type); sector++) {
		const u8 *marker = file->bytes + marker_place(type, sector);

		if (!has_marker_shape(marker))
			continue;
		if (memcmp(marker, previous, AND_MARKER_SIZE)) {
			*first = sector;
			run = 0;
		}
		previous = marker;
		if (++run == needed &&
		    find_faults(type, sector_at(file, type, sector), false, faults) &&
		    is_plausible(file, faults)) {
			/* A table sector tells more lines apart than the marker does. */
			find_in_tables(file, type, marker, faults);
			return true;
		}
	}

	return false;
}

/* Without markers, one stuck line still shows in varied data, and on an erased chip. */
static bool find_in_data(const struct input *file, struct faults *faults)
{
	DECLARE_BITMAP(values, 256) = { };
	unsigned int count;
	size_t at;

	*faults = (struct faults){ .stuck_low = ALL_LINES, .stuck_high = ALL_LINES };
	for (at = 0; at < file->size && (faults->stuck_low || faults->stuck_high); at++) {
		faults->stuck_low &= ~file->bytes[at];
		faults->stuck_high &= file->bytes[at];
		__set_bit(file->bytes[at], values);
	}

	count = bitmap_weight(values, 256);
	if (count == 1 && hweight8(faults->stuck_low) == 1) {
		faults->stuck_high = 0;
		return true;
	}

	return count >= MANY_VALUES && (faults->stuck_low || faults->stuck_high);
}

/* Describes a fault that affects all of @file, or returns NULL. */
const char *wiring_fault(const struct input *file, const struct and_die_type *type)
{
	struct faults faults;
	size_t first;

	if (markers_in_place(file, type))
		return find_in_tables(file, type, and_marker, &faults) ? verdict(&faults) : NULL;
	if (find_in_markers(file, type, ENOUGH_MARKERS, &faults, &first) ||
	    (is_raw_size(file->size) && find_in_data(file, &faults)))
		return verdict(&faults);

	return NULL;
}

/* Describes a fault that began or ended while the chip was read, or returns NULL. */
const char *partial_wiring_fault(const struct input *file, const struct and_die_type *type)
{
	struct faults faults;
	size_t first = 0;

	if (!find_in_markers(file, type, PARTIAL_RUN, &faults, &first))
		return NULL;

	return phrase("wiring fault on the data lines, first seen in sector %zu: %s; " ADVICE,
		      first, describe(&faults));
}
