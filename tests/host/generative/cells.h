/* SPDX-License-Identifier: GPL-2.0-only */
/* The chip's array. Sectors are numbered through the dies, and share nothing with the driver. */
#ifndef CELLS_H
#define CELLS_H

#define MAX_DIES	2
#define DIE_SECTORS	16384
#define MAX_DATA	2048
#define MAX_OOB		64
#define MAX_SECTOR	(MAX_DATA + MAX_OOB)
#define MARKER_SIZE	6

struct part {
	const char *compatible;
	/* From the datasheets */
	unsigned int dies, data_size, size, marker_at;
	u8 device_id;
	bool multi_level;
	unsigned int flips_in_use;
	unsigned int access_ns, reset_ns, erase_ns, program_ns;
	/* From Documentation/and-format.md */
	unsigned int block_pages, free_at, free_size, checksum_at, checksum_size;
	unsigned int bch_m, strength, pieces;
};

extern const struct part parts[];
extern const struct part *part;
extern const u8 marker[MARKER_SIZE];

/* One bit for each bit of a sector. */
struct bits {
	union {
		u8 bytes[MAX_SECTOR];
		u64 words[MAX_SECTOR / 8];
	};
};

/* Counts "i" through the words of a sector. */
#define for_each_word() for (unsigned int i = 0, _words = part->size / 8; i < _words; i++)

/**
 * struct flaws - how a sector differs from what it was meant to hold
 * @cells: what it does hold
 * @loose: bits that read differently from time to time, until they are erased
 * @hidden: wrong or loose bits that no status has told of
 * @stuck: bits that no operation changes
 * @stuck_shows: the chip's own verify sees those, and fails the operation
 */
struct flaws {
	struct bits cells, loose, hidden, stuck;
	bool stuck_shows;
};

enum change { CHANGE_ERASE, CHANGE_PROGRAM, CHANGE_REWRITE };

/* What a program or erase leaves. The first five come with a failed status. */
enum result {
	LEAVES_SLIGHT,		/* a few wrong bits, and I/O6 set */
	LEAVES_RUIN,		/* far more than ECC covers */
	LEAVES_OLD,		/* nothing changed */
	LEAVES_RIGHT,		/* nothing wrong */
	LEAVES_SHAKY,		/* a few loose bits */
	LEAVES_PASSED,
	LEAVES_UNBEGUN,
	LEAVES_BEGUN,		/* a handful of bits changed */
	LEAVES_HALF,
	LEAVES_NEARLY,		/* all but a handful */
	LEAVES_BEGUN_LOOSE,	/* the same three, and those bits are loose */
	LEAVES_HALF_LOOSE,
	LEAVES_NEARLY_LOOSE,
};

#define FAILURE_NAMES	"slight ruin old right shaky"
#define CUT_NAMES	"done unbegun begun half nearly begun-loose half-loose nearly-loose"

enum { FAILS_PROGRAM = 1, FAILS_ERASE = 2, FAILS_ONCE = 4 };

/**
 * struct sector - one sector
 * @meant: what its programs and erases were to leave
 * @own: room for @meant, once that is no longer shared
 * @flaws: NULL if it has never differed from @meant
 * @changed_at: the number of the last program or erase begun on it
 * @written_at: the same for the last one that passed
 * @burst_run: the last run of chip-wide failures that hit it, or 0
 * @burst: the number of the burst that this run was part of
 * @request: the number of the request in which it hit
 * @recurs: a burst with gaps has failed it again, after other operations passed
 * @fails: FAILS_* flags
 * @leaves: the enum result of those failures
 * @additions: Programs (1) and (3) since the last erase
 * @defiance: how many programs and erases in a row it has failed; a cut changes nothing
 * @factory_bad: it may never be changed
 * @unsound: its last change failed or was cut
 * @cut: its loose bits are from a cut
 * @at_fault: it has failed through a defect of its own
 * @accounted: its retirement has been judged
 * @touched: it differs from the chip that the sequence began with
 */
struct sector {
	const struct bits *meant;
	struct bits *own;
	struct flaws *flaws;
	unsigned int changed_at, written_at;
	unsigned int burst_run, burst, request;
	bool recurs;
	u8 fails, leaves, additions;
	unsigned int defiance;
	bool factory_bad, unsound, cut, at_fault, accounted, touched;
};

struct array;

extern const struct sector *sectors;
extern const struct bits blank;
/* Decides torn bits and how loose ones read. Each step seeds it anew. */
extern u64 chance;

struct array *array_new(void);
void array_keep(void);
void array_use(struct array *array);
void *scratch_alloc(size_t size);
struct sector *sector_edit(unsigned int number);
void sector_make_bad(unsigned int number, unsigned int kind);

unsigned int bits_count(const struct bits *bits);
const struct bits *sector_cells(const struct sector *sector);
unsigned int sector_wrong_bits(const struct sector *sector, struct bits *wrong);
const struct bits *sector_sense(unsigned int number, struct bits *room);
enum result sector_change(unsigned int number, enum change change, const struct bits *data,
			  enum result result);
void sector_flip(unsigned int number, unsigned int count, bool loose);
void sector_flip_from(unsigned int number, unsigned int byte, unsigned int count);
void sector_weaken(unsigned int number, unsigned int column, unsigned int count);
void sector_stick(unsigned int number, unsigned int count, bool shows);

#endif
