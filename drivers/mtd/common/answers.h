/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What each chip answered when it was last probed, for a program that looks for
 * wiring faults. A miswired chip fails its probe and leaves no device to ask,
 * so the module keeps the record. Reading it causes no bus cycle.
 *
 * See Documentation/ABI/testing/debugfs-mtd-answers.
 */
#ifndef __MTD_COMMON_ANSWERS_H
#define __MTD_COMMON_ANSWERS_H

#include <linux/debugfs.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>

#define MTD_ANSWERS_SIZE	512

/**
 * struct mtd_answers - one chip's record
 * @node: in the list of a struct mtd_answers_file
 * @text: words of the form key=value
 * @name: the chip's device
 */
struct mtd_answers {
	struct list_head node;
	char text[MTD_ANSWERS_SIZE];
	char name[];
};

/**
 * struct mtd_answers_file - the records of one module
 * @records: one for each device that has been probed
 * @lock: protects @records
 * @dir: the module's directory in debugfs
 */
struct mtd_answers_file {
	struct list_head records;
	struct mutex lock; /* see above */
	struct dentry *dir;
};

/* Returns NULL without memory. The next two functions accept NULL, so no probe fails. */
static inline struct mtd_answers *mtd_answers_alloc(const char *name)
{
	size_t size = strlen(name) + 1;
	struct mtd_answers *answers = kzalloc(struct_size(answers, name, size), GFP_KERNEL);

	if (answers)
		memcpy(answers->name, name, size);
	return answers;
}

static inline __printf(2, 3) void mtd_answers_add(struct mtd_answers *answers,
						  const char *fmt, ...)
{
	va_list args;
	size_t len;

	if (!answers)
		return;

	len = strlen(answers->text);
	va_start(args, fmt);
	vsnprintf(answers->text + len, sizeof(answers->text) - len, fmt, args);
	va_end(args);
}

/* Takes ownership of @answers, which replaces the same device's previous record. */
static inline void mtd_answers_keep(struct mtd_answers_file *file, struct mtd_answers *answers)
{
	struct mtd_answers *old, *next;

	if (!answers)
		return;

	mutex_lock(&file->lock);
	list_for_each_entry_safe(old, next, &file->records, node) {
		if (!strcmp(old->name, answers->name)) {
			list_del(&old->node);
			kfree(old);
		}
	}
	list_add_tail(&answers->node, &file->records);
	mutex_unlock(&file->lock);
}

static inline int mtd_answers_show(struct seq_file *out, void *unused)
{
	struct mtd_answers_file *file = out->private;
	const struct mtd_answers *answers;

	mutex_lock(&file->lock);
	list_for_each_entry(answers, &file->records, node)
		seq_printf(out, "%s name=%s\n", answers->text, answers->name);
	mutex_unlock(&file->lock);
	return 0;
}

/* @fops is from the module's DEFINE_SHOW_ATTRIBUTE(mtd_answers). */
static inline void mtd_answers_init(struct mtd_answers_file *file,
				    const struct file_operations *fops)
{
	file->dir = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_file("answers", 0444, file->dir, file, fops);
}

static inline void mtd_answers_exit(struct mtd_answers_file *file)
{
	struct mtd_answers *answers, *next;

	debugfs_remove_recursive(file->dir);
	list_for_each_entry_safe(answers, next, &file->records, node)
		kfree(answers);
}

#endif /* __MTD_COMMON_ANSWERS_H */
