// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holding a caller between two accesses to the chip, with whatever locks its
 * driver has taken. It spins with interrupts on, so a panic can stop it.
 */
#include <linux/preempt.h>
#include <linux/smp.h>

#include "internal.h"

#define SIM_HELD_CPU	1

static bool sim_on_held_cpu(void)
{
	return num_online_cpus() == 1 || smp_processor_id() == SIM_HELD_CPU;
}

/* An access ends. @flags are its caller's. */
bool sim_hold_is_due(struct sim *sim, unsigned long flags)
{
	const char *state;

	if (!sim->hold_after || !sim_on_held_cpu() || irqs_disabled_flags(flags))
		return false;

	state = sim->family->state(sim);
	if ((*sim->hold_state && strcmp(state, sim->hold_state)) || --sim->hold_after)
		return false;
	WRITE_ONCE(sim->held_in, state);
	return true;
}

void sim_hold_caller(struct sim *sim)
{
	if (WARN(num_online_cpus() == 1 && !(IS_ENABLED(CONFIG_PREEMPT) && preemptible()),
		 "cannot hold a caller that would keep the only CPU to itself\n"))
		WRITE_ONCE(sim->held_in, NULL);

	while (READ_ONCE(sim->held_in))
		cpu_relax();
}

void sim_hold_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%s\n", sim->held_in ?: "no");
}

int sim_hold_store(struct sim *sim, char *line)
{
	int err = kstrtou32(sim_next_word(&line), 0, &sim->hold_after);

	if (err)
		return err;
	strscpy(sim->hold_state, sim_next_word(&line), sizeof(sim->hold_state));
	WRITE_ONCE(sim->held_in, NULL);
	return 0;
}
