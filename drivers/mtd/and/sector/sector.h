/* SPDX-License-Identifier: GPL-2.0-only */
/* What becomes of a sector whose program or erase may have failed. */
#ifndef HITACHI_AND_SECTOR_H
#define HITACHI_AND_SECTOR_H

#include "../chip/chip.h"

static inline struct and_op and_home_erase_op(struct and_die *die, unsigned int home)
{
	struct and_op op = and_erase_op(die, and_home_sector(die, home));

	op.home = home;
	return op;
}

/* judge.c */
int and_op_read_back(const struct and_op *op, bool exact);
int and_op_judge(struct and_op *op);
int and_op_run(struct and_op *op);
int and_op_run_verified(struct and_op *op);
int and_plan_rewrite(struct and_op *op);
int and_op_redo(struct and_op *op);
struct and_op and_pattern_op(struct and_die *die, unsigned int sector, u8 byte);
int and_is_pristine(struct and_die *die, unsigned int sector);

/* blame.c */
bool and_wait_for_supply(const struct and_chip *chip);
int and_examine(const struct and_op *failed);
bool and_is_plain_failure(const struct and_op *failed);
int and_blame(const struct and_op *failed);

/* replace.c */
int and_replace(const struct and_op *failed, bool in_company);
int and_ops_conclude(struct and_op *ops, unsigned int count);
int and_erase_home(struct and_die *die, unsigned int home);
void and_warn_of_few_spares(const struct and_die *die);

/* retest.c */
int and_retest(struct and_chip *chip);

#endif /* HITACHI_AND_SECTOR_H */
