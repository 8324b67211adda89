// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tries every single fault of the data lines against the clues. A fault acts on
 * commands too, and the answer to a garbled command can be anything.
 */

#include <stdlib.h>

#include "reader.h"

static u32 carry(const struct fault *fault, u32 levels)
{
	u32 line = BIT(fault->line), pair = line | BIT(fault->other);

	if (fault->kind == SWAPPED)
		return __builtin_popcount(levels & pair) == 1 ? levels ^ pair : levels;
	return fault->kind == STUCK_HIGH ? levels | line : levels & ~line;
}

static bool garbles(const struct fault *fault, const struct clue *clue)
{
	const u8 *sent;

	for (sent = clue->sent; *sent; sent++)
		if ((u8)carry(fault, *sent) != (clue->meant ?: *sent))
			return true;
	return false;
}

/* Without a @fault, whether the clue is as it should be. */
static bool explains(const struct fault *fault, const struct clue *clue)
{
	const u32 rights[] = { clue->right, clue->also_right ?: clue->right };
	u32 ignored = clue->ignored;
	unsigned int i;

	if (fault && fault->kind == SWAPPED)
		ignored |= carry(fault, ignored);
	for (i = 0; i < ARRAY_SIZE(rights); i++)
		if (!((clue->heard ^ (fault ? carry(fault, rights[i]) : rights[i])) & ~ignored))
			return true;
	return false;
}

bool clues_are_right(const struct clues *clues)
{
	unsigned int i;

	for (i = 0; i < clues->count; i++)
		if (clues->list[i].meant || !explains(NULL, &clues->list[i]))
			return false;
	return true;
}

/* How many clues @fault predicts to the bit, or -1 if one contradicts it. */
static int score(const struct fault *fault, const struct clues *clues)
{
	const struct clue *clue;
	int predicted = 0;

	for (clue = clues->list; clue < clues->list + clues->count; clue++) {
		if (fault->kind != SWAPPED &&
		    (carry(fault, clue->heard) ^ clue->heard) & ~clue->ignored)
			return -1;
		if (garbles(fault, clue))
			continue;
		if (!explains(fault, clue))
			return -1;
		predicted += !clue->weak;
	}
	return predicted;
}

static void consider(struct fault fault, const struct clues *clues, struct faults *faults,
		     int *best)
{
	int predicted = score(&fault, clues);

	if (predicted > *best) {
		*best = predicted;
		faults->count = 0;
	}
	if (predicted == *best)
		faults->list[faults->count++] = fault;
}

/*
 * Lists the faults that predict the most clues, and returns how many those are.
 * If the clues are right, these are the faults that would not have shown.
 */
unsigned int find_faults(const struct clues *clues, unsigned int lines, struct faults *faults)
{
	unsigned int i, line, other;
	int best = 0;

	if (clues_are_right(clues))
		for (i = 0; i < clues->count; i++)
			best += !clues->list[i].weak;

	faults->count = 0;
	for (line = 0; line < lines; line++) {
		consider((struct fault){ STUCK_LOW, line, line }, clues, faults, &best);
		consider((struct fault){ STUCK_HIGH, line, line }, clues, faults, &best);
		for (other = line + 1; other < lines; other++)
			consider((struct fault){ SWAPPED, line, other }, clues, faults, &best);
	}
	return best;
}

static void print_lines(FILE *out, const struct chip *chip, u32 lines)
{
	char *names = line_names(chip, (struct lines){ .data = lines }, " or ");

	fputs(names, out);
	free(names);
}

static void print_stuck(FILE *out, const struct chip *chip, u32 lines, const char *prefix,
			const char *level)
{
	if (!lines)
		return;

	fputs(prefix, out);
	print_lines(out, chip, lines);
	fprintf(out, " is stuck %s\n", level);
}

/* Prints the swaps of the line that has the most, and takes them off the list. */
static bool print_swaps(FILE *out, const struct chip *chip, u32 *partners, const char *prefix)
{
	unsigned int line, most = 0;

	for (line = 0; line < chip->lines; line++)
		if (__builtin_popcount(partners[line]) > __builtin_popcount(partners[most]))
			most = line;
	if (!partners[most])
		return false;

	fprintf(out, "%s%s is swapped with ", prefix, line_name(chip, most));
	print_lines(out, chip, partners[most]);
	fputc('\n', out);
	partners[most] = 0;
	for (line = 0; line < chip->lines; line++)
		partners[line] &= ~BIT(most);
	return true;
}

/* Each line starts with @prefix. */
void print_faults(FILE *out, const struct chip *chip, const struct faults *faults,
		  const char *prefix)
{
	u32 stuck[2] = { }, partners[MAX_LINES] = { };
	const struct fault *fault;

	for (fault = faults->list; fault < faults->list + faults->count; fault++) {
		if (fault->kind == SWAPPED) {
			partners[fault->line] |= BIT(fault->other);
			partners[fault->other] |= BIT(fault->line);
		} else {
			stuck[fault->kind] |= BIT(fault->line);
		}
	}

	print_stuck(out, chip, stuck[STUCK_LOW], prefix, "low");
	print_stuck(out, chip, stuck[STUCK_HIGH], prefix, "high");
	while (print_swaps(out, chip, partners, prefix))
		;
}
