// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shares the chip between readers and the one thread that is changing it.
 *
 * A reader takes the bus lock. A thread that changes the chip takes the change
 * lock and the bus lock, and lets waiting readers have the bus before each
 * program or erase. Readers may then use all pages but those being changed.
 */

#include <linux/delay.h>
#include <linux/sched.h>

#include "chip.h"

void and_locks_init(struct and_chip *chip)
{
	mutex_init(&chip->change_lock);
	mtd_fair_mutex_init(&chip->bus_lock);
	init_waitqueue_head(&chip->changing.moved);
}

void and_lock_bus(struct and_chip *chip)
{
	mtd_fair_lock(&chip->bus_lock);
}

void and_unlock_bus(struct and_chip *chip)
{
	and_deselect(chip);
	mtd_fair_unlock(&chip->bus_lock);
}

void and_lock_chip(struct and_chip *chip)
{
	mutex_lock(&chip->change_lock);
	and_lock_bus(chip);
}

void and_unlock_chip(struct and_chip *chip)
{
	and_unlock_bus(chip);
	mutex_unlock(&chip->change_lock);
}

bool and_bus_is_wanted(struct and_chip *chip)
{
	return !chip->in_panic && mtd_fair_is_contended(&chip->bus_lock);
}

/* Another thread may have lost track of the chip. If it stays lost, needs_wake stays set. */
static int and_take_bus_back(struct and_chip *chip)
{
	and_lock_bus(chip);
	return and_chip_wake(chip);
}

/* Lets a waiting thread use the bus, which overwrites chip->scratch and the data register. */
int and_yield_bus(struct and_chip *chip)
{
	if (!chip->in_panic)
		cond_resched();
	if (!and_bus_is_wanted(chip))
		return 0;

	and_unlock_bus(chip);
	return and_take_bus_back(chip);
}

int and_sleep_off_bus(struct and_chip *chip, unsigned int ms)
{
	and_unlock_bus(chip);
	msleep(ms);
	return and_take_bus_back(chip);
}

/* Keeps readers away from @count pages, and from no others. Needs and_lock_chip(). */
void and_set_changing_pages(struct and_chip *chip, unsigned int first, unsigned int count)
{
	WRITE_ONCE(chip->changing.first, first);
	WRITE_ONCE(chip->changing.count, count);
	if (!chip->in_panic)
		wake_up_all(&chip->changing.moved);
}

bool and_page_is_changing(const struct and_chip *chip, unsigned int page)
{
	return !chip->in_panic &&
	       page - READ_ONCE(chip->changing.first) < READ_ONCE(chip->changing.count);
}

/* For a reader. In the middle of a change, a page may be blank or in a sector that has failed. */
int and_wait_for_page(struct and_chip *chip, unsigned int page)
{
	int ret = 0;

	while (!ret && and_page_is_changing(chip, page)) {
		and_unlock_bus(chip);
		wait_event(chip->changing.moved, !and_page_is_changing(chip, page));
		ret = and_take_bus_back(chip);
	}

	return ret;
}
