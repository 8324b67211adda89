// SPDX-License-Identifier: GPL-2.0-only
/*
 * The record of what each chip answered to its probe.
 */
#include "../common/answers.h"
#include "nor29.h"

/* The most that %*ph prints. */
#define NOR29_HEX_BYTES	64

static struct mtd_answers_file nor29_answers = {
	.records = LIST_HEAD_INIT(nor29_answers.records),
	.lock = __MUTEX_INITIALIZER(nor29_answers.lock),
};

DEFINE_SHOW_ATTRIBUTE(mtd_answers);

static void nor29_add_responses(struct mtd_answers *answers, const struct nor29_chip *chip)
{
	const struct nor29_responses *responses = &chip->responses;
	unsigned int i, lines = BITS_PER_BYTE * responses->layout->width / responses->layout->chips;
	u16 dq0 = chip->lanes;

	mtd_answers_add(answers, " lines=%u chips=%u high-byte-first=%d", lines,
			responses->layout->chips, lines > BITS_PER_BYTE && !*(u8 *)&dq0);
	mtd_answers_add(answers, " maker0=%02x device0=%02x query-command=%02x", responses->maker,
			responses->device, responses->command);
	for (i = 0; i < NOR29_SIGNATURE_WORDS; i++)
		mtd_answers_add(answers, " signature%u=%02x", i, responses->signature[i]);

	mtd_answers_add(answers, " query=");
	for (i = 0; i < NOR29_QUERY_SIZE; i += NOR29_HEX_BYTES)
		mtd_answers_add(answers, "%*phN", NOR29_HEX_BYTES, responses->query + i);
}

void nor29_keep_answers(const struct nor29_chip *chip, u8 expected_maker)
{
	struct mtd_answers *answers = mtd_answers_alloc(chip->name);

	mtd_answers_add(answers, "read-only=%d", chip->read_only);
	if (chip->part)
		mtd_answers_add(answers, " size=%u", chip->geo.size);
	if (expected_maker)
		mtd_answers_add(answers, " expected-maker=%02x", expected_maker);
	if (chip->responses.layout)
		nor29_add_responses(answers, chip);
	mtd_answers_keep(&nor29_answers, answers);
}

void nor29_answers_init(void)
{
	mtd_answers_init(&nor29_answers, &mtd_answers_fops);
}

void nor29_answers_exit(void)
{
	mtd_answers_exit(&nor29_answers);
}
