/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The power-cut loop that torture-fs and torture-mtd share.
 *
 * A run is a series of rounds. Each starts from an erased partition and takes
 * all its work and cuts from one seed, so a failure is replayed by running that
 * round alone.
 */
#ifndef TORTURE_H
#define TORTURE_H

#include <libgen.h>

#include "torture-device.h"

#define CUTS_PER_ROUND	50

static inline void choose_cut_mode(struct torture *t)
{
	t->mode = t->modes[random_below(&t->cut_random, t->mode_count)];
	set_text(t->sim, "cut_mode", cut_mode_names[t->mode]);
}

/* Power is to fail within @span chip operations, or at one of the next erases. */
static inline void arm_cut(struct torture *t, unsigned long span, unsigned long erase_span)
{
	uint64_t *random = &t->cut_random;

	choose_cut_mode(t);
	t->on_erase = !random_below(random, 6);
	set_text(t->sim, "cut_on", t->on_erase ? "erase" : "any");
	set_number(t->sim, "seed", random_below(random, INT_MAX));
	set_number(t->sim, "cut_after", 1 + random_below(random, t->on_erase ? erase_span : span));
}

static inline void count_cut(struct torture *t)
{
	t->made++;
	t->round_cuts++;
	t->by_mode[t->mode]++;
	t->in_erase += t->on_erase;
	t->unstable |= t->mode == CUT_UNSTABLE;
}

static inline bool round_is_over(const struct torture *t)
{
	return t->round_cuts == CUTS_PER_ROUND || t->made == t->cuts;
}

static inline int find_word(const char *word, const char *const *words, int count)
{
	while (count-- && strcmp(word, words[count]))
		;
	return count;
}

static inline void parse_modes(struct torture *t, char *list)
{
	for (char *name = strtok(list, ","); name; name = strtok(NULL, ",")) {
		int mode = find_word(name, cut_mode_names, CUT_MODES);
		int fault = find_word(name, fault_names, FAULTS);

		if (fault >= 0)
			t->faults[fault] = true;
		else if (mode >= 0 && t->mode_count < CUT_MODES)
			t->modes[t->mode_count++] = mode;
		else
			die("the modes are clean, done, torn and unstable, %s, not \"%s\"",
			    "and the faults are failing, flips and sags", name);
	}
	if (!t->mode_count)
		die("MODES needs at least one of clean, done, torn and unstable");
}

static inline unsigned long parse_number(const char *text)
{
	unsigned long value;
	char *end;

	value = strtoul(text, &end, 0);
	if (end == text || *end)
		die("\"%s\" is not a number", text);
	return value;
}

#define TORTURE_USAGE	"SIM_DIR MTD OFFSET SIZE UNIT SPAN MODES SEED CUTS REPLAY_COMMAND"
#define TORTURE_ARGS	10

static inline void torture_init(struct torture *t, char **args)
{
	t->sim = args[0];
	t->offset = parse_number(args[2]);
	t->size = parse_number(args[3]);
	t->unit = parse_number(args[4]);
	t->span = parse_number(args[5]);
	parse_modes(t, args[6]);
	t->seed = parse_number(args[7]);
	t->cuts = parse_number(args[8]);
	t->replay = args[9];
	if (!t->size || !t->unit || !t->span || !t->cuts)
		die("SIZE, UNIT, SPAN and CUTS cannot be zero");

	setlinebuf(stdout);
	locate_device(t, basename(args[1]));
	t->grown_bad = count_grown_bad(t);
	if (!add_partition(t))
		die("cannot begin");
}

/* @play_round leaves the partition unused. Returns the exit status. */
static inline int torture_run(struct torture *t, void (*play_round)(struct torture *t))
{
	while (t->made < t->cuts) {
		t->cut_random = ~(uint64_t)t->seed;
		t->round_cuts = 0;
		t->round_aims = 0;
		t->unstable = false;
		if (t->has_snapshot)
			renew_chip(t);
		erase_partition(t);
		play_round(t);
		power_cycle(t);
		t->rounds++;
		t->seed++;
		/* With no cut at all, the next round would fail in the same way. */
		if (!t->round_cuts && t->failures)
			break;
		if (t->made < t->cuts)
			print_counts(t, "progress");
	}
	print_counts(t, "total");
	return !!t->failures;
}

#endif /* TORTURE_H */
