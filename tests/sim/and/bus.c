// SPDX-License-Identifier: GPL-2.0-only
/*
 * The two ways to the dies: windows, whose glue meets the nanosecond times
 * itself, and bare pins, where every edge is checked. CE and RES are always pins.
 */
#include "andsim.h"

/* Times in ns that both datasheets agree on. */
#define T_CWC	120	/* write cycle */
#define T_WP	60	/* WE low */
#define T_WPH	40	/* WE high */
#define T_DS	50	/* command or address before WE rises */
#define T_DH	10	/* and after */
#define T_CDH	20	/* CDE after WE rises */
#define T_SCC	50	/* SC cycle */
#define T_SP	20	/* SC high */
#define T_SPL	20	/* SC low */
#define T_SDH	30	/* data after SC rises */
#define T_SCHW	20	/* SC low after WE rises */
#define T_SOH	50	/* OE low after SC rises */
#define T_CDOH	50	/* OE low after CDE changes */
#define T_OEPS	40	/* WE high to OE low, for the status */
#define T_OE	60	/* OE to valid output */
#define T_CE	120	/* CE to valid output */
#define T_CDAC	50	/* CDE to valid output */
#define T_DF	40	/* OE high to floating output */
#define T_CPH	200	/* CE high */
#define T_CESR	1000	/* CE high before RES falls */

#define STROBE_PINS	(BIT(PIN_OE) | BIT(PIN_WE) | BIT(PIN_CDE) | BIT(PIN_SC))

static bool andsim_selected(const struct andsim_die *die)
{
	return !sim_pin(&die->chip->sim, PIN_CE0 + die->number);
}

/* The die that a cycle reaches, if any. */
static struct andsim_die *andsim_target(struct andsim *chip)
{
	struct andsim_die *die, *target = NULL;

	for (die = chip->dies; die < andsim_dies_end(chip); die++) {
		if (!andsim_selected(die))
			continue;
		if (target) {
			sim_breach(&chip->sim, "both-selected", "a cycle with both CEs low");
			return NULL;
		}
		target = die;
	}
	if (target && !sim_pin(&chip->sim, PIN_RES)) {
		sim_breach(&chip->sim, "deep-standby", "a cycle with RES low");
		return NULL;
	}
	return target;
}

static void andsim_latch(struct andsim_die *die, bool cde, u8 byte)
{
	if (cde && !die->chip->cde_low)
		andsim_latch_address(die, byte);
	else
		andsim_latch_command(die, byte);
}

void andsim_window_write(struct sim *sim, u32 window, const u8 *buf, size_t len)
{
	struct andsim *chip = to_andsim(sim);
	struct andsim_die *die = andsim_target(chip);

	if (window == SIM_DATA) {
		/* The glue stretches no cycle to microseconds. */
		if (die && chip->part->t_cdss >= NSEC_PER_USEC)
			sim_check_gap(sim, "tCDSS", chip->fell_at[PIN_CDE], chip->part->t_cdss);
		if (die)
			andsim_shift_in(die, buf, len);
		sim_charge(sim, len * T_SCC);
		return;
	}

	while (len-- && sim->powered) {
		sim_charge(sim, T_CWC);
		if (window == SIM_ADDRESS)
			chip->fell_at[PIN_CDE] = sim->now;
		if (die)
			andsim_latch(die, window == SIM_ADDRESS, *buf++);
	}
}

void andsim_window_read(struct sim *sim, u32 window, u8 *buf, size_t len)
{
	struct andsim_die *die = andsim_target(to_andsim(sim));

	if (!die)
		memset(buf, 0xff, len);
	else if (window == SIM_DATA)
		andsim_shift_out(die, buf, len);
	else
		memset(buf, andsim_read_register(die, window == SIM_ADDRESS), len);
	sim_charge(sim, len * (window == SIM_DATA ? T_SCC : T_CWC));
}

static void andsim_ce_changed(struct andsim_die *die)
{
	struct andsim *chip = die->chip;
	struct sim *sim = &chip->sim;

	chip->output_valid = false;
	if (!sim_pin(sim, PIN_RES)) {
		die->deselected_at = sim->now;
	} else if (andsim_selected(die)) {
		sim_check_gap(sim, "tCPH", die->deselected_at, T_CPH);
		sim_check_gap(sim, "tRP", chip->rose_at[PIN_RES], chip->part->t_rp);
		if (sim_pin(sim, PIN_SC))
			sim_breach(sim, "tSCS", "CE fell with SC high");
		die->selected_at = sim->now;
	} else {
		if (!sim_pin(sim, PIN_WE))
			sim_breach(sim, "tCEH", "CE rose with WE low");
		die->deselected_at = sim->now;
		andsim_deselect(die);
	}
}

static void andsim_res_fell(struct andsim_die *die)
{
	struct sim *sim = &die->chip->sim;

	if (andsim_selected(die))
		sim_breach(sim, "tCESR", "RES fell with CE low");
	else
		sim_check_gap(sim, "tCESR", die->deselected_at, T_CESR);
	/* A die that hangs leaves the host no other way out. */
	if (die->work == WORK_CHANGE && !die->held)
		sim_breach(sim, "reset-while-busy", "die %u", die->number);
	if (die->held)
		sim->stuck = false;
	andsim_reset_die(die, SIM_TORN);
}

static void andsim_res_rose(struct andsim_die *die)
{
	struct sim *sim = &die->chip->sim;
	u32 ns = die->chip->part->t_rp;

	if (andsim_selected(die) || !sim_pin(sim, PIN_WE))
		sim_breach(sim, "tCWRS", "RES rose with CE or WE low");
	andsim_start_work(die, WORK_WAKE, sim_duration(sim, ns, ns));
}

static void andsim_res_changed(struct andsim *chip)
{
	bool high = sim_pin(&chip->sim, PIN_RES);
	struct andsim_die *die;

	chip->sim.stats[STAT_DEEP_STANDBY] += !high;
	for (die = chip->dies; die < andsim_dies_end(chip); die++) {
		if (high)
			andsim_res_rose(die);
		else
			andsim_res_fell(die);
	}
}

static u64 andsim_cde_changed_at(const struct andsim *chip)
{
	return max(chip->rose_at[PIN_CDE], chip->fell_at[PIN_CDE]);
}

/* The byte that the host offers. */
static u8 andsim_host_byte(struct sim *sim)
{
	if (~sim->driven & ANDSIM_IO_PINS)
		sim_breach(sim, "floating-input", "a byte latched from undriven lines");
	return sim->pins & ANDSIM_IO_PINS;
}

static void andsim_io_changed(struct andsim *chip)
{
	struct sim *sim = &chip->sim;

	sim_check_gap(sim, "tDH", chip->rose_at[PIN_WE], T_DH);
	sim_check_gap(sim, "tDF", chip->rose_at[PIN_OE], T_DF);
	if (chip->clocked_in)
		sim_check_gap(sim, "tSDH", chip->rose_at[PIN_SC], T_SDH);
}

static void andsim_cde_changed(struct andsim *chip)
{
	struct sim *sim = &chip->sim;

	if (!sim_pin(sim, PIN_WE))
		sim_breach(sim, "tCDS", "CDE changed with WE low");
	sim_check_gap(sim, "tCDH", chip->rose_at[PIN_WE], T_CDH);
	if (chip->clocked_in)
		sim_check_gap(sim, "tCDSH", chip->rose_at[PIN_SC], chip->part->t_cdsh);
}

static void andsim_we_changed(struct andsim_die *die)
{
	struct andsim *chip = die->chip;
	struct sim *sim = &chip->sim;

	if (!sim_pin(sim, PIN_OE) || sim_pin(sim, PIN_SC))
		sim_breach(sim, "write-mode", "a WE pulse with OE low or SC high");
	if (!sim_pin(sim, PIN_WE)) {
		sim_check_gap(sim, "tCWC", chip->fell_at[PIN_WE], T_CWC);
		sim_check_gap(sim, "tWPH", chip->rose_at[PIN_WE], T_WPH);
		sim_check_gap(sim, "tSW", chip->fell_at[PIN_SC], chip->part->t_sw);
		return;
	}

	sim_check_gap(sim, "tWP", chip->fell_at[PIN_WE], T_WP);
	sim_check_gap(sim, "tDS", chip->io_changed_at, T_DS);
	chip->output_valid = false;
	andsim_latch(die, sim_pin(sim, PIN_CDE), andsim_host_byte(sim));
}

static void andsim_oe_changed(struct andsim_die *die)
{
	struct andsim *chip = die->chip;
	struct sim *sim = &chip->sim;

	if (!sim_pin(sim, PIN_OE) && die->mode == MODE_OUTPUT)
		sim_check_gap(sim, "tOER", chip->rose_at[PIN_WE], chip->part->t_oer);
	else if (!sim_pin(sim, PIN_OE))
		sim_check_gap(sim, "tOEPS", chip->rose_at[PIN_WE], T_OEPS);
	else if (die->mode == MODE_OUTPUT)
		sim_check_gap(sim, "tSOH", chip->rose_at[PIN_SC], T_SOH);
	else if (die->mode == MODE_ID)
		sim_check_gap(sim, "tCDOH", andsim_cde_changed_at(chip), T_CDOH);
}

static void andsim_sc_rose(struct andsim_die *die)
{
	struct andsim *chip = die->chip;
	struct sim *sim = &chip->sim;
	u8 byte;

	sim_check_gap(sim, "tSCC", chip->rose_at[PIN_SC], T_SCC);
	sim_check_gap(sim, "tSPL", chip->fell_at[PIN_SC], T_SPL);
	sim_check_gap(sim, "tSCHW", chip->rose_at[PIN_WE], T_SCHW);
	chip->clocked_in = die->mode == MODE_INPUT;
	if (!chip->clocked_in) {
		if (die->mode == MODE_OUTPUT && sim_pin(sim, PIN_OE))
			sim_breach(sim, "tOES", "data clocked out with OE high");
		andsim_shift_out(die, &chip->output, 1);
		chip->output_valid = true;
		return;
	}

	if (sim_pin(sim, PIN_CDE))
		sim_breach(sim, "tCDSS", "data clocked in with CDE high");
	else
		sim_check_gap(sim, "tCDSS", chip->fell_at[PIN_CDE], chip->part->t_cdss);
	byte = andsim_host_byte(sim);
	andsim_shift_in(die, &byte, 1);
}

static void andsim_strobes_changed(struct andsim_die *die, u32 changed)
{
	struct andsim *chip = die->chip;
	struct sim *sim = &chip->sim;

	if (changed & BIT(PIN_CDE))
		andsim_cde_changed(chip);
	if (changed & BIT(PIN_OE))
		andsim_oe_changed(die);
	if (changed & BIT(PIN_WE))
		andsim_we_changed(die);
	if (changed & sim->pins & BIT(PIN_SC))
		andsim_sc_rose(die);
	else if (changed & BIT(PIN_SC))
		sim_check_gap(sim, "tSP", chip->rose_at[PIN_SC], T_SP);
}

static void andsim_check_contention(struct andsim *chip)
{
	struct sim *sim = &chip->sim;
	struct andsim_die *die;

	if (sim_pin(sim, PIN_OE) || !sim_pin(sim, PIN_RES) || !(sim->driven & ANDSIM_IO_PINS))
		return;
	for (die = chip->dies; die < andsim_dies_end(chip); die++)
		if (andsim_selected(die))
			sim_breach(sim, "contention", "host and die %u both drive I/O",
				   die->number);
}

static void andsim_stamp_edges(struct andsim *chip, unsigned long changed)
{
	struct sim *sim = &chip->sim;
	unsigned int pin;

	for_each_set_bit(pin, &changed, ANDSIM_PINS) {
		if (sim_pin(sim, pin))
			chip->rose_at[pin] = sim->now;
		else
			chip->fell_at[pin] = sim->now;
	}
}

void andsim_pins_changed(struct sim *sim, u32 old)
{
	struct andsim *chip = to_andsim(sim);
	u32 changed = old ^ sim->pins;
	bool io_changed = (changed | (chip->was_driven ^ sim->driven)) & ANDSIM_IO_PINS;
	struct andsim_die *die;

	chip->was_driven = sim->driven;
	if (changed & BIT(PIN_RES))
		andsim_res_changed(chip);
	for (die = chip->dies; die < andsim_dies_end(chip); die++)
		if (changed & BIT(PIN_CE0 + die->number))
			andsim_ce_changed(die);

	if (io_changed)
		chip->io_changed_at = sim->now;
	if ((io_changed || changed & STROBE_PINS) && !sim_bus_dead(sim)) {
		die = andsim_target(chip);
		if (die && io_changed)
			andsim_io_changed(chip);
		if (die)
			andsim_strobes_changed(die, changed);
	}
	andsim_check_contention(chip);
	if (sim_timed(sim))
		andsim_stamp_edges(chip, changed & ~ANDSIM_IO_PINS);
}

u32 andsim_sample_pins(struct sim *sim, u32 mask)
{
	struct andsim *chip = to_andsim(sim);
	u32 others = sim->pins & ~ANDSIM_IO_PINS;
	struct andsim_die *die;

	if (!(mask & ANDSIM_IO_PINS) || sim_bus_dead(sim))
		return others | sim_dead_byte(sim);
	die = andsim_target(chip);
	if (!die || sim_pin(sim, PIN_OE))
		return others | 0xff;

	sim_check_gap(sim, "tCE", die->selected_at, T_CE);
	sim_check_gap(sim, "tOE", chip->fell_at[PIN_OE], T_OE);
	if (die->mode == MODE_OUTPUT && chip->output_valid) {
		sim_check_gap(sim, "tSAC", chip->rose_at[PIN_SC], chip->t_sac);
		return others | chip->output;
	}
	if (die->mode == MODE_ID)
		sim_check_gap(sim, "tCDAC", andsim_cde_changed_at(chip), T_CDAC);
	return others | andsim_read_register(die, sim_pin(sim, PIN_CDE));
}
