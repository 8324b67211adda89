// SPDX-License-Identifier: GPL-2.0-only
/* The work that is timed. Data is made before the clock starts and checked after. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/hash.h>
#include <linux/kthread.h>
#include <linux/ktime.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

#include "mtdbench.h"

/* Lets an erase or a write get under way before the first read meets it. */
#define LEAD_US	1000

/**
 * struct bench_transfer - a job that is one MTD call repeated
 * @name: the job's name
 * @call: moves one chunk
 * @reads: the buffer is to be checked afterwards, not filled beforehand
 * @with_reader: it is one call, and another thread reads meanwhile
 */
struct bench_transfer {
	const char *name;
	int (*call)(struct mtd_info *mtd, u32 offset, u32 len, u8 *buf);
	bool reads;
	bool with_reader;
};

void bench_clock_start(struct bench_result *result)
{
	result->idle_ns = bench_idle_ns();
	result->ns = ktime_get_ns();
}

void bench_clock_stop(struct bench_result *result)
{
	result->ns = ktime_get_ns() - result->ns;
	result->idle_ns = bench_idle_ns() - result->idle_ns;
}

/* Never FFh, which a driver may skip. */
static u8 pattern(u32 offset)
{
	return hash_32(offset * (offset | 1), 16) % 0xff;
}

static void pattern_fill(u8 *buf, u32 offset, u32 len)
{
	while (len--)
		*buf++ = pattern(offset++);
}

static int pattern_check(const u8 *buf, u32 offset, u32 len)
{
	for (; len--; offset++) {
		if (*buf++ != pattern(offset)) {
			pr_err("wrong data at %#x\n", offset);
			return -EILSEQ;
		}
	}
	return 0;
}

static int call_erase(struct mtd_info *mtd, u32 offset, u32 len, u8 *buf)
{
	struct erase_info erase = { .addr = offset, .len = len };

	return mtd_erase(mtd, &erase);
}

static int call_write(struct mtd_info *mtd, u32 offset, u32 len, u8 *buf)
{
	size_t done;

	return mtd_write(mtd, offset, len, &done, buf) ?: (done == len ? 0 : -EIO);
}

static int call_read(struct mtd_info *mtd, u32 offset, u32 len, u8 *buf)
{
	size_t done;

	return mtd_read(mtd, offset, len, &done, buf) ?: (done == len ? 0 : -EIO);
}

/* The chunk's first bytes go to the free OOB bytes of its first page as well. */
static struct mtd_oob_ops with_oob(const struct mtd_info *mtd, u32 len, u8 *buf)
{
	return (struct mtd_oob_ops) {
		.mode = MTD_OPS_AUTO_OOB,
		.len = len,
		.datbuf = buf,
		.ooblen = min(mtd->oobavail, len),
		.oobbuf = buf,
	};
}

static int call_write_oob(struct mtd_info *mtd, u32 offset, u32 len, u8 *buf)
{
	struct mtd_oob_ops ops = with_oob(mtd, len, buf);

	return mtd_write_oob(mtd, offset, &ops);
}

static int call_read_oob(struct mtd_info *mtd, u32 offset, u32 len, u8 *buf)
{
	struct mtd_oob_ops ops = with_oob(mtd, len, buf);

	return mtd_read_oob(mtd, offset, &ops);
}

static const struct bench_transfer transfers[] = {
	{ "erase", call_erase },
	{ "write", call_write },
	{ "write-oob", call_write_oob },
	{ "read", call_read, true },
	{ "read-oob", call_read_oob, true },
	{ "erase-and-read", call_erase, .with_reader = true },
	{ "write-and-read", call_write, .with_reader = true },
};

static int time_transfer(const struct bench_transfer *transfer,
			 const struct bench_job *job, u8 *buf,
			 struct bench_result *result)
{
	int ret = 0, heap_ret;
	u32 done;

	/* Start just after a tick, so that none falls into a short job by chance. */
	schedule_timeout_uninterruptible(1);
	bench_heap_start();
	bench_clock_start(result);
	for (done = 0; done < job->length && !ret; done += job->chunk)
		ret = transfer->call(job->mtd, job->offset + done, job->chunk, buf + done);
	bench_clock_stop(result);
	heap_ret = bench_heap_stop(result);
	return ret ?: heap_ret;
}

static int run_transfer(const struct bench_transfer *transfer,
			const struct bench_job *job, struct bench_result *result)
{
	u8 *buf = vzalloc(job->length);
	int ret;

	if (!buf)
		return -ENOMEM;
	if (!transfer->reads)
		pattern_fill(buf, job->offset, job->length);
	ret = time_transfer(transfer, job, buf, result);
	if (!ret && transfer->reads)
		ret = pattern_check(buf, job->offset, job->length);
	vfree(buf);
	return ret;
}

struct bench_writer {
	const struct bench_transfer *transfer;
	const struct bench_job *job;
	u8 *buf;
	struct bench_result *result;
	struct completion done;
	int ret;
};

static int writer_thread(void *context)
{
	struct bench_writer *writer = context;
	const struct bench_job *job = writer->job;

	bench_clock_start(writer->result);
	writer->ret = writer->transfer->call(job->mtd, job->offset, job->length, writer->buf);
	bench_clock_stop(writer->result);
	kthread_complete_and_exit(&writer->done, 0);
}

/* The worst wait counts from @due, since a writer that keeps the CPU holds a reader up too. */
static int time_read(const struct bench_job *job, u8 *buf, u64 due, struct bench_result *result)
{
	u64 start = ktime_get_ns();
	int ret = call_read(job->mtd, job->read_offset, job->read_length, buf);
	u64 end = ktime_get_ns();

	result->read_ns += end - start;
	result->worst_read_ns = max(result->worst_read_ns, end - min(due, start));
	result->reads++;
	return ret;
}

/* Returns when the next read was due. Pauses vary, so that reads meet every phase of the work. */
static u64 pause_reader(u32 mean_us, u32 turn)
{
	u32 us = reciprocal_scale(hash_32(turn + 1, 32), 2 * mean_us);
	u64 due = ktime_get_ns() + (u64)us * NSEC_PER_USEC;

	if (mean_us)
		usleep_range(us, us + 1);
	else
		cond_resched();
	return due;
}

/* @buf has room for two reads. The second half is what each has to give. */
static int read_beside(struct bench_writer *writer, u8 *buf)
{
	const struct bench_job *job = writer->job;
	struct bench_result *result = writer->result;
	u64 due = ktime_get_ns() + LEAD_US * NSEC_PER_USEC;
	u64 limit = due + (u64)job->read_limit_ms * NSEC_PER_MSEC;
	int nice = task_nice(current);
	int ret;

	/* At equal priority a busy writer may finish its time slice, whatever the driver does. */
	if (job->read_gap_us)
		sched_set_fifo_low(current);
	usleep_range(LEAD_US, LEAD_US + 1);
	do {
		ret = time_read(job, buf, due, result);
		if (!ret && memcmp(buf, buf + job->read_length, job->read_length))
			ret = pattern_check(buf, job->read_offset, job->read_length);
		due = pause_reader(job->read_gap_us, result->reads);
		result->starved = due > limit;
	} while (!ret && !result->starved && !completion_done(&writer->done));
	sched_set_normal(current, nice);
	return ret;
}

static int run_with_reader(const struct bench_transfer *transfer, const struct bench_job *job,
			   struct bench_result *result)
{
	struct bench_writer writer = { .transfer = transfer, .job = job, .result = result };
	u8 *reads = vzalloc(2 * job->read_length + job->length);
	struct task_struct *task;
	int ret;

	if (!reads)
		return -ENOMEM;
	pattern_fill(reads + job->read_length, job->read_offset, job->read_length);
	writer.buf = reads + 2 * job->read_length;
	if (transfer->call == call_write)
		pattern_fill(writer.buf, job->offset, job->length);
	init_completion(&writer.done);

	task = kthread_run(writer_thread, &writer, "mtdbench");
	ret = PTR_ERR_OR_ZERO(task);
	if (!ret) {
		ret = read_beside(&writer, reads);
		wait_for_completion(&writer.done);
	}
	vfree(reads);
	return ret ?: writer.ret;
}

int bench_run(const char *name, const struct bench_job *job,
	      struct bench_result *result)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(transfers); i++)
		if (!strcmp(name, transfers[i].name))
			return transfers[i].with_reader ?
			       run_with_reader(&transfers[i], job, result) :
			       run_transfer(&transfers[i], job, result);
	return -EOPNOTSUPP;
}
