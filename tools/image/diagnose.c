// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds out what is wrong with a file that cannot be used, mostly from the place
 * and the value of its good-sector markers.
 */

#include <ctype.h>

#include "image.h"

#define UBI_MAGIC	"UBI#"
#define SHIFTED		"the data is shifted: "

/* @swap and @change are as for has_markers(). @repair is NULL if no usual command does it. */
struct distortion {
	unsigned int swap;
	u8 (*change)(u8 byte);
	const char *cause;
	const char *repair;
};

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

static const struct distortion distortions[] = {
	{
		.swap = 1,
		.cause = "the bytes of each 16-bit word are swapped",
		.repair = "dd conv=swab undoes that",
	}, {
		.swap = 3,
		.cause = "the bytes of each 32-bit word are swapped",
		.repair = "objcopy -I binary --reverse-bytes=4 undoes that",
	}, {
		.swap = 2,
		.cause = "the halves of each 32-bit word are swapped; set the reader to 8 bits",
	}, {
		.change = mirrored,
		.cause = "wiring fault: I/O0 to I/O7 are swapped, so the bits are in reverse order",
	}, {
		.change = inverted,
		.cause = "wiring fault: every bit is inverted; check the buffers on the data lines",
	},
	{ }
};

static const char *find_distortion(const struct input *file)
{
	const struct distortion *found;
	const struct and_part *part;

	for (found = distortions; found->cause; found++)
		for (part = and_parts; part->name; part++)
			if (!markers_in_place(file, part->die) &&
			    has_markers(file, part->die, found->swap, found->change))
				return found->repair ?
				       with_repair(file, found->cause, found->repair) :
				       found->cause;

	return NULL;
}

/* If the file has the wrong size, @type is only a guess. */
static const char *find_wiring_fault(const struct input *file, const struct and_die_type *type)
{
	const char *cause = wiring_fault(file, type);
	const struct and_part *part;

	if (is_raw_size(file->size) || markers_in_place(file, type))
		return cause;
	for (part = and_parts; !cause && part->name; part++)
		if (part->die != type)
			cause = wiring_fault(file, part->die);

	return cause;
}

/* The offset after the last marker that is in its correct place, or 0. */
static size_t end_of_correct_markers(const struct input *file, const struct and_die_type *type)
{
	size_t sector = sectors_in(file, type);

	while (sector--)
		if (!memcmp(file->bytes + marker_place(type, sector), and_marker, AND_MARKER_SIZE))
			return marker_place(type, sector) + AND_MARKER_SIZE;

	return 0;
}

static const char *find_wrong_stride(const struct input *file, const struct and_die_type *type)
{
	size_t spacing = marker_spacing(file);

	if (!(spacing % and_sector_size(type)) || file->size % ((u64)spacing * AND_SECTORS))
		return NULL;

	return phrase("its sectors take %zu bytes each, not %u + %u: %s", spacing, type->page_size,
		      type->oob_size, "it has extra or missing OOB bytes, or is of another part");
}

static const char *describe_header(const struct input *file, size_t header)
{
	char repair[48];

	snprintf(repair, sizeof(repair), "tail -c +%zu drops it", header + 1);
	return with_repair(file, phrase("it has a header of %zu bytes", header), repair);
}

static const char *find_shift(const struct input *file, const struct and_die_type *type,
			      size_t whole)
{
	size_t size = and_sector_size(type), start = end_of_correct_markers(file, type), first_at;
	size_t late = marker_shift(file, type, start, &first_at), extra = file->size - whole;
	size_t by = min_t(size_t, late, size - late);
	const char *way = by == late ? "late" : "early", *plural = by == 1 ? "" : "s";

	if (!late)
		return NULL;
	if (start)
		return phrase(SHIFTED "from about offset %zu%s, it comes %zu byte%s %s",
			      first_at, after_unpacking(file), by, plural, way);
	if (file->size >= whole + late)
		return describe_header(file, extra % size == late ? extra : late);

	return phrase(SHIFTED "each sector comes %zu byte%s %s; %s", by, plural, way,
		      "the file has a header, or the reader gives a wrong number of SC pulses");
}

static bool is_text(const struct input *file)
{
	size_t at;

	for (at = 0; at < file->size; at++)
		if (!isprint(file->bytes[at]) && !isspace(file->bytes[at]))
			return false;

	return file->size;
}

/* Why @file is not a dump of @whole bytes with @type's sectors, or NULL if no cause is found. */
const char *diagnose_dump(const struct input *file, const struct and_die_type *type, size_t whole)
{
	if (is_text(file))
		return "it is text, and neither Intel HEX nor S-records";

	return find_distortion(file) ?: find_wiring_fault(file, type) ?:
	       find_wrong_stride(file, type) ?: find_shift(file, type, whole);
}

/* Whether @file has the markers of an AND chip, even if they are moved or misread. */
bool shows_markers(const struct input *file)
{
	const struct and_part *part;

	for (part = and_parts; part->name; part++)
		if (sector_is_marked(file, part->die, 0) || markers_in_place(file, part->die))
			return true;

	return marker_spacing(file) || find_distortion(file) ||
	       find_wiring_fault(file, and_parts->die);
}

static bool has_ubi_blocks(const struct input *image, size_t block_size)
{
	size_t len = strlen(UBI_MAGIC);

	return image->size >= block_size + len && !memcmp(image->bytes, UBI_MAGIC, len) &&
	       !memcmp(image->bytes + block_size, UBI_MAGIC, len);
}

/* The OOB bytes have markers if they come from the driver, or are FFh if a tool added them. */
static bool has_oob_after_each_page(const struct input *image, const struct and_die_type *type)
{
	size_t sector, marked = 0, blank = 0, other = 0;

	for (sector = 0; sector < sectors_in(image, type); sector++) {
		const u8 *oob = image->bytes + sector * and_sector_size(type) + type->page_size;

		if (sector_is_marked(image, type, sector))
			marked++;
		else if (memchr_inv(oob, 0xff, type->oob_size))
			other++;
		else
			blank += oob[-1] != 0xff;
	}

	return marked > other || (!other && blank >= ENOUGH_MARKERS);
}

/* Tells from its contents whether a logical image has OOB bytes. */
enum oob_choice diagnose_image(const struct input *image, const struct and_die_type *type)
{
	if (has_ubi_blocks(image, type->block_pages * type->page_size))
		return OOB_ABSENT;
	if (has_ubi_blocks(image, type->block_pages * and_sector_size(type)) ||
	    has_oob_after_each_page(image, type))
		return OOB_PRESENT;

	return OOB_UNKNOWN;
}
