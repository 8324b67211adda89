// SPDX-License-Identifier: GPL-2.0-only
/*
 * The one-time-programmable area: Hynix's secured sector, NEC's extra sector.
 *
 * In OTP mode the area appears at the addresses of some boot sectors, and a
 * command to an address outside the area changes the main array. So every
 * operation has exclusive use of the chip, and is first clipped to the area.
 */
#include "nor29.h"
#include "trace.h"

/* Returns the chip in OTP mode, or an error. */
static struct nor29_chip *nor29_otp_enter(struct mtd_info *mtd, bool to_change)
{
	struct nor29_chip *chip = mtd_handle_enter(mtd);
	int ret;

	if (IS_ERR(chip))
		return chip;

	ret = to_change ? nor29_claim_all_to_change(chip) : nor29_claim_all(chip);
	if (ret) {
		mtd_handle_leave(mtd);
		return ERR_PTR(ret);
	}
	nor29_cmd_enter_otp(chip);
	nor29_bus_invalidate(chip, chip->otp.start, chip->otp.len);
	return chip;
}

/*
 * Leaves OTP mode. Returns @ret, or -EIO if the chip no longer answers. Unlike a
 * write to the array, an OTP call may return -EIO: no OTP tool takes it for a bad
 * block.
 */
static int nor29_otp_leave(struct nor29_chip *chip, int ret)
{
	if (!chip->needs_recovery) {
		nor29_cmd_exit_otp(chip);
		ret = nor29_check_present(chip, 0) ?: ret;
	}
	nor29_bus_invalidate(chip, chip->otp.start, chip->otp.len);
	nor29_release_all(chip);
	mtd_handle_leave(&chip->handle.mtd);
	return ret == -EREMOTEIO || ret == -EEXIST ? -EIO : ret;
}

/* After a protect command, NEC returns wrong data until OTP mode is entered again. */
static void nor29_otp_reenter(struct nor29_chip *chip)
{
	nor29_cmd_exit_otp(chip);
	nor29_cmd_enter_otp(chip);
}

/* Uses the verify command. ID mode would give the lock of the boot sector at the same address. */
static bool nor29_otp_is_locked(struct nor29_chip *chip)
{
	u32 answer, data;

	if (chip->factory_otp)
		return true;

	answer = nor29_read_protection(chip, chip->otp.start);
	nor29_otp_reenter(chip);

	/* A chip that ignores the verify command returns data, and FFh would look like a lock. */
	data = nor29_bus_read(chip, chip->otp.start + NOR29_ID_PROTECTED * chip->layout->step);
	if (answer == data && answer & nor29_each_lane(chip, 0xfe))
		return false;
	return answer & chip->lanes;
}

static int nor29_otp_check_unlocked(struct nor29_chip *chip)
{
	if (!nor29_otp_is_locked(chip))
		return 0;

	nor29_io_err(chip, "the OTP area is locked\n");
	return -EROFS;
}

static u32 nor29_otp_clip(const struct nor29_chip *chip, loff_t ofs, size_t len)
{
	return ofs < 0 || ofs >= chip->otp.len ? 0 : min_t(size_t, len, chip->otp.len - ofs);
}

static int nor29_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			  struct otp_info *info)
{
	struct nor29_chip *chip;

	if (len < sizeof(*info))
		return -ENOSPC;

	chip = nor29_otp_enter(mtd, false);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	info->start = 0;
	info->length = chip->otp.len;
	info->locked = nor29_otp_is_locked(chip);
	*retlen = sizeof(*info);
	return nor29_otp_leave(chip, 0);
}

static int nor29_otp_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			  u_char *buf)
{
	struct nor29_chip *chip = nor29_otp_enter(mtd, false);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	len = nor29_otp_clip(chip, from, len);
	if (len)
		nor29_bus_copy(chip, buf, chip->otp.start + from, len);
	ret = nor29_otp_leave(chip, 0);
	*retlen = ret ? 0 : len;
	return ret;
}

static int nor29_otp_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			   const u_char *buf)
{
	struct nor29_chip *chip = nor29_otp_enter(mtd, true);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = nor29_otp_check_unlocked(chip) ?:
	      nor29_program_otp(chip, chip->otp.start + to, nor29_otp_clip(chip, to, len),
				retlen, buf);
	ret = nor29_otp_leave(chip, ret);
	if (ret)
		*retlen = 0;
	return ret;
}

/* Erasing and locking cannot be undone, so they never do more than was asked. */
static int nor29_otp_check_whole(struct nor29_chip *chip, loff_t from, size_t len)
{
	if (!from && len == chip->otp.len)
		return 0;

	nor29_io_err(chip, "the OTP area is erased and locked as a whole, not in parts; give offset 0, %u bytes\n",
		     chip->otp.len);
	return -EINVAL;
}

static int nor29_otp_erase_area(struct nor29_chip *chip)
{
	int ret;

	nor29_cmd_erase_sector(chip, chip->otp.start);
	ret = nor29_wait(chip, chip->otp.start, chip->geo.erase_timeout_ms * USEC_PER_MSEC);
	if (ret == -ETIMEDOUT)
		nor29_abort(chip);
	else if (ret)
		nor29_cmd_reset(chip, chip->otp.start);

	if (ret)
		nor29_io_err(chip, "erase of the OTP area failed (%pe)\n", ERR_PTR(ret));
	else
		ret = nor29_check_blank(chip, chip->otp.start, chip->otp.len);
	trace_nor29_erase(chip, chip->otp.start, chip->otp.len, ret);
	return ret;
}

static int nor29_otp_erase(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct nor29_chip *chip = nor29_otp_enter(mtd, true);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	return nor29_otp_leave(chip, nor29_otp_check_whole(chip, from, len) ?:
				     nor29_otp_check_unlocked(chip) ?:
				     nor29_otp_erase_area(chip));
}

static int nor29_otp_lock_area(struct nor29_chip *chip)
{
	/* Hynix allows no protect pulse while WP# is low. */
	int ret = chip->wp_stuck ? -ECOMM : nor29_protect_sector(chip, chip->otp.start, true);

	if (ret)
		return ret;

	nor29_otp_reenter(chip);
	if (nor29_otp_is_locked(chip))
		return 0;

	nor29_err(chip, "the chip ignored the command to lock the OTP area\n");
	return -EIO;
}

static int nor29_otp_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct nor29_chip *chip = nor29_otp_enter(mtd, true);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	return nor29_otp_leave(chip, nor29_otp_check_whole(chip, from, len) ?:
				     nor29_otp_lock_area(chip));
}

static int nor29_otp_no_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			     struct otp_info *info)
{
	*retlen = 0;
	return 0;
}

static int nor29_otp_no_data(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			     u_char *buf)
{
	return 0;
}

/* The area is either a factory area or a user area. The other kind is shown as empty. */
void nor29_otp_init(struct nor29_chip *chip)
{
	struct mtd_info *mtd = &chip->handle.mtd;
	bool factory = chip->factory_otp;

	if (!chip->otp.len)
		return;

	mtd->_get_fact_prot_info = factory ? nor29_otp_info : nor29_otp_no_info;
	mtd->_read_fact_prot_reg = factory ? nor29_otp_read : nor29_otp_no_data;
	mtd->_get_user_prot_info = factory ? nor29_otp_no_info : nor29_otp_info;
	mtd->_read_user_prot_reg = factory ? nor29_otp_no_data : nor29_otp_read;
	if (factory)
		return;

	mtd->_write_user_prot_reg = nor29_otp_write;
	mtd->_erase_user_prot_reg = nor29_otp_erase;
	mtd->_lock_user_prot_reg = nor29_otp_lock;
}
