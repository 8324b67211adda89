// SPDX-License-Identifier: GPL-2.0-only
/* Opens a raw dump, finds the table of each die, and reads pages through the tables. */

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

	die->file.size = dump->file.size / dump->part->dies;
	die->file.bytes = dump->file.bytes + index * die->file.size;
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

/* Unused spares have markers, so a pool that is all FFh was not read from the chip. */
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
		warnx("die %u has its own table, which is used instead of %s", index, file->path);
		return;
	}
	if (!fault && die->survey.verdict == AND_NEWER_FORMAT)
		return;

	if (!fault && !allow_stale && pool_is_missing(die))
		errx(EXIT_FAILURE, "die %u ends in nothing but FFh: %s; %s", index,
		     "it was not read, or the dump was cut off and padded",
		     "--stale takes the table anyway");
	if (!fault && and_check_saved_table(&die->source, table, allow_stale, &fault) == -ESTALE)
		errx(EXIT_FAILURE, "%s: die %u: %s; --stale takes it anyway", file->path,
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

static bool is_table_size(u64 size)
{
	return size == sizeof(struct and_table) || size == AND_MAX_DIES * sizeof(struct and_table);
}

static void adopt_saved_tables(struct dump *dump, const struct options *options)
{
	size_t size = dump->part->dies * sizeof(struct and_table);
	const struct and_table *tables;
	struct input file;
	struct die *die;

	input_load(&file, options->table, is_table_size, NULL);
	if (file.absent && file.size <= size)
		input_resize(&file, size);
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

static const char *advice_for(const struct die *die)
{
	if (!memchr_inv(die->file.bytes, die->file.bytes[0], die->file.size))
		return phrase("every byte is %02Xh, so check the supply and the wiring of the chip",
			      die->file.bytes[0]);
	if (die->survey.verdict == AND_FOREIGN_DATA)
		return "the info command shows whether the driver can format it";
	if (die->survey.verdict == AND_NEWER_FORMAT)
		return "use a newer release of this program";

	return "--table takes a saved one";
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
			refuse_die(dump, die, die->survey.reason, advice_for(die));
}

/* The driver would erase all pages of such a chip at the next probe. */
void dump_refuse_if_wiping(const struct dump *dump)
{
	const struct die *die;

	for (die = dump->dies; die < dies_end(dump); die++)
		if (die->survey.table.flags & AND_TABLE_WIPING)
			errx(EXIT_FAILURE, "%s: die %u: a format was begun and not finished",
			     die->file.path, die->source.die);
}

static void warn_of_wiring(const struct dump *dump, const struct die *die)
{
	const char *cause = partial_wiring_fault(&die->file, dump->type);

	if (cause)
		warnx("%s: die %u: %s", die->file.path, die->source.die, cause);
}

/* Call this if pages are beyond repair: the cause may be the reader and not the chip. */
void dump_warn_of_wiring(const struct dump *dump)
{
	const struct die *die;

	for (die = dump->dies; die < dies_end(dump); die++)
		if (die->survey.verdict != AND_FRESH)
			warn_of_wiring(dump, die);
}

/*
 * A die can seem to have no table because it was read wrongly. A saved table
 * helps only if a part of the die was read correctly.
 */
static void refuse_if_misread(struct dump *dump, const struct die *die, bool have_saved_table)
{
	const char *cause = diagnose_dump(&die->file, dump->type, die->file.size);

	if (!cause && !have_saved_table)
		cause = partial_wiring_fault(&die->file, dump->type);
	if (cause)
		refuse_die(dump, die, cause, NULL);
	refuse_if_misplaced(dump, die);
}

/* Looks for the tables, once @dump's file and part are set. It refuses nothing. */
void dump_survey(struct dump *dump)
{
	unsigned int i;
	int ret;

	dump->type = dump->part->die;
	dump->scratch = allocate(and_sector_size(dump->type));
	ret = and_ecc_init(&dump->ecc, dump->type);
	if (ret == -ELIBBAD)
		errx(EXIT_FAILURE, "the ECC fails its self-test; build with another compiler");
	if (ret)
		errx(EXIT_FAILURE, "out of memory");

	for (i = 0; i < dump->part->dies; i++)
		survey_die(dump, i);
}

/* Returns even if a die has no table: see dump_is_usable(). */
void dump_open(struct dump *dump, const char *path, const struct options *options)
{
	const struct die *die;

	assemble(dump, path, options);
	dump_survey(dump);
	for (die = dump->dies; die < dies_end(dump); die++) {
		if (!is_usable(die))
			refuse_if_misread(dump, die, options->table);
		/* On a new chip, sectors that were misread count as factory-bad. */
		if (die->survey.verdict == AND_FRESH)
			warn_of_wiring(dump, die);
	}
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

/* Puts the corrected page and its OOB bytes in dump->scratch. Warns if ECC cannot correct it. */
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
