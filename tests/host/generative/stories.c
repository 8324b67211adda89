// SPDX-License-Identifier: GPL-2.0-only
/*
 * Steps that are made of others. They lead to states which single steps seldom
 * reach, and leave a fault waiting at the moment that matters.
 */

#include "board.h"
#include "faults.h"
#include "session.h"

enum { THEN_RESTORE, THEN_RESTORE_SAVED, THEN_FORMAT };
enum { THEN_NOTHING, THEN_RESTORE_OLD, THEN_SAG, THEN_WEAR_SPARES, THEN_WEAR_TABLE };

/* A fault keeps its step until it strikes. */
static void run(const char *name, const struct step *outer, struct step arguments)
{
	struct step *step = scratch_alloc(sizeof(*step));

	*step = arguments;
	step->type = sequence_type(name);
	step->seed = outer->seed;
	step->type->run(step);
}

static void replace(const struct step *step, unsigned int data)
{
	run("fail-next", step, (struct step){ .leaves = LEAVES_RUIN, .once = true });
	run("write-any", step, (struct step){ .page = step->page, .data = data });
}

/* A cut at operation number @after in the pool, counted from 1; none if that is 0. */
static void cut(const struct step *step)
{
	if (step->after)
		run("cut", step, (struct step){ .after = step->after - 1, .on = ON_POOL,
						.leaves = step->leaves });
}

static void wear_all(const struct step *step, unsigned int target)
{
	run("wear-out", step, (struct step){ .target = target, .die = step->die,
					     .more = TABLE_SECTORS, .leaves = LEAVES_OLD });
}

/* A table survives in sectors that will not change, and its successor is lost. */
static void outlive(const struct step *step)
{
	if (!session_open(true))
		return;
	wear_all(step, TARGET_TABLE);
	run("write", step, (struct step){ .page = step->page });
	replace(step, DATA_RANDOM);
	run("save", step, (struct step){ });
	for (unsigned int i = 0; i < step->more; i++) {
		run("flip", step, (struct step){ .target = TARGET_TABLE, .die = step->die });
		run("probe", step, (struct step){ });
	}
	if (step->worn)
		faults_wear_free_slots(step->die % part->dies);
	run("lose-table", step, (struct step){ .die = step->die, .bits = step->bits });
	run("probe", step, (struct step){ });

	cut(step);
	if (step->how == THEN_RESTORE)
		session_open(true);
	else
		run(step->how == THEN_FORMAT ? "format" : "restore", step, (struct step){ });
}

/* A page goes to a spare, the table is saved, and a re-test brings the page home. */
static void come_home(const struct step *step)
{
	if (!session_open(true))
		return;
	for (unsigned int i = 0; i <= step->more; i++)
		replace(step, DATA_RANDOM);
	run("save", step, (struct step){ });
	cut(step);
	run("retest", step, (struct step){ });
	run("write-any", step, (struct step){ .page = step->page, .data = DATA_5A });

	if (step->how == THEN_RESTORE_OLD) {
		cut(step);
		run("restore", step, (struct step){ .force = step->force });
	}
	if (step->how == THEN_SAG)
		run("burst", step, (struct step){ .length = step->length, .leaves = LEAVES_RUIN });
	if (step->how == THEN_WEAR_SPARES)
		wear_all(step, TARGET_SPARE);
	if (step->how == THEN_WEAR_TABLE)
		wear_all(step, TARGET_VACANT);
	if (step->how >= THEN_SAG)
		replace(step, DATA_RANDOM);
}

/* A replacement is cut, and after a probe the table loses a copy. */
static void orphan(const struct step *step)
{
	if (!session_open(true))
		return;
	cut(step);
	replace(step, step->data);
	run("probe", step, (struct step){ });
	run("lose-table", step, (struct step){ .die = step->die, .how = 1 + step->how,
					       .bits = step->bits });
}

#define CUT(limit)	SMALL(after, limit), WORD(leaves, CUT_NAMES)
#define LOSS		NUMBER(die, MAX_DIES), WORD(bits, "some most")

const struct step_type story_steps[] = {
	{ "outlive", outlive, 1,
	  { NUMBER(page, PAGES), SMALL(more, 5), SELDOM(worn, 2, 16), LOSS, CUT(40),
	    WORD(how, "restore restore-saved format") } },
	{ "come-home", come_home, 1,
	  { NUMBER(page, PAGES), NUMBER(more, 2), CUT(8), NUMBER(die, MAX_DIES), NUMBER(force, 2),
	    SMALL(length, 1024), WORD(how, "only restore sag wear-spares wear-table") } },
	{ "orphan", orphan, 1,
	  { NUMBER(page, PAGES), WORD(data, DATA_NAMES), CUT(8), LOSS,
	    WORD(how, "first second") } },
	{ }
};
