// SPDX-License-Identifier: GPL-2.0-only
/* Reads through the MTD devices. A descriptor that is read-only can neither write nor erase. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <mtd/mtd-user.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "reader.h"

/* MEMREAD of Linux 6.1, which the headers of many cross compilers predate. */
struct read_request {
	__u64 start;
	__u64 len;
	__u64 oob_len;
	__u64 data;
	__u64 oob;
	__u8 mode;
	__u8 padding[7];
	__u32 ecc_stats[3];
};

#define READ_WITH_OOB	_IOWR('M', 26, struct read_request)

static char *attribute(const char *directory, const char *name, char *value, size_t size)
{
	char *path = text_of("%s/%s", directory, name);
	FILE *file = fopen(path, "r");

	if (!file || !fgets(value, size, file))
		value[0] = 0;
	if (file)
		fclose(file);
	free(path);
	return value;
}

static void add_piece(struct chip *chip, const char *directory)
{
	struct piece *piece = &chip->pieces[chip->piece_count];
	char value[256], *path;

	piece->start = strtoul(attribute(directory, "offset", value, sizeof(value)), NULL, 10);
	piece->size = strtoul(attribute(directory, "size", value, sizeof(value)), NULL, 10);
	/* AND's normal device is smaller than the chip, and needs a table. */
	if (chip->family == AND && piece->size != chip->sectors * chip->data_size) {
		chip->has_table = true;
		return;
	}

	path = text_of("/dev%s", strrchr(directory, '/'));
	piece->fd = open(path, O_RDONLY);
	if (piece->fd < 0)
		die("%s: %s", path, strerror(errno));
	free(path);
	chip->piece_count++;
}

static const struct piece *piece_at(const struct chip *chip, u32 offset)
{
	unsigned int i;

	for (i = 0; i < chip->piece_count; i++)
		if (offset - chip->pieces[i].start < chip->pieces[i].size)
			return &chip->pieces[i];
	return NULL;
}

static bool is_covered(const struct chip *chip)
{
	const struct piece *piece;
	u32 at;

	for (at = 0; (piece = piece_at(chip, at)); at = piece->start + piece->size)
		;
	return at && at >= chip->sectors * chip->data_size;
}

/* Takes the whole chip's device, or its partitions if they leave nothing out. */
void open_chip(struct chip *chip)
{
	char *pattern = text_of("/sys/bus/platform/devices/%s/mtd/mtd*[0-9]", chip->name);
	glob_t found;
	size_t i;

	if (!glob(pattern, 0, NULL, &found)) {
		chip->pieces = allocate(found.gl_pathc, sizeof(*chip->pieces));
		for (i = 0; i < found.gl_pathc; i++)
			add_piece(chip, found.gl_pathv[i]);
		globfree(&found);
	}
	free(pattern);
	if (!chip->pieces || is_covered(chip))
		return;

	chip->piece_count = 0;
	if (chip->family == AND)
		chip->obstacle = "the chip has no raw device; load hitachi-and with raw=1";
	else
		chip->obstacle = text_of("%s. %s, %s",
					 "its partitions leave part of it out; remove them from its device tree node",
					 "If they come from a table on the chip, such as RedBoot's",
					 "set linux,part-probe = \"cmdlinepart\" in the node");
}

static u32 ecc_failures(const struct piece *piece)
{
	struct mtd_ecc_stats stats = { };

	ioctl(piece->fd, ECCGETSTATS, &stats);
	return stats.failed;
}

/* Returns 0 or a negative errno. With -EBADMSG, which read() hides, the data is there too. */
int read_bytes(const struct chip *chip, u32 offset, u32 len, u8 *buf)
{
	int error = 0;

	while (len) {
		const struct piece *piece = piece_at(chip, offset);
		u32 at = offset - piece->start, failures = ecc_failures(piece);
		ssize_t done;

		done = pread(piece->fd, buf, len < piece->size - at ? len : piece->size - at, at);
		if (done <= 0)
			return done ? -errno : -EIO;
		if (ecc_failures(piece) != failures)
			error = -EBADMSG;
		offset += done;
		buf += done;
		len -= done;
	}
	return error;
}

/* Both parts of a sector come from one pass of SC, with no command but the plain read. */
static int read_with_oob(const struct chip *chip, u32 first, u32 count, u8 *buf)
{
	static u8 data[BURST_SECTORS * MAX_SECTOR];
	u32 i, oob_size = chip->sector_size - chip->data_size;
	u8 *oob = data + count * chip->data_size;
	struct read_request request = {
		.start = first * chip->data_size,
		.len = count * chip->data_size,
		.oob_len = count * oob_size,
		.data = (uintptr_t)data,
		.oob = (uintptr_t)oob,
		.mode = MTD_OPS_RAW,
	};

	if (ioctl(chip->pieces->fd, READ_WITH_OOB, &request))
		return -errno;
	if (request.len + request.oob_len != count * chip->sector_size)
		return -EIO;

	for (i = 0; i < count; i++, buf += chip->sector_size) {
		memcpy(buf, data + i * chip->data_size, chip->data_size);
		memcpy(buf + chip->data_size, oob + i * oob_size, oob_size);
	}
	return 0;
}

/* Backwards, or the driver would read ahead. */
static int read_by_pages(const struct chip *chip, u32 offset, u32 len, u8 *buf)
{
	int error = 0;

	while (len && is_answer(error)) {
		len -= PAGE_BYTES;
		error = read_bytes(chip, offset + len, PAGE_BYTES, buf + len) ?: error;
	}
	return error;
}

/* As read_bytes(), for up to BURST_SECTORS. */
int read_sectors(const struct chip *chip, u32 first, u32 count, u8 *buf)
{
	if (chip->family == AND)
		return read_with_oob(chip, first, count, buf);
	if (chip->by_pages)
		return read_by_pages(chip, first * chip->data_size, count * chip->data_size, buf);

	return read_bytes(chip, first * chip->data_size, count * chip->data_size, buf);
}

/*
 * Returns 0 or a negative errno. A NOR chip that is gone reads like a blank one, but
 * nor29 checks the ID whenever it reads a lock. The other drivers check each read.
 */
int ask_for_id(const struct chip *chip)
{
	struct erase_info_user range = { .length = 1 };

	if (chip->family != NOR || ioctl(chip->pieces->fd, MEMISLOCKED, &range) >= 0)
		return 0;

	return errno == EIO || errno == ETIMEDOUT ? -errno : 0;
}
