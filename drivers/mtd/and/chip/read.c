// SPDX-License-Identifier: GPL-2.0-only
/* The commands that read a sector. */

#include <linux/delay.h>
#include <linux/ktime.h>

#include "../trace.h"
#include "command.h"

#define AND_READY_TO_SC_NS	200	/* tRS */
/* The datasheet gives no maximum for a fetch; this is 20 times tWSD. */
#define AND_FETCH_TIMEOUT_US	1000

/*
 * Starts a read. The caller may do other work that does not use the bus, and must then
 * take the bytes or cancel the read.
 */
int and_read_begin(struct and_die *die, unsigned int sector, bool oob_only)
{
	struct and_chip *chip = die->chip;
	int ret;

	trace_hitachi_and_read(die, sector, oob_only);
	if (chip->type->fetch_shows_busy && !chip->in_panic)
		mtd_ready_mask(die->ready);
	ret = and_command_at(die, oob_only ? AND_CMD_READ_OOB : AND_CMD_READ,
			     sector, 0);
	if (ret)
		return and_lose_track(die, ret);

	if (!chip->in_panic)
		chip->read_began = ktime_get();
	return 0;
}

static int and_poll_pin(void *die)
{
	return and_ready_level(die);
}

/*
 * The status register does not show the end of a fetch. So if RDY/Busy cannot be read,
 * wait for the whole timeout.
 */
static int and_await_slow_fetch(struct and_die *die)
{
	int ret = mtd_poll_atomic(and_poll_pin, die, AND_FETCH_TIMEOUT_US);

	if (ret != -ECOMM)
		return ret;

	mtd_pause_us(AND_FETCH_TIMEOUT_US, die->chip->in_panic);
	return 0;
}

/* Spins until @ns after @began. If @began is NULL, spins for all of @ns. */
static void and_spin_until(const ktime_t *began, unsigned long ns)
{
	if (began)
		ns -= clamp_t(s64, ktime_sub(ktime_get(), *began) - ktime_get_resolution_ns() - 1,
			      0, ns);
	if (ns >= NSEC_PER_USEC)
		udelay(ns / NSEC_PER_USEC);
	if (ns % NSEC_PER_USEC)
		ndelay(ns % NSEC_PER_USEC);
}

/*
 * Waits for the fetch, in which the chip copies a sector to its data register. @began is
 * when the fetch started, or NULL for now. Clocking the data out too early would give the
 * previous sector, with a valid ECC.
 */
int and_await_fetch(struct and_die *die, const ktime_t *began)
{
	const struct and_die_type *type = die->chip->type;
	int ret;

	and_spin_until(began, mtd_margin(type->access_us * NSEC_PER_USEC));
	if (!type->fetch_shows_busy || !mtd_ready_wired(die->ready))
		return 0;

	ret = and_await_slow_fetch(die);
	mtd_delay_ns(AND_READY_TO_SC_NS);
	return ret;
}

static int and_read_wait(struct and_die *die)
{
	return and_await_fetch(die, die->chip->in_panic ? NULL : &die->chip->read_began);
}

int and_read_cancel(struct and_die *die)
{
	int ret = and_read_wait(die);

	and_deselect(die->chip);
	return ret ? and_lose_track(die, ret) : 0;
}

/* Takes the first @len data bytes; then, unless @oob is NULL, the OOB area. */
int and_read_take(struct and_die *die, u8 *data, size_t len, u8 *oob)
{
	struct and_chip *chip = die->chip;
	int ret;

	ret = and_read_wait(die);
	if (!ret && len)
		ret = chip->ops->shift_in(chip->bus, data, len);
	if (!ret && oob)
		ret = chip->ops->shift_in(chip->bus, oob, chip->type->oob_size);
	mtd_delay_ns(AND_SC_TO_CE_NS);
	and_deselect(chip);

	return ret ? and_lose_track(die, ret) : 0;
}

/* A dead bus reads like an erased sector, so check that the die answers. It stays selected. */
int and_read_confirm(struct and_die *die)
{
	int status = and_status(die);

	if (status < 0 || !(status & AND_STATUS_READY))
		return and_lose_track(die, status < 0 ? status : -ENODEV);

	return 0;
}

int and_read_end(struct and_die *die, u8 *data, size_t len, u8 *oob)
{
	return and_read_take(die, data, len, oob) ?: and_read_confirm(die);
}

int and_read_sector(struct and_die *die, unsigned int sector, u8 *buf)
{
	size_t page_size = die->chip->type->page_size;

	return and_read_begin(die, sector, false) ?:
	       and_read_end(die, buf, page_size, buf + page_size);
}

/* Returns 1 if the chip finds the sector erased, 0 if not, or an errno. */
int and_verify_erased(struct and_die *die, unsigned int sector)
{
	struct and_chip *chip = die->chip;
	int ret;

	and_deselect(chip);
	ret = and_command_at(die, AND_CMD_ERASE_VERIFY, sector, 0) ?:
	      and_command(die, AND_CMD_ERASE_VERIFY);
	if (ret)
		return and_lose_track(die, ret);

	mtd_delay_us(chip->type->erase_verify_us);
	ret = and_status(die);
	if (ret < 0)
		return and_lose_track(die, ret);

	and_deselect(chip);
	return (ret & (AND_STATUS_READY | AND_STATUS_NOT_ERASED)) == AND_STATUS_READY;
}
