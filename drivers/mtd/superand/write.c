// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writing to one superAND sector. The chip ignores a second program of a page
 * but reports a pass, so the driver has to check the page itself.
 */
#include <linux/string.h>

#include "superand.h"

int superand_report(struct superand *chip, const char *what, u32 offset, int ret)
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

int superand_erase_sector(struct superand *chip, u32 offset)
{
	unsigned int sector = offset / SUPERAND_SECTOR_SIZE;
	int ret;

	__clear_bit(sector, chip->erased);
	ret = superand_report(chip, "erase", offset, superand_erase(chip, offset));
	if (ret)
		return ret;

	__set_bit(sector, chip->erased);
	chip->has_erased = true;
	return 0;
}

/* For an erase that a program follows. Waiting readers get the chip between the two. */
static int superand_erase_and_yield(struct superand *chip, u32 offset)
{
	int ret = superand_erase_sector(chip, offset);

	if (ret || chip->in_panic || !mtd_fair_is_contended(&chip->lock))
		return ret;

	mtd_fair_unlock(&chip->lock);
	mtd_fair_lock(&chip->lock);
	superand_forget(chip);
	return superand_report(chip, "program", offset, superand_make_idle(chip));
}

/* Read whole pages into chip->buffer. Returns whether they are spoiled, or an error. */
static int superand_fetch(struct superand *chip, u32 offset, size_t size)
{
	int ret = superand_read(chip, offset, size, chip->buffer);

	return superand_report(chip, "read", offset, ret);
}

/* Returns whether @size bytes hold @len bytes of @data and then FFh, or an error. */
static int superand_holds(struct superand *chip, u32 offset, size_t size, const u8 *data,
			  size_t len)
{
	int spoiled = superand_fetch(chip, offset, size);

	if (spoiled)
		return min(spoiled, 0);
	return !memcmp(chip->buffer, data, len) &&
	       !memchr_inv(chip->buffer + len, 0xff, size - len);
}

static int superand_refuse_not_erased(struct superand *chip, u32 offset)
{
	dev_err_ratelimited(chip->dev, "program at 0x%06x refused: the sector is not erased\n",
			    offset);
	return -EEXIST;
}

/* Check that the pages under @len bytes of @buf hold those bytes, and then FFh. */
static int superand_verify(struct superand *chip, u32 offset, size_t len, const u8 *buf)
{
	int ret = superand_holds(chip, offset, round_up(len, SUPERAND_PAGE_SIZE), buf, len);

	return ret ? min(ret, 0) : superand_refuse_not_erased(chip, offset);
}

static int superand_program_padded(struct superand *chip, u32 offset, size_t len,
				   const u8 *buf)
{
	size_t size = round_up(len, SUPERAND_PAGE_SIZE);

	if (len < size) {
		memcpy_and_pad(chip->buffer, size, buf, len, 0xff);
		buf = chip->buffer;
	}
	return superand_report(chip, "program", offset, superand_program(chip, offset, size, buf));
}

/*
 * Pages that this driver has not erased must read as blank first. They are also read
 * back afterwards, because other software may have programmed them with FFh.
 */
static int superand_program_checked(struct superand *chip, u32 offset, size_t len,
				    const u8 *buf)
{
	int blank = superand_holds(chip, offset, round_up(len, SUPERAND_PAGE_SIZE), buf, 0);

	if (blank <= 0)
		return blank ?: superand_refuse_not_erased(chip, offset);
	return superand_program_padded(chip, offset, len, buf) ?:
	       superand_verify(chip, offset, len, buf);
}

/*
 * The datasheet's note 9 wants an erase, of any sector, after a power cut. A
 * sector that is blank and about to be programmed can be erased at no risk.
 */
static int superand_erase_after_cut(struct superand *chip, u32 offset, const u8 *buf)
{
	u32 start = round_down(offset, SUPERAND_SECTOR_SIZE);
	int blank;

	if (!chip->suspects_cut || chip->has_erased)
		return 0;

	blank = superand_holds(chip, start, SUPERAND_SECTOR_SIZE, buf, 0);
	return blank > 0 ? superand_erase_and_yield(chip, start) : blank;
}

static int superand_program_pages(struct superand *chip, u32 offset, size_t len, const u8 *buf)
{
	unsigned int sector = offset / SUPERAND_SECTOR_SIZE;
	int ret;

	/* Do not program FFh: UBI expects blank pages to stay writable. */
	if (!memchr_inv(buf, 0xff, len))
		return test_bit(sector, chip->erased) ? 0 : superand_verify(chip, offset, len, buf);

	ret = superand_erase_after_cut(chip, offset, buf);
	if (ret)
		return ret;
	if (__test_and_clear_bit(sector, chip->erased))
		return superand_program_padded(chip, offset, len, buf);
	return superand_program_checked(chip, offset, len, buf);
}

/*
 * The chip can rewrite part of a sector by itself, but a spoiled sector may then
 * read as good afterwards. So the driver always sends whole sectors.
 */
static int superand_rewrite_part(struct superand *chip, u32 offset, size_t len, const u8 *buf)
{
	u32 start = round_down(offset, SUPERAND_SECTOR_SIZE);
	int spoiled = superand_fetch(chip, start, SUPERAND_SECTOR_SIZE);

	if (spoiled < 0)
		return spoiled;
	if (spoiled) {
		dev_err_ratelimited(chip->dev, "rewrite at 0x%06x failed: the sector is spoiled\n",
				    offset);
		return -EBADMSG;
	}

	memcpy(chip->buffer + (offset - start), buf, len);
	return superand_report(chip, "rewrite", offset,
			       superand_rewrite(chip, start, chip->buffer));
}

/* Write within one sector: from the start of a page or, in rewrite mode, anywhere. */
int superand_write_sector(struct superand *chip, u32 offset, size_t len, const u8 *buf)
{
	if (!chip->rewrite_mode)
		return superand_program_pages(chip, offset, len, buf);
	if (len < SUPERAND_SECTOR_SIZE)
		return superand_rewrite_part(chip, offset, len, buf);
	return superand_report(chip, "rewrite", offset, superand_rewrite(chip, offset, buf));
}

/* Erase what a failed program of @buf has left, but nothing that another writer has put there. */
static int superand_erase_remains(struct superand *chip, u32 offset, const u8 *buf)
{
	int spoiled = superand_fetch(chip, offset, SUPERAND_SECTOR_SIZE);
	unsigned int i;

	if (spoiled < 0)
		return spoiled;
	for (i = 0; !spoiled && i < SUPERAND_SECTOR_SIZE; i++)
		if (chip->buffer[i] != buf[i] && chip->buffer[i] != 0xff)
			return superand_refuse_not_erased(chip, offset);
	return superand_erase_and_yield(chip, offset);
}

/* Repeats a failed write of a whole sector. Other threads may have used the chip since. */
int superand_write_sector_again(struct superand *chip, u32 offset, const u8 *buf)
{
	int ret = chip->rewrite_mode ? 0 : superand_erase_remains(chip, offset, buf);

	return ret ?: superand_write_sector(chip, offset, SUPERAND_SECTOR_SIZE, buf);
}
