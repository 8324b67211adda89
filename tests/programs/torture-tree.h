/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The record of what was synced: a fixed set of names in fixed directories,
 * the file behind each name, and the one change that may be in progress.
 */
#ifndef TORTURE_TREE_H
#define TORTURE_TREE_H

#include <stddef.h>

#include "rig.h"

#define NAMES_IN_DIR	5
#define MAX_FILE	12288
#define MAX_XATTR	64
#define MAX_XATTR_SETS	8
#define XATTR_LOG_SIZE	256
#define INO_HASH_SIZE	4096
#define XATTR_NAME	"user.torture"
#define SCRATCH		"scratch"	/* is never synced */
#define BALLAST		"ballast"	/* fills the file system, in some rounds */

/*
 * JFFS2 moves the entries of a directory that is not in memory without giving
 * them a new version, so cold directories take other paths through it.
 */
enum use {
	HOT,	/* checked after each mount, and changed all the time */
	COLD,	/* seldom opened or changed */
	FROZEN,	/* seldom opened, and never changed */
};

/* In order of use. A parent comes before its children. */
static const struct directory {
	const char *path;
	enum use use;
} directories[] = {
	{ ".", HOT }, { "hot", HOT }, { "hot/sub", HOT },
	{ "cold", COLD }, { "hot/cold", COLD },
	{ "old", FROZEN }, { "old/sub", FROZEN },
};

#define NAMES		(COUNT(directories) * NAMES_IN_DIR)

enum kind { ABSENT, REGULAR, SYMLINK, DIRECTORY, OTHER_KIND };

static const char *const kind_names[] = {
	"nothing", "a file", "a symbolic link", "a directory", "a special file",
};

struct xattr {
	int size;			/* 0 if there is none */
	uint8_t value[MAX_XATTR];
	bool damaged;			/* JFFS2 has a good and a bad copy of it */
};

struct contents {
	enum kind kind;
	struct xattr xattr;
	int size;
	uint8_t data[MAX_FILE];		/* of a file, or the target of a link */
};

struct file {
	ino_t ino;			/* 0 until it has been seen */
	unsigned int xattr_sets;
	struct xattr former_xattrs[MAX_XATTR_SETS];
	bool shaken;			/* an unstable cut fell in a change to it */
	struct contents is;
};

struct name {
	char path[24];
	const struct directory *directory;
	struct file *file;		/* NULL if the name should not exist */
	bool shaken;
	bool seen_gone;			/* by a check, since it last existed */
	bool former_inos[INO_HASH_SIZE];
};

/* All zero if no change is in progress. */
struct change {
	struct name *name;		/* is to lead to @file */
	struct name *old_name;		/* is to go, in a rename */
	struct file *file;
	bool creates;
	struct file *edited;		/* is to have the contents @next_contents */
};

/* The values that were last set, on any file. */
static struct {
	ino_t ino;
	struct xattr xattr;
} xattr_log[XATTR_LOG_SIZE];
static unsigned int xattrs_logged;

static struct name names[NAMES];
static struct file files[NAMES + 1];
static struct change change;
static struct contents next_contents;
static off_t ballast_size;

static inline void forget_tree(void)
{
	memset(names, 0, sizeof(names));
	change = (struct change){};
	ballast_size = 0;
	xattrs_logged = 0;
	for (size_t i = 0; i < NAMES; i++) {
		names[i].directory = &directories[i / NAMES_IN_DIR];
		snprintf(names[i].path, sizeof(names[i].path), "%s/name%zu",
			 names[i].directory->path, i);
	}
}

static inline unsigned int count_links(const struct file *file)
{
	unsigned int count = 0;

	for (struct name *name = names; name < names + NAMES; name++)
		count += name->file == file;
	return count;
}

static inline struct file *new_file(enum kind kind)
{
	struct file *file = files;

	while (count_links(file))
		file++;
	memset(file, 0, offsetof(struct file, is.data));
	file->is.kind = kind;
	return file;
}

static inline void copy_contents(struct contents *to, const struct contents *from)
{
	memcpy(to, from, offsetof(struct contents, data) + from->size);
}

static inline void log_xattr(struct file *file, const struct xattr *xattr)
{
	unsigned int place = xattrs_logged++ % XATTR_LOG_SIZE;

	file->former_xattrs[file->xattr_sets++] = *xattr;
	xattr_log[place].ino = file->ino;
	xattr_log[place].xattr = *xattr;
}

static inline void bind_name(struct name *name, struct file *file)
{
	if (name->file && name->file != file)
		name->former_inos[name->file->ino % INO_HASH_SIZE] = true;
	name->seen_gone &= !file;
	name->file = file;
}

static inline bool is_changing(const struct name *name)
{
	return name == change.name || name == change.old_name;
}

static inline struct file *file_after_change(const struct name *name)
{
	if (!is_changing(name))
		return name->file;
	return name == change.name ? change.file : NULL;
}

/* The change has been synced. */
static inline void commit_change(void)
{
	if (change.name)
		bind_name(change.name, change.file);
	if (change.old_name)
		bind_name(change.old_name, NULL);
	if (change.edited)
		copy_contents(&change.edited->is, &next_contents);
	change = (struct change){};
}

/* What is read after such a cut may read differently at any later time. */
static inline void note_unstable_cut(void)
{
	if (change.name)
		change.name->shaken = true;
	if (change.old_name)
		change.old_name->shaken = true;
	if (change.edited)
		change.edited->shaken = true;
}

#define BALLAST_PIECE	4096

static inline void ballast_piece(off_t offset, uint8_t *data)
{
	uint64_t random = offset;

	random_fill(&random, data, BALLAST_PIECE);
}

#endif /* TORTURE_TREE_H */
