/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The power-cut loop that torture-fs and torture-mtd share.
 *
 * A run is a series of rounds. Each starts from an erased partition and takes
 * all its work and cuts from one seed, so a failure is replayed by running that
 * round alone.
 */
#ifndef TORTURE_H
#define TORTURE_H

#include <libgen.h>
#include <linux/blkpg.h>
#include <sys/klog.h>

#include "rig.h"

#define PARTITION_NAME	"torture"
#define MAX_MTDS	32
#define CUTS_PER_ROUND	50

#define SYSLOG_READ_AND_CLEAR	4
#define SYSLOG_CLEAR		5

enum cut_mode { CUT_CLEAN, CUT_DONE, CUT_TORN, CUT_UNSTABLE, CUT_MODES };

static const char *const cut_mode_names[] = { "clean", "done", "torn", "unstable" };

struct torture {
	/* Options */
	const char *sim;
	const char *replay;
	unsigned long offset, size, cuts, seed;
	unsigned long unit;		/* bytes that one cut may harm in a write */
	unsigned long span;		/* most chip operations between two cuts */
	enum cut_mode modes[CUT_MODES];
	unsigned int mode_count;

	/* The device */
	char chip_name[64];
	char device[PATH_MAX], driver[PATH_MAX];
	int partition;
	unsigned long grown_bad;

	/* The round */
	uint64_t cut_random;
	unsigned int round_cuts;
	enum cut_mode mode;
	bool on_erase;
	bool unstable;			/* an unstable cut has been made */

	/* Counts */
	unsigned long made, by_mode[CUT_MODES], in_erase, in_recovery;
	unsigned long rounds, checks, failures;
};

static inline void print_last_errors(void)
{
	static char log[65536];
	int len = klogctl(SYSLOG_READ_AND_CLEAR, log, sizeof(log) - 1);

	log[len > 0 ? len : 0] = '\0';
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

static inline int find_mtd(const char *name)
{
	char dir[32], found[64];

	for (int i = 0; i < MAX_MTDS; i++) {
		snprintf(dir, sizeof(dir), "/sys/class/mtd/mtd%d", i);
		if (try_get(dir, "name", found, sizeof(found)) && !strcmp(found, name))
			return i;
	}
	return -1;
}

static inline void flash_open_number(struct flash *flash, int number)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/mtd%d", number);
	flash_open(flash, path);
}

static inline bool add_partition(struct torture *t)
{
	struct blkpg_partition part = {
		.start = t->offset, .length = t->size, .devname = PARTITION_NAME,
	};
	struct blkpg_ioctl_arg request = {
		.op = BLKPG_ADD_PARTITION, .datalen = sizeof(part), .data = &part,
	};
	int number = find_mtd(t->chip_name);
	struct flash chip;

	if (number < 0)
		return failure(t, "the driver bound, but \"%s\" is missing", t->chip_name);
	flash_open_number(&chip, number);
	if (ioctl(chip.fd, BLKPG, &request))
		die("cannot add a partition: %m");
	close(chip.fd);
	t->partition = find_mtd(PARTITION_NAME);
	return true;
}

/* Only the AND driver has these files; the other chips retire nothing. */
static inline unsigned long count_grown_bad(const struct torture *t)
{
	unsigned long count = 0;
	char name[32], text[24];

	for (int die = 0; ; die++) {
		snprintf(name, sizeof(name), "die%d/grown_bad", die);
		if (!try_get(t->device, name, text, sizeof(text)))
			return count;
		count += strtoul(text, NULL, 0);
	}
}

static inline bool nothing_retired(struct torture *t)
{
	unsigned long before = t->grown_bad;
	char dir[32];

	t->grown_bad = count_grown_bad(t);
	if (t->grown_bad != before)
		return failure(t, "grown-bad sectors went from %lu to %lu", before, t->grown_bad);

	snprintf(dir, sizeof(dir), "/sys/class/mtd/mtd%d", t->partition);
	if (get_number(dir, "bad_blocks"))
		return failure(t, "an eraseblock was marked bad");
	return true;
}

static inline bool has_power(const struct torture *t)
{
	return get_number(t->sim, "power");
}

/* The partition must not be in use. */
static inline void power_cycle(struct torture *t)
{
	const char *name = strrchr(t->device, '/') + 1;
	int ret;

	set_text(t->driver, "unbind", name);
	klogctl(SYSLOG_CLEAR, NULL, 0);
	set_number(t->sim, "cut_after", 0);
	set_number(t->sim, "power", 0);
	set_number(t->sim, "power", 1);
	ret = try_set(t->driver, "bind", name);
	if (ret)
		failure(t, "the probe failed: %s", strerror(-ret));
	if (ret || !add_partition(t) || !nothing_retired(t))
		die("the driver did not survive the cut");
}

/* Power is to fail within @span chip operations, or at one of the next erases. */
static inline void arm_cut(struct torture *t, unsigned long span, unsigned long erase_span)
{
	uint64_t *random = &t->cut_random;

	t->mode = t->modes[random_below(random, t->mode_count)];
	t->on_erase = !random_below(random, 6);
	set_text(t->sim, "cut_mode", cut_mode_names[t->mode]);
	set_text(t->sim, "cut_on", t->on_erase ? "erase" : "any");
	set_number(t->sim, "seed", random_below(random, INT_MAX));
	set_number(t->sim, "cut_after", 1 + random_below(random, t->on_erase ? erase_span : span));
}

static inline void count_cut(struct torture *t)
{
	t->made++;
	t->round_cuts++;
	t->by_mode[t->mode]++;
	t->in_erase += t->on_erase;
	t->unstable |= t->mode == CUT_UNSTABLE;
}

static inline bool round_is_over(const struct torture *t)
{
	return t->round_cuts == CUTS_PER_ROUND || t->made == t->cuts;
}

static inline void erase_partition(const struct torture *t)
{
	struct flash flash;
	int ret;

	flash_open_number(&flash, t->partition);
	ret = flash_erase(&flash, 0, flash.info.size);
	if (ret)
		die("cannot erase the partition: %s", strerror(-ret));
	close(flash.fd);
}

static inline void parse_modes(struct torture *t, char *list)
{
	for (char *name = strtok(list, ","); name; name = strtok(NULL, ",")) {
		unsigned int mode = 0;

		while (mode < CUT_MODES && strcmp(name, cut_mode_names[mode]))
			mode++;
		if (mode == CUT_MODES || t->mode_count == CUT_MODES)
			die("the modes are clean, done, torn and unstable, not \"%s\"", name);
		t->modes[t->mode_count++] = mode;
	}
}

static inline unsigned long parse_number(const char *text)
{
	unsigned long value;
	char *end;

	value = strtoul(text, &end, 0);
	if (end == text || *end)
		die("\"%s\" is not a number", text);
	return value;
}

static inline void locate_device(struct torture *t, const char *mtd)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/class/mtd/%s", mtd);
	if (!try_get(path, "name", t->chip_name, sizeof(t->chip_name)))
		die("there is no %s", mtd);
	snprintf(path, sizeof(path), "/sys/class/mtd/%s/device", mtd);
	if (!realpath(path, t->device))
		die("%s has no device: %m", mtd);
	strcat(path, "/driver");
	if (!realpath(path, t->driver))
		die("%s has no driver: %m", mtd);
}

#define TORTURE_USAGE	"SIM_DIR MTD OFFSET SIZE UNIT SPAN MODES SEED CUTS REPLAY_COMMAND"
#define TORTURE_ARGS	10

static inline void torture_init(struct torture *t, char **args)
{
	t->sim = args[0];
	t->offset = parse_number(args[2]);
	t->size = parse_number(args[3]);
	t->unit = parse_number(args[4]);
	t->span = parse_number(args[5]);
	parse_modes(t, args[6]);
	t->seed = parse_number(args[7]);
	t->cuts = parse_number(args[8]);
	t->replay = args[9];
	if (!t->size || !t->unit || !t->span || !t->mode_count || !t->cuts)
		die("SIZE, UNIT, SPAN, MODES and CUTS cannot be zero or empty");

	setlinebuf(stdout);
	locate_device(t, basename(args[1]));
	t->grown_bad = count_grown_bad(t);
	if (!add_partition(t))
		die("cannot begin");
}

static inline void print_counts(const struct torture *t, const char *title)
{
	printf("%s: cuts=%lu", title, t->made);
	for (int mode = 0; mode < CUT_MODES; mode++)
		printf(" %s=%lu", cut_mode_names[mode], t->by_mode[mode]);
	printf(" aimed_at_erase=%lu in_recovery=%lu rounds=%lu checks=%lu failures=%lu\n",
	       t->in_erase, t->in_recovery, t->rounds, t->checks, t->failures);
}

/* @play_round leaves the partition unused. Returns the exit status. */
static inline int torture_run(struct torture *t, void (*play_round)(struct torture *t))
{
	while (t->made < t->cuts) {
		t->cut_random = ~(uint64_t)t->seed;
		t->round_cuts = 0;
		t->unstable = false;
		erase_partition(t);
		play_round(t);
		power_cycle(t);
		t->rounds++;
		t->seed++;
		/* With no cut at all, the next round would fail in the same way. */
		if (!t->round_cuts)
			break;
		if (t->made < t->cuts)
			print_counts(t, "progress");
	}
	print_counts(t, "total");
	return !!t->failures;
}

#endif /* TORTURE_H */
