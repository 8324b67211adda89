// SPDX-License-Identifier: GPL-2.0-only
/* Busy periods: how they begin, show on R/B, and end. */
#include "superandsim.h"

static void sand_schedule(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	sim_set_alarm(&chip->sim, s->pin_falls_at);
	if (!s->held)
		sim_set_alarm(&chip->sim, s->task_ends_at);
}

/* The chip is busy from now, and R/B says so @lag_ns later. */
void sand_begin(struct sand *chip, enum sand_task task, u32 lag_ns, struct sand_span span)
{
	struct sand_state *s = &chip->s;
	struct sim *sim = &chip->sim;

	s->task = task;
	s->held = sim->stuck && task != SAND_STARTING && task != SAND_WAKING;
	sim->host_lost_track |= s->held;
	s->pin_falls_at = sim->now + sim_duration(sim, lag_ns, lag_ns);
	s->task_ends_at = sim->now + sim_work_time(sim, span.typical, span.max);
	sand_schedule(chip);
}

static bool sand_write_fails(struct sand *chip)
{
	if (chip->fail_after && !--chip->fail_after)
		return true;
	return chip->sagging || *sand_sector_state(chip, chip->s.sector) & SAND_WORN;
}

void sand_begin_write(struct sand *chip, enum sand_task task)
{
	const struct sand_times *t = chip->t;

	chip->s.doomed = sand_write_fails(chip);
	sand_begin(chip, task, SAND_T_WB,
		   task == SAND_PROGRAMMING ? t->prog : task == SAND_ERASING ? t->ers : t->rewrite);
	sim_op_begun(&chip->sim, task == SAND_ERASING ? SIM_ERASE : SIM_PROGRAM);
}

void sand_open_auto_read(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	s->auto_read_asleep |= s->mode == SAND_DEEP_BY_COMMAND;
	sand_enter_mode(chip, SAND_AUTO_READ);
	s->sector = 0;
	s->next = 0;
	s->end = SAND_SECTOR_BYTES;
	s->wp_latched = false;
	s->wake_due = false;
	s->ce_high_due = false;
	chip->sim.stats[SAND_STAT_AUTO_READ]++;
}

void sand_begin_auto_read(struct sand *chip)
{
	chip->s.auto_read_due = false;
	sand_open_auto_read(chip);
	sand_begin(chip, SAND_AUTO_FETCHING, 0, (struct sand_span) { SAND_T_ARBSY, SAND_T_ARBSY });
}

static void sand_become_ready(struct sand *chip, u64 when)
{
	chip->s.task = SAND_READY;
	chip->s.held = false;
	chip->s.ready_at = when;
	sim_set_ready(&chip->sim, SAND_RDY, true);
	sand_end_sequential_stop(chip);
}

/* Power or DSE ends whatever the chip is doing. */
void sand_abort(struct sand *chip, enum sim_outcome outcome)
{
	if (sand_writing(chip))
		sand_apply_write(chip, outcome);
	sand_become_ready(chip, chip->sim.now);
}

static void sand_finish(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	if (sand_writing(chip)) {
		sand_apply_write(chip, SIM_DONE);
	} else if (s->task == SAND_FETCHING || s->task == SAND_AUTO_FETCHING) {
		sand_fetch(chip);
	} else if (s->task == SAND_WAKING) {
		sand_enter_mode(chip, SAND_IDLE);
	} else if (s->task == SAND_STARTING) {
		s->started = true;
		if (s->auto_read_on)
			sand_fetch(chip);
	}

	if (s->auto_read_due)
		sand_begin_auto_read(chip);
	else
		sand_become_ready(chip, s->task_ends_at);
}

void sand_advance(struct sim *sim)
{
	struct sand *chip = to_sand(sim);
	struct sand_state *s = &chip->s;

	if (!sand_busy(chip))
		return;
	if (s->held && !sim->stuck) {
		s->held = false;
		s->task_ends_at = max(s->task_ends_at, sim->now);
	}

	/* Untimed work is over before R/B could show it, which saves an interrupt. */
	if (sim->now >= s->pin_falls_at && (s->held || s->task_ends_at > s->pin_falls_at)) {
		s->pin_falls_at = SIM_NEVER;
		sim_set_ready(sim, SAND_RDY, false);
	}
	if (!s->held && sim->now >= s->task_ends_at)
		sand_finish(chip);
	else
		sand_schedule(chip);
}
