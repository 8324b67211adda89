// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sector protection. The status is always read from the chip, never cached.
 * Changing it takes VID on RESET#, and works on groups of sectors.
 */
#include <linux/bitmap.h>
#include <linux/delay.h>

#include "nor29.h"
#include "trace.h"

#define NOR29_PROTECT_TRIES	25
#define NOR29_UNPROTECT_TRIES	1000
#define NOR29_UNPROTECT_US	15000
#define NOR29_GROUP_BLOCKS	4

/* The lanes in which the sector at @ofs is protected. */
static u32 nor29_locked_lanes(struct nor29_chip *chip, u32 ofs)
{
	return nor29_read_id(chip, nor29_sector_at(chip, ofs).start, NOR29_ID_PROTECTED) &
	       chip->lanes;
}

/* Returns 0, -EROFS, or -EIO if the chip is gone. Needs the chip idle. */
int nor29_check_unlocked(struct nor29_chip *chip, u32 ofs)
{
	bool locked = nor29_locked_lanes(chip, ofs);
	int ret = nor29_check_present(chip, ofs);

	if (ret || !locked)
		return ret;

	nor29_io_err(chip, "the sector at %#x is locked\n", nor29_sector_at(chip, ofs).start);
	return -EROFS;
}

/* Returns 1 if every sector of the range is locked, 0 if not, or an error. */
int nor29_is_locked(struct nor29_chip *chip, u32 ofs, u32 len)
{
	u32 end = ofs + len;
	bool locked = true;
	int ret;

	ret = nor29_claim_all(chip);
	if (ret)
		return ret;

	for (; locked && ofs < end; ofs = nor29_next_sector(chip, ofs))
		locked = nor29_locked_lanes(chip, ofs);
	ret = nor29_check_present(chip, 0);
	nor29_release_all(chip);
	return ret ?: locked;
}

/*
 * In the first and the last block every sector is a group. The blocks between
 * go in aligned fours, whatever the CFI table says.
 */
static struct nor29_range nor29_group_at(const struct nor29_chip *chip, u32 ofs)
{
	u32 block = chip->boot_block.len, last = chip->geo.size - block;
	u32 start = round_down(ofs, NOR29_GROUP_BLOCKS * block);
	u32 end = min(start + NOR29_GROUP_BLOCKS * block, last);

	if (ofs < block || ofs >= last)
		return nor29_sector_at(chip, ofs);

	start = max(start, block);
	return (struct nor29_range) { start, end - start };
}

static struct nor29_range nor29_widen_to_groups(const struct nor29_chip *chip, u32 ofs, u32 len)
{
	struct nor29_range first = nor29_group_at(chip, ofs);
	struct nor29_range last = nor29_group_at(chip, ofs + len - 1);
	struct nor29_range groups = { first.start, last.start + last.len - first.start };

	if (groups.len != len)
		nor29_info(chip, "protection goes by sector group: the request covers %#x-%#x\n",
			   groups.start, groups.start + groups.len - 1);
	return groups;
}

/* Pulses until @sector verifies as asked. Needs protect mode. */
static int nor29_pulse_until(struct nor29_chip *chip, u32 sector, bool protect)
{
	unsigned int tries = protect ? NOR29_PROTECT_TRIES : NOR29_UNPROTECT_TRIES;
	unsigned int us = protect ? chip->part->protect_us : NOR29_UNPROTECT_US;

	while (nor29_cmd_protect_verify(chip, sector, protect) != (protect ? chip->lanes : 0)) {
		if (!tries--) {
			nor29_err(chip, "cannot %s the sector at %#x: check the high voltage on RESET#\n",
				  protect ? "lock" : "unlock", sector);
			return -EIO;
		}
		nor29_cmd_protect_pulse(chip, sector, protect);
		usleep_range(us, us + us / 8);
	}
	return 0;
}

/* Needs VID, or OTP mode to lock the OTP area. */
int nor29_protect_sector(struct nor29_chip *chip, u32 sector)
{
	int ret;

	nor29_cmd_enter_protect(chip, sector);
	ret = nor29_pulse_until(chip, sector, true);
	nor29_cmd_reset(chip, sector);
	return ret;
}

/* Protects as many of the sectors in @wanted as it can. */
static int nor29_protect_sectors(struct nor29_chip *chip, const unsigned long *wanted)
{
	struct nor29_range failed = { };
	unsigned int i;
	u32 ofs;

	for (i = 0, ofs = 0; ofs < chip->geo.size; i++, ofs = nor29_next_sector(chip, ofs)) {
		/* A group that has had all of its tries gets no more. */
		if (!test_bit(i, wanted) || nor29_overlaps(failed, ofs, 1))
			continue;
		if (nor29_protect_sector(chip, ofs))
			failed = nor29_group_at(chip, ofs);
	}
	return failed.len ? -EIO : 0;
}

/* The chip can only unprotect everything, and only if everything is protected. */
static int nor29_unprotect_all(struct nor29_chip *chip)
{
	int ret = 0;
	u32 ofs;

	for (ofs = 0; !ret && ofs < chip->geo.size; ofs = nor29_next_sector(chip, ofs))
		ret = nor29_protect_sector(chip, ofs);
	if (ret)
		return ret;

	nor29_cmd_enter_protect(chip, 0);
	for (ofs = 0; !ret && ofs < chip->geo.size; ofs = nor29_next_sector(chip, ofs))
		ret = nor29_pulse_until(chip, ofs, false);
	nor29_cmd_reset(chip, 0);
	return ret;
}

/* Fills in which sectors are to end up locked. Returns whether any must change. */
static bool nor29_plan_protection(struct nor29_chip *chip, struct nor29_range groups,
				  bool lock, unsigned long *wanted)
{
	bool change = false;
	unsigned int i;
	u32 ofs;

	for (i = 0, ofs = 0; ofs < chip->geo.size; i++, ofs = nor29_next_sector(chip, ofs)) {
		u32 lanes = nor29_locked_lanes(chip, ofs);
		bool inside = nor29_overlaps(groups, ofs, 1);

		__assign_bit(i, wanted, inside ? lock : lanes);
		change |= inside && lanes != (lock ? chip->lanes : 0);
	}
	return change;
}

/* Catches a missing high voltage, and groups that are not as assumed. */
static int nor29_check_protection(struct nor29_chip *chip, const unsigned long *wanted)
{
	unsigned int i;
	u32 ofs;

	for (i = 0, ofs = 0; ofs < chip->geo.size; i++, ofs = nor29_next_sector(chip, ofs)) {
		bool locked = nor29_locked_lanes(chip, ofs);

		if (locked != test_bit(i, wanted)) {
			nor29_err(chip, "the sector at %#x ended up %s: check the high voltage on RESET# and the sector groups\n",
				  ofs, locked ? "locked" : "unlocked");
			return -EIO;
		}
	}
	return 0;
}

static int nor29_apply_protection(struct nor29_chip *chip, bool unlock_first,
				  const unsigned long *wanted)
{
	int ret = 0;

	nor29_set_high_voltage(chip, chip->pins.vid, true);
	if (unlock_first)
		ret = nor29_unprotect_all(chip);
	/* Also after a failure, which may have unlocked some. */
	ret = nor29_protect_sectors(chip, wanted) ?: ret;
	nor29_set_high_voltage(chip, chip->pins.vid, false);
	nor29_cmd_reset(chip, 0);

	return ret ?: nor29_check_protection(chip, wanted);
}

static int nor29_set_protection(struct nor29_chip *chip, u32 ofs, u32 len, bool lock)
{
	struct nor29_range groups;
	unsigned long *wanted;
	int ret;

	if (!chip->pins.vid || !nor29_part_is_known(chip))
		return -EOPNOTSUPP;

	wanted = bitmap_zalloc(nor29_sector_count(chip), GFP_KERNEL);
	if (!wanted)
		return -ENOMEM;

	groups = nor29_widen_to_groups(chip, ofs, len);
	ret = nor29_claim_all_to_change(chip);
	if (!ret) {
		bool change = nor29_plan_protection(chip, groups, lock, wanted);

		ret = nor29_check_present(chip, 0);
		if (!ret && change)
			ret = nor29_apply_protection(chip, !lock, wanted) ?:
			      nor29_check_present(chip, 0);
		nor29_release_all(chip);
	}
	trace_nor29_protect(chip, groups.start, groups.len, lock, ret);
	bitmap_free(wanted);
	return ret;
}

int nor29_lock(struct nor29_chip *chip, u32 ofs, u32 len)
{
	return nor29_set_protection(chip, ofs, len, true);
}

int nor29_unlock(struct nor29_chip *chip, u32 ofs, u32 len)
{
	return nor29_set_protection(chip, ofs, len, false);
}
