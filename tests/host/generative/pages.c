// SPDX-License-Identifier: GPL-2.0-only
/* The steps that use the MTD device. */

#include "board.h"
#include "faults.h"
#include "random.h"
#include "report.h"
#include "session.h"
#include "step.h"

#define MODE_NAMES	"place auto raw"

enum { OOB_NONE, OOB_WHOLE, OOB_PART };
enum { READ_DATA, READ_BOTH, READ_OOB, READ_PIECE };

/* A write of consecutive pages. */
struct request {
	struct page *first;
	unsigned int count;
	struct mtd_oob_ops ops;
	struct page_write writes[WINDOW_PAGES];
	u8 data[WINDOW_PAGES * MAX_DATA], oob[WINDOW_PAGES * MAX_OOB];
};

static unsigned int pages_of(const struct step *step)
{
	return min(step->more + 1, WINDOW_PAGES - step->page % WINDOW_PAGES);
}

/* The bytes of a sector that the OOB buffer of @mode starts at, and holds. */
static unsigned int oob_start(unsigned int mode)
{
	return mode == MTD_OPS_AUTO_OOB ? part->free_at : part->data_size;
}

static unsigned int oob_size(unsigned int mode)
{
	return mode == MTD_OPS_AUTO_OOB ? part->free_size : part->size - part->data_size;
}

/* The data of @ops starts at @column of the first page. */
static void check_read(const struct page *page, unsigned int column, const struct mtd_oob_ops *ops,
		       bool good)
{
	for (size_t done = 0, len; good && done < ops->len; done += len) {
		size_t at = column + done;

		len = min(ops->len - done, part->data_size - at % part->data_size);
		model_check_data(page + at / part->data_size, ops->datbuf + done,
				 at % part->data_size, len, ops->mode == MTD_OPS_RAW);
	}
	for (size_t done = 0; done < ops->ooblen; done += oob_size(ops->mode))
		model_check_free(page++, ops->oobbuf + done + part->free_at - oob_start(ops->mode));
}

/* Returns -EBADMSG if it cannot tell which page gave that, or else 0. */
static int read_and_check(struct page *first, unsigned int count, unsigned int mode,
			  unsigned int what)
{
	static u8 data[WINDOW_PAGES * MAX_DATA], oob[WINDOW_PAGES * MAX_OOB];
	struct mtd_oob_ops ops = { .mode = mode };
	unsigned int column = 0;
	int ret;

	if (what != READ_OOB) {
		ops.len = count * part->data_size;
		ops.datbuf = memset(data, 0x5a, ops.len);
	}
	if (what == READ_PIECE) {
		column = random_below(&chance, part->data_size);
		ops.len -= column + random_below(&chance, part->data_size - column);
	}
	if (what == READ_BOTH || what == READ_OOB) {
		ops.ooblen = count * oob_size(mode);
		ops.oobbuf = memset(oob, 0x5a, ops.ooblen);
	}

	model_note_harm();
	ret = board_read(first->number, column, &ops);
	if (ret == STOPPED || (ret < 0 && faults.bus_struck))
		return 0;
	if (ret < 0 && ret != -EBADMSG)
		violation("lost/read-error", "a read gives %s", strerrorname_np(-ret));
	if (ret < 0 && count > 1)
		return ret;
	if (ret < 0)
		model_check_failure(first);
	check_read(first, column, &ops, ret >= 0);
	return 0;
}

/* Reads everything back, out of the way of the faults that are waiting. */
void pages_verify(void)
{
	bool was_paused = faults.paused;

	faults.paused = true;
	for (struct page *page = pages; page < pages + PAGES; page++)
		read_and_check(page, 1, MTD_OPS_AUTO_OOB, READ_BOTH);
	for (struct block *block = blocks; block < blocks + BLOCKS; block++)
		model_check_mark(block, board_is_bad(block->number));
	faults.paused = was_paused;
}

static void read_pages(const struct step *step)
{
	struct page *first = &pages[step->page];

	if (!session_open(false) || !read_and_check(first, pages_of(step), step->mode, step->how))
		return;
	for (unsigned int i = 0; i < pages_of(step) && shim.mtd; i++)
		read_and_check(first + i, 1, step->mode, step->how);
}

static void verify(const struct step *step)
{
	if (session_open(false))
		pages_verify();
}

static void begin_request(struct request *request, const struct step *step, unsigned int mode)
{
	request->first = &pages[step->page];
	request->count = 0;
	request->ops = (struct mtd_oob_ops){ .mode = mode };
}

/* Adds a page from the image of a sector: its data if @with_data, and @len OOB bytes. */
static void add_page(struct request *request, const u8 *sector, bool with_data, unsigned int len,
		     bool bad_ecc)
{
	struct page_write *write = &request->writes[request->count++];
	struct mtd_oob_ops *ops = &request->ops;
	unsigned int start = oob_start(ops->mode) + ops->ooboffs;

	*write = (struct page_write){ .raw = ops->mode == MTD_OPS_RAW, .bad_ecc = bad_ecc };
	if (with_data) {
		write->data = sector;
		ops->datbuf = request->data;
		memcpy(request->data + ops->len, sector, part->data_size);
		ops->len += part->data_size;
	}
	if (len) {
		ops->oobbuf = request->oob;
		memcpy(request->oob + ops->ooblen, sector + start, len);
		ops->ooblen += len;
	}
	for (unsigned int i = 0, at = part->free_at; i < part->free_size; i++, at++)
		write->free[i] = at >= start && at < start + len ? sector[at] : 0xff;
}

/* Whether a weak column is where ECC does not cover a page of @request. */
static bool meets_weak_column(const struct request *request)
{
	if (!faults.weak_bits || request->ops.mode == MTD_OPS_RAW)
		return faults.weak_bits;
	if (faults.weak_column - part->free_at >= part->free_size)
		return false;

	for (unsigned int i = 0; i < request->count; i++) {
		const struct page *page = request->first + i;

		if (memchr_inv(request->writes[i].free, 0xff, part->free_size) ||
		    memchr_inv(page->free, 0xff, part->free_size) ||
		    memchr_inv(page->doubt, 0, part->free_size))
			return true;
	}
	return false;
}

static void submit(struct request *request)
{
	struct mtd_oob_ops *ops = &request->ops;
	unsigned int began, done;
	bool unprotected;
	int ret;

	session_mark_request();
	model_note_harm();
	unprotected = meets_weak_column(request);
	began = chip_changes;
	ops->retlen = 0;
	ops->oobretlen = 0;
	ret = board_write(request->first->number, ops);
	if (!ret && (ops->retlen != ops->len || ops->oobretlen != ops->ooblen))
		violation("lost/short-write", "a write passes, and counts too few bytes");

	/* The bytes that a failed write counts are acknowledged too. */
	done = !ret ? request->count : ret == STOPPED ? 0 : ops->retlen / part->data_size;
	for (unsigned int i = done; i < request->count; i++)
		model_write(request->first + i, &request->writes[i], false, began);
	if (!shim.in_panic)
		session_look();
	for (unsigned int i = 0; i < done; i++)
		model_write(request->first + i, &request->writes[i], true, began);
	session_judge("write", ret, unprotected);
}

static u8 *invent_sector(const struct step *step, const struct page *page, u64 *seed)
{
	u8 *sector = memset(scratch_alloc(part->size), 0xff, part->size);
	bool raw = step->mode == MTD_OPS_RAW;

	if (step->data == DATA_RANDOM || step->data == DATA_NO_ECC)
		random_fill(seed, sector, part->data_size);
	/* UBI tests an eraseblock with this. */
	if (step->data == DATA_5A)
		memset(sector, RECLAIMED_FILL, part->data_size);
	if (step->data == DATA_TABLE)
		format_forge(sector, page->sector, FORGE_SUCCESSOR, step->seed);
	if (step->data == DATA_SPARSE)
		for (unsigned int i = 1 + random_below(seed, 2 * part->strength); i; i--)
			sector[random_below(seed, part->data_size)] &= ~BIT(random_below(seed, 8));

	/* Outside raw mode the driver must ignore all but the free bytes. */
	if (!raw || step->data == DATA_NO_ECC)
		random_fill(seed, sector + part->data_size, part->size - part->data_size);
	else
		format_encode(sector, false);
	for (unsigned int i = 0; i < part->free_size; i++) {
		u64 bits = step->oob ? random_next(seed) : ~0ULL;

		/* Mostly ones, so that a second write has bits left to clear. */
		sector[part->free_at + i] = bits | bits >> 8;
	}
	return sector;
}

static bool is_writable(const struct step *step)
{
	return session_open(true) && !board_is_bad(blocks[step->page / WINDOW_PAGES].number);
}

static void write_now(const struct step *step)
{
	bool raw = step->mode == MTD_OPS_RAW, with_data = step->data != DATA_NONE;
	unsigned int len = step->oob || raw || !with_data ? oob_size(step->mode) : 0;
	struct request request;
	u64 seed = step->seed;

	begin_request(&request, step, step->mode);
	if (step->oob == OOB_PART && !raw && pages_of(step) == 1) {
		request.ops.ooboffs = random_below(&seed, len);
		len = 1 + random_below(&seed, len - request.ops.ooboffs);
	}
	for (unsigned int i = 0; i < pages_of(step); i++)
		add_page(&request, invent_sector(step, request.first + i, &seed), with_data, len,
			 raw && step->data == DATA_NO_ECC);
	submit(&request);
}

static void write_pages(const struct step *step)
{
	if (is_writable(step))
		write_now(step);
}

/* As a file system does that finds a page blank after a cut: it writes there. */
static void write_torn(const struct step *step)
{
	struct step again = *step;

	for (unsigned int i = 0; i < PAGES; i++) {
		again.page = (step->block * WINDOW_PAGES + i) % PAGES;
		if (pages[again.page].torn) {
			write_pages(&again);
			return;
		}
	}
}

/* The first release stored such a page with its marker, and its flash must still open. */
static void add_marker(const struct page *page, const u8 *forgery)
{
	struct sector *sector = sector_edit(page->sector);

	if (sector->meant == sector->own && !sector->flaws && !sector->unsound &&
	    !memcmp(sector->own, forgery, part->data_size))
		memcpy(sector->own->bytes + part->marker_at, marker, MARKER_SIZE);
}

/* A raw write of what looks like a table sector, at once or the data before the check bytes. */
static void forge(const struct step *step)
{
	struct request request;
	u8 *sector;

	if (!is_writable(step))
		return;
	sector = scratch_alloc(part->size);
	format_forge(sector, pages[step->page].sector, step->how, step->seed);

	begin_request(&request, step, MTD_OPS_RAW);
	add_page(&request, sector, true, step->split ? 0 : oob_size(MTD_OPS_RAW), true);
	submit(&request);
	/* With its marker, a whole later table that names its own place is a real one. */
	if (step->marked && (part->pieces > 1 || step->how == FORGE_COPY ||
			     step->how == FORGE_NEWER || step->how == FORGE_INVALID))
		add_marker(&pages[step->page], sector);
	if (!step->split || !shim.mtd)
		return;

	begin_request(&request, step, MTD_OPS_RAW);
	add_page(&request, sector, false, oob_size(MTD_OPS_RAW), true);
	submit(&request);
}

static int erase_now(unsigned int index)
{
	struct page *first = &pages[index * WINDOW_PAGES];
	unsigned int began;
	int ret;

	session_mark_request();
	/* In a panic the table cannot be read, and the write may have moved a page. */
	began = shim.in_panic ? 0 : chip_changes;
	ret = board_erase(blocks[index].number);
	for (struct page *page = first; ret && page < first + WINDOW_PAGES; page++)
		model_erase(page, false, began);
	if (!shim.in_panic)
		session_look();
	for (struct page *page = first; !ret && page < first + WINDOW_PAGES; page++)
		model_erase(page, true, began);
	session_judge("erase", ret, false);
	return ret;
}

static void erase(const struct step *step)
{
	if (!session_open(true))
		return;
	if (!board_is_bad(blocks[step->block].number))
		erase_now(step->block);
	else if (!board_erase(blocks[step->block].number))
		violation("lost/bad-block", "block %u is bad, and can be erased", step->block);
}

static void mark_bad(const struct step *step)
{
	struct block *block = &blocks[step->block];
	int ret;

	if (!session_open(true))
		return;
	session_mark_request();
	ret = board_mark_bad(block->number);
	if (!ret || block->mark == MARK_GOOD)
		block->mark = ret ? MARK_EITHER : MARK_BAD;
	session_look();
	session_judge("mark-bad", ret, false);
}

static void unmark(const struct step *step)
{
	struct block *block = &blocks[step->block];

	if (!session_open(true) || !board_is_bad(block->number))
		return;
	shim.expert_mode = true;
	/* A driver that ignores the mode has no way to do this. */
	if (!board_is_bad(block->number)) {
		block->mark = MARK_EITHER;
		if (!erase_now(step->block))
			block->mark = MARK_GOOD;
	}
	shim.expert_mode = false;
}

/* What mtdoops does: a write and, if its log has wrapped, an erase. Then the board restarts. */
void pages_panic(const struct step *step)
{
	shim.in_panic = true;
	/* A block that is hidden from the check below could not be erased now. */
	shim.expert_mode = false;
	write_now(step);
	if (step->how && shim.mtd && !board_is_bad(blocks[step->block].number))
		erase_now(step->block);
	board_reboot();
}

static void panic(const struct step *step)
{
	if (is_writable(step))
		pages_panic(step);
}

const struct step_type page_steps[] = {
	{ "write", write_pages, 20, { NUMBER(page, PAGES), SMALL(more, WINDOW_PAGES) } },
	{ "write-any", write_pages, 16, { NUMBER(page, PAGES), SMALL(more, WINDOW_PAGES),
					  WORD(mode, MODE_NAMES), WORD(oob, "none whole part"),
					  WORD(data, DATA_NAMES) } },
	{ "write-torn", write_torn, 8, { NUMBER(block, WINDOWS), WORD(oob, "none whole") } },
	{ "forge", forge, 2, { NUMBER(page, PAGES), WORD(how, "copy newer successor last invalid"),
			       SELDOM(split, 2, 4), SELDOM(marked, 2, 3) } },
	{ "erase", erase, 10, { NUMBER(block, WINDOWS) } },
	{ "mark-bad", mark_bad, 4, { NUMBER(block, BLOCKS) } },
	{ "unmark", unmark, 3, { NUMBER(block, WINDOWS) } },
	{ "read", read_pages, 6, { NUMBER(page, PAGES), SMALL(more, WINDOW_PAGES),
				   WORD(mode, MODE_NAMES), WORD(how, "data both oob piece") } },
	{ "verify", verify, 1 },
	{ "panic", panic, 1, { NUMBER(page, PAGES), WORD(how, "write erase"),
			       NUMBER(block, WINDOWS) } },
	{ }
};
