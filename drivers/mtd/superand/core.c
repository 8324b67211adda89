// SPDX-License-Identifier: GPL-2.0-only
/*
 * Renesas superAND flash: parts, probe and power management.
 *
 * These chips are wired like NAND but cannot use the raw NAND core, whose
 * first command is FFh. That is undefined on superAND, and can destroy data.
 */
#include <linux/log2.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <legacy-flash-version.h>

#include "superand.h"

#define SUPERAND_DEFAULT_ERASE_SIZE	SZ_128K
#define SUPERAND_AUTOSUSPEND_MS		100

static bool nand;
module_param(nand, bool, 0444);
MODULE_PARM_DESC(nand, "Show every chip as NAND, which suits the usual tools, and not as NOR");

static bool read_only;
module_param(read_only, bool, 0444);
MODULE_PARM_DESC(read_only, "Never write to any chip");

static bool rewrite;
module_param(rewrite, bool, 0444);
MODULE_PARM_DESC(rewrite, "Use rewrite mode on every chip: writes of any size with no erase, for FAT");

static const struct superand_timings superand_timings_3v3 = {
	.fetch = { 80, 250 },
	.stop = { 0, 250 },
	.program = { 1200, 30000 },
	.erase = { 2200, 100000 },
	.power_on = { 5000, 30000 },
	.standby_us = 300,
	.read_to_command_us = 1,
	.ready_to_stop_us = 5,
	.deselect_ns = 500,
};

static const struct superand_timings superand_timings_1v8 = {
	.fetch = { 150, 400 },
	.stop = { 0, 400 },
	.program = { 2000, 45000 },
	.erase = { 3500, 150000 },
	.power_on = { 5000, 50000 },
	.standby_us = 500,
	.read_to_command_us = 2,
	.ready_to_stop_us = 10,
	.deselect_ns = 1000,
};

static const struct superand_part hn29v128a1a = {
	.name = "HN29V128A1A",
	.supply = "3.3 V",
	.device_id = 0x51,
	.width = 1,
	.timings = &superand_timings_3v3,
};

static const struct superand_part hn29a128a1a = {
	.name = "HN29A128A1A",
	.supply = "1.8 V",
	.device_id = 0x52,
	.width = 1,
	.timings = &superand_timings_1v8,
};

static const struct superand_part hn29v128a0a = {
	.name = "HN29V128A0A",
	.supply = "3.3 V",
	.device_id = 0x53,
	.width = 2,
	.timings = &superand_timings_3v3,
};

static const struct superand_part hn29a128a0a = {
	.name = "HN29A128A0A",
	.supply = "1.8 V",
	.device_id = 0x54,
	.width = 2,
	.timings = &superand_timings_1v8,
};

static const struct of_device_id superand_of_match[] = {
	{ .compatible = "renesas,hn29v128a1a", .data = &hn29v128a1a },
	{ .compatible = "renesas,hn29a128a1a", .data = &hn29a128a1a },
	{ .compatible = "renesas,hn29v128a0a", .data = &hn29v128a0a },
	{ .compatible = "renesas,hn29a128a0a", .data = &hn29a128a0a },
	{ }
};
MODULE_DEVICE_TABLE(of, superand_of_match);

/* Not device_get_match_data(), which does not look at software nodes. */
static const struct superand_part *superand_described_part(struct device *dev)
{
	const struct of_device_id *id;

	for (id = superand_of_match; id->data; id++)
		if (device_property_match_string(dev, "compatible", id->compatible) >= 0)
			return id->data;
	return NULL;
}

static int superand_check_id(struct superand *chip)
{
	const struct of_device_id *id;

	for (id = superand_of_match; id->data; id++) {
		const struct superand_part *part = id->data;

		if (chip->id[0] != SUPERAND_MAKER_ID || chip->id[1] != part->device_id)
			continue;
		if (part == chip->part)
			return 0;
		return dev_err_probe(chip->dev, -ENODEV,
				     "found an %s, not an %s: use compatible \"%s\"\n",
				     part->name, chip->part->name, id->compatible);
	}
	return dev_err_probe(chip->dev, -ENODEV, "ID %02x %02x is not a superAND chip\n",
			     chip->id[0], chip->id[1]);
}

static int superand_identify(struct superand *chip)
{
	int ret = superand_make_idle(chip);

	superand_keep_answers(chip);
	/* If the ID looks like a status, a read is open and could not be stopped. */
	if (!ret || (chip->id[0] && !superand_is_ready(chip->id[0])))
		return superand_check_id(chip);

	dev_err(chip->dev, "no chip answers, or it stays busy (%pe)\n", ERR_PTR(ret));
	if (!chip->dse)
		dev_err(chip->dev,
			"a chip that a reset left in the middle of a write cannot be recovered safely without dse-gpios: power-cycle it\n");
	return -ENODEV;
}

/* WP keeps the level that it had before the probe until the chip is idle. */
static int superand_drive_wp(struct superand *chip)
{
	int ret = chip->wp ? gpiod_direction_output(chip->wp, 1) : 0;

	chip->drives_wp = chip->wp && !ret;
	mtd_delay_ns(SUPERAND_WP_SETUP_HOLD_NS);
	return ret ? dev_err_probe(chip->dev, ret, "cannot drive wp-gpios\n") : 0;
}

/* Returns the eraseblock size, or a negative error. */
static int superand_erase_size(struct superand *chip)
{
	static const char name[] = "renesas,erase-size";
	u32 size;

	/* Rewrite mode erases only to repair a spoiled sector, so erase no others. */
	if (!device_property_present(chip->dev, name))
		return chip->rewrite_mode ? SUPERAND_SECTOR_SIZE : SUPERAND_DEFAULT_ERASE_SIZE;

	if (device_property_read_u32(chip->dev, name, &size) || !is_power_of_2(size) ||
	    size < SUPERAND_SECTOR_SIZE || size > SUPERAND_SIZE)
		return dev_err_probe(chip->dev, -EINVAL,
				     "%s must be a power of two from %u to %u\n", name,
				     SUPERAND_SECTOR_SIZE, SUPERAND_SIZE);
	return size;
}

/* End runtime PM with the chip awake. Waking the device wakes its parent bus too. */
static void superand_hand_over(void *data)
{
	struct superand *chip = data;
	int ret;

	pm_runtime_get_sync(chip->dev);
	pm_runtime_dont_use_autosuspend(chip->dev);
	pm_runtime_disable(chip->dev);
	pm_runtime_put_noidle(chip->dev);

	mtd_fair_lock(&chip->lock);
	ret = superand_park(chip);
	mtd_fair_unlock(&chip->lock);
	if (ret)
		dev_warn(chip->dev, "cannot leave the chip idle (%pe)\n", ERR_PTR(ret));
}

static void superand_release_bus(void *bus)
{
	pm_runtime_put(bus);
}

/* A panic cannot wake the parent bus, so the bus stays awake if the board has a panic write. */
static int superand_hold_bus_for_panic(struct superand *chip)
{
	if (chip->can_sleep)
		return 0;

	pm_runtime_get_noresume(chip->dev->parent);
	return devm_add_action_or_reset(chip->dev, superand_release_bus, chip->dev->parent);
}

/* The parent bus is awake during the probe, and afterwards while this device is active. */
static int superand_start_runtime_pm(struct superand *chip)
{
	struct device *dev = chip->dev;

	pm_runtime_set_autosuspend_delay(dev, SUPERAND_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_mark_last_busy(dev);
	pm_runtime_set_active(dev);
	pm_runtime_enable(dev);
	return devm_add_action_or_reset(dev, superand_hand_over, chip);
}

static void superand_unregister(void *handle)
{
	mtd_handle_remove(handle);
}

static void superand_announce(const struct superand *chip, u32 erase_size)
{
	dev_info(chip->dev, "%s: %u MiB, x%u, %s, %u KiB eraseblocks, ECC and spares on chip, %s%s%s, %s\n",
		 chip->part->name, SUPERAND_SIZE / SZ_1M, 8 * chip->part->width,
		 chip->part->supply, erase_size / SZ_1K,
		 chip->ce_can_rise ? "sequential reads" : "page reads only",
		 chip->rewrite_mode ? ", rewrite mode" : "",
		 chip->read_only ? ", read-only" : "",
		 chip->nand_mode ? "shown as NAND, OOB is not stored" :
				   "shown as NOR (most tools need renesas,nand-mode or nand=1)");
}

static int superand_register(struct superand *chip, u32 erase_size)
{
	int ret;

	chip->handle = mtd_handle_alloc(chip->dev, chip, "");
	if (!chip->handle)
		return -ENOMEM;
	ret = devm_add_action_or_reset(chip->dev, superand_unregister, chip->handle);
	if (ret)
		return ret;

	superand_mtd_init(chip, erase_size);
	if (chip->nand_mode)
		superand_show_as_nand(&chip->handle->mtd);
	superand_announce(chip, erase_size);
	superand_warn_about_jffs2(chip);

	ret = mtd_handle_register(chip->handle);
	return ret ? dev_err_probe(chip->dev, ret, "cannot register the MTD\n") : 0;
}

static struct superand *superand_alloc(struct device *dev, const struct superand_part *part)
{
	struct superand *chip;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return NULL;
	/* The allocator rounds up to a power of two, so two allocations would take more. */
	chip->buffer = devm_kmalloc(dev, SUPERAND_SECTOR_SIZE + SUPERAND_AHEAD_SIZE, GFP_KERNEL);
	if (!chip->buffer)
		return NULL;
	chip->ahead.bytes = chip->buffer + SUPERAND_SECTOR_SIZE;

	chip->dev = dev;
	chip->part = part;
	chip->state = SUPERAND_UNKNOWN;
	chip->nand_mode = nand || device_property_read_bool(dev, "renesas,nand-mode");
	chip->read_only = read_only || device_property_read_bool(dev, "read-only");
	chip->rewrite_mode = rewrite || device_property_read_bool(dev, "renesas,rewrite-mode");
	mutex_init(&chip->change_lock);
	mtd_fair_mutex_init(&chip->lock);
	dev_set_drvdata(dev, chip);
	return chip;
}

static int superand_probe(struct platform_device *pdev)
{
	const struct superand_part *part = superand_described_part(&pdev->dev);
	struct superand *chip;
	int erase_size;

	if (!part)
		return dev_err_probe(&pdev->dev, -EINVAL,
				     "no \"compatible\" property names a superAND part\n");

	chip = superand_alloc(&pdev->dev, part);
	if (!chip)
		return -ENOMEM;

	erase_size = superand_erase_size(chip);
	if (erase_size < 0)
		return erase_size;

	return superand_bus_init(chip) ?:
	       superand_identify(chip) ?:
	       superand_drive_wp(chip) ?:
	       superand_hold_bus_for_panic(chip) ?:
	       superand_start_runtime_pm(chip) ?:
	       superand_register(chip, erase_size);
}

static void superand_shutdown(struct platform_device *pdev)
{
	struct superand *chip = platform_get_drvdata(pdev);

	mtd_handle_suspend(chip->handle);
	superand_hand_over(chip);

	/* DSE has to be low while the supply falls. */
	if (system_state != SYSTEM_RESTART)
		superand_standby(chip, true);
}

/*
 * The callbacks below report no failure. An error would disable runtime PM
 * permanently, or keep the system awake. chip->state already makes the next
 * request recover the chip or fail with the reason.
 */
static int superand_runtime_suspend(struct device *dev)
{
	struct superand *chip = dev_get_drvdata(dev);

	mtd_fair_lock(&chip->lock);
	superand_standby(chip, false);
	mtd_fair_unlock(&chip->lock);
	return 0;
}

static int superand_runtime_resume(struct device *dev)
{
	struct superand *chip = dev_get_drvdata(dev);

	mtd_fair_lock(&chip->lock);
	superand_make_idle(chip);
	mtd_fair_unlock(&chip->lock);
	return 0;
}

static int superand_suspend(struct device *dev)
{
	struct superand *chip = dev_get_drvdata(dev);

	mtd_handle_suspend(chip->handle);
	/* The chip is awake after resume, and runtime PM has to agree. */
	pm_runtime_resume(dev);

	mtd_fair_lock(&chip->lock);
	superand_standby(chip, true);
	mtd_fair_unlock(&chip->lock);
	return 0;
}

static int superand_resume(struct device *dev)
{
	struct superand *chip = dev_get_drvdata(dev);

	mtd_fair_lock(&chip->lock);
	/* The chip may have lost power, and a boot loader may have run. */
	bitmap_zero(chip->erased, SUPERAND_SECTORS);
	superand_forget(chip);
	superand_power_restored(chip);
	mtd_fair_unlock(&chip->lock);

	mtd_handle_resume(chip->handle);
	return 0;
}

/* The contents, the state and the pins may have changed since the hibernation image. */
static void superand_forget_everything(struct superand *chip)
{
	chip->state = SUPERAND_UNKNOWN;
	chip->has_id = false;
	chip->has_status = false;
	chip->has_erased = false;
	chip->failures = SUPERAND_NO_FAILURE;
	bitmap_zero(chip->erased, SUPERAND_SECTORS);
	superand_forget(chip);
	/* A file system that is still mounted does not scan, and so finds no spoiled sector. */
	chip->suspects_cut = true;
}

/* After hibernation, start as a probe does. */
static int superand_restore(struct device *dev)
{
	struct superand *chip = dev_get_drvdata(dev);

	mtd_fair_lock(&chip->lock);
	superand_forget_everything(chip);
	if (!superand_note_pins(chip, superand_restore_pins(chip)))
		superand_make_idle(chip);
	superand_drive_wp(chip);
	mtd_fair_unlock(&chip->lock);

	mtd_handle_resume(chip->handle);
	return 0;
}

static const struct dev_pm_ops superand_pm_ops = {
	.suspend = pm_sleep_ptr(superand_suspend),
	.resume = pm_sleep_ptr(superand_resume),
	.freeze = pm_sleep_ptr(superand_suspend),
	.thaw = pm_sleep_ptr(superand_resume),
	.poweroff = pm_sleep_ptr(superand_suspend),
	.restore = pm_sleep_ptr(superand_restore),
	RUNTIME_PM_OPS(superand_runtime_suspend, superand_runtime_resume, NULL)
};

static const struct platform_device_id superand_platform_ids[] = {
	{ .name = "superand" },
	{ }
};
MODULE_DEVICE_TABLE(platform, superand_platform_ids);

static struct platform_driver superand_driver = {
	.driver = {
		.name = "superand",
		.of_match_table = superand_of_match,
		.pm = pm_ptr(&superand_pm_ops),
	},
	.id_table = superand_platform_ids,
	.probe = superand_probe,
	.shutdown = superand_shutdown,
};

static int __init superand_init(void)
{
	int ret;

	superand_answers_init();
	ret = platform_driver_register(&superand_driver);
	if (ret)
		superand_answers_exit();
	return ret;
}
module_init(superand_init);

static void __exit superand_exit(void)
{
	platform_driver_unregister(&superand_driver);
	superand_answers_exit();
}
module_exit(superand_exit);

MODULE_DESCRIPTION("Renesas superAND flash driver");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEGACY_FLASH_VERSION);
