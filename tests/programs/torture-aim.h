/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Cuts inside the erase of a used eraseblock. Such an erase takes many chip
 * operations, and what a file system finds afterwards depends on which of them
 * was cut. The module cut_shield sees the erase begin, and arms the cut then.
 */
#ifndef TORTURE_AIM_H
#define TORTURE_AIM_H

#include "torture.h"

#define SHIELD		"/sys/module/cut_shield/parameters"
#define AIM_ONE_IN	3
/* A driver may add operations for a JFFS2 summary. If not, these cuts follow the erase. */
#define EXTRA_ERASE_OPS	2

/* Takes the operations in turn, and the next seed goes on from about where this one ends. */
static inline void aim_cut(struct torture *t)
{
	unsigned long turn = t->seed * (CUTS_PER_ROUND / AIM_ONE_IN) + t->round_aims++;

	choose_cut_mode(t);
	t->on_erase = true;
	set_text(t->sim, "cut_on", "any");
	set_number(t->sim, "seed", random_below(&t->cut_random, INT_MAX));
	/* In case no erase comes. */
	set_number(t->sim, "cut_after", 2 * t->size / t->unit);
	set_number(SHIELD, "aim_op", 1 + turn % (t->erase_ops + EXTRA_ERASE_OPS));
	/* The first erase after a mount is often the one that the last cut interrupted. */
	set_number(SHIELD, "aim_erase", random_below(&t->cut_random, 2) ? 1 : 2);
}

static inline void arm_or_aim_cut(struct torture *t)
{
	if (random_below(&t->cut_random, AIM_ONE_IN))
		arm_cut(t, t->span, 4);
	else
		aim_cut(t);
}

/* Call this after each cut. Returns whether the cut interrupted the erase of a used block. */
static inline bool note_erase_cut(struct torture *t)
{
	unsigned long op = get_number(SHIELD, "cut_erase_op");

	if (op <= MAX_ERASE_OPS)
		t->cut_at_erase_op[op] = true;
	return op;
}

static inline unsigned int count_erase_ops_cut(const struct torture *t)
{
	unsigned int count = 0;

	for (unsigned int op = 1; op <= t->erase_ops && op <= MAX_ERASE_OPS; op++)
		count += t->cut_at_erase_op[op];
	return count;
}

#endif /* TORTURE_AIM_H */
