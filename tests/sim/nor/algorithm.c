// SPDX-License-Identifier: GPL-2.0-only
/*
 * NOR simulator: the automatic program and erase algorithms
 *
 * The cells change when an algorithm ends or is interrupted. An erase takes the
 * datasheet's sector time in all, the zeroing that it starts with included.
 */
#include <linux/math64.h>
#include <linux/string.h>

#include "nor29sim.h"

#define ERASE_WINDOW_NS		50000
#define REFUSED_PROGRAM_NS	1000
#define ERASE_SUSPEND_NS	20000
#define PROGRAM_SUSPEND_NS	1000
#define NEC_ERASE_RUN_NS	100000	/* from a resume to the next suspend */
#define NEC_PROGRAM_RUN_NS	5000
#define VID_SETUP_NS		4000	/* tRSP */

#define QUERY_ERASE_SUSPEND	0x46

static u64 fixed_time(const struct nor_chip *chip, u64 ns)
{
	return sim_duration(&chip->nor->sim, ns, ns);
}

/* A chip gives up, and raises DQ5, only at the maximum time. */
static u64 work_time(const struct nor_chip *chip, const struct nor_op *op,
		     const struct nor_duration *time)
{
	u32 lag = chip->nor->faults.lag_percent;
	u64 typical = op->fate == NOR_FAILS ? time->max_ns : time->typical_ns;

	if (unlikely(lag) && nor_faulty(chip))
		typical = min(typical + div_u64(typical * lag, 100), time->max_ns);
	return sim_work_time(&chip->nor->sim, typical, time->max_ns);
}

static enum nor_fate draw_fate(const struct nor_chip *chip, u32 countdown)
{
	if (likely(countdown != 1) || !nor_faulty(chip))
		return NOR_SUCCEEDS;
	return chip->nor->faults.fail_silently ? NOR_DOES_NOTHING : NOR_FAILS;
}

static void run(struct nor_chip *chip, struct nor_op *op, u64 from)
{
	op->phase = NOR_RUNNING;
	op->due = from + op->left;
	chip->busy = op;
	chip->status_reads = 0;
	sim_set_alarm(&chip->nor->sim, op->due);
	sim_set_ready(&chip->nor->sim, NOR_RDY, false);
}

static void begin(struct nor_chip *chip, struct nor_op *op, enum sim_op kind)
{
	struct nor_sim *nor = chip->nor;

	if (nor_pin(chip, NOR_VID))
		sim_check_gap(&nor->sim, "vid-setup", nor->pin_changed[NOR_VID], VID_SETUP_NS);
	op->held = nor->sim.stuck;
	op->resumed = 0;
	nor->begun = kind;
}

static void check_otp_target(struct nor_chip *chip, unsigned int addr)
{
	if (chip->otp_mode && !nor_in_overlay(chip, addr))
		nor_breach(chip, "main-array-in-otp-mode", "address %#x", addr);
}

static bool beyond_otp(const struct nor_chip *chip, unsigned int addr)
{
	return nor_in_otp(chip, addr) &&
	       addr - chip->nor->layout.overlay_start >= chip->nor->family->otp_size;
}

static bool being_erased(const struct nor_chip *chip, unsigned int addr)
{
	return chip->erase.phase == NOR_SUSPENDED && chip->erase.otp == nor_in_otp(chip, addr) &&
	       test_bit(nor_sector_at(chip, addr), chip->selected);
}

/*
 * All ones change no cell, and are the only safe way out of a half-written
 * program command. They break no rule, wherever they go.
 */
static bool program_refused(struct nor_chip *chip, unsigned int addr, u16 data)
{
	bool harmful = data != GENMASK(8 * chip->nor->chip_width - 1, 0);

	if (being_erased(chip, addr)) {
		if (harmful)
			nor_breach(chip, "program-suspended-sector", "address %#x", addr);
		return true;
	}
	if (beyond_otp(chip, addr)) {
		if (harmful)
			nor_breach(chip, "beyond-otp", "address %#x", addr);
		return true;
	}
	if (chip->erase.phase == NOR_SUSPENDED && nor_has(chip, NOR_SUSPEND_ONE_BANK) &&
	    !(chip->erase.banks & nor_bank_at(chip, addr)))
		return true;
	if (harmful)
		check_otp_target(chip, addr);
	return nor_write_protected(chip, addr);
}

void nor_start_program(struct nor_chip *chip, unsigned int addr, u16 data)
{
	const struct nor_family *family = chip->nor->family;
	bool accelerated = nor_pin(chip, NOR_ACC);
	struct nor_op *op = &chip->program;

	begin(chip, op, SIM_PROGRAM);
	nor_count(chip, accelerated ? NOR_ACCELERATED_PROGRAMS :
			chip->bypass ? NOR_BYPASS_PROGRAMS : NOR_PROGRAMS);
	chip->program_addr = addr;
	chip->program_data = data;
	op->otp = nor_in_otp(chip, addr);
	op->banks = nor_bank_at(chip, addr);
	chip->bypass_banks = op->banks;

	if (program_refused(chip, addr, data)) {
		nor_count(chip, NOR_REFUSALS);
		op->fate = NOR_DOES_NOTHING;
		op->left = fixed_time(chip, REFUSED_PROGRAM_NS);
	} else {
		op->fate = draw_fate(chip, chip->nor->faults.fail_program);
		if (data & ~nor_cells_value(chip, addr))
			op->fate = NOR_FAILS;
		op->left = work_time(chip, op,
				     accelerated ? &family->accelerated : &family->program);
	}
	run(chip, op, chip->nor->sim.now);
}

static u64 erase_time(const struct nor_chip *chip, unsigned int sectors)
{
	const struct nor_sim *nor = chip->nor;
	struct nor_duration time = nor->family->erase;

	if (nor->faults.erase_us) {
		time.typical_ns = (u64)nor->faults.erase_us * NSEC_PER_USEC;
		time.max_ns = 4 * time.typical_ns;
	}
	time.typical_ns *= sectors;
	time.max_ns *= sectors;
	if (chip->whole_chip && nor->family->chip_erase_ns && !nor->faults.erase_us)
		time.typical_ns = nor->family->chip_erase_ns;
	return work_time(chip, &chip->erase, &time);
}

static void begin_erase(struct nor_chip *chip, bool whole_chip)
{
	struct nor_op *op = &chip->erase;

	begin(chip, op, SIM_ERASE);
	op->fate = draw_fate(chip, chip->nor->faults.fail_erase);
	op->otp = false;
	op->banks = 0;
	chip->whole_chip = whole_chip;
	bitmap_zero(chip->selected, NOR_MAX_SECTORS);
}

static void select_sector(struct nor_chip *chip, unsigned int addr)
{
	const struct nor_layout *layout = &chip->nor->layout;
	unsigned int first = nor_sector_at(chip, addr), last = first;

	chip->erase.banks |= nor_bank_at(chip, addr);
	if (nor_write_protected(chip, addr)) {
		nor_count(chip, NOR_REFUSALS);
		return;
	}
	if (nor_in_otp(chip, addr)) {
		chip->erase.otp = true;
		first = nor_sector_at(chip, layout->overlay_start);
		last = nor_sector_at(chip, layout->overlay_start +
					   chip->nor->family->overlay_size - 1);
	}
	bitmap_set(chip->selected, first, last - first + 1);
}

static void run_erase(struct nor_chip *chip, u64 window_ns)
{
	struct nor_op *op = &chip->erase;
	unsigned int sectors = op->otp ? 1 : bitmap_weight(chip->selected, NOR_MAX_SECTORS);

	chip->window_end = chip->nor->sim.now + fixed_time(chip, window_ns);
	if (sectors)
		op->left = erase_time(chip, sectors);
	else
		op->left = fixed_time(chip, chip->nor->family->refused_erase_ns - window_ns);
	run(chip, op, chip->window_end);
}

void nor_add_sector(struct nor_chip *chip, unsigned int addr)
{
	nor_count(chip, NOR_SECTOR_ERASES);
	check_otp_target(chip, addr);
	select_sector(chip, addr);
	run_erase(chip, ERASE_WINDOW_NS);
}

void nor_start_sector_erase(struct nor_chip *chip, unsigned int addr)
{
	begin_erase(chip, false);
	nor_add_sector(chip, addr);
}

void nor_start_chip_erase(struct nor_chip *chip)
{
	const struct nor_layout *layout = &chip->nor->layout;
	unsigned int i;

	if (chip->otp_mode) {
		nor_breach(chip, "main-array-in-otp-mode", "chip erase");
		return;
	}
	nor_count(chip, NOR_CHIP_ERASES);
	begin_erase(chip, true);
	for (i = 0; i < layout->nr_sectors; i++)
		select_sector(chip, layout->sectors[i].start);
	run_erase(chip, 0);
}

static bool can_suspend(struct nor_chip *chip, const struct nor_op *op)
{
	if (op->phase != NOR_RUNNING || (op->held && chip->nor->sim.stuck))
		return false;
	if (op == &chip->program)
		return nor_is(chip, NOR_NEC) && !chip->bypass;
	if (!chip->nor->family->query[QUERY_ERASE_SUSPEND]) {
		nor_breach(chip, "unsupported-command", "erase suspend");
		return false;
	}
	return !chip->whole_chip;
}

static bool suspended_too_soon(struct nor_chip *chip, const struct nor_op *op)
{
	bool erase = op == &chip->erase;
	u64 min_ns = erase ? NEC_ERASE_RUN_NS : NEC_PROGRAM_RUN_NS;
	struct sim *sim = &chip->nor->sim;

	if (!nor_is(chip, NOR_NEC) || !op->resumed)
		return false;
	sim_check_gap(sim, erase ? "erase-suspend-spacing" : "program-suspend-spacing",
		      op->resumed, min_ns);
	return sim->now < op->resumed + min_ns;
}

/* No work is done from the command on, nor in a run that was too short. */
void nor_suspend(struct nor_chip *chip, unsigned int addr)
{
	struct sim *sim = &chip->nor->sim;
	struct nor_op *op = chip->busy;
	bool in_window = op == &chip->erase && sim->now < chip->window_end;
	u64 stops = sim->now;
	bool wasted;

	if (!can_suspend(chip, op))
		return;
	if (!(op->banks & nor_bank_at(chip, addr))) {
		nor_breach(chip, "suspend-wrong-bank", "address %#x", addr);
		return;
	}

	wasted = suspended_too_soon(chip, op);
	if (!in_window)
		stops += op == &chip->erase ? ERASE_SUSPEND_NS : PROGRAM_SUSPEND_NS;
	/* One that comes too late suspends nothing, and needs no resume. */
	if (op->due <= stops)
		return;
	nor_count(chip, NOR_SUSPENDS);
	if (in_window)
		chip->window_end = 0;
	else if (!wasted)
		op->left = op->due - sim->now;
	op->phase = NOR_SUSPENDING;
	op->due = stops;
	sim_set_alarm(sim, stops);
}

/* The chip remembers the address only, and not which cells it stood for. */
static void check_resume_mode(struct nor_chip *chip)
{
	const struct nor_sim *nor = chip->nor;
	unsigned int first = find_first_bit(chip->selected, NOR_MAX_SECTORS);

	if (first == NOR_MAX_SECTORS || !nor_in_overlay(chip, nor->layout.sectors[first].start) ||
	    chip->erase.otp == chip->otp_mode)
		return;
	nor_breach(chip, "resume-in-other-mode", "the erase began %s OTP mode",
		   chip->erase.otp ? "in" : "outside");
	chip->erase.otp = chip->otp_mode;
}

bool nor_resume(struct nor_chip *chip, unsigned int addr)
{
	struct nor_op *op = chip->program.phase == NOR_SUSPENDED ? &chip->program : &chip->erase;

	if (op->phase != NOR_SUSPENDED || !(op->banks & nor_bank_at(chip, addr)))
		return false;
	if (op == &chip->erase)
		check_resume_mode(chip);
	nor_count(chip, NOR_RESUMES);
	op->resumed = chip->nor->sim.now;
	run(chip, op, op->resumed);
	return true;
}

static void change_cells(struct nor_chip *chip, const struct nor_op *op, enum sim_outcome outcome)
{
	if (op->fate == NOR_DOES_NOTHING)
		return;
	if (op->fate == NOR_FAILS && outcome == SIM_DONE)
		outcome = SIM_TORN;
	if (op == &chip->program)
		nor_cells_program(chip, outcome);
	else
		nor_cells_erase(chip, outcome);
}

static void release(struct nor_chip *chip, enum nor_phase phase)
{
	chip->busy->phase = phase;
	chip->busy = NULL;
	nor_update_ready(chip->nor);
}

/* Forgets the algorithm that keeps the chip busy. */
void nor_end_op(struct nor_chip *chip)
{
	release(chip, NOR_IDLE);
}

void nor_advance(struct nor_chip *chip)
{
	struct sim *sim = &chip->nor->sim;
	struct nor_op *op = chip->busy;

	if (!op || op->phase == NOR_FAILED || (op->held && sim->stuck))
		return;
	op->held = false;
	if (sim->now < op->due) {
		sim_set_alarm(sim, op->due);
		return;
	}
	if (op->phase == NOR_SUSPENDING) {
		release(chip, NOR_SUSPENDED);
		return;
	}

	change_cells(chip, op, SIM_DONE);
	if (op->fate == NOR_FAILS) {
		sim->stats[NOR_FAILURES]++;
		op->phase = NOR_FAILED;
	} else {
		nor_end_op(chip);
	}
}

/* Power loss or RESET#: also a suspended algorithm is left half done. */
void nor_interrupt(struct nor_chip *chip, enum sim_outcome outcome)
{
	if (chip->program.phase != NOR_IDLE && chip->program.phase != NOR_FAILED)
		change_cells(chip, &chip->program, outcome);
	if (chip->erase.phase != NOR_IDLE && chip->erase.phase != NOR_FAILED)
		change_cells(chip, &chip->erase, outcome);
	memset_startat(chip, 0, mode);
}
