// SPDX-License-Identifier: GPL-2.0-only
/* Hitachi AND flash: binding to a chip, and power management. */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <legacy-flash-version.h>

#include "../common/handle.h"
#include "../common/parent-bus.h"
#include "chip/chip.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static bool raw;
module_param(raw, bool, 0444);
MODULE_PARM_DESC(raw, "Show the read-only raw device beside the normal one");

static bool read_only;
module_param(read_only, bool, 0444);
MODULE_PARM_DESC(read_only, "Never write to a chip, not even its table");

/* Reads the property itself, so that software nodes work as the device tree does. */
static const struct and_part *and_match_part(struct device *dev, u32 *sectors)
{
	const struct and_part *part;

	*sectors = AND_SECTORS;
	for (part = and_parts; part->name; part++)
		if (device_property_match_string(dev, "compatible", part->compatible) >= 0)
			return part;

	if (device_property_match_string(dev, "compatible", HITACHI_AND_UNKNOWN) >= 0)
		return and_unknown_part(dev, sectors);

	return ERR_PTR(dev_err_probe(dev, -EINVAL, "\"compatible\" names no known part\n"));
}

static void and_free_ecc(void *ecc)
{
	and_ecc_cleanup(ecc);
}

static int and_start_ecc(struct and_chip *chip)
{
	int ret = and_ecc_init(&chip->ecc, chip->type);

	if (ret == -ELIBBAD)
		return dev_err_probe(chip->dev, ret,
				     "the ECC fails its self-test; build with another compiler\n");

	return ret ?: devm_add_action_or_reset(chip->dev, and_free_ecc, &chip->ecc);
}

static struct and_chip *and_chip_alloc(struct device *dev,
				       const struct and_part *part)
{
	size_t sector_size = and_sector_size(part->die);
	struct and_chip *chip;
	struct and_die *die;
	u8 *buffers, *merged, *kept;

	chip = devm_kzalloc(dev, struct_size(chip, dies, part->dies), GFP_KERNEL);
	/* One allocation would be just over a power of two, and take twice the memory. */
	buffers = devm_kcalloc(dev, 3, sector_size, GFP_KERNEL);
	merged = devm_kcalloc(dev, part->dies, sector_size, GFP_KERNEL);
	kept = devm_kcalloc(dev, AND_KEPT_PAGES, part->die->page_size, GFP_KERNEL);
	if (!chip || !buffers || !merged || !kept)
		return NULL;

	chip->dev = dev;
	chip->part = part;
	chip->type = part->die;
	chip->dies_end = chip->dies + part->dies;
	chip->verdict = AND_NO_TABLE;
	chip->needs_wake = true;
	chip->scratch = buffers;
	chip->fragment = buffers + sector_size;
	chip->pattern = buffers + 2 * sector_size;
	chip->kept.data = kept;
	mutex_init(&chip->setup_lock);
	and_locks_init(chip);

	for (die = chip->dies; die < chip->dies_end; die++) {
		die->chip = chip;
		die->index = die - chip->dies;
		die->merged = merged + die->index * sector_size;
	}

	chip->update = and_update_alloc(chip);
	return chip->update ? chip : NULL;
}

static void and_remove(void *chip)
{
	and_withdraw(chip);
}

static int and_attach_at_probe(struct and_chip *chip)
{
	int ret;

	and_lock_chip(chip);
	ret = and_attach(chip);
	and_unlock_chip(chip);
	return ret;
}

static int and_chip_start(struct and_chip *chip)
{
	struct device *dev = chip->dev;
	int ret;

	ret = devm_mtd_hold_parent_bus(dev) ?: and_pins_get(chip);
	if (ret)
		return ret;

	ret = and_chip_wake(chip);
	and_keep_answers(chip);
	if (ret)
		return dev_err_probe(dev, -ENXIO, "no %s answers; check the wiring\n",
				     chip->part->name);

	if (chip->unknown)
		and_announce_unknown(chip);
	else
		ret = and_attach_at_probe(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot read or write the bad-sector table\n");

	return and_publish(chip) ?: devm_add_action_or_reset(dev, and_remove, chip) ?:
	       and_sysfs_add(chip);
}

/**
 * devm_hitachi_and_probe() - drive the chip on a bus, until the device is unbound
 * @dev: the chip's device; its driver data becomes the core's
 * @ops: the bus cycles
 * @bus: their first argument
 * @can_sleep: whether @ops may sleep
 *
 * Return: 0, or a negative errno whose cause has been logged.
 */
int devm_hitachi_and_probe(struct device *dev,
			   const struct hitachi_and_bus_ops *ops, void *bus,
			   bool can_sleep)
{
	const struct and_part *part;
	struct and_chip *chip;
	u32 sectors;

	part = and_match_part(dev, &sectors);
	if (IS_ERR(part))
		return PTR_ERR(part);

	chip = and_chip_alloc(dev, part);
	if (!chip)
		return -ENOMEM;

	chip->sectors = sectors;
	chip->unknown = !part->compatible;
	chip->ops = ops;
	chip->bus = bus;
	chip->can_sleep = can_sleep;
	chip->want_raw = raw;
	chip->read_only = read_only || chip->unknown || device_property_read_bool(dev, "read-only");
	dev_set_drvdata(dev, chip);

	return and_start_ecc(chip) ?: and_chip_start(chip);
}
EXPORT_SYMBOL_GPL(devm_hitachi_and_probe);

/* A reader of sysfs may take the bus lock at any time, and then moves CE. */
static void and_wake_locked(struct and_chip *chip)
{
	and_lock_bus(chip);
	and_chip_wake(chip);
	and_unlock_bus(chip);
}

/* Lets the operation in progress end, and makes later callers wait. */
static void and_quiesce(struct and_chip *chip, bool deep_standby)
{
	mutex_lock(&chip->setup_lock);
	chip->stopped = true;
	mtd_handle_suspend(chip->main);
	mtd_handle_suspend(chip->raw);
	if (deep_standby) {
		and_lock_bus(chip);
		and_enter_reset(chip);
		and_unlock_bus(chip);
	}
	mutex_unlock(&chip->setup_lock);
}

static int and_suspend(struct device *dev)
{
	and_quiesce(dev_get_drvdata(dev), true);
	return 0;
}

/* If the chip does not answer yet, the next request tries again. */
static int and_resume(struct device *dev)
{
	struct and_chip *chip = dev_get_drvdata(dev);

	mutex_lock(&chip->setup_lock);
	and_wake_locked(chip);
	chip->stopped = false;
	mtd_handle_resume(chip->main);
	mtd_handle_resume(chip->raw);
	mutex_unlock(&chip->setup_lock);
	return 0;
}

/* The chip may have been written since the hibernation image was made. */
static int and_restore_from_image(struct device *dev)
{
	struct and_chip *chip = dev_get_drvdata(dev);
	struct and_die *die;

	for (die = chip->dies; die < chip->dies_end; die++) {
		bitmap_zero(die->erased, AND_SECTORS);
		bitmap_zero(die->trusted_blocks, AND_MAX_BLOCKS);
	}

	if (chip->main) {
		and_lock_chip(chip);
		chip->verdict = AND_NO_TABLE;
		and_reattach(chip);
		and_unlock_chip(chip);
		and_count_bad_blocks(chip, &chip->main->mtd);
	}

	return and_resume(dev);
}

const struct dev_pm_ops hitachi_and_pm_ops = {
	.suspend = pm_sleep_ptr(and_suspend),
	.resume = pm_sleep_ptr(and_resume),
	.freeze = pm_sleep_ptr(and_suspend),
	.thaw = pm_sleep_ptr(and_resume),
	.poweroff = pm_sleep_ptr(and_suspend),
	.restore = pm_sleep_ptr(and_restore_from_image),
};
EXPORT_SYMBOL_GPL(hitachi_and_pm_ops);

/* RES must be low when the supply falls, and high for a boot ROM to read. */
void hitachi_and_shutdown(struct platform_device *pdev)
{
	struct and_chip *chip = platform_get_drvdata(pdev);
	bool restart = system_state == SYSTEM_RESTART;

	and_quiesce(chip, !restart);
	if (restart)
		and_wake_locked(chip);
}
EXPORT_SYMBOL_GPL(hitachi_and_shutdown);

MODULE_DESCRIPTION("Hitachi AND flash core");
MODULE_LICENSE("GPL");
MODULE_VERSION(LEGACY_FLASH_VERSION);
