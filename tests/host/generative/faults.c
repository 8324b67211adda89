// SPDX-License-Identifier: GPL-2.0-only
/*
 * The faults. Damage is done at once. The others wait for a later program, erase
 * or bus cycle, which may be in a probe or in the recovery from another fault.
 */

#include "board.h"
#include "faults.h"
#include "model.h"
#include "random.h"
#include "report.h"
#include "session.h"

#define MAX_WAITING	8
#define LOST_BITS	200
#define STALL_NS	(5 * NSEC_PER_MSEC)

enum { STALL_ANYWHERE, STALL_AT_CE, STALL_KINDS };

#define ON_NAMES	"any program erase pool pool-program pool-erase"
#define KIND_NAMES	"any program erase"
#define TARGET_NAMES	"page table vacant spare far-spare"

struct waiting {
	const struct step *step;
	void (*strike)(const struct step *step, struct operation *operation);
	unsigned int countdown;
};

struct queue {
	struct waiting entries[MAX_WAITING];
	unsigned int count;
};

struct faults faults;

static struct queue for_operation, for_cycle;
static unsigned int stalls_left[STALL_KINDS], runs, bursts, requests;
static struct {
	const struct step *step;
	unsigned int operations_left, requests_left;
	/* For each die's erases and programs: the run of failures that is going on, or 0. */
	unsigned int run[MAX_DIES][2];
} burst;

void faults_begin(void)
{
	for_operation.count = 0;
	for_cycle.count = 0;
	memset(stalls_left, 0, sizeof(stalls_left));
	runs = 0;
	memset(&burst, 0, sizeof(burst));
	faults.paused = false;
	faults.bits_stuck = false;
	faults.weak_bits = 0;
	board.bus = BUS_WORKS;
}

/* No driver remembers the failures before its probe. */
void faults_end_runs(void)
{
	memset(burst.run, 0, sizeof(burst.run));
}

static void count(const struct step *step)
{
	faults.struck[step->type - fault_steps]++;
}

static void enqueue(struct queue *queue, const struct step *step,
		    void (*strike)(const struct step *step, struct operation *operation))
{
	if (queue->count < MAX_WAITING)
		queue->entries[queue->count++] = (struct waiting){ step, strike, step->after };
}

static bool matches(unsigned int on, const struct operation *operation)
{
	if (on >= ON_POOL && operation->sector % DIE_SECTORS < HOMES)
		return false;
	return on % ON_POOL == ON_ANY ||
	       (on % ON_POOL == ON_ERASE) == (operation->change == CHANGE_ERASE);
}

static void advance(struct queue *queue, struct operation *operation)
{
	for (unsigned int i = queue->count; i--;) {
		struct waiting *entry = &queue->entries[i], due;

		if ((operation && !matches(entry->step->on, operation)) || entry->countdown--)
			continue;
		due = *entry;
		*entry = queue->entries[--queue->count];
		count(due.step);
		show(SHOW_STEPS, "%s strikes", due.step->type->name);
		due.strike(due.step, operation);
	}
}

static bool burst_hits(const struct operation *operation)
{
	const struct step *step = burst.step;

	if (!step || faults.paused || !matches(step->how, operation) ||
	    (step->die && (step->die - 1) % part->dies != operation->sector / DIE_SECTORS))
		return false;
	if (!--burst.operations_left)
		burst.step = NULL;
	return random_below(&chance, 4) >= step->gaps;
}

static void apply_burst(struct operation *operation)
{
	unsigned int *run = &burst.run[operation->sector / DIE_SECTORS]
				      [operation->change == CHANGE_ERASE];
	const struct step *step = burst.step;

	if (!burst_hits(operation)) {
		*run = 0;
		return;
	}
	if (!*run)
		*run = ++runs;
	for (unsigned int i = 0; i < operation->count; i++) {
		struct sector *sector = sector_edit(operation->sector + i);

		sector->recurs |= step->gaps && sector->burst_run && sector->burst_run != *run;
		sector->recurs |= sector->burst_run && sector->burst != bursts &&
				  sector->request == requests;
		sector->burst = bursts;
		sector->request = requests;
		sector->burst_run = *run;
	}
	operation->result = step->leaves;
	faults.burst_struck = true;
	faults.burst_failures++;
}

void faults_meet_operation(struct operation *operation)
{
	if (!faults.paused)
		advance(&for_operation, operation);
	apply_burst(operation);
	if (operation->change != CHANGE_ERASE)
		operation->weak_bits = faults.weak_bits;
	operation->weak_column = faults.weak_column;
	operation->weak_unless_zero = faults.weak_unless_zero;
}

static void stall(unsigned int kind)
{
	if (stalls_left[kind] && !faults.paused && preemptible()) {
		stalls_left[kind]--;
		faults.stalls++;
		shim.now += STALL_NS;
	}
}

/* A die that finishes in this time loses its error flags as CE rises. */
void faults_meet_deselect(void)
{
	stall(STALL_AT_CE);
}

void faults_meet_cycle(void)
{
	if (for_cycle.count && !faults.paused)
		advance(&for_cycle, NULL);
	stall(STALL_ANYWHERE);
}

void faults_begin_request(void)
{
	requests++;
	faults.chip_is_lost = faults.bus_struck;
	faults.bus_struck = false;
	faults.burst_struck = false;
}

void faults_end_request(void)
{
	board.bus = BUS_WORKS;
	chip_release();
	if (burst.step && !faults.paused && !--burst.requests_left)
		burst.step = NULL;
}

static void strike_cut(const struct step *step, struct operation *operation)
{
	board_power_cycle(LEAVES_PASSED + step->leaves);
	/* The supply that sagged is back. */
	if (step->ends_burst)
		burst.step = NULL;
	board_stop();
}

static void strike_crash(const struct step *step, struct operation *operation)
{
	if (step->how)
		board_power_cycle(LEAVES_PASSED + step->leaves);
	else
		board_reboot();
	board_stop();
}

static void strike_panic(const struct step *step, struct operation *operation)
{
	faults.paused = true;
	if (shim.mtd && !board.read_only && !board.bus && !shim.in_panic)
		pages_panic(step);
	faults.paused = false;
	board_reboot();
	board_stop();
}

static void strike_burst(const struct step *step, struct operation *operation)
{
	bursts++;
	burst.step = step;
	burst.operations_left = step->length + 1;
	burst.requests_left = step->requests + 1;
}

static void make_fail(const struct step *step, unsigned int number)
{
	static const u8 kinds[] = { FAILS_PROGRAM | FAILS_ERASE, FAILS_PROGRAM, FAILS_ERASE };
	struct sector *sector = sector_edit(number);

	sector->fails = kinds[step->how] | (step->once ? FAILS_ONCE : 0);
	sector->leaves = step->leaves;
}

static void strike_fail(const struct step *step, struct operation *operation)
{
	make_fail(step, operation->sector + step->seed % operation->count);
}

static void strike_stick(const struct step *step, struct operation *operation)
{
	sector_stick(operation->sector + step->seed % operation->count, step->bits + 1,
		     step->shows);
	faults.bits_stuck = true;
}

static void strike_hang(const struct step *step, struct operation *operation)
{
	operation->hangs = true;
	faults.bus_struck = true;
}

static void strike_dead_bus(const struct step *step, struct operation *operation)
{
	board.bus = BUS_HIGH + step->how;
	faults.bus_struck = true;
}

static void strike_stall(const struct step *step, struct operation *operation)
{
	stalls_left[step->how] = step->length + 1;
}

#define WAITS(name, queue)				\
	static void arm_##name(const struct step *step)	\
	{						\
		enqueue(&(queue), step, strike_##name);	\
	}

WAITS(cut, for_operation)
WAITS(burst, for_operation)
WAITS(fail, for_operation)
WAITS(stick, for_operation)
WAITS(hang, for_operation)
WAITS(crash, for_cycle)
WAITS(panic, for_cycle)
WAITS(dead_bus, for_cycle)
WAITS(stall, for_cycle)

static bool is_target(unsigned int target, unsigned int die, unsigned int slot)
{
	unsigned int entry = table_entry(&shown.die[die], slot);

	if (target >= TARGET_SPARE)
		return entry == ENTRY_SPARE;
	return entry >= ENTRY_TABLE && (target == TARGET_TABLE || entry == ENTRY_TABLE) &&
	       table_is_in_force(slot_sector(die, slot)) == (target == TARGET_TABLE);
}

/* Returns how many sectors of @die there are of that kind. */
static unsigned int list_targets(unsigned int target, unsigned int die, unsigned int *found)
{
	unsigned int length = 0;

	for (unsigned int i = 0; i < SLOTS && length < TABLE_SECTORS; i++) {
		unsigned int slot = target == TARGET_FAR_SPARE ? SLOTS - 1 - i : i;

		if (is_target(target, die, slot))
			found[length++] = slot_sector(die, slot);
	}
	return length;
}

/* Does @harm to the sectors that @step names. */
static void damage(const struct step *step, void (*harm)(const struct step *, unsigned int))
{
	unsigned int found[TABLE_SECTORS], length = 1, first = step->index;

	if (!has_shown)
		return;
	if (step->target == TARGET_PAGE)
		found[0] = pages[step->index % PAGES].sector;
	else
		length = list_targets(step->target, step->die % part->dies, found);
	if (!length)
		return;

	/* The spares at either end of the pool are the next to be used. */
	if (step->target >= TARGET_SPARE)
		first %= 3;
	for (unsigned int i = 0; i <= step->more && i < length; i++) {
		unsigned int number = found[(first + i) % length];

		show(SHOW_STEPS, "die %u sector %u", number / DIE_SECTORS, number % DIE_SECTORS);
		harm(step, number);
	}
	count(step);
	model_note_harm();
	if (step->target == TARGET_TABLE)
		table_was_destroyed();
}

static void flip_sector(const struct step *step, unsigned int number)
{
	sector_flip(number, step->bits + 1, false);
}

static void loosen_sector(const struct step *step, unsigned int number)
{
	sector_flip(number, step->bits + 1, true);
}

static void stick_sector(const struct step *step, unsigned int number)
{
	sector_stick(number, step->bits + 1, step->shows);
}

/* In either copy or in both; with or without its header. */
static void lose_sector(const struct step *step, unsigned int number)
{
	if (step->how && format_header(number)->copy != step->how - 1)
		return;
	sector_flip(number, step->bits ? part->size * 4 : LOST_BITS, false);
}

#define DAMAGES(name, harm)				\
	static void name(const struct step *step)	\
	{						\
		damage(step, harm);			\
	}

DAMAGES(flip, flip_sector)
DAMAGES(loosen, loosen_sector)
DAMAGES(stick, stick_sector)
DAMAGES(wear_out, make_fail)

static void lose_table(const struct step *step)
{
	struct step all = *step;

	all.target = TARGET_TABLE;
	all.more = TABLE_SECTORS;
	damage(&all, lose_sector);
}

/* Only the HN29V25611A can say that ECC may cover a failure. */
static void weaken_column(const struct step *step)
{
	const unsigned int starts[] = { 0, part->free_at, part->marker_at, part->size };
	unsigned int start = starts[step->target];

	if (!part->multi_level || !has_shown)
		return;
	/* A chip has one at most. */
	if (!faults.weak_bits)
		faults.weak_column = start + step->seed % (starts[step->target + 1] - start);
	faults.weak_bits = step->bits + 1;
	faults.weak_unless_zero = step->how;
	count(step);
}

/* Only the sectors of the table in force still work. */
void faults_wear_free_slots(unsigned int die)
{
	const struct step ruin = { .leaves = LEAVES_RUIN };

	for (unsigned int slot = 0; slot < SLOTS; slot++)
		if (table_entry(&shown.die[die], slot) >= ENTRY_TABLE &&
		    !table_is_in_force(slot_sector(die, slot)))
			make_fail(&ruin, slot_sector(die, slot));
}

/* Adjacent slots, from one of eight places in the pool. */
static void wear_stretch(const struct step *step)
{
	unsigned int first = step->index * SLOTS / 8, die = step->die % part->dies;

	if (!has_shown)
		return;
	for (unsigned int slot = first; slot <= first + step->length && slot < SLOTS; slot++)
		if (table_entry(&shown.die[die], slot) >= ENTRY_TABLE)
			make_fail(step, slot_sector(die, slot));
	count(step);
}

#define AT_OPERATION(...) { SMALL(after, 48), WORD(on, ON_NAMES), __VA_ARGS__ }
#define AT_CYCLE(...)	{ SMALL(after, 16384), __VA_ARGS__ }
#define AT_TARGET(...)	{ WORD(target, TARGET_NAMES), NUMBER(die, MAX_DIES), \
			  NUMBER(index, PAGES), __VA_ARGS__, SELDOM(more, 6, 4) }

const struct step_type fault_steps[] = {
	{ "cut", arm_cut, 8, AT_OPERATION(WORD(leaves, CUT_NAMES), NUMBER(ends_burst, 2)) },
	{ "crash", arm_crash, 2, AT_CYCLE(WORD(how, "reset power"), WORD(leaves, CUT_NAMES)) },
	{ "panic-amid", arm_panic, 1,
	  AT_CYCLE(NUMBER(page, PAGES), WORD(how, "write erase"), NUMBER(block, WINDOWS)) },
	{ "burst", arm_burst, 6,
	  AT_OPERATION(WORD(how, KIND_NAMES), WORD(leaves, FAILURE_NAMES), SMALL(length, 1024),
		       SMALL(requests, 8), SELDOM(gaps, 4, 4), SELDOM(die, MAX_DIES + 1, 4)) },
	{ "fail-next", arm_fail, 10,
	  AT_OPERATION(WORD(how, KIND_NAMES), WORD(leaves, FAILURE_NAMES), SELDOM(once, 2, 3)) },
	{ "stick-next", arm_stick, 4, AT_OPERATION(SMALL(bits, 24), NUMBER(shows, 2)) },
	{ "hang", arm_hang, 2, AT_OPERATION() },
	{ "dead-bus", arm_dead_bus, 3, AT_CYCLE(WORD(how, "high low error")) },
	{ "stall", arm_stall, 3, AT_CYCLE(WORD(how, "anywhere at-ce"), NUMBER(length, 8192)) },
	{ "flip", flip, 8, AT_TARGET(SMALL(bits, 12)) },
	{ "loosen", loosen, 4, AT_TARGET(SMALL(bits, 12)) },
	{ "stick", stick, 4, AT_TARGET(SMALL(bits, 24), NUMBER(shows, 2)) },
	{ "wear-out", wear_out, 6, AT_TARGET(WORD(how, KIND_NAMES), WORD(leaves, FAILURE_NAMES)) },
	{ "wear-stretch", wear_stretch, 1,
	  { NUMBER(die, MAX_DIES), NUMBER(index, 8), SMALL(length, SLOTS / 2),
	    WORD(how, KIND_NAMES), WORD(leaves, FAILURE_NAMES) } },
	{ "weak-column", weaken_column, 1,
	  { NUMBER(bits, 3), WORD(how, "always unless-zero"), WORD(target, "data free rest") } },
	{ "lose-table", lose_table, 2,
	  { NUMBER(die, MAX_DIES), WORD(how, "both first second"), WORD(bits, "some most") } },
	{ }
};
