/* SPDX-License-Identifier: GPL-2.0-only */
/* hitachi-and-image. A function that cannot do its job says why and exits. */
#ifndef HITACHI_AND_IMAGE_H
#define HITACHI_AND_IMAGE_H

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "format.h"

#define EXIT_USAGE	2
#define EXIT_DAMAGED	3

/* Enough of a file to tell its format. */
#define HEAD_SIZE	4096

enum bad_block_policy { BAD_BLOCKS_PAD, BAD_BLOCKS_SKIP, BAD_BLOCKS_DUMP };
enum oob_choice { OOB_UNKNOWN, OOB_PRESENT, OOB_ABSENT };

struct options {
	const struct and_part *part;
	const char *die1;
	const char *oob_files[AND_MAX_DIES];
	const char *table;
	bool stale;
	enum oob_choice oob;
	enum bad_block_policy bad_blocks;
};

/* @absent counts the bytes that no record gave. They are FFh. */
struct input {
	const char *path;
	u8 *bytes;
	size_t size;
	size_t absent;
};

struct die {
	struct and_source source;
	struct and_survey survey;
	u8 *sectors;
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
	return die->sectors + (size_t)sector * and_sector_size(die->source.part->die);
}

static inline unsigned int part_pages(const struct and_part *part)
{
	return AND_HOMES * part->dies;
}

/*
 * Each file calls only the files that are listed after it; lint/image-call-order
 * checks that. main.c comes first.
 */

/* report.c */
int command_info(struct dump *dump, const struct options *options, char **paths);
int command_table(struct dump *dump, const struct options *options, char **paths);

/* convert.c */
int command_save_table(struct dump *dump, const struct options *options, char **paths);
int command_extract(struct dump *dump, const struct options *options, char **paths);
int command_build(struct dump *dump, const struct options *options, char **paths);

/* dump.c */
void dump_open(struct dump *dump, const char *path, const struct options *options);
bool dump_is_usable(const struct dump *dump);
void dump_refuse_if_unusable(const struct dump *dump);
void dump_close(struct dump *dump);
u8 *dump_page(const struct dump *dump, unsigned int page);
bool dump_page_is_in_bad_block(const struct dump *dump, unsigned int page);
void dump_read_page(struct dump *dump, unsigned int page, struct page_counts *counts);

/* order.c */
void refuse_if_misplaced(struct dump *dump, const struct die *die);
void check_order(struct dump *dump, const struct and_table *tables, bool allow_stale);
void warn_if_repeated(const struct dump *dump);

/* assemble.c */
const struct and_part *assemble(struct input *file, const char *path,
				const struct options *options);

/* unpack.c */
void input_unpack(struct input *file, const char *path);

/* records.c */
bool records_detect(const struct input *file);
const char *records_decode(const struct input *file, size_t limit, struct input *out);

/* diagnose.c */
bool sector_is_marked(const struct input *file, const struct and_die_type *type, size_t sector);
bool markers_in_place(const struct input *file, const struct and_die_type *type);
size_t marker_spacing(const struct input *file);
const char *diagnose_dump(const struct input *file, const struct and_die_type *type, size_t whole);
enum oob_choice diagnose_image(const struct input *image, const struct and_die_type *type);

/* parts.c */
size_t part_sectors(const struct and_part *part);
size_t raw_size(const struct and_part *part);
size_t data_size(const struct and_part *part);
size_t oob_size(const struct and_part *part);
const struct and_part *part_with(size_t (*measure)(const struct and_part *part), u64 size);
bool is_plain_size(u64 size);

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
void output_write(const char *path, const void *bytes, size_t size);

/* message.c */
__printf(1, 2) const char *phrase(const char *format, ...);
void refuse_die(const struct dump *dump, const struct die *die, const char *cause,
		const char *advice);

#endif /* HITACHI_AND_IMAGE_H */
