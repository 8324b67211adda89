// SPDX-License-Identifier: GPL-2.0-only
/* Changes the other marks in a table: the bad eraseblocks, and the flag of an unfinished format. */

#include "internal.h"

struct and_block_mark {
	unsigned int block;
	bool bad;
};

static int and_edit_block_mark(struct and_update *update, void *context)
{
	const struct and_block_mark *mark = context;

	if (and_block_is_bad(&update->draft, mark->block) != mark->bad)
		update->draft.bad_blocks[mark->block / 8] ^= BIT(mark->block % 8);
	return 0;
}

/* The first die's table has the bad blocks of the whole chip. */
int and_pool_mark_block(struct and_chip *chip, unsigned int block, bool bad)
{
	struct and_block_mark mark = { .block = block, .bad = bad };

	return and_pool_prepare(chip) ?: and_pool_update(chip->dies, and_edit_block_mark, &mark);
}

static int and_edit_begin_format(struct and_update *update, void *context)
{
	update->draft.flags |= AND_TABLE_WIPING;
	return 0;
}

/* From here on, each probe erases every eraseblock until the format has been ended. */
int and_pool_begin_format(struct and_die *die)
{
	die->pool.needs_rewrite = true;
	return and_pool_update(die, and_edit_begin_format, NULL);
}

/* Spares can hold old data too. They are erased before the table is written. */
static int and_edit_end_format(struct and_update *update, void *context)
{
	struct and_die *die = update->die;
	unsigned int slot;
	int pristine;

	for (slot = 0; slot < AND_POOL; slot++) {
		if (!and_slot_is_free(die, slot))
			continue;

		pristine = and_is_pristine(die, AND_HOMES + slot);
		if (pristine < 0)
			return pristine;
		if (!pristine)
			and_slot_set(&die->pool, slot, AND_SLOT_DIRTY);
	}

	update->draft.flags &= ~AND_TABLE_WIPING;
	return 0;
}

int and_pool_end_format(struct and_die *die)
{
	return and_pool_update(die, and_edit_end_format, NULL);
}
