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

/**
 * struct and_erase_walk - one die's way through an eraseblock
 * @first: the block's first home
 * @next: the next home to erase, counted from @first and wrapping round
 * @left: homes still to erase
 */
struct and_erase_walk {
	unsigned int first;
	unsigned int next;
	unsigned int left;
};

/* The largest erase that can come next. */
static struct and_op and_next_erase_op(struct and_die *die, struct and_erase_walk *walk)
{
	unsigned int home = walk->first + walk->next % and_block_homes(die->chip);
	struct and_op op = and_sector_erase_op(die, home);
	unsigned int count = 1;

	if (and_group_is_whole(die, home)) {
		op.kind = AND_ERASE_BLOCK;
		count = AND_ERASE_GROUP;
		bitmap_clear(die->erased, home, count);
	}

	walk->next += count;
	walk->left -= count;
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
static int and_erase_round(struct and_chip *chip, struct and_erase_walk *walks)
{
	struct and_op ops[AND_MAX_DIES];
	struct and_die *die;
	int i, ret, count = 0;

	for (die = chip->dies; die < chip->dies_end; die++)
		if (walks[die->index].left)
			ops[count++] = and_next_erase_op(die, &walks[die->index]);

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
 *
 * A block erase covers page 0 again, and a cut there can turn it from blank to
 * garbage, which UBI overlooks if its other header is whole. So page 1 must be
 * gone by then: the other die's first erase sees to that, if there is one.
 */
static int and_erase_front(struct and_chip *chip, struct and_erase_walk *walk)
{
	struct and_die *die = chip->dies;
	int ret = and_erase_home(die, walk->first);

	if (!and_group_is_whole(die, walk->first)) {
		walk->next++;
		walk->left--;
	} else if (chip->part->dies > 1) {
		walk->next = AND_ERASE_GROUP;
	} else if (!ret) {
		ret = and_erase_home(die, walk->first + 1);
	}

	return ret;
}

int and_erase_block(struct and_chip *chip, unsigned int block)
{
	struct and_erase_walk walks[AND_MAX_DIES];
	struct and_die *die;
	int ret;

	for (die = chip->dies; die < chip->dies_end; die++) {
		__clear_bit(block, die->settled);
		walks[die->index] = (struct and_erase_walk){
			.first = block * and_block_homes(chip),
			.left = and_block_homes(chip),
		};
	}

	ret = and_settle_tables(chip) ?: and_erase_front(chip, walks);
	if (ret)
		return ret;

	do
		ret = and_erase_round(chip, walks);
	while (ret > 0);
	if (ret)
		return ret;

	for (die = chip->dies; die < chip->dies_end; die++)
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
