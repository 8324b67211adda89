// SPDX-License-Identifier: GPL-2.0-only
/* The controls that every simulator has, in a directory named as its module. */
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "internal.h"

struct sim_control {
	struct sim *sim;
	const struct sim_file *file;
};

static const char *const sim_outcome_names[] = { "clean", "done", "torn", "unstable" };
static const char *const sim_op_names[] = { "any", "program", "erase" };
static const char *const sim_tear_names[] = { "any", "early", "half", "late" };
static const char *const sim_dead_bus_names[] = { "off", "00", "ff", "asleep" };

static void sim_timing_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%s\n", sim_timing_names[sim->timing]);
}

static int sim_timing_store(struct sim *sim, char *line)
{
	int choice = sysfs_match_string(sim_timing_names, line);

	if (choice >= 0)
		sim->timing = choice;
	return min(choice, 0);
}

static void sim_cut_mode_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%s\n", sim_outcome_names[sim->cut_mode]);
}

static int sim_cut_mode_store(struct sim *sim, char *line)
{
	int choice = sysfs_match_string(sim_outcome_names, line);

	if (choice >= 0)
		sim->cut_mode = choice;
	return min(choice, 0);
}

static void sim_cut_on_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%s\n", sim_op_names[sim->cut_on]);
}

static int sim_cut_on_store(struct sim *sim, char *line)
{
	int choice = sysfs_match_string(sim_op_names, line);

	if (choice >= 0)
		sim->cut_on = choice;
	return min(choice, 0);
}

static void sim_tear_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%s\n", sim_tear_names[sim->tear]);
}

static int sim_tear_store(struct sim *sim, char *line)
{
	int choice = sysfs_match_string(sim_tear_names, line);

	if (choice >= 0)
		sim->tear = choice;
	return min(choice, 0);
}

static void sim_dead_bus_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%s\n", sim_dead_bus_names[sim->dead_bus]);
}

static int sim_dead_bus_store(struct sim *sim, char *line)
{
	int choice = sysfs_match_string(sim_dead_bus_names, line);

	if (choice >= 0)
		sim->dead_bus = choice;
	return min(choice, 0);
}

/* Counters take a 0, which clears them. */
static int sim_clear(const char *line, void *counters, size_t size)
{
	if (strcmp(line, "0"))
		return -EINVAL;
	memset(counters, 0, size);
	return 0;
}

static void sim_breaches_show(struct sim *sim, struct seq_file *out)
{
	unsigned int i, total = 0;

	for (i = 0; i < SIM_MAX_RULES; i++)
		total += sim->rules[i].count;
	seq_printf(out, "%u\n", total);
}

static int sim_breaches_store(struct sim *sim, char *line)
{
	return sim_clear(line, sim->rules, sizeof(sim->rules));
}

static void sim_rules_show(struct sim *sim, struct seq_file *out)
{
	unsigned int i;

	for (i = 0; i < SIM_MAX_RULES && sim->rules[i].name; i++)
		seq_printf(out, "%s %u\n", sim->rules[i].name, sim->rules[i].count);
}

static void sim_stats_show(struct sim *sim, struct seq_file *out)
{
	const char *const *names = sim->family->stat_names;
	unsigned int i;

	for (i = 0; i < SIM_MAX_STATS && names[i]; i++)
		seq_printf(out, "%s %llu\n", names[i], sim->stats[i]);
}

static int sim_stats_store(struct sim *sim, char *line)
{
	return sim_clear(line, sim->stats, sizeof(sim->stats));
}

static void sim_ops_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%llu\n", sim->ops);
}

static int sim_ops_store(struct sim *sim, char *line)
{
	return sim_clear(line, &sim->ops, sizeof(sim->ops));
}

static void sim_seed_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", sim->seed);
}

static int sim_seed_store(struct sim *sim, char *line)
{
	u32 seed;
	int err = kstrtou32(line, 0, &seed);

	if (!err)
		sim_set_seed(sim, seed);
	return err;
}

static void sim_cut_after_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", sim->cut_after);
}

static int sim_cut_after_store(struct sim *sim, char *line)
{
	return kstrtou32(line, 0, &sim->cut_after);
}

static void sim_power_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%d\n", sim->powered);
}

static int sim_power_store(struct sim *sim, char *line)
{
	bool on;
	int err = kstrtobool(line, &on);

	if (err)
		return err;
	sim_set_power(sim, on, sim->cut_mode);
	sim->cut_after = 0;
	return 0;
}

static void sim_off_in_suspend_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%d\n", sim->off_in_suspend);
}

static int sim_off_in_suspend_store(struct sim *sim, char *line)
{
	return kstrtobool(line, &sim->off_in_suspend);
}

static void sim_sleeps_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", sim->sleeps);
}

static void sim_stall_us_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", sim->stall_us);
}

static int sim_stall_us_store(struct sim *sim, char *line)
{
	return kstrtou32(line, 0, &sim->stall_us);
}

static void sim_gpio_fault_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", sim->gpio_changes);
}

static int sim_gpio_fault_store(struct sim *sim, char *line)
{
	sim->gpio_watched = true;
	sim->gpio_changes = 0;
	return sscanf(line, "%u %u", &sim->gpio_fault_at, &sim->gpio_faults) == 2 ? 0 : -EINVAL;
}

static int sim_ready_unreadable_store(struct sim *sim, char *line)
{
	return kstrtobool(line, &sim->ready_unreadable);
}

static void sim_margin_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", sim->margin);
}

static int sim_margin_store(struct sim *sim, char *line)
{
	return kstrtou32(line, 0, &sim->margin);
}

static int sim_dawdle_us_store(struct sim *sim, char *line)
{
	u8 us;
	int err = kstrtou8(line, 0, &us);

	if (!err)
		sim->dawdle_us = us;
	return err;
}

static void sim_spent_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "bus_ns=%llu own_ns=%llu\n", sim->bus_ns, sim->own_ns);
}

static int sim_spent_store(struct sim *sim, char *line)
{
	return sim_clear(line, &sim->bus_ns, sizeof(sim->bus_ns)) ?:
	       sim_clear(line, &sim->own_ns, sizeof(sim->own_ns));
}

static void sim_spread_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", sim->spread);
}

static int sim_spread_store(struct sim *sim, char *line)
{
	u32 percent;

	if (kstrtou32(line, 0, &percent) || percent >= 100)
		return -EINVAL;
	sim->spread = percent;
	return 0;
}

static void sim_spread_ns_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%lld\n", sim->spread_ns);
}

static int sim_spread_ns_store(struct sim *sim, char *line)
{
	return sim_clear(line, &sim->spread_ns, sizeof(sim->spread_ns));
}

static void sim_state_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%s\n", sim->powered ? sim->family->state(sim) : "off");
}

static void sim_stuck_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%d\n", sim->stuck);
}

static int sim_stuck_store(struct sim *sim, char *line)
{
	sim_set_alarm(sim, sim->now);
	return kstrtobool(line, &sim->stuck);
}

static void sim_trace_show(struct sim *sim, struct seq_file *out)
{
	seq_write(out, sim->trace, sim->trace_len);
}

/* 1 starts a new log, 0 stops it. */
static int sim_trace_store(struct sim *sim, char *line)
{
	int err = kstrtobool(line, &sim->tracing);

	if (!err && sim->tracing)
		sim->trace_len = 0;
	return err;
}

static void sim_bus_show(struct sim *sim, struct seq_file *out)
{
	seq_write(out, sim->reply, sim->reply_len);
	seq_putc(out, '\n');
}

static void sim_device_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%s\n", sim->flash_name);
}

static int sim_snapshot_store(struct sim *sim, char *line)
{
	return sim_snapshot_take(sim);
}

static int sim_rollback_store(struct sim *sim, char *line)
{
	return sim_snapshot_restore(sim);
}

static const struct sim_file sim_files[] = {
	{ "accesses", sim_accesses_show, sim_accesses_store },
	{ "breaches", sim_breaches_show, sim_breaches_store },
	{ "bus", sim_bus_show, sim_run_script },
	{ "cut_after", sim_cut_after_show, sim_cut_after_store },
	{ "cut_mode", sim_cut_mode_show, sim_cut_mode_store },
	{ "cut_on", sim_cut_on_show, sim_cut_on_store },
	{ "dawdle_us", NULL, sim_dawdle_us_store },
	{ "dead_bus", sim_dead_bus_show, sim_dead_bus_store },
	{ "device", sim_device_show },
	{ "gpio_fault", sim_gpio_fault_show, sim_gpio_fault_store },
	{ "hold", sim_hold_show, sim_hold_store },
	{ "late_pin", NULL, sim_late_pin_store },
	{ "margin", sim_margin_show, sim_margin_store },
	{ "miswire", NULL, sim_miswire_store },
	{ "off_in_suspend", sim_off_in_suspend_show, sim_off_in_suspend_store },
	{ "ops", sim_ops_show, sim_ops_store },
	{ "outage", sim_outage_show, sim_outage_store },
	{ "power", sim_power_show, sim_power_store },
	{ "ready_unreadable", NULL, sim_ready_unreadable_store },
	{ "rollback", NULL, sim_rollback_store },
	{ "rules", sim_rules_show },
	{ "seed", sim_seed_show, sim_seed_store },
	{ "sleeps", sim_sleeps_show },
	{ "snapshot", NULL, sim_snapshot_store },
	{ "spent", sim_spent_show, sim_spent_store },
	{ "spread", sim_spread_show, sim_spread_store },
	{ "spread_ns", sim_spread_ns_show, sim_spread_ns_store },
	{ "stall_us", sim_stall_us_show, sim_stall_us_store },
	{ "state", sim_state_show },
	{ "stats", sim_stats_show, sim_stats_store },
	{ "stuck", sim_stuck_show, sim_stuck_store },
	{ "tear", sim_tear_show, sim_tear_store },
	{ "timing", sim_timing_show, sim_timing_store },
	{ "trace", sim_trace_show, sim_trace_store },
	{ }
};

static int sim_control_show(struct seq_file *out, void *unused)
{
	const struct sim_control *control = out->private;
	unsigned long flags;

	if (!control->file->show)
		return -EINVAL;
	flags = sim_enter(control->sim);
	control->file->show(control->sim, out);
	sim_leave_control(control->sim, flags);
	return 0;
}

static int sim_control_open(struct inode *inode, struct file *file)
{
	return single_open(file, sim_control_show, inode->i_private);
}

static int sim_control_store(const struct sim_control *control, char *line)
{
	struct sim *sim = control->sim;
	unsigned long flags;
	s64 ahead;
	u64 end;
	int err;

	flags = sim_enter(sim);
	err = control->file->store(sim, line);
	/* A script can run seconds ahead: sleep through that, do not spin. */
	end = sim->now;
	sim->entered = end;
	sim_leave_control(sim, flags);

	ahead = end - ktime_get_mono_fast_ns();
	if (ahead > 0)
		fsleep(div_u64(ahead, NSEC_PER_USEC) + 1);
	return err;
}

static ssize_t sim_control_write(struct file *file, const char __user *from, size_t len,
				 loff_t *pos)
{
	const struct sim_control *control = file_inode(file)->i_private;
	char *text, *rest;
	int err = 0;

	if (!control->file->store || len > SZ_1M)
		return -EINVAL;
	text = memdup_user_nul(from, len);
	if (IS_ERR(text))
		return PTR_ERR(text);

	if (control->file->store == sim_snapshot_store)
		err = sim_snapshot_alloc(control->sim);
	for (rest = text; rest && !err;) {
		char *line = strim(strsep(&rest, "\n"));

		if (*line)
			err = sim_control_store(control, line);
	}
	kfree(text);
	return err ?: len;
}

static const struct file_operations sim_control_fops = {
	.owner = THIS_MODULE,
	.open = sim_control_open,
	.read = seq_read,
	.write = sim_control_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static ssize_t sim_array_file_read(struct file *file, char __user *to, size_t len, loff_t *pos)
{
	struct sim *sim = file->private_data;

	/* Let an operation whose time is up reach the cells. */
	sim_leave_control(sim, sim_enter(sim));
	return simple_read_from_buffer(to, len, pos, sim->array.bytes, sim->array.size);
}

static ssize_t sim_array_file_write(struct file *file, const char __user *from, size_t len,
				    loff_t *pos)
{
	struct sim *sim = file->private_data;
	unsigned long flags;
	u8 *data;

	if (*pos < 0 || *pos >= sim->array.size)
		return -ENOSPC;
	len = min3(len, sim->array.size - (size_t)*pos, (size_t)SZ_1M);
	data = vmemdup_user(from, len);
	if (IS_ERR(data))
		return PTR_ERR(data);

	flags = sim_enter(sim);
	sim_array_load(sim, *pos, data, len);
	sim_leave_control(sim, flags);
	kvfree(data);
	*pos += len;
	return len;
}

static const struct file_operations sim_array_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = sim_array_file_read,
	.write = sim_array_file_write,
	.llseek = default_llseek,
};

static int sim_add_files(struct sim *sim, const struct sim_file *file)
{
	for (; file && file->name; file++) {
		umode_t mode = (file->show ? 0400 : 0) | (file->store ? 0200 : 0);
		struct sim_control *control;

		control = devm_kzalloc(sim->dev, sizeof(*control), GFP_KERNEL);
		if (!control)
			return -ENOMEM;
		control->sim = sim;
		control->file = file;
		debugfs_create_file(file->name, mode, sim->debugfs, control, &sim_control_fops);
	}
	return 0;
}

int sim_debugfs_init(struct sim *sim)
{
	sim->debugfs = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_file_size("array", 0600, sim->debugfs, sim, &sim_array_fops,
				 sim->array.size);
	return sim_add_files(sim, sim_files) ?: sim_add_files(sim, sim->family->files);
}
