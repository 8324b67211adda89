/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Inside the Hitachi AND core. Calls go down this list and never back up:
 *
 *   core.c, sysfs.c            binding and the user's requests
 *   answers.c, unknown.c       what a probe heard; parts that the board describes
 *   table/rebuild.c            format and restore on request
 *   sector/retest.c            retired sectors get another chance on request
 *   attach.c                   first contact
 *   table/create.c             the first table of a new chip
 *   mtd.c                      the MTD devices
 *   read.c, write.c, erase.c   pages and eraseblocks
 *   keep-page.c                the rest of a page that was read in part
 *   sector/replace.c           a spare takes the place of a failed sector
 *   table/update.c             the table on flash
 *   sector/blame.c             is a failure the sector's or the chip's?
 *   sector/judge.c             did a program or erase work?
 *   chip/                      commands and pins
 *   bus.h                      bus cycles, from bus-gpio.c or bus-mmio.c
 *
 * All of them may call format/, which knows the bytes on flash and no chip.
 */
#ifndef HITACHI_AND_H
#define HITACHI_AND_H

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/mtd/mtd.h>
#include <linux/mutex.h>

#include "../common/delay.h"
#include "../common/ready.h"
#include "bus.h"
#include "format/format.h"

#define AND_MAX_BLOCKS		984
/* Operations in a row that must pass before a failure counts as out of the blue. */
#define AND_CALM_PASSES		16
#define AND_SUPPLY_PAUSE_MS	100
#define AND_KEPT_PAGES		2

struct and_chip;
struct mtd_handle;

/* A place in the round of the slots whose entry is @kind. */
struct and_witness {
	u16 kind;
	unsigned int slot;
};

/* The bytes of page @number from column @unread on are good until the jiffy @expires. */
struct and_kept_page {
	unsigned int number;
	unsigned int unread;
	unsigned long expires;
};

/**
 * struct and_kept - pages that were read in part
 * @valid: a bit for each of @pages that is in use
 * @newest: the one that was read last
 * @pages: which they are
 */
struct and_kept {
	unsigned long valid;
	unsigned int newest;
	struct and_kept_page pages[AND_KEPT_PAGES];
};

/**
 * struct and_heard - a die's answers, as the bus delivered them
 * @status: its last status before any command had been sent
 * @id: its ID
 * @has_status: @status has been read
 * @has_id: @id has been read
 */
struct and_heard {
	u8 status;
	u8 id[HITACHI_AND_LATCHES];
	bool has_status;
	bool has_id;
};

/**
 * struct and_die - one die and what is known about its sectors
 * @chip: the package
 * @index: its number in the package
 * @ce: its chip enable
 * @ready: its RDY/Busy pin, which may be unwired or the other die's too
 * @heard: its answers
 * @uncleared: an earlier failure may have to be cleared before the next program or erase
 * @table: the table in force, as it is on flash
 * @live: pool slots that hold @table
 * @stray: pool slots that could mislead a probe; no page changes while there are any
 * @reclaimed: spares that show a table from before a re-test to be stale; used last
 * @sequence: the last sequence number used or seen
 * @next_slot: where the search for table sectors goes on, to level wear
 * @witness: the sector on which to try whether the chip works
 * @next_witness: one of the other kind, should that one fail
 * @replaced: homes whose page is in a spare
 * @erased: physical sectors erased since the probe and not programmed since
 * @settled: eraseblocks in which a sector that reads as blank really is
 * @merged: a page's old and new contents, merged
 * @added: the OOB bytes that a program adds to those already there
 */
struct and_die {
	struct and_chip *chip;
	unsigned int index;
	struct gpio_desc *ce;
	struct mtd_ready *ready;
	struct and_heard heard;
	bool uncleared;

	struct and_table table;
	DECLARE_BITMAP(live, AND_POOL);
	DECLARE_BITMAP(stray, AND_POOL);
	DECLARE_BITMAP(reclaimed, AND_POOL);
	u32 sequence;
	unsigned int next_slot;
	struct and_witness witness;
	struct and_witness next_witness;

	DECLARE_BITMAP(replaced, AND_HOMES);
	DECLARE_BITMAP(erased, AND_SECTORS);
	DECLARE_BITMAP(settled, AND_MAX_BLOCKS);
	u8 *merged;
	u8 added[AND_MAX_OOB];
};

/**
 * struct and_chip - one package
 * @dev: its device
 * @part: what it is
 * @type: the same as @part->die
 * @sectors: in each die
 * @unknown: the board describes @part, so there is only the raw device, and no write
 * @ops: the bus driver's cycles
 * @bus: their argument
 * @reset: RES, or NULL
 * @ready: the RDY/Busy pins that @dies point to
 * @can_sleep: the bus or a pin may sleep, which rules out panic writes
 * @read_only: nothing may be written, not even a table
 * @want_raw: show the raw device beside the normal one too
 * @setup_lock: serialises changes to @verdict, @main and @raw; outside @lock
 * @verdict: AND_HAS_TABLE, or why there is only a raw device
 * @main: the normal MTD device, or NULL
 * @raw: the raw MTD device, or NULL
 * @lock: protects the bus and everything below
 * @selected: the die whose CE is low, or NULL
 * @deselected: the die whose CE rose last
 * @pin_error: CE or RES has failed to move, and has not been put right yet
 * @needs_wake: the chip's state is unknown, so no command may be sent yet
 * @in_panic: no sleeping, no clock
 * @read_began: when the read in progress got its address
 * @passes: programs and erases that have passed in a row, up to AND_CALM_PASSES
 * @draft: during an update, the next table of that die
 * @ecc: the sector code
 * @kept: what reads have left in @fragment and @pattern; forgotten before any
 *	other use of those, and at each program, erase and wake
 * @scratch: one sector, for whatever is being read
 * @fragment: one sector, for the table fragment being written
 * @pattern: one sector, for test patterns
 * @dies_end: just past the last of @dies
 * @dies: @part->dies of them
 */
struct and_chip {
	struct device *dev;
	const struct and_part *part;
	const struct and_die_type *type;
	unsigned int sectors;
	bool unknown;
	const struct hitachi_and_bus_ops *ops;
	void *bus;
	struct gpio_desc *reset;
	struct mtd_ready ready[AND_MAX_DIES];
	bool can_sleep;
	bool read_only;
	bool want_raw;

	struct mutex setup_lock; /* see above */
	enum and_verdict verdict;
	struct mtd_handle *main;
	struct mtd_handle *raw;

	struct mutex lock; /* see above */
	struct and_die *selected;
	struct and_die *deselected;
	int pin_error;
	bool needs_wake;
	bool in_panic;
	ktime_t read_began;
	unsigned int passes;
	struct and_table draft;
	struct and_ecc ecc;
	struct and_kept kept;
	u8 *scratch;
	u8 *fragment;
	u8 *pattern;
	struct and_die *dies_end;
	struct and_die dies[];
};

static inline bool and_can(const struct and_chip *chip, enum and_op_kind kind)
{
	return chip->type->duration[kind].max_us;
}

static inline void and_forget_pages(struct and_chip *chip)
{
	chip->kept.valid = 0;
}

static inline struct and_die *and_page_die(struct and_chip *chip,
					   unsigned int page)
{
	return &chip->dies[page % chip->part->dies];
}

static inline unsigned int and_page_home(const struct and_chip *chip,
					 unsigned int page)
{
	return page / chip->part->dies;
}

/* Homes that each die contributes to an eraseblock. */
static inline unsigned int and_block_homes(const struct and_chip *chip)
{
	return chip->type->block_pages / chip->part->dies;
}

static inline unsigned int and_home_sector(const struct and_die *die,
					   unsigned int home)
{
	return test_bit(home, die->replaced) ?
	       and_table_sector(&die->table, home) : home;
}

/* mtd.c */
int and_publish(struct and_chip *chip);
void and_withdraw(struct and_chip *chip);

/* attach.c */

/**
 * struct and_scan - a look at one die
 * @source: how the format code reads it
 * @die: the die
 * @report_at: when to say next that a long scan is still going, in jiffies
 * @survey: what it holds
 * @replace: a request gives the die the table in @survey
 */
struct and_scan {
	struct and_source source;
	struct and_die *die;
	unsigned long report_at;
	struct and_survey survey;
	bool replace;
};

struct and_scan *and_scans_alloc(struct and_chip *chip);
int and_attach(struct and_chip *chip);

/* answers.c */
void and_keep_answers(const struct and_chip *chip);

/* unknown.c */
const struct and_part *and_unknown_part(struct device *dev, u32 *sectors);
void and_announce_unknown(const struct and_chip *chip);

/* sysfs.c */
int and_sysfs_add(struct and_chip *chip);

#endif /* HITACHI_AND_H */
