// SPDX-License-Identifier: GPL-2.0-only
/* Makes a failing sequence short and plain, while it still breaks the same rule. */

#include "step.h"

static struct sequence trial;

/* Takes the trial in place of @best if it fails in the same way. */
static bool adopt_trial(struct sequence *best, struct verdict *verdict)
{
	struct verdict outcome;

	sequence_run(&trial, &outcome);
	if (!outcome.rule || strcmp(outcome.rule, verdict->rule))
		return false;
	*best = trial;
	best->length = min(trial.length, outcome.step + 1);
	*verdict = outcome;
	return true;
}

static bool drop_steps(struct sequence *best, struct verdict *verdict, unsigned int count)
{
	bool shrunk = false;

	for (unsigned int at = 1; at + count <= best->length;) {
		trial = *best;
		trial.length -= count;
		memmove(&trial.steps[at], &trial.steps[at + count],
			(trial.length - at) * sizeof(struct step));
		if (adopt_trial(best, verdict))
			shrunk = true;
		else
			at += count > 2 ? count : 1;
	}
	return shrunk;
}

static bool lower_argument(struct sequence *best, struct verdict *verdict, unsigned int at,
			   const struct argument *argument)
{
	unsigned int value = *step_value(&best->steps[at], argument);

	/* 0, then half the value, three quarters of it, and so on. */
	for (unsigned int less = value; less && at < best->length; less /= 2) {
		trial = *best;
		*step_value(&trial.steps[at], argument) = value - less;
		if (adopt_trial(best, verdict))
			return true;
	}
	return false;
}

void sequence_shrink(struct sequence *sequence, struct verdict *verdict)
{
	bool shrunk;

	sequence->length = min(sequence->length, verdict->step + 1);
	do {
		shrunk = false;
		for (unsigned int count = 32; count; count = count > 4 ? count / 2 : count - 1)
			shrunk |= drop_steps(sequence, verdict, count);
		for (unsigned int at = 0; at < sequence->length; at++)
			for_each_argument(sequence->steps[at].type)
				shrunk |= lower_argument(sequence, verdict, at, argument);
	} while (shrunk);
}
