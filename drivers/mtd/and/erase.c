// SPDX-License-Identifier: GPL-2.0-only
/* Erases an eraseblock, on both dies at once, or marks it bad. */

#include "and.h"

static struct and_op and_sector_erase_op(struct and_die *die, unsigned int home)
{
	return (struct and_op){
		.die = die,
		.kind = AND_ERASE_SECTOR,
		.home = home,
		.sector = and_home_sector(die, home),
	};
}

static int and_erase_home(struct and_die *die, unsigned int home)
{
	struct and_op op = and_sector_erase_op(die, home);
	int ret = and_op_run(&op);

	return ret == -EIO ? and_replace(&op) : ret;
}

/* A block erase must not touch a bad sector. */
static bool and_group_is_whole(const struct and_die *die, unsigned int home)
{
	unsigned int end = home + AND_ERASE_GROUP;

	return and_can(die->chip, AND_ERASE_BLOCK) && !(home % AND_ERASE_GROUP) &&
	       find_next_bit(die->replaced, end, home) == end;
}

/* The largest erase that starts at *@home, which it moves on. */
static struct and_op and_next_erase_op(struct and_die *die, unsigned int *home)
{
	struct and_op op = and_sector_erase_op(die, *home);

	if (and_group_is_whole(die, *home)) {
		op.kind = AND_ERASE_BLOCK;
		bitmap_clear(die->erased, *home, AND_ERASE_GROUP);
		*home += AND_ERASE_GROUP;
	} else {
		*home += 1;
	}

	return op;
}

static int and_conclude_erase(struct and_op *op)
{
	int ret = and_op_judge(op);
	unsigned int i;

	if (ret != -EIO)
		return ret;
	if (op->kind == AND_ERASE_SECTOR)
		return and_replace(op);

	/* The status does not say which of the eight failed. */
	for (i = 0, ret = 0; i < AND_ERASE_GROUP && !ret; i++)
		ret = and_erase_home(op->die, op->home + i);

	return ret;
}

/* One erase on each die that has homes left. Returns how many, or an errno. */
static int and_erase_round(struct and_chip *chip, unsigned int *next,
			   unsigned int end)
{
	struct and_op ops[AND_MAX_DIES];
	struct and_die *die;
	int i, ret, count = 0;

	and_for_each_die(die, chip)
		if (next[die->index] < end)
			ops[count++] = and_next_erase_op(die, &next[die->index]);

	and_ops_begin(ops, count);
	and_ops_end(ops, count);
	for (i = 0; i < count; i++) {
		ret = and_conclude_erase(&ops[i]);
		if (ret)
			return ret;
	}

	return count;
}

/*
 * Page 0 goes first and alone. A cut can then never leave a valid UBI header or
 * JFFS2 cleanmarker in front of pages that are half erased.
 */
int and_erase_block(struct and_chip *chip, unsigned int block)
{
	unsigned int first = block * and_block_homes(chip);
	unsigned int next[AND_MAX_DIES];
	struct and_die *die;
	int ret;

	ret = and_settle_tables(chip);
	if (ret)
		return ret;

	and_for_each_die(die, chip) {
		__clear_bit(block, die->settled);
		next[die->index] = first;
	}

	ret = and_erase_home(chip->dies, first);
	if (ret)
		return ret;
	if (!and_group_is_whole(chip->dies, first))
		next[0]++;

	do
		ret = and_erase_round(chip, next, first + and_block_homes(chip));
	while (ret > 0);
	if (ret)
		return ret;

	and_for_each_die(die, chip)
		__set_bit(block, die->settled);
	return 0;
}

/* The first die's table has the bad blocks of the whole chip. */
int and_mark_block_bad(struct and_chip *chip, unsigned int block)
{
	struct and_die *die = chip->dies;

	die->table.bad_blocks[block / 8] |= 1 << block % 8;
	return and_store_table(die);
}
