// SPDX-License-Identifier: GPL-2.0-only
/* The steps that concern the whole chip, and the rule that a chip with a table opens. */

#include "board.h"
#include "faults.h"
#include "readers.h"
#include "report.h"
#include "session.h"
#include "step.h"

/* How long the driver has to wait for a chip that fails as a whole. */
#define PATIENCE_NS	(30 * NSEC_PER_SEC)
#define MAX_PROBES	20

/* What is left of a table that damage has destroyed. */
struct wreck {
	unsigned int headers;
	unsigned int older;
	unsigned int remains;
};

static struct {
	struct tables saved;
	bool has_saved;
	/* An older table has been taken for the current one since the file was saved. */
	bool forked;
	/* restore_stale has been given a file. */
	bool forced;
	/* A format on request may have begun, and is not known to have ended. */
	bool formatting;
	/* The user has offered that die an outdated table which it may take. */
	bool misled[MAX_DIES];
	/* A table was destroyed, and the chip has not opened since. */
	bool wrecked;
	struct wreck wrecks[MAX_DIES];
	/* It has been refused since: the changes by then, and the sectors of each die's table. */
	bool refused;
	unsigned int refused_at, remains[MAX_DIES];
	unsigned int mishaps_before;
	s64 began;
} session;

void session_begin(void)
{
	memset(&session, 0, sizeof(session));
}

void session_mark_request(void)
{
	session.mishaps_before = chip_mishaps;
	session.began = shim.now;
}

static const char *error_name(int ret)
{
	return ret == STOPPED ? "stopped" : ret < 0 ? strerrorname_np(-ret) : "0";
}

/*
 * UBI goes read-only after one failed write, so each failure needs one of these
 * excuses. @unprotected: it has met a weak column that ECC does not cover.
 */
void session_judge(const char *what, int ret, bool unprotected)
{
	bool outwaited = shim.now - session.began >= PATIENCE_NS;

	show(SHOW_STEPS, "%s: %s", what, error_name(ret));
	if (!shim.in_panic)
		readers_check();
	retest_check_patterns(!ret && !shim.in_panic);
	if (ret >= 0 || ret == STOPPED || (has_shown && !table_has_sound_spares()))
		return;
	/*
	 * A panic cannot wait for a failing chip, or finish an update that it interrupted.
	 * Nor can the test read the table then, to see whether the last spare has gone.
	 */
	if (shim.in_panic && (ret == -EROFS || chip_mishaps != session.mishaps_before))
		return;

	if (ret == -EIO && shim.mtd)
		complaint("spares/eio", "%s gives -EIO, which marks a block bad, with spares left",
			  what);
	if (faults.bus_struck || (outwaited && (faults.burst_struck || unprotected)))
		return;

	if (chip_mishaps == session.mishaps_before)
		complaint("recovers/no-cause", "%s gives %s with no fault", what, error_name(ret));
	else
		complaint("recovers/gives-up", "%s gives %s", what, error_name(ret));
}

/* What an outdated table moved is the user's own doing. */
static void excuse_misled_dies(const struct tables *before)
{
	for (struct page *page = pages; page < pages + PAGES; page++)
		if (session.misled[page->number % part->dies] &&
		    format_locate(before, page->number) != page->sector)
			model_forget(page);

	for (struct block *block = blocks; session.misled[0] && block < blocks + BLOCKS; block++)
		if ((before->die[0].bad_blocks[block->number / 8] ^
		     shown.die[0].bad_blocks[block->number / 8]) & BIT(block->number % 8))
			block->mark = MARK_EITHER;
}

/* After anything that may have changed the table. */
void session_look(void)
{
	static struct tables before;
	bool misled = memchr_inv(session.misled, 0, sizeof(session.misled));

	if (!shim.mtd)
		return;
	if (misled) {
		before = shown;
		table_accept_next();
	}
	if (table_look())
		model_locate();
	if (misled)
		excuse_misled_dies(&before);
}

static void opened(void)
{
	session_look();
	retest_check_patterns(false);
	session.has_saved &= !session.formatting;
	session.formatting = false;
	session.refused = false;
	session.wrecked = false;
	if (!board.read_only && !faults.burst_struck) {
		memset(session.misled, 0, sizeof(session.misled));
		if (!faults.bus_struck && table_has_sound_spares())
			table_expect_no_orphans();
	}
	model_probed();
	pages_verify();
}

static bool may_be_refused(void)
{
	if (has_shown)
		return table_was_destroyed() || table_looks_outdated() || session.formatting;
	/* It is new and holds no data. */
	return board.read_only || chip_mishaps || faults.bits_stuck;
}

static void judge_refusal(int ret)
{
	static char rule[PAGE_SIZE];
	int len = sprintf(rule, "opens/");

	if (ret < 0)
		violation("opens/error", "the probe gives %s", error_name(ret));
	board_show("state", rule + len);
	*strchrnul(rule, '\n') = '\0';
	violation(strdup(rule), "the chip is refused, and no damage has destroyed its table");
}

static bool has_unlisted_page(const struct tables *file, unsigned int die)
{
	for (const struct page *page = pages; page < pages + PAGES; page++) {
		unsigned int sector = page->sector % DIE_SECTORS;

		if (page->number % part->dies == die && sector >= HOMES &&
		    table_entry(&file->die[die], sector - HOMES) >= ENTRY_TABLE &&
		    model_holds_readable_data(page))
			return true;
	}
	return false;
}

/* Whether the pool shows that @file is out of date. */
static bool is_contradicted(const struct tables *file, unsigned int die)
{
	retest_check_patterns(false);
	for (unsigned int slot = 0; slot < SLOTS; slot++)
		if (table_entry(&file->die[die], slot) < ENTRY_GROWN_BAD &&
		    retest_has_reclaimed(die, slot))
			return true;

	return has_unlisted_page(file, die);
}

/* With no table and no data left, a die cannot be told from a new one with more bad sectors. */
static void excuse_second_format(unsigned int die, const struct wreck *wreck)
{
	if (wreck->headers)
		complaint("wrong/formatted", "die %u shows remains of its table, and is formatted",
			  die);
	table_accept_next();
	for (struct block *block = blocks; !die && block < blocks + BLOCKS; block++)
		block->mark = MARK_EITHER;
	for (struct page *page = pages; page < pages + PAGES; page++)
		if (page->number % part->dies == die && !model_holds_readable_data(page))
			model_forget(page);
}

/* A cut leaves an unfinished update, and perhaps an unlisted page, beside a whole table. */
static bool older_looks_current(unsigned int die, const struct wreck *wreck)
{
	unsigned int whole = COPIES * part->pieces;

	if (wreck->older >= whole)
		return wreck->headers < whole;
	return wreck->older && wreck->headers <= part->pieces &&
	       !has_unlisted_page(table_read_file(), die);
}

static bool has_changed_homes(unsigned int since)
{
	for (const struct page *page = pages; page < pages + PAGES; page++)
		if (page->sector % DIE_SECTORS < HOMES && sectors[page->sector].changed_at > since)
			return true;
	return false;
}

/* An old table must not come back because a restore or a format has erased the evidence. */
static void check_evidence(unsigned int die, const struct wreck *wreck)
{
	const struct table *table = &table_read_file()->die[die];

	if (session.refused && wreck->older && wreck->remains < session.remains[die] &&
	    !session.misled[die] && !has_changed_homes(session.refused_at) &&
	    le32_to_cpu(table->sequence) < le32_to_cpu(shown.die[die].sequence))
		complaint("wrong/evidence", "die %u was refused, and now opens with its old table",
			  die);
}

/* The die has opened although its table was destroyed. */
static void excuse_other_table(unsigned int die, const struct wreck *wreck)
{
	check_evidence(die, wreck);
	if (session.formatting)
		return;
	table_went_back |= memcmp(table_read_file()->die[die].pool, shown.die[die].pool,
				  sizeof(shown.die[die].pool));
	if (table_is_first(die))
		excuse_second_format(die, wreck);
	else if (older_looks_current(die, wreck))
		session.misled[die] = true;
	session.forked |= session.misled[die];
}

static void note_wrecks(void)
{
	for (unsigned int die = 0; die < part->dies; die++) {
		/* A probe that was cut may have taken the old table, and then harmed it. */
		unsigned int older = session.wrecked ? session.wrecks[die].older : 0;

		session.wrecks[die] = (struct wreck){ table_count_headers(die),
						      max(older, table_count_stubborn(die)),
						      table_count_remains(die) };
	}
	session.wrecked = true;
}

static void note_refusal(void)
{
	for (unsigned int die = 0; die < part->dies; die++) {
		const struct wreck *wreck = &session.wrecks[die];
		bool outdated = wreck->headers == COPIES * part->pieces && table_is_lost(die);

		/* With no room beside them, the remains have to go first. */
		session.remains[die] = outdated && table_has_sound_spares() ? wreck->remains : 0;
	}
	session.refused_at = chip_changes;
	session.refused = true;
}

/* Returns false if a fault got in the way. */
static bool probe_once(void)
{
	bool excused = may_be_refused();
	unsigned int changes = chip_changes;
	int ret;

	if (has_shown && (excused || session.wrecked))
		note_wrecks();
	faults_end_runs();
	ret = board_probe();
	show(SHOW_STEPS, "probe: %s%s", error_name(ret), ret || shim.mtd ? "" : ", refused");
	if (board.read_only && chip_changes != changes)
		violation("lost/read-only", "a read-only probe changes the chip");
	if (shim.mtd) {
		for (unsigned int die = 0; session.wrecked && die < part->dies; die++)
			excuse_other_table(die, &session.wrecks[die]);
		opened();
		return true;
	}
	if (ret == STOPPED)
		return false;
	if (faults.bus_struck) {
		if (board.bound)
			board_remove();
		return false;
	}
	if (!excused && !may_be_refused())
		judge_refusal(ret);
	if (!ret && session.wrecked && !session.refused)
		note_refusal();
	return !ret;
}

static void probe(bool read_only)
{
	board.read_only = read_only;
	for (unsigned int i = 0; i < MAX_PROBES && !probe_once(); i++)
		;
}

/* A request that may erase the old tables first does so once it has waited in vain. */
static void note_long_wait(bool may_erase_first)
{
	if (may_erase_first && shim.now - session.began >= PATIENCE_NS)
		memset(session.remains, 0, sizeof(session.remains));
}

static int offer(const struct tables *file, bool force)
{
	unsigned int began = chip_changes;
	bool was_refused = !shim.mtd;
	int ret = board_store(force ? "restore_stale" : "restore", file,
			      part->dies * sizeof(struct table));

	for (unsigned int die = 0; die < part->dies && chip_changes != began; die++)
		if (memcmp(&file->die[die], &shown.die[die], sizeof(struct table)) &&
		    (force || session.forked || (was_refused && !is_contradicted(file, die))))
			session.misled[die] = true;
	if (ret != STOPPED && has_changed_homes(began))
		violation("lost/restore", "a restore changes pages");
	note_long_wait(force);
	session.forced |= force;
	/* The test does not count a new table whose programs needed ECC. */
	for (unsigned int die = 0; ret && die < part->dies && !was_refused && !force; die++)
		if (!faults.weak_bits && !faults.burst_struck && table_was_erased(die) &&
		    !table_has_successor(die))
			complaint("opens/erased", "a restore leaves die %u with no table", die);
	return ret;
}

/* The table that the chip last had must bring it back. */
static void restore_latest(void)
{
	int ret;

	session_mark_request();
	/* A table that only looks outdated needs no file. */
	if (table_looks_outdated() && !table_was_destroyed())
		ret = board_store("restore_stale", "outdated", strlen("outdated"));
	else
		ret = offer(&shown, false);
	if ((ret == -ESTALE && table_may_have_orphan()) ||
	    (ret == -ESTALE && (table_went_back || session.forced) && retest_fills_a_page()) ||
	    (ret == -EINVAL && table_has_unstable_marker()))
		ret = offer(&shown, true);
	if (ret == -ESTALE && !faults.bus_struck)
		complaint("recovers/stale", "the latest table is called stale");
	if ((ret == -EIO || ret == -EREMOTEIO) && !table_has_sound_spares()) {
		ret = offer(&shown, true);
		if (ret < 0 && ret != STOPPED && !faults.bus_struck && table_has_room_for_one())
			complaint("recovers/restore", "restore_stale gives %s", error_name(ret));
	}
	/* The test has yet to see which sectors the restore has retired. */
	retest_check_patterns(false);
	session_judge("restore", ret, false);

	if (shim.mtd)
		opened();
	else if (!ret)
		violation("opens/restore", "the restore passes, and the chip stays refused");
}

static void format(const struct step *step)
{
	unsigned int began;
	int ret;

	if (!board.bound)
		probe(false);
	if (!board.bound || board.read_only || shim.mtd)
		return;

	began = chip_changes;
	session_mark_request();
	ret = board_store("format", "erase", strlen("erase"));
	note_long_wait(true);
	if (chip_changes != began)
		retest_begin();
	if (ret != -ENOSPC)
		session_judge("format", ret, false);
	if (chip_changes == began)
		return;

	session.formatting = true;
	table_accept_next();
	for (struct block *block = blocks; block < blocks + BLOCKS; block++)
		block->mark = MARK_EITHER;
	for (struct page *page = pages; page < pages + PAGES; page++)
		model_forget(page);
	if (!shim.mtd)
		return;

	session_look();
	for (struct page *page = pages; page < pages + PAGES; page++)
		if (!board_is_bad(page->number / part->block_pages))
			model_erase(page, true, 0);
	opened();
}

/* Does what a user would to get the MTD device. Returns false if that is not possible now. */
bool session_open(bool to_write)
{
	if (board.bound && board.read_only && (to_write || !shim.mtd))
		board_remove();
	if (!board.bound)
		probe(false);
	if (!board.bound || shim.mtd)
		return shim.mtd;

	if (has_shown && !session.formatting)
		restore_latest();
	else
		format(NULL);
	return shim.mtd;
}

static void reprobe(const struct step *step)
{
	if (step->how == 0)
		board_power_cycle(LEAVES_PASSED);
	else if (step->how == 1)
		board_reboot();
	else if (board.bound)
		board_remove();
	probe(step->read_only);
}

/* With no more faults, the chip must give everything, and again after a power cycle. */
void session_end(void)
{
	faults.paused = true;
	if (session_open(false))
		pages_verify();
	board_power_cycle(LEAVES_PASSED);
	session_open(false);
}

static void suspend(const struct step *step)
{
	int ret;

	if (!session_open(false))
		return;
	ret = board_suspend_and_resume(step->how);
	if (ret && ret != STOPPED && !faults.bus_struck)
		complaint("recovers/resume", "suspend and resume give %s", error_name(ret));
}

/* The image goes to the chip itself, and the system that comes back knows nothing of that. */
static void hibernate(const struct step *step)
{
	struct step write = *step;

	if (!session_open(true) || board_make_image())
		return;

	write.type = sequence_type("write");
	write.type->run(&write);
	if (table_was_destroyed() || table_looks_outdated() || !board_has_image())
		return;

	if (board_restore_image(step->how) != STOPPED && !faults.bus_struck)
		opened();
	else
		board_reboot();
}

static void save(const struct step *step)
{
	if (!session_open(false))
		return;
	session.saved = shown;
	session.has_saved = true;
	session.forked = false;
}

/* Offers the file from the last "save", whether the chip needs it or not. */
static void restore_saved(const struct step *step)
{
	int ret;

	if (!session.has_saved)
		return;
	if (!board.bound)
		probe(false);
	if (!board.bound)
		return;

	session_mark_request();
	ret = offer(&session.saved, step->force);
	show(SHOW_STEPS, "restore: %s", error_name(ret));
	if (!ret)
		opened();
	else
		session_look();
}

/* For a kept sequence, where the general rules would excuse a chip that opens. */
static void expect_refusal(const struct step *step)
{
	if (shim.mtd)
		violation("wrong/opened", "the chip opens, and should be refused");
}

const struct step_type chip_steps[] = {
	{ "expect-refusal", expect_refusal },
	{ "probe", reprobe, 6, { WORD(how, "power reset rebind"), SELDOM(read_only, 2, 8) } },
	{ "suspend", suspend, 1, { WORD(how, "powered unpowered") } },
	{ "hibernate", hibernate, 2, { NUMBER(page, PAGES), SMALL(more, WINDOW_PAGES),
				       WORD(how, "powered unpowered") } },
	{ "save", save, 1 },
	{ "restore", restore_saved, 2, { SELDOM(force, 2, 4) } },
	{ "retest", retest, 2 },
	{ "format", format, 1 },
	{ }
};
