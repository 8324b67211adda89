// SPDX-License-Identifier: GPL-2.0-only
/*
 * Binds a device again and again, failing the first allocation of the probe,
 * then the second, and so on until a probe needs no more. A probe may fail or
 * manage without; one that fails must leave no MTD behind.
 */
#define _GNU_SOURCE
#include "rig.h"

static bool have_mtd(void)
{
	char list[256] = "";
	int fd = open("/proc/mtd", O_RDONLY);

	if (fd < 0 || read(fd, list, sizeof(list) - 1) < 0)
		die("cannot read /proc/mtd: %m");
	close(fd);
	return strstr(list, "\nmtd");
}

/* Returns the probe's result; @injected tells whether allocation @nth was reached. */
static int bind_failing(const char *driver, const char *device, unsigned int nth, bool *injected)
{
	int control = open("/proc/self/fail-nth", O_RDWR);
	int bind = open_in(driver, "bind", O_WRONLY);
	char text[16];
	int ret;

	if (control < 0 || bind < 0)
		die("cannot open fail-nth or bind: %m");
	if (write(control, text, sprintf(text, "%u", nth)) < 0)
		die("cannot write fail-nth: %m");
	ret = write(bind, device, strlen(device)) < 0 ? -errno : 0;
	if (pread(control, text, sizeof(text), 0) < 1 || write(control, "0", 1) < 0)
		die("cannot reset fail-nth: %m");
	*injected = text[0] == '0';
	close(bind);
	close(control);
	return ret;
}

int main(int argc, char **argv)
{
	unsigned int nth = 0, refused = 0;
	bool injected = true;

	if (argc != 3)
		die("usage: fail-each-allocation DRIVER_DIR DEVICE");

	while (injected) {
		int ret = bind_failing(argv[1], argv[2], ++nth, &injected);

		if (ret && !injected)
			die("the probe failed with all its memory: %s", strerror(-ret));
		if (!ret && !have_mtd())
			die("allocation %u: the probe succeeded with no MTD", nth);
		if (!ret)
			set_text(argv[1], "unbind", argv[2]);
		if (have_mtd())
			die("allocation %u: an MTD was left behind", nth);
		refused += !!ret;
	}
	printf("%u %u\n", nth - 1, refused);
	return 0;
}
