// SPDX-License-Identifier: GPL-2.0-only
/* The commands that write a file: save-table, extract and build. */

#include "image.h"

/* The driver would erase every page before it showed any. */
static void refuse_unfinished_format(const struct dump *dump)
{
	const struct die *die;

	for (die = dump->dies; die < dies_end(dump); die++)
		if (die->survey.table.flags & AND_TABLE_WIPING)
			errx(EXIT_FAILURE, "%s: die %u: a format was begun and not finished",
			     dump->file.path, die->source.die);
}

int command_save_table(struct dump *dump, const struct options *options, char **paths)
{
	struct and_table tables[AND_MAX_DIES];
	const struct die *die;

	refuse_unfinished_format(dump);
	for (die = dump->dies; die < dies_end(dump); die++)
		tables[die->source.die] = die->survey.table;

	output_write(paths[0], tables, dump->part->dies * sizeof(*tables));
	return EXIT_SUCCESS;
}

/* Bytes of a logical image for each page. */
static size_t image_stride(const struct dump *dump, const struct options *options)
{
	return options->oob == OOB_PRESENT ? and_sector_size(dump->type) : dump->type->page_size;
}

/* Leaves in dump->scratch what the image gets for a page, if it gets anything. */
static bool extract_page(struct dump *dump, unsigned int page, enum bad_block_policy policy,
			 struct page_counts *counts)
{
	if (!dump_page_is_in_bad_block(dump, page) || policy == BAD_BLOCKS_DUMP) {
		dump_read_page(dump, page, counts);
		return true;
	}

	if (!(page % dump->type->block_pages))
		warnx("block %u is marked bad, and is %s", page / dump->type->block_pages,
		      policy == BAD_BLOCKS_PAD ? "all FFh in the image" : "left out");
	memset(dump->scratch, 0xff, and_sector_size(dump->type));
	return policy == BAD_BLOCKS_PAD;
}

int command_extract(struct dump *dump, const struct options *options, char **paths)
{
	size_t stride = image_stride(dump, options);
	struct page_counts counts = { };
	unsigned int page;
	u8 *image, *end;

	refuse_unfinished_format(dump);
	image = allocate(part_pages(dump->part) * stride);
	for (page = 0, end = image; page < part_pages(dump->part); page++)
		if (extract_page(dump, page, options->bad_blocks, &counts))
			end = mempcpy(end, dump->scratch, stride);

	output_write(paths[0], image, end - image);
	free(image);
	if (!counts.damaged)
		return EXIT_SUCCESS;

	warnx("%s is damaged: it has the uncorrected bytes of %u page%s", paths[0],
	      counts.damaged, counts.damaged == 1 ? "" : "s");
	return EXIT_DAMAGED;
}

static void make_fresh(const struct and_die_type *type, u8 *sector)
{
	memset(sector, 0xff, and_sector_size(type));
	and_put_marker(type, sector + type->page_size);
}

/* Puts the table where the driver would, and drops its unfinished attempts. */
static void build_table(struct dump *dump, const struct die *die)
{
	unsigned int slot, position, sectors = AND_TABLE_COPIES * and_fragment_count(dump->type);
	const struct and_table *table = &die->survey.table;

	if (die->survey.verdict != AND_FRESH)
		errx(EXIT_FAILURE,
		     "%s: die %u is not factory-fresh: it has a table; write the image through the driver",
		     dump->file.path, die->source.die);

	for_each_set_bit(slot, die->survey.dirty, AND_POOL)
		make_fresh(dump->type, die_sector(die, AND_HOMES + slot));

	for (position = 0; position < sectors; position++) {
		unsigned int sector = AND_HOMES + and_table_first_slot(table, position);

		and_fragment_pack(&dump->ecc, table, position, sector, die_sector(die, sector));
	}
}

/* Only the free OOB bytes are the image's. An all-FF page stays writable. */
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

static void read_image(struct input *image, const char *path, const struct dump *dump,
		       const struct options *options)
{
	size_t stride = image_stride(dump, options), room = part_pages(dump->part) * stride;
	bool oob = options->oob == OOB_PRESENT;

	input_read(image, path, room);
	if (!image->size)
		errx(EXIT_FAILURE, "%s: the image is empty", path);
	if (image->size > room)
		errx(EXIT_FAILURE, "%s: too long: an %s holds %zu bytes%s", path, dump->part->name,
		     room, oob ? " with OOB" : "; an image with OOB bytes needs --oob");
	refuse_wrong_stride(image, dump, options);
	if (oob && image->size % stride)
		errx(EXIT_FAILURE, "%s: not a whole number of pages with OOB, of %zu bytes each",
		     path, stride);
}

/* Works on the copy of the dump in memory, so that bad sectors stay as they are. */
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

	output_write(paths[1], dump->file.bytes, dump->file.size);
	return EXIT_SUCCESS;
}
