// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND shown as NAND, because tools respect the write unit on that type.
 *
 * The chip has no OOB area, but JFFS2 needs one on NAND for its cleanmarker.
 * So each page has just enough OOB bytes, which always read as FFh. JFFS2 takes
 * a lost cleanmarker to mean that the block needs an erase. Any other OOB data
 * is refused, since it would be lost too.
 */
#include <linux/jffs2.h>
#include <linux/mtd/mtd.h>
#include <linux/string.h>

#include "superand.h"

#define SUPERAND_OOB_SIZE	8

/* The start of a JFFS2 node, which is all of a cleanmarker in OOB. */
static const struct {
	u16 magic;
	u16 type;
	u32 len;
} superand_cleanmarkers[] = {
	{ JFFS2_MAGIC_BITMASK, JFFS2_NODETYPE_CLEANMARKER, SUPERAND_OOB_SIZE },
	/* Tools can be told to write for a CPU of the other byte order. */
	{ ___constant_swab16(JFFS2_MAGIC_BITMASK), ___constant_swab16(JFFS2_NODETYPE_CLEANMARKER),
	  ___constant_swab32(SUPERAND_OOB_SIZE) },
};

static bool superand_oob_can_be_lost(const struct mtd_oob_ops *ops)
{
	unsigned int i;

	if (!ops->ooblen || !memchr_inv(ops->oobbuf, 0xff, ops->ooblen))
		return true;
	if (ops->ooboffs || ops->ooblen != SUPERAND_OOB_SIZE)
		return false;

	for (i = 0; i < ARRAY_SIZE(superand_cleanmarkers); i++)
		if (!memcmp(ops->oobbuf, &superand_cleanmarkers[i], SUPERAND_OOB_SIZE))
			return true;
	return false;
}

static int superand_read_oob(struct mtd_info *mtd, loff_t from, struct mtd_oob_ops *ops)
{
	int ret;

	if (ops->ooblen && ops->ooboffs >= SUPERAND_OOB_SIZE)
		return -EINVAL;

	ret = superand_mtd_read_data(mtd, from, ops);
	if (ops->ooblen && (!ret || mtd_is_eccerr(ret))) {
		memset(ops->oobbuf, 0xff, ops->ooblen);
		ops->oobretlen = ops->ooblen;
	}
	return ret;
}

static int superand_write_oob(struct mtd_info *mtd, loff_t to, struct mtd_oob_ops *ops)
{
	int ret;

	if (ops->ooblen && ops->ooboffs >= SUPERAND_OOB_SIZE)
		return -EINVAL;
	if (!superand_oob_can_be_lost(ops)) {
		dev_err_ratelimited(&mtd->dev, "write at 0x%06llx refused: superAND cannot store OOB data\n",
				    to);
		/* Not -EOPNOTSUPP, after which nandwrite goes on and reports success. */
		return -EINVAL;
	}

	ret = ops->len ? superand_mtd_write(mtd, to, ops->len, &ops->retlen, ops->datbuf) : 0;
	if (!ret)
		ops->oobretlen = ops->ooblen;
	return ret;
}

static int superand_ooblayout_ecc(struct mtd_info *mtd, int section,
				  struct mtd_oob_region *region)
{
	return -ERANGE;
}

static int superand_ooblayout_free(struct mtd_info *mtd, int section,
				   struct mtd_oob_region *region)
{
	if (section)
		return -ERANGE;

	region->offset = 0;
	region->length = SUPERAND_OOB_SIZE;
	return 0;
}

static const struct mtd_ooblayout_ops superand_ooblayout = {
	.ecc = superand_ooblayout_ecc,
	.free = superand_ooblayout_free,
};

/*
 * With no bad-block operations UBI reserves nothing for bad blocks, so it
 * still has room for volumes that were made while the type was NOR.
 */
void superand_show_as_nand(struct mtd_info *mtd)
{
	mtd->type = MTD_NANDFLASH;
	mtd->oobsize = SUPERAND_OOB_SIZE;
	mtd->oobavail = SUPERAND_OOB_SIZE;
	mtd_set_ooblayout(mtd, &superand_ooblayout);

	mtd->_read = NULL;
	mtd->_write = NULL;
	mtd->_read_oob = superand_read_oob;
	mtd->_write_oob = superand_write_oob;
}
