/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Bus windows: one register each, named in "reg-names".
 *
 * A window is memory-mapped when the device has memory resources. Otherwise
 * the chip sits behind a bridge, and the parent device provides a regmap of
 * the same name. A panic write can use a window unless mtd_window_can_sleep().
 */
#ifndef __MTD_COMMON_WINDOW_H
#define __MTD_COMMON_WINDOW_H

#include <linux/device.h>
#include <linux/io.h>
#include <linux/ioport.h>
#include <linux/platform_device.h>
#include <linux/regmap.h>
#include <mtd-compat.h>

/**
 * struct mtd_window - a register through which bus cycles reach a chip
 * @map: the regmap; the window is its register 0
 * @base: the mapping behind @map, or NULL behind a bridge
 * @width: bytes per cycle, 1 or 2
 */
struct mtd_window {
	struct regmap *map;
	void __iomem *base;
	unsigned int width;
};

static inline int mtd_window_map(struct platform_device *pdev,
				 struct mtd_window *win, const char *name)
{
	const struct regmap_config config = {
		.name = name,
		.reg_bits = 8,
		.reg_stride = win->width,
		.val_bits = 8 * win->width,
		.val_format_endian = REGMAP_ENDIAN_LITTLE,
		.disable_locking = true,
	};
	struct device *dev = &pdev->dev;
	struct resource *res;

	res = platform_get_resource_byname(pdev, IORESOURCE_MEM, name);
	if (!res)
		return dev_err_probe(dev, -EINVAL,
				     "no \"%s\" window in reg and reg-names\n", name);
	if (resource_size(res) < win->width)
		return dev_err_probe(dev, -EINVAL,
				     "the \"%s\" window is too small for a %u-bit bus\n",
				     name, config.val_bits);
	if (!IS_ALIGNED(res->start, win->width))
		return dev_err_probe(dev, -EINVAL,
				     "the \"%s\" window is not aligned for a %u-bit bus\n",
				     name, config.val_bits);

	win->base = devm_ioremap_resource(dev, res);
	if (IS_ERR(win->base))
		return dev_err_probe(dev, PTR_ERR(win->base),
				     "cannot map the \"%s\" window\n", name);

	win->map = devm_regmap_init_mmio(dev, win->base, &config);
	if (IS_ERR(win->map))
		return dev_err_probe(dev, PTR_ERR(win->map),
				     "cannot make a regmap for the \"%s\" window\n", name);
	return 0;
}

static inline int mtd_window_borrow(struct device *dev, struct mtd_window *win,
				    const char *name)
{
	win->base = NULL;
	win->map = dev->parent ? dev_get_regmap(dev->parent, name) : NULL;
	if (!win->map)
		return dev_err_probe(dev, -EINVAL,
				     "no \"%s\" window: no reg, and the parent has no such regmap\n",
				     name);
	if (regmap_get_val_bytes(win->map) != win->width)
		return dev_err_probe(dev, -EINVAL,
				     "the \"%s\" window is %d bits wide, the part needs %u\n",
				     name, 8 * regmap_get_val_bytes(win->map),
				     8 * win->width);
	return 0;
}

/**
 * devm_mtd_window_get() - find a window by name
 * @pdev: the chip's device
 * @win: filled in
 * @name: the entry in "reg-names"; must be a string constant
 * @width: bytes per cycle, 1 or 2
 *
 * Return: 0, or an error whose cause has been logged.
 */
static inline int devm_mtd_window_get(struct platform_device *pdev,
				      struct mtd_window *win, const char *name,
				      unsigned int width)
{
	win->width = width;
	if (platform_get_resource(pdev, IORESOURCE_MEM, 0))
		return mtd_window_map(pdev, win, name);
	return mtd_window_borrow(&pdev->dev, win, name);
}

static inline bool mtd_window_can_sleep(const struct mtd_window *win)
{
	return !win->base && regmap_might_sleep(win->map);
}

/* One write cycle. */
static inline int mtd_window_write(const struct mtd_window *win, unsigned int val)
{
	return regmap_write(win->map, 0, val);
}

/* One read cycle. Returns the value, or a negative error. */
static inline int mtd_window_read(const struct mtd_window *win)
{
	unsigned int val;
	int ret;

	ret = regmap_read(win->map, 0, &val);
	return ret ?: val;
}

/* Write @len bytes. @buf and @len must be multiples of the width. */
static inline int mtd_window_write_buf(const struct mtd_window *win,
				       const void *buf, size_t len)
{
	return len ? regmap_noinc_write(win->map, 0, buf, len) : 0;
}

/* Read @len bytes. @buf and @len must be multiples of the width. */
static inline int mtd_window_read_buf(const struct mtd_window *win, void *buf,
				      size_t len)
{
	if (!len)
		return 0;
	if (!win->base)
		return regmap_noinc_read(win->map, 0, buf, len);

	/*
	 * regmap_noinc_read() refuses MMIO regmaps, which have no raw read.
	 * These mirror the writesb() and writesw() that regmap writes with.
	 * ioread16_rep() does not: on some big-endian MIPS only it leaves
	 * the bytes unswapped.
	 */
	if (win->width == 2)
		readsw(win->base, buf, len / 2);
	else
		readsb(win->base, buf, len);
	return 0;
}

#endif /* __MTD_COMMON_WINDOW_H */
