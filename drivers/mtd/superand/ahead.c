// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading ahead. The chip takes as long to start a read as to transfer a sector,
 * so a run of small reads is served from a few large ones.
 *
 * Only the read that continues the run gets kept bytes. A caller that reads the
 * same bytes again gets them from the chip.
 */
#include <linux/jiffies.h>
#include <linux/string.h>

#include "../common/erase.h"
#include "superand.h"

/* File systems pad their nodes, so a run may skip a few bytes. */
#define SUPERAND_RUN_GAP	64
#define SUPERAND_KEEP_MS	20

void superand_forget(struct superand *chip)
{
	chip->ahead.run = 0;
	chip->ahead.end = 0;
	chip->ahead.no_summary_end = 0;
}

/* Returns how many bytes were copied from memory. */
static size_t superand_take_kept(const struct superand_ahead *ahead, u32 offset, size_t len,
				 u8 *buf)
{
	if (offset >= ahead->end || time_after(jiffies, ahead->expires))
		return 0;

	len = min_t(size_t, len, ahead->end - offset);
	memcpy(buf, ahead->bytes + (offset - ahead->start), len);
	return len;
}

/* Read ahead by the length of the run so far, so that a short run wastes little. */
static int superand_keep(struct superand *chip, u32 offset, size_t len)
{
	struct superand_ahead *ahead = &chip->ahead;
	u32 start = round_down(offset, chip->part->width);
	u32 end = min3(round_up(offset + (u32)len + ahead->run, SUPERAND_SECTOR_SIZE),
		       round_down(start + SUPERAND_AHEAD_SIZE, SUPERAND_SECTOR_SIZE),
		       (u32)SUPERAND_SIZE);
	int ret;

	ahead->end = 0;
	if (ahead->run < SUPERAND_PAGE_SIZE || end <= offset + len)
		return 0;

	/* Only a read that asks for a spoiled sector should report it. */
	ret = superand_read(chip, start, end - start, ahead->bytes);
	if (ret) {
		superand_forget(chip);
		return min(ret, 0);
	}
	ahead->start = start;
	ahead->end = end;
	ahead->expires = jiffies + msecs_to_jiffies(SUPERAND_KEEP_MS);
	return 0;
}

/* As superand_read_some(). */
int superand_read_ahead(struct superand *chip, u32 offset, size_t *len, u8 *buf)
{
	struct superand_ahead *ahead = &chip->ahead;
	size_t done, rest;
	int ret = 0;

	if (offset - ahead->next >= SUPERAND_RUN_GAP)
		superand_forget(chip);

	done = superand_take_kept(ahead, offset, *len, buf);
	if (done < *len) {
		ret = superand_keep(chip, offset + done, *len - done);
		done += superand_take_kept(ahead, offset + done, *len - done, buf + done);
	}
	rest = *len - done;
	if (!ret && rest)
		ret = superand_read_some(chip, offset + done, &rest, buf + done);
	done += rest;

	ahead->no_summary_end = 0;
	if (!ret && done >= MTD_MAGIC_SIZE && !mtd_is_jffs2_summary(buf + done - MTD_MAGIC_SIZE))
		ahead->no_summary_end = offset + done;
	ahead->next = offset + done;
	ahead->run = min_t(size_t, ahead->run + done, SUPERAND_AHEAD_SIZE);
	*len = done;
	return ret;
}
