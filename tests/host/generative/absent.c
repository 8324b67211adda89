// SPDX-License-Identifier: GPL-2.0-only
/* In place of the driver's files that need debugfs or a described part, and write nothing. */

#include "and.h"

void and_keep_answers(const struct and_chip *chip)
{
}

const struct and_part *and_unknown_part(struct device *dev, u32 *sectors)
{
	abort();
}

void and_announce_unknown(const struct and_chip *chip)
{
	abort();
}
