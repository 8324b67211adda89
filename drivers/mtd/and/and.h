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
/* Sectors that one block erase command covers. */
#define AND_ERASE_GROUP		8
/* tSCH, from the last SC pulse of a read to CE rising. */
#define AND_SC_TO_CE_NS		50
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
 * @raw: the data need not have our ECC
 * @late: with AND_UNSEEN, the die may well have been done when CE rose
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

static inline struct and_op and_erase_op(struct and_die *die, unsigned int sector)
{
	return (struct and_op){ .die = die, .kind = AND_ERASE_SECTOR, .sector = sector };
}

static inline struct and_op and_home_erase_op(struct and_die *die, unsigned int home)
{
	struct and_op op = and_erase_op(die, and_home_sector(die, home));

	op.home = home;
	return op;
}

/* Sectors in both copies of a table. */
static inline unsigned int and_table_span(const struct and_die *die)
{
	return AND_TABLE_COPIES * and_fragment_count(die->chip->type);
}

/* During an update: good, and needed by neither the table in force nor the draft. */
static inline bool and_slot_is_vacant(const struct and_die *die, unsigned int slot)
{
	return and_pool_is_idle(and_pool_get(&die->chip->draft, slot)) &&
	       !and_pool_is_home(and_pool_get(&die->table, slot)) && !test_bit(slot, die->live);
}

/* chip/pins.c */
int and_pins_get(struct and_chip *chip);
void and_select(struct and_die *die);
void and_deselect(struct and_chip *chip);
void and_deselect_all(struct and_chip *chip);
void and_enter_reset(struct and_chip *chip);
void and_leave_reset(struct and_chip *chip);
bool and_pin_says_busy(const struct and_die *die);

/* chip/command.c */
int and_chip_wake(struct and_chip *chip);
int and_chip_check_id(struct and_die *die);
int and_read_begin(struct and_die *die, unsigned int sector, bool oob_only);
int and_read_cancel(struct and_die *die);
int and_read_take(struct and_die *die, u8 *data, size_t len, u8 *oob);
int and_read_confirm(struct and_die *die);
int and_read_end(struct and_die *die, u8 *data, size_t len, u8 *oob);
int and_read_sector(struct and_die *die, unsigned int sector, u8 *buf);
int and_verify_erased(struct and_die *die, unsigned int sector);
void and_ops_begin(struct and_op *ops, unsigned int count);
void and_ops_end(struct and_op *ops, unsigned int count);

/* sector/judge.c */
int and_op_read_back(const struct and_op *op, bool exact);
int and_op_judge(struct and_op *op);
int and_op_run(struct and_op *op);
int and_op_run_verified(struct and_op *op);
int and_erase_sector(struct and_die *die, unsigned int sector);
int and_plan_rewrite(struct and_op *op);
int and_op_redo(struct and_op *op);
struct and_op and_pattern_op(struct and_die *die, unsigned int sector, u8 byte);
int and_is_pristine(struct and_die *die, unsigned int sector);

/* sector/blame.c */
bool and_wait_for_supply(const struct and_chip *chip);
int and_examine(const struct and_op *failed);
bool and_is_plain_failure(const struct and_op *failed);
int and_blame(const struct and_op *failed);

/* table/update.c */

/**
 * struct and_change - a change to a die's table
 * @edit: optional; makes it in a draft. It is called again with a new draft if
 *	it, or the writing of the draft, gives -EAGAIN for a fault that has passed.
 * @rewrite: write the table even if the draft is no different
 */
struct and_change {
	int (*edit)(struct and_die *die, struct and_table *draft, struct and_change *change);
	bool rewrite;
};

void and_use_table(struct and_die *die, const struct and_survey *survey);
struct and_op and_fragment_op(struct and_die *die, const struct and_table *table,
			      unsigned int position, unsigned int slot);
int and_add_beside_marker(struct and_op *op);
int and_retire_slot(const struct and_op *failed);
int and_update_table(struct and_die *die, struct and_change *change);
int and_rewrite_table(struct and_die *die);
int and_settle_tables(struct and_chip *chip);

/* sector/replace.c */
int and_replace(const struct and_op *failed, bool in_company);
int and_ops_conclude(struct and_op *ops, unsigned int count);
int and_erase_home(struct and_die *die, unsigned int home);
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
int and_mark_block(struct and_chip *chip, unsigned int block, bool bad);

/* keep-page.c */
void and_kept_drop(struct and_chip *chip, unsigned int page);
bool and_kept_take(struct and_chip *chip, const struct and_cursor *at, u8 *to);
u8 *and_kept_room(struct and_chip *chip);
void and_kept_add(struct and_chip *chip, const struct and_cursor *at);

/* mtd.c */
int and_publish(struct and_chip *chip);
void and_withdraw(struct and_chip *chip);

/* table/create.c */
int and_create_table(struct and_die *die);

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

/* table/rebuild.c */
int and_format(struct and_chip *chip, bool trust_blank);
int and_restore(struct and_chip *chip, const void *file, size_t size,
		bool allow_stale);
int and_restore_outdated(struct and_chip *chip);

/* sector/retest.c */
int and_retest(struct and_chip *chip);

/* answers.c */
void and_keep_answers(const struct and_chip *chip);

/* unknown.c */
const struct and_part *and_unknown_part(struct device *dev, u32 *sectors);
void and_announce_unknown(const struct and_chip *chip);

/* sysfs.c */
int and_sysfs_add(struct and_chip *chip);

#endif /* HITACHI_AND_H */
