// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the rest of a page that was read in part, for the read that continues
 * there. File systems and block devices read in pieces smaller than a page.
 *
 * No byte is returned twice, so a caller that reads the same bytes again gets
 * them from the chip. A page with a bit flip is never kept, and every page
 * expires after AND_KEPT_MS.
 */

#include <linux/jiffies.h>
#include <linux/string.h>

#include "page.h"

#define AND_KEPT_MS	20

static u8 *and_kept_data(const struct and_chip *chip, unsigned int index)
{
	return chip->kept.data + index * chip->type->page_size;
}

/* Returns AND_KEPT_PAGES for a page that is not kept. */
static unsigned int and_kept_find(const struct and_kept *kept, unsigned int page)
{
	unsigned int i;

	for_each_set_bit(i, &kept->valid, AND_KEPT_PAGES)
		if (kept->pages[i].number == page)
			break;

	return i;
}

/* For a page that is about to be read from the chip again. */
void and_kept_drop(struct and_chip *chip, unsigned int page)
{
	unsigned int i = and_kept_find(&chip->kept, page);

	if (i < AND_KEPT_PAGES)
		__clear_bit(i, &chip->kept.valid);
}

/* Copies the bytes @at to @to and returns true, if they are kept. */
bool and_kept_take(struct and_chip *chip, const struct and_cursor *at, u8 *to)
{
	struct and_kept *kept = &chip->kept;
	unsigned int i = and_kept_find(kept, at->page);

	if (i == AND_KEPT_PAGES || at->column < kept->pages[i].unread ||
	    time_after(jiffies, kept->pages[i].expires))
		return false;

	memcpy(to, and_kept_data(chip, i) + at->column, at->len);
	kept->pages[i].unread = at->column + at->len;
	if (kept->pages[i].unread == chip->type->page_size)
		__clear_bit(i, &kept->valid);
	return true;
}

/* Returns where to read a page that and_kept_add() may then keep. */
u8 *and_kept_room(struct and_chip *chip)
{
	struct and_kept *kept = &chip->kept;

	/* Use the newest buffer again if it is empty. Otherwise replace the older page. */
	if (test_bit(kept->newest, &kept->valid))
		kept->newest = !kept->newest;
	__clear_bit(kept->newest, &kept->valid);
	return and_kept_data(chip, kept->newest);
}

/* Keeps what follows the bytes @at. */
void and_kept_add(struct and_chip *chip, const struct and_cursor *at)
{
	struct and_kept *kept = &chip->kept;

	kept->pages[kept->newest] = (struct and_kept_page){
		.number = at->page,
		.unread = at->column + at->len,
		.expires = jiffies + msecs_to_jiffies(AND_KEPT_MS),
	};
	__set_bit(kept->newest, &kept->valid);
}
