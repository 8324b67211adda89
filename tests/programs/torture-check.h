/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Compares the file system with the record. A change that was interrupted may
 * have been made, not made, or made in part. Whatever has become of it goes
 * into the record, and has to stay so from then on.
 */
#ifndef TORTURE_CHECK_H
#define TORTURE_CHECK_H

#include "torture-excuses.h"

/* A change in place is not atomic: any byte may be old or new, and new space a hole. */
static inline bool is_between(const struct contents *seen, const struct contents *old,
			      const struct contents *new)
{
	if ((seen->size < old->size && seen->size < new->size) ||
	    (seen->size > old->size && seen->size > new->size))
		return false;

	for (int i = 0; i < seen->size; i++) {
		uint8_t before = i < old->size ? old->data[i] : 0;
		uint8_t after = i < new->size ? new->data[i] : 0;

		if (seen->data[i] != before && seen->data[i] != after)
			return false;
	}
	return true;
}

static inline bool has_data_of(const struct contents *seen, const struct file *file)
{
	if (file == change.edited)
		return is_between(seen, &file->is, &next_contents);
	return seen->size == file->is.size && !memcmp(seen->data, file->is.data, seen->size);
}

static inline bool has_xattr_of(const struct contents *seen, const struct file *file)
{
	return same_xattr(&seen->xattr, &file->is.xattr) ||
	       (file == change.edited && same_xattr(&seen->xattr, &next_contents.xattr));
}

/* Returns how @sight differs from @file, which is NULL for no file, or NULL if it does not. */
static inline const char *difference(const struct sight *sight, const struct file *file)
{
	const struct contents *seen = &sight->is;

	if (sight->error)
		return strerror(-sight->error);
	if (sight->listed_ino != sight->ino)
		return "readdir() and stat() disagree";
	if (!file)
		return seen->kind == ABSENT ? NULL : "it should be gone";
	if (seen->kind == ABSENT)
		return "it is lost";
	if (seen->kind != file->is.kind || (file->ino && sight->ino != file->ino))
		return "it leads to another inode";
	if (!has_data_of(seen, file))
		return "its data is not what was synced";
	if (!has_xattr_of(seen, file) && !find_xattr_excuse(file, &seen->xattr))
		return "its extended attribute is not what was synced";
	return NULL;
}

static inline bool shows_change(const struct name *name)
{
	return is_changing(name) && !difference(sight_of(name), file_after_change(name));
}

/* A rename may not lose the file. JFFS2 makes the new name first, and may be left with both. */
static inline const char *fault_of_rename(void)
{
	bool has_new = shows_change(change.name), lacks_old = shows_change(change.old_name);

	if (lacks_old && !has_new)
		return "a rename has lost it";
	return fs.ubifs && has_new && !lacks_old ? "a rename has left both names" : NULL;
}

static inline const char *fault_of_name(const struct name *name)
{
	const char *fault = shows_change(name) ? NULL : difference(sight_of(name), name->file);

	return fault ?: name == change.old_name ? fault_of_rename() : NULL;
}

static inline void report_name(struct torture *t, const struct name *name, const char *fault)
{
	const struct contents *seen = &sight_of(name)->is;
	const struct file *file = name->file;

	failure(t, "%s: %s (found %s of %d bytes, synced %s of %d%s%s)", name->path, fault,
		kind_names[seen->kind], seen->size,
		kind_names[file ? file->is.kind : ABSENT], file ? file->is.size : 0,
		is_changing(name) || (file && file == change.edited) ? ", then changed" : "",
		history.cut_erase ? "; an erase was cut" : "");
}

/* An excuse for one name hides no fault of another. */
static inline bool names_are_right(struct torture *t, enum use coldest)
{
	const struct name *excused = NULL;
	const char *excuse = NULL;

	for (struct name *name = names; name < names + NAMES; name++) {
		const char *fault = name->directory->use <= coldest ? fault_of_name(name) : NULL;

		if (!fault)
			continue;
		excused = name;
		excuse = find_excuse(t, name);
		if (!excuse) {
			report_name(t, name, fault);
			return false;
		}
	}
	if (*stray_fault)
		return failure(t, "%s", stray_fault);
	if (excused)
		report_excuse(t, excuse, excused->path);
	return !excused;
}

static inline void record_xattr(struct torture *t, const struct name *name)
{
	struct xattr *seen = &sight_of(name)->is.xattr;
	struct file *file = name->file;

	seen->damaged = file->is.xattr.damaged;
	if (!has_xattr_of(&sight_of(name)->is, file)) {
		report_excuse(t, find_xattr_excuse(file, seen), name->path);
		seen->damaged |= moved_xattr_was_lost(file, seen);
	}
	file->is.xattr = *seen;
}

static inline void record_outcome(struct torture *t, enum use coldest)
{
	for (struct name *name = names; name < names + NAMES; name++)
		if (shows_change(name))
			bind_name(name, file_after_change(name));

	for (struct name *name = names; name < names + NAMES; name++) {
		const struct sight *sight = sight_of(name);
		struct file *file = name->file;

		if (name->directory->use > coldest)
			continue;
		name->seen_gone = !file;
		if (!file)
			continue;
		record_xattr(t, name);
		file->ino = sight->ino;
		if (file == change.edited)
			copy_contents(&file->is, &sight->is);
	}
	change = (struct change){};
}

static inline bool link_counts_are_right(struct torture *t, enum use coldest)
{
	for (struct name *name = names; name < names + NAMES; name++) {
		const struct file *file = name->file;

		if (file && file->is.kind != DIRECTORY && name->directory->use <= coldest &&
		    sight_of(name)->links != count_links(file))
			return failure(t, "%s has %lu links, not %u", name->path,
				       (unsigned long)sight_of(name)->links, count_links(file));
	}
	return true;
}

/*
 * Returns whether the round can go on. What is read after the power has failed
 * again proves nothing, and is not judged.
 */
static inline bool check_tree(struct torture *t, enum use coldest, bool with_ballast)
{
	bool bad_scratch = scratch_lacks_inode();

	look_at_tree(coldest);
	if (with_ballast && ballast_size)
		look_at_ballast();
	if (!has_power(t))
		return true;

	t->checks++;
	note_bad_xattr_copy();
	if (!names_are_right(t, coldest))
		return false;
	if (bad_scratch) {
		report_excuse(t, "has a new name without its inode", SCRATCH);
		return false;
	}
	record_outcome(t, coldest);
	history = (struct history){};
	bad_xattr_copy &= coldest != FROZEN;
	return link_counts_are_right(t, coldest);
}

#endif /* TORTURE_CHECK_H */
