// SPDX-License-Identifier: GPL-2.0-only
/*
 * On a board the processor stops when the flash does. In the guest it runs on,
 * and JFFS2 crashes when every write fails. So from the moment the simulated
 * chip loses power, this module serves the partition "torture" from a copy in
 * RAM, where the file system can be unmounted in peace. Nothing it does then
 * reaches the chip. While the chip has power, calls and results pass unchanged.
 *
 * The module also sees each erase begin, so it can aim a cut into one. And it
 * compares each read with what the driver has acknowledged, which tells a fault
 * of the driver from one of the file system.
 */
#include <linux/bitmap.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/sched/signal.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "../../sim/common/sim.h"

#define COPY_SIZE	SZ_8M
#define GRAIN		SZ_16K
#define PIECE		SZ_512

static char *array;
module_param(array, charp, 0444);
MODULE_PARM_DESC(array, "Path of the simulator's array file");

static unsigned int aim_erase;
module_param(aim_erase, uint, 0644);
MODULE_PARM_DESC(aim_erase, "Cut the power in the Nth erase of a used eraseblock from now");

static unsigned int aim_op;
module_param(aim_op, uint, 0644);
MODULE_PARM_DESC(aim_op, "The chip operation of that erase at which to cut, from 1");

static unsigned int cut_erase_op;
module_param(cut_erase_op, uint, 0444);
MODULE_PARM_DESC(cut_erase_op, "The operation of such an erase at which the power failed, or 0");

static unsigned int unit = PIECE;
module_param(unit, uint, 0444);
MODULE_PARM_DESC(unit, "Bytes that a cut or a failure may harm in a write");

static unsigned long wrong_read;
module_param(wrong_read, ulong, 0644);
MODULE_PARM_DESC(wrong_read, "The end of a range that did not read as acknowledged, or 0");

static struct file *array_file;
static struct sim *sim;
static struct mtd_info driver;	/* the real operations */

/* What the chip is known to hold, and the changes since the cut, which are forgotten. */
static u8 *mirror, *overlay;
static DECLARE_BITMAP(overlaid, COPY_SIZE / GRAIN);
static DEFINE_MUTEX(copy_lock);

/* The pieces that have been erased, and have seen no cut or failure since. */
static DECLARE_BITMAP(promised, COPY_SIZE / PIECE);
/* Writes and erases. A read that runs beside one is not compared. */
static atomic_t changes_begun, changes_ended;

static bool powered(void)
{
	return READ_ONCE(sim->powered);
}

/* Returns the copy of a range, locked: as the chip has it, or as the caller believes. */
static u8 *lock_copy(bool on_chip, loff_t start, size_t len)
{
	size_t grain;

	mutex_lock(&copy_lock);
	if (on_chip)
		return mirror + start;
	for (grain = (size_t)start / GRAIN; grain * GRAIN < start + len; grain++)
		if (!__test_and_set_bit(grain, overlaid))
			memcpy(overlay + grain * GRAIN, mirror + grain * GRAIN, GRAIN);
	return overlay + start;
}

static void withdraw_promise(size_t start, size_t len)
{
	size_t first = round_down(start, unit) / PIECE;

	bitmap_clear(promised, first, DIV_ROUND_UP(round_up(start + len, unit), PIECE) - first);
}

/* Learns what the chip holds where nothing is promised, and compares the rest. */
static void note_read(size_t start, size_t len, const u8 *buf, bool undisturbed)
{
	size_t at, end;

	for (at = start; at < start + len; buf += end - at, at = end) {
		end = min_t(size_t, start + len, round_down(at, PIECE) + PIECE);
		if (!test_bit(at / PIECE, promised))
			memcpy(mirror + at, buf, end - at);
		else if (undisturbed && memcmp(mirror + at, buf, end - at))
			wrong_read = end;
	}
}

/* Returns whether the change goes to the chip. */
static bool begin_change(void)
{
	atomic_inc(&changes_begun);
	return powered();
}

/* Each of these takes the driver's result, and returns the one for the caller. */
static int after_read(int ret, int ended_before, loff_t start, size_t len, size_t *retlen, u8 *buf)
{
	bool on_chip = powered();
	u8 *copy = lock_copy(on_chip, start, len);

	if (on_chip) {
		note_read(start, *retlen, buf, atomic_read(&changes_begun) == ended_before);
	} else {
		memcpy(buf, copy, len);
		*retlen = len;
	}
	mutex_unlock(&copy_lock);
	return on_chip ? ret : 0;
}

static int after_write(int ret, bool tried, loff_t start, size_t len, size_t *retlen,
		       const u8 *buf)
{
	bool on_chip = powered();

	if (!on_chip)
		*retlen = len;
	memcpy(lock_copy(on_chip, start, len), buf, *retlen);
	/* A write of OOB bytes alone can harm their page. */
	if (tried && (ret || !on_chip))
		withdraw_promise(start, len ?: 1);
	atomic_inc(&changes_ended);
	mutex_unlock(&copy_lock);
	return on_chip ? ret : 0;
}

/* An unused block has at most a cleanmarker or UBI's first header. */
static bool is_used(const struct mtd_info *mtd, const struct erase_info *erase)
{
	size_t header = max_t(size_t, mtd->writesize, SZ_64);

	return memchr_inv(mirror + erase->addr + header, 0xff, erase->len - header);
}

static int erase_on_chip(struct mtd_info *mtd, struct erase_info *erase)
{
	u64 ops_before = sim->ops;
	int ret;

	if (!is_used(mtd, erase))
		return driver._erase(mtd, erase);

	if (aim_erase && !--aim_erase)
		WRITE_ONCE(sim->cut_after, aim_op);
	ret = driver._erase(mtd, erase);
	if (!powered())
		cut_erase_op = sim->ops - ops_before;
	return ret;
}

static int shield_erase(struct mtd_info *mtd, struct erase_info *erase)
{
	bool tried = begin_change();
	int ret = tried ? erase_on_chip(mtd, erase) : 0;
	bool on_chip = powered();

	/* A writer on a full JFFS2 may collect garbage for ever. This lets it catch a signal. */
	if (!on_chip && !(current->flags & PF_KTHREAD))
		send_sig(SIGURG, current, 1);
	memset(lock_copy(on_chip, erase->addr, erase->len), 0xff, erase->len);
	if (on_chip && !ret)
		bitmap_set(promised, (size_t)erase->addr / PIECE, (size_t)erase->len / PIECE);
	else if (tried)
		withdraw_promise(erase->addr, erase->len);
	atomic_inc(&changes_ended);
	mutex_unlock(&copy_lock);
	return on_chip ? ret : 0;
}

static int shield_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	int ended = atomic_read(&changes_ended);
	int ret = powered() ? driver._read(mtd, from, len, retlen, buf) : 0;

	return after_read(ret, ended, from, len, retlen, buf);
}

static int shield_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			const u8 *buf)
{
	bool tried = begin_change();
	int ret = tried ? driver._write(mtd, to, len, retlen, buf) : 0;

	return after_write(ret, tried, to, len, retlen, buf);
}

/* OOB bytes are not copied: after a cut they read as erased. */
static int shield_read_oob(struct mtd_info *mtd, loff_t from, struct mtd_oob_ops *ops)
{
	int ended = atomic_read(&changes_ended);
	int ret = powered() ? driver._read_oob(mtd, from, ops) : 0;

	if (!powered() && ops->oobbuf) {
		memset(ops->oobbuf, 0xff, ops->ooblen);
		ops->oobretlen = ops->ooblen;
	}
	return after_read(ret, ended, from, ops->len, &ops->retlen, ops->datbuf);
}

static int shield_write_oob(struct mtd_info *mtd, loff_t to, struct mtd_oob_ops *ops)
{
	bool tried = begin_change();
	int ret = tried ? driver._write_oob(mtd, to, ops) : 0;

	if (!powered())
		ops->oobretlen = ops->ooblen;
	return after_write(ret, tried, to, ops->len, &ops->retlen, ops->datbuf);
}

static void shield_partition(struct mtd_info *partition)
{
	struct mtd_info *master = mtd_get_master(partition);

	if (strcmp(partition->name, "torture") || WARN_ON(master->_erase == shield_erase) ||
	    WARN_ON(mtd_get_master_ofs(partition, partition->size) > COPY_SIZE))
		return;

	bitmap_zero(overlaid, COPY_SIZE / GRAIN);
	aim_erase = 0;
	cut_erase_op = 0;
	driver._erase = xchg(&master->_erase, shield_erase);
	if (master->_read_oob) {
		driver._read_oob = xchg(&master->_read_oob, shield_read_oob);
		driver._write_oob = xchg(&master->_write_oob, shield_write_oob);
	} else {
		driver._read = xchg(&master->_read, shield_read);
		driver._write = xchg(&master->_write, shield_write);
	}
}

static void unshield_partition(struct mtd_info *partition)
{
	struct mtd_info *master = mtd_get_master(partition);

	if (master->_erase != shield_erase)
		return;

	master->_erase = driver._erase;
	if (master->_read_oob) {
		master->_read_oob = driver._read_oob;
		master->_write_oob = driver._write_oob;
	} else {
		master->_read = driver._read;
		master->_write = driver._write;
	}
}

static struct mtd_notifier notifier = {
	.add = shield_partition,
	.remove = unshield_partition,
};

static int __init cut_shield_init(void)
{
	array_file = filp_open(array ?: "", O_RDONLY, 0);
	if (IS_ERR(array_file))
		return PTR_ERR(array_file);
	sim = array_file->private_data;
	mirror = vmalloc(2 * COPY_SIZE);
	if (!mirror) {
		fput(array_file);
		return -ENOMEM;
	}
	overlay = mirror + COPY_SIZE;
	register_mtd_user(&notifier);
	return 0;
}
module_init(cut_shield_init);

static void __exit cut_shield_exit(void)
{
	unregister_mtd_user(&notifier);
	vfree(mirror);
	fput(array_file);
}
module_exit(cut_shield_exit);

MODULE_DESCRIPTION("Hides a simulated power cut from the file system that it hits");
MODULE_LICENSE("GPL");
