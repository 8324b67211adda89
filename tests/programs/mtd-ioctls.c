// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts every ioctl of mtdchar, and read() and write(), to an MTD with good, odd and
 * out-of-range arguments. Prints a line for each: "request: outcome". No line holds a
 * size or an offset, so the output for two devices can be compared.
 *
 * It uses the last two eraseblocks, marks one bad and locks the OTP area. With "geometry"
 * it only asks for that, and changes nothing.
 */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/blkpg.h>
#include <linux/fs.h>
#include <mtd/mtd-user.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define COUNT(array)	(sizeof(array) / sizeof((array)[0]))
/* The kernel means to keep this one to itself. */
#define ENOTSUPP	524
#define MAX_PAGE	2048
/* The last block starts with two written pages and two blank ones, which are watched. */
#define WATCHED_PAGES	4
#define FAR_AWAY	0x100000000ULL

struct range {
	const char *name;
	uint64_t start;
	uint64_t len;
};

static const char *const mode_names[] = { "place", "auto", "raw", "unknown mode" };

static const char *path;
static struct mtd_info_user info;
static uint64_t page, block, size, written, blank;
static uint32_t free_at, free_len;
static uint8_t before[WATCHED_PAGES * MAX_PAGE], payload[WATCHED_PAGES * MAX_PAGE];
static uint8_t buffer[WATCHED_PAGES * MAX_PAGE], oob[4097];
static int fd;

static int open_device(int flags)
{
	int file = open(path, flags);

	if (file < 0)
		err(1, "%s", path);
	return file;
}

/* Starts a line. Returns whether the call succeeded. */
static bool report(const char *request, const char *detail, long ret)
{
	const char *error = errno == ENOTSUPP ? "ENOTSUPP" : strerrorname_np(errno);

	printf("\n%s %s: %s", request, detail, ret < 0 ? error : "ok");
	return ret >= 0;
}

static void add(const char *remark)
{
	printf(", %s", remark);
}

static void add_count(uint64_t done, uint64_t asked)
{
	if (done != asked)
		add(!done ? "nothing" : done < asked ? "a part" : "more than asked");
}

static void prepare(void)
{
	struct erase_info_user last = { written, block };

	if (ioctl(fd, MEMERASE, &last) || pwrite(fd, before, 2 * page, written) != 2 * (long)page)
		err(1, "cannot fill the last block");
}

/* Says what became of the watched pages, where @data (or FFh) was to go, and restores them. */
static void add_effect(const struct range *range, const uint8_t *data)
{
	static uint8_t seen[sizeof(before)], asked[sizeof(before)];
	uint64_t i, len = WATCHED_PAGES * page;

	for (i = 0; i < len; i++) {
		uint64_t at = written + i - range->start;

		asked[i] = written + i < range->start || at >= range->len ? before[i] :
			   data ? data[at] : 0xff;
	}
	if (pread(fd, seen, len, written) != (long)len)
		add("unreadable");
	else if (!memcmp(seen, before, len))
		add("no change");
	else
		add(memcmp(seen, asked, len) ? "other data" : "done");
	prepare();
}

static void check_data(uint64_t start, uint64_t len)
{
	uint64_t i;

	for (i = 0; i < len; i++) {
		uint64_t at = start + i - written;

		if (buffer[i] != (at < WATCHED_PAGES * page ? before[at] : 0xff)) {
			add("wrong data");
			return;
		}
	}
}

static void ask_geometry(void)
{
	struct region_info_user region = { };
	struct nand_ecclayout_user layout;
	struct mtd_ecc_stats stats;
	struct nand_oobinfo old;
	int count = 0;

	report("MEMGETINFO", "good", ioctl(fd, MEMGETINFO, &info));
	printf(", type %u, flags %#x", info.type, info.flags);
	if (report("MEMGETREGIONCOUNT", "good", ioctl(fd, MEMGETREGIONCOUNT, &count)))
		printf(", %d", count);
	report("MEMGETREGIONINFO", "first", ioctl(fd, MEMGETREGIONINFO, &region));
	region.regionindex = count;
	report("MEMGETREGIONINFO", "after the last", ioctl(fd, MEMGETREGIONINFO, &region));
	if (report("ECCGETSTATS", "good", ioctl(fd, ECCGETSTATS, &stats)))
		add(stats.corrected | stats.failed | stats.badblocks ? "some faults" : "no faults");
	report("MEMGETOOBSEL", "good", ioctl(fd, MEMGETOOBSEL, &old));
	if (report("ECCGETLAYOUT", "good", ioctl(fd, ECCGETLAYOUT, &layout))) {
		add(layout.eccbytes ? "ECC bytes" : "no ECC bytes");
		add(layout.oobavail ? "free bytes" : "no free bytes");
		free_at = layout.oobfree[0].offset;
		free_len = layout.oobavail;
	}

	page = info.writesize > 1 ? info.writesize : MAX_PAGE;
	block = info.erasesize;
	size = info.size;
	written = size - block;
	blank = written + 2 * page;
	if (page > MAX_PAGE || block < 2 * WATCHED_PAGES * page)
		errx(1, "%s has pages of %u bytes in blocks of %u", path, info.writesize,
		     info.erasesize);
}

static void ask_erases(void)
{
	const struct range ranges[] = {
		{ "one block", written, block },
		{ "two blocks", written - block, 2 * block },
		{ "no bytes", written, 0 },
		{ "no bytes at an odd place", written + 1, 0 },
		{ "one page", written, page },
		{ "from the second page", written - block + page, block },
		{ "over the end", written, 2 * block },
		{ "at the end", size, block },
		{ "wrapping length", written, -block },
		{ "4 GiB further", written + FAR_AWAY, block },
		{ "4 GiB longer", written, block + FAR_AWAY },
		{ "negative place", -block, block },
	};
	const struct range *r;

	for (r = ranges; r < ranges + COUNT(ranges); r++) {
		struct erase_info_user64 wide = { r->start, r->len };
		struct erase_info_user narrow = { r->start, r->len };

		report("MEMERASE64", r->name, ioctl(fd, MEMERASE64, &wide));
		add_effect(r, NULL);
		if (strstr(r->name, "GiB"))
			continue;
		report("MEMERASE", r->name, ioctl(fd, MEMERASE, &narrow));
		add_effect(r, NULL);
	}
}

static void ask_locks(void)
{
	const struct range ranges[] = {
		{ "one block", written, block },
		{ "no bytes", written, 0 },
		{ "one byte", written + 1, 1 },
		{ "over the end", written, 2 * block },
		{ "at the end", size, block },
	};
	const struct range *r;

	for (r = ranges; r < ranges + COUNT(ranges); r++) {
		struct erase_info_user range = { r->start, r->len };
		int locked;

		report("MEMLOCK", r->name, ioctl(fd, MEMLOCK, &range));
		locked = ioctl(fd, MEMISLOCKED, &range);
		if (report("MEMISLOCKED", r->name, locked))
			add(locked ? "locked" : "not locked");
		report("MEMUNLOCK", r->name, ioctl(fd, MEMUNLOCK, &range));
	}
}

static void ask_read(const struct range *r, unsigned int mode, uint32_t oob_len)
{
	struct mtd_read_req req = {
		.start = r->start, .len = r->len, .ooblen = oob_len, .mode = mode,
		.usr_data = r->len ? (uintptr_t)buffer : 0,
		.usr_oob = oob_len ? (uintptr_t)oob : 0,
	};
	char request[32];

	snprintf(request, sizeof(request), "MEMREAD %s", mode_names[mode]);
	if (!report(request, r->name, ioctl(fd, MEMREAD, &req)))
		return;
	add_count(req.len, r->len);
	check_data(r->start, req.len);
	if (req.ooblen != oob_len)
		add(req.ooblen ? "a part of the OOB" : "no OOB");
}

static void ask_reads(void)
{
	const struct range ranges[] = {
		{ "two pages", written, 2 * page },
		{ "a blank page", blank, page },
		{ "no bytes", written, 0 },
		{ "three odd bytes", written + 1, 3 },
		{ "across two pages", written + page - 1, 2 },
		{ "over the end", size - page, 2 * page },
		{ "at the end", size, page },
		{ "4 GiB further", written + FAR_AWAY, page },
	};
	const struct range *r;
	unsigned int mode;

	for (r = ranges; r < ranges + COUNT(ranges); r++) {
		ssize_t got = pread(fd, buffer, r->len, r->start);

		if (report("read", r->name, got)) {
			add_count(got, r->len);
			check_data(r->start, got);
		}
		ask_read(r, MTD_OPS_PLACE_OOB, 0);
		ask_read(r, MTD_OPS_RAW, 0);
	}
	for (mode = 0; mode < COUNT(mode_names); mode++) {
		uint32_t all = mode == MTD_OPS_AUTO_OOB ? free_len : info.oobsize;

		ask_read(&(struct range){ "a page and its OOB", written, page }, mode, all);
		ask_read(&(struct range){ "a page and more OOB", written, page }, mode, all + 1);
		ask_read(&(struct range){ "OOB of two pages", written, 0 }, mode, 2 * all);
		ask_read(&(struct range){ "OOB over the end", size - page, 0 }, mode, 2 * all);
	}
}

static void ask_write(const struct range *r, unsigned int mode, uint32_t oob_len)
{
	struct mtd_write_req req = {
		.start = r->start, .len = r->len, .ooblen = oob_len, .mode = mode,
		.usr_data = r->len ? (uintptr_t)payload : 0,
		.usr_oob = oob_len ? (uintptr_t)payload : 0,
	};
	struct mtd_read_req back = {
		.start = r->start, .ooblen = oob_len, .mode = mode, .usr_oob = (uintptr_t)oob,
	};
	char request[32];

	snprintf(request, sizeof(request), "MEMWRITE %s", mode_names[mode]);
	if (report(request, r->name, ioctl(fd, MEMWRITE, &req)) && oob_len)
		add(ioctl(fd, MEMREAD, &back) || memcmp(oob, payload, oob_len) ? "OOB differs" :
										 "OOB kept");
	add_effect(r, payload);
}

static void ask_plain_write(const struct range *r, const uint8_t *data)
{
	ssize_t put = pwrite(fd, data, r->len, r->start);

	if (report("write", r->name, put))
		add_count(put, r->len);
	add_effect(r, data);
}

static void ask_writes(void)
{
	const struct range ranges[] = {
		{ "two pages", blank, 2 * page },
		{ "no bytes", blank, 0 },
		{ "three bytes", blank, 3 },
		{ "a quarter of a page", blank + page / 4, page / 4 },
		{ "a page at an odd place", blank + 1, page },
		{ "over other data", written, page },
		{ "over the end", size - page, 2 * page },
		{ "at the end", size, page },
		{ "4 GiB further", blank + FAR_AWAY, page },
	};
	const struct range *r;
	unsigned int mode;

	for (r = ranges; r < ranges + COUNT(ranges); r++) {
		ask_plain_write(r, payload);
		ask_write(r, MTD_OPS_PLACE_OOB, 0);
	}
	ask_plain_write(&(struct range){ "the same data again", written, page }, before);
	ask_plain_write(&(struct range){ "FFh over data", written, page }, before + 2 * page);
	ask_write(ranges, MTD_OPS_RAW, 0);

	/* Raw NAND in Linux 6.1 never returns from a write in an unknown mode. */
	for (mode = 0; mode <= MTD_OPS_RAW; mode++) {
		uint32_t all = mode == MTD_OPS_AUTO_OOB ? free_len : info.oobsize;

		ask_write(&(struct range){ "a page and its OOB", blank, page }, mode, all);
		ask_write(&(struct range){ "a page and more OOB", blank, page }, mode, all + 1);
		ask_write(&(struct range){ "OOB alone", blank, 0 }, mode, all);
		ask_write(&(struct range){ "OOB of two pages", blank, 0 }, mode, 2 * all);
	}
}

/* In these requests the place's remainder is an offset in the OOB. */
static void ask_oob(void)
{
	const struct range ranges[] = {
		{ "free bytes", blank + free_at, 2 },
		{ "free bytes of a written page", written + free_at, 2 },
		{ "no bytes", blank, 0 },
		{ "one byte too many", blank + 1, info.oobsize },
		{ "after the last byte", blank + info.oobsize + 1, 1 },
		{ "4097 bytes", blank, sizeof(oob) },
		{ "at the end", size, 1 },
		{ "4 GiB further", blank + FAR_AWAY, 1 },
	};
	const struct range *r, none = { };

	for (r = ranges; r < ranges + COUNT(ranges); r++) {
		struct mtd_oob_buf64 put64 = { r->start, 0, r->len, (uintptr_t)payload };
		struct mtd_oob_buf64 get64 = { r->start, 0, r->len, (uintptr_t)oob };
		struct mtd_oob_buf put = { r->start, r->len, payload };
		struct mtd_oob_buf get = { r->start, r->len, oob };
		bool stored;

		stored = report("MEMWRITEOOB64", r->name, ioctl(fd, MEMWRITEOOB64, &put64));
		if (stored)
			add_count(put64.length, r->len);
		if (stored && r->len)
			add(ioctl(fd, MEMREADOOB64, &get64) || memcmp(oob, payload, r->len) ?
			    "OOB differs" : "OOB kept");
		add_effect(&none, NULL);
		get64.length = r->len;
		if (report("MEMREADOOB64", r->name, ioctl(fd, MEMREADOOB64, &get64)))
			add_count(get64.length, r->len);
		if (r->start >= FAR_AWAY)
			continue;

		report("MEMWRITEOOB", r->name, ioctl(fd, MEMWRITEOOB, &put));
		add_effect(&none, NULL);
		report("MEMREADOOB", r->name, ioctl(fd, MEMREADOOB, &get));
	}
}

static void ask_file_modes(void)
{
	static const char *const names[] = {
		"normal", "factory OTP", "user OTP", "raw", "unknown",
	};
	unsigned int mode;

	for (mode = 0; mode < COUNT(names); mode++)
		report("MTDFILEMODE", names[mode], ioctl(fd, MTDFILEMODE, mode));
	if (!ioctl(fd, MTDFILEMODE, MTD_FILE_MODE_RAW) &&
	    report("read", "in raw mode", pread(fd, buffer, page, written)))
		check_data(written, page);
	ioctl(fd, MTDFILEMODE, MTD_FILE_MODE_NORMAL);
}

static void ask_otp(void)
{
	static const char *const names[] = { "off", "factory", "user", "unknown" };
	struct otp_info *areas = (void *)buffer, far = { .start = 1 << 30, .length = 1 };
	int mode, count;

	for (mode = 0; mode < (int)COUNT(names); mode++) {
		*areas = (struct otp_info){ .length = 256 };
		report("OTPSELECT", names[mode], ioctl(fd, OTPSELECT, &mode));
		if (report("OTPGETREGIONCOUNT", names[mode], ioctl(fd, OTPGETREGIONCOUNT, &count)))
			printf(", %d", count);
		report("OTPGETREGIONINFO", names[mode], ioctl(fd, OTPGETREGIONINFO, areas));
		report("OTPERASE", names[mode], ioctl(fd, OTPERASE, areas));
		report("OTPLOCK out of range,", names[mode], ioctl(fd, OTPLOCK, &far));
		report("OTPLOCK", names[mode], ioctl(fd, OTPLOCK, areas));
	}
}

static int change_partition(int op, uint64_t start, uint64_t len, int number)
{
	struct blkpg_partition part = { .start = start, .length = len, .pno = number,
					.devname = "part" };
	struct blkpg_ioctl_arg arg = { .op = op, .datalen = sizeof(part), .data = &part };

	return ioctl(fd, BLKPG, &arg);
}

/* The device is a partition, which takes no more, or the only MTD. So a new one is mtd1. */
static void ask_partitions(void)
{
	const struct range ranges[] = {
		{ "one block", written, block },
		{ "one page", written + page, page },
		{ "over the end", written, 2 * block },
		{ "at the end", size, block },
		{ "negative length", written, -block },
	};
	struct mtd_info_user part;
	const struct range *r;

	for (r = ranges; r < ranges + COUNT(ranges); r++) {
		int file;

		if (!report("BLKPG add", r->name,
			    change_partition(BLKPG_ADD_PARTITION, r->start, r->len, 0)))
			continue;
		file = open("/dev/mtd1", O_RDONLY);
		if (file < 0 || ioctl(file, MEMGETINFO, &part))
			err(1, "/dev/mtd1");
		add(part.flags & MTD_WRITEABLE ? "writable" : "read-only");
		add_count(part.size, r->len);
		close(file);
		report("BLKPG delete", r->name, change_partition(BLKPG_DEL_PARTITION, 0, 0, 1));
	}
	report("BLKPG delete", "no such partition", change_partition(BLKPG_DEL_PARTITION, 0, 0, 9));
	report("BLKPG", "unknown operation", change_partition(99, 0, 0, 0));
	report("BLKRRPART", "good", ioctl(fd, BLKRRPART));
}

static void ask_without_access(void)
{
#define REQUEST(name)	{ #name, name }
	static const struct {
		const char *name;
		unsigned long number;
	} requests[] = {
		REQUEST(MEMGETINFO), REQUEST(MEMERASE), REQUEST(MEMWRITEOOB), REQUEST(MEMREADOOB),
		REQUEST(MEMLOCK), REQUEST(MEMUNLOCK), REQUEST(MEMGETREGIONCOUNT),
		REQUEST(MEMGETREGIONINFO), REQUEST(MEMGETOOBSEL), REQUEST(MEMGETBADBLOCK),
		REQUEST(MEMSETBADBLOCK), REQUEST(OTPSELECT), REQUEST(OTPGETREGIONCOUNT),
		REQUEST(OTPGETREGIONINFO), REQUEST(OTPLOCK), REQUEST(ECCGETLAYOUT),
		REQUEST(ECCGETSTATS), REQUEST(MEMERASE64), REQUEST(MEMWRITEOOB64),
		REQUEST(MEMREADOOB64), REQUEST(MEMISLOCKED), REQUEST(MEMWRITE), REQUEST(OTPERASE),
		REQUEST(MEMREAD), REQUEST(BLKPG), REQUEST(BLKFLSBUF),
	};
	int read_only = open_device(O_RDONLY);
	unsigned int i;

	for (i = 0; i < COUNT(requests); i++) {
		report(requests[i].name, "with no argument", ioctl(fd, requests[i].number, NULL));
		report(requests[i].name, "with no argument, read-only",
		       ioctl(read_only, requests[i].number, NULL));
	}
	close(read_only);
}

static void ask_if_bad(const char *name, loff_t place)
{
	int bad = ioctl(fd, MEMGETBADBLOCK, &place);

	if (report("MEMGETBADBLOCK", name, bad))
		add(bad ? "bad" : "good");
}

static void ask_bad_blocks(void)
{
	const struct range places[] = {
		{ "at the end", size, 0 },
		{ "4 GiB further", written + FAR_AWAY, 0 },
		{ "negative place", -block, 0 },
		{ "inside a block", written - block + page + 1, 0 },
		{ "the same block again", written - block, 0 },
	};
	struct erase_info_user marked = { written - block, block };
	struct mtd_ecc_stats stats;
	const struct range *r;

	for (r = places; r < places + COUNT(places); r++) {
		loff_t place = r->start;

		ask_if_bad(r->name, place);
		report("MEMSETBADBLOCK", r->name, ioctl(fd, MEMSETBADBLOCK, &place));
	}
	ask_if_bad("the next block", written);
	if (report("ECCGETSTATS", "after the mark", ioctl(fd, ECCGETSTATS, &stats)))
		printf(", %u bad", stats.badblocks);
	report("read", "a marked block", pread(fd, buffer, page, marked.start));
	report("MEMERASE", "a marked block", ioctl(fd, MEMERASE, &marked));
	report("write", "a marked block", pwrite(fd, payload, page, marked.start + 2 * page));
}

int main(int argc, char **argv)
{
	size_t i;

	if (argc != 2 && (argc != 3 || strcmp(argv[2], "geometry")))
		errx(2, "usage: mtd-ioctls DEVICE [geometry]");
	path = argv[1];
	fd = open_device(O_RDWR);

	ask_geometry();
	if (argc == 3)
		return putchar('\n') == EOF;

	for (i = 0; i < sizeof(before); i++) {
		before[i] = i < 2 * page ? rand() : 0xff;
		payload[i] = rand() & 0x7f;
	}
	prepare();

	ask_reads();
	ask_erases();
	ask_writes();
	ask_oob();
	ask_locks();
	ask_file_modes();
	ask_partitions();
	ask_without_access();
	ask_otp();
	ask_bad_blocks();
	putchar('\n');
	return 0;
}
