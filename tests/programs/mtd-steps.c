// SPDX-License-Identifier: GPL-2.0-only
/* MTD calls in quick succession on one open file, with no program starting in between. */
#include <err.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define USAGE \
	"usage: mtd-steps DEVICE STEP...\n" \
	"  read OFFSET BYTES    to standard output\n" \
	"  write OFFSET FILE\n" \
	"  erase OFFSET BYTES\n" \
	"  set FILE TEXT        as echo would"

static char data[1 << 17];

static size_t number(const char *text)
{
	return strtoul(text, NULL, 0);
}

static int open_file(const char *name, int flags)
{
	int fd = open(name, flags);

	if (fd < 0)
		err(1, "%s", name);
	return fd;
}

static int step_read(int fd, off_t offset, ssize_t len)
{
	if (len > (ssize_t)sizeof(data))
		errx(2, "at most %zu bytes", sizeof(data));
	return pread(fd, data, len, offset) != len || write(STDOUT_FILENO, data, len) != len;
}

static int step_write(int fd, off_t offset, const char *name)
{
	ssize_t len = read(open_file(name, O_RDONLY), data, sizeof(data));

	return len < 0 || pwrite(fd, data, len, offset) != len;
}

static int run_step(int fd, char **step)
{
	if (!strcmp(step[0], "read"))
		return step_read(fd, number(step[1]), number(step[2]));
	if (!strcmp(step[0], "write"))
		return step_write(fd, number(step[1]), step[2]);
	if (!strcmp(step[0], "erase"))
		return ioctl(fd, MEMERASE,
			     &(struct erase_info_user){ number(step[1]), number(step[2]) });
	if (!strcmp(step[0], "set"))
		return write(open_file(step[1], O_WRONLY), step[2], strlen(step[2])) < 0;
	errx(2, USAGE);
}

int main(int argc, char **argv)
{
	int fd, i;

	if (argc < 5 || (argc - 2) % 3)
		errx(2, USAGE);
	fd = open_file(argv[1], O_RDWR);
	for (i = 2; i < argc; i += 3)
		if (run_step(fd, argv + i))
			err(1, "%s %s %s", argv[i], argv[i + 1], argv[i + 2]);
	return 0;
}
