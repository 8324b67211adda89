/* SPDX-License-Identifier: GPL-2.0-only */
/* The options and counts of a torture run, and its reports. */
#ifndef TORTURE_STATE_H
#define TORTURE_STATE_H

#include <sys/klog.h>

#include "rig.h"

#define MAX_ERASE_OPS	256

#define SYSLOG_READ_ALL		3
#define SYSLOG_READ_AND_CLEAR	4
#define SYSLOG_CLEAR		5

enum cut_mode { CUT_CLEAN, CUT_DONE, CUT_TORN, CUT_UNSTABLE, CUT_MODES };
enum fault { FAULT_FAILING, FAULT_FLIPS, FAULT_SAGS, FAULTS };

static const char *const cut_mode_names[] = { "clean", "done", "torn", "unstable" };
static const char *const fault_names[] = { "failing", "flips", "sags" };

struct torture {
	/* Options */
	const char *sim;
	const char *replay;
	unsigned long offset, size, cuts, seed;
	unsigned long unit;		/* bytes that one cut may harm in a write */
	unsigned long span;		/* most chip operations between two cuts */
	enum cut_mode modes[CUT_MODES];
	unsigned int mode_count;
	bool faults[FAULTS];		/* which of them are mixed with the cuts */

	/* The device */
	char chip_name[64];
	char device[PATH_MAX], driver[PATH_MAX];
	int partition;
	unsigned long grown_bad;
	uint32_t block_size;
	unsigned int erase_ops;		/* most chip operations that erase one eraseblock */
	bool has_snapshot;

	/* The round */
	uint64_t cut_random;
	unsigned int round_cuts, round_aims;
	unsigned int may_retire;	/* sectors that were made to fail, and are still in use */
	enum cut_mode mode;
	bool on_erase;
	bool unstable;			/* an unstable cut has been made */

	/* Counts */
	unsigned long made, by_mode[CUT_MODES], by_fault[FAULTS], in_erase, in_recovery;
	unsigned long rounds, checks, excused, failures;
	bool cut_at_erase_op[MAX_ERASE_OPS + 1];
};

static inline char *read_kernel_log(int action)
{
	static char log[65536];
	int len = klogctl(action, log, sizeof(log) - 1);

	log[len > 0 ? len : 0] = '\0';
	return log;
}

static inline void print_last_errors(void)
{
	char *log = read_kernel_log(SYSLOG_READ_AND_CLEAR);

	for (char *line = strtok(log, "\n"); line; line = strtok(NULL, "\n"))
		if (strstr(line, "error") || strstr(line, "fail") || strstr(line, "jffs2:"))
			printf("  kernel:%s\n", strchr(line, ']') ? strchr(line, ']') + 1 : line);
}

/* Reports what broke the promise, and how to see it again. Returns false. */
static inline bool failure(struct torture *t, const char *format, ...)
{
	va_list args;

	print_last_errors();
	va_start(args, format);
	printf("FAILURE after cut %u (%s): ", t->round_cuts, cut_mode_names[t->mode]);
	vprintf(format, args);
	printf("; replay: %s SEED=%lu CUTS=%u\n", t->replay, t->seed, t->round_cuts + 1);
	va_end(args);
	t->failures++;
	return false;
}

static inline void print_counts(const struct torture *t, const char *title)
{
	printf("%s: cuts=%lu", title, t->made);
	for (int mode = 0; mode < CUT_MODES; mode++)
		printf(" %s=%lu", cut_mode_names[mode], t->by_mode[mode]);
	printf(" aimed_at_erase=%lu in_recovery=%lu", t->in_erase, t->in_recovery);
	for (int fault = 0; fault < FAULTS; fault++)
		if (t->faults[fault])
			printf(" %s=%lu", fault_names[fault], t->by_fault[fault]);
	printf(" rounds=%lu checks=%lu excused=%lu failures=%lu\n",
	       t->rounds, t->checks, t->excused, t->failures);
}

#endif /* TORTURE_STATE_H */
