/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A sequence is a list of steps. Any step makes sense in any state, so that the
 * shrinker can leave out the others, and 0 is each argument's plainest value.
 */
#ifndef STEP_H
#define STEP_H

#define MAX_STEPS	200
#define MAX_ARGUMENTS	10

/* A step uses the arguments that its type names. @seed decides the rest: data, which bits. */
struct step {
	const struct step_type *type;
	unsigned int seed;
	unsigned int part, layout, fresh, ready, no_reset, short_delays;
	unsigned int page, more, block, mode, data, oob, how, read_only, force, split, marked;
	unsigned int after, on, leaves, length, requests, gaps, die, once, ends_burst;
	unsigned int target, index, bits, shows, worn;
};

/**
 * struct argument - one of a step's numbers
 * @name: in a sequence's text
 * @offset: in struct step
 * @limit: values are below this; 0 if they are @words
 * @words: the names of the values, with spaces between them
 * @spread: DRAW_EVENLY; DRAW_SMALL, for which each order of magnitude is as likely;
 *	    or else one draw in how many is not 0
 */
struct argument {
	const char *name;
	size_t offset;
	unsigned int limit;
	const char *words;
	unsigned int spread;
};

enum { DRAW_EVENLY, DRAW_SMALL };

#define ARGUMENT(field, ...)		{ #field, offsetof(struct step, field), __VA_ARGS__ }
#define NUMBER(field, limit)		ARGUMENT(field, limit)
#define SMALL(field, limit)		ARGUMENT(field, limit, NULL, DRAW_SMALL)
#define SELDOM(field, limit, one_in)	ARGUMENT(field, limit, NULL, one_in)
#define WORD(field, words)		ARGUMENT(field, 0, words)

/**
 * struct step_type - an operation or a fault
 * @name: in a sequence's text
 * @run: does it, and holds the outcome against the rules
 * @weight: how often it is drawn, in a sequence that has it at all; 0 for never
 * @arguments: up to the first with no name
 */
struct step_type {
	const char *name;
	void (*run)(const struct step *step);
	unsigned int weight;
	struct argument arguments[MAX_ARGUMENTS];
};

/* Each ends with an entry that has no name. */
extern const struct step_type page_steps[], kept_steps[], reader_steps[];
extern const struct step_type chip_steps[], story_steps[], fault_steps[];
/* The first step of every sequence. */
extern const struct step_type setup_step;

struct sequence {
	unsigned int length;
	struct step steps[MAX_STEPS];
};

/**
 * struct verdict - how a sequence ended
 * @rule: the rule that was broken, or NULL
 * @step: the step that showed it
 * @text: what happened
 */
struct verdict {
	const char *rule;
	unsigned int step;
	char text[200];
};

static inline unsigned int *step_value(const struct step *step, const struct argument *argument)
{
	return (void *)step + argument->offset;
}

/* Takes "argument" through those of a type. */
#define for_each_argument(type) \
	for (const struct argument *argument = (type)->arguments; argument->name; argument++)

/* sequence.c */
void sequence_generate(struct sequence *sequence, u64 seed);
void sequence_print(const struct sequence *sequence);
void sequence_parse(struct sequence *sequence, FILE *file);
const struct step_type *sequence_type(const char *name);
void step_print(const struct step *step);

/* run.c */
extern const char *only_rule;
void sequence_run(const struct sequence *sequence, struct verdict *verdict);

/* shrink.c */
void sequence_shrink(struct sequence *sequence, struct verdict *verdict);

#endif
