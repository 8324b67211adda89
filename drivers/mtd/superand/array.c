// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND read, program, rewrite and erase sequences.
 *
 * Each starts on an idle chip. After an error that leaves the chip anywhere
 * else, chip->state says so and the next request recovers it.
 */
#include <linux/delay.h>
#include <linux/string.h>

#include "superand.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static void superand_begin(struct superand *chip)
{
	chip->state = SUPERAND_ACTIVE;
	superand_select(chip);
}

static int superand_end(struct superand *chip, int ret)
{
	superand_deselect(chip);
	if (ret >= 0)
		chip->state = SUPERAND_IDLE;
	return ret;
}

static int superand_id_cycles(struct superand *chip, u16 *maker, u16 *device)
{
	int ret;

	ret = superand_command(chip, SUPERAND_CMD_ID) ?: mtd_window_write(&chip->address, 0);
	if (ret)
		return ret;
	ndelay(SUPERAND_ID_ACCESS_NS);

	ret = mtd_window_read(&chip->data);
	if (ret < 0)
		return ret;
	*maker = ret;

	ret = mtd_window_read(&chip->data);
	if (ret < 0)
		return ret;
	*device = ret;
	return 0;
}

int superand_read_id(struct superand *chip, u16 *maker, u16 *device)
{
	superand_begin(chip);
	return superand_end(chip, superand_id_cycles(chip, maker, device));
}

/* Returns the status once the first data has been fetched, or an error. */
static int superand_start_read(struct superand *chip, enum superand_command command,
			       u32 offset)
{
	int ret;

	ret = superand_command_at(chip, command, offset);
	if (ret)
		return ret;

	ndelay(SUPERAND_WE_TO_BUSY_NS);
	return superand_wait(chip, &chip->part->timings->fetch);
}

/* Go back from status mode to the data, and take at most a sector of it. */
static int superand_data_out(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	unsigned int width = chip->part->width;
	unsigned int skip = offset % width;
	int ret;

	ret = superand_command(chip, SUPERAND_CMD_READ);
	if (ret)
		return ret;
	if (IS_ALIGNED(offset | len | (unsigned long)buf, width))
		return mtd_window_read_buf(&chip->data, buf, len);

	ret = mtd_window_read_buf(&chip->data, chip->buffer, round_up(skip + len, width));
	if (!ret)
		memcpy(buf, chip->buffer + skip, len);
	return ret;
}

/*
 * Returns whether the chip calls the page spoiled, or an error. The status is
 * read after the data as well, to catch a bus that died on the way.
 */
static int superand_page_cycles(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	int before, after, ret;

	before = superand_start_read(chip, SUPERAND_CMD_READ, offset);
	if (before < 0)
		return before;

	after = superand_data_out(chip, offset, len, buf) ?: superand_read_status(chip);
	if (after < 0)
		return after;
	if (!(after & SUPERAND_STATUS_READY))
		return -EIO;

	ret = superand_run(chip, SUPERAND_CMD_READ_STOP, &chip->part->timings->stop);
	if (ret < 0)
		return ret;
	return !!((before | after) & SUPERAND_STATUS_FAILED);
}

/* Read within a sector. Returns whether it is spoiled, or an error. */
static int superand_read_pages(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	int spoiled = 0;

	while (len) {
		size_t piece = superand_piece(offset, len, SUPERAND_PAGE_SIZE);
		int ret;

		superand_begin(chip);
		ret = superand_end(chip, superand_page_cycles(chip, offset, piece, buf));
		trace_superand_page_read(chip->dev, offset, piece, ret > 0 ? -EBADMSG : ret);
		if (ret < 0)
			return ret;

		spoiled |= ret;
		offset += piece;
		buf += piece;
		len -= piece;
	}
	return spoiled;
}

/*
 * Returns how many bytes are good, or an error. After a sector's last byte the
 * chip fetches the next, so the fail bit may then mean either of the two. This
 * stops short of both and leaves it to page reads to tell which.
 */
static int superand_sequential_cycles(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	const struct superand_timings *timings = chip->part->timings;
	size_t good = 0;
	int status;

	status = superand_start_read(chip, SUPERAND_CMD_READ_SEQUENTIAL, offset);
	while (status >= 0 && !(status & SUPERAND_STATUS_FAILED) && good < len) {
		size_t piece = superand_piece(offset + good, len - good, SUPERAND_SECTOR_SIZE);

		status = superand_data_out(chip, offset + good, piece, buf + good);
		if (status)
			break;

		udelay(timings->read_to_command_us);
		status = superand_wait_next_sector(chip);
		if (status >= 0 && !(status & SUPERAND_STATUS_FAILED))
			good += piece;
	}
	if (status < 0)
		return status;
	return superand_stop_sequential(chip) ?: good;
}

/* Read as far as a sequential read pays and succeeds. Returns how far. */
static int superand_read_sequential(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	/* What the chip fetches after its very last byte is not specified. */
	const u32 limit = SUPERAND_SIZE - SUPERAND_SECTOR_SIZE;
	int ret;

	if (!chip->ce_can_rise || offset >= limit)
		return 0;
	len = min_t(size_t, len, limit - offset);
	if (len == superand_piece(offset, len, SUPERAND_PAGE_SIZE))
		return 0;

	superand_begin(chip);
	ret = superand_end(chip, superand_sequential_cycles(chip, offset, len, buf));
	trace_superand_sequential_read(chip->dev, offset, ret < 0 ? len : ret, min(ret, 0));
	return ret;
}

/* Read any range. Returns how many of its sectors are spoiled, or an error. */
int superand_read(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	int spoiled = 0;
	size_t done = 0;

	while (done < len) {
		size_t piece;
		int ret;

		ret = superand_read_sequential(chip, offset + done, len - done, buf + done);
		if (ret < 0)
			return ret;
		done += ret;

		piece = superand_piece(offset + done, len - done, SUPERAND_SECTOR_SIZE);
		ret = superand_read_pages(chip, offset + done, piece, buf + done);
		if (ret < 0)
			return ret;
		spoiled += ret;
		done += piece;
	}
	return spoiled;
}

static void superand_begin_write(struct superand *chip)
{
	superand_begin(chip);
	superand_write_protect(chip, false);
}

/* Turn the final status of a program, rewrite or erase into its result. */
static int superand_end_write(struct superand *chip, int status)
{
	/* The chip may still be writing, and then WP has to stay high. */
	if (status < 0)
		return superand_end(chip, status);

	superand_write_protect(chip, true);

	/* A protected chip does nothing and leaves the fail bit clear. */
	if (!(status & SUPERAND_STATUS_WRITABLE)) {
		superand_end(chip, 0);
		return -EROFS;
	}
	/* The recovery that follows a failure also clears the fail bit. */
	return superand_end(chip, status & SUPERAND_STATUS_FAILED ? -EIO : 0);
}

static int superand_write_cycles(struct superand *chip, u32 offset, size_t len,
				 const u8 *buf, enum superand_command command,
				 const struct superand_busy_time *time)
{
	int ret;

	chip->state = SUPERAND_UNKNOWN;
	ret = superand_command_at(chip, SUPERAND_CMD_DATA_INPUT, offset);
	if (ret)
		return ret;

	chip->state = SUPERAND_LOADING;
	ret = mtd_window_write_buf(&chip->data, buf, len) ?: superand_command(chip, command);
	if (ret)
		return ret;

	chip->state = SUPERAND_ACTIVE;
	ndelay(SUPERAND_WE_TO_BUSY_NS);
	return superand_wait(chip, time);
}

static int superand_write(struct superand *chip, u32 offset, size_t len, const u8 *buf,
			  enum superand_command command, const struct superand_busy_time *time)
{
	if (!IS_ALIGNED((unsigned long)buf, chip->part->width))
		buf = memcpy(chip->buffer, buf, len);

	superand_begin_write(chip);
	return superand_end_write(chip, superand_write_cycles(chip, offset, len, buf,
							      command, time));
}

/* Program one whole erased sector. */
int superand_program(struct superand *chip, u32 offset, const u8 *buf)
{
	int ret = superand_write(chip, offset, SUPERAND_SECTOR_SIZE, buf,
				 SUPERAND_CMD_PROGRAM, &chip->part->timings->program);

	trace_superand_program(chip->dev, offset, SUPERAND_SECTOR_SIZE, ret);
	return ret;
}

/* Replace whole pages of one sector; the chip keeps the others. */
int superand_rewrite(struct superand *chip, u32 offset, size_t len, const u8 *buf)
{
	int ret = superand_write(chip, offset, len, buf, SUPERAND_CMD_REWRITE,
				 &chip->part->timings->erase);

	trace_superand_rewrite(chip->dev, offset, len, ret);
	return ret;
}

/* Erase one sector. */
int superand_erase(struct superand *chip, u32 offset)
{
	int ret;

	superand_begin_write(chip);
	ret = superand_command(chip, SUPERAND_CMD_ERASE_SETUP) ?:
	      superand_sector_address(chip, offset) ?:
	      superand_run(chip, SUPERAND_CMD_ERASE, &chip->part->timings->erase);
	ret = superand_end_write(chip, ret);

	trace_superand_erase(chip->dev, offset, SUPERAND_SECTOR_SIZE, ret);
	return ret;
}
