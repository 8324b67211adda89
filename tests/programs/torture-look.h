/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads what the mounted file system holds, and judges nothing. */
#ifndef TORTURE_LOOK_H
#define TORTURE_LOOK_H

#include <dirent.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include "torture-mount.h"
#include "torture-tree.h"

/* What was found under one name. */
struct sight {
	ino_t listed_ino;	/* from readdir(); 0 if the name is not listed */
	int error;
	ino_t ino;
	nlink_t links;
	struct contents is;
};

static struct sight sights[NAMES];
/* The first fault that belongs to none of the names, or an empty string. */
static char stray_fault[NAME_MAX + 64];

static inline struct sight *sight_of(const struct name *name)
{
	return &sights[name - names];
}

static inline void note_stray_fault(const char *path, const char *fault)
{
	if (!*stray_fault)
		snprintf(stray_fault, sizeof(stray_fault), "%s: %s", path, fault);
}

static inline int read_xattr(int fd, struct xattr *xattr)
{
	ssize_t size = fgetxattr(fd, XATTR_NAME, xattr->value, MAX_XATTR);

	if (size < 0)
		return errno == ENODATA || errno == EOPNOTSUPP ? 0 : -errno;
	xattr->size = size;
	return 0;
}

static inline int read_contents(const char *path, struct contents *is)
{
	int fd, ret;

	if (is->kind == SYMLINK)
		return transfer_result(readlinkat(fs.root, path, (char *)is->data, MAX_FILE),
				       is->size);
	fd = openat(fs.root, path, O_RDONLY);
	if (fd < 0)
		return -errno;
	ret = read_xattr(fd, &is->xattr);
	if (!ret && is->kind == REGULAR)
		ret = transfer_result(read(fd, is->data, MAX_FILE), is->size);
	close(fd);
	return ret;
}

static inline int look_at_name(const struct name *name, struct sight *sight)
{
	struct contents *is = &sight->is;
	struct stat status;

	if (fstatat(fs.root, name->path, &status, AT_SYMLINK_NOFOLLOW))
		return errno == ENOENT ? 0 : -errno;
	sight->ino = status.st_ino;
	sight->links = status.st_nlink;
	is->kind = S_ISREG(status.st_mode) ? REGULAR : S_ISLNK(status.st_mode) ? SYMLINK :
		   S_ISDIR(status.st_mode) ? DIRECTORY : OTHER_KIND;
	if (is->kind == OTHER_KIND)
		return 0;
	if (is->kind != DIRECTORY && status.st_size > MAX_FILE)
		return -EFBIG;
	is->size = is->kind == DIRECTORY ? 0 : status.st_size;
	return read_contents(name->path, is);
}

static inline bool is_fixed_path(const char *path)
{
	path += strncmp(path, "./", 2) ? 0 : 2;
	for (size_t i = 0; i < COUNT(directories); i++)
		if (!strcmp(path, directories[i].path))
			return true;
	return !strcmp(path, SCRATCH) || !strcmp(path, BALLAST);
}

static inline void note_entry(const struct directory *directory, const struct dirent *entry)
{
	struct name *first = &names[(directory - directories) * NAMES_IN_DIR];
	char path[NAME_MAX + 24];

	if (!strcmp(entry->d_name, ".") || !strcmp(entry->d_name, ".."))
		return;
	snprintf(path, sizeof(path), "%s/%s", directory->path, entry->d_name);
	for (struct name *name = first; name < first + NAMES_IN_DIR; name++) {
		if (strcmp(name->path, path))
			continue;
		if (sight_of(name)->listed_ino)
			note_stray_fault(path, "it is listed twice");
		sight_of(name)->listed_ino = entry->d_ino;
		return;
	}
	if (!is_fixed_path(path))
		note_stray_fault(path, "nobody made this name");
}

static inline void list_directory(const struct directory *directory)
{
	int fd = openat(fs.root, directory->path, O_RDONLY | O_DIRECTORY);
	DIR *stream = fd < 0 ? NULL : fdopendir(fd);
	const struct dirent *entry;

	while (stream && (errno = 0, entry = readdir(stream)))
		note_entry(directory, entry);
	if (errno)
		note_stray_fault(directory->path, strerror(errno));
	if (stream)
		closedir(stream);
}

static inline void look_at_ballast(void)
{
	uint8_t seen[BALLAST_PIECE], expected[BALLAST_PIECE];
	int fd = openat(fs.root, BALLAST, O_RDONLY);
	off_t at = 0;
	ssize_t len;

	while ((len = read(fd, seen, sizeof(seen))) == sizeof(seen)) {
		ballast_piece(at, expected);
		if (memcmp(seen, expected, sizeof(seen)))
			break;
		at += len;
	}
	if (len || at != ballast_size)
		note_stray_fault(BALLAST, "it is not what was synced");
	close(fd);
}

/* Opens no directory that is colder than @coldest. */
static inline void look_at_tree(enum use coldest)
{
	*stray_fault = '\0';
	for (struct name *name = names; name < names + NAMES; name++)
		memset(sight_of(name), 0, offsetof(struct sight, is.data));
	for (size_t i = 0; i < COUNT(directories) && directories[i].use <= coldest; i++)
		list_directory(&directories[i]);
	for (struct name *name = names; name < names + NAMES; name++)
		if (name->directory->use <= coldest)
			sight_of(name)->error = look_at_name(name, sight_of(name));
}

#endif /* TORTURE_LOOK_H */
