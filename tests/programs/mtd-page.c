// SPDX-License-Identifier: GPL-2.0-only
/* The MTD calls for NAND pages that mtd-utils does not offer one at a time. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define USAGE \
	"usage: mtd-page DEVICE write OFFSET MODE DATA-FILE OOB-FILE\n" \
	"       mtd-page DEVICE read OFFSET MODE DATA-BYTES OOB-BYTES\n" \
	"       mtd-page DEVICE mark-bad|is-bad OFFSET\n" \
	"MODE is place, auto or raw. A read fills data.out and oob.out, and prints the\n" \
	"bits corrected, the most in one page, and the pages beyond repair."

static uint8_t data[1 << 20], oob[1 << 15];

static uint8_t parse_mode(const char *name)
{
	if (!strcmp(name, "place"))
		return MTD_OPS_PLACE_OOB;
	if (!strcmp(name, "auto"))
		return MTD_OPS_AUTO_OOB;
	if (!strcmp(name, "raw"))
		return MTD_OPS_RAW;
	errx(2, USAGE);
}

static size_t parse_length(const char *text, size_t limit)
{
	size_t length = strtoul(text, NULL, 0);

	if (length > limit)
		errx(2, "at most %zu bytes", limit);
	return length;
}

static size_t load(const char *name, uint8_t *buf, size_t limit)
{
	FILE *file = fopen(name, "r");
	size_t length;

	if (!file)
		err(2, "%s", name);
	length = fread(buf, 1, limit, file);
	fclose(file);
	return length;
}

static void save(const char *name, const uint8_t *buf, size_t length)
{
	FILE *file = fopen(name, "w");

	if (!file || fwrite(buf, 1, length, file) != length || fclose(file))
		err(2, "%s", name);
}

static void write_pages(int fd, uint64_t offset, char **args)
{
	struct mtd_write_req req = {
		.start = offset,
		.mode = parse_mode(args[0]),
		.len = load(args[1], data, sizeof(data)),
		.ooblen = load(args[2], oob, sizeof(oob)),
	};

	req.usr_data = req.len ? (uintptr_t)data : 0;
	req.usr_oob = req.ooblen ? (uintptr_t)oob : 0;
	if (ioctl(fd, MEMWRITE, &req))
		err(1, "write");
}

static void read_pages(int fd, uint64_t offset, char **args)
{
	struct mtd_read_req req = {
		.start = offset,
		.mode = parse_mode(args[0]),
		.len = parse_length(args[1], sizeof(data)),
		.ooblen = parse_length(args[2], sizeof(oob)),
	};
	int failed;

	req.usr_data = req.len ? (uintptr_t)data : 0;
	req.usr_oob = req.ooblen ? (uintptr_t)oob : 0;
	/* EUCLEAN only advises scrubbing: the data is good. */
	failed = ioctl(fd, MEMREAD, &req) && errno != EUCLEAN;
	if (failed)
		warn("read");
	save("data.out", data, req.len);
	save("oob.out", oob, req.ooblen);
	printf("%u %u %u\n", req.ecc_stats.corrected_bitflips, req.ecc_stats.max_bitflips,
	       req.ecc_stats.uncorrectable_errors);
	exit(failed);
}

static int block_call(int fd, unsigned long call, uint64_t offset)
{
	int result = ioctl(fd, call, &offset);

	if (result < 0)
		err(1, "bad-block call");
	return result;
}

int main(int argc, char **argv)
{
	uint64_t offset;
	int fd;

	if (argc < 4)
		errx(2, USAGE);
	fd = open(argv[1], strcmp(argv[2], "read") && strcmp(argv[2], "is-bad") ?
			   O_RDWR : O_RDONLY);
	if (fd < 0)
		err(1, "%s", argv[1]);
	offset = strtoull(argv[3], NULL, 0);

	if (argc == 7 && !strcmp(argv[2], "write"))
		write_pages(fd, offset, argv + 4);
	else if (argc == 7 && !strcmp(argv[2], "read"))
		read_pages(fd, offset, argv + 4);
	else if (argc == 4 && !strcmp(argv[2], "mark-bad"))
		block_call(fd, MEMSETBADBLOCK, offset);
	else if (argc == 4 && !strcmp(argv[2], "is-bad"))
		printf("%d\n", block_call(fd, MEMGETBADBLOCK, offset));
	else
		errx(2, USAGE);
	return 0;
}
