/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the memory-mapped windows and the trap that catches the CPU's accesses to them. */
#ifndef FLASH_SIM_MAPPED_H
#define FLASH_SIM_MAPPED_H

#include <linux/ioport.h>

#include "sim.h"

#if defined(CONFIG_X86_64) && defined(CONFIG_KRETPROBES)
#define SIM_HAS_TRAP
#endif

/* SIM_COPY is a read by a string instruction, as in memcpy_fromio(). */
enum sim_access_kind { SIM_LOAD, SIM_STORE, SIM_COPY, SIM_ACCESS_KINDS };

/**
 * struct sim_access - what the CPU asks of the bus
 * @kind: the direction, and the sort of instruction
 * @address: physical
 * @size: 1, 2, 4 or 8 bytes
 * @data: those bytes, the one at the lowest address first
 */
struct sim_access {
	enum sim_access_kind kind;
	phys_addr_t address;
	unsigned int size;
	u8 *data;
};

void sim_mapped_access(struct sim *sim, const struct sim_access *access);
void sim_mapped_refuse(struct sim *sim, const char *rule, const struct sim_access *access);

#ifdef SIM_HAS_TRAP
/* Until the simulator goes, whatever ioremap() maps of @space leads to sim_mapped_access(). */
int sim_trap_init(struct sim *sim, const struct resource *space);
#else
static inline int sim_trap_init(struct sim *sim, const struct resource *space)
{
	return dev_err_probe(sim->dev, -EOPNOTSUPP,
			     "mapped=1 needs an x86-64 kernel with CONFIG_KRETPROBES\n");
}
#endif

#endif
