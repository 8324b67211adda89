// SPDX-License-Identifier: GPL-2.0-only
/* The record of what each chip answered to its probe. */

#include <linux/module.h>

#include "../common/answers.h"
#include "and.h"

static struct mtd_answers_file and_answers = {
	.records = LIST_HEAD_INIT(and_answers.records),
	.lock = __MUTEX_INITIALIZER(and_answers.lock),
};

DEFINE_SHOW_ATTRIBUTE(mtd_answers);

static void and_add_die_answers(struct mtd_answers *answers, const struct and_die *die)
{
	const struct and_heard *heard = &die->heard;

	if (heard->has_status)
		mtd_answers_add(answers, " status%u=%02x", die->index, heard->status);
	if (heard->has_id)
		mtd_answers_add(answers, " maker%u=%02x device%u=%02x", die->index, heard->id[0],
				die->index, heard->id[1]);
}

void and_keep_answers(const struct and_chip *chip)
{
	struct mtd_answers *answers = mtd_answers_alloc(dev_name(chip->dev));
	const struct and_die *die;

	mtd_answers_add(answers, "part=%s lines=8 read-only=%d dies=%u sectors=%u sector-size=%u",
			chip->unknown ? "unknown" : chip->part->name, chip->read_only,
			chip->part->dies, chip->sectors, chip->type->page_size);
	if (!chip->unknown)
		mtd_answers_add(answers, " expected-device=%02x", chip->type->device_id);
	for (die = chip->dies; die < chip->dies_end; die++)
		and_add_die_answers(answers, die);
	mtd_answers_keep(&and_answers, answers);
}

static int __init and_answers_init(void)
{
	mtd_answers_init(&and_answers, &mtd_answers_fops);
	return 0;
}
module_init(and_answers_init);

static void __exit and_answers_exit(void)
{
	mtd_answers_exit(&and_answers);
}
module_exit(and_answers_exit);
