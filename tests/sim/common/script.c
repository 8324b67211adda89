// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bus cycles by hand: the "bus" control. Steps are separated by semicolons.
 *
 *   w WHERE VALUE [COUNT]   write cycles; WHERE is a window's name or an address
 *   r WHERE [COUNT]         read cycles
 *   pin NAME LEVEL          drive one line
 *   get NAME                sample one line
 *   drive MASK LEVELS       drive several lines at once
 *   release MASK            stop driving them
 *   sample MASK             sample several lines
 *   wait NS                 let time pass
 *
 * COUNT and NS are decimal, the other numbers hexadecimal. Within one line of
 * steps the chip's clock moves only by cycle times and waits, so a timing rule
 * can be met or missed by one nanosecond. Reading the control gives the values
 * that the last line read, separated by spaces.
 */
#include <linux/kstrtox.h>
#include <linux/string.h>

#include "internal.h"

#define SIM_MAX_CYCLES	65536

struct sim_step {
	const char *verb;
	int (*run)(struct sim *sim, char *args);
};

char *sim_next_word(char **text)
{
	if (!*text)
		return "";
	*text = skip_spaces(*text);
	return strsep(text, " \t");
}

static int sim_next_hex(char **text, u32 *value)
{
	return kstrtou32(sim_next_word(text), 16, value);
}

static int sim_next_count(char **text, u32 *count)
{
	const char *word = sim_next_word(text);

	*count = 1;
	if (*word && kstrtou32(word, 10, count))
		return -EINVAL;
	return *count > SIM_MAX_CYCLES ? -EINVAL : 0;
}

/* Returns the bytes in one cycle at that place. */
static int sim_next_place(struct sim *sim, char **text, u32 *where)
{
	int window;

	if (!sim->windows)
		return sim_next_hex(text, where) ?: sim->width;
	window = match_string(sim_window_names, SIM_WINDOWS, sim_next_word(text));
	if (window < 0)
		return window;
	*where = window;
	return window == SIM_DATA ? sim->width : 1;
}

static int sim_next_pin(struct sim *sim, char **text)
{
	return match_string(sim->family->pin_names, sim->gpio.ngpio, sim_next_word(text));
}

static void sim_reply(struct sim *sim, int digits, u32 value)
{
	sim->reply_len += scnprintf(sim->reply + sim->reply_len, SIM_REPLY_SIZE - sim->reply_len,
				    "%s%0*x", sim->reply_len ? " " : "", digits, value);
}

static int sim_step_write(struct sim *sim, char *args)
{
	u32 where, value, count;
	int width = sim_next_place(sim, &args, &where);
	__le32 bytes;

	if (width < 0 || sim_next_hex(&args, &value) || sim_next_count(&args, &count))
		return -EINVAL;
	bytes = cpu_to_le32(value);
	while (count--) {
		sim_write_cycles(sim, where, (u8 *)&bytes, width);
		sim_run_alarm(sim);
	}
	return 0;
}

static int sim_step_read(struct sim *sim, char *args)
{
	u32 where, count;
	int width = sim_next_place(sim, &args, &where);

	if (width < 0 || sim_next_count(&args, &count))
		return -EINVAL;
	while (count--) {
		__le32 bytes = 0;

		sim_read_cycles(sim, where, (u8 *)&bytes, width);
		sim_reply(sim, 2 * width, le32_to_cpu(bytes));
		sim_run_alarm(sim);
	}
	return 0;
}

static int sim_step_pin(struct sim *sim, char *args)
{
	int pin = sim_next_pin(sim, &args);
	u32 level;

	if (pin < 0 || sim_next_hex(&args, &level))
		return -EINVAL;
	sim_drive_pins(sim, BIT(pin), level ? BIT(pin) : 0, sim->driven | BIT(pin));
	return 0;
}

static int sim_step_get(struct sim *sim, char *args)
{
	int pin = sim_next_pin(sim, &args);

	if (pin < 0)
		return pin;
	sim_reply(sim, 1, !!sim_sample_pins(sim, BIT(pin)));
	return 0;
}

static int sim_step_drive(struct sim *sim, char *args)
{
	u32 mask, levels;

	if (sim_next_hex(&args, &mask) || sim_next_hex(&args, &levels))
		return -EINVAL;
	sim_drive_pins(sim, mask, levels, sim->driven | mask);
	return 0;
}

static int sim_step_release(struct sim *sim, char *args)
{
	u32 mask;

	if (sim_next_hex(&args, &mask))
		return -EINVAL;
	sim_drive_pins(sim, mask, sim->family->idle_pins, sim->driven & ~mask);
	return 0;
}

static int sim_step_sample(struct sim *sim, char *args)
{
	u32 mask;

	if (sim_next_hex(&args, &mask))
		return -EINVAL;
	sim_reply(sim, 2, sim_sample_pins(sim, mask));
	return 0;
}

static int sim_step_wait(struct sim *sim, char *args)
{
	u64 ns;

	if (kstrtou64(sim_next_word(&args), 10, &ns) || ns > 1000ULL * NSEC_PER_SEC)
		return -EINVAL;
	sim_charge(sim, ns);
	return 0;
}

static const struct sim_step sim_steps[] = {
	{ "w", sim_step_write },
	{ "r", sim_step_read },
	{ "pin", sim_step_pin },
	{ "get", sim_step_get },
	{ "drive", sim_step_drive },
	{ "release", sim_step_release },
	{ "sample", sim_step_sample },
	{ "wait", sim_step_wait },
};

static int sim_run_step(struct sim *sim, char *text)
{
	const char *verb = sim_next_word(&text);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_steps); i++)
		if (!strcmp(verb, sim_steps[i].verb))
			return sim_steps[i].run(sim, text);
	return *verb ? -EINVAL : 0;
}

int sim_run_script(struct sim *sim, char *script)
{
	unsigned int number;
	int err = 0;

	sim->reply_len = 0;
	sim->scripted = true;
	for (number = 1; script && !err; number++) {
		err = sim_run_step(sim, strsep(&script, ";"));
		if (err)
			dev_err(sim->dev, "bus step %u makes no sense\n", number);
		sim_run_alarm(sim);
	}
	sim->scripted = false;
	sim->host_lost_track = true;
	return err;
}
