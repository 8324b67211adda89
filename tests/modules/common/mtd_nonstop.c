// SPDX-License-Identifier: GPL-2.0-only
/*
 * A caller that the freezer does not stop: a kernel thread that erases, writes
 * and reads back the first eraseblock of an MTD until the module is unloaded.
 * User space never calls a suspended driver; this does.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/platform_device.h>
#include <linux/pm_domain.h>
#include <linux/random.h>

#define CHUNK	2048

static int dev = -1;
module_param(dev, int, 0444);
MODULE_PARM_DESC(dev, "Number of the MTD to overwrite");

static unsigned int passes;
module_param(passes, uint, 0444);
MODULE_PARM_DESC(passes, "Chunks written and read back so far");

static unsigned int errors;
module_param(errors, uint, 0444);
MODULE_PARM_DESC(errors, "Chunks that gave an error or wrong data");

static unsigned int waits;
module_param(waits, uint, 0444);
MODULE_PARM_DESC(waits, "Suspends that the thread spent waiting in a call");

static struct mtd_info *mtd;
static struct task_struct *thread;
static struct platform_device *sleeper;
static bool calling;

static int write_and_compare(loff_t at)
{
	static u8 written[CHUNK], seen[CHUNK];
	struct erase_info erase = { .len = mtd->erasesize };
	size_t len;
	int err = at ? 0 : mtd_erase(mtd, &erase);

	get_random_bytes(written, CHUNK);
	err = err ?: mtd_write(mtd, at, CHUNK, &len, written) ?:
	      mtd_read(mtd, at, CHUNK, &len, seen);
	if (!err && memcmp(written, seen, CHUNK))
		return -EILSEQ;
	return err;
}

static int call_nonstop(void *unused)
{
	while (!kthread_should_stop()) {
		int err;

		WRITE_ONCE(calling, true);
		err = write_and_compare(passes * CHUNK % mtd->erasesize);
		WRITE_ONCE(calling, false);
		if (err) {
			pr_err_ratelimited("pass %u: %pe\n", passes, ERR_PTR(err));
			errors++;
		}
		passes++;
		msleep(50);
	}
	return 0;
}

/* Every device is suspended by now. Stay so for long enough that the thread calls. */
static int linger(struct device *unused)
{
	unsigned int before;

	msleep(200);
	before = READ_ONCE(passes);
	msleep(1000);
	waits += READ_ONCE(calling) && READ_ONCE(passes) == before;
	return 0;
}

static struct dev_pm_domain lingering = { .ops.suspend_late = linger };

static int start_calling(void)
{
	sleeper = platform_device_register_simple(KBUILD_MODNAME, PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(sleeper))
		return PTR_ERR(sleeper);
	dev_pm_domain_set(&sleeper->dev, &lingering);
	thread = kthread_run(call_nonstop, NULL, KBUILD_MODNAME);
	if (IS_ERR(thread))
		platform_device_unregister(sleeper);
	return PTR_ERR_OR_ZERO(thread);
}

static int __init mtd_nonstop_init(void)
{
	int err;

	mtd = get_mtd_device(NULL, dev);
	if (IS_ERR(mtd))
		return PTR_ERR(mtd);
	err = start_calling();
	if (err)
		put_mtd_device(mtd);
	return err;
}
module_init(mtd_nonstop_init);

static void __exit mtd_nonstop_exit(void)
{
	kthread_stop(thread);
	platform_device_unregister(sleeper);
	put_mtd_device(mtd);
}
module_exit(mtd_nonstop_exit);

MODULE_DESCRIPTION("MTD caller that keeps going through a system suspend");
MODULE_LICENSE("GPL");
