// SPDX-License-Identifier: GPL-2.0-only
/* How long the CPU has been idle. */
#include <linux/cpumask.h>
#include <linux/ktime.h>
#include <linux/sched.h>
#include <linux/tick.h>

#include "mtdbench.h"

#ifdef CONFIG_NO_HZ_COMMON

struct bench_probe bench_idle_probes[] = { { } };

u64 bench_idle_ns(void)
{
	u64 us = 0;
	int cpu;

	for_each_online_cpu(cpu)
		us += get_cpu_idle_time_us(cpu, NULL) + get_cpu_iowait_time_us(cpu, NULL);
	return div_u64(us * NSEC_PER_USEC, num_online_cpus());
}

#else

/*
 * Such a kernel counts idle time only in ticks. Add up the idle task's turns on the one CPU
 * instead. They include the interrupts that come meanwhile.
 */
static u64 idle_ns, idle_since;

static void on_switch(void *unused, bool preempt, struct task_struct *prev,
		      struct task_struct *next, unsigned int prev_state)
{
	if (is_idle_task(next))
		idle_since = ktime_get_mono_fast_ns();
	else if (is_idle_task(prev))
		idle_ns += ktime_get_mono_fast_ns() - idle_since;
}

struct bench_probe bench_idle_probes[] = {
	{ "sched_switch", on_switch },
	{ }
};

u64 bench_idle_ns(void)
{
	return idle_ns;
}

#endif
