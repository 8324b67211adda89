// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reference bits: bits of the chip's own contents that show whether each line works.
 *
 * A data line has two, a 0 and a 1. An address line of NOR has two that differ, at
 * offsets that differ in that line only. An AND die that misses its commands can
 * give the last sector again, so WE and CDE have two that differ between sectors.
 *
 * No line can be off while all of them read right. They are read again after each
 * pass, so a fault that could spoil the same sector in two passes is always seen.
 */

#include <string.h>

#include "reader.h"

/* A bit must read the same so many times to become a reference. */
#define STABLE_READS	16
/* It has changed if it is wrong so many times in a row. */
#define CHECK_ATTEMPTS	5

/* A sector, and the bits of it that cannot be references. */
struct source {
	u32 number;
	const u8 *bytes;
	const u8 *unstable;
};

static struct reference reference_at(const struct source *source, u32 at, u8 mask)
{
	return (struct reference){ source->number, at, mask, source->bytes[at] & mask };
}

/* superAND has none: its driver needs a status in each read, and that takes a command. */
static u32 address_lines(const struct chip *chip)
{
	u32 size = chip->sectors * chip->data_size;

	if (chip->family == AND)
		return BIT(AND_STROBES);
	return chip->family == NOR ? (size - 1) & ~(chip->bus_bytes - 1) : 0;
}

static u32 missing_address_lines(const struct chip *chip, const struct references *references)
{
	u32 missing = address_lines(chip);
	unsigned int bit;

	for (bit = 0; missing && bit < ADDRESS_BITS; bit++)
		if (references->pairs[MAX_LINES + bit]->mask)
			missing &= ~BIT(bit);
	return missing;
}

/*
 * A line that is off can hold the level that it was last driven to. On AND that is
 * a bit of the sector's address, so both levels have to be in one sector.
 */
static bool find_levels(const struct chip *chip, const struct source *source, u32 size,
			unsigned int line, struct reference *pair)
{
	u32 at = first_line_of(chip, line / 8) / 8, lanes = chip->bus_bytes;
	struct reference found[2] = { pair[0], pair[1] };
	u8 mask = BIT(line % 8);
	bool any = false;

	for (; at < size && !(found[0].mask && found[1].mask); at += lanes) {
		struct reference *place = &found[!!(source->bytes[at] & mask)];

		if (!place->mask && !(source->unstable[at] & mask)) {
			*place = reference_at(source, at, mask);
			any = true;
		}
	}
	if (chip->family == AND && !(found[0].mask && found[1].mask))
		return false;

	memcpy(pair, found, sizeof(found));
	return any;
}

/* Compares each byte of @one with the byte of @other whose offset differs by @flip. */
static bool find_difference(const struct source *one, const struct source *other, u32 size,
			    u32 flip, struct reference *pair)
{
	u32 at;

	for (at = 0; at < size; at++) {
		u8 differing = (one->bytes[at] ^ other->bytes[at ^ flip]) &
			       ~(one->unstable[at] | other->unstable[at ^ flip]);

		if (differing) {
			pair[0] = reference_at(one, at, differing);
			pair[1] = reference_at(other, at ^ flip, differing);
			return true;
		}
	}
	return false;
}

/* Adds those that are missing and lie within one sector. Returns whether there were any. */
static bool find_within(const struct chip *chip, const struct source *source,
			struct references *references)
{
	bool uniform = is_uniform(source->bytes, chip->sector_size), any = false;
	u32 size = uniform ? chip->bus_bytes : chip->sector_size;
	u32 missing = missing_address_lines(chip, references);
	unsigned int line;

	for (line = 0; line < 8 * chip->bus_bytes; line++)
		any |= find_levels(chip, source, size, line, references->pairs[line]);
	for (line = 0; BIT(line) < size; line++)
		if (missing & BIT(line))
			any |= find_difference(source, source, size, BIT(line),
					       references->pairs[MAX_LINES + line]);
	return any;
}

/*
 * Reads a sector into @bytes, and finds the bits that differ in further reads.
 * Returns 0, the error of a read, or -EILSEQ if the sector is noisy.
 */
static int read_repeatedly(const struct chip *chip, u32 number, unsigned int reads, u8 *bytes,
			   u8 *unstable)
{
	int error = read_sectors(chip, number, 1, bytes);
	u8 again[MAX_SECTOR];
	u32 at, count = 0;

	memset(unstable, 0, chip->sector_size);
	while (--reads && !error) {
		error = read_sectors(chip, number, 1, again);
		if (error || !memcmp(bytes, again, chip->sector_size))
			continue;

		for (at = 0; at < chip->sector_size; at++) {
			count += !unstable[at] && bytes[at] != again[at];
			unstable[at] |= bytes[at] ^ again[at];
		}
		if (count > FEW_UNSTABLE)
			error = -EILSEQ;
	}
	return error;
}

/* Fills both buffers. A sector that is noisy or gives an error is all unstable. */
static struct source read_source(const struct chip *chip, u32 number, u8 *bytes, u8 *unstable)
{
	if (read_repeatedly(chip, number, STABLE_READS, bytes, unstable))
		memset(unstable, 0xff, chip->sector_size);
	return (struct source){ number, bytes, unstable };
}

/* The sector to compare with. On AND it is on the same die, since each has its own register. */
static u32 partner_of(const struct chip *chip, u32 number, unsigned int bit)
{
	if (chip->family == AND)
		return number % (chip->sectors / chip->dies) ? number - 1 : number + 1;

	return number ^ BIT(bit) / chip->sector_size;
}

/* For a line that selects between sectors. */
static void find_across(const struct chip *chip, const struct source *seen, unsigned int bit,
			struct references *known)
{
	u32 partner = partner_of(chip, seen->number, bit);
	static u8 bytes[2][MAX_SECTOR], unstable[2][MAX_SECTOR];
	struct source one, other;

	if (read_sectors(chip, partner, 1, bytes[1]) ||
	    !memcmp(seen->bytes, bytes[1], chip->sector_size))
		return;

	one = read_source(chip, seen->number, bytes[0], unstable[0]);
	other = read_source(chip, partner, bytes[1], unstable[1]);
	known->has_new |= find_difference(&one, &other, chip->sector_size, 0,
					  known->pairs[MAX_LINES + bit]);
}

/* Takes the references that are still missing from a sector that has just been read. */
void references_offer(const struct chip *chip, struct references *known, u32 number,
		      const u8 *bytes)
{
	static u8 none[MAX_SECTOR], stable_bytes[MAX_SECTOR], unstable[MAX_SECTOR];
	const struct source seen = { number, bytes, none };
	struct references trial = *known;
	u32 missing;

	if (find_within(chip, &seen, &trial)) {
		struct source stable = read_source(chip, number, stable_bytes, unstable);

		known->has_new |= find_within(chip, &stable, known);
	}

	/* Of two sectors that differ, one is not blank. */
	missing = missing_address_lines(chip, known) & ~(chip->sector_size - 1);
	if (missing && (*bytes != 0xff || !is_uniform(bytes, chip->sector_size)))
		for (; missing; missing &= missing - 1)
			find_across(chip, &seen, __builtin_ctz(missing), known);
}

/* Takes the references of sector @number off @pending if they read right. Returns if all do. */
static bool tick_off(struct references *pending, u32 number, const u8 *bytes)
{
	unsigned int i;
	bool all = true;

	for (i = 0; i < 2 * ARRAY_SIZE(pending->pairs); i++) {
		struct reference *reference = &pending->pairs[i / 2][i % 2];

		if (!reference->mask || reference->sector != number)
			continue;
		if ((bytes[reference->at] & reference->mask) == reference->value)
			reference->mask = 0;
		else
			all = false;
	}
	return all;
}

/* A line that gives noise is right half of the time, but two reads of it differ. */
static int check_sector(const struct chip *chip, struct references *pending, u32 number)
{
	u8 bytes[MAX_SECTOR], unstable[MAX_SECTOR];
	unsigned int attempt;
	int error = 0;

	for (attempt = 0; attempt < CHECK_ATTEMPTS; attempt++) {
		error = read_repeatedly(chip, number, 2, bytes, unstable);
		if (!error && tick_off(pending, number, bytes))
			return 0;
	}
	return is_answer(error) ? -EILSEQ : error;
}

/* Returns 0, -EILSEQ if those of the lines in @failed have changed, or the error of a read. */
int references_check(const struct chip *chip, const struct references *known,
		     struct lines *failed)
{
	struct references pending = *known;
	unsigned int i;

	*failed = (struct lines){ };
	for (i = 0; i < 2 * ARRAY_SIZE(pending.pairs); i++) {
		const struct reference *reference = &pending.pairs[i / 2][i % 2];
		int error = reference->mask ? check_sector(chip, &pending, reference->sector) : 0;

		if (!is_answer(error) && error != -EILSEQ)
			return error;
		if (reference->mask && i / 2 < MAX_LINES)
			failed->data |= BIT(i / 2);
		else if (reference->mask)
			failed->address |= BIT(i / 2 - MAX_LINES);
	}
	return failed->data || failed->address ? -EILSEQ : 0;
}

/*
 * The lines that could be off with no sign of it. superAND needs no 0: its driver
 * checks the status in each read, and a line that stays high spoils that status
 * or the read command. So a blank superAND chip tests every line.
 */
struct lines references_missing(const struct chip *chip, const struct references *known)
{
	struct lines missing = { .address = missing_address_lines(chip, known) };
	unsigned int line;

	for (line = 0; line < 8 * chip->bus_bytes; line++)
		if (!known->pairs[line][1].mask ||
		    (!known->pairs[line][0].mask && chip->family != SUPERAND))
			missing.data |= BIT(line);
	return missing;
}
