// SPDX-License-Identifier: GPL-2.0-only
/* Erases an eraseblock, on both dies at once, or marks it bad or good. */

#include "page.h"
#include "sector/sector.h"
#include "table/table.h"

/* A block erase must not touch a bad sector. */
static bool and_group_is_whole(const struct and_die *die, unsigned int home)
{
	unsigned int end = home + AND_ERASE_GROUP;

	return and_can(die->chip, AND_ERASE_BLOCK) && !(home % AND_ERASE_GROUP) &&
	       find_next_bit(die->replaced, end, home) == end;
}

/* The largest erase that can start at *@home, which moves on past it. */
static struct and_op and_next_erase_op(struct and_die *die, unsigned int *home)
{
	struct and_op op = and_home_erase_op(die, *home);

	if (and_group_is_whole(die, *home)) {
		op.kind = AND_ERASE_BLOCK;
		bitmap_clear(die->erased, *home, AND_ERASE_GROUP);
	}

	*home += and_op_sectors(&op);
	return op;
}

/* One erase on each die whose @next home is before @end. Returns how many, or an errno. */
static int and_erase_round(struct and_chip *chip, unsigned int *next, unsigned int end)
{
	struct and_op ops[AND_MAX_DIES];
	struct and_die *die;
	int count = 0;

	for (die = chip->dies; die < chip->dies_end; die++)
		if (next[die->index] < end)
			ops[count++] = and_next_erase_op(die, &next[die->index]);

	and_ops_begin(ops, count);
	return and_ops_conclude(ops, count) ?: count;
}

/*
 * Page 0 goes first and alone. A cut can then never leave a valid UBI header or
 * JFFS2 cleanmarker in front of pages that are half erased. Its seven neighbours
 * follow singly, as a block erase would wear page 0 a second time.
 */
int and_erase_block(struct and_chip *chip, unsigned int block)
{
	unsigned int first = block * and_block_homes(chip);
	unsigned int next[AND_MAX_DIES] = { first + 1, first };
	struct and_die *die;
	int ret;

	for (die = chip->dies; die < chip->dies_end; die++)
		__clear_bit(block, die->settled);

	ret = and_settle_tables(chip) ?: and_erase_home(chip->dies, first);
	if (ret)
		return ret;

	do
		ret = and_erase_round(chip, next, first + and_block_homes(chip));
	while (ret > 0);
	if (ret)
		return ret;

	for (die = chip->dies; die < chip->dies_end; die++)
		__set_bit(block, die->settled);
	return 0;
}

struct and_mark {
	struct and_change change;
	unsigned int block;
	bool bad;
};

static int and_draft_mark(struct and_die *die, struct and_table *draft,
			  struct and_change *change)
{
	const struct and_mark *mark = container_of(change, struct and_mark, change);

	if (and_block_is_bad(draft, mark->block) != mark->bad)
		draft->bad_blocks[mark->block / 8] ^= 1 << mark->block % 8;
	return 0;
}

/* The first die's table has the bad blocks of the whole chip. */
int and_mark_block(struct and_chip *chip, unsigned int block, bool bad)
{
	struct and_mark mark = { .change.edit = and_draft_mark, .block = block, .bad = bad };

	return and_settle_tables(chip) ?: and_update_table(chip->dies, &mark.change);
}
