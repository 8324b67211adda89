// SPDX-License-Identifier: GPL-2.0-only
/* Command cycles: which state takes which, and what each does. */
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

static bool sand_ends_input(u8 code)
{
	return code == CODE_PROGRAM || code == CODE_REWRITE;
}

static void sand_refuse(struct sand *chip, const char *rule, u8 code)
{
	sim_breach(&chip->sim, rule, "command %02Xh in mode %s", code, sand_mode_name(chip));
}

/* The first cycle of a command. It replaces a read, which should have been stopped. */
static void sand_open(struct sand *chip, u8 code, enum sand_mode mode)
{
	if (sand_read_is_open(chip))
		sand_refuse(chip, "read-not-stopped", code);
	sand_enter_mode(chip, mode);
}

static void sand_do_read(struct sand *chip, u8 code)
{
	if (sand_reading(chip) && chip->s.status_output)
		chip->s.status_output = false;
	else
		sand_open(chip, code, SAND_READ_ADDRESS);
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

static void sand_latch_wp(struct sand *chip)
{
	chip->s.protected = sand_protected(chip);
	chip->s.wp_latched = true;
}

static void sand_do_input(struct sand *chip, u8 code)
{
	sand_open(chip, code, SAND_INPUT_ADDRESS);
	sand_latch_wp(chip);
	chip->sim.stats[SAND_STAT_INPUT]++;
}

static void sand_do_erase_setup(struct sand *chip, u8 code)
{
	sand_open(chip, code, SAND_ERASE_ADDRESS);
	sand_latch_wp(chip);
}

/* If WP was low there is no busy period, and the fail bit is not set. */
static void sand_confirm(struct sand *chip, enum sand_task task, enum sand_stat stat)
{
	struct sand_state *s = &chip->s;

	sand_enter_mode(chip, SAND_IDLE);
	s->confirmed_at = chip->sim.now;
	if (s->protected) {
		chip->sim.stats[SAND_STAT_PROTECTED]++;
		return;
	}

	s->failed = false;
	if (task == SAND_PROGRAMMING)
		sand_check_unprogrammed(chip);
	chip->sim.stats[stat]++;
	sand_begin_write(chip, task);
}

static void sand_do_program(struct sand *chip, u8 code)
{
	sand_confirm(chip, SAND_PROGRAMMING, SAND_STAT_PROGRAM);
}

static void sand_do_rewrite(struct sand *chip, u8 code)
{
	sand_confirm(chip, SAND_REWRITING, SAND_STAT_REWRITE);
}

static void sand_do_erase(struct sand *chip, u8 code)
{
	sand_confirm(chip, SAND_ERASING, SAND_STAT_ERASE);
}

static void sand_do_status(struct sand *chip, u8 code)
{
	struct sand_state *s = &chip->s;

	chip->sim.stats[SAND_STAT_STATUS]++;
	if (s->task == SAND_STARTING && !s->auto_read_on)
		return;
	if (!sand_read_is_open(chip))
		sand_enter_mode(chip, SAND_IDLE);
	s->status_output = true;
	s->status_of_stop = s->task == SAND_STOPPING;
}

/*
 * tRSTP has the maximum of tR and no typical value. Assumed: typically it is
 * tR too, except that a page read stops at once.
 */
static void sand_do_stop(struct sand *chip, u8 code)
{
	struct sand_state *s = &chip->s;
	struct sand_span span = { s->mode == SAND_READ ? 0 : chip->t->r.typical, chip->t->rstp };

	if (s->mode != SAND_AUTO_READ || sand_read_is_open(chip))
		sand_begin(chip, SAND_STOPPING, SAND_T_WB, span);
	s->ce_high_due = s->mode == SAND_SEQUENTIAL;
	s->ce_was_high = false;
	if (s->mode == SAND_AUTO_READ && !s->status_output)
		s->auto_read_forced = false;
	s->failed = false;
	sand_enter_mode(chip, SAND_IDLE);
	chip->sim.stats[SAND_STAT_STOP]++;
}

/* The chip saves power only once CE has risen, but it is deaf from now on. */
static void sand_do_deep_setup(struct sand *chip, u8 code)
{
	sand_open(chip, code, SAND_DEEP_BY_COMMAND);
	chip->sim.stats[SAND_STAT_DEEP_BY_COMMAND]++;
}

static void sand_do_deep_release(struct sand *chip, u8 code)
{
	chip->s.wake_due = true;
}

static void (*const sand_handlers[256])(struct sand *chip, u8 code) = {
	[CODE_READ] = sand_do_read,
	[CODE_SEQUENTIAL] = sand_do_sequential,
	[CODE_PROGRAM] = sand_do_program,
	[CODE_REWRITE] = sand_do_rewrite,
	[CODE_ERASE_SETUP] = sand_do_erase_setup,
	[CODE_STATUS] = sand_do_status,
	[CODE_INPUT] = sand_do_input,
	[CODE_ID] = sand_do_id,
	[CODE_DEEP_SETUP] = sand_do_deep_setup,
	[CODE_DEEP_RELEASE] = sand_do_deep_release,
	[CODE_ERASE] = sand_do_erase,
	[CODE_STOP] = sand_do_stop,
};

/* Each of these returns the rule by which the chip ignores a command, or NULL. */

static const char *sand_objection_when_idle(const struct sand *chip, u8 code)
{
	const struct sand_state *s = &chip->s;

	if (s->ce_high_due && code != CODE_STATUS)
		return "tCEHS";
	if (code == CODE_STOP)
		return "stop-without-read";
	if (code == CODE_DEEP_SETUP && s->status_output && !s->status_of_stop)
		return "deep-standby-in-status-mode";
	return NULL;
}

static const char *sand_objection_in_sequential(const struct sand *chip, u8 code)
{
	const struct sand_state *s = &chip->s;

	if (code == CODE_STOP)
		return s->status_output ? "stop-in-status-mode" : NULL;
	if (code == CODE_READ && s->status_output)
		return NULL;
	/* After the chip's very last byte, only F0h is left. */
	return code == CODE_STATUS && s->next < s->end ? NULL : "read-not-stopped";
}

static const char *sand_objection_in_read(const struct sand *chip, u8 code)
{
	const struct sand_state *s = &chip->s;
	bool auto_read = s->mode == SAND_AUTO_READ && sand_read_is_open(chip);

	if (code == CODE_STATUS || code == CODE_STOP || (code == CODE_READ && s->status_output))
		return NULL;
	if (s->status_output || (auto_read ? s->auto_read_forced : code == CODE_DEEP_SETUP))
		return "read-not-stopped";
	return NULL;
}

static const char *sand_objection_in_input(const struct sand *chip, u8 code)
{
	const struct sand_state *s = &chip->s;

	if (!sand_ends_input(code))
		return "command-after-80h";
	return s->mode == SAND_INPUT && s->next > s->first ? NULL : "nothing-to-confirm";
}

/* Only its missing cycles, or DSE, get the chip out of a half-entered command. */
static const char *sand_objection(const struct sand *chip, u8 code)
{
	enum sand_mode mode = chip->s.mode;

	if (sand_deep(chip))
		return code == CODE_DEEP_RELEASE && mode == SAND_DEEP_BY_COMMAND ?
		       NULL : "command-in-deep-standby";
	if (sand_busy(chip))
		return code == CODE_STATUS ? NULL : "command-while-busy";
	if (sand_inputting(chip))
		return sand_objection_in_input(chip, code);
	if (code == CODE_ERASE && mode == SAND_ERASE_CONFIRM)
		return NULL;
	if (code == CODE_ERASE || sand_ends_input(code))
		return "nothing-to-confirm";
	if (mode != SAND_IDLE && !sand_reading(chip))
		return "command-unfinished";
	if (code == CODE_DEEP_RELEASE)
		return "release-while-awake";
	if (mode == SAND_IDLE)
		return sand_objection_when_idle(chip, code);
	if (mode == SAND_SEQUENTIAL)
		return sand_objection_in_sequential(chip, code);
	return sand_objection_in_read(chip, code);
}

/* The datasheet itself forbids all after 80h, and a host can wait for a chip that is busy. */
static bool sand_may_be_excused(const struct sand *chip, u8 code)
{
	if (sand_inputting(chip) || (sand_busy(chip) && !chip->s.held))
		return false;
	return code == CODE_STATUS || code == CODE_ID || code == CODE_DEEP_RELEASE;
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
	if (s->woken_at && !sand_deep(chip)) {
		sim_check_gap(sim, "tDBSY", s->woken_at, chip->t->dbsy);
		s->woken_at = 0;
	}
	sim_check_gap(sim, "tWPS", s->wp_changed_at, SAND_T_WPS);
}

void sand_command(struct sand *chip, u8 code)
{
	const char *objection;

	sand_check_command_times(chip, code);
	sim_charge(&chip->sim, chip->t->wc);

	if (!sand_handlers[code]) {
		/* Data may be lost, so here it is: the sector last addressed. */
		sand_refuse(chip, "undefined-command", code);
		sand_spoil(chip, chip->s.sector);
		return;
	}

	objection = sand_objection(chip, code);
	if (!objection) {
		chip->s.wp_latched = false;
		sand_handlers[code](chip, code);
	} else if (!sand_may_be_excused(chip, code) || !sand_excused(chip)) {
		sand_refuse(chip, objection, code);
	}
}
