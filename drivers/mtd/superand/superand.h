/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Renesas superAND flash. Each layer calls only those below it:
 *
 *	core.c		parts, probe and power management
 *	answers.c	the record of the chip's answers to the probe
 *	jffs2.c		a warning about JFFS2
 *	nand.c		the device shown as NAND
 *	mtd.c		MTD operations
 *	sag.c		when to repeat a write or erase that failed
 *	write.c		the checks before and after a write
 *	ahead.c		reading ahead
 *	power.c		deep standby, and the way back to idle from any state
 *	array.c		ID, read, program, rewrite and erase sequences
 *	status.c	the status register and waits
 *	bus.c		the pins beside the bus, and the choice of bus
 *	bus-*.c		bus cycles
 *	pins.c		moving a GPIO
 *
 * Below mtd.c, -EREMOTEIO means that the chip reported a failure, and -EIO that
 * the bus gave an answer which the chip cannot have sent.
 */
#ifndef __SUPERAND_H
#define __SUPERAND_H

#include <linux/bitmap.h>
#include <linux/bits.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>
#include <linux/types.h>

#include "../common/delay.h"
#include "../common/fair-mutex.h"
#include "../common/handle.h"
#include "../common/ready.h"

#define SUPERAND_MAKER_ID	0x07
#define SUPERAND_SIZE		SZ_16M
#define SUPERAND_SECTOR_SIZE	SZ_2K
#define SUPERAND_PAGE_SIZE	SZ_512
#define SUPERAND_SECTORS	(SUPERAND_SIZE / SUPERAND_SECTOR_SIZE)
#define SUPERAND_AHEAD_SIZE	SZ_8K

/* The whole command set. Any other code, FFh included, can destroy data. */
enum superand_command {
	SUPERAND_CMD_READ		= 0x00,
	SUPERAND_CMD_READ_SEQUENTIAL	= 0x0f,
	SUPERAND_CMD_PROGRAM		= 0x10,
	SUPERAND_CMD_REWRITE		= 0x1f,
	SUPERAND_CMD_ERASE_SETUP	= 0x60,
	SUPERAND_CMD_STATUS		= 0x70,
	SUPERAND_CMD_DATA_INPUT		= 0x80,
	SUPERAND_CMD_ID			= 0x90,
	SUPERAND_CMD_STANDBY_ENTER	= 0xc0,
	SUPERAND_CMD_STANDBY_LEAVE	= 0xc1,
	SUPERAND_CMD_ERASE		= 0xd0,
	SUPERAND_CMD_READ_STOP		= 0xf0,
};

#define SUPERAND_STATUS_FAILED		BIT(0)
#define SUPERAND_STATUS_READY		BIT(6)
#define SUPERAND_STATUS_WRITABLE	BIT(7)
#define SUPERAND_STATUS_DEFINED		(SUPERAND_STATUS_FAILED | SUPERAND_STATUS_READY | \
					 SUPERAND_STATUS_WRITABLE)

/* Times that are the same for every part. */
#define SUPERAND_WE_TO_BUSY_NS		200	/* tWB */
#define SUPERAND_WP_SETUP_HOLD_NS	100	/* tWPS, tWPH */
#define SUPERAND_ID_ACCESS_NS		100	/* tAR1, tCR */
#define SUPERAND_DSE_TO_BUSY_US		5000	/* tDB */

/* How long the chip stays busy. */
struct superand_busy_time {
	unsigned int typical_us;
	unsigned int max_us;
};

/**
 * struct superand_timings - the times that depend on the supply voltage
 * @fetch: tR, from the array to the page buffer
 * @stop: tRSTP, the end of a read
 * @program: tPROG
 * @erase: tERS, and tREWRITE, which is the same; the longest of all
 * @power_on: tBSY
 * @standby_us: tDBSY, into or out of deep standby
 * @read_to_command_us: tRHWS, in a sequential read; covers tSRB too
 * @ready_to_stop_us: tRWS, in a sequential read
 * @deselect_ns: tCEHS, CE high after a sequential read
 */
struct superand_timings {
	struct superand_busy_time fetch;
	struct superand_busy_time stop;
	struct superand_busy_time program;
	struct superand_busy_time erase;
	struct superand_busy_time power_on;
	unsigned int standby_us;
	unsigned int read_to_command_us;
	unsigned int ready_to_stop_us;
	unsigned int deselect_ns;
};

/**
 * struct superand_part - one member of the family
 * @name: the part number
 * @supply: the nominal supply voltage, for the log
 * @device_id: the second ID byte
 * @width: bytes per data cycle
 * @timings: its times
 */
struct superand_part {
	const char *name;
	const char *supply;
	u8 device_id;
	unsigned int width;
	const struct superand_timings *timings;
};

/**
 * enum superand_state - what the driver knows about the chip
 * @SUPERAND_UNKNOWN: nothing. Every sequence sets this until it has succeeded,
 *		      so this is the state after an error or a panic.
 * @SUPERAND_IDLE: ready for a command, with no read open
 * @SUPERAND_STANDBY_COMMAND: in deep standby after C0h
 * @SUPERAND_STANDBY_DSE: in deep standby with DSE low
 */
enum superand_state {
	SUPERAND_UNKNOWN,
	SUPERAND_IDLE,
	SUPERAND_STANDBY_COMMAND,
	SUPERAND_STANDBY_DSE,
};

/* How many writes and erases the chip has failed since its last success. */
enum superand_failures {
	SUPERAND_NO_FAILURE,
	SUPERAND_ONE_FAILURE,
	SUPERAND_REPEATED_FAILURES,
};

struct superand;

enum superand_latch { SUPERAND_CLE, SUPERAND_ALE, SUPERAND_LATCHES };

/**
 * struct superand_bus_ops - bus cycles; each returns a negative value on error
 * @latch: one write cycle, with CLE or ALE high
 * @read_cycle: returns what one read cycle gives
 * @read: data cycles; @buf and @len are multiples of the bus's width
 * @write: likewise
 * @idle: optional; return the strobes to their idle levels after a failure
 * @restore: optional; set the pins up as the probe did
 */
struct superand_bus_ops {
	int (*latch)(struct superand *chip, enum superand_latch latch, u8 byte);
	int (*read_cycle)(struct superand *chip);
	int (*read)(struct superand *chip, u8 *buf, size_t len);
	int (*write)(struct superand *chip, const u8 *buf, size_t len);
	void (*idle)(struct superand *chip);
	int (*restore)(struct superand *chip);
};

/**
 * struct superand_ahead - a run of reads, each starting where the last ended
 * @next: where the last ended
 * @run: how many bytes they have read, up to the size of @bytes
 * @expires: when @bytes become too old to use, in jiffies
 * @start: the offset of the first of @bytes
 * @end: the offset after the last, or 0 if none are kept
 * @bytes: what has been read ahead
 * @no_summary_end: where the last read ended, if its last bytes were sound and not
 *		    the end of a JFFS2 summary; otherwise 0
 */
struct superand_ahead {
	u32 next;
	u32 run;
	unsigned long expires;
	u32 start;
	u32 end;
	u8 *bytes;
	u32 no_summary_end;
};

/**
 * struct superand - one chip
 * @dev: its device
 * @part: its part number and times
 * @handle: its MTD
 * @ops: its bus
 * @bus: the private data of @ops
 * @ce: the CE pin, or NULL
 * @wp: the WP pin, or NULL
 * @dse: the DSE pin, or NULL
 * @ready: the R/B pin
 * @drives_wp: @wp has been made an output; until then gpiolib may refuse to set it
 * @ce_can_rise: CE goes high between operations, which sequential reads and
 *		 the deep standby commands need
 * @can_sleep: the bus or a pin may sleep, so panic writes are impossible
 * @nand_mode: the MTD is of type NAND
 * @read_only: nothing is ever written
 * @rewrite_mode: writes replace data instead of needing an erase
 * @change_lock: taken first for a write or erase, so that only one is ahead of a reader
 * @lock: protects the bus and the members below
 * @state: what the chip is doing
 * @pin_error: a GPIO has failed, so no cycle starts until superand_rest_pins()
 * @in_panic: nothing may sleep
 * @sequential: a sequential read may be open, which has times of its own
 * @id: the maker and device codes as last read
 * @status: the last answer to 70h before the first ID read
 * @has_status: @status has been read
 * @has_id: @id has been read
 * @suspects_cut: the power may have been cut in a write, since a sector is spoiled
 * @has_erased: an erase has succeeded since the chip last started
 * @failures: whether the last writes and erases have failed
 * @sag_deadline: when repeated failures stop counting as a sag, in jiffies
 * @erased: the sectors that this driver erased and has not written since
 * @ahead: what has been read ahead
 * @buffer: one sector, for requests that the bus cannot move directly
 */
struct superand {
	struct device *dev;
	const struct superand_part *part;
	struct mtd_handle *handle;
	const struct superand_bus_ops *ops;
	void *bus;
	struct gpio_desc *ce;
	struct gpio_desc *wp;
	struct gpio_desc *dse;
	struct mtd_ready ready;
	bool drives_wp;
	bool ce_can_rise;
	bool can_sleep;
	bool nand_mode;
	bool read_only;
	bool rewrite_mode;

	struct mutex change_lock; /* see above */
	struct mtd_fair_mutex lock;
	enum superand_state state;
	int pin_error;
	bool in_panic;
	bool sequential;
	u16 id[2];
	u16 status;
	bool has_status;
	bool has_id;
	bool suspects_cut;
	bool has_erased;
	enum superand_failures failures;
	u64 sag_deadline;
	DECLARE_BITMAP(erased, SUPERAND_SECTORS);
	struct superand_ahead ahead;
	u8 *buffer;
};

/* How much of @len bytes at @offset lies in the first @unit-sized piece. */
static inline size_t superand_piece(u32 offset, size_t len, unsigned int unit)
{
	return min_t(size_t, len, unit - offset % unit);
}

/* pins.c */
int superand_note_pins(struct superand *chip, int ret);
void superand_set_pin(struct superand *chip, struct gpio_desc *pin, bool asserted);

/* bus-gpio.c, bus-windows.c */
int superand_gpio_init(struct superand *chip);
int superand_windows_init(struct superand *chip);

/* bus.c */
int superand_bus_init(struct superand *chip);
int superand_restore_pins(struct superand *chip);
void superand_rest_pins(struct superand *chip);
void superand_select(struct superand *chip);
void superand_deselect(struct superand *chip);
void superand_write_protect(struct superand *chip, bool protect);
void superand_pause(struct superand *chip, unsigned int us);
int superand_command(struct superand *chip, enum superand_command command);
int superand_address(struct superand *chip, u32 value, unsigned int cycles);

/* status.c */
int superand_ask_status(struct superand *chip);
int superand_read_status(struct superand *chip);
int superand_wait_unselected(struct superand *chip, const struct superand_busy_time *time);
int superand_wait(struct superand *chip, const struct superand_busy_time *time);

static inline bool superand_is_status(int answer)
{
	return !(answer & ~SUPERAND_STATUS_DEFINED);
}

static inline bool superand_is_ready(int answer)
{
	return superand_is_status(answer) && answer & SUPERAND_STATUS_READY;
}

/* array.c */
int superand_read_id(struct superand *chip);
int superand_stop_from_status(struct superand *chip);
int superand_read_some(struct superand *chip, u32 offset, size_t *len, u8 *buf);
int superand_read(struct superand *chip, u32 offset, size_t len, u8 *buf);
int superand_program(struct superand *chip, u32 offset, size_t len, const u8 *buf);
int superand_rewrite(struct superand *chip, u32 offset, const u8 *buf);
int superand_erase(struct superand *chip, u32 offset);

/* power.c */
int superand_make_idle(struct superand *chip);
int superand_park(struct superand *chip);
int superand_power_restored(struct superand *chip);
int superand_standby(struct superand *chip, bool power_may_fail);

/* write.c */
int superand_report(struct superand *chip, const char *what, u32 offset, int ret);
int superand_write_sector(struct superand *chip, u32 offset, size_t len, const u8 *buf);
int superand_write_sector_again(struct superand *chip, u32 offset, const u8 *buf);
int superand_erase_sector(struct superand *chip, u32 offset);

/* sag.c */
bool superand_may_be_sagging(struct superand *chip, int result);

/* ahead.c */
void superand_forget(struct superand *chip);
int superand_read_ahead(struct superand *chip, u32 offset, size_t *len, u8 *buf);

/* mtd.c */
int superand_mtd_read_data(struct mtd_info *mtd, loff_t from, struct mtd_oob_ops *ops);
int superand_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
		       const u_char *buf);
void superand_mtd_init(struct superand *chip, u32 erase_size);

/* answers.c */
void superand_keep_answers(const struct superand *chip);
void superand_answers_init(void);
void superand_answers_exit(void);

/* jffs2.c */
void superand_warn_about_jffs2(const struct superand *chip);

/* nand.c */
void superand_show_as_nand(struct mtd_info *mtd);

#endif /* __SUPERAND_H */
