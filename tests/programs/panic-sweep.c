// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds CPU 1 after the first, second, third... access to the chip of one job,
 * and each time makes a panic write on CPU 0, through the module panic_drill.
 * The chip then loses power. After a new probe the record must read back.
 *
 *   panic-sweep SIM DRIVER DEVICE MTD OFFSET BLOCK erase|write|read POINTS
 *
 * The job has the block at OFFSET, and the records have the one after it.
 * Prints the chip's state at each point.
 */
#define _GNU_SOURCE
#include <pthread.h>

#include "rig.h"
#include "two-cpus.h"

#define RECORD		2048
#define DRILL		"/sys/kernel/debug/panic_drill"

static const char *sim, *driver, *device, *mtd_path, *job;
static uint32_t work, block;
static struct flash flash;
static uint8_t payload[RECORD];
static atomic_bool job_ended;

static void must(const char *what, int ret)
{
	if (ret)
		die("%s: %s", what, strerror(-ret));
}

/* A job that was held ends on a chip without power, so its result means nothing. */
static void *run_job(void *unused)
{
	uint8_t seen[RECORD];

	(void)unused;
	move_to_cpu(1);
	if (!strcmp(job, "erase"))
		flash_erase(&flash, work, block);
	else if (!strcmp(job, "write"))
		flash_write(&flash, work, payload, RECORD);
	else
		flash_read(&flash, work, seen, RECORD);
	job_ended = true;
	return NULL;
}

/* Returns false if the job has ended instead. */
static bool await_hold(char *state, size_t size)
{
	while (!job_ended) {
		if (!try_get(sim, "hold", state, size))
			die("cannot read the simulator's hold: %m");
		if (strcmp(state, "no"))
			return true;
	}
	return false;
}

static int panic_write(uint32_t offset, const uint8_t *record)
{
	int ret, fd = open(DRILL, O_WRONLY);

	if (fd < 0)
		die("%s: %m", DRILL);
	ret = transfer_result(pwrite(fd, record, RECORD, offset), RECORD);
	close(fd);
	return ret;
}

static void restart(void)
{
	close(flash.fd);
	set_text(driver, "unbind", device);
	set_text(sim, "power", "1");
	set_text(driver, "bind", device);
	flash_open(&flash, mtd_path);
}

static void prepare(uint32_t record_at)
{
	must("erase for the job", flash_erase(&flash, work, block));
	if (strcmp(job, "write"))
		must("write for the job", flash_write(&flash, work, payload, RECORD));
	if (record_at == work + block)
		must("erase for the records", flash_erase(&flash, record_at, block));
}

/* Returns false if the job makes fewer accesses than @point. */
static bool try_point(unsigned int point)
{
	uint32_t record_at = work + block + (point - 1) * RECORD % block;
	uint8_t record[RECORD], seen[RECORD];
	uint64_t random = point;
	pthread_t thread;
	char state[32];
	bool held;
	int ret = 0;

	random_fill(&random, record, RECORD);
	prepare(record_at);
	set_text(sim, "timing", "typical");
	set_number(sim, "hold", point);
	job_ended = false;
	if (pthread_create(&thread, NULL, run_job, NULL))
		die("cannot start a thread");

	held = await_hold(state, sizeof(state));
	if (held) {
		ret = panic_write(record_at, record);
		set_text(sim, "power", "0");
	}
	set_text(sim, "timing", "none");
	set_number(sim, "hold", 0);
	pthread_join(thread, NULL);
	if (!held)
		return false;

	restart();
	ret = ret ?: flash_read(&flash, record_at, seen, RECORD);
	if (ret || memcmp(seen, record, RECORD))
		die("%s held at access %u (%s): %s", job, point, state,
		    ret ? strerror(-ret) : "the record does not read back");
	if (get_number(sim, "breaches"))
		die("%s held at access %u (%s): a rule was breached", job, point, state);
	puts(state);
	return true;
}

int main(int argc, char **argv)
{
	unsigned int point = 1, points;
	uint64_t random = 0;

	if (argc != 9)
		die("usage: panic-sweep SIM DRIVER DEVICE MTD OFFSET BLOCK JOB POINTS");
	sim = argv[1];
	driver = argv[2];
	device = argv[3];
	mtd_path = argv[4];
	work = strtoul(argv[5], NULL, 0);
	block = strtoul(argv[6], NULL, 0);
	job = argv[7];
	points = strtoul(argv[8], NULL, 0);

	count_cpus();
	if (!two_cpus)
		die("this takes two CPUs");
	move_to_cpu(0);
	random_fill(&random, payload, RECORD);
	flash_open(&flash, mtd_path);
	while (point <= points && try_point(point))
		point++;
	return 0;
}
