// SPDX-License-Identifier: GPL-2.0-only
/* See Documentation/ABI/testing/sysfs-driver-hitachi-and. */

#include <linux/string.h>
#include <linux/sysfs.h>
#include <mtd-compat.h>

#include "chip/chip.h"

/* For a request that changes the chip. Returns 0 with the setup lock held, or an errno. */
static int and_request_begin(struct and_chip *chip)
{
	mutex_lock(&chip->setup_lock);
	if (!chip->stopped)
		return 0;

	mutex_unlock(&chip->setup_lock);
	dev_err(chip->dev, "cannot change the chip: the system is shutting down\n");
	return -ESHUTDOWN;
}

static int and_request_end(struct and_chip *chip, int ret)
{
	mutex_unlock(&chip->setup_lock);
	return ret;
}

static ssize_t state_show(struct device *dev, struct device_attribute *attr,
			  char *buf)
{
	static const char * const names[] = {
		[AND_HAS_TABLE] = "ready",
		[AND_FOREIGN_DATA] = "foreign-data",
		[AND_NEWER_FORMAT] = "newer-format",
		[AND_NO_TABLE] = "no-table",
		[AND_BAD_TABLE] = "bad-table",
	};
	struct and_chip *chip = dev_get_drvdata(dev);
	enum and_verdict verdict = READ_ONCE(chip->verdict);

	if (chip->unknown)
		return sysfs_emit(buf, "unknown-part\n");
	if (verdict == AND_HAS_TABLE && chip->read_only)
		return sysfs_emit(buf, "read-only\n");

	return sysfs_emit(buf, "%s\n", names[verdict]);
}
static DEVICE_ATTR_RO(state);

static ssize_t format_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct and_chip *chip = dev_get_drvdata(dev);
	bool trust_blank = sysfs_streq(buf, "erase-trust-blank");

	if (!trust_blank && !sysfs_streq(buf, "erase")) {
		dev_err(dev, "format takes \"erase\" or \"erase-trust-blank\"\n");
		return -EINVAL;
	}

	return and_request_begin(chip) ?:
	       and_request_end(chip, and_format(chip, trust_blank)) ?: count;
}
static DEVICE_ATTR_WO(format);

static int and_retest(struct and_chip *chip)
{
	struct and_die *die;
	int ret = 0;

	if (chip->read_only) {
		dev_err(chip->dev, "cannot test sectors: the chip is read-only\n");
		return -EROFS;
	}
	if (READ_ONCE(chip->verdict) != AND_HAS_TABLE) {
		dev_err(chip->dev, "cannot test sectors: the chip has no table\n");
		return -ENODATA;
	}

	/* Skip and_pool_prepare(): it may fail until this test has taken sectors back. */
	and_lock_chip(chip);
	for (die = chip->dies; die < chip->dies_end && !ret; die++)
		ret = and_pool_retest(die);
	and_unlock_chip(chip);
	return ret;
}

static ssize_t retest_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct and_chip *chip = dev_get_drvdata(dev);

	if (!sysfs_streq(buf, "1")) {
		dev_err(dev, "retest takes \"1\"\n");
		return -EINVAL;
	}

	return and_request_begin(chip) ?: and_request_end(chip, and_retest(chip)) ?: count;
}
static DEVICE_ATTR_WO(retest);

static ssize_t table_read(struct file *file, struct kobject *kobj,
			  MTD_BIN_ATTR_CONST struct bin_attribute *attr, char *buf,
			  loff_t offset, size_t count)
{
	struct and_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	const size_t size = sizeof(struct and_table);
	size_t done, at = offset;
	bool valid;

	and_lock_chip(chip);
	valid = chip->verdict == AND_HAS_TABLE;
	for (done = 0; done < count && at / size < chip->part->dies; done++, at++)
		buf[done] = ((const u8 *)&chip->dies[at / size].pool.table)[at % size];
	and_unlock_chip(chip);

	return valid ? done : -ENODATA;
}
static BIN_ATTR_RO(table, 0);

static ssize_t restore_write(struct file *file, struct kobject *kobj,
			     MTD_BIN_ATTR_CONST struct bin_attribute *attr,
			     char *buf, loff_t offset, size_t count)
{
	struct and_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));

	return and_request_begin(chip) ?:
	       and_request_end(chip, and_restore(chip, buf, count, false)) ?: count;
}
static BIN_ATTR_WO(restore, 0);

static ssize_t restore_stale_write(struct file *file, struct kobject *kobj,
				   MTD_BIN_ATTR_CONST struct bin_attribute *attr,
				   char *buf, loff_t offset, size_t count)
{
	struct and_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	int ret = and_request_begin(chip);

	if (ret)
		return ret;

	if (count <= sizeof("outdated") && sysfs_streq(buf, "outdated"))
		ret = and_restore_outdated(chip);
	else
		ret = and_restore(chip, buf, count, true);
	return and_request_end(chip, ret) ?: count;
}
static BIN_ATTR_WO(restore_stale, 0);

static struct attribute *and_chip_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_format.attr,
	&dev_attr_retest.attr,
	NULL
};

static MTD_BIN_ATTR_CONST struct bin_attribute *and_chip_bin_attrs[] = {
	&bin_attr_table,
	&bin_attr_restore,
	&bin_attr_restore_stale,
	NULL
};

static const struct attribute_group and_chip_group = {
	.attrs = and_chip_attrs,
	.bin_attrs = and_chip_bin_attrs,
};

/* One count of a struct and_health, for one die. */
struct and_health_attribute {
	struct device_attribute attr;
	unsigned int die;
	size_t offset;
};

static ssize_t and_health_show(struct device *dev, struct device_attribute *attr,
			       char *buf)
{
	const struct and_health_attribute *count =
		container_of(attr, struct and_health_attribute, attr);
	struct and_chip *chip = dev_get_drvdata(dev);
	struct and_health health;
	bool valid;

	and_lock_chip(chip);
	valid = chip->verdict == AND_HAS_TABLE;
	and_table_health(&chip->dies[count->die].pool.table, &health);
	and_unlock_chip(chip);
	if (!valid)
		return -ENODATA;

	return sysfs_emit(buf, "%u\n", *(unsigned int *)((u8 *)&health + count->offset));
}

#define AND_HEALTH_ATTR(_die, _name)					\
	static struct and_health_attribute and_die##_die##_##_name = {	\
		.attr.attr = { .name = #_name, .mode = 0444 },		\
		.attr.show = and_health_show,				\
		.die = (_die),						\
		.offset = offsetof(struct and_health, _name),		\
	}

AND_HEALTH_ATTR(0, factory_bad);
AND_HEALTH_ATTR(0, grown_bad);
AND_HEALTH_ATTR(0, spares_left);
AND_HEALTH_ATTR(1, factory_bad);
AND_HEALTH_ATTR(1, grown_bad);
AND_HEALTH_ATTR(1, spares_left);

static struct attribute *and_die0_attrs[] = {
	&and_die0_factory_bad.attr.attr,
	&and_die0_grown_bad.attr.attr,
	&and_die0_spares_left.attr.attr,
	NULL
};

static struct attribute *and_die1_attrs[] = {
	&and_die1_factory_bad.attr.attr,
	&and_die1_grown_bad.attr.attr,
	&and_die1_spares_left.attr.attr,
	NULL
};

static const struct attribute_group and_die_groups[AND_MAX_DIES] = {
	{ .name = "die0", .attrs = and_die0_attrs },
	{ .name = "die1", .attrs = and_die1_attrs },
};

/* With dev_groups, Linux 6.1 would show an empty die1 directory for a chip with one die. */
int and_sysfs_add(struct and_chip *chip)
{
	struct and_die *die;
	int ret;

	ret = devm_device_add_group(chip->dev, &and_chip_group);
	for (die = chip->dies; die < chip->dies_end; die++)
		ret = ret ?: devm_device_add_group(chip->dev, &and_die_groups[die->index]);

	return ret;
}
