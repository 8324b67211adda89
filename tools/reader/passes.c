// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a sample, or the whole chip several times, and checks the wiring on the way.
 *
 * The first pass goes into the dump. Of the others only the sectors that differ are
 * kept, in a scratch file, so the memory needed does not grow with the chip.
 */

#include <string.h>

#include "reader.h"

/* For each die. At 2 % of bad sectors, enough to tell two new AND dies apart. */
#define AND_SAMPLE	512
#define SAMPLE		64
/* After so many sectors in a row without an answer, the chip is gone. */
#define MAX_SILENT	32
#define CHECKS_PER_PASS	32

/* In the scratch file, the sector's bytes follow this. */
struct difference {
	u32 number;
	int error;
};

static void note_failure(struct run *run, unsigned int pass, int error, struct lines lines)
{
	if (!run->failure.error)
		run->failure = (struct failure){ error, pass, lines };
}

/* Counts the sectors in a row that have had no answer. */
static void note_silence(struct run *run, unsigned int pass, int error, u32 *silent)
{
	*silent = is_answer(error) ? 0 : *silent + 1;
	if (*silent >= MAX_SILENT)
		note_failure(run, pass, -error, (struct lines){ });
}

void check_wiring(struct run *run, unsigned int pass, u32 sectors_read)
{
	struct lines failed, missing = references_missing(run->chip, &run->references);
	int error;

	if (run->failure.error)
		return;

	error = references_check(run->chip, &run->references, &failed);
	if (!error && missing.data)
		error = ask_for_id(run->chip);
	if (error)
		note_failure(run, pass, -error, failed);

	/* A new reference may have been read through a fault that ended during this check. */
	if (!error && !missing.data && !missing.address && !run->references.has_new)
		run->checked = sectors_read;
	run->references.has_new = false;
}

void take_sample(struct run *run)
{
	const struct chip *chip = run->chip;
	u32 stride = chip->sectors / chip->dies / (chip->family == AND ? AND_SAMPLE : SAMPLE) ?: 1;
	struct progress progress = progress_begin(run->options);
	u32 i, count = chip->sectors / stride, silent = 0;
	static struct sector sector;
	static struct reads reads;

	for (i = 0; i < count && !run->failure.error; i++) {
		reads.count = 0;
		read_until(chip, i * stride, &reads, run->options->reads);
		if (!reads_agree(chip, &reads))
			read_until(chip, i * stride, &reads, DOUBT_FACTOR * run->options->reads);
		vote(chip, i * stride, &reads, &sector);

		census_add(&run->census, chip, &sector);
		if (!sector.error)
			references_offer(chip, &run->references, sector.number, sector.bytes);
		note_silence(run, 0, -sector.error, &silent);
		progress_show(&progress, "Checking", i + 1, count);
	}
	check_wiring(run, 0, 0);
	progress_end(&progress);
}

static void keep_difference(struct run *run, struct pass *pass, u32 number, int error,
			    const u8 *bytes)
{
	const struct difference difference = { number, error };

	output_put(&run->differences, pass->end, &difference, sizeof(difference));
	pass->end += sizeof(difference);
	output_put(&run->differences, pass->end, bytes, run->chip->sector_size);
	pass->end += run->chip->sector_size;
}

/* After an error, reads each sector alone to see whose error it is. */
static void read_burst(const struct chip *chip, u32 first, u8 *bytes, int *errors)
{
	bool whole = !read_sectors(chip, first, BURST_SECTORS, bytes);
	u32 i;

	for (i = 0; i < BURST_SECTORS; i++, bytes += chip->sector_size) {
		errors[i] = whole ? 0 : read_sectors(chip, first + i, 1, bytes);
		if (!is_answer(errors[i]))
			memset(bytes, 0xff, chip->sector_size);
	}
}

/* Reads the next burst of the pass with this @index. Every chip is a whole number of bursts. */
static void advance_pass(struct run *run, unsigned int index, u32 *silent)
{
	static u8 bytes[BURST_SECTORS * MAX_SECTOR], earlier[BURST_SECTORS * MAX_SECTOR];
	struct pass *pass = &run->passes[index];
	u32 i, size = run->chip->sector_size;
	off_t at = (off_t)pass->sectors * size;
	int errors[BURST_SECTORS];

	read_burst(run->chip, pass->sectors, bytes, errors);
	if (index)
		output_get(&run->dump, at, earlier, BURST_SECTORS * size);
	else
		output_put(&run->dump, at, bytes, BURST_SECTORS * size);

	for (i = 0; i < BURST_SECTORS; i++, pass->sectors++) {
		const u8 *sector = bytes + i * size;

		if (errors[i] || (index && memcmp(sector, earlier + i * size, size)))
			keep_difference(run, pass, pass->sectors, errors[i], sector);
		else if (!index)
			references_offer(run->chip, &run->references, pass->sectors, sector);
		note_silence(run, index + 1, errors[i], silent);
	}
}

static void read_pass(struct run *run, unsigned int index, struct progress *progress)
{
	u32 total = run->chip->sectors, silent = 0, unchecked = 0;
	unsigned int reads = run->options->reads;
	struct pass *pass = &run->passes[index];
	char title[32];

	snprintf(title, sizeof(title), "Pass %u of %u", index + 1, reads);
	pass->next = index ? pass[-1].end : 0;
	pass->end = pass->next;
	run->checked = 0;
	while (pass->sectors < total && !has_stopped(run)) {
		advance_pass(run, index, &silent);
		unchecked += BURST_SECTORS;
		if (unchecked >= total / CHECKS_PER_PASS || pass->sectors == total) {
			check_wiring(run, index + 1, pass->sectors);
			unchecked = 0;
		}
		progress_show(progress, title, index * total + pass->sectors, reads * total);
	}

	/* Reads that may have come through the fault must not outvote earlier ones. */
	if (has_stopped(run) && index)
		pass->sectors = run->checked;
}

/*
 * Stops at the first failure, unless forced: a faulty wire turns commands into
 * others, and on superAND those can destroy data.
 */
void read_passes(struct run *run)
{
	struct progress progress = progress_begin(run->options);
	unsigned int index;

	for (index = 0; index < run->options->reads && !has_stopped(run); index++)
		read_pass(run, index, &progress);
	progress_end(&progress);
}

/* What each pass gave for a sector, of which the dump has @first. Call it for each in order. */
void recall_reads(struct run *run, u32 number, const u8 *first, struct reads *reads)
{
	u32 size = run->chip->sector_size;

	for (reads->count = 0; reads->count < run->options->reads; reads->count++) {
		struct pass *pass = &run->passes[reads->count];
		struct difference difference = { .number = UINT32_MAX };
		u8 *bytes = reads->bytes[reads->count];

		if (number >= pass->sectors)
			return;
		if (pass->next < pass->end)
			output_get(&run->differences, pass->next, &difference, sizeof(difference));

		if (difference.number == number) {
			output_get(&run->differences, pass->next + sizeof(difference), bytes, size);
			pass->next += sizeof(difference) + size;
			reads->errors[reads->count] = difference.error;
		} else {
			memcpy(bytes, first, size);
			reads->errors[reads->count] = 0;
		}
	}
}
