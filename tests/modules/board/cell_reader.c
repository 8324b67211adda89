// SPDX-License-Identifier: GPL-2.0-only
/* Logs the nvmem cells that its node names. It reads them in its probe. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/nvmem-consumer.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

static int log_cell(struct device *dev, const char *name)
{
	struct nvmem_cell *cell = nvmem_cell_get(dev, name);
	size_t len;
	u8 *value;

	if (IS_ERR(cell))
		return dev_err_probe(dev, PTR_ERR(cell), "cannot get %s\n", name);

	value = nvmem_cell_read(cell, &len);
	nvmem_cell_put(cell);
	if (IS_ERR(value))
		return dev_err_probe(dev, PTR_ERR(value), "cannot read %s\n", name);

	dev_info(dev, "%s is %*phN\n", name, (int)len, value);
	kfree(value);
	return 0;
}

static int cell_reader_probe(struct platform_device *pdev)
{
	const char *name;
	int i, err = 0;

	for (i = 0; !err && !of_property_read_string_index(pdev->dev.of_node, "nvmem-cell-names",
							   i, &name); i++)
		err = log_cell(&pdev->dev, name);
	return err;
}

static const struct of_device_id cell_reader_of_match[] = {
	{ .compatible = "test,cell-reader" },
	{ }
};

static struct platform_driver cell_reader_driver = {
	.probe = cell_reader_probe,
	.driver = {
		.name = KBUILD_MODNAME,
		.of_match_table = cell_reader_of_match,
	},
};
module_platform_driver(cell_reader_driver);

MODULE_DESCRIPTION("Consumer of nvmem cells");
MODULE_LICENSE("GPL");
