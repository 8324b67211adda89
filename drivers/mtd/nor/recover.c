// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing a chip from any state back to read mode, without changing data.
 *
 * This also runs before the chip has been identified, so it needs only the bus
 * layout and a size. A program or erase that the chip has begun is allowed to
 * finish. RESET# would leave a half-erased sector, so it is used only if commands
 * fail.
 */
#include "nor29.h"
#include "trace.h"

/* No sector of the known parts is smaller. */
#define NOR29_SCAN_STRIDE	SZ_8K
/* A protect pulse shows no status, and an erase may show none at first. */
#define NOR29_NO_STATUS_US	250

/* The first offset at which @bit toggles, or -ENOENT. */
static long nor29_find_toggle_in(struct nor29_chip *chip, struct nor29_range range, u8 bit)
{
	u32 ofs, stride = NOR29_SCAN_STRIDE * chip->layout->chips;

	for (ofs = range.start; ofs < range.start + range.len; ofs += stride)
		if (nor29_toggling(chip, ofs, bit))
			return ofs;
	return -ENOENT;
}

static long nor29_find_toggle(struct nor29_chip *chip, u8 bit)
{
	return nor29_find_toggle_in(chip, (struct nor29_range) { 0, chip->geo.size }, bit);
}

/* Waits for an operation that was left running. Whether that operation fails does not matter. */
static int nor29_wait_idle(struct nor29_chip *chip, unsigned int timeout_ms)
{
	long ofs = nor29_find_toggle(chip, NOR29_DQ6_TOGGLE);

	if (ofs >= 0 && nor29_wait(chip, ofs, timeout_ms * USEC_PER_MSEC) == -ETIMEDOUT)
		return -ETIMEDOUT;
	return 0;
}

/* If the chip has two banks, its first and its last word are in different banks. */
static u32 nor29_last_word(const struct nor29_chip *chip)
{
	return chip->geo.size - chip->layout->width;
}

/*
 * After a program command, the chip takes any write as data, even a reset command.
 * A word of all ones is the only data that changes no cell, and it is not a
 * command either.
 */
static int nor29_send_ones(struct nor29_chip *chip, u32 ofs)
{
	nor29_bus_write(chip, ofs, nor29_erased_word(chip));
	return nor29_wait(chip, ofs, chip->geo.program_timeout_us) == -ETIMEDOUT ? -ETIMEDOUT : 0;
}

static int nor29_leave_command_modes(struct nor29_chip *chip)
{
	/* In unlock bypass a chip may accept the data in only one bank, so send it to both. */
	int ret = nor29_send_ones(chip, 0) ?: nor29_send_ones(chip, nor29_last_word(chip));

	if (ret)
		return ret;

	/* Two resets, because the first may only return from query mode to ID mode. */
	nor29_cmd_reset(chip, 0);
	nor29_cmd_reset(chip, 0);
	nor29_cmd_exit_bypass(chip, 0);
	nor29_cmd_exit_bypass(chip, nor29_last_word(chip));
	nor29_cmd_exit_otp(chip);
	return 0;
}

static bool nor29_may_have_otp(struct nor29_chip *chip)
{
	u8 maker = nor29_bus_first_lane(chip, nor29_read_id(chip, 0, NOR29_ID_MAKER));

	return maker == NOR29_MAKER_HYNIX || maker == NOR29_MAKER_NEC;
}

/*
 * Whether nor29_select_erase_mode() can always tell a suspended erase of @sector
 * from a suspended erase of the OTP area. For that it needs the boot side. Hynix
 * gives the boot side in its ID. NEC gives it only in the CFI table, which may not
 * be readable during a suspend.
 */
bool nor29_recovery_can_resume(const struct nor29_chip *chip, struct nor29_range sector)
{
	if (chip->maker == NOR29_MAKER_HYNIX)
		return !nor29_overlaps(chip->otp, sector.start, sector.len);
	return !nor29_in_end_block(chip, sector.start);
}

/*
 * Software may have entered or left OTP mode while an erase was suspended. The OTP
 * area has the same addresses as some boot sectors. If an erase of a boot sector
 * is resumed in OTP mode, it destroys the OTP area; the reverse is also true. So
 * select the mode in which the status shows the suspended erase. If both modes
 * show it, the right mode is unknown: return -EBUSY.
 *
 * NEC does not define these commands during a program suspend, and the driver
 * cannot detect that state. They are sent anyway: sending them risks one word, but
 * not sending them risks the boot loader.
 */
static int nor29_select_erase_mode(struct nor29_chip *chip)
{
	long in_otp, in_array = nor29_find_toggle(chip, NOR29_DQ2_TOGGLE);
	struct nor29_range area;

	if (in_array >= 0 && !nor29_in_end_block(chip, in_array))
		return 0;

	area = nor29_ask_otp_area(chip);
	if (in_array >= 0 && !nor29_overlaps(area, in_array, 1))
		return 0;

	nor29_cmd_enter_otp(chip);
	in_otp = nor29_find_toggle_in(chip, area, NOR29_DQ2_TOGGLE);
	if (in_otp >= 0 && in_array < 0)
		return 0;

	nor29_cmd_exit_otp(chip);
	return in_otp >= 0 ? -EBUSY : 0;
}

static int nor29_resume_and_wait(struct nor29_chip *chip, u32 ofs, unsigned int timeout_ms)
{
	int ret;

	nor29_cmd_resume(chip, ofs, chip->lanes);
	ret = nor29_wait_idle(chip, max(timeout_ms, chip->geo.erase_timeout_ms));
	if (!ret)
		nor29_cmd_reset(chip, ofs);
	return ret;
}

static int nor29_finish_suspended(struct nor29_chip *chip, unsigned int timeout_ms)
{
	long erase;
	int ret;

	/* A suspended program shows no status, and an erase may be suspended at the same time. */
	ret = nor29_resume_and_wait(chip, 0, timeout_ms) ?:
	      nor29_resume_and_wait(chip, nor29_last_word(chip), timeout_ms);
	if (ret)
		return ret;

	erase = nor29_find_toggle(chip, NOR29_DQ2_TOGGLE);
	return erase < 0 ? 0 : nor29_resume_and_wait(chip, erase, timeout_ms);
}

/* For a read-only chip. A resume would erase, and RESET# would leave the sector half erased. */
static int nor29_refuse_suspended(struct nor29_chip *chip)
{
	long erase = nor29_find_toggle(chip, NOR29_DQ2_TOGGLE);

	if (erase < 0)
		return 0;

	nor29_cmd_exit_otp(chip);
	nor29_io_err(chip, "an erase is suspended at %#lx, and the chip is read-only; power-cycle it, or allow writes so that the erase can finish\n",
		     erase);
	return -EROFS;
}

static int nor29_recover_by_commands(struct nor29_chip *chip, unsigned int timeout_ms)
{
	int ret = nor29_leave_command_modes(chip);

	if (!ret && nor29_may_have_otp(chip))
		ret = (chip->part ? 0 : nor29_check_dq3_dq5(chip)) ?: nor29_select_erase_mode(chip);
	if (chip->read_only && ret != -ETIMEDOUT && ret != -ENODEV)
		ret = nor29_refuse_suspended(chip);
	else if (!ret)
		ret = nor29_finish_suspended(chip, timeout_ms);
	if (!ret)
		nor29_cmd_exit_otp(chip);
	return ret;
}

/**
 * nor29_recover() - put the chip in read mode
 * @chip: the chip, with nobody else using it
 * @busy_timeout_ms: how long to wait for an operation that is still running
 *
 * Return: 0, also if there is no chip, or an error that has been logged.
 */
int nor29_recover(struct nor29_chip *chip, unsigned int busy_timeout_ms)
{
	int ret = nor29_retry_pins(chip);

	if (ret)
		return ret;

	nor29_write_enable(chip);
	mtd_pause_us(NOR29_NO_STATUS_US, chip->panicking);
	ret = nor29_wait_idle(chip, busy_timeout_ms);
	nor29_high_voltages_off(chip);
	/* No command goes to a chip that may be in reset or at a high voltage. */
	if (!ret && !chip->pin_error)
		ret = nor29_recover_by_commands(chip, busy_timeout_ms);
	if (ret && ret != -EROFS && ret != -ENODEV && nor29_pulse_reset(chip)) {
		nor29_io_err(chip, "stopped an unfinished program or erase with RESET#\n");
		ret = chip->pin_error ?: nor29_wait_idle(chip, 0);
	}
	nor29_write_disable(chip);

	ret = chip->pin_error ?: ret;
	if (ret == -EBUSY)
		nor29_io_err(chip, "cannot tell if the suspended erase is of a boot sector or the OTP area; power-cycle the chip\n");
	else if (ret == -ETIMEDOUT)
		nor29_io_err(chip, "the chip stays busy; power-cycle it\n");
	trace_nor29_recover(chip, ret);
	return ret;
}

/*
 * A dead bus reads as all zeros or all ones, which looks like programmed or erased
 * data. So a result is trusted only after the chip has given its ID again.
 */
int nor29_check_present(struct nor29_chip *chip, u32 ofs)
{
	u32 sector = nor29_sector_at(chip, ofs).start;
	u32 word = nor29_read_id(chip, sector, NOR29_ID_MAKER);

	if ((word & nor29_each_lane(chip, 0xff)) == nor29_each_lane(chip, chip->maker))
		return 0;

	WRITE_ONCE(chip->needs_recovery, true);
	nor29_io_err(chip, "the chip has stopped answering (its ID reads as %#x)\n", word);
	return -EIO;
}

/* A socketed chip may have been changed while the system was hibernated. */
int nor29_check_same_part(struct nor29_chip *chip)
{
	u32 word = nor29_read_id(chip, 0, NOR29_ID_DEVICE);

	if ((word & nor29_each_lane(chip, 0xff)) == nor29_each_lane(chip, chip->device))
		return 0;

	nor29_io_err(chip, "this is not the part that was probed (its device code reads as %#x); bind the driver again\n",
		     word);
	return -EIO;
}

/* Aborts an operation that has timed out. The next user of the chip runs the recovery. */
void nor29_abort(struct nor29_chip *chip)
{
	WRITE_ONCE(chip->needs_recovery, true);
	/* RESET# corrupts a read of the other bank. Pairs with nor29_read_idle_bank(). */
	mb();
	nor29_pulse_reset(chip);
}
