// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND ID, read, program, rewrite and erase sequences.
 *
 * Reads and writes start on an idle chip. After an error that leaves the chip
 * in another state, chip->state records that, and the next request recovers it.
 */
#include <linux/irqflags.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "superand.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static void superand_begin(struct superand *chip)
{
	chip->state = SUPERAND_UNKNOWN;
	superand_select(chip);
}

static int superand_end(struct superand *chip, int ret)
{
	superand_deselect(chip);
	if (ret >= 0)
		chip->state = SUPERAND_IDLE;
	return ret;
}

/* A command with all four address cycles. Columns count words on x16 parts. */
static int superand_command_at(struct superand *chip, enum superand_command command, u32 offset)
{
	u32 column = offset % SUPERAND_SECTOR_SIZE / chip->part->width;
	u32 sector = offset / SUPERAND_SECTOR_SIZE;

	return superand_command(chip, command) ?: superand_address(chip, sector << 16 | column, 4);
}

/* superand_wait(), straight after the cycle that makes the chip busy. */
static int superand_wait_after(struct superand *chip, const struct superand_busy_time *time)
{
	mtd_delay_ns(SUPERAND_WE_TO_BUSY_NS);
	return superand_wait(chip, time);
}

/* Fill in chip->id. The chip must be selected, and is in no command mode afterwards. */
int superand_read_id(struct superand *chip)
{
	unsigned int i;
	int ret;

	ret = superand_command(chip, SUPERAND_CMD_ID) ?: superand_address(chip, 0, 1);
	if (ret)
		return ret;
	mtd_delay_ns(SUPERAND_ID_ACCESS_NS);

	for (i = 0; i < ARRAY_SIZE(chip->id); i++) {
		ret = chip->ops->read_cycle(chip);
		if (ret < 0)
			return ret;
		chip->id[i] = ret;
	}
	chip->has_id = true;
	return 0;
}

/* Returns the status once the read has stopped, or an error. */
static int superand_stop(struct superand *chip)
{
	return superand_command(chip, SUPERAND_CMD_READ_STOP) ?:
	       superand_wait_after(chip, &chip->part->timings->stop);
}

/*
 * End a read, from status mode with the chip ready. A sequential read allows
 * only this way, and it works for every other read too. CE has to rise
 * afterwards. Returns a negative value on error.
 */
int superand_stop_from_status(struct superand *chip)
{
	const struct superand_timings *timings = chip->part->timings;
	int ret;

	ret = superand_command(chip, SUPERAND_CMD_READ);
	if (ret)
		return ret;
	mtd_delay_us(timings->ready_to_stop_us);
	chip->sequential = false;

	if (chip->ce)
		return superand_stop(chip);

	/* A chip select would rise between the cycles of a poll for less than tCEHS. */
	ret = superand_command(chip, SUPERAND_CMD_READ_STOP);
	mtd_delay_ns(SUPERAND_WE_TO_BUSY_NS);
	return ret ?: superand_wait_unselected(chip, &timings->stop);
}

/* Returns the status once the first data has been fetched, or an error. */
static int superand_start_read(struct superand *chip, enum superand_command command,
			       u32 offset)
{
	chip->sequential = command == SUPERAND_CMD_READ_SEQUENTIAL;
	return superand_command_at(chip, command, offset) ?:
	       superand_wait_after(chip, &chip->part->timings->fetch);
}

/* Go back from status mode to the data, and take at most a sector of it. */
static int superand_data_out(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	unsigned int width = chip->part->width;
	unsigned int skip = offset % width;
	int ret;

	/* The waits in a read can be too short to sleep in. An open read has no time limit. */
	if (!chip->in_panic)
		cond_resched();

	ret = superand_command(chip, SUPERAND_CMD_READ);
	if (ret)
		return ret;
	if (IS_ALIGNED(offset | len | (unsigned long)buf, width))
		return chip->ops->read(chip, buf, len);

	ret = chip->ops->read(chip, chip->buffer, round_up(skip + len, width));
	if (!ret)
		memcpy(buf, chip->buffer + skip, len);
	return ret;
}

/*
 * Returns whether the chip reports the page as spoiled, or an error. F0h has to come
 * straight after the data: once a page has been read to its end, F0h is illegal
 * after 70h. The status that follows shows if the bus failed during the read.
 */
static int superand_page_cycles(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	int status, ret;

	status = superand_start_read(chip, SUPERAND_CMD_READ, offset);
	if (status < 0)
		return status;

	ret = superand_data_out(chip, offset, len, buf) ?: superand_stop(chip);
	return ret < 0 ? ret : !!(status & SUPERAND_STATUS_FAILED);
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

		if (ret) {
			spoiled = 1;
			chip->suspects_cut = true;
			__clear_bit(offset / SUPERAND_SECTOR_SIZE, chip->erased);
		}
		offset += piece;
		buf += piece;
		len -= piece;
	}
	return spoiled;
}

/* Whether a long read should stop after @done bytes, to let a waiting thread have the chip. */
static bool superand_should_stop(struct superand *chip, size_t done)
{
	return done >= SUPERAND_AHEAD_SIZE && !chip->in_panic && mtd_fair_is_contended(&chip->lock);
}

/*
 * Returns how many bytes are good, or an error. After a sector's last byte the
 * chip fetches the next, so the fail bit may then refer to either sector. This
 * counts neither as good, and page reads then find the spoiled one.
 */
static int superand_sequential_cycles(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	const struct superand_timings *timings = chip->part->timings;
	size_t good = 0;
	int status;

	status = superand_start_read(chip, SUPERAND_CMD_READ_SEQUENTIAL, offset);
	while (status >= 0 && !(status & SUPERAND_STATUS_FAILED) && good < len &&
	       !superand_should_stop(chip, good)) {
		size_t piece = superand_piece(offset + good, len - good, SUPERAND_SECTOR_SIZE);

		status = superand_data_out(chip, offset + good, piece, buf + good);
		if (status)
			break;

		mtd_delay_us(timings->read_to_command_us);
		status = superand_wait(chip, &timings->fetch);
		if (status >= 0 && !(status & SUPERAND_STATUS_FAILED))
			good += piece;
	}
	if (status >= 0)
		status = superand_stop_from_status(chip);
	return status < 0 ? status : good;
}

/* Use a sequential read where that is faster. Returns how many bytes it has read. */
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

/*
 * Read any range, or only its start if another thread is waiting. Sets *@len to the
 * bytes read. Returns how many of their sectors are spoiled, or an error.
 */
int superand_read_some(struct superand *chip, u32 offset, size_t *len, u8 *buf)
{
	int spoiled = 0;
	size_t done = 0;

	while (done < *len && !superand_should_stop(chip, done)) {
		size_t piece;
		int ret;

		ret = superand_read_sequential(chip, offset + done, *len - done, buf + done);
		if (ret < 0)
			return ret;
		done += ret;
		if (superand_should_stop(chip, done))
			break;

		piece = superand_piece(offset + done, *len - done, SUPERAND_SECTOR_SIZE);
		ret = superand_read_pages(chip, offset + done, piece, buf + done);
		if (ret < 0)
			return ret;
		spoiled += ret;
		done += piece;
	}
	*len = done;
	return spoiled;
}

/* The same for up to SUPERAND_AHEAD_SIZE bytes, which are always read in full. */
int superand_read(struct superand *chip, u32 offset, size_t len, u8 *buf)
{
	return superand_read_some(chip, offset, &len, buf);
}

/**
 * struct superand_change - a program, rewrite or erase
 * @offset: where
 * @len: bytes in @buf
 * @buf: the data, aligned for the bus; NULL for an erase
 * @confirm: the command that starts the work
 * @time: how long that takes
 */
struct superand_change {
	u32 offset;
	size_t len;
	const u8 *buf;
	enum superand_command confirm;
	const struct superand_busy_time *time;
};

static int superand_change_cycles(struct superand *chip, const struct superand_change *change)
{
	int ret;

	if (change->buf)
		ret = superand_command_at(chip, SUPERAND_CMD_DATA_INPUT, change->offset) ?:
		      chip->ops->write(chip, change->buf, change->len);
	else
		ret = superand_command(chip, SUPERAND_CMD_ERASE_SETUP) ?:
		      superand_address(chip, change->offset / SUPERAND_SECTOR_SIZE, 2);
	return ret ?: superand_command(chip, change->confirm);
}

/*
 * Without DSE, only a power cycle ends a partly sent write. So on such a board,
 * no panic or preemption may come between the cycles of a write.
 */
static int superand_send_change(struct superand *chip, const struct superand_change *change)
{
	unsigned long flags;
	int ret;

	if (chip->dse || chip->can_sleep || IS_ENABLED(CONFIG_PREEMPT_RT))
		return superand_change_cycles(chip, change);

	local_irq_save(flags);
	ret = superand_change_cycles(chip, change);
	local_irq_restore(flags);
	return ret;
}

/* Returns the final status, or an error. A protected chip is not asked to write. */
static int superand_try_change(struct superand *chip, const struct superand_change *change)
{
	int status = superand_read_status(chip);

	if (status < 0)
		return status;
	if (!(status & SUPERAND_STATUS_READY))
		return -EIO;
	if (!(status & SUPERAND_STATUS_WRITABLE))
		return status;
	return superand_send_change(chip, change) ?: superand_wait_after(chip, change->time);
}

static int superand_change(struct superand *chip, const struct superand_change *change)
{
	int status;

	superand_begin(chip);
	superand_write_protect(chip, false);
	status = superand_try_change(chip, change);
	/* The chip may still be writing, and then WP has to stay high. */
	if (status < 0)
		return superand_end(chip, status);

	superand_write_protect(chip, true);
	superand_end(chip, 0);
	if (!(status & SUPERAND_STATUS_WRITABLE))
		return -EROFS;
	return status & SUPERAND_STATUS_FAILED ? -EREMOTEIO : 0;
}

static const u8 *superand_aligned(struct superand *chip, const u8 *buf, size_t len)
{
	if (IS_ALIGNED((unsigned long)buf, chip->part->width))
		return buf;
	return memcpy(chip->buffer, buf, len);
}

/* Program whole erased pages of one sector. */
int superand_program(struct superand *chip, u32 offset, size_t len, const u8 *buf)
{
	const struct superand_change change = {
		.offset = offset,
		.len = len,
		.buf = superand_aligned(chip, buf, len),
		.confirm = SUPERAND_CMD_PROGRAM,
		.time = &chip->part->timings->program,
	};
	int ret = superand_change(chip, &change);

	trace_superand_program(chip->dev, offset, len, ret);
	return ret;
}

/* Replace one sector. */
int superand_rewrite(struct superand *chip, u32 offset, const u8 *buf)
{
	const struct superand_change change = {
		.offset = offset,
		.len = SUPERAND_SECTOR_SIZE,
		.buf = superand_aligned(chip, buf, SUPERAND_SECTOR_SIZE),
		.confirm = SUPERAND_CMD_REWRITE,
		.time = &chip->part->timings->erase,
	};
	int ret = superand_change(chip, &change);

	trace_superand_rewrite(chip->dev, offset, SUPERAND_SECTOR_SIZE, ret);
	return ret;
}

/* Erase one sector. */
int superand_erase(struct superand *chip, u32 offset)
{
	const struct superand_change change = {
		.offset = offset,
		.confirm = SUPERAND_CMD_ERASE,
		.time = &chip->part->timings->erase,
	};
	int ret = superand_change(chip, &change);

	trace_superand_erase(chip->dev, offset, SUPERAND_SECTOR_SIZE, ret);
	return ret;
}
