// SPDX-License-Identifier: GPL-2.0-only
/*
 * A second thread that reads while a request changes the chip. It must get a
 * page's old or new data, and must not wait for an eraseblock that it does not read.
 */

#include "board.h"
#include "faults.h"
#include "random.h"
#include "readers.h"
#include "report.h"
#include "session.h"

#define MAX_READS	32
#define MAX_WAIT_NS	(5 * NSEC_PER_MSEC)

/**
 * struct read - one read of the second thread
 * @first: its first page
 * @count: how many pages it covers
 * @ops: the request
 * @ret: its result
 * @unexplained: a bit for each page that gave something other than its old data
 * @data: the bytes
 */
struct read {
	const struct page *first;
	unsigned int count;
	struct mtd_oob_ops ops;
	int ret;
	unsigned int unexplained;
	u8 data[WINDOW_PAGES * MAX_DATA];
};

/* The reads since the request began. The one after the last is in progress. */
static struct read reads[MAX_READS];
static unsigned int read_count;

static struct {
	const struct step *step;
	u64 seed;
	unsigned int reads_left, cycles_left;
} plan;

/* How things stood when the read in progress began, until it reaches the bus. */
static struct {
	bool is_timed;
	s64 began;
	unsigned int changes, mishaps, stalls;
} wait;

unsigned long readers_served;

void readers_begin(void)
{
	plan.reads_left = 0;
	read_count = 0;
}

static size_t length_in_page(const struct read *read, unsigned int i)
{
	return min(read->ops.len - i * part->data_size, part->data_size);
}

static bool model_allows_read_error(const struct read *read)
{
	for (unsigned int i = 0; i < read->count; i++)
		if (model_allows_failure(read->first + i))
			return true;
	return false;
}

/* The model has not yet heard of the request, so it holds the old data. */
static void compare_with_old_data(struct read *read)
{
	read->unexplained = read->ret == -EBADMSG && !model_allows_read_error(read);
	for (unsigned int i = 0; i < read->count && read->ret >= 0; i++)
		if (!model_allows_data(read->first + i, read->data + i * part->data_size, 0,
				       length_in_page(read, i), false))
			read->unexplained |= BIT(i);
}

static void read_beside_request(void)
{
	struct read *read = &reads[read_count];

	read->ret = board_read_beside(read->first->number, &read->ops);
	wait.is_timed = false;
	if (read->ret < 0 && faults.bus_struck)
		return;
	if (read->ret < 0 && read->ret != -EBADMSG)
		violation("lost/read-error", "a read beside a request gives %s",
			  strerrorname_np(-read->ret));

	model_note_harm();
	compare_with_old_data(read);
	read_count += !!read->unexplained;
	readers_served++;
}

static void start_read(unsigned int changing_block)
{
	struct read *read = &reads[read_count];
	unsigned int page = random_below(&plan.seed, 2) ? plan.step->page :
							  random_below(&plan.seed, PAGES);

	read->first = &pages[page];
	read->count = 1 + random_below(&plan.seed, WINDOW_PAGES - page % WINDOW_PAGES);
	/* A page that is read in part goes through the driver's own buffers. */
	read->ops = (struct mtd_oob_ops){
		.len = read->count * part->data_size - random_below(&plan.seed, 2),
		.datbuf = memset(read->data, 0x5a, sizeof(read->data)),
	};

	wait.is_timed = read->first->number / part->block_pages != changing_block;
	wait.began = shim.now;
	wait.changes = chip_changes;
	wait.mishaps = chip_mishaps;
	wait.stalls = faults.stalls;
	show(SHOW_STEPS, "a second thread reads %u pages from page %u", read->count, page);
	shim_start_thread(read_beside_request);
}

/* The operations that were being sent may begin, and so may a data recovery write. */
static void check_wait(void)
{
	unsigned int allowed = part->dies + (chip_mishaps != wait.mishaps);

	wait.is_timed = false;
	if (chip_changes - wait.changes > allowed)
		complaint("waits/operations", "a read waits for %u more programs and erases",
			  chip_changes - wait.changes);
	if (shim.now - wait.began > MAX_WAIT_NS && faults.stalls == wait.stalls &&
	    !faults.bus_struck && !faults.chip_is_lost)
		complaint("waits/time", "a read waits for %lld us",
			  (long long)(shim.now - wait.began) / NSEC_PER_USEC);
}

void readers_meet_cycle(unsigned int changing_block)
{
	if (shim_in_second_thread() && wait.is_timed)
		check_wait();
	if (shim_has_second_thread() || !plan.reads_left || read_count == MAX_READS ||
	    faults.paused || plan.cycles_left--)
		return;

	plan.reads_left--;
	plan.cycles_left = random_below(&plan.seed, plan.step->after + 1);
	start_read(changing_block);
}

/* After the model has heard of the request: what was not the old data must be the new. */
void readers_check(void)
{
	while (read_count) {
		const struct read *read = &reads[--read_count];

		if (read->ret < 0 && !model_allows_read_error(read))
			model_check_failure(read->first);
		for (unsigned int i = 0; i < read->count && read->ret >= 0; i++)
			if (read->unexplained & BIT(i))
				model_check_data(read->first + i, read->data + i * part->data_size,
						 0, length_in_page(read, i), false);
	}
}

static void plan_reads(const struct step *step)
{
	plan.step = step;
	plan.seed = step->seed;
	plan.reads_left = step->length + 1;
	plan.cycles_left = step->after;
}

const struct step_type reader_steps[] = {
	{ "reader", plan_reads, 8, { SMALL(after, 512), SMALL(length, 256), NUMBER(page, PAGES) } },
	{ }
};
