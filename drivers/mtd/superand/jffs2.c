// SPDX-License-Identifier: GPL-2.0-only
/*
 * A warning about a fault of JFFS2 that the driver cannot avoid.
 *
 * On type NOR, JFFS2's cleanmarker takes one write unit of each eraseblock, and
 * JFFS2 counts it as garbage. It collects garbage for as long as there is more
 * than one eraseblock plus 1 % of the partition. If the cleanmarkers alone are
 * more than that, a full file system erases the chip for ever.
 */
#include <linux/mtd/mtd.h>
#include <linux/sizes.h>

#include "superand.h"

#define JFFS2_MIN_ERASE_SIZE	SZ_8K

/* Partitions can be added later, so this names the largest size that is safe. */
void superand_warn_about_jffs2(const struct superand *chip)
{
	const struct mtd_info *mtd = &chip->handle->mtd;
	u32 tolerated = mtd->erasesize / 100;
	u32 safe_size;

	if (mtd->type != MTD_NORFLASH || !(mtd->flags & MTD_WRITEABLE) ||
	    mtd->erasesize < JFFS2_MIN_ERASE_SIZE || mtd->writesize <= tolerated)
		return;

	safe_size = mtd->erasesize / (mtd->writesize - tolerated) * mtd->erasesize;
	if (safe_size < mtd->size)
		dev_warn(chip->dev,
			 "a full JFFS2 of more than %u KiB may erase the chip without end; use NAND mode or a patched JFFS2\n",
			 safe_size / SZ_1K);
}
