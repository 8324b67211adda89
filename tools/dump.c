// SPDX-License-Identifier: GPL-2.0-only
/* A raw dump: which part it is of, its tables and its pages. */

#include <errno.h>

#include "image.h"

static size_t raw_size(const struct and_part *part)
{
	return (size_t)part->dies * AND_SECTORS * and_sector_size(part->die);
}

static size_t largest_raw_size(void)
{
	const struct and_part *part;
	size_t size = 0;

	for (part = and_parts; part->name; part++)
		size = max_t(size_t, size, raw_size(part));

	return size;
}

/* The two usual ways to take a dump that is of no use here. */
static void refuse_wrong_kind(const struct input *file, const struct and_part *part)
{
	const struct and_die_type *type = part->die;

	if (file->size == (size_t)part->dies * AND_SECTORS * type->page_size)
		errx(EXIT_FAILURE,
		     "%s: has the size of an %s without its OOB bytes; take the dump with nanddump --oob",
		     file->path, part->name);
	if (file->size == (size_t)part_pages(part) * type->page_size ||
	    file->size == (size_t)part_pages(part) * and_sector_size(type))
		errx(EXIT_FAILURE,
		     "%s: has the size of an %s's logical image; a raw dump comes from the raw device",
		     file->path, part->name);
}

static const struct and_part *identify(const struct input *file, const struct and_part *named)
{
	const struct and_part *part, *next_larger = NULL;

	for (part = and_parts; part->name; part++) {
		if (named && part != named)
			continue;
		if (file->size == raw_size(part))
			return part;

		refuse_wrong_kind(file, part);
		if (file->size < raw_size(part) &&
		    (!next_larger || raw_size(part) < raw_size(next_larger)))
			next_larger = part;
	}

	if (!next_larger)
		errx(EXIT_FAILURE, "%s: too long for a raw dump of %s%s", file->path,
		     named ? "an " : "any AND part", named ? named->name : "");

	errx(EXIT_FAILURE, "%s: too short: %zu bytes, and a raw dump of an %s has %zu%s",
	     file->path, file->size, next_larger->name, raw_size(next_larger),
	     named ? "" : " (--part names another)");
}

static int read_sector(struct and_source *source, unsigned int sector, unsigned int len)
{
	memcpy(source->buf, die_sector((const struct die *)source, sector), len);
	return 0;
}

static void survey_die(struct dump *dump, unsigned int index)
{
	struct die *die = &dump->dies[index];

	die->sectors = dump->file.bytes + index * (dump->file.size / dump->part->dies);
	die->source = (struct and_source){
		.part = dump->part,
		.die = index,
		.ecc = &dump->ecc,
		.buf = dump->scratch,
		.read = read_sector,
	};
	if (and_survey_die(&die->source, &die->survey))
		errx(EXIT_FAILURE, "out of memory");
}

/* As in the driver, a die that has its own table keeps it. */
static void adopt_saved_table(struct die *die, const struct input *file, bool allow_stale)
{
	unsigned int index = die->source.die;
	const struct and_table *table = (const struct and_table *)file->bytes + index;
	const char *fault = and_table_check(table, die->source.part, index);

	if (!fault && die->survey.verdict == AND_HAS_TABLE) {
		warnx("die %u has its own table, which is used in place of %s", index, file->path);
		return;
	}
	if (!fault && die->survey.verdict == AND_NEWER_FORMAT)
		return;

	if (!fault && and_check_saved_table(&die->source, table, allow_stale, &fault) == -ESTALE)
		errx(EXIT_FAILURE, "%s: die %u: %s; --stale takes it all the same", file->path,
		     index, fault);
	if (fault)
		errx(EXIT_FAILURE, "%s: die %u: %s", file->path, index, fault);

	die->survey.verdict = AND_HAS_TABLE;
	die->survey.table = *table;
	die->table_from_file = true;
}

static void adopt_saved_tables(struct dump *dump, const struct options *options)
{
	size_t size = dump->part->dies * sizeof(struct and_table);
	struct input file;
	struct die *die;

	input_read(&file, options->table, size);
	if (file.size != size)
		errx(EXIT_FAILURE, "%s: too %s: a saved table of an %s has %zu bytes", file.path,
		     file.size < size ? "short" : "long", dump->part->name, size);

	for (die = dump->dies; die < dies_end(dump); die++)
		adopt_saved_table(die, &file, options->stale);
	free(file.bytes);
}

static void refuse_if_unusable(const struct dump *dump, const struct die *die)
{
	static const char * const advice[] = {
		[AND_FOREIGN_DATA] = "is the dump whole, and of this part?",
		[AND_NEWER_FORMAT] = "use a newer release",
		[AND_NO_TABLE] = "--table takes a saved one",
		[AND_BAD_TABLE] = "the dump must hold every die in order; else try --table",
	};
	const struct and_survey *survey = &die->survey;

	if (survey->verdict != AND_HAS_TABLE && survey->verdict != AND_FRESH)
		errx(EXIT_FAILURE, "%s: %s, die %u: %s; %s", dump->file.path, dump->part->name,
		     die->source.die, survey->reason, advice[survey->verdict]);
}

void dump_open(struct dump *dump, const char *path, const struct options *options)
{
	const struct die *die;
	unsigned int i;

	input_read(&dump->file, path, largest_raw_size());
	dump->part = identify(&dump->file, options->part);
	dump->type = dump->part->die;
	dump->scratch = allocate(and_sector_size(dump->type));
	if (and_ecc_init(&dump->ecc, dump->type))
		errx(EXIT_FAILURE, "out of memory");

	for (i = 0; i < dump->part->dies; i++)
		survey_die(dump, i);
	if (options->table)
		adopt_saved_tables(dump, options);
	for (die = dump->dies; die < dies_end(dump); die++)
		refuse_if_unusable(dump, die);
}

void dump_close(struct dump *dump)
{
	and_ecc_cleanup(&dump->ecc);
	free(dump->scratch);
	free(dump->file.bytes);
}

static unsigned int page_sector(const struct dump *dump, unsigned int page)
{
	unsigned int dies = dump->part->dies;

	return and_table_sector(&dump->dies[page % dies].survey.table, page / dies);
}

/* The raw sector that holds a page. */
u8 *dump_page(const struct dump *dump, unsigned int page)
{
	return die_sector(&dump->dies[page % dump->part->dies], page_sector(dump, page));
}

bool dump_page_is_in_bad_block(const struct dump *dump, unsigned int page)
{
	return and_block_is_bad(&dump->dies->survey.table, page / dump->type->block_pages);
}

/* Leaves the page and its OOB bytes in dump->scratch: corrected, or else reported. */
void dump_read_page(struct dump *dump, unsigned int page, struct page_counts *counts)
{
	size_t page_size = dump->type->page_size;
	u8 *data = dump->scratch;
	int flips;

	memcpy(data, dump_page(dump, page), and_sector_size(dump->type));
	flips = and_ecc_correct(&dump->ecc, AND_CONTENT_PAGE, data, data + page_size);
	if (flips < 0) {
		warnx("page %u at 0x%08zx (die %u, sector %u) is beyond repair", page,
		      page * page_size, page % dump->part->dies, page_sector(dump, page));
		counts->damaged++;
		return;
	}

	if (memchr_inv(data, 0xff, page_size))
		counts->written++;
	else
		counts->blank++;
	counts->corrected += flips > 0;
	counts->most_flips = max_t(unsigned int, counts->most_flips, flips);
}
