// SPDX-License-Identifier: GPL-2.0-only
/* Reads sectors several times, and takes each bit as most reads gave it. */

#include <errno.h>
#include <string.h>

#include "reader.h"

/* A sector in doubt is read this many times as often. */
#define DOUBT_FACTOR	3

struct ballots {
	unsigned int count;
	u8 bytes[DOUBT_FACTOR * MAX_READS][MAX_SECTOR];
};

static void count_byte(struct sector *sector, const struct ballots *ballots, u32 at)
{
	unsigned int bit, i, ones, losers;

	sector->bytes[at] = 0;
	for (bit = 0; bit < 8; bit++) {
		for (ones = 0, i = 0; i < ballots->count; i++)
			ones += ballots->bytes[i][at] >> bit & 1;

		losers = ones;
		if (2 * ones >= ballots->count) {
			sector->bytes[at] |= BIT(bit);
			losers = ballots->count - ones;
		}
		if (losers)
			sector->wavering[at] |= BIT(bit);
		if (losers > sector->dissent[at])
			sector->dissent[at] = losers;
	}
	sector->unstable |= sector->wavering[at] != 0;
}

/* Data that the chip calls bad counts only if there is no other. With none at all, it is FFh. */
static void settle_doubt(const struct chip *chip, unsigned int reads, struct ballots *good,
			 struct sector *sector)
{
	static struct ballots bad;
	const struct ballots *counted;
	unsigned int attempt;
	int error = 0;
	u32 at;

	bad.count = 0;
	for (attempt = good->count; attempt < DOUBT_FACTOR * reads; attempt++) {
		error = read_sectors(chip, sector->number, 1, good->bytes[good->count]);
		if (error == -EBADMSG)
			memcpy(bad.bytes[bad.count++], good->bytes[good->count], chip->sector_size);
		else if (!error)
			good->count++;
	}

	counted = good->count ? good : &bad;
	sector->error = good->count ? 0 : bad.count ? EBADMSG : -error;
	sector->votes = counted->count;
	memset(sector->wavering, 0, sizeof(sector->wavering));
	memset(sector->dissent, 0, sizeof(sector->dissent));
	for (at = 0; at < chip->sector_size; at++)
		count_byte(sector, counted, at);
}

/* For up to BURST_SECTORS. */
void vote(const struct chip *chip, unsigned int reads, u32 first, u32 count,
	  struct sector *sectors)
{
	static u8 bursts[MAX_READS][BURST_SECTORS * MAX_SECTOR];
	static struct ballots ballots;
	unsigned int done = 0, pass;
	u32 i, size = chip->sector_size;

	while (done < reads && !read_sectors(chip, first, count, bursts[done]))
		done++;

	for (i = 0; i < count; i++) {
		struct sector *sector = &sectors[i];
		bool unanimous = done == reads;

		sector->number = first + i;
		sector->error = 0;
		sector->votes = reads;
		sector->unstable = false;
		memcpy(sector->bytes, bursts[0] + i * size, size);
		for (pass = 1; pass < done; pass++)
			unanimous &= !memcmp(sector->bytes, bursts[pass] + i * size, size);
		if (unanimous)
			continue;

		ballots.count = done;
		for (pass = 0; pass < done; pass++)
			memcpy(ballots.bytes[pass], bursts[pass] + i * size, size);
		settle_doubt(chip, reads, &ballots, sector);
	}
}
