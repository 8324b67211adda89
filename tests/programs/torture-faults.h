/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The faults that are mixed with the power cuts: failing programs and erases,
 * flipped bits, and a supply that sags. The AND driver has to hide all three.
 * The other simulators have only the first, which their drivers report.
 */
#ifndef TORTURE_FAULTS_H
#define TORTURE_FAULTS_H

#include <pthread.h>
#include <semaphore.h>
#include <time.h>

#include "torture-device.h"

#define MAX_PAGE	2048
#define FAULT_ONE_IN	5
#define FLIPPED_PAGES	4
#define MAX_SAG_MS	8000

static const char *failure_control;	/* the one that is armed, or NULL */
static pthread_t sag_thread;
static sem_t sag_cancelled;
static unsigned int sag_ms;		/* 0 unless sag_thread exists */

static inline bool has_control(const struct torture *t, const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", t->sim, name);
	return !access(path, F_OK);
}

static inline bool is_and_chip(const struct torture *t)
{
	return has_control(t, "fail_next");
}

static inline void faults_init(struct torture *t)
{
	if (!is_and_chip(t)) {
		t->faults[FAULT_FLIPS] = false;
		t->faults[FAULT_SAGS] = false;
	} else if (t->faults[FAULT_FAILING] || t->faults[FAULT_SAGS]) {
		set_number(t->sim, "snapshot", 1);
		t->has_snapshot = true;
	}
}

static inline uint32_t corrected_bits(const struct flash *flash)
{
	struct mtd_ecc_stats stats;

	if (ioctl(flash->fd, ECCGETSTATS, &stats))
		die("cannot read the ECC statistics: %m");
	return stats.corrected;
}

/* Flips no more than the ECC corrects, so only in a page that has no errors yet. */
static inline void flip_in_page(struct torture *t, const struct flash *flash, uint32_t page,
				unsigned int bits)
{
	uint32_t size = flash->info.writesize, before = corrected_bits(flash);
	unsigned int dies = t->unit / size, slice = 8 * size / bits;
	unsigned long on_chip = t->offset / size + page;
	uint8_t data[MAX_PAGE];
	char text[48];

	if (flash_read(flash, page * size, data, size) || corrected_bits(flash) != before)
		return;
	/* A later program may add errors of its own. */
	if (is_erased(data, size))
		bits = 1;
	while (bits--) {
		snprintf(text, sizeof(text), "%lu %lu %u", on_chip % dies, on_chip / dies,
			 bits * slice + random_below(&t->cut_random, slice));
		set_text(t->sim, "flip", text);
	}
	t->by_fault[FAULT_FLIPS]++;
}

/* The partition must not be in use. */
static inline void maybe_flip_bits(struct torture *t)
{
	struct flash flash;
	char dir[32];

	if (!t->faults[FAULT_FLIPS] || random_below(&t->cut_random, FAULT_ONE_IN))
		return;
	snprintf(dir, sizeof(dir), "/sys/class/mtd/mtd%d", t->partition);
	flash_open_number(&flash, t->partition);
	for (int i = 0; i < FLIPPED_PAGES; i++) {
		uint32_t page = random_below(&t->cut_random, t->size / flash.info.writesize);
		uint32_t bits = 1 + random_below(&t->cut_random, get_number(dir, "ecc_strength"));

		flip_in_page(t, &flash, page, bits);
	}
	close(flash.fd);
}

static inline void arm_failure(struct torture *t)
{
	static const char *const ways[] = {
		"", "once", "program", "erase", "correctable", "uncorrectable", "unchanged",
	};
	unsigned int after = 1 + random_below(&t->cut_random, t->span / 2);
	const char *way = "";
	char text[32];

	if (is_and_chip(t)) {
		failure_control = "fail_next";
		way = ways[random_below(&t->cut_random, COUNT(ways))];
	} else if (has_control(t, "fail_after")) {
		failure_control = "fail_after";
	} else if (random_below(&t->cut_random, 2)) {
		failure_control = "fail_program";
	} else {
		failure_control = "fail_erase";
		after = 1;
	}
	snprintf(text, sizeof(text), "%u%s%s", after, *way ? " " : "", way);
	set_text(t->sim, failure_control, text);
}

static inline bool failure_has_struck(const struct torture *t)
{
	return failure_control && !get_number(t->sim, failure_control);
}

/* A thread, because the program itself is waiting for the chip. */
static inline void *end_sag_later(void *torture)
{
	const struct torture *t = torture;
	struct timespec end;

	clock_gettime(CLOCK_MONOTONIC, &end);
	end.tv_nsec += sag_ms % 1000 * 1000000;
	end.tv_sec += sag_ms / 1000 + end.tv_nsec / 1000000000;
	end.tv_nsec %= 1000000000;
	sem_clockwait(&sag_cancelled, CLOCK_MONOTONIC, &end);
	set_number(t->sim, "fail_next", 0);
	return NULL;
}

/* Every program and erase fails until the sag ends. */
static inline void begin_sag(struct torture *t)
{
	sag_ms = 1 + random_below(&t->cut_random, MAX_SAG_MS);
	set_text(t->sim, "fail_next", "1 once repeat");
	if (sem_init(&sag_cancelled, 0, 0) || pthread_create(&sag_thread, NULL, end_sag_later, t))
		die("cannot start a thread");
	t->by_fault[FAULT_SAGS]++;
}

static inline void maybe_arm_fault(struct torture *t)
{
	unsigned int choice = random_below(&t->cut_random, 2 * FAULT_ONE_IN);

	if (t->faults[FAULT_FAILING] && choice < 2)
		arm_failure(t);
	else if (t->faults[FAULT_SAGS] && choice == 2)
		begin_sag(t);
}

static inline void end_faults(struct torture *t)
{
	if (failure_has_struck(t)) {
		t->by_fault[FAULT_FAILING]++;
		t->may_retire++;
	} else if (failure_control) {
		set_number(t->sim, failure_control, 0);
	}
	failure_control = NULL;

	if (sag_ms) {
		sem_post(&sag_cancelled);
		pthread_join(sag_thread, NULL);
		/* An operation that the cut interrupted has left its sector set to fail. */
		set_text(t->sim, "fail", "clear");
	}
	sag_ms = 0;
}

#endif /* TORTURE_FAULTS_H */
