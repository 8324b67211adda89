// SPDX-License-Identifier: GPL-2.0-only
/*
 * superAND bus cycles through a memory controller or a bridge, which meets the
 * times within and between them.
 */
#include "../common/window.h"
#include "superand.h"

/**
 * struct superand_windows - the three windows
 * @latches: those with CLE or ALE high, by enum superand_latch
 * @data: the one with both low
 */
struct superand_windows {
	struct mtd_window latches[SUPERAND_LATCHES];
	struct mtd_window data;
};

/* A bridge's own error, such as -EREMOTEIO from I2C, would be taken for the chip's. */
static int superand_bridge_checked(int ret)
{
	return ret < 0 ? -ECOMM : ret;
}

static int superand_windows_latch(struct superand *chip, enum superand_latch latch, u8 byte)
{
	const struct superand_windows *windows = chip->bus;

	return superand_bridge_checked(mtd_window_write(&windows->latches[latch], byte));
}

static int superand_windows_read_cycle(struct superand *chip)
{
	const struct superand_windows *windows = chip->bus;

	return superand_bridge_checked(mtd_window_read(&windows->data));
}

static int superand_windows_read(struct superand *chip, u8 *buf, size_t len)
{
	const struct superand_windows *windows = chip->bus;

	return superand_bridge_checked(mtd_window_read_buf(&windows->data, buf, len));
}

static int superand_windows_write(struct superand *chip, const u8 *buf, size_t len)
{
	const struct superand_windows *windows = chip->bus;

	return superand_bridge_checked(mtd_window_write_buf(&windows->data, buf, len));
}

static const struct superand_bus_ops superand_windows_ops = {
	.latch = superand_windows_latch,
	.read_cycle = superand_windows_read_cycle,
	.read = superand_windows_read,
	.write = superand_windows_write,
};

static int superand_get_window(struct superand *chip, struct mtd_window *window,
			       const char *name, unsigned int width)
{
	int ret = devm_mtd_window_get(to_platform_device(chip->dev), window, name, width);

	if (!ret && mtd_window_can_sleep(window))
		chip->can_sleep = true;
	return ret;
}

int superand_windows_init(struct superand *chip)
{
	struct superand_windows *windows;

	windows = devm_kzalloc(chip->dev, sizeof(*windows), GFP_KERNEL);
	if (!windows)
		return -ENOMEM;
	chip->ops = &superand_windows_ops;
	chip->bus = windows;

	return superand_get_window(chip, &windows->latches[SUPERAND_CLE], "command", 1) ?:
	       superand_get_window(chip, &windows->latches[SUPERAND_ALE], "address", 1) ?:
	       superand_get_window(chip, &windows->data, "data", chip->part->width);
}
