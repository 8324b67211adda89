// SPDX-License-Identifier: GPL-2.0-only
/* Goes over the chip: a sample to judge the wiring by, or all of it into files. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "reader.h"

/* For each die. At 2 % of bad sectors, enough to tell two new AND dies apart. */
#define AND_SAMPLE	512
#define SAMPLE		64
/* After so many sectors in a row without an answer, the chip is gone. */
#define MAX_SILENT	32
#define BAR_WIDTH	30
#define DRAFT_SUFFIX	".partial-XXXXXX"

struct progress {
	const char *what;
	bool shown;
	time_t began;
	int percent;
};

/* A file that gets its name once it is whole. */
struct output {
	const char *name;
	char *draft;
	FILE *file;
};

static struct sector sectors[BURST_SECTORS];

static time_t seconds_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec;
}

static struct progress progress_begin(const char *what, const struct options *options)
{
	return (struct progress){ what, options->progress, seconds_now(), -1 };
}

static void progress_show(struct progress *progress, u32 done, u32 total)
{
	int percent = 100ULL * done / total;
	char bar[BAR_WIDTH + 1] = "";
	unsigned int left;

	if (!progress->shown || percent == progress->percent)
		return;

	progress->percent = percent;
	left = (unsigned long long)(seconds_now() - progress->began) * (total - done) / done;
	memset(bar, '#', percent * BAR_WIDTH / 100);
	fprintf(stderr, "\r%-8s [%-*s] %3d%% %3u:%02u left%s", progress->what, BAR_WIDTH, bar,
		percent, left / 60, left % 60, done == total ? "\n" : "");
}

static char *list_name(const struct options *options)
{
	return text_of("%s.unstable", options->dump);
}

static void check_is_new(const char *name)
{
	struct stat status;

	if (name && !lstat(name, &status))
		die("%s exists, and is never replaced; give the name of a new file", name);
}

/* An earlier dump may be the only one, and a name in /dev may be the chip itself. */
void check_outputs(const struct options *options)
{
	char *list = options->dump ? list_name(options) : NULL;

	check_is_new(options->dump);
	check_is_new(options->data);
	check_is_new(list);
	free(list);
}

/*
 * Neither exists yet, and links or a FAT that ignores case can make two names one.
 * So ask the file system whether a draft of the first is one of the second.
 */
static bool name_one_file(const char *first, const char *second)
{
	char *draft = text_of("%s" DRAFT_SUFFIX, first), *twin;
	int fd = mkstemp(draft);
	bool same;

	if (fd < 0)
		die("cannot create %s: %s", first, strerror(errno));
	twin = text_of("%s%s", second, draft + strlen(first));
	same = !access(twin, F_OK);
	close(fd);
	unlink(draft);
	free(twin);
	free(draft);
	return same;
}

bool data_name_is_taken(const struct options *options)
{
	char *list = list_name(options);
	bool taken = name_one_file(options->data, options->dump) ||
		     name_one_file(options->data, list);

	free(list);
	return taken;
}

static void output_open(struct output *output, const char *name)
{
	mode_t mask = umask(0);
	int fd;

	umask(mask);
	output->name = name;
	output->draft = text_of("%s" DRAFT_SUFFIX, name);
	fd = mkstemp(output->draft);
	output->file = fd < 0 ? NULL : fdopen(fd, "w");
	if (!output->file)
		die("cannot create %s: %s", name, strerror(errno));
	/* A memory card's FAT has no modes, which is no reason to stop. */
	fchmod(fd, 0666 & ~mask);
}

static void output_write(struct output *output, const u8 *bytes, size_t len)
{
	if (output->file && fwrite(bytes, 1, len, output->file) != len)
		die("cannot write %s: %s", output->draft, strerror(errno));
}

static void output_close(struct output *output)
{
	if (!output->file)
		return;

	if (fflush(output->file) || ferror(output->file) || fsync(fileno(output->file)) ||
	    fclose(output->file))
		die("cannot write %s: %s", output->draft, strerror(errno));
	check_is_new(output->name);
	if (rename(output->draft, output->name))
		die("cannot rename %s: %s", output->draft, strerror(errno));
	free(output->draft);
}

static void list_doubts(struct output *list, const struct chip *chip,
			const struct options *options, const struct sector *sector)
{
	u32 at, start = sector->number * chip->sector_size;

	if (!list->file) {
		output_open(list, list_name(options));
		fprintf(list->file,
			"# offset, byte taken, bits that differed, reads for and against\n");
	}
	if (sector->error)
		fprintf(list->file, "0x%08x unreadable, %u bytes %s: %s\n", start,
			chip->sector_size, sector->votes ? "as they came" : "of ff",
			strerror(sector->error));
	for (at = 0; sector->unstable && at < chip->sector_size; at++)
		if (sector->wavering[at])
			fprintf(list->file, "0x%08x %02x %02x %u:%u\n", start + at,
				sector->bytes[at], sector->wavering[at],
				sector->votes - sector->dissent[at], sector->dissent[at]);
}

/* superAND reads a short piece by another command than a long one. */
static void compare_lone_page(const struct chip *chip, u32 burst, struct census *census)
{
	const struct sector *sector = &sectors[burst % BURST_SECTORS];
	u32 at = burst * PAGE_BYTES % chip->data_size;
	unsigned int attempt;
	u8 bytes[PAGE_BYTES];

	if (sector->error || is_uniform(sector->bytes + at, PAGE_BYTES))
		return;

	for (attempt = 0; attempt < 3; attempt++) {
		if (read_bytes(chip, sector->number * chip->data_size + at, PAGE_BYTES, bytes))
			return;
		if (!memcmp(bytes, sector->bytes + at, PAGE_BYTES)) {
			census->pages_agree++;
			return;
		}
	}
	census->pages_differ += !sector->unstable;
}

void take_sample(const struct chip *chip, const struct options *options, struct census *census)
{
	u32 stride = chip->sectors / chip->dies / (chip->family == AND ? AND_SAMPLE : SAMPLE) ?: 1;
	struct progress progress = progress_begin("Checking", options);
	u32 i, count = chip->sectors / stride;

	for (i = 0; i < count; i++) {
		vote(chip, options->reads, i * stride, 1, sectors);
		census_add(census, chip, sectors);
		if (census->unreadable == MAX_SILENT && census->sectors == MAX_SILENT)
			count = i + 1;
		progress_show(&progress, i + 1, count);
	}
}

/* Every chip is a whole number of bursts. */
void take_dump(const struct chip *chip, const struct options *options, struct census *census)
{
	struct progress progress = progress_begin("Reading", options);
	struct output dump = { }, data = { }, list = { };
	u32 first, silent = 0;
	const struct sector *sector;

	output_open(&dump, options->dump);
	if (options->data)
		output_open(&data, options->data);

	for (first = 0; first < chip->sectors; first += BURST_SECTORS) {
		vote(chip, options->reads, first, BURST_SECTORS, sectors);
		for (sector = sectors; sector < sectors + BURST_SECTORS; sector++) {
			census_add(census, chip, sector);
			output_write(&dump, sector->bytes, chip->sector_size);
			output_write(&data, sector->bytes, chip->data_size);
			if (sector->error || sector->unstable)
				list_doubts(&list, chip, options, sector);
			silent = sector->votes ? 0 : silent + 1;
		}
		if (silent >= MAX_SILENT && !options->force)
			die("the chip has stopped answering: %s. What was read is in %s",
			    strerror(census->last_error), dump.draft);
		if (chip->family == SUPERAND && !chip->by_pages)
			compare_lone_page(chip, first / BURST_SECTORS, census);
		progress_show(&progress, first + BURST_SECTORS, chip->sectors);
	}

	output_close(&list);
	output_close(&data);
	output_close(&dump);
}
