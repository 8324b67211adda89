// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AMD command set: its sequences, and the status that a busy chip shows.
 *
 * A command takes an offset to say which bank it is for. All of its cycles go
 * to that bank, so that the other bank can be read meanwhile.
 */
#include "nor29.h"

#define NOR29_CMD_EXIT		0x00
#define NOR29_CMD_BYPASS	0x20
#define NOR29_CMD_ERASE_SECTOR	0x30
#define NOR29_CMD_RESUME	0x30
#define NOR29_CMD_VERIFY	0x40
#define NOR29_CMD_UNLOCK2	0x55
#define NOR29_CMD_PROTECT	0x60
#define NOR29_CMD_ERASE		0x80
#define NOR29_CMD_OTP		0x88
#define NOR29_CMD_ID		0x90
#define NOR29_CMD_PROGRAM	0xa0
#define NOR29_CMD_UNLOCK1	0xaa
#define NOR29_CMD_SUSPEND	0xb0
#define NOR29_CMD_RESET_CROSSED	0xd8
#define NOR29_CMD_RESET		0xf0

/* Command addresses, in words of the chip */
#define NOR29_ADDR_PROTECT	0x002
#define NOR29_ADDR_UNPROTECT	0x042
#define NOR29_ADDR_QUERY	0x055
#define NOR29_ADDR_UNLOCK2	0x2aa
#define NOR29_ADDR_UNLOCK1	0x555
/* Some chips compare all of A14-0 in a command cycle. */
#define NOR29_ADDR_SPAN		0x8000

#define NOR29_VERIFY_US		1
/* An erase waits this long for more sectors before it begins. */
#define NOR29_ERASE_WINDOW_US	50

static void nor29_send(struct nor29_chip *chip, u32 ofs, u8 cmd)
{
	nor29_bus_write(chip, ofs, nor29_each_lane(chip, cmd));
}

static u32 nor29_cmd_addr(const struct nor29_chip *chip, u32 ofs, u32 addr)
{
	u32 step = chip->layout->step;

	return round_down(ofs, NOR29_ADDR_SPAN * step) + addr * step;
}

static void nor29_send_unlock(struct nor29_chip *chip, u32 ofs)
{
	/* In byte mode the pattern of alternating address bits continues into A-1. */
	u32 low_bit = chip->layout->step - chip->layout->width;

	nor29_send(chip, nor29_cmd_addr(chip, ofs, NOR29_ADDR_UNLOCK1), NOR29_CMD_UNLOCK1);
	nor29_send(chip, nor29_cmd_addr(chip, ofs, NOR29_ADDR_UNLOCK2) + low_bit,
		   NOR29_CMD_UNLOCK2);
}

static void nor29_send_unlocked(struct nor29_chip *chip, u32 ofs, u8 cmd)
{
	nor29_send_unlock(chip, ofs);
	nor29_send(chip, nor29_cmd_addr(chip, ofs, NOR29_ADDR_UNLOCK1), cmd);
}

/* Leaves ID and query mode and clears DQ5. */
void nor29_cmd_reset(struct nor29_chip *chip, u32 ofs)
{
	nor29_send(chip, nor29_cmd_addr(chip, ofs, 0), NOR29_CMD_RESET);
}

void nor29_cmd_query(struct nor29_chip *chip)
{
	nor29_send(chip, nor29_cmd_addr(chip, 0, NOR29_ADDR_QUERY), NOR29_CMD_QUERY);
}

void nor29_cmd_query_crossed(struct nor29_chip *chip)
{
	nor29_send(chip, nor29_cmd_addr(chip, 0, NOR29_ADDR_QUERY), NOR29_CMD_QUERY_CROSSED);
}

void nor29_cmd_reset_crossed(struct nor29_chip *chip)
{
	nor29_send(chip, 0, NOR29_CMD_RESET_CROSSED);
}

void nor29_cmd_enter_id(struct nor29_chip *chip, u32 ofs)
{
	nor29_send_unlocked(chip, ofs, NOR29_CMD_ID);
}

/*
 * The datasheets end unlock bypass and OTP mode with 90h 00h. But the vendor's
 * model of the Am29DL324D, which is similar to NEC's parts, accepts only 90h F0h.
 * Any other chip just enters and leaves ID mode.
 */
static void nor29_send_exit_by_reset(struct nor29_chip *chip, u32 ofs)
{
	nor29_cmd_enter_id(chip, ofs);
	nor29_cmd_reset(chip, ofs);
}

void nor29_cmd_enter_bypass(struct nor29_chip *chip, u32 ofs)
{
	nor29_send_unlocked(chip, ofs, NOR29_CMD_BYPASS);
}

void nor29_cmd_exit_bypass(struct nor29_chip *chip, u32 ofs)
{
	nor29_send(chip, nor29_cmd_addr(chip, ofs, 0), NOR29_CMD_ID);
	nor29_send(chip, nor29_cmd_addr(chip, ofs, 0), NOR29_CMD_EXIT);
	nor29_send_exit_by_reset(chip, ofs);
}

/* On NEC, the ID command ends OTP mode, and the protect commands corrupt reads in it. */
void nor29_cmd_enter_otp(struct nor29_chip *chip)
{
	nor29_send_unlocked(chip, chip->otp.start, NOR29_CMD_OTP);
}

void nor29_cmd_exit_otp(struct nor29_chip *chip)
{
	nor29_send_unlocked(chip, chip->otp.start, NOR29_CMD_ID);
	nor29_send(chip, chip->otp.start, NOR29_CMD_EXIT);
	/* A chip that was not in OTP mode is now in ID mode. */
	nor29_cmd_reset(chip, chip->otp.start);
	nor29_send_exit_by_reset(chip, chip->otp.start);
}

void nor29_cmd_program(struct nor29_chip *chip, u32 ofs, u32 word, bool bypass)
{
	if (bypass)
		nor29_send(chip, ofs, NOR29_CMD_PROGRAM);
	else
		nor29_send_unlocked(chip, ofs, NOR29_CMD_PROGRAM);
	nor29_bus_write(chip, ofs, word);
}

void nor29_cmd_erase_sector(struct nor29_chip *chip, u32 ofs)
{
	nor29_send_unlocked(chip, ofs, NOR29_CMD_ERASE);
	nor29_send_unlock(chip, ofs);
	nor29_send(chip, ofs, NOR29_CMD_ERASE_SECTOR);
	/* During this time the status may not toggle yet, and a command would cancel the erase. */
	mtd_delay_us(NOR29_ERASE_WINDOW_US);
}

void nor29_cmd_suspend(struct nor29_chip *chip, u32 ofs)
{
	nor29_send(chip, ofs, NOR29_CMD_SUSPEND);
}

/* The chips outside @lanes have nothing to resume, and get a reset instead. */
void nor29_cmd_resume(struct nor29_chip *chip, u32 ofs, u32 lanes)
{
	nor29_bus_write(chip, ofs, lanes * NOR29_CMD_RESUME |
				   (chip->lanes & ~lanes) * NOR29_CMD_RESET);
}

/* Needs VID on RESET#, or OTP mode. */
void nor29_cmd_enter_protect(struct nor29_chip *chip, u32 sector)
{
	nor29_send(chip, sector, NOR29_CMD_PROTECT);
}

/* Uses the three-cycle reset, because the one-cycle reset does not end a verify on every chip. */
void nor29_cmd_exit_protect(struct nor29_chip *chip, u32 sector)
{
	nor29_send_unlocked(chip, sector, NOR29_CMD_RESET);
}

static u32 nor29_protect_addr(const struct nor29_chip *chip, u32 sector, bool protect)
{
	return sector + chip->layout->step *
			(protect ? NOR29_ADDR_PROTECT : NOR29_ADDR_UNPROTECT);
}

/* Starts a pulse that protects one group, or unprotects them all. */
void nor29_cmd_protect_pulse(struct nor29_chip *chip, u32 sector, bool protect)
{
	nor29_send(chip, nor29_protect_addr(chip, sector, protect), NOR29_CMD_PROTECT);
}

/* Ends any pulse. Returns a word with DQ0 set where @sector is protected. */
u32 nor29_cmd_protect_verify(struct nor29_chip *chip, u32 sector, bool protect)
{
	u32 ofs = nor29_protect_addr(chip, sector, protect);

	nor29_send(chip, ofs, NOR29_CMD_VERIFY);
	mtd_delay_us(NOR29_VERIFY_US);
	return nor29_bus_read(chip, ofs);
}

u32 nor29_read_id(struct nor29_chip *chip, u32 sector, unsigned int index)
{
	u32 word;

	nor29_cmd_enter_id(chip, sector);
	word = nor29_bus_read(chip, sector + index * chip->layout->step);
	nor29_cmd_reset(chip, sector);
	return word;
}

/* The lanes in which @bit differs between two reads. */
u32 nor29_toggling(struct nor29_chip *chip, u32 ofs, u8 bit)
{
	u32 first = nor29_bus_read(chip, ofs);

	return nor29_lanes_with(chip, first ^ nor29_bus_read(chip, ofs), bit);
}

/**
 * nor29_busy_lanes() - check the status once
 * @chip: the chip
 * @ofs: an address that is being programmed or erased
 * @failed: set to the lanes that report a failure (DQ5) and wait for a reset
 *
 * A chip that has finished shows data, in which DQ5 means nothing. So DQ5
 * is valid only in a lane whose DQ6 still toggles after DQ5 was seen.
 *
 * Return: the lanes that are still busy.
 */
u32 nor29_busy_lanes(struct nor29_chip *chip, u32 ofs, u32 *failed)
{
	u32 first = nor29_bus_read(chip, ofs);
	u32 second = nor29_bus_read(chip, ofs);
	u32 busy = nor29_lanes_with(chip, first ^ second, NOR29_DQ6_TOGGLE);

	*failed = busy & nor29_lanes_with(chip, second, NOR29_DQ5_FAILED);
	if (*failed) {
		busy = nor29_toggling(chip, ofs, NOR29_DQ6_TOGGLE);
		*failed &= busy & nor29_lanes_with(chip, first, NOR29_DQ5_FAILED);
	}
	return busy & ~*failed;
}

struct nor29_waiter {
	struct nor29_chip *chip;
	u32 ofs;
};

static int nor29_has_stopped(void *context)
{
	const struct nor29_waiter *waiter = context;
	u32 failed;

	if (nor29_busy_lanes(waiter->chip, waiter->ofs, &failed))
		return 0;
	return failed ? -EREMOTEIO : 1;
}

/* Waits for every chip to stop. Returns 0, -EREMOTEIO for DQ5, or -ETIMEDOUT. */
int nor29_wait(struct nor29_chip *chip, u32 ofs, unsigned int timeout_us)
{
	struct nor29_waiter waiter = { .chip = chip, .ofs = ofs };

	if (chip->panicking)
		return mtd_poll_atomic(nor29_has_stopped, &waiter, timeout_us);
	return mtd_poll(nor29_has_stopped, &waiter, 0, timeout_us);
}
