/* SPDX-License-Identifier: GPL-2.0-only */
/* Spreads threads over two CPUs, where there are two, and counts how often they meet. */
#ifndef TWO_CPUS_H
#define TWO_CPUS_H

#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

static bool two_cpus;
static atomic_uint calls_on_cpu[2];
/* Calls that began while the other CPU had one in progress. */
static atomic_ulong overlaps;

static inline void count_cpus(void)
{
	char online[8] = "";
	int fd = open("/sys/devices/system/cpu/online", O_RDONLY);

	if (fd < 0 || read(fd, online, sizeof(online) - 1) < 0 || close(fd))
		err(2, "cannot tell which CPUs are online");
	two_cpus = !strcmp(online, "0-1\n");
}

static inline void move_to_cpu(unsigned int cpu)
{
	cpu_set_t set;

	if (!two_cpus)
		return;
	CPU_ZERO(&set);
	CPU_SET(cpu, &set);
	if (sched_setaffinity(0, sizeof(set), &set))
		err(2, "cannot move to CPU %u", cpu);
}

/* For a thread that has been moved to a CPU. */
static inline void call_begins(void)
{
	if (two_cpus) {
		int cpu = sched_getcpu();

		calls_on_cpu[cpu]++;
		overlaps += !!calls_on_cpu[!cpu];
	}
}

static inline void call_ends(void)
{
	if (two_cpus)
		calls_on_cpu[sched_getcpu()]--;
}

#endif /* TWO_CPUS_H */
