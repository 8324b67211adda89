/* SPDX-License-Identifier: GPL-2.0-only */
/* What the test programs share: seeded numbers, control files and MTD access. */
#ifndef RIG_H
#define RIG_H

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <mtd/mtd-user.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define COUNT(array)	(sizeof(array) / sizeof(*(array)))

/* For a fault of the rig itself; what the test is looking for is a failure. */
static inline noreturn void die(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fprintf(stderr, "%s: ", program_invocation_short_name);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
	va_end(args);
	exit(2);
}

static inline void *must_alloc(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		die("out of memory");
	return memory;
}

/* SplitMix64: any seed is good, and neighbouring seeds are unrelated. */
static inline uint64_t random_next(uint64_t *state)
{
	uint64_t z = *state += 0x9e3779b97f4a7c15ULL;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9ULL;
	z = (z ^ z >> 27) * 0x94d049bb133111ebULL;
	return z ^ z >> 31;
}

static inline uint32_t random_below(uint64_t *state, uint32_t limit)
{
	return (uint32_t)random_next(state) % limit;
}

static inline void random_fill(uint64_t *state, uint8_t *data, size_t len)
{
	for (size_t i = 0; i < len; i += 8) {
		uint64_t word = random_next(state);

		if (len - i >= 8)
			memcpy(data + i, &word, 8);
		else
			memcpy(data + i, &word, len - i);
	}
}

/* Noise, often with a run of 00h or FFh: the bytes that drivers treat specially. */
static inline void random_payload(uint64_t *state, uint8_t *data, size_t len)
{
	size_t start = random_below(state, len);
	size_t run = random_below(state, len - start + 1);
	unsigned int kind = random_below(state, 6);

	random_fill(state, data, len);
	if (kind < 2)
		memset(data + start, kind ? 0xff : 0x00, run);
}

static inline bool is_erased(const uint8_t *data, size_t len)
{
	return !len || (data[0] == 0xff && !memcmp(data, data + 1, len - 1));
}

static inline int open_in(const char *dir, const char *name, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	return open(path, flags);
}

static inline int try_set(const char *dir, const char *name, const char *value)
{
	int fd = open_in(dir, name, O_WRONLY);
	int ret;

	if (fd < 0)
		return -errno;
	ret = write(fd, value, strlen(value)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

static inline void set_text(const char *dir, const char *name, const char *value)
{
	int ret = try_set(dir, name, value);

	if (ret)
		die("cannot write \"%s\" to %s/%s: %s", value, dir, name, strerror(-ret));
}

static inline void set_number(const char *dir, const char *name, unsigned long value)
{
	char text[24];

	snprintf(text, sizeof(text), "%lu", value);
	set_text(dir, name, text);
}

/* Reads the first line. Returns false if there is no such file. */
static inline bool try_get(const char *dir, const char *name, char *text, size_t size)
{
	int fd = open_in(dir, name, O_RDONLY);
	ssize_t len;

	if (fd < 0)
		return false;
	len = read(fd, text, size - 1);
	close(fd);
	if (len < 0)
		return false;
	text[len] = '\0';
	text[strcspn(text, "\n")] = '\0';
	return true;
}

static inline unsigned long get_number(const char *dir, const char *name)
{
	char text[24];

	if (!try_get(dir, name, text, sizeof(text)))
		die("cannot read %s/%s: %m", dir, name);
	return strtoul(text, NULL, 0);
}

struct flash {
	int fd;
	struct mtd_info_user info;
};

static inline void flash_open(struct flash *flash, const char *path)
{
	flash->fd = open(path, O_RDWR);
	if (flash->fd < 0 || ioctl(flash->fd, MEMGETINFO, &flash->info))
		die("cannot open %s: %m", path);
}

static inline int flash_erase(const struct flash *flash, uint32_t start, uint32_t len)
{
	struct erase_info_user erase = { .start = start, .length = len };

	return ioctl(flash->fd, MEMERASE, &erase) ? -errno : 0;
}

static inline int transfer_result(ssize_t done, size_t wanted)
{
	if (done < 0)
		return -errno;
	return (size_t)done == wanted ? 0 : -EIO;
}

static inline int flash_write(const struct flash *flash, uint32_t start,
			      const void *data, size_t len)
{
	return transfer_result(pwrite(flash->fd, data, len, start), len);
}

static inline uint32_t flash_ecc_failures(const struct flash *flash)
{
	struct mtd_ecc_stats stats;

	if (ioctl(flash->fd, ECCGETSTATS, &stats))
		die("cannot read the ECC statistics: %m");
	return stats.failed;
}

/* read() hides an ECC failure, so this finds it in the statistics: -EBADMSG. */
static inline int flash_read(const struct flash *flash, uint32_t start, void *data, size_t len)
{
	uint32_t failures = flash_ecc_failures(flash);
	int ret = transfer_result(pread(flash->fd, data, len, start), len);

	if (ret)
		return ret;
	return flash_ecc_failures(flash) == failures ? 0 : -EBADMSG;
}

#endif /* RIG_H */
