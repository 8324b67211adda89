// SPDX-License-Identifier: GPL-2.0-only
/* Attaches to tracepoints that the kernel does not export. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/string.h>
#include <linux/tracepoint.h>

#include "mtdbench.h"

static void attach_if_named(struct tracepoint *point, void *context)
{
	struct bench_probe *probe = context;

	if (!strcmp(point->name, probe->name) &&
	    !tracepoint_probe_register(point, probe->fn, NULL))
		probe->attached = point;
}

/* bench_detach() follows, whatever the result. */
int bench_attach(struct bench_probe *probes)
{
	for (; probes->name; probes++) {
		for_each_kernel_tracepoint(attach_if_named, probes);
		if (!probes->attached) {
			pr_err("cannot attach to the tracepoint %s\n", probes->name);
			return -ENOENT;
		}
	}
	return 0;
}

void bench_detach(struct bench_probe *probes)
{
	for (; probes->attached; probes++)
		tracepoint_probe_unregister(probes->attached, probes->fn, NULL);
	tracepoint_synchronize_unregister();
}
