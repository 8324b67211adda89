// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND MTD operations.
 *
 * The write unit is the 2 KiB sector, because a power cut spoils all of it.
 * Its four pages can be written one by one, for the sake of dd, but the device
 * offers no subpages. Its type is NOR without MTD_BIT_WRITEABLE, unless nand.c
 * changes that.
 *
 * Writes and erases take the chip for one sector at a time, so that readers,
 * suspend and shutdown never wait for more than one sector.
 */
#include <linux/delay.h>
#include <linux/mtd/mtd.h>
#include <linux/pm_runtime.h>
#include <linux/sched.h>

#include "../common/erase.h"
#include "superand.h"

/* A long read gives up the chip after this many bytes, so that a suspend can begin. */
#define SUPERAND_READ_BURST	SZ_256K
/* The pause before a failed write or erase is repeated. It doubles each time. */
#define SUPERAND_FIRST_PAUSE_MS	500

enum superand_access { SUPERAND_TO_READ, SUPERAND_TO_CHANGE };

static void superand_release(struct superand *chip, enum superand_access access)
{
	if (chip->in_panic) {
		/* No shutdown callback will run, so make the chip ready for a boot ROM. */
		if (chip->state == SUPERAND_IDLE)
			superand_park(chip);
		chip->in_panic = false;
		return;
	}

	mtd_fair_unlock(&chip->lock);
	if (access == SUPERAND_TO_CHANGE)
		mutex_unlock(&chip->change_lock);
	pm_runtime_mark_last_busy(chip->dev);
	pm_runtime_put_autosuspend(chip->dev);
	mtd_handle_leave(&chip->handle->mtd);
	cond_resched();
}

/*
 * Returns the chip, locked and idle, or an error pointer. A panic takes no lock,
 * and may find the chip in any state.
 */
static struct superand *superand_claim(struct mtd_info *mtd, enum superand_access access,
				       bool in_panic)
{
	struct superand *chip = in_panic ? mtd_handle_panic_owner(mtd) : mtd_handle_enter(mtd);
	int ret;

	if (IS_ERR_OR_NULL(chip))
		return ERR_PTR(-ENODEV);

	if (in_panic) {
		chip->in_panic = true;
	} else {
		/* If this fails, superand_make_idle() wakes the chip or returns the error. */
		pm_runtime_get_sync(chip->dev);
		if (access == SUPERAND_TO_CHANGE)
			mutex_lock(&chip->change_lock);
		mtd_fair_lock(&chip->lock);
	}
	if (chip->state != SUPERAND_IDLE || chip->pin_error)
		superand_forget(chip);
	ret = superand_make_idle(chip);
	if (!ret)
		return chip;

	dev_err_ratelimited(chip->dev, "the chip is stuck or does not answer (%pe)\n",
			    ERR_PTR(ret));
	superand_release(chip, access);
	return ERR_PTR(ret);
}

/* Read data only. @ops->stats, unlike the device's counters, has no other reader's failures. */
int superand_mtd_read_data(struct mtd_info *mtd, loff_t from, struct mtd_oob_ops *ops)
{
	bool spoiled = false;

	while (ops->retlen < ops->len) {
		u32 offset = from + ops->retlen;
		size_t piece = superand_piece(offset, ops->len - ops->retlen, SUPERAND_READ_BURST);
		struct superand *chip;
		int ret;

		chip = superand_claim(mtd, SUPERAND_TO_READ, mtd_handle_in_panic(mtd));
		if (IS_ERR(chip))
			return PTR_ERR(chip);

		ret = superand_read_ahead(chip, offset, &piece, ops->datbuf + ops->retlen);
		if (ret > 0) {
			mtd->ecc_stats.failed += ret;
			if (ops->stats)
				ops->stats->uncorrectable_errors += ret;
			spoiled = true;
		}
		superand_report(chip, "read", offset, ret);
		superand_release(chip, SUPERAND_TO_READ);
		if (ret < 0)
			return ret;
		ops->retlen += piece;
	}
	return spoiled ? -EBADMSG : 0;
}

static int superand_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			     u_char *buf)
{
	struct mtd_oob_ops ops = { .len = len, .datbuf = buf };
	int ret = superand_mtd_read_data(mtd, from, &ops);

	*retlen = ops.retlen;
	return ret;
}

/**
 * struct superand_request - a write or an erase within one sector
 * @attempt: does it once; @again is set after a failure
 * @offset: where
 * @len: how many bytes change
 * @buf: the data of a write
 */
struct superand_request {
	int (*attempt)(struct superand *chip, const struct superand_request *req, bool again);
	u32 offset;
	size_t len;
	const u8 *buf;
};

static int superand_attempt_write(struct superand *chip, const struct superand_request *req,
				  bool again)
{
	return again ? superand_write_sector_again(chip, req->offset, req->buf) :
		       superand_write_sector(chip, req->offset, req->len, req->buf);
}

static int superand_attempt_erase(struct superand *chip, const struct superand_request *req,
				  bool again)
{
	return superand_erase_sector(chip, req->offset);
}

/* Repeats @req for as long as the supply may be sagging. */
static int superand_change_sector(struct mtd_info *mtd, const struct superand_request *req,
				  bool in_panic)
{
	unsigned int tries;

	for (tries = 0; ; tries++) {
		struct superand *chip = superand_claim(mtd, SUPERAND_TO_CHANGE, in_panic);
		bool sagging;
		int ret;

		if (IS_ERR(chip))
			return PTR_ERR(chip);

		superand_forget(chip);
		ret = req->attempt(chip, req, tries);
		sagging = superand_may_be_sagging(chip, ret);
		superand_release(chip, SUPERAND_TO_CHANGE);

		/* A smaller write has spoiled the rest of its sector. An erase would hide that. */
		if (!sagging || req->len < SUPERAND_SECTOR_SIZE)
			return ret;
		msleep(SUPERAND_FIRST_PAUSE_MS << tries);
	}
}

/*
 * -EIO tells the caller that the eraseblock is bad. After it nandwrite erases
 * the block and goes on in the next, and mtdblock drops its copy of the block.
 */
static int superand_blame_no_block(int ret)
{
	return ret == -EIO ? -ENODEV : ret;
}

static int superand_write_sectors(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
				  const u_char *buf, bool in_panic)
{
	if (!(mtd->flags & MTD_NO_ERASE) && !IS_ALIGNED(to, SUPERAND_PAGE_SIZE))
		return -EINVAL;

	while (*retlen < len) {
		const struct superand_request req = {
			.attempt = superand_attempt_write,
			.offset = to + *retlen,
			.len = superand_piece(to + *retlen, len - *retlen, SUPERAND_SECTOR_SIZE),
			.buf = buf + *retlen,
		};
		int ret = superand_change_sector(mtd, &req, in_panic);

		if (ret)
			return superand_blame_no_block(ret);
		*retlen += req.len;
	}
	return 0;
}

int superand_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
		       const u_char *buf)
{
	return superand_write_sectors(mtd, to, len, retlen, buf, mtd_handle_in_panic(mtd));
}

static int superand_mtd_panic_write(struct mtd_info *mtd, loff_t to, size_t len,
				    size_t *retlen, const u_char *buf)
{
	return superand_write_sectors(mtd, to, len, retlen, buf, true);
}

static int superand_mtd_erase_sector(struct mtd_info *mtd, u32 offset)
{
	const struct superand_request req = {
		.attempt = superand_attempt_erase,
		.offset = offset,
		.len = SUPERAND_SECTOR_SIZE,
	};

	return superand_change_sector(mtd, &req, mtd_handle_in_panic(mtd));
}

/* Returns whether the eraseblock may end in a JFFS2 summary, or an error. */
static int superand_has_summary(struct superand *chip, u32 start, u32 end)
{
	u8 magic[MTD_MAGIC_SIZE];
	int ret;

	/* The caller has just read the block, as mtdblock does before each erase. */
	if (chip->ahead.no_summary_end == end)
		return 0;

	/* JFFS2 ignores ECC errors, so it can still accept the summary in a spoiled sector. */
	ret = superand_read(chip, end - sizeof(magic), sizeof(magic), magic);
	if (ret < 0 || (!ret && !mtd_is_jffs2_summary(magic)))
		return ret;

	/* The data in a UBI block can end in any bytes. */
	ret = superand_read(chip, start, sizeof(magic), magic);
	return ret < 0 ? ret : !mtd_is_ubi_header(magic);
}

/* Returns the offset of the sector to erase first, or an error. See common/erase.h. */
static int superand_first_to_erase(struct mtd_info *mtd, u32 start)
{
	u32 last = start + mtd->erasesize - SUPERAND_SECTOR_SIZE;
	struct superand *chip;
	int ret;

	if (last == start)
		return start;

	chip = superand_claim(mtd, SUPERAND_TO_READ, mtd_handle_in_panic(mtd));
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = superand_has_summary(chip, start, start + mtd->erasesize);
	superand_report(chip, "erase", start, ret);
	superand_release(chip, SUPERAND_TO_READ);
	if (ret < 0)
		return ret;
	return ret ? last : start;
}

static int superand_erase_block(struct mtd_info *mtd, u32 start)
{
	int first = superand_first_to_erase(mtd, start);
	u32 offset, end = start + mtd->erasesize;
	int ret;

	if (first < 0)
		return first;

	ret = superand_mtd_erase_sector(mtd, first);
	for (offset = start; offset < end && !ret; offset += SUPERAND_SECTOR_SIZE)
		if (offset != first)
			ret = superand_mtd_erase_sector(mtd, offset);
	return ret;
}

static int superand_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	u32 block, end = instr->addr + instr->len;

	if (!IS_ALIGNED(instr->addr | instr->len, mtd->erasesize))
		return -EINVAL;

	for (block = instr->addr; block < end; block += mtd->erasesize) {
		int ret = superand_erase_block(mtd, block);

		/* No block can be marked bad, so this only makes JFFS2 try once more. */
		if (ret == -EREMOTEIO) {
			instr->fail_addr = block;
			return -EIO;
		}
		if (ret)
			return superand_blame_no_block(ret);
	}
	return 0;
}

void superand_mtd_init(struct superand *chip, u32 erase_size)
{
	struct mtd_info *mtd = &chip->handle->mtd;

	mtd->type = MTD_NORFLASH;
	mtd->flags = (chip->read_only ? 0 : MTD_WRITEABLE) |
		     (chip->rewrite_mode ? MTD_NO_ERASE : 0);
	mtd->size = SUPERAND_SIZE;
	mtd->erasesize = erase_size;
	mtd->writesize = chip->rewrite_mode ? SUPERAND_PAGE_SIZE : SUPERAND_SECTOR_SIZE;
	mtd->writebufsize = SUPERAND_SECTOR_SIZE;

	/* The chip corrects one byte in a page, and does not tell when it has. */
	mtd->ecc_step_size = SUPERAND_PAGE_SIZE;
	mtd->ecc_strength = 1;
	/* With 0, good reads give -EUCLEAN. The core sets this only after the parsers have read. */
	mtd->bitflip_threshold = 1;

	mtd->_read = superand_mtd_read;
	mtd->_write = superand_mtd_write;
	mtd->_erase = superand_mtd_erase;
	if (!chip->can_sleep)
		mtd->_panic_write = superand_mtd_panic_write;
}
