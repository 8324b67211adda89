// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a read gives through a faulty wire. Where a driver's checks may or may not
 * notice the fault, they do not here, which is the harder case for flash-reader.
 * tests/guest/reader/outage.sh has the real drivers.
 */

#include <string.h>

#include "model.h"

#define AND_READY		0x80
#define SUPERAND_READY		0x40
#define SUPERAND_STATUS_COMMAND	0x70
#define DIE_SECTORS		(MODEL_SECTORS / 2)

struct model model;

static bool has_weak_bits;

static u32 next_random(void)
{
	model.random ^= model.random << 13;
	model.random ^= model.random >> 17;
	model.random ^= model.random << 5;
	return model.random;
}

static void fill(u32 first, u32 count)
{
	u32 at;

	for (at = first * model.sector_size; at < (first + count) * model.sector_size; at++)
		model.cells[at] = next_random();
}

/* As the factory leaves an AND chip, with a bad sector in each die unless it is @flawless. */
static void put_markers(bool flawless)
{
	static const u8 good[] = { 0x1c, 0x71, 0xc7, 0x1c, 0x71, 0xc7 };
	u32 sector;

	for (sector = 0; sector < MODEL_SECTORS; sector++)
		if (flawless || (sector != 9 && sector != 100))
			memcpy(model.cells + sector * model.sector_size + 512, good, sizeof(good));
}

void model_fit(const struct board *board, enum contents contents)
{
	u32 size = board->family == AND ? 528 : 2048, lone = LONE_SECTOR * size;

	model.random = 1;
	model.board = board;
	model.sector_size = size;
	memset(model.cells, 0xff, sizeof(model.cells));
	memset(model.weak, 0, sizeof(model.weak));
	has_weak_bits = contents == UNSTABLE || contents == NOISY_SECTOR;

	if (contents == FULL || contents == TWO_COPIES)
		fill(0, MODEL_SECTORS);
	if (contents == ONE_SECTOR || contents == UNSTABLE)
		fill(LONE_SECTOR, 1);
	if (contents == ONE_BIT)
		model.cells[lone + 301] = 0xfb;
	if (contents == UNSTABLE) {
		/* The sector before it is in the sample, and is torn. */
		memset(model.weak + lone - size, 0x5a, 40);
		model.weak[lone] = 0x81;
		model.weak[lone + 200] = 0x10;
		model.weak[lone + 401] = 0x06;
	}
	if (contents == NOISY_SECTOR)
		memset(model.weak + lone, 0xff, size);
	/* An AND chip that another system has used may have no markers. */
	if (board->family == AND && contents != ONE_SECTOR)
		put_markers(contents >= FLAWLESS);
	if (contents == TWO_COPIES)
		memcpy(model.cells + MODEL_SECTORS / 2 * size, model.cells,
		       MODEL_SECTORS / 2 * size);
}

bool model_has(const struct outage *outage)
{
	const struct board *board = model.board;
	bool nor = board->family == NOR, steady = outage->level <= HIGH;

	switch (outage->wire) {
	case DATA:
		return outage->line < board->lines &&
		       (outage->level != LAST_DRIVEN || board->family == AND);
	case ADDRESS:
		return nor && steady && BIT(outage->line) >= board->lines / 8 &&
		       BIT(outage->line) < MODEL_SECTORS * model.sector_size;
	case OUTPUT:
		return !outage->line && outage->level != LAST_DRIVEN;
	case READY:
		return !outage->line && !nor && steady;
	case BYTE_MODE:
		return !outage->line && nor && steady && board->lines == 16;
	case FETCH:
		return !outage->line && board->family == AND && outage->level == LAST_DRIVEN;
	default:
		return !outage->line && !nor && outage->level == LOW;
	}
}

static bool is_off(enum wire wire)
{
	const struct outage *outage = &model.outage;

	return outage->wire == wire && model.timeline.now >= outage->begins &&
	       model.timeline.now < outage->ends;
}

/* @bits with those in @mask as an open line gives them. */
static u32 open_line(u32 bits, u32 mask, u32 last_driven)
{
	enum level level = model.outage.level;
	u32 open = level == NOISE ? next_random() : level == LAST_DRIVEN ? last_driven :
		   level == HIGH ? ~0U : 0;

	return (bits & ~mask) | (open & mask);
}

static u32 over_data_lines(u32 word, u32 last_driven)
{
	return is_off(DATA) ? open_line(word, BIT(model.outage.line), last_driven) : word;
}

/* The status that the drivers of AND and superAND read with each sector. */
static int check_status(void)
{
	u32 status;

	if (model.board->family == NOR)
		return 0;
	if (is_off(READY) && model.outage.level == LOW)
		return -ETIMEDOUT;

	if (model.board->family == AND) {
		status = is_off(OUTPUT) ? open_line(0, 0xff, 0) : over_data_lines(AND_READY, 0);
		return status & AND_READY && (status & 0x30) != 0x30 ? 0 : -ENODEV;
	}
	if (is_off(OUTPUT) || is_off(CLOCK) ||
	    (u8)over_data_lines(SUPERAND_STATUS_COMMAND, 0) != SUPERAND_STATUS_COMMAND)
		return -EIO;
	return (over_data_lines(SUPERAND_READY, 0) & ~0x80) == SUPERAND_READY ? 0 : -EIO;
}

static inline u8 read_cell(u32 at)
{
	return model.cells[at] ^ (model.weak[at] ? model.weak[at] & next_random() : 0);
}

/* Takes the next byte of a read from @offset on, while the wire is off. */
static u8 read_byte_faultily(u32 *offset, u8 byte, unsigned int shift)
{
	const struct outage *outage = &model.outage;
	u32 at = *offset;

	*offset += outage->wire != CLOCK;
	if (outage->wire == OUTPUT || (outage->wire == BYTE_MODE && shift))
		return open_line(0, 0xff, 0);
	if (outage->wire == ADDRESS)
		return read_cell(open_line(at, BIT(outage->line), 0));
	return outage->wire == CLOCK ? byte : read_cell(at);
}

static void read_faultily(u32 offset, u32 len, u8 *buf)
{
	u32 size = model.sector_size, sector = offset / size, now = model.timeline.now, i;
	bool serial = model.board->family != NOR, wide = model.board->lines == 16;
	/* The read command is 00h. A chip that has not had it goes on giving its status. */
	bool ignored = serial && (is_off(COMMAND) || (u8)over_data_lines(0, 0));
	u8 status = model.board->family == AND ? AND_READY : SUPERAND_READY, byte = status;
	const struct outage outage = model.outage;

	if (serial)
		offset = over_data_lines(sector, 0) % MODEL_SECTORS * size + offset % size;
	for (i = 0; i < len; i++, now++) {
		bool off = now >= outage.begins && now < outage.ends;
		unsigned int shift = 8 * (i & wide);

		if (ignored)
			byte = status >> shift;
		else
			byte = off ? read_byte_faultily(&offset, byte, shift) : read_cell(offset++);
		/* Any bits that change from sector to sector stand for the last address byte. */
		buf[i] = !off || outage.wire != DATA ? byte :
			 open_line(byte << shift, BIT(outage.line), sector * 37) >> shift;
	}
	model.timeline.now = now;
}

/* Returns the sector that is in the die's data register after a read command for @sector. */
static u32 fetch(u32 sector)
{
	u32 *fetched = &model.timeline.fetched[sector / DIE_SECTORS];

	if (!is_off(FETCH))
		*fetched = sector % DIE_SECTORS;
	return sector - sector % DIE_SECTORS + *fetched;
}

/* Within one sector. */
int read_bytes(const struct chip *chip, u32 offset, u32 len, u8 *buf)
{
	struct timeline *timeline = &model.timeline;
	int error = chip->family == SUPERAND ? check_status() : 0;
	u32 i;

	if (error) {
		timeline->now += len;
		return error;
	}
	if (chip->family == AND)
		offset = fetch(offset / model.sector_size) * model.sector_size;
	if (timeline->now + len > model.outage.begins && timeline->now < model.outage.ends) {
		read_faultily(offset, len, buf);
		return check_status();
	}

	memcpy(buf, model.cells + offset, len);
	if (has_weak_bits && offset / model.sector_size / 2 == LONE_SECTOR / 2)
		for (i = 0; i < len; i++)
			buf[i] = read_cell(offset + i);
	timeline->now += len;
	return check_status();
}

int read_sectors(const struct chip *chip, u32 first, u32 count, u8 *buf)
{
	struct timeline *timeline = &model.timeline;
	u32 sector, size = model.sector_size;
	bool in_pass = count > 1;
	int error = 0;

	if (in_pass && !first)
		timeline->pass_began[timeline->passes++] = timeline->now;
	for (sector = first; sector < first + count && !error; sector++, buf += size) {
		if (in_pass && sector == LONE_SECTOR)
			timeline->lone_read[timeline->passes - 1] = timeline->now;
		error = read_bytes(chip, sector * size, size, buf);
	}
	if (in_pass)
		timeline->pass_ended[timeline->passes - 1] = timeline->now;
	return error;
}

int ask_for_id(const struct chip *chip)
{
	return chip->family == NOR && is_off(OUTPUT) ? -EIO : 0;
}

void open_chip(struct chip *chip)
{
	static struct piece whole;

	chip->pieces = &whole;
	chip->piece_count = 1;
}

void __wrap_find_chip(struct chip *chip, const char *name)
{
	const struct board *board = model.board;

	*chip = (struct chip){
		.family = board->family,
		.name = text_of("%s", board->name),
		.answers = text_of("read-only=1 %s", board->answers),
		.lines = board->lines,
		.bus_bytes = board->lines / 8,
		.dies = board->family == AND ? 2 : 1,
		.sectors = MODEL_SECTORS,
		.data_size = board->family == AND ? 512 : 2048,
		.sector_size = model.sector_size,
	};
}

/* No file here has to outlast a power cut. */
int __wrap_fsync(int fd)
{
	return 0;
}
