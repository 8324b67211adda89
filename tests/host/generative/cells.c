// SPDX-License-Identifier: GPL-2.0-only
/* What programs, erases, cuts and wear do to a sector's cells. */

#include "cells.h"
#include "random.h"

#define RUINED_BITS	96

u64 chance;

unsigned int bits_count(const struct bits *bits)
{
	unsigned int count = 0;

	for_each_word()
		if (bits->words[i])
			count += __builtin_popcountll(bits->words[i]);
	return count;
}

static void bits_copy(struct bits *to, const struct bits *from)
{
	memmove(to, from, part->size);
}

static void bits_clear(struct bits *bits)
{
	memset(bits, 0, part->size);
}

/* Up to @count bits anywhere, with more than their share among the control bytes. */
static void bits_scatter(struct bits *bits, unsigned int count)
{
	bits_clear(bits);
	while (count--) {
		unsigned int first = random_below(&chance, 5) ? 0 : part->data_size;
		unsigned int byte = first + random_below(&chance, part->size - first);

		bits->bytes[byte] |= BIT(random_below(&chance, 8));
	}
}

/* A few of the bits in @among: around as many as ECC covers. */
static void bits_pick_handful(struct bits *bits, const struct bits *among)
{
	unsigned int count = 1 + random_below(&chance, 2 * part->strength + 2);

	bits_clear(bits);
	if (!memchr_inv(among, 0, part->size))
		return;
	while (count--) {
		unsigned int byte = random_below(&chance, part->size), mask;

		while (!among->bytes[byte])
			byte = byte ? byte - 1 : part->size - 1;
		do
			mask = among->bytes[byte] & BIT(random_below(&chance, 8));
		while (!mask);
		bits->bytes[byte] |= mask;
	}
}

const struct bits *sector_cells(const struct sector *sector)
{
	return sector->flaws ? &sector->flaws->cells : sector->meant;
}

/* The bits that may read wrong, and how many they are. */
unsigned int sector_wrong_bits(const struct sector *sector, struct bits *wrong)
{
	const struct flaws *flaws = sector->flaws;

	if (!flaws) {
		bits_clear(wrong);
		return 0;
	}
	for_each_word()
		wrong->words[i] = (flaws->cells.words[i] ^ sector->meant->words[i]) |
				  flaws->loose.words[i];
	return bits_count(wrong);
}

static struct flaws *flaws_of(struct sector *sector)
{
	struct flaws *flaws = sector->flaws;

	if (flaws)
		return flaws;
	flaws = scratch_alloc(sizeof(*flaws));
	bits_copy(&flaws->cells, sector->meant);
	bits_clear(&flaws->loose);
	bits_clear(&flaws->hidden);
	bits_clear(&flaws->stuck);
	flaws->stuck_shows = false;
	sector->flaws = flaws;
	return flaws;
}

/* One read. Loose bits come out all high, all low or each its own way. */
const struct bits *sector_sense(unsigned int number, struct bits *room)
{
	const struct flaws *flaws = sectors[number].flaws;
	unsigned int mood;

	if (!flaws || !memchr_inv(&flaws->loose, 0, part->size))
		return sector_cells(&sectors[number]);

	mood = random_below(&chance, bits_count(&flaws->loose) < RUINED_BITS ? 4 : 1);
	for_each_word() {
		u64 loose = flaws->loose.words[i], level = mood == 2 ? 0 : ~0ULL;

		if (loose && mood < 2)
			level = random_next(&chance);
		room->words[i] = (flaws->cells.words[i] & ~loose) | (level & loose);
	}
	return room;
}

static void set_meant(struct sector *sector, enum change change, const struct bits *data)
{
	const struct bits *old = change == CHANGE_PROGRAM ? sector->meant : &blank;
	struct bits wrong;

	if (change == CHANGE_ERASE) {
		sector->meant = &blank;
		return;
	}
	if (!sector->own)
		sector->own = scratch_alloc(part->size);

	/* What is added to a wreck is added to what it holds, not to what it should have. */
	if (change == CHANGE_PROGRAM && sector->unsound &&
	    sector_wrong_bits(sector, &wrong) > part->strength) {
		const struct flaws *flaws = sector->flaws;

		for_each_word() {
			u64 held = flaws->cells.words[i] | flaws->loose.words[i];

			wrong.words[i] = held ^ ((held ^ old->words[i]) & flaws->hidden.words[i]);
		}
		old = &wrong;
	}
	for_each_word()
		sector->own->words[i] = old->words[i] & data->words[i];
	sector->meant = sector->own;
}

/* Takes the bits in @moved to @level, firmly. */
static void drive(struct flaws *flaws, const struct bits *moved, bool level)
{
	for_each_word() {
		u64 mask = moved->words[i] & ~flaws->stuck.words[i];

		flaws->cells.words[i] = (flaws->cells.words[i] & ~mask) | (level ? mask : 0);
		flaws->loose.words[i] &= ~mask;
		flaws->hidden.words[i] &= ~mask;
	}
}

/* An erase, or with @data a program, that stops part of the way. */
static void tear(struct flaws *flaws, const struct bits *data, enum result result)
{
	bool loose = result >= LEAVES_BEGUN_LOOSE;
	enum result extent = loose ? result - (LEAVES_BEGUN_LOOSE - LEAVES_BEGUN) : result;
	struct bits due, some;

	for_each_word()
		due.words[i] = ~flaws->stuck.words[i] &
			       (data ? flaws->cells.words[i] & ~data->words[i] :
				       ~flaws->cells.words[i]);
	if (extent == LEAVES_HALF)
		for_each_word()
			some.words[i] = due.words[i] & random_next(&chance);
	else
		bits_pick_handful(&some, &due);

	for_each_word() {
		flaws->cells.words[i] ^= some.words[i];
		flaws->cells.words[i] ^= extent == LEAVES_NEARLY ? due.words[i] : 0;
		flaws->loose.words[i] |= loose ? some.words[i] : 0;
	}
}

static void work(struct flaws *flaws, enum change change, const struct bits *data,
		 enum result result)
{
	bool torn = result > LEAVES_UNBEGUN;
	struct bits zeros;

	if (torn && (change == CHANGE_ERASE ||
		     (change == CHANGE_REWRITE && random_below(&chance, 2)))) {
		tear(flaws, NULL, result);
		return;
	}
	if (change != CHANGE_PROGRAM)
		drive(flaws, &blank, true);
	if (torn) {
		tear(flaws, data, result);
	} else if (change != CHANGE_ERASE) {
		for_each_word()
			zeros.words[i] = ~data->words[i];
		drive(flaws, &zeros, false);
	}
}

static void spoil(struct flaws *flaws, enum result result)
{
	struct bits bits;

	bits_scatter(&bits, result == LEAVES_RUIN ? RUINED_BITS :
			    1 + random_below(&chance, part->strength + 1));
	for_each_word() {
		u64 mask = bits.words[i] & ~flaws->stuck.words[i];

		if (result == LEAVES_SHAKY)
			flaws->loose.words[i] |= mask;
		else
			flaws->cells.words[i] ^= mask;
	}
}

/* Stuck bits fail the operation, or else go untold. */
static enum result weigh_stuck_bits(struct sector *sector, enum result result)
{
	struct flaws *flaws = sector->flaws;
	bool shows = flaws->stuck_shows;
	u64 any = 0;

	for_each_word() {
		u64 wrong = flaws->cells.words[i] ^ sector->meant->words[i];
		u64 stuck = wrong & flaws->stuck.words[i];

		flaws->hidden.words[i] &= (wrong | flaws->loose.words[i]) & ~flaws->stuck.words[i];
		flaws->hidden.words[i] |= shows ? 0 : stuck;
		any |= stuck;
	}
	sector->at_fault |= any;
	return any && shows && result == LEAVES_PASSED ? LEAVES_SLIGHT : result;
}

/* Returns @result, unless stuck bits make a failure of it. */
enum result sector_change(unsigned int number, enum change change, const struct bits *data,
			  enum result result)
{
	struct sector *sector = sector_edit(number);

	if (result == LEAVES_OLD || result == LEAVES_UNBEGUN)
		return result;
	if (result != LEAVES_PASSED)
		flaws_of(sector);

	set_meant(sector, change, data);
	if (change != CHANGE_PROGRAM)
		sector->additions = 0;
	sector->cut = result > LEAVES_PASSED || (sector->cut && change == CHANGE_PROGRAM);
	if (sector->flaws) {
		work(sector->flaws, change, data, result);
		if (result < LEAVES_PASSED && result != LEAVES_RIGHT)
			spoil(sector->flaws, result);
		result = weigh_stuck_bits(sector, result);
	}
	sector->unsound = result != LEAVES_PASSED;
	if (!sector->unsound)
		sector->written_at = sector->changed_at;
	return result;
}

/* Bits change, or come loose, while the sector lies idle. */
static void flip_bits(unsigned int number, const struct bits *bits, bool loose)
{
	struct flaws *flaws = flaws_of(sector_edit(number));

	for_each_word() {
		u64 mask = bits->words[i] & ~flaws->stuck.words[i];

		if (loose)
			flaws->loose.words[i] |= mask;
		else
			flaws->cells.words[i] ^= mask;
		flaws->hidden.words[i] |= mask;
	}
}

void sector_flip(unsigned int number, unsigned int count, bool loose)
{
	struct bits bits;

	bits_scatter(&bits, count);
	flip_bits(number, &bits, loose);
}

/* Up to @count bits, in or after @byte. */
void sector_flip_from(unsigned int number, unsigned int byte, unsigned int count)
{
	struct bits bits;

	bits_clear(&bits);
	while (count--) {
		unsigned int bit = 8 * byte + random_below(&chance, 8 * (part->size - byte));

		bits.bytes[bit / 8] |= BIT(bit % 8);
	}
	flip_bits(number, &bits, false);
}

/* Bits stay for good at 0 or at 1. */
void sector_stick(unsigned int number, unsigned int count, bool shows)
{
	struct flaws *flaws = flaws_of(sector_edit(number));
	struct bits bits;

	bits_scatter(&bits, count);
	flaws->stuck_shows = shows;
	for_each_word() {
		u64 mask = bits.words[i] & ~flaws->stuck.words[i];
		u64 flipped = mask ? mask & random_next(&chance) : 0;

		flaws->cells.words[i] ^= flipped;
		flaws->hidden.words[i] |= flipped | (mask & flaws->loose.words[i]);
		flaws->loose.words[i] &= ~mask;
		flaws->stuck.words[i] |= mask;
	}
}

/* A program has left the first @count bits of one column wrong, and the status says so. */
void sector_weaken(unsigned int number, unsigned int column, unsigned int count)
{
	struct sector *sector = sector_edit(number);
	struct flaws *flaws = flaws_of(sector);
	u8 mask = (BIT(count) - 1) & ~flaws->stuck.bytes[column];
	u8 *cells = &flaws->cells.bytes[column];
	struct bits wrong;

	*cells = (*cells & ~mask) | (~sector->meant->bytes[column] & mask);
	sector->unsound = true;
	/* Other wrong bits may be too many for ECC or outside it, which calls for a spare. */
	sector->at_fault |= sector_wrong_bits(sector, &wrong) > count;
}
