// SPDX-License-Identifier: GPL-2.0-only
/* The build command: makes a raw image from a logical image and the dump of a new chip. */

#include "image.h"

#define AS_IS_ADVICE	"to store the file on the chip unchanged, give --as-is"

static void make_fresh(const struct and_die_type *type, u8 *sector)
{
	memset(sector, 0xff, and_sector_size(type));
	and_put_marker(type, sector + type->page_size);
}

/* Puts the table where the driver would, and removes the remains of an interrupted format. */
static void build_table(struct dump *dump, const struct die *die)
{
	unsigned int slot, position, sectors = AND_TABLE_COPIES * and_fragment_count(dump->type);
	const struct and_table *table = &die->survey.table;

	if (die->survey.verdict != AND_FRESH)
		errx(EXIT_FAILURE,
		     "%s: die %u is not factory-fresh: it has a table; write the image through the driver",
		     die->file.path, die->source.die);

	for_each_set_bit(slot, die->survey.dirty, AND_POOL)
		make_fresh(dump->type, die_sector(die, AND_HOMES + slot));

	for (position = 0; position < sectors; position++) {
		unsigned int sector = AND_HOMES + and_table_first_slot(table, position);

		and_fragment_pack(&dump->ecc, table, position, sector, die_sector(die, sector));
	}
}

/* Takes only the free OOB bytes from the image. Skips an all-FF page, so it stays writable. */
static void build_page(struct dump *dump, unsigned int page, const u8 *bytes, size_t len)
{
	const struct and_die_type *type = dump->type;
	size_t free_at = type->page_size + type->free.offset;
	u8 *sector = dump->scratch;

	make_fresh(type, sector);
	memcpy(sector, bytes, min_t(size_t, len, type->page_size));
	if (len > type->page_size)
		memcpy(sector + free_at, bytes + free_at, type->free.size);
	if (!memchr_inv(sector, 0xff, type->page_size) &&
	    !memchr_inv(sector + free_at, 0xff, type->free.size))
		return;

	and_ecc_encode(&dump->ecc, AND_CONTENT_PAGE, sector, sector + type->page_size);
	memcpy(dump_page(dump, page), sector, and_sector_size(type));
}

/* With the wrong stride, every page but the first would be built from the wrong bytes. */
static void refuse_wrong_stride(const struct input *image, const struct dump *dump,
				const struct options *options)
{
	enum oob_choice found = diagnose_image(image, dump->type);

	if (found == OOB_PRESENT && options->oob == OOB_UNKNOWN)
		errx(EXIT_FAILURE,
		     "%s: has OOB bytes after each page; give --oob, or --no-oob to store them as data",
		     image->path);
	if (found == OOB_ABSENT && options->oob == OOB_PRESENT)
		errx(EXIT_FAILURE, "%s: is a UBI image without OOB bytes; leave out --oob",
		     image->path);
}

/* A compressed kernel, say, may be meant for the chip as it is. So never unpack silently. */
static void unpack_image(struct input *image, const char *path)
{
	input_load(image, path, is_image_size, AS_IS_ADVICE);
	if (image->form)
		warnx("%s: is %s, and was unpacked to %zu bytes; " AS_IS_ADVICE, path,
		      image->form & FORM_RECORDS ? "Intel HEX or S-records" : "compressed",
		      image->size);
	if (image->leading_gap)
		warnx("%s: the data at its first address, 0x%llx, goes to device offset 0x%zx",
		      path, (unsigned long long)image->address, image->leading_gap);
}

/*
 * A file system that is too large can end in zeros, and must not be cut. So a byte other
 * than FFh is padding only if it starts exactly at @room. A raw dump and an image with
 * OOB bytes can end in FFh, but are not padded images.
 */
static bool is_padded_image(const struct input *image, size_t room)
{
	return is_padded_from(image, room) && !is_raw_size(image->size) &&
	       !is_image_size(image->size) &&
	       (image->bytes[room] == 0xff || image->bytes[room] != image->bytes[room - 1]);
}

static void read_image(struct input *image, const char *path, const struct dump *dump,
		       const struct options *options)
{
	size_t stride = image_stride(dump, options), room = part_pages(dump->part) * stride;
	bool oob = options->oob == OOB_PRESENT;

	if (options->as_is)
		input_read(image, path, room);
	else
		unpack_image(image, path);

	if (!image->size)
		errx(EXIT_FAILURE, "%s: the image is empty", path);
	if (image->size > room && (options->as_is || !is_padded_image(image, room)))
		errx(EXIT_FAILURE, "%s: too long%s: an %s holds %zu bytes%s", path,
		     after_unpacking(image), dump->part->name, room,
		     oob ? " with OOB" : "; an image with OOB bytes needs --oob");
	if (image->size > room)
		input_resize(image, room);
	else if (image->absent)
		input_resize(image, DIV_ROUND_UP(image->size, stride) * stride);

	refuse_wrong_stride(image, dump, options);
	if (oob && image->size % stride)
		errx(EXIT_FAILURE, "%s: not a whole number of pages with OOB, of %zu bytes each",
		     path, stride);
}

/* Changes the copy of the dump in memory, so the bad sectors keep their contents. */
int command_build(struct dump *dump, const struct options *options, char **paths)
{
	size_t at, stride = image_stride(dump, options);
	const struct die *die;
	struct input image;

	for (die = dump->dies; die < dies_end(dump); die++)
		build_table(dump, die);

	read_image(&image, paths[0], dump, options);
	for (at = 0; at < image.size; at += stride)
		build_page(dump, at / stride, image.bytes + at,
			   min_t(size_t, stride, image.size - at));
	free(image.bytes);

	output_save(paths[1], dump->file.bytes, dump->file.size, options);
	return EXIT_SUCCESS;
}
