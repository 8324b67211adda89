// SPDX-License-Identifier: GPL-2.0-only
/* Properties of the Hitachi AND sector code, for each kind of die. */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/sched.h>
#include <linux/sort.h>

/* The driver exports none of this. */
#include "../../../drivers/mtd/and/format/ecc.c"
#include "../../../drivers/mtd/and/format/part.c"

#define PATTERNS_PER_WEIGHT	100
#define PATTERNS_BEYOND		20000

static ulong seed = 1;
module_param(seed, ulong, 0444);
MODULE_PARM_DESC(seed, "Seed of the data and the error patterns");

struct fixture {
	const struct and_die_type *type;
	struct and_ecc ecc;
	struct rnd_state random;
	unsigned int size;
	unsigned int code_bits;
	u8 good[2048 + AND_MAX_OOB] __aligned(4);
	u8 read[2048 + AND_MAX_OOB] __aligned(4);
	u8 before[2048 + AND_MAX_OOB];
};

static void write_random_page(struct fixture *f)
{
	u8 *oob = f->good + f->type->page_size;

	prandom_bytes_state(&f->random, f->good, f->type->page_size);
	memset(oob, 0xff, f->type->oob_size);
	and_put_marker(f->type, oob);
	and_ecc_encode(&f->ecc, AND_CONTENT_PAGE, f->good, oob);
}

static struct fixture *setup(struct kunit *test)
{
	const struct and_part *part = test->param_value;
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, f);
	test->priv = f;
	f->type = part->die;
	f->size = and_sector_size(f->type);
	f->code_bits = 8 * (f->type->page_size + f->type->checksum.size) +
		       f->type->bch_m * f->type->strength;
	prandom_seed_state(&f->random, seed);
	KUNIT_ASSERT_EQ(test, and_ecc_init(&f->ecc, f->type), 0);
	write_random_page(f);
	return f;
}

static void teardown(struct kunit *test)
{
	struct fixture *f = test->priv;

	if (f)
		and_ecc_cleanup(&f->ecc);
}

/* Bits count through the data, the checksum and the parity, high bit first. */
static bool flip_code_bit(struct fixture *f, unsigned int bit)
{
	unsigned int byte = bit / 8;
	u8 mask = 0x80 >> bit % 8;

	if (byte >= f->type->page_size)
		byte += f->type->checksum.offset;
	if ((f->read[byte] ^ f->good[byte]) & mask)
		return false;

	f->read[byte] ^= mask;
	return true;
}

/* Reads the good sector with @weight distinct flips at or after bit @first. */
static void damage(struct fixture *f, unsigned int weight, unsigned int first)
{
	memcpy(f->read, f->good, f->size);
	while (weight)
		weight -= flip_code_bit(f, first + prandom_u32_state(&f->random) %
						   (f->code_bits - first));
}

static int correct(struct fixture *f, enum and_content content)
{
	cond_resched();
	return and_ecc_correct(&f->ecc, content, f->read, f->read + f->type->page_size);
}

static bool looks_clean(struct fixture *f)
{
	return and_ecc_is_clean_page(&f->ecc, f->read, f->read + f->type->page_size);
}

static void assert_corrected(struct kunit *test, struct fixture *f, int weight)
{
	KUNIT_ASSERT_EQ_MSG(test, looks_clean(f), !weight, "seed=%lu", seed);
	KUNIT_ASSERT_EQ_MSG(test, correct(f, AND_CONTENT_PAGE), weight, "seed=%lu", seed);
	KUNIT_ASSERT_EQ_MSG(test, memcmp(f->read, f->good, f->size), 0, "seed=%lu", seed);
}

static void corrects_up_to_its_strength(struct kunit *test)
{
	struct fixture *f = setup(test);
	unsigned int weight, i;

	for (weight = 0; weight <= f->type->strength; weight++) {
		write_random_page(f);
		for (i = 0; i < PATTERNS_PER_WEIGHT; i++) {
			damage(f, weight, i % 4 ? 0 : 8 * f->type->page_size);
			assert_corrected(test, f, weight);
		}
	}
}

/* Bursts laid end to end, so that every bit of the code is hit once. */
static void corrects_every_bit(struct kunit *test)
{
	struct fixture *f = setup(test);
	unsigned int bit = 0, weight;

	while (bit < f->code_bits) {
		damage(f, 0, 0);
		for (weight = 0; weight < f->type->strength && bit < f->code_bits; weight++)
			flip_code_bit(f, bit++);
		assert_corrected(test, f, weight);
	}
}

static void passes_nothing_beyond_its_strength(struct kunit *test)
{
	struct fixture *f = setup(test);
	unsigned int i;

	for (i = 0; i < PATTERNS_BEYOND; i++) {
		if (i % 1000 == 0)
			write_random_page(f);
		damage(f, f->type->strength + 1 + i % (i % 2 ? 4 : 64), 0);
		KUNIT_ASSERT_FALSE_MSG(test, looks_clean(f), "seed=%lu pattern=%u", seed, i);
		KUNIT_ASSERT_EQ_MSG(test, correct(f, AND_CONTENT_PAGE), -EBADMSG,
				    "seed=%lu pattern=%u", seed, i);
	}
}

static int compare_changes(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(u64));
}

/*
 * The quick check is linear: flips change its remainder by the sum of what each
 * does alone. So no one or two flips pass if those changes differ, and none is 0.
 */
static void no_one_or_two_flips_look_clean(struct kunit *test)
{
	struct fixture *f = setup(test);
	unsigned int bits = round_up(f->code_bits, 8), bit;
	u64 *changes = kunit_kcalloc(test, bits + 1, sizeof(*changes), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, changes);
	for (bit = bits; bit--; )
		changes[bit] = bit + 8 < bits ?
			       and_divide_byte(f->ecc.divisor, changes[bit + 8], 0) :
			       and_divide_byte(f->ecc.divisor, 0, 0x80 >> bit % 8);

	for (bit = 0; bit < bits; bit += bit < 8 * f->type->page_size - 64 ? 61 : 1) {
		damage(f, 0, 0);
		flip_code_bit(f, bit);
		KUNIT_ASSERT_EQ(test, changes[bit], f->ecc.clean_remainder ^
				and_ecc_word_remainder(&f->ecc, f->read,
						       f->read + f->type->page_size));
	}

	/* The last entry is the 0 of no flip. */
	sort(changes, bits + 1, sizeof(*changes), compare_changes, NULL);
	for (bit = 0; bit < bits; bit++)
		KUNIT_ASSERT_NE(test, changes[bit], changes[bit + 1]);
}

/* A code that corrects so many bits detects twice as many: all that the whole code corrects. */
static void divisor_is_a_bch_generator(struct kunit *test)
{
	struct fixture *f = setup(test);
	unsigned int m = f->type->bch_m, bits = (fls64(f->type->divisor) - 1) / m;
	struct and_bch *bch = and_bch_init(m, bits);
	__be64 remainder = 0;
	const u8 one = 1;

	KUNIT_ASSERT_NOT_NULL(test, bch);
	and_bch_encode(bch, &one, 1, (u8 *)&remainder);
	and_bch_free(bch);
	KUNIT_EXPECT_EQ(test, be64_to_cpu(remainder), f->type->divisor << (64 - m * bits));
	KUNIT_EXPECT_GE(test, 2 * bits, (unsigned int)f->type->strength);
}

static void table_sector_does_not_look_clean(struct kunit *test)
{
	struct fixture *f = setup(test);

	damage(f, 0, 0);
	memcpy(f->read, AND_TABLE_MAGIC, AND_MAGIC_SIZE);
	and_ecc_encode(&f->ecc, AND_CONTENT_TABLE, f->read, f->read + f->type->page_size);
	KUNIT_EXPECT_FALSE(test, looks_clean(f));
}

/* The worst case: damage that BCH takes for one flip in some other page. */
static void checksum_catches_a_miscorrection(struct kunit *test)
{
	struct fixture *f = setup(test);
	u8 *oob = f->read + f->type->page_size;

	damage(f, 0, 0);
	f->read[7] ^= 0x10;
	and_ecc_parity(&f->ecc, f->read, oob, oob + f->type->parity.offset);
	f->read[100] ^= 0x01;
	memcpy(f->before, f->read, f->size);

	KUNIT_EXPECT_EQ(test, correct(f, AND_CONTENT_PAGE), -EBADMSG);
	KUNIT_EXPECT_EQ(test, memcmp(f->read, f->before, f->size), 0);
}

static void erased_sector_reads_as_ff(struct kunit *test)
{
	struct fixture *f = setup(test);
	unsigned int byte, i;

	memset(f->good, 0xff, f->size);
	for (byte = f->type->page_size - 4; byte < f->size; byte++) {
		damage(f, 0, 0);
		for (i = 0; i < f->type->strength; i++)
			f->read[byte] ^= 1 << i;
		assert_corrected(test, f, f->type->strength);
	}

	damage(f, f->type->strength + 1, 0);
	KUNIT_EXPECT_EQ(test, correct(f, AND_CONTENT_PAGE), -EBADMSG);
}

static void ff_data_has_ff_check_bytes(struct kunit *test)
{
	struct fixture *f = setup(test);

	memset(f->read, 0xff, f->size);
	and_ecc_encode(&f->ecc, AND_CONTENT_PAGE, f->read, f->read + f->type->page_size);
	KUNIT_EXPECT_NULL(test, memchr_inv(f->read, 0xff, f->size));
}

static void zeros_are_no_page_and_a_page_is_no_table(struct kunit *test)
{
	struct fixture *f = setup(test);

	damage(f, 0, 0);
	KUNIT_EXPECT_EQ(test, correct(f, AND_CONTENT_TABLE), -EBADMSG);
	memset(f->read, 0, f->size);
	KUNIT_EXPECT_EQ(test, correct(f, AND_CONTENT_PAGE), -EBADMSG);
}

/* The third part has the second's die. */
static const void *die_params(const void *previous, char *name)
{
	const struct and_part *part = previous;

	part = part ? part + 1 : and_parts;
	if (part == and_parts + 2)
		return NULL;

	strscpy(name, part->name, KUNIT_PARAM_DESC_SIZE);
	return part;
}

static struct kunit_case and_ecc_cases[] = {
	KUNIT_CASE_PARAM(corrects_up_to_its_strength, die_params),
	KUNIT_CASE_PARAM(corrects_every_bit, die_params),
	KUNIT_CASE_PARAM(passes_nothing_beyond_its_strength, die_params),
	KUNIT_CASE_PARAM(no_one_or_two_flips_look_clean, die_params),
	KUNIT_CASE_PARAM(divisor_is_a_bch_generator, die_params),
	KUNIT_CASE_PARAM(table_sector_does_not_look_clean, die_params),
	KUNIT_CASE_PARAM(checksum_catches_a_miscorrection, die_params),
	KUNIT_CASE_PARAM(erased_sector_reads_as_ff, die_params),
	KUNIT_CASE_PARAM(ff_data_has_ff_check_bytes, die_params),
	KUNIT_CASE_PARAM(zeros_are_no_page_and_a_page_is_no_table, die_params),
	{ }
};

static struct kunit_suite and_ecc_suite = {
	.name = "hitachi-and-ecc",
	.exit = teardown,
	.test_cases = and_ecc_cases,
};

kunit_test_suite(and_ecc_suite);

MODULE_DESCRIPTION("KUnit tests of the Hitachi AND sector code");
MODULE_LICENSE("GPL");
