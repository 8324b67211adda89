// SPDX-License-Identifier: GPL-2.0-only
/*
 * Asks a read-only MTD for every change that the MTD core passes on without a
 * look at its flags, and its driver directly for the rest. /dev/mtdN cannot: it
 * does not open for writing. Loading the module fails unless each gets -EROFS.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/mtd/mtd.h>

static int dev = -1;
module_param(dev, int, 0444);
MODULE_PARM_DESC(dev, "Number of the MTD, which has a user OTP area");

static int refused(const char *call, int ret)
{
	if (ret == -EROFS)
		return 0;
	pr_err("%s returned %d\n", call, ret);
	return -EINVAL;
}

#define REFUSED(call)	refused(#call, call)

static int ask_for_changes(struct mtd_info *mtd)
{
	struct erase_info block = { .len = mtd->erasesize };
	struct mtd_info *master = mtd_get_master(mtd);
	static const u8 zeros[8];
	struct otp_info otp;
	size_t done = 0;

	return mtd_get_user_prot_info(mtd, sizeof(otp), &done, &otp) ?:
	       REFUSED(mtd_lock(mtd, 0, mtd->size)) ?:
	       REFUSED(mtd_unlock(mtd, 0, mtd->size)) ?:
	       REFUSED(mtd_write_user_prot_reg(mtd, 0, sizeof(zeros), &done, zeros)) ?:
	       REFUSED(mtd_erase_user_prot_reg(mtd, 0, otp.length)) ?:
	       REFUSED(mtd_lock_user_prot_reg(mtd, 0, otp.length)) ?:
	       REFUSED(mtd_panic_write(mtd, 0, sizeof(zeros), &done, zeros)) ?:
	       REFUSED(master->_write(master, 0, sizeof(zeros), &done, zeros)) ?:
	       REFUSED(master->_erase(master, &block)) ?:
	       REFUSED(master->_panic_write(master, 0, sizeof(zeros), &done, zeros));
}

static int __init refusals_init(void)
{
	struct mtd_info *mtd = get_mtd_device(NULL, dev);
	int ret;

	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	ret = ask_for_changes(mtd);
	put_mtd_device(mtd);
	return ret;
}
module_init(refusals_init);

static void __exit refusals_exit(void)
{
}
module_exit(refusals_exit);

MODULE_DESCRIPTION("Test of a read-only MTD from within the kernel");
MODULE_LICENSE("GPL");
