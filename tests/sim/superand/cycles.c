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
/* What the vendor's model answers out of turn. The first looks like a status of "busy". */
#define OUT_OF_TURN		0x80
#define ASLEEP			0xef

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

	sand_stretch(chip, "tRHW", chip->s.read_at, chip->t->rhw);
	chip->s.failed_late = false;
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
	u8 status = sand_protected(chip) && !sand_writing(chip) ? 0 : STATUS_UNPROTECTED;

	chip->sim.stats[SAND_STAT_STATUS_READ]++;
	if (sand_busy(chip)) {
		sim_answered_busy(&chip->sim);
		return status | STATUS_FAILED;
	}
	if (chip->s.failed && !chip->s.failed_late)
		status |= STATUS_FAILED;
	chip->s.failed_late = false;
	return status | STATUS_READY;
}

/* Each of these returns the number of bytes that it has filled in: one cycle or more. */

static size_t sand_code_out(struct sand *chip, u8 *buf, u8 code)
{
	sand_put_code(chip, buf, code);
	return chip->sim.width;
}

static size_t sand_id_out(struct sand *chip, u8 *buf)
{
	struct sand_state *s = &chip->s;

	sand_stretch(chip, "tAR1", s->addressed_at, SAND_T_AR1);
	sand_stretch(chip, "tCR", s->ce_fell_at, SAND_T_CR);
	if (!s->next++)
		return sand_code_out(chip, buf, MAKER_CODE);

	sand_enter_mode(chip, SAND_IDLE);
	/* A host that walked into somebody else's ID read has yet to find its way. */
	if (s->written_at == s->addressed_at)
		chip->sim.host_lost_track = false;
	return sand_code_out(chip, buf, chip->part->device_code);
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

/* A sector's last byte starts the next fetch, even where there is no next sector. */
static void sand_after_data(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	s->data_read_at = chip->sim.now;
	if (s->next < s->end)
		return;
	if (s->mode == SAND_AUTO_READ) {
		if (s->auto_read_asleep)
			sand_enter_mode(chip, SAND_DEEP_BY_COMMAND);
		s->auto_read_asleep = false;
		s->auto_read_forced = false;
	} else if (s->mode == SAND_SEQUENTIAL) {
		if (s->sector < SAND_SECTORS - 1) {
			s->sector++;
			s->next = 0;
		}
		s->failed = false;
		sand_begin(chip, SAND_FETCHING, chip->t->srb, chip->t->r);
	}
}

static size_t sand_data_out(struct sand *chip, u8 *buf, size_t len)
{
	struct sand_state *s = &chip->s;
	size_t given = min_t(size_t, len, s->end - s->next);

	sand_stretch(chip, "tAR2", s->addressed_at, chip->t->ar2);
	sand_stretch(chip, "tRR", s->ready_at, SAND_T_RR);
	memcpy(buf, s->buffer + s->next, given);
	sand_count_down_to_death(chip, buf, given);
	s->next += given;
	return given;
}

static bool sand_has_data(const struct sand *chip)
{
	return sand_reading(chip) && !sand_busy(chip) && !chip->s.status_output &&
	       chip->s.next < chip->s.end;
}

static size_t sand_nothing_out(struct sand *chip, u8 *buf, size_t len)
{
	const char *rule = "read-before-address";

	if (sand_deep(chip))
		rule = "read-in-deep-standby";
	else if (sand_busy(chip))
		rule = "read-while-busy";
	else if (sand_reading(chip))
		rule = "read-past-end";

	/* Only the one cycle that should have been a status can be excused. */
	if (len > chip->sim.width || sand_busy(chip) || !sand_excused(chip))
		sim_breach(&chip->sim, rule, "RE in mode %s", sand_mode_name(chip));

	memset(buf, FLOATING, chip->sim.width);
	if (sand_deep(chip))
		*buf = ASLEEP;
	else if (chip->s.task != SAND_STARTING || chip->s.auto_read_on)
		sand_put_code(chip, buf, OUT_OF_TURN);
	return chip->sim.width;
}

static size_t sand_output(struct sand *chip, u8 *buf, size_t len)
{
	if (chip->s.status_output)
		return sand_code_out(chip, buf, sand_status(chip));
	if (chip->s.mode == SAND_ID)
		return sand_id_out(chip, buf);
	return sand_nothing_out(chip, buf, len);
}

static void sand_read_cycles(struct sand *chip, u8 *buf, size_t len)
{
	sand_stretch(chip, "tWHR", chip->s.written_at, chip->t->whr);
	while (len) {
		bool data = sand_has_data(chip);
		size_t done = data ? sand_data_out(chip, buf, len) : sand_output(chip, buf, len);

		sim_charge(&chip->sim, (u64)chip->t->rc * (done / chip->sim.width));
		if (data)
			sand_after_data(chip);
		buf += done;
		len -= done;
	}
	chip->s.read_at = chip->sim.now;
}

void sand_read(struct sim *sim, u32 window, u8 *buf, size_t len)
{
	struct sand *chip = to_sand(sim);
	bool selected = sand_select(chip);

	if (selected && window == SIM_DATA) {
		sand_read_cycles(chip, buf, len);
	} else {
		if (selected)
			sim_breach(sim, "read-with-latch-high", "RE with CLE or ALE high");
		memset(buf, FLOATING, len);
		sim_charge(sim, (u64)chip->t->rc * DIV_ROUND_UP(len, sim->width));
	}
	if (selected)
		sand_deselect(chip);
}
