// SPDX-License-Identifier: GPL-2.0-only
/* The record of what each superAND chip answered to its probe. */
#include "../common/answers.h"
#include "superand.h"

static struct mtd_answers_file superand_answers = {
	.records = LIST_HEAD_INIT(superand_answers.records),
	.lock = __MUTEX_INITIALIZER(superand_answers.lock),
};

DEFINE_SHOW_ATTRIBUTE(mtd_answers);

void superand_keep_answers(const struct superand *chip)
{
	struct mtd_answers *answers = mtd_answers_alloc(dev_name(chip->dev));

	mtd_answers_add(answers, "part=%s lines=%u read-only=%d size=%u expected-device=%02x",
			chip->part->name, BITS_PER_BYTE * chip->part->width, chip->read_only,
			SUPERAND_SIZE, chip->part->device_id);
	if (chip->has_status)
		mtd_answers_add(answers, " status0=%02x", chip->status);
	if (chip->has_id)
		mtd_answers_add(answers, " maker0=%02x device0=%02x", chip->id[0], chip->id[1]);
	mtd_answers_keep(&superand_answers, answers);
}

void superand_answers_init(void)
{
	mtd_answers_init(&superand_answers, &mtd_answers_fops);
}

void superand_answers_exit(void)
{
	mtd_answers_exit(&superand_answers);
}
