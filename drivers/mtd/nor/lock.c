// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lock and unlock: changing the requested sectors, and keeping the other locks.
 *
 * The chip protects sectors in groups, and can only unprotect all groups at once.
 * So a request is first turned into a plan, which has the wanted state of every
 * sector. The plan is checked, applied, and then compared with the chip's state.
 */
#include <linux/bitmap.h>
#include <linux/moduleparam.h>

#include "nor29.h"
#include "trace.h"

#define NOR29_GROUP_BLOCKS	4

static bool keep_locks;
module_param(keep_locks, bool, 0644);
MODULE_PARM_DESC(keep_locks, "Refuse to lock and unlock sectors, as on a board without vid-gpios");

/**
 * struct nor29_plan - a lock or unlock request
 * @asked: the caller's range
 * @groups: that range, widened to whole groups
 * @lock: true to lock, false to unlock
 * @changes: at least one sector must be locked or unlocked
 * @wp_may_hide: no sector in the chip's wp_ambiguous range has been seen unlocked
 * @wanted: bitmap of the sectors that must be protected afterwards
 * @by_wp: bitmap of the sectors that read as locked only because WP# is low
 */
struct nor29_plan {
	struct nor29_range asked;
	struct nor29_range groups;
	bool lock;
	bool changes;
	bool wp_may_hide;
	unsigned long *wanted;
	unsigned long *by_wp;
};

/* The plan's bit for the sector that starts at @ofs. */
static unsigned int nor29_plan_bit(u32 ofs)
{
	return ofs / NOR29_CHUNK;
}

/*
 * In the first and the last block, every sector is a group. Between them, a group
 * is four aligned blocks, without the first or last block. The CFI table is not
 * used for this.
 */
static struct nor29_range nor29_group_at(const struct nor29_chip *chip, u32 ofs)
{
	u32 block = chip->boot_block.len, last = chip->geo.size - block;
	u32 start = round_down(ofs, NOR29_GROUP_BLOCKS * block);
	u32 end = min(start + NOR29_GROUP_BLOCKS * block, last);

	if (nor29_in_end_block(chip, ofs))
		return nor29_sector_at(chip, ofs);

	start = max(start, block);
	return (struct nor29_range) { start, end - start };
}

static struct nor29_range nor29_widen_to_groups(const struct nor29_chip *chip, u32 ofs, u32 len)
{
	struct nor29_range first = nor29_group_at(chip, ofs);
	struct nor29_range last = nor29_group_at(chip, ofs + len - 1);

	return (struct nor29_range) { first.start, last.start + last.len - first.start };
}

/* A partition below @parent that overlaps @sector but not @asked, or NULL. */
static struct mtd_info *nor29_find_other_partition(struct mtd_info *parent,
						   struct nor29_range asked,
						   struct nor29_range sector)
{
	struct mtd_info *part, *found;

	list_for_each_entry(part, &parent->partitions, part.node) {
		struct nor29_range range = { mtd_get_master_ofs(part, 0), part->part.size };

		if (!nor29_overlaps(range, sector.start, sector.len))
			continue;
		if (!nor29_overlaps(range, asked.start, asked.len))
			return part;
		found = nor29_find_other_partition(part, asked, sector);
		if (found)
			return found;
	}
	return NULL;
}

/* Needs the MTD's partitions_lock. */
static int nor29_check_other_partitions(struct nor29_chip *chip, const struct nor29_plan *plan,
					u32 ofs)
{
	struct nor29_range group = nor29_group_at(chip, ofs);
	const struct mtd_info *part;

	part = nor29_find_other_partition(&chip->handle.mtd, plan->asked, group);
	if (!part)
		return 0;

	nor29_io_err(chip, "will not %s %#x-%#x: the sector group %#x-%#x reaches into partition \"%s\"\n",
		     plan->lock ? "lock" : "unlock", plan->asked.start,
		     plan->asked.start + plan->asked.len - 1, group.start,
		     group.start + group.len - 1, part->name);
	return -EINVAL;
}

/*
 * For a sector that reads as locked in ID mode: the lanes in which it is really
 * locked, and not only protected by WP#.
 */
static u32 nor29_locked_lanes_without_wp(struct nor29_chip *chip, u32 ofs)
{
	u32 answer = 0;

	if (!nor29_set_high_voltage(chip, chip->pins.vid, true))
		answer = nor29_read_protection(chip, ofs);
	nor29_set_high_voltage(chip, chip->pins.vid, false);
	return answer & chip->lanes;
}

static int nor29_plan_sector(struct nor29_chip *chip, struct nor29_plan *plan, u32 ofs)
{
	bool inside = nor29_overlaps(plan->groups, ofs, 1);
	u32 lanes = nor29_locked_lanes(chip, ofs);
	bool ambiguous = lanes && nor29_overlaps(chip->wp_ambiguous, ofs, 1);

	if (ambiguous) {
		lanes = nor29_locked_lanes_without_wp(chip, ofs);
		if (chip->pin_error)
			return chip->pin_error;
		__assign_bit(nor29_plan_bit(ofs), plan->by_wp, !lanes);
	}
	if (lanes != chip->lanes && nor29_overlaps(chip->wp_ambiguous, ofs, 1))
		plan->wp_may_hide = false;
	__assign_bit(nor29_plan_bit(ofs), plan->wanted, inside ? plan->lock : lanes);

	/* The verify command may also show WP# as a lock, so lock an ambiguous sector again. */
	if (!inside || (plan->lock ? lanes == chip->lanes && !ambiguous : !lanes))
		return 0;

	plan->changes = true;
	return nor29_check_other_partitions(chip, plan, ofs);
}

static int nor29_make_plan(struct nor29_chip *chip, struct nor29_plan *plan)
{
	u32 ofs;
	int ret;

	/* With WP# stuck low, unlocked boot sectors could read as locked. */
	if (chip->wp_stuck)
		return -ECOMM;

	plan->wp_may_hide = chip->wp_ambiguous.len;
	for (ofs = 0; ofs < chip->geo.size; ofs = nor29_next_sector(chip, ofs)) {
		ret = nor29_plan_sector(chip, plan, ofs);
		if (ret)
			return ret;
	}
	return nor29_check_present(chip, 0);
}

/*
 * WP# hides whether the sectors in @chip->wp_ambiguous had a lock of their own.
 * They are not locked again, and only WP# protects them.
 */
static void nor29_plan_wp_only(struct nor29_chip *chip, struct nor29_plan *plan)
{
	unsigned int first = nor29_plan_bit(chip->wp_ambiguous.start);
	unsigned int count = nor29_plan_bit(chip->wp_ambiguous.len);

	bitmap_clear(plan->wanted, first, count);
	bitmap_set(plan->by_wp, first, count);
	nor29_warn(chip, "WP# is low and hides the locks of %#x-%#x: now only WP# guards those sectors\n",
		   chip->wp_ambiguous.start, chip->wp_ambiguous.start + chip->wp_ambiguous.len - 1);
}

/* Protects as many of the wanted sectors as it can. */
static int nor29_protect_wanted(struct nor29_chip *chip, const struct nor29_plan *plan)
{
	struct nor29_range failed = { };
	u32 ofs;

	for (ofs = 0; ofs < chip->geo.size; ofs = nor29_next_sector(chip, ofs)) {
		/* A lock request changes only its own groups. Do not retry a failed group. */
		if (!test_bit(nor29_plan_bit(ofs), plan->wanted) ||
		    nor29_overlaps(failed, ofs, 1) ||
		    (plan->lock && !nor29_overlaps(plan->groups, ofs, 1)))
			continue;
		if (nor29_protect_sector(chip, ofs, nor29_overlaps(chip->wp_ambiguous, ofs, 1)))
			failed = nor29_group_at(chip, ofs);
	}
	return failed.len ? -EIO : 0;
}

/* Detects a missing high voltage, and sector groups that differ from nor29_group_at(). */
static int nor29_check_protection(struct nor29_chip *chip, const struct nor29_plan *plan)
{
	u32 ofs;

	for (ofs = 0; ofs < chip->geo.size; ofs = nor29_next_sector(chip, ofs)) {
		bool locked = nor29_locked_lanes(chip, ofs);
		unsigned int bit = nor29_plan_bit(ofs);

		if (locked != (test_bit(bit, plan->wanted) || test_bit(bit, plan->by_wp))) {
			nor29_err(chip, "the sector at %#x ended up %s: check the high voltage on RESET# and the sector groups\n",
				  ofs, locked ? "locked" : "unlocked");
			return -EIO;
		}
	}
	return nor29_check_present(chip, 0);
}

/* Needs VID on. */
static int nor29_apply_plan(struct nor29_chip *chip, struct nor29_plan *plan)
{
	bool wp_hides = false;
	int ret = 0;

	if (!plan->lock)
		ret = nor29_unprotect_all(chip, plan->wp_may_hide, &wp_hides);
	if (wp_hides)
		nor29_plan_wp_only(chip, plan);
	/* Lock again even after a failure, because some sectors may have been unlocked. */
	return nor29_protect_wanted(chip, plan) ?: ret;
}

static int nor29_carry_out(struct nor29_chip *chip, struct nor29_plan *plan)
{
	int ret;

	if (plan->groups.len != plan->asked.len)
		nor29_info(chip, "protection goes by sector group: the request covers %#x-%#x\n",
			   plan->groups.start, plan->groups.start + plan->groups.len - 1);

	ret = nor29_set_high_voltage(chip, chip->pins.vid, true) ?: nor29_apply_plan(chip, plan);
	ret = nor29_set_high_voltage(chip, chip->pins.vid, false) ?: ret;
	nor29_cmd_reset(chip, 0);

	return ret ?: nor29_check_protection(chip, plan);
}

static int nor29_plan_and_carry_out(struct nor29_chip *chip, struct nor29_plan *plan)
{
	struct mutex *partitions_lock = &chip->handle.mtd.master.partitions_lock;
	int ret;

	/* Take this lock first: the MTD core may use the chip while it deletes a partition. */
	mutex_lock(partitions_lock);
	ret = nor29_claim_all_to_change(chip);
	if (!ret) {
		ret = nor29_make_plan(chip, plan);
		if (!ret && plan->changes)
			ret = nor29_carry_out(chip, plan);
		nor29_release_all(chip);
	}
	mutex_unlock(partitions_lock);
	return ret;
}

static bool nor29_can_change_locks(const struct nor29_chip *chip)
{
	return chip->pins.vid && nor29_part_is_known(chip);
}

/* fw_setenv assumes that a lock is temporary and harmless, and sets one after each write. */
void nor29_warn_of_lock_changes(const struct nor29_chip *chip)
{
	if (nor29_can_change_locks(chip) && !chip->read_only && !READ_ONCE(keep_locks))
		nor29_warn(chip, "programs such as fw_setenv can set locks that remain after a power cycle and stop a boot loader from writing; prevent that with nor29.keep_locks=1\n");
}

static int nor29_set_protection(struct nor29_chip *chip, u32 ofs, u32 len, bool lock)
{
	struct nor29_plan plan = { .asked = { ofs, len }, .lock = lock };
	int ret = -ENOMEM;

	if (chip->read_only)
		return -EROFS;
	if (!nor29_can_change_locks(chip))
		return -EOPNOTSUPP;
	if (READ_ONCE(keep_locks)) {
		nor29_log(pr_info_once, chip, "keep_locks is set, so no lock is changed\n");
		return -EOPNOTSUPP;
	}

	plan.groups = nor29_widen_to_groups(chip, ofs, len);
	plan.wanted = bitmap_zalloc(nor29_plan_bit(chip->geo.size), GFP_KERNEL);
	plan.by_wp = bitmap_zalloc(nor29_plan_bit(chip->geo.size), GFP_KERNEL);
	if (plan.wanted && plan.by_wp)
		ret = nor29_plan_and_carry_out(chip, &plan);
	bitmap_free(plan.by_wp);
	bitmap_free(plan.wanted);

	trace_nor29_protect(chip, plan.groups.start, plan.groups.len, lock, ret);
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
