// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a board's own AND bus driver and NOR board file could use in the first release.
 * It has to build and load unchanged. No device ever binds to it.
 */
#include <linux/module.h>
#include <linux/mtd/map.h>
#include <linux/mtd/nor29.h>
#include <linux/platform_device.h>

#include <bus.h>

#define assert_type(thing, type)	static_assert(__same_type(thing, type))
#define assert_member(owner, member, type) \
	assert_type(typeof_member(owner, member), type)

/* A bus driver may index its windows by these. */
static_assert(HITACHI_AND_COMMAND == 0);
static_assert(HITACHI_AND_ADDRESS == 1);
static_assert(HITACHI_AND_LATCHES == 2);

assert_member(struct hitachi_and_bus_ops, write, int (*)(void *, enum hitachi_and_latch, u8));
assert_member(struct hitachi_and_bus_ops, read, int (*)(void *, enum hitachi_and_latch));
assert_member(struct hitachi_and_bus_ops, shift_out, int (*)(void *, const u8 *, size_t));
assert_member(struct hitachi_and_bus_ops, shift_in, int (*)(void *, u8 *, size_t));
assert_member(struct hitachi_and_bus_ops, idle, void (*)(void *));
assert_member(struct nor29_platform_data, map, struct map_info *);

assert_type(&devm_hitachi_and_probe,
	    int (*)(struct device *, const struct hitachi_and_bus_ops *, void *, bool));
assert_type(&hitachi_and_shutdown, void (*)(struct platform_device *));
assert_type(&hitachi_and_pm_ops, const struct dev_pm_ops *);

static int released_api_probe(struct platform_device *pdev)
{
	return devm_hitachi_and_probe(&pdev->dev, dev_get_platdata(&pdev->dev), NULL, false);
}

static struct platform_driver released_api_driver = {
	.probe = released_api_probe,
	.shutdown = hitachi_and_shutdown,
	.driver = {
		.name = KBUILD_MODNAME,
		.pm = &hitachi_and_pm_ops,
	},
};
module_platform_driver(released_api_driver);

MODULE_DESCRIPTION("Uses the headers and symbols of the first release");
MODULE_LICENSE("GPL");
