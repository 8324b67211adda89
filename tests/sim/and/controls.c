// SPDX-License-Identifier: GPL-2.0-only
/* The AND family's own debugfs controls, which README.md describes. */
#include <linux/kstrtox.h>

#include "andsim.h"

const char *const andsim_stat_names[] = {
	[CMD_READ1] = "read1",
	[CMD_READ2] = "read2",
	[CMD_READ_ID] = "read_id",
	[CMD_PROGRAM1] = "program1",
	[CMD_PROGRAM2] = "program2",
	[CMD_PROGRAM3] = "program3",
	[CMD_PROGRAM4] = "program4",
	[CMD_ERASE] = "erase",
	[CMD_BLOCK_ERASE] = "block_erase",
	[CMD_ERASE_VERIFY] = "erase_verify",
	[CMD_RECOVERY_READ] = "recovery_read",
	[CMD_RECOVERY_WRITE] = "recovery_write",
	[CMD_READ_STATUS] = "read_status",
	[CMD_CLEAR_STATUS] = "clear_status",
	[CMD_RESET] = "reset",
	[STAT_STATUS_READS] = "status_reads",
	[STAT_BUSY_STATUS_READS] = "busy_status_reads",
	[STAT_DEEP_STANDBY] = "deep_standby",
	[STAT_BOTH_BUSY] = "both_busy",
	[STAT_PROGRAMMED_TWICE] = "programmed_twice",
	[STAT_FAILURES] = "failures",
	[STAT_FAILURES_LOST] = "failures_lost",
	[STAT_FAILED_REUSED] = "failed_reused",
	[ANDSIM_STATS] = NULL,
};

static int andsim_next_number(char **line, unsigned int limit)
{
	unsigned int number;

	if (kstrtouint(sim_next_word(line), 0, &number) || number >= limit)
		return -EINVAL;
	return number;
}

static int andsim_next_sector(struct andsim *chip, char **line)
{
	int die = andsim_next_number(line, chip->part->dies);
	int sector = andsim_next_number(line, chip->sectors);

	return die < 0 || sector < 0 ? -EINVAL : die * chip->sectors + sector;
}

static void andsim_print_sector(const struct andsim *chip, struct seq_file *out,
				unsigned int sector)
{
	seq_printf(out, "%u %u\n", sector / chip->sectors, sector % chip->sectors);
}

static void andsim_factory_bad_show(struct sim *sim, struct seq_file *out)
{
	struct andsim *chip = to_andsim(sim);
	unsigned int sector;

	for (sector = 0; sector < andsim_sector_count(chip); sector++)
		if (chip->wear->sectors[sector].factory_bad)
			andsim_print_sector(chip, out, sector);
}

static int andsim_factory_bad_store(struct sim *sim, char *line)
{
	int sector = andsim_next_sector(to_andsim(sim), &line);

	if (sector < 0 || line)
		return -EINVAL;
	andsim_make_bad(to_andsim(sim), sector, &sim->random);
	return 0;
}

static int andsim_flip_store(struct sim *sim, char *line)
{
	struct andsim *chip = to_andsim(sim);
	int sector = andsim_next_sector(chip, &line);

	if (sector < 0)
		return sector;
	do {
		int bit = andsim_next_number(&line, 8 * chip->part->sector_size);

		if (bit < 0)
			return bit;
		andsim_flip_bit(chip, sector, bit);
	} while (line);
	return 0;
}

static int andsim_stuck_bits_store(struct sim *sim, char *line)
{
	struct andsim *chip = to_andsim(sim);
	unsigned int size = chip->part->sector_size;
	int sector = andsim_next_sector(chip, &line);
	int bit = andsim_next_number(&line, 8 * size);
	int level;

	if (sector < 0 || bit < 0)
		return -EINVAL;
	if (line)
		level = andsim_next_number(&line, 2);
	else
		level = !(sim->array.bytes[sector * size + bit / 8] & BIT(bit % 8));
	return level < 0 ? level : andsim_stick_bit(chip, sector, bit, level);
}

/* Returns FAIL_* flags. @repeat is NULL where that word makes no sense. */
static int andsim_parse_failure(char *line, bool *repeat)
{
	static const char *const words[] = {
		"program", "erase", "once", "correctable", "uncorrectable", "unchanged",
	};
	static const u8 flags[] = {
		FAIL_PROGRAM, FAIL_ERASE, FAIL_ONCE, FAIL_IO6 | FAIL_SLIGHTLY, FAIL_IO6,
		FAIL_UNCHANGED,
	};
	int how = 0;

	while (line) {
		const char *word = sim_next_word(&line);
		int i = match_string(words, ARRAY_SIZE(words), word);

		if (i >= 0)
			how |= flags[i];
		else if (repeat && !strcmp(word, "repeat"))
			*repeat = true;
		else
			return -EINVAL;
	}
	return how & (FAIL_PROGRAM | FAIL_ERASE) ? how : how | FAIL_PROGRAM | FAIL_ERASE;
}

static void andsim_fail_show(struct sim *sim, struct seq_file *out)
{
	struct andsim *chip = to_andsim(sim);
	unsigned int sector;

	for (sector = 0; sector < andsim_sector_count(chip); sector++)
		if (chip->wear->sectors[sector].fails)
			andsim_print_sector(chip, out, sector);
}

static int andsim_fail_store(struct sim *sim, char *line)
{
	struct andsim *chip = to_andsim(sim);
	int sector, how;

	if (!strcmp(line, "clear")) {
		for (sector = 0; sector < andsim_sector_count(chip); sector++)
			chip->wear->sectors[sector].fails = 0;
		return 0;
	}

	sector = andsim_next_sector(chip, &line);
	how = andsim_parse_failure(line, NULL);
	if (sector < 0 || how < 0)
		return -EINVAL;
	chip->wear->sectors[sector].fails = how;
	return 0;
}

static void andsim_fail_next_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%u\n", to_andsim(sim)->fail_countdown);
}

static int andsim_fail_next_store(struct sim *sim, char *line)
{
	struct andsim *chip = to_andsim(sim);
	int count = andsim_next_number(&line, INT_MAX);
	bool repeat = false;
	int how = andsim_parse_failure(line, &repeat);

	if (count < 0 || how < 0)
		return -EINVAL;
	chip->fail_countdown = count;
	chip->fail_period = repeat ? count : 0;
	chip->fail_how = how;
	return 0;
}

static void andsim_history_show(struct sim *sim, struct seq_file *out)
{
	const struct andsim *chip = to_andsim(sim);
	unsigned int i = chip->events - min_t(unsigned int, chip->events, ANDSIM_HISTORY);

	for (; i < chip->events; i++) {
		const struct andsim_event *event = &chip->history[i % ANDSIM_HISTORY];

		seq_printf(out, "%s %s ", event->ended ? "end" : "begin",
			   andsim_stat_names[event->command]);
		andsim_print_sector(chip, out, event->sector);
	}
}

static int andsim_history_store(struct sim *sim, char *line)
{
	if (strcmp(line, "0"))
		return -EINVAL;
	to_andsim(sim)->events = 0;
	return 0;
}

static int andsim_late_ce_store(struct sim *sim, char *line)
{
	return kstrtobool(line, &to_andsim(sim)->late_ce);
}

static int andsim_fetch_us_store(struct sim *sim, char *line)
{
	int us = andsim_next_number(&line, USEC_PER_SEC);

	if (us < 0 || line)
		return -EINVAL;
	to_andsim(sim)->fetch_us = us;
	return 0;
}

static int andsim_late_bytes_store(struct sim *sim, char *line)
{
	s8 bytes;
	int err = kstrtos8(line, 0, &bytes);

	if (!err)
		to_andsim(sim)->late_bytes = bytes;
	return err;
}

static int andsim_one_die_store(struct sim *sim, char *line)
{
	return kstrtobool(line, &to_andsim(sim)->one_die);
}

static int andsim_cde_low_store(struct sim *sim, char *line)
{
	return kstrtobool(line, &to_andsim(sim)->cde_low);
}

static int andsim_sc_access_ns_store(struct sim *sim, char *line)
{
	return kstrtou32(line, 0, &to_andsim(sim)->t_sac);
}

const struct sim_file andsim_files[] = {
	{ "cde_low", NULL, andsim_cde_low_store },
	{ "factory_bad", andsim_factory_bad_show, andsim_factory_bad_store },
	{ "fail", andsim_fail_show, andsim_fail_store },
	{ "fail_next", andsim_fail_next_show, andsim_fail_next_store },
	{ "fetch_us", NULL, andsim_fetch_us_store },
	{ "flip", NULL, andsim_flip_store },
	{ "history", andsim_history_show, andsim_history_store },
	{ "late_bytes", NULL, andsim_late_bytes_store },
	{ "late_ce", NULL, andsim_late_ce_store },
	{ "one_die", NULL, andsim_one_die_store },
	{ "sc_access_ns", NULL, andsim_sc_access_ns_store },
	{ "stuck_bits", NULL, andsim_stuck_bits_store },
	{ }
};
