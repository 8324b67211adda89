// SPDX-License-Identifier: GPL-2.0-only
/* Runs a sequence until it ends or a rule is broken. */

#include <stdarg.h>

#include "report.h"
#include "session.h"
#include "shim/shim.h"
#include "step.h"

int verbosity;
/* If set, a rule whose name does not start with this is not reported. */
const char *only_rule;

static jmp_buf broken;
static struct verdict *current;

static bool is_wanted(const char *rule)
{
	return !only_rule || !strncmp(rule, only_rule, strlen(only_rule));
}

static __noreturn void give_verdict(const char *rule)
{
	current->rule = is_wanted(rule) ? rule : NULL;
	shim_jump(&broken);
}

void violation(const char *rule, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(current->text, sizeof(current->text), format, args);
	va_end(args);
	give_verdict(rule);
}

void complaint(const char *rule, const char *format, ...)
{
	va_list args;

	if (!is_wanted(rule))
		return;
	va_start(args, format);
	vsnprintf(current->text, sizeof(current->text), format, args);
	va_end(args);
	give_verdict(rule);
}

void die(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fputs("and-generative: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
	va_end(args);
	exit(2);
}

void show(int level, const char *format, ...)
{
	va_list args;

	if (verbosity < level)
		return;
	va_start(args, format);
	fputs("#     ", stdout);
	vprintf(format, args);
	putchar('\n');
	va_end(args);
}

void sequence_run(const struct sequence *sequence, struct verdict *verdict)
{
	current = verdict;
	verdict->rule = NULL;
	if (_setjmp(broken))
		return;

	for (verdict->step = 0; verdict->step < sequence->length; verdict->step++) {
		const struct step *step = &sequence->steps[verdict->step];

		if (verbosity)
			step_print(step);
		chance = step->seed;
		step->type->run(step);
	}
	show(SHOW_STEPS, "the end: reading everything, and again after a power cycle");
	chance = 0;
	session_end();
}
