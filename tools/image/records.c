// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decodes Intel HEX and Motorola S-records, in ASCII, UTF-8 or UTF-16.
 *
 * A file may have other text too: a title, or lines from a terminal's log. Such a line
 * could also be a damaged record. So between records, it is ignored only if the
 * addresses or the record count show that no data is missing there.
 */

#include <ctype.h>

#include "image.h"

/* A count, an address, a type, 255 data bytes and a checksum. */
#define MAX_RECORD	260
#define DOS_END_OF_FILE	0x1a
/* Every record has at least this many hex digits. */
#define RECORD_DIGITS	8
/* So many hex digits in a row are more than a date or a 32-bit checksum has. */
#define SUSPECT_DIGITS	13
/* Limits of what counts as text. Noise on a serial line adds a few control characters. */
#define MAX_LINE	4096
#define MAX_CONTROLS	8

#define NOT_A_RECORD	"this is no Intel HEX record or S-record"
#define TEXT_ADVICE	"if the line is only text, delete it"

enum intel_type {
	INTEL_DATA, INTEL_END, INTEL_SEGMENT, INTEL_START_SEGMENT, INTEL_LINEAR, INTEL_START_LINEAR
};

/* A character has @width bytes, and @low is the index of its low byte. */
struct text {
	const u8 *at, *end;
	unsigned int width, low;
	unsigned long line;
};

/**
 * struct words - a piece of a line that is not a record
 * @length: its characters, without the blanks at its end
 * @digits: how many of them are hex digits
 * @longest_run: the most hex digits in a row
 * @controls: control characters that text does not have
 * @before_record: a record follows on the same line
 */
struct words {
	size_t length, digits, longest_run, controls;
	bool before_record;
};

/**
 * struct reader - one pass over the records
 * @text: the text that is not read yet
 * @record: the bytes of the current record
 * @len: how many bytes it has
 * @base: the address from Intel's last address record
 * @segmented: addresses wrap at 64 KiB
 * @count: data records so far
 * @counted: the last record was an S5 or S6 record with the correct count
 * @ended: the end record has been read
 * @low: the lowest address with data
 * @high: the address after the highest one with data
 * @next: the address after the last data record
 * @doubtful_line: a line since the last data record that may be a damaged record, or 0
 * @text_lines: how many lines of text were ignored
 * @first_text_line: the number of the first such line
 * @out: NULL in the first pass, which only finds @low and @high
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
	u64 low, high, next;
	unsigned long doubtful_line, text_lines, first_text_line;
	struct input *out;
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
	} else if (file->size >= 4 && !text.at[0] != !text.at[1] && !text.at[0] == !text.at[2] &&
		   !text.at[1] == !text.at[3]) {
		text.width = 2;
		text.low = !text.at[0];
	}

	return text;
}

/* Returns FFh for a character beyond Latin-1. No record has that character. */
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

/* Returns the character after the filler. */
static int skip_filler(struct text *text)
{
	while (is_filler(peek(text)))
		next(text);

	return peek(text);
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
			return "the record is cut off, or has a character that is not a hex digit";
		if (reader->len == MAX_RECORD)
			return "the record is too long";
		reader->record[reader->len] = high << 4 | hex_value(next(text));
		sum += reader->record[reader->len];
	}

	if (!reader->len || reader->len < reader->record[0] + uncounted)
		return "the record is cut off, or has a character that is not a hex digit";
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

static const char *blame_doubtful_line(struct reader *reader, const char *why)
{
	reader->text.line = reader->doubtful_line;
	return phrase(NOT_A_RECORD ", and %s; " TEXT_ADVICE, why);
}

static const char *store(struct reader *reader, u64 address, const u8 *data, unsigned int len)
{
	size_t at = reader->out ? address - reader->out->address : 0;

	if (!len)
		return NULL;
	/* Before the first data record, the data is expected to start at a base address. */
	if (reader->high ? address == reader->next : !(address % PLAIN_LIMIT))
		reader->doubtful_line = 0;
	reader->next = address + len;
	reader->low = min_t(u64, reader->low, address);
	reader->high = max_t(u64, reader->high, address + len);
	if (reader->doubtful_line)
		return blame_doubtful_line(reader, "data is missing at this place");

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
	if (reader->counted)
		reader->doubtful_line = 0;
	if (type < 1 || type > 3)
		return NULL;

	reader->count++;
	return store(reader, address, reader->record + 1 + size, reader->len - size - 2);
}

static bool starts_record(struct text text)
{
	int digits = RECORD_DIGITS, c = next(&text);

	if (c != ':' && c != 'S' && c != 's')
		return false;
	while (digits && hex_value(next(&text)) >= 0)
		digits--;

	return !digits;
}

/* Inside a line, as after a prompt or a time stamp, a record must have a correct checksum. */
static bool starts_correct_record(const struct text *text)
{
	struct reader trial;

	if (!starts_record(*text))
		return false;

	trial.text = *text;
	if (next(&trial.text) == ':')
		return !read_record(&trial, 0, 5);

	return isdigit(next(&trial.text)) && !read_record(&trial, 0xff, 1);
}

static bool starts_comment(int c)
{
	return c == '#' || c == ';' || c == '/';
}

/* A terminal's log has bells, backspaces and escape sequences. */
static bool is_control(int c)
{
	return c < '\a' || (c > '\r' && c < ' ' && c != '\033' && c != DOS_END_OF_FILE);
}

/* Reads to the end of the line, or to a record inside the line. */
static struct words read_words(struct text *text)
{
	bool comment = starts_comment(peek(text));
	struct words words = { };
	size_t run = 0, length = 0;

	while (!ends_line(peek(text))) {
		int c = next(text);

		length++;
		if (!is_filler(c))
			words.length = length;
		run = hex_value(c) >= 0 ? run + 1 : 0;
		words.digits += !!run;
		words.longest_run = max_t(size_t, words.longest_run, run);
		words.controls += is_control(c);
		words.before_record = !comment && starts_correct_record(text);
		if (words.before_record)
			break;
	}

	return words;
}

/* Nearly all of it is hex digits. One flipped bit turns ':' into ';', which starts a comment. */
static bool is_damaged_record(const struct words *words, int first)
{
	size_t others = words->length - words->digits;

	if (others <= 1 && (first == ':' || words->digits > RECORD_DIGITS + 1))
		return true;

	return others == 2 && words->digits >= SUSPECT_DIGITS && !starts_comment(first);
}

/* If a line break is damaged, the next record can become a comment. */
static bool starts_harmless_comment(struct text text)
{
	return starts_comment(next(&text)) && !starts_record(text);
}

static const char *skip_words(struct reader *reader)
{
	bool comment = starts_harmless_comment(reader->text);
	int first = peek(&reader->text);
	struct words words = read_words(&reader->text);
	bool suspect = words.longest_run >= SUSPECT_DIGITS || words.digits == words.length ||
		       starts_comment(first);

	if (!reader->ended && !words.before_record && is_damaged_record(&words, first))
		return NOT_A_RECORD ", but looks like a damaged one; " TEXT_ADVICE;
	if (reader->ended && words.controls > MAX_CONTROLS)
		return "binary data follows the end record";
	if (comment || (words.before_record && words.longest_run <= RECORD_DIGITS))
		return NULL;

	if (!reader->text_lines++)
		reader->first_text_line = reader->text.line;
	if (!reader->ended && !reader->counted && !reader->doubtful_line &&
	    (reader->high || suspect))
		reader->doubtful_line = reader->text.line;
	return NULL;
}

static const char *read_records(struct reader *reader)
{
	const char *fault = NULL;

	while (!fault && skip_filler(&reader->text) != EOF) {
		if (!starts_record(reader->text))
			fault = skip_words(reader);
		else if (reader->ended)
			fault = "a record follows the end record; give each die's file on its own";
		else if (next(&reader->text) == ':')
			fault = read_intel(reader);
		else
			fault = read_motorola(reader);

		if (!fault && reader->ended && reader->doubtful_line)
			fault = blame_doubtful_line(reader, "it may be the damaged last record");
	}

	if (!fault && !reader->ended && !reader->counted)
		fault = "the end record is missing, so the file is cut off";

	return fault ? phrase("line %lu: %s", reader->text.line, fault) : NULL;
}

/* Whether the file starts with a record, or with text and then a record. */
bool records_detect(const struct input *file)
{
	struct input head = { .bytes = file->bytes, .size = min_t(size_t, file->size, HEAD_SIZE) };
	struct text text = text_of(&head);
	size_t controls = 0;

	while (skip_filler(&text) != EOF) {
		bool like_record = starts_record(text);
		struct words words;

		if (starts_correct_record(&text))
			return true;

		words = read_words(&text);
		/* A short one may be a serial number, such as S20260001. */
		if (like_record && words.longest_run >= SUSPECT_DIGITS)
			return true;

		controls += words.controls;
		if (words.length > MAX_LINE || controls > MAX_CONTROLS + text.line / 2)
			return false;
	}

	return false;
}

static const char *fill(const struct input *file, struct input *out)
{
	struct reader reader = { .text = text_of(file), .out = out };
	const char *fault;

	out->bytes = allocate(out->size);
	out->absent = out->size;
	memset(out->bytes, 0xff, out->size);

	reader.seen = allocate(BITS_TO_LONGS(out->size) * sizeof(long));
	bitmap_zero(reader.seen, out->size);
	fault = read_records(&reader);
	free(reader.seen);
	if (fault)
		free(out->bytes);

	return fault;
}

/* Fills @out with at most @limit bytes, from the lowest address to the highest. */
const char *records_decode(const struct input *file, size_t limit, struct input *out)
{
	struct reader reader = { .text = text_of(file), .low = ~0ULL };
	const char *fault = read_records(&reader);

	if (fault)
		return fault;
	if (!reader.high)
		return "the records hold no data";
	if (reader.high - reader.low > limit)
		return phrase("too long for any AND part: addresses 0x%llx to 0x%llx",
			      (unsigned long long)reader.low, (unsigned long long)reader.high - 1);

	*out = (struct input){
		.path = file->path,
		.form = file->form,
		.size = reader.high - reader.low,
		.address = reader.low,
		.text_lines = reader.text_lines,
		.first_text_line = reader.first_text_line,
	};
	return fill(file, out);
}
