// SPDX-License-Identifier: GPL-2.0-only
/* Faults in the data lines between the host and the chip. They act in both directions. */
#include <linux/kstrtox.h>

#include "internal.h"

#define SIM_DATA_LINES	16

/* Where @bits end up, for data lines that start at bit @first. */
u32 sim_wires_route(const struct sim *sim, u32 bits, unsigned int first)
{
	u32 pair = sim->wires.swapped << first;

	return hweight32(bits & pair) == 1 ? bits ^ pair : bits;
}

u32 sim_wires_carry(const struct sim *sim, u32 levels, unsigned int first)
{
	levels = sim_wires_route(sim, levels, first);
	return (levels & ~(sim->wires.low << first)) | sim->wires.high << first;
}

/* Cycles of @width bytes. Of a wider bus, only the first 16 lines can be faulty. */
void sim_wires_carry_cycles(const struct sim *sim, u8 *buf, size_t len, unsigned int width)
{
	for (; len >= width; len -= width, buf += width) {
		u32 word = sim_wires_carry(sim, buf[0] | (width > 1 ? buf[1] << 8 : 0), 0);

		buf[0] = word;
		if (width > 1)
			buf[1] = word >> 8;
	}
}

/* Only reads of the cells suffer, so that a driver gets far enough to show it. */
void sim_wires_rattle(struct sim *sim, size_t offset, u8 *buf, size_t len)
{
	struct sim_wires *wires = &sim->wires;
	size_t at = (wires->loose / 8 - offset) % sim->width;

	while (at < len) {
		size_t cycles = DIV_ROUND_UP(len - at, sim->width);

		if (cycles <= wires->calm) {
			wires->calm -= cycles;
			return;
		}
		at += wires->calm * sim->width;
		buf[at] ^= BIT(wires->loose % 8);
		wires->calm = wires->period;
	}
}

int sim_miswire_store(struct sim *sim, char *line)
{
	const char *fault = sim_next_word(&line);
	struct sim_wires wires = { };
	u32 first, second;

	if (!strcmp(fault, "none")) {
		sim->wires = wires;
		return 0;
	}
	if (kstrtou32(sim_next_word(&line), 0, &first) || first >= SIM_DATA_LINES ||
	    kstrtou32(sim_next_word(&line), 0, &second))
		return -EINVAL;

	if (!strcmp(fault, "stuck") && second < 2)
		*(second ? &wires.high : &wires.low) = BIT(first);
	else if (!strcmp(fault, "swap") && second < SIM_DATA_LINES && second != first)
		wires.swapped = BIT(first) | BIT(second);
	else if (!strcmp(fault, "loose") && second)
		wires = (struct sim_wires){ .loose = first, .period = second };
	else
		return -EINVAL;

	sim->wires = wires;
	return 0;
}
