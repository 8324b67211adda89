// SPDX-License-Identifier: GPL-2.0-only
/*
 * Says what has happened to a file that is not as it should be. The witness is
 * the marker, which every written or factory-fresh sector has in one place.
 */

#include <ctype.h>

#include "image.h"

/* A wiped chip has no more markers than the two copies of its table. */
#define ENOUGH_MARKERS	2
#define UBI_MAGIC	"UBI#"

/* Byte i of the dump went to place i ^ @swap, and through @change. */
struct distortion {
	unsigned int swap;
	u8 (*change)(u8 byte);
	const char *cause;
};

static u8 unchanged(u8 byte)
{
	return byte;
}

static u8 inverted(u8 byte)
{
	return ~byte;
}

static u8 mirrored(u8 byte)
{
	unsigned int bit, result = 0;

	for (bit = 0; bit < 8; bit++)
		result = result << 1 | (byte >> bit & 1);

	return result;
}

static const struct distortion intact = { .change = unchanged };
static const struct distortion distortions[] = {
	{ 1, unchanged, "the bytes of each 16-bit word are swapped; dd conv=swab undoes that" },
	{ 3, unchanged,
	  "the bytes of each 32-bit word are swapped; objcopy --reverse-bytes=4 undoes that" },
	{ 2, unchanged, "the halves of each 32-bit word are swapped" },
	{ 0, mirrored, "the bits of each byte are in reverse order: I/O0 to I/O7 are swapped" },
	{ 0, inverted, "every bit is inverted" },
	{ }
};

static size_t marker_place(const struct and_die_type *type, size_t sector)
{
	return sector * and_sector_size(type) + type->page_size + type->marker.offset;
}

static size_t sectors_in(const struct input *file, const struct and_die_type *type)
{
	return file->size / and_sector_size(type);
}

/* Allows for as many flipped bits as the code corrects. */
bool sector_is_marked(const struct input *file, const struct and_die_type *type, size_t sector)
{
	return sector < sectors_in(file, type) &&
	       and_count_flips(file->bytes + marker_place(type, sector), and_marker,
			       AND_MARKER_SIZE) <= type->required_strength;
}

static bool has_markers(const struct input *file, const struct and_die_type *type,
			const struct distortion *distortion)
{
	size_t sector, i, count = 0;

	for (sector = 0; sector < sectors_in(file, type) && count < ENOUGH_MARKERS; sector++) {
		for (i = 0; i < AND_MARKER_SIZE; i++)
			if (file->bytes[(marker_place(type, sector) + i) ^ distortion->swap] !=
			    distortion->change(and_marker[i]))
				break;
		count += i == AND_MARKER_SIZE;
	}

	return count == ENOUGH_MARKERS;
}

bool markers_in_place(const struct input *file, const struct and_die_type *type)
{
	return has_markers(file, type, &intact);
}

static const char *find_distortion(const struct input *file)
{
	const struct distortion *distortion;
	const struct and_part *part;

	for (distortion = distortions; distortion->cause; distortion++)
		for (part = and_parts; part->name; part++)
			if (!markers_in_place(file, part->die) &&
			    has_markers(file, part->die, distortion))
				return distortion->cause;

	return NULL;
}

/* Returns the file's size if there is none. */
static size_t next_marker(const struct input *file, size_t at)
{
	for (; at + AND_MARKER_SIZE <= file->size; at++)
		if (file->bytes[at] == and_marker[0] &&
		    !memcmp(file->bytes + at, and_marker, AND_MARKER_SIZE))
			return at;

	return file->size;
}

/* Finds the value that most votes have, if there is one, in a single pass. */
struct ballot {
	size_t value, lead, first_at;
};

static void vote(struct ballot *ballot, size_t value, size_t at)
{
	if (!ballot->lead)
		*ballot = (struct ballot){ .value = value, .first_at = at };
	ballot->lead += ballot->value == value ? 1 : -1;
}

/* The place after the last marker that is where it belongs. */
static size_t end_of_order(const struct input *file, const struct and_die_type *type)
{
	size_t sector = sectors_in(file, type);

	while (sector--)
		if (and_has_marker(type, file->bytes + sector * and_sector_size(type) +
					 type->page_size))
			return marker_place(type, sector) + AND_MARKER_SIZE;

	return 0;
}

/* The usual distance from one marker to the next, or 0. */
size_t marker_spacing(const struct input *file)
{
	size_t at, last = next_marker(file, 0);
	struct ballot gap = { };

	while ((at = next_marker(file, last + AND_MARKER_SIZE)) < file->size) {
		vote(&gap, at - last, at);
		last = at;
	}

	return gap.lead < ENOUGH_MARKERS ? 0 : gap.value;
}

static const char *find_wrong_stride(const struct input *file, const struct and_die_type *type)
{
	size_t spacing = marker_spacing(file);

	if (!(spacing % and_sector_size(type)) || file->size % ((u64)spacing * AND_SECTORS))
		return NULL;

	return phrase("its sectors take %zu bytes each, not %u + %u: %s", spacing, type->page_size,
		      type->oob_size, "it has stray or missing OOB bytes, or is of another part");
}

static const char *describe_shift(const struct and_die_type *type, const struct ballot *shift,
				  bool from_start)
{
	size_t size = and_sector_size(type), late = shift->value;
	size_t by = min_t(size_t, late, size - late);
	const char *way = by == late ? "late" : "early", *plural = by == 1 ? "" : "s";

	if (from_start)
		return phrase("the data is shifted: each sector comes %zu byte%s %s, %s", by,
			      plural, way, "through a header or the reader's SC clocking");

	return phrase("the data is shifted: from about offset %zu, it comes %zu byte%s %s",
		      shift->first_at, by, plural, way);
}

static const char *find_shift(const struct input *file, const struct and_die_type *type,
			      size_t whole)
{
	size_t size = and_sector_size(type), start = end_of_order(file, type), at = start;
	struct ballot shift = { };

	for (; (at = next_marker(file, at)) < file->size; at += AND_MARKER_SIZE)
		vote(&shift, (at + size - marker_place(type, 0)) % size, at);
	if (shift.lead < ENOUGH_MARKERS || !shift.value)
		return NULL;

	if (!start && file->size >= whole + shift.value) {
		size_t extra = file->size - whole;
		size_t header = extra % size == shift.value ? extra : shift.value;

		return phrase("it has a header of %zu bytes; tail -c +%zu drops it", header,
			      header + 1);
	}

	return describe_shift(type, &shift, !start);
}

static bool is_text(const struct input *file)
{
	size_t at;

	for (at = 0; at < file->size; at++)
		if (!isprint(file->bytes[at]) && !isspace(file->bytes[at]))
			return false;

	return file->size;
}

/* What keeps @file from being @whole bytes of @type's sectors, if that shows. */
const char *diagnose_dump(const struct input *file, const struct and_die_type *type, size_t whole)
{
	if (is_text(file))
		return "it is text, and neither Intel HEX nor S-records";

	return find_distortion(file) ?: find_wrong_stride(file, type) ?:
	       find_shift(file, type, whole);
}

static bool has_ubi_blocks(const struct input *image, size_t block_size)
{
	size_t len = strlen(UBI_MAGIC);

	return image->size >= block_size + len && !memcmp(image->bytes, UBI_MAGIC, len) &&
	       !memcmp(image->bytes + block_size, UBI_MAGIC, len);
}

/* As a dump of the normal device has it, or a tool that adds blank OOB bytes. */
static bool has_oob_after_each_page(const struct input *image, const struct and_die_type *type)
{
	size_t sector, marked = 0, framed = 0, other = 0;

	for (sector = 0; sector < sectors_in(image, type); sector++) {
		const u8 *oob = image->bytes + sector * and_sector_size(type) + type->page_size;

		if (sector_is_marked(image, type, sector))
			marked++;
		else if (memchr_inv(oob, 0xff, type->oob_size))
			other++;
		else
			framed += oob[-1] != 0xff;
	}

	return marked > other || (!other && framed >= ENOUGH_MARKERS);
}

/* Whether a logical image shows that it has OOB bytes, or that it has none. */
enum oob_choice diagnose_image(const struct input *image, const struct and_die_type *type)
{
	if (has_ubi_blocks(image, type->block_pages * type->page_size))
		return OOB_ABSENT;
	if (has_ubi_blocks(image, type->block_pages * and_sector_size(type)) ||
	    has_oob_after_each_page(image, type))
		return OOB_PRESENT;

	return OOB_UNKNOWN;
}
