// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bus cycles and pins. This file knows no commands.
 *
 * Words stay in the order in which the CPU sees them, so data is never
 * swapped. The byte order only decides which bits are a chip's DQ7-0.
 */
#include <linux/gpio/consumer.h>
#include <linux/mtd/cfi_endian.h>

#include "../common/control-pin.h"
#include "nor29.h"

#define NOR29_RESET_LOW_US	20	/* tREADY of a busy chip */
#define NOR29_RESET_HIGH_US	1	/* tRH */
/* Time for the board's switch to settle, plus the chip's setup time of 4 us. */
#define NOR29_HIGH_VOLTAGE_US	10

/* The bit of a bus word that carries DQ0 of a chip in word mode. */
static u16 nor29_bus_dq0(const struct map_info *map)
{
	if (cfi_be(map->swap))
		return (__force u16)cpu_to_be16(1);
	return cfi_le(map->swap) ? (__force u16)cpu_to_le16(1) : 1;
}

void nor29_bus_set_layout(struct nor29_chip *chip, const struct nor29_layout *layout)
{
	unsigned int lane_bits = BITS_PER_BYTE * layout->width / layout->chips;

	chip->layout = layout;
	chip->lanes = lane_bits == 8 ? 1 : nor29_bus_dq0(chip->map);
	if (layout->chips == 2)
		chip->lanes |= chip->lanes << lane_bits;
}

/* The data lines of one of the chips. */
u16 nor29_bus_first_lane(const struct nor29_chip *chip, u32 word)
{
	if (chip->layout->width == chip->layout->chips)
		return word & 0xff;
	return chip->lanes & 1 ? word : swab16(word);
}

/*
 * One bank can be read while the other is written. A map whose accessors change a
 * page register does not expect two accesses at once.
 */
static bool nor29_bus_needs_lock(const struct nor29_chip *chip)
{
	return chip->paged && !chip->panicking;
}

u32 nor29_bus_read(struct nor29_chip *chip, u32 ofs)
{
	map_word word;

	if (nor29_bus_needs_lock(chip)) {
		spin_lock(&chip->page_lock);
		word = map_read(chip->map, ofs);
		spin_unlock(&chip->page_lock);
	} else {
		word = map_read(chip->map, ofs);
	}
	return word.x[0];
}

void nor29_bus_write(struct nor29_chip *chip, u32 ofs, u32 word)
{
	const map_word datum = { .x = { word } };

	if (nor29_bus_needs_lock(chip)) {
		spin_lock(&chip->page_lock);
		map_write(chip->map, datum, ofs);
		spin_unlock(&chip->page_lock);
	} else {
		map_write(chip->map, datum, ofs);
	}
}

void nor29_bus_copy(struct nor29_chip *chip, void *buf, u32 ofs, u32 len)
{
	if (nor29_bus_needs_lock(chip)) {
		spin_lock(&chip->page_lock);
		map_copy_from(chip->map, buf, ofs, len);
		spin_unlock(&chip->page_lock);
	} else {
		map_copy_from(chip->map, buf, ofs, len);
	}
}

/* A map may serve nor29_bus_copy() from a cache. */
void nor29_bus_invalidate(struct nor29_chip *chip, u32 ofs, u32 len)
{
	INVALIDATE_CACHED_RANGE(chip->map, ofs, len);
}

bool nor29_pin_usable(const struct nor29_chip *chip, const struct gpio_desc *pin)
{
	return pin && !(chip->panicking && gpiod_cansleep(pin));
}

/* The bit in @chip->asserted_sleeping_pins of RESET#, ACC or VID. */
static unsigned int nor29_pin_bit(const struct nor29_chip *chip, const struct gpio_desc *pin)
{
	if (pin == chip->pins.reset)
		return 0;
	return pin == chip->pins.acc ? 1 : 2;
}

/* Returns whether the pin has been set. */
static bool nor29_set_pin(struct nor29_chip *chip, struct gpio_desc *pin, bool asserted)
{
	/*
	 * WP# does not change the chip's mode, so reads can continue if its GPIO
	 * fails. A write that WP# blocks fails when it is read back.
	 */
	bool changes_mode = pin != chip->pins.wp;
	int ret;

	if (!nor29_pin_usable(chip, pin))
		return false;

	if (changes_mode && asserted && gpiod_cansleep(pin))
		set_bit(nor29_pin_bit(chip, pin), &chip->asserted_sleeping_pins);
	ret = mtd_control_pin_set(pin, asserted, !chip->panicking);
	if (changes_mode && !asserted && !ret)
		clear_bit(nor29_pin_bit(chip, pin), &chip->asserted_sleeping_pins);
	if (!ret)
		return true;

	nor29_io_err(chip, "a GPIO failed\n");
	if (changes_mode) {
		chip->pin_error = ret;
		WRITE_ONCE(chip->needs_recovery, true);
	}
	return false;
}

static void nor29_release_reset(struct nor29_chip *chip)
{
	if (nor29_set_pin(chip, chip->pins.reset, false))
		mtd_delay_us(NOR29_RESET_HIGH_US);
}

/* Stops the chip's current operation. Returns false if RESET# cannot be asserted. */
bool nor29_pulse_reset(struct nor29_chip *chip)
{
	if (!nor29_set_pin(chip, chip->pins.reset, true))
		return false;

	mtd_delay_us(NOR29_RESET_LOW_US);
	nor29_release_reset(chip);
	return true;
}

/* @pin is the ACC or the VID switch. Turn it off even if turning it on failed. */
int nor29_set_high_voltage(struct nor29_chip *chip, struct gpio_desc *pin, bool on)
{
	if (on && (chip->pin_error || chip->wp_stuck))
		return -ECOMM;

	if (nor29_set_pin(chip, pin, on))
		mtd_delay_us(NOR29_HIGH_VOLTAGE_US);
	return chip->pin_error;
}

void nor29_high_voltages_off(struct nor29_chip *chip)
{
	nor29_set_high_voltage(chip, chip->pins.acc, false);
	nor29_set_high_voltage(chip, chip->pins.vid, false);
}

/* A GPIO that failed may have left the chip in reset, or at a voltage that forbids even reads. */
int nor29_retry_pins(struct nor29_chip *chip)
{
	if (!chip->pin_error)
		return 0;

	chip->pin_error = 0;
	nor29_high_voltages_off(chip);
	nor29_release_reset(chip);
	return chip->pin_error;
}

/*
 * A panic can stop a thread while it has ACC or RESET# asserted. Releases these
 * pins, so that recovery can read the chip.
 */
int nor29_panic_undo_pins(struct nor29_chip *chip)
{
	/* ACC may damage the chip during anything but a program, and VID unprotects it. */
	if (READ_ONCE(chip->asserted_sleeping_pins)) {
		nor29_io_err(chip, "cannot write in this panic: RESET#, ACC or VID is asserted, and its GPIO sleeps\n");
		return -EBUSY;
	}
	/*
	 * Recovery reads both banks, and NEC forbids that while ACC is on. So switch
	 * ACC off, after a delay in which a running word program can finish.
	 */
	if (nor29_pin_usable(chip, chip->pins.acc)) {
		mtd_delay_us(chip->geo.program_timeout_us);
		nor29_set_high_voltage(chip, chip->pins.acc, false);
	}
	/* The panic may have happened during a RESET# pulse. */
	if (READ_ONCE(chip->needs_recovery))
		nor29_release_reset(chip);
	return 0;
}

static void nor29_set_vpp(struct nor29_chip *chip, bool on)
{
	if (chip->map->set_vpp && chip->may_set_vpp && !chip->read_only)
		chip->map->set_vpp(chip->map, on);
}

/* Turns the board's write protection off, unless the chip is read-only. Calls can be nested. */
void nor29_write_enable(struct nor29_chip *chip)
{
	/* A panic may have stopped a thread after it counted, but before it set WP#. */
	if (chip->write_enables++ && !chip->panicking)
		return;

	nor29_set_vpp(chip, true);
	chip->wp_stuck = nor29_pin_usable(chip, chip->pins.wp) &&
			 !nor29_set_pin(chip, chip->pins.wp, chip->read_only);
}

void nor29_write_disable(struct nor29_chip *chip)
{
	if (--chip->write_enables)
		return;

	/* After a GPIO failure ACC may still be on, and it uses the same chip pin as WP#. */
	if (!chip->pin_error)
		nor29_set_pin(chip, chip->pins.wp, true);
	nor29_set_vpp(chip, false);
}
