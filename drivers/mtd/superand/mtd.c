// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND MTD operations.
 *
 * The write unit is the 2 KiB sector although the chip can program its four
 * pages one by one, because a power cut spoils the whole sector. The device
 * calls itself NOR without MTD_BIT_WRITEABLE: it has no OOB area and no bad
 * blocks, and JFFS2 cannot use a NAND device without them.
 *
 * Writes and erases take the chip for one sector at a time, so that readers,
 * suspend and shutdown never wait for more than that.
 */
#include <linux/mtd/mtd.h>
#include <linux/pm_runtime.h>
#include <linux/string.h>

#include "superand.h"

/* The most that one read request moves before it lets others have the chip. */
#define SUPERAND_READ_BURST	SZ_256K

static void superand_release(struct superand *chip)
{
	mutex_unlock(&chip->lock);
	pm_runtime_mark_last_busy(chip->dev);
	pm_runtime_put_autosuspend(chip->dev);
	mtd_handle_leave(&chip->handle->mtd);
}

/* Returns the chip, locked and idle, or an error pointer. */
static struct superand *superand_claim(struct mtd_info *mtd)
{
	struct superand *chip = mtd_handle_enter(mtd);
	int ret;

	if (IS_ERR(chip))
		return chip;

	/* If this could not wake the chip, superand_make_idle() does or says why. */
	pm_runtime_get_sync(chip->dev);
	mutex_lock(&chip->lock);
	ret = superand_make_idle(chip);
	if (!ret)
		return chip;

	dev_err_ratelimited(chip->dev, "the chip is stuck or does not answer (%pe)\n",
			    ERR_PTR(ret));
	superand_release(chip);
	return ERR_PTR(ret);
}

static int superand_report(struct superand *chip, const char *what, u32 offset, int ret)
{
	if (ret == -EROFS)
		dev_err_ratelimited(chip->dev, "%s at 0x%06x refused: WP is held low\n",
				    what, offset);
	else if (ret == -ETIMEDOUT)
		dev_err_ratelimited(chip->dev, "%s at 0x%06x timed out\n", what, offset);
	else if (ret < 0)
		dev_err_ratelimited(chip->dev, "%s at 0x%06x failed (%pe)\n", what, offset,
				    ERR_PTR(ret));
	return ret;
}

static int superand_mtd_read(struct mtd_info *mtd, loff_t from, size_t len,
			     size_t *retlen, u_char *buf)
{
	bool spoiled = false;

	while (*retlen < len) {
		u32 offset = from + *retlen;
		size_t piece = superand_piece(offset, len - *retlen, SUPERAND_READ_BURST);
		struct superand *chip = superand_claim(mtd);
		int ret;

		if (IS_ERR(chip))
			return PTR_ERR(chip);

		ret = superand_read(chip, offset, piece, buf + *retlen);
		if (ret > 0) {
			mtd->ecc_stats.failed += ret;
			spoiled = true;
		}
		superand_report(chip, "read", offset, ret);
		superand_release(chip);
		if (ret < 0)
			return ret;
		*retlen += piece;
	}
	return spoiled ? -EBADMSG : 0;
}

/* Returns whether a sector holds @len bytes of @data and then FFh, or an error. */
static int superand_sector_holds(struct superand *chip, u32 offset, size_t len,
				 const u8 *data)
{
	int spoiled = superand_read(chip, offset, SUPERAND_SECTOR_SIZE, chip->buffer);

	if (spoiled < 0)
		return superand_report(chip, "read", offset, spoiled);
	return !spoiled && !memcmp(chip->buffer, data, len) &&
	       !memchr_inv(chip->buffer + len, 0xff, SUPERAND_SECTOR_SIZE - len);
}

static int superand_program_padded(struct superand *chip, u32 offset, size_t len,
				   const u8 *buf)
{
	if (len < SUPERAND_SECTOR_SIZE) {
		memcpy_and_pad(chip->buffer, SUPERAND_SECTOR_SIZE, buf, len, 0xff);
		buf = chip->buffer;
	}
	return superand_report(chip, "program", offset, superand_program(chip, offset, buf));
}

/*
 * The chip ignores a second program of a page and still reports a pass. So a
 * sector of unknown history must read blank first. It must also read back
 * afterwards, because other software may have programmed it with FFh.
 */
static int superand_program_checked(struct superand *chip, u32 offset, size_t len,
				    const u8 *buf)
{
	int ret;

	ret = superand_sector_holds(chip, offset, 0, buf);
	if (ret > 0)
		ret = superand_program_padded(chip, offset, len, buf) ?:
		      superand_sector_holds(chip, offset, len, buf);
	if (ret)
		return min(ret, 0);

	dev_err_ratelimited(chip->dev, "program at 0x%06x refused: the sector is not erased\n",
			    offset);
	return -EIO;
}

/* Write to the start of a sector or, in rewrite mode, to pages within one. */
static int superand_write_sector(struct superand *chip, u32 offset, size_t len,
				 const u8 *buf)
{
	if (chip->rewrite_mode)
		return superand_report(chip, "rewrite", offset,
				       superand_rewrite(chip, offset, len, buf));

	/* Left alone, the sector stays writable, as UBI expects of a blank page. */
	if (!memchr_inv(buf, 0xff, len))
		return 0;

	if (__test_and_clear_bit(offset / SUPERAND_SECTOR_SIZE, chip->erased))
		return superand_program_padded(chip, offset, len, buf);
	return superand_program_checked(chip, offset, len, buf);
}

/* A short write is padded, except where the padding would replace data. */
static bool superand_write_is_aligned(const struct mtd_info *mtd, u32 offset, size_t len)
{
	if (mtd->flags & MTD_NO_ERASE && !IS_ALIGNED(len, mtd->writesize))
		return false;
	return IS_ALIGNED(offset, mtd->writesize);
}

static int superand_mtd_write(struct mtd_info *mtd, loff_t to, size_t len,
			      size_t *retlen, const u_char *buf)
{
	if (!superand_write_is_aligned(mtd, to, len))
		return -EINVAL;

	while (*retlen < len) {
		u32 offset = to + *retlen;
		size_t piece = superand_piece(offset, len - *retlen, SUPERAND_SECTOR_SIZE);
		struct superand *chip = superand_claim(mtd);
		int ret;

		if (IS_ERR(chip))
			return PTR_ERR(chip);

		ret = superand_write_sector(chip, offset, piece, buf + *retlen);
		superand_release(chip);
		if (ret)
			return ret;
		*retlen += piece;
	}
	return 0;
}

/* Takes the chip over from whoever had it, in whatever state. */
static int superand_mtd_panic_write(struct mtd_info *mtd, loff_t to, size_t len,
				    size_t *retlen, const u_char *buf)
{
	struct superand *chip = mtd_handle_panic_owner(mtd);
	int ret;

	if (!chip)
		return -ENODEV;
	if (!superand_write_is_aligned(mtd, to, len))
		return -EINVAL;

	chip->in_panic = true;
	ret = superand_make_idle(chip);
	while (!ret && *retlen < len) {
		u32 offset = to + *retlen;
		size_t piece = superand_piece(offset, len - *retlen, SUPERAND_SECTOR_SIZE);

		ret = superand_write_sector(chip, offset, piece, buf + *retlen);
		if (!ret)
			*retlen += piece;
	}
	/* No shutdown callback will run before the boot ROM does. */
	superand_park(chip);
	chip->in_panic = false;
	return ret;
}

static int superand_erase_sector(struct mtd_info *mtd, u32 offset)
{
	unsigned int sector = offset / SUPERAND_SECTOR_SIZE;
	struct superand *chip = superand_claim(mtd);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	__clear_bit(sector, chip->erased);
	ret = superand_report(chip, "erase", offset, superand_erase(chip, offset));
	if (!ret)
		__set_bit(sector, chip->erased);
	superand_release(chip);
	return ret;
}

/* Front first, so that a power cut cannot leave a valid UBI header over old data. */
static int superand_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	u32 offset, end = instr->addr + instr->len;

	if (!IS_ALIGNED(instr->addr | instr->len, mtd->erasesize))
		return -EINVAL;

	for (offset = instr->addr; offset < end; offset += SUPERAND_SECTOR_SIZE) {
		int ret = superand_erase_sector(mtd, offset);

		if (ret) {
			instr->fail_addr = round_down(offset, mtd->erasesize);
			return ret;
		}
	}
	return 0;
}

void superand_mtd_init(struct superand *chip, u32 erase_size)
{
	struct mtd_info *mtd = &chip->handle->mtd;

	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_WRITEABLE | (chip->rewrite_mode ? MTD_NO_ERASE : 0);
	mtd->size = SUPERAND_SIZE;
	mtd->erasesize = erase_size;
	mtd->writesize = chip->rewrite_mode ? SUPERAND_PAGE_SIZE : SUPERAND_SECTOR_SIZE;
	mtd->writebufsize = SUPERAND_SECTOR_SIZE;

	/* The chip corrects one byte in a page, and does not tell when it has. */
	mtd->ecc_step_size = SUPERAND_PAGE_SIZE;
	mtd->ecc_strength = 1;

	mtd->_read = superand_mtd_read;
	mtd->_write = superand_mtd_write;
	mtd->_erase = superand_mtd_erase;
	if (!superand_pins_can_sleep(chip))
		mtd->_panic_write = superand_mtd_panic_write;
}
