// SPDX-License-Identifier: GPL-2.0-only
/* Command and address cycles, and which may follow which. */
#include "superandsim.h"

enum sand_code {
	CODE_READ = 0x00,
	CODE_SEQUENTIAL = 0x0f,
	CODE_PROGRAM = 0x10,
	CODE_REWRITE = 0x1f,
	CODE_ERASE_SETUP = 0x60,
	CODE_STATUS = 0x70,
	CODE_INPUT = 0x80,
	CODE_ID = 0x90,
	CODE_DEEP_SETUP = 0xc0,
	CODE_DEEP_RELEASE = 0xc1,
	CODE_ERASE = 0xd0,
	CODE_STOP = 0xf0,
};

static void sand_refuse(struct sand *chip, const char *rule, u8 code)
{
	sim_breach(&chip->sim, rule, "command %02Xh in mode %s", code, sand_mode_name(chip));
}

/* 00h alone is not counted: it is how a host leaves the status output. */
static bool sand_half_entered(const struct sand_state *s)
{
	return s->mode == SAND_ID_ADDRESS || s->mode == SAND_SEQUENTIAL_ADDRESS ||
	       s->mode == SAND_ERASE_ADDRESS || s->mode == SAND_ERASE_CONFIRM ||
	       (s->mode == SAND_READ_ADDRESS && s->address_cycles);
}

/* Only a page read ends by itself, with its page. */
static bool sand_read_is_open(const struct sand *chip)
{
	const struct sand_state *s = &chip->s;

	return sand_reading(chip) && (s->mode != SAND_READ || s->next < s->end);
}

/* The first cycle of a command, which needs the one before to be over. */
static void sand_open(struct sand *chip, u8 code, enum sand_mode mode)
{
	if (sand_read_is_open(chip))
		sand_refuse(chip, "read-not-stopped", code);
	else if (sand_half_entered(&chip->s))
		sand_refuse(chip, "command-unfinished", code);
	sand_enter_mode(chip, mode);
}

static void sand_do_read(struct sand *chip, u8 code)
{
	if (sand_reading(chip)) {
		chip->s.status_output = false;
		chip->s.may_address = true;
	} else {
		sand_open(chip, code, SAND_READ_ADDRESS);
	}
}

static void sand_do_sequential(struct sand *chip, u8 code)
{
	sand_open(chip, code, SAND_SEQUENTIAL_ADDRESS);
}

static void sand_do_id(struct sand *chip, u8 code)
{
	sand_open(chip, code, SAND_ID_ADDRESS);
	chip->sim.stats[SAND_STAT_ID]++;
}

static void sand_check_wp_setup(struct sand *chip)
{
	sim_check_gap(&chip->sim, "tWPS", chip->s.wp_changed_at, SAND_T_WPS);
}

static void sand_do_input(struct sand *chip, u8 code)
{
	sand_open(chip, code, SAND_INPUT_ADDRESS);
	chip->sim.stats[SAND_STAT_INPUT]++;
}

static void sand_do_erase_setup(struct sand *chip, u8 code)
{
	sand_open(chip, code, SAND_ERASE_ADDRESS);
}

/* With WP low there is no busy period, and the fail bit stays 0. */
static void sand_confirm(struct sand *chip, enum sand_task task, enum sand_stat stat)
{
	struct sand_state *s = &chip->s;

	sand_enter_mode(chip, SAND_IDLE);
	s->confirmed_at = chip->sim.now;
	s->read_failed = false;
	s->write_failed = false;
	if (sand_protected(chip)) {
		chip->sim.stats[SAND_STAT_PROTECTED]++;
		return;
	}

	if (task == SAND_PROGRAMMING)
		sand_check_unprogrammed(chip);
	chip->sim.stats[stat]++;
	sand_begin_write(chip, task);
}

/* Assumed: with WP low, 10h and 1Fh do nothing but end any data input. */
static void sand_do_program(struct sand *chip, u8 code)
{
	const struct sand_state *s = &chip->s;

	if (sand_protected(chip)) {
		if (!sand_inputting(chip))
			return;
	} else if (s->mode != SAND_INPUT || s->next == s->first) {
		sand_refuse(chip, "nothing-to-confirm", code);
		if (sand_inputting(chip))
			sand_enter_mode(chip, SAND_IDLE);
		return;
	}

	if (code == CODE_PROGRAM)
		sand_confirm(chip, SAND_PROGRAMMING, SAND_STAT_PROGRAM);
	else
		sand_confirm(chip, SAND_REWRITING, SAND_STAT_REWRITE);
}

static void sand_do_erase(struct sand *chip, u8 code)
{
	if (chip->s.mode == SAND_ERASE_CONFIRM)
		sand_confirm(chip, SAND_ERASING, SAND_STAT_ERASE);
	else
		sand_refuse(chip, "nothing-to-confirm", code);
}

/* Assumed: 70h abandons a command that is half entered, 80h aside. */
static void sand_do_status(struct sand *chip, u8 code)
{
	if (!sand_reading(chip))
		sand_enter_mode(chip, SAND_IDLE);
	chip->s.status_output = true;
	chip->sim.stats[SAND_STAT_STATUS]++;
}

/*
 * tRSTP has the maximum of tR and no typical value. Assumed: typically it is
 * tR too, except that a page read which is ready stops at once.
 */
static void sand_do_stop(struct sand *chip, u8 code)
{
	struct sand_state *s = &chip->s;
	struct sand_span span = { chip->t->r.typical, chip->t->rstp };

	if (!sand_reading(chip) && s->mode != SAND_READ_ADDRESS &&
	    s->mode != SAND_SEQUENTIAL_ADDRESS) {
		sand_refuse(chip, "stop-without-read", code);
		return;
	}
	if (s->mode == SAND_SEQUENTIAL && s->status_output)
		sand_refuse(chip, "stop-in-status-mode", code);
	if (s->mode != SAND_SEQUENTIAL && s->mode != SAND_AUTO_READ && !sand_busy(chip))
		span.typical = 0;

	s->ce_high_due = s->mode == SAND_SEQUENTIAL;
	s->read_failed = false;
	sand_enter_mode(chip, SAND_IDLE);
	sand_begin(chip, SAND_STOPPING, SAND_T_WB, span);
	chip->sim.stats[SAND_STAT_STOP]++;
}

static void sand_do_deep_setup(struct sand *chip, u8 code)
{
	struct sand_state *s = &chip->s;

	if (s->status_output) {
		sand_refuse(chip, "deep-standby-in-status-mode", code);
	} else if (sand_reading(chip) || s->mode == SAND_READ_ADDRESS) {
		sand_refuse(chip, "read-not-stopped", code);
	} else {
		sand_open(chip, code, SAND_IDLE);
		s->deep_due = true;
	}
}

/* Assumed: C1h does nothing to a chip that is awake. */
static void sand_do_deep_release(struct sand *chip, u8 code)
{
	sand_open(chip, code, SAND_IDLE);
}

static void (*const sand_handlers[256])(struct sand *chip, u8 code) = {
	[CODE_READ] = sand_do_read,
	[CODE_SEQUENTIAL] = sand_do_sequential,
	[CODE_PROGRAM] = sand_do_program,
	[CODE_REWRITE] = sand_do_program,
	[CODE_ERASE_SETUP] = sand_do_erase_setup,
	[CODE_STATUS] = sand_do_status,
	[CODE_INPUT] = sand_do_input,
	[CODE_ID] = sand_do_id,
	[CODE_DEEP_SETUP] = sand_do_deep_setup,
	[CODE_DEEP_RELEASE] = sand_do_deep_release,
	[CODE_ERASE] = sand_do_erase,
	[CODE_STOP] = sand_do_stop,
};

static bool sand_ends_input(u8 code)
{
	return code == CODE_PROGRAM || code == CODE_REWRITE;
}

/* Assumed: asking a sleeping chip for its status is harmless, and unanswered. */
static void sand_command_asleep(struct sand *chip, u8 code)
{
	if (code == CODE_DEEP_RELEASE && chip->s.mode == SAND_DEEP_BY_COMMAND)
		chip->s.wake_due = true;
	else if (code != CODE_STATUS && !(sand_ends_input(code) && sand_protected(chip)))
		sand_refuse(chip, "command-in-deep-standby", code);
}

static bool sand_taken_while_busy(const struct sand *chip, u8 code)
{
	return code == CODE_STATUS ||
	       (code == CODE_STOP && sand_reading(chip) && chip->s.mode != SAND_SEQUENTIAL);
}

/* These gaps end where the cycle begins. */
static void sand_check_command_times(struct sand *chip, u8 code)
{
	struct sand_state *s = &chip->s;
	struct sim *sim = &chip->sim;

	if (s->mode == SAND_SEQUENTIAL) {
		sim_check_gap(sim, "tRHWS", s->data_read_at, chip->t->rhws);
		if (code == CODE_STOP && !sand_busy(chip))
			sim_check_gap(sim, "tRWS", s->ready_at, chip->t->rws);
	}
	if (s->ce_high_due && code != CODE_STATUS) {
		s->ce_high_due = false;
		sand_refuse(chip, "tCEHS", code);
	}
	if (code == CODE_INPUT || code == CODE_ERASE_SETUP || code == CODE_ERASE ||
	    sand_ends_input(code))
		sand_check_wp_setup(chip);
}

void sand_command(struct sand *chip, u8 code)
{
	struct sand_state *s = &chip->s;

	sand_check_command_times(chip, code);
	sim_charge(&chip->sim, chip->t->wc);
	s->may_address = false;
	s->deep_due = false;

	if (!sand_handlers[code]) {
		/* Data may be lost, so here it is: the sector last addressed. */
		sand_refuse(chip, "undefined-command", code);
		sand_spoil(chip, s->sector);
	} else if (sand_deep(chip)) {
		sand_command_asleep(chip, code);
	} else if (sand_busy(chip) && !sand_taken_while_busy(chip, code)) {
		sand_refuse(chip, "command-while-busy", code);
	} else if (sand_inputting(chip) && !sand_ends_input(code)) {
		sand_refuse(chip, "command-after-80h", code);
	} else {
		sand_handlers[code](chip, code);
	}
}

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
	s->write_failed = false;
	sand_enter_mode(chip, page ? SAND_READ : SAND_SEQUENTIAL);
	sand_begin(chip, SAND_FETCHING, SAND_T_WB, chip->t->r);
	chip->sim.stats[page ? SAND_STAT_READ : SAND_STAT_SEQUENTIAL]++;
}

static void sand_address_complete(struct sand *chip)
{
	struct sand_state *s = &chip->s;

	if (s->mode == SAND_ID_ADDRESS) {
		if (s->address[0])
			sim_breach(&chip->sim, "address-out-of-range", "%02Xh after 90h",
				   s->address[0]);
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
	if (s->may_address && sand_reading(chip))
		sand_open(chip, CODE_READ, SAND_READ_ADDRESS);
	s->may_address = false;

	if (!sand_address_length(s->mode)) {
		sim_breach(&chip->sim, "unexpected-address", "%02Xh in mode %s", byte,
			   sand_mode_name(chip));
		return;
	}
	s->address[s->address_cycles++] = byte;
	if (s->address_cycles == sand_address_length(s->mode))
		sand_address_complete(chip);
}
