// SPDX-License-Identifier: GPL-2.0-only
/* Sequences: made from a seed, and as text with one step on each line. */

#include "random.h"
#include "report.h"
#include "step.h"

#define MAX_TYPES	64
#define MIN_LENGTH	20
#define MAX_LENGTH	120
#define STEP_SEEDS	10000

static const struct step_type *const families[] = {
	page_steps, kept_steps, reader_steps, chip_steps, story_steps, fault_steps
};

static const struct argument seed_argument = NUMBER(seed, STEP_SEEDS);

static unsigned int list_types(const struct step_type **types)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(families); i++)
		for (const struct step_type *type = families[i]; type->name; type++)
			types[count++] = type;
	return count;
}

/* Returns the word's length, or 0 if there are not so many. */
static size_t find_word(const char **words, unsigned int index)
{
	for (; index && **words; index--) {
		*words = strchrnul(*words, ' ');
		*words += !!**words;
	}
	return strcspn(*words, " ");
}

static unsigned int limit_of(const struct argument *argument)
{
	unsigned int count = 1;

	if (!argument->words)
		return argument->limit;
	for (const char *at = argument->words; *at; at++)
		count += *at == ' ';
	return count;
}

static unsigned int draw(u64 *seed, const struct argument *argument)
{
	unsigned int limit = limit_of(argument), magnitude;

	if (argument->spread == DRAW_EVENLY)
		return random_below(seed, limit);
	if (argument->spread != DRAW_SMALL)
		return random_below(seed, argument->spread) ? 0 : 1 + random_below(seed, limit - 1);

	magnitude = random_below(seed, ilog2(limit - 1) + 2);
	return random_below(seed, min(1U << magnitude, limit));
}

/* Some arguments keep one value for the whole sequence, so that steps meet in one place. */
static void draw_step(u64 *seed, const struct step_type *type, u64 habit, struct step *step)
{
	*step = (struct step){ .type = type, .seed = draw(seed, &seed_argument) };
	for_each_argument(type) {
		u64 fixed = habit + argument->offset;
		bool sticks = !random_below(&fixed, 3) && random_below(seed, 4);

		*step_value(step, argument) = draw(sticks ? &fixed : seed, argument);
	}
}

/* Each sequence has its own mix: it lacks some kinds of step, and has more of others. */
void sequence_generate(struct sequence *sequence, u64 seed)
{
	const struct step_type *types[MAX_TYPES];
	unsigned int count = list_types(types), ends[MAX_TYPES], total = 0;
	u64 habit;

	seed = random_next(&seed);
	habit = random_next(&seed);
	for (unsigned int i = 0; i < count; i++) {
		static const u8 factors[] = { 0, 0, 0, 1, 1, 2, 2, 6 };
		unsigned int factor = 0;

		if (types[i]->weight)
			factor = factors[random_below(&seed, ARRAY_SIZE(factors))];

		/* The first kind is in every mix, so that none is empty. */
		total += types[i]->weight * (factor ?: !i);
		ends[i] = total;
	}

	sequence->length = MIN_LENGTH + random_below(&seed, MAX_LENGTH - MIN_LENGTH);
	draw_step(&seed, &setup_step, habit, sequence->steps);
	for (unsigned int i = 1; i < sequence->length; i++) {
		unsigned int lot = random_below(&seed, total), type = 0;

		while (lot >= ends[type])
			type++;
		draw_step(&seed, types[type], habit, &sequence->steps[i]);
	}
}

/* A number that is 0 is left out. */
static void print_argument(const struct step *step, const struct argument *argument)
{
	unsigned int value = *step_value(step, argument);
	const char *word = argument->words;

	if (word) {
		int len = find_word(&word, value);

		printf(" %s=%.*s", argument->name, len, word);
	} else if (value) {
		printf(" %s=%u", argument->name, value);
	}
}

void step_print(const struct step *step)
{
	fputs(step->type->name, stdout);
	for_each_argument(step->type)
		print_argument(step, argument);
	print_argument(step, &seed_argument);
	putchar('\n');
}

void sequence_print(const struct sequence *sequence)
{
	for (unsigned int i = 0; i < sequence->length; i++)
		step_print(&sequence->steps[i]);
}

static unsigned int parse_value(const struct argument *argument, const char *text)
{
	unsigned long value;
	char *end;

	for (value = 0; argument->words && value < limit_of(argument); value++) {
		const char *word = argument->words;
		size_t len = find_word(&word, value);

		if (len == strlen(text) && !strncmp(word, text, len))
			return value;
	}
	value = strtoul(text, &end, 10);
	if (end == text || *end || value >= limit_of(argument))
		die("%s cannot be \"%s\"", argument->name, text);
	return value;
}

static void parse_argument(struct step *step, char *text)
{
	const char *name = strsep(&text, "=");
	const struct argument *found = strcmp(name, "seed") ? NULL : &seed_argument;

	for_each_argument(step->type)
		if (!strcmp(argument->name, name))
			found = argument;
	if (!found || !text)
		die("%s takes no \"%s\", or it lacks a value", step->type->name, name);
	*step_value(step, found) = parse_value(found, text);
}

static const struct step_type *parse_type(const char *name, bool first)
{
	const struct step_type *types[MAX_TYPES] = { &setup_step };
	unsigned int count = first ? 1 : list_types(types);

	while (count--)
		if (!strcmp(types[count]->name, name))
			return types[count];
	die(first ? "a sequence starts with \"chip\", not \"%s\"" : "there is no step \"%s\"",
	    name);
}

const struct step_type *sequence_type(const char *name)
{
	return parse_type(name, false);
}

void sequence_parse(struct sequence *sequence, FILE *file)
{
	char line[512], *word;

	sequence->length = 0;
	while (fgets(line, sizeof(line), file)) {
		struct step *step = &sequence->steps[sequence->length];

		*strchrnul(line, '#') = '\0';
		word = strtok(line, " \t\n");
		if (!word)
			continue;
		if (sequence->length == MAX_STEPS)
			die("a sequence has at most %u steps", MAX_STEPS);
		*step = (struct step){ .type = parse_type(word, !sequence->length++) };
		while ((word = strtok(NULL, " \t\n")))
			parse_argument(step, word);
	}
	if (!sequence->length)
		die("the sequence is empty");
}
