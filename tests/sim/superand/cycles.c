// SPDX-License-Identifier: GPL-2.0-only
/* Bus cycles: their times, and what the data cycles carry in each mode. */
#include <linux/string.h>

#include "superandsim.h"

#define MAKER_CODE		0x07
#define STATUS_FAILED		BIT(0)
#define STATUS_READY		BIT(6)
#define STATUS_UNPROTECTED	BIT(7)
/* What the board's pull-ups give when the chip does not drive the bus. */
#define FLOATING		0xff

/* Whether the chip notices the cycles that follow. */
static bool sand_select(struct sand *chip)
{
	const struct sand_state *s = &chip->s;
	struct sim *sim = &chip->sim;

	if (chip->ce == SAND_CE_GPIO && sim_pin(sim, SAND_CE)) {
		sim->stats[SAND_STAT_DESELECTED]++;
		return false;
	}
	if (chip->ce == SAND_CE_BUS)
		sand_ce_fell(chip);
	if (s->dse_rose_at)
		sim_check_gap(sim, "tDB", s->dse_rose_at, SAND_T_DB);
	return true;
}

static void sand_deselect(struct sand *chip)
{
	if (chip->ce == SAND_CE_BUS && chip->sim.powered)
		sand_ce_rose(chip);
}

static void sand_data_in(struct sand *chip, const u8 *buf, size_t len)
{
	struct sand_state *s = &chip->s;
	struct sim *sim = &chip->sim;
	size_t taken = min_t(size_t, len, SAND_SECTOR_BYTES - s->next);

	sim_charge(sim, (u64)chip->t->wc * (len / sim->width));
	if (s->mode != SAND_INPUT) {
		sim_breach(sim, "unexpected-data", "data input in mode %s", sand_mode_name(chip));
		return;
	}
	if (taken < len)
		sim_breach(sim, "input-past-end", "%zu bytes beyond the sector", len - taken);
	memcpy(s->buffer + s->next, buf, taken);
	s->next += taken;
}

void sand_write(struct sim *sim, u32 window, const u8 *buf, size_t len)
{
	struct sand *chip = to_sand(sim);
	size_t i;

	if (!sand_select(chip)) {
		sim_charge(sim, (u64)chip->t->wc * DIV_ROUND_UP(len, sim->width));
		return;
	}

	sand_stretch(chip, chip->s.read_at, chip->t->rhw);
	if (window == SIM_DATA)
		sand_data_in(chip, buf, len);
	for (i = 0; window != SIM_DATA && i < len && sim->powered; i++) {
		if (window == SIM_COMMAND)
			sand_command(chip, buf[i]);
		else
			sand_address(chip, buf[i]);
	}
	chip->s.written_at = sim->now;
	sand_deselect(chip);
}

/* One cycle with a byte on I/O1-8, and 00h on the upper lines. */
static void sand_put_code(const struct sand *chip, u8 *buf, u8 code)
{
	memset(buf, 0, chip->sim.width);
	buf[0] = code;
}

/* The fail bit means nothing until the chip is ready, so until then it is set. */
static u8 sand_status(struct sand *chip)
{
	u8 status = sand_protected(chip) ? 0 : STATUS_UNPROTECTED;

	chip->sim.stats[SAND_STAT_STATUS_READ]++;
	if (sand_busy(chip)) {
		sim_answered_busy(&chip->sim);
		return status | STATUS_FAILED;
	}
	if (chip->s.read_failed || chip->s.write_failed)
		status |= STATUS_FAILED;
	return status | STATUS_READY;
}

/* Each of these returns the number of bytes that the chip drove. */

static size_t sand_status_out(struct sand *chip, u8 *buf, size_t len)
{
	size_t done;

	for (done = 0; done < len; done += chip->sim.width)
		sand_put_code(chip, buf + done, sand_status(chip));
	return len;
}

static size_t sand_id_out(struct sand *chip, u8 *buf, size_t len)
{
	const u8 codes[] = { MAKER_CODE, chip->part->device_code };
	struct sand_state *s = &chip->s;
	size_t done;

	sand_stretch(chip, s->addressed_at, SAND_T_AR1);
	for (done = 0; done < len && s->next < ARRAY_SIZE(codes); done += chip->sim.width)
		sand_put_code(chip, buf + done, codes[s->next++]);
	if (done < len)
		sim_breach(&chip->sim, "read-past-end", "the ID is two cycles long");
	return done;
}

/* The "die_after" control: the bus may fail within a run of data cycles. */
static void sand_count_down_to_death(struct sand *chip, u8 *buf, size_t len)
{
	struct sim *sim = &chip->sim;
	size_t alive = (size_t)chip->die_after * sim->width;

	if (chip->die_as == SIM_BUS_ALIVE)
		return;
	if (alive > len) {
		chip->die_after -= len / sim->width;
		return;
	}
	sim->dead_bus = chip->die_as;
	chip->die_as = SIM_BUS_ALIVE;
	memset(buf + alive, sim_dead_byte(sim), len - alive);
}

static size_t sand_data_out(struct sand *chip, u8 *buf, size_t len)
{
	struct sand_state *s = &chip->s;
	size_t given = min_t(size_t, len, s->end - s->next);

	if (sand_busy(chip)) {
		sim_breach(&chip->sim, "read-while-busy", "sector %u is not fetched yet",
			   s->sector);
		return 0;
	}
	if (given < len)
		sim_breach(&chip->sim, "read-past-end", "%zu bytes too many in mode %s",
			   len - given, sand_mode_name(chip));

	sand_stretch(chip, s->addressed_at, chip->t->ar2);
	sand_stretch(chip, s->ready_at, SAND_T_RR);
	memcpy(buf, s->buffer + s->next, given);
	sand_count_down_to_death(chip, buf, given);
	s->next += given;
	return given;
}

static size_t sand_output(struct sand *chip, u8 *buf, size_t len)
{
	if (sand_deep(chip))
		return 0;
	if (chip->s.status_output)
		return sand_status_out(chip, buf, len);
	if (chip->s.mode == SAND_ID)
		return sand_id_out(chip, buf, len);
	if (sand_reading(chip))
		return sand_data_out(chip, buf, len);

	sim_breach(&chip->sim, "read-before-address", "RE in mode %s", sand_mode_name(chip));
	return 0;
}

/* A sector's last byte starts the next fetch. Assumed: not after the last sector. */
static void sand_sequential_advance(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	s->data_read_at = chip->sim.now;
	if (s->next < s->end || s->sector == SAND_SECTORS - 1)
		return;
	s->sector++;
	s->next = 0;
	sand_begin(chip, SAND_FETCHING, chip->t->srb, chip->t->r);
}

void sand_read(struct sim *sim, u32 window, u8 *buf, size_t len)
{
	struct sand *chip = to_sand(sim);
	struct sand_state *s = &chip->s;
	bool selected = sand_select(chip);
	size_t driven = 0;

	if (selected && window != SIM_DATA) {
		sim_breach(sim, "read-with-latch-high", "RE with CLE or ALE high");
	} else if (selected) {
		sand_stretch(chip, s->written_at, chip->t->whr);
		driven = sand_output(chip, buf, len);
	}
	memset(buf + driven, FLOATING, len - driven);
	sim_charge(sim, (u64)chip->t->rc * DIV_ROUND_UP(len, sim->width));
	if (!selected)
		return;

	s->read_at = sim->now;
	s->may_address = false;
	if (driven && s->mode == SAND_SEQUENTIAL && !s->status_output)
		sand_sequential_advance(chip);
	sand_deselect(chip);
}
