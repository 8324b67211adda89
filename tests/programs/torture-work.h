/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Random changes to the tree. Each function describes its change in the record
 * first, and then makes and syncs it. The caller commits it to the record.
 */
#ifndef TORTURE_WORK_H
#define TORTURE_WORK_H

#include <sys/stat.h>
#include <sys/xattr.h>

#include "torture-mount.h"
#include "torture-tree.h"

#define MAX_CHANGE	5000
#define MAX_COLD_FILE	1500
#define MAX_LINK_TARGET	200

static uint64_t work_random;
static bool has_xattrs;

static inline unsigned int work_choice(unsigned int limit)
{
	return random_below(&work_random, limit);
}

/* Half of the data repeats itself, so that it can be compressed. */
static inline void invent_data(uint8_t *data, int len)
{
	int period = 1 + work_choice(200);

	random_payload(&work_random, data, len);
	if (work_choice(2))
		for (int at = period; at < len; at += period)
			memcpy(data + at, data, len - at < period ? len - at : period);
}

static inline int sync_and_close(int fd, int ret)
{
	ret = ret ?: result("fsync", fsync(fd));
	close(fd);
	return ret;
}

static inline int sync_path(const char *path)
{
	int fd = openat(fs.root, path, O_RDONLY);

	return result("open", fd) ?: sync_and_close(fd, 0);
}

static inline int sync_name(const struct name *name)
{
	return sync_path(name->directory->path);
}

static inline int write_range(int fd, const uint8_t *data, int start, int end)
{
	while (start < end) {
		ssize_t done = pwrite(fd, data + start, end - start, start);

		if (done < 0)
			return result("write", done);
		start += done;
	}
	return 0;
}

static inline void begin_edit(struct file *file)
{
	change.edited = file;
	copy_contents(&next_contents, &file->is);
}

static inline int store_range(const struct name *name, int start, int end)
{
	int fd;

	invent_data(next_contents.data + start, end - start);
	if (end > next_contents.size)
		next_contents.size = end;
	fd = openat(fs.root, name->path, O_WRONLY | (change.creates ? O_CREAT | O_EXCL : 0), 0644);
	return result("open", fd) ?:
	       sync_and_close(fd, write_range(fd, next_contents.data, start, end));
}

static inline int create_contents(const struct name *name, struct file *file)
{
	char *target = (char *)file->is.data;

	if (file->is.kind == DIRECTORY)
		return result("mkdir", mkdirat(fs.root, name->path, 0755));
	if (file->is.kind == SYMLINK) {
		file->is.size = 1 + work_choice(MAX_LINK_TARGET);
		for (int i = 0; i < file->is.size; i++)
			target[i] = 'a' + work_choice(26);
		target[file->is.size] = '\0';
		return result("symlink", symlinkat(target, fs.root, name->path));
	}
	begin_edit(file);
	return store_range(name, 0, 1 + work_choice(name->directory->use == HOT ? MAX_CHANGE :
										 MAX_COLD_FILE));
}

static inline int create(struct name *name)
{
	static const enum kind kinds[] = { REGULAR, REGULAR, REGULAR, REGULAR, SYMLINK, DIRECTORY };
	struct file *file = new_file(kinds[work_choice(COUNT(kinds))]);
	struct stat status;
	int ret;

	change = (struct change){ .name = name, .file = file, .creates = true };
	ret = create_contents(name, file) ?: sync_name(name) ?:
	      result("stat", fstatat(fs.root, name->path, &status, AT_SYMLINK_NOFOLLOW));
	if (!ret)
		file->ino = status.st_ino;
	return ret;
}

static inline int remove_name(struct name *name)
{
	int flags = name->file->is.kind == DIRECTORY ? AT_REMOVEDIR : 0;

	change = (struct change){ .name = name };
	return result("unlink", unlinkat(fs.root, name->path, flags)) ?: sync_name(name);
}

static inline int add_link(struct name *from, struct name *to)
{
	change = (struct change){ .name = to, .file = from->file };
	return result("link", linkat(fs.root, from->path, fs.root, to->path, 0)) ?: sync_name(to);
}

static inline int move(struct name *from, struct name *to)
{
	change = (struct change){ .name = to, .old_name = from, .file = from->file };
	return result("rename", renameat(fs.root, from->path, fs.root, to->path)) ?:
	       sync_name(to) ?: sync_name(from);
}

static inline bool can_move(const struct name *from, const struct name *to)
{
	/* JFFS2 renames in two steps, and a directory cannot have two names. */
	if (from->file->is.kind == DIRECTORY)
		return fs.ubifs && !to->file;
	return !to->file || (to->file != from->file && to->file->is.kind != DIRECTORY);
}

static inline int shorten(const struct name *name)
{
	int fd;

	begin_edit(name->file);
	next_contents.size = work_choice(next_contents.size + 1);
	fd = openat(fs.root, name->path, O_WRONLY);
	return result("open", fd) ?:
	       sync_and_close(fd, result("truncate", ftruncate(fd, next_contents.size)));
}

static inline int overwrite_or_append(const struct name *name)
{
	int size = name->file->is.size;
	int start = work_choice(2) ? size : (int)work_choice(size + 1);
	int most = work_choice(3) ? MAX_CHANGE : 100;

	if (size > MAX_FILE - MAX_CHANGE)
		return shorten(name);
	begin_edit(name->file);
	return store_range(name, start, start + 1 + work_choice(most));
}

static inline int set_or_remove_xattr(const struct name *name)
{
	struct xattr *xattr = &next_contents.xattr;
	struct file *file = name->file;
	int fd = openat(fs.root, name->path, O_RDONLY);
	int ret = result("open", fd);

	if (ret)
		return ret;
	begin_edit(file);
	xattr->damaged = false;
	if (xattr->size && !work_choice(3)) {
		xattr->size = 0;
		ret = result("removexattr", fremovexattr(fd, XATTR_NAME));
	} else {
		xattr->size = 8 + work_choice(MAX_XATTR - 8);
		random_fill(&work_random, xattr->value, xattr->size);
		log_xattr(file, xattr);
		ret = result("setxattr", fsetxattr(fd, XATTR_NAME, xattr->value, xattr->size, 0));
	}
	/* JFFS2's fsync() leaves an attribute in the write buffer. */
	if (!ret && !fs.ubifs)
		ret = result("syncfs", syncfs(fd));
	return sync_and_close(fd, ret);
}

static inline bool can_change_xattr(const struct file *file)
{
	return has_xattrs && file->is.kind != SYMLINK && file->xattr_sets < MAX_XATTR_SETS;
}

/* Data that is never synced, so that cuts also find write-back and buffers at work. */
static inline int scribble(void)
{
	int fd = openat(fs.root, SCRATCH, O_WRONLY | O_CREAT | O_TRUNC, 0644);
	int ret = result("open", fd), size = 1 + work_choice(MAX_CHANGE);
	uint8_t junk[MAX_CHANGE];

	if (ret)
		return ret;
	invent_data(junk, size);
	ret = write_range(fd, junk, 0, size);
	/* A commit, which is when UBIFS frees and erases blocks. */
	if (!ret && !work_choice(3))
		ret = result("syncfs", syncfs(fd));
	close(fd);
	return ret;
}

static inline struct name *choose_name(enum use coldest)
{
	struct name *name;

	do
		name = &names[work_choice(NAMES)];
	while (name->directory->use > coldest);
	return name;
}

static inline int change_something(enum use coldest)
{
	struct name *name = choose_name(coldest), *other = choose_name(coldest);
	unsigned int choice = work_choice(16);

	if (choice < 2)
		return scribble();
	if (!name->file)
		return create(name);
	if (choice < 4 && can_move(name, other))
		return move(name, other);
	if (choice == 4 && !other->file && name->file->is.kind != DIRECTORY)
		return add_link(name, other);
	if ((choice == 5 || choice == 6) && can_change_xattr(name->file))
		return set_or_remove_xattr(name);
	if (choice == 7 || name->file->is.kind != REGULAR)
		return remove_name(name);
	return choice == 8 ? shorten(name) : overwrite_or_append(name);
}

/* For a file system that has no space left. */
static inline int remove_something(enum use coldest)
{
	struct name *name = choose_name(coldest);

	return name->file ? remove_name(name) : 0;
}

#endif /* TORTURE_WORK_H */
