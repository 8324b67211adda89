/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Makes the kernel's part of a run repeat. Background threads get the CPU only
 * while the program waits, and each pause ends at the same time of day and the
 * same value of jiffies % 128, by which JFFS2 picks a block to collect.
 */
#ifndef STEADY_H
#define STEADY_H

#include <sched.h>
#include <time.h>

#include "rig.h"

#define NS_PER_SECOND	1000000000ULL
#define JIFFIES_PERIOD	128

static inline void steady_begin(void)
{
	const struct sched_param priority = { .sched_priority = 1 };

	set_text("/proc/sys/kernel", "sched_rt_runtime_us", "-1");
	/* An ordinary grace period lasts a varying number of ticks. */
	set_text("/sys/kernel", "rcu_expedited", "1");
	if (sched_setscheduler(0, SCHED_FIFO, &priority))
		die("cannot get real-time priority: %m");
}

/* Puts the newest thread whose name begins with @prefix above the program. */
static inline void steady_give_way(const char *prefix)
{
	const struct sched_param priority = { .sched_priority = 2 };
	char text[64], dir[32];

	if (!try_get("/proc", "loadavg", text, sizeof(text)))
		die("cannot read /proc/loadavg: %m");
	for (int pid = atoi(strrchr(text, ' ')); pid > 0; pid--) {
		snprintf(dir, sizeof(dir), "/proc/%d", pid);
		if (try_get(dir, "comm", text, sizeof(text)) &&
		    !strncmp(text, prefix, strlen(prefix)) &&
		    !sched_setscheduler(pid, SCHED_FIFO, &priority))
			return;
	}
	die("there is no thread %s", prefix);
}

static inline void steady_pause(void)
{
	const struct timespec time_of_day = { .tv_sec = 1000000000 };
	struct timespec jiffy, wake;
	uint64_t period, ns;

	clock_getres(CLOCK_MONOTONIC_COARSE, &jiffy);
	clock_gettime(CLOCK_MONOTONIC, &wake);
	period = (uint64_t)JIFFIES_PERIOD * jiffy.tv_nsec;
	ns = wake.tv_sec * NS_PER_SECOND + wake.tv_nsec;
	ns += period - ns % period;
	wake.tv_sec = ns / NS_PER_SECOND;
	wake.tv_nsec = ns % NS_PER_SECOND;
	if (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &wake, NULL) ||
	    clock_settime(CLOCK_REALTIME, &time_of_day))
		die("cannot sleep and set the clock");
}

#endif /* STEADY_H */
