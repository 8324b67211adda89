/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * flash-reader. Calls go down this list:
 *
 *	main.c		options, and the order of things
 *	report.c	the report, below its first line
 *	verdict.c	its first line, and the exit status
 *	diagnose.c	what the answers and the contents say of the wiring
 *	faults.c	which faulty data line would explain them
 *	dump.c		the passes made into one dump, and its files
 *	passes.c	reading a sample, or the whole chip several times
 *	reference.c	bits that show whether each line still works
 *	census.c	what is counted on the way
 *	vote.c		several reads made into one
 *	output.c	files that never replace another
 *	progress.c	the progress bar
 *	device.c	the MTD devices, which are opened read-only
 *	chip.c		finding the chip, and what its probe heard
 */
#ifndef READER_H
#define READER_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>
#include <time.h>

#define __printf(string, first)	__attribute__((__format__(printf, string, first)))
#define __noreturn		__attribute__((__noreturn__))
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define BIT(number)		(1U << (number))

typedef uint8_t u8;
typedef uint32_t u32;

#define MAX_LINES	32
#define ADDRESS_BITS	32
/* AND's WE and CDE select a sector, so they count as one address line, with this number. */
#define AND_STROBES	31
#define MAX_READS	15
/* A sector in doubt is read this many times as often. */
#define DOUBT_FACTOR	3
/* A sector with more unstable bytes than this is noisy. */
#define FEW_UNSTABLE	64
#define MAX_SECTOR	2112
#define BURST_SECTORS	32
#define PAGE_BYTES	512
#define MARKER_SIZE	6
#define MAX_SHIFT	2
#define QUERY_SIZE	128
#define ABSENT		(-1L)

enum status {
	STATUS_OK, STATUS_ERROR, STATUS_USAGE, STATUS_DOUBTFUL, STATUS_MISWIRED, STATUS_UNPROVEN,
};

/* main.c */

struct options {
	const char *chip;
	const char *dump;
	const char *data;
	unsigned int reads;
	bool force;
	bool progress;
};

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
 * @bus_bytes: the width of the bus, which two NOR chips may share
 * @high_byte_first: the high data lines carry the lower address
 * @dies: 1 but for AND
 * @sectors: in all; for the others than AND, of an arbitrary size
 * @data_size: a sector's data bytes
 * @sector_size: the same with its OOB bytes
 * @pieces: the devices to read it through; none after a failed probe
 * @piece_count: how many
 * @by_pages: superAND only: use no long reads
 * @has_table: AND only: the driver has found its table
 * @obstacle: why a chip that the driver has accepted cannot be read, or NULL
 */
struct chip {
	enum family family;
	char *name;
	char *answers;
	unsigned int lines;
	unsigned int bus_bytes;
	bool high_byte_first;
	unsigned int dies;
	u32 sectors;
	u32 data_size;
	u32 sector_size;
	struct piece *pieces;
	unsigned int piece_count;
	bool by_pages;
	bool has_table;
	const char *obstacle;
};

/* Data lines by their number, and NOR's address lines by their bit in a byte's offset. */
struct lines {
	u32 data;
	u32 address;
};

extern const char *const family_names[FAMILIES];

void find_chip(struct chip *chip, const char *name);
const char *driver_version(const struct chip *chip);
const char *answer_text(const struct chip *chip, const char *key);
long answer_number(const struct chip *chip, const char *key);
long answer_code(const struct chip *chip, const char *key, unsigned int index);
bool answer_query(const struct chip *chip, u8 *query);
const char *line_name(const struct chip *chip, unsigned int line);
char *line_names(const struct chip *chip, struct lines lines, const char *last_joint);
unsigned int first_line_of(const struct chip *chip, unsigned int lane);

/* device.c */
void open_chip(struct chip *chip);
int read_sectors(const struct chip *chip, u32 first, u32 count, u8 *buf);
int read_bytes(const struct chip *chip, u32 offset, u32 len, u8 *buf);
int ask_for_id(const struct chip *chip);

/* Whether a read with this result has given data. */
static inline bool is_answer(int error)
{
	return !error || error == -EBADMSG;
}

/* progress.c */

struct progress {
	bool shown;
	time_t began;
	int percent;
};

struct progress progress_begin(const struct options *options);
void progress_show(struct progress *progress, const char *what, u32 done, u32 total);
void progress_end(struct progress *progress);

/* output.c */

/* A file that has the name @draft until it is whole. */
struct output {
	char *draft;
	FILE *file;
};

bool name_is_taken(const char *name);
void check_is_new(const char *name);
bool names_are_one_file(const char *first, const char *second);
void output_open(struct output *output, const char *name);
bool output_reserve(const struct output *output, off_t size);
void output_discard(const struct output *output);
void output_open_scratch(struct output *output, const char *beside);
void output_put(const struct output *output, off_t at, const void *bytes, size_t len);
void output_get(const struct output *output, off_t at, void *bytes, size_t len);
void output_append(const struct output *output, const void *bytes, size_t len);
void output_close(struct output *output, const char *name);

/* vote.c */

/**
 * struct reads - what several reads of one sector gave
 * @count: how many there were
 * @errors: the result of each
 * @bytes: the data of each for which is_answer() holds
 */
struct reads {
	unsigned int count;
	int errors[DOUBT_FACTOR * MAX_READS];
	u8 bytes[DOUBT_FACTOR * MAX_READS][MAX_SECTOR];
};

/**
 * struct sector - the outcome of reading one
 * @number: counted over all dies
 * @error: 0, EBADMSG if the chip calls the data bad, or why there is none
 * @votes: reads that counted
 * @unstable: how many bytes differed between reads
 * @disturbed: a read failed in a way that unstable cells do not explain
 * @bytes: each bit as most reads gave it
 * @wavering: if @unstable, the bits that differed between reads
 * @dissent: if @unstable, the most reads that were outvoted on one bit of each byte
 */
struct sector {
	u32 number;
	int error;
	unsigned int votes;
	u32 unstable;
	bool disturbed;
	u8 bytes[MAX_SECTOR];
	u8 wavering[MAX_SECTOR];
	u8 dissent[MAX_SECTOR];
};

void read_until(const struct chip *chip, u32 number, struct reads *reads, unsigned int count);
bool reads_agree(const struct chip *chip, const struct reads *reads);
void vote(const struct chip *chip, u32 number, const struct reads *reads, struct sector *sector);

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
 * @noisy: sectors with very many unstable bytes
 * @disturbed: sectors with a read that unstable cells do not explain
 * @first_disturbed: the number of the first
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
	u32 noisy;
	u32 disturbed;
	u32 first_disturbed;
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

/* reference.c */

/* The bits in @mask of a byte have @value. @mask is 0 until such a byte has been found. */
struct reference {
	u32 sector;
	u32 at;
	u8 mask;
	u8 value;
};

/**
 * struct references - the bits that test a chip's lines
 * @pairs: for the data lines, and then for the address lines
 * @has_new: some have been added since the last check
 */
struct references {
	struct reference pairs[MAX_LINES + ADDRESS_BITS][2];
	bool has_new;
};

void references_offer(const struct chip *chip, struct references *known, u32 number,
		      const u8 *bytes);
int references_check(const struct chip *chip, const struct references *known,
		     struct lines *failed);
struct lines references_missing(const struct chip *chip, const struct references *known);

/* passes.c */

/**
 * struct failure - the first sign that the wiring or the chip has failed during the run
 * @error: 0 for none, EILSEQ if reference bits have changed, or why the chip does not answer
 * @pass: counted from 1; 0 is the sample, and the one after the last is the vote
 * @lines: those whose reference bits have changed
 */
struct failure {
	int error;
	unsigned int pass;
	struct lines lines;
};

/**
 * struct pass - one read of the whole chip, as its differences from the first
 * @sectors: how many of them count
 * @next: where its next difference lies in the scratch file
 * @end: where its differences end
 */
struct pass {
	u32 sectors;
	off_t next;
	off_t end;
};

/**
 * struct run - the reading of one chip
 * @chip: the chip
 * @options: what was asked for
 * @census: of the sample, and then of the dump
 * @references: found in the sample and in the first pass
 * @failure: reading stops once there is one, unless it is forced
 * @checked: sectors of this pass that were read before the last check that tested every line
 * @passes: as many as there are reads
 * @dump: the first pass, until the vote corrects it
 * @differences: a scratch file with each read that gave something else, or an error
 * @data: the dump without OOB bytes, if asked for
 * @list: the bytes in doubt, if there are any
 */
struct run {
	const struct chip *chip;
	const struct options *options;
	struct census census;
	struct references references;
	struct failure failure;
	u32 checked;
	struct pass passes[MAX_READS];
	struct output dump;
	struct output differences;
	struct output data;
	struct output list;
};

static inline bool has_dump(const struct run *run)
{
	return run->dump.draft;
}

static inline bool has_stopped(const struct run *run)
{
	return run->failure.error && !run->options->force;
}

static inline bool chip_is_lost(const struct run *run)
{
	return run->failure.error && run->failure.error != EILSEQ;
}

void check_wiring(struct run *run, unsigned int pass, u32 sectors_read);
void take_sample(struct run *run);
void read_passes(struct run *run);
void recall_reads(struct run *run, u32 number, const u8 *first, struct reads *reads);

/* dump.c */

/* The names that the files get. @dump is NULL if there are none. */
struct names {
	const char *dump;
	const char *data;
	const char *list;
};

void check_outputs(const struct options *options);
bool data_name_is_taken(const struct options *options);
void take_dump(struct run *run);
struct names choose_names(const struct run *run, bool suspect);
void save_dump(struct run *run, const struct names *names);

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
void print_faults(FILE *out, const struct chip *chip, const struct faults *faults,
		  const char *prefix);

/* diagnose.c */

/**
 * struct diagnosis - the verdict on the wiring
 * @miswired: a dump would be wrong
 * @lines_suspect: because of a data line or a strobe
 * @order_unproven: two data lines could be swapped with no sign of it
 * @shift: by how many bytes the data comes late
 * @dies: how the two dies compare
 * @advice: if @miswired, the fault and what to do, for the report's first line
 * @text: what was found, in whole lines
 */
struct diagnosis {
	bool miswired;
	bool lines_suspect;
	bool order_unproven;
	int shift;
	enum likeness dies;
	const char *advice;
	char *text;
};

const char *silence_causes(const struct chip *chip);
void diagnose(const struct chip *chip, const struct census *census, struct diagnosis *diagnosis);

/* verdict.c */

enum wiring { WIRING_SOUND, WIRING_UNPROVEN, WIRING_FAULTY };

/**
 * struct verdict - what the run comes to
 * @status: the exit status
 * @wiring: for the report
 * @suspect: there is a dump, and it may be wrong in bytes that are not listed
 * @from: the offset of the first such byte
 * @advice: the problem and what to do, or NULL if there is none
 * @detail: whole lines that replace the diagnosis, or NULL
 */
struct verdict {
	enum status status;
	enum wiring wiring;
	bool suspect;
	u32 from;
	const char *advice;
	const char *detail;
};

struct verdict judge(const struct run *run, const struct diagnosis *diagnosis);
void print_verdict(const struct run *run, const struct diagnosis *diagnosis,
		   const struct verdict *verdict, const struct names *names);

/* report.c */
void report(const struct run *run, const struct diagnosis *diagnosis,
	    const struct verdict *verdict, const struct names *names);

#endif /* READER_H */
