// SPDX-License-Identifier: GPL-2.0-only
/*
 * Readers, writers and erasers at once, each in its own partition of one chip.
 * The writers and the eraser do a fixed amount of work; the readers go on until
 * those are done, so a reader that starved the others would hang the test.
 * On two CPUs, which a busy host can keep apart, the work goes on until they have met.
 */
#define _GNU_SOURCE
#include <pthread.h>
#include <stdatomic.h>

#include "rig.h"
#include "two-cpus.h"

#define CHUNK		2048
#define FILLED		(8 * CHUNK)	/* at the start of each partition */
#define READERS		2
#define WORKERS		3
#define MIN_OVERLAPS	50

struct racer {
	pthread_t thread;
	const char *path;
	struct flash flash;
	uint64_t random;
	uint8_t model[FILLED], seen[FILLED];
	atomic_ulong reads;
};

static struct racer racers[READERS + WORKERS];
static unsigned long rounds;
static atomic_int working = WORKERS;

static bool have_yet_to_meet(void)
{
	return two_cpus && (overlaps < MIN_OVERLAPS || racers[0].reads < 2 * rounds ||
			    racers[1].reads < 2 * rounds);
}

/* Each CPU gets a reader and a writer. */
static void take_place(const struct racer *racer)
{
	move_to_cpu((racer - racers) % 2);
}

static void call_ended(const struct racer *racer, const char *what, int ret)
{
	call_ends();
	if (ret)
		die("%s: %s: %s", racer->path, what, strerror(-ret));
}

#define must(racer, what, call) (call_begins(), call_ended(racer, what, call))

static void compare(struct racer *racer, uint32_t start, uint32_t len)
{
	must(racer, "read", flash_read(&racer->flash, start, racer->seen, len));
	if (memcmp(racer->seen, racer->model + start, len))
		die("%s: wrong data in %u bytes at %#x", racer->path, len, start);
	racer->reads++;
}

static void erase_and_compare(struct racer *racer)
{
	must(racer, "erase", flash_erase(&racer->flash, 0, racer->flash.info.erasesize));
	memset(racer->model, 0xff, FILLED);
	compare(racer, 0, FILLED);
}

static void fill_and_compare(struct racer *racer, uint32_t len)
{
	random_fill(&racer->random, racer->model, len);
	for (uint32_t at = 0; at < len; at += CHUNK)
		must(racer, "write", flash_write(&racer->flash, at, racer->model + at, CHUNK));
	compare(racer, 0, FILLED);
}

static void *writer(void *racer)
{
	take_place(racer);
	for (unsigned long i = 0; i < rounds || have_yet_to_meet(); i++) {
		erase_and_compare(racer);
		fill_and_compare(racer, FILLED);
	}
	working--;
	return NULL;
}

static void *eraser(void *racer)
{
	take_place(racer);
	for (unsigned long i = 0; i < 2 * rounds; i++) {
		erase_and_compare(racer);
		fill_and_compare(racer, CHUNK);
	}
	working--;
	return NULL;
}

static void *reader(void *context)
{
	struct racer *racer = context;

	take_place(racer);
	while (working) {
		uint32_t start = random_below(&racer->random, FILLED - CHUNK);

		compare(racer, start, 1 + random_below(&racer->random, CHUNK));
		usleep(random_below(&racer->random, 20000));
	}
	return NULL;
}

int main(int argc, char **argv)
{
	static void *(*const roles[])(void *) = { reader, reader, writer, writer, eraser };

	if (argc != 2 + COUNT(racers))
		die("usage: mtd-race ROUNDS READER READER WRITER WRITER ERASER");
	rounds = strtoul(argv[1], NULL, 0);
	count_cpus();
	move_to_cpu(0);

	for (size_t i = 0; i < COUNT(racers); i++) {
		racers[i].path = argv[2 + i];
		racers[i].random = i;
		flash_open(&racers[i].flash, racers[i].path);
		if (i >= READERS)
			continue;
		erase_and_compare(&racers[i]);
		fill_and_compare(&racers[i], FILLED);
		racers[i].reads = 0;
	}
	for (size_t i = 0; i < COUNT(racers); i++)
		if (pthread_create(&racers[i].thread, NULL, roles[i], &racers[i]))
			die("cannot start a thread");
	for (size_t i = 0; i < COUNT(racers); i++)
		pthread_join(racers[i].thread, NULL);

	for (size_t i = 0; i < COUNT(racers); i++) {
		if (racers[i].reads < 2 * rounds)
			die("%s was read only %lu times", racers[i].path, racers[i].reads);
		compare(&racers[i], 0, FILLED);
		printf("%s: %lu reads\n", racers[i].path, racers[i].reads);
	}
	if (two_cpus)
		printf("overlaps %lu\n", overlaps);
	return 0;
}
