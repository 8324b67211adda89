/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver has acknowledged, for the few pages and blocks that a sequence uses. */
#ifndef MODEL_H
#define MODEL_H

#include "table.h"

/* Runs of pages, each in a block of its own. More blocks are only ever marked. */
#define WINDOWS		4
#define WINDOW_PAGES	6
#define PAGES		(WINDOWS * WINDOW_PAGES)
#define BLOCKS		16
#define MAX_VERSIONS	6
#define MAX_FREE	32

/**
 * struct page - one page
 * @number: its place in the MTD device
 * @sector: where the table puts it
 * @versions: the data that it may hold: one, unless a change was not acknowledged
 * @version_count: how many; 0 if it may hold anything
 * @may_fail: it may give -EBADMSG
 * @torn: a raw read may give anything
 * @free: its free OOB bytes
 * @doubt: bits of @free that may be otherwise
 * @harmed: @harm is valid
 * @harm: bits that have gone wrong, untold, since its data was written
 */
struct page {
	unsigned int number, sector;
	const u8 *versions[MAX_VERSIONS];
	unsigned int version_count;
	bool may_fail, torn;
	u8 free[MAX_FREE], doubt[MAX_FREE];
	bool harmed;
	struct bits harm;
};

enum mark { MARK_GOOD, MARK_BAD, MARK_EITHER };

/**
 * struct block - one eraseblock
 * @number: its place in the MTD device
 * @mark: whether it is marked bad
 * @begun: a blank page of that die has been written in it since the probe
 */
struct block {
	unsigned int number;
	enum mark mark;
	bool begun[MAX_DIES];
};

/**
 * struct page_write - what a write gives one page
 * @data: NULL for none; must last for the sequence
 * @free: the free OOB bytes
 * @raw: in raw mode
 * @bad_ecc: with check bytes that are not a page's
 */
struct page_write {
	const u8 *data;
	u8 free[MAX_FREE];
	bool raw, bad_ecc;
};

extern struct page pages[PAGES];
extern struct block blocks[BLOCKS];

void model_begin(unsigned int layout);
void model_locate(void);
void model_note_harm(void);
void model_probed(void);
void model_write(struct page *page, const struct page_write *write, bool acknowledged,
		 unsigned int began);
void model_erase(struct page *page, bool acknowledged, unsigned int began);
void model_forget(struct page *page);
bool model_holds_readable_data(const struct page *page);

bool model_allows_failure(const struct page *page);
bool model_allows_data(const struct page *page, const u8 *data, size_t offset, size_t len,
		       bool raw);
void model_check_failure(const struct page *page);
void model_check_data(const struct page *page, const u8 *data, size_t offset, size_t len, bool raw);
void model_check_free(const struct page *page, const u8 *free);
void model_check_mark(const struct block *block, bool bad);

#endif
