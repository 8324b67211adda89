// SPDX-License-Identifier: GPL-2.0-only
/*
 * A board file that hands the flash of QEMU's Zynq board to physmap, and names
 * nor29 as its chip driver.
 */
#include <linux/module.h>
#include <linux/mtd/physmap.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

static const struct resource board_window = DEFINE_RES_MEM(0xe2000000, SZ_64M);

static const struct physmap_flash_data board_flash = {
	.width = 1,
	.probe_type = "nor29",
};

static struct platform_device *board_device;

static int __init board_init(void)
{
	board_device = platform_device_register_resndata(NULL, "physmap-flash",
							 PLATFORM_DEVID_NONE, &board_window, 1,
							 &board_flash, sizeof(board_flash));
	return PTR_ERR_OR_ZERO(board_device);
}
module_init(board_init);

static void __exit board_exit(void)
{
	platform_device_unregister(board_device);
}
module_exit(board_exit);

MODULE_DESCRIPTION("Test board for nor29 under physmap");
MODULE_LICENSE("GPL");
