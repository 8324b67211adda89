/* SPDX-License-Identifier: GPL-2.0-only */
/* One program or erase of a sector, and the decision whether it worked. */
#ifndef HITACHI_AND_SECTOR_H
#define HITACHI_AND_SECTOR_H

#include "chip/chip.h"

/* A program of a whole sector, from data and OOB bytes in one buffer. */
static inline struct and_op and_program_op(struct and_die *die, unsigned int sector, const u8 *buf)
{
	return (struct and_op){
		.die = die,
		.kind = AND_PROGRAM_ERASED,
		.sector = sector,
		.data = buf,
		.oob = buf + die->chip->type->page_size,
	};
}

struct and_op and_pattern_op(struct and_die *die, unsigned int sector, u8 byte);
struct and_op and_test_op(const struct and_op *failed, unsigned int sector, u8 byte);
struct and_op and_fill_op(struct and_die *die, unsigned int sector);
int and_op_read_back(const struct and_op *op, bool exact);
u32 and_weak_free_bytes(const struct and_op *op);
int and_op_check(struct and_op *op);
void and_forget_failures(struct and_chip *chip);
int and_op_run(struct and_op *op);
int and_op_run_verified(struct and_op *op);
int and_plan_rewrite(struct and_op *op);
int and_op_redo(struct and_op *op);
int and_add_beside_marker(struct and_op *op);
int and_is_pristine(struct and_die *die, unsigned int sector);

#endif /* HITACHI_AND_SECTOR_H */
