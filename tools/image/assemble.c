// SPDX-License-Identifier: GPL-2.0-only
/* Tells which part a dump's files are of, and makes of them one run of whole sectors. */

#include "image.h"

static bool is_padded_from(const struct input *file, size_t size)
{
	return file->size > size &&
	       !memchr_inv(file->bytes + size, file->bytes[size], file->size - size);
}

/* Records that leave out FFh in the middle leave it out at the end too. */
static bool stops_early(const struct input *file, size_t size)
{
	return file->size < size && file->absent;
}

/* Makes @file exactly @size bytes long if that loses nothing, and says what it did. */
static bool fit(struct input *file, size_t size)
{
	if (is_padded_from(file, size)) {
		warnx("%s: ignoring %zu bytes of padding at its end", file->path,
		      file->size - size);
	} else if (stops_early(file, size)) {
		file->bytes = reallocate(file->bytes, size);
		memset(file->bytes + file->size, 0xff, size - file->size);
		file->absent += size - file->size;
	} else if (file->size != size) {
		return false;
	}

	if (file->absent)
		warnx("%s: its records leave out %zu bytes, which are taken as FFh", file->path,
		      file->absent);
	file->size = size;
	return true;
}

static void refuse_size(const struct input *file, size_t size, const char *what,
			const struct and_part *part, const char *advice)
{
	errx(EXIT_FAILURE, "%s: too %s: %zu bytes, and %s of an %s has %zu%s%s", file->path,
	     file->size < size ? "short" : "long", file->size, what, part->name, size,
	     file->size < size ? "" : "; the rest is not plain padding", advice);
}

static void refuse_if_distorted(const struct input *file, const struct and_die_type *type,
				size_t size)
{
	const char *cause = diagnose_dump(file, type, size);

	if (cause)
		errx(EXIT_FAILURE, "%s: %s", file->path, cause);
}

/* The usual ways to take a dump that is of no use by itself. */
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
	if (file->size == (size_t)part_pages(part) * type->page_size ||
	    file->size == (size_t)part_pages(part) * and_sector_size(type))
		errx(EXIT_FAILURE,
		     "%s: has the size of an %s's logical image%s; a raw dump comes from the raw device",
		     file->path, part->name,
		     file->size == part_pages(part) * type->page_size ? "" : " with OOB bytes");
}

/* The smallest part whose markers @file has, and to whose size it can be brought. */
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

/* A header or a trailer is small, and a cut can be anywhere. */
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

	/* A header can put every fourth small sector's marker where a large one has it. */
	if (markers_in_place(file, largest->die) &&
	    !(marker_spacing(file) % and_sector_size(largest->die)))
		return largest;

	return best ?: largest;
}

static void refuse_misfit(const struct input *file, const struct and_part *named)
{
	const struct and_part *part, *likely = named ?: likeliest_part(file);

	/* A dump that is padded to a power of two has the size of a part's data too. */
	if (part_with(data_size, file->size))
		refuse_if_distorted(file, likely->die, raw_size(likely));
	for (part = and_parts; part->name; part++)
		if (!named || part == named)
			refuse_wrong_kind(file, part);

	if (!part_with(raw_size, file->size))
		refuse_if_distorted(file, likely->die, raw_size(likely));
	refuse_size(file, raw_size(likely), "a raw dump", likely,
		    named ? "" : " (--part names another)");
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

	errx(EXIT_USAGE, "--die1 does not go with an %s, which has one die", named->name);
}

/* Appends @second to @first, once each is @size bytes long. */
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
	first->absent = 0;
	free(second->bytes);
}

static void read_dies(struct input *file, const char *const *paths, size_t size, const char *what,
		      const struct and_part *part)
{
	struct input second;

	input_unpack(file, paths[0]);
	if (!paths[1])
		return;

	input_unpack(&second, paths[1]);
	join_dies(file, &second, size / 2, what, part);
}

static const struct and_part *part_of_pair(const struct input *data, const struct input *oob)
{
	const struct and_part *part;

	if (data->size < oob->size)
		errx(EXIT_FAILURE, "%s is shorter than %s; the OOB bytes go after --with-oob",
		     data->path, oob->path);

	part = part_with(oob_size, oob->size) ?: part_with(data_size, data->size);
	if (!part)
		errx(EXIT_FAILURE, "neither %s nor %s has the size of any part's; --part names one",
		     data->path, oob->path);

	return part;
}

static void interleave(struct input *data, struct input *oob, const struct and_part *part)
{
	const struct and_die_type *type = part->die;
	u8 *sectors, *end;
	size_t i;

	/* Its last sectors can be blank, and would pass for padding. */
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

const struct and_part *assemble(struct input *file, const char *path, const struct options *options)
{
	const char *paths[AND_MAX_DIES] = { path, options->die1 };
	const struct and_part *part = options->part;
	struct input oob;

	if (options->die1 || options->oob_files[1])
		part = two_die_part(part);

	if (!options->oob_files[0]) {
		read_dies(file, paths, part ? raw_size(part) : 0, "a die", part);
		return identify(file, part);
	}

	read_dies(file, paths, part ? data_size(part) : 0, "a die's data", part);
	read_dies(&oob, options->oob_files, part ? oob_size(part) : 0, "a die's OOB area", part);
	part = part ?: part_of_pair(file, &oob);
	interleave(file, &oob, part);
	return part;
}
