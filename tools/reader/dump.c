// SPDX-License-Identifier: GPL-2.0-only
/* Makes one dump of the passes, and gives its files their names. */

#include <stdlib.h>
#include <string.h>

#include "reader.h"

static char *list_name(const char *dump)
{
	return text_of("%s.unstable", dump);
}

/* An earlier dump may be the only one, and a name in /dev may be the chip itself. */
void check_outputs(const struct options *options)
{
	char *list = options->dump ? list_name(options->dump) : NULL;

	check_is_new(options->dump);
	check_is_new(options->data);
	check_is_new(list);
	free(list);
}

bool data_name_is_taken(const struct options *options)
{
	char *list = list_name(options->dump);
	bool taken = names_are_one_file(options->data, options->dump) ||
		     names_are_one_file(options->data, list);

	free(list);
	return taken;
}

static void list_doubts(struct run *run, const struct sector *sector)
{
	u32 at, size = run->chip->sector_size, start = sector->number * size;
	FILE *list = run->list.file;

	if (!list) {
		output_open(&run->list, list_name(run->options->dump));
		list = run->list.file;
		fputs("# offset, byte taken, bits that differed, reads for and against\n", list);
	}
	if (sector->error)
		fprintf(list, "0x%08x unreadable, %u bytes %s: %s\n", start, size,
			sector->votes ? "as they came" : "of ff", strerror(sector->error));
	if (sector->disturbed) {
		fprintf(list, "0x%08x disturbed, %u bytes: a read failed or was very different\n",
			start, size);
		return;
	}
	for (at = 0; sector->unstable && at < size; at++)
		if (sector->wavering[at])
			fprintf(list, "0x%08x %02x %02x %u:%u\n", start + at, sector->bytes[at],
				sector->wavering[at], sector->votes - sector->dissent[at],
				sector->dissent[at]);
}

/* superAND reads a short piece by another command than a long one. One page of a burst will do. */
static void compare_lone_page(struct run *run, const struct sector *sector)
{
	const struct chip *chip = run->chip;
	u32 burst = sector->number / BURST_SECTORS, at = burst * PAGE_BYTES % chip->data_size;
	unsigned int attempt;
	u8 bytes[PAGE_BYTES];

	if (chip->family != SUPERAND || chip->by_pages || run->failure.error ||
	    sector->number % BURST_SECTORS != burst % BURST_SECTORS || sector->error ||
	    is_uniform(sector->bytes + at, PAGE_BYTES))
		return;

	for (attempt = 0; attempt < 3; attempt++) {
		if (read_bytes(chip, sector->number * chip->data_size + at, PAGE_BYTES, bytes))
			return;
		if (!memcmp(bytes, sector->bytes + at, PAGE_BYTES)) {
			run->census.pages_agree++;
			return;
		}
	}
	check_wiring(run, run->options->reads + 1, sector->number);
	run->census.pages_differ += !sector->unstable && !run->failure.error;
}

/*
 * Reads a sector in doubt twice as often again. The wiring is checked halfway, so
 * that a fault which the check misses has a third of the votes at most.
 */
static void read_again(struct run *run, u32 number, struct reads *reads)
{
	unsigned int passes = reads->count;

	read_until(run->chip, number, reads, 2 * passes);
	check_wiring(run, passes + 1, number);
	if (has_stopped(run))
		reads->count = passes;
	else
		read_until(run->chip, number, reads, DOUBT_FACTOR * passes);
}

/* The dump has @first for this sector so far. */
static void settle_sector(struct run *run, u32 number, const u8 *first)
{
	const struct chip *chip = run->chip;
	static struct sector sector;
	static struct reads reads;

	recall_reads(run, number, first, &reads);
	if (!reads_agree(chip, &reads) && !has_stopped(run))
		read_again(run, number, &reads);
	vote(chip, number, &reads, &sector);

	if (memcmp(sector.bytes, first, chip->sector_size))
		output_put(&run->dump, (off_t)number * chip->sector_size, sector.bytes,
			   chip->sector_size);
	output_append(&run->data, sector.bytes, chip->data_size);
	if (sector.error || sector.unstable || sector.disturbed)
		list_doubts(run, &sector);
	census_add(&run->census, chip, &sector);
	compare_lone_page(run, &sector);
}

static void settle(struct run *run)
{
	u32 number, total = run->passes->sectors, size = run->chip->sector_size;
	struct progress progress = progress_begin(run->options);
	static u8 burst[BURST_SECTORS * MAX_SECTOR];

	free(run->census.prints);
	census_begin(&run->census, run->chip);
	for (number = 0; number < total; number++) {
		if (number % BURST_SECTORS == 0)
			output_get(&run->dump, (off_t)number * size, burst, BURST_SECTORS * size);
		/* The passes were checked to their end, and all that comes before is settled. */
		if (!run->failure.error)
			run->checked = number;
		settle_sector(run, number, burst + number % BURST_SECTORS * size);
		progress_show(&progress, "Voting", number + 1, total);
	}
	progress_end(&progress);
}

/* A full disk shows before the chip is read. Empty drafts would go on holding their space. */
static void reserve(const struct run *run, const struct output *output, const char *name,
		    u32 sector_size)
{
	u32 size = run->chip->sectors * sector_size;
	const char *reason;

	if (output_reserve(output, size))
		return;

	reason = strerror(errno);
	output_discard(&run->dump);
	output_discard(&run->data);
	die("cannot write %s, which needs %u KiB: %s", name, size / 1024, reason);
}

/* Leaves the files open, under the names of drafts. */
void take_dump(struct run *run)
{
	const struct options *options = run->options;
	const struct chip *chip = run->chip;

	output_open(&run->dump, options->dump);
	if (options->data)
		output_open(&run->data, options->data);
	reserve(run, &run->dump, options->dump, chip->sector_size);
	reserve(run, &run->data, options->data, chip->data_size);
	output_open_scratch(&run->differences, options->dump);

	read_passes(run);
	settle(run);
	fclose(run->differences.file);
}

static struct names names_with(const struct run *run, const char *suffix)
{
	const char *dump = text_of("%s%s", run->options->dump, suffix);

	return (struct names){
		.dump = dump,
		.data = run->data.draft ? text_of("%s%s", run->options->data, suffix) : NULL,
		.list = run->list.draft ? list_name(dump) : NULL,
	};
}

/* A dump that may be wrong leaves its name free for the next attempt, unless it was forced. */
struct names choose_names(const struct run *run, bool suspect)
{
	struct names names = { };
	unsigned int attempt = 1;

	if (!has_dump(run))
		return names;
	if (!suspect || run->options->force)
		return names_with(run, "");
	if (chip_is_lost(run) && run->failure.pass == 1)
		return (struct names){ run->dump.draft, run->data.draft, run->list.draft };

	names = names_with(run, ".suspect");
	while (name_is_taken(names.dump) || name_is_taken(names.data) ||
	       name_is_taken(list_name(names.dump)))
		names = names_with(run, text_of(".suspect-%u", ++attempt));
	return names;
}

/* The dump comes last, so that it never has its name without its list. */
void save_dump(struct run *run, const struct names *names)
{
	output_close(&run->list, names->list);
	output_close(&run->data, names->data);
	output_close(&run->dump, names->dump);
}
