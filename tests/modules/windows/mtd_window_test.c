// SPDX-License-Identifier: GPL-2.0-only
/*
 * Memory-mapped windows on spare RAM, which unlike a simulator's trap works on
 * any CPU, and windows that no simulator's board has: too small, odd or absent.
 * RAM keeps the last value written and repeats it, which shows the width, the
 * byte order and that the address stands still. Loading fails if a check does.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/string.h>

#include "../../../drivers/mtd/common/window.h"

#define SPAN	8
#define FILL	0xee

static unsigned long address;
module_param(address, ulong, 0444);
MODULE_PARM_DESC(address, "Physical address of RAM that the kernel does not use");

static int verdict = -ENODEV;

static bool same(const char *what, const void *got, const void *want, size_t len)
{
	if (!memcmp(got, want, len))
		return true;
	pr_err("%s: %*ph, expected %*ph\n", what, (int)len, got, (int)len, want);
	return false;
}

static bool ram_holds(const char *what, const struct mtd_window *win, const u8 *value)
{
	u8 got[SPAN], want[SPAN];

	memcpy_fromio(got, win->base, SPAN);
	memcpy_and_pad(want, SPAN, value, win->width, FILL);
	return same(what, got, want, SPAN);
}

static bool single_cycles_work(const struct mtd_window *win)
{
	static const u8 bytes[] = { 0x34, 0x12 };
	int value = win->width == 2 ? 0x1234 : 0x34;

	return !mtd_window_write(win, value) && ram_holds("write", win, bytes) &&
	       mtd_window_read(win) == value;
}

static bool bulk_cycles_work(const struct mtd_window *win)
{
	static const u8 out[] __aligned(2) = { 1, 2, 3, 4, 5, 6 };
	const u8 *last = out + sizeof(out) - win->width;
	u8 got[SPAN] __aligned(2) = { };
	u8 want[SPAN] = { };
	size_t i;

	for (i = 0; i < sizeof(out); i++)
		want[i] = last[i % win->width];

	return !mtd_window_write_buf(win, out, sizeof(out)) &&
	       ram_holds("bulk write", win, last) &&
	       !mtd_window_read_buf(win, got, sizeof(out)) &&
	       same("bulk read", got, want, SPAN);
}

static int try_window(struct platform_device *pdev, const char *name, unsigned int width)
{
	struct mtd_window win;
	int ret;

	ret = devm_mtd_window_get(pdev, &win, name, width);
	if (ret)
		return ret;

	memset_io(win.base, FILL, SPAN);
	if (!single_cycles_work(&win) || !bulk_cycles_work(&win))
		return -EIO;
	pr_info("the %s window works\n", name);
	return 0;
}

static int refuses(struct platform_device *pdev, const char *name)
{
	struct mtd_window win;

	return devm_mtd_window_get(pdev, &win, name, 2) == -EINVAL ? 0 : -EIO;
}

static int window_test_probe(struct platform_device *pdev)
{
	verdict = try_window(pdev, "narrow", 1) ?: try_window(pdev, "wide", 2) ?:
		  refuses(pdev, "small") ?: refuses(pdev, "odd") ?: refuses(pdev, "absent");
	return 0;
}

static struct platform_driver window_test_driver = {
	.driver.name = KBUILD_MODNAME,
};

static int __init window_test_init(void)
{
	struct resource windows[] = {
		DEFINE_RES_MEM_NAMED(address, SPAN, "narrow"),
		DEFINE_RES_MEM_NAMED(address + 0x10, SPAN, "wide"),
		DEFINE_RES_MEM_NAMED(address + 0x20, 1, "small"),
		DEFINE_RES_MEM_NAMED(address + 0x31, 2, "odd"),
	};
	struct platform_device *pdev;

	if (!address)
		return -EINVAL;

	pdev = platform_create_bundle(&window_test_driver, window_test_probe, windows,
				      ARRAY_SIZE(windows), NULL, 0);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	platform_device_unregister(pdev);
	platform_driver_unregister(&window_test_driver);
	return verdict;
}
module_init(window_test_init);

static void __exit window_test_exit(void)
{
}
module_exit(window_test_exit);

MODULE_DESCRIPTION("Test of the drivers' memory-mapped windows");
MODULE_LICENSE("GPL");
