// SPDX-License-Identifier: GPL-2.0-only
/* The bus as pins: edges of WE and RE become cycles, and the host keeps every time itself. */
#include "superandsim.h"

static u32 sand_io_mask(const struct sand *chip)
{
	return GENMASK(8 * chip->sim.width - 1, 0) << SAND_IO;
}

static enum sim_window sand_window_of_pins(struct sand *chip)
{
	struct sim *sim = &chip->sim;

	if (sim_pin(sim, SAND_CLE) && sim_pin(sim, SAND_ALE))
		sim_breach(sim, "both-latches-high", "CLE and ALE");
	if (sim_pin(sim, SAND_CLE))
		return SIM_COMMAND;
	return sim_pin(sim, SAND_ALE) ? SIM_ADDRESS : SIM_DATA;
}

static void sand_we_fell(struct sand *chip)
{
	struct sand_strobes *at = &chip->strobes;

	sim_check_gap(&chip->sim, "tWC", at->we_fell, chip->part->times->wc);
	sim_check_gap(&chip->sim, "tWH", at->we_rose, chip->t->wh);
	sim_check_gap(&chip->sim, "tRHW", at->re_rose, chip->t->rhw);
	at->we_fell = chip->sim.now;
}

static void sand_we_rose(struct sand *chip)
{
	struct sand_strobes *at = &chip->strobes;
	enum sim_window window = sand_window_of_pins(chip);
	struct sim *sim = &chip->sim;
	u8 bytes[] = { sim->pins >> SAND_IO, sim->pins >> SAND_IO >> 8 };

	sim_check_gap(sim, "tWP", at->we_fell, chip->t->wp);
	sim_check_gap(sim, "tDS", at->io_changed, chip->t->ds);
	if (~sim->driven & sand_io_mask(chip))
		sim_breach(sim, "data-not-driven", "WE rose with a data line floating");
	at->we_rose = sim->now;
	sim_write_cycles(sim, window, bytes, window == SIM_DATA ? sim->width : 1);
}

static void sand_re_fell(struct sand *chip)
{
	struct sand_strobes *at = &chip->strobes;
	struct sim *sim = &chip->sim;

	sim_check_gap(sim, "tRC", at->re_fell, chip->part->times->rc);
	sim_check_gap(sim, "tREH", at->re_rose, chip->t->reh);
	at->re_fell = sim->now;
	sim_read_cycles(sim, sand_window_of_pins(chip), at->output, sim->width);
}

static void sand_re_rose(struct sand *chip)
{
	sim_check_gap(&chip->sim, "tRP", chip->strobes.re_fell, chip->t->rp);
	chip->strobes.re_rose = chip->sim.now;
}

/* CLE, ALE and the data have the same hold time, and none may change within a cycle. */
static void sand_check_levels(struct sand *chip, u32 changed)
{
	struct sand_strobes *at = &chip->strobes;
	struct sim *sim = &chip->sim;
	u32 latches = changed & (BIT(SAND_CLE) | BIT(SAND_ALE));
	u32 driven = sim->driven & sand_io_mask(chip);
	bool io = (changed & sand_io_mask(chip)) || driven != at->driven;

	if (latches || io)
		sim_check_gap(sim, "tDH", at->we_rose, chip->t->dh);
	if (latches && !sim_pin(sim, SAND_WE))
		sim_breach(sim, "latch-changed-in-cycle", "CLE or ALE, while WE is low");
	if (driven && !at->driven)
		sim_check_gap(sim, "tRHZ", at->re_rose, chip->t->rhz);
	if (!sim_pin(sim, SAND_RE) && (driven || !sim_pin(sim, SAND_WE)))
		sim_breach(sim, "bus-contention", "RE is low while the host drives the bus");
	if (io)
		at->io_changed = sim->now;
	at->driven = driven;
}

void sand_strobes_changed(struct sand *chip, u32 rose, u32 fell)
{
	if (chip->ce == SAND_CE_GPIO && sim_pin(&chip->sim, SAND_CE))
		return;

	sand_check_levels(chip, rose | fell);
	if (fell & BIT(SAND_WE))
		sand_we_fell(chip);
	if (rose & BIT(SAND_WE))
		sand_we_rose(chip);
	if (fell & BIT(SAND_RE))
		sand_re_fell(chip);
	if (rose & BIT(SAND_RE))
		sand_re_rose(chip);
}

/* What the data lines show, in their place among the pins. */
u32 sand_sample_io(struct sand *chip)
{
	const struct sand_strobes *at = &chip->strobes;
	struct sim *sim = &chip->sim;

	if (sim_bus_dead(sim))
		return sim_dead_byte(sim) ? SAND_IO_PINS : 0;
	if (sim_pin(sim, SAND_RE) || (chip->ce == SAND_CE_GPIO && sim_pin(sim, SAND_CE)))
		return SAND_IO_PINS;

	sim_check_gap(sim, "tREA", at->re_fell, chip->t->rp);
	return (at->output[0] | at->output[1] << 8) << SAND_IO;
}
