// SPDX-License-Identifier: GPL-2.0-only
/* Intel HEX and Motorola S-record text, in ASCII, UTF-8 or UTF-16. */

#include <ctype.h>

#include "image.h"

/* A count, an address, a type, 255 data bytes and a checksum. */
#define MAX_RECORD	260
#define DOS_END_OF_FILE	0x1a

enum intel_type {
	INTEL_DATA, INTEL_END, INTEL_SEGMENT, INTEL_START_SEGMENT, INTEL_LINEAR, INTEL_START_LINEAR
};

/* @width is the bytes in a character, and @low the place of its low one. */
struct text {
	const u8 *at, *end;
	unsigned int width, low;
	unsigned long line;
};

/**
 * struct reader - one pass over the records
 * @text: what is left
 * @record: the bytes of the current one
 * @len: how many it has
 * @base: what Intel's address records add
 * @segmented: addresses wrap at 64 KiB
 * @count: data records so far
 * @counted: an S5 or S6 record has vouched for them all
 * @ended: the end record has been seen
 * @low: the lowest address with data
 * @high: the one after the highest
 * @out: NULL in the first pass, which only measures
 * @origin: the address of @out's first byte
 * @seen: a bit for each byte of @out that a record gave
 */
struct reader {
	struct text text;
	u8 record[MAX_RECORD];
	unsigned int len;
	u32 base;
	bool segmented;
	unsigned long count;
	bool counted, ended;
	u64 low, high;
	struct input *out;
	u64 origin;
	unsigned long *seen;
};

static bool starts_with(const struct input *file, const char *prefix)
{
	return file->size >= strlen(prefix) && !memcmp(file->bytes, prefix, strlen(prefix));
}

static struct text text_of(const struct input *file)
{
	struct text text = { file->bytes, file->bytes + file->size, .width = 1, .line = 1 };

	if (starts_with(file, "\xef\xbb\xbf")) {
		text.at += 3;
	} else if (starts_with(file, "\xff\xfe") || starts_with(file, "\xfe\xff")) {
		text.width = 2;
		text.low = text.at[0] == 0xfe;
		text.at += 2;
	} else if (file->size >= 2 && !text.at[0] != !text.at[1]) {
		text.width = 2;
		text.low = !text.at[0];
	}

	return text;
}

/* A character beyond Latin-1 comes as FFh, which no record has. */
static inline int peek(const struct text *text)
{
	if (text->end - text->at < text->width)
		return EOF;

	return text->width == 2 && text->at[!text->low] ? 0xff : text->at[text->low];
}

static inline int next(struct text *text)
{
	int c = peek(text);

	if (c != EOF)
		text->at += text->width;
	if (c == '\n' || (c == '\r' && peek(text) != '\n'))
		text->line++;

	return c;
}

static bool ends_line(int c)
{
	return c == '\n' || c == '\r' || c == EOF;
}

/* Serial transfers pad with NULs, and DOS with its end-of-file character. */
static bool is_filler(int c)
{
	return isspace(c) || !c || c == DOS_END_OF_FILE;
}

static void skip_line(struct text *text)
{
	while (!ends_line(peek(text)))
		next(text);
}

/* Passes blank space and comments, and returns the character after them. */
static int skip_to_record(struct text *text)
{
	for (;;) {
		int c = peek(text);

		if (c == '#' || c == ';' || c == '/')
			skip_line(text);
		else if (is_filler(c))
			next(text);
		else
			return c;
	}
}

static inline int hex_value(int c)
{
	if (c >= '0' && c <= '9')
		return c - '0';

	c |= 'a' - 'A';
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static const char *read_record(struct reader *reader, u8 wanted_sum, unsigned int uncounted)
{
	struct text *text = &reader->text;
	u8 sum = 0;

	for (reader->len = 0; hex_value(peek(text)) >= 0; reader->len++) {
		int high = hex_value(next(text));

		if (hex_value(peek(text)) < 0)
			return "the record is cut off, or has a character that is no hex digit";
		if (reader->len == MAX_RECORD)
			return "the record is too long";
		reader->record[reader->len] = high << 4 | hex_value(next(text));
		sum += reader->record[reader->len];
	}

	if (!reader->len || reader->len < reader->record[0] + uncounted)
		return "the record is cut off, or has a character that is no hex digit";
	if (reader->len > reader->record[0] + uncounted)
		return "the record is longer than its count says";

	return sum == wanted_sum ? NULL : "the record's checksum is wrong";
}

static u32 big_endian(const u8 *bytes, unsigned int len)
{
	u32 value = 0;

	while (len--)
		value = value << 8 | *bytes++;

	return value;
}

static const char *store(struct reader *reader, u64 address, const u8 *data, unsigned int len)
{
	size_t at = address - reader->origin;

	if (len && !reader->out) {
		reader->low = min_t(u64, reader->low, address);
		reader->high = max_t(u64, reader->high, address + len);
	}

	for (; len && reader->out; len--, at++, data++) {
		if (!test_bit(at, reader->seen))
			reader->out->absent--;
		else if (reader->out->bytes[at] != *data)
			return "an earlier record has other data for the same address";
		__set_bit(at, reader->seen);
		reader->out->bytes[at] = *data;
	}

	return NULL;
}

static const char *store_intel(struct reader *reader, u32 offset, const u8 *data, unsigned int len)
{
	unsigned int first = reader->segmented ? min_t(u32, len, 0x10000 - offset) : len;

	return store(reader, (u64)reader->base + offset, data, first) ?:
	       store(reader, reader->base, data + first, len - first);
}

static const char *read_intel(struct reader *reader)
{
	const char *fault = read_record(reader, 0, 5);
	const u8 *record = reader->record, *data = record + 4;

	if (fault)
		return fault;

	switch (record[3]) {
	case INTEL_DATA:
		return store_intel(reader, big_endian(record + 1, 2), data, record[0]);
	case INTEL_END:
		reader->ended = true;
		return NULL;
	case INTEL_SEGMENT:
	case INTEL_LINEAR:
		if (record[0] != 2)
			return "the address record does not have two bytes";
		reader->segmented = record[3] == INTEL_SEGMENT;
		reader->base = big_endian(data, 2) << (reader->segmented ? 4 : 16);
		return NULL;
	case INTEL_START_SEGMENT:
	case INTEL_START_LINEAR:
		return NULL;
	default:
		return "the record is of an unknown type";
	}
}

static const char *read_motorola(struct reader *reader)
{
	static const u8 address_sizes[10] = { 2, 2, 3, 4, 0, 2, 3, 4, 3, 2 };
	unsigned int size, type = peek(&reader->text) - '0';
	const char *fault;
	u32 address;

	if (type >= ARRAY_SIZE(address_sizes) || !address_sizes[type])
		return "the record is of an unknown type";

	next(&reader->text);
	fault = read_record(reader, 0xff, 1);
	if (fault)
		return fault;

	size = address_sizes[type];
	if (reader->len < size + 2)
		return "the record is too short for its address";

	address = big_endian(reader->record + 1, size);
	reader->ended = type >= 7;
	reader->counted = type == 5 || type == 6;
	/* Some writers let the count wrap. */
	if (reader->counted && address != reader->count % BIT(8 * size))
		return "the count of records is wrong: lines are lost or repeated";
	if (type < 1 || type > 3)
		return NULL;

	reader->count++;
	return store(reader, address, reader->record + 1 + size, reader->len - size - 2);
}

static const char *read_records(struct reader *reader)
{
	const char *fault = NULL;
	int c;

	while (!fault && (c = skip_to_record(&reader->text)) != EOF) {
		if (c != ':' && c != 'S' && c != 's')
			return "this is no Intel HEX record or S-record";
		if (reader->ended)
			return "a record follows the end record; give each die's file on its own";

		next(&reader->text);
		fault = c == ':' ? read_intel(reader) : read_motorola(reader);
	}

	if (!fault && !reader->ended && !reader->counted)
		return "the end record is missing, so the file is cut off";

	return fault;
}

static bool starts_record(struct text text)
{
	int digits = 8, c = next(&text);

	while (digits && hex_value(next(&text)) >= 0)
		digits--;

	return !digits && (c == ':' || c == 'S' || c == 's');
}

/* Whether a record comes early on, and only text before it. */
bool records_detect(const struct input *file)
{
	struct input head = { .bytes = file->bytes, .size = min_t(size_t, file->size, HEAD_SIZE) };
	struct text text = text_of(&head);

	while (skip_to_record(&text) != EOF) {
		if (starts_record(text))
			return true;
		while (!ends_line(peek(&text)))
			if (next(&text) < '\t')
				return false;
	}

	return false;
}

/*
 * A programmer may give the chip a base address. The first byte that it wrote
 * is the chip's first only if none is missing, since it may leave out FFh.
 */
static u64 origin_of(const struct reader *reader, size_t limit)
{
	if (is_plain_size(reader->high - reader->low))
		return reader->low;

	return reader->low - reader->low % limit;
}

static const char *fill(struct reader *reader, const struct input *file, struct input *out)
{
	const char *fault;

	out->bytes = allocate(out->size);
	out->absent = out->size;
	memset(out->bytes, 0xff, out->size);

	*reader = (struct reader){ .text = text_of(file), .out = out, .origin = reader->origin };
	reader->seen = allocate(BITS_TO_LONGS(out->size) * sizeof(long));
	bitmap_zero(reader->seen, out->size);
	fault = read_records(reader);
	free(reader->seen);
	if (fault)
		free(out->bytes);

	return fault;
}

/* Fills in @out, of at most @limit bytes, or returns the fault and its line. */
const char *records_decode(const struct input *file, size_t limit, struct input *out)
{
	struct reader reader = { .text = text_of(file), .low = ~0ULL };
	const char *fault = read_records(&reader);

	if (!fault && !reader.high)
		return "the records hold no data";

	if (!fault) {
		reader.origin = origin_of(&reader, limit);
		if (reader.high - reader.origin > limit)
			return phrase("too long for any AND part: addresses 0x%llx to 0x%llx",
				      (unsigned long long)reader.low,
				      (unsigned long long)reader.high - 1);

		*out = (struct input){ .path = file->path, .size = reader.high - reader.origin };
		fault = fill(&reader, file, out);
	}

	return fault ? phrase("line %lu: %s", reader.text.line, fault) : NULL;
}
