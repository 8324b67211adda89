// SPDX-License-Identifier: GPL-2.0-only
/* The rules about data: none that was acknowledged is lost, and none that is wrong is good. */

#include "faults.h"
#include "model.h"
#include "random.h"
#include "report.h"

#define MAX_HISTORY	1024

struct page pages[PAGES];
struct block blocks[BLOCKS];

/* All data ever written, only to tell old data from wrong data in a report. */
static const u8 *history[MAX_HISTORY];
static unsigned int history_length;

static bool is_blank(const u8 *bytes, size_t len)
{
	return !memchr_inv(bytes, 0xff, len);
}

static void set_data(struct page *page, const u8 *data)
{
	page->versions[0] = data;
	page->version_count = 1;
	page->may_fail = false;
	page->torn = false;
}

static void set_erased(struct page *page)
{
	set_data(page, blank.bytes);
	memset(page->free, 0xff, MAX_FREE);
	memset(page->doubt, 0, MAX_FREE);
	page->harmed = false;
}

/* The windows are at the start of the chip, at its end, and at and off the start of a block. */
void model_begin(unsigned int layout)
{
	unsigned int count = HOMES * part->dies / part->block_pages, share = count / BLOCKS;
	const unsigned int offsets[WINDOWS] = { 0, 0, 13, part->block_pages - WINDOW_PAGES };
	u64 seed = layout;

	for (unsigned int i = 0; i < BLOCKS; i++)
		blocks[i] = (struct block){ i * share + (i ? random_below(&seed, share) : 0) };
	blocks[WINDOWS - 1].number = count - 1;

	for (unsigned int i = 0; i < PAGES; i++) {
		pages[i].number = blocks[i / WINDOW_PAGES].number * part->block_pages +
				  offsets[i / WINDOW_PAGES] + i % WINDOW_PAGES;
		set_erased(&pages[i]);
	}
	history[0] = blank.bytes;
	history_length = 1;
}

void model_locate(void)
{
	for (struct page *page = pages; page < pages + PAGES; page++)
		page->sector = format_locate(&shown, page->number);
}

void model_probed(void)
{
	for (struct block *block = blocks; block < blocks + BLOCKS; block++)
		memset(block->begun, 0, sizeof(block->begun));
}

static void add_harm(struct page *page, const struct bits *bits)
{
	if (!page->harmed)
		memset(&page->harm, 0, part->size);
	page->harmed = true;
	for_each_word()
		page->harm.words[i] |= bits->words[i];
	for (unsigned int i = 0; i < part->free_size; i++)
		page->doubt[i] |= bits->bytes[part->free_at + i];
}

static void note_harm(struct page *page)
{
	const struct flaws *flaws = sectors[page->sector].flaws;

	if (flaws && memchr_inv(&flaws->hidden, 0, part->size))
		add_harm(page, &flaws->hidden);
}

/* Harm stays with the page, since a second write may copy it to wherever the page goes. */
void model_note_harm(void)
{
	for (struct page *page = pages; page < pages + PAGES; page++)
		note_harm(page);
}

static void add_version(struct page *page, const u8 *data)
{
	for (unsigned int i = 0; i < page->version_count; i++)
		if (page->versions[i] == data)
			return;
	if (page->version_count == MAX_VERSIONS)
		page->version_count = 0;
	else if (page->version_count)
		page->versions[page->version_count++] = data;
}

static bool may_be_blank(const struct page *page)
{
	for (unsigned int i = 0; i < page->version_count; i++)
		if (page->versions[i] == blank.bytes)
			return true;
	return !page->version_count;
}

/* The chip was at work on the page when its request failed or was cut. */
static void tear(struct page *page)
{
	add_version(page, blank.bytes);
	page->may_fail = true;
	page->torn = true;
	memset(page->doubt, 0xff, MAX_FREE);
}

void model_forget(struct page *page)
{
	tear(page);
	page->version_count = 0;
}

/* Only the first blank page that is written in a block after a probe is sure to be erased. */
static void excuse_weak_blank(struct page *page, bool was_blank)
{
	bool *begun = &blocks[(page - pages) / WINDOW_PAGES].begun[page->number % part->dies];
	const struct sector *sector = &sectors[page->sector];

	if (*begun && sector->cut)
		add_harm(page, &sector->flaws->loose);
	*begun |= was_blank;
}

static void take_data(struct page *page, const struct page_write *write, bool acknowledged)
{
	bool onto_blank = page->version_count == 1 && may_be_blank(page) && !page->torn;

	history[history_length++ % MAX_HISTORY] = write->data;
	if (write->raw && !onto_blank) {
		/* It clears bits in what was there. */
		page->version_count = 0;
		page->may_fail = true;
	} else if (acknowledged) {
		set_data(page, write->data);
		page->harmed &= write->raw;
	} else {
		add_version(page, write->data);
	}
}

/* The free byte with a weak column is undefined in a page that has been given none. */
static void excuse_weak_free_byte(struct page *page)
{
	unsigned int byte = faults.weak_column - part->free_at;

	if (faults.weak_bits && byte < part->free_size && is_blank(page->free, part->free_size))
		page->doubt[byte] = 0xff;
}

/* @began is the value of chip_changes before the request. */
void model_write(struct page *page, const struct page_write *write, bool acknowledged,
		 unsigned int began)
{
	bool has_data = write->data && !is_blank(write->data, part->data_size);
	bool was_blank = may_be_blank(page);

	if (!has_data && !write->bad_ecc && is_blank(write->free, part->free_size))
		return;
	if (has_data)
		take_data(page, write, acknowledged);
	page->may_fail |= write->bad_ecc;

	for (unsigned int i = 0; i < part->free_size; i++) {
		if (acknowledged) {
			page->free[i] &= write->free[i];
			page->doubt[i] &= write->free[i];
		} else {
			page->doubt[i] |= page->free[i] & ~write->free[i];
		}
	}
	excuse_weak_free_byte(page);
	if (acknowledged)
		excuse_weak_blank(page, was_blank);
	else if (sectors[page->sector].changed_at > began)
		tear(page);
	note_harm(page);
}

void model_erase(struct page *page, bool acknowledged, unsigned int began)
{
	if (acknowledged)
		set_erased(page);
	else if (sectors[page->sector].changed_at > began)
		tear(page);
	note_harm(page);
}

/* Wrong bits that the code has to cover: in a written page, all but the bytes outside it. */
static unsigned int count_covered(const struct page *page, struct bits *bits)
{
	if (!may_be_blank(page))
		memset(bits->bytes + part->data_size, 0, part->checksum_at - part->data_size);
	return bits_count(bits);
}

/* The bits that may be wrong if the page is to hold @data. */
static unsigned int count_wrong(const struct page *page, const u8 *data)
{
	const struct sector *sector = &sectors[page->sector];
	struct bits wrong, image = *sector_cells(sector);

	memcpy(image.bytes, data, part->data_size);
	if (data != blank.bytes)
		format_encode(image.bytes, false);
	sector_wrong_bits(sector, &wrong);
	for_each_word()
		wrong.words[i] |= page->harm.words[i] |
				  (image.words[i] ^ sector_cells(sector)->words[i]);
	return count_covered(page, &wrong);
}

/* More has gone wrong than the code corrects, and more of it untold than the datasheet allows. */
static bool is_beyond_repair(const struct page *page)
{
	struct bits untold;

	if (!page->harmed)
		return false;
	untold = page->harm;
	for (unsigned int i = 0; i < page->version_count; i++)
		if (count_wrong(page, page->versions[i]) <= part->strength)
			return false;
	return count_covered(page, &untold) > part->flips_in_use;
}

bool model_holds_readable_data(const struct page *page)
{
	return !may_be_blank(page) && !page->may_fail && !page->harmed;
}

bool model_allows_failure(const struct page *page)
{
	return page->may_fail || is_beyond_repair(page);
}

/* The page gave -EBADMSG. */
void model_check_failure(const struct page *page)
{
	if (!model_allows_failure(page))
		violation("lost/unreadable", "page %td, in sector %u, gives -EBADMSG", page - pages,
			  page->sector % DIE_SECTORS);
}

/* A raw read shows the bits that ECC would correct. */
static bool is_close(const struct page *page, const u8 *data, const u8 *version, size_t offset,
		     size_t len)
{
	unsigned int wrong = 0;

	for (size_t i = offset; i < offset + len; i++) {
		u8 difference = data[i - offset] ^ version[i];

		if (difference)
			wrong += hweight8(difference & ~(page->harmed ? page->harm.bytes[i] : 0));
	}
	return wrong <= part->strength;
}

bool model_allows_data(const struct page *page, const u8 *data, size_t offset, size_t len, bool raw)
{
	if (!page->version_count || (raw && page->torn))
		return true;
	for (unsigned int i = 0; i < page->version_count; i++)
		if (!memcmp(data, page->versions[i] + offset, len) ||
		    (raw && is_close(page, data, page->versions[i], offset, len)))
			return true;
	return false;
}

/* The page gave @data, which starts at its byte @offset, as good. */
void model_check_data(const struct page *page, const u8 *data, size_t offset, size_t len, bool raw)
{
	const char *rule = "wrong/data";

	if (model_allows_data(page, data, offset, len, raw))
		return;

	for (unsigned int i = 0; i < min(history_length, MAX_HISTORY); i++)
		if (!memcmp(data, history[i] + offset, len))
			rule = !i ? "wrong/blank" : table_went_back ? "wrong/old-table" :
								      "wrong/old-data";
	violation(rule, "page %td, in sector %u, does not give what was acknowledged",
		  page - pages, page->sector % DIE_SECTORS);
}

void model_check_free(const struct page *page, const u8 *free)
{
	for (unsigned int i = 0; i < part->free_size; i++)
		if ((free[i] ^ page->free[i]) & ~page->doubt[i])
			complaint("wrong/oob", "page %td has %02x for %02x in free byte %u",
				  page - pages, free[i], page->free[i], i);
}

void model_check_mark(const struct block *block, bool bad)
{
	if (block->mark == (bad ? MARK_GOOD : MARK_BAD))
		complaint(bad ? "wrong/mark" : "lost/mark", "block %td is %s", block - blocks,
			  bad ? "marked bad" : "no longer marked bad");
}
