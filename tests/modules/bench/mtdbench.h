/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MTDBENCH_H
#define MTDBENCH_H

#include <linux/mtd/mtd.h>
#include <linux/types.h>

/**
 * struct bench_job - work to be timed on an MTD
 * @mtd: the device
 * @offset: where the work starts
 * @length: bytes in all
 * @chunk: bytes per MTD call
 * @read_offset: where the reader beside an erase or a write reads
 * @read_gap_us: its mean pause between reads; 0 floods
 * @read_length: bytes in each read
 * @read_limit_ms: it gives up after this long, or a starved erase would never end
 */
struct bench_job {
	struct mtd_info *mtd;
	u32 offset;
	u32 length;
	u32 chunk;
	u32 read_offset;
	u32 read_gap_us;
	u32 read_length;
	u32 read_limit_ms;
};

/**
 * struct bench_result - what was measured between a start and a stop
 * @ns: time passed
 * @idle_ns: the part of it that the CPU spent idle
 * @allocations: calls to the slab and page allocators
 * @kept_bytes: kmalloc() memory taken and not given back, @kept_bch_bytes aside
 * @kept_bch_bytes: the same for the BCH library
 * @reads: reads made during an erase or a write
 * @read_ns: their total time
 * @worst_read_ns: the longest time from when one was due until it had ended
 * @starved: the reads had to stop before the erase or write could end
 */
struct bench_result {
	u64 ns;
	u64 idle_ns;
	u64 allocations;
	u64 kept_bytes;
	u64 kept_bch_bytes;
	u64 reads;
	u64 read_ns;
	u64 worst_read_ns;
	bool starved;
};

/**
 * struct bench_probe - a function to be called from one of the kernel's tracepoints
 * @name: the tracepoint's; NULL ends a table
 * @fn: the function
 * @attached: the tracepoint, while it calls @fn
 */
struct bench_probe {
	const char *name;
	void *fn;
	struct tracepoint *attached;
};

/* probes.c */
int bench_attach(struct bench_probe *probes);
void bench_detach(struct bench_probe *probes);

/* idle.c */
extern struct bench_probe bench_idle_probes[];
u64 bench_idle_ns(void);

/* jobs.c */
void bench_clock_start(struct bench_result *result);
void bench_clock_stop(struct bench_result *result);
int bench_run(const char *name, const struct bench_job *job,
	      struct bench_result *result);

/* heap.c */
extern struct bench_probe bench_heap_probes[];
void bench_heap_start(void);
int bench_heap_stop(struct bench_result *result);

#endif /* MTDBENCH_H */
