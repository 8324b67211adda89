// SPDX-License-Identifier: GPL-2.0-only
/* NOR simulator: its own debugfs controls; README.md describes them */
#include <linux/kstrtox.h>
#include <linux/string.h>

#include "nor29sim.h"

#define NOR_NUMBER(field)							\
static u32 *field##_of(struct sim *sim)						\
{										\
	return &to_nor(sim)->faults.field;					\
}										\
static void field##_show(struct sim *sim, struct seq_file *out)			\
{										\
	seq_printf(out, "%u\n", *field##_of(sim));				\
}										\
static int field##_store(struct sim *sim, char *line)				\
{										\
	return kstrtou32(line, 0, field##_of(sim));				\
}

NOR_NUMBER(boot_lag)
NOR_NUMBER(chips)
NOR_NUMBER(erase_us)
NOR_NUMBER(fail_again)
NOR_NUMBER(fail_erase)
NOR_NUMBER(fail_program)
NOR_NUMBER(fail_silently)
NOR_NUMBER(finish_at_read)
NOR_NUMBER(lag_percent)
NOR_NUMBER(protect_pulses)

static const char *const cut_phases[] = { "any", "zeroing", "erasing" };

static void cut_phase_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%s\n", cut_phases[to_nor(sim)->faults.cut_phase]);
}

static int cut_phase_store(struct sim *sim, char *line)
{
	int choice = sysfs_match_string(cut_phases, line);

	if (choice < 0)
		return choice;
	to_nor(sim)->faults.cut_phase = choice;
	return 0;
}

static const char *const quirk_names[NOR_QUIRKS] = {
	[NOR_DEAF_SUSPEND] = "deaf-suspend",
	[NOR_SUSPEND_ONE_BANK] = "suspend-one-bank",
	[NOR_BYPASS_ONE_BANK] = "bypass-one-bank",
	[NOR_EXIT_BY_RESET] = "exit-by-reset",
	[NOR_QUIET_WINDOW] = "quiet-window",
	[NOR_NO_OTP_LOCK] = "no-otp-lock",
	[NOR_WP_IN_VERIFY] = "wp-in-verify",
};

static void quirks_show(struct sim *sim, struct seq_file *out)
{
	unsigned long quirks = to_nor(sim)->faults.quirks;
	unsigned int quirk;

	for_each_set_bit(quirk, &quirks, NOR_QUIRKS)
		seq_printf(out, "%s\n", quirk_names[quirk]);
}

static int quirks_store(struct sim *sim, char *line)
{
	unsigned long quirks = 0;

	while (line && strcmp(line, "none")) {
		int quirk = match_string(quirk_names, NOR_QUIRKS, sim_next_word(&line));

		if (quirk < 0)
			return quirk;
		quirks |= BIT(quirk);
	}
	to_nor(sim)->faults.quirks = quirks;
	return 0;
}

static void otp_show(struct sim *sim, struct seq_file *out)
{
	struct nor_sim *nor = to_nor(sim);
	struct nor_chip *chip;

	for (chip = nor->chips; chip; chip = chip->next) {
		seq_write(out, chip->retained->otp, nor->family->otp_size);
		seq_putc(out, chip->retained->otp_protected);
	}
}

static void id_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%04x %04x\n", to_nor(sim)->maker, to_nor(sim)->device);
}

static int id_store(struct sim *sim, char *line)
{
	u16 maker, device;

	if (sscanf(line, "%hx %hx", &maker, &device) != 2)
		return -EINVAL;
	to_nor(sim)->maker = maker;
	to_nor(sim)->device = device;
	return 0;
}

static void query_show(struct sim *sim, struct seq_file *out)
{
	unsigned int i;

	for (i = 0; i < NOR_QUERY_SIZE; i += 16)
		seq_printf(out, "%02x %16ph\n", i, to_nor(sim)->query + i);
}

static int query_store(struct sim *sim, char *line)
{
	struct nor_sim *nor = to_nor(sim);
	unsigned int index;

	if (!strcmp(line, "silent") || !strcmp(line, "restore")) {
		nor->query_silent = !strcmp(line, "silent");
		nor_part_query(nor->part, nor->query);
		return 0;
	}

	if (kstrtouint(strsep(&line, " "), 16, &index))
		return -EINVAL;
	for (; line; index++)
		if (index >= NOR_QUERY_SIZE || kstrtou8(strsep(&line, " "), 16, &nor->query[index]))
			return -EINVAL;
	return 0;
}

static bool protected_in_any_chip(struct nor_sim *nor, unsigned int addr)
{
	struct nor_chip *chip;

	for (chip = nor->chips; chip; chip = chip->next)
		if (addr < nor->family->size && nor_group_protected(chip, addr))
			return true;
	return false;
}

static void protected_show(struct sim *sim, struct seq_file *out)
{
	struct nor_sim *nor = to_nor(sim);
	unsigned int addr, ranges = 0;
	bool inside = false;

	for (addr = 0; addr <= nor->family->size; addr += BIT(NOR_GRAIN_SHIFT)) {
		if (protected_in_any_chip(nor, addr) == inside)
			continue;
		inside = !inside;
		seq_printf(out, "%s%x", !inside ? "-" : ranges++ ? " " : "", addr * nor->nr_chips);
	}
	seq_puts(out, ranges ? "\n" : "none\n");
}

static int protected_store(struct sim *sim, char *line)
{
	struct nor_sim *nor = to_nor(sim);
	bool none = !strcmp(line, "none");
	struct nor_chip *chip;
	u32 offset = 0;

	if (!none && (kstrtou32(line, 0, &offset) || offset >= nor->size))
		return -EINVAL;
	for (chip = nor->chips; chip; chip = chip->next) {
		unsigned long *groups = &chip->retained->protected_groups;

		if (none)
			*groups = 0;
		else if (nor_faulty(chip))
			*groups |= BIT(nor_group_at(chip, offset / nor->nr_chips));
	}
	return 0;
}

const struct sim_file nor_controls[] = {
	{ "boot_lag", boot_lag_show, boot_lag_store },
	{ "cut_phase", cut_phase_show, cut_phase_store },
	{ "erase_us", erase_us_show, erase_us_store },
	{ "fail_again", fail_again_show, fail_again_store },
	{ "fail_erase", fail_erase_show, fail_erase_store },
	{ "fail_program", fail_program_show, fail_program_store },
	{ "fail_silently", fail_silently_show, fail_silently_store },
	{ "faulty_chips", chips_show, chips_store },
	{ "finish_at_read", finish_at_read_show, finish_at_read_store },
	{ "id", id_show, id_store },
	{ "lag_percent", lag_percent_show, lag_percent_store },
	{ "otp", otp_show },
	{ "protect_pulses", protect_pulses_show, protect_pulses_store },
	{ "protected", protected_show, protected_store },
	{ "query", query_show, query_store },
	{ "quirks", quirks_show, quirks_store },
	{ }
};
