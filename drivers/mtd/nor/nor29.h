/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Hynix HY29LV320 and NEC uPD29F03220xAL NOR flash
 *
 * Each file calls only those that follow it:
 *
 *	platform.c, map.c	the platform driver; the chip driver for map drivers
 *	core.c			the MTD operations
 *	answers.c		the record in debugfs of what each probe read
 *	otp.c, lock.c, erase.c	one feature each
 *	program.c		programming
 *	protect.c		lock status, and protect and unprotect pulses
 *	access.c		sharing the chip between readers, writers and an erase
 *	identify.c		finding the bus layout and the part
 *	recover.c		returning the chip to read mode
 *	query.c			the known parts; reading the ID and the CFI table
 *	cfi.c			checking the CFI table; the sector map
 *	command.c		command sequences and status
 *	bus.c			bus cycles and pins
 *
 * Terms:
 *
 *	window		the address range in which the CPU sees the chip
 *	pair		two chips side by side on the data bus
 *	word		the data of one bus cycle
 *	lane		one chip's part of a word; a set of lanes is a word
 *			with DQ0 of those chips set
 *	array		the main memory, without the OTP area
 *	OTP area	the one-time-programmable area
 *	block		64 KiB of each chip: one large sector, or all boot sectors
 *	boot side	the end of the chip that has the small boot sectors
 *	ACC		the high voltage on WP# that makes programming faster
 *	VID		the high voltage on RESET# that allows locks to be changed
 *	recovery	returning the chip from an unknown state to read mode
 *
 * Offsets and sizes are in bytes of the window, so they cover both chips of a pair.
 *
 * Inside the driver, -EREMOTEIO means that a program or erase failed in the cells,
 * -EIO that the chip does not answer, and -ECOMM that a GPIO failed. core.c
 * translates the first two for the MTD's users.
 */
#ifndef __NOR29_H
#define __NOR29_H

#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/mtd/map.h>
#include <linux/mtd/mtd.h>
#include <linux/mutex.h>
#include <linux/printk.h>
#include <linux/sizes.h>
#include <linux/spinlock.h>

#include "../common/delay.h"
#include "../common/fair-mutex.h"
#include "../common/handle.h"
#include "../common/ready.h"

#define NOR29_MAKER_NEC		0x10
#define NOR29_MAKER_HYNIX	0xad

/* Status bits */
#define NOR29_DQ2_TOGGLE	BIT(2)	/* toggles in a sector whose erase is unfinished */
#define NOR29_DQ5_FAILED	BIT(5)
#define NOR29_DQ6_TOGGLE	BIT(6)	/* toggles in a busy bank */

/* Word addresses in ID mode */
#define NOR29_ID_MAKER		0
#define NOR29_ID_DEVICE		1
#define NOR29_ID_PROTECTED	2
#define NOR29_ID_FACTORY_OTP	3

/* Both families hold 4 MiB a chip, with the boot sectors in one 64 KiB block. */
#define NOR29_PART_SIZE		SZ_4M
#define NOR29_BLOCK_SIZE	SZ_64K

#define NOR29_BANKS		2
#define NOR29_QUERY_SIGNATURE	0x10
#define NOR29_SIGNATURE_WORDS	4	/* "QRY" and the command set */
#define NOR29_QUERY_SIZE	0x80
#define NOR29_MAX_REGIONS	4

/*
 * A chunk is the most that is read or written before the locks are released. No
 * sector is smaller.
 */
#define NOR29_CHUNK		512

enum nor29_boot { NOR29_BOOT_UNKNOWN, NOR29_BOOT_BOTTOM, NOR29_BOOT_TOP };
enum nor29_program_mode { NOR29_PROGRAM_PLAIN, NOR29_PROGRAM_BYPASS, NOR29_PROGRAM_ACC };

struct nor29_range {
	u32 start;
	u32 len;
};

/**
 * struct nor29_part - what the CFI table does not say about a family
 * @name: for the log
 * @maker: JEDEC code
 * @otp_size: bytes of one chip's OTP area; 0 for a chip of no known family,
 *	      which gets plain read, program and erase
 * @otp_from_top: on a top-boot chip, bytes from the start of the OTP area to the
 *		  end of the chip
 * @wp_shows_size: bytes on the boot side that read as locked while WP# is low
 * @protect_us: length of a protect pulse
 * @has_factory_otp: ID mode shows whether the factory has locked the OTP area
 */
struct nor29_part {
	const char *name;
	u8 maker;
	u32 otp_size;
	u32 otp_from_top;
	u32 wp_shows_size;
	unsigned int protect_us;
	bool has_factory_otp;
};

/**
 * struct nor29_layout - one way to wire chips to the bus
 * @name: for the log
 * @width: bytes of a word
 * @chips: chips side by side
 * @step: bytes from one command address to the next; twice @width in byte mode
 */
struct nor29_layout {
	const char *name;
	u8 width;
	u8 chips;
	u8 step;
};

/**
 * struct nor29_geometry - the checked contents of a CFI table
 * @size: bytes of the array
 * @regions: runs of equal sectors, in address order
 * @nregions: entries of @regions in use
 * @boot: the end that has the small sectors
 * @ends_split: the boot side is unknown, so @regions has small sectors at both
 *		ends; only whole blocks may be erased
 * @bank_split: where the upper bank starts; @size if there is one bank
 * @program_timeout_us: time limit for programming one word
 * @erase_timeout_ms: time limit for erasing one sector
 */
struct nor29_geometry {
	u32 size;
	struct mtd_erase_region_info regions[NOR29_MAX_REGIONS];
	unsigned int nregions;
	enum nor29_boot boot;
	bool ends_split;
	u32 bank_split;
	unsigned int program_timeout_us;
	unsigned int erase_timeout_ms;
};

/**
 * struct nor29_pins - the optional pins, NULL where they are not wired
 * @reset: RESET#
 * @wp: WP#
 * @acc: the switch that puts the high voltage on WP#/ACC
 * @vid: the switch that puts the high voltage on RESET#
 * @rdy: RY/BY#, if it can interrupt
 */
struct nor29_pins {
	struct gpio_desc *reset;
	struct gpio_desc *wp;
	struct gpio_desc *acc;
	struct gpio_desc *vid;
	struct mtd_ready *rdy;
};

/**
 * struct nor29_board - the settings of a platform device, other than its window
 * @pins: the GPIOs
 * @read_only: nothing in the chip may be changed
 * @maker: the maker code that the compatible implies, or 0
 */
struct nor29_board {
	struct nor29_pins pins;
	bool read_only;
	u8 maker;
};

/**
 * struct nor29_responses - what the probe read from the first chip, unchanged
 * @layout: the layout that was used to read these; NULL if nothing has been read
 * @maker: the maker code
 * @device: the device code
 * @command: the query command that was sent
 * @signature: the CFI table's first words
 * @query: DQ7-0 of the whole CFI table
 */
struct nor29_responses {
	const struct nor29_layout *layout;
	u16 maker;
	u16 device;
	u8 command;
	u16 signature[NOR29_SIGNATURE_WORDS];
	u8 query[NOR29_QUERY_SIZE];
};

/**
 * struct nor29_erase - the erase in progress, under the command lock
 * @range: the sector; no reader or writer may use it until its blank check is done
 * @running: the chip has not finished the erase
 * @may_suspend: readers and writers may suspend the erase
 * @suspended: DQ0 of each lane in which the erase is suspended
 * @error: the error if the erase has failed, or 0
 * @suspended_at: when the last suspend was asked for
 * @run_until: no suspend before this time
 * @deadline: when the erase times out; each suspend extends this by its duration
 */
struct nor29_erase {
	struct nor29_range range;
	bool running;
	bool may_suspend;
	u32 suspended;
	int error;
	ktime_t suspended_at;
	ktime_t run_until;
	ktime_t deadline;
};

/**
 * struct nor29_bank - a part of the array that can be read on its own
 * @lock: held to read the bank, or to take it out of read mode
 * @erasing: a sector of the bank is being erased; changed under @lock and the command lock
 */
struct nor29_bank {
	struct mtd_fair_mutex lock;
	bool erasing;
};

/**
 * struct nor29_chip - one chip, or two side by side
 * @handle: the MTD; first, because map_destroy() frees the chip through it
 * @name: for the log
 * @map: the window
 * @pins: the GPIOs
 * @read_only: nothing in the chip may be changed
 * @may_set_vpp: the map driver is ready for calls to its set_vpp()
 * @layout: how the chips sit on the bus
 * @lanes: a word with DQ0 of each chip set
 * @part: the family
 * @maker: the JEDEC code as read
 * @device: the device code as read
 * @responses: what the probe read from the chip
 * @geo: sectors, banks and timeouts
 * @boot_block: the boot sectors, which WP# may protect; empty if not known
 * @wp_ambiguous: the sectors that read as locked both if they are locked and if the
 *		  board holds WP# low; empty if the driver controls WP#
 * @otp: the addresses at which OTP mode shows the OTP area
 * @factory_otp: the factory has written and locked that area
 * @erase_lock: held during an erase, or to prevent one; taken before the other locks
 * @command_lock: held to send commands; taken before the banks' locks
 * @banks: lower and upper
 * @page_lock: held around each access if @paged
 * @paged: the chip has two banks, and the map's accessors may keep state, such as
 *	   a page register
 * @erase: the erase in progress
 * @write_enables: number of operations that need WP# released, under @command_lock
 * @pin_error: the error if setting RESET#, ACC or VID has failed since the last
 *	       recovery began
 * @asserted_sleeping_pins: which of RESET#, ACC and VID may be asserted through a GPIO
 *			    that sleeps, and so cannot be released in a panic
 * @wp_stuck: WP# could not be set high for the operations in progress, so no high
 *	      voltage may be switched on
 * @needs_recovery: the chip may not be in read mode; cleared under all locks
 * @just_resumed: the system has resumed, so an operation that recovery finds running
 *		  was started by the firmware, and gets the full timeout
 * @shut_down: the system is going down, and nothing may be changed any more
 * @panicking: the kernel is in a panic, so the driver must not sleep or take locks
 * @cells: buffer for the flash contents where a program burst goes, under @command_lock
 */
struct nor29_chip {
	struct mtd_handle handle;
	const char *name;
	struct map_info *map;
	struct nor29_pins pins;
	bool read_only;
	bool may_set_vpp;
	const struct nor29_layout *layout;
	u32 lanes;

	const struct nor29_part *part;
	u8 maker;
	u16 device;
	struct nor29_responses responses;
	struct nor29_geometry geo;
	struct nor29_range boot_block;
	struct nor29_range wp_ambiguous;
	struct nor29_range otp;
	bool factory_otp;

	struct mutex erase_lock; /* see above */
	struct mtd_fair_mutex command_lock;
	struct nor29_bank banks[NOR29_BANKS];
	spinlock_t page_lock; /* see above */
	bool paged;

	struct nor29_erase erase;
	unsigned int write_enables;
	int pin_error;
	unsigned long asserted_sleeping_pins;
	bool wp_stuck;
	bool needs_recovery;
	bool just_resumed;
	bool shut_down;
	bool panicking;
	u8 cells[NOR29_CHUNK];
};

/* A map driver provides no struct device, so dev_err() and the like cannot be used. */
#define nor29_log(print, chip, fmt, ...) \
	print("nor29 %s: " fmt, (chip)->name, ##__VA_ARGS__)
#define nor29_info(chip, ...)	nor29_log(pr_info, chip, __VA_ARGS__)
#define nor29_warn(chip, ...)	nor29_log(pr_warn, chip, __VA_ARGS__)
#define nor29_err(chip, ...)	nor29_log(pr_err, chip, __VA_ARGS__)
#define nor29_io_err(chip, ...)	nor29_log(pr_err_ratelimited, chip, __VA_ARGS__)

static inline u32 nor29_end(struct nor29_range range)
{
	return range.start + range.len;
}

static inline bool nor29_overlaps(struct nor29_range range, u32 ofs, u32 len)
{
	return range.len && ofs < range.start + range.len && range.start < ofs + len;
}

/* How much of @len bytes at @ofs lies before the next multiple of @size. */
static inline u32 nor29_chunk_len(u32 ofs, size_t len, u32 size)
{
	return min_t(size_t, len, size - (ofs & (size - 1)));
}

static inline bool nor29_part_is_known(const struct nor29_chip *chip)
{
	return chip->part->otp_size;
}

/* Whether @ofs is in the first or the last block. One of these two has the boot sectors. */
static inline bool nor29_in_end_block(const struct nor29_chip *chip, u32 ofs)
{
	u32 block = NOR29_BLOCK_SIZE * chip->layout->chips;

	return ofs < block || ofs >= chip->geo.size - block;
}

/* A word with @byte on DQ7-0 of every chip. */
static inline u32 nor29_each_lane(const struct nor29_chip *chip, u8 byte)
{
	return chip->lanes * byte;
}

/* DQ0 of each lane in which @word has the single bit @bit set. */
static inline u32 nor29_lanes_with(const struct nor29_chip *chip, u32 word, u8 bit)
{
	return (word / bit) & chip->lanes;
}

static inline u32 nor29_erased_word(const struct nor29_chip *chip)
{
	return GENMASK(BITS_PER_BYTE * chip->layout->width - 1, 0);
}

/* bus.c */
void nor29_bus_set_layout(struct nor29_chip *chip, const struct nor29_layout *layout);
u32 nor29_bus_read(struct nor29_chip *chip, u32 ofs);
void nor29_bus_write(struct nor29_chip *chip, u32 ofs, u32 word);
void nor29_bus_copy(struct nor29_chip *chip, void *buf, u32 ofs, u32 len);
void nor29_bus_invalidate(struct nor29_chip *chip, u32 ofs, u32 len);
u16 nor29_bus_first_lane(const struct nor29_chip *chip, u32 word);
bool nor29_pin_usable(const struct nor29_chip *chip, const struct gpio_desc *pin);
bool nor29_pulse_reset(struct nor29_chip *chip);
int nor29_set_high_voltage(struct nor29_chip *chip, struct gpio_desc *pin, bool on);
void nor29_high_voltages_off(struct nor29_chip *chip);
int nor29_retry_pins(struct nor29_chip *chip);
int nor29_panic_undo_pins(struct nor29_chip *chip);
void nor29_write_enable(struct nor29_chip *chip);
void nor29_write_disable(struct nor29_chip *chip);

/* command.c */
#define NOR29_CMD_QUERY		0x98
/*
 * A chip whose DQ3 and DQ5 are crossed receives this as the query. For other chips
 * it is a suspend.
 */
#define NOR29_CMD_QUERY_CROSSED	0xb0

void nor29_cmd_reset(struct nor29_chip *chip, u32 ofs);
void nor29_cmd_query(struct nor29_chip *chip);
void nor29_cmd_query_crossed(struct nor29_chip *chip);
void nor29_cmd_reset_crossed(struct nor29_chip *chip);
void nor29_cmd_enter_id(struct nor29_chip *chip, u32 ofs);
void nor29_cmd_enter_bypass(struct nor29_chip *chip, u32 ofs);
void nor29_cmd_exit_bypass(struct nor29_chip *chip, u32 ofs);
void nor29_cmd_enter_otp(struct nor29_chip *chip);
void nor29_cmd_exit_otp(struct nor29_chip *chip);
void nor29_cmd_program(struct nor29_chip *chip, u32 ofs, u32 word, bool bypass);
void nor29_cmd_erase_sector(struct nor29_chip *chip, u32 ofs);
void nor29_cmd_suspend(struct nor29_chip *chip, u32 ofs);
void nor29_cmd_resume(struct nor29_chip *chip, u32 ofs, u32 lanes);
void nor29_cmd_enter_protect(struct nor29_chip *chip, u32 sector);
void nor29_cmd_exit_protect(struct nor29_chip *chip, u32 sector);
void nor29_cmd_protect_pulse(struct nor29_chip *chip, u32 sector, bool protect);
u32 nor29_cmd_protect_verify(struct nor29_chip *chip, u32 sector, bool protect);
u32 nor29_read_id(struct nor29_chip *chip, u32 sector, unsigned int index);
u32 nor29_toggling(struct nor29_chip *chip, u32 ofs, u8 bit);
u32 nor29_busy_lanes(struct nor29_chip *chip, u32 ofs, u32 *failed);
int nor29_wait(struct nor29_chip *chip, u32 ofs, unsigned int timeout_us);

/* cfi.c */
bool nor29_cfi_has_signature(const u8 *query);
enum nor29_boot nor29_cfi_boot(const u8 *query);
int nor29_cfi_parse(struct nor29_chip *chip, const u8 *query, enum nor29_boot boot);
struct nor29_range nor29_sector_at(const struct nor29_chip *chip, u32 ofs);

static inline u32 nor29_next_sector(const struct nor29_chip *chip, u32 ofs)
{
	struct nor29_range sector = nor29_sector_at(chip, ofs);

	return sector.start + sector.len;
}

/* query.c */

/**
 * struct nor29_page - the first NOR29_QUERY_SIZE words, read in the chip's current mode
 * @bytes: DQ7-0 of the first chip
 * @maker: the whole word at the maker code's address
 * @device: the whole word at the device code's address
 * @signature: all data lines of the first chip, at the addresses of the CFI signature
 * @lanes_differ: the second chip of a pair gave different @bytes
 */
struct nor29_page {
	u8 bytes[NOR29_QUERY_SIZE];
	u32 maker;
	u32 device;
	u16 signature[NOR29_SIGNATURE_WORDS];
	bool lanes_differ;
};

extern const struct nor29_part nor29_hynix, nor29_nec, nor29_generic;

void nor29_read_page(struct nor29_chip *chip, struct nor29_page *page);
void nor29_read_query(struct nor29_chip *chip, struct nor29_page *page);
void nor29_note_answers(struct nor29_chip *chip, u32 maker, u32 device, u8 command,
			const struct nor29_page *query);
int nor29_check_dq3_dq5(struct nor29_chip *chip);
enum nor29_boot nor29_hynix_boot(u8 maker, u16 device);
struct nor29_range nor29_otp_area(const struct nor29_chip *chip,
				  const struct nor29_part *part, enum nor29_boot boot);
struct nor29_range nor29_ask_otp_area(struct nor29_chip *chip);

static inline bool nor29_lanes_agree(const struct nor29_chip *chip, u32 word)
{
	return (word & nor29_each_lane(chip, 0xff)) ==
	       nor29_each_lane(chip, nor29_bus_first_lane(chip, word));
}

/* recover.c */
bool nor29_recovery_can_resume(const struct nor29_chip *chip, struct nor29_range sector);
int nor29_recover(struct nor29_chip *chip, unsigned int busy_timeout_ms);
int nor29_check_present(struct nor29_chip *chip, u32 ofs);
int nor29_check_same_part(struct nor29_chip *chip);
void nor29_abort(struct nor29_chip *chip);

/* Enough for a chip erase, which typically takes 32 s, to end by itself. */
#define NOR29_LEFTOVER_TIMEOUT_MS	60000

/* identify.c */
int nor29_identify(struct nor29_chip *chip);
bool nor29_window_repeats_chip(struct nor29_chip *chip, u32 ofs);

/* access.c */

/**
 * struct nor29_request - a read or write, which is done one chunk at a time
 * @holds_erase_lock: the request had to wait for an erase, and now blocks further erases
 */
struct nor29_request {
	bool holds_erase_lock;
};

void nor29_access_init(struct nor29_chip *chip);
void nor29_lock_range(struct nor29_chip *chip, u32 ofs, u32 len);
void nor29_unlock_range(struct nor29_chip *chip, u32 ofs, u32 len);
int nor29_ensure_read_mode(struct nor29_chip *chip);
int nor29_check_writable(const struct nor29_chip *chip);
int nor29_claim_all(struct nor29_chip *chip);
int nor29_claim_all_to_change(struct nor29_chip *chip);
void nor29_release_all(struct nor29_chip *chip);
void nor29_quiesce(struct nor29_chip *chip);
int nor29_claim(struct nor29_chip *chip, struct nor29_request *req, u32 ofs);
void nor29_release(struct nor29_chip *chip, u32 ofs);
void nor29_request_wait_for_erase(struct nor29_chip *chip, struct nor29_request *req);
bool nor29_try_lock_other_bank(struct nor29_chip *chip, u32 ofs);
void nor29_unlock_other_bank(struct nor29_chip *chip, u32 ofs);
void nor29_request_end(struct nor29_chip *chip, struct nor29_request *req);
int nor29_panic_claim(struct nor29_chip *chip);
void nor29_panic_release(struct nor29_chip *chip);
void nor29_erase_reserve(struct nor29_chip *chip, struct nor29_range range, bool on);
void nor29_erase_started(struct nor29_chip *chip, bool may_suspend);
void nor29_erase_update(struct nor29_chip *chip);
int nor29_read(struct nor29_chip *chip, u32 ofs, size_t len, size_t *retlen, u8 *buf);

/* protect.c */
u32 nor29_locked_lanes(struct nor29_chip *chip, u32 ofs);
u32 nor29_read_protection(struct nor29_chip *chip, u32 sector);
int nor29_check_unlocked(struct nor29_chip *chip, u32 ofs);
int nor29_is_locked(struct nor29_chip *chip, u32 ofs, u32 len);
int nor29_protect_sector(struct nor29_chip *chip, u32 sector, bool force_pulse);
int nor29_unprotect_all(struct nor29_chip *chip, bool wp_may_hide, bool *wp_hides);

/* lock.c */
void nor29_warn_of_lock_changes(const struct nor29_chip *chip);
int nor29_lock(struct nor29_chip *chip, u32 ofs, u32 len);
int nor29_unlock(struct nor29_chip *chip, u32 ofs, u32 len);

/* program.c */
int nor29_program_zeros(struct nor29_chip *chip, u32 ofs, u32 len);
int nor29_program_otp(struct nor29_chip *chip, u32 ofs, u32 len, size_t *retlen,
		      const u8 *buf);
int nor29_write(struct nor29_chip *chip, u32 ofs, size_t len, size_t *retlen,
		const u8 *buf);
int nor29_panic_write(struct nor29_chip *chip, u32 ofs, size_t len, size_t *retlen,
		      const u8 *buf);

/* erase.c */
int nor29_check_blank(struct nor29_chip *chip, u32 ofs, u32 len);
int nor29_erase(struct nor29_chip *chip, struct erase_info *instr);
int nor29_panic_erase(struct nor29_chip *chip, struct erase_info *instr);

/* otp.c */
void nor29_otp_init(struct nor29_chip *chip);

/* answers.c */
void nor29_keep_answers(const struct nor29_chip *chip, u8 expected_maker);
void nor29_answers_init(void);
void nor29_answers_exit(void);

/* core.c */
bool nor29_is_read_only(const struct nor29_board *board);
struct nor29_chip *nor29_create(struct map_info *map, const char *name,
				const struct nor29_board *board);
void nor29_stop(struct nor29_chip *chip);
void nor29_announce(struct nor29_chip *chip);

/* map.c */
int nor29_map_driver_register(void);
void nor29_map_driver_unregister(void);

#endif /* __NOR29_H */
