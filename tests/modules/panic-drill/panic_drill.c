// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panic write without the panic, so that one boot can try many. What is
 * written to the debugfs file goes to that offset of the MTD, with interrupts
 * off. The test has to see to it that nobody else is running in the driver.
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/slab.h>
#include <linux/string.h>

static int dev = -1;
module_param(dev, int, 0444);
MODULE_PARM_DESC(dev, "Number of the MTD to write to");

static struct dentry *control;

static int write_as_in_panic(loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	struct mtd_info *mtd = get_mtd_device(NULL, dev);
	int err;

	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	local_irq_disable();
	oops_in_progress++;
	err = mtd_panic_write(mtd, to, len, retlen, buf);
	oops_in_progress--;
	local_irq_enable();
	put_mtd_device(mtd);
	return err;
}

static ssize_t drill_write(struct file *file, const char __user *from, size_t len, loff_t *pos)
{
	u8 *buf = memdup_user(from, len);
	size_t retlen;
	int err;

	if (IS_ERR(buf))
		return PTR_ERR(buf);

	err = write_as_in_panic(*pos, len, &retlen, buf);
	kfree(buf);
	return err ? err : (ssize_t)retlen;
}

static const struct file_operations drill_fops = {
	.owner = THIS_MODULE,
	.write = drill_write,
	.llseek = default_llseek,
};

static int __init panic_drill_init(void)
{
	control = debugfs_create_file(KBUILD_MODNAME, 0200, NULL, NULL, &drill_fops);
	return PTR_ERR_OR_ZERO(control);
}
module_init(panic_drill_init);

static void __exit panic_drill_exit(void)
{
	debugfs_remove(control);
}
module_exit(panic_drill_exit);

MODULE_DESCRIPTION("Panic writes to an MTD without a panic");
MODULE_LICENSE("GPL");
