// SPDX-License-Identifier: GPL-2.0-only
/* The contents of a die's bad-sector table, and how it is cut into sectors. */

#include <linux/build_bug.h>
#include <linux/crc32.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "format.h"

static_assert(sizeof(struct and_table) == 1432);
static_assert(sizeof(struct and_fragment) == 24);

static u32 and_table_crc(const struct and_table *table)
{
	return ~crc32_le(~0, (const u8 *)table, offsetof(struct and_table, crc));
}

void and_table_seal(struct and_table *table, u32 sequence)
{
	table->sequence = cpu_to_le32(sequence);
	table->crc = cpu_to_le32(and_table_crc(table));
}

/* Spreads the table sectors over the pool, so that local damage cannot destroy every copy. */
static void and_table_reserve(struct and_table *table, unsigned int good)
{
	unsigned int slot, share = 0;

	for (slot = 0; slot < AND_POOL; slot++) {
		if (and_pool_get(table, slot) != AND_POOL_SPARE)
			continue;

		share += AND_TABLE_SECTORS;
		if (share >= good) {
			share -= good;
			and_pool_set(table, slot, AND_POOL_TABLE);
		}
	}
}

/*
 * Makes the first table of a die from a bitmap of its factory-bad sectors.
 * Returns -ENOSPC if the pool cannot cover them.
 */
int and_table_init(struct and_table *table, const struct and_part *part,
		   unsigned int die, const unsigned long *bad)
{
	unsigned int slot, home, good = 0;

	if (bitmap_weight(bad, AND_SECTORS) > AND_POOL - AND_TABLE_SECTORS)
		return -ENOSPC;

	memset(table, 0, sizeof(*table));
	memcpy(table->magic, AND_TABLE_MAGIC, AND_MAGIC_SIZE);
	table->version = cpu_to_le16(AND_FORMAT_VERSION);
	table->device_id = part->die->device_id;
	table->dies = part->dies;
	table->die = die;

	for (slot = 0; slot < AND_POOL; slot++) {
		bool usable = !test_bit(AND_HOMES + slot, bad);

		and_pool_set(table, slot,
			     usable ? AND_POOL_SPARE : AND_POOL_FACTORY_BAD);
		good += usable;
	}

	and_table_reserve(table, good);

	/* From the end of the pool, which is farthest from the homes. */
	for_each_set_bit(home, bad, AND_HOMES) {
		while (and_pool_get(table, --slot) != AND_POOL_SPARE)
			;
		and_pool_set(table, slot, home);
	}

	and_table_seal(table, 1);
	return 0;
}

/* The physical sector that holds a home's page. */
unsigned int and_table_sector(const struct and_table *table, unsigned int home)
{
	unsigned int slot;

	for (slot = 0; slot < AND_POOL; slot++)
		if ((and_pool_get(table, slot) & ~AND_POOL_HOME_GROWN) == home)
			return AND_HOMES + slot;

	return home;
}

/*
 * A bitmap with a bit for each home is too large for the stack, so several homes share a
 * bit. If a home's bit is already set, a search tells whether that home is listed twice.
 */
#define AND_HOME_BUCKETS	4096

static const char *and_table_check_pool(const struct and_table *table)
{
	DECLARE_BITMAP(seen, AND_HOME_BUCKETS) = { };
	unsigned int slot;

	for (slot = 0; slot < AND_POOL; slot++) {
		u16 entry = and_pool_get(table, slot);
		unsigned int home = entry & AND_POOL_HOME_MASK;

		if (entry >= AND_POOL_GROWN_BAD)
			continue;
		if (!and_pool_is_home(entry))
			return "the table has an entry of an unknown kind";
		if (home >= AND_HOMES)
			return "the table replaces a sector that is out of range";
		if (test_bit(home % AND_HOME_BUCKETS, seen) &&
		    and_table_sector(table, home) != AND_HOMES + slot)
			return "the table replaces one sector twice";
		__set_bit(home % AND_HOME_BUCKETS, seen);
	}

	return NULL;
}

static const char *and_table_check_blocks(const struct and_table *table,
					  const struct and_part *part)
{
	unsigned int block = table->die ? 0 : and_part_blocks(part);

	for (; block < 8 * sizeof(table->bad_blocks); block++)
		if (and_block_is_bad(table, block))
			return "the table marks a block that is out of range";

	return NULL;
}

/* Returns what is wrong with a table from flash or from a file, or NULL. */
const char *and_table_check(const struct and_table *table,
			    const struct and_part *part, unsigned int die)
{
	u32 sequence = le32_to_cpu(table->sequence);

	if (memcmp(table->magic, AND_TABLE_MAGIC, AND_MAGIC_SIZE))
		return "the table's magic is missing";
	if (le16_to_cpu(table->version) != AND_FORMAT_VERSION)
		return "the table has an unknown format version";
	if (le32_to_cpu(table->crc) != and_table_crc(table))
		return "the table's checksum is wrong";
	if (table->device_id != part->die->device_id || table->dies != part->dies)
		return "the table is for another part";
	if (table->die != die)
		return "the table is for the other die";
	if (table->flags & ~AND_TABLE_WIPING || table->reserved)
		return "the table has unknown flags";
	if (!sequence || sequence > AND_MAX_SEQUENCE)
		return "the table's sequence number is out of range";

	return and_table_check_pool(table) ?: and_table_check_blocks(table, part);
}

/* Retires the sector that holds @home, and puts @slot in its place. */
void and_table_replace(struct and_table *table, unsigned int home,
		       unsigned int slot)
{
	unsigned int failed = and_table_sector(table, home);
	u16 entry = home | AND_POOL_HOME_GROWN;

	if (failed != home) {
		entry = and_pool_get(table, failed - AND_HOMES);
		and_pool_set(table, failed - AND_HOMES, AND_POOL_GROWN_BAD);
	}
	and_pool_set(table, slot, entry);
}

void and_table_health(const struct and_table *table, struct and_health *health)
{
	unsigned int slot;

	*health = (struct and_health){ };

	for (slot = 0; slot < AND_POOL; slot++) {
		u16 entry = and_pool_get(table, slot);

		if (entry == AND_POOL_SPARE)
			health->spares_left++;
		else if (entry == AND_POOL_TABLE)
			health->table_sectors++;
		else if (entry == AND_POOL_FACTORY_BAD || entry < AND_POOL_HOME_GROWN)
			health->factory_bad++;
		else
			health->grown_bad++;
	}
}

/* Counts the @slots whose entry in @table is accepted by @matches. */
unsigned int and_count_slots(const struct and_table *table, const unsigned long *slots,
			     bool (*matches)(u16 entry))
{
	unsigned int slot, count = 0;

	for_each_set_bit(slot, slots, AND_POOL)
		count += matches(and_pool_get(table, slot));

	return count;
}

/*
 * Whether @table may be a later state of @base. Both must list the same slots as
 * factory-bad. Each slot that holds a page in @base must hold the same page in @table, or
 * be retired.
 */
bool and_table_extends(const struct and_table *table, const struct and_table *base)
{
	unsigned int slot;

	for (slot = 0; slot < AND_POOL; slot++) {
		u16 was = and_pool_get(base, slot), is = and_pool_get(table, slot);

		if (is != was && (was == AND_POOL_FACTORY_BAD || is == AND_POOL_FACTORY_BAD))
			return false;
		if (and_pool_is_home(was) && is != was && is != AND_POOL_GROWN_BAD)
			return false;
	}

	return true;
}

/*
 * The slot for the @position'th sector that is written to a fresh die: the
 * table sectors in order, then the spares. The order is fixed so that what a
 * power cut left of an earlier attempt can be told from someone else's data.
 */
int and_table_first_slot(const struct and_table *table, unsigned int position)
{
	unsigned int i;

	for (i = 0; i < 2 * AND_POOL; i++) {
		u16 wanted = i < AND_POOL ? AND_POOL_TABLE : AND_POOL_SPARE;

		if (and_pool_get(table, i % AND_POOL) == wanted && !position--)
			return i % AND_POOL;
	}

	return -ENOSPC;
}

static size_t and_fragment_room(const struct and_die_type *type)
{
	return type->page_size - sizeof(struct and_fragment);
}

static size_t and_fragment_size(const struct and_die_type *type,
				unsigned int index)
{
	size_t room = and_fragment_room(type);

	return min_t(size_t, room, sizeof(struct and_table) - index * room);
}

/* Sectors in one copy of the table. */
unsigned int and_fragment_count(const struct and_die_type *type)
{
	return DIV_ROUND_UP(sizeof(struct and_table), and_fragment_room(type));
}

/* Whether uncorrected @data starts with the table's magic, allowing for bit flips. */
bool and_starts_like_table(const struct and_die_type *type, const u8 *data)
{
	u64 start, magic;

	memcpy(&start, data, AND_MAGIC_SIZE);
	memcpy(&magic, AND_TABLE_MAGIC, AND_MAGIC_SIZE);
	return hweight64(start ^ magic) <= type->strength;
}

/*
 * Whether the first @len raw bytes of a sector are the pattern of a reclaimed spare. Only
 * the check bytes distinguish that pattern from a user's page that is filled with 5Ah.
 */
bool and_is_reclaimed_fill(const struct and_die_type *type, const u8 *sector, size_t len)
{
	size_t i, marker = type->page_size + type->marker.offset;
	unsigned int flips = 0;

	for (i = 0; i < len && flips <= type->strength; i++)
		if (i < marker || i >= marker + AND_MARKER_SIZE)
			flips += hweight8(sector[i] ^ AND_RECLAIMED_FILL);

	return flips <= type->strength;
}

/*
 * Builds a whole raw sector in @buf. @position counts through the fragments of
 * the first copy, then those of the second, and starts over.
 */
void and_fragment_pack(struct and_ecc *ecc, const struct and_table *table,
		       unsigned int position, unsigned int sector, u8 *buf)
{
	const struct and_die_type *type = ecc->type;
	struct and_fragment *fragment = (struct and_fragment *)buf;
	unsigned int count = and_fragment_count(type);
	unsigned int index = position % count;

	memset(buf, 0xff, and_sector_size(type));
	memcpy(fragment->magic, AND_TABLE_MAGIC, AND_MAGIC_SIZE);
	fragment->version = cpu_to_le16(AND_FORMAT_VERSION);
	fragment->sector = cpu_to_le16(sector);
	fragment->copy = position / count % AND_TABLE_COPIES;
	fragment->index = index;
	fragment->reserved = 0;
	fragment->sequence = table->sequence;
	fragment->table_crc = table->crc;
	memcpy(fragment->payload,
	       (const u8 *)table + index * and_fragment_room(type),
	       and_fragment_size(type, index));

	and_put_marker(type, buf + type->page_size);
	and_ecc_encode(ecc, AND_CONTENT_TABLE, buf, buf + type->page_size);
}

/* The caller has checked the fragment's index. */
void and_fragment_unpack(const struct and_die_type *type,
			 const struct and_fragment *fragment,
			 struct and_table *table)
{
	memcpy((u8 *)table + fragment->index * and_fragment_room(type),
	       fragment->payload, and_fragment_size(type, fragment->index));
}
