// SPDX-License-Identifier: GPL-2.0-only
/*
 * NOR simulator: sector group and OTP protection
 *
 * After a first 60h, each further 60h starts a pulse that lasts until the next
 * write or until VID goes. 40h asks for the result.
 */
#include "nor29sim.h"

#define CMD_VERIFY		0x40
#define CMD_PULSE		0x60

#define A0			BIT(0)
#define A1			BIT(1)
#define A6			BIT(6)

#define VID_SETUP_NS		1000	/* tVRST */
#define UNPROTECT_NS		15000000

bool nor_group_protected(const struct nor_chip *chip, unsigned int addr)
{
	return chip->retained->protected_groups & BIT(nor_group_at(chip, addr));
}

static bool guarded_by_wp(const struct nor_chip *chip, unsigned int addr)
{
	const struct nor_sim *nor = chip->nor;

	return !nor_pin(chip, NOR_WP) && addr - nor->layout.wp_start < nor->family->wp_size;
}

/* What ID mode or the verify command reports. */
bool nor_shows_protected(const struct nor_chip *chip, unsigned int addr)
{
	bool shows_wp = chip->mode == NOR_MODE_ID ? nor_is(chip, NOR_NEC) :
						    nor_has(chip, NOR_WP_IN_VERIFY);

	return nor_group_protected(chip, addr) || (shows_wp && guarded_by_wp(chip, addr));
}

bool nor_write_protected(const struct nor_chip *chip, unsigned int addr)
{
	if (nor_in_otp(chip, addr))
		return chip->retained->otp_protected;
	if (nor_pin(chip, NOR_ACC))
		return false;
	if (guarded_by_wp(chip, addr))
		return true;
	return !nor_pin(chip, NOR_VID) && nor_group_protected(chip, addr);
}

static bool may_protect(struct nor_chip *chip)
{
	if (nor_is(chip, NOR_GENERIC))
		nor_breach(chip, "unsupported-command", "60h");
	else if (nor_suspended(chip))
		nor_breach(chip, "command-while-suspended", "60h");
	else if (!chip->otp_mode && !nor_pin(chip, NOR_VID))
		nor_breach(chip, "protect-without-vid", "60h outside OTP mode");
	else
		return true;
	return false;
}

bool nor_protect_setup(struct nor_chip *chip)
{
	struct nor_sim *nor = chip->nor;

	if ((chip->otp_mode && nor_has(chip, NOR_NO_OTP_LOCK)) || !may_protect(chip))
		return false;
	if (nor_pin(chip, NOR_VID))
		sim_check_gap(&nor->sim, "vid-setup", nor->pin_changed[NOR_VID], VID_SETUP_NS);
	chip->mode = NOR_MODE_PROTECT;
	return true;
}

static bool pulse_was_enough(struct nor_chip *chip, bool unprotect)
{
	u64 min_ns = unprotect ? UNPROTECT_NS : chip->nor->family->protect_ns;
	struct sim *sim = &chip->nor->sim;

	sim_check_gap(sim, unprotect ? "unprotect-pulse" : "protect-pulse", chip->pulse_start,
		      min_ns);
	if (sim_timed(sim) && sim->now < chip->pulse_start + min_ns)
		return false;
	if (nor_is(chip, NOR_HYNIX) && !nor_pin(chip, NOR_WP))
		return false;
	if (nor_faulty(chip) && ++chip->pulses < chip->nor->faults.protect_pulses)
		return false;
	chip->pulses = 0;
	return true;
}

static void unprotect_groups(struct nor_chip *chip)
{
	const struct nor_sim *nor = chip->nor;
	unsigned int one = nor_group_at(chip, nor->layout.wp_start);
	unsigned int other = nor_group_at(chip, nor->layout.wp_start + nor->family->wp_size - 1);
	unsigned long lagging = 0;

	if (nor_faulty(chip) && chip->unprotects++ < nor->faults.boot_lag)
		lagging = GENMASK(max(one, other), min(one, other));
	chip->retained->protected_groups &= lagging;
}

void nor_end_pulse(struct nor_chip *chip)
{
	bool unprotect = chip->pulse == NOR_UNPROTECT_PULSE;
	struct nor_retained *retained = chip->retained;

	if (chip->pulse == NOR_NO_PULSE)
		return;
	chip->pulse = NOR_NO_PULSE;
	if (!pulse_was_enough(chip, unprotect))
		return;

	if (unprotect)
		unprotect_groups(chip);
	else if (nor_in_otp(chip, chip->pulse_addr))
		retained->otp_protected = true;
	else
		retained->protected_groups |= BIT(nor_group_at(chip, chip->pulse_addr));
}

static void check_pulse(struct nor_chip *chip, unsigned int addr, bool unprotect)
{
	unsigned long all = GENMASK(chip->nor->layout.nr_groups - 1, 0);

	if (nor_is(chip, NOR_HYNIX) && !nor_pin(chip, NOR_WP))
		nor_breach(chip, "protect-with-wp", "WP# must be high");
	if (chip->otp_mode && (unprotect || !nor_in_overlay(chip, addr)))
		nor_breach(chip, "main-array-in-otp-mode", "60h at %#x", addr);
	else if (unprotect && !chip->unprotecting && chip->retained->protected_groups != all)
		nor_breach(chip, "unprotect-order", "groups %#lx are not protected",
			   all & ~chip->retained->protected_groups);
}

static void start_pulse(struct nor_chip *chip, unsigned int addr, bool unprotect)
{
	check_pulse(chip, addr, unprotect);
	nor_count(chip, unprotect ? NOR_UNPROTECT_PULSES : NOR_PROTECT_PULSES);
	if (unprotect != chip->unprotecting ||
	    (!unprotect && nor_group_at(chip, addr) != nor_group_at(chip, chip->pulse_addr)))
		chip->pulses = 0;
	if (!unprotect)
		chip->unprotects = 0;
	chip->unprotecting = unprotect;
	chip->pulse = unprotect ? NOR_UNPROTECT_PULSE : NOR_PROTECT_PULSE;
	chip->pulse_addr = addr;
	chip->pulse_start = chip->nor->sim.now;
}

void nor_protect_write(struct nor_chip *chip, unsigned int addr, u8 command)
{
	unsigned int lines = addr >> chip->nor->reg_shift;
	bool addressed = (lines & (A1 | A0)) == A1;

	/* A host that retries from the first 60h may send both to the group. */
	if (chip->pulse != NOR_NO_PULSE && command == CMD_PULSE && addr == chip->pulse_addr) {
		chip->pulse_start = chip->nor->sim.now;
		return;
	}

	nor_end_pulse(chip);
	if (command == CMD_PULSE && may_protect(chip)) {
		chip->mode = NOR_MODE_PROTECT;
		if (addressed)
			start_pulse(chip, addr, lines & A6);
	} else if (command == CMD_VERIFY && addressed) {
		chip->mode = NOR_MODE_VERIFY;
		chip->otp_undefined = chip->otp_mode && nor_is(chip, NOR_NEC);
	} else {
		if (command == CMD_VERIFY)
			nor_breach(chip, "verify-address", "A1 and A0 are wrong in %#x", addr);
		chip->mode = NOR_MODE_ARRAY;
	}
}
