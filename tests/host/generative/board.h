/* SPDX-License-Identifier: GPL-2.0-only */
/* The board: its bus and pins, and what a user can ask of the driver. */
#ifndef BOARD_H
#define BOARD_H

#include "chip.h"
#include "shim/shim.h"

/* What a request returns if the processor stopped in the middle of it. */
#define STOPPED		INT_MIN

enum ready_wiring { READY_EACH, READY_NONE, READY_SHARED };
enum bus_state { BUS_WORKS, BUS_HIGH, BUS_LOW, BUS_ERROR };

/**
 * struct board - the board
 * @ready: how RDY/Busy is wired
 * @has_reset: RES is wired
 * @read_only: the device has that property
 * @bound: the driver has the device
 * @bus: whether cycles reach the chip, and what a read gives if not
 */
struct board {
	enum ready_wiring ready;
	bool has_reset, read_only, bound;
	enum bus_state bus;
};

extern struct board board;

/* Supplied by faults.c. */
void faults_begin_request(void);
void faults_meet_cycle(void);
void faults_meet_deselect(void);
void faults_end_request(void);

void board_begin(void);
void board_reboot(void);
void board_power_cycle(enum result result);
__noreturn void board_stop(void);

int board_probe(void);
int board_remove(void);
int board_suspend_and_resume(bool loses_power);
int board_make_image(void);
bool board_has_image(void);
int board_restore_image(bool loses_power);
int board_read(unsigned int page, unsigned int column, struct mtd_oob_ops *ops);
int board_read_beside(unsigned int page, struct mtd_oob_ops *ops);
int board_write(unsigned int page, struct mtd_oob_ops *ops);
int board_erase(unsigned int block);
int board_is_bad(unsigned int block);
int board_mark_bad(unsigned int block);
int board_retest(void);
int board_store(const char *file, const void *contents, size_t len);
ssize_t board_show(const char *file, char *page);

#endif
