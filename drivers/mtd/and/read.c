// SPDX-License-Identifier: GPL-2.0-only
/* Reads pages, correcting one while the chip fetches the next. */

#include <linux/sched.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "chip/chip.h"
#include "page.h"

/* A cell near its threshold may come out right on another read. */
#define AND_READ_RETRIES	2
/* A long read lets a waiting thread have the bus after this many bytes. */
#define AND_READ_BURST		SZ_8K

/**
 * struct and_reader - one read request
 * @chip: the chip
 * @mtd: the device that was asked
 * @ops: the request
 * @physical: pages are physical sectors, die after die
 * @raw: no correction
 * @data: where the data area of the current page goes
 * @max_flips: the most bits corrected in one page
 * @failed: a page could not be corrected
 */
struct and_reader {
	struct and_chip *chip;
	struct mtd_info *mtd;
	struct mtd_oob_ops *ops;
	bool physical;
	bool raw;
	u8 *data;
	int max_flips;
	bool failed;
};

static struct and_die *and_reader_die(const struct and_reader *reader,
				      const struct and_cursor *at)
{
	struct and_chip *chip = reader->chip;

	return reader->physical ? &chip->dies[at->page / chip->sectors] :
				  and_page_die(chip, at->page);
}

/* Whether the next request may want the rest of this page. */
static bool and_ends_inside_page(const struct and_reader *reader, const struct and_cursor *at)
{
	return !reader->raw && at->len && at->column + at->len < reader->mtd->writesize;
}

/* A whole page goes straight to the caller. */
static u8 *and_reader_room(const struct and_reader *reader, const struct and_cursor *at)
{
	if (at->len == reader->mtd->writesize)
		return reader->ops->datbuf + at->done;

	return and_ends_inside_page(reader, at) ? and_kept_room(reader->chip) :
						  reader->chip->scratch;
}

static u8 *and_reader_oob(const struct and_reader *reader)
{
	return reader->chip->scratch + reader->mtd->writesize;
}

static int and_fetch_begin(const struct and_reader *reader,
			   const struct and_cursor *at)
{
	struct and_die *die = and_reader_die(reader, at);
	unsigned int sector;

	if (reader->physical)
		sector = at->page % reader->chip->sectors;
	else
		sector = and_page_sector(reader->chip, at->page);

	return and_read_begin(die, sector, !at->len);
}

static int and_fetch_end(const struct and_reader *reader,
			 const struct and_cursor *at)
{
	struct and_die *die = and_reader_die(reader, at);
	u8 *oob = and_reader_oob(reader);
	int ret;

	ret = and_read_take(die, reader->data, at->len ? reader->mtd->writesize : 0, oob);
	if (ret)
		return ret;

	/* The marker follows the data, so the bus worked until then. ECC checks the rest. */
	if (!reader->raw && !at->ooblen && and_has_marker(reader->chip->type, oob))
		return 0;

	return and_read_confirm(die);
}

static int and_correct(const struct and_reader *reader,
		       const struct and_cursor *at)
{
	const struct and_die_type *type = reader->chip->type;
	struct and_ecc *ecc = &reader->chip->ecc;
	u8 *oob = and_reader_oob(reader);

	if (reader->raw)
		return 0;
	if (at->len && and_ecc_is_clean_page(ecc, reader->data, oob))
		return 0;
	if (at->len)
		return and_ecc_correct(ecc, AND_CONTENT_PAGE, reader->data, oob);

	/* Too few zeros for a marker: the sector is erased, and the zeros are bit flips. */
	if (and_count_zeros(oob, type->oob_size, type->strength) <= type->strength)
		memset(oob, 0xff, type->oob_size);
	return 0;
}

/* A page that needs a retry is almost lost. Report the most flips, so that UBI scrubs it. */
static int and_reread(const struct and_reader *reader,
		      const struct and_cursor *at)
{
	unsigned int retry;
	int ret = -EBADMSG;

	for (retry = 0; retry < AND_READ_RETRIES && ret == -EBADMSG; retry++)
		ret = and_fetch_begin(reader, at) ?: and_fetch_end(reader, at) ?:
		      and_correct(reader, at);

	return ret < 0 ? ret : reader->chip->type->strength;
}

static void and_account(struct and_reader *reader, int flips)
{
	struct mtd_req_stats *stats = reader->ops->stats;

	if (flips < 0) {
		reader->failed = true;
		reader->mtd->ecc_stats.failed++;
		if (stats)
			stats->uncorrectable_errors++;
		return;
	}

	reader->max_flips = max(reader->max_flips, flips);
	reader->mtd->ecc_stats.corrected += flips;
	if (stats)
		stats->corrected_bitflips += flips;
}

static void and_deliver(const struct and_reader *reader,
			const struct and_cursor *at)
{
	struct mtd_oob_ops *ops = reader->ops;

	if (at->len && at->len < reader->mtd->writesize)
		memcpy(ops->datbuf + at->done, reader->data + at->column, at->len);
	if (at->ooblen)
		memcpy(ops->oobbuf + at->oobdone,
		       and_reader_oob(reader) + and_cursor_oob(at, reader->chip, ops),
		       at->ooblen);

	ops->retlen += at->len;
	ops->oobretlen += at->ooblen;
}

/* Finishes the read of @at, and begins the read of @next unless that is NULL. */
static int and_read_page(struct and_reader *reader, const struct and_cursor *at,
			 const struct and_cursor *next)
{
	int flips, ret;

	if (reader->chip->kept.valid)
		and_kept_drop(reader->chip, at->page);
	reader->data = and_reader_room(reader, at);
	ret = and_fetch_end(reader, at);
	if (!ret && next)
		ret = and_fetch_begin(reader, next);
	if (ret)
		return ret;

	flips = and_correct(reader, at);
	if (flips == -EBADMSG) {
		ret = next ? and_read_cancel(and_reader_die(reader, next)) : 0;
		flips = ret ?: and_reread(reader, at);
		if (flips < 0 && flips != -EBADMSG)
			return flips;
		if (next)
			ret = and_fetch_begin(reader, next);
	}

	if (!flips && and_ends_inside_page(reader, at))
		and_kept_add(reader->chip, at);
	and_account(reader, flips);
	and_deliver(reader, at);
	return ret;
}

/* Whether the page @next can be fetched at once, after @pages others in a row. */
static bool and_burst_goes_on(const struct and_reader *reader, const struct and_cursor *next,
			      unsigned int pages)
{
	struct and_chip *chip = reader->chip;

	if (!and_cursor_valid(next) ||
	    (!reader->physical && and_page_is_changing(chip, next->page)))
		return false;

	return pages * reader->mtd->writesize < AND_READ_BURST || !and_bus_is_wanted(chip);
}

/* Reads one page or more without giving up the bus, and moves @next past them. */
static int and_read_burst(struct and_reader *reader, struct and_cursor *next)
{
	struct and_chip *chip = reader->chip;
	unsigned int pages = 0;
	bool goes_on = true;
	int ret;

	ret = (reader->physical ? 0 : and_wait_for_page(chip, next->page)) ?:
	      and_fetch_begin(reader, next);
	while (!ret && goes_on) {
		struct and_cursor at = *next;

		and_cursor_next(next, reader->mtd, reader->ops);
		goes_on = and_burst_goes_on(reader, next, ++pages);
		ret = and_read_page(reader, &at, goes_on ? next : NULL);
		if (!chip->in_panic)
			cond_resched();
	}

	return ret;
}

/* Returns the most bits corrected in one page, or an errno. */
int and_read_pages(struct and_chip *chip, struct mtd_info *mtd, loff_t from,
		   struct mtd_oob_ops *ops, bool physical)
{
	struct and_reader reader = {
		.chip = chip,
		.mtd = mtd,
		.ops = ops,
		.physical = physical,
		.raw = physical || ops->mode == MTD_OPS_RAW,
	};
	struct and_cursor next;
	int ret = 0;

	and_cursor_init(&next, mtd, from, ops);
	/* A kept page has not changed yet, since every program and erase forgets it. */
	if (!reader.raw && next.len && !next.ooblen && and_kept_take(chip, &next, ops->datbuf)) {
		ops->retlen = next.len;
		and_cursor_next(&next, mtd, ops);
	}

	while (!ret && and_cursor_valid(&next)) {
		ret = and_read_burst(&reader, &next);
		if (!ret && and_cursor_valid(&next))
			ret = and_yield_bus(chip);
	}

	if (ret)
		return ret;
	return reader.failed ? -EBADMSG : reader.max_flips;
}
