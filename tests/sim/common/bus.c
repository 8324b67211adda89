// SPDX-License-Identifier: GPL-2.0-only
/* Bus cycles, and the three windows as regmaps. */
#include <linux/regmap.h>

#include "internal.h"

#define SIM_TRACED_BYTES	8

static bool sim_bridge_sleeps;
module_param_named(bridge_sleeps, sim_bridge_sleeps, bool, 0444);
MODULE_PARM_DESC(bridge_sleeps, "Whether the windows' regmaps say that they sleep (default 0)");

struct sim_port {
	struct sim *sim;
	enum sim_window window;
};

const char *const sim_window_names[SIM_WINDOWS] = { "command", "address", "data" };

static void sim_trace_cycles(struct sim *sim, char direction, u32 where,
			     const u8 *buf, size_t len)
{
	int shown = min_t(size_t, len, SIM_TRACED_BYTES);
	char place[12], rest[24] = "";

	if (sim->windows)
		strscpy(place, sim_window_names[where], sizeof(place));
	else
		snprintf(place, sizeof(place), "%x", where);
	if (len > shown)
		snprintf(rest, sizeof(rest), " +%zu", len - shown);
	sim_trace(sim, "%c %s %*phN%s", direction, place, shown, buf, rest);
}

static void sim_lose_cycles(struct sim *sim)
{
	if (sim->dead_bus == SIM_BUS_ASLEEP)
		sim_breach(sim, "bus-asleep", "an access while the parent is runtime-suspended");
}

void sim_write_cycles(struct sim *sim, u32 where, const u8 *buf, size_t len)
{
	if (unlikely(sim->tracing))
		sim_trace_cycles(sim, 'w', where, buf, len);
	if (sim_bus_dead(sim)) {
		sim_lose_cycles(sim);
		sim->host_lost_track = true;
	} else {
		sim->family->write(sim, where, buf, len);
	}
}

void sim_read_cycles(struct sim *sim, u32 where, u8 *buf, size_t len)
{
	if (sim_bus_dead(sim)) {
		sim_lose_cycles(sim);
		memset(buf, sim_dead_byte(sim), len);
	} else {
		sim->family->read(sim, where, buf, len);
	}
	if (unlikely(sim->tracing))
		sim_trace_cycles(sim, 'r', where, buf, len);
}

unsigned int sim_cycle_width(const struct sim *sim, u32 where)
{
	return sim->windows && where != SIM_DATA ? 1 : sim->width;
}

static void sim_write_miswired(struct sim *sim, u32 where, const u8 *buf, size_t len)
{
	unsigned int width = sim_cycle_width(sim, where);
	u8 cycle[sizeof(u32)];

	if (!sim_outage_passes_write(sim, &where))
		return;

	for (; len >= width; len -= width, buf += width) {
		memcpy(cycle, buf, width);
		sim_wires_carry_cycles(sim, cycle, width, width);
		sim_write_cycles(sim, where, cycle, width);
	}
}

void sim_bus_write(struct sim *sim, u32 where, const void *buf, size_t len)
{
	unsigned long flags = sim_enter(sim);

	if (sim_miswired(sim))
		sim_write_miswired(sim, where, buf, len);
	else
		sim_write_cycles(sim, where, buf, len);
	sim_leave(sim, flags);
}

void sim_bus_read(struct sim *sim, u32 where, void *buf, size_t len)
{
	unsigned long flags = sim_enter(sim);

	if (sim_miswired(sim))
		sim_outage_read(sim, where, buf, len);
	else
		sim_read_cycles(sim, where, buf, len);
	sim_leave(sim, flags);
}

static int sim_port_gather_write(void *context, const void *reg, size_t reg_len,
				 const void *buf, size_t len)
{
	const struct sim_port *port = context;

	if (*(const u8 *)reg)
		return -EIO;
	sim_bus_write(port->sim, port->window, buf, len);
	return 0;
}

static int sim_port_write(void *context, const void *data, size_t len)
{
	return sim_port_gather_write(context, data, 1, data + 1, len - 1);
}

static int sim_port_read(void *context, const void *reg, size_t reg_len, void *buf, size_t len)
{
	const struct sim_port *port = context;

	if (*(const u8 *)reg)
		return -EIO;
	sim_bus_read(port->sim, port->window, buf, len);
	return 0;
}

/* regmap_noinc_read() refuses a bus that has only per-register accessors. */
static const struct regmap_bus sim_port_bus = {
	.fast_io = true,
	.write = sim_port_write,
	.gather_write = sim_port_gather_write,
	.read = sim_port_read,
	.val_format_endian_default = REGMAP_ENDIAN_LITTLE,
};

static int sim_port_write_one(void *context, unsigned int reg, unsigned int value)
{
	u8 where = reg, byte = value;

	return sim_port_gather_write(context, &where, 1, &byte, 1);
}

static int sim_port_read_one(void *context, unsigned int reg, unsigned int *value)
{
	u8 where = reg, byte = 0;
	int err = sim_port_read(context, &where, 1, &byte, 1);

	*value = byte;
	return err;
}

/* Single cycles then take the short way through regmap that regmap-mmio's do. */
static const struct regmap_bus sim_latch_bus = {
	.fast_io = true,
	.reg_write = sim_port_write_one,
	.reg_read = sim_port_read_one,
};

static int sim_window_init(struct sim *sim, enum sim_window window)
{
	const struct regmap_config config = {
		.name = sim_window_names[window],
		.reg_bits = 8,
		.val_bits = window == SIM_DATA ? 8 * sim->width : 8,
		.disable_locking = true,
		.can_sleep = sim_bridge_sleeps,
	};
	const struct regmap_bus *bus = window == SIM_DATA ? &sim_port_bus : &sim_latch_bus;
	struct sim_port *port = devm_kzalloc(sim->dev, sizeof(*port), GFP_KERNEL);

	if (!port)
		return -ENOMEM;
	port->sim = sim;
	port->window = window;
	return PTR_ERR_OR_ZERO(devm_regmap_init(sim->dev, bus, port, &config));
}

int sim_windows_init(struct sim *sim)
{
	sim->windows = true;
	if (sim->mapped)
		return 0;
	return sim_window_init(sim, SIM_COMMAND) ?: sim_window_init(sim, SIM_ADDRESS) ?:
	       sim_window_init(sim, SIM_DATA);
}
