// SPDX-License-Identifier: GPL-2.0-only
/* The commands that save what a dump holds: save-table and extract. */

#include "image.h"

int command_save_table(struct dump *dump, const struct options *options, char **paths)
{
	struct and_table tables[AND_MAX_DIES];
	const struct die *die;

	dump_refuse_if_wiping(dump);
	for (die = dump->dies; die < dies_end(dump); die++)
		tables[die->source.die] = die->survey.table;

	output_save(paths[0], tables, dump->part->dies * sizeof(*tables), options);
	return EXIT_SUCCESS;
}

/* Puts the page in dump->scratch. Returns false if the page is left out of the image. */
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

	dump_refuse_if_wiping(dump);
	image = allocate(part_pages(dump->part) * stride);
	for (page = 0, end = image; page < part_pages(dump->part); page++)
		if (extract_page(dump, page, options->bad_blocks, &counts))
			end = mempcpy(end, dump->scratch, stride);

	output_save(paths[0], image, end - image, options);
	free(image);
	if (!counts.damaged)
		return EXIT_SUCCESS;

	dump_warn_of_wiring(dump);
	warnx("%s is damaged: it has the uncorrected bytes of %u page%s", paths[0],
	      counts.damaged, counts.damaged == 1 ? "" : "s");
	return EXIT_DAMAGED;
}
