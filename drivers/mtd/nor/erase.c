// SPDX-License-Identifier: GPL-2.0-only
/*
 * Erasing: one sector to a command, or the whole chip, and then a blank check.
 *
 * The erasing thread holds only the erase lock while the chip works, so that
 * others can get in; see access.c.
 */
#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "nor29.h"
#include "trace.h"

/* Between looks at the status: a thousandth of the typical time. */
#define NOR29_SECTOR_POLL_US	500
#define NOR29_CHIP_POLL_US	30000
/* RY/BY# stays low after a failure, so the status needs a look now and then. */
#define NOR29_PIN_POLL_US	30000

#define NOR29_BLANK_CHUNK	256

static bool nor29_is_whole_chip(const struct nor29_chip *chip, struct nor29_range range)
{
	return range.len == chip->geo.size;
}

/*
 * WP# does not show in the protect status, and a blank sector stays blank when
 * its erase is ignored. Where the board may hold WP# low, give the blank check
 * something to find. The erase would start by zeroing the word anyway.
 */
static int nor29_mark_boot_sector(struct nor29_chip *chip, struct nor29_range range)
{
	static const u8 zeros[sizeof(u32)];
	u32 width = chip->layout->width;
	u32 ofs = range.start;
	size_t done = 0;

	if (chip->pins.wp || !nor29_overlaps(chip->boot_block, range.start, range.len))
		return 0;

	if (nor29_is_whole_chip(chip, range) && chip->geo.boot == NOR29_BOOT_TOP)
		ofs = range.len - width;
	if (nor29_bus_read(chip, ofs) != nor29_erased_word(chip))
		return 0;
	return nor29_program_plain(chip, ofs, width, &done, zeros);
}

/*
 * An erase under the OTP area, a chip erase included, is never suspended: after
 * a warm reset it might not be told from an erase of that area.
 */
static bool nor29_may_suspend(const struct nor29_chip *chip, struct nor29_range range)
{
	return nor29_part_is_known(chip) && !nor29_overlaps(chip->otp, range.start, range.len);
}

static int nor29_erase_start(struct nor29_chip *chip, struct nor29_range range, u32 *fail)
{
	u64 timeout_ms = 0;
	int ret;
	u32 ofs;

	if (READ_ONCE(chip->shut_down))
		return -ESHUTDOWN;

	for (ofs = range.start; ofs < range.start + range.len;
	     ofs = nor29_next_sector(chip, ofs)) {
		ret = nor29_check_unlocked(chip, ofs);
		if (ret) {
			*fail = ofs;
			return ret;
		}
		timeout_ms += chip->geo.erase_timeout_ms;
	}
	ret = nor29_mark_boot_sector(chip, range);
	if (ret)
		return ret;

	if (nor29_is_whole_chip(chip, range))
		nor29_cmd_erase_chip(chip);
	else
		nor29_cmd_erase_sector(chip, range.start);
	nor29_erase_started(chip, nor29_may_suspend(chip, range), timeout_ms);
	return 0;
}

/* Returns -EINPROGRESS while the erase runs. Needs the command lock. */
static int nor29_erase_status(struct nor29_chip *chip)
{
	struct nor29_erase *erase = &chip->erase;
	/* Taken first, so that a thread that lost the CPU looks once more. */
	bool late = ktime_after(ktime_get(), erase->deadline);

	if (chip->needs_recovery)
		return -EIO;
	if (erase->running)
		nor29_erase_update(chip);
	if (erase->running && !late)
		return -EINPROGRESS;

	if (erase->running) {
		nor29_abort(chip);
		nor29_io_err(chip, "erase at %#x timed out\n", erase->range.start);
		return -ETIMEDOUT;
	}
	if (erase->error) {
		nor29_io_err(chip, "erase at %#x failed: the chip gave up (DQ5)\n",
			     erase->range.start);
		return erase->error;
	}
	return nor29_check_present(chip, erase->range.start);
}

static int nor29_erase_poll(struct nor29_chip *chip)
{
	int ret;

	/* The bank's own lock is not needed: its readers see that it is erasing. */
	mutex_lock(&chip->command_lock);
	ret = nor29_erase_status(chip);
	mutex_unlock(&chip->command_lock);
	return ret;
}

static int nor29_erase_wait(struct nor29_chip *chip, unsigned int poll_us)
{
	struct mtd_ready *rdy = chip->pins.rdy;
	int ret;

	if (rdy)
		enable_irq(chip->pins.rdy_irq);

	for (ret = nor29_erase_poll(chip); ret == -EINPROGRESS; ) {
		bool pin_says_busy = rdy &&
				     mtd_ready_wait(rdy, 0, NOR29_PIN_POLL_US) == -ETIMEDOUT;

		ret = nor29_erase_poll(chip);
		/* The pin also rises with every suspend; do not wake for each. */
		if (ret == -EINPROGRESS && !pin_says_busy)
			usleep_range(poll_us, poll_us + poll_us / 8);
	}

	if (rdy)
		disable_irq(chip->pins.rdy_irq);
	return ret;
}

/* Returns -EIO, logged, unless all is FFh. Needs the range's bank in read mode. */
int nor29_check_blank(struct nor29_chip *chip, u32 ofs, u32 len)
{
	u8 buf[NOR29_BLANK_CHUNK];
	u32 end = ofs + len;

	for (; ofs < end; ofs += sizeof(buf)) {
		const u8 *stray;

		nor29_bus_copy(chip, buf, ofs, sizeof(buf));
		stray = memchr_inv(buf, 0xff, sizeof(buf));
		if (stray) {
			nor29_io_err(chip, "erase left data at %#tx: the sector is worn out or WP# is low\n",
				     ofs + (stray - buf));
			return -EIO;
		}
	}
	return 0;
}

/* A chunk at a time, because a whole sector takes milliseconds to read. */
static int nor29_erase_verify(struct nor29_chip *chip, struct nor29_range range, u32 *fail)
{
	u32 ofs;
	int ret;

	for (ofs = range.start; ofs < range.start + range.len; ofs += NOR29_CHUNK) {
		nor29_lock_range(chip, ofs, NOR29_CHUNK);
		ret = chip->needs_recovery ? -EIO : nor29_check_blank(chip, ofs, NOR29_CHUNK);
		nor29_unlock_range(chip, ofs, NOR29_CHUNK);
		if (ret) {
			*fail = nor29_sector_at(chip, ofs).start;
			return ret;
		}
		cond_resched();
	}
	return 0;
}

/* @range is one sector or the whole chip. Needs the erase lock. */
static int nor29_erase_unit(struct nor29_chip *chip, struct nor29_range range, u32 *fail)
{
	int ret;

	nor29_lock_range(chip, range.start, range.len);
	nor29_write_enable(chip);
	nor29_erase_reserve(chip, range, true);
	ret = chip->needs_recovery ? -EIO : nor29_erase_start(chip, range, fail);
	nor29_unlock_range(chip, range.start, range.len);

	if (!ret)
		ret = nor29_erase_wait(chip, nor29_is_whole_chip(chip, range) ?
					     NOR29_CHIP_POLL_US : NOR29_SECTOR_POLL_US);
	nor29_bus_invalidate(chip, range.start, range.len);
	if (!ret)
		ret = nor29_erase_verify(chip, range, fail);

	nor29_lock_range(chip, range.start, range.len);
	nor29_erase_reserve(chip, range, false);
	nor29_write_disable(chip);
	nor29_unlock_range(chip, range.start, range.len);

	trace_nor29_erase(chip, range.start, range.len, ret);
	return ret;
}

static bool nor29_is_erase_boundary(const struct nor29_chip *chip, u32 ofs)
{
	if (chip->geo.ends_split)
		return IS_ALIGNED(ofs, chip->handle.mtd.erasesize);
	return ofs == chip->geo.size || nor29_sector_at(chip, ofs).start == ofs;
}

int nor29_erase(struct nor29_chip *chip, struct erase_info *instr)
{
	const struct nor29_range all = { instr->addr, instr->len };
	u32 ofs = all.start, end = all.start + all.len;

	if (!nor29_is_erase_boundary(chip, ofs) || !nor29_is_erase_boundary(chip, end))
		return -EINVAL;

	/* Front first: a cut must not leave UBI a valid header over old data. */
	while (ofs < end) {
		struct nor29_range unit = nor29_is_whole_chip(chip, all) ?
					  all : nor29_sector_at(chip, ofs);
		u32 fail = ofs;
		int ret;

		mutex_lock(&chip->erase_lock);
		ret = nor29_ensure_read_mode(chip) ?: nor29_erase_unit(chip, unit, &fail);
		mutex_unlock(&chip->erase_lock);
		if (ret) {
			instr->fail_addr = fail;
			return ret;
		}
		ofs += unit.len;
	}
	return 0;
}
