// SPDX-License-Identifier: GPL-2.0-only
/* Finds the part that a dump comes from, and joins the dump's files into whole sectors. */

#include "image.h"

/* If the records leave out FFh in the middle, they leave it out at the end too. */
static bool stops_early(const struct input *file, size_t size)
{
	return file->size < size && file->absent;
}

/* Makes @file exactly @size bytes long, if that adds or removes only padding. */
static bool fit(struct input *file, size_t size)
{
	if (file->size != size && !is_padded_from(file, size) && !stops_early(file, size))
		return false;

	input_resize(file, size);
	return true;
}

static void refuse_size(const struct input *file, size_t size, const char *what,
			const struct and_part *part, const char *advice)
{
	errx(EXIT_FAILURE, "%s: too %s: %zu bytes%s, and %s of an %s has %zu%s%s", file->path,
	     file->size < size ? "short" : "long", file->size, after_unpacking(file), what,
	     part->name, size, file->size < size ? "" : "; the rest is not plain padding", advice);
}

static void refuse_if_distorted(const struct input *file, const struct and_die_type *type,
				size_t size)
{
	const char *cause = diagnose_dump(file, type, size);

	if (cause)
		errx(EXIT_FAILURE, "%s: %s", file->path, cause);
}

/* The common mistakes: only the data, only the OOB bytes, or a dump of the normal device. */
static void refuse_wrong_kind(const struct input *file, const struct and_part *part)
{
	const struct and_die_type *type = part->die;

	if (file->size == data_size(part))
		errx(EXIT_FAILURE,
		     "%s: has the size of an %s without its OOB bytes; name their file with --with-oob, or take the dump with nanddump --oob",
		     file->path, part->name);
	if (file->size == oob_size(part) && !markers_in_place(file, type))
		errx(EXIT_FAILURE,
		     "%s: too short: it has the size of an %s's OOB bytes alone; those go after --with-oob",
		     file->path, part->name);
	if (file->size == image_size(part) || file->size == oob_image_size(part))
		errx(EXIT_FAILURE,
		     "%s: has the size of an %s's logical image%s; a raw dump comes from the raw device",
		     file->path, part->name,
		     file->size == image_size(part) ? "" : " with OOB bytes");
}

/* The smallest part whose markers @file has, and whose size differs only by padding. */
static const struct and_part *part_that_fits(const struct input *file, const struct and_part *named)
{
	const struct and_part *part, *best = NULL;

	for (part = and_parts; part->name; part++)
		if ((!named || part == named) && (!best || raw_size(part) < raw_size(best)) &&
		    (is_padded_from(file, raw_size(part)) || stops_early(file, raw_size(part))) &&
		    markers_in_place(file, part->die))
			best = part;

	return best;
}

/* For a file of the wrong size. It can be a little too long, or too short by any amount. */
static const struct and_part *likeliest_part(const struct input *file)
{
	const struct and_part *part, *best = NULL, *largest = and_parts;

	for (part = and_parts; part->name; part++) {
		if (raw_size(part) > raw_size(largest))
			largest = part;
		if (file->size <= raw_size(part) + raw_size(part) / 8 &&
		    (!best || raw_size(part) < raw_size(best)))
			best = part;
	}

	/* After a header, every fourth marker of a small part can be at a large part's place. */
	if (markers_in_place(file, largest->die) &&
	    !(marker_spacing(file) % and_sector_size(largest->die)))
		return largest;

	return best ?: largest;
}

static void refuse_misfit(const struct input *file, const struct and_part *named)
{
	const struct and_part *part, *likely = named ?: likeliest_part(file);

	/* This size can also be that of a raw dump that is padded to a power of two. */
	if (part_with(data_size, file->size))
		refuse_if_distorted(file, likely->die, raw_size(likely));
	for (part = and_parts; part->name; part++)
		if (!named || part == named)
			refuse_wrong_kind(file, part);

	if (!part_with(raw_size, file->size))
		refuse_if_distorted(file, likely->die, raw_size(likely));
	refuse_size(file, raw_size(likely), "a raw dump", likely,
		    named ? "" : " (for another part, give --part)");
}

static const struct and_part *identify(struct input *file, const struct and_part *named)
{
	const struct and_part *part = part_with(raw_size, file->size);

	if (named && part != named)
		part = NULL;
	if (!part || !markers_in_place(file, part->die))
		part = part_that_fits(file, named) ?: part;
	if (!part || !fit(file, raw_size(part)))
		refuse_misfit(file, named);

	return part;
}

static const struct and_part *two_die_part(const struct and_part *named)
{
	const struct and_part *part;

	for (part = and_parts; part->name; part++)
		if (part->dies == 2 && (!named || part == named))
			return part;

	errx(EXIT_USAGE, "--die1 cannot be used with an %s, which has one die", named->name);
}

/* Brings both files to @size bytes, and appends @second to @first. */
static void join_dies(struct input *first, struct input *second, size_t size, const char *what,
		      const struct and_part *part)
{
	struct input *files[] = { first, second };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(files); i++) {
		if (size == raw_size(part) / 2 && files[i]->size != size)
			refuse_if_distorted(files[i], part->die, size);
		if (!fit(files[i], size))
			refuse_size(files[i], size, what, part, "");
	}

	first->bytes = reallocate(first->bytes, 2 * size);
	memcpy(first->bytes + size, second->bytes, size);
	first->size = 2 * size;
	free(second->bytes);
}

/* Also notes the name and the form of the files in @dies. */
static void read_dies(struct input *file, const char *const *paths, size_t size, const char *what,
		      const struct and_part *part, struct die *dies)
{
	struct input second;
	unsigned int i;

	input_load(file, paths[0], is_dump_size, NULL);
	if (paths[1]) {
		input_load(&second, paths[1], is_dump_size, NULL);
		join_dies(file, &second, size / 2, what, part);
	}

	for (i = 0; i < AND_MAX_DIES; i++) {
		const struct input *origin = i && paths[1] ? &second : file;

		if (!dies[i].file.path)
			dies[i].file.path = origin->path;
		else
			dies[i].file.form |= FORM_SPLIT;
		dies[i].file.form |= origin->form;
	}
}

static const struct and_part *part_of_pair(const struct input *data, const struct input *oob)
{
	const struct and_part *part;

	if (data->size < oob->size)
		errx(EXIT_FAILURE, "%s is shorter than %s; the OOB bytes go after --with-oob",
		     data->path, oob->path);

	part = part_with(oob_size, oob->size) ?: part_with(data_size, data->size);
	if (!part)
		errx(EXIT_FAILURE, "neither %s nor %s has a size that fits any part; give --part",
		     data->path, oob->path);

	return part;
}

static void interleave(struct input *data, struct input *oob, const struct and_part *part)
{
	const struct and_die_type *type = part->die;
	u8 *sectors, *end;
	size_t i;

	/* Check this first: blank sectors at the end would be taken for padding. */
	if (data->size == raw_size(part))
		errx(EXIT_FAILURE, "%s: has its OOB bytes already; leave out --with-oob",
		     data->path);
	if (!fit(data, data_size(part)))
		refuse_size(data, data_size(part), "the data", part, "");
	if (!fit(oob, oob_size(part)))
		refuse_size(oob, oob_size(part), "the OOB area", part, "");

	sectors = allocate(raw_size(part));
	for (i = 0, end = sectors; i < part_sectors(part); i++) {
		end = mempcpy(end, data->bytes + i * type->page_size, type->page_size);
		end = mempcpy(end, oob->bytes + i * type->oob_size, type->oob_size);
	}

	free(data->bytes);
	free(oob->bytes);
	*data = (struct input){ .path = data->path, .bytes = sectors, .size = raw_size(part) };
}

/* Sets @dump's file and part. */
void assemble(struct dump *dump, const char *path, const struct options *options)
{
	const char *paths[AND_MAX_DIES] = { path, options->die1 };
	const struct and_part *part = options->part;
	struct input oob, *file = &dump->file;

	if (options->die1 || options->oob_files[1])
		part = two_die_part(part);

	if (!options->oob_files[0]) {
		read_dies(file, paths, part ? raw_size(part) : 0, "a die", part, dump->dies);
		dump->part = identify(file, part);
		return;
	}

	read_dies(file, paths, part ? data_size(part) : 0, "a die's data", part, dump->dies);
	read_dies(&oob, options->oob_files, part ? oob_size(part) : 0, "a die's OOB area", part,
		  dump->dies);
	dump->part = part ?: part_of_pair(file, &oob);
	interleave(file, &oob, dump->part);
}
