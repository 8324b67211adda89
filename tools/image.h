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

enum bad_block_policy { BAD_BLOCKS_PAD, BAD_BLOCKS_SKIP, BAD_BLOCKS_DUMP };

struct options {
	const struct and_part *part;
	const char *table;
	bool stale;
	bool oob;
	enum bad_block_policy bad_blocks;
};

struct input {
	const char *path;
	u8 *bytes;
	size_t size;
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

/* file.c */
void *allocate(size_t size);
void input_read(struct input *input, const char *path, size_t limit);
void output_write(const char *path, const void *bytes, size_t size);

/* dump.c */
void dump_open(struct dump *dump, const char *path, const struct options *options);
void dump_close(struct dump *dump);
u8 *dump_page(const struct dump *dump, unsigned int page);
bool dump_page_is_in_bad_block(const struct dump *dump, unsigned int page);
void dump_read_page(struct dump *dump, unsigned int page, struct page_counts *counts);

/* The commands take the arguments after the dump, and return the exit status. */

/* report.c */
int command_info(struct dump *dump, const struct options *options, char **paths);
int command_table(struct dump *dump, const struct options *options, char **paths);

/* convert.c */
int command_save_table(struct dump *dump, const struct options *options, char **paths);
int command_extract(struct dump *dump, const struct options *options, char **paths);
int command_build(struct dump *dump, const struct options *options, char **paths);

#endif /* HITACHI_AND_IMAGE_H */
