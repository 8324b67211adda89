// SPDX-License-Identifier: GPL-2.0-only
/* Erases an eraseblock, on both dies at once. */

#include "../common/erase.h"
#include "page.h"

/* The homes of one die that are still to be erased. */
struct and_homes {
	unsigned int next;
	unsigned int end;
};

/* A block erase must not touch a bad sector, or one that has just been erased. */
static bool and_can_erase_group(const struct and_die *die, const struct and_homes *left)
{
	unsigned int end = left->next + AND_ERASE_GROUP;

	return and_can(die->chip, AND_ERASE_BLOCK) && !(left->next % AND_ERASE_GROUP) &&
	       end <= left->end && find_next_bit(die->pool.replaced, end, left->next) == end;
}

/* Takes the largest erase that is possible from the front of @left. */
static struct and_op and_next_erase_op(struct and_die *die, struct and_homes *left)
{
	struct and_op op = and_home_erase_op(die, left->next);

	if (and_can_erase_group(die, left)) {
		op.kind = AND_ERASE_BLOCK;
		bitmap_clear(die->erased, left->next, AND_ERASE_GROUP);
	}

	left->next += and_op_sectors(&op);
	return op;
}

/* One erase on each die that has homes @left. Returns how many, or an errno. */
static int and_erase_round(struct and_chip *chip, struct and_homes *left)
{
	struct and_op ops[AND_MAX_DIES];
	struct and_die *die;
	int count = 0;

	for (die = chip->dies; die < chip->dies_end; die++)
		if (left[die->index].next < left[die->index].end)
			ops[count++] = and_next_erase_op(die, &left[die->index]);

	and_ops_begin(ops, count);
	return and_ops_complete(ops, count) ?: count;
}

/* Reads a page into chip->scratch. After -EBADMSG the bytes there are uncorrected. */
static int and_peek_page(struct and_chip *chip, unsigned int page)
{
	u8 *data = chip->scratch, *oob = data + chip->type->page_size;
	int ret;

	ret = and_read_sector(and_page_die(chip, page), and_page_sector(chip, page), data);
	if (ret || and_ecc_is_clean_page(&chip->ecc, data, oob))
		return ret;

	return min(and_ecc_correct(&chip->ecc, AND_CONTENT_PAGE, data, oob), 0);
}

/*
 * Returns 1 if the last page of @block may hold a JFFS2 summary, 0 if not, or an
 * errno. JFFS2 ignores ECC errors, so it may find one in an unreadable page.
 */
static int and_may_end_in_summary(struct and_chip *chip, unsigned int block)
{
	const struct and_die_type *type = chip->type;
	unsigned int last = (block + 1) * type->block_pages - 1;
	int ret;

	if (test_bit(and_page_sector(chip, last), and_page_die(chip, last)->erased))
		return 0;

	ret = and_peek_page(chip, last);
	if (ret && ret != -EBADMSG)
		return ret;
	if (!ret && !mtd_is_jffs2_summary(chip->scratch + type->page_size - MTD_MAGIC_SIZE))
		return 0;

	ret = and_peek_page(chip, block * type->block_pages);
	if (ret && ret != -EBADMSG)
		return ret;

	return !mtd_is_ubi_header(chip->scratch);
}

/*
 * A JFFS2 summary is erased first and alone, and then page 0. So a cut
 * cannot leave a valid summary, UBI header or cleanmarker beside pages that are
 * half erased. The seven neighbours of such a page are erased one by one,
 * because a block erase would wear that page a second time.
 */
static int and_erase_in_order(struct and_chip *chip, unsigned int block)
{
	unsigned int first = block * and_block_homes(chip), end = first + and_block_homes(chip);
	struct and_homes left[AND_MAX_DIES] = { { first, end }, { first, end } };
	struct and_die *last_die = chip->dies_end - 1;
	int ret;

	ret = and_may_end_in_summary(chip, block);
	if (ret > 0)
		ret = and_erase_home(last_die, --left[last_die->index].end);
	ret = ret ?: and_erase_home(chip->dies, left[0].next++);
	if (ret)
		return ret;

	do
		ret = and_erase_round(chip, left);
	while (ret > 0);
	return ret;
}

int and_erase_block(struct and_chip *chip, unsigned int block)
{
	unsigned int block_pages = chip->type->block_pages;
	struct and_die *die;
	int ret;

	for (die = chip->dies; die < chip->dies_end; die++)
		__clear_bit(block, die->trusted_blocks);

	and_set_changing_pages(chip, block * block_pages, block_pages);
	ret = and_pool_prepare(chip) ?: and_erase_in_order(chip, block);
	and_set_changing_pages(chip, 0, 0);
	if (ret)
		return ret;

	for (die = chip->dies; die < chip->dies_end; die++)
		__set_bit(block, die->trusted_blocks);
	return 0;
}
