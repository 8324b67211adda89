// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes pages, one to each die at a time, and encodes the next ones while the
 * chip programs. Picks the program mode from what each sector holds.
 */

#include <linux/string.h>

#include "page.h"

/**
 * struct and_page - the caller's bytes for one page
 * @number: the page
 * @data: NULL if the data area is to stay as it is
 * @oob: the caller's OOB bytes with the marker and check bytes
 */
struct and_page {
	unsigned int number;
	const u8 *data;
	u8 oob[AND_MAX_OOB];
};

/**
 * struct and_stripe - pages that are programmed together
 * @pages: those that are not all FFh
 * @count: how many those are
 * @end: the request's position after them
 */
struct and_stripe {
	struct and_page pages[AND_MAX_DIES];
	unsigned int count;
	struct and_cursor end;
};

static bool and_is_blank(const u8 *buf, size_t len)
{
	return !memchr_inv(buf, 0xff, len);
}

/* The caller can never set the marker, and can set the check bytes only in raw mode. */
static void and_take_oob(const struct and_chip *chip, const struct mtd_oob_ops *ops,
			 const struct and_cursor *at, u8 *oob)
{
	const struct and_die_type *type = chip->type;
	unsigned int free_end = type->free.offset + type->free.size;

	memset(oob, 0xff, type->oob_size);
	if (!at->ooblen)
		return;

	memcpy(oob + and_cursor_oob(at, chip, ops), ops->oobbuf + at->oobdone,
	       at->ooblen);
	memset(oob + type->marker.offset, 0xff, AND_MARKER_SIZE);
	if (ops->mode != MTD_OPS_RAW)
		memset(oob + free_end, 0xff, type->oob_size - free_end);
}

/* Returns false for an all-FF page, which is left alone to stay writable. */
static bool and_encode_page(struct and_chip *chip, const struct mtd_oob_ops *ops,
			    const struct and_cursor *at, struct and_page *page)
{
	const struct and_die_type *type = chip->type;

	page->number = at->page;
	page->data = NULL;
	if (at->len && !and_is_blank(ops->datbuf + at->done, at->len))
		page->data = ops->datbuf + at->done;

	and_take_oob(chip, ops, at, page->oob);
	if (!page->data && and_is_blank(page->oob, type->oob_size))
		return false;

	and_put_marker(type, page->oob);
	if (page->data && ops->mode != MTD_OPS_RAW)
		and_ecc_encode(&chip->ecc, AND_CONTENT_PAGE, page->data, page->oob);
	return true;
}

/* Stripes are aligned, as mtd->writebufsize promises the layers above. */
static void and_encode_stripe(struct and_chip *chip, struct mtd_info *mtd,
			      struct mtd_oob_ops *ops, const struct and_cursor *from,
			      struct and_stripe *stripe)
{
	struct and_cursor *at = &stripe->end;

	*at = *from;
	stripe->count = 0;
	while (and_cursor_valid(at)) {
		stripe->count += and_encode_page(chip, ops, at,
						 &stripe->pages[stripe->count]);
		and_cursor_next(at, mtd, ops);
		if (and_page_die(chip, at->page) == chip->dies)
			break;
	}
}

static void and_clear_bits(u8 *buf, const u8 *mask, size_t len)
{
	while (len--)
		buf[len] &= mask[len];
}

/*
 * Writing clears bits, as on NAND. The exception is data with ECC, which replaces
 * the old data: a mix of old and new data could not be read.
 */
static void and_merge(struct and_chip *chip, const struct and_page *page,
		      bool raw, u8 *merged)
{
	const struct and_die_type *type = chip->type;
	u8 *oob = merged + type->page_size;

	memcpy(merged, chip->scratch, and_sector_size(type));
	if (!raw)
		and_ecc_correct(&chip->ecc, AND_CONTENT_PAGE, merged, oob);

	if (!raw && page->data) {
		memcpy(merged, page->data, type->page_size);
		memset(oob + type->checksum.offset, 0xff,
		       type->checksum.size + type->parity.size);
	} else if (page->data) {
		and_clear_bits(merged, page->data, type->page_size);
	}

	and_clear_bits(oob, page->oob, type->oob_size);
	and_put_marker(type, oob);
}

/*
 * Programs (1) and (3) may only change columns that are still FFh, and only 15
 * times. The driver adds only to a blank data area or to blank free bytes, so
 * it stays within that limit without counting. Fills in die->added.
 */
static bool and_can_add(struct and_die *die, bool raw)
{
	const struct and_die_type *type = die->chip->type;
	const u8 *old = die->chip->scratch, *old_oob = old + type->page_size;
	const u8 *new = die->merged, *new_oob = new + type->page_size;
	bool blank_data = and_is_blank(old, type->page_size);
	bool adds_data = memcmp(old, new, type->page_size);
	unsigned int i;

	for (i = 0; i < type->oob_size; i++) {
		if (old_oob[i] != new_oob[i] && old_oob[i] != 0xff)
			return false;
		die->added[i] = old_oob[i] == new_oob[i] ? 0xff : new_oob[i];
	}

	if (adds_data)
		return blank_data;

	return !raw && and_is_blank(old_oob + type->free.offset, type->free.size) &&
	       !and_is_blank(new_oob + type->free.offset, type->free.size);
}

/* As and_plan_rewrite(), but the sector is replaced if it has to be erased and that fails. */
static int and_plan_overwrite(struct and_op *op)
{
	struct and_die *die = op->die;
	int ret = 0;

	if (!and_can(die->chip, AND_PROGRAM_REWRITE) && !test_bit(op->sector, die->erased))
		ret = and_erase_home(die, op->home);

	op->sector = and_pool_sector(&die->pool, op->home);
	return ret ?: and_plan_rewrite(op);
}

/*
 * A program that lost power as it began can leave a sector that reads as blank
 * but has weak bits. File systems fill a block in order, so such a sector is
 * the first blank one that they write after the probe. That one is erased again.
 */
static bool and_may_be_torn(const struct and_op *op)
{
	struct and_chip *chip = op->die->chip;
	const struct and_die_type *type = chip->type;
	unsigned int block = op->home / and_block_homes(chip);

	if (test_bit(block, op->die->trusted_blocks))
		return false;
	if (and_count_zeros(chip->scratch, type->page_size, type->strength) >
	    type->strength)
		return false;

	__set_bit(block, op->die->trusted_blocks);
	return true;
}

/*
 * Raw mode can give a page the check bytes of a table sector, and a page can
 * be moved into the pool. Every real table sector has the marker, so such a page
 * is written without the marker. A page is harmless if its header names a table
 * sector as its place, because it can never be moved there.
 */
static bool and_may_pass_for_table(struct and_die *die)
{
	struct and_chip *chip = die->chip;
	u8 *data = chip->pattern, *oob = data + chip->type->page_size;
	const struct and_fragment *fragment = (void *)data;
	unsigned int slot;

	if (!and_starts_like_table(chip->type, die->merged))
		return false;

	memcpy(data, die->merged, and_sector_size(chip->type));
	if (and_ecc_correct(&chip->ecc, AND_CONTENT_TABLE, data, oob) < 0)
		return and_ecc_correct(&chip->ecc, AND_CONTENT_PAGE, data, oob) < 0;

	slot = le16_to_cpu(fragment->sector) - AND_HOMES;
	return le16_to_cpu(fragment->version) != AND_FORMAT_VERSION || slot >= AND_POOL ||
	       and_pool_get(&die->pool.table, slot) != AND_POOL_TABLE;
}

/* For a sector whose contents are unknown: read it, merge, and pick the program mode. */
static int and_plan_from_contents(struct and_op *op, const struct and_page *page,
				  bool raw)
{
	struct and_die *die = op->die;
	struct and_chip *chip = die->chip;
	const struct and_die_type *type = chip->type;
	int ret;

	ret = and_read_sector(die, op->sector, chip->scratch);
	if (ret)
		return ret;

	and_merge(chip, page, raw, die->merged);
	if (and_may_pass_for_table(die))
		memset(die->merged + type->page_size + type->marker.offset, 0xff, AND_MARKER_SIZE);
	op->data = die->merged;
	op->oob = die->merged + type->page_size;

	if (and_may_be_torn(op))
		return and_plan_overwrite(op);
	if (and_is_blank(chip->scratch, and_sector_size(type)))
		return 0;
	if (!and_can_add(die, raw))
		return and_plan_overwrite(op);

	op->added = die->added;
	op->kind = memcmp(chip->scratch, op->data, type->page_size) ?
		   AND_PROGRAM_ADD : AND_PROGRAM_OOB;
	return 0;
}

static int and_plan(struct and_chip *chip, const struct and_page *page, bool raw,
		    struct and_op *op)
{
	struct and_die *die = and_page_die(chip, page->number);
	unsigned int home = and_page_home(chip, page->number);

	*op = (struct and_op){
		.die = die,
		.kind = page->data ? AND_PROGRAM_ERASED : AND_PROGRAM_OOB,
		.home = home,
		.sector = and_pool_sector(&die->pool, home),
		.data = page->data,
		.oob = page->oob,
		.raw = raw,
	};

	if (!test_bit(op->sector, die->erased) ||
	    (raw && page->data && and_starts_like_table(chip->type, page->data)))
		return and_plan_from_contents(op, page, raw);

	if (!op->data)
		op->data = memset(die->merged, 0xff, chip->type->page_size);
	return 0;
}

static void and_distrust_block(struct and_chip *chip, const struct and_stripe *stripe)
{
	struct and_die *die;

	for (die = chip->dies; die < chip->dies_end; die++)
		__clear_bit(stripe->pages[0].number / chip->type->block_pages,
			    die->trusted_blocks);
}

/* Programs @stripe, and meanwhile encodes the one after it into @next. */
static int and_write_stripe(struct and_chip *chip, struct mtd_info *mtd,
			    struct mtd_oob_ops *ops, const struct and_stripe *stripe,
			    struct and_stripe *next)
{
	struct and_op programs[AND_MAX_DIES];
	unsigned int i;
	int ret;

	/* Blank pages need no operation, but a long run of them takes time too. */
	if (!stripe->count) {
		and_set_changing_pages(chip, 0, 0);
		and_encode_stripe(chip, mtd, ops, &stripe->end, next);
		return and_yield_bus(chip);
	}

	and_set_changing_pages(chip, stripe->pages[0].number, stripe->count);
	for (i = 0; i < stripe->count; i++) {
		ret = and_plan(chip, &stripe->pages[i], ops->mode == MTD_OPS_RAW,
			       &programs[i]);
		if (ret)
			return ret;
	}

	and_ops_begin(programs, stripe->count);
	and_encode_stripe(chip, mtd, ops, &stripe->end, next);
	return and_ops_complete(programs, stripe->count);
}

int and_write_pages(struct and_chip *chip, struct mtd_info *mtd, loff_t to,
		    struct mtd_oob_ops *ops)
{
	struct and_stripe stripes[2], *stripe = &stripes[0], *next = &stripes[1];
	struct and_cursor start;
	int ret;

	if (mtd_mod_by_ws(to, mtd) || mtd_mod_by_ws(ops->len, mtd))
		return -EINVAL;

	ret = and_pool_prepare(chip);
	if (ret)
		return ret;

	and_cursor_init(&start, mtd, to, ops);
	and_encode_stripe(chip, mtd, ops, &start, stripe);
	while (ops->retlen < ops->len || ops->oobretlen < ops->ooblen) {
		ret = and_write_stripe(chip, mtd, ops, stripe, next);
		if (ret) {
			and_distrust_block(chip, stripe);
			break;
		}

		ops->retlen = stripe->end.done;
		ops->oobretlen = stripe->end.oobdone;
		swap(stripe, next);
	}

	and_set_changing_pages(chip, 0, 0);
	return ret;
}
