// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keep other users of a NOR device busy for as long as one job takes, and
 * check every byte that they get.
 *
 *   nor-race MTD JOB OFFSET LENGTH [USER=OFFSET]...
 *
 * JOB is erase, otp-erase, write or failing-write, which has to fail. A USER is
 * read or otp, which read the same 32 bytes over and over, or write, which fills
 * an erased 8 KiB in small steps.
 * The users also stop after $RACE_LIMIT_MS, for a job that they might starve.
 * Prints "job MICROSECONDS", then "USER CALLS MEAN_NANOSECONDS" for each user.
 * With two CPUs the job has one and the users the other, and "overlaps COUNT" follows.
 */
#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "two-cpus.h"

#define CHUNK		32
#define WRITE_AREA	8192
#define MAX_USERS	8

struct user {
	pthread_t thread;
	const char *kind;
	int fd;
	unsigned int offset;
	bool being_erased;
	unsigned char before[CHUNK];
	unsigned long calls;
	long long busy_ns;
};

static pthread_barrier_t start_line;
static atomic_bool begun, finished;
static long long limit_ns;

static long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static int open_device(const char *path, bool otp)
{
	int fd = open(path, O_RDWR), mode = MTD_OTP_USER;

	if (fd < 0 || (otp && ioctl(fd, OTPSELECT, &mode)))
		err(1, "%s", path);
	return fd;
}

static void read_chunk(int fd, unsigned int offset, unsigned char *data)
{
	if (pread(fd, data, CHUNK, offset) != CHUNK)
		err(1, "read at %#x", offset);
}

static void write_and_check(int fd, unsigned int offset)
{
	unsigned char data[CHUNK], found[CHUNK];
	int i;

	for (i = 0; i < CHUNK; i++)
		data[i] = offset / CHUNK + i * 37;
	if (pwrite(fd, data, CHUNK, offset) != CHUNK)
		err(1, "write at %#x", offset);
	read_chunk(fd, offset, found);
	if (memcmp(data, found, CHUNK))
		errx(1, "what was written at %#x does not read back", offset);
}

static void read_and_check(struct user *user)
{
	unsigned char found[CHUNK];

	read_chunk(user->fd, user->offset, found);
	if (!memcmp(found, user->before, CHUNK))
		return;
	/* Bytes under the erase may change once, and only to FFh. */
	memset(user->before, 0xff, CHUNK);
	if (!user->being_erased || memcmp(found, user->before, CHUNK))
		errx(1, "%s at %#x got wrong data: %02x %02x %02x %02x", user->kind,
		     user->offset, found[0], found[1], found[2], found[3]);
}

static void *run_user(void *arg)
{
	struct user *user = arg;
	bool writer = !strcmp(user->kind, "write");
	long long start;

	move_to_cpu(0);
	pthread_barrier_wait(&start_line);
	/* Or a user that won the CPU could spend all its time before the job has begun. */
	while (limit_ns && !begun)
		sched_yield();
	if (writer)
		usleep(5000);	/* or it could be done before the job has begun */
	start = now_ns();
	do {
		call_begins();
		if (writer)
			write_and_check(user->fd, user->offset + user->calls * CHUNK);
		else
			read_and_check(user);
		call_ends();
		user->calls++;
		if (limit_ns && now_ns() - start > limit_ns)
			break;
	} while (!finished && !(writer && user->calls == WRITE_AREA / CHUNK));
	user->busy_ns = now_ns() - start;
	return NULL;
}

static void run_job(int fd, const char *job, unsigned int offset, unsigned int length)
{
	struct erase_info_user range = { offset, length };
	struct otp_info otp = { offset, length, 0 };
	void *zeros = calloc(1, length);
	bool failed;

	if (!zeros)
		err(1, "calloc");
	if (!strcmp(job, "erase"))
		failed = ioctl(fd, MEMERASE, &range);
	else if (!strcmp(job, "otp-erase"))
		failed = ioctl(fd, OTPERASE, &otp);
	else if (!strcmp(job, "write"))
		failed = pwrite(fd, zeros, length, offset) != (ssize_t)length;
	else if (!strcmp(job, "failing-write"))
		failed = pwrite(fd, zeros, length, offset) >= 0;
	else
		errx(2, "%s: unknown job", job);
	if (failed)
		err(1, "%s", job);
	free(zeros);
}

static void set_up_user(struct user *user, const char *path, char *text)
{
	user->kind = strsep(&text, "=");
	if (!text || (strcmp(user->kind, "read") && strcmp(user->kind, "otp") &&
		      strcmp(user->kind, "write")))
		errx(2, "%s: expected read=, otp= or write= and an offset", user->kind);
	user->offset = strtoul(text, NULL, 0);
	user->fd = open_device(path, !strcmp(user->kind, "otp"));
	read_chunk(user->fd, user->offset, user->before);
}

int main(int argc, char **argv)
{
	static struct user users[MAX_USERS];
	const char *limit = getenv("RACE_LIMIT_MS");
	int nr_users = argc - 5, fd;
	unsigned int offset, length;
	struct user *user;
	long long start;
	bool otp_job;

	if (nr_users < 0 || nr_users > MAX_USERS)
		errx(2, "usage: nor-race MTD JOB OFFSET LENGTH [USER=OFFSET]...");
	otp_job = !strcmp(argv[2], "otp-erase");
	fd = open_device(argv[1], otp_job);
	offset = strtoul(argv[3], NULL, 0);
	length = strtoul(argv[4], NULL, 0);

	count_cpus();
	limit_ns = limit ? atoll(limit) * 1000000 : 0;
	pthread_barrier_init(&start_line, NULL, nr_users + 1);
	for (user = users; user < users + nr_users; user++) {
		set_up_user(user, argv[1], argv[5 + (user - users)]);
		user->being_erased = otp_job == !strcmp(user->kind, "otp") &&
				     user->offset - offset < length;
		if (pthread_create(&user->thread, NULL, run_user, user))
			errx(1, "cannot start a thread");
	}

	move_to_cpu(1);
	pthread_barrier_wait(&start_line);
	start = now_ns();
	call_begins();
	begun = true;
	run_job(fd, argv[2], offset, length);
	call_ends();
	printf("job %lld\n", (now_ns() - start) / 1000);
	finished = true;

	for (user = users; user < users + nr_users; user++) {
		pthread_join(user->thread, NULL);
		printf("%s %lu %lld\n", user->kind, user->calls, user->busy_ns / user->calls);
	}
	if (two_cpus)
		printf("overlaps %lu\n", overlaps);
	return 0;
}
