// SPDX-License-Identifier: GPL-2.0-only
/* and-generative: see README.md. */

#include <getopt.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "faults.h"
#include "readers.h"
#include "report.h"
#include "step.h"

#define MAX_RULES	64

static const char usage[] =
	"usage: and-generative [-s SEED] [-n SEQUENCES] [-f FAULTS] [-r RULE] [-k COUNT]\n"
	"       and-generative [-v[v]] [-r RULE] FILE...\n"
	"  -s  the first sequence's seed (1); each next one has one more\n"
	"  -n  stop after so many sequences\n"
	"  -f  stop once so many faults have struck (10000, without -n)\n"
	"  -r  report only the rules whose names start so\n"
	"  -k  keep going, and shrink so many failures of each rule\n"
	"  -v  show the steps and the driver's messages; twice, each program and erase\n"
	"FILE is a sequence to replay, or - for standard input.";

static struct {
	unsigned long seed, sequences, faults, keep_going;
} options = { .seed = 1 };

static struct {
	const char *rule;
	unsigned long count;
} broken[MAX_RULES];

static struct sequence sequence;
static char crash_note[64];

static void note_crash(int signal)
{
	if (write(STDERR_FILENO, crash_note, strlen(crash_note)) < 0)
		_exit(2);
}

static double seconds(void)
{
	return (double)clock() / CLOCKS_PER_SEC;
}

static unsigned long faults_struck(void)
{
	unsigned long total = 0;

	for (unsigned int i = 0; fault_steps[i].name; i++)
		total += faults.struck[i];
	return total;
}

/* Returns how often @rule has been broken now. */
static unsigned long tally(const char *rule)
{
	unsigned int i = 0;

	while (i < MAX_RULES - 1 && broken[i].rule && strcmp(broken[i].rule, rule))
		i++;
	broken[i].rule = rule;
	return ++broken[i].count;
}

/* The output can be replayed as it is. */
static void report(unsigned long seed, struct verdict *verdict)
{
	struct faults counts = faults;
	unsigned int length = min(verdict->step + 1, sequence.length);
	double found_at = seconds();

	sequence_shrink(&sequence, verdict);
	faults = counts;
	printf("# FAILURE %s: %s\n", verdict->rule, verdict->text);
	printf("# seed %lu, found after %.2f s, shrunk from %u steps to %u\n", seed, found_at,
	       length, sequence.length);
	sequence_print(&sequence);
	putchar('\n');
}

static void print_totals(unsigned long sequences, unsigned long steps)
{
	printf("# %lu faults in %lu sequences of %lu steps in all, from seed %lu, in %.1f s\n#",
	       faults_struck(), sequences, steps, options.seed, seconds());
	for (unsigned int i = 0; fault_steps[i].name; i++)
		printf(" %s=%lu", fault_steps[i].name, faults.struck[i]);
	printf("\n# the bursts failed %lu operations\n", faults.burst_failures);
	printf("# a second thread made %lu reads beside a change\n", readers_served);
	for (unsigned int i = 0; i < MAX_RULES && broken[i].rule; i++)
		printf("# %lu broke %s\n", broken[i].count, broken[i].rule);
}

static bool explore(void)
{
	unsigned long count = 0, steps = 0;
	struct verdict verdict;

	while ((!options.sequences || count < options.sequences) &&
	       (!options.faults || faults_struck() < options.faults)) {
		unsigned long seed = options.seed + count++;

		snprintf(crash_note, sizeof(crash_note), "# FAILURE: a crash at seed %lu\n", seed);
		sequence_generate(&sequence, seed);
		sequence_run(&sequence, &verdict);
		steps += verdict.step;
		if (!verdict.rule)
			continue;
		if (tally(verdict.rule) <= max(options.keep_going, 1UL))
			report(seed, &verdict);
		if (!options.keep_going)
			break;
	}
	print_totals(count, steps);
	return !broken[0].rule;
}

static bool replay(const char *name)
{
	FILE *file = strcmp(name, "-") ? fopen(name, "r") : stdin;
	struct verdict verdict;

	if (!file)
		die("cannot open %s: %m", name);
	sequence_parse(&sequence, file);
	fclose(file);
	sequence_run(&sequence, &verdict);
	if (verdict.rule)
		printf("# FAILURE of %s, %s: %s\n", name, verdict.rule, verdict.text);
	return !verdict.rule;
}

static unsigned long parse_count(const char *text)
{
	char *end;
	unsigned long value = strtoul(text, &end, 10);

	if (*text < '1' || *text > '9' || *end)
		die("\"%s\" is not a number above 0", text);
	return value;
}

static void parse_options(int argc, char **argv)
{
	int option;

	while ((option = getopt(argc, argv, "s:n:f:r:k:v")) != -1) {
		if (option == 's')
			options.seed = parse_count(optarg);
		else if (option == 'n')
			options.sequences = parse_count(optarg);
		else if (option == 'f')
			options.faults = parse_count(optarg);
		else if (option == 'k')
			options.keep_going = parse_count(optarg);
		else if (option == 'r')
			only_rule = optarg;
		else if (option == 'v')
			verbosity++;
		else
			die("%s", usage);
	}
	if (!options.sequences && !options.faults)
		options.faults = 10000;
}

int main(int argc, char **argv)
{
	const struct sigaction on_crash = { .sa_handler = note_crash, .sa_flags = SA_RESETHAND };
	bool passed = true;

	parse_options(argc, argv);
	setlinebuf(stdout);
	sigaction(SIGSEGV, &on_crash, NULL);
	sigaction(SIGABRT, &on_crash, NULL);
	if (optind == argc)
		return !explore();
	while (optind < argc)
		passed &= replay(argv[optind++]);
	return !passed;
}
