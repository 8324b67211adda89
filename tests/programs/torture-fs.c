// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random work on a tree of files under UBIFS or JFFS2, with power cuts, also
 * during mount and recovery. After each mount the tree is compared with a
 * record of what was synced.
 *
 * A change counts as synced if fsync() returned while the chip still had power:
 * on a board the processor stops with the chip. Here it runs on, and the module
 * cut_shield keeps the file system from noticing. A "life" lasts from one
 * power-on to the next cut.
 */
#define _GNU_SOURCE
#include <signal.h>

#include "torture-aim.h"
#include "torture-check.h"
#include "torture-start.h"

#define MAX_REFUSALS	30

static enum use coldest_changed = HOT;	/* in the life that made the last change */
static unsigned long out_of_space;

static bool step_failed(struct torture *t, int error)
{
	return failure(t, "%s failed with the power on: %s", fs.failed_step, strerror(-error));
}

/* JFFS2 can hide a loss again at a later mount, so all is checked after each cut erase. */
static bool check_after_mount(struct torture *t)
{
	bool audit = !random_below(&t->cut_random, 16);
	enum use coldest = audit || history.cut_erase ? FROZEN : coldest_changed;

	if (!check_tree(t, coldest, audit))
		return false;
	if (coldest != HOT)
		drop_caches();
	return true;
}

/*
 * A change that found no space may have been made in part, like one that was cut.
 * A file system that stays full gives no work to cut, so that ends the round.
 */
static bool check_refused_change(struct torture *t, unsigned int refusals)
{
	bool last = refusals == MAX_REFUSALS;

	out_of_space++;
	syncfs(fs.root);
	drop_caches();
	return check_tree(t, last ? FROZEN : coldest_changed, last) && !last;
}

/* Only the AND driver can hide a failure. After one on another chip, the user restarts. */
static bool survive_error(struct torture *t, int error)
{
	if (has_power(t) && (!failure_has_struck(t) || is_and_chip(t)))
		return step_failed(t, error);
	set_number(t->sim, "power", 0);
	return true;
}

static bool work_until_cut(struct torture *t)
{
	unsigned int refusals = 0;
	int ret = 0;

	coldest_changed = work_choice(6) ? HOT : COLD;
	while (has_power(t)) {
		if (!work_choice(4))
			steady_pause();
		ret = ret ? remove_something(coldest_changed) : change_something(coldest_changed);
		if (!has_power(t))
			break;
		if (!ret)
			commit_change();
		else if (ret != -ENOSPC)
			return survive_error(t, ret);
		else if (!check_refused_change(t, ++refusals))
			return false;
	}
	return true;
}

static void arm(struct torture *t)
{
	arm_or_aim_cut(t);
	maybe_arm_fault(t);
}

/* Mounts, checks and works until the power fails. Returns whether the round can go on. */
static bool live(struct torture *t)
{
	bool early = !random_below(&t->cut_random, 3);
	int ret;

	/* Each life has its own stream, so that one stray difference does not spread. */
	work_random = random_next(&t->cut_random);
	maybe_flip_bits(t);
	if (early)
		arm(t);
	ret = mount_fs(t, false);
	/* Background threads finish the recovery: nearly all of it, in JFFS2. */
	for (int i = 0; early && i < 3; i++)
		steady_pause();
	if (ret ? !survive_error(t, ret) : !check_after_mount(t))
		return false;
	if (!has_power(t)) {
		t->in_recovery++;
		return true;
	}
	if (!early)
		arm(t);
	return work_until_cut(t);
}

static void note_cut(struct torture *t)
{
	count_cut(t);
	history.cut_erase |= note_erase_cut(t);
	history.torn_page |= has_pages(t) && (t->mode >= CUT_TORN || failure_has_struck(t));
	note_bad_xattr_copy();
	if (t->mode == CUT_UNSTABLE)
		note_unstable_cut();
}

static bool survive_one_cut(struct torture *t)
{
	bool ok = live(t);

	if (ok)
		note_cut(t);
	end_faults(t);
	unmount_fs();
	if (ok)
		power_cycle(t);
	return ok;
}

/* JFFS2's faults are excused by their signs, which a fault of the driver could have too. */
static void check_reads(struct torture *t)
{
	unsigned long end = get_number(SHIELD, "wrong_read");

	if (end)
		failure(t, "the driver read other data than it acknowledged, before %#lx", end);
	set_number(SHIELD, "wrong_read", 0);
}

static void play_round(struct torture *t)
{
	int ret = start_file_system(t);
	bool ok = !ret;

	history = (struct history){};
	bad_xattr_copy = false;
	coldest_changed = HOT;
	while (ok && !round_is_over(t))
		ok = survive_one_cut(t);
	if (ok)
		ret = mount_fs(t, false);
	if (ret)
		step_failed(t, ret);
	else if (ok)
		check_tree(t, FROZEN, true);
	unmount_fs();
	if (!fs.ubifs)
		check_reads(t);
}

/* cut_shield sends this signal to end a system call that goes on erasing after a cut. */
static void interrupt_call(int number)
{
	(void)number;
}

int main(int argc, char **argv)
{
	static const char *const file_systems[] = { "ubifs", "fastmap", "jffs2" };
	static struct torture t;
	int status;

	if (argc != 2 + TORTURE_ARGS || find_word(argv[1], file_systems, COUNT(file_systems)) < 0)
		die("usage: torture-fs ubifs|fastmap|jffs2 " TORTURE_USAGE);
	fs.ubifs = strcmp(argv[1], "jffs2");
	fs.fastmap = !strcmp(argv[1], "fastmap");
	if (mkdir(MOUNT_POINT, 0755) && errno != EEXIST)
		die("cannot make %s: %m", MOUNT_POINT);
	torture_init(&t, argv + 2);
	/* JFFS2 can crash after a failed program, so it gets only those that a driver hides. */
	if (!fs.ubifs && !is_and_chip(&t))
		t.faults[FAULT_FAILING] = false;
	faults_init(&t);
	if (!fs.ubifs)
		signal(SIGURG, interrupt_call);
	steady_begin();

	status = torture_run(&t, play_round);
	printf("coverage: erase_positions=%u/%u out_of_space=%lu fastmap_attaches=%lu\n",
	       count_erase_ops_cut(&t), t.erase_ops, out_of_space, fs.fastmap_attaches);
	if (fs.fastmap && !status && !fs.fastmap_attaches)
		die("UBI never attached by fastmap");
	return status;
}
