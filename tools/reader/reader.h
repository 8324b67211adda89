/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * flash-reader. Calls go down this list:
 *
 *	main.c		options, and the order of things
 *	report.c	what the owner gets to read
 *	diagnose.c	what the answers and the contents say of the wiring
 *	faults.c	which faulty data line would explain them
 *	dump.c		a sample or the whole chip, into files
 *	census.c	what is counted on the way
 *	vote.c		several reads made into one
 *	device.c	the MTD devices, which are opened read-only
 *	chip.c		finding the chip, and what its probe heard
 */
#ifndef READER_H
#define READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define __printf(string, first)	__attribute__((__format__(printf, string, first)))
#define __noreturn		__attribute__((__noreturn__))
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define BIT(number)		(1U << (number))

typedef uint8_t u8;
typedef uint32_t u32;

#define MAX_LINES	32
#define MAX_READS	15
#define MAX_SECTOR	2112
#define BURST_SECTORS	32
#define PAGE_BYTES	512
#define MARKER_SIZE	6
#define MAX_SHIFT	2
#define QUERY_SIZE	128
#define ABSENT		(-1L)

enum status { STATUS_OK, STATUS_ERROR, STATUS_USAGE, STATUS_DOUBTFUL, STATUS_MISWIRED };

/* main.c */
__noreturn __printf(1, 2) void die(const char *format, ...);
void *allocate(size_t count, size_t size);
__printf(1, 2) char *text_of(const char *format, ...);

/* chip.c */

enum family { AND, SUPERAND, NOR, FAMILIES };

/* An MTD device, as a range of the chip. */
struct piece {
	int fd;
	u32 start;
	u32 size;
};

/**
 * struct chip - a chip that a driver has probed
 * @family: which driver
 * @name: its platform device
 * @answers: the driver's record, as words of the form key=value
 * @lines: data lines of one chip
 * @dies: 1 but for AND
 * @sectors: in all; for the others than AND, of an arbitrary size
 * @data_size: a sector's data bytes
 * @sector_size: the same with its OOB bytes
 * @pieces: the devices to read it through; none after a failed probe
 * @piece_count: how many
 * @by_pages: superAND only: use no long reads
 * @obstacle: why a chip that the driver has accepted cannot be read, or NULL
 */
struct chip {
	enum family family;
	char *name;
	char *answers;
	unsigned int lines;
	unsigned int dies;
	u32 sectors;
	u32 data_size;
	u32 sector_size;
	struct piece *pieces;
	unsigned int piece_count;
	bool by_pages;
	const char *obstacle;
};

extern const char *const family_names[FAMILIES];

void find_chip(struct chip *chip, const char *name);
const char *answer_text(const struct chip *chip, const char *key);
long answer_number(const struct chip *chip, const char *key);
long answer_code(const struct chip *chip, const char *key, unsigned int index);
bool answer_query(const struct chip *chip, u8 *query);
const char *line_name(const struct chip *chip, unsigned int line);
unsigned int bus_bytes(const struct chip *chip);
unsigned int first_line_of(const struct chip *chip, unsigned int lane);

/* device.c */
void open_chip(struct chip *chip);
int read_sectors(const struct chip *chip, u32 first, u32 count, u8 *buf);
int read_bytes(const struct chip *chip, u32 offset, u32 len, u8 *buf);

/* vote.c */

/**
 * struct sector - the outcome of reading one
 * @number: counted over all dies
 * @error: 0, EBADMSG if the chip calls the data bad, or why there is none
 * @votes: reads that counted
 * @unstable: some bytes have dissent
 * @bytes: each bit as most reads gave it
 * @wavering: the bits that differed between reads
 * @dissent: for each byte, the most reads that were outvoted on one bit
 */
struct sector {
	u32 number;
	int error;
	unsigned int votes;
	bool unstable;
	u8 bytes[MAX_SECTOR];
	u8 wavering[MAX_SECTOR];
	u8 dissent[MAX_SECTOR];
};

void vote(const struct chip *chip, unsigned int reads, u32 first, u32 count,
	  struct sector *sectors);

/* census.c */

/* A pattern of three bytes, twice, where the marker belongs. */
struct lookalike {
	u8 bytes[MARKER_SIZE / 2];
	u32 count;
};

/**
 * struct census - what the sectors that were read have shown
 * @sectors: how many were read
 * @unreadable: those with an error
 * @last_error: the last one's
 * @unstable_sectors: those that differed between reads
 * @unstable_bytes: the bytes that did
 * @first_unstable: the offsets in the dump of the first few
 * @unstable_bits: by data line
 * @values: how often each byte lane has had each value
 * @markers: AND sectors with the marker, by how late it comes, from -MAX_SHIFT on
 * @marked: by die, those that have it in place
 * @unmarked_blank: by die, those that are erased instead
 * @unmarked_used: by die, the rest
 * @lookalikes: the commonest other patterns in its place
 * @uniform: sectors that repeat one byte
 * @prints: a fingerprint of each sector
 * @pages_agree: pages, not uniform, that read alone as they did in a long read
 * @pages_differ: those that did not
 */
struct census {
	u32 sectors;
	u32 unreadable;
	int last_error;
	u32 unstable_sectors;
	u32 unstable_bytes;
	u32 first_unstable[4];
	u32 unstable_bits[MAX_LINES];
	u32 values[MAX_LINES / 8][256];
	u32 markers[2 * MAX_SHIFT + 1];
	u32 marked[2];
	u32 unmarked_blank[2];
	u32 unmarked_used[2];
	struct lookalike lookalikes[8];
	u32 uniform;
	u32 *prints;
	u32 pages_agree;
	u32 pages_differ;
};

enum likeness { CANNOT_TELL, ALIKE, UNLIKE };

extern const u8 marker[MARKER_SIZE];

void census_begin(struct census *census, const struct chip *chip);
void census_add(struct census *census, const struct chip *chip, const struct sector *sector);
u32 census_level_count(const struct census *census, const struct chip *chip, unsigned int line,
		       bool level);
enum likeness census_compare(const struct census *census, u32 distance);
bool is_uniform(const u8 *bytes, size_t len);

/* dump.c */

struct options {
	const char *chip;
	const char *dump;
	const char *data;
	unsigned int reads;
	bool force;
	bool progress;
};

void check_outputs(const struct options *options);
bool data_name_is_taken(const struct options *options);
void take_sample(const struct chip *chip, const struct options *options, struct census *census);
void take_dump(const struct chip *chip, const struct options *options, struct census *census);

/* faults.c */

enum fault_kind { STUCK_LOW, STUCK_HIGH, SWAPPED };

struct fault {
	enum fault_kind kind;
	unsigned int line;
	unsigned int other;
};

struct faults {
	unsigned int count;
	struct fault list[2 * 16 + 16 * 15 / 2];
};

/**
 * struct clue - an answer whose true value is known
 * @sent: the commands that led to it, up to a 0
 * @meant: what the first must arrive as, if not as it was sent
 * @right: what the chip gives
 * @also_right: or this, unless it is 0
 * @ignored: lines on which it may give anything
 * @heard: what came
 * @weak: a garbled command may give the same, so it speaks for no fault
 */
struct clue {
	u8 sent[5];
	u8 meant;
	u32 right;
	u32 also_right;
	u32 ignored;
	u32 heard;
	bool weak;
};

struct clues {
	unsigned int count;
	struct clue list[16];
};

bool clues_are_right(const struct clues *clues);
unsigned int find_faults(const struct clues *clues, unsigned int lines, struct faults *faults);
void print_faults(FILE *out, const struct chip *chip, const struct faults *faults);

/* diagnose.c */

/**
 * struct diagnosis - the verdict on the wiring
 * @miswired: a dump would be wrong
 * @lines_suspect: because of a data line or a strobe
 * @shift: by how many bytes the data comes late
 * @dies: how the two dies compare
 * @text: what was found, in whole lines
 */
struct diagnosis {
	bool miswired;
	bool lines_suspect;
	int shift;
	enum likeness dies;
	char *text;
};

void diagnose(const struct chip *chip, const struct census *census, struct diagnosis *diagnosis);

/* report.c */
void report(const struct chip *chip, const struct options *options, const struct census *census,
	    const struct diagnosis *diagnosis, bool dumped);

#endif /* READER_H */
