// SPDX-License-Identifier: GPL-2.0-only
/*
 * A board file that hands the flash of QEMU's Zynq board to physmap, and names
 * nor29 as its chip driver. With two_chips=1 it hands nor29 itself two windows.
 */
#include <linux/module.h>
#include <linux/mtd/physmap.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sizes.h>

static const struct resource board_window = DEFINE_RES_MEM(0xe2000000, SZ_64M);

static bool two_chips;
module_param(two_chips, bool, 0444);
MODULE_PARM_DESC(two_chips, "Make a nor29 device with a second memory resource instead");

static unsigned int vpp_calls;
module_param(vpp_calls, uint, 0444);
MODULE_PARM_DESC(vpp_calls, "How often the programming voltage has been switched");

/* Under lockdep, physmap's lock around this must have been set up. */
static void board_set_vpp(struct platform_device *pdev, int on)
{
	vpp_calls++;
}

static const struct physmap_flash_data board_flash = {
	.width = 1,
	.set_vpp = board_set_vpp,
	.probe_type = "nor29",
};

static struct platform_device *board_device;

static const struct resource board_two_windows[] = {
	DEFINE_RES_MEM(0xe2000000, SZ_64M),
	DEFINE_RES_MEM(0xe6000000, SZ_16M),
};

static const struct property_entry board_properties[] = {
	PROPERTY_ENTRY_U32("bank-width", 1),
	{ }
};

static const struct platform_device_info board_two_chips = {
	.name = "nor29",
	.id = PLATFORM_DEVID_NONE,
	.res = board_two_windows,
	.num_res = ARRAY_SIZE(board_two_windows),
	.properties = board_properties,
};

static int __init board_init(void)
{
	if (two_chips) {
		board_device = platform_device_register_full(&board_two_chips);
		return PTR_ERR_OR_ZERO(board_device);
	}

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
