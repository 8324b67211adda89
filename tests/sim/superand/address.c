// SPDX-License-Identifier: GPL-2.0-only
/* Address cycles. */
#include "superandsim.h"

/* Two address cycles, low byte first, of which the bits from @limit up must be low. */
static unsigned int sand_decode(struct sand *chip, const u8 *cycles, unsigned int limit)
{
	unsigned int value = cycles[0] | cycles[1] << 8;

	if (value >= limit)
		sim_breach(&chip->sim, "address-out-of-range", "%#x, where %#x is the last",
			   value, limit - 1);
	return value % limit;
}

static void sand_latch_column_and_sector(struct sand *chip)
{
	struct sand_state *s = &chip->s;
	unsigned int width = chip->part->width;

	s->first = sand_decode(chip, s->address, SAND_SECTOR_BYTES / width) * width;
	s->next = s->first;
	s->sector = sand_decode(chip, s->address + 2, SAND_SECTORS);
}

static void sand_start_read(struct sand *chip)
{
	struct sand_state *s = &chip->s;
	bool page = s->mode == SAND_READ_ADDRESS;

	sand_latch_column_and_sector(chip);
	s->end = page ? round_up(s->first + 1, SAND_PAGE_BYTES) : SAND_SECTOR_BYTES;
	s->failed = false;
	sand_enter_mode(chip, page ? SAND_READ : SAND_SEQUENTIAL);
	sand_begin(chip, SAND_FETCHING, SAND_T_WB, chip->t->r);
	chip->sim.stats[page ? SAND_STAT_READ : SAND_STAT_SEQUENTIAL]++;
}

static void sand_address_complete(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	if (s->mode == SAND_ID_ADDRESS) {
		s->next = 0;
		sand_enter_mode(chip, SAND_ID);
	} else if (s->mode == SAND_ERASE_ADDRESS) {
		s->sector = sand_decode(chip, s->address, SAND_SECTORS);
		sand_enter_mode(chip, SAND_ERASE_CONFIRM);
	} else if (s->mode == SAND_INPUT_ADDRESS) {
		sand_latch_column_and_sector(chip);
		sand_enter_mode(chip, SAND_INPUT);
	} else {
		sand_start_read(chip);
	}
}

static unsigned int sand_address_length(enum sand_mode mode)
{
	switch (mode) {
	case SAND_ID_ADDRESS:
		return 1;
	case SAND_ERASE_ADDRESS:
		return 2;
	case SAND_READ_ADDRESS:
	case SAND_SEQUENTIAL_ADDRESS:
	case SAND_INPUT_ADDRESS:
		return 4;
	default:
		return 0;
	}
}

void sand_address(struct sand *chip, u8 byte)
{
	struct sand_state *s = &chip->s;

	sim_charge(&chip->sim, chip->t->wc);
	s->addressed_at = chip->sim.now;
	if (!sand_address_length(s->mode)) {
		if (byte || !sand_excused(chip))
			sim_breach(&chip->sim, "unexpected-address", "%02Xh in mode %s", byte,
				   sand_mode_name(chip));
		return;
	}
	if (s->mode == SAND_ID_ADDRESS && byte) {
		sim_breach(&chip->sim, "address-out-of-range", "%02Xh after 90h", byte);
		return;
	}
	s->address[s->address_cycles++] = byte;
	if (s->address_cycles == sand_address_length(s->mode))
		sand_address_complete(chip);
}
