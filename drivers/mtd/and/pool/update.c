// SPDX-License-Identifier: GPL-2.0-only
/*
 * The transaction that changes a die's table: erase the dirty slots, edit a
 * draft, write two copies of it beside the current table, and commit. The choice
 * of a table at the next probe relies on this order.
 */

#include <linux/string.h>

#include "internal.h"

/* Each chip has one struct and_update, because it is too large for the stack. */
struct and_update *and_update_alloc(struct and_chip *chip)
{
	return devm_kzalloc(chip->dev, sizeof(struct and_update), GFP_KERNEL);
}

struct and_update *and_update_init(struct and_die *die)
{
	struct and_update *update = die->chip->update;

	update->die = die;
	update->waited_ms = 0;
	return update;
}

/* Leaves the slot FREE, or FAILED if it is bad. */
static int and_erase_slot(struct and_update *update, unsigned int slot)
{
	struct and_die *die = update->die;
	struct and_op op = and_erase_op(die, AND_HOMES + slot);
	int ret = test_bit(op.sector, die->erased) ? 0 : and_op_run(&op);

	if (ret == -EIO)
		ret = and_slot_failed(update, &op);
	if (!ret)
		and_slot_set(&die->pool, slot, AND_SLOT_FREE);
	return ret == AND_STEP_BAD_SECTOR ? 0 : ret;
}

/*
 * Writes the pattern of a reclaimed spare. A table that was saved earlier still lists a
 * page in this slot, so the old page must not stay there. Leaves the slot RECLAIMED, or
 * FAILED if it is bad.
 */
static int and_fill_slot(struct and_update *update, unsigned int slot)
{
	struct and_die *die = update->die;
	struct and_op op = and_fill_op(die, AND_HOMES + slot);
	int ret = and_op_redo(&op);

	/* A retired sector may keep the old page, so always diagnose before retiring this one. */
	op.isolated = false;
	if (ret == -EIO)
		ret = and_slot_failed(update, &op);
	if (!ret)
		and_slot_set(&die->pool, slot, AND_SLOT_RECLAIMED);
	return ret == AND_STEP_BAD_SECTOR ? 0 : ret;
}

/*
 * Erases the table sectors in the reverse of the order in which they were written. After
 * a power cut, an unfinished update then looks as if it had stopped earlier, and not like
 * a complete table that was lost.
 */
static int and_clean_dirty_slots(struct and_update *update)
{
	struct and_die *die = update->die;
	unsigned int i;
	int ret = 0;

	/* Fill these first: after a power cut, only the old table shows which spares were freed. */
	for (i = 0; i < AND_POOL && die->pool.unfinished && !ret; i++)
		if (and_slot_state(die, i) == AND_SLOT_UNFILLED)
			ret = and_fill_slot(update, i);

	for (i = 0; i < AND_POOL && die->pool.unfinished && !ret; i++) {
		unsigned int slot = (die->pool.table_cursor + AND_POOL - i) % AND_POOL;

		if (and_slot_state(die, slot) == AND_SLOT_DIRTY)
			ret = and_erase_slot(update, slot);
		if (and_slot_state(die, slot) == AND_SLOT_BAD_DIRTY) {
			ret = and_invalidate(die, AND_HOMES + slot, false);
			if (!ret)
				and_slot_set(&die->pool, slot, AND_SLOT_BAD);
		}
	}

	return ret;
}

static bool and_slot_takes_table(const struct and_update *update, unsigned int slot)
{
	return and_pool_get(&update->draft, slot) == AND_POOL_TABLE &&
	       and_slot_is_free(update->die, slot);
}

/*
 * The erase finds worn sectors before a table depends on them, and removes what a power
 * cut left in them.
 */
static int and_erase_free_table_sectors(struct and_update *update)
{
	unsigned int slot;
	int ret = 0;

	if (and_format_has_no_table_yet(&update->die->pool))
		return 0;

	for (slot = 0; slot < AND_POOL && !ret; slot++)
		if (and_slot_takes_table(update, slot))
			ret = and_erase_slot(update, slot);

	return ret;
}

/*
 * Returns the slot of the free spare that is farthest from the sector @avoid, because
 * sectors that fail are often close together. Reclaimed spares are chosen last. Returns
 * AND_POOL if no spare is free.
 */
unsigned int and_pick_spare(const struct and_update *update, unsigned int avoid)
{
	unsigned int slot, best = AND_POOL;
	int best_distance = -1;

	for (slot = 0; slot < AND_POOL; slot++) {
		int distance = abs((int)(AND_HOMES + slot) - (int)avoid);

		if (and_slot_state(update->die, slot) != AND_SLOT_FREE)
			distance = 0;
		if (and_pool_get(&update->draft, slot) == AND_POOL_SPARE &&
		    and_slot_is_free(update->die, slot) && distance > best_distance) {
			best = slot;
			best_distance = distance;
		}
	}

	return best;
}

/* Takes spares for the table once too many of its own sectors have failed. */
static int and_make_room(struct and_update *update)
{
	unsigned int slot, room = 0, needed = and_table_span(update->die);

	for (slot = 0; slot < AND_POOL; slot++)
		room += and_slot_takes_table(update, slot);

	for (; room < needed; room++) {
		slot = and_pick_spare(update, AND_SECTORS);
		if (slot == AND_POOL)
			return -EIO;
		and_pool_set(&update->draft, slot, AND_POOL_TABLE);
	}

	return 0;
}

static unsigned int and_next_table_slot(struct and_update *update)
{
	struct and_pool *pool = &update->die->pool;

	do
		pool->table_cursor = (pool->table_cursor + 1) % AND_POOL;
	while (!and_slot_takes_table(update, pool->table_cursor));

	return pool->table_cursor;
}

/* Claims @slot for the sector at @position in the two copies of @table. */
struct and_op and_fragment_op(struct and_die *die, const struct and_table *table,
			      unsigned int position, unsigned int slot)
{
	struct and_chip *chip = die->chip;

	and_slot_set(&die->pool, slot, AND_SLOT_NEW_TABLE);
	and_fragment_pack(&chip->ecc, table, position, AND_HOMES + slot, chip->fragment);
	return and_program_op(die, AND_HOMES + slot, chip->fragment);
}

/*
 * A sector that looks new may be half written, so it is normally erased first. Only a
 * format that has no table yet programs it with no erase, to keep its marker.
 */
static int and_write_fragment(struct and_op *op)
{
	int pristine = 0;

	if (and_format_has_no_table_yet(&op->die->pool) && !test_bit(op->sector, op->die->erased))
		pristine = and_is_pristine(op->die, op->sector);
	if (pristine < 0)
		return pristine;

	return pristine ? and_add_beside_marker(op) : and_op_redo(op);
}

static int and_write_copies(struct and_update *update)
{
	struct and_die *die = update->die;
	unsigned int position;
	int ret = 0;

	if (die->pool.sequence >= AND_MAX_SEQUENCE)
		return -EOVERFLOW;

	and_table_seal(&update->draft, ++die->pool.sequence);
	for (position = 0; position < and_table_span(die) && !ret; position++) {
		struct and_op op = and_fragment_op(die, &update->draft, position,
						   and_next_table_slot(update));

		ret = and_write_fragment(&op);
		if (ret == -EIO)
			ret = and_slot_failed(update, &op);
	}

	return ret;
}

static int and_write_draft(struct and_update *update)
{
	int ret;

	/* Retiring a table sector changes the draft, so both copies must be written again. */
	do {
		and_slots_change(&update->die->pool, AND_SLOT_NEW_TABLE, AND_SLOT_DIRTY);
		ret = and_clean_dirty_slots(update) ?: and_erase_free_table_sectors(update) ?:
		      and_make_room(update) ?: and_write_copies(update);
	} while (ret == AND_STEP_BAD_SECTOR);

	return ret;
}

static void and_commit(struct and_update *update)
{
	struct and_die *die = update->die;
	unsigned int slot;

	for (slot = 0; slot < AND_POOL; slot++)
		if (and_slot_state(die, slot) == AND_SLOT_FAILED &&
		    and_pool_get(&die->pool.table, slot) == AND_POOL_TABLE)
			dev_warn_ratelimited(die->chip->dev,
					     "die %u: table sector %u failed, moving the table\n",
					     die->index, AND_HOMES + slot);

	and_slots_commit(&die->pool, &update->draft);
}

static int and_try_transaction(struct and_update *update, and_edit_fn edit, void *context)
{
	struct and_pool *pool = &update->die->pool;
	int ret;

	update->draft = pool->table;
	ret = and_chip_wake(update->die->chip) ?: and_clean_dirty_slots(update);
	if (!ret && edit)
		ret = edit(update, context);
	if (!ret && !pool->needs_rewrite &&
	    !memcmp(&update->draft, &pool->table, sizeof(pool->table)))
		return 0;

	ret = ret ?: and_write_draft(update);
	if (ret)
		and_slots_abort(pool);
	else
		and_commit(update);
	return ret;
}

/* Each pause is longer than the last, so that a recurring fault causes little wear. */
static int and_transaction(struct and_update *update, and_edit_fn edit, void *context)
{
	unsigned int pause_ms = 0;
	int ret;

	while ((ret = and_try_transaction(update, edit, context)) == AND_STEP_RESTART) {
		ret = and_update_pause(update, pause_ms);
		if (ret)
			break;
		pause_ms += AND_PAUSE_MS;
	}

	return ret;
}

/**
 * and_pool_update() - change the table of a die, and leave no slot dirty
 * @die: the die
 * @edit: makes the change in the draft; may be NULL
 * @context: passed to @edit
 *
 * Return: 0, or an errno that has been logged. After an error, the next probe may
 * find the old table or the new one, until and_pool_prepare() has succeeded.
 */
int and_pool_update(struct and_die *die, and_edit_fn edit, void *context)
{
	struct and_update *update = and_update_init(die);
	int ret = and_transaction(update, edit, context);

	/*
	 * Erase the old table. If a sector fails in that erase, a further table is
	 * written to retire it, and the loop then erases the table before that one.
	 */
	while (!ret && die->pool.unfinished)
		ret = and_transaction(update, NULL, NULL);

	if (ret == -EREMOTEIO)
		dev_err_ratelimited(die->chip->dev,
				    "die %u keeps failing on sound sectors; check its supply\n",
				    die->index);
	else if (ret)
		dev_err_ratelimited(die->chip->dev, "die %u: cannot write the table: %pe\n",
				    die->index, ERR_PTR(ret));
	return ret;
}

/* Writes the current table again, with a higher sequence number than any on the die. */
int and_pool_rewrite(struct and_die *die)
{
	die->pool.needs_rewrite = true;
	return and_pool_update(die, NULL, NULL);
}

/*
 * Finishes any unfinished update. This must succeed before a page is changed, or the next
 * probe might choose a table that puts the page in another sector.
 */
int and_pool_prepare(struct and_chip *chip)
{
	struct and_die *die;
	int ret = 0;

	for (die = chip->dies; die < chip->dies_end && !ret; die++) {
		/* The panic may have interrupted an update. */
		if (chip->in_panic && die->pool.unfinished)
			return -EROFS;
		if (chip->in_panic || !(die->pool.unfinished || die->pool.needs_rewrite))
			continue;

		ret = and_pool_rewrite(die);
		/*
		 * A die may have no room or no sequence number left for a new table. It
		 * can still be used if no slot is dirty.
		 */
		if (ret == -EIO || ret == -EOVERFLOW) {
			die->pool.needs_rewrite = die->pool.unfinished;
			ret = die->pool.unfinished ? -EROFS : 0;
		}
	}

	return ret;
}
