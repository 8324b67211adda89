// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads and writes with the buffers that kernel callers use and /dev/mtdN never
 * does: misaligned, and in vmalloc memory across a page boundary. Loading the
 * module runs the test on the first two eraseblocks of an MTD, and fails if it does.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/mm.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/prandom.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#define GUARD		0xa5
#define GUARD_LEN	64
#define WINDOW		8192	/* is tested, half on each side of the block edge */
#define ARENA		(2 * PAGE_SIZE + WINDOW)

static int dev = -1;
module_param(dev, int, 0444);
MODULE_PARM_DESC(dev, "Number of the MTD to overwrite");

struct buffers_test {
	struct mtd_info *mtd;
	loff_t base;
	u8 *buf;		/* has guard bytes on both sides */
	u8 model[WINDOW];
	struct rnd_state random;
	unsigned int reads, writes;
};

static void set_guards(struct buffers_test *t, size_t len)
{
	memset(t->buf - GUARD_LEN, GUARD, len + 2 * GUARD_LEN);
}

static int judge(struct buffers_test *t, const char *what, size_t at, size_t len,
		 const u8 *expected, size_t retlen, int err)
{
	const char *fault = NULL;

	if (err || retlen != len)
		fault = "failed";
	else if (memchr_inv(t->buf - GUARD_LEN, GUARD, GUARD_LEN) ||
		 memchr_inv(t->buf + len, GUARD, GUARD_LEN))
		fault = "went outside its buffer";
	else if (memcmp(t->buf, expected, len))
		fault = "left wrong data in its buffer";
	if (!fault)
		return 0;

	pr_err("%s of %zu bytes at %#llx %s (%d, %zu bytes; %s buffer at page offset %lu)\n",
	       what, len, t->base + at, fault, err, retlen,
	       is_vmalloc_addr(t->buf) ? "vmalloc" : "kmalloc", offset_in_page(t->buf));
	return -EILSEQ;
}

static int check_write(struct buffers_test *t, size_t at, size_t len)
{
	size_t retlen;
	int err;

	set_guards(t, len);
	memcpy(t->buf, t->model + at, len);
	err = mtd_write(t->mtd, t->base + at, len, &retlen, t->buf);
	t->writes++;
	return judge(t, "write", at, len, t->model + at, retlen, err);
}

static int check_read(struct buffers_test *t, size_t at, size_t len)
{
	size_t retlen;
	int err;

	set_guards(t, len);
	err = mtd_read(t->mtd, t->base + at, len, &retlen, t->buf);
	t->reads++;
	return judge(t, "read", at, len, t->model + at, retlen, err);
}

/* On NOR these lengths start and end writes on every byte lane, and cross the block edge. */
static int fill_window(struct buffers_test *t)
{
	static const size_t nor_units[] = { 1, 2, 3, 5, 4, 7, 509, 1, 1031, 6 };
	static const size_t page_units[] = { 1, 2, 3 };
	struct erase_info erase = { .len = 2 * t->mtd->erasesize };
	size_t unit = t->mtd->writesize, at, len, i;
	int err = mtd_erase(t->mtd, &erase);

	prandom_bytes_state(&t->random, t->model, WINDOW);
	for (at = 0, i = 0; !err && at < WINDOW; at += len, i++) {
		if (unit == 1)
			len = nor_units[i % ARRAY_SIZE(nor_units)];
		else
			len = page_units[i % ARRAY_SIZE(page_units)] * unit;
		len = min(len, WINDOW - at);
		err = check_write(t, at, len);
	}
	return err;
}

static int read_around(struct buffers_test *t, size_t edge)
{
	static const size_t before[] = { 0, 1, 2, 3, 511 };
	static const size_t lengths[] = { 1, 2, 3, 4, 513, 2048, 2051 };
	int i, j, err = 0;

	for (i = 0; i < ARRAY_SIZE(before); i++)
		for (j = 0; !err && j < ARRAY_SIZE(lengths); j++)
			err = check_read(t, edge - before[i], lengths[j]);
	return err;
}

/* The free OOB bytes were not written, so any part of them reads as FFh. */
static int read_oob(struct buffers_test *t)
{
	struct mtd_oob_ops ops = { .mode = MTD_OPS_AUTO_OOB, .oobbuf = t->buf };
	int err = 0;

	memset(t->model, 0xff, t->mtd->oobavail);
	for (ops.ooblen = 1; !err && ops.ooblen <= t->mtd->oobavail; ops.ooblen++) {
		ops.ooboffs = (t->mtd->oobavail - ops.ooblen) / 2;
		set_guards(t, ops.ooblen);
		err = mtd_read_oob(t->mtd, t->base, &ops);
		err = judge(t, "OOB read", 0, ops.ooblen, t->model, ops.oobretlen, err);
	}
	return err;
}

static int test_arena(struct buffers_test *t, u8 *arena)
{
	int shift, err = arena ? 0 : -ENOMEM;

	for (shift = 1; !err && shift <= 3; shift++) {
		t->buf = arena + PAGE_SIZE - shift;
		err = fill_window(t) ?: check_read(t, 0, WINDOW) ?: read_around(t, 512) ?:
		      read_around(t, 2048) ?: read_around(t, WINDOW / 2) ?: read_oob(t);
	}
	kvfree(arena);
	return err;
}

static int __init mtd_buffers_init(void)
{
	struct buffers_test *t = kzalloc(sizeof(*t), GFP_KERNEL);
	int err;

	if (!t)
		return -ENOMEM;
	t->mtd = get_mtd_device(NULL, dev);
	err = PTR_ERR_OR_ZERO(t->mtd);
	if (!err) {
		t->base = t->mtd->erasesize - WINDOW / 2;
		prandom_seed_state(&t->random, 1);
		err = test_arena(t, kmalloc(ARENA, GFP_KERNEL)) ?: test_arena(t, vmalloc(ARENA));
		put_mtd_device(t->mtd);
	}
	if (!err)
		pr_info("%u reads and %u writes were right\n", t->reads, t->writes);
	kfree(t);
	return err;
}
module_init(mtd_buffers_init);

static void __exit mtd_buffers_exit(void)
{
}
module_exit(mtd_buffers_exit);

MODULE_DESCRIPTION("MTD test with awkward offsets and buffers");
MODULE_LICENSE("GPL");
