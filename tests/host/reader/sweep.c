// SPDX-License-Identifier: GPL-2.0-only
/*
 * sweep STRIDE [FIRST]: runs flash-reader on every STRIDEth combination of a board, its
 * contents, a wire, a level and a time, and compares what it says with what it has saved.
 */

#include <dirent.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "model.h"

#define DUMP		"chip.raw"
#define REPORT		"report"
#define MOMENT		40
#define MAX_MOMENTS	16

static const struct board boards[] = {
	{ "and", AND, 8,
	  "expected-device=92 status0=80 maker0=07 device0=92 status1=80 maker1=07 device1=92" },
	{ "superand-x8", SUPERAND, 8, "expected-device=51 status0=40 maker0=07 device0=51" },
	{ "superand-x16", SUPERAND, 16, "expected-device=53 status0=40 maker0=07 device0=53" },
	{ "nor-x8", NOR, 8, "expected-maker=10" },
	{ "nor-x16", NOR, 16, "expected-maker=ad" },
};

static const char *const contents_names[CONTENTS] = {
	"full", "blank", "one bit", "one sector", "two copies", "unstable bits", "flawless",
	"noisy sector",
};

static const char *const wire_names[WIRES] = {
	"data", "address", "output", "command", "fetch", "clock", "ready", "byte mode",
};

static const char *const level_names[LEVELS] = { "low", "high", "noisy", "as last driven" };

static unsigned long stride, first, number, runs, statuses[STATUS_UNPROVEN + 1], wrong_dumps;
static enum contents contents;
static char headline[1024];

static jmp_buf reader_exited;
static bool in_reader;
static int exit_status;

static __noreturn void complain(const char *complaint)
{
	const struct outage *outage = &model.outage;

	fprintf(stderr, "case %lu: %s, %s; %s line %u %s from byte %u to %u\n%s%s\n", number,
		model.board->name, contents_names[contents], wire_names[outage->wire],
		outage->line, level_names[outage->level], outage->begins, outage->ends, headline,
		complaint);
	exit(1);
}

static void remove_dumps(void)
{
	DIR *directory = opendir(".");
	struct dirent *entry;

	while ((entry = readdir(directory)))
		if (!strncmp(entry->d_name, DUMP, strlen(DUMP)))
			unlink(entry->d_name);
	closedir(directory);
}

void __wrap_exit(int status)
{
	if (!in_reader)
		__real_exit(status);
	exit_status = status;
	longjmp(reader_exited, 1);
}

/* In this process, because a new one for each case would take most of the time. */
static enum status run_reader(void)
{
	char program[] = "flash-reader", dump[] = DUMP, *argv[] = { program, dump, NULL };
	FILE *out = stdout, *err = stderr;
	static char report[8192];

	remove_dumps();
	model.random = (number + 1) * 2654435761U;
	model.timeline = (struct timeline){ };
	stdout = fmemopen(report, sizeof(report), "w");
	stderr = stdout;
	optind = 0;
	in_reader = true;
	if (!setjmp(reader_exited))
		exit_status = reader_main(ARRAY_SIZE(argv) - 1, argv);
	in_reader = false;
	fclose(stdout);
	stdout = out;
	stderr = err;

	snprintf(headline, sizeof(headline), "%.*s\n", (int)strcspn(report, "\n"), report);
	return exit_status;
}

/* The offset of the first byte that is wrong or missing. An unstable bit cannot be wrong. */
static u32 first_wrong(const char *name)
{
	static u8 bytes[sizeof(model.cells)];
	FILE *file = fopen(name, "r");
	u32 at, len;

	if (!file)
		complain("the dump is not there");
	len = fread(bytes, 1, sizeof(bytes), file);
	fclose(file);
	if (!memcmp(bytes, model.cells, len))
		return len;

	for (at = 0; at < len && !((bytes[at] ^ model.cells[at]) & ~model.weak[at]); at++)
		;
	return at;
}

static bool opens_with(const char *word)
{
	return !strncmp(headline, word, strlen(word));
}

static void check_suspect(void)
{
	const char *place = strstr(headline, "from offset ");
	char name[64];
	u32 wrong;

	if (sscanf(headline, "SUSPECT: %63s", name) != 1 || !place)
		complain("the first line lacks the file or the offset");
	if (!strstr(name, ".suspect") && !strstr(name, ".partial"))
		complain("the file's name gives no warning");

	wrong = first_wrong(name);
	if (wrong < strtoul(strchr(place, '0'), NULL, 16))
		complain(text_of("byte 0x%x is wrong already", wrong));
	wrong_dumps += wrong < MODEL_SECTORS * model.sector_size;
}

static enum status run_and_check(void)
{
	enum status status = run_reader();

	if (status == STATUS_OK || status == STATUS_DOUBTFUL) {
		if (!opens_with(status == STATUS_OK ? "GOOD: " : "USABLE: "))
			complain("the first line does not go with the exit status");
		if (first_wrong(DUMP) != MODEL_SECTORS * model.sector_size)
			complain("a wrong dump is called good");
	} else if (!access(DUMP, F_OK)) {
		complain("a dump that may be wrong has the name of a good one");
	} else if (!opens_with("NO DUMP: ")) {
		check_suspect();
	} else if (model.timeline.passes) {
		complain("what was read has not been kept");
	}
	return status;
}

/* With no fault, only contents that cannot test every line may stand in the way. */
static enum status sound_status(void)
{
	enum family family = model.board->family;

	if (contents == UNSTABLE || contents == NOISY_SECTOR)
		return STATUS_DOUBTFUL;
	if (contents == FLAWLESS)
		return STATUS_UNPROVEN;
	if (family == AND && contents == TWO_COPIES)
		return STATUS_MISWIRED;
	if (family == NOR && (contents == BLANK || contents == ONE_BIT || contents == TWO_COPIES))
		return STATUS_UNPROVEN;
	return STATUS_OK;
}

/* From a run with no fault: in the sample, around the data in each pass, and in the vote. */
static unsigned int choose_moments(u32 *moments)
{
	const struct timeline *timeline = &model.timeline;
	unsigned int pass, count = 0;

	moments[count++] = 0;
	moments[count++] = (timeline->passes ? timeline->pass_began[0] : timeline->now) / 2;
	for (pass = 0; pass < timeline->passes; pass++) {
		moments[count++] = timeline->pass_began[pass];
		moments[count++] = timeline->lone_read[pass] + 280;
		moments[count++] = timeline->pass_ended[pass] - 3 * model.sector_size;
	}
	if (pass)
		moments[count++] = (timeline->pass_ended[pass - 1] + timeline->now) / 2;
	return count;
}

/* Lines are much alike, so all but every eighth meet each time with a third of the contents. */
static void try_time(unsigned int turn, u32 begins, u32 ends)
{
	if (model.outage.line % 8 && (turn + model.outage.line + contents) % 3)
		return;
	if (++number < first || (number - first) % stride)
		return;

	model.outage.begins = begins;
	model.outage.ends = ends;
	statuses[run_and_check()]++;
	runs++;
}

static void try_times(const u32 *moments, unsigned int count)
{
	unsigned int from, to, turn = 0;

	for (from = 0; from < count; from++) {
		try_time(turn++, moments[from], moments[from] + MOMENT);
		for (to = from + 1; to < count; to++)
			try_time(turn++, moments[from], moments[to]);
		try_time(turn++, moments[from], FOR_GOOD);
	}
}

static void sweep_chip(void)
{
	struct outage *outage = &model.outage;
	u32 moments[MAX_MOMENTS];
	unsigned int count;

	*outage = (struct outage){ };
	if (run_and_check() != sound_status())
		complain("that is the wrong verdict on sound wiring");
	count = choose_moments(moments);

	for (outage->wire = 0; outage->wire < WIRES; outage->wire++)
		for (outage->line = 0; outage->line < MAX_LINES; outage->line++)
			for (outage->level = 0; outage->level < LEVELS; outage->level++)
				if (model_has(outage))
					try_times(moments, count);
}

#undef main
int main(int argc, char **argv)
{
	const struct board *board;

	stride = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
	first = argc > 2 ? strtoul(argv[2], NULL, 10) : 1;
	if (!stride) {
		fputs("Usage: sweep STRIDE [FIRST]\n", stderr);
		return 2;
	}

	for (board = boards; board < boards + ARRAY_SIZE(boards); board++) {
		enum contents end = board->family == AND ? CONTENTS : FLAWLESS;

		for (contents = 0; contents < end; contents++) {
			model_fit(board, contents);
			sweep_chip();
		}
	}

	printf("%lu of %lu cases: %lu good, %lu usable, %lu faulty, %lu lost, %lu not tested\n",
	       runs, number, statuses[STATUS_OK], statuses[STATUS_DOUBTFUL],
	       statuses[STATUS_MISWIRED], statuses[STATUS_ERROR], statuses[STATUS_UNPROVEN]);
	printf("%lu dumps were wrong or incomplete, and each said so\n", wrong_dumps);
	return !wrong_dumps;
}
