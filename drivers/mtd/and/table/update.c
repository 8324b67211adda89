// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changes a die's table: clear away whatever is not the table in force, write
 * two copies of the draft beside it, and only then erase it. The choice of a
 * table at the next probe relies on this order.
 *
 * die->table is always the table in die->live. A change is made to a draft,
 * which takes its place once it is on flash and is forgotten otherwise.
 */

#include <linux/string.h>

#include "../sector/sector.h"
#include "table.h"

/* Fresh starts that one update gets, each after a fault of the chip has passed. */
#define AND_UPDATE_ATTEMPTS	8

static void and_set_table(struct and_die *die, const struct and_table *table)
{
	unsigned int slot;

	die->table = *table;
	bitmap_zero(die->replaced, AND_HOMES);
	for (slot = 0; slot < AND_POOL; slot++) {
		u16 entry = and_pool_get(table, slot);

		if (and_pool_is_home(entry))
			__set_bit(entry & AND_POOL_HOME_MASK, die->replaced);
	}
}

void and_use_table(struct and_die *die, const struct and_survey *survey)
{
	and_set_table(die, &survey->table);
	die->sequence = max(survey->top_sequence, 1U);
	die->next_slot = find_first_bit(survey->live, AND_POOL);
	bitmap_copy(die->live, survey->live, AND_POOL);
	bitmap_copy(die->stray, survey->stray, AND_POOL);
	bitmap_copy(die->reclaimed, survey->reclaimed, AND_POOL);
}

/* Returns 1 if a probe would take a closer look at the sector, 0 if not, or an errno. */
static int and_shows_table(struct and_die *die, unsigned int sector)
{
	struct and_chip *chip = die->chip;

	return and_read_begin(die, sector, false) ?:
	       and_read_end(die, chip->scratch, AND_MAGIC_SIZE, NULL) ?:
	       and_starts_like_table(chip->type, chip->scratch);
}

/* Runs @op, whether it passes or fails, if its sector still looks like a table. */
static int and_deface(struct and_op *op)
{
	int ret = and_shows_table(op->die, op->sector);

	if (ret > 0)
		ret = and_op_run(op);
	return ret == -EIO ? 0 : ret;
}

/*
 * A retired sector can still be readable, and would pass for the table if that
 * were lost. Bad as it is, an erase or a program of zeros is likely to ruin it.
 * A sector takes only so many additions, so each probe must not try one.
 */
static int and_spoil(struct and_die *die, unsigned int sector, bool may_add)
{
	struct and_op erase = and_erase_op(die, sector), zeros = and_pattern_op(die, sector, 0x00);
	bool can_rewrite = and_can(die->chip, AND_PROGRAM_REWRITE);
	int ret = and_deface(&erase);

	zeros.kind = can_rewrite ? AND_PROGRAM_REWRITE : AND_PROGRAM_ADD;
	return !ret && (can_rewrite || may_add) ? and_deface(&zeros) : ret;
}

/*
 * If a failed sector will not even spoil, power may be about to go. The update
 * must then wait: a torn erase of its other copy would leave what looks like a
 * table that was lost. Returns as and_blame() does.
 */
static int and_spoil_or_examine(const struct and_op *failed)
{
	struct and_die *die = failed->die;
	int ret = and_spoil(die, failed->sector, true) ?: and_shows_table(die, failed->sector);

	if (ret <= 0)
		return ret ?: -EIO;

	return and_examine(failed) ?: -EAGAIN;
}

/* Takes a failure in the pool. Returns -EIO if the draft now lists the sector as bad. */
int and_retire_slot(const struct and_op *failed)
{
	struct and_die *die = failed->die;
	bool plain = and_is_plain_failure(failed);
	int ret = and_blame(failed);

	if (ret == -EIO && plain)
		ret = and_spoil_or_examine(failed);
	if (ret != -EIO)
		return ret;

	and_pool_set(&die->chip->draft, failed->sector - AND_HOMES, AND_POOL_GROWN_BAD);
	return and_spoil(die, failed->sector, true) ?: -EIO;
}

/* A slot stays stray until it is erased, or the table on flash has a word for it. */
static int and_clear_slot(struct and_die *die, unsigned int slot)
{
	struct and_op op = and_erase_op(die, AND_HOMES + slot);
	u16 entry = and_pool_get(&die->table, slot);
	int ret = 0;

	if (and_slot_is_vacant(die, slot)) {
		if (!test_bit(op.sector, die->erased))
			ret = and_op_run(&op);
		if (ret == -EIO)
			ret = and_retire_slot(&op);
	} else if (entry != and_pool_get(&die->chip->draft, slot)) {
		return 0;
	} else if (entry == AND_POOL_GROWN_BAD) {
		ret = and_spoil(die, op.sector, false);
	}

	if (!ret)
		__clear_bit(slot, die->stray);
	return ret == -EIO ? 0 : ret;
}

enum and_clearing_round { AND_RETIRED, AND_TABLE_SECTOR, AND_SPARE, AND_CLEARING_ROUNDS };

static enum and_clearing_round and_clearing_round(const struct and_die *die, unsigned int slot)
{
	u16 entry = and_pool_get(&die->chip->draft, slot);

	if (!and_pool_is_idle(entry))
		return AND_RETIRED;

	return entry == AND_POOL_TABLE ? AND_TABLE_SECTOR : AND_SPARE;
}

/*
 * What a cut leaves of the strays must not mislead either. Retired sectors go
 * first, as the others may be what shows a table in them to be outdated. Spares
 * go last, as a stray table may name them. Going backwards makes an unfinished
 * update look less finished, and not like a table that was lost.
 */
static int and_clear_strays(struct and_die *die)
{
	unsigned int i;
	int ret = 0;

	if (bitmap_empty(die->stray, AND_POOL))
		return 0;

	for (i = 0; i < AND_CLEARING_ROUNDS * AND_POOL && !ret; i++) {
		unsigned int slot = (die->next_slot + AND_POOL - i % AND_POOL) % AND_POOL;

		if (test_bit(slot, die->stray) &&
		    and_clearing_round(die, slot) == i / AND_POOL)
			ret = and_clear_slot(die, slot);
	}

	return ret;
}

static bool and_slot_takes_table(const struct and_die *die, unsigned int slot)
{
	return and_pool_get(&die->chip->draft, slot) == AND_POOL_TABLE &&
	       and_slot_is_vacant(die, slot);
}

/* In a format on request, until its first table is written: an erase would lose a verdict. */
static bool and_only_markers_know(const struct and_die *die)
{
	return die->table.flags & AND_TABLE_WIPING && bitmap_empty(die->live, AND_POOL);
}

/* A torn sector that looked blank to the probe could be read as a table later. */
static void and_suspect_table_sectors(struct and_die *die)
{
	unsigned int slot;

	if (and_only_markers_know(die))
		return;

	for (slot = 0; slot < AND_POOL; slot++)
		if (and_slot_takes_table(die, slot))
			__set_bit(slot, die->stray);
}

/* Takes spares for the table once too many of its own sectors have failed. */
static int and_make_room(struct and_die *die)
{
	struct and_table *draft = &die->chip->draft;
	unsigned int slot, room = 0;

	for (slot = 0; slot < AND_POOL; slot++)
		room += and_slot_takes_table(die, slot);

	for (slot = 0; slot < AND_POOL && room < and_table_span(die); slot++) {
		if (and_pool_get(draft, slot) != AND_POOL_SPARE || !and_slot_is_vacant(die, slot))
			continue;

		and_pool_set(draft, slot, AND_POOL_TABLE);
		room++;
	}

	return room < and_table_span(die) ? -ENOSPC : 0;
}

static unsigned int and_next_table_slot(struct and_die *die)
{
	do
		die->next_slot = (die->next_slot + 1) % AND_POOL;
	while (!and_slot_takes_table(die, die->next_slot));

	return die->next_slot;
}

/* The slot counts as stray until the whole table is written. */
struct and_op and_fragment_op(struct and_die *die, const struct and_table *table,
			      unsigned int position, unsigned int slot)
{
	struct and_chip *chip = die->chip;

	__set_bit(slot, die->stray);
	and_forget_pages(chip);
	and_fragment_pack(&chip->ecc, table, position, AND_HOMES + slot, chip->fragment);

	return (struct and_op){
		.die = die,
		.kind = AND_PROGRAM_ERASED,
		.sector = AND_HOMES + slot,
		.data = chip->fragment,
		.oob = chip->fragment + chip->type->page_size,
	};
}

/* Adds a fragment to a factory-fresh sector, whose marker no cut can then harm. */
int and_add_beside_marker(struct and_op *op)
{
	struct and_die *die = op->die;
	const struct and_die_type *type = die->chip->type;

	memcpy(die->added, op->oob, type->oob_size);
	memset(die->added + type->marker.offset, 0xff, AND_MARKER_SIZE);
	op->added = die->added;
	op->kind = AND_PROGRAM_ADD;
	return and_op_run_verified(op);
}

/* A spare that looks new may be torn, so adding to it is the last choice. */
static int and_write_fragment(struct and_op *op)
{
	int pristine = 0;

	if (and_only_markers_know(op->die) && !test_bit(op->sector, op->die->erased))
		pristine = and_is_pristine(op->die, op->sector);
	if (pristine < 0)
		return pristine;

	return pristine ? and_add_beside_marker(op) : and_op_redo(op);
}

/* Returns -EIO if a sector was retired, which changes the draft. */
static int and_write_copies(struct and_die *die, unsigned long *written)
{
	struct and_table *draft = &die->chip->draft;
	unsigned int position;
	int ret;

	and_table_seal(draft, ++die->sequence);
	bitmap_zero(written, AND_POOL);
	for (position = 0; position < and_table_span(die); position++) {
		unsigned int slot = and_next_table_slot(die);
		struct and_op op = and_fragment_op(die, draft, position, slot);

		ret = and_write_fragment(&op);
		if (ret)
			return ret == -EIO ? and_retire_slot(&op) : ret;
		__set_bit(slot, written);
	}

	return 0;
}

/* What is left to clear is the old table, and any spare that the draft has freed. */
static void and_adopt_draft(struct and_die *die, const unsigned long *written)
{
	struct and_chip *chip = die->chip;
	unsigned int slot;

	bitmap_copy(die->stray, die->live, AND_POOL);
	bitmap_copy(die->live, written, AND_POOL);

	for (slot = 0; slot < AND_POOL; slot++) {
		u16 was = and_pool_get(&die->table, slot), is = and_pool_get(&chip->draft, slot);

		if (and_pool_is_home(was) && and_pool_is_idle(is))
			__set_bit(slot, die->stray);
		if (was == AND_POOL_TABLE && is == AND_POOL_GROWN_BAD)
			dev_warn_ratelimited(chip->dev,
					     "die %u: table sector %u failed, moving the table\n",
					     die->index, AND_HOMES + slot);
	}

	and_set_table(die, &chip->draft);
}

static int and_write_draft(struct and_die *die)
{
	DECLARE_BITMAP(written, AND_POOL);
	int ret;

	do {
		if (die->sequence >= AND_MAX_SEQUENCE)
			return -EOVERFLOW;

		and_suspect_table_sectors(die);
		ret = and_clear_strays(die) ?: and_make_room(die) ?:
		      and_write_copies(die, written);
	} while (ret == -EIO);

	if (!ret)
		and_adopt_draft(die, written);
	return ret == -ENOSPC ? -EIO : ret;
}

static bool and_draft_differs(const struct and_die *die)
{
	return memcmp(&die->chip->draft, &die->table, sizeof(die->table));
}

/* Clearing can retire a sector, which takes another table, and so on. */
static int and_tidy(struct and_die *die)
{
	int ret;

	while (!(ret = and_clear_strays(die)) && and_draft_differs(die)) {
		ret = and_write_draft(die);
		if (ret)
			break;
	}

	return ret;
}

/* Returns 0 once @change is on flash, or has turned out to change nothing. */
static int and_apply(struct and_die *die, struct and_change *change)
{
	/* An edit may write to sectors that a stray table has a use for. */
	int ret = and_clear_strays(die);

	if (!ret && change->edit)
		ret = change->edit(die, &die->chip->draft, change);
	if (ret || !(change->rewrite || and_draft_differs(die)))
		return ret;

	return and_write_draft(die);
}

/*
 * Makes @change, if there is one, and leaves nothing else on flash that a probe
 * might take for the table. After an error, a probe may find either table.
 */
int and_update_table(struct and_die *die, struct and_change *change)
{
	struct and_chip *chip = die->chip;
	unsigned int attempt;
	int ret = -EAGAIN;

	for (attempt = 0; attempt < AND_UPDATE_ATTEMPTS && ret == -EAGAIN; attempt++) {
		chip->draft = die->table;
		ret = change ? and_apply(die, change) : 0;
		if (!ret) {
			change = NULL;
			ret = and_tidy(die);
		}
	}

	if (ret == -EAGAIN)
		ret = -EREMOTEIO;
	if (ret == -EREMOTEIO)
		dev_err_ratelimited(chip->dev,
				    "die %u keeps failing on sound sectors; check its supply\n",
				    die->index);
	else if (ret)
		dev_err_ratelimited(chip->dev, "die %u: cannot write the table: %pe\n",
				    die->index, ERR_PTR(ret));
	return ret;
}

int and_rewrite_table(struct and_die *die)
{
	return and_update_table(die, &(struct and_change){ .rewrite = true });
}

/* No write may be acknowledged while the next probe might find another map. */
int and_settle_tables(struct and_chip *chip)
{
	struct and_die *die;
	int ret;

	for (die = chip->dies; die < chip->dies_end; die++) {
		if (bitmap_empty(die->stray, AND_POOL))
			continue;

		/* The panic may have struck in the middle of an update. */
		ret = chip->in_panic ? -EROFS : and_rewrite_table(die);
		if (ret == -EOVERFLOW)
			ret = and_update_table(die, NULL);
		if (ret && (ret != -EIO || !bitmap_empty(die->stray, AND_POOL)))
			return ret == -EIO ? -EROFS : ret;
	}

	return 0;
}
