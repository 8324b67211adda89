// SPDX-License-Identifier: GPL-2.0-only
/*
 * Single MTD calls on a NOR device, at offsets and lengths that mtd-utils
 * would round, split or check first. read and write take any file.
 */
#include <err.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define MAX_TRANSFER	(8 << 20)
#define MAX_REGIONS	256

static unsigned char buffer[MAX_TRANSFER];

static unsigned int number(const char *text)
{
	char *end;
	unsigned long value = strtoul(text, &end, 0);

	if (!*text || *end || value > MAX_TRANSFER)
		errx(2, "%s: not an offset or a length", text);
	return value;
}

static int open_file(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

/* A device with sectors of one size reports no regions; that counts as one. */
static int get_regions(int fd, struct region_info_user *regions)
{
	struct mtd_info_user info;
	int count, i;

	if (ioctl(fd, MEMGETINFO, &info) || ioctl(fd, MEMGETREGIONCOUNT, &count))
		err(1, "geometry");
	if (count > MAX_REGIONS)
		errx(1, "%d erase regions", count);
	for (i = 0; i < count; i++) {
		regions[i].regionindex = i;
		if (ioctl(fd, MEMGETREGIONINFO, &regions[i]))
			err(1, "region %d", i);
	}
	if (count)
		return count;
	regions[0].offset = 0;
	regions[0].erasesize = info.erasesize;
	regions[0].numblocks = info.size / info.erasesize;
	return 1;
}

static void print_regions(int fd)
{
	struct region_info_user regions[MAX_REGIONS];
	int count = get_regions(fd, regions), i;

	for (i = 0; i < count; i++)
		printf("%ux%uK%c", regions[i].numblocks, regions[i].erasesize >> 10,
		       i + 1 < count ? ' ' : '\n');
}

/* The locked ranges as START-END in hex, or "none". */
static void print_locks(int fd)
{
	struct region_info_user regions[MAX_REGIONS];
	int count = get_regions(fd, regions), was_locked = 0, ranges = 0, i;
	struct erase_info_user sector = { 0, 0 };
	unsigned int n;

	for (i = 0; i < count; i++) {
		sector.length = regions[i].erasesize;
		for (n = 0; n < regions[i].numblocks; n++, sector.start += sector.length) {
			int locked = ioctl(fd, MEMISLOCKED, &sector);

			if (locked < 0)
				err(1, "lock status at %#x", sector.start);
			if (locked && !was_locked)
				printf("%s%x-", ranges++ ? " " : "", sector.start);
			if (!locked && was_locked)
				printf("%x", sector.start);
			was_locked = locked;
		}
	}
	if (was_locked)
		printf("%x", sector.start);
	puts(ranges ? "" : "none");
}

static void range_ioctl(int fd, unsigned long request, char **argv)
{
	struct erase_info_user range = { number(argv[3]), number(argv[4]) };

	if (ioctl(fd, request, &range))
		err(1, "%s", argv[1]);
}

static void print_bytes(size_t length)
{
	if (fwrite(buffer, 1, length, stdout) != length || fflush(stdout))
		err(1, "standard output");
}

static void transfer(int fd, int writing, off_t offset, size_t length)
{
	size_t done;
	ssize_t n;

	for (done = 0; done < length; done += n) {
		if (writing)
			n = pwrite(fd, buffer + done, length - done, offset + done);
		else
			n = pread(fd, buffer + done, length - done, offset + done);
		if (n < 0)
			err(1, writing ? "write" : "read");
		if (!n)
			errx(1, "end of file after %zu bytes", done);
	}
}

static void print_hex(size_t length)
{
	size_t i;

	for (i = 0; i < length; i++)
		printf("%02x", buffer[i]);
	putchar('\n');
}

static size_t parse_hex(const char *text)
{
	size_t length = strlen(text) / 2, i;

	for (i = 0; i < length; i++)
		if (sscanf(text + 2 * i, "%2hhx", &buffer[i]) != 1)
			errx(2, "%s: not hexadecimal", text);
	return length;
}

static void make_pattern(unsigned int seed, size_t length)
{
	unsigned int state = seed * 2654435761u | 1;
	size_t i;

	for (i = 0; i < length; i += sizeof(state)) {
		state ^= state << 13;
		state ^= state >> 17;
		state ^= state << 5;
		memcpy(buffer + i, &state, sizeof(state));
	}
}

/* Busybox's cmp goes byte by byte, which is slow for a whole chip. */
static void compare(int fd, off_t offset, const char *path)
{
	static unsigned char expected[1 << 16];
	int other = open_file(path, O_RDONLY);
	ssize_t length, i;

	for (; (length = read(other, expected, sizeof(expected))) > 0; offset += length) {
		transfer(fd, 0, offset, length);
		if (!memcmp(buffer, expected, length))
			continue;
		for (i = 0; buffer[i] == expected[i];)
			i++;
		errx(1, "%02x at %#llx, where %s has %02x", buffer[i], (long long)(offset + i),
		     path, expected[i]);
	}
	if (length < 0)
		err(1, "%s", path);
}

static void explain_arguments(void)
{
	errx(2, "usage: nor-io regions|locks MTD\n"
		"       nor-io erase|lock|unlock MTD OFFSET LENGTH\n"
		"       nor-io read|peek FILE OFFSET LENGTH    (bytes or hex to stdout)\n"
		"       nor-io write FILE OFFSET               (bytes from stdin)\n"
		"       nor-io holds FILE OFFSET OTHER-FILE\n"
		"       nor-io poke FILE OFFSET HEX\n"
		"       nor-io pattern SEED LENGTH\n"
		"       nor-io repeat BYTE LENGTH");
}

#define IS(name, words)	(argc == (words) + 2 && !strcmp(argv[1], name))

int main(int argc, char **argv)
{
	if (IS("regions", 1)) {
		print_regions(open_file(argv[2], O_RDONLY));
	} else if (IS("locks", 1)) {
		print_locks(open_file(argv[2], O_RDONLY));
	} else if (IS("erase", 3)) {
		range_ioctl(open_file(argv[2], O_RDWR), MEMERASE, argv);
	} else if (IS("lock", 3)) {
		range_ioctl(open_file(argv[2], O_RDWR), MEMLOCK, argv);
	} else if (IS("unlock", 3)) {
		range_ioctl(open_file(argv[2], O_RDWR), MEMUNLOCK, argv);
	} else if (IS("read", 3)) {
		transfer(open_file(argv[2], O_RDONLY), 0, number(argv[3]), number(argv[4]));
		print_bytes(number(argv[4]));
	} else if (IS("peek", 3)) {
		transfer(open_file(argv[2], O_RDONLY), 0, number(argv[3]), number(argv[4]));
		print_hex(number(argv[4]));
	} else if (IS("write", 2)) {
		transfer(open_file(argv[2], O_WRONLY), 1, number(argv[3]),
			 fread(buffer, 1, sizeof(buffer), stdin));
	} else if (IS("holds", 3)) {
		compare(open_file(argv[2], O_RDONLY), number(argv[3]), argv[4]);
	} else if (IS("poke", 3)) {
		transfer(open_file(argv[2], O_WRONLY), 1, number(argv[3]), parse_hex(argv[4]));
	} else if (IS("pattern", 2)) {
		make_pattern(number(argv[2]), number(argv[3]));
		print_bytes(number(argv[3]));
	} else if (IS("repeat", 2)) {
		memset(buffer, number(argv[2]), number(argv[3]));
		print_bytes(number(argv[3]));
	} else {
		explain_arguments();
	}
	return 0;
}
