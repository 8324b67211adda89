// SPDX-License-Identifier: GPL-2.0-only
/* Checks the wiring of a flash chip, dumps it and reports on it. It only reads. */

#include <errno.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <legacy-flash-version.h>

#include "reader.h"

#define SUPERAND_IO4	3

static const char help[] =
	"Usage: flash-reader [OPTION...] [DUMP]\n"
	"Check the wiring of an AND, superAND or nor29 chip, save it in the new file DUMP\n"
	"and print a report. Without DUMP, only a sample is read. Nothing is ever written\n"
	"to the chip.\n"
	"\n"
	"  -c, --chip NAME  the chip's device, if there are several\n"
	"  -n, --reads N    make N passes over the chip and vote; odd, 3 by default\n"
	"  -d, --data FILE  also save the data without the OOB bytes\n"
	"  -f, --force      dump even if the wiring seems wrong\n"
	"  -p, --progress   show the progress bar, even if not on a terminal\n"
	"  -V, --version    print the version\n"
	"  -h, --help       print this\n"
	"\n"
	"The report's first line says whether the dump is good, or what to do next.\n"
	"A dump that may be wrong is saved as DUMP.suspect. No file is ever replaced.\n"
	"\n"
	"Exit status: 0 no fault found, 1 error, 2 wrong usage, 3 good except for the\n"
	"bytes in DUMP.unstable, 4 wiring fault, 5 the wiring could not be tested.\n";

void die(const char *format, ...)
{
	va_list args;

	fputs("flash-reader: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
	exit(STATUS_ERROR);
}

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		die("out of memory");
	return memory;
}

char *text_of(const char *format, ...)
{
	va_list args;
	char *text;
	int len;

	va_start(args, format);
	len = vasprintf(&text, format, args);
	va_end(args);
	if (len < 0)
		die("out of memory");
	return text;
}

static __noreturn void misused(const char *complaint)
{
	if (complaint)
		fprintf(stderr, "flash-reader: %s\n", complaint);
	fputs("Try flash-reader --help.\n", stderr);
	exit(STATUS_USAGE);
}

static unsigned int parse_reads(const char *text)
{
	char *end;
	long reads = strtol(text, &end, 10);

	if (*end || reads < 1 || reads > MAX_READS || reads % 2 == 0)
		misused(text_of("--reads takes an odd number from 1 to %d", MAX_READS));
	return reads;
}

static void parse_options(int argc, char **argv, struct options *options)
{
	static const struct option names[] = {
		{ "chip", required_argument, NULL, 'c' },
		{ "reads", required_argument, NULL, 'n' },
		{ "data", required_argument, NULL, 'd' },
		{ "force", no_argument, NULL, 'f' },
		{ "progress", no_argument, NULL, 'p' },
		{ "version", no_argument, NULL, 'V' },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	int letter;

	while ((letter = getopt_long(argc, argv, "c:n:d:fpVh", names, NULL)) != -1) {
		switch (letter) {
		case 'c':
			options->chip = optarg;
			break;
		case 'n':
			options->reads = parse_reads(optarg);
			break;
		case 'd':
			options->data = optarg;
			break;
		case 'f':
			options->force = true;
			break;
		case 'p':
			options->progress = true;
			break;
		case 'V':
			puts("flash-reader " LEGACY_FLASH_VERSION);
			exit(STATUS_OK);
		case 'h':
			fputs(help, stdout);
			exit(STATUS_OK);
		default:
			misused(NULL);
		}
	}

	if (argc - optind > 1)
		misused("there is only one DUMP; name the chip with --chip");
	options->dump = argv[optind];
	if (options->data && !options->dump)
		misused("--data needs a DUMP");
}

static bool may_dump(const struct run *run, const struct diagnosis *diagnosis)
{
	if (!run->options->dump || !run->chip->piece_count)
		return false;

	return run->options->force || judge(run, diagnosis).wiring != WIRING_FAULTY;
}

int main(int argc, char **argv)
{
	struct options options = { .reads = 3, .progress = isatty(STDERR_FILENO) };
	struct diagnosis diagnosis;
	struct verdict verdict;
	struct names names;
	struct chip chip;
	struct run run = { .chip = &chip, .options = &options };

	parse_options(argc, argv, &options);
	check_outputs(&options);
	if (options.data && data_name_is_taken(&options))
		misused("--data needs a file of another name than DUMP and DUMP.unstable");
	find_chip(&chip, options.chip);
	open_chip(&chip);

	/* No answer to superAND's probe needs I/O4, and the command for a long read does. */
	chip.by_pages = chip.family == SUPERAND;
	census_begin(&run.census, &chip);
	if (chip.piece_count)
		take_sample(&run);
	chip.by_pages &= !census_level_count(&run.census, &chip, SUPERAND_IO4, true);
	diagnose(&chip, &run.census, &diagnosis);

	if (may_dump(&run, &diagnosis)) {
		take_dump(&run);
		/* An incomplete dump may lack what the diagnosis needs. */
		if (!has_stopped(&run)) {
			free(diagnosis.text);
			diagnose(&chip, &run.census, &diagnosis);
		}
	}

	verdict = judge(&run, &diagnosis);
	names = choose_names(&run, verdict.suspect);
	save_dump(&run, &names);
	report(&run, &diagnosis, &verdict, &names);
	free(diagnosis.text);
	free(run.census.prints);
	if (fflush(stdout) || ferror(stdout))
		die("cannot write the report: %s", strerror(errno));

	if (verdict.status == STATUS_ERROR && names.dump)
		die("the chip has stopped answering: %s. What was read is in %s",
		    strerror(run.failure.error), names.dump);
	if (verdict.status == STATUS_ERROR)
		die("cannot read the chip: %s",
		    chip.obstacle ?: !chip.piece_count ? "the driver has no device for it" :
		    strerror(run.failure.error ?: run.census.last_error));
	return verdict.status;
}
