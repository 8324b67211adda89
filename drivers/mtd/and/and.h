/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Inside the Hitachi AND core. Calls go down this list and never back up:
 *
 *   core.c, sysfs.c            binding and the user's requests
 *   attach.c, rescue.c         first contact; format and restore on request
 *   mtd.c                      the MTD devices
 *   read.c, write.c, erase.c   pages and eraseblocks
 *   replace.c, store.c         spares, and the table on flash
 *   sector.c                   did a program or erase work?
 *   chip.c                     commands
 *   pins.c, bus.h              pins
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
#include "format.h"

#define AND_MAX_BLOCKS		984
/* Sectors that one block erase command covers. */
#define AND_ERASE_GROUP		8
/* tSCH, from the last SC pulse of a read to CE rising. */
#define AND_SC_TO_CE_NS		50

struct and_chip;
struct mtd_handle;

/**
 * struct and_die - one die and what is known about its sectors
 * @chip: the package
 * @index: its number in the package
 * @ce: its chip enable
 * @ready: its RDY/Busy pin, which may be unwired or the other die's too
 * @table: the table in use
 * @stored: the last table known to be safe on flash
 * @sequence: the last sequence number used or seen
 * @in_doubt: a table update failed, so flash may disagree with @table
 * @swept: no table sector can hide a torn write from before the probe
 * @next_slot: where the search for table sectors goes on, to level wear
 * @live: pool slots that hold @stored
 * @stray: pool slots to erase before the next table is written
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

	struct and_table table;
	struct and_table stored;
	u32 sequence;
	bool in_doubt;
	bool swept;
	unsigned int next_slot;
	DECLARE_BITMAP(live, AND_POOL);
	DECLARE_BITMAP(stray, AND_POOL);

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
 * @needs_wake: the chip's state is unknown, so no command may be sent yet
 * @stuck: a die was seen to stay busy with an operation of ours
 * @in_panic: no sleeping, no clock
 * @read_began: when the read in progress got its address
 * @ecc: the sector code
 * @scratch: one sector, for whatever is being read
 * @fragment: one sector, for the table fragment being written
 * @dies_end: just past the last of @dies
 * @dies: @part->dies of them
 */
struct and_chip {
	struct device *dev;
	const struct and_part *part;
	const struct and_die_type *type;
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
	bool needs_wake;
	bool stuck;
	bool in_panic;
	ktime_t read_began;
	struct and_ecc ecc;
	u8 *scratch;
	u8 *fragment;
	struct and_die *dies_end;
	struct and_die dies[];
};

/* How the chip ended a program or erase. */
enum and_outcome {
	AND_PASSED,
	AND_FAILED,
	AND_MARGINAL,	/* failed, but perhaps within what ECC covers */
	AND_UNSEEN,	/* CE may have wiped the error flags before they were read */
	AND_RUNNING,
};

/**
 * struct and_op - one program or erase
 * @die: where
 * @kind: which command
 * @home: the home that @sector serves, if any
 * @sector: physical sector
 * @data: what the data area holds afterwards; NULL for an erase
 * @oob: what the OOB area holds afterwards
 * @added: the OOB bytes to send, if they are not @oob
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
	ktime_t began;
	int outcome;
};

static inline bool and_op_is_erase(const struct and_op *op)
{
	return op->kind == AND_ERASE_SECTOR || op->kind == AND_ERASE_BLOCK;
}

static inline bool and_can(const struct and_chip *chip, enum and_op_kind kind)
{
	return chip->type->duration[kind].max_us;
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

/* pins.c */
int and_pins_get(struct and_chip *chip);
void and_select(struct and_die *die);
void and_deselect(struct and_chip *chip);
void and_deselect_all(struct and_chip *chip);
void and_enter_reset(struct and_chip *chip);
void and_leave_reset(struct and_chip *chip);
bool and_pin_says_busy(const struct and_die *die);

/* chip.c */
int and_chip_wake(struct and_chip *chip);
int and_chip_check_id(struct and_die *die);
int and_read_begin(struct and_die *die, unsigned int sector, bool oob_only);
int and_read_cancel(struct and_die *die);
int and_read_end(struct and_die *die, u8 *data, size_t len, u8 *oob);
int and_read_sector(struct and_die *die, unsigned int sector, u8 *buf);
int and_verify_erased(struct and_die *die, unsigned int sector);
void and_ops_begin(struct and_op *ops, unsigned int count);
void and_ops_end(struct and_op *ops, unsigned int count);

/* sector.c */
int and_op_judge(struct and_op *op);
int and_op_run(struct and_op *op);
int and_op_run_verified(struct and_op *op);
int and_erase_sector(struct and_die *die, unsigned int sector);
int and_plan_rewrite(struct and_op *op);

/* store.c */
void and_use_table(struct and_die *die, const struct and_survey *survey);
int and_store_table(struct and_die *die);
int and_store_first_table(struct and_die *die);
int and_settle_tables(struct and_chip *chip);

/* replace.c */
int and_replace(const struct and_op *failed);
void and_warn_of_few_spares(const struct and_die *die);

/* read.c, write.c, erase.c */

/**
 * struct and_cursor - the part of an MTD request that falls into one page
 * @page: the page
 * @column: first data byte
 * @len: data bytes
 * @done: data bytes of the request before these
 * @ooboffs: first OOB byte
 * @ooblen: OOB bytes
 * @oobdone: OOB bytes of the request before these
 */
struct and_cursor {
	unsigned int page;
	size_t column;
	size_t len;
	size_t done;
	size_t ooboffs;
	size_t ooblen;
	size_t oobdone;
};

static inline void and_cursor_fit(struct and_cursor *at, struct mtd_info *mtd,
				  struct mtd_oob_ops *ops)
{
	at->len = min_t(size_t, ops->len - at->done, mtd->writesize - at->column);
	at->ooblen = min_t(size_t, ops->ooblen - at->oobdone,
			   mtd_oobavail(mtd, ops) - at->ooboffs);
}

static inline void and_cursor_init(struct and_cursor *at, struct mtd_info *mtd,
				   loff_t offset, struct mtd_oob_ops *ops)
{
	*at = (struct and_cursor){
		.page = mtd_div_by_ws(offset, mtd),
		.column = mtd_mod_by_ws(offset, mtd),
		.ooboffs = ops->ooblen ? ops->ooboffs : 0,
	};
	and_cursor_fit(at, mtd, ops);
}

static inline void and_cursor_next(struct and_cursor *at, struct mtd_info *mtd,
				   struct mtd_oob_ops *ops)
{
	at->page++;
	at->done += at->len;
	at->oobdone += at->ooblen;
	at->column = 0;
	at->ooboffs = 0;
	and_cursor_fit(at, mtd, ops);
}

static inline bool and_cursor_valid(const struct and_cursor *at)
{
	return at->len || at->ooblen;
}

/* Where the caller's first OOB byte lies in the sector's OOB area. */
static inline size_t and_cursor_oob(const struct and_cursor *at,
				    const struct and_chip *chip,
				    const struct mtd_oob_ops *ops)
{
	return at->ooboffs +
	       (ops->mode == MTD_OPS_AUTO_OOB ? chip->type->free.offset : 0);
}

int and_read_pages(struct and_chip *chip, struct mtd_info *mtd, loff_t from,
		   struct mtd_oob_ops *ops, bool physical);
int and_write_pages(struct and_chip *chip, struct mtd_info *mtd, loff_t to,
		    struct mtd_oob_ops *ops);
int and_erase_block(struct and_chip *chip, unsigned int block);
int and_mark_block_bad(struct and_chip *chip, unsigned int block);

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
 */
struct and_scan {
	struct and_source source;
	struct and_die *die;
	unsigned long report_at;
	struct and_survey survey;
};

struct and_scan *and_scans_alloc(struct and_chip *chip);
int and_attach(struct and_chip *chip);

/* rescue.c */
int and_format(struct and_chip *chip, bool trust_blank);
int and_restore(struct and_chip *chip, const void *file, size_t size,
		bool allow_stale);

/* sysfs.c */
int and_sysfs_add(struct and_chip *chip);

#endif /* HITACHI_AND_H */
