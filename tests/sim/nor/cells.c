// SPDX-License-Identifier: GPL-2.0-only
/* NOR simulator: what a program or erase, whole or cut short, does to the cells */
#include <linux/hash.h>

#include "nor29sim.h"

static const u8 zeros[SZ_64K];

/* What the cells hold, leaving aside bits that read at random. */
u16 nor_cells_value(struct nor_chip *chip, unsigned int addr)
{
	const struct nor_sim *nor = chip->nor;
	unsigned int within = addr - nor->layout.overlay_start;

	if (!nor_in_otp(chip, addr))
		return nor_word_of(chip, nor->sim.array.bytes + chip->base + addr);
	if (within < nor->family->otp_size && !chip->otp_undefined)
		return nor_word_of(chip, chip->retained->otp + within);
	return hash_32(addr, 16);	/* indeterminate */
}

u16 nor_cells_read(struct nor_chip *chip, unsigned int addr)
{
	struct sim *sim = &chip->nor->sim;
	u8 bytes[2];

	if (likely(!sim->array.weak_units) || nor_in_otp(chip, addr))
		return nor_cells_value(chip, addr);
	sim_array_read(sim, chip->base + addr, bytes, chip->nor->chip_width);
	return nor_word_of(chip, bytes);
}

void nor_cells_program(struct nor_chip *chip, enum sim_outcome outcome)
{
	struct nor_sim *nor = chip->nor;
	const u8 data[2] = { chip->program_data, chip->program_data >> 8 };
	unsigned int within = chip->program_addr - nor->layout.overlay_start, i;
	size_t offset = chip->base + chip->program_addr;
	struct sim_array *array = &nor->sim.array;

	if (unlikely(chip->program.otp)) {
		for (i = 0; outcome != SIM_CLEAN && i < nor->chip_width; i++)
			chip->retained->otp[within + i] &=
				data[i] | (outcome == SIM_DONE ? 0 : sim_random(&nor->sim));
	} else if (outcome != SIM_DONE || array->weak_units || array->snapshot) {
		sim_array_program(&nor->sim, offset, data, nor->chip_width, outcome);
	} else {
		/* The same in a tenth of the instructions, as the driver is waiting. */
		array->bytes[offset] &= data[0];
		if (nor->chip_width == 2)
			array->bytes[offset + 1] &= data[1];
	}
}

static void erase_otp(struct nor_chip *chip, enum sim_outcome outcome)
{
	struct nor_sim *nor = chip->nor;

	if (outcome == SIM_DONE)
		memset(chip->retained->otp, 0xff, nor->family->otp_size);
	else
		prandom_bytes_state(&nor->sim.random, chip->retained->otp, nor->family->otp_size);
}

/* No datasheet says from which end a sector is zeroed, so it is either. */
static void cut_zeroing(struct sim *sim, size_t start, size_t size, enum sim_outcome outcome)
{
	size_t edge = 2 * sim_random_below(sim, size / 2);

	if (sim_random(sim) & 1)
		sim_array_program(sim, start, zeros, edge, SIM_DONE);
	else
		sim_array_program(sim, start + edge + 2, zeros, size - edge - 2, SIM_DONE);
	sim_array_program(sim, start + edge, zeros, 2, outcome);
}

/* The erase algorithm programs every bit first, and then erases. */
static void erase_sector(struct nor_chip *chip, const struct nor_sector *sector,
			 enum sim_outcome outcome)
{
	enum nor_cut_phase phase = chip->nor->faults.cut_phase;
	struct sim *sim = &chip->nor->sim;
	size_t start = chip->base + sector->start;

	if (outcome == SIM_DONE) {
		sim_array_erase(sim, start, sector->size, outcome);
	} else if (phase == NOR_CUT_ZEROING || (phase == NOR_CUT_ANY && sim_random(sim) & 1)) {
		cut_zeroing(sim, start, sector->size, outcome);
	} else {
		sim_array_program(sim, start, zeros, sector->size, SIM_DONE);
		sim_array_erase(sim, start, sector->size, outcome);
	}
}

void nor_cells_erase(struct nor_chip *chip, enum sim_outcome outcome)
{
	unsigned int i;

	if (outcome == SIM_CLEAN)
		return;
	if (chip->erase.otp) {
		erase_otp(chip, outcome);
		return;
	}
	for_each_set_bit(i, chip->selected, NOR_MAX_SECTORS)
		erase_sector(chip, &chip->nor->layout.sectors[i], outcome);
}
