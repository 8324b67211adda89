// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sector protection. The status is always read from the chip, never cached.
 * Changing it takes pulses with VID on RESET#. lock.c decides which sectors
 * to change.
 */
#include "nor29.h"

#define NOR29_PROTECT_TRIES	25
#define NOR29_UNPROTECT_TRIES	1000
#define NOR29_UNPROTECT_US	15000
/*
 * Extra unprotect pulses for @chip->wp_ambiguous, whose sectors may just be slower
 * than the others. If they all still verify as locked after that, WP# is assumed
 * to be low.
 */
#define NOR29_AMBIGUOUS_TRIES	25

/* The lanes in which the sector at @ofs is protected. */
u32 nor29_locked_lanes(struct nor29_chip *chip, u32 ofs)
{
	return nor29_read_id(chip, nor29_sector_at(chip, ofs).start, NOR29_ID_PROTECTED) &
	       chip->lanes;
}

/* While WP# is stuck low, an unlocked boot sector can read as locked. */
static bool nor29_wp_hides(const struct nor29_chip *chip, u32 ofs, u32 len)
{
	return chip->wp_stuck && nor29_overlaps(chip->boot_block, ofs, len);
}

/* Returns 0, -EROFS, -ECOMM, or -EIO if the chip does not answer. The chip must be idle. */
int nor29_check_unlocked(struct nor29_chip *chip, u32 ofs)
{
	bool locked = nor29_locked_lanes(chip, ofs);
	int ret = nor29_check_present(chip, ofs);

	if (ret || !locked)
		return ret;
	if (nor29_wp_hides(chip, ofs, 1))
		return -ECOMM;

	nor29_io_err(chip, "the sector at %#x is locked\n", nor29_sector_at(chip, ofs).start);
	return -EROFS;
}

/* Returns 1 if every sector of the range is locked, 0 if not, or an error. */
int nor29_is_locked(struct nor29_chip *chip, u32 ofs, u32 len)
{
	u32 at, end = ofs + len;
	bool locked = true;
	int ret;

	ret = nor29_claim_all(chip);
	if (ret)
		return ret;

	for (at = ofs; locked && at < end; at = nor29_next_sector(chip, at))
		locked = nor29_locked_lanes(chip, at);
	ret = locked && nor29_wp_hides(chip, ofs, len) ? -ECOMM : nor29_check_present(chip, 0);
	nor29_release_all(chip);
	return ret ?: locked;
}

/*
 * Reads the protection with the verify command, without a pulse. Needs VID, or OTP
 * mode for the OTP area.
 */
u32 nor29_read_protection(struct nor29_chip *chip, u32 sector)
{
	u32 answer;

	nor29_cmd_enter_protect(chip, sector);
	answer = nor29_cmd_protect_verify(chip, sector, true);
	nor29_cmd_exit_protect(chip, sector);
	return answer;
}

/* This function and the next four need nor29_cmd_enter_protect(). */
static void nor29_pulse(struct nor29_chip *chip, u32 sector, bool protect)
{
	nor29_cmd_protect_pulse(chip, sector, protect);
	mtd_pause_us(protect ? chip->part->protect_us : NOR29_UNPROTECT_US, false);
}

static bool nor29_verifies(struct nor29_chip *chip, u32 sector, bool protect)
{
	return (nor29_cmd_protect_verify(chip, sector, protect) & chip->lanes) ==
	       (protect ? chip->lanes : 0);
}

static int nor29_pulse_until(struct nor29_chip *chip, u32 sector, bool protect)
{
	unsigned int tries = protect ? NOR29_PROTECT_TRIES : NOR29_UNPROTECT_TRIES;

	while (!nor29_verifies(chip, sector, protect)) {
		if (!tries--) {
			nor29_err(chip, "cannot %s the sector at %#x: check the high voltage on RESET#, and that WP# is high\n",
				  protect ? "lock" : "unlock", sector);
			return -EIO;
		}
		nor29_pulse(chip, sector, protect);
	}
	return 0;
}

static bool nor29_all_ambiguous_locked(struct nor29_chip *chip)
{
	struct nor29_range range = chip->wp_ambiguous;
	u32 ofs;

	for (ofs = range.start; ofs < range.start + range.len; ofs = nor29_next_sector(chip, ofs))
		if (nor29_verifies(chip, ofs, false))
			return false;
	return true;
}

/*
 * Call this after the other sectors have been unprotected. If all of
 * @chip->wp_ambiguous stays locked after more pulses, the cause must be WP#.
 */
static bool nor29_wp_hides_protection(struct nor29_chip *chip)
{
	unsigned int tries = NOR29_AMBIGUOUS_TRIES;

	while (nor29_all_ambiguous_locked(chip)) {
		if (!tries--)
			return true;
		nor29_pulse(chip, chip->wp_ambiguous.start, false);
	}
	return false;
}

/*
 * Needs VID, or OTP mode to lock the OTP area. With @force_pulse, the sector gets a
 * pulse even if it seems protected already.
 */
int nor29_protect_sector(struct nor29_chip *chip, u32 sector, bool force_pulse)
{
	int ret;

	nor29_cmd_enter_protect(chip, sector);
	if (force_pulse)
		nor29_pulse(chip, sector, true);
	ret = nor29_pulse_until(chip, sector, true);
	nor29_cmd_exit_protect(chip, sector);
	return ret;
}

/*
 * Sends unprotect pulses until the sectors verify as unprotected: those inside
 * @chip->wp_ambiguous if @ambiguous is true, otherwise those outside it.
 */
static int nor29_unprotect_until(struct nor29_chip *chip, bool ambiguous)
{
	int ret = 0;
	u32 ofs;

	for (ofs = 0; !ret && ofs < chip->geo.size; ofs = nor29_next_sector(chip, ofs))
		if (nor29_overlaps(chip->wp_ambiguous, ofs, 1) == ambiguous)
			ret = nor29_pulse_until(chip, ofs, false);
	return ret;
}

/**
 * nor29_unprotect_all() - unprotect all sectors; the chip cannot unprotect only some
 * @chip: the chip, with VID on
 * @wp_may_hide: all of @chip->wp_ambiguous has verified as locked so far
 * @wp_hides: set if the verify command shows those sectors as locked because WP# is low
 *
 * Return: 0, or an error that has been logged.
 */
int nor29_unprotect_all(struct nor29_chip *chip, bool wp_may_hide, bool *wp_hides)
{
	int ret = 0;
	u32 ofs;

	/* The chip requires that all sectors are protected before an unprotect pulse. */
	for (ofs = 0; !ret && ofs < chip->geo.size; ofs = nor29_next_sector(chip, ofs))
		ret = nor29_protect_sector(chip, ofs, nor29_overlaps(chip->wp_ambiguous, ofs, 1));
	if (ret)
		return ret;

	nor29_cmd_enter_protect(chip, 0);
	ret = nor29_unprotect_until(chip, false);
	*wp_hides = !ret && wp_may_hide && nor29_wp_hides_protection(chip);
	if (!ret && !*wp_hides)
		ret = nor29_unprotect_until(chip, true);
	nor29_cmd_exit_protect(chip, 0);
	return ret;
}
