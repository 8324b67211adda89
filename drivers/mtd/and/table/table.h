/* SPDX-License-Identifier: GPL-2.0-only */
/* Puts a die's table on flash. Its contents are in format/table.c. */
#ifndef HITACHI_AND_TABLE_H
#define HITACHI_AND_TABLE_H

#include "../chip/chip.h"

/* Sectors in both copies of a table. */
static inline unsigned int and_table_span(const struct and_die *die)
{
	return AND_TABLE_COPIES * and_fragment_count(die->chip->type);
}

/* During an update: good, and needed by neither the table in force nor the draft. */
static inline bool and_slot_is_vacant(const struct and_die *die, unsigned int slot)
{
	return and_pool_is_idle(and_pool_get(&die->chip->draft, slot)) &&
	       !and_pool_is_home(and_pool_get(&die->table, slot)) && !test_bit(slot, die->live);
}

/* update.c */

/**
 * struct and_change - a change to a die's table
 * @edit: optional; makes it in a draft. It is called again with a new draft if
 *	it, or the writing of the draft, gives -EAGAIN for a fault that has passed.
 * @rewrite: write the table even if the draft is no different
 */
struct and_change {
	int (*edit)(struct and_die *die, struct and_table *draft, struct and_change *change);
	bool rewrite;
};

void and_use_table(struct and_die *die, const struct and_survey *survey);
struct and_op and_fragment_op(struct and_die *die, const struct and_table *table,
			      unsigned int position, unsigned int slot);
int and_add_beside_marker(struct and_op *op);
int and_retire_slot(const struct and_op *failed);
int and_update_table(struct and_die *die, struct and_change *change);
int and_rewrite_table(struct and_die *die);
int and_settle_tables(struct and_chip *chip);

/* create.c */
int and_create_table(struct and_die *die);

/* rebuild.c */
int and_format(struct and_chip *chip, bool trust_blank);
int and_restore(struct and_chip *chip, const void *file, size_t size,
		bool allow_stale);
int and_restore_outdated(struct and_chip *chip);

#endif /* HITACHI_AND_TABLE_H */
