/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Waiting for a datasheet's minimum time.
 *
 * The kernel's delay loops are calibrated once and can run short, and a chip
 * that is clocked early may answer with old data and no error. So every
 * function here takes the datasheet's figure and adds a margin to it.
 */
#ifndef __MTD_COMMON_DELAY_H
#define __MTD_COMMON_DELAY_H

#include <linux/delay.h>
#include <linux/math.h>
#include <linux/time64.h>

#define MTD_MARGIN_FRACTION	16

/* @time, in any unit, and its margin. */
static inline unsigned long mtd_margin(unsigned long time)
{
	return time + DIV_ROUND_UP(time, MTD_MARGIN_FRACTION);
}

/* Spin. For up to 16 us, beyond which ndelay() may overflow. */
static inline void mtd_delay_ns(unsigned long ns)
{
	ndelay(mtd_margin(ns));
}

/* Spin, for any time. */
static inline void mtd_delay_us(unsigned long us)
{
	/* Here a margin of whole microseconds would be far too much. */
	if (us < MTD_MARGIN_FRACTION) {
		mtd_delay_ns(us * NSEC_PER_USEC);
		return;
	}
	for (us = mtd_margin(us); us > USEC_PER_MSEC; us -= USEC_PER_MSEC)
		udelay(USEC_PER_MSEC);
	udelay(us);
}

/* Sleep if the time is long enough, unless the caller is @atomic. */
static inline void mtd_pause_us(unsigned long us, bool atomic)
{
	if (atomic || us < MTD_MARGIN_FRACTION)
		mtd_delay_us(us);
	else
		usleep_range(mtd_margin(us), mtd_margin(mtd_margin(us)));
}

#endif /* __MTD_COMMON_DELAY_H */
