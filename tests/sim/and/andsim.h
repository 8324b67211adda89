/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A model of Hitachi's AND flash. It reads top-down: bus.c turns pins and
 * windows into cycles, commands.c follows a die through its command sequences,
 * and cells.c programs and erases.
 */
#ifndef ANDSIM_H
#define ANDSIM_H

#include "../common/sim.h"

#define ANDSIM_MAX_DIES		2
#define ANDSIM_SECTORS		16384
#define ANDSIM_BLOCK_SECTORS	8
#define ANDSIM_MAX_SECTOR_SIZE	2112
#define ANDSIM_MAX_STUCK_BITS	4096
#define ANDSIM_HISTORY		4096

/* The numbers are those of the lines in board.dtsi. */
enum andsim_pin {
	PIN_IO0,
	PIN_CE0 = 8,
	PIN_CE1,
	PIN_RES,
	PIN_OE,
	PIN_WE,
	PIN_CDE,
	PIN_SC,
	PIN_RDY0,
	PIN_RDY1,
	PIN_RDY_BOTH,
	ANDSIM_PINS
};

#define ANDSIM_IO_PINS		GENMASK(7, 0)

/* The commands come first, so that each indexes its own counter. */
enum andsim_stat {
	CMD_READ1,
	CMD_READ2,
	CMD_READ_ID,
	CMD_PROGRAM1,
	CMD_PROGRAM2,
	CMD_PROGRAM3,
	CMD_PROGRAM4,
	CMD_ERASE,
	CMD_BLOCK_ERASE,
	CMD_ERASE_VERIFY,
	CMD_RECOVERY_READ,
	CMD_RECOVERY_WRITE,
	CMD_READ_STATUS,
	CMD_CLEAR_STATUS,
	CMD_RESET,
	ANDSIM_COMMANDS,
	STAT_STATUS_READS = ANDSIM_COMMANDS,
	STAT_BUSY_STATUS_READS,
	STAT_DEEP_STANDBY,
	STAT_BOTH_BUSY,
	STAT_PROGRAMMED_TWICE,
	STAT_FAILURES,
	STAT_FAILURES_LOST,
	STAT_FAILED_REUSED,
	ANDSIM_STATS
};

struct andsim_time {
	u32 typical_us;
	u32 max_us;
};

/**
 * struct andsim_part - what a datasheet says of one part; times are in ns
 * @name: part number
 * @device_id: second identifier code
 * @dies: how many
 * @sectors: in each
 * @unknown: the driver does not know it, so the board has to describe it
 * @data_size: bytes before the control bytes
 * @sector_size: bytes in all
 * @marker_column: where a good sector has its marker
 * @commands: a bit for each command that it has
 * @multi_level: the HN29V25611A's design: column addresses, a busy period
 *	when reading, status I/O6, and no second program of a column
 * @busy: how long each program and erase takes
 * @t_wsd: last sector address to first SC, when the sector must be fetched
 * @t_sac: SC to valid output
 * @t_rp: RES high to CE low
 * @t_cdss: CDE low to the first SC of program data
 * @t_cwcc: write cycle time within Program (3), where it is special
 * @t_oer: WE high to OE low, for data
 * @t_sw: SC low to WE low
 * @t_cdsh: SC high to CDE high
 */
struct andsim_part {
	const char *name;
	u8 device_id;
	unsigned int dies;
	unsigned int sectors;
	bool unknown;
	unsigned int data_size;
	unsigned int sector_size;
	unsigned int marker_column;
	u32 commands;
	bool multi_level;
	struct andsim_time busy[ANDSIM_COMMANDS];
	u32 t_wsd;
	u32 t_sac;
	u32 t_rp;
	u32 t_cdss;
	u32 t_cwcc;
	u32 t_oer;
	u32 t_sw;
	u32 t_cdsh;
};

/* How a sector fails. */
#define FAIL_PROGRAM	BIT(0)
#define FAIL_ERASE	BIT(1)
#define FAIL_IO6	BIT(2)	/* the status says that ECC may cover it */
#define FAIL_SLIGHTLY	BIT(3)	/* and the part's minimum ECC does */
#define FAIL_ONCE	BIT(4)
#define FAIL_UNCHANGED	BIT(5)	/* the cells stay as they were */

/*
 * What has been done to a sector. The rules go by this and not by the contents,
 * so a flipped bit does not turn a legal command into a breach.
 */
struct andsim_sector {
	u64 control_used;	/* a bit for each control byte that is programmed */
	u8 additions;		/* Programs (1) and (3) since the last erase */
	u8 fails;
	bool factory_bad:1;
	bool erased:1;
	bool data_used:1;
	bool torn:1;
	bool has_failed:1;
	bool has_stuck_bits:1;
};

struct andsim_stuck_bit {
	u16 sector;
	u16 bit:15;
	u16 level:1;
};

/* Everything besides the cells that lasts without power. Die 1 follows die 0. */
struct andsim_wear {
	unsigned int stuck_count;
	struct andsim_stuck_bit stuck[ANDSIM_MAX_STUCK_BITS];
	struct andsim_sector sectors[];
};

enum andsim_mode {
	MODE_STATUS,
	MODE_ID,
	MODE_ADDRESS,	/* waits for a sector address */
	MODE_OUTPUT,	/* SC shifts data out */
	MODE_INPUT,	/* SC shifts data in; 40h starts the program */
	MODE_CONFIRM,	/* waits for the last command cycle */
	MODE_ABANDONED,	/* CE rose in the middle of a program or erase command */
};

enum andsim_work { WORK_NONE, WORK_FETCH, WORK_WAKE, WORK_CHANGE };

#define STATUS_READY		BIT(7)
#define STATUS_ECC_MAY_COVER	BIT(6)
#define STATUS_ERASE_FAILED	BIT(5)
#define STATUS_PROGRAM_FAILED	BIT(4)
#define STATUS_NOT_ERASED	BIT(3)

struct andsim_die {
	struct andsim *chip;
	unsigned int number;

	enum andsim_mode mode;
	enum andsim_stat command;
	unsigned int address_cycles;
	unsigned int sector;	/* counted over the whole chip */
	unsigned int column;
	bool clocked;		/* SC has pulsed since the command */
	unsigned int blank_bytes;
	u8 buffer[ANDSIM_MAX_SECTOR_SIZE];

	enum andsim_work work;
	u64 work_ends;
	bool held;

	u8 flags;
	bool flags_read;
	bool must_clear;
	bool recoverable;

	u64 selected_at;
	u64 deselected_at;
	u64 written_at;
	u64 addressed_at;
	u64 fetched_at;
};

struct andsim_event {
	u16 sector;
	u8 command;
	bool ended;
};

struct andsim {
	struct sim sim;
	const struct andsim_part *part;
	unsigned int sectors;	/* in each die */
	struct andsim_wear *wear;
	struct andsim_die dies[ANDSIM_MAX_DIES];

	/* The bus. */
	u64 rose_at[ANDSIM_PINS];
	u64 fell_at[ANDSIM_PINS];
	u64 io_changed_at;
	u32 was_driven;
	bool clocked_in;	/* the last SC pulse latched data */
	bool output_valid;
	u8 output;
	bool late_ce;
	u32 fetch_us;
	u32 t_sac;
	int late_bytes;
	bool one_die;
	bool cde_low;

	/* Make the sector fail that the Nth operation from now hits. */
	u32 fail_countdown;
	u32 fail_period;
	u8 fail_how;

	struct andsim_event history[ANDSIM_HISTORY];
	unsigned int events;

	struct sim_wire wires[ANDSIM_PINS + 1];
	struct property_entry properties[5];
};

static inline struct andsim *to_andsim(struct sim *sim)
{
	return container_of(sim, struct andsim, sim);
}

static inline unsigned int andsim_sector_count(const struct andsim *chip)
{
	return chip->part->dies * chip->sectors;
}

static inline bool andsim_is_erase(enum andsim_stat command)
{
	return command == CMD_ERASE || command == CMD_BLOCK_ERASE;
}

static inline struct andsim_die *andsim_dies_end(struct andsim *chip)
{
	return chip->dies + chip->part->dies;
}

/* bus.c */
void andsim_window_write(struct sim *sim, u32 window, const u8 *buf, size_t len);
void andsim_window_read(struct sim *sim, u32 window, u8 *buf, size_t len);
void andsim_pins_changed(struct sim *sim, u32 old);
u32 andsim_sample_pins(struct sim *sim, u32 mask);

/* commands.c */
void andsim_latch_command(struct andsim_die *die, u8 code);
void andsim_latch_address(struct andsim_die *die, u8 byte);
void andsim_shift_in(struct andsim_die *die, const u8 *buf, size_t len);
void andsim_shift_out(struct andsim_die *die, u8 *buf, size_t len);
u8 andsim_read_register(struct andsim_die *die, bool cde);
void andsim_deselect(struct andsim_die *die);
void andsim_reset_die(struct andsim_die *die, enum sim_outcome outcome);
void andsim_start_work(struct andsim_die *die, enum andsim_work work, u64 ns);
void andsim_advance(struct sim *sim);

/* cells.c */
void andsim_begin_change(struct andsim_die *die);
void andsim_end_change(struct andsim_die *die, enum sim_outcome outcome);
void andsim_read_cells(struct andsim_die *die, u8 *buf, size_t len);
bool andsim_verify_erased(struct andsim_die *die);
void andsim_sector_loaded(struct sim *sim, size_t sector);
void andsim_make_fresh(struct andsim *chip, unsigned int sector);
void andsim_make_bad(struct andsim *chip, unsigned int sector, struct rnd_state *random);
void andsim_flip_bit(struct andsim *chip, unsigned int sector, unsigned int bit);
int andsim_stick_bit(struct andsim *chip, unsigned int sector, unsigned int bit, bool level);

/* controls.c */
extern const char *const andsim_stat_names[];
extern const struct sim_file andsim_files[];

#endif
