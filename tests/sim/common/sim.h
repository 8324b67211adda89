/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the flash simulators share: the array, time, power, pins, the bus, the
 * board and the debugfs controls. A simulator adds only its chip's behaviour.
 *
 * Each simulator compiles its own copy, through a source file that includes
 * "../common/all.c", and names its struct sim_family in module_flash_sim().
 * That also gives it the parameters and controls in ../README.md.
 *
 * No hook except probe() may sleep. All the others but memory_read() and
 * memory_write() run with the simulator locked.
 */
#ifndef FLASH_SIM_H
#define FLASH_SIM_H

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/spinlock.h>

#define SIM_MAX_PINS	32
#define SIM_MAX_RULES	64
#define SIM_MAX_STATS	48
#define SIM_VISITS	8
#define SIM_NEVER	U64_MAX

enum sim_timing { SIM_TIMING_NONE, SIM_TIMING_TYPICAL, SIM_TIMING_MAX };

/* How far a program or erase got. */
enum sim_outcome {
	SIM_CLEAN,	/* it changed nothing */
	SIM_DONE,	/* it finished */
	SIM_TORN,	/* each of its bits went either way */
	SIM_UNSTABLE,	/* torn, and some bits differ from read to read */
};

/* Which share of a torn operation's bits changed. */
enum sim_tear { SIM_TEAR_ANY, SIM_TEAR_EARLY, SIM_TEAR_HALF, SIM_TEAR_LATE };

/* SIM_ANY_OP is only for the cut_on control. A rewrite counts as a program. */
enum sim_op { SIM_ANY_OP, SIM_PROGRAM, SIM_ERASE };

enum sim_dead_bus { SIM_BUS_ALIVE, SIM_BUS_00, SIM_BUS_FF, SIM_BUS_ASLEEP };

enum sim_window { SIM_COMMAND, SIM_ADDRESS, SIM_DATA, SIM_WINDOWS };

struct sim;

/**
 * struct sim_file - a debugfs control
 * @name: file name; NULL ends a table
 * @show: prints the contents; optional
 * @store: takes one trimmed line of what was written; optional
 */
struct sim_file {
	const char *name;
	void (*show)(struct sim *sim, struct seq_file *out);
	int (*store)(struct sim *sim, char *line);
};

/**
 * struct sim_wire - one GPIO of the flash device, for boards without a tree
 * @name: "ce" for ce-gpios; NULL ends a table
 * @index: position within that property
 * @pin: the simulator's line
 * @active_low: polarity
 */
struct sim_wire {
	const char *name;
	unsigned int index;
	unsigned int pin;
	bool active_low;
};

/**
 * struct sim_board - the flash device that the driver binds to
 * @driver: name of the platform driver, and so of the device
 * @node: child node to use under a device tree, unless node= names another.
 *	If the tree has no such child, the next three fields are used there too.
 * @compatible: for the software node
 * @properties: more for the software node, besides label; optional
 * @wires: the pins that are connected; optional
 * @data: platform data, which is copied; optional
 * @data_size: its size
 */
struct sim_board {
	const char *driver;
	const char *node;
	const char *compatible;
	const struct property_entry *properties;
	const struct sim_wire *wires;
	const void *data;
	size_t data_size;
};

/**
 * struct sim_family - one kind of chip
 * @default_part: used without part=
 * @size: of the structure that has struct sim as its first member
 * @pin_names: names of the lines, in order, ending with NULL
 * @idle_pins: the level of each line until the host drives it
 * @ready_pins: the lines set by sim_set_ready(), which have an interrupt
 * @data_pins: the data lines, if they are pins too
 * @stat_names: names of sim->stats[], ending with NULL
 * @files: the family's own controls; optional
 * @probe: checks sim->part, calls sim_array_init() and, if it has windows,
 *	sim_windows_init(), and fills in sim->board with memory that lasts
 * @power_on: puts the chip in its power-on state; also called after probe()
 * @power_off: ends everything in progress with the given outcome
 * @advance: the alarm is due (and now unset) or "stuck" was written: finish
 *	what is due by sim->now, and set the alarm for what is not
 * @write: bus write of @len bytes to a window or an address, the first byte on
 *	the lowest data lines. Calls sim_charge(). Not called on a dead bus.
 * @read: likewise
 * @pins_changed: sim->pins or sim->driven changed; not called without power
 * @sample_pins: levels of the lines in @mask, which the host does not drive
 *	and which are not ready pins; optional
 * @state: "idle" if a boot ROM could read the chip now, or else another word
 * @loaded: the "array" file replaced bytes in this unit; optional
 * @memory_read: with mapped=1, for a chip that has addresses instead of the three
 *	windows: the cycles that cover @len bytes at @offset in its window
 * @memory_write: likewise, one whole cycle
 */
struct sim_family {
	const char *default_part;
	size_t size;
	const char *const *pin_names;
	u32 idle_pins;
	u32 ready_pins;
	u32 data_pins;
	const char *const *stat_names;
	const struct sim_file *files;

	int (*probe)(struct sim *sim);
	void (*power_on)(struct sim *sim);
	void (*power_off)(struct sim *sim, enum sim_outcome outcome);
	void (*advance)(struct sim *sim);
	void (*write)(struct sim *sim, u32 where, const u8 *buf, size_t len);
	void (*read)(struct sim *sim, u32 where, u8 *buf, size_t len);
	void (*pins_changed)(struct sim *sim, u32 old_pins);
	u32 (*sample_pins)(struct sim *sim, u32 mask);
	const char *(*state)(struct sim *sim);
	void (*loaded)(struct sim *sim, size_t unit);
	void (*memory_read)(struct sim *sim, u32 offset, u8 *buf, size_t len);
	void (*memory_write)(struct sim *sim, u32 offset, const u8 *buf);
};

/**
 * struct sim_array - the cells
 * @bytes: contents; call sim_array_touch() before changing them directly
 * @size: of @bytes
 * @unit: bytes in a unit, the grain of snapshots and of loaded()
 * @state: zeroed memory for the family's non-volatile state, in snapshots too
 * @state_size: of @state
 * @weak: for each unit, NULL or a mask of the bits that read at random
 * @weak_units: how many have such a mask
 * @kept: the memory that outlives a reboot, if @bytes and @state are there
 * @earlier: what an earlier boot left there, until the probe has ended
 * @snapshot: NULL until one is taken
 */
struct sim_array {
	u8 *bytes;
	size_t size;
	size_t unit;
	void *state;
	size_t state_size;
	u8 **weak;
	size_t weak_units;
	u32 *kept;
	u8 *earlier;
	struct sim_snapshot *snapshot;
};

/**
 * struct sim_wires - what is wrong with the data lines
 * @low: those that are stuck low
 * @high: those that are stuck high
 * @swapped: two that have changed places
 * @loose: the number of one that fails now and then
 * @period: in one read cycle of so many; 0 if none does
 * @calm: cycles until it next does
 * @outage: not 0 while sim->outage is in progress or still to come
 */
struct sim_wires {
	u32 low;
	u32 high;
	u32 swapped;
	u32 loose;
	u32 period;
	u32 calm;
	u32 outage;
};

/**
 * struct sim_outage - a wire that comes off for a time
 * @wire: which kind, from outage.c
 * @mask: its bit among the data lines, address lines or pins
 * @level: what the open end reads as
 * @off: it is off now
 * @pins: the levels of the pins when it came off
 * @bytes: read from the bus since the control was written
 * @begins: the value of @bytes at which it comes off
 * @ends: and at which it is back
 */
struct sim_outage {
	unsigned int wire;
	u32 mask;
	bool level;
	bool off;
	u32 pins;
	u64 bytes;
	u64 begins;
	u64 ends;
};

struct sim_rule {
	const char *name;
	u32 count;
};

/* A recent call into the simulator, on the chip's clock. */
struct sim_visit {
	u64 began;
	u64 ended;
	u64 returned;	/* when the caller ran again; set without the lock */
	u64 overran;	/* how much later than @ended the caller ran again */
};

struct sim {
	/* For the family to read. */
	struct device *dev;
	const char *part;
	bool ready_pin;
	bool mapped;		/* the flash device has memory resources */
	u32 seed;
	enum sim_timing timing;
	u64 now;		/* the chip's clock, in ns */
	u32 pins;		/* levels on the host's side */
	u32 driven;		/* lines that the host drives */
	bool powered;
	bool scripted;		/* the cycle comes from the "bus" control, not from a driver */

	/* For the family to read and write. */
	struct sim_board board;
	struct sim_array array;
	unsigned int width;	/* bytes in a data cycle; 1 by default */
	u32 memory_size;	/* of the window that memory_read() serves */
	u32 busy_delay_ns;	/* a ready pin still reads high for this long */
	bool stuck;		/* hold what begins now; clear it on reset */
	bool host_lost_track;	/* set by power-on, scripts and lost cycles; the family clears it */
	u64 stats[SIM_MAX_STATS];

	/* Private to the common code. */
	const struct sim_family *family;
	raw_spinlock_t lock;	/* guards all of this and the family's state */
	u64 entered;
	u64 overshoot;
	u64 call_ns;
	u64 left;		/* when the last visit ended */
	u64 away_ns;		/* the host's own time since, which meets any shorter rule */
	u64 bus_ns;
	u64 own_ns;
	struct sim_visit visits[SIM_VISITS];
	unsigned int visit;
	u32 margin;
	u32 spread;
	s64 spread_ns;
	struct rnd_state spread_random;
	u32 dawdle_us;
	u32 hold_after;
	u64 alarm;
	u64 timer_due;
	struct hrtimer timer;
	struct rnd_state random;
	u64 ops;
	bool off_in_suspend;
	u32 sleeps;
	u32 stall_us;
	bool stalling;
	bool gpio_watched;
	u32 gpio_changes;	/* attempts since the fault was set */
	u32 gpio_fault_at;
	u32 gpio_faults;
	bool ready_unreadable;
	char hold_state[32];
	const char *held_in;
	u32 cut_after;
	enum sim_op cut_on;
	enum sim_outcome cut_mode;
	enum sim_tear tear;
	enum sim_dead_bus dead_bus;
	struct sim_wires wires;
	struct sim_outage outage;
	struct sim_rule rules[SIM_MAX_RULES];
	struct gpio_chip gpio;
	int irq_base;
	u32 ready;
	u64 falls_at[SIM_MAX_PINS];
	u32 irq_enabled;
	u32 irq_rising;
	u32 irq_falling;
	u32 irq_pending;
	bool windows;
	bool tracing;
	char *trace;
	size_t trace_len;
	char *reply;
	size_t reply_len;
	struct dentry *debugfs;
	struct gpiod_lookup_table *lookup;
	const struct resource *resources;
	unsigned int nr_resources;
	const char *flash_name;
	struct platform_device *flash;
};

/* Time. With timing=none nothing takes any, and no timing rule applies. */

static inline bool sim_timed(const struct sim *sim)
{
	return sim->timing != SIM_TIMING_NONE;
}

/* The cycle in progress takes @ns. The simulator's own work overlaps it. */
static inline void sim_charge(struct sim *sim, u64 ns)
{
	if (sim_timed(sim))
		sim->now += ns;
}

static inline u64 sim_duration(const struct sim *sim, u64 typical_ns, u64 max_ns)
{
	if (!sim_timed(sim))
		return 0;
	return sim->timing == SIM_TIMING_MAX ? max_ns : typical_ns;
}

s64 sim_deviation(struct sim *sim, u64 typical_ns, u64 max_ns);

/* As sim_duration(), for work inside the chip whose time the "spread" control varies. */
static inline u64 sim_work_time(struct sim *sim, u64 typical_ns, u64 max_ns)
{
	if (sim->spread && sim->timing == SIM_TIMING_TYPICAL)
		return typical_ns + sim_deviation(sim, typical_ns, max_ns);
	return sim_duration(sim, typical_ns, max_ns);
}

/* Have advance() called at @when, or earlier if an earlier alarm is set. */
static inline void sim_set_alarm(struct sim *sim, u64 when)
{
	if (when < sim->alarm)
		sim->alarm = when;
}

/* Rules. A name is a string constant with no spaces. */
__printf(3, 4) void sim_breach(struct sim *sim, const char *rule, const char *fmt, ...);
void sim_too_soon(struct sim *sim, const char *rule, u64 since, u64 min_ns);
void sim_check_timed_gap(struct sim *sim, const char *rule, u64 since, u64 min_ns);

/*
 * A breach unless @min_ns have passed since @since, an earlier sim->now. What
 * the simulator itself took to return to the host after @since does not count.
 */
static inline void sim_check_gap(struct sim *sim, const char *rule, u64 since, u64 min_ns)
{
	if ((min_ns > sim->away_ns || since > sim->left) && sim_timed(sim))
		sim_check_timed_gap(sim, rule, since, min_ns);
}

/*
 * Call this last when a program or erase has begun. If the power is to fail
 * here, it calls power_off() and returns false.
 */
bool sim_op_begun(struct sim *sim, enum sim_op kind);

/* Call this when a status read answers "busy": a test may stall that reader. */
static inline void sim_answered_busy(struct sim *sim)
{
	sim->stalling = sim->stall_us;
}

static inline u32 sim_random(struct sim *sim)
{
	return prandom_u32_state(&sim->random);
}

static inline u32 sim_random_below(struct sim *sim, u32 limit)
{
	return reciprocal_scale(sim_random(sim), limit);
}

/* One line of the cycle log. Bus cycles and pins are logged already. */
__printf(2, 3) void sim_trace_line(struct sim *sim, const char *fmt, ...);
#define sim_trace(chip, ...)					\
	do {							\
		struct sim *__sim = (chip);			\
								\
		if (unlikely(__sim->tracing))			\
			sim_trace_line(__sim, __VA_ARGS__);	\
	} while (0)

/* The array. It starts as FFh. Ranges may span units. */
int sim_array_init(struct sim *sim, size_t size, size_t unit, size_t state_size);
void sim_array_touch(struct sim *sim, size_t offset, size_t len);
void sim_array_read(struct sim *sim, size_t offset, u8 *buf, size_t len);
/* Clears the bits that are 0 in @data. */
void sim_array_program(struct sim *sim, size_t offset, const u8 *data, size_t len,
		       enum sim_outcome outcome);
/* Sets every bit. */
void sim_array_erase(struct sim *sim, size_t offset, size_t len, enum sim_outcome outcome);
/* Replaces the bytes by @data, or FFh if NULL. A tear can leave any bit wrong. */
void sim_array_rewrite(struct sim *sim, size_t offset, const u8 *data, size_t len,
		       enum sim_outcome outcome);

/* Pins. */
static inline bool sim_pin(const struct sim *sim, unsigned int pin)
{
	return sim->pins & BIT(pin);
}

void sim_set_ready(struct sim *sim, unsigned int pin, bool level);

/* The bus. */
static inline bool sim_bus_dead(const struct sim *sim)
{
	return !sim->powered || sim->dead_bus != SIM_BUS_ALIVE;
}

static inline u8 sim_dead_byte(const struct sim *sim)
{
	return sim->dead_bus == SIM_BUS_00 ? 0x00 : 0xff;
}

/* Makes the windows "command", "address" and "data". Set sim->width first. */
int sim_windows_init(struct sim *sim);

/* From within the simulator: these log the cycles and call the hook, unless the bus is dead. */
void sim_write_cycles(struct sim *sim, u32 where, const u8 *buf, size_t len);
void sim_read_cycles(struct sim *sim, u32 where, u8 *buf, size_t len);

/* For a map_info's accessors: these lock, call the hook and take the time. */
void sim_bus_write(struct sim *sim, u32 where, const void *buf, size_t len);
void sim_bus_read(struct sim *sim, u32 where, void *buf, size_t len);

/* Splits the first word off a control's line; "" when none is left. */
char *sim_next_word(char **text);

/* For any other way in. sim_leave() returns once the charged time has passed. */
unsigned long sim_enter(struct sim *sim);
void sim_leave(struct sim *sim, unsigned long flags);

int sim_register(const struct sim_family *family);
void sim_unregister(const struct sim_family *family);

#define module_flash_sim(family) module_driver(family, sim_register, sim_unregister)

#endif
