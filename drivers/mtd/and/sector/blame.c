// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tells a sector that fails from a chip that does. On a sagging supply every
 * program fails for a while, and no sector is the worse for it afterwards.
 *
 * A failure out of the blue is the sector's, as the datasheets have it. One
 * that follows another is the sector's only if it recurs while a witness, a
 * vacant sector of the pool, works before and after.
 */

#include <linux/delay.h>
#include <linux/string.h>

#include "../table/table.h"
#include "sector.h"

#define AND_RETRIES		2
#define AND_EXAMINATIONS	4
/* Two witnesses at once, as one may be worn out, and then one after each pause. */
#define AND_WITNESSES		302

/* Lets the supply recover, or fail. Returns false if there is no time for that. */
bool and_wait_for_supply(const struct and_chip *chip)
{
	if (!chip->in_panic)
		msleep(AND_SUPPLY_PAUSE_MS);

	return !chip->in_panic;
}

/*
 * Moves die->witness on to a vacant slot of its kind, if there is any. Stray ones
 * are the last resort, as an update's remains have to be erased in order, and so
 * are reclaimed ones. They get their turn once the others have been @heard.
 */
static bool and_find_witness(struct and_die *die, unsigned int suspect,
			     const unsigned long *heard)
{
	unsigned int i, *slot = &die->witness.slot;

	for (i = 0; i < 2 * AND_POOL; i++, *slot = (*slot + 1) % AND_POOL)
		if (and_slot_is_vacant(die, *slot) && AND_HOMES + *slot != suspect &&
		    and_pool_get(&die->chip->draft, *slot) == die->witness.kind &&
		    (i >= AND_POOL ||
		     !(test_bit(*slot, die->stray) || test_bit(*slot, die->reclaimed) ||
		       test_bit(*slot, heard))))
			return true;

	return false;
}

static int and_hear_witness(struct and_die *die, unsigned int slot)
{
	struct and_op program = and_pattern_op(die, AND_HOMES + slot, 0x00);
	struct and_op erase = and_erase_op(die, AND_HOMES + slot);

	return and_op_redo(&program) ?: and_op_redo(&erase);
}

/*
 * Returns 0 if the chip works, 1 if it does after a wait, or -EREMOTEIO if it
 * never did. Table sectors and spares take turns, as either may all be worn out.
 */
static int and_await_chip(struct and_die *die, unsigned int suspect, unsigned long *heard)
{
	unsigned int failures;
	int ret;

	for (failures = 0; failures < AND_WITNESSES; failures++) {
		if (failures >= 2 && !and_wait_for_supply(die->chip))
			break;
		if (!and_find_witness(die, suspect, heard))
			swap(die->witness, die->next_witness);
		if (!and_find_witness(die, suspect, heard))
			return 0;

		ret = and_hear_witness(die, die->witness.slot);
		if (ret != -EIO)
			return ret ?: failures > 0;

		__set_bit(die->witness.slot, heard);
		die->witness.slot = (die->witness.slot + 1) % AND_POOL;
		swap(die->witness, die->next_witness);
	}

	return -EREMOTEIO;
}

/*
 * Does a failed operation again once the chip works. Returns 0 if it is now
 * done, -EIO if its sector is bad, or -EREMOTEIO if the chip keeps failing.
 */
int and_examine(const struct and_op *failed)
{
	struct and_die *die = failed->die;
	DECLARE_BITMAP(heard, AND_POOL) = { };
	unsigned int round, retry;
	int ret;

	ret = and_chip_check_id(die) ?: and_await_chip(die, failed->sector, heard);
	for (round = 0; round < AND_EXAMINATIONS && ret >= 0; round++) {
		for (retry = 0; retry < AND_RETRIES; retry++) {
			struct and_op op = *failed;

			ret = and_op_redo(&op);
			if (ret != -EIO)
				return ret;
		}

		ret = and_await_chip(die, failed->sector, heard);
		if (!ret) {
			die->chip->passes = AND_CALM_PASSES;
			return -EIO;
		}
	}

	return ret < 0 ? ret : -EREMOTEIO;
}

/*
 * Whether the chip itself reported the failure, and out of the blue. Bits that
 * only a read-back shows may have flipped since the sector was last erased.
 */
bool and_is_plain_failure(const struct and_op *failed)
{
	return failed->die->chip->passes >= AND_CALM_PASSES &&
	       (failed->outcome == AND_FAILED || failed->outcome == AND_MARGINAL);
}

/*
 * Returns -EIO if @failed's sector is to be retired. That is not final until a
 * table has been written, which a failing chip cannot do. Returns -EAGAIN if
 * the sector is sound, which puts earlier verdicts in doubt.
 */
int and_blame(const struct and_op *failed)
{
	bool plain = and_is_plain_failure(failed);

	failed->die->chip->passes = 0;
	return plain ? -EIO : and_examine(failed) ?: -EAGAIN;
}
