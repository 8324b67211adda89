// SPDX-License-Identifier: GPL-2.0-only
/* NOR simulator: read cycles */
#include "nor29sim.h"

#define DQ2	BIT(2)
#define DQ3	BIT(3)
#define DQ5	BIT(5)
#define DQ6	BIT(6)
#define DQ7	BIT(7)

/* Where a datasheet says "don't care", something other than zero. */
#define UNDEFINED_HIGH_BYTE	0x5a00

static bool selected_for_erase(const struct nor_chip *chip, unsigned int addr)
{
	return chip->erase.phase != NOR_IDLE && test_bit(nor_sector_at(chip, addr), chip->selected);
}

static u8 toggle(struct nor_chip *chip, u8 bits)
{
	chip->toggles ^= bits;
	return chip->toggles & bits;
}

/* DQ7 is valid only at the right address. Elsewhere it says "finished". */
static u8 program_status(struct nor_chip *chip, unsigned int addr)
{
	u8 status = toggle(chip, DQ6) | (chip->program_data & DQ7);

	if (addr == chip->program_addr)
		status ^= DQ7;
	return nor_is(chip, NOR_NEC) ? status | DQ2 : status;
}

static u8 erase_status(struct nor_chip *chip, unsigned int addr)
{
	u8 status = chip->nor->sim.now < chip->window_end ? 0 : DQ3;

	if (!status && nor_has(chip, NOR_QUIET_WINDOW))
		return DQ7;
	if (selected_for_erase(chip, addr))
		return status | toggle(chip, DQ6 | DQ2);
	if (!bitmap_empty(chip->selected, NOR_MAX_SECTORS))
		status |= DQ7;
	return status | toggle(chip, DQ6);
}

/* Whether the algorithm ends, and well, while this read cycle is under way. */
static bool ends_in_this_cycle(struct nor_chip *chip, struct nor_op *op)
{
	struct sim *sim = &chip->nor->sim;

	if (op->phase != NOR_RUNNING || op->held)
		return false;
	if (++chip->status_reads == chip->nor->faults.finish_at_read && nor_faulty(chip)) {
		op->due = sim->now;
		sim_set_alarm(sim, op->due);
	}
	return op->due <= sim->now && op->fate == NOR_SUCCEEDS;
}

static u16 read_status(struct nor_chip *chip, unsigned int addr)
{
	struct nor_op *op = chip->busy;
	bool program = op == &chip->program;
	u8 status = program ? program_status(chip, addr) : erase_status(chip, addr);

	nor_count(chip, NOR_STATUS_READS);
	sim_answered_busy(&chip->nor->sim);
	if (op->phase == NOR_FAILED)
		return status | DQ5;
	/* DQ7 turns to data ahead of the other bits. */
	if (ends_in_this_cycle(chip, op))
		status = (status & ~DQ7) | (program ? chip->program_data & DQ7 : DQ7);
	return status;
}

static u16 id_word(const struct nor_chip *chip, unsigned int addr, unsigned int reg)
{
	const struct nor_sim *nor = chip->nor;

	switch (reg) {
	case 0:
		return nor->maker;
	case 1:
		return nor->device;
	case 2:
		return UNDEFINED_HIGH_BYTE | nor_shows_protected(chip, addr);
	case 3:
		return UNDEFINED_HIGH_BYTE | (nor->factory_otp ? 0x80 : 0);
	default:
		return 0;
	}
}

static u16 read_register(const struct nor_chip *chip, unsigned int addr)
{
	const struct nor_sim *nor = chip->nor;
	unsigned int reg = (addr >> nor->reg_shift) & 0xff;
	u16 word;

	if (chip->mode == NOR_MODE_ID)
		word = id_word(chip, addr, reg);
	else if (chip->mode == NOR_MODE_QUERY)
		word = nor->query[nor_is(chip, NOR_NEC) ? reg & 0x7f : reg];
	else if (nor_in_otp(chip, addr))
		word = chip->retained->otp_protected;
	else
		word = nor_shows_protected(chip, addr);

	/* In byte mode A-1 picks the half. */
	return nor->reg_shift && addr & 1 ? word >> 8 : word;
}

static bool shows_register(const struct nor_chip *chip, unsigned int addr)
{
	if (chip->mode == NOR_MODE_ID || chip->mode == NOR_MODE_QUERY)
		return chip->mode_bank == nor_bank_at(chip, addr);
	return chip->mode == NOR_MODE_VERIFY;
}

static noinline u16 read_in_any_state(struct nor_chip *chip, unsigned int addr)
{
	if (chip->busy) {
		if (chip->busy->banks & nor_bank_at(chip, addr))
			return read_status(chip, addr);
		nor_count(chip, NOR_OTHER_BANK_READS);
	}
	if (shows_register(chip, addr))
		return read_register(chip, addr);
	if (selected_for_erase(chip, addr) &&
	    (chip->erase.otp == nor_in_otp(chip, addr) || nor_has(chip, NOR_DEAF_SUSPEND))) {
		nor_count(chip, NOR_STATUS_READS);
		return DQ7 | DQ6 | toggle(chip, DQ2);
	}
	return nor_cells_read(chip, addr);
}

u16 nor_read_cycle(struct nor_chip *chip, unsigned int addr)
{
	const struct sim_array *array = &chip->nor->sim.array;

	if (chip->busy || chip->mode != NOR_MODE_ARRAY || chip->erase.phase != NOR_IDLE ||
	    chip->otp_mode || array->weak_units)
		return read_in_any_state(chip, addr);
	return nor_word_of(chip, array->bytes + chip->base + addr);
}

/* True if every read in the range would return the main array. */
bool nor_reads_array(const struct nor_chip *chip, unsigned int addr, unsigned int len)
{
	unsigned int banks = nor_bank_at(chip, addr) | nor_bank_at(chip, addr + len - 1);
	unsigned int last = nor_sector_at(chip, addr + len - 1);

	if (chip->mode != NOR_MODE_ARRAY || chip->otp_mode)
		return false;
	if (chip->busy && chip->busy->banks & banks)
		return false;
	return chip->erase.phase == NOR_IDLE ||
	       find_next_bit(chip->selected, last + 1, nor_sector_at(chip, addr)) > last;
}
