// SPDX-License-Identifier: GPL-2.0-only
/* NOR simulator: the bus, the control pins and power, which the chips share */
#include "nor29sim.h"

#define RESET_PULSE_NS		500	/* tRP */
#define RESET_HIGH_NS		50	/* tRH */
#define RESET_BUSY_NS		20000	/* tREADY */
#define ACC_RAMP_NS		250	/* tVHH */
#define VID_RAMP_NS		500	/* tVIDR */
/* Past every rule on a pin, also with a margin and the simulator's running time. */
#define PINS_WATCHED_NS		5000

static bool any_busy(const struct nor_sim *nor)
{
	return nor->chips[0].busy || nor->chips[1].busy;
}

static u64 reset_done(const struct nor_sim *nor)
{
	return nor->reset_fell + nor->reset_takes_ns;
}

/* RY/BY# is open drain, and the chips share one wire. */
void nor_update_ready(struct nor_sim *nor)
{
	bool resetting = nor->sim.now < reset_done(nor);

	if (resetting)
		sim_set_alarm(&nor->sim, reset_done(nor));
	sim_set_ready(&nor->sim, NOR_RDY, !resetting && !any_busy(nor));
}

void nor_alarm(struct sim *sim)
{
	struct nor_sim *nor = to_nor(sim);
	struct nor_chip *chip;

	for (chip = nor->chips; chip; chip = chip->next)
		nor_advance(chip);
	if (unlikely(nor->reset_takes_ns))
		nor_update_ready(nor);
}

static void follow_acc(struct nor_chip *chip)
{
	chip->bypass = nor_pin(chip, NOR_ACC);
	chip->bypass_banks = NOR_BOTH_BANKS;
	chip->bypass_home = NOR_BOTH_BANKS;
	chip->step = NOR_STEP_NONE;
}

void nor_power_off(struct sim *sim, enum sim_outcome outcome)
{
	struct nor_sim *nor = to_nor(sim);
	struct nor_chip *chip;

	for (chip = nor->chips; chip; chip = chip->next)
		nor_interrupt(chip, outcome);
}

void nor_power_on(struct sim *sim)
{
	struct nor_sim *nor = to_nor(sim);
	struct nor_chip *chip;

	nor->reset_takes_ns = 0;
	nor->pins_settled = sim_pin(sim, NOR_RESET) ? 0 : SIM_NEVER;
	for (chip = nor->chips; chip; chip = chip->next)
		follow_acc(chip);
}

/* Returns false if the chips do not see the cycle. */
static noinline bool check_pins(struct nor_sim *nor)
{
	struct sim *sim = &nor->sim;

	if (!sim_pin(sim, NOR_RESET)) {
		sim_breach(sim, "access-in-reset", "RESET# is low");
		return false;
	}
	sim_check_gap(sim, "reset-recovery", nor->reset_fell, nor->reset_takes_ns);
	sim_check_gap(sim, "reset-recovery", nor->pin_changed[NOR_RESET], RESET_HIGH_NS);
	return true;
}

static __always_inline bool begin_cycles(struct nor_sim *nor, u32 offset, size_t len)
{
	struct sim *sim = &nor->sim;

	if (unlikely((offset | len) & (sim->width - 1) || (u64)offset + len > nor->size)) {
		sim_breach(sim, "bus-address", "%zu bytes at %#x", len, offset);
		return false;
	}
	return likely(sim->now >= nor->pins_settled) || check_pins(nor);
}

static unsigned int chip_addr(const struct nor_sim *nor, u32 offset)
{
	return offset >> (nor->nr_chips - 1);
}

void nor_count_op(struct nor_sim *nor)
{
	enum sim_op kind = nor->begun;
	u32 *countdown = kind == SIM_ERASE ? &nor->faults.fail_erase : &nor->faults.fail_program;

	nor->begun = SIM_ANY_OP;
	if (*countdown > (nor->faults.fail_again ? 1 : 0))
		--*countdown;
	sim_op_begun(&nor->sim, kind);
}

void nor_bus_write(struct sim *sim, u32 offset, const u8 *buf, size_t len)
{
	struct nor_sim *nor = to_nor(sim);
	struct nor_chip *chip;

	if (!begin_cycles(nor, offset, len))
		return;
	if (unlikely(sim->now < nor->pins_settled)) {
		sim_check_gap(sim, "acc-ramp", nor->pin_changed[NOR_ACC], ACC_RAMP_NS);
		sim_check_gap(sim, "vid-ramp", nor->pin_changed[NOR_VID], VID_RAMP_NS);
	}

	sim->stats[NOR_WRITES]++;
	sim_charge(sim, NOR_CYCLE_NS);
	for (chip = nor->chips; chip; chip = chip->next) {
		nor_write_cycle(chip, chip_addr(nor, offset), nor_word_of(chip, buf));
		buf += nor->chip_width;
	}
	if (nor->begun != SIM_ANY_OP)
		nor_count_op(nor);
}

static __always_inline void read_word(struct nor_sim *nor, u32 offset, u8 *buf)
{
	struct nor_chip *chip;

	nor->sim.stats[NOR_READS]++;
	sim_charge(&nor->sim, NOR_CYCLE_NS);
	for (chip = nor->chips; chip; chip = chip->next) {
		u16 word = nor_read_cycle(chip, chip_addr(nor, offset));

		*buf++ = word;
		if (nor->chip_width == 2)
			*buf++ = word >> 8;
	}
}

static noinline void read_many(struct nor_sim *nor, u32 offset, u8 *buf, size_t len)
{
	struct sim *sim = &nor->sim;
	size_t done, cycles = len / sim->width;

	if (nor->nr_chips > 1 || !nor_reads_array(nor->chips, offset, len)) {
		for (done = 0; done < len; done += sim->width)
			read_word(nor, offset + done, buf + done);
		return;
	}
	sim->stats[NOR_READS] += cycles;
	if (any_busy(nor))
		sim->stats[NOR_OTHER_BANK_READS] += cycles;
	sim_charge(sim, cycles * NOR_CYCLE_NS);
	sim_array_read(sim, offset, buf, len);
}

/* NEC's table of bus operations has no read at VACC, but a program has to be polled. */
noinline void nor_check_read_at_acc(struct nor_sim *nor, u32 offset)
{
	struct nor_chip *chip = nor->chips;

	if (nor_bank_at(chip, chip_addr(nor, offset)) != nor_bank_at(chip, chip->program_addr))
		nor_breach(chip, "acc-not-programming", "a read of the idle bank at high voltage");
}

void nor_bus_read(struct sim *sim, u32 offset, u8 *buf, size_t len)
{
	struct nor_sim *nor = to_nor(sim);

	if (unlikely(sim_pin(sim, NOR_ACC)))
		nor_check_read_at_acc(nor, offset);
	if (!begin_cycles(nor, offset, len))
		memset(buf, 0xff, len);
	else if (len == sim->width)
		read_word(nor, offset, buf);
	else
		read_many(nor, offset, buf, len);
}

static void reset_changed(struct nor_sim *nor)
{
	struct sim *sim = &nor->sim;
	struct nor_chip *chip;

	if (sim_pin(sim, NOR_RESET)) {
		sim_check_gap(sim, "reset-pulse", nor->reset_fell, RESET_PULSE_NS);
		return;
	}

	sim->stats[NOR_HARDWARE_RESETS]++;
	sim->stuck = false;
	nor->reset_fell = sim->now;
	nor->reset_takes_ns = any_busy(nor) ? sim_duration(sim, RESET_BUSY_NS, RESET_BUSY_NS) : 0;
	for (chip = nor->chips; chip; chip = chip->next) {
		nor_interrupt(chip, SIM_TORN);
		follow_acc(chip);
	}
	nor_update_ready(nor);
}

static bool working(const struct nor_chip *chip)
{
	/* A chip that has given up, or hangs, has to be switched off at some point. */
	return chip->busy && chip->busy->phase != NOR_FAILED && !chip->busy->held;
}

static void voltage_changed(struct nor_chip *chip, u32 changed)
{
	if (nor_is(chip, NOR_GENERIC)) {
		nor_breach(chip, "unsupported-command", "high voltage");
		return;
	}
	if (working(chip))
		nor_breach(chip, "voltage-while-busy", "ACC or VID was switched");
	if (changed & BIT(NOR_VID))
		nor_end_pulse(chip);
	if (!(changed & BIT(NOR_ACC)))
		return;
	if (nor_pin(chip, NOR_ACC) &&
	    (nor_suspended(chip) || chip->otp_mode || chip->mode != NOR_MODE_ARRAY))
		nor_breach(chip, "acc-not-programming", "the chip is not in plain read mode");
	follow_acc(chip);
}

/* WP# and ACC are one pin of the chip, and so are RESET# and VID. */
static void check_shared_pins(struct sim *sim)
{
	bool acc = sim_pin(sim, NOR_ACC), vid = sim_pin(sim, NOR_VID);

	if (acc && !sim_pin(sim, NOR_WP))
		sim_breach(sim, "pin-conflict", "ACC is on while WP# is low");
	if (vid && !sim_pin(sim, NOR_RESET))
		sim_breach(sim, "pin-conflict", "VID is on while RESET# is low");
	if (acc && vid)
		sim_breach(sim, "pin-conflict", "ACC and VID are both on");
}

void nor_pins_changed(struct sim *sim, u32 old_pins)
{
	unsigned long changed = sim->pins ^ old_pins;
	struct nor_sim *nor = to_nor(sim);
	struct nor_chip *chip;
	unsigned int pin;

	if (!changed)
		return;
	check_shared_pins(sim);
	if (changed & BIT(NOR_RESET))
		reset_changed(nor);
	if (changed & (BIT(NOR_ACC) | BIT(NOR_VID)))
		for (chip = nor->chips; chip; chip = chip->next)
			voltage_changed(chip, changed);

	for_each_set_bit(pin, &changed, NOR_PINS)
		nor->pin_changed[pin] = sim->now;
	if (!sim_pin(sim, NOR_RESET))
		nor->pins_settled = SIM_NEVER;
	else
		nor->pins_settled = max(reset_done(nor), sim->now) +
				    sim_duration(sim, PINS_WATCHED_NS, PINS_WATCHED_NS);
}

static const char *chip_state(const struct nor_chip *chip)
{
	static const char *const modes[] = { NULL, "id", "query", "protect", "protect" };

	if (chip->busy)
		return chip->busy->phase == NOR_FAILED ? "failed" : "busy";
	if (chip->step != NOR_STEP_NONE)
		return "mid-command";
	if (chip->mode != NOR_MODE_ARRAY)
		return modes[chip->mode];
	if (nor_suspended(chip))
		return "suspended";
	if (chip->otp_mode)
		return "otp";
	return chip->bypass ? "bypass" : NULL;
}

const char *nor_state(struct sim *sim)
{
	struct nor_sim *nor = to_nor(sim);
	struct nor_chip *chip;

	if (!sim_pin(sim, NOR_RESET))
		return "reset";
	if (sim_pin(sim, NOR_ACC) || sim_pin(sim, NOR_VID))
		return "high-voltage";
	for (chip = nor->chips; chip; chip = chip->next)
		if (chip_state(chip))
			return chip_state(chip);
	return "idle";
}
