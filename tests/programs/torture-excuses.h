/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * JFFS2's own faults, which Documentation/jffs2.md lists and no driver can
 * prevent. Each is excused only after its cause, and only with its own signs.
 * Nothing is excused under UBIFS.
 */
#ifndef TORTURE_EXCUSES_H
#define TORTURE_EXCUSES_H

#include <linux/jffs2.h>

#include "torture-faults.h"
#include "torture-look.h"

#define REREADS		16

/* What has happened since the last check. */
static struct history {
	bool cut_erase;		/* a cut interrupted the erase of a used block */
	bool torn_page;		/* a program may have left some bits wrong */
} history;

/* Since the last check of the whole tree, JFFS2 has logged an attribute with a wrong CRC. */
static bool bad_xattr_copy;

/* NOR programs one word at a time. */
static inline bool has_pages(const struct torture *t)
{
	return t->unit > sizeof(uint32_t);
}

static inline bool same_xattr(const struct xattr *a, const struct xattr *b)
{
	return a->size == b->size && !memcmp(a->value, b->value, a->size);
}

static inline bool is_former_xattr(const struct file *file, const struct xattr *seen)
{
	for (unsigned int i = 0; i < file->xattr_sets; i++)
		if (same_xattr(seen, &file->former_xattrs[i]))
			return true;
	return false;
}

static inline bool should_lack_xattr(const struct file *file)
{
	return !file->is.xattr.size || (file == change.edited && !next_contents.xattr.size);
}

/* JFFS2 does not record that a replaced value is obsolete. This needs no power cut. */
static inline bool removed_xattr_returned(const struct file *file, const struct xattr *seen)
{
	return should_lack_xattr(file) && file->xattr_sets > 1 && is_former_xattr(file, seen) &&
	       !same_xattr(seen, &file->former_xattrs[file->xattr_sets - 1]);
}

/* Nor does it record that a deleted file's value is, and it uses inode numbers again. */
static inline bool xattr_was_inherited(const struct file *file, const struct xattr *seen)
{
	if (!should_lack_xattr(file) || is_former_xattr(file, seen))
		return false;
	for (unsigned int i = 0; i < xattrs_logged && i < XATTR_LOG_SIZE; i++)
		if (same_xattr(seen, &xattr_log[i].xattr))
			return !file->ino || file->ino == xattr_log[i].ino;
	return false;
}

/* Call this before the kernel's log is cleared. */
static inline void note_bad_xattr_copy(void)
{
	if (!fs.ubifs && strstr(read_kernel_log(SYSLOG_READ_ALL), "do_load_xattr_datum: node CRC"))
		bad_xattr_copy = true;
}

/*
 * A cut while garbage collection copies a value leaves a copy with a good header. JFFS2 takes
 * that copy for the newest, and does not go back to the old one when its data proves bad.
 */
static inline bool moved_xattr_was_lost(const struct file *file, const struct xattr *seen)
{
	return (bad_xattr_copy || file->is.xattr.damaged) &&
	       (!seen->size || is_former_xattr(file, seen));
}

/* For an attribute that is not as it should be. Returns what JFFS2 did, or NULL. */
static inline const char *find_xattr_excuse(const struct file *file, const struct xattr *seen)
{
	if (fs.ubifs)
		return NULL;
	if (xattr_was_inherited(file, seen))
		return "gave a new file the attribute of a deleted one";
	if (removed_xattr_returned(file, seen))
		return "brought back a removed attribute";
	return moved_xattr_was_lost(file, seen) ? "lost an attribute that it was moving" : NULL;
}

/*
 * The node that deleted a name is gone, and the node that made it is not. Either a cut erase
 * did that, or garbage collection dropped the deletion too early. It was on flash until then.
 */
static inline bool deleted_name_returned(const struct torture *t, const struct name *name)
{
	ino_t ino = sight_of(name)->listed_ino;

	return ((history.cut_erase && has_pages(t)) || name->seen_gone) && !name->file && ino &&
	       name->former_inos[ino % INO_HASH_SIZE];
}

/* Pages with ECC errors are included as they read. */
static inline uint8_t *read_partition(const struct torture *t)
{
	uint8_t *image = must_alloc(t->size);
	struct flash flash;

	flash_open_number(&flash, t->partition);
	flash_read(&flash, 0, image, t->size);
	close(flash.fd);
	return image;
}

/* The length of the node of inode @ino that starts at @at, or 0 if there is none. */
static inline size_t node_length(const struct torture *t, const uint8_t *image, size_t at,
				 ino_t ino)
{
	struct jffs2_raw_inode node;

	if (at + sizeof(node) > t->size)
		return 0;
	memcpy(&node, image + at, sizeof(node));
	if (node.nodetype.v16 != JFFS2_NODETYPE_INODE || node.ino.v32 != ino)
		return 0;
	return node.totlen.v32 <= t->size - at ? node.totlen.v32 : 0;
}

/* Whether the flash has one of the inode's nodes twice, with equal headers and different data. */
static inline bool has_spoiled_copy(const struct torture *t, ino_t ino)
{
	uint8_t *image = read_partition(t);
	bool found = false;

	for (size_t at = 0; !found && at < t->size; at += 4) {
		size_t len = node_length(t, image, at, ino);

		for (size_t copy = at + 4; len && !found && copy + len <= t->size; copy += 4)
			found = !memcmp(image + at, image + copy, sizeof(struct jffs2_raw_inode)) &&
				memcmp(image + at, image + copy, len);
	}
	free(image);
	return found;
}

static inline bool has_unstable_node(const struct torture *t, ino_t ino)
{
	uint8_t *image = read_partition(t);
	bool found = false;

	for (int i = 0; !found && i < REREADS; i++) {
		uint8_t *again = read_partition(t);

		for (size_t at = 0; !found && at < t->size; at += 4)
			found = memcmp(image + at, again + at, node_length(t, image, at, ino));
		free(again);
	}
	free(image);
	return found;
}

/*
 * A cut in garbage collection leaves a good and a spoiled copy of a node. When JFFS2 replaces
 * the one by the other, it forgets which nodes overlap, and may lay older data over newer.
 */
static inline bool old_data_returned(const struct torture *t, const struct name *name)
{
	const struct sight *sight = sight_of(name);
	const struct file *file = name->file;

	return file && !sight->error && sight->ino == file->ino && sight->is.kind == REGULAR &&
	       sight->is.size == file->is.size &&
	       memcmp(sight->is.data, file->is.data, file->is.size) &&
	       has_spoiled_copy(t, file->ino);
}

/* JFFS2 ignores ECC errors, and takes the nodes that a torn page has left whole. */
static inline bool new_name_lacks_inode(const struct name *name)
{
	const struct sight *sight = sight_of(name);

	return history.torn_page && change.creates && name == change.name &&
	       sight->error == -EIO && !sight->ino;
}

static inline bool scratch_lacks_inode(void)
{
	return !fs.ubifs && history.torn_page && faccessat(fs.root, SCRATCH, F_OK, 0) &&
	       errno == EIO;
}

/* Whether some page reads differently from time to time, and none is steadily beyond repair. */
static inline bool only_unstable_pages_are_bad(const struct torture *t)
{
	bool any_unstable = false, any_ruined = false;
	uint8_t first[MAX_PAGE], again[MAX_PAGE];
	struct flash flash;
	uint32_t size;

	flash_open_number(&flash, t->partition);
	size = flash.info.writesize > 1 ? flash.info.writesize : MAX_PAGE;
	for (uint32_t at = 0; at < flash.info.size; at += size) {
		int ret = flash_read(&flash, at, first, size);
		bool unstable = false;

		for (int i = 0; i < REREADS && !unstable; i++)
			unstable = flash_read(&flash, at, again, size) != ret ||
				   memcmp(first, again, size);
		any_unstable |= unstable;
		any_ruined |= ret && !unstable;
	}
	close(flash.fd);
	return any_unstable && !any_ruined;
}

/*
 * JFFS2 can build on a node that reads well at one time and badly at the next. That costs it
 * the file that was being changed, or one whose node it was moving or erasing.
 */
static inline bool lost_to_unstable_bits(const struct torture *t, const struct name *name)
{
	const struct sight *sight = sight_of(name);
	bool shaken = name->shaken || (name->file && name->file->shaken);

	if (!t->unstable || (sight->error && sight->error != -EIO))
		return false;
	return (shaken && (sight->error || sight->is.kind == ABSENT)) ||
	       (name->file && has_unstable_node(t, name->file->ino)) ||
	       only_unstable_pages_are_bad(t);
}

/* For a name that is not as it should be. Returns what JFFS2 did, or NULL. */
static inline const char *find_excuse(const struct torture *t, const struct name *name)
{
	if (fs.ubifs)
		return NULL;
	if (deleted_name_returned(t, name))
		return "brought back a deleted name";
	if (old_data_returned(t, name))
		return "brought back overwritten data";
	if (new_name_lacks_inode(name))
		return "has a new name without its inode";
	if (lost_to_unstable_bits(t, name))
		return "lost a file to unstable bits";
	return NULL;
}

static inline void report_excuse(struct torture *t, const char *excuse, const char *path)
{
	printf("known limit, seed %lu, cut %u: JFFS2 %s: %s\n", t->seed, t->round_cuts, excuse,
	       path);
	t->excused++;
}

#endif /* TORTURE_EXCUSES_H */
