// SPDX-License-Identifier: GPL-2.0-only
/* Programs and erases: what is allowed, what they do, and how they go wrong. */
#include "andsim.h"

#define MAX_ADDITIONS	15
#define RUINED_BITS	96

static const u8 andsim_marker[] = { 0x1c, 0x71, 0xc7, 0x1c, 0x71, 0xc7 };

static size_t andsim_offset(const struct andsim *chip, unsigned int sector)
{
	return (size_t)sector * chip->part->sector_size;
}

static u8 *andsim_cells(struct andsim *chip, unsigned int sector)
{
	return chip->sim.array.bytes + andsim_offset(chip, sector);
}

static void andsim_sector_breach(struct andsim *chip, const char *rule, unsigned int sector,
				 enum andsim_stat command)
{
	sim_breach(&chip->sim, rule, "%s of die %u sector %u", andsim_stat_names[command],
		   sector / chip->sectors, sector % chip->sectors);
}

static void andsim_note_erased(struct andsim_sector *state)
{
	state->erased = true;
	state->data_used = false;
	state->torn = false;
	state->control_used = 0;
	state->additions = 0;
}

static bool andsim_has_data(const struct andsim *chip, const u8 *bytes)
{
	return memchr_inv(bytes, 0xff, chip->part->data_size);
}

static void andsim_note_programmed(struct andsim *chip, unsigned int sector, const u8 *bytes)
{
	struct andsim_sector *state = &chip->wear->sectors[sector];
	const struct andsim_part *part = chip->part;
	unsigned int i;

	state->erased = false;
	state->data_used |= andsim_has_data(chip, bytes);
	for (i = part->data_size; i < part->sector_size; i++)
		if (bytes[i] != 0xff)
			state->control_used |= BIT_ULL(i - part->data_size);
}

void andsim_flip_bit(struct andsim *chip, unsigned int sector, unsigned int bit)
{
	sim_array_touch(&chip->sim, andsim_offset(chip, sector), 1);
	andsim_cells(chip, sector)[bit / 8] ^= BIT(bit % 8);
}

static void andsim_apply_stuck_bits(struct andsim *chip, unsigned int sector)
{
	const struct andsim_wear *wear = chip->wear;
	const u8 *cells = andsim_cells(chip, sector);
	const struct andsim_stuck_bit *stuck;

	if (!wear->sectors[sector].has_stuck_bits)
		return;
	for (stuck = wear->stuck; stuck < wear->stuck + wear->stuck_count; stuck++)
		if (stuck->sector == sector &&
		    !!(cells[stuck->bit / 8] & BIT(stuck->bit % 8)) != stuck->level)
			andsim_flip_bit(chip, sector, stuck->bit);
}

int andsim_stick_bit(struct andsim *chip, unsigned int sector, unsigned int bit, bool level)
{
	struct andsim_wear *wear = chip->wear;

	if (wear->stuck_count == ANDSIM_MAX_STUCK_BITS)
		return -ENOSPC;
	wear->stuck[wear->stuck_count++] = (struct andsim_stuck_bit){ sector, bit, level };
	wear->sectors[sector].has_stuck_bits = true;
	andsim_apply_stuck_bits(chip, sector);
	return 0;
}

/* A file holds no history, so take the simplest that explains the contents. */
void andsim_sector_loaded(struct sim *sim, size_t sector)
{
	struct andsim *chip = to_andsim(sim);
	struct andsim_sector *state = &chip->wear->sectors[sector];

	andsim_note_erased(state);
	andsim_note_programmed(chip, sector, andsim_cells(chip, sector));
	state->erased = !state->data_used && !state->control_used;
	andsim_apply_stuck_bits(chip, sector);
}

/* Puts the marker on a blank sector. */
void andsim_make_fresh(struct andsim *chip, unsigned int sector)
{
	const struct andsim_part *part = chip->part;

	memcpy(andsim_cells(chip, sector) + part->marker_column, andsim_marker,
	       sizeof(andsim_marker));
	chip->wear->sectors[sector] = (struct andsim_sector){
		.control_used = GENMASK_ULL(sizeof(andsim_marker) - 1, 0) <<
				(part->marker_column - part->data_size),
	};
}

/* Blank, zeroed, noise, or good but for one bit of the marker. */
void andsim_make_bad(struct andsim *chip, unsigned int sector, struct rnd_state *random)
{
	const struct andsim_part *part = chip->part;
	u8 *cells = andsim_cells(chip, sector);
	u8 *marker = cells + part->marker_column;
	u32 kind = prandom_u32_state(random) % 4;
	u32 bit = prandom_u32_state(random) % (8 * sizeof(andsim_marker));

	sim_array_touch(&chip->sim, andsim_offset(chip, sector), 1);
	memset(cells, kind == 1 ? 0x00 : 0xff, part->sector_size);
	if (kind == 2)
		prandom_bytes_state(random, cells, part->sector_size);
	if (kind == 3)
		memcpy(marker, andsim_marker, sizeof(andsim_marker));
	if (!memcmp(marker, andsim_marker, sizeof(andsim_marker)))
		marker[bit / 8] ^= BIT(bit % 8);
	andsim_sector_loaded(&chip->sim, sector);
	chip->wear->sectors[sector].factory_bad = true;
}

/* Reads at the die's column. */
void andsim_read_cells(struct andsim_die *die, u8 *buf, size_t len)
{
	struct andsim *chip = die->chip;
	struct andsim_sector *state = &chip->wear->sectors[die->sector];

	sim_array_read(&chip->sim, andsim_offset(chip, die->sector) + die->column, buf, len);
	if (!state->torn || memchr_inv(buf, 0xff, len))
		return;

	/* No host can tell a torn sector that reads as all ones from an erased one. */
	die->blank_bytes += len;
	if (die->blank_bytes == chip->part->sector_size)
		andsim_note_erased(state);
}

bool andsim_verify_erased(struct andsim_die *die)
{
	size_t size = die->chip->part->sector_size;

	andsim_read_cells(die, die->buffer, size);
	return !memchr_inv(die->buffer, 0xff, size);
}

static bool andsim_reuses_a_column(struct andsim_die *die)
{
	struct andsim *chip = die->chip;
	const struct andsim_sector *state = &chip->wear->sectors[die->sector];
	const struct andsim_part *part = chip->part;
	const u8 *cells = andsim_cells(chip, die->sector);
	unsigned int i;

	for (i = 0; state->data_used && i < part->data_size; i++)
		if (die->buffer[i] != 0xff && cells[i] != 0xff)
			return true;
	for (i = part->data_size; i < part->sector_size; i++)
		if (die->buffer[i] != 0xff && state->control_used & BIT_ULL(i - part->data_size))
			return true;
	return false;
}

static void andsim_check_program(struct andsim_die *die)
{
	struct andsim *chip = die->chip;
	struct andsim_sector *state = &chip->wear->sectors[die->sector];
	enum andsim_stat command = die->command;

	if (state->data_used && andsim_has_data(chip, die->buffer))
		chip->sim.stats[STAT_PROGRAMMED_TWICE]++;
	if (command == CMD_PROGRAM2 && !state->erased)
		andsim_sector_breach(chip, "not-erased", die->sector, command);
	if (command != CMD_PROGRAM1 && command != CMD_PROGRAM3)
		return;
	if (state->additions >= MAX_ADDITIONS)
		andsim_sector_breach(chip, "too-many-additions", die->sector, command);
	if (chip->part->multi_level && andsim_reuses_a_column(die))
		andsim_sector_breach(chip, "column-reused", die->sector, command);
}

static unsigned int andsim_span(const struct andsim_die *die)
{
	return die->command == CMD_BLOCK_ERASE ? ANDSIM_BLOCK_SECTORS : 1;
}

static u8 andsim_failure_kind(const struct andsim_die *die)
{
	return andsim_is_erase(die->command) ? FAIL_ERASE : FAIL_PROGRAM;
}

static void andsim_check_change(struct andsim_die *die)
{
	struct andsim *chip = die->chip;
	unsigned int sector;

	if (die->must_clear && die->command != CMD_RECOVERY_WRITE)
		andsim_sector_breach(chip, "failure-not-cleared", die->sector, die->command);
	for (sector = die->sector; sector < die->sector + andsim_span(die); sector++) {
		if (chip->wear->sectors[sector].factory_bad)
			andsim_sector_breach(chip, "factory-bad", sector, die->command);
		if (chip->wear->sectors[sector].has_failed)
			chip->sim.stats[STAT_FAILED_REUSED]++;
	}
	if (!andsim_is_erase(die->command))
		andsim_check_program(die);
}

static void andsim_count_down_to_failure(struct andsim_die *die)
{
	struct andsim *chip = die->chip;
	unsigned int victim;

	if (!chip->fail_countdown || !(chip->fail_how & andsim_failure_kind(die)) ||
	    --chip->fail_countdown)
		return;
	victim = die->sector + sim_random_below(&chip->sim, andsim_span(die));
	chip->wear->sectors[victim].fails = chip->fail_how;
	chip->fail_countdown = chip->fail_period;
}

static void andsim_record(struct andsim_die *die, bool ended)
{
	struct andsim *chip = die->chip;

	chip->history[chip->events++ % ANDSIM_HISTORY] =
		(struct andsim_event){ die->sector, die->command, ended };
}

void andsim_begin_change(struct andsim_die *die)
{
	struct andsim *chip = die->chip;
	const struct andsim_time *busy = &chip->part->busy[die->command];
	struct sim *sim = &chip->sim;

	die->sector = round_down(die->sector, andsim_span(die));
	andsim_check_change(die);
	andsim_count_down_to_failure(die);
	andsim_record(die, false);
	if (chip->dies[!die->number].work == WORK_CHANGE)
		sim->stats[STAT_BOTH_BUSY]++;

	die->flags = 0;
	die->must_clear = false;
	andsim_start_work(die, WORK_CHANGE,
			  sim_work_time(sim, busy->typical_us * NSEC_PER_USEC,
					busy->max_us * NSEC_PER_USEC));
	sim_op_begun(sim, andsim_is_erase(die->command) ? SIM_ERASE : SIM_PROGRAM);
}

static void andsim_change_cells(struct andsim_die *die, unsigned int sector,
				enum sim_outcome outcome)
{
	struct andsim *chip = die->chip;
	struct andsim_sector *state = &chip->wear->sectors[sector];
	size_t offset = andsim_offset(chip, sector), size = chip->part->sector_size;

	if (andsim_is_erase(die->command)) {
		sim_array_rewrite(&chip->sim, offset, NULL, size, outcome);
		andsim_note_erased(state);
		return;
	}

	if (die->command == CMD_PROGRAM4 || die->command == CMD_RECOVERY_WRITE) {
		sim_array_rewrite(&chip->sim, offset, die->buffer, size, outcome);
		andsim_note_erased(state);
	} else {
		sim_array_program(&chip->sim, offset, die->buffer, size, outcome);
		if (die->command != CMD_PROGRAM2 && state->additions < MAX_ADDITIONS)
			state->additions++;
	}
	if (outcome == SIM_DONE)
		andsim_note_programmed(chip, sector, die->buffer);
}

/* Each wrong bit falls in its own slice of the sector, so that none cancel. */
static void andsim_spoil(struct andsim *chip, unsigned int sector, unsigned int bits)
{
	unsigned int slice = 8 * chip->part->sector_size / bits;

	while (bits--)
		andsim_flip_bit(chip, sector, bits * slice + sim_random_below(&chip->sim, slice));
}

static void andsim_fail(struct andsim_die *die, unsigned int sector)
{
	struct andsim *chip = die->chip;
	struct andsim_sector *state = &chip->wear->sectors[sector];
	bool multi_level = chip->part->multi_level;

	if (andsim_is_erase(die->command)) {
		die->flags |= STATUS_ERASE_FAILED;
	} else {
		die->flags |= STATUS_PROGRAM_FAILED;
		die->recoverable = true;
		/* Data recovery gives the new data merged with the old. */
		memcpy(die->buffer, andsim_cells(chip, sector), chip->part->sector_size);
	}
	if (multi_level && state->fails & FAIL_IO6)
		die->flags |= STATUS_ECC_MAY_COVER;
	die->flags_read = false;
	die->must_clear = true;
	chip->sim.stats[STAT_FAILURES]++;

	if (state->fails & FAIL_SLIGHTLY) {
		andsim_spoil(chip, sector, multi_level ? 2 : 1);
	} else if (!(state->fails & FAIL_UNCHANGED)) {
		andsim_spoil(chip, sector, RUINED_BITS);
		andsim_note_programmed(chip, sector, andsim_cells(chip, sector));
		state->has_failed = true;
	}
	if (state->fails & FAIL_ONCE)
		state->fails = 0;
}

void andsim_end_change(struct andsim_die *die, enum sim_outcome outcome)
{
	struct andsim *chip = die->chip;
	unsigned int sector;

	andsim_record(die, true);
	if (outcome == SIM_CLEAN)
		return;

	for (sector = die->sector; sector < die->sector + andsim_span(die); sector++) {
		struct andsim_sector *state = &chip->wear->sectors[sector];

		if (!(state->fails & FAIL_UNCHANGED && state->fails & andsim_failure_kind(die)))
			andsim_change_cells(die, sector, outcome);
		if (outcome != SIM_DONE) {
			andsim_note_programmed(chip, sector, andsim_cells(chip, sector));
			state->torn = true;
		} else if (state->fails & andsim_failure_kind(die)) {
			andsim_fail(die, sector);
		}
		andsim_apply_stuck_bits(chip, sector);
	}
}
