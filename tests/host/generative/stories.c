// SPDX-License-Identifier: GPL-2.0-only
/*
 * Steps that are made of others. They lead to states which single steps seldom
 * reach, and leave a fault waiting at the moment that matters.
 */

#include "board.h"
#include "faults.h"
#include "session.h"

enum { THEN_RESTORE, THEN_RESTORE_SAVED, THEN_FORMAT };
enum {
	THEN_NOTHING, THEN_RESTORE_OLD, THEN_CUT_AGAIN, THEN_SAG, THEN_WEAR_SPARES,
	THEN_WEAR_TABLE
};

#define RUN(name, ...)	run(name, step->seed, &(const struct step){ __VA_ARGS__ })

/* A fault keeps its step until it strikes. */
static void run(const char *name, unsigned int seed, const struct step *arguments)
{
	struct step *step = scratch_alloc(sizeof(*step));

	*step = *arguments;
	step->type = sequence_type(name);
	step->seed = seed;
	step->type->run(step);
}

static void replace(const struct step *step, unsigned int data)
{
	RUN("fail-next", .leaves = LEAVES_RUIN, .once = true);
	RUN("write-any", .page = step->page, .data = data);
}

/* A cut at operation number @after in the pool, counted from 1; none if that is 0. */
static void cut(const struct step *step)
{
	if (step->after)
		RUN("cut", .after = step->after - 1, .on = ON_POOL, .leaves = step->leaves);
}

static void wear_all(const struct step *step, unsigned int target)
{
	RUN("wear-out", .target = target, .die = step->die, .more = TABLE_SECTORS,
	    .leaves = LEAVES_OLD);
}

/* A table survives in sectors that will not change, and its successor is lost. */
static void outlive(const struct step *step)
{
	if (!session_open(true))
		return;
	wear_all(step, TARGET_TABLE);
	RUN("write", .page = step->page);
	replace(step, DATA_RANDOM);
	RUN("save");
	for (unsigned int i = 0; i < step->more; i++) {
		RUN("flip", .target = TARGET_TABLE, .die = step->die);
		RUN("probe");
	}
	if (step->worn)
		faults_wear_free_slots(step->die % part->dies);
	RUN("lose-table", .die = step->die, .bits = step->bits);
	RUN("probe");

	cut(step);
	if (step->how == THEN_RESTORE)
		session_open(true);
	else
		RUN(step->how == THEN_FORMAT ? "format" : "restore");
}

/* A page goes to a spare, the table is saved, and a re-test brings the page home. */
static void come_home(const struct step *step)
{
	if (!session_open(true))
		return;
	for (unsigned int i = 0; i <= step->more; i++)
		replace(step, DATA_RANDOM);
	RUN("save");
	if (step->how == THEN_RESTORE_OLD)
		RUN("cut", .after = COPIES * part->pieces, .on = ON_POOL, .leaves = step->leaves);
	else
		cut(step);
	RUN("retest");
	if (step->how == THEN_CUT_AGAIN)
		RUN("cut", .on = ON_POOL, .leaves = step->leaves);
	RUN("write-any", .page = step->page, .data = DATA_5A);

	if (step->how == THEN_RESTORE_OLD)
		RUN("restore");
	if (step->how == THEN_SAG)
		RUN("burst", .length = step->length, .leaves = LEAVES_RUIN);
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
	RUN("probe");
	RUN("lose-table", .die = step->die, .how = 1 + step->how, .bits = step->bits);
}

#define STORY(operations, ...)	{ NUMBER(page, PAGES), NUMBER(die, MAX_DIES), \
				  SMALL(after, operations), WORD(leaves, CUT_NAMES), __VA_ARGS__ }

const struct step_type story_steps[] = {
	{ "outlive", outlive, 1,
	  STORY(40, SMALL(more, 5), SELDOM(worn, 2, 16), WORD(bits, "some most"),
		WORD(how, "restore restore-saved format")) },
	{ "come-home", come_home, 1,
	  STORY(8, NUMBER(more, 2), SMALL(length, 1024),
		WORD(how, "only restore cut-again sag wear-spares wear-table")) },
	{ "orphan", orphan, 1,
	  STORY(8, WORD(data, DATA_NAMES), WORD(bits, "some most"), WORD(how, "first second")) },
	{ }
};
