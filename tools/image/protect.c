// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps an output from replacing a raw dump. A dump may be the only copy of a chip's
 * data, and the only record of its bad sectors.
 */

#include <fcntl.h>
#include <fnmatch.h>
#include <sys/stat.h>
#include <unistd.h>

#include "image.h"

/* flash-reader's dumps of NOR and superAND have no header, so only their size shows them. */
#define SMALLEST_CHIP	(4 << 20)
/* The most that a programmer is expected to add before or after the sectors. */
#define MAX_HEADER	4096
/* flash-reader adds this to a dump's name, for the list of its unstable bytes. */
#define READER_LIST	".unstable"

/* flash-reader's names for an unfinished dump, a dump that may be wrong, and the list. */
static const char *const reader_names[] = {
	"*.partial-??????", "*.suspect", "*.suspect-[0-9]", "*.suspect-[0-9][0-9]",
	("*" READER_LIST),
};

static bool has_junk_sector(const struct input *file, const struct and_die_type *type)
{
	size_t sector, size = and_sector_size(type);

	for (sector = 0; sector < sectors_in(file, type); sector++)
		if (!sector_is_marked(file, type, sector) &&
		    memchr_inv(file->bytes + sector * size, 0xff, size))
			return true;

	return false;
}

/* With --bad-blocks=skip, an image is shorter than @whole by a few blocks. */
static bool has_size_of_image(const struct input *file, const struct and_part *part, size_t whole)
{
	return file->size <= whole && file->size >= whole - whole / 8 &&
	       !(file->size % (whole / and_part_blocks(part)));
}

/* An image with OOB bytes has markers too, but it has no factory-bad sectors. */
static bool is_extracted_image(const struct input *file)
{
	bool marked = false, plain_size = false;
	const struct and_part *part;

	for (part = and_parts; part->name; part++) {
		if (has_size_of_image(file, part, oob_image_size(part)) &&
		    !has_junk_sector(file, part->die))
			return true;
		marked |= markers_in_place(file, part->die);
		plain_size |= has_size_of_image(file, part, image_size(part));
	}

	return plain_size && !marked;
}

/*
 * In what build writes, every page has its marker and no written page has a flipped
 * bit. On a chip in use, an erase removes markers.
 */
static bool has_only_built_pages(struct dump *dump)
{
	const struct and_die_type *type = dump->type;
	u8 *data = dump->scratch, *oob = data + type->page_size;
	unsigned int page, written = 0;

	for (page = 0; page < part_pages(dump->part); page++) {
		int flips;

		memcpy(data, dump_page(dump, page), and_sector_size(type));
		if (!and_has_marker(type, oob))
			return false;

		flips = and_ecc_correct(&dump->ecc, AND_CONTENT_PAGE, data, oob);
		if (flips < 0 || (flips && memchr_inv(data, 0xff, type->page_size)))
			return false;
		written += !!memchr_inv(data, 0xff, type->page_size);
	}

	return written;
}

static bool is_built_image(const struct input *file)
{
	struct dump dump = { .file = *file, .part = part_with(raw_size, file->size) };
	const struct die *die;
	bool built = true;

	if (!dump.part || file->form)
		return false;

	dump_survey(&dump);
	for (die = dump.dies; die < dies_end(&dump); die++)
		built &= die->survey.verdict == AND_HAS_TABLE && die->survey.intact &&
			 le32_to_cpu(die->survey.table.sequence) == 1;
	built = built && has_only_built_pages(&dump);

	/* The caller owns the bytes. */
	dump.file.bytes = NULL;
	dump_close(&dump);
	return built;
}

static bool has_size_of_and_dump(const struct input *file)
{
	const struct and_part *part;

	for (part = and_parts; part->name; part++)
		if (file->size >= raw_size(part) && (file->size <= raw_size(part) + MAX_HEADER ||
						     is_padded_from(file, raw_size(part))))
			return true;

	return false;
}

/* This includes the data bytes of an AND chip, and a dump padded to a power of two. */
static bool has_size_of_chip(const struct input *file)
{
	return file->size >= SMALLEST_CHIP && file->size <= PLAIN_LIMIT &&
	       !(file->size & (file->size - 1));
}

static bool is_reader_name(const char *path)
{
	unsigned int i;
	char *list;
	bool found;

	for (i = 0; i < ARRAY_SIZE(reader_names); i++)
		if (!fnmatch(reader_names[i], basename(path), 0))
			return true;

	if (asprintf(&list, "%s" READER_LIST, path) < 0)
		errx(EXIT_FAILURE, "out of memory");

	found = !access(list, F_OK);
	free(list);
	return found;
}

static bool was_made_by_reader(const struct input *file)
{
	char *target = realpath(file->path, NULL), *extension;
	bool made;

	if (!target)
		return false;

	made = is_reader_name(target);
	/* Compressing the file added an extension to its name. */
	extension = strrchr(basename(target), '.');
	if (!made && file->form && extension) {
		*extension = '\0';
		made = is_reader_name(target);
	}

	free(target);
	return made;
}

/* Says why @file must be kept, or returns NULL. @fault is the result of unpacking it. */
static const char *reason_to_keep(const struct input *file, const char *fault)
{
	if (was_made_by_reader(file))
		return "is a dump by flash-reader, or its list of unstable bytes";
	if (!fault && is_extracted_image(file))
		return NULL;
	if (shows_markers(file))
		return "is a raw dump of an AND chip, or a part of one";
	if (fault && file->form)
		return phrase("may hold a raw dump, and cannot be checked (%s)", fault);
	if (has_size_of_chip(file))
		return "has the size of a raw dump of a NOR, superAND or AND chip";
	if (has_size_of_and_dump(file))
		return "has the size of a raw dump of an AND chip";
	if (file->absent)
		return "may be a raw dump whose records leave out FFh";

	return NULL;
}

static bool is_own_size(u64 size)
{
	return is_dump_size(size) || is_image_size(size);
}

static void refuse(const char *name, const char *reason)
{
	errx(EXIT_FAILURE, "%s: %s, so it is kept; choose another output, or give --force", name,
	     reason);
}

static bool is_equal(const struct input *old, const void *bytes, size_t size)
{
	return !old->form && old->size == size && !memcmp(old->bytes, bytes, size);
}

/* Compares the table sectors of two built images. They list the chip's bad sectors. */
static bool is_same_chip(const struct input *old, const u8 *bytes, size_t size)
{
	size_t at, step = and_sector_size(part_with(raw_size, size)->die);

	if (old->size != size)
		return false;

	for (at = 0; at < size; at += step)
		if (at / step % AND_SECTORS >= AND_HOMES &&
		    !memcmp(bytes + at, AND_TABLE_MAGIC, AND_MAGIC_SIZE) &&
		    memcmp(bytes + at, old->bytes + at, step))
			return false;

	return true;
}

/*
 * The dump of a chip that was written once can equal a result of build, byte for byte.
 * Scripts rely on replacing such a result. So build may take the name, but it must keep
 * the old file if that is for another chip. Returns true in that case.
 */
static bool check_old_dump(const struct input *old, const char *reason, const void *bytes,
			   size_t size)
{
	if (is_equal(old, bytes, size))
		return false;
	if (!is_raw_size(size) || !is_built_image(old))
		refuse(old->path, reason);

	return !is_same_chip(old, bytes, size);
}

/* For the shell's >> and <>. With >, the shell has emptied the file before this program starts. */
void protect_standard_output(void)
{
	const char *path = "/proc/self/fd/1", *reason;
	struct input old;
	struct stat file;

	if (fstat(STDOUT_FILENO, &file) || !S_ISREG(file.st_mode) || !file.st_size ||
	    access(path, R_OK))
		return;
	/* In "{ first; second; } >file", the file holds only what the first command wrote. */
	if (!(fcntl(STDOUT_FILENO, F_GETFL) & O_APPEND) &&
	    lseek(STDOUT_FILENO, 0, SEEK_CUR) == file.st_size)
		return;

	reason = reason_to_keep(&old, input_unpack(&old, path, is_own_size));
	if (reason)
		refuse("standard output", reason);
	free(old.bytes);
}

/* Exits if @path is a raw dump. Returns true if the file must be kept under another name. */
static bool protect_file(const char *path, const void *bytes, size_t size)
{
	const char *reason;
	struct input old;
	struct stat file;
	bool keep_old;

	if (!strcmp(path, "-") || stat(path, &file) || !S_ISREG(file.st_mode) || !file.st_size)
		return false;
	if (access(path, R_OK))
		refuse(path, "may be a raw dump, and cannot be read");

	reason = reason_to_keep(&old, input_unpack(&old, path, is_own_size));
	keep_old = reason && check_old_dump(&old, reason, bytes, size);
	free(old.bytes);
	return keep_old;
}

/* Every command writes its file through this function. */
void output_save(const char *path, const void *bytes, size_t size, const struct options *options)
{
	bool keep_old = !options->force && protect_file(path, bytes, size);

	output_write(path, bytes, size, keep_old);
}
