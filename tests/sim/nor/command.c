// SPDX-License-Identifier: GPL-2.0-only
/*
 * NOR simulator: write cycles
 *
 * The datasheets define what a wrong sequence does: it ends the command. A host
 * that does not know the chip's width or state has to send such sequences, so
 * they are counted and break no rule. A well-formed command that the chip cannot
 * take in its present state does.
 */
#include "nor29sim.h"

enum {
	CMD_EXIT	= 0x00,
	CMD_CHIP_ERASE	= 0x10,
	CMD_BYPASS	= 0x20,
	CMD_SECTOR	= 0x30,		/* also resume */
	CMD_UNLOCK2	= 0x55,
	CMD_PROTECT	= 0x60,
	CMD_ERASE	= 0x80,
	CMD_OTP		= 0x88,
	CMD_ID		= 0x90,		/* also starts both exits */
	CMD_QUERY	= 0x98,
	CMD_PROGRAM	= 0xa0,
	CMD_UNLOCK1	= 0xaa,
	CMD_SUSPEND	= 0xb0,
	CMD_RESET	= 0xf0,
	CMD_NONE	= 0xff,
};

/* A10 to A0 are decoded, and A-1 in byte mode. */
static bool at_pattern(const struct nor_chip *chip, unsigned int addr, unsigned int pattern)
{
	const struct nor_sim *nor = chip->nor;
	bool has_a_minus_1 = nor->reg_shift && nor->chip_width == 1;

	if (has_a_minus_1 && (addr & 1) == (pattern & 1))
		return false;
	return ((addr >> nor->reg_shift) & 0x7ff) == pattern;
}

static bool at_555(const struct nor_chip *chip, unsigned int addr)
{
	return at_pattern(chip, addr, 0x555);
}

static bool is_unlock1(const struct nor_chip *chip, unsigned int addr, u8 command)
{
	return command == CMD_UNLOCK1 && at_555(chip, addr);
}

static bool is_unlock2(const struct nor_chip *chip, unsigned int addr, u8 command)
{
	return command == CMD_UNLOCK2 && at_pattern(chip, addr, 0x2aa);
}

static bool deaf(const struct nor_chip *chip)
{
	return nor_suspended(chip) && nor_has(chip, NOR_DEAF_SUSPEND);
}

static bool is_query(const struct nor_chip *chip, unsigned int addr, u8 command)
{
	unsigned int lines = (nor_is(chip, NOR_NEC) ? 7 : 8) + chip->nor->reg_shift;

	return command == CMD_QUERY && !chip->nor->query_silent && !deaf(chip) &&
	       (addr & GENMASK(lines - 1, 0)) == 0x55 << chip->nor->reg_shift;
}

/* These start nothing, and a host cannot always know whether the chip is busy. */
static bool harmless_while_busy(u8 command)
{
	return command == CMD_RESET || command == CMD_NONE || command == CMD_SUSPEND ||
	       command == CMD_SECTOR;
}

static bool write_after_failure(struct nor_chip *chip, u8 command)
{
	if (!harmless_while_busy(command))
		nor_breach(chip, "failure-not-reset", "%02xh while DQ5 is set", command);
	/* On the Hynix part any write clears the error, and is lost. */
	if (command != CMD_RESET && !nor_is(chip, NOR_HYNIX))
		return false;
	nor_end_op(chip);
	return true;
}

static bool write_while_busy(struct nor_chip *chip, unsigned int addr, u8 command)
{
	bool in_window = chip->busy == &chip->erase && chip->nor->sim.now < chip->window_end;

	if (chip->busy->phase == NOR_FAILED)
		return write_after_failure(chip, command);
	if (!harmless_while_busy(command))
		nor_breach(chip, "command-while-busy", "%02xh at %#x", command, addr);
	else if (command == CMD_SECTOR && chip->busy->phase == NOR_SUSPENDING)
		nor_breach(chip, "resume-before-suspended", "the chip will stay suspended");

	if (command == CMD_SUSPEND)
		nor_suspend(chip, addr);
	else if (!in_window)
		return false;
	else if (command == CMD_SECTOR)
		nor_add_sector(chip, addr);
	else
		nor_end_op(chip);
	return true;
}

static bool changes_cells_or_mode(u8 command)
{
	return command == CMD_PROGRAM || command == CMD_ERASE || command == CMD_BYPASS ||
	       command == CMD_OTP || command == CMD_PROTECT;
}

/* Whether @command, after 90h, ends unlock bypass or OTP mode. */
static bool is_exit(const struct nor_chip *chip, u8 command)
{
	if (command == CMD_RESET)
		return nor_is(chip, NOR_NEC);
	return command == CMD_EXIT && !nor_has(chip, NOR_EXIT_BY_RESET);
}

static bool write_in_bypass(struct nor_chip *chip, enum nor_step step, unsigned int addr,
			    u8 command)
{
	bool accelerated = nor_pin(chip, NOR_ACC);

	if (step == NOR_STEP_BYPASS_90) {
		if (!is_exit(chip, command))
			return false;
		chip->bypass = accelerated;
	} else if (command == CMD_ID && chip->bypass_banks & nor_bank_at(chip, addr)) {
		chip->step = NOR_STEP_BYPASS_90;
	} else {
		if (accelerated && (command == CMD_UNLOCK1 || command == CMD_QUERY))
			nor_breach(chip, "acc-not-programming", "%02xh at high voltage", command);
		else if (command == CMD_ERASE)
			nor_breach(chip, "command-in-wrong-mode", "erase in unlock bypass");
		return false;
	}
	return true;
}

static void enter_query(struct nor_chip *chip, unsigned int addr)
{
	nor_count(chip, NOR_QUERIES);
	/* Only Hynix promises that one reset leaves both modes. */
	chip->query_from_id = chip->mode == NOR_MODE_ID && !nor_is(chip, NOR_HYNIX);
	chip->mode = NOR_MODE_QUERY;
	chip->mode_bank = nor_bank_at(chip, addr);
}

static bool write_in_id_or_query(struct nor_chip *chip, unsigned int addr, u8 command)
{
	bool id = chip->mode == NOR_MODE_ID;

	if (id && chip->otp_mode && is_exit(chip, command)) {
		chip->otp_mode = false;
		chip->mode = NOR_MODE_ARRAY;
	} else if (command == CMD_RESET) {
		chip->mode = !id && chip->query_from_id ? NOR_MODE_ID : NOR_MODE_ARRAY;
	} else if (id && is_query(chip, addr, command)) {
		enter_query(chip, addr);
	} else if (id && chip->otp_mode && command == CMD_EXIT) {
		chip->mode = NOR_MODE_ARRAY;
	} else {
		if (changes_cells_or_mode(command))
			nor_breach(chip, "command-in-wrong-mode", "%02xh in %s mode", command,
				   id ? "ID" : "query");
		return false;
	}
	return true;
}

static bool first_cycle(struct nor_chip *chip, unsigned int addr, u8 command)
{
	if (is_unlock1(chip, addr, command))
		chip->step = NOR_STEP_AA;
	else if (is_query(chip, addr, command))
		enter_query(chip, addr);
	else if (command == CMD_SECTOR)
		return nor_resume(chip, addr);
	else if (command == CMD_PROTECT)
		return nor_protect_setup(chip);
	else
		return command == CMD_RESET;
	return true;
}

static bool command_allowed(struct nor_chip *chip, u8 command)
{
	bool needs_idle = command == CMD_ERASE || command == CMD_BYPASS;

	if (nor_is(chip, NOR_GENERIC) && (command == CMD_BYPASS || command == CMD_OTP))
		nor_breach(chip, "unsupported-command", "%02xh", command);
	else if (chip->program.phase == NOR_SUSPENDED && changes_cells_or_mode(command))
		nor_breach(chip, "command-while-suspended", "%02xh in program suspend", command);
	else if (chip->erase.phase == NOR_SUSPENDED && needs_idle)
		nor_breach(chip, "command-while-suspended", "%02xh in erase suspend", command);
	else if (chip->otp_mode && command == CMD_BYPASS)
		nor_breach(chip, "command-in-wrong-mode", "unlock bypass in OTP mode");
	else
		return true;
	return false;
}

static bool third_cycle(struct nor_chip *chip, unsigned int addr, u8 command)
{
	if (!at_555(chip, addr) || !command_allowed(chip, command))
		return false;

	switch (command) {
	case CMD_PROGRAM:
		chip->step = NOR_STEP_A0;
		return true;
	case CMD_ERASE:
		chip->step = NOR_STEP_80;
		return true;
	case CMD_BYPASS:
		chip->bypass = true;
		chip->bypass_banks = NOR_BOTH_BANKS;
		chip->bypass_home = nor_bank_at(chip, addr);
		return true;
	case CMD_OTP:
		if (deaf(chip))
			return false;
		nor_count(chip, NOR_OTP_ENTRIES);
		chip->otp_mode = true;
		chip->otp_undefined = false;
		return true;
	case CMD_ID:
		nor_count(chip, NOR_IDS);
		chip->mode = NOR_MODE_ID;
		chip->mode_bank = nor_bank_at(chip, addr);
		return true;
	default:
		return command == CMD_RESET;
	}
}

static bool sixth_cycle(struct nor_chip *chip, unsigned int addr, u8 command)
{
	if (command == CMD_SECTOR)
		nor_start_sector_erase(chip, addr);
	else if (command == CMD_CHIP_ERASE && at_555(chip, addr))
		nor_start_chip_erase(chip);
	else
		return false;
	return true;
}

static bool step_if(struct nor_chip *chip, bool matches, enum nor_step next)
{
	if (matches)
		chip->step = next;
	return matches;
}

static bool write_in_sequence(struct nor_chip *chip, enum nor_step step, unsigned int addr,
			      u8 command)
{
	switch (step) {
	case NOR_STEP_AA:
		return step_if(chip, is_unlock2(chip, addr, command), NOR_STEP_55);
	case NOR_STEP_55:
		return third_cycle(chip, addr, command);
	case NOR_STEP_80:
		return step_if(chip, is_unlock1(chip, addr, command), NOR_STEP_80_AA);
	case NOR_STEP_80_AA:
		return step_if(chip, is_unlock2(chip, addr, command), NOR_STEP_80_55);
	case NOR_STEP_80_55:
		return sixth_cycle(chip, addr, command);
	default:
		return first_cycle(chip, addr, command);
	}
}

static noinline void write_in_any_state(struct nor_chip *chip, unsigned int addr, u16 data)
{
	enum nor_step step = chip->step;
	bool taken = true;

	if (unlikely(nor_has(chip, NOR_BYPASS_ONE_BANK)) && step == NOR_STEP_A0 && chip->bypass &&
	    !(chip->bypass_home & nor_bank_at(chip, addr)))
		return;

	chip->step = NOR_STEP_NONE;
	if (step == NOR_STEP_A0)
		nor_start_program(chip, addr, data);	/* F0h too is data here */
	else if (chip->busy)
		taken = write_while_busy(chip, addr, data);
	else if (chip->bypass)
		taken = write_in_bypass(chip, step, addr, data);
	else if (chip->mode == NOR_MODE_ARRAY)
		taken = write_in_sequence(chip, step, addr, data);
	else if (chip->mode == NOR_MODE_ID || chip->mode == NOR_MODE_QUERY)
		taken = write_in_id_or_query(chip, addr, data);
	else
		nor_protect_write(chip, addr, data);

	if (!taken)
		nor_count(chip, NOR_IGNORED_WRITES);
}

void nor_write_cycle(struct nor_chip *chip, unsigned int addr, u16 data)
{
	if (chip->bypass && (u8)data == CMD_PROGRAM && chip->step == NOR_STEP_NONE && !chip->busy)
		chip->step = NOR_STEP_A0;
	else
		write_in_any_state(chip, addr, data);
}
