/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The Renesas 128 Mbit superAND flash, after datasheet revision 3.00 and the
 * behaviour of the vendor's Verilog model. Where both are silent, a comment
 * that begins "Assumed" gives the reading that was chosen.
 */
#ifndef SUPERANDSIM_H
#define SUPERANDSIM_H

#include "../common/sim.h"

#define SAND_SECTORS		8192
#define SAND_SECTOR_BYTES	2048
#define SAND_PAGE_BYTES		512
#define SAND_PAGES		(SAND_SECTOR_BYTES / SAND_PAGE_BYTES)

/* Times that are the same at both voltages, in ns. */
#define SAND_T_WB		200
#define SAND_T_RR		20
#define SAND_T_AR1		100
#define SAND_T_CR		100
#define SAND_T_WPS		100
#define SAND_T_WPH		100
#define SAND_T_DB		(5 * NSEC_PER_MSEC)
#define SAND_T_ARBSY		NSEC_PER_MSEC

enum sand_pin {
	SAND_CE, SAND_WP, SAND_DSE, SAND_RDY, SAND_PRE, SAND_MRES,
	SAND_CLE, SAND_ALE, SAND_WE, SAND_RE, SAND_IO,
};

#define SAND_IO_PINS		(0xffff << SAND_IO)

/* What drives CE: a GPIO, the bus's chip select, or a wire to ground. */
enum sand_ce { SAND_CE_GPIO, SAND_CE_BUS, SAND_CE_LOW };

enum sand_mode {
	SAND_IDLE,
	SAND_ID_ADDRESS,
	SAND_ID,
	SAND_READ_ADDRESS,
	SAND_READ,
	SAND_SEQUENTIAL_ADDRESS,
	SAND_SEQUENTIAL,
	SAND_AUTO_READ,
	SAND_INPUT_ADDRESS,
	SAND_INPUT,
	SAND_ERASE_ADDRESS,
	SAND_ERASE_CONFIRM,
	SAND_DEEP_BY_COMMAND,
	SAND_DEEP_BY_DSE,
};

/* Why the chip is busy. */
enum sand_task {
	SAND_READY,
	SAND_STARTING,
	SAND_WAKING,
	SAND_FETCHING,
	SAND_AUTO_FETCHING,
	SAND_STOPPING,
	SAND_PROGRAMMING,
	SAND_ERASING,
	SAND_REWRITING,
};

enum sand_stat {
	SAND_STAT_READ,
	SAND_STAT_SEQUENTIAL,
	SAND_STAT_FETCH,
	SAND_STAT_STOP,
	SAND_STAT_INPUT,
	SAND_STAT_PROGRAM,
	SAND_STAT_ERASE,
	SAND_STAT_REWRITE,
	SAND_STAT_PROTECTED,
	SAND_STAT_STATUS,
	SAND_STAT_STATUS_READ,
	SAND_STAT_ID,
	SAND_STAT_DEEP_BY_COMMAND,
	SAND_STAT_DEEP_BY_DSE,
	SAND_STAT_WAKE,
	SAND_STAT_AUTO_READ,
	SAND_STAT_DESELECTED,
	SAND_STAT_EXCUSED,
	SAND_STATS
};

/* One byte of non-volatile state for each sector. */
#define SAND_PROGRAMMED		GENMASK(SAND_PAGES - 1, 0)
#define SAND_SPOILED		BIT(4)
#define SAND_WORN		BIT(5)

struct sand_span {
	u32 typical;
	u32 max;
};

/* The times that depend on the voltage, in ns, by their datasheet symbols. */
struct sand_times {
	u32 wc, rc, ceh, cehs, rhw, rhws, rws, whr, ar2, srb, pd, pre, dbsy, rstp;
	u32 wp, wh, ds, dh, rp, reh, rhz;
	struct sand_span r, bsy, prog, ers, rewrite;
};

struct sand_part {
	const char *name;
	u8 device_code;
	u8 width;
	const struct sand_times *times;
};

/* What the chip forgets when its power goes. */
struct sand_state {
	enum sand_mode mode;
	bool started;		/* initialised since power came */
	bool auto_read_on;	/* PRE was high at that moment */
	bool auto_read_due;	/* PRE fell while the chip was busy */
	bool auto_read_forced;	/* that of power-on, which no other command replaces */
	bool auto_read_asleep;	/* it interrupts deep standby */
	bool status_output;	/* 70h hides the mode's own output */
	bool status_of_stop;	/* that 70h came while a read was stopping */
	bool failed;		/* I/O1 */
	bool failed_late;	/* I/O1 is set, but misses the next status */
	bool protected;		/* WP as 80h or 60h found it */
	bool wp_latched;	/* no other command has been taken since */
	bool wake_due;		/* C1h, until CE rises */
	bool ce_high_due;	/* a sequential read was stopped */
	bool ce_was_high;	/* since then */

	u8 address[4];
	unsigned int address_cycles;
	unsigned int sector;
	unsigned int first;	/* the byte in the sector that was addressed */
	unsigned int next;	/* the byte of the next data cycle */
	unsigned int end;	/* where the output ends */

	enum sand_task task;
	bool held;		/* by the "stuck" control */
	bool doomed;		/* the write in progress will fail */
	u64 pin_falls_at;	/* R/B lags behind the chip */
	u64 task_ends_at;

	/* When these last happened. */
	u64 ready_at, written_at, addressed_at, read_at, data_read_at, confirmed_at;
	u64 ce_rose_at, ce_fell_at, woken_at, wp_changed_at, dse_rose_at, pre_fell_at;

	u8 buffer[SAND_SECTOR_BYTES];
};

/* With the bus on pins: when its edges last came, and what is on the data lines. */
struct sand_strobes {
	u64 we_fell, we_rose, re_fell, re_rose, io_changed;
	u32 driven;
	u8 output[2];
};

struct sand {
	struct sim sim;
	const struct sand_part *part;
	const struct sand_times *t;
	struct sand_state s;

	bool on_pins;
	struct sand_strobes strobes;
	struct sand_times times_on_pins;
	enum sand_ce ce;
	bool wp_jumper;
	bool sagging;
	u32 fail_after;
	u32 reprograms;
	u32 die_after;
	enum sim_dead_bus die_as;

	char compatible[32];
	char node[64];
	struct sim_wire wires[SIM_MAX_PINS];
	struct property_entry properties[8];
};

static inline struct sand *to_sand(struct sim *sim)
{
	return container_of(sim, struct sand, sim);
}

static inline u8 *sand_sector_state(struct sand *chip, unsigned int sector)
{
	return (u8 *)chip->sim.array.state + sector;
}

static inline bool sand_protected(const struct sand *chip)
{
	return chip->wp_jumper || !sim_pin(&chip->sim, SAND_WP);
}

static inline bool sand_busy(const struct sand *chip)
{
	return chip->s.task != SAND_READY;
}

static inline bool sand_writing(const struct sand *chip)
{
	return chip->s.task >= SAND_PROGRAMMING;
}

static inline bool sand_deep(const struct sand *chip)
{
	return chip->s.mode == SAND_DEEP_BY_COMMAND || chip->s.mode == SAND_DEEP_BY_DSE;
}

static inline bool sand_reading(const struct sand *chip)
{
	return chip->s.mode == SAND_READ || chip->s.mode == SAND_SEQUENTIAL ||
	       chip->s.mode == SAND_AUTO_READ;
}

/* A page read or an auto read is over once its last byte has been read. */
static inline bool sand_read_is_open(const struct sand *chip)
{
	return chip->s.mode == SAND_SEQUENTIAL ||
	       (sand_reading(chip) && chip->s.next < chip->s.end);
}

static inline bool sand_inputting(const struct sand *chip)
{
	return chip->s.mode == SAND_INPUT_ADDRESS || chip->s.mode == SAND_INPUT;
}

static inline void sand_enter_mode(struct sand *chip, enum sand_mode mode)
{
	chip->s.mode = mode;
	chip->s.status_output = false;
	chip->s.status_of_stop = false;
	chip->s.auto_read_asleep &= mode != SAND_IDLE;
	chip->s.address_cycles = 0;
}

/* A bus controller waits out the gaps of 100 ns and less. On pins they are rules. */
static inline void sand_stretch(struct sand *chip, const char *rule, u64 since, u32 ns)
{
	if (chip->on_pins)
		sim_check_gap(&chip->sim, rule, since, ns);
	else if (chip->sim.now < since + ns)
		sim_charge(&chip->sim, since + ns - chip->sim.now);
}

/*
 * A driver that cannot know the chip's state has to try something that some
 * state objects to. Until its ID read succeeds, that is counted and no breach.
 */
static inline bool sand_excused(struct sand *chip)
{
	struct sim *sim = &chip->sim;

	if (sim->scripted || !(sim->host_lost_track || oops_in_progress))
		return false;
	sim->stats[SAND_STAT_EXCUSED]++;
	return true;
}

/* address.c */
void sand_address(struct sand *chip, u8 byte);

/* busy.c */
void sand_begin(struct sand *chip, enum sand_task task, u32 lag_ns, struct sand_span span);
void sand_begin_write(struct sand *chip, enum sand_task task);
void sand_open_auto_read(struct sand *chip);
void sand_begin_auto_read(struct sand *chip);
void sand_abort(struct sand *chip, enum sim_outcome outcome);
void sand_advance(struct sim *sim);

/* cells.c */
void sand_fetch(struct sand *chip);
void sand_check_unprogrammed(struct sand *chip);
void sand_apply_write(struct sand *chip, enum sim_outcome outcome);
void sand_spoil(struct sand *chip, unsigned int sector);
void sand_loaded(struct sim *sim, size_t sector);

/* commands.c */
void sand_command(struct sand *chip, u8 code);

/* controls.c */
extern const struct sim_file sand_files[];
extern const char *const sand_stat_names[];
const char *sand_mode_name(const struct sand *chip);
const char *sand_state_name(struct sim *sim);

/* cycles.c */
void sand_write(struct sim *sim, u32 window, const u8 *buf, size_t len);
void sand_read(struct sim *sim, u32 window, u8 *buf, size_t len);

/* pins.c */
void sand_end_sequential_stop(struct sand *chip);
void sand_ce_fell(struct sand *chip);
void sand_ce_rose(struct sand *chip);
void sand_pins_changed(struct sim *sim, u32 old_pins);
u32 sand_sample_pins(struct sim *sim, u32 mask);
void sand_power_on(struct sim *sim);
void sand_power_off(struct sim *sim, enum sim_outcome outcome);

/* strobes.c */
void sand_strobes_changed(struct sand *chip, u32 rose, u32 fell);
u32 sand_sample_io(struct sand *chip);

#endif /* SUPERANDSIM_H */
