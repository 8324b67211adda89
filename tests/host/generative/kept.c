// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rules about what the driver keeps between reads, and about the flips that
 * it reports. Pieces of a page are read around any other step, so that kept
 * bytes which outlive that step break the rules about data.
 */

#include "board.h"
#include "faults.h"
#include "report.h"
#include "session.h"
#include "step.h"

#define PIECE		16
#define PROBE_BY_REBIND	2

enum { AROUND_WRITE, AROUND_REPLACE, AROUND_ERASE, AROUND_RETEST, AROUND_RESUME, AROUND_REBIND };
enum { THEN_ON, THEN_AGAIN, THEN_WHOLE, THEN_RAW, THEN_LATER };

/* Where the run of pieces in each page has got to. */
static unsigned int columns[PAGES];

void kept_begin(void)
{
	memset(columns, 0, sizeof(columns));
}

/* Returns the flips that the read reports, or a negative value if it shows nothing. */
static int read_bytes(const struct page *page, unsigned int column, unsigned int len,
		      unsigned int mode)
{
	static u8 data[MAX_DATA];
	struct mtd_oob_ops ops = { .mode = mode, .len = len, .datbuf = memset(data, 0x5a, len) };
	int ret;

	model_note_harm();
	ret = board_read(page->number, column, &ops);
	if (ret == STOPPED || faults.bus_struck)
		return -1;
	if (ret == -EBADMSG)
		model_check_failure(page);
	else if (ret < 0)
		violation("lost/read-error", "a read gives %s", strerrorname_np(-ret));
	else if (ops.retlen != len)
		violation("lost/short-read", "a read passes, and counts too few bytes");
	else
		model_check_data(page, data, column, len, mode == MTD_OPS_RAW);
	return ret;
}

static int read_on(const struct page *page)
{
	unsigned int *column = &columns[page - pages];

	*column = (*column + PIECE) % part->data_size;
	return read_bytes(page, *column, PIECE, MTD_OPS_PLACE_OOB);
}

/* The next piece of each of some pages, with no read-back in between to clear the way. */
static void read_pieces(const struct step *step)
{
	for (unsigned int i = 0; i <= step->more && session_open(false); i++)
		read_on(&pages[(step->page + i) % PAGES]);
}

static void run_between(const struct step *step)
{
	static const char *const names[] = {
		"write", "write", "erase", "retest", "suspend", "probe"
	};
	/* A fault keeps its step until it strikes. */
	static struct step ruin = { .leaves = LEAVES_RUIN };
	const struct step inner = {
		.seed = step->seed,
		.page = step->page,
		.block = step->page / WINDOW_PAGES,
		.how = step->how == AROUND_REBIND ? PROBE_BY_REBIND : 0,
	};

	ruin.type = sequence_type("fail-next");
	if (step->how == AROUND_REPLACE)
		ruin.type->run(&ruin);
	sequence_type(names[step->how])->run(&inner);
}

/* A piece of a page, a step that kept bytes must not outlive, and the next piece. */
static void read_around(const struct step *step)
{
	const struct page *page = &pages[step->page];
	unsigned int fetches, changes;

	if (!session_open(true) || read_on(page) < 0)
		return;

	changes = chip_changes;
	run_between(step);
	if (!shim.mtd)
		return;

	fetches = chip_fetches;
	if (read_on(page) >= 0 && chip_fetches == fetches &&
	    (step->how >= AROUND_RESUME || chip_changes != changes))
		complaint("wrong/kept", "kept bytes of page %u outlive that", step->page);
}

/* The flips that the code covers, if a read has to report just those; or else -1. */
static int steady_flips(const struct page *page)
{
	const struct sector *sector = &sectors[page->sector];
	unsigned int code_bits = part->bch_m * part->strength;
	struct bits wrong;

	if (page->version_count != 1 || page->versions[0] == blank.bytes || page->may_fail ||
	    page->torn || memcmp(sector->meant->bytes, page->versions[0], part->data_size) ||
	    (sector->flaws && memchr_inv(&sector->flaws->loose, 0, part->size)))
		return -1;

	/* Not against what the sector was meant to hold: a raw write copies earlier flips. */
	wrong = *sector->meant;
	format_encode(wrong.bytes, false);
	for_each_word()
		wrong.words[i] ^= sector_cells(sector)->words[i];
	memset(wrong.bytes + part->data_size, 0, part->checksum_at - part->data_size);
	if (code_bits % 8)
		wrong.bytes[part->size - 1] &= 0xff << (8 - code_bits % 8);
	return bits_count(&wrong) <= part->strength ? bits_count(&wrong) : -1;
}

static int read_back(const struct page *page, unsigned int how)
{
	if (how == THEN_LATER)
		shim.now += NSEC_PER_SEC / 10;
	if (how == THEN_ON || how == THEN_LATER)
		return read_on(page);
	if (how == THEN_WHOLE)
		return read_bytes(page, 0, part->data_size, MTD_OPS_PLACE_OOB);
	if (how == THEN_AGAIN)
		return read_bytes(page, columns[page - pages], PIECE, MTD_OPS_PLACE_OOB);
	return read_bytes(page, (columns[page - pages] + PIECE) % part->data_size, PIECE,
			  MTD_OPS_RAW);
}

/* A piece of a page, then flips in it, and a read that has to see them. */
static void flip_between(const struct step *step)
{
	const struct page *page = &pages[step->page];
	unsigned int fetches;
	int before, flips;

	if (!session_open(false))
		return;
	before = read_on(page);
	if (before < 0)
		return;

	if (step->target)
		sector_flip_from(page->sector, part->checksum_at, step->bits + 1);
	else
		sector_flip(page->sector, step->bits + 1, false);
	fetches = chip_fetches;
	flips = read_back(page, step->how);

	/* Only the next piece of a page that was clean a moment ago may come from memory. */
	if (flips < 0 || (step->how == THEN_ON && !before))
		return;
	if (chip_fetches == fetches)
		complaint("wrong/kept", "a read that checks page %u does not reach the chip",
			  step->page);
	if (step->how != THEN_RAW && steady_flips(page) >= 0 && flips != steady_flips(page))
		complaint("wrong/flips", "page %u has %d flips, and a read reports %d", step->page,
			  steady_flips(page), flips);
}

const struct step_type kept_steps[] = {
	{ "pieces", read_pieces, 6, { NUMBER(page, PAGES), SMALL(more, 4) } },
	{ "around", read_around, 4,
	  { NUMBER(page, PAGES), WORD(how, "write replace erase retest resume rebind") } },
	{ "flip-between", flip_between, 3,
	  { NUMBER(page, PAGES), WORD(how, "on again whole raw later"),
	    WORD(target, "anywhere check-bytes"), SMALL(bits, 8) } },
	{ }
};
