/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * NOR simulator: one chip, or two side by side that share every pin but data
 *
 * An "addr" counts bytes within one chip, an "offset" bytes on the bus. The
 * array holds one chip after the other, each word with DQ0-7 first.
 */
#ifndef NOR29SIM_H
#define NOR29SIM_H

#include <linux/bitmap.h>
#include <linux/mtd/map.h>
#include <linux/sizes.h>

#include "../common/sim.h"
#include "parts.h"

#define NOR_MAX_CHIPS	2
#define NOR_CYCLE_NS	90	/* the -90 speed grade */
#define NOR_MAP_DRIVER	"nor29sim-map"

enum nor_pin { NOR_RESET, NOR_WP, NOR_ACC, NOR_VID, NOR_RDY, NOR_PINS };

enum nor_stat {
	NOR_READS,
	NOR_WRITES,
	NOR_STATUS_READS,
	NOR_OTHER_BANK_READS,
	NOR_IGNORED_WRITES,
	NOR_PROGRAMS,
	NOR_BYPASS_PROGRAMS,
	NOR_ACCELERATED_PROGRAMS,
	NOR_SECTOR_ERASES,
	NOR_CHIP_ERASES,
	NOR_SUSPENDS,
	NOR_RESUMES,
	NOR_REFUSALS,
	NOR_FAILURES,
	NOR_IDS,
	NOR_QUERIES,
	NOR_OTP_ENTRIES,
	NOR_PROTECT_PULSES,
	NOR_UNPROTECT_PULSES,
	NOR_HARDWARE_RESETS,
	NOR_STATS
};

/* What a read returns while no algorithm runs. */
enum nor_mode {
	NOR_MODE_ARRAY,
	NOR_MODE_ID,
	NOR_MODE_QUERY,
	NOR_MODE_PROTECT,
	NOR_MODE_VERIFY,
};

/* The cycles of a command that have come so far. */
enum nor_step {
	NOR_STEP_NONE,
	NOR_STEP_AA,
	NOR_STEP_55,
	NOR_STEP_A0,
	NOR_STEP_80,
	NOR_STEP_80_AA,
	NOR_STEP_80_55,
	NOR_STEP_BYPASS_90,
};

enum nor_phase {
	NOR_IDLE,
	NOR_RUNNING,
	NOR_SUSPENDING,
	NOR_SUSPENDED,
	NOR_FAILED,		/* DQ5 is up */
};

enum nor_fate {
	NOR_SUCCEEDS,
	NOR_FAILS,
	NOR_DOES_NOTHING,	/* and no status bit says so */
};

enum nor_pulse { NOR_NO_PULSE, NOR_PROTECT_PULSE, NOR_UNPROTECT_PULSE };
enum nor_cut_phase { NOR_CUT_ANY, NOR_CUT_ZEROING, NOR_CUT_ERASING };

/* What only some of the vendors' models do. README.md describes each. */
enum nor_quirk {
	NOR_DEAF_SUSPEND,
	NOR_SUSPEND_ONE_BANK,
	NOR_BYPASS_ONE_BANK,
	NOR_EXIT_BY_RESET,
	NOR_QUIET_WINDOW,
	NOR_NO_OTP_LOCK,
	NOR_WP_IN_VERIFY,
	NOR_QUIRKS
};

/* What follows the chip in its window. */
enum nor_beyond { NOR_BEYOND_NOTHING, NOR_BEYOND_MIRROR, NOR_BEYOND_CHIP, NOR_BEYOND_SMALL };

/* An automatic program or erase. */
struct nor_op {
	enum nor_phase phase;
	enum nor_fate fate;
	bool held;		/* it began while the chip was stuck */
	bool otp;		/* on the OTP cells */
	unsigned int banks;	/* a mask of the banks that it keeps busy */
	u64 due;		/* when the phase ends */
	u64 left;		/* work to do, as of the last start or suspend */
	u64 resumed;		/* when, or 0 */
};

/* What a chip keeps without power, apart from the main array. */
struct nor_retained {
	unsigned long protected_groups;
	bool otp_protected;
	u8 otp[SZ_64K];
};

struct nor_chip {
	struct nor_sim *nor;
	struct nor_chip *next;	/* on the bus, or NULL */
	unsigned int index;
	size_t base;		/* of its cells in the array */
	struct nor_retained *retained;

	/* All that follows is lost at reset. */
	enum nor_mode mode;
	enum nor_step step;
	unsigned int mode_bank;
	bool query_from_id;
	bool otp_mode;
	bool otp_undefined;		/* until the mode is entered again */
	bool bypass;
	unsigned int bypass_banks;	/* where a bypass reset is heard */
	unsigned int bypass_home;	/* the bank in which the mode was entered */

	struct nor_op *busy;		/* what holds RY/BY# low, or NULL */
	u8 toggles;
	unsigned int status_reads;

	struct nor_op program;
	unsigned int program_addr;
	u16 program_data;

	struct nor_op erase;
	DECLARE_BITMAP(selected, NOR_MAX_SECTORS);
	bool whole_chip;
	u64 window_end;			/* more sectors are taken until then */

	enum nor_pulse pulse;
	unsigned int pulse_addr;
	unsigned int pulses;		/* in a row, of this kind at this place */
	u64 pulse_start;
	bool unprotecting;
	unsigned int unprotects;	/* pulses that have worked since the last protect */
};

/* Set through debugfs. A count of 0 turns its fault off. */
struct nor_faults {
	u32 chips;		/* a mask of the chips that the next five affect */
	u32 fail_program;	/* the Nth from now fails */
	u32 fail_erase;
	u32 lag_percent;	/* algorithms take that much longer */
	u32 protect_pulses;	/* it takes that many to change protection */
	u32 finish_at_read;	/* an algorithm ends during its Nth status read */
	u32 fail_silently;
	u32 fail_again;		/* so does every one after the Nth */
	u32 erase_us;		/* replaces the datasheet's time for a sector */
	u32 boot_lag;		/* unprotect pulses that the sectors under WP# need on top */
	enum nor_cut_phase cut_phase;
	unsigned long quirks;
};

struct nor_sim {
	struct sim sim;
	const struct nor_part *part;
	const struct nor_family *family;
	unsigned int nr_chips;
	unsigned int chip_width;	/* bytes */
	unsigned int reg_shift;		/* from addr to the level of pin A0 */
	bool crossed_lanes;
	bool factory_otp;
	u32 size;			/* of all chips, in bytes */
	enum nor_beyond beyond;
	struct map_info map;

	struct nor_chip chips[NOR_MAX_CHIPS];
	struct nor_faults faults;
	enum sim_op begun;		/* by the write cycle in progress */

	u64 pin_changed[NOR_PINS];
	u64 reset_fell;
	u64 reset_takes_ns;
	u64 pins_settled;		/* no pin rule can be broken after this */

	u16 maker;
	u16 device;
	bool query_silent;
	u8 query[NOR_QUERY_SIZE];
	struct nor_layout layout;
};

static inline struct nor_sim *to_nor(struct sim *sim)
{
	return container_of(sim, struct nor_sim, sim);
}

static inline struct nor_sim *map_to_nor(struct map_info *map)
{
	return container_of(map, struct nor_sim, map);
}

#define nor_breach(chip, rule, ...)	sim_breach(&(chip)->nor->sim, rule, __VA_ARGS__)

/* Two chips side by side count as one. */
static inline void nor_count(const struct nor_chip *chip, enum nor_stat stat)
{
	if (!chip->index)
		chip->nor->sim.stats[stat]++;
}

static inline bool nor_is(const struct nor_chip *chip, enum nor_vendor vendor)
{
	return chip->nor->family->vendor == vendor;
}

static inline bool nor_faulty(const struct nor_chip *chip)
{
	return chip->nor->faults.chips & BIT(chip->index);
}

static inline bool nor_has(const struct nor_chip *chip, enum nor_quirk quirk)
{
	return chip->nor->faults.quirks & BIT(quirk);
}

static inline bool nor_pin(const struct nor_chip *chip, enum nor_pin pin)
{
	return sim_pin(&chip->nor->sim, pin);
}

static inline unsigned int nor_sector_at(const struct nor_chip *chip, unsigned int addr)
{
	return chip->nor->layout.sector_at[addr >> NOR_GRAIN_SHIFT];
}

static inline unsigned int nor_group_at(const struct nor_chip *chip, unsigned int addr)
{
	return chip->nor->layout.sectors[nor_sector_at(chip, addr)].group;
}

/* A mask with the bit of the bank that holds @addr. */
static inline unsigned int nor_bank_at(const struct nor_chip *chip, unsigned int addr)
{
	return addr < chip->nor->layout.upper_bank ? BIT(0) : BIT(1);
}

#define NOR_BOTH_BANKS	GENMASK(1, 0)

static inline bool nor_in_overlay(const struct nor_chip *chip, unsigned int addr)
{
	return addr - chip->nor->layout.overlay_start < chip->nor->family->overlay_size;
}

static inline bool nor_in_otp(const struct nor_chip *chip, unsigned int addr)
{
	return chip->otp_mode && nor_in_overlay(chip, addr);
}

static inline bool nor_suspended(const struct nor_chip *chip)
{
	return chip->erase.phase == NOR_SUSPENDED || chip->program.phase == NOR_SUSPENDED;
}

static inline u16 nor_word_of(const struct nor_chip *chip, const u8 *bytes)
{
	return chip->nor->chip_width == 2 ? bytes[0] | bytes[1] << 8 : bytes[0];
}

/* algorithm.c */
void nor_start_program(struct nor_chip *chip, unsigned int addr, u16 data);
void nor_start_sector_erase(struct nor_chip *chip, unsigned int addr);
void nor_add_sector(struct nor_chip *chip, unsigned int addr);
void nor_start_chip_erase(struct nor_chip *chip);
void nor_suspend(struct nor_chip *chip, unsigned int addr);
bool nor_resume(struct nor_chip *chip, unsigned int addr);
void nor_end_op(struct nor_chip *chip);
void nor_advance(struct nor_chip *chip);
void nor_interrupt(struct nor_chip *chip, enum sim_outcome outcome);

/* cells.c */
u16 nor_cells_read(struct nor_chip *chip, unsigned int addr);
u16 nor_cells_value(struct nor_chip *chip, unsigned int addr);
void nor_cells_program(struct nor_chip *chip, enum sim_outcome outcome);
void nor_cells_erase(struct nor_chip *chip, enum sim_outcome outcome);

/* chip.c */
void nor_update_ready(struct nor_sim *nor);
void nor_power_on(struct sim *sim);
void nor_power_off(struct sim *sim, enum sim_outcome outcome);
void nor_count_op(struct nor_sim *nor);
void nor_alarm(struct sim *sim);
void nor_bus_write(struct sim *sim, u32 offset, const u8 *buf, size_t len);
void nor_check_read_at_acc(struct nor_sim *nor, u32 offset);
void nor_bus_read(struct sim *sim, u32 offset, u8 *buf, size_t len);
void nor_pins_changed(struct sim *sim, u32 old_pins);
const char *nor_state(struct sim *sim);

/* command.c */
void nor_write_cycle(struct nor_chip *chip, unsigned int addr, u16 data);

/* controls.c */
extern const struct sim_file nor_controls[];

/* map.c */
map_word nor_map_read(struct map_info *map, unsigned long offset);
void nor_map_write(struct map_info *map, const map_word value, unsigned long offset);
void nor_memory_read(struct sim *sim, u32 offset, u8 *buf, size_t len);
void nor_memory_write(struct sim *sim, u32 offset, const u8 *buf);
void nor_map_init(struct nor_sim *nor);
bool nor_map_driver_wanted(void);
void nor_use_physmap(struct sim *sim);
extern struct platform_driver nor_map_driver;

/* protect.c */
bool nor_group_protected(const struct nor_chip *chip, unsigned int addr);
bool nor_shows_protected(const struct nor_chip *chip, unsigned int addr);
bool nor_write_protected(const struct nor_chip *chip, unsigned int addr);
bool nor_protect_setup(struct nor_chip *chip);
void nor_protect_write(struct nor_chip *chip, unsigned int addr, u8 command);
void nor_end_pulse(struct nor_chip *chip);

/* quick.c */
map_word nor_quick_read(struct map_info *map, unsigned long offset);
map_word nor_quick_read_two_banks(struct map_info *map, unsigned long offset);
void nor_quick_write(struct map_info *map, const map_word value, unsigned long offset);

/* read.c */
u16 nor_read_cycle(struct nor_chip *chip, unsigned int addr);
bool nor_reads_array(const struct nor_chip *chip, unsigned int addr, unsigned int len);

#endif
