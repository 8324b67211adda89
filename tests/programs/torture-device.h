/* SPDX-License-Identifier: GPL-2.0-only */
/* The chip of a torture run: its partition, its power, and the probe after a cut. */
#ifndef TORTURE_DEVICE_H
#define TORTURE_DEVICE_H

#include <linux/blkpg.h>

#include "torture-state.h"

#define PARTITION_NAME	"torture"
#define MAX_MTDS	32

static inline int find_mtd(const char *name)
{
	char dir[32], found[64];

	for (int i = 0; i < MAX_MTDS; i++) {
		snprintf(dir, sizeof(dir), "/sys/class/mtd/mtd%d", i);
		if (try_get(dir, "name", found, sizeof(found)) && !strcmp(found, name))
			return i;
	}
	return -1;
}

static inline void flash_open_number(struct flash *flash, int number)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/mtd%d", number);
	flash_open(flash, path);
}

static inline void locate_device(struct torture *t, const char *mtd)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/class/mtd/%s", mtd);
	if (!try_get(path, "name", t->chip_name, sizeof(t->chip_name)))
		die("there is no %s", mtd);
	snprintf(path, sizeof(path), "/sys/class/mtd/%s/device", mtd);
	if (!realpath(path, t->device))
		die("%s has no device: %m", mtd);
	strcat(path, "/driver");
	if (!realpath(path, t->driver))
		die("%s has no driver: %m", mtd);
}

static inline bool add_partition(struct torture *t)
{
	struct blkpg_partition part = {
		.start = t->offset, .length = t->size, .devname = PARTITION_NAME,
	};
	struct blkpg_ioctl_arg request = {
		.op = BLKPG_ADD_PARTITION, .datalen = sizeof(part), .data = &part,
	};
	int number = find_mtd(t->chip_name);
	struct flash chip;

	if (number < 0)
		return failure(t, "the driver bound, but \"%s\" is missing", t->chip_name);
	flash_open_number(&chip, number);
	if (ioctl(chip.fd, BLKPG, &request))
		die("cannot add a partition: %m");
	close(chip.fd);
	t->partition = find_mtd(PARTITION_NAME);
	return true;
}

/* Only the AND driver has these files; the other chips retire nothing. */
static inline unsigned long count_grown_bad(const struct torture *t)
{
	unsigned long count = 0;
	char name[32], text[24];

	for (int die = 0; ; die++) {
		snprintf(name, sizeof(name), "die%d/grown_bad", die);
		if (!try_get(t->device, name, text, sizeof(text)))
			return count;
		count += strtoul(text, NULL, 0);
	}
}

static inline bool nothing_sound_retired(struct torture *t)
{
	unsigned long before = t->grown_bad;
	char dir[32];

	t->grown_bad = count_grown_bad(t);
	if (t->grown_bad < before || t->grown_bad > before + t->may_retire)
		return failure(t, "grown-bad sectors went from %lu to %lu, after %u failures",
			       before, t->grown_bad, t->may_retire);
	t->may_retire -= t->grown_bad - before;

	snprintf(dir, sizeof(dir), "/sys/class/mtd/mtd%d", t->partition);
	if (get_number(dir, "bad_blocks"))
		return failure(t, "an eraseblock was marked bad");
	return true;
}

static inline bool has_power(const struct torture *t)
{
	return get_number(t->sim, "power");
}

/* The partition must not be in use. */
static inline void power_off(const struct torture *t)
{
	set_text(t->driver, "unbind", strrchr(t->device, '/') + 1);
	klogctl(SYSLOG_CLEAR, NULL, 0);
	set_number(t->sim, "cut_after", 0);
	set_number(t->sim, "power", 0);
}

static inline void power_on(struct torture *t)
{
	int ret;

	set_number(t->sim, "power", 1);
	ret = try_set(t->driver, "bind", strrchr(t->device, '/') + 1);
	if (ret)
		failure(t, "the probe failed: %s", strerror(-ret));
	if (ret || !add_partition(t))
		die("the driver did not survive the cut");
}

static inline void power_cycle(struct torture *t)
{
	power_off(t);
	power_on(t);
	if (!nothing_sound_retired(t))
		die("the driver did not survive the cut");
}

/* Undoes the wear since the snapshot, so that no round depends on an earlier one. */
static inline void renew_chip(struct torture *t)
{
	power_off(t);
	set_number(t->sim, "rollback", 1);
	power_on(t);
	t->grown_bad = count_grown_bad(t);
	t->may_retire = 0;
}

static inline void erase_partition(struct torture *t)
{
	struct flash flash;

	flash_open_number(&flash, t->partition);
	t->block_size = flash.info.erasesize;
	t->erase_ops = 0;
	for (uint32_t at = 0; at < flash.info.size; at += flash.info.erasesize) {
		unsigned long ops = get_number(t->sim, "ops");
		int ret = flash_erase(&flash, at, flash.info.erasesize);

		if (ret)
			die("cannot erase the partition: %s", strerror(-ret));
		ops = get_number(t->sim, "ops") - ops;
		if (ops > t->erase_ops)
			t->erase_ops = ops;
	}
	close(flash.fd);
}

#endif /* TORTURE_DEVICE_H */
