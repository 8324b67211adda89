// SPDX-License-Identifier: GPL-2.0-only
/*
 * Erasing: one command for each sector, followed by a blank check. The chip erase
 * command is a little faster, but cannot be suspended and takes half a minute.
 *
 * While the chip is busy, the erasing thread holds only the erase lock, so that
 * other threads can read and write; see access.c.
 */
#include <linux/delay.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "../common/erase.h"
#include "nor29.h"
#include "trace.h"

/* Time between status reads: a thousandth of the typical erase time. */
#define NOR29_SECTOR_POLL_US	500
/* RY/BY# stays low after a failure, so the status is also read at this interval. */
#define NOR29_PIN_POLL_US	30000

#define NOR29_BLANK_CHUNK	256

/*
 * The chip ignores an erase of a sector that WP# protects, and the protect status
 * may not show WP#. If the sector was blank already, the blank check would not
 * notice. So if the board may hold WP# low, first program one word to zero. This
 * loses nothing: the erase itself starts by programming zeros.
 */
static int nor29_mark_boot_sector(struct nor29_chip *chip, u32 ofs)
{
	if (!nor29_overlaps(chip->boot_block, ofs, 1))
		return 0;
	if (chip->wp_stuck)
		return -ECOMM;
	if (chip->pins.wp || nor29_bus_read(chip, ofs) != nor29_erased_word(chip))
		return 0;
	return nor29_program_zeros(chip, ofs, chip->layout->width);
}

/* A power cut during an erase can leave the end of an eraseblock intact; see common/erase.h. */
static int nor29_invalidate_summary(struct nor29_chip *chip, struct nor29_range block)
{
	u32 magic_ofs = nor29_end(block) - MTD_MAGIC_SIZE;
	u8 magic[MTD_MAGIC_SIZE];

	nor29_bus_copy(chip, magic, magic_ofs, sizeof(magic));
	if (!mtd_is_jffs2_summary(magic))
		return 0;

	nor29_bus_copy(chip, magic, block.start, sizeof(magic));
	return mtd_is_ubi_header(magic) ? 0 : nor29_program_zeros(chip, magic_ofs, sizeof(magic));
}

static int nor29_check_range_unlocked(struct nor29_chip *chip, struct nor29_range range)
{
	int ret = 0;
	u32 ofs;

	for (ofs = range.start; !ret && ofs < nor29_end(range); ofs = nor29_next_sector(chip, ofs))
		ret = nor29_check_unlocked(chip, ofs);
	return ret;
}

/*
 * Starts to erase the sector at @ofs, which is part of the eraseblock @block.
 * Before the first sector, the locks of all sectors in @block are checked, so
 * that a locked sector stops the erase before anything has changed.
 */
static int nor29_erase_command(struct nor29_chip *chip, struct nor29_range block, u32 ofs)
{
	bool first = ofs == block.start;
	int ret;

	ret = nor29_check_writable(chip) ?:
	      nor29_check_range_unlocked(chip, first ? block : nor29_sector_at(chip, ofs)) ?:
	      nor29_mark_boot_sector(chip, ofs);
	if (!ret && first)
		ret = nor29_invalidate_summary(chip, block);
	if (!ret)
		nor29_cmd_erase_sector(chip, ofs);
	return ret;
}

/* A warm reset can happen during a suspend, so suspend only what recovery can resume. */
static bool nor29_may_suspend(const struct nor29_chip *chip, struct nor29_range sector)
{
	return nor29_part_is_known(chip) && nor29_recovery_can_resume(chip, sector);
}

static int nor29_erase_failed(struct nor29_chip *chip, u32 ofs, int error)
{
	if (error == -ETIMEDOUT) {
		nor29_abort(chip);
		nor29_io_err(chip, "erase at %#x timed out\n", ofs);
	} else {
		nor29_io_err(chip, "erase at %#x failed: the chip gave up (DQ5)\n", ofs);
	}
	return error;
}

/* Returns -EINPROGRESS while the erase runs. Needs the command lock. */
static int nor29_erase_status(struct nor29_chip *chip)
{
	struct nor29_erase *erase = &chip->erase;
	/* Read the time before the status, so that preemption cannot cause a false timeout. */
	bool late = ktime_after(ktime_get(), erase->deadline);

	if (chip->needs_recovery)
		return -EIO;
	if (erase->running)
		nor29_erase_update(chip);
	if (erase->running && !late)
		return -EINPROGRESS;

	if (erase->running)
		return nor29_erase_failed(chip, erase->range.start, -ETIMEDOUT);
	if (erase->error)
		return nor29_erase_failed(chip, erase->range.start, erase->error);
	return nor29_check_present(chip, erase->range.start);
}

static int nor29_erase_poll(struct nor29_chip *chip)
{
	int ret;

	/* The bank's own lock is not needed: its readers see that it is erasing. */
	mtd_fair_lock(&chip->command_lock);
	ret = nor29_erase_status(chip);
	mtd_fair_unlock(&chip->command_lock);
	return ret;
}

static int nor29_erase_wait(struct nor29_chip *chip)
{
	struct mtd_ready *rdy = chip->pins.rdy;
	int ret;

	for (ret = nor29_erase_poll(chip); ret == -EINPROGRESS; ) {
		bool pin_says_busy = rdy &&
				     mtd_ready_wait(rdy, 0, NOR29_PIN_POLL_US) == -ETIMEDOUT;

		ret = nor29_erase_poll(chip);
		/* RY/BY# also rises at every suspend. Sleep, to avoid a wakeup for each one. */
		if (ret == -EINPROGRESS && !pin_says_busy)
			usleep_range(NOR29_SECTOR_POLL_US, NOR29_SECTOR_POLL_US * 9 / 8);
	}

	if (rdy)
		mtd_ready_mask(rdy);
	return ret;
}

/* Logs and returns -EREMOTEIO unless every byte is FFh. The bank must be in read mode. */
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
			return -EREMOTEIO;
		}
	}
	return 0;
}

/* If the blank check fails because the chip no longer answers, do not report a bad sector. */
static int nor29_check_erased(struct nor29_chip *chip, u32 ofs, u32 len)
{
	int ret = chip->needs_recovery ? -EIO : nor29_check_blank(chip, ofs, len);

	return ret == -EREMOTEIO ? nor29_check_present(chip, ofs) ?: ret : ret;
}

/* A chunk at a time, because a whole sector takes milliseconds to read. */
static int nor29_erase_verify(struct nor29_chip *chip, struct nor29_range sector)
{
	int ret = 0;
	u32 ofs;

	for (ofs = sector.start; !ret && ofs < sector.start + sector.len; ofs += NOR29_CHUNK) {
		nor29_lock_range(chip, ofs, NOR29_CHUNK);
		ret = nor29_check_erased(chip, ofs, NOR29_CHUNK);
		nor29_unlock_range(chip, ofs, NOR29_CHUNK);
		cond_resched();
	}
	return ret;
}

/* Needs the erase lock. */
static int nor29_erase_shared(struct nor29_chip *chip, struct nor29_range block,
			      struct nor29_range sector)
{
	int ret;

	nor29_lock_range(chip, block.start, block.len);
	nor29_write_enable(chip);
	nor29_erase_reserve(chip, sector, true);
	ret = chip->needs_recovery ? -EIO : nor29_erase_command(chip, block, sector.start);
	if (!ret)
		nor29_erase_started(chip, nor29_may_suspend(chip, sector));
	nor29_unlock_range(chip, block.start, block.len);

	if (!ret)
		ret = nor29_erase_wait(chip);
	nor29_bus_invalidate(chip, sector.start, sector.len);
	if (!ret)
		ret = nor29_erase_verify(chip, sector);

	nor29_lock_range(chip, sector.start, sector.len);
	nor29_erase_reserve(chip, sector, false);
	nor29_write_disable(chip);
	nor29_unlock_range(chip, sector.start, sector.len);
	return ret;
}

static int nor29_erase_sector(struct nor29_chip *chip, struct nor29_range block,
			      struct nor29_range sector)
{
	int ret;

	mutex_lock(&chip->erase_lock);
	ret = nor29_ensure_read_mode(chip) ?: nor29_erase_shared(chip, block, sector);
	mutex_unlock(&chip->erase_lock);
	/* Let threads that waited for this erase run before the next sector is erased. */
	cond_resched();
	return ret;
}

static int nor29_panic_erase_wait(struct nor29_chip *chip, u32 ofs)
{
	int ret = nor29_wait(chip, ofs, chip->geo.erase_timeout_ms * USEC_PER_MSEC);

	if (ret == -EREMOTEIO)
		nor29_cmd_reset(chip, ofs);
	return ret ? nor29_erase_failed(chip, ofs, ret) : nor29_check_present(chip, ofs);
}

static int nor29_panic_erase_sector(struct nor29_chip *chip, struct nor29_range block,
				    struct nor29_range sector)
{
	int ret;

	nor29_write_enable(chip);
	ret = nor29_erase_command(chip, block, sector.start) ?:
	      nor29_panic_erase_wait(chip, sector.start);
	nor29_write_disable(chip);
	nor29_bus_invalidate(chip, sector.start, sector.len);
	return ret ?: nor29_check_erased(chip, sector.start, sector.len);
}

/*
 * The eraseblock that contains @ofs, limited to the requested range. The boot
 * sectors together are one eraseblock. But a partition that has only some of the
 * boot sectors requests a shorter range.
 */
static struct nor29_range nor29_block_at(const struct nor29_chip *chip,
					 const struct erase_info *instr, u32 ofs)
{
	u32 size = chip->handle.mtd.erasesize;
	u32 start = max_t(u32, rounddown(ofs, size), instr->addr);
	u32 end = min_t(u32, rounddown(ofs, size) + size, instr->addr + instr->len);

	return (struct nor29_range) { start, end - start };
}

/*
 * Erases from the lowest address up, so that a power cut cannot leave a valid UBI
 * header in a partly erased eraseblock.
 */
static int nor29_erase_each(struct nor29_chip *chip, struct erase_info *instr,
			    int (*erase)(struct nor29_chip *chip, struct nor29_range block,
					 struct nor29_range sector))
{
	u32 ofs;

	for (ofs = instr->addr; ofs < instr->addr + instr->len;
	     ofs = nor29_next_sector(chip, ofs)) {
		struct nor29_range sector = nor29_sector_at(chip, ofs);
		int ret = erase(chip, nor29_block_at(chip, instr, ofs), sector);

		trace_nor29_erase(chip, sector.start, sector.len, ret);
		if (ret == -EREMOTEIO)
			instr->fail_addr = ofs;
		if (ret)
			return ret;
	}
	return 0;
}

static bool nor29_is_erase_boundary(const struct nor29_chip *chip, u32 ofs)
{
	if (chip->geo.ends_split)
		return IS_ALIGNED(ofs, chip->handle.mtd.erasesize);
	return ofs == chip->geo.size || nor29_sector_at(chip, ofs).start == ofs;
}

static int nor29_check_boundaries(const struct nor29_chip *chip, const struct erase_info *instr)
{
	return nor29_is_erase_boundary(chip, instr->addr) &&
	       nor29_is_erase_boundary(chip, instr->addr + instr->len) ? 0 : -EINVAL;
}

/* If any sector is locked, a request for the whole chip fails before it erases anything. */
static int nor29_check_all_unlocked(struct nor29_chip *chip)
{
	int ret = nor29_claim_all_to_change(chip);

	if (ret)
		return ret;

	ret = nor29_check_range_unlocked(chip, (struct nor29_range) { 0, chip->geo.size });
	nor29_release_all(chip);
	return ret;
}

int nor29_erase(struct nor29_chip *chip, struct erase_info *instr)
{
	int ret = nor29_check_boundaries(chip, instr);

	if (!ret && instr->len == chip->geo.size)
		ret = nor29_check_all_unlocked(chip);
	return ret ?: nor29_erase_each(chip, instr, nor29_erase_sector);
}

int nor29_panic_erase(struct nor29_chip *chip, struct erase_info *instr)
{
	int ret = nor29_check_boundaries(chip, instr);

	if (ret)
		return ret;

	ret = nor29_panic_claim(chip) ?: nor29_erase_each(chip, instr, nor29_panic_erase_sector);
	nor29_panic_release(chip);
	return ret;
}
