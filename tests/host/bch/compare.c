// SPDX-License-Identifier: GPL-2.0-only
/* Usage: compare SEED PATTERNS. Holds the driver's own BCH code against the kernel's. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/bch.h>

#include "bch.h"
#include "format.h"

struct pair {
	const struct and_die_type *type;
	struct bch_control *theirs;
	struct and_bch *ours;
	unsigned int len, bits;
	unsigned int corrected, refused, false_answers;
	/* The message, and then its parity. */
	u8 word[4096];
};

static int by_value(const void *a, const void *b)
{
	return *(const int *)a - *(const int *)b;
}

/* In two pieces, as the sector code does, cut at any alignment. */
static void encode(struct pair *pair, u8 *parity)
{
	unsigned int cut = random() % pair->len;
	u8 theirs[AND_MAX_PARITY] = { };

	memset(parity, 0, pair->type->parity.size);
	and_bch_encode(pair->ours, pair->word, cut, parity);
	and_bch_encode(pair->ours, pair->word + cut, pair->len - cut, parity);
	bch_encode(pair->theirs, pair->word, pair->len, theirs);
	if (memcmp(parity, theirs, pair->type->parity.size))
		errx(1, "the parity differs");
}

static void flip(struct pair *pair, unsigned int bit)
{
	pair->word[bit / 8] ^= 0x80 >> bit % 8;
}

/* The kernel does not check its answer, and beyond the code's strength gives a few false ones. */
static bool leads_to_code_word(const struct pair *pair, const unsigned int *flips, int count)
{
	u8 word[sizeof(pair->word)], parity[AND_MAX_PARITY] = { };
	unsigned int more[AND_MAX_STRENGTH];

	memcpy(word, pair->word, sizeof(word));
	while (count--)
		word[flips[count] / 8] ^= 1 << flips[count] % 8;
	bch_encode(pair->theirs, word, pair->len, parity);
	return !bch_decode(pair->theirs, NULL, pair->len, word + pair->len, parity, NULL, more);
}

static void decode(struct pair *pair, unsigned int weight)
{
	unsigned int ours[AND_MAX_STRENGTH], theirs[AND_MAX_STRENGTH];
	u8 computed[AND_MAX_PARITY], *stored = pair->word + pair->len;
	int count, wanted;

	encode(pair, computed);
	count = and_bch_decode(pair->ours, pair->len, stored, computed, ours);
	wanted = bch_decode(pair->theirs, NULL, pair->len, stored, computed, NULL, theirs);
	if (count < 0 && wanted > 0 && !leads_to_code_word(pair, theirs, wanted)) {
		pair->false_answers++;
		return;
	}
	if (count != wanted || (count < 0 && weight <= pair->type->strength))
		errx(1, "%u flips: the result is %d, and the kernel's %d", weight, count, wanted);
	if (count < 0) {
		pair->refused++;
		return;
	}

	qsort(ours, count, sizeof(*ours), by_value);
	qsort(theirs, count, sizeof(*theirs), by_value);
	if (memcmp(ours, theirs, count * sizeof(*ours)))
		errx(1, "%u flips: the corrections differ", weight);
	pair->corrected++;
}

static void try_each_bit(struct pair *pair)
{
	unsigned int bit;

	encode(pair, pair->word + pair->len);
	for (bit = 0; bit < pair->bits; bit++) {
		flip(pair, bit);
		decode(pair, 1);
		flip(pair, bit);
	}
}

/* Half are within the code's strength, and a quarter crowd the check bytes. */
static void try_pattern(struct pair *pair)
{
	unsigned int i, weight = random() % (2 * pair->type->strength + 2);
	unsigned int span = random() % 4 ? pair->bits : 200;

	for (i = 0; i < 64; i++)
		pair->word[random() % pair->len] = random();
	encode(pair, pair->word + pair->len);
	for (i = 0; i < weight; i++)
		flip(pair, pair->bits - 1 - random() % span);
	decode(pair, weight);
}

static void compare(const struct and_part *part, unsigned long patterns)
{
	const struct and_die_type *type = part->die;
	struct pair pair = {
		.type = type,
		.theirs = bch_init(type->bch_m, type->strength, 0, false),
		.ours = and_bch_init(type->bch_m, type->strength),
		.len = type->page_size + type->checksum.size,
	};

	pair.bits = 8 * (pair.len + type->parity.size);
	try_each_bit(&pair);
	while (patterns--)
		try_pattern(&pair);
	printf("%s: both corrected %u and refused %u; the kernel alone gave %u false answers\n",
	       part->name, pair.corrected, pair.refused, pair.false_answers);
	bch_free(pair.theirs);
	and_bch_free(pair.ours);
}

int main(int argc, char **argv)
{
	const struct and_part *part;

	if (argc != 3)
		errx(2, "takes a seed and a number of patterns");

	srandom(strtoul(argv[1], NULL, 0));
	for (part = and_parts; part->name; part++)
		if (part == and_parts || part->die != part[-1].die)
			compare(part, strtoul(argv[2], NULL, 0));

	return 0;
}
