// SPDX-License-Identifier: GPL-2.0-only
/* A raw dump: which part it is of, its tables and its pages. */

#include <errno.h>

#include "image.h"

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

/* Spares keep their markers. FFh in their place would pass for erased pages. */
static bool pool_is_missing(const struct die *die)
{
	return !memchr_inv(die_sector(die, AND_HOMES), 0xff,
			   AND_POOL * and_sector_size(die->source.part->die));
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

	if (!fault && !allow_stale && pool_is_missing(die))
		errx(EXIT_FAILURE, "die %u ends in nothing but FFh: %s; %s", index,
		     "it was not read, or the dump was cut off and padded",
		     "--stale takes the table all the same");
	if (!fault && and_check_saved_table(&die->source, table, allow_stale, &fault) == -ESTALE)
		errx(EXIT_FAILURE, "%s: die %u: %s; --stale takes it all the same", file->path,
		     index, fault);
	if (fault)
		errx(EXIT_FAILURE, "%s: die %u: %s", file->path, index, fault);

	die->survey.verdict = AND_HAS_TABLE;
	die->survey.table = *table;
	die->table_from_file = true;
}

static bool is_usable(const struct die *die)
{
	return die->survey.verdict == AND_HAS_TABLE || die->survey.verdict == AND_FRESH;
}

static bool order_is_in_doubt(const struct dump *dump, const struct and_table *tables)
{
	const struct die *die;

	for (die = dump->dies; die < dies_end(dump); die++)
		if (die->survey.verdict == AND_HAS_TABLE ||
		    and_table_check(&tables[die->source.die], dump->part, die->source.die))
			return false;

	return dump->part->dies == 2;
}

static void adopt_saved_tables(struct dump *dump, const struct options *options)
{
	size_t size = dump->part->dies * sizeof(struct and_table);
	const struct and_table *tables;
	struct input file;
	struct die *die;

	input_read(&file, options->table, size);
	if (file.size != size)
		errx(EXIT_FAILURE, "%s: too %s: a saved table of an %s has %zu bytes", file.path,
		     file.size < size ? "short" : "long", dump->part->name, size);

	tables = (const struct and_table *)file.bytes;
	if (order_is_in_doubt(dump, tables))
		check_order(dump, tables, options->stale);
	for (die = dump->dies; die < dies_end(dump); die++)
		adopt_saved_table(die, &file, options->stale);
	free(file.bytes);
}

static const char *advice_for(enum and_verdict verdict)
{
	if (verdict == AND_FOREIGN_DATA)
		return "info says whether the driver can format it";

	return verdict == AND_NEWER_FORMAT ? "use a newer release" : "--table takes a saved one";
}

bool dump_is_usable(const struct dump *dump)
{
	const struct die *die;

	for (die = dump->dies; die < dies_end(dump); die++)
		if (!is_usable(die))
			return false;

	return true;
}

void dump_refuse_if_unusable(const struct dump *dump)
{
	const struct die *die;

	for (die = dump->dies; die < dies_end(dump); die++)
		if (!is_usable(die))
			refuse_die(dump, die, die->survey.reason, advice_for(die->survey.verdict));
}

/* A fault of the dump is not one of the chip, and a saved table is no cure for it. */
static void refuse_if_misread(struct dump *dump, const struct die *die)
{
	struct input file = {
		.path = dump->file.path,
		.bytes = die->sectors,
		.size = dump->file.size / dump->part->dies,
	};
	const char *cause = diagnose_dump(&file, dump->type, file.size);

	if (cause)
		refuse_die(dump, die, cause, NULL);
	refuse_if_misplaced(dump, die);
}

/* The dies may still lack their tables: see dump_is_usable(). */
void dump_open(struct dump *dump, const char *path, const struct options *options)
{
	const struct die *die;
	unsigned int i;

	dump->part = assemble(&dump->file, path, options);
	dump->type = dump->part->die;
	dump->scratch = allocate(and_sector_size(dump->type));
	if (and_ecc_init(&dump->ecc, dump->type))
		errx(EXIT_FAILURE, "out of memory");

	for (i = 0; i < dump->part->dies; i++)
		survey_die(dump, i);
	for (die = dump->dies; die < dies_end(dump); die++)
		if (!is_usable(die))
			refuse_if_misread(dump, die);
	warn_if_repeated(dump);
	if (options->table)
		adopt_saved_tables(dump, options);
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
