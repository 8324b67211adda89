/* SPDX-License-Identifier: GPL-2.0-only */
/* Attaches UBI, and mounts and unmounts the file system of a torture run. */
#ifndef TORTURE_MOUNT_H
#define TORTURE_MOUNT_H

#include <mtd/ubi-user.h>
#include <sys/mount.h>

#include "steady.h"
#include "torture-state.h"

#define MOUNT_POINT	"/torture"
#define UBI_NUMBER	7
#define UBI_DEVICE	"/dev/ubi7"
#define UBI_VOLUME	"ubi7_0"

static struct {
	bool ubifs, fastmap;
	const char *options;
	bool attached;
	int root;			/* a descriptor, or -1 if it is not mounted */
	unsigned long fastmap_attaches;
	const char *failed_step;	/* for the report */
} fs = { .root = -1 };

/* Turns a system call's result into 0 or a negative errno. */
static inline int result(const char *step, long ret)
{
	if (ret >= 0)
		return 0;
	fs.failed_step = step;
	return -errno;
}

static inline int ubi_request(const char *step, const char *device, unsigned long request,
			      const void *argument)
{
	int fd = open(device, O_RDONLY);
	int ret;

	if (fd < 0)
		die("cannot open %s: %m", device);
	ret = result(step, ioctl(fd, request, argument));
	close(fd);
	return ret;
}

static inline int make_volume(void)
{
	const char *ubi = "/sys/class/ubi/ubi7";
	struct ubi_mkvol_req request = {
		.alignment = 1, .vol_type = UBI_DYNAMIC_VOLUME, .name_len = 1, .name = "t",
		.bytes = get_number(ubi, "avail_eraseblocks") * get_number(ubi, "eraseblock_size"),
	};

	return ubi_request("making the volume", UBI_DEVICE, UBI_IOCMKVOL, &request);
}

static inline int attach_ubi(const struct torture *t, bool format)
{
	struct ubi_attach_req request = {
		.ubi_num = UBI_NUMBER, .mtd_num = t->partition, .max_beb_per1024 = 1,
	};
	int ret = ubi_request("UBI attach", "/dev/ubi_ctrl", UBI_IOCATT, &request);

	if (ret)
		return ret;
	fs.attached = true;
	if (fs.fastmap && strstr(read_kernel_log(SYSLOG_READ_ALL), "attached by fastmap"))
		fs.fastmap_attaches++;
	steady_pause();
	return format ? make_volume() : 0;
}

static inline void open_root(const char *path)
{
	fs.root = open(path, O_RDONLY | O_DIRECTORY);
	if (fs.root < 0)
		die("cannot open %s: %m", path);
}

static inline void close_root(void)
{
	close(fs.root);
	fs.root = -1;
}

static inline int mount_fs(const struct torture *t, bool format)
{
	char source[16] = UBI_VOLUME;
	int ret = 0;

	/* The first of these may be very short. */
	steady_pause();
	steady_pause();
	if (fs.ubifs)
		ret = attach_ubi(t, format);
	else
		snprintf(source, sizeof(source), "mtd%d", t->partition);
	ret = ret ?: result("mount", mount(source, MOUNT_POINT, fs.ubifs ? "ubifs" : "jffs2",
					   MS_NOATIME, fs.options));
	if (ret)
		return ret;

	open_root(MOUNT_POINT);
	/* A JFFS2 writer spins while this thread finishes an erase. */
	if (!fs.ubifs)
		steady_give_way("jffs2_gcd_");
	return 0;
}

static inline void unmount_fs(void)
{
	const int32_t number = UBI_NUMBER;

	if (fs.root >= 0) {
		close_root();
		if (umount(MOUNT_POINT))
			die("cannot unmount: %m");
	}
	if (fs.attached && ubi_request("UBI detach", "/dev/ubi_ctrl", UBI_IOCDET, &number))
		die("cannot detach UBI: %m");
	fs.attached = false;
}

/* Makes the kernel forget the files that have been read, as if nobody had opened them. */
static inline void drop_caches(void)
{
	set_number("/proc/sys/vm", "drop_caches", 3);
}

#endif /* TORTURE_MOUNT_H */
