// SPDX-License-Identifier: GPL-2.0-only
/*
 * One die's command sequences. Where the datasheets can be read two ways, this
 * takes the reading that demands more of the host.
 */
#include "andsim.h"

#define MAKER_ID		0x07
#define CODE_START_PROGRAM	0x40
#define CODE_START_ERASE	0xb0

#define T_SCD_MAX	30000
#define T_OEV		20000
#define T_RBSY		45000
#define T_RS		200

static const u8 andsim_codes[ANDSIM_COMMANDS] = {
	[CMD_READ1] = 0x00,
	[CMD_READ2] = 0xf0,
	[CMD_READ_ID] = 0x90,
	[CMD_PROGRAM1] = 0x10,
	[CMD_PROGRAM2] = 0x1f,
	[CMD_PROGRAM3] = 0x0f,
	[CMD_PROGRAM4] = 0x11,
	[CMD_ERASE] = 0x20,
	[CMD_BLOCK_ERASE] = 0x7f,
	[CMD_ERASE_VERIFY] = 0xa0,
	[CMD_RECOVERY_READ] = 0x01,
	[CMD_RECOVERY_WRITE] = 0x12,
	[CMD_READ_STATUS] = 0x70,
	[CMD_CLEAR_STATUS] = 0x50,
	[CMD_RESET] = 0xff,
};

static struct sim *sim_of(struct andsim_die *die)
{
	return &die->chip->sim;
}

static void andsim_misuse(struct andsim_die *die, const char *rule, const char *what)
{
	sim_breach(sim_of(die), rule, "die %u: %s, after command %s", die->number, what,
		   andsim_stat_names[die->command]);
}

static void andsim_set_work(struct andsim_die *die, enum andsim_work work)
{
	struct andsim *chip = die->chip;

	die->work = work;
	sim_set_ready(&chip->sim, PIN_RDY0 + die->number, work == WORK_NONE);
	sim_set_ready(&chip->sim, PIN_RDY_BOTH,
		      chip->dies[0].work == WORK_NONE && chip->dies[1].work == WORK_NONE);
}

void andsim_start_work(struct andsim_die *die, enum andsim_work work, u64 ns)
{
	struct sim *sim = sim_of(die);

	die->work_ends = sim->now + ns;
	die->held = work == WORK_CHANGE && sim->stuck;
	andsim_set_work(die, work);
	sim_set_alarm(sim, die->work_ends);
}

static void andsim_end_work(struct andsim_die *die, enum sim_outcome outcome)
{
	if (die->work == WORK_CHANGE)
		andsim_end_change(die, outcome);
	die->held = false;
	andsim_set_work(die, WORK_NONE);
}

void andsim_advance(struct sim *sim)
{
	struct andsim *chip = to_andsim(sim);
	struct andsim_die *die;

	for (die = chip->dies; die < andsim_dies_end(chip); die++) {
		if (die->work == WORK_NONE || (die->held && sim->stuck))
			continue;
		if (sim->now >= die->work_ends)
			andsim_end_work(die, SIM_DONE);
		else
			sim_set_alarm(sim, die->work_ends);
	}
}

void andsim_reset_die(struct andsim_die *die, enum sim_outcome outcome)
{
	andsim_end_work(die, outcome);
	die->mode = MODE_STATUS;
	die->flags = 0;
	die->must_clear = false;
	die->recoverable = false;
}

/* Only the HN29V25611A is known to take CE or FFh in place of 50h. */
static void andsim_drop_flags(struct andsim_die *die)
{
	die->flags = 0;
	die->recoverable = false;
	if (die->chip->part->multi_level)
		die->must_clear = false;
}

static bool andsim_mid_command(const struct andsim_die *die)
{
	if (die->mode == MODE_ADDRESS)
		return die->command != CMD_READ1 && die->command != CMD_READ2;
	return die->mode == MODE_INPUT || die->mode == MODE_CONFIRM || die->mode == MODE_ABANDONED;
}

static bool andsim_failure_unread(const struct andsim_die *die)
{
	return die->flags & (STATUS_ERASE_FAILED | STATUS_PROGRAM_FAILED) && !die->flags_read;
}

void andsim_deselect(struct andsim_die *die)
{
	struct sim *sim = sim_of(die);

	if (die->work == WORK_CHANGE && die->chip->late_ce && !die->held) {
		sim->now = max(sim->now, die->work_ends);
		andsim_end_work(die, SIM_DONE);
	}
	if (die->work == WORK_CHANGE || die->work == WORK_WAKE)
		return;
	if (andsim_failure_unread(die)) {
		/* With no timing, this stands for CE rising while the die is still busy. */
		if (!sim_timed(sim))
			return;
		sim->stats[STAT_FAILURES_LOST]++;
	}

	andsim_end_work(die, SIM_DONE);
	andsim_drop_flags(die);
	die->mode = andsim_mid_command(die) ? MODE_ABANDONED : MODE_STATUS;
}

static void andsim_note_write(struct andsim_die *die)
{
	struct sim *sim = sim_of(die);

	if (die->command == CMD_PROGRAM3 && andsim_mid_command(die))
		sim_check_gap(sim, "tCWCC", die->written_at, die->chip->part->t_cwcc);
	die->written_at = sim->now;
}

static bool andsim_takes_column(const struct andsim_die *die)
{
	return die->chip->part->multi_level &&
	       (die->command == CMD_READ1 || die->command == CMD_PROGRAM1 ||
		die->command == CMD_PROGRAM4);
}

static bool andsim_half_a_column(struct andsim_die *die)
{
	if (die->address_cycles % 2)
		andsim_misuse(die, "sequence", "half a column address");
	return die->address_cycles % 2;
}

static u8 andsim_last_code(const struct andsim_die *die)
{
	if (die->command == CMD_ERASE_VERIFY)
		return andsim_codes[CMD_ERASE_VERIFY];
	return andsim_is_erase(die->command) ? CODE_START_ERASE : CODE_START_PROGRAM;
}

static void andsim_confirm(struct andsim_die *die)
{
	if (die->mode == MODE_INPUT && !andsim_half_a_column(die) && !andsim_takes_column(die) &&
	    die->column < die->chip->part->sector_size)
		andsim_misuse(die, "short-data", "40h before the last byte");

	die->mode = MODE_STATUS;
	if (die->command != CMD_ERASE_VERIFY)
		andsim_begin_change(die);
	else if (!andsim_verify_erased(die))
		die->flags |= STATUS_NOT_ERASED;
}

static bool andsim_may_begin(struct andsim_die *die, enum andsim_stat command)
{
	bool recovery = command == CMD_RECOVERY_READ || command == CMD_RECOVERY_WRITE;
	bool after_recovery_read = die->mode == MODE_OUTPUT && die->command == CMD_RECOVERY_READ;

	if (command != CMD_RESET && die->mode != MODE_STATUS && !after_recovery_read) {
		andsim_misuse(die, "sequence", "a new command before the last was ended");
		return false;
	}
	if (recovery && !die->recoverable) {
		andsim_misuse(die, "nothing-to-recover", "data recovery with no failed program");
		return false;
	}
	return true;
}

static void andsim_begin_command(struct andsim_die *die, enum andsim_stat command)
{
	sim_of(die)->stats[command]++;
	die->command = command;
	die->address_cycles = 0;
	die->column = 0;
	die->clocked = false;
	die->flags &= ~STATUS_NOT_ERASED;
	die->mode = MODE_STATUS;

	switch (command) {
	case CMD_RESET:
		andsim_drop_flags(die);
		break;
	case CMD_CLEAR_STATUS:
		die->flags = 0;
		die->must_clear = false;
		break;
	case CMD_READ_STATUS:
		break;
	case CMD_READ_ID:
		die->mode = MODE_ID;
		break;
	case CMD_RECOVERY_READ:
		die->mode = MODE_OUTPUT;
		die->addressed_at = sim_of(die)->now;
		break;
	default:
		die->mode = MODE_ADDRESS;
		die->recoverable = false;
	}
}

void andsim_latch_command(struct andsim_die *die, u8 code)
{
	const u8 *known = memchr(andsim_codes, code, sizeof(andsim_codes));
	struct sim *sim = sim_of(die);

	if (die->work != WORK_NONE) {
		sim_breach(sim, "busy", "die %u: command %02Xh", die->number, code);
		return;
	}

	andsim_note_write(die);
	if ((die->mode == MODE_INPUT || die->mode == MODE_CONFIRM) && code == andsim_last_code(die))
		andsim_confirm(die);
	else if (code == CODE_START_PROGRAM || code == CODE_START_ERASE)
		andsim_misuse(die, "sequence", "a start code with nothing of its kind to start");
	else if (!known || !(die->chip->part->commands & BIT(known - andsim_codes)))
		sim_breach(sim, "undefined-command", "die %u: %02Xh", die->number, code);
	else if (andsim_may_begin(die, known - andsim_codes))
		andsim_begin_command(die, known - andsim_codes);
}

static void andsim_fetch(struct andsim_die *die)
{
	const struct andsim_part *part = die->chip->part;
	u64 ns = sim_duration(sim_of(die), T_RBSY, part->t_wsd - T_RS);

	if (!part->multi_level || !ns)
		return;
	if (die->chip->fetch_us) {
		ns = die->chip->fetch_us * NSEC_PER_USEC;
		die->fetched_at = sim_of(die)->now + ns;
	}
	andsim_start_work(die, WORK_FETCH, ns);
}

static void andsim_sector_addressed(struct andsim_die *die)
{
	const struct andsim_part *part = die->chip->part;

	die->addressed_at = sim_of(die)->now;
	die->fetched_at = 0;
	die->blank_bytes = 0;
	if (die->command == CMD_READ2 || die->command == CMD_PROGRAM3)
		die->column = part->data_size;

	switch (die->command) {
	case CMD_READ1:
	case CMD_READ2:
		die->mode = MODE_OUTPUT;
		andsim_fetch(die);
		break;
	case CMD_PROGRAM4:
		die->mode = MODE_INPUT;
		andsim_read_cells(die, die->buffer, part->sector_size);
		andsim_fetch(die);
		break;
	case CMD_PROGRAM1:
	case CMD_PROGRAM3:
		memset(die->buffer, 0xff, part->sector_size);
		fallthrough;
	case CMD_PROGRAM2:
		die->mode = MODE_INPUT;
		break;
	default:
		die->mode = MODE_CONFIRM;
	}
}

static void andsim_latch_column(struct andsim_die *die, u8 byte)
{
	struct sim *sim = sim_of(die);

	if (++die->address_cycles % 2) {
		die->column = byte;
		return;
	}

	die->column |= (byte & 0x0f) << 8;
	die->blank_bytes = 0;
	if (die->column >= die->chip->part->sector_size)
		sim_breach(sim, "column-range", "column %Xh", die->column);
	if (!die->clocked && sim_timed(sim) && sim->now > die->addressed_at + T_SCD_MAX)
		sim_breach(sim, "tSCD", "%llu ns from sector address to column address",
			   sim->now - die->addressed_at);
}

void andsim_latch_address(struct andsim_die *die, u8 byte)
{
	if (die->work == WORK_CHANGE || die->work == WORK_WAKE) {
		andsim_misuse(die, "busy", "an address");
		return;
	}

	andsim_note_write(die);
	if (die->mode == MODE_ADDRESS && !die->address_cycles++) {
		die->sector = byte;
	} else if (die->mode == MODE_ADDRESS) {
		die->sector = (die->sector | byte << 8) % die->chip->sectors;
		if (!die->chip->one_die)
			die->sector += die->number * die->chip->sectors;
		andsim_sector_addressed(die);
	} else if ((die->mode == MODE_OUTPUT || die->mode == MODE_INPUT) &&
		   andsim_takes_column(die)) {
		andsim_latch_column(die, byte);
	} else {
		andsim_misuse(die, "sequence", "an address that nothing asked for");
	}
}

/* Returns how many of @len SC pulses move a byte. */
static size_t andsim_clock(struct andsim_die *die, enum andsim_mode mode, size_t len)
{
	const struct andsim_part *part = die->chip->part;
	size_t room = part->sector_size - min(die->column, part->sector_size);

	if (die->mode != mode) {
		andsim_misuse(die, "sequence", "SC with no data to move that way");
		return 0;
	}
	if (andsim_half_a_column(die))
		return 0;

	if (!die->clocked && (mode == MODE_OUTPUT || die->command == CMD_PROGRAM4))
		sim_check_gap(sim_of(die), "tWSD", die->addressed_at, part->t_wsd);
	if (!die->clocked && die->fetched_at)
		sim_check_gap(sim_of(die), "tRS", die->addressed_at,
			      die->fetched_at - die->addressed_at + T_RS);
	die->clocked = true;
	if (len > room)
		andsim_misuse(die, "overrun", "SC past the end of the sector");
	return min(len, room);
}

void andsim_shift_in(struct andsim_die *die, const u8 *buf, size_t len)
{
	len = andsim_clock(die, MODE_INPUT, len);
	if (!len)
		return;
	memcpy(die->buffer + die->column, buf, len);
	die->column += len;
}

/* The cells, as a host gets them that is out of step with SC. Outside the sector it gets FFh. */
static void andsim_read_shifted(struct andsim_die *die, u8 *buf, size_t len)
{
	int column = die->column, from = column - die->chip->late_bytes;
	int start = max(from, 0), end = min_t(int, from + len, die->chip->part->sector_size);

	memset(buf, 0xff, len);
	if (start >= end)
		return;
	die->column = start;
	andsim_read_cells(die, buf + start - from, end - start);
	die->column = column;
}

void andsim_shift_out(struct andsim_die *die, u8 *buf, size_t len)
{
	size_t valid = andsim_clock(die, MODE_OUTPUT, len);

	memset(buf + valid, 0, len - valid);
	if (!valid)
		return;
	if (die->command == CMD_RECOVERY_READ)
		memcpy(buf, die->buffer + die->column, valid);
	else if (unlikely(die->chip->late_bytes))
		andsim_read_shifted(die, buf, valid);
	else
		andsim_read_cells(die, buf, valid);
	die->column += valid;
}

static u8 andsim_read_status(struct andsim_die *die)
{
	struct sim *sim = sim_of(die);

	sim->stats[STAT_STATUS_READS]++;
	if (die->work != WORK_NONE) {
		sim->stats[STAT_BUSY_STATUS_READS]++;
		sim_answered_busy(sim);
		return 0;
	}
	if (die->command == CMD_ERASE_VERIFY && die->selected_at <= die->written_at)
		sim_check_gap(sim, "tOEV", die->written_at, T_OEV);
	die->flags_read = true;
	return STATUS_READY | die->flags;
}

/* What OE alone brings out. */
u8 andsim_read_register(struct andsim_die *die, bool cde)
{
	if (die->mode == MODE_ID)
		return cde && !die->chip->cde_low ? die->chip->part->device_id : MAKER_ID;
	if (die->mode == MODE_STATUS)
		return andsim_read_status(die);
	/* No datasheet promises a status here, and "busy" is the worst that it can be. */
	if (die->mode == MODE_ABANDONED)
		return 0;
	andsim_misuse(die, "no-output", "a read where there is no status, ID or data");
	return 0;
}
