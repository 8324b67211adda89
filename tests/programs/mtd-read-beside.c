// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a page now and then, while one thread erases and another writes, each with
 * long requests. Prints how many programs and erases the chip began during the reads:
 * in all, and in the worst one. Then makes long reads without a pause until both threads
 * have finished, and prints the mean number of operations during one of those.
 */
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "rig.h"

#define PAGE		2048
#define READS		40
#define PAUSE_US	3000
#define LONG_READ	(64 * PAGE)

static struct flash flash;
static uint32_t start, length;
static atomic_int working = 2;

static void must(const char *what, int ret)
{
	if (ret)
		die("%s: %s", what, strerror(-ret));
}

/* Not flash_read(): its ioctl would wait in the MTD core until the erase has ended. */
static void read_start(void *data, size_t len)
{
	must("read", transfer_result(pread(flash.fd, data, len, 0), len));
}

static void *erase_all(void *unused)
{
	must("erase", flash_erase(&flash, start, length));
	working--;
	return unused;
}

static void *write_all(void *data)
{
	must("write", flash_write(&flash, start + length, data, length));
	working--;
	return data;
}

int main(int argc, char **argv)
{
	unsigned long total = 0, most = 0, long_reads = 0, before, begun;
	uint8_t *data, *first, *seen;
	pthread_t eraser, writer;
	uint64_t random = 1;

	if (argc != 5)
		die("usage: mtd-read-beside SIMULATOR DEVICE START LENGTH");
	flash_open(&flash, argv[2]);
	start = strtoul(argv[3], NULL, 0);
	length = strtoul(argv[4], NULL, 0);
	data = must_alloc(length);
	first = must_alloc(LONG_READ);
	seen = must_alloc(LONG_READ);
	random_payload(&random, data, length);
	read_start(first, LONG_READ);

	/* A thread that wakes does not preempt another, so the lock alone decides who goes next. */
	if (sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){ }) ||
	    pthread_create(&eraser, NULL, erase_all, NULL) ||
	    pthread_create(&writer, NULL, write_all, data))
		die("cannot start the threads");

	for (unsigned int i = 0; i < READS; i++) {
		usleep(PAUSE_US + random_below(&random, PAUSE_US));
		before = get_number(argv[1], "ops");
		read_start(seen, PAGE);
		begun = get_number(argv[1], "ops") - before;
		total += begun;
		most = begun > most ? begun : most;
		if (memcmp(seen, first, PAGE))
			die("a read of one page gave wrong data");
	}
	if (!working)
		die("the erase and the write ended before the reads");

	before = get_number(argv[1], "ops");
	for (; working; long_reads++) {
		read_start(seen, LONG_READ);
		if (memcmp(seen, first, LONG_READ))
			die("a long read gave wrong data");
	}
	printf("%lu %lu %lu\n", total, most, (get_number(argv[1], "ops") - before) / long_reads);
	return 0;
}
