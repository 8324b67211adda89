// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's stopwatch. It sits in the kernel so that its figures hold
 * the MTD calls and nothing of the character device.
 *
 * Write one of these to /sys/kernel/debug/mtdbench/job, then read the file:
 *
 *   erase|write|read|write-oob|read-oob MTD OFFSET LENGTH CHUNK
 *   erase-and-read|write-and-read MTD OFFSET LENGTH CHUNK READ_OFFSET READ_GAP_US
 *	[READ_LENGTH [READ_LIMIT_MS]]
 *   start, stop      time whatever the writing process does in between
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/seq_file.h>
#include <linux/uaccess.h>

#include "mtdbench.h"

static DEFINE_MUTEX(bench_lock);
static struct bench_result last;
static struct dentry *bench_dir;

static int bench_run_line(const char *line)
{
	struct bench_job job = { .read_length = 32, .read_limit_ms = 1100 };
	char name[16];
	int index, ret;

	if (sscanf(line, "%15s %d %u %u %u %u %u %u %u", name, &index, &job.offset,
		   &job.length, &job.chunk, &job.read_offset, &job.read_gap_us,
		   &job.read_length, &job.read_limit_ms) < 5 ||
	    index < 0 || !job.length || !job.chunk || job.length % job.chunk) {
		pr_err("expected JOB MTD OFFSET LENGTH CHUNK, with whole chunks\n");
		return -EINVAL;
	}

	job.mtd = get_mtd_device(NULL, index);
	if (IS_ERR(job.mtd)) {
		pr_err("no mtd%d\n", index);
		return PTR_ERR(job.mtd);
	}
	ret = bench_run(name, &job, &last);
	if (ret)
		pr_err("%s on mtd%d failed: %pe\n", name, index, ERR_PTR(ret));
	put_mtd_device(job.mtd);
	return ret;
}

static int bench_command(const char *line)
{
	if (sysfs_streq(line, "stop")) {
		bench_clock_stop(&last);
		return bench_heap_stop(&last);
	}

	memset(&last, 0, sizeof(last));
	if (!sysfs_streq(line, "start"))
		return bench_run_line(line);

	bench_heap_start();
	bench_clock_start(&last);
	return 0;
}

static ssize_t bench_job_write(struct file *file, const char __user *text,
			       size_t len, loff_t *pos)
{
	char line[96] = "";
	int ret;

	if (len >= sizeof(line))
		return -E2BIG;
	if (copy_from_user(line, text, len))
		return -EFAULT;

	mutex_lock(&bench_lock);
	ret = bench_command(line);
	mutex_unlock(&bench_lock);
	return ret ?: len;
}

static int bench_job_show(struct seq_file *seq, void *unused)
{
	mutex_lock(&bench_lock);
	seq_printf(seq, "ns=%llu idle_ns=%llu allocations=%llu ", last.ns,
		   last.idle_ns, last.allocations);
	seq_printf(seq, "kept_bytes=%llu kept_bch_bytes=%llu ", last.kept_bytes,
		   last.kept_bch_bytes);
	seq_printf(seq, "reads=%llu read_ns=%llu worst_read_ns=%llu starved=%d\n", last.reads,
		   last.read_ns, last.worst_read_ns, last.starved);
	mutex_unlock(&bench_lock);
	return 0;
}

static int bench_job_open(struct inode *inode, struct file *file)
{
	return single_open(file, bench_job_show, NULL);
}

static const struct file_operations bench_job_fops = {
	.owner = THIS_MODULE,
	.open = bench_job_open,
	.read = seq_read,
	.write = bench_job_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static void bench_detach_all(void)
{
	bench_detach(bench_idle_probes);
	bench_detach(bench_heap_probes);
}

static int __init bench_init(void)
{
	int ret = bench_attach(bench_heap_probes) ?: bench_attach(bench_idle_probes);

	if (ret) {
		bench_detach_all();
		return ret;
	}
	bench_dir = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_file("job", 0600, bench_dir, NULL, &bench_job_fops);
	return 0;
}
module_init(bench_init);

static void __exit bench_exit(void)
{
	debugfs_remove_recursive(bench_dir);
	bench_detach_all();
}
module_exit(bench_exit);

MODULE_DESCRIPTION("Times MTD calls and counts their allocations");
MODULE_LICENSE("GPL");
