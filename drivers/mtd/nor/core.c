// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MTD operations, and creating the MTD for a chip.
 */
#include <linux/module.h>
#include <linux/reboot.h>
#include <linux/slab.h>

#include "nor29.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define NOR29_POWER_UP_US	50	/* tVCS */

static bool read_only;
module_param(read_only, bool, 0444);
MODULE_PARM_DESC(read_only, "Never program, erase, lock or unlock a chip");

/* @board is NULL for a map driver's window. */
bool nor29_is_read_only(const struct nor29_board *board)
{
	return read_only || (board && board->read_only);
}

/*
 * A write never returns -EIO, because nandwrite would assume a bad block: it would
 * erase that eraseblock and write the data over the next one.
 */
static int nor29_write_error(int error)
{
	return error == -EIO ? -ENODEV : error;
}

/*
 * An erase returns -EIO only if the cells have failed, because on -EIO mtdblock
 * drops its cached copy of the eraseblock.
 */
static int nor29_erase_error(int error)
{
	return error == -EREMOTEIO ? -EIO : nor29_write_error(error);
}

static int nor29_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			  u_char *buf)
{
	struct nor29_chip *chip = mtd_handle_enter(mtd);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	*retlen = 0;
	ret = nor29_read(chip, from, len, retlen, buf);
	mtd_handle_leave(mtd);
	return ret;
}

static int nor29_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			   const u_char *buf)
{
	struct nor29_chip *chip = mtd_handle_enter(mtd);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	*retlen = 0;
	ret = nor29_write(chip, to, len, retlen, buf);
	mtd_handle_leave(mtd);
	return nor29_write_error(ret);
}

static int nor29_mtd_panic_write(struct mtd_info *mtd, loff_t to, size_t len,
				 size_t *retlen, const u_char *buf)
{
	struct nor29_chip *chip = mtd_handle_panic_owner(mtd);

	*retlen = 0;
	return chip ? nor29_write_error(nor29_panic_write(chip, to, len, retlen, buf)) : -ENODEV;
}

static int nor29_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct nor29_chip *chip = mtd_handle_enter(mtd);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = mtd_handle_in_panic(mtd) ? nor29_panic_erase(chip, instr) : nor29_erase(chip, instr);
	mtd_handle_leave(mtd);
	return nor29_erase_error(ret);
}

static int nor29_mtd_protection(struct mtd_info *mtd, loff_t ofs, u64 len,
				int (*op)(struct nor29_chip *chip, u32 ofs, u32 len))
{
	struct nor29_chip *chip = mtd_handle_enter(mtd);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = op(chip, ofs, len);
	mtd_handle_leave(mtd);
	return ret;
}

static int nor29_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return nor29_mtd_protection(mtd, ofs, len, nor29_lock);
}

static int nor29_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return nor29_mtd_protection(mtd, ofs, len, nor29_unlock);
}

static int nor29_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return nor29_mtd_protection(mtd, ofs, len, nor29_is_locked);
}

/* RESET# is not held low: that saves no power, and a boot ROM may read the chip on wakeup. */
static int nor29_mtd_suspend(struct mtd_info *mtd)
{
	mtd_handle_suspend(mtd_to_handle(mtd));
	return 0;
}

/* The chip may have lost power, or been used by firmware. The next access runs the recovery. */
static void nor29_mtd_resume(struct mtd_info *mtd)
{
	struct nor29_chip *chip = container_of(mtd, struct nor29_chip, handle.mtd);

	mtd_pause_us(NOR29_POWER_UP_US, false);
	chip->just_resumed = true;
	WRITE_ONCE(chip->needs_recovery, true);
	mtd_handle_resume(&chip->handle);
}

/*
 * A boot ROM expects read mode, and RESET# may not be connected to the system
 * reset. This is a reboot notifier, because the MTD core would not call _reboot
 * for a chip that is part of an mtdconcat device.
 */
static int nor29_reboot(struct notifier_block *notifier, unsigned long event, void *unused)
{
	struct mtd_info *mtd = container_of(notifier, struct mtd_info, reboot_notifier);
	struct nor29_chip *chip = mtd_handle_enter(mtd);

	if (IS_ERR(chip))
		return NOTIFY_DONE;

	WRITE_ONCE(chip->shut_down, true);
	nor29_quiesce(chip);
	mtd_handle_leave(mtd);
	return NOTIFY_DONE;
}

static void nor29_init_mtd(struct nor29_chip *chip)
{
	struct nor29_geometry *geo = &chip->geo;
	struct mtd_info *mtd = &chip->handle.mtd;
	unsigned int i;

	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_CAP_NORFLASH;
	if (chip->read_only)
		mtd->flags &= ~MTD_WRITEABLE;
	mtd->size = geo->size;
	mtd->writesize = 1;
	mtd->writebufsize = chip->layout->width;
	for (i = 0; i < geo->nregions; i++)
		mtd->erasesize = max(mtd->erasesize, geo->regions[i].erasesize);
	/* UBI refuses a device with regions, so a uniform chip shows none. */
	if (geo->nregions > 1 && !geo->ends_split) {
		mtd->numeraseregions = geo->nregions;
		mtd->eraseregions = geo->regions;
	}

	mtd->_read = nor29_mtd_read;
	mtd->_write = nor29_mtd_write;
	mtd->_panic_write = nor29_mtd_panic_write;
	mtd->_erase = nor29_mtd_erase;
	mtd->_lock = nor29_mtd_lock;
	mtd->_unlock = nor29_mtd_unlock;
	mtd->_is_locked = nor29_mtd_is_locked;
	mtd->_suspend = nor29_mtd_suspend;
	mtd->_resume = nor29_mtd_resume;
	mtd->reboot_notifier.notifier_call = nor29_reboot;
	nor29_otp_init(chip);
}

/*
 * A kernel cannot execute in place (XIP) from this chip. After any command, even
 * during the probe, the CPU would fetch status or ID data instead of code.
 */
static int nor29_check_xip(const struct nor29_chip *chip)
{
#ifdef CONFIG_XIP_PHYS_ADDR
	const struct map_info *map = chip->map;

	if (map_is_linear(map) && CONFIG_XIP_PHYS_ADDR - map->phys < map->size) {
		nor29_err(chip, "the kernel executes in place from this window; use cfi_cmdset_0002 with CONFIG_MTD_XIP\n");
		return -EBUSY;
	}
	nor29_warn(chip, "the kernel executes in place, and will crash if its code is in this chip\n");
#endif
	return 0;
}

static int nor29_check_map(const struct nor29_chip *chip)
{
	const struct map_info *map = chip->map;

	if (map->bankwidth > 4 || !map_bankwidth_supported(map->bankwidth)) {
		nor29_err(chip, "bank-width %d is not 1, 2 or 4, or its CONFIG_MTD_MAP_BANK_WIDTH option is off\n",
			  map->bankwidth);
		return -EINVAL;
	}
	if (map->size < NOR29_BLOCK_SIZE) {
		nor29_err(chip, "the window of %lu bytes is too small for any chip\n", map->size);
		return -EINVAL;
	}
	return nor29_check_xip(chip);
}

/**
 * nor29_create() - find the chip in a window and make its MTD
 * @map: the window
 * @name: for the log
 * @board: NULL for a map driver's window
 *
 * Return: the chip, or an ERR_PTR(). The chip is a single allocation, and its MTD
 * has no name yet. Call nor29_stop() before the chip is freed.
 */
struct nor29_chip *nor29_create(struct map_info *map, const char *name,
				const struct nor29_board *board)
{
	struct nor29_chip *chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	int ret;

	static_assert(offsetof(struct nor29_chip, handle.mtd) == 0);
	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->map = map;
	chip->name = name;
	chip->read_only = nor29_is_read_only(board);
	if (board)
		chip->pins = board->pins;
	/* During do_map_probe(), physmap has not yet initialized the lock of its set_vpp(). */
	chip->may_set_vpp = board;
	nor29_access_init(chip);

	ret = nor29_check_map(chip);
	if (!ret) {
		mtd_pause_us(NOR29_POWER_UP_US, false);
		ret = nor29_identify(chip);
		nor29_keep_answers(chip, board ? board->maker : 0);
	}
	if (ret) {
		kfree(chip);
		return ERR_PTR(ret);
	}

	chip->may_set_vpp = true;
	chip->paged = chip->geo.bank_split < chip->geo.size && !map_is_linear(map);
	mtd_handle_init(&chip->handle, chip, mtd_handle_free);
	nor29_init_mtd(chip);
	register_reboot_notifier(&chip->handle.mtd.reboot_notifier);
	return chip;
}

/* Waits for the operation in progress, and leaves the chip in read mode. */
void nor29_stop(struct nor29_chip *chip)
{
	nor29_quiesce(chip);
	unregister_reboot_notifier(&chip->handle.mtd.reboot_notifier);
}

/* A second chip in the window is not used, but it may hold half of a file system. */
static void nor29_warn_of_second_chip(struct nor29_chip *chip)
{
	u32 ofs, end = min_t(unsigned long, chip->map->size, SZ_2G);

	/* The second chip may be smaller than the first, but no chip is smaller than a block. */
	for (ofs = chip->geo.size; ofs + NOR29_BLOCK_SIZE <= end; ofs += chip->geo.size) {
		if (!nor29_window_repeats_chip(chip, ofs)) {
			nor29_warn(chip, "the window does not repeat the chip at %#x: a second chip there is not used; give it a window of its own\n",
				   ofs);
			return;
		}
	}
}

/* Logs the part and any warnings. Takes no locks, so call it before the MTD is registered. */
void nor29_announce(struct nor29_chip *chip)
{
	static const char * const boot[] = {
		[NOR29_BOOT_UNKNOWN] = "",
		[NOR29_BOOT_BOTTOM] = ", bottom boot",
		[NOR29_BOOT_TOP] = ", top boot",
	};
	const struct nor29_geometry *geo = &chip->geo;
	char banks[40] = "", otp[40] = "";

	if (geo->bank_split < geo->size)
		snprintf(banks, sizeof(banks), ", banks of %u + %u KiB", geo->bank_split / SZ_1K,
			 (geo->size - geo->bank_split) / SZ_1K);
	if (chip->otp.len)
		snprintf(otp, sizeof(otp), ", %u bytes of %s OTP", chip->otp.len,
			 chip->factory_otp ? "factory" : "user");

	nor29_info(chip, "%s (ID %02x %04x), %u KiB, %s%s%s%s%s\n", chip->part->name,
		   chip->maker, chip->device, geo->size / SZ_1K, chip->layout->name,
		   geo->ends_split ? ", boot side unknown" : boot[geo->boot], banks, otp,
		   chip->read_only ? ", read-only" : "");
	nor29_warn_of_second_chip(chip);
	nor29_warn_of_lock_changes(chip);
}
