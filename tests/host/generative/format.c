// SPDX-License-Identifier: GPL-2.0-only
/* Reads and forges sectors of format version 1, without the driver's code for it. */

#include <linux/crc32.h>

#include "table.h"

#define TABLE_CONTENT	0x54444e41
#define LAST_SEQUENCE	0x7fffffff
#define MAX_FORGERIES	256

static const u8 *forgeries[MAX_FORGERIES];
static unsigned int forgery_count;

void format_forget(void)
{
	forgery_count = 0;
}

/* The sector that holds @page. */
unsigned int format_locate(const struct tables *tables, unsigned int page)
{
	unsigned int die = page % part->dies, home = page / part->dies;

	for (unsigned int slot = 0; slot < SLOTS; slot++)
		if ((table_entry(&tables->die[die], slot) & ~ENTRY_GROWN_HOME) == home)
			return slot_sector(die, slot);
	return die * DIE_SECTORS + home;
}

static void parity_of(struct bch_control *bch, const u8 *sector, u8 *parity)
{
	memset(parity, 0, bch->ecc_bytes);
	bch_encode(bch, sector, part->data_size, parity);
	bch_encode(bch, sector + part->checksum_at, part->checksum_size, parity);
}

/* Fills in the marker and the check bytes. */
void format_encode(u8 *sector, bool is_table)
{
	struct bch_control *bch = bch_init(part->bch_m, part->strength, 0, false);
	u8 *parity = sector + part->checksum_at + part->checksum_size, of_blank[MAX_OOB];
	__le32 checksum = cpu_to_le32(crc32_le(~0, sector, part->data_size) ^
				      ~crc32_le(~0, blank.bytes, part->data_size) ^
				      (is_table ? TABLE_CONTENT : 0));

	memcpy(sector + part->marker_at, marker, MARKER_SIZE);
	memcpy(sector + part->checksum_at, &checksum, part->checksum_size);
	parity_of(bch, sector, parity);
	parity_of(bch, blank.bytes, of_blank);
	for (unsigned int i = 0; i < bch->ecc_bytes; i++)
		parity[i] ^= ~of_blank[i];
}

/* The table that would follow the one in force, had @where become a table sector. */
static void forge_table(struct table *table, unsigned int where, enum forgery kind)
{
	*table = shown.die[where / DIE_SECTORS];
	if (kind == FORGE_COPY)
		return;

	if (where % DIE_SECTORS >= HOMES)
		table->pool[where % DIE_SECTORS - HOMES] = cpu_to_le16(ENTRY_TABLE);
	table->sequence = cpu_to_le32(kind == FORGE_LAST ? LAST_SEQUENCE :
				      le32_to_cpu(table->sequence) + 1);
	table->crc = cpu_to_le32(~crc32_le(~0, (u8 *)table, offsetof(struct table, crc)));
}

/* Makes a table sector for a user to write to sector @where. @sector must last. */
void format_forge(u8 *sector, unsigned int where, enum forgery kind, unsigned int variant)
{
	size_t room = part->data_size - sizeof(struct header);
	struct header header;
	struct table table;

	forge_table(&table, where, kind);
	header = (struct header){
		.magic = MAGIC,
		.version = cpu_to_le16(kind == FORGE_NEWER ? 2 : 1),
		.sector = cpu_to_le16(kind == FORGE_COPY ? HOMES + variant % SLOTS :
							   where % DIE_SECTORS),
		.copy = kind == FORGE_INVALID ? 7 : variant % 2,
		.piece = variant / 2 % part->pieces,
		.sequence = table.sequence,
		.crc = table.crc,
	};

	memset(sector, 0xff, part->size);
	memcpy(sector, &header, sizeof(header));
	memcpy(sector + sizeof(header), (u8 *)&table + header.piece * room,
	       min(room, sizeof(table) - header.piece * room));
	format_encode(sector, true);
	forgeries[forgery_count++ % MAX_FORGERIES] = sector;
}

/* The header of a piece of table that the driver meant @sector to hold, or NULL. */
const struct header *format_header(unsigned int sector)
{
	const struct header *header = (const void *)sectors[sector].meant;
	u8 image[MAX_SECTOR];

	if (memcmp(header->magic, MAGIC, sizeof(header->magic)) ||
	    le16_to_cpu(header->sector) != sector % DIE_SECTORS || header->piece >= part->pieces)
		return NULL;

	/* A page's check bytes are not those of a table sector. */
	memcpy(image, header, part->size);
	format_encode(image, true);
	if (memcmp(image + part->checksum_at, sectors[sector].meant->bytes + part->checksum_at,
		   part->checksum_size))
		return NULL;

	for (unsigned int i = 0; i < min(forgery_count, MAX_FORGERIES); i++)
		if (!memcmp(forgeries[i], header, part->data_size))
			return NULL;
	return header;
}
