/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chip's commands and pins.
 *
 * Nothing here returns -EIO, which would tell the layers above that a sector is bad. The
 * error is -ENODEV if the chip does not answer, -ETIMEDOUT if it stays busy, and -ECOMM
 * if a GPIO fails.
 */
#ifndef HITACHI_AND_CHIP_H
#define HITACHI_AND_CHIP_H

#include "../and.h"

/* Sectors that one block erase command covers. */
#define AND_ERASE_GROUP		8
/* tSCH, from the last SC pulse of a read to CE rising. */
#define AND_SC_TO_CE_NS		50

/* How the chip ended a program or erase. */
enum and_outcome {
	AND_PASSED,
	AND_FAILED,
	AND_MARGINAL,	/* failed, but perhaps within what ECC covers */
	AND_UNSEEN,	/* CE may have cleared the error flags before they were read */
	AND_RUNNING,
};

/**
 * struct and_op - one program or erase
 * @die: the die that runs it
 * @kind: which command
 * @home: the home that @sector serves, if any
 * @sector: physical sector
 * @data: what the data area holds afterwards; NULL for an erase
 * @oob: what the OOB area holds afterwards
 * @added: the OOB bytes to send, if they are not @oob
 * @raw: the data may lack this driver's ECC, so no wrong bit is acceptable
 * @late: with AND_UNSEEN, it is likely that the die had finished when CE rose
 * @isolated: it failed, after a long run of operations that passed
 * @began: when the chip went busy
 * @outcome: an enum and_outcome, or a negative errno that is not the sector's fault
 */
struct and_op {
	struct and_die *die;
	enum and_op_kind kind;
	unsigned int home;
	unsigned int sector;
	const u8 *data;
	const u8 *oob;
	const u8 *added;
	bool raw;
	bool late;
	bool isolated;
	ktime_t began;
	int outcome;
};

static inline bool and_op_is_erase(const struct and_op *op)
{
	return op->kind == AND_ERASE_SECTOR || op->kind == AND_ERASE_BLOCK;
}

static inline unsigned int and_op_sectors(const struct and_op *op)
{
	return op->kind == AND_ERASE_BLOCK ? AND_ERASE_GROUP : 1;
}

static inline struct and_op and_erase_op(struct and_die *die, unsigned int sector)
{
	return (struct and_op){ .die = die, .kind = AND_ERASE_SECTOR, .sector = sector };
}

/* pins.c */
int and_pins_get(struct and_chip *chip);
int and_select(struct and_die *die);
void and_deselect(struct and_chip *chip);
void and_enter_reset(struct and_chip *chip);
void and_leave_reset(struct and_chip *chip);
int and_ready_level(const struct and_die *die);

static inline bool and_pin_says_busy(const struct and_die *die)
{
	return !and_ready_level(die);
}

/* lock.c */
void and_locks_init(struct and_chip *chip);
void and_lock_bus(struct and_chip *chip);
void and_unlock_bus(struct and_chip *chip);
void and_lock_chip(struct and_chip *chip);
void and_unlock_chip(struct and_chip *chip);
bool and_bus_is_wanted(struct and_chip *chip);
int and_yield_bus(struct and_chip *chip);
int and_sleep_off_bus(struct and_chip *chip, unsigned int ms);
void and_set_changing_pages(struct and_chip *chip, unsigned int first, unsigned int count);
bool and_page_is_changing(const struct and_chip *chip, unsigned int page);
int and_wait_for_page(struct and_chip *chip, unsigned int page);

/* wake.c */
int and_chip_wake(struct and_chip *chip);

/* read.c */
int and_read_begin(struct and_die *die, unsigned int sector, bool oob_only);
int and_read_cancel(struct and_die *die);
int and_read_take(struct and_die *die, u8 *data, size_t len, u8 *oob);
int and_read_confirm(struct and_die *die);
int and_read_end(struct and_die *die, u8 *data, size_t len, u8 *oob);
int and_read_sector(struct and_die *die, unsigned int sector, u8 *buf);
int and_verify_erased(struct and_die *die, unsigned int sector);

/* program.c */
void and_ops_begin(struct and_op *ops, unsigned int count);
void and_ops_end(struct and_op *ops, unsigned int count);

#endif /* HITACHI_AND_CHIP_H */
