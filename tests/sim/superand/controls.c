// SPDX-License-Identifier: GPL-2.0-only
/* This simulator's own files in debugfs. README.md lists them. */
#include <linux/kstrtox.h>
#include <linux/string.h>

#include "superandsim.h"

const char *const sand_stat_names[SAND_STATS + 1] = {
	[SAND_STAT_READ] = "read",
	[SAND_STAT_SEQUENTIAL] = "sequential_read",
	[SAND_STAT_FETCH] = "fetch",
	[SAND_STAT_STOP] = "read_stop",
	[SAND_STAT_INPUT] = "data_input",
	[SAND_STAT_PROGRAM] = "program",
	[SAND_STAT_ERASE] = "erase",
	[SAND_STAT_REWRITE] = "rewrite",
	[SAND_STAT_PROTECTED] = "protected",
	[SAND_STAT_STATUS] = "status",
	[SAND_STAT_STATUS_READ] = "status_read",
	[SAND_STAT_ID] = "id",
	[SAND_STAT_DEEP_BY_COMMAND] = "deep_standby_command",
	[SAND_STAT_DEEP_BY_DSE] = "deep_standby_dse",
	[SAND_STAT_WAKE] = "wake",
	[SAND_STAT_AUTO_READ] = "auto_read",
	[SAND_STAT_DESELECTED] = "deselected",
	[SAND_STAT_EXCUSED] = "excused",
};

static const char *const sand_mode_names[] = {
	[SAND_IDLE] = "idle",
	[SAND_ID_ADDRESS] = "id-address",
	[SAND_ID] = "id",
	[SAND_READ_ADDRESS] = "read-address",
	[SAND_READ] = "read",
	[SAND_SEQUENTIAL_ADDRESS] = "sequential-read-address",
	[SAND_SEQUENTIAL] = "sequential-read",
	[SAND_AUTO_READ] = "auto-read",
	[SAND_INPUT_ADDRESS] = "data-input-address",
	[SAND_INPUT] = "data-input",
	[SAND_ERASE_ADDRESS] = "erase-address",
	[SAND_ERASE_CONFIRM] = "erase-confirm",
	[SAND_DEEP_BY_COMMAND] = "deep-standby-command",
	[SAND_DEEP_BY_DSE] = "deep-standby-dse",
};

static const char *const sand_task_names[] = {
	[SAND_STARTING] = "starting",
	[SAND_WAKING] = "waking",
	[SAND_STOPPING] = "stopping",
	[SAND_PROGRAMMING] = "programming",
	[SAND_ERASING] = "erasing",
	[SAND_REWRITING] = "rewriting",
};

const char *sand_mode_name(const struct sand *chip)
{
	return sand_task_names[chip->s.task] ?: sand_mode_names[chip->s.mode];
}

/* A boot ROM can send a read command, or take an auto read from its first byte. */
const char *sand_state_name(struct sim *sim)
{
	const struct sand *chip = to_sand(sim);
	const struct sand_state *s = &chip->s;

	if (sand_busy(chip))
		return "busy";
	if (s->mode == SAND_AUTO_READ && !s->next && !s->status_output)
		return "idle";
	return sand_mode_name(chip);
}

static void sand_mode_show(struct sim *sim, struct seq_file *out)
{
	const struct sand *chip = to_sand(sim);

	if (sim->powered)
		seq_printf(out, "%s%s\n", sand_mode_name(chip),
			   chip->s.status_output ? " status" : "");
	else
		seq_puts(out, "off\n");
}

static void sand_wp_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%d\n", sand_protected(to_sand(sim)));
}

static void sand_wp_jumper_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%d\n", to_sand(sim)->wp_jumper);
}

static int sand_wp_jumper_store(struct sim *sim, char *line)
{
	return kstrtobool(line, &to_sand(sim)->wp_jumper);
}

static void sand_reprograms_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", to_sand(sim)->reprograms);
}

static int sand_reprograms_store(struct sim *sim, char *line)
{
	return kstrtou32(line, 0, &to_sand(sim)->reprograms);
}

static void sand_fail_after_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", to_sand(sim)->fail_after);
}

static int sand_fail_after_store(struct sim *sim, char *line)
{
	return kstrtou32(line, 0, &to_sand(sim)->fail_after);
}

static void sand_sag_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%d\n", to_sand(sim)->sagging);
}

static int sand_sag_store(struct sim *sim, char *line)
{
	return kstrtobool(line, &to_sand(sim)->sagging);
}

static int sand_parse_sector(const char *line, unsigned int *sector)
{
	return kstrtouint(line, 0, sector) ?: (*sector < SAND_SECTORS ? 0 : -ERANGE);
}

static int sand_spoil_store(struct sim *sim, char *line)
{
	unsigned int sector;
	int err = sand_parse_sector(line, &sector);

	if (!err)
		sand_spoil(to_sand(sim), sector);
	return err;
}

static void sand_spoiled_show(struct sim *sim, struct seq_file *out)
{
	unsigned int sector;

	for (sector = 0; sector < SAND_SECTORS; sector++)
		if (*sand_sector_state(to_sand(sim), sector) & SAND_SPOILED)
			seq_printf(out, "%u\n", sector);
}

static int sand_wear_out_store(struct sim *sim, char *line)
{
	unsigned int sector;
	int err = sand_parse_sector(line, &sector);

	if (!err)
		*sand_sector_state(to_sand(sim), sector) |= SAND_WORN;
	return err;
}

static int sand_die_after_store(struct sim *sim, char *line)
{
	struct sand *chip = to_sand(sim);
	const char *cycles = strsep(&line, " ");

	if (!line || (strcmp(line, "00") && strcmp(line, "ff")) ||
	    kstrtou32(cycles, 0, &chip->die_after))
		return -EINVAL;
	chip->die_as = strcmp(line, "00") ? SIM_BUS_FF : SIM_BUS_00;
	return 0;
}

const struct sim_file sand_files[] = {
	{ "die_after", NULL, sand_die_after_store },
	{ "fail_after", sand_fail_after_show, sand_fail_after_store },
	{ "mode", sand_mode_show },
	{ "reprograms", sand_reprograms_show, sand_reprograms_store },
	{ "sag", sand_sag_show, sand_sag_store },
	{ "spoil", NULL, sand_spoil_store },
	{ "spoiled", sand_spoiled_show },
	{ "wear_out", NULL, sand_wear_out_store },
	{ "wp", sand_wp_show },
	{ "wp_jumper", sand_wp_jumper_show, sand_wp_jumper_store },
	{ }
};
