// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads an MTD with one system call, while a second thread wants to run every millisecond.
 * Prints how long the read took and the longest wait of that thread, in milliseconds.
 */
#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define SETTLE_US	50000

static atomic_bool done;
static long longest_wait;

static long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void *tick(void *unused)
{
	long last = now_ms();

	while (!done) {
		long now;

		usleep(1000);
		now = now_ms();
		if (now - last > longest_wait)
			longest_wait = now - last;
		last = now;
	}
	return unused;
}

int main(int argc, char **argv)
{
	pthread_t ticker;
	ssize_t size;
	char *data;
	long took;
	int fd;

	if (argc != 3)
		errx(2, "usage: mtd-long-read DEVICE BYTES");
	size = strtoul(argv[2], NULL, 0);
	data = malloc(size);
	fd = open(argv[1], O_RDONLY);
	if (!data || fd < 0)
		err(1, "%s", argv[1]);
	/* A page fault would be a chance to schedule that the driver did not give. */
	memset(data, 1, size);
	if (pthread_create(&ticker, NULL, tick, NULL))
		errx(1, "cannot start a thread");

	usleep(SETTLE_US);
	took = now_ms();
	if (read(fd, data, size) != size)
		err(1, "read");
	took = now_ms() - took;
	done = 1;
	pthread_join(ticker, NULL);
	printf("%ld %ld\n", took, longest_wait);
	return 0;
}
