// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes a die's table to flash: clear away whatever is not the table in
 * force, write two new copies beside it, and only then erase it. find.c relies
 * on this order.
 */

#include <linux/string.h>

#include "and.h"

static void and_index_replaced(struct and_die *die)
{
	unsigned int slot;

	bitmap_zero(die->replaced, AND_HOMES);
	for (slot = 0; slot < AND_POOL; slot++) {
		u16 entry = and_pool_get(&die->table, slot);

		if (and_pool_is_home(entry))
			__set_bit(entry & AND_POOL_HOME_MASK, die->replaced);
	}
}

void and_use_table(struct and_die *die, const struct and_survey *survey)
{
	die->table = survey->table;
	die->stored = survey->table;
	die->sequence = max(survey->top_sequence, 1U);
	die->in_doubt = false;
	die->swept = false;
	die->next_slot = find_first_bit(survey->live, AND_POOL);
	bitmap_copy(die->live, survey->live, AND_POOL);
	bitmap_copy(die->stray, survey->stray, AND_POOL);
	and_index_replaced(die);
}

/* Returns -EAGAIN, as the table has changed and its writing must start over. */
static int and_retire_slot(struct and_die *die, unsigned int slot)
{
	int ret = and_chip_check_id(die);

	if (ret)
		return ret;

	dev_warn_ratelimited(die->chip->dev, "die %u: table sector %u failed, moving the table\n",
			     die->index, AND_HOMES + slot);
	and_pool_set(&die->table, slot, AND_POOL_GROWN_BAD);
	return -EAGAIN;
}

static int and_erase_slot(struct and_die *die, unsigned int slot)
{
	int ret = and_erase_sector(die, AND_HOMES + slot);

	return ret == -EIO ? and_retire_slot(die, slot) : ret;
}

static bool and_slot_is_vacant(const struct and_die *die, unsigned int slot)
{
	return and_pool_get(&die->table, slot) == AND_POOL_TABLE &&
	       !test_bit(slot, die->live) && !test_bit(slot, die->stray);
}

/* A torn sector that looked blank to the probe could be read as a table later. */
static int and_sweep(struct and_die *die)
{
	unsigned int slot;
	int ret;

	for (slot = 0; slot < AND_POOL && !die->swept; slot++) {
		if (!and_slot_is_vacant(die, slot) ||
		    test_bit(AND_HOMES + slot, die->erased))
			continue;

		ret = and_erase_slot(die, slot);
		if (ret)
			return ret;
	}

	die->swept = true;
	return 0;
}

static int and_erase_strays(struct and_die *die)
{
	unsigned int slot;
	int ret;

	for_each_set_bit(slot, die->stray, AND_POOL) {
		if (and_pool_is_idle(and_pool_get(&die->table, slot))) {
			ret = and_erase_slot(die, slot);
			if (ret)
				return ret;
		}
		__clear_bit(slot, die->stray);
	}

	return 0;
}

static unsigned int and_table_span(const struct and_die *die)
{
	return AND_TABLE_COPIES * and_fragment_count(die->chip->type);
}

/* Takes spares for the table once too many of its own sectors have failed. */
static int and_make_room(struct and_die *die)
{
	unsigned int slot, vacant = 0;

	for (slot = 0; slot < AND_POOL; slot++)
		vacant += and_slot_is_vacant(die, slot);

	for (slot = 0; slot < AND_POOL && vacant < and_table_span(die); slot++) {
		if (and_pool_get(&die->table, slot) != AND_POOL_SPARE)
			continue;

		and_pool_set(&die->table, slot, AND_POOL_TABLE);
		vacant += and_slot_is_vacant(die, slot);
	}

	return vacant < and_table_span(die) ? -EIO : 0;
}

static unsigned int and_next_vacant_slot(struct and_die *die)
{
	do
		die->next_slot = (die->next_slot + 1) % AND_POOL;
	while (!and_slot_is_vacant(die, die->next_slot));

	return die->next_slot;
}

/* The slot counts as stray until the whole table is written. */
static struct and_op and_fragment_op(struct and_die *die, unsigned int position,
				     unsigned int slot)
{
	struct and_chip *chip = die->chip;

	__set_bit(slot, die->stray);
	and_fragment_pack(&chip->ecc, &die->table, position, AND_HOMES + slot,
			  chip->fragment);

	return (struct and_op){
		.die = die,
		.sector = AND_HOMES + slot,
		.data = chip->fragment,
		.oob = chip->fragment + chip->type->page_size,
	};
}

/* Adds a fragment to a factory-fresh sector, whose marker no cut can then harm. */
static void and_plan_beside_marker(struct and_op *op)
{
	struct and_die *die = op->die;
	const struct and_die_type *type = die->chip->type;

	memcpy(die->added, op->oob, type->oob_size);
	memset(die->added + type->marker.offset, 0xff, AND_MARKER_SIZE);
	op->added = die->added;
	op->kind = AND_PROGRAM_ADD;
}

/* Returns 1 if a sector is exactly as the factory left it, 0 if not, or an errno. */
static int and_is_pristine(struct and_die *die, unsigned int sector)
{
	struct and_chip *chip = die->chip;
	const struct and_die_type *type = chip->type;
	u8 *oob = chip->scratch + type->page_size;
	int ret;

	ret = and_read_sector(die, sector, chip->scratch);
	if (ret || !and_has_marker(type, oob))
		return ret;

	memset(oob + type->marker.offset, 0xff, AND_MARKER_SIZE);
	return !memchr_inv(chip->scratch, 0xff, and_sector_size(type));
}

static int and_plan_fragment(struct and_op *op)
{
	int pristine = 0;

	if (!test_bit(op->sector, op->die->erased))
		pristine = and_is_pristine(op->die, op->sector);
	if (pristine <= 0)
		return pristine ?: and_plan_rewrite(op);

	and_plan_beside_marker(op);
	return 0;
}

static int and_write_copies(struct and_die *die)
{
	unsigned int position;
	int ret;

	if (die->sequence >= AND_MAX_SEQUENCE)
		return -EOVERFLOW;

	and_table_seal(&die->table, ++die->sequence);
	for (position = 0; position < and_table_span(die); position++) {
		unsigned int slot = and_next_vacant_slot(die);
		struct and_op op = and_fragment_op(die, position, slot);

		ret = and_plan_fragment(&op) ?: and_op_run_verified(&op);
		if (ret)
			return ret == -EIO ? and_retire_slot(die, slot) : ret;
	}

	return 0;
}

static int and_try_store(struct and_die *die)
{
	DECLARE_BITMAP(old, AND_POOL);
	int ret;

	ret = and_sweep(die) ?: and_erase_strays(die) ?: and_make_room(die) ?:
	      and_write_copies(die);
	if (ret)
		return ret;

	die->stored = die->table;
	bitmap_copy(old, die->live, AND_POOL);
	bitmap_copy(die->live, die->stray, AND_POOL);
	bitmap_copy(die->stray, old, AND_POOL);
	return and_erase_strays(die);
}

/*
 * Makes the changes in die->table permanent, or else takes them back. That way
 * a chip that fails every program, for a low supply say, uses up no spare.
 */
int and_store_table(struct and_die *die)
{
	int ret;

	do
		ret = and_try_store(die);
	while (ret == -EAGAIN);

	die->in_doubt = ret;
	if (ret) {
		dev_err_ratelimited(die->chip->dev, "die %u: cannot write the table: %pe\n",
				    die->index, ERR_PTR(ret));
		die->table = die->stored;
	}

	and_index_replaced(die);
	return ret;
}

/* No write may be acknowledged while the next probe might find another map. */
int and_settle_tables(struct and_chip *chip)
{
	struct and_die *die;
	int ret;

	for (die = chip->dies; die < chip->dies_end; die++) {
		if (!die->in_doubt)
			continue;

		ret = chip->in_panic ? -EROFS : and_store_table(die);
		if (ret)
			return ret == -EIO ? -EROFS : ret;
	}

	return 0;
}

/*
 * Adds both copies to factory-fresh sectors, from position @first on. Returns
 * -EAGAIN if they are not all untouched, or one fails and is set in @failed.
 */
static int and_try_first(struct and_die *die, unsigned int first,
			 unsigned long *failed)
{
	int slots[AND_TABLE_COPIES * AND_MAX_FRAGMENTS];
	unsigned int i, span = and_table_span(die);
	int ret;

	for (i = 0; i < span; i++) {
		slots[i] = and_table_first_slot(&die->table, first + i);
		if (slots[i] < 0)
			return -EIO;

		ret = test_bit(slots[i], die->stray) ? 0 :
		      and_is_pristine(die, AND_HOMES + slots[i]);
		if (ret <= 0)
			return ret ?: -EAGAIN;
	}

	for (i = 0; i < span; i++) {
		struct and_op op = and_fragment_op(die, i, slots[i]);

		and_plan_beside_marker(&op);
		ret = and_op_run_verified(&op);
		if (ret == -EIO) {
			__set_bit(slots[i], failed);
			return and_chip_check_id(die) ?: -EAGAIN;
		}
		if (ret)
			return ret;
	}

	for (i = 0; i < span; i++) {
		__clear_bit(slots[i], die->stray);
		__set_bit(slots[i], die->live);
	}
	return 0;
}

/*
 * Until a table is safe on flash the markers are the only record of which
 * sectors are good, so the first one is written without erasing anything.
 */
int and_store_first_table(struct and_die *die)
{
	DECLARE_BITMAP(failed, AND_POOL) = { };
	unsigned int slot, first = 0;
	int ret;

	while ((ret = and_try_first(die, first, failed)) == -EAGAIN)
		first += and_table_span(die);
	if (ret || bitmap_empty(die->stray, AND_POOL))
		return ret;

	for_each_set_bit(slot, failed, AND_POOL)
		and_pool_set(&die->table, slot, AND_POOL_GROWN_BAD);

	return and_store_table(die);
}
