/* SPDX-License-Identifier: GPL-2.0-only */
/* The table as Documentation/and-format.md gives it, and the rules about it. */
#ifndef TABLE_H
#define TABLE_H

#include "cells.h"

#define HOMES		15744
#define SLOTS		(DIE_SECTORS - HOMES)
#define TABLE_SECTORS	23
#define COPIES		2
#define RECLAIMED_FILL	0x5a
#define MAGIC		"HITANDBT"

enum {
	ENTRY_GROWN_HOME = 0x4000,
	ENTRY_GROWN_BAD = 0xfffc,
	ENTRY_FACTORY_BAD,
	ENTRY_TABLE,
	ENTRY_SPARE,
};

struct table {
	u8 magic[8];
	__le16 version;
	u8 device_id, dies, die, flags;
	__le16 zero;
	__le32 sequence;
	__le16 pool[SLOTS];
	u8 bad_blocks[128];
	__le32 crc;
};

struct header {
	u8 magic[8];
	__le16 version, sector;
	u8 copy, piece;
	__le16 zero;
	__le32 sequence, crc;
};

/* The "table" file in sysfs. */
struct tables {
	struct table die[MAX_DIES];
};

static inline unsigned int table_entry(const struct table *table, unsigned int slot)
{
	return le16_to_cpu(table->pool[slot]);
}

static inline unsigned int slot_sector(unsigned int die, unsigned int slot)
{
	return die * DIE_SECTORS + HOMES + slot;
}

/* What the driver last showed, if it ever has. */
extern struct tables shown;
extern bool has_shown;
/* A probe has come up with another table, after the loss of that one. */
extern bool table_went_back;

/* format.c */
enum forgery { FORGE_COPY, FORGE_NEWER, FORGE_SUCCESSOR, FORGE_LAST, FORGE_INVALID };

void format_forget(void);
unsigned int format_locate(const struct tables *tables, unsigned int page);
void format_encode(u8 *sector, bool is_table);
void format_forge(u8 *sector, unsigned int where, enum forgery kind, unsigned int variant);
const struct header *format_header(unsigned int sector);

/* table.c */
void table_begin(void);
const struct tables *table_read_file(void);
bool table_look(void);
bool table_is_first(unsigned int die);
unsigned int table_count_headers(unsigned int die);
bool table_is_in_force(unsigned int sector);
unsigned int table_count_remains(unsigned int die);
bool table_was_erased(unsigned int die);
bool table_is_lost(unsigned int die);
bool table_has_successor(unsigned int die);
bool table_was_destroyed(void);
unsigned int table_count_stubborn(unsigned int die);
void table_expect_no_orphans(void);
bool table_may_have_orphan(void);
bool table_has_unstable_marker(void);
bool table_looks_outdated(void);
bool table_has_sound_spares(void);
bool table_has_room_for_one(void);
void table_accept_next(void);

#endif
