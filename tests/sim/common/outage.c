// SPDX-License-Identifier: GPL-2.0-only
/*
 * A wire that comes off, for good or for a moment. Time is counted in bytes read,
 * so that a test can aim at a place in a dump. Windows have no strobes of their
 * own, so an open strobe is modelled by what it does to a cycle.
 */
#include <linux/kstrtox.h>

#include "internal.h"

enum sim_outage_wire {
	SIM_OFF_SUPPLY, SIM_OFF_WRITE, SIM_OFF_READ, SIM_OFF_CLE, SIM_OFF_ALE, SIM_OFF_CDE,
	SIM_OFF_SC, SIM_OFF_DATA, SIM_OFF_ADDRESS, SIM_OFF_PIN,
};

static const char *const sim_outage_names[] = {
	"supply", "write", "read", "cle", "ale", "cde", "sc",
};

static bool sim_is_off(const struct sim *sim, enum sim_outage_wire wire)
{
	return sim->outage.off && sim->outage.wire == wire;
}

static u32 sim_outage_force(const struct sim *sim, u32 bits)
{
	return sim->outage.level ? bits | sim->outage.mask : bits & ~sim->outage.mask;
}

u32 sim_outage_pins(const struct sim *sim, u32 levels)
{
	return sim_is_off(sim, SIM_OFF_PIN) ? sim_outage_force(sim, levels) : levels;
}

/* Both changes come within a read, so the host drives a pin alike at both. */
static void sim_outage_switch(struct sim *sim, bool off)
{
	struct sim_outage *outage = &sim->outage;

	if (outage->off == off)
		return;

	outage->off = off;
	if (off)
		outage->pins = sim->pins;
	if (outage->wire == SIM_OFF_SUPPLY)
		sim_set_power(sim, !off, SIM_CLEAN);
	else if (outage->wire == SIM_OFF_DATA)
		*(outage->level ? &sim->wires.high : &sim->wires.low) = off ? outage->mask : 0;
	else if (outage->wire == SIM_OFF_PIN)
		sim_drive_pins(sim, outage->mask & sim->driven, sim_outage_pins(sim, outage->pins),
			       sim->driven);
}

/* The window or address that a cycle for @where reaches. */
static u32 sim_outage_place(const struct sim *sim, u32 where)
{
	if (sim_is_off(sim, SIM_OFF_CDE) && where != SIM_DATA)
		return sim->outage.level ? SIM_ADDRESS : SIM_COMMAND;

	return sim_is_off(sim, SIM_OFF_ADDRESS) ? sim_outage_force(sim, where) : where;
}

/* With CLE or ALE high for good, the cycles of the other have both high, and are ignored. */
bool sim_outage_passes_write(const struct sim *sim, u32 *where)
{
	bool high = sim->outage.level;

	*where = sim_outage_place(sim, *where);
	if (sim_is_off(sim, SIM_OFF_CLE))
		return *where != (high ? SIM_ADDRESS : SIM_COMMAND);
	if (sim_is_off(sim, SIM_OFF_ALE))
		return *where != (high ? SIM_COMMAND : SIM_ADDRESS);

	return !sim_is_off(sim, SIM_OFF_WRITE);
}

/* How many of @len bytes can be read before anything changes. */
static size_t sim_outage_span(const struct sim *sim, u32 where, size_t len)
{
	const struct sim_outage *outage = &sim->outage;
	u64 change = outage->off ? outage->ends : outage->begins;

	if (change > outage->bytes)
		len = min_t(u64, len, change - outage->bytes);
	if (sim_is_off(sim, SIM_OFF_ADDRESS))
		len = min_t(size_t, len, outage->mask - where % outage->mask);
	return round_up(len, sim_cycle_width(sim, where));
}

/* As sim_read_cycles(), through any faulty wire. */
void sim_outage_read(struct sim *sim, u32 where, u8 *buf, size_t len)
{
	struct sim_outage *outage = &sim->outage;

	while (len) {
		size_t span;

		sim_outage_switch(sim,
				  outage->bytes >= outage->begins && outage->bytes < outage->ends);
		span = min(len, sim_outage_span(sim, where, len));
		if (sim_is_off(sim, SIM_OFF_READ) || sim_is_off(sim, SIM_OFF_SUPPLY) ||
		    (sim_is_off(sim, SIM_OFF_SC) && where == SIM_DATA))
			memset(buf, outage->level ? 0xff : 0, span);
		else
			sim_read_cycles(sim, sim_outage_place(sim, where), buf, span);
		sim_wires_carry_cycles(sim, buf, span, sim_cycle_width(sim, where));

		outage->bytes += span;
		where += sim->windows ? 0 : span;
		buf += span;
		len -= span;
	}
}

static int sim_outage_find(const struct sim *sim, const char *name, struct sim_outage *outage)
{
	int index = match_string(sim_outage_names, ARRAY_SIZE(sim_outage_names), name);
	u32 number;

	if (index >= 0) {
		outage->wire = index;
		return 0;
	}

	if (name[0] == 'd' && !kstrtou32(name + 1, 10, &number) && number < 16) {
		outage->wire = SIM_OFF_DATA;
	} else if (name[0] == 'a' && !sim->windows && !kstrtou32(name + 1, 10, &number) &&
		   number < 32 && BIT(number) >= sim->width) {
		outage->wire = SIM_OFF_ADDRESS;
	} else {
		index = match_string(sim->family->pin_names, -1, name);
		if (index < 0)
			return index;
		outage->wire = SIM_OFF_PIN;
		number = index;
	}
	outage->mask = BIT(number);
	return 0;
}

void sim_outage_show(struct sim *sim, struct seq_file *out)
{
	seq_printf(out, "%llu\n", sim->outage.bytes);
}

int sim_outage_store(struct sim *sim, char *line)
{
	const char *name = sim_next_word(&line), *length;
	bool wanted = strcmp(name, "none");
	struct sim_outage outage = { };

	if (wanted) {
		if (sim_outage_find(sim, name, &outage) ||
		    kstrtobool(sim_next_word(&line), &outage.level) ||
		    kstrtou64(sim_next_word(&line), 0, &outage.begins))
			return -EINVAL;

		length = sim_next_word(&line);
		if (*length && kstrtou64(length, 0, &outage.ends))
			return -EINVAL;
		outage.ends = *length ? outage.begins + outage.ends : U64_MAX;
	}

	sim_outage_switch(sim, false);
	sim->outage = outage;
	sim->wires.outage = wanted;
	return 0;
}
