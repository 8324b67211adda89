// SPDX-License-Identifier: GPL-2.0-only
/* Power, and the pins beside the bus: CE, WP, DSE, PRE and MRES. */
#include <linux/string.h>

#include "superandsim.h"

/* The chip stays as deaf as it was until it is ready. */
static void sand_wake(struct sand *chip, u32 lag_ns)
{
	u32 ns = lag_ns + chip->t->dbsy;

	chip->s.woken_at = chip->sim.now;
	sand_begin(chip, SAND_WAKING, lag_ns, (struct sand_span) { ns, ns });
	chip->sim.stats[SAND_STAT_WAKE]++;
}

static void sand_enable_auto_read(struct sand *chip)
{
	chip->s.auto_read_on = true;
	chip->s.auto_read_forced = true;
	sand_open_auto_read(chip);
}

static void sand_start(struct sand *chip, u32 lag_ns)
{
	struct sand_span busy = chip->t->bsy;

	sand_enter_mode(chip, SAND_IDLE);
	if (sim_pin(&chip->sim, SAND_PRE))
		sand_enable_auto_read(chip);
	sand_begin(chip, SAND_STARTING, lag_ns,
		   (struct sand_span) { lag_ns + busy.typical, lag_ns + busy.max });
}

/* A sequential read has stopped once the chip is ready and CE has been high. */
void sand_end_sequential_stop(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	if (!s->ce_high_due || !s->ce_was_high || sand_busy(chip))
		return;
	s->ce_high_due = false;
	sand_enter_mode(chip, SAND_IDLE);
}

void sand_ce_fell(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	if (s->ce_high_due) {
		sim_check_gap(&chip->sim, "tCEHS", s->ce_rose_at, chip->t->cehs);
		s->ce_was_high = true;
		sand_end_sequential_stop(chip);
	}
	sand_stretch(chip, "tCEH", s->ce_rose_at, chip->t->ceh);
	s->ce_fell_at = chip->sim.now;
}

void sand_ce_rose(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	s->ce_rose_at = chip->sim.now;
	if (s->wake_due && !sand_busy(chip))
		sand_wake(chip, SAND_T_WB);
	s->wake_due = false;
}

/* Assumed: WP falling during a write spoils the sector. */
static void sand_wp_changed(struct sand *chip, bool high)
{
	struct sand_state *s = &chip->s;
	struct sim *sim = &chip->sim;

	if (!high && sand_writing(chip)) {
		sim_breach(sim, "wp-low-while-busy", "sector %u is being written", s->sector);
		s->doomed = true;
	} else if (s->wp_latched) {
		sim_breach(sim, high ? "wp-raised-mid-command" : "wp-lowered-mid-command",
			   "in mode %s", sand_mode_name(chip));
	} else {
		sim_check_gap(sim, "tWPH", s->confirmed_at, SAND_T_WPH);
	}
	s->wp_changed_at = sim->now;
}

static bool sand_in_standby(const struct sand *chip)
{
	const struct sand_state *s = &chip->s;

	/* With CE high, a sequential stop ends unobserved. */
	if (s->ce_high_due && (chip->ce == SAND_CE_LOW || s->ce_rose_at < s->written_at))
		return false;
	return s->mode == SAND_IDLE && !sand_busy(chip) &&
	       (!s->status_output || s->status_of_stop || s->ce_high_due);
}

/* DSE stops anything. That is fair to a write only if it will never end. */
static void sand_dse_fell(struct sand *chip)
{
	struct sand_state *s = &chip->s;
	struct sim *sim = &chip->sim;
	bool failed = s->failed;

	if (sand_busy(chip) && !s->held)
		sim_breach(sim, "dse-low-while-busy", "the chip is %s", sand_mode_name(chip));
	else if (!sand_in_standby(chip) && !sand_excused(chip) && !s->held)
		sim_breach(sim, "dse-low-outside-standby", "in mode %s", sand_mode_name(chip));
	if (s->held)
		sim->stuck = false;
	sand_abort(chip, SIM_TORN);

	sand_enter_mode(chip, SAND_DEEP_BY_DSE);
	s->failed = failed;
	s->auto_read_due = false;
	s->wake_due = false;
	s->ce_high_due = false;
	s->dse_rose_at = 0;
	sim->stats[SAND_STAT_DEEP_BY_DSE]++;
}

/* Assumed: tDB, during which R/B means nothing, follows every rise of DSE. */
static void sand_dse_rose(struct sand *chip)
{
	if (sim_timed(&chip->sim))
		chip->s.dse_rose_at = chip->sim.now;
	if (chip->s.started)
		sand_wake(chip, SAND_T_DB);
	else
		sand_start(chip, SAND_T_DB);
}

/* A pulse starts an auto read, once the chip has finished what it is doing. */
static void sand_pre_fell(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	if (!s->auto_read_on || s->mode == SAND_DEEP_BY_DSE)
		return;
	s->pre_fell_at = chip->sim.now;
	if (sand_busy(chip))
		s->auto_read_due = true;
	else
		sand_begin_auto_read(chip);
}

static void sand_pre_rose(struct sand *chip)
{
	struct sand_state *s = &chip->s;
	struct sim *sim = &chip->sim;

	if (s->auto_read_on)
		sim_check_gap(sim, "tPRE", s->pre_fell_at, chip->t->pre);
	else if (s->task == SAND_STARTING && sim->now <= s->dse_rose_at + chip->t->pd)
		sand_enable_auto_read(chip);
	else if (s->mode != SAND_DEEP_BY_DSE)
		sim_breach(sim, "tPD", "PRE rose too long after DSE to turn auto read on");
}

void sand_pins_changed(struct sim *sim, u32 old_pins)
{
	struct sand *chip = to_sand(sim);
	u32 rose = sim->pins & ~old_pins;
	u32 fell = old_pins & ~sim->pins;

	if ((rose | fell) & GENMASK(SAND_MRES, 0))
		chip->s.failed_late = false;
	if (chip->ce == SAND_CE_GPIO && (fell & BIT(SAND_CE)))
		sand_ce_fell(chip);
	if (chip->ce == SAND_CE_GPIO && (rose & BIT(SAND_CE)))
		sand_ce_rose(chip);
	if (chip->on_pins)
		sand_strobes_changed(chip, rose, fell);
	if (!chip->wp_jumper && ((rose | fell) & BIT(SAND_WP)))
		sand_wp_changed(chip, rose & BIT(SAND_WP));
	if (fell & BIT(SAND_DSE))
		sand_dse_fell(chip);
	if (rose & BIT(SAND_DSE))
		sand_dse_rose(chip);
	if (fell & BIT(SAND_PRE))
		sand_pre_fell(chip);
	if (rose & BIT(SAND_PRE))
		sand_pre_rose(chip);
}

/* MRES holds the CPU in reset until the chip, and any auto read, is ready. */
u32 sand_sample_pins(struct sim *sim, u32 mask)
{
	const struct sand_state *s = &to_sand(sim)->s;
	bool ready = sim->powered && s->started && s->task != SAND_AUTO_FETCHING &&
		     (!s->auto_read_on || sim_pin(sim, SAND_PRE));
	u32 levels = sim->pins & ~(BIT(SAND_MRES) | SAND_IO_PINS);

	if (mask & SAND_IO_PINS)
		levels |= sand_sample_io(to_sand(sim));
	return levels | (ready ? BIT(SAND_MRES) : 0);
}

/*
 * Unless the host holds DSE low, the board's supervisor raises it, and tDB has
 * passed before the CPU runs.
 */
void sand_power_on(struct sim *sim)
{
	struct sand *chip = to_sand(sim);

	memset(&chip->s, 0, sizeof(chip->s));
	if (sim_pin(sim, SAND_DSE))
		sand_start(chip, 0);
	else
		sand_enter_mode(chip, SAND_DEEP_BY_DSE);
}

void sand_power_off(struct sim *sim, enum sim_outcome outcome)
{
	sand_abort(to_sand(sim), outcome);
}
