// SPDX-License-Identifier: GPL-2.0-only
/*
 * NOR simulator: single cycles on the commonest board, in few instructions
 *
 * The common code's way in costs several times the 90 ns of a cycle on the
 * benchmark's CPU, which shows on a word that programs in 7 us. This one reaches
 * the same chip model with one look at the clock: instead of waiting out its own
 * cycle it waits for the end of the one before. Anything unusual takes the long way.
 */
#include <linux/ktime.h>

#include "../common/internal.h"
#include "nor29sim.h"

static __always_inline bool catch_up(struct sim *sim)
{
	u64 clock;

	if (!sim_timed(sim))
		return sim->alarm == SIM_NEVER;

	while (unlikely((clock = ktime_get_mono_fast_ns()) < sim->now))
		if (sim->now - clock > NOR_CYCLE_NS)
			return false;	/* behind a burst, which is too long to wait for here */
	sim->now = clock;
	if (sim->alarm <= clock)
		sim_run_alarm(sim);
	sim->now += NOR_CYCLE_NS;
	return true;
}

/* Returns true with the simulator locked and the cycle charged. */
static __always_inline bool quick_enter(struct nor_sim *nor, unsigned long offset,
					unsigned long *flags)
{
	struct sim *sim = &nor->sim;

	if (unlikely(offset & ~(nor->size - 2)))
		return false;
	if (unlikely(!raw_spin_trylock_irqsave(&sim->lock, *flags)))
		return false;
	if (likely(!sim_bus_dead(sim) && !sim->tracing && !sim->stall_us &&
		   !(sim->margin | sim->dawdle_us | sim->hold_after) && !sim_miswired(sim) &&
		   sim->now >= nor->pins_settled &&
		   catch_up(sim)))
		return true;
	raw_spin_unlock_irqrestore(&sim->lock, *flags);
	return false;
}

static __always_inline void quick_leave(struct sim *sim, unsigned long flags)
{
	if (sim->alarm <= sim->now)
		sim_run_alarm(sim);
	if (sim->irq_enabled)
		sim_arm_timer(sim);
	raw_spin_unlock_irqrestore(&sim->lock, flags);
}

static __always_inline map_word quick_read(struct map_info *map, unsigned long offset,
					   bool two_banks)
{
	struct nor_sim *nor = map_to_nor(map);
	map_word value = { };
	unsigned long flags;

	if (!quick_enter(nor, offset, &flags))
		return nor_map_read(map, offset);
	if (two_banks && unlikely(sim_pin(&nor->sim, NOR_ACC)))
		nor_check_read_at_acc(nor, offset);
	nor->sim.stats[NOR_READS]++;
	value.x[0] = nor_read_cycle(nor->chips, offset);
	quick_leave(&nor->sim, flags);
	return value;
}

map_word nor_quick_read(struct map_info *map, unsigned long offset)
{
	return quick_read(map, offset, false);
}

map_word nor_quick_read_two_banks(struct map_info *map, unsigned long offset)
{
	return quick_read(map, offset, true);
}

void nor_quick_write(struct map_info *map, const map_word value, unsigned long offset)
{
	struct nor_sim *nor = map_to_nor(map);
	unsigned long flags;

	if (!quick_enter(nor, offset, &flags)) {
		nor_map_write(map, value, offset);
		return;
	}
	nor->sim.stats[NOR_WRITES]++;
	nor_write_cycle(nor->chips, offset, value.x[0]);
	if (nor->begun != SIM_ANY_OP)
		nor_count_op(nor);
	quick_leave(&nor->sim, flags);
}
