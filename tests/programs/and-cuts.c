// SPDX-License-Identifier: GPL-2.0-only
/*
 * and-cuts JOB[+worn] SEED PLAN...: cut the power in the middle of a job that
 * changes the AND table, and check what the next probes make of the chip. A
 * second cut falls in the recovery: the next probe, and the job done again.
 *
 *   singles=M        every program and erase, in M of the four modes (1 or 4)
 *   pairs=M          every pair of them, in M of the 16 pairs of modes (1, 4 or 16)
 *   some-singles=N   N cuts at random
 *   some-pairs=N     N pairs at random
 *   7:torn           that cut alone
 *   7:torn,3:clean   that pair alone
 */
#define _GNU_SOURCE
#include "and-scenarios.h"

#define MODES		4
#define UNSTABLE	3
/* A wipe is thousands of erases that are all alike, so only its ends are covered. */
#define WIPE_HEAD	16
#define WIPE_TAIL	32
#define WIPE_SAMPLES	4
/* So many operations in a row outside the pool are past any recovery. */
#define PLAIN_OPS	5

static const char *const mode_names[MODES] = { "clean", "done", "torn", "unstable" };

/* Operations count from 1; 0 is no cut. */
struct cut {
	unsigned int op;
	unsigned int mode;
};

enum side { OLD, NEW, EITHER };

/* What the driver has told its users so far, and so what it must still show. */
struct promise {
	enum side map;
	bool begun;
	bool acknowledged;
};

static const struct scenario *scenario;
static unsigned int seed, job_ops;
static struct cut cuts[2];
static struct promise promise;
static struct table new_tables[MAX_DIES];
static bool factory_bad[MAX_DIES * SECTORS], failing[MAX_DIES * SECTORS];
static unsigned char *start_array;
static bool snapshot_is_start;
static unsigned long single_count, pair_count;

static void fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf("; replay with SET=\"SEED=%u JOB=%s%s PLAN=%u:%s", seed, scenario->name,
	       worn ? "+worn" : "", cuts[0].op, mode_names[cuts[0].mode]);
	if (cuts[1].op)
		printf(",%u:%s", cuts[1].op, mode_names[cuts[1].mode]);
	puts("\"");
	exit(1);
}

static bool same_map(const struct table *a, const struct table *b)
{
	for (unsigned int i = 0; i < chip.dies; i++) {
		if (memcmp(a[i].bad_blocks, b[i].bad_blocks, sizeof(a->bad_blocks)))
			return false;
		for (unsigned int slot = 0; slot < POOL; slot++)
			if (a[i].pool[slot] != b[i].pool[slot] &&
			    (entry_is_home(a[i].pool[slot]) || entry_is_home(b[i].pool[slot])))
				return false;
	}
	return true;
}

static void check_map(const struct table *tables)
{
	bool is_old = same_map(tables, old_tables), is_new = same_map(tables, new_tables);

	if (!is_old && !is_new)
		fail("the map is neither the old nor the new one");
	if (promise.map != EITHER && !(promise.map == OLD ? is_old : is_new))
		fail("the map was the %s one, and has changed", promise.map == OLD ? "old" : "new");
	promise.map = is_new ? NEW : OLD;
}

/* Holds the table against what the simulator knows. Returns the sectors that failed. */
static unsigned int check_verdicts(const struct table *table, unsigned int die_number)
{
	static unsigned int truly_bad[MAX_DIES];
	unsigned int first = die_number * SECTORS, known = 0, grown = 0;

	if (!truly_bad[die_number])
		for (unsigned int sector = first; sector < first + SECTORS; sector++)
			truly_bad[die_number] += factory_bad[sector];

	for (unsigned int slot = 0; slot < POOL; slot++) {
		unsigned int entry = table->pool[slot];
		unsigned int sector = entry_is_home(entry) ? first + (entry & HOME_MASK) :
							     pool_sector(die_number, slot);

		if (entry == SPARE || entry == FOR_TABLE)
			continue;
		if (entry != FACTORY_BAD && entry >= HOME_GROWN) {
			if (!failing[sector])
				fail("sector %u was retired, and never failed", sector);
			grown++;
		} else if (factory_bad[sector]) {
			known++;
		} else {
			fail("good sector %u is listed as factory-bad", sector);
		}
	}

	if (known != truly_bad[die_number])
		fail("die %u lists %u of its %u factory-bad sectors", die_number, known,
		     truly_bad[die_number]);
	return grown;
}

static bool page_holds(const struct page *page, enum content content, const unsigned char *data)
{
	unsigned char expected[MAX_SECTOR_SIZE];

	page_content(page->number, content, expected);
	return !memcmp(data, expected, chip.page_size);
}

static void check_page(const struct page *page)
{
	bool in_flight = page->before != page->after && promise.begun && !promise.acknowledged;
	unsigned char data[MAX_SECTOR_SIZE];
	int ret = flash_read(&chip.flash, page->number * chip.page_size, data, chip.page_size);

	if (in_flight && (ret == -EBADMSG || (!ret && page_holds(page, page->before, data))))
		return;
	if (ret)
		fail("page %u is lost: %s", page->number, strerror(-ret));
	if (!page_holds(page, promise.begun ? page->after : page->before, data))
		fail("page %u has the wrong data", page->number);
}

static void check_chip(void)
{
	struct table tables[MAX_DIES];

	if (!chip.ready) {
		if (!scenario->starts_refused || promise.map == NEW)
			fail("the chip is refused");
		return;
	}

	chip_get_tables(tables);
	for (unsigned int i = 0; i < chip.dies; i++)
		check_verdicts(&tables[i], i);
	check_map(tables);
	for (unsigned int i = 0; i < page_count; i++)
		check_page(&pages[i]);
}

static int do_job(void)
{
	int ret;

	if (promise.acknowledged || !scenario->act)
		return 0;

	promise.begun = true;
	if (promise.map == OLD)
		promise.map = EITHER;
	ret = scenario->act();
	if (!ret) {
		promise.acknowledged = true;
		promise.map = NEW;
	}
	return ret;
}

/* What a cut does depends on the cuts so far, and on no trial before this one. */
static void arm(unsigned int which)
{
	uint64_t state = seed;

	for (unsigned int i = 0; i <= which; i++)
		state = random_next(&state) + cuts[i].op * MODES + cuts[i].mode;
	set_number(chip.sim, "seed", (unsigned int)random_next(&state));
	set_text(chip.sim, "cut_mode", mode_names[cuts[which].mode]);
	set_number(chip.sim, "cut_after", cuts[which].op);
}

/* Probes and does the job. Returns false if the power lasted; it then goes anyway. */
static bool run_into_cut(unsigned int which)
{
	bool struck;
	int ret;

	arm(which);
	ret = chip_bind();
	if (!ret && which)
		check_chip();
	ret = ret ?: do_job();
	struck = !get_number(chip.sim, "power");
	if (ret && !struck)
		fail("the job failed with the power on: %s", strerror(-ret));

	set_text(chip.sim, "power", "0");
	chip_unbind();
	set_text(chip.sim, "power", "1");
	return struck;
}

static void probe_and_check(void)
{
	int ret;

	chip_unbind();
	ret = chip_bind();
	if (ret)
		fail("the probe failed: %s", strerror(-ret));
	check_chip();
}

/* The chip must keep to one map, and the job must be possible after all. */
static void check_recovery(void)
{
	int ret;

	probe_and_check();
	probe_and_check();
	if (cuts[0].mode == UNSTABLE || (cuts[1].op && cuts[1].mode == UNSTABLE))
		probe_and_check();

	ret = do_job();
	if (ret)
		fail("the job failed when done again: %s", strerror(-ret));
	if (!chip.ready)
		fail("the chip is refused after the job");
	check_chip();
	chip_unbind();
}

static void put_back(unsigned int first, unsigned int count)
{
	array_write(first, count, start_array + (size_t)first * chip.sector_size);
}

/* The simulator has one snapshot, which a sweep of pairs needs for the first cut. */
static void go_to_start(void)
{
	promise = (struct promise){ .map = scenario->act ? OLD : NEW };
	set_text(chip.sim, "rollback", "1");
	if (snapshot_is_start)
		return;

	for (unsigned int i = 0; i < chip.dies; i++) {
		put_back(i * SECTORS, scenario->wipes ? HOMES : USED_BLOCKS * chip.block_pages);
		put_back(pool_sector(i, 0), POOL);
	}
	set_text(chip.sim, "snapshot", "1");
	snapshot_is_start = true;
}

/* Returns whether the last of the cuts struck. */
static bool trial(struct cut first, struct cut second)
{
	bool struck;

	cuts[0] = first;
	cuts[1] = second;
	go_to_start();
	struck = run_into_cut(0);
	if (second.op)
		struck = run_into_cut(1);
	check_recovery();
	*(second.op ? &pair_count : &single_count) += struck;
	return struck;
}

static bool is_covered(unsigned int op)
{
	return !scenario->wipes || op <= WIPE_HEAD * chip.dies ||
	       op + WIPE_TAIL * chip.dies > job_ops || !(op % (job_ops / WIPE_SAMPLES));
}

static void single(unsigned int op, unsigned int mode)
{
	if (!trial((struct cut){ op, mode }, (struct cut){ }))
		fail("the cut never came");
}

static void all_singles(unsigned int modes)
{
	for (unsigned int op = 1; op <= job_ops; op++)
		for (unsigned int i = 0; i < modes && is_covered(op); i++)
			single(op, (seed + op + i) % MODES);
}

/* From the snapshot of the first cut. Returns whether the second fell in the recovery. */
static bool second_cut(struct promise after_first, unsigned int op, unsigned int mode)
{
	bool struck;

	cuts[1] = (struct cut){ op, mode };
	promise = after_first;
	set_text(chip.sim, "rollback", "1");
	set_text(chip.sim, "history", "0");
	struck = run_into_cut(1);
	pair_count += struck;
	struck = struck && op <= last_pool_op() + PLAIN_OPS;
	check_recovery();
	return struck;
}

static void all_second_cuts(struct cut first, unsigned int modes)
{
	/* An unstable sector may read well by luck, and then there is less to recover. */
	unsigned int tries = first.mode == UNSTABLE ? MODES : modes;
	struct promise after_first;
	bool struck = true;

	cuts[0] = first;
	cuts[1].op = 0;
	go_to_start();
	run_into_cut(0);
	after_first = promise;
	set_text(chip.sim, "snapshot", "1");
	snapshot_is_start = false;

	for (unsigned int op = 1; struck; op++) {
		struck = false;
		for (unsigned int i = 0; i < modes || (!struck && i < tries); i++)
			struck |= second_cut(after_first, op, (first.op / MODES + op + i) % MODES);
	}
}

static void all_pairs(unsigned int mode_pairs)
{
	if (scenario->wipes)
		die("a format has too many pairs");

	for (unsigned int op = 1; op <= job_ops; op++)
		for (unsigned int i = 0; i < (mode_pairs > 1 ? MODES : 1); i++)
			all_second_cuts((struct cut){ op, (seed + op + i) % MODES },
					mode_pairs > MODES ? MODES : 1);
}

static struct cut random_cut(uint64_t *state)
{
	struct cut cut = { .mode = random_below(state, MODES) };

	do {
		cut.op = 1 + random_below(state, job_ops);
	} while (!is_covered(cut.op));
	return cut;
}

static void some_cuts(unsigned int count, bool pairs)
{
	uint64_t state = 2 * seed + pairs;

	while (count) {
		struct cut first = random_cut(&state);

		count -= trial(first, pairs ? random_cut(&state) : (struct cut){ });
	}
}

static unsigned int parse_mode(const char *name)
{
	for (unsigned int mode = 0; mode < MODES; mode++)
		if (!strcmp(name, mode_names[mode]))
			return mode;
	die("there is no mode \"%s\"", name);
}

static void follow(const char *plan)
{
	char first[16], second[16] = "clean";
	unsigned int n, second_op = 0;

	if (sscanf(plan, "singles=%u", &n) == 1 && (n == 1 || n == MODES))
		all_singles(n);
	else if (sscanf(plan, "pairs=%u", &n) == 1 && (n == 1 || n == MODES || n == MODES * MODES))
		all_pairs(n);
	else if (sscanf(plan, "some-singles=%u", &n) == 1)
		some_cuts(n, false);
	else if (sscanf(plan, "some-pairs=%u", &n) == 1)
		some_cuts(n, true);
	else if (sscanf(plan, "%u:%15[a-z],%u:%15[a-z]", &n, first, &second_op, second) >= 2)
		trial((struct cut){ n, parse_mode(first) },
		      (struct cut){ second_op, parse_mode(second) });
	else
		die("there is no plan \"%s\"", plan);
}

static void prepare(void)
{
	scenario->prepare();
	chip_unbind();
	sector_list("factory_bad", factory_bad);
	sector_list("fail", failing);
	start_array = must_alloc((size_t)chip.dies * SECTORS * chip.sector_size);
	for (unsigned int i = 0; i < chip.dies; i++) {
		unsigned char *bytes = start_array + (size_t)i * SECTORS * chip.sector_size;

		array_read(i * SECTORS, scenario->wipes ? HOMES : USED_BLOCKS * chip.block_pages,
			   bytes);
		array_read(pool_sector(i, 0), POOL, bytes + (size_t)HOMES * chip.sector_size);
	}
	set_text(chip.sim, "snapshot", "1");
	snapshot_is_start = true;
}

static unsigned int count_grown_bad(const struct table *tables)
{
	return check_verdicts(tables, 0) + (chip.dies > 1 ? check_verdicts(tables + 1, 1) : 0);
}

/* The job with no cut gives the new table and the number of operations. */
static void rehearse(void)
{
	bool was_used = old_tables->header[0];

	go_to_start();
	set_text(chip.sim, "ops", "0");
	set_text(chip.sim, "history", "0");
	if (chip_bind() || chip.ready == scenario->starts_refused || do_job())
		fail("the job fails with no cut");
	job_ops = get_number(chip.sim, "ops");
	/* What an erase goes on to do after a replacement is no part of it. */
	if (!scenario->wipes && job_ops > last_pool_op() + 1)
		job_ops = last_pool_op() + 1;
	chip_get_tables(new_tables);

	if (!job_ops || count_grown_bad(new_tables) !=
			(was_used ? count_grown_bad(old_tables) : 0) + scenario->retires)
		fail("the job is not what it was meant to be");
	if (!was_used)
		memcpy(old_tables, new_tables, sizeof(old_tables));
	check_chip();
	set_text(chip.sim, "power", "0");
	chip_unbind();
	set_text(chip.sim, "power", "1");
	check_recovery();
}

int main(int argc, char **argv)
{
	char *suffix = argc > 3 ? strchr(argv[1], '+') : NULL;

	worn = suffix && !strcmp(suffix, "+worn");
	if (worn)
		*suffix = '\0';
	for (unsigned int i = 0; argc > 3 && i < COUNT(scenarios); i++)
		if (!strcmp(argv[1], scenarios[i].name))
			scenario = &scenarios[i];
	if (!scenario)
		die("usage: and-cuts JOB[+worn] SEED PLAN...");

	seed = strtoul(argv[2], NULL, 0);
	chip_find();
	prepare();
	rehearse();
	for (int i = 3; i < argc; i++)
		follow(argv[i]);

	printf("%u operations, %lu single cuts, %lu pairs\n", job_ops, single_count, pair_count);
	return 0;
}
