// SPDX-License-Identifier: GPL-2.0-only
/* The MTD devices: the normal one, and the read-only view of physical sectors. */

#include <linux/log2.h>
#include <linux/mtd/mtd.h>
#include <linux/sched.h>

#include "../common/handle.h"
#include "chip/chip.h"
#include "page.h"

/* What a request needs. */
enum and_access {
	AND_RAW_ACCESS,		/* the bus, and a chip that answers */
	AND_TABLE_ACCESS,	/* the table in memory */
	AND_READ_ACCESS,	/* both */
	AND_CHANGE_ACCESS,	/* both, and the change lock */
};

/* The table is missing here only if it could not be read after hibernation. */
static int and_need_table(struct and_chip *chip, bool panic)
{
	int ret;

	if (READ_ONCE(chip->verdict) == AND_HAS_TABLE)
		return 0;
	if (panic)
		return -EROFS;

	and_lock_chip(chip);
	ret = chip->verdict == AND_HAS_TABLE ? 0 : and_reattach(chip);
	and_unlock_chip(chip);
	return ret;
}

/* In a panic, the holder of the locks never runs again. It may have sent half a command. */
static void and_lock_for(struct and_chip *chip, enum and_access access, bool panic)
{
	if (panic)
		chip->needs_wake = true;
	else if (access == AND_CHANGE_ACCESS)
		and_lock_chip(chip);
	else
		and_lock_bus(chip);
	chip->in_panic = panic;
}

static int and_leave(struct mtd_info *mtd, struct and_chip *chip, enum and_access access, int ret)
{
	if (chip->in_panic) {
		and_deselect(chip);
		chip->in_panic = false;
		return ret;
	}

	if (access == AND_CHANGE_ACCESS)
		and_unlock_chip(chip);
	else
		and_unlock_bus(chip);
	mtd_handle_leave(mtd);
	return ret;
}

/* Returns the chip, to be given to and_leave() with the same @access, or an ERR_PTR(). */
static struct and_chip *__and_enter(struct mtd_info *mtd, enum and_access access, bool panic)
{
	struct and_chip *chip = panic ? mtd_handle_panic_owner(mtd) : mtd_handle_enter(mtd);
	int ret;

	if (IS_ERR_OR_NULL(chip))
		return chip ?: ERR_PTR(-ENODEV);

	ret = access == AND_RAW_ACCESS ? 0 : and_need_table(chip, panic);
	and_lock_for(chip, access, panic);
	if (!ret && access != AND_TABLE_ACCESS)
		ret = and_chip_wake(chip);
	return ret ? ERR_PTR(and_leave(mtd, chip, access, ret)) : chip;
}

static struct and_chip *and_enter(struct mtd_info *mtd, enum and_access access)
{
	return __and_enter(mtd, access, mtd_handle_in_panic(mtd));
}

static int and_mtd_read(struct mtd_info *mtd, loff_t from, struct mtd_oob_ops *ops)
{
	struct and_chip *chip = and_enter(mtd, AND_READ_ACCESS);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	return and_leave(mtd, chip, AND_READ_ACCESS, and_read_pages(chip, mtd, from, ops, false));
}

static int and_mtd_write(struct mtd_info *mtd, loff_t to, struct mtd_oob_ops *ops)
{
	struct and_chip *chip = and_enter(mtd, AND_CHANGE_ACCESS);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	return and_leave(mtd, chip, AND_CHANGE_ACCESS, and_write_pages(chip, mtd, to, ops));
}

static int and_mtd_panic_write(struct mtd_info *mtd, loff_t to, size_t len,
			       size_t *retlen, const u_char *buf)
{
	struct mtd_oob_ops ops = { .len = len, .datbuf = (u8 *)buf };
	struct and_chip *chip = __and_enter(mtd, AND_CHANGE_ACCESS, true);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = and_write_pages(chip, mtd, to, &ops);
	*retlen = ops.retlen;
	return and_leave(mtd, chip, AND_CHANGE_ACCESS, ret);
}

/* As on raw NAND, expert_analysis_mode hides the mark, and an erase then removes it. */
static bool and_block_shows_bad(const struct and_chip *chip, unsigned int block)
{
	return and_chip_block_is_bad(chip, block) && !mtd_check_expert_analysis_mode();
}

static void and_count_in(const struct and_chip *chip, struct mtd_info *mtd, u64 size)
{
	u32 erase_size = chip->type->page_size * chip->type->block_pages;
	u32 offset = mtd_get_master_ofs(mtd, 0), end = offset + size;
	struct mtd_info *part;

	mtd->ecc_stats.badblocks = 0;
	for (; offset < end; offset += erase_size)
		mtd->ecc_stats.badblocks += and_chip_block_is_bad(chip, offset / erase_size);

	list_for_each_entry(part, &mtd->partitions, part.node)
		and_count_in(chip, part, part->part.size);
}

/* The MTD core counts the bad blocks of a partition once, and never lowers that count. */
void and_count_bad_blocks(struct and_chip *chip, struct mtd_info *mtd)
{
	mutex_lock(&mtd->master.partitions_lock);
	and_lock_chip(chip);
	and_count_in(chip, mtd, mtd->size);
	and_unlock_chip(chip);
	mutex_unlock(&mtd->master.partitions_lock);
}

static int and_mtd_mark(struct mtd_info *mtd, struct and_chip *chip, unsigned int block,
			bool bad)
{
	bool was_bad = and_chip_block_is_bad(chip, block);
	int ret = and_pool_mark_block(chip, block, bad);

	mtd->ecc_stats.badblocks += and_chip_block_is_bad(chip, block) - was_bad;
	return ret;
}

static int and_mtd_erase_bad(struct mtd_info *mtd, struct and_chip *chip, unsigned int block)
{
	int ret;

	if (chip->in_panic || and_block_shows_bad(chip, block))
		return and_leave(mtd, chip, AND_CHANGE_ACCESS, -EIO);

	ret = and_erase_block(chip, block) ?: and_mtd_mark(mtd, chip, block, false);
	if (and_chip_block_is_bad(chip, block))
		return and_leave(mtd, chip, AND_CHANGE_ACCESS, ret);

	dev_notice(chip->dev, "block %u is no longer marked bad\n", block);
	and_leave(mtd, chip, AND_CHANGE_ACCESS, 0);

	/* The lock on the partitions comes before the chip's locks. */
	if (!IS_ERR(mtd_handle_enter(mtd))) {
		and_count_bad_blocks(chip, mtd);
		mtd_handle_leave(mtd);
	}
	return ret;
}

static int and_mtd_erase_one(struct mtd_info *mtd, unsigned int block)
{
	struct and_chip *chip = and_enter(mtd, AND_CHANGE_ACCESS);

	if (IS_ERR(chip))
		return PTR_ERR(chip);
	if (and_chip_block_is_bad(chip, block))
		return and_mtd_erase_bad(mtd, chip, block);

	return and_leave(mtd, chip, AND_CHANGE_ACCESS, and_erase_block(chip, block));
}

/* Other writes and erases get the chip between blocks. */
static int and_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	u64 offset;
	int ret;

	if (mtd_mod_by_eb(instr->addr, mtd) || mtd_mod_by_eb(instr->len, mtd))
		return -EINVAL;

	for (offset = instr->addr; offset < instr->addr + instr->len;
	     offset += mtd->erasesize) {
		ret = and_mtd_erase_one(mtd, mtd_div_by_eb(offset, mtd));
		/* JFFS2 marks a block bad if the failure has an address. */
		if (ret == -EIO)
			instr->fail_addr = offset;
		/* UBI tries again after -EBUSY. After -EAGAIN, JFFS2 would do so for ever. */
		if (ret)
			return ret == -EREMOTEIO ? -EBUSY : ret;
		if (!mtd_handle_in_panic(mtd))
			cond_resched();
	}

	return 0;
}

static int and_mtd_block_isbad(struct mtd_info *mtd, loff_t offset)
{
	struct and_chip *chip = and_enter(mtd, AND_TABLE_ACCESS);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	return and_leave(mtd, chip, AND_TABLE_ACCESS,
			 and_block_shows_bad(chip, mtd_div_by_eb(offset, mtd)));
}

static int and_mtd_block_markbad(struct mtd_info *mtd, loff_t offset)
{
	struct and_chip *chip = and_enter(mtd, AND_CHANGE_ACCESS);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	return and_leave(mtd, chip, AND_CHANGE_ACCESS,
			 and_mtd_mark(mtd, chip, mtd_div_by_eb(offset, mtd), true));
}

/* Uses the page size, because mtdconcat passes its own MTD, and the chip may be unbound. */
static const struct and_die_type *and_die_type_of(const struct mtd_info *mtd)
{
	const struct and_part *part = and_parts;

	while (part->die->page_size != mtd->writesize)
		part++;
	return part->die;
}

static int and_ooblayout_ecc(struct mtd_info *mtd, int section,
			     struct mtd_oob_region *region)
{
	const struct and_die_type *type = and_die_type_of(mtd);

	if (section)
		return -ERANGE;

	region->offset = type->checksum.offset;
	region->length = type->checksum.size + type->parity.size;
	return 0;
}

static int and_ooblayout_free(struct mtd_info *mtd, int section,
			      struct mtd_oob_region *region)
{
	const struct and_die_type *type = and_die_type_of(mtd);

	if (section)
		return -ERANGE;

	region->offset = type->free.offset;
	region->length = type->free.size;
	return 0;
}

static const struct mtd_ooblayout_ops and_ooblayout = {
	.ecc = and_ooblayout_ecc,
	.free = and_ooblayout_free,
};

static void and_describe_main(const struct and_chip *chip, struct mtd_info *mtd)
{
	const struct and_die_type *type = chip->type;
	unsigned int block;

	mtd->flags = chip->read_only ? 0 : MTD_CAP_NANDFLASH;
	mtd->size = (u64)and_part_blocks(chip->part) * mtd->erasesize;
	mtd->oobavail = type->free.size;
	mtd->ecc_step_size = type->page_size;
	mtd->ecc_strength = type->strength;
	mtd->bitflip_threshold = DIV_ROUND_UP(3 * type->strength, 4);
	mtd_set_ooblayout(mtd, &and_ooblayout);

	mtd->_read_oob = and_mtd_read;
	mtd->_write_oob = and_mtd_write;
	mtd->_erase = and_mtd_erase;
	mtd->_block_isbad = and_mtd_block_isbad;
	mtd->_block_markbad = and_mtd_block_markbad;
	if (!chip->can_sleep)
		mtd->_panic_write = and_mtd_panic_write;

	for (block = 0; block < and_part_blocks(chip->part); block++)
		mtd->ecc_stats.badblocks += and_chip_block_is_bad(chip, block);
}

static int and_raw_read(struct mtd_info *mtd, loff_t from, struct mtd_oob_ops *ops)
{
	struct and_chip *chip = and_enter(mtd, AND_RAW_ACCESS);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	return and_leave(mtd, chip, AND_RAW_ACCESS, and_read_pages(chip, mtd, from, ops, true));
}

/* The MTD core allows OOB access, which nanddump needs, only if these two exist. */
static int and_raw_write(struct mtd_info *mtd, loff_t to, struct mtd_oob_ops *ops)
{
	return -EROFS;
}

static int and_raw_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	return -EROFS;
}

static void and_describe_raw(const struct and_chip *chip, struct mtd_info *mtd)
{
	mtd->size = (u64)chip->part->dies * chip->sectors * mtd->writesize;
	mtd->_read_oob = and_raw_read;
	mtd->_write_oob = and_raw_write;
	mtd->_erase = and_raw_erase;
}

static int and_add_mtd(struct and_chip *chip, struct mtd_handle **handle,
		       const char *suffix,
		       void (*describe)(const struct and_chip *, struct mtd_info *))
{
	const struct and_die_type *type = chip->type;
	struct mtd_info *mtd;

	*handle = mtd_handle_alloc(chip->dev, chip, suffix);
	if (!*handle)
		return -ENOMEM;

	mtd = &(*handle)->mtd;
	mtd->owner = chip->dev->driver->owner;
	mtd->type = MTD_NANDFLASH;
	mtd->writesize = type->page_size;
	mtd->writebufsize = type->page_size * chip->part->dies;
	mtd->oobsize = type->oob_size;
	mtd->erasesize = type->page_size * type->block_pages;
	/* Registering would set these, but with partitions the master is not registered. */
	mtd->writesize_shift = ilog2(mtd->writesize);
	mtd->writesize_mask = mtd->writesize - 1;
	mtd->erasesize_shift = ilog2(mtd->erasesize);
	mtd->erasesize_mask = mtd->erasesize - 1;
	describe(chip, mtd);

	return mtd_handle_register(*handle);
}

void and_withdraw(struct and_chip *chip)
{
	mtd_handle_remove(chip->main);
	mtd_handle_remove(chip->raw);
	chip->main = NULL;
	chip->raw = NULL;
}

/* Removes the MTD devices, and registers those that chip->verdict allows. */
int and_publish(struct and_chip *chip)
{
	bool usable = chip->verdict == AND_HAS_TABLE;
	int ret = 0;

	and_withdraw(chip);
	if (usable)
		ret = and_add_mtd(chip, &chip->main, "", and_describe_main);
	if (!ret && (!usable || chip->want_raw))
		ret = and_add_mtd(chip, &chip->raw, "-raw", and_describe_raw);
	if (ret) {
		dev_err(chip->dev, "cannot register the MTD device: %pe\n", ERR_PTR(ret));
		and_withdraw(chip);
	}

	return ret;
}
