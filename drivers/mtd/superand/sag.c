// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waiting for the end of a sag: a low supply, on which every program and erase fails.
 *
 * The chip replaces a bad sector by itself, so any failure is serious, and the
 * first one is reported. But JFFS2 then writes the same data elsewhere, and
 * crashes if that fails too. So the next failure starts a wait, during which
 * the operation is repeated. There are only a few tries, because the chip may
 * use up a spare sector for each.
 */
#include <linux/jiffies.h>

#include "superand.h"

#define SUPERAND_SAG_SECONDS	30

/* Takes the @result of a write or erase. Returns whether to try that again after a pause. */
bool superand_may_be_sagging(struct superand *chip, int result)
{
	if (!result)
		chip->failures = SUPERAND_NO_FAILURE;
	if (result != -EREMOTEIO || chip->in_panic)
		return false;

	if (chip->failures == SUPERAND_NO_FAILURE) {
		chip->failures = SUPERAND_ONE_FAILURE;
		return false;
	}
	if (chip->failures == SUPERAND_ONE_FAILURE) {
		dev_warn(chip->dev, "two failures in a row; check the supply. Trying again for %u s\n",
			 SUPERAND_SAG_SECONDS);
		chip->failures = SUPERAND_REPEATED_FAILURES;
		chip->sag_deadline = get_jiffies_64() + SUPERAND_SAG_SECONDS * HZ;
	}
	return time_before64(get_jiffies_64(), chip->sag_deadline);
}
