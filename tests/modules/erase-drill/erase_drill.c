// SPDX-License-Identifier: GPL-2.0-only
/*
 * Erases one eraseblock when it is loaded, for what user space cannot do: see
 * fail_addr, and erase as mtdoops does in a panic.
 */
#include <linux/module.h>
#include <linux/mtd/mtd.h>

static int dev = -1;
module_param(dev, int, 0444);
MODULE_PARM_DESC(dev, "Number of the MTD");

static unsigned int offset;
module_param(offset, uint, 0444);
MODULE_PARM_DESC(offset, "Where the eraseblock starts");

static bool in_panic;
module_param(in_panic, bool, 0444);
MODULE_PARM_DESC(in_panic, "Erase with interrupts off, as after a panic write");

static char result[48];
module_param_string(result, result, sizeof(result), 0444);
MODULE_PARM_DESC(result, "What the erase returned, and then fail_addr or \"unknown\"");

static int erase_as_in_panic(struct mtd_info *mtd, struct erase_info *instr)
{
	struct mtd_info *master = mtd_get_master(mtd);
	int err;

	local_irq_disable();
	master->oops_panic_write = true;
	err = mtd_erase(mtd, instr);
	master->oops_panic_write = false;
	local_irq_enable();
	return err;
}

static int __init erase_drill_init(void)
{
	struct mtd_info *mtd = get_mtd_device(NULL, dev);
	struct erase_info instr = { .addr = offset };
	int err, len;

	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	instr.len = mtd->erasesize;
	err = in_panic ? erase_as_in_panic(mtd, &instr) : mtd_erase(mtd, &instr);
	put_mtd_device(mtd);

	len = scnprintf(result, sizeof(result), "%d", err);
	if (instr.fail_addr == MTD_FAIL_ADDR_UNKNOWN)
		scnprintf(result + len, sizeof(result) - len, " unknown");
	else
		scnprintf(result + len, sizeof(result) - len, " %llu", instr.fail_addr);
	return 0;
}
module_init(erase_drill_init);

static void __exit erase_drill_exit(void)
{
}
module_exit(erase_drill_exit);

MODULE_DESCRIPTION("Erases an eraseblock and shows the whole result");
MODULE_LICENSE("GPL");
