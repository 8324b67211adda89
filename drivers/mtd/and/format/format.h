/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What is on a Hitachi AND chip: the parts, the sectors' ECC and the bad-sector
 * table. Documentation/and-format.md gives the bytes and the reasons.
 *
 * Nothing in this directory touches a chip, so the host tool builds all of it too.
 */
#ifndef HITACHI_AND_FORMAT_H
#define HITACHI_AND_FORMAT_H

#include <linux/bitmap.h>
#include <linux/types.h>

#define AND_MAKER_ID		0x07
#define AND_MAX_DIES		2
#define AND_MAX_OOB		64
#define AND_MAX_STRENGTH	8
#define AND_MAX_PARITY		15
#define AND_MARKER_SIZE		6

/*
 * A die starts with the homes, one sector for each page. The pool follows them: its
 * sectors, called slots, are spares or hold the table.
 */
#define AND_SECTORS		16384
#define AND_HOMES		15744
#define AND_POOL		(AND_SECTORS - AND_HOMES)
#define AND_MAX_FACTORY_BAD	327
#define AND_TABLE_SECTORS	23

/* Bytes within a sector's OOB area. */
struct and_span {
	u8 offset;
	u8 size;
};

/* The datasheet's time for one program or erase. */
struct and_duration {
	u32 typical_us;
	u32 max_us;
};

enum and_op_kind {
	AND_ERASE_SECTOR,
	AND_ERASE_BLOCK,
	AND_PROGRAM_ADD,	/* Program (1) */
	AND_PROGRAM_ERASED,	/* Program (2) */
	AND_PROGRAM_OOB,	/* Program (3) */
	AND_PROGRAM_REWRITE,	/* Program (4) */
	AND_PROGRAM_RECOVER,	/* data recovery write */
	AND_OP_KINDS
};

/**
 * struct and_die_type - one kind of die, and how its sectors are laid out
 * @device_id: second ID byte
 * @page_size: data bytes in a sector
 * @oob_size: control bytes in a sector
 * @block_pages: pages in an eraseblock, over all dies
 * @free: OOB bytes for the user
 * @marker: the factory's good-sector marker
 * @checksum: CRC of the data
 * @parity: BCH code of the data and the checksum
 * @bch_m: order of the BCH code's field
 * @strength: bits that the code corrects
 * @divisor: generator polynomial of that code if it fits in 64 bits; otherwise of the
 *	strongest weaker BCH code whose generator does
 * @required_strength: bits that the datasheet says may flip in use
 * @reset_us: RES high to ready
 * @access_us: last address cycle to first SC pulse of a read
 * @data_setup_ns: CDE low to first SC pulse of a program
 * @oob_cycle_ns: command and address cycle time of Program (3)
 * @erase_verify_us: time of an erase verify, 0 on a die without it
 * @fetch_shows_busy: RDY/Busy is low until the first access is over
 * @has_ecc_flag: status I/O6 shows whether ECC may cover a failure
 * @duration: time of each operation, 0 for those that the die lacks
 */
struct and_die_type {
	u8 device_id;
	u16 page_size;
	u8 oob_size;
	u8 block_pages;
	struct and_span free;
	struct and_span marker;
	struct and_span checksum;
	struct and_span parity;
	u8 bch_m;
	u8 strength;
	u64 divisor;
	u8 required_strength;
	u16 reset_us;
	u16 access_us;
	u16 data_setup_ns;
	u16 oob_cycle_ns;
	u16 erase_verify_us;
	bool fetch_shows_busy;
	bool has_ecc_flag;
	struct and_duration duration[AND_OP_KINDS];
};

struct and_part {
	const char *name;
	const char *compatible;
	const struct and_die_type *die;
	u8 dies;
};

/* Ends with an entry that has no name. */
extern const struct and_part and_parts[];
extern const u8 and_marker[AND_MARKER_SIZE];

static inline unsigned int and_sector_size(const struct and_die_type *type)
{
	return type->page_size + type->oob_size;
}

static inline unsigned int and_part_blocks(const struct and_part *part)
{
	return AND_HOMES * part->dies / part->die->block_pages;
}

/* ecc.c */

struct and_bch;
struct and_divisor;

struct and_ecc {
	const struct and_die_type *type;
	struct and_bch *bch;
	struct and_divisor *divisor;
	u64 clean_remainder;
	u32 checksum_mask;
	u8 parity_mask[AND_MAX_PARITY];
};

/* XORed into the checksum, so that no user's page can pass for the table. */
enum and_content {
	AND_CONTENT_PAGE = 0,
	AND_CONTENT_TABLE = 0x54444e41,
};

int and_ecc_init(struct and_ecc *ecc, const struct and_die_type *type);
void and_ecc_cleanup(struct and_ecc *ecc);
void and_ecc_encode(struct and_ecc *ecc, enum and_content content,
		    const u8 *data, u8 *oob);
bool and_ecc_is_clean_page(const struct and_ecc *ecc, const u8 *data, const u8 *oob);
int and_ecc_correct(struct and_ecc *ecc, enum and_content content, u8 *data,
		    u8 *oob);
unsigned int and_count_zeros(const u8 *buf, size_t len, unsigned int limit);
unsigned int and_count_flips(const u8 *a, const u8 *b, size_t len);
bool and_has_marker(const struct and_die_type *type, const u8 *oob);
void and_put_marker(const struct and_die_type *type, u8 *oob);

/* table.c */

#define AND_FORMAT_VERSION	1
#define AND_TABLE_MAGIC		"HITANDBT"
#define AND_MAGIC_SIZE		8
#define AND_TABLE_COPIES	2
#define AND_MAX_FRAGMENTS	3
#define AND_MAX_SEQUENCE	0x7fffffff

/* A pool entry is the home that its sector stands in for, or one of these. */
#define AND_POOL_HOME_MASK	0x3fff
#define AND_POOL_HOME_GROWN	0x4000	/* with a home: it failed in use */
#define AND_POOL_GROWN_BAD	0xfffc
#define AND_POOL_FACTORY_BAD	0xfffd
#define AND_POOL_TABLE		0xfffe
#define AND_POOL_SPARE		0xffff

/* Fills a spare that a re-test has freed. It shows that a table saved earlier is stale. */
#define AND_RECLAIMED_FILL	0x5a

/* A format on request has yet to erase the old contents. */
#define AND_TABLE_WIPING	0x01

/* The table of one die, on flash and in a saved file. */
struct and_table {
	u8 magic[AND_MAGIC_SIZE];
	__le16 version;
	u8 device_id;
	u8 dies;
	u8 die;
	u8 flags;
	__le16 reserved;
	__le32 sequence;
	__le16 pool[AND_POOL];
	u8 bad_blocks[128];
	__le32 crc;
};

/* The header of each sector that holds a fragment, which is one piece of a table. */
struct and_fragment {
	u8 magic[AND_MAGIC_SIZE];
	__le16 version;
	__le16 sector;
	u8 copy;
	u8 index;
	__le16 reserved;
	__le32 sequence;
	__le32 table_crc;
	u8 payload[];
};

struct and_health {
	unsigned int factory_bad;
	unsigned int grown_bad;
	unsigned int spares_left;
	unsigned int table_sectors;
};

static inline u16 and_pool_get(const struct and_table *table, unsigned int slot)
{
	return le16_to_cpu(table->pool[slot]);
}

static inline void and_pool_set(struct and_table *table, unsigned int slot,
				u16 entry)
{
	table->pool[slot] = cpu_to_le16(entry);
}

static inline bool and_pool_is_home(u16 entry)
{
	return entry < 2 * AND_POOL_HOME_GROWN;
}

/* A good sector with no user data: the only kind that may hold a table. */
static inline bool and_pool_is_idle(u16 entry)
{
	return entry == AND_POOL_TABLE || entry == AND_POOL_SPARE;
}

static inline bool and_pool_is_bad(u16 entry)
{
	return entry == AND_POOL_GROWN_BAD || entry == AND_POOL_FACTORY_BAD;
}

/* Whether the slot may be erased: it holds no user's page, and is not factory-bad. */
static inline bool and_pool_may_be_cleared(u16 entry)
{
	return and_pool_is_idle(entry) || entry == AND_POOL_GROWN_BAD;
}

static inline bool and_block_is_bad(const struct and_table *table,
				    unsigned int block)
{
	return table->bad_blocks[block / 8] & (1 << block % 8);
}

int and_table_init(struct and_table *table, const struct and_part *part,
		   unsigned int die, const unsigned long *bad);
void and_table_seal(struct and_table *table, u32 sequence);
const char *and_table_check(const struct and_table *table,
			    const struct and_part *part, unsigned int die);
unsigned int and_table_sector(const struct and_table *table, unsigned int home);
void and_table_replace(struct and_table *table, unsigned int home,
		       unsigned int slot);
void and_table_health(const struct and_table *table, struct and_health *health);
unsigned int and_count_slots(const struct and_table *table, const unsigned long *slots,
			     bool (*matches)(u16 entry));
bool and_table_extends(const struct and_table *table, const struct and_table *base);
int and_table_first_slot(const struct and_table *table, unsigned int position);
unsigned int and_fragment_count(const struct and_die_type *type);
bool and_starts_like_table(const struct and_die_type *type, const u8 *data);
bool and_is_reclaimed_fill(const struct and_die_type *type, const u8 *sector, size_t len);
void and_fragment_pack(struct and_ecc *ecc, const struct and_table *table,
		       unsigned int position, unsigned int sector, u8 *buf);
void and_fragment_unpack(const struct and_die_type *type,
			 const struct and_fragment *fragment,
			 struct and_table *table);

/* choose-table.c, detect-outdated.c, scan-die.c and check-saved-table.c */

/**
 * struct and_source - a die to read, in a chip or in a dump
 * @part: the part that it belongs to
 * @die: its number in the part
 * @ecc: the part's error-correcting code
 * @buf: room for one sector, aligned for a u32
 * @read: fill @buf with the first @len raw bytes of a sector; 0 or an errno
 * @progress: optional, called for each sector of a scan of the whole die
 */
struct and_source {
	const struct and_part *part;
	unsigned int die;
	struct and_ecc *ecc;
	u8 *buf;
	int (*read)(struct and_source *source, unsigned int sector,
		    unsigned int len);
	void (*progress)(struct and_source *source, unsigned int sector);
};

enum and_verdict {
	AND_HAS_TABLE,
	AND_FRESH,
	AND_FOREIGN_DATA,
	AND_NEWER_FORMAT,
	AND_NO_TABLE,
	AND_BAD_TABLE,
};

/**
 * struct and_survey - what a die turned out to hold
 * @verdict: whether the die has a table, is factory-fresh, or is refused
 * @reason: for a refusal, its cause as a phrase
 * @table: the current table; for a fresh die, the first table that it should get
 * @current_slots: pool slots that hold @table, or show that it is not outdated
 * @dirty: pool slots that hold other tables, or remains of one
 * @newer: pool slots that hold something in a newer format
 * @reclaimed: pool slots that hold AND_RECLAIMED_FILL
 * @freed: spares that held a page in the table before @table
 * @top_sequence: the highest sequence number seen
 * @unmarked_with_data: of a fresh die, the factory-bad sectors that are not blank
 * @first_with_data: the number of the first such sector
 * @confirmed: a sector of the second copy of @table is readable
 * @intact: both copies are there without a flipped bit, and only retired
 *	sectors are dirty
 * @swapped: the die is refused because it holds the other die's table
 * @outdated: the die is refused because the pool contradicts @table
 */
struct and_survey {
	enum and_verdict verdict;
	const char *reason;
	struct and_table table;
	DECLARE_BITMAP(current_slots, AND_POOL);
	DECLARE_BITMAP(dirty, AND_POOL);
	DECLARE_BITMAP(newer, AND_POOL);
	DECLARE_BITMAP(reclaimed, AND_POOL);
	DECLARE_BITMAP(freed, AND_POOL);
	u32 top_sequence;
	unsigned int unmarked_with_data;
	unsigned int first_with_data;
	bool confirmed;
	bool intact;
	bool swapped;
	bool outdated;
};

static inline void and_survey_refuse(struct and_survey *survey,
				     enum and_verdict verdict,
				     const char *reason)
{
	survey->verdict = verdict;
	survey->reason = reason;
}

int and_find_table(struct and_source *source, struct and_survey *survey);
bool and_may_be_marked_page(const struct and_die_type *type, const u8 *oob);
int and_find_unlisted_page(struct and_source *source, const struct and_table *table,
			   bool marked_only);
int and_survey_die(struct and_source *source, struct and_survey *survey);
int and_scan_markers(struct and_source *source, bool trust_blank,
		     unsigned long *bad);
int and_check_saved_table(struct and_source *source, const struct and_table *table,
			  bool allow_stale, const char **why);

#endif /* HITACHI_AND_FORMAT_H */
