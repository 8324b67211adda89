/* SPDX-License-Identifier: GPL-2.0-only */
/* The file system with which a round starts. No power cut falls in this part. */
#ifndef TORTURE_START_H
#define TORTURE_START_H

#include <sys/statvfs.h>

#include "torture-device.h"
#include "torture-work.h"

#define IMAGE_TREE	"/tmp/torture-tree"
#define IMAGE		"/tmp/torture-image"
/* What the ballast leaves free. The hot files soon need more. */
#define ROOM		12288

/* A round's seed chooses each of these. The periods share no factor, so all mixes occur. */
static inline bool starts_from_image(const struct torture *t)
{
	return !fs.ubifs && t->seed % 3 == 2;
}

static inline bool starts_nearly_full(const struct torture *t)
{
	return t->seed % 4 == 3;
}

static inline const char *compression(const struct torture *t)
{
	switch (t->seed % 5) {
	case 1:
		return "compr=lzo";
	case 2:
		return "compr=zlib";
	case 4:
		return fs.ubifs ? "compr=zstd" : "";
	default:
		return "compr=none";
	}
}

/* Leaves the last name of each directory unused, and makes the one before it a hard link. */
static inline int plant_name(struct name *name)
{
	int place = (name - names) % NAMES_IN_DIR, ret;

	if (place == NAMES_IN_DIR - 1)
		return 0;
	if (place == NAMES_IN_DIR - 2 && name[-1].file->is.kind == REGULAR)
		ret = add_link(name - 1, name);
	else
		ret = create(name);
	commit_change();
	if (!ret && !place && can_change_xattr(name->file)) {
		ret = set_or_remove_xattr(name);
		commit_change();
	}
	return ret;
}

static inline int plant_tree(void)
{
	int ret = 0;

	for (size_t i = 1; !ret && i < COUNT(directories); i++)
		ret = result("mkdir", mkdirat(fs.root, directories[i].path, 0755));
	for (struct name *name = names; name < names + NAMES; name++)
		ret = ret ?: plant_name(name);
	return ret;
}

static inline void make_image(const struct mtd_info_user *info)
{
	char cleanmarker[16] = "-n", command[512];

	/* Without the right cleanmarkers, JFFS2 hits a BUG() in its summary code. */
	if (info->type != MTD_NANDFLASH)
		snprintf(cleanmarker, sizeof(cleanmarker), "-c %u",
			 info->writesize > 1 ? info->writesize : 12);
	snprintf(command, sizeof(command),
		 "mkfs.jffs2 -f -e %u %s -r %s -o %s.plain && sumtool -e %u %s -i %s.plain -o %s",
		 info->erasesize, cleanmarker, IMAGE_TREE, IMAGE,
		 info->erasesize, cleanmarker, IMAGE, IMAGE);
	if (system(command))
		die("this failed: %s", command);
}

static inline void write_image(const struct flash *flash)
{
	uint32_t block = flash->info.erasesize, page = flash->info.writesize;
	uint8_t *data = must_alloc(block);
	int fd = open(IMAGE, O_RDONLY);
	ssize_t len;

	for (uint32_t at = 0; (len = read(fd, data, block)) > 0; at += block) {
		memset(data + len, 0xff, block - len);
		if (flash_write(flash, at, data, (len + page - 1) / page * page))
			die("cannot write the image");
	}
	if (len < 0)
		die("cannot read %s: %m", IMAGE);
	close(fd);
	free(data);
}

/* As a factory would: mkfs.jffs2 and sumtool. */
static inline void install_image(const struct torture *t)
{
	struct flash flash;

	if (mkdir(IMAGE_TREE, 0755))
		die("cannot make %s: %m", IMAGE_TREE);
	open_root(IMAGE_TREE);
	/* The guest's /tmp cannot hold them. */
	has_xattrs = false;
	if (plant_tree())
		die("%s failed in %s", fs.failed_step, IMAGE_TREE);
	close_root();

	flash_open_number(&flash, t->partition);
	make_image(&flash.info);
	write_image(&flash);
	close(flash.fd);
	if (system("rm -r " IMAGE_TREE " " IMAGE " " IMAGE ".plain"))
		die("cannot remove %s", IMAGE_TREE);
}

/* mkfs.jffs2 has given the files other numbers. */
static inline int learn_inode_numbers(void)
{
	struct stat status;

	for (struct name *name = names; name < names + NAMES; name++) {
		if (!name->file)
			continue;
		if (fstatat(fs.root, name->path, &status, AT_SYMLINK_NOFOLLOW))
			return result("stat", -1);
		name->file->ino = status.st_ino;
	}
	return 0;
}

/* JFFS2 reports an eraseblock more than it can use. Once that is written, it stays full. */
static inline bool has_room(const struct torture *t)
{
	struct statvfs status;

	if (fstatvfs(fs.root, &status))
		die("cannot read the free space: %m");
	return fs.ubifs || status.f_bavail * status.f_frsize > t->block_size + t->size / 64;
}

/* Adds to a file until it has @limit bytes or no more fit. */
static inline int fill_file(const struct torture *t, const char *path, off_t limit, off_t *size)
{
	int fd = openat(fs.root, path, O_WRONLY | O_CREAT, 0644);
	uint8_t data[BALLAST_PIECE];
	int ret = result("open", fd);

	if (ret)
		return ret;
	for (*size = 0; *size < limit && has_room(t); *size += sizeof(data)) {
		ballast_piece(*size, data);
		ret = result("write", pwrite(fd, data, sizeof(data), *size));
		if (ret)
			break;
	}
	return sync_and_close(fd, ret == -ENOSPC ? 0 : ret);
}

/* The scratch file keeps a little room for the work. */
static inline int add_ballast(const struct torture *t)
{
	off_t room;

	return fill_file(t, SCRATCH, ROOM, &room) ?:
	       fill_file(t, BALLAST, t->size, &ballast_size) ?:
	       result("unlink", unlinkat(fs.root, SCRATCH, 0));
}

/* The partition must be erased. */
static inline int start_file_system(const struct torture *t)
{
	int ret;

	/* JFFS2 orders its blocks by a number that it carries from mount to mount. */
	if (!fs.ubifs && system("rmmod jffs2 && modprobe jffs2"))
		die("cannot reload JFFS2");
	work_random = t->seed;
	fs.options = compression(t);
	forget_tree();
	if (starts_from_image(t))
		install_image(t);

	ret = mount_fs(t, true);
	if (!ret) {
		/* The kernel may have been built without them. */
		has_xattrs = fgetxattr(fs.root, XATTR_NAME, NULL, 0) < 0 && errno == ENODATA;
		ret = starts_from_image(t) ? learn_inode_numbers() : plant_tree();
	}
	if (!ret && starts_nearly_full(t))
		ret = add_ballast(t);
	unmount_fs();
	return ret;
}

#endif /* TORTURE_START_H */
