// SPDX-License-Identifier: GPL-2.0-only
/* Repairs what a probe has found in the pool of a die that has a table. */

#include <linux/string.h>

#include "internal.h"

/* Returns 1 if the slot may hold an orphan, 0 if not, or an errno. */
static int and_may_hold_orphan(struct and_die *die, unsigned int slot)
{
	u8 *oob = die->chip->scratch;

	if (and_slot_state(die, slot) != AND_SLOT_FREE)
		return 0;

	/* Do not check the ECC: a half-written page may fail it now and pass it later. */
	return and_read_begin(die, AND_HOMES + slot, true) ?: and_read_end(die, NULL, 0, oob) ?:
	       and_may_be_marked_page(die->chip->type, oob);
}

static int and_remove_marker(struct and_update *update, unsigned int slot)
{
	struct and_die *die = update->die;
	struct and_chip *chip = die->chip;
	struct and_op op = and_program_op(die, AND_HOMES + slot, chip->fragment);
	u8 *oob = chip->fragment + chip->type->page_size;
	int ret;

	ret = and_read_sector(die, op.sector, chip->fragment);
	if (ret)
		return ret;

	and_ecc_correct(&chip->ecc, AND_CONTENT_PAGE, chip->fragment, oob);
	memset(oob + chip->type->marker.offset, 0xff, AND_MARKER_SIZE);
	ret = and_op_redo(&op);
	if (ret == -EIO)
		ret = and_slot_failed(update, &op);
	return ret == AND_STEP_BAD_SECTOR ? 0 : ret;
}

/*
 * An orphan is a page in a spare that the table lists as free. With an orphan, a probe
 * refuses the die as soon as one copy of the table is lost. So write each orphan again
 * without its marker. A probe then ignores the page, and a saved table can still bring it
 * back.
 */
static int and_edit_orphans(struct and_update *update, void *context)
{
	unsigned int slot;
	int ret = 0;

	for (slot = 0; slot < AND_POOL && !ret; slot++) {
		ret = and_may_hold_orphan(update->die, slot);
		if (ret > 0)
			ret = and_remove_marker(update, slot);
	}

	return ret;
}

/*
 * Call and_pool_load() first. The table is repaired before the orphans, because only one
 * copy of it may be left.
 */
int and_pool_repair(struct and_die *die)
{
	if (die->pool.needs_rewrite)
		dev_notice(die->chip->dev,
			   "die %u: refreshing the table after bit flips or a power cut\n",
			   die->index);

	return and_pool_update(die, NULL, NULL) ?: and_pool_update(die, and_edit_orphans, NULL);
}
