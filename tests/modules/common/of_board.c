// SPDX-License-Identifier: GPL-2.0-only
/* Makes a platform device from one device-tree node, for as long as it is loaded. */
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

static char *name;
module_param(name, charp, 0444);
MODULE_PARM_DESC(name, "The node's name, without its unit address");

static struct platform_device *board;

static int __init of_board_init(void)
{
	struct device_node *node = name ? of_find_node_by_name(NULL, name) : NULL;

	if (node)
		board = of_platform_device_create(node, NULL, NULL);
	of_node_put(node);
	return board ? 0 : -ENODEV;
}
module_init(of_board_init);

static void __exit of_board_exit(void)
{
	of_platform_device_destroy(&board->dev, NULL);
}
module_exit(of_board_exit);

MODULE_DESCRIPTION("Platform device from a device-tree node, on request");
MODULE_LICENSE("GPL");
