/* SPDX-License-Identifier: GPL-2.0-only */
/* The chip at its pins, in the shim's virtual time. */
#ifndef CHIP_H
#define CHIP_H

#include "cells.h"

/**
 * struct operation - a program or erase, as it begins
 * @change: which
 * @sector: its first sector
 * @count: its sectors: 1, or 8 for a block erase
 * @result: what a fault of the whole chip makes of it
 * @weak_bits: the bits that a weak column gets wrong, if all else is right
 * @weak_column: the byte that has them
 * @weak_unless_zero: that column does take 00h
 * @hangs: it stays busy until chip_release() or RES
 */
struct operation {
	enum change change;
	unsigned int sector, count;
	enum result result;
	unsigned int weak_bits, weak_column;
	bool weak_unless_zero, hangs;
};

/* Programs and erases since the sequence began: all, and those that went wrong uncut. */
extern unsigned int chip_changes, chip_mishaps;
/* Sectors read, ever. */
extern unsigned int chip_fetches;

/* Supplied by faults.c, and called for each operation once the die is busy with it. */
void faults_meet_operation(struct operation *operation);

void chip_power_cycle(enum result result);
void chip_release(void);
void chip_set_reset(bool asserted);
void chip_set_enable(unsigned int die, bool asserted);
bool chip_is_ready(unsigned int die);
void chip_write(bool address, u8 byte);
u8 chip_read(bool address);
void chip_take_data(const u8 *buf, size_t len);
void chip_give_data(u8 *buf, size_t len);

#endif
