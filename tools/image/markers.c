// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds good-sector markers in a file. Every written or factory-fresh sector has
 * the marker at the same place in its OOB bytes.
 */

#include "image.h"

/* Boyer-Moore majority vote: finds the value that most votes have, in a single pass. */
struct majority {
	size_t value, lead, first_at;
};

static void vote(struct majority *majority, size_t value, size_t at)
{
	if (!majority->lead)
		*majority = (struct majority){ .value = value, .first_at = at };
	majority->lead += majority->value == value ? 1 : -1;
}

size_t sectors_in(const struct input *file, const struct and_die_type *type)
{
	return file->size / and_sector_size(type);
}

size_t marker_place(const struct and_die_type *type, size_t sector)
{
	return sector * and_sector_size(type) + type->page_size + type->marker.offset;
}

/* Accepts as many flipped bits as the datasheet allows. */
bool sector_is_marked(const struct input *file, const struct and_die_type *type, size_t sector)
{
	return sector < sectors_in(file, type) &&
	       and_count_flips(file->bytes + marker_place(type, sector), and_marker,
			       AND_MARKER_SIZE) <= type->required_strength;
}

/* Expects byte i of the chip at offset i ^ @swap, and passed through @change unless it is NULL. */
bool has_markers(const struct input *file, const struct and_die_type *type, unsigned int swap,
		 u8 (*change)(u8 byte))
{
	size_t sector, i, count = 0;

	for (sector = 0; sector < sectors_in(file, type) && count < ENOUGH_MARKERS; sector++) {
		for (i = 0; i < AND_MARKER_SIZE; i++)
			if (file->bytes[(marker_place(type, sector) + i) ^ swap] !=
			    (change ? change(and_marker[i]) : and_marker[i]))
				break;
		count += i == AND_MARKER_SIZE;
	}

	return count == ENOUGH_MARKERS;
}

bool markers_in_place(const struct input *file, const struct and_die_type *type)
{
	return has_markers(file, type, 0, NULL);
}

/* The offset of the first marker from @at on, or the file's size if there is none. */
static size_t next_marker(const struct input *file, size_t at)
{
	const u8 *found;

	for (; at + AND_MARKER_SIZE <= file->size; at = found - file->bytes + 1) {
		found = memchr(file->bytes + at, and_marker[0],
			       file->size - AND_MARKER_SIZE + 1 - at);
		if (!found)
			break;
		if (!memcmp(found, and_marker, AND_MARKER_SIZE))
			return found - file->bytes;
	}

	return file->size;
}

/* The usual distance from one marker to the next, or 0. */
size_t marker_spacing(const struct input *file)
{
	size_t at, last = next_marker(file, 0);
	struct majority gap = { };

	while ((at = next_marker(file, last + AND_MARKER_SIZE)) < file->size) {
		vote(&gap, at - last, at);
		last = at;
	}

	return gap.lead < ENOUGH_MARKERS ? 0 : gap.value;
}

/* By how many bytes most markers after @start come late, modulo the sector size; or 0. */
size_t marker_shift(const struct input *file, const struct and_die_type *type, size_t start,
		    size_t *first_at)
{
	size_t at, size = and_sector_size(type);
	struct majority shift = { };

	for (at = start; (at = next_marker(file, at)) < file->size; at += AND_MARKER_SIZE)
		vote(&shift, (at + size - marker_place(type, 0)) % size, at);

	*first_at = shift.first_at;
	return shift.lead < ENOUGH_MARKERS ? 0 : shift.value;
}
