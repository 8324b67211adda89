/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the common code need from each other. */
#ifndef FLASH_SIM_INTERNAL_H
#define FLASH_SIM_INTERNAL_H

#include <linux/sizes.h>

#include "sim.h"

#define SIM_TRACE_SIZE	SZ_1M
#define SIM_REPLY_SIZE	SZ_16K

extern const char *const sim_timing_names[3];

int sim_late_pin_store(struct sim *sim, char *line);

void sim_clock_init(struct sim *sim);
void sim_run_alarm(struct sim *sim);
void sim_arm_timer(struct sim *sim);
void sim_set_seed(struct sim *sim, u32 seed);
void sim_set_power(struct sim *sim, bool on, enum sim_outcome outcome);

void sim_array_recall(struct sim *sim);
void sim_array_free(struct sim *sim);
void sim_array_load(struct sim *sim, size_t offset, const u8 *data, size_t len);
int sim_snapshot_alloc(struct sim *sim);
int sim_snapshot_take(struct sim *sim);
int sim_snapshot_restore(struct sim *sim);

int sim_pins_init(struct sim *sim);
void sim_drive_pins(struct sim *sim, u32 mask, u32 levels, u32 driven);
u32 sim_sample_pins(struct sim *sim, u32 mask);

extern const char *const sim_window_names[SIM_WINDOWS];

unsigned int sim_cycle_width(const struct sim *sim, u32 where);

static inline bool sim_miswired(const struct sim *sim)
{
	return unlikely(sim->wires.low | sim->wires.high | sim->wires.swapped | sim->wires.outage);
}

u32 sim_wires_route(const struct sim *sim, u32 bits, unsigned int first);
u32 sim_wires_carry(const struct sim *sim, u32 levels, unsigned int first);
void sim_wires_carry_cycles(const struct sim *sim, u8 *buf, size_t len, unsigned int width);
void sim_wires_rattle(struct sim *sim, size_t offset, u8 *buf, size_t len);
int sim_miswire_store(struct sim *sim, char *line);

bool sim_outage_passes_write(const struct sim *sim, u32 *where);
void sim_outage_read(struct sim *sim, u32 where, u8 *buf, size_t len);
u32 sim_outage_pins(const struct sim *sim, u32 levels);
void sim_outage_show(struct sim *sim, struct seq_file *out);
int sim_outage_store(struct sim *sim, char *line);

int sim_mapped_init(struct sim *sim);
void sim_accesses_show(struct sim *sim, struct seq_file *out);
int sim_accesses_store(struct sim *sim, char *line);

void sim_leave_control(struct sim *sim, unsigned long flags);
bool sim_hold_is_due(struct sim *sim, unsigned long flags);
void sim_hold_caller(struct sim *sim);
void sim_hold_show(struct sim *sim, struct seq_file *out);
int sim_hold_store(struct sim *sim, char *line);

int sim_run_script(struct sim *sim, char *script);

int sim_debugfs_init(struct sim *sim);

#endif
