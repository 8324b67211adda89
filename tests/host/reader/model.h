/* SPDX-License-Identifier: GPL-2.0-only */
/* A small chip with its driver, in place of flash-reader's device.c, and a wire that comes off. */
#ifndef MODEL_H
#define MODEL_H

#include "reader.h"

#define MODEL_SECTORS	128
/* The sample of superAND and NOR leaves this sector out. */
#define LONE_SECTOR	77
#define FOR_GOOD	UINT32_MAX

/* The control lines are named by what their loss does. */
enum wire {
	DATA,
	ADDRESS,	/* NOR only */
	OUTPUT,		/* supply, CE, OE, RE, RES, DSE, RESET#: nothing drives the bus */
	COMMAND,	/* WE, CDE, CLE, ALE: the read command is lost */
	FETCH,		/* AND's WE, CDE: the same, but SC gives the sector that was read before */
	CLOCK,		/* SC, RE: the same byte comes again, and the rest comes late */
	READY,
	BYTE_MODE,	/* NOR's BYTE#: nothing drives the high byte */
	WIRES,
};

/* What an open line reads as. */
enum level { LOW, HIGH, NOISE, LAST_DRIVEN, LEVELS };

enum contents {
	FULL, BLANK, ONE_BIT, ONE_SECTOR, TWO_COPIES, UNSTABLE,
	FLAWLESS,	/* AND only: new, with no bad sector */
	NOISY_SECTOR,	/* AND only: new, and its one bad sector reads at random */
	CONTENTS,
};

struct board {
	const char *name;
	enum family family;
	unsigned int lines;
	const char *answers;
};

/* Time is counted in bytes read. */
struct outage {
	enum wire wire;
	unsigned int line;
	enum level level;
	u32 begins;
	u32 ends;
};

/**
 * struct timeline - when things happened in the last run
 * @now: the time
 * @passes: how many have begun
 * @pass_began: for each pass
 * @lone_read: when it came to LONE_SECTOR
 * @pass_ended: when it had read the last sector
 * @fetched: AND only: the sector of each die that was read last
 */
struct timeline {
	u32 now;
	unsigned int passes;
	u32 pass_began[MAX_READS];
	u32 lone_read[MAX_READS];
	u32 pass_ended[MAX_READS];
	u32 fetched[2];
};

/**
 * struct model - the chip
 * @board: which kind
 * @sector_size: with OOB bytes
 * @outage: the fault
 * @timeline: kept up to date by each read
 * @random: the last random number, which is never 0
 * @cells: what it holds
 * @weak: the bits of those that read at random
 */
struct model {
	const struct board *board;
	u32 sector_size;
	struct outage outage;
	struct timeline timeline;
	u32 random;
	u8 cells[MODEL_SECTORS * MAX_SECTOR];
	u8 weak[MODEL_SECTORS * MAX_SECTOR];
};

extern struct model model;

void model_fit(const struct board *board, enum contents contents);
bool model_has(const struct outage *outage);

/* The linker puts these in place of find_chip(), fsync() and exit(). */
void __wrap_find_chip(struct chip *chip, const char *name);
int __wrap_fsync(int fd);
__noreturn void __wrap_exit(int status);
__noreturn void __real_exit(int status);

int reader_main(int argc, char **argv);

#endif /* MODEL_H */
