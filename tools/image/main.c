// SPDX-License-Identifier: GPL-2.0-only
/* hitachi-and-image: the command line. */

#include <getopt.h>
#include <signal.h>
#include <strings.h>
#include <legacy-flash-version.h>

#include "image.h"

#define usage_error(format, ...) \
	errx(EXIT_USAGE, format "; see --help", ##__VA_ARGS__)

static const char help[] =
	"Usage: hitachi-and-image COMMAND [OPTION...] DUMP [FILE...]\n"
	"Reads raw dumps of Hitachi AND flash, and builds raw images for a programmer.\n"
	"\n"
	"  info DUMP              print the chip's health and a map of bad sectors\n"
	"  table DUMP             print the bad-sector table, one sector on each line\n"
	"  save-table DUMP FILE   save the table, for --table or the driver's \"restore\"\n"
	"  extract DUMP IMAGE     write the logical image, with bit errors corrected\n"
	"  build DUMP IMAGE RAW   write a raw image that holds IMAGE; DUMP must be\n"
	"                         read from the same chip while it is factory-fresh\n"
	"\n"
	"  -p, --part=PART        hn29v25611a, hn29w12814a or hn29w6411a; by default,\n"
	"                         the part that has the size of DUMP\n"
	"  -d, --die1=FILE        DUMP holds only die 0, and FILE holds die 1\n"
	"  -w, --with-oob=FILE    DUMP holds only the data, and FILE the OOB bytes; give\n"
	"                         the option twice if each die has such a file\n"
	"  -o, --oob              IMAGE has the OOB bytes after the data of each page\n"
	"  -n, --no-oob           IMAGE has no OOB bytes, even if it seems to have them\n"
	"  -a, --as-is            do not unpack IMAGE, even if it is compressed or HEX\n"
	"  -b, --bad-blocks=HOW   extract a bad block as FFh (pad, the default), leave\n"
	"                         it out (skip), or extract its contents (dump)\n"
	"  -t, --table=FILE       use this saved table if the table in DUMP is lost\n"
	"  -s, --stale            use the saved table even if it is out of date\n"
	"  -f, --force            replace the output file even if it is a raw dump\n"
	"  -V, --version          print the version\n"
	"  -h, --help             print this help\n"
	"\n"
	"DUMP holds every sector with its OOB bytes, as flash-reader saves them.\n"
	"Any input may be Intel HEX or S-records, and may be compressed with gzip, xz,\n"
	"bzip2 or zstd. DUMP and IMAGE may end in padding.\n"
	"A file named - is standard input or output. No input is changed.\n"
	"Exit status: 0 done, 1 failed, 2 wrong usage, 3 some pages are beyond repair.\n";

static const struct option long_options[] = {
	{ "part", required_argument, NULL, 'p' },
	{ "die1", required_argument, NULL, 'd' },
	{ "with-oob", required_argument, NULL, 'w' },
	{ "oob", no_argument, NULL, 'o' },
	{ "no-oob", no_argument, NULL, 'n' },
	{ "as-is", no_argument, NULL, 'a' },
	{ "bad-blocks", required_argument, NULL, 'b' },
	{ "table", required_argument, NULL, 't' },
	{ "stale", no_argument, NULL, 's' },
	{ "force", no_argument, NULL, 'f' },
	{ "version", no_argument, NULL, 'V' },
	{ "help", no_argument, NULL, 'h' },
	{ }
};

/* @options has the letter of each option that the command takes. */
struct command {
	const char *name;
	const char *arguments;
	int argument_count;
	const char *options;
	int (*run)(struct dump *dump, const struct options *options, char **paths);
};

static const struct command commands[] = {
	{ "info", "DUMP", 1, "pdwtsf", command_info },
	{ "table", "DUMP", 1, "pdwtsf", command_table },
	{ "save-table", "DUMP FILE", 2, "pdwf", command_save_table },
	{ "extract", "DUMP IMAGE", 2, "pdwtsobf", command_extract },
	{ "build", "DUMP IMAGE RAW", 3, "pdwonaf", command_build },
	{ }
};

static const struct and_part *parse_part(const char *name)
{
	const struct and_part *part;

	for (part = and_parts; part->name; part++)
		if (!strcasecmp(name, part->name))
			return part;

	usage_error("there is no part \"%s\"", name);
}

static enum bad_block_policy parse_policy(const char *name)
{
	if (!strcmp(name, "pad"))
		return BAD_BLOCKS_PAD;
	if (!strcmp(name, "skip"))
		return BAD_BLOCKS_SKIP;
	if (!strcmp(name, "dump"))
		return BAD_BLOCKS_DUMP;

	usage_error("--bad-blocks takes pad, skip or dump, not \"%s\"", name);
}

static int finish(int status)
{
	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot write to standard output");

	return status;
}

static void take_option(struct options *options, int letter)
{
	switch (letter) {
	case 'p':
		options->part = parse_part(optarg);
		break;
	case 'd':
		if (options->die1)
			usage_error("--die1 is given twice");
		options->die1 = optarg;
		break;
	case 'w':
		if (options->oob_files[1])
			usage_error("--with-oob is given more than once for each die");
		options->oob_files[!!options->oob_files[0]] = optarg;
		break;
	case 'o':
		options->oob = OOB_PRESENT;
		break;
	case 'n':
		options->oob = OOB_ABSENT;
		break;
	case 'a':
		options->as_is = true;
		break;
	case 'b':
		options->bad_blocks = parse_policy(optarg);
		break;
	case 't':
		options->table = optarg;
		break;
	case 's':
		options->stale = true;
		break;
	case 'f':
		options->force = true;
		break;
	case 'V':
		puts("hitachi-and-image " LEGACY_FLASH_VERSION);
		exit(finish(EXIT_SUCCESS));
	case 'h':
		fputs(help, stdout);
		exit(finish(EXIT_SUCCESS));
	default:
		usage_error("wrong option");
	}
}

static const struct command *find_command(const char *name)
{
	const struct command *command;

	if (!name)
		usage_error("no command given");
	for (command = commands; command->name; command++)
		if (!strcmp(name, command->name))
			return command;

	usage_error("there is no command \"%s\"", name);
}

/* The only upper-case option, -V, ends the program and so needs no bit. */
static unsigned long letter_bit(int letter)
{
	return letter >= 'a' ? BIT(letter - 'a') : 0;
}

static const struct command *parse(int argc, char **argv, struct options *options)
{
	const struct command *command;
	const struct option *option;
	unsigned long given = 0;
	int letter;

	while ((letter = getopt_long(argc, argv, "p:d:w:onab:t:sfVh", long_options, NULL)) != -1) {
		take_option(options, letter);
		given |= letter_bit(letter);
	}

	command = find_command(argv[optind++]);
	if (argc - optind != command->argument_count)
		usage_error("%s takes %s%s", command->name, command->arguments,
			    argc - optind < command->argument_count ? "" :
			    "; a dump's other files go after --die1 or --with-oob");
	for (option = long_options; option->name; option++)
		if (given & letter_bit(option->val) && !strchr(command->options, option->val))
			usage_error("%s does not take --%s", command->name, option->name);
	if (options->stale && !options->table)
		usage_error("--stale needs --table");

	return command;
}

/* If a command has two or more arguments, the last one is the output. */
static void check_files(const struct options *options, char **paths, int count)
{
	int i, input_count = count > 1 ? count - 1 : count;

	for (i = 0; i < input_count; i++)
		input_declare(paths[i]);
	input_declare(options->die1);
	input_declare(options->oob_files[0]);
	input_declare(options->oob_files[1]);
	input_declare(options->table);
	outputs_check(paths[input_count]);
	if (!options->force)
		protect_standard_output();
}

int main(int argc, char **argv)
{
	struct options options = { };
	const struct command *command = parse(argc, argv, &options);
	struct dump dump = { };
	int status;

	/* At a file size limit, let write() fail, so that the temporary file is removed. */
	signal(SIGXFSZ, SIG_IGN);

	check_files(&options, argv + optind, command->argument_count);
	dump_open(&dump, argv[optind], &options);
	/* Only info works on a chip that has no table. */
	if (command->run != command_info)
		dump_refuse_if_unusable(&dump);
	status = command->run(&dump, &options, argv + optind + 1);
	dump_close(&dump);
	return finish(status);
}
