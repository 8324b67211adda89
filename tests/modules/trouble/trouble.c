// SPDX-License-Identifier: GPL-2.0-only
/* Makes the mistake that kind= names, to show that the test runner notices it. */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

static char *kind = "";
module_param(kind, charp, 0);

static char *block;

static void leak(void)
{
	int i;

	/* Several, because a stale pointer on some stack can hide one. */
	for (i = 0; i < 8; i++)
		WRITE_ONCE(block, kmalloc(64, GFP_KERNEL));
}

static void use_after_free(void)
{
	block = kmalloc(64, GFP_KERNEL);
	kfree(block);
	pr_info("read %d\n", *READ_ONCE(block));
}

static void atomic_sleep(void)
{
	preempt_disable();
	might_sleep();
	preempt_enable();
}

static int __init trouble_init(void)
{
	if (!strcmp(kind, "warning"))
		WARN_ON(1);
	else if (!strcmp(kind, "leak"))
		leak();
	else if (!strcmp(kind, "use-after-free"))
		use_after_free();
	else if (!strcmp(kind, "atomic-sleep"))
		atomic_sleep();
	else
		return -EINVAL;
	return 0;
}
module_init(trouble_init);

static void __exit trouble_exit(void)
{
}
module_exit(trouble_exit);

MODULE_DESCRIPTION("Deliberate mistakes for the test runner to catch");
MODULE_LICENSE("GPL");
