// SPDX-License-Identifier: GPL-2.0-only
/* hitachi-and-image: the command line. */

#include <getopt.h>
#include <signal.h>
#include <strings.h>

#include "image.h"

#define usage_error(format, ...) \
	errx(EXIT_USAGE, format "; --help says more", ##__VA_ARGS__)

static const char help[] =
	"Usage: hitachi-and-image COMMAND [OPTION...] DUMP [FILE...]\n"
	"Reads raw dumps of Hitachi AND flash, and builds raw images for a programmer.\n"
	"\n"
	"  info DUMP              print the health and a map of bad sectors\n"
	"  table DUMP             print the bad-sector table, a sector a line\n"
	"  save-table DUMP FILE   write the table as the driver's \"restore\" takes it\n"
	"  extract DUMP IMAGE     write the corrected logical image\n"
	"  build DUMP IMAGE RAW   write the raw image that puts IMAGE on the\n"
	"                         factory-fresh chip that DUMP is of\n"
	"\n"
	"  -p, --part=PART        hn29v25611a, hn29w12814a or hn29w6411a; by default,\n"
	"                         the one that has the dump's size\n"
	"  -d, --die1=FILE        DUMP is of die 0 alone, and FILE of die 1\n"
	"  -w, --with-oob=FILE    DUMP has data alone, and FILE the OOB bytes; give it\n"
	"                         twice if each die has such a file\n"
	"  -o, --oob              IMAGE has each page's OOB bytes after its data\n"
	"  -n, --no-oob           IMAGE has none, even if it seems to\n"
	"  -b, --bad-blocks=HOW   extract a bad block as FFh (pad, the default), not at\n"
	"                         all (skip) or as it is (dump)\n"
	"  -t, --table=FILE       a saved table, for a dump that has lost its own\n"
	"  -s, --stale            take it even if a spare was used after it was saved\n"
	"  -h, --help             print this\n"
	"\n"
	"DUMP holds every sector with its OOB bytes, as nanddump --oob gives them from\n"
	"the raw device. It may be padded, Intel HEX or S-records, and compressed with\n"
	"gzip, xz, bzip2 or zstd.\n"
	"A file named - is standard input or output. No input is changed.\n"
	"Exit status: 0 done, 1 failed, 2 wrong usage, 3 some pages are beyond repair.\n";

static const struct option long_options[] = {
	{ "part", required_argument, NULL, 'p' },
	{ "die1", required_argument, NULL, 'd' },
	{ "with-oob", required_argument, NULL, 'w' },
	{ "oob", no_argument, NULL, 'o' },
	{ "no-oob", no_argument, NULL, 'n' },
	{ "bad-blocks", required_argument, NULL, 'b' },
	{ "table", required_argument, NULL, 't' },
	{ "stale", no_argument, NULL, 's' },
	{ "help", no_argument, NULL, 'h' },
	{ }
};

/* @options has the letters of those that the command takes. */
struct command {
	const char *name;
	const char *arguments;
	int argument_count;
	const char *options;
	int (*run)(struct dump *dump, const struct options *options, char **paths);
};

static const struct command commands[] = {
	{ "info", "DUMP", 1, "pdwts", command_info },
	{ "table", "DUMP", 1, "pdwts", command_table },
	{ "save-table", "DUMP FILE", 2, "pdw", command_save_table },
	{ "extract", "DUMP IMAGE", 2, "pdwtsob", command_extract },
	{ "build", "DUMP IMAGE RAW", 3, "pdwon", command_build },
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
	case 'b':
		options->bad_blocks = parse_policy(optarg);
		break;
	case 't':
		options->table = optarg;
		break;
	case 's':
		options->stale = true;
		break;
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

static const struct command *parse(int argc, char **argv, struct options *options)
{
	const struct command *command;
	const struct option *option;
	unsigned long given = 0;
	int letter;

	while ((letter = getopt_long(argc, argv, "p:d:w:onb:t:sh", long_options, NULL)) != -1) {
		take_option(options, letter);
		given |= BIT(letter - 'a');
	}

	command = find_command(argv[optind++]);
	if (argc - optind != command->argument_count)
		usage_error("%s takes %s%s", command->name, command->arguments,
			    argc - optind < command->argument_count ? "" :
			    "; a dump's other files go after --die1 or --with-oob");
	for (option = long_options; option->name; option++)
		if (given & BIT(option->val - 'a') && !strchr(command->options, option->val))
			usage_error("%s does not take --%s", command->name, option->name);
	if (options->stale && !options->table)
		usage_error("--stale needs --table");

	return command;
}

/* Of two or more arguments, the last is the output. */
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
}

int main(int argc, char **argv)
{
	struct options options = { };
	const struct command *command = parse(argc, argv, &options);
	struct dump dump = { };
	int status;

	/* A file size limit is then an error like a full disk, and is cleaned up. */
	signal(SIGXFSZ, SIG_IGN);

	check_files(&options, argv + optind, command->argument_count);
	dump_open(&dump, argv[optind], &options);
	/* Only info has something to say of a chip with no table. */
	if (command->run != command_info)
		dump_refuse_if_unusable(&dump);
	status = command->run(&dump, &options, argv + optind + 1);
	dump_close(&dump);
	return finish(status);
}
