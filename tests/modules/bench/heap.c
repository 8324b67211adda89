// SPDX-License-Identifier: GPL-2.0-only
/*
 * Watches the allocators through their tracepoints. An allocation counts if
 * the watched task or an interrupt makes it, or if its caller is a module,
 * which covers a driver's work items.
 */
#include <linux/kallsyms.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/string.h>

#include "mtdbench.h"

#define MAX_LIVE	4096

struct heap_object {
	const void *ptr;
	unsigned long caller;
	size_t size;
};

static DEFINE_RAW_SPINLOCK(heap_lock);
static struct task_struct *watched;
static struct heap_object live[MAX_LIVE];
static unsigned int nr_live;
static bool overflowed;
static atomic_t allocations;

static bool in_module(unsigned long address)
{
#ifdef MODULES_VADDR
	return address >= MODULES_VADDR && address < MODULES_END;
#else
	return is_vmalloc_addr((const void *)address);
#endif
}

static bool heap_count(unsigned long caller)
{
	struct task_struct *task = READ_ONCE(watched);

	if (!task)
		return false;
	if (current != task && !in_hardirq() && !in_module(caller))
		return false;
	atomic_inc(&allocations);
	return true;
}

static void on_kmalloc(void *unused, unsigned long caller, const void *ptr,
		       size_t asked, size_t size, gfp_t gfp, int node)
{
	unsigned long flags;

	if (!heap_count(caller) || ZERO_OR_NULL_PTR(ptr))
		return;

	raw_spin_lock_irqsave(&heap_lock, flags);
	if (nr_live < MAX_LIVE)
		live[nr_live++] = (struct heap_object) { ptr, caller, size };
	else
		overflowed = true;
	raw_spin_unlock_irqrestore(&heap_lock, flags);
}

static void on_kfree(void *unused, unsigned long caller, const void *ptr)
{
	unsigned long flags;
	unsigned int i;

	if (!READ_ONCE(watched))
		return;

	raw_spin_lock_irqsave(&heap_lock, flags);
	for (i = nr_live; i--; ) {
		if (live[i].ptr == ptr) {
			live[i] = live[--nr_live];
			break;
		}
	}
	raw_spin_unlock_irqrestore(&heap_lock, flags);
}

static void on_cache_alloc(void *unused, unsigned long caller, const void *ptr,
			   struct kmem_cache *cache, gfp_t gfp, int node)
{
	heap_count(caller);
}

static void on_page_alloc(void *unused, struct page *page, unsigned int order,
			  gfp_t gfp, int migratetype)
{
	heap_count(0);
}

struct bench_probe bench_heap_probes[] = {
	{ "kmalloc", on_kmalloc },
	{ "kfree", on_kfree },
	{ "kmem_cache_alloc", on_cache_alloc },
	{ "mm_page_alloc", on_page_alloc },
	{ }
};

void bench_heap_start(void)
{
	nr_live = 0;
	overflowed = false;
	atomic_set(&allocations, 0);
	WRITE_ONCE(watched, current);
}

static bool called_from_bch(unsigned long caller)
{
	char symbol[KSYM_SYMBOL_LEN];

	sprint_symbol(symbol, caller);
	return strstr(symbol, "[bch]");
}

int bench_heap_stop(struct bench_result *result)
{
	unsigned int i;

	WRITE_ONCE(watched, NULL);
	result->allocations = atomic_read(&allocations);
	for (i = 0; i < nr_live; i++) {
		if (called_from_bch(live[i].caller))
			result->kept_bch_bytes += live[i].size;
		else
			result->kept_bytes += live[i].size;
	}
	return overflowed ? -EOVERFLOW : 0;
}
