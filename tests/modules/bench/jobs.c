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

#define SHORT_READ	32
/* Lets an erase get under way before the first read meets it. */
#define ERASE_LEAD_US	1000
/* Readers give up after this long, or a starved erase would never end. */
#define READ_LIMIT_NS	(1100 * NSEC_PER_MSEC)

/**
 * struct bench_transfer - a job that is one MTD call repeated
 * @name: the job's name
 * @call: moves one chunk
 * @reads: the buffer is to be checked afterwards, not filled beforehand
 */
struct bench_transfer {
	const char *name;
	int (*call)(struct mtd_info *mtd, u32 offset, u32 len, u8 *buf);
	bool reads;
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

struct bench_eraser {
	const struct bench_job *job;
	struct bench_result *result;
	struct completion done;
	int ret;
};

static int eraser_thread(void *context)
{
	struct bench_eraser *eraser = context;
	const struct bench_job *job = eraser->job;

	bench_clock_start(eraser->result);
	eraser->ret = call_erase(job->mtd, job->offset, job->length, NULL);
	bench_clock_stop(eraser->result);
	kthread_complete_and_exit(&eraser->done, 0);
}

static int time_short_read(const struct bench_job *job, struct bench_result *result)
{
	u8 buf[SHORT_READ] __aligned(8);
	u64 start = ktime_get_ns();
	int ret = call_read(job->mtd, job->read_offset, sizeof(buf), buf);

	result->read_ns += ktime_get_ns() - start;
	result->reads++;
	return ret ?: pattern_check(buf, job->read_offset, sizeof(buf));
}

static int run_erase_and_read(const struct bench_job *job, struct bench_result *result)
{
	struct bench_eraser eraser = { .job = job, .result = result };
	struct task_struct *task;
	u64 limit = ktime_get_ns() + READ_LIMIT_NS;
	int ret = 0;

	init_completion(&eraser.done);
	task = kthread_run(eraser_thread, &eraser, "mtdbench");
	if (IS_ERR(task))
		return PTR_ERR(task);

	usleep_range(ERASE_LEAD_US, ERASE_LEAD_US + 1);
	while (!ret && !completion_done(&eraser.done)) {
		result->starved = ktime_get_ns() > limit;
		if (result->starved)
			break;
		ret = time_short_read(job, result);
		if (job->read_gap_us)
			usleep_range(job->read_gap_us, job->read_gap_us + 1);
		else
			cond_resched();
	}
	wait_for_completion(&eraser.done);
	return ret ?: eraser.ret;
}

int bench_run(const char *name, const struct bench_job *job,
	      struct bench_result *result)
{
	size_t i;

	if (!strcmp(name, "erase-and-read"))
		return run_erase_and_read(job, result);
	for (i = 0; i < ARRAY_SIZE(transfers); i++)
		if (!strcmp(name, transfers[i].name))
			return run_transfer(&transfers[i], job, result);
	return -EOPNOTSUPP;
}
