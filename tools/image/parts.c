// SPDX-License-Identifier: GPL-2.0-only
/* The sizes that the files of each part have. */

#include "image.h"

size_t part_sectors(const struct and_part *part)
{
	return (size_t)part->dies * AND_SECTORS;
}

size_t raw_size(const struct and_part *part)
{
	return part_sectors(part) * and_sector_size(part->die);
}

size_t data_size(const struct and_part *part)
{
	return part_sectors(part) * part->die->page_size;
}

size_t oob_size(const struct and_part *part)
{
	return part_sectors(part) * part->die->oob_size;
}

size_t image_size(const struct and_part *part)
{
	return (size_t)part_pages(part) * part->die->page_size;
}

size_t oob_image_size(const struct and_part *part)
{
	return (size_t)part_pages(part) * and_sector_size(part->die);
}

const struct and_part *part_with(size_t (*measure)(const struct and_part *part), u64 size)
{
	const struct and_part *part;

	for (part = and_parts; part->name; part++)
		if (measure(part) == size)
			return part;

	return NULL;
}

bool is_raw_size(u64 size)
{
	return part_with(raw_size, size);
}

/* Whether @size is that of a whole raw dump, of its data bytes, or of its OOB bytes. */
bool is_dump_size(u64 size)
{
	return is_raw_size(size) || part_with(data_size, size) || part_with(oob_size, size);
}

/* Whether @size is that of a whole logical image, with or without OOB bytes. */
bool is_image_size(u64 size)
{
	return part_with(image_size, size) || part_with(oob_image_size, size);
}
