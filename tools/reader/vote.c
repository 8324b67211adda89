// SPDX-License-Identifier: GPL-2.0-only
/* Takes each bit of a sector as most of its reads gave it. */

#include <string.h>

#include "reader.h"

/*
 * Unstable cells put about as many wrong bits into every read, and a wire that
 * fails puts them into a few reads. A read is disturbed if it has more than
 * OUTLIER_BITS + OUTLIER_FACTOR times the median.
 */
#define OUTLIER_BITS	16
#define OUTLIER_FACTOR	4

struct ballots {
	unsigned int count;
	const u8 *bytes[DOUBT_FACTOR * MAX_READS];
};

/* Reads the sector until there are @count reads. */
void read_until(const struct chip *chip, u32 number, struct reads *reads, unsigned int count)
{
	for (; reads->count < count; reads->count++)
		reads->errors[reads->count] = read_sectors(chip, number, 1,
							   reads->bytes[reads->count]);
}

bool reads_agree(const struct chip *chip, const struct reads *reads)
{
	unsigned int i;

	for (i = 0; i < reads->count; i++)
		if (reads->errors[i] ||
		    (i && memcmp(reads->bytes[0], reads->bytes[i], chip->sector_size)))
			return false;
	return true;
}

static struct ballots reads_with(const struct reads *reads, int error)
{
	struct ballots ballots = { };
	unsigned int i;

	for (i = 0; i < reads->count; i++)
		if (reads->errors[i] == error)
			ballots.bytes[ballots.count++] = reads->bytes[i];
	return ballots;
}

/* In a tie, the first read wins. */
static void count_byte(struct sector *sector, const struct ballots *ballots, u32 at)
{
	unsigned int bit, i, against;

	for (bit = 0; bit < 8; bit++) {
		for (against = 0, i = 1; i < ballots->count; i++)
			against += (ballots->bytes[i][at] ^ ballots->bytes[0][at]) >> bit & 1;

		if (2 * against > ballots->count) {
			sector->bytes[at] ^= BIT(bit);
			against = ballots->count - against;
		}
		if (against > sector->dissent[at])
			sector->dissent[at] = against;
	}
}

static bool has_outlier(const u32 *wrong_bits, unsigned int count)
{
	unsigned int i, far_below = 0;
	u32 most = 0;

	for (i = 0; i < count; i++)
		most = wrong_bits[i] > most ? wrong_bits[i] : most;
	for (i = 0; i < count; i++)
		far_below += OUTLIER_BITS + OUTLIER_FACTOR * wrong_bits[i] < most;
	return 2 * far_below >= count;
}

static void count_ballots(const struct chip *chip, const struct ballots *ballots,
			  struct sector *sector)
{
	u32 wrong_bits[ARRAY_SIZE(ballots->bytes)] = { }, at;
	unsigned int i;

	memset(sector->wavering, 0, sizeof(sector->wavering));
	memset(sector->dissent, 0, sizeof(sector->dissent));
	for (i = 1; i < ballots->count; i++)
		if (memcmp(ballots->bytes[i], sector->bytes, chip->sector_size))
			for (at = 0; at < chip->sector_size; at++)
				sector->wavering[at] |= ballots->bytes[i][at] ^ sector->bytes[at];

	for (at = 0; at < chip->sector_size; at++) {
		if (!sector->wavering[at])
			continue;

		sector->unstable++;
		count_byte(sector, ballots, at);
		for (i = 0; i < ballots->count; i++)
			wrong_bits[i] += __builtin_popcount(ballots->bytes[i][at] ^
							    sector->bytes[at]);
	}
	sector->disturbed |= has_outlier(wrong_bits, ballots->count);
}

/*
 * Data that the chip calls bad is taken only if there is no other. The sector still
 * counts as bad if most reads said so. With no data at all, it is FFh.
 */
void vote(const struct chip *chip, u32 number, const struct reads *reads, struct sector *sector)
{
	struct ballots good = reads_with(reads, 0), bad = reads_with(reads, -EBADMSG);
	const struct ballots *counted = good.count ? &good : &bad;

	sector->number = number;
	sector->votes = counted->count;
	sector->unstable = 0;
	sector->disturbed = counted->count && good.count + bad.count < reads->count;
	if (!counted->count) {
		sector->error = -reads->errors[reads->count - 1];
		memset(sector->bytes, 0xff, chip->sector_size);
		return;
	}

	sector->error = good.count > bad.count ? 0 : EBADMSG;
	memcpy(sector->bytes, counted->bytes[0], chip->sector_size);
	if (!reads_agree(chip, reads))
		count_ballots(chip, counted, sector);
}
