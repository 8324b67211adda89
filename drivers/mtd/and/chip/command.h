/* SPDX-License-Identifier: GPL-2.0-only */
/* The command set, and the steps that the commands in this directory share. */
#ifndef HITACHI_AND_COMMAND_H
#define HITACHI_AND_COMMAND_H

#include <linux/bits.h>

#include "chip.h"

#define AND_CMD_READ		0x00
#define AND_CMD_READ_OOB	0xf0
#define AND_CMD_READ_ID		0x90
#define AND_CMD_RESET		0xff
#define AND_CMD_CLEAR_STATUS	0x50
#define AND_CMD_ERASE_VERIFY	0xa0
#define AND_CMD_START_ERASE	0xb0
#define AND_CMD_START_PROGRAM	0x40

#define AND_STATUS_READY	BIT(7)
#define AND_STATUS_ECC_MAY_COVER BIT(6)
#define AND_STATUS_ERASE_FAILED	BIT(5)
#define AND_STATUS_PROG_FAILED	BIT(4)
#define AND_STATUS_NOT_ERASED	BIT(3)
#define AND_STATUS_FAILED	(AND_STATUS_ERASE_FAILED | AND_STATUS_PROG_FAILED)

/* tDB, from a start command to busy. It covers the ID's access time too. */
#define AND_COMMAND_DELAY_NS	150
/* A chip counts as stuck after the datasheet's maximum time, multiplied by this. */
#define AND_TIMEOUT_FACTOR	2

static inline int and_command(struct and_die *die, u8 command)
{
	return and_select(die) ?:
	       die->chip->ops->write(die->chip->bus, HITACHI_AND_COMMAND, command);
}

/* command.c */
int and_lose_track(struct and_die *die, int error);
int and_command_at(struct and_die *die, u8 command, unsigned int sector,
		   unsigned int cycle_ns);
int and_status(struct and_die *die);
int and_wait(struct and_die *die, unsigned int expected_us, unsigned int max_us);

/* read.c */
int and_await_fetch(struct and_die *die, const ktime_t *began);

#endif /* HITACHI_AND_COMMAND_H */
