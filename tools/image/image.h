/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * hitachi-and-image. A function that fails prints the cause and exits. Only the
 * functions that decode or diagnose a file return the cause as text, or NULL.
 */
#ifndef HITACHI_AND_IMAGE_H
#define HITACHI_AND_IMAGE_H

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "format.h"

#define EXIT_USAGE	2
#define EXIT_DAMAGED	3

/* In a text file, the first record must start within this many bytes. */
#define HEAD_SIZE	BIT(20)
/* The largest part, padded to a power of two. */
#define PLAIN_LIMIT	(64 << 20)
/* A wiped chip has markers only in the two copies of its table. */
#define ENOUGH_MARKERS	2

/* How an input was stored. A plain binary file has none of these flags. */
#define FORM_COMPRESSED	BIT(0)
#define FORM_RECORDS	BIT(1)	/* Intel HEX or S-records */
#define FORM_ARCHIVE	BIT(2)
#define FORM_SPLIT	BIT(3)	/* the OOB bytes are in a second file */

enum bad_block_policy { BAD_BLOCKS_PAD, BAD_BLOCKS_SKIP, BAD_BLOCKS_DUMP };
enum oob_choice { OOB_UNKNOWN, OOB_PRESENT, OOB_ABSENT };

struct options {
	const struct and_part *part;
	const char *die1;
	const char *oob_files[AND_MAX_DIES];
	const char *table;
	bool stale;
	bool as_is;
	bool force;
	enum oob_choice oob;
	enum bad_block_policy bad_blocks;
};

/**
 * struct input - the contents of a file
 * @path: its name, for messages
 * @form: FORM_* flags
 * @bytes: the contents, after unpacking
 * @size: their length
 * @absent: how many of @bytes no record gave; they are FFh
 * @address: the lowest address in the records
 * @leading_gap: how many of the @absent bytes come before that address
 * @text_lines: how many lines were ignored because they are not records
 * @first_text_line: the number of the first such line
 */
struct input {
	const char *path;
	unsigned int form;
	u8 *bytes;
	size_t size;
	size_t absent;
	u64 address;
	size_t leading_gap;
	unsigned long text_lines;
	unsigned long first_text_line;
};

/* @file has this die's share of the dump's bytes, and the name of the file that it came from. */
struct die {
	struct and_source source;
	struct and_survey survey;
	struct input file;
	bool table_from_file;
};

struct dump {
	struct input file;
	const struct and_part *part;
	const struct and_die_type *type;
	struct and_ecc ecc;
	u8 *scratch;
	struct die dies[AND_MAX_DIES];
};

struct page_counts {
	unsigned int written;
	unsigned int blank;
	unsigned int corrected;
	unsigned int most_flips;
	unsigned int damaged;
};

static inline const struct die *dies_end(const struct dump *dump)
{
	return dump->dies + dump->part->dies;
}

static inline u8 *die_sector(const struct die *die, unsigned int sector)
{
	return die->file.bytes + (size_t)sector * and_sector_size(die->source.part->die);
}

static inline unsigned int part_pages(const struct and_part *part)
{
	return AND_HOMES * part->dies;
}

/* The bytes that an image has for each page. */
static inline size_t image_stride(const struct dump *dump, const struct options *options)
{
	return options->oob == OOB_PRESENT ? and_sector_size(dump->type) : dump->type->page_size;
}

/*
 * Each file calls only the files that are listed after it; lint/image-call-order
 * checks that. main.c comes first.
 *
 * A command gets the arguments after the dump, and returns the exit status.
 */

/* report.c */
int command_info(struct dump *dump, const struct options *options, char **paths);
int command_table(struct dump *dump, const struct options *options, char **paths);

/* extract.c */
int command_save_table(struct dump *dump, const struct options *options, char **paths);
int command_extract(struct dump *dump, const struct options *options, char **paths);

/* build.c */
int command_build(struct dump *dump, const struct options *options, char **paths);

/* protect.c */
void protect_standard_output(void);
void output_save(const char *path, const void *bytes, size_t size, const struct options *options);

/* dump.c */
void dump_open(struct dump *dump, const char *path, const struct options *options);
void dump_survey(struct dump *dump);
bool dump_is_usable(const struct dump *dump);
void dump_refuse_if_unusable(const struct dump *dump);
void dump_refuse_if_wiping(const struct dump *dump);
void dump_warn_of_wiring(const struct dump *dump);
void dump_close(struct dump *dump);
u8 *dump_page(const struct dump *dump, unsigned int page);
bool dump_page_is_in_bad_block(const struct dump *dump, unsigned int page);
void dump_read_page(struct dump *dump, unsigned int page, struct page_counts *counts);

/* order.c */
void refuse_if_misplaced(struct dump *dump, const struct die *die);
void check_order(struct dump *dump, const struct and_table *tables, bool allow_stale);
void warn_if_repeated(const struct dump *dump);

/* assemble.c */
void assemble(struct dump *dump, const char *path, const struct options *options);

/* unpack.c */
const char *input_unpack(struct input *file, const char *path, bool (*is_whole)(u64 size));
void input_load(struct input *file, const char *path, bool (*is_whole)(u64 size),
		const char *advice);
bool is_padded_from(const struct input *file, size_t size);
void input_resize(struct input *file, size_t size);

/* records.c */
bool records_detect(const struct input *file);
const char *records_decode(const struct input *file, size_t limit, struct input *out);

/* diagnose.c */
bool shows_markers(const struct input *file);
const char *diagnose_dump(const struct input *file, const struct and_die_type *type, size_t whole);
enum oob_choice diagnose_image(const struct input *image, const struct and_die_type *type);

/* wiring.c */
const char *wiring_fault(const struct input *file, const struct and_die_type *type);
const char *partial_wiring_fault(const struct input *file, const struct and_die_type *type);

/* markers.c */
size_t sectors_in(const struct input *file, const struct and_die_type *type);
size_t marker_place(const struct and_die_type *type, size_t sector);
bool sector_is_marked(const struct input *file, const struct and_die_type *type, size_t sector);
bool has_markers(const struct input *file, const struct and_die_type *type, unsigned int swap,
		 u8 (*change)(u8 byte));
bool markers_in_place(const struct input *file, const struct and_die_type *type);
size_t marker_spacing(const struct input *file);
size_t marker_shift(const struct input *file, const struct and_die_type *type, size_t start,
		    size_t *first_at);

/* parts.c */
size_t part_sectors(const struct and_part *part);
size_t raw_size(const struct and_part *part);
size_t data_size(const struct and_part *part);
size_t oob_size(const struct and_part *part);
size_t image_size(const struct and_part *part);
size_t oob_image_size(const struct and_part *part);
const struct and_part *part_with(size_t (*measure)(const struct and_part *part), u64 size);
bool is_raw_size(u64 size);
bool is_dump_size(u64 size);
bool is_image_size(u64 size);

/* file.c */
void *allocate(size_t size);
void *reallocate(void *memory, size_t size);
void input_declare(const char *path);
void outputs_check(const char *path);
FILE *input_open(struct input *input, const char *path);
void input_append(struct input *input, FILE *stream, size_t size);
void input_close(FILE *stream);
void input_read(struct input *input, const char *path, size_t limit);
bool write_all(int fd, const u8 *bytes, size_t size);
void output_write(const char *path, const void *bytes, size_t size, bool keep_old);

/* message.c */
__printf(1, 2) const char *phrase(const char *format, ...);
const char *with_repair(const struct input *file, const char *cause, const char *repair);
const char *after_unpacking(const struct input *file);
void refuse_die(const struct dump *dump, const struct die *die, const char *cause,
		const char *advice);

#endif /* HITACHI_AND_IMAGE_H */
