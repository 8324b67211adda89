// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random writes and erases with power cuts, with no file system to hide or
 * cause damage. After each cut every byte is compared with a model:
 *
 *  - what was acknowledged is there, even if it was acknowledged after the cut;
 *  - a cut write is new data, then at most one harmed unit, then erased flash;
 *  - a cut erase harms its eraseblock only, and the headers first;
 *  - where the chip has ECC, a harmed page is old, new or reported as damaged.
 */
#define _GNU_SOURCE
#include "torture.h"

#define MAX_BLOCKS	16
#define MAX_PAGES	8	/* in one write */
#define MAX_NOR_WRITE	300

struct operation {
	bool erase;
	uint32_t start, len;
};

static struct flash flash;
static uint64_t work_random;
static uint32_t write_head[MAX_BLOCKS];
static uint8_t *expected;	/* what each byte must be, unless it is harmed */
static uint8_t *other;		/* what else a harmed byte's page may hold */
static uint8_t *harmed;		/* non-zero until the block is erased again */
static uint8_t *seen;

static bool has_pages(void)
{
	return flash.info.writesize > 1;
}

static void plan_write(struct operation *op, uint32_t block)
{
	uint32_t page = flash.info.writesize;
	uint32_t room = flash.info.erasesize - write_head[block];

	op->start = block * flash.info.erasesize + write_head[block];
	op->len = page * (1 + random_below(&work_random, has_pages() ? MAX_PAGES : MAX_NOR_WRITE));
	if (op->len > room)
		op->len = room;
	random_payload(&work_random, other + op->start, op->len);
	write_head[block] += op->len;
}

static void plan_operation(struct operation *op)
{
	uint32_t block = random_below(&work_random, flash.info.size / flash.info.erasesize);

	op->erase = write_head[block] == flash.info.erasesize || !random_below(&work_random, 16);
	if (!op->erase) {
		plan_write(op, block);
		return;
	}
	op->start = block * flash.info.erasesize;
	op->len = flash.info.erasesize;
	/* Nothing more goes into the block until an erase succeeds. */
	write_head[block] = flash.info.erasesize;
}

static int perform(const struct operation *op)
{
	int ret;

	if (op->erase)
		ret = flash_erase(&flash, op->start, op->len);
	else
		ret = flash_write(&flash, op->start, other + op->start, op->len);
	if (ret)
		return ret;

	if (op->erase) {
		memset(other + op->start, 0xff, op->len);
		memset(harmed + op->start, 0, op->len);
		write_head[op->start / flash.info.erasesize] = 0;
	}
	memcpy(expected + op->start, other + op->start, op->len);
	return 0;
}

static bool reads_as(uint32_t start, uint32_t len, const uint8_t *model)
{
	return !flash_read(&flash, start, seen + start, len) &&
	       !memcmp(seen + start, model + start, len);
}

static uint32_t round_up(uint32_t value, uint32_t unit)
{
	return (value + unit - 1) / unit * unit;
}

/* Finds how far a cut write came. The check of the partition then judges the rest. */
static void settle_write(const struct torture *t, const struct operation *op)
{
	uint32_t end = op->start + op->len, at = op->start;
	uint32_t page = flash.info.writesize;
	uint32_t first, last;

	while (at < end && reads_as(at, page, other))
		at += page;
	memcpy(expected + op->start, other + op->start, at - op->start);

	first = at - at % t->unit;
	last = at < end ? first + t->unit : end;
	/* An unstable unit can read as complete: it is then the last one programmed. */
	if (t->mode == CUT_UNSTABLE) {
		while (first > op->start && is_erased(other + first - 1, 1))
			first--;
		if (first > op->start)
			first = (first - 1) / t->unit * t->unit;
	}
	if (first < op->start)
		first = op->start;
	if (last > end)
		last = end;
	memset(expected + first, 0xff, last - first);
	memset(harmed + first, 1, last - first);
	memset(other + last, 0xff, end - last);

	at = op->start / flash.info.erasesize;
	write_head[at] = round_up(write_head[at], t->unit);
}

static bool page_survived(uint32_t at)
{
	uint32_t page = flash.info.writesize;

	return !harmed[at] && !is_erased(expected + at, page) && reads_as(at, page, expected);
}

/* UBI trusts a block whose first page is intact, or is not blank and has an intact second. */
static bool looks_intact(uint32_t block)
{
	uint32_t page = flash.info.writesize;

	if (!flash_read(&flash, block, seen + block, page) && is_erased(seen + block, page))
		return false;
	return page_survived(block) || page_survived(block + page);
}

static bool settle_erase(struct torture *t, const struct operation *op)
{
	uint32_t page = flash.info.writesize, end = op->start + op->len;
	bool trusted = has_pages() && looks_intact(op->start);

	for (uint32_t at = op->start + page; trusted && at < end; at += page)
		if (!harmed[at] && !reads_as(at, page, expected))
			return failure(t, "the erase changed %#x and left the headers", at);

	for (uint32_t at = op->start; at < end; at++) {
		if (!harmed[at])
			other[at] = expected[at];
		expected[at] = 0xff;
		harmed[at] = 1;
	}
	return true;
}

static bool check_intact(struct torture *t, uint32_t start, uint32_t len)
{
	int ret = flash_read(&flash, start, seen + start, len);

	if (ret)
		return failure(t, "reading %u bytes at %#x: %s", len, start, strerror(-ret));
	if (!memcmp(seen + start, expected + start, len))
		return true;
	while (seen[start] == expected[start])
		start++;
	return failure(t, "byte %#x is %02x, not %02x", start, seen[start], expected[start]);
}

static bool check_harmed(struct torture *t, uint32_t start, uint32_t len)
{
	uint32_t page = flash.info.writesize;

	for (uint32_t at = start; has_pages() && at < start + len; at += page) {
		int ret = flash_read(&flash, at, seen + at, page);

		if (ret == -EBADMSG)
			continue;
		if (ret)
			return failure(t, "reading harmed page %#x: %s", at, strerror(-ret));
		if (!is_erased(seen + at, page) && memcmp(seen + at, other + at, page))
			return failure(t, "harmed page %#x gave wrong data as good", at);
	}
	return true;
}

static bool check_partition(struct torture *t)
{
	uint32_t size = flash.info.size, len;

	for (uint32_t at = 0; at < size; at += len) {
		const uint8_t *next = memchr(harmed + at, !harmed[at], size - at);

		len = next ? (uint32_t)(next - harmed) - at : size - at;
		if (!(harmed[at] ? check_harmed(t, at, len) : check_intact(t, at, len)))
			return false;
	}
	t->checks++;
	return true;
}

static bool survive_one_cut(struct torture *t)
{
	struct operation op;
	bool ok = true;
	int ret;

	arm_cut(t, t->span, has_pages() ? flash.info.erasesize / flash.info.writesize : 2);
	do {
		plan_operation(&op);
		ret = perform(&op);
	} while (!ret && has_power(t));
	if (has_power(t))
		return failure(t, "%s at %#x with the power on: %s",
			       op.erase ? "erase" : "write", op.start, strerror(-ret));
	count_cut(t);

	close(flash.fd);
	power_cycle(t);
	flash_open_number(&flash, t->partition);
	if (ret && op.erase)
		ok = settle_erase(t, &op);
	else if (ret)
		settle_write(t, &op);
	if (ok && check_partition(t))
		return true;

	printf("in flight: %s of %u bytes at %#x, which returned %d\n",
	       op.erase ? "erase" : "write", op.len, op.start, ret);
	return false;
}

static void play_round(struct torture *t)
{
	flash_open_number(&flash, t->partition);
	if (flash.info.size / flash.info.erasesize > MAX_BLOCKS)
		die("the partition has more than %d eraseblocks", MAX_BLOCKS);
	work_random = t->seed;
	memset(expected, 0xff, t->size);
	memset(other, 0xff, t->size);
	memset(harmed, 0, t->size);
	memset(write_head, 0, sizeof(write_head));

	while (!round_is_over(t) && survive_one_cut(t))
		;
	close(flash.fd);
}

int main(int argc, char **argv)
{
	static struct torture t;

	if (argc != 1 + TORTURE_ARGS)
		die("usage: torture-mtd " TORTURE_USAGE);
	torture_init(&t, argv + 1);
	expected = must_alloc(t.size);
	other = must_alloc(t.size);
	harmed = must_alloc(t.size);
	seen = must_alloc(t.size);
	return torture_run(&t, play_round);
}
