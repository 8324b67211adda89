// SPDX-License-Identifier: GPL-2.0-only
/*
 * What reads and writes do to a sector. The chip's own ECC hides small errors,
 * so a sector is either right or spoiled, and the status tells which.
 */
#include <linux/bitops.h>
#include <linux/string.h>

#include "superandsim.h"

static size_t sand_offset(unsigned int sector)
{
	return (size_t)sector * SAND_SECTOR_BYTES;
}

void sand_fetch(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	sim_array_read(&chip->sim, sand_offset(s->sector), s->buffer, SAND_SECTOR_BYTES);
	if (s->mode != SAND_AUTO_READ && *sand_sector_state(chip, s->sector) & SAND_SPOILED) {
		s->failed = true;
		s->failed_late = s->mode == SAND_SEQUENTIAL && s->status_output;
	}
	chip->sim.stats[SAND_STAT_FETCH]++;
}

/* Two wrong bytes in each page are more than the chip corrects. */
void sand_spoil(struct sand *chip, unsigned int sector)
{
	struct sim *sim = &chip->sim;
	u8 *cells = sim->array.bytes + sand_offset(sector);
	unsigned int half = SAND_PAGE_BYTES / 2, at;

	sim_array_touch(sim, sand_offset(sector), SAND_SECTOR_BYTES);
	for (at = 0; at < SAND_SECTOR_BYTES; at += half)
		cells[at + sim_random_below(sim, half)] ^= 1 + sim_random_below(sim, 0xff);
	*sand_sector_state(chip, sector) |= SAND_SPOILED | SAND_PROGRAMMED;
}

/* The pages that data input reached, if only with FFh. */
static unsigned long sand_input_pages(const struct sand_state *s)
{
	if (s->next == s->first)
		return 0;
	return GENMASK((s->next - 1) / SAND_PAGE_BYTES, s->first / SAND_PAGE_BYTES);
}

void sand_check_unprogrammed(struct sand *chip)
{
	struct sand_state *s = &chip->s;
	unsigned long again = sand_input_pages(s) & *sand_sector_state(chip, s->sector);

	if (!again)
		return;
	chip->reprograms += hweight_long(again);
	sim_breach(&chip->sim, "page-programmed-twice", "sector %u, page %d",
		   s->sector, ffs(again) - 1);
}

/* Fills the buffer around the input, so that it holds the sector as it is to be. */
static void sand_merge(struct sand *chip, u8 state)
{
	struct sand_state *s = &chip->s;
	const u8 *cells = chip->sim.array.bytes + sand_offset(s->sector);
	unsigned long kept = s->task == SAND_PROGRAMMING ? state & SAND_PROGRAMMED : 0;
	unsigned int page;

	memcpy(s->buffer, cells, s->first);
	memcpy(s->buffer + s->next, cells + s->next, SAND_SECTOR_BYTES - s->next);
	for_each_set_bit(page, &kept, SAND_PAGES)
		memcpy(s->buffer + page * SAND_PAGE_BYTES, cells + page * SAND_PAGE_BYTES,
		       SAND_PAGE_BYTES);
}

static bool sand_needs_old_data(const struct sand_state *s)
{
	if (s->task == SAND_REWRITING)
		return s->next - s->first < SAND_SECTOR_BYTES;
	return s->task == SAND_PROGRAMMING;
}

static u8 sand_state_after(const struct sand_state *s, u8 state)
{
	if (s->failed)
		return SAND_SPOILED | SAND_PROGRAMMED;
	if (s->task == SAND_ERASING)
		return 0;
	return (state & SAND_PROGRAMMED) | sand_input_pages(s);
}

void sand_apply_write(struct sand *chip, enum sim_outcome outcome)
{
	struct sand_state *s = &chip->s;
	u8 *state = sand_sector_state(chip, s->sector);
	size_t offset = sand_offset(s->sector);

	if (outcome == SIM_CLEAN)
		return;
	/* Neither changes a spoiled sector, but only the rewrite says so. */
	if ((*state & SAND_SPOILED) && sand_needs_old_data(s)) {
		s->failed = s->task == SAND_REWRITING;
		return;
	}
	if (s->doomed && outcome == SIM_DONE)
		outcome = SIM_TORN;

	/* A torn program puts the whole sector at risk, its earlier pages too. */
	if (s->task == SAND_ERASING) {
		sim_array_erase(&chip->sim, offset, SAND_SECTOR_BYTES, outcome);
	} else {
		sand_merge(chip, *state);
		sim_array_rewrite(&chip->sim, offset, s->buffer, SAND_SECTOR_BYTES, outcome);
	}

	s->failed = outcome != SIM_DONE;
	*state = (*state & SAND_WORN) | sand_state_after(s, *state);
}

/* A loaded image is sound, and its pages are programmed unless they are blank. */
void sand_loaded(struct sim *sim, size_t sector)
{
	const u8 *cells = sim->array.bytes + sand_offset(sector);
	u8 *state = sand_sector_state(to_sand(sim), sector);
	unsigned int page;

	*state &= SAND_WORN;
	for (page = 0; page < SAND_PAGES; page++)
		if (memchr_inv(cells + page * SAND_PAGE_BYTES, 0xff, SAND_PAGE_BYTES))
			*state |= BIT(page);
}
