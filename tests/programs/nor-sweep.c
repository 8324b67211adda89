// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sweeps over a NOR device that are judged by the simulator's raw array, so
 * that a mistake made alike in writing and in reading does not cancel out.
 *
 *   nor-sweep SWEEP MTD ARRAY CHIPS CHIP_BYTES SWAP [OFFSET]
 *
 * sectors  erase each reported sector alone; prints how many there are
 * bytes    short transfers at every alignment near OFFSET
 * same     the device reads as what the array holds
 *
 * SWAP is 1 if the board crosses the two byte lanes of each chip, or else 0.
 */
#include <err.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define MAX_SIZE	(8 << 20)
#define WINDOW		32
#define LONGEST		9

static unsigned char expected[MAX_SIZE], found[MAX_SIZE], cells[MAX_SIZE];
static unsigned int chips, chip_bytes, swap;
static struct mtd_info_user info;
static int mtd, array;

static void transfer(int fd, bool writing, unsigned char *data, off_t offset, size_t length)
{
	ssize_t n;

	for (; length; data += n, offset += n, length -= n) {
		n = writing ? pwrite(fd, data, length, offset) : pread(fd, data, length, offset);
		if (n <= 0)
			err(1, "%s of %zu at %#llx", writing ? "write" : "read", length,
			    (long long)offset);
	}
}

/* The array holds one chip after the other. The range is whole bus words. */
static void read_cells(unsigned int offset, unsigned int length)
{
	unsigned int share = length / chips, chip, i;

	if (chips == 1 && !swap) {
		transfer(array, false, found + offset, offset, length);
		return;
	}
	for (chip = 0; chip < chips; chip++) {
		unsigned char *lanes = found + offset + chip * chip_bytes;

		transfer(array, false, cells, (chip * info.size + offset) / chips, share);
		for (i = 0; i < share; i += chip_bytes, lanes += chips * chip_bytes) {
			lanes[0] = cells[i + swap];
			lanes[chip_bytes - 1] = cells[i + chip_bytes - 1 - swap];
		}
	}
}

static void fill_cells(unsigned int offset, unsigned int length, int byte)
{
	unsigned int chip;

	memset(expected + offset, byte, length);
	for (chip = 0; chip < chips; chip++)
		transfer(array, true, expected + offset, (chip * info.size + offset) / chips,
			 length / chips);
}

static void write_device(unsigned int offset, unsigned int length)
{
	transfer(mtd, true, expected + offset, offset, length);
}

static void check(int fd, unsigned int offset, unsigned int length)
{
	if (fd == array)
		read_cells(offset, length);
	else
		transfer(mtd, false, found + offset, offset, length);
	if (!memcmp(found + offset, expected + offset, length))
		return;
	while (found[offset] == expected[offset])
		offset++;
	errx(1, "the %s has %02x at %#x, not %02x", fd == mtd ? "device" : "array",
	     found[offset], offset, expected[offset]);
}

/* Only the sector is refilled, so damage elsewhere stays for a later check. */
static void erase_alone(unsigned int start, unsigned int length)
{
	struct erase_info_user sector = { start, length };

	check(array, start, length);
	if (ioctl(mtd, MEMERASE, &sector))
		err(1, "erase of %#x at %#x", length, start);
	memset(expected + start, 0xff, length);
	check(array, start, length);
	fill_cells(start, length, 0x5a);
}

static void sweep_sectors(void)
{
	struct region_info_user region = { 0, info.erasesize, info.size / info.erasesize, 0 };
	unsigned int end = 0, sectors = 0, i;
	int count;

	if (ioctl(mtd, MEMGETREGIONCOUNT, &count))
		err(1, "region count");
	fill_cells(0, info.size, 0x5a);
	do {
		if (count && ioctl(mtd, MEMGETREGIONINFO, &region))
			err(1, "region %u", region.regionindex);
		if (region.offset != end)
			errx(1, "a region starts at %#x, not %#x", region.offset, end);
		for (i = 0; i < region.numblocks; i++, sectors++, end += region.erasesize)
			erase_alone(end, region.erasesize);
		region.regionindex++;
	} while ((int)region.regionindex < count);
	if (end != info.size)
		errx(1, "the regions end at %#x, the device at %#x", end, info.size);
	check(array, 0, info.size);
	printf("%u\n", sectors);
}

/* The neighbours are programmed first: they share a bus word with the ends. */
static void write_between_neighbours(unsigned int window, unsigned int offset, unsigned int length)
{
	unsigned int i;

	fill_cells(window, WINDOW, 0xff);
	for (i = offset - 1; i <= offset + length; i++)
		expected[i] = rand();
	write_device(offset - 1, 1);
	write_device(offset + length, 1);
	write_device(offset, length);
	check(array, window, WINDOW);
	check(mtd, offset, length);
}

static void sweep_bytes(unsigned int at)
{
	unsigned int offset, length;

	if (at < WINDOW || at > info.size - WINDOW || at % 4)
		errx(2, "%#x: too near an end, or not aligned", at);
	for (offset = at - 5; offset < at + 4; offset++)
		for (length = 1; length <= LONGEST; length++)
			write_between_neighbours(at - WINDOW / 2, offset, length);
}

static void compare_all(void)
{
	transfer(mtd, false, expected, 0, info.size);
	check(array, 0, info.size);
}

int main(int argc, char **argv)
{
	if (argc < 7)
		errx(2, "usage: nor-sweep SWEEP MTD ARRAY CHIPS CHIP_BYTES SWAP [OFFSET]");
	chips = atoi(argv[4]);
	chip_bytes = atoi(argv[5]);
	swap = atoi(argv[6]);
	if (chips < 1 || chips > 2 || chip_bytes > 2 || swap >= chip_bytes)
		errx(2, "there is no such bus");
	mtd = open(argv[2], O_RDWR);
	if (mtd < 0 || ioctl(mtd, MEMGETINFO, &info))
		err(1, "%s", argv[2]);
	if (info.size > MAX_SIZE)
		errx(1, "%s is too large", argv[2]);
	array = open(argv[3], O_RDWR);
	if (array < 0)
		err(1, "%s", argv[3]);

	if (argc == 7 && !strcmp(argv[1], "sectors"))
		sweep_sectors();
	else if (argc == 8 && !strcmp(argv[1], "bytes"))
		sweep_bytes(strtoul(argv[7], NULL, 0));
	else if (argc == 7 && !strcmp(argv[1], "same"))
		compare_all();
	else
		errx(2, "%s: unknown sweep, or wrong arguments", argv[1]);
	return 0;
}
