/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Inside the Hitachi AND core. Calls go down this list and never back up:
 *
 *   core.c, sysfs.c            binding and the user's requests
 *   answers.c, unknown.c       the chip's answers to the probe; unknown parts
 *   rebuild.c                  format and restore on request
 *   mtd.c                      the MTD devices
 *   attach.c                   finding or creating the table at probe
 *   read.c, write.c, erase.c   pages and eraseblocks
 *   keep-page.c                the rest of a page that was read in part
 *   complete.c                 the end of a page's program or erase
 *   pool/                      the spares and the table; see Documentation/and-design.md
 *   sector.c                   did a program or erase work?
 *   chip/                      commands, locks and pins
 *   bus.h                      bus cycles, from bus-gpio.c or bus-mmio.c
 *
 * All of them may call format/, which describes the parts and the bytes on flash.
 * format/ sends no command itself, so the host tool can use it too.
 *
 * The glossary in Documentation/and-design.md explains home, pool, slot, spare and
 * the other words that these files use.
 */
#ifndef HITACHI_AND_H
#define HITACHI_AND_H

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/mtd/mtd.h>
#include <linux/mutex.h>
#include <linux/wait.h>

#include "../common/delay.h"
#include "../common/fair-mutex.h"
#include "../common/ready.h"
#include "bus.h"
#include "pool/pool.h"

#define AND_MAX_BLOCKS		984
/* One page for the data of a file, and one for the file's index. */
#define AND_KEPT_PAGES		2

struct and_chip;
struct mtd_handle;

/* The bytes of page @number from column @unread on may be used until @expires, in jiffies. */
struct and_kept_page {
	unsigned int number;
	unsigned int unread;
	unsigned long expires;
};

/**
 * struct and_kept - pages that were read in part
 * @valid: a bit for each of @pages that is in use
 * @newest: the index in @pages of the page that was read last
 * @pages: the number of each page, and which of its bytes may still be used
 * @data: their data areas, one after another
 */
struct and_kept {
	unsigned long valid;
	unsigned int newest;
	struct and_kept_page pages[AND_KEPT_PAGES];
	u8 *data;
};

/**
 * struct and_changing - the pages that are being written or erased
 * @first: the first of them
 * @count: how many there are
 * @moved: woken when @first or @count changes
 */
struct and_changing {
	unsigned int first;
	unsigned int count;
	wait_queue_head_t moved;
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
 * @ready: its RDY/Busy pin, which may be unwired, or shared with the other die
 * @heard: its answers to the probe
 * @uncleared: the status register may hold an earlier failure, and must be cleared before
 *	the next program or erase
 * @pool: its spares and its table
 * @erased: physical sectors erased since the probe and not programmed since
 * @trusted_blocks: eraseblocks in which a sector that reads as blank cannot be half written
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

	struct and_pool pool;
	DECLARE_BITMAP(erased, AND_SECTORS);
	DECLARE_BITMAP(trusted_blocks, AND_MAX_BLOCKS);
	u8 *merged;
	u8 added[AND_MAX_OOB];
};

/**
 * struct and_chip - one package
 * @dev: its device
 * @part: its part number and geometry
 * @type: the same as @part->die
 * @sectors: the number of sectors in each die
 * @unknown: the driver does not know the part, and the board describes it. Only the raw
 *	device exists, and nothing is written.
 * @ops: the bus driver's cycles
 * @bus: the first argument of @ops
 * @reset: RES, or NULL
 * @ready: the RDY/Busy pins that @dies point to
 * @can_sleep: the bus or a pin may sleep, so panic writes are impossible
 * @read_only: nothing may be written, not even a table
 * @want_raw: show the raw device even if the normal device exists
 * @setup_lock: serialises the sysfs requests, and protects @stopped, @main and @raw;
 *	taken before the other locks
 * @stopped: the system is asleep or shutting down
 * @main: the normal MTD device, or NULL
 * @raw: the raw MTD device, or NULL
 * @change_lock: held through a write, the erase of a block, or an update of the table
 * @bus_lock: protects the bus and all members below; taken last
 * @changing: the pages that no reader may use at present
 * @verdict: AND_HAS_TABLE, or why only the raw device works
 * @selected: the die whose CE is low, or NULL
 * @deselected: the die whose CE rose last
 * @pin_error: the errno from setting CE or RES, until the pins are back at safe levels
 * @needs_wake: the chip's state is unknown, so no command may be sent yet
 * @in_panic: the driver must not sleep, lock or read the clock
 * @read_began: when the address of the read in progress was sent
 * @passes_needed: programs and erases that must pass before a failure is isolated again
 * @program_failed: the last program did not pass
 * @erase_failed: the last erase did not pass
 * @update: memory for and_pool_update()
 * @ecc: the error-correcting code of the sectors
 * @kept: pages that were read in part; forgotten at each program, erase and wake
 * @scratch: one sector, for whatever is being read; any program or erase may overwrite it
 * @fragment: one sector, for a piece of a table, a reclaimed spare's pattern or an orphan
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
	bool stopped;
	struct mtd_handle *main;
	struct mtd_handle *raw;

	struct mutex change_lock; /* see above */
	struct mtd_fair_mutex bus_lock;
	struct and_changing changing;
	enum and_verdict verdict;
	struct and_die *selected;
	struct and_die *deselected;
	int pin_error;
	bool needs_wake;
	bool in_panic;
	ktime_t read_began;
	unsigned int passes_needed;
	bool program_failed;
	bool erase_failed;
	struct and_update *update;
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

static inline unsigned int and_page_sector(struct and_chip *chip, unsigned int page)
{
	return and_pool_sector(&and_page_die(chip, page)->pool, and_page_home(chip, page));
}

/* Homes that each die contributes to an eraseblock. */
static inline unsigned int and_block_homes(const struct and_chip *chip)
{
	return chip->type->block_pages / chip->part->dies;
}

static inline bool and_chip_block_is_bad(const struct and_chip *chip, unsigned int block)
{
	return and_block_is_bad(&chip->dies->pool.table, block);
}

/* rebuild.c; these need the setup lock */
int and_format(struct and_chip *chip, bool trust_blank);
int and_restore(struct and_chip *chip, const void *file, size_t size, bool allow_stale);
int and_restore_outdated(struct and_chip *chip);

/* mtd.c */
int and_publish(struct and_chip *chip);
void and_withdraw(struct and_chip *chip);
void and_count_bad_blocks(struct and_chip *chip, struct mtd_info *mtd);

/* attach.c */

/**
 * struct and_scan - the search for the table of one die
 * @source: how the code in format/ reads the die
 * @die: the die
 * @report_at: when to log the progress of a long scan next, in jiffies
 * @survey: what the die holds
 * @replace: a format or a restore will write the table in @survey to the die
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
int and_reattach(struct and_chip *chip);

/* answers.c */
void and_keep_answers(const struct and_chip *chip);

/* unknown.c */
const struct and_part *and_unknown_part(struct device *dev, u32 *sectors);
void and_announce_unknown(const struct and_chip *chip);

/* sysfs.c */
int and_sysfs_add(struct and_chip *chip);

#endif /* HITACHI_AND_H */
