// SPDX-License-Identifier: GPL-2.0-only
/* Compares the chip's answers and contents with what they must be, and names the fault. */

#include <stdlib.h>
#include <string.h>

#include "reader.h"

#define HITACHI		0x07
#define HYNIX		0xad
#define CMD_STATUS	0x70
#define CMD_ID		0x90
#define CMD_QUERY	0x98
#define HIGH_BYTE	0xff00
#define AND_READY	0x80
#define SUPERAND_READY	0x40
#define SUPERAND_WRITABLE 0x80
#define QUERY_CHIP_SIZE	0x27
#define SIZE_4_MIB	22

/* A pattern counts if so many sectors have it, and more than have the marker. */
#define MIN_SIGHTINGS	4
/* A line is suspect if it has never been at a level that each other has had so often. */
#define MIN_LEVELS	1000
#define MIN_WAVERING	16

struct known_id {
	enum family family;
	u8 device;
	const char *name;
};

struct inquiry {
	const struct chip *chip;
	const struct census *census;
	struct diagnosis *diagnosis;
	struct clues clues;
	FILE *out;
};

static const struct known_id known_ids[] = {
	{ AND, 0x9a, "HN29V25611A" },
	{ AND, 0x92, "HN29W12814A or HN29W6411A" },
	{ SUPERAND, 0x51, "HN29V128A1A" },
	{ SUPERAND, 0x52, "HN29A128A1A" },
	{ SUPERAND, 0x53, "HN29V128A0A" },
	{ SUPERAND, 0x54, "HN29A128A0A" },
};

static const char *control_lines(const struct chip *chip)
{
	static const char *const names[FAMILIES] = {
		[AND] = "CE, WE, OE, CDE, SC, RES and RDY/Busy",
		[SUPERAND] = "CE, WE, RE, CLE, ALE, DSE and R/B",
		[NOR] = "CE#, WE#, OE#, RESET# and the address lines",
	};

	return names[chip->family];
}

/* What to check if the chip does not answer. */
const char *silence_causes(const struct chip *chip)
{
	return text_of("its socket, its supply and ground, and %s", control_lines(chip));
}

/* The first fault that is found goes into the report's first line. */
static void advise(const struct inquiry *inquiry, const char *advice)
{
	if (!inquiry->diagnosis->advice)
		inquiry->diagnosis->advice = advice;
}

static void blame(const struct inquiry *inquiry, const char *finding, const char *remedy)
{
	fprintf(inquiry->out, "%s\n", finding);
	advise(inquiry, text_of("%s %s", finding, remedy));
}

static void add_clue(struct inquiry *inquiry, long heard, struct clue clue)
{
	if (heard == ABSENT)
		return;

	clue.heard = heard;
	inquiry->clues.list[inquiry->clues.count++] = clue;
}

static void add_id_clues(struct inquiry *inquiry, unsigned int die)
{
	const struct chip *chip = inquiry->chip;
	long device = answer_code(chip, "expected-device", 0);

	add_clue(inquiry, answer_code(chip, "maker%u", die),
		 (struct clue){ { CMD_ID }, .right = HITACHI });
	if (device != ABSENT)
		add_clue(inquiry, answer_code(chip, "device%u", die),
			 (struct clue){ { CMD_ID }, .right = device });
}

static u32 markers_in_place(const struct census *census)
{
	return census->markers[MAX_SHIFT];
}

static bool outnumbers_markers(const struct census *census, u32 count)
{
	return count >= MIN_SIGHTINGS && count > markers_in_place(census);
}

/* Another system's own pattern may lie there. A marker has this many ones, give or take a line. */
static bool may_be_marker(const u8 *bytes)
{
	int i, surplus, least = 0, most = 0;

	for (i = 0; i < MARKER_SIZE / 2; i++) {
		surplus = __builtin_popcount(bytes[i]) - __builtin_popcount(marker[i]);
		least = surplus < least ? surplus : least;
		most = surplus > most ? surplus : most;
	}
	return most - least <= 1;
}

/* The read command is 00h, which a line that is swapped or stuck low leaves alone. */
static void add_marker_clues(struct inquiry *inquiry)
{
	const struct census *census = inquiry->census;
	const u8 *heard = markers_in_place(census) >= MIN_SIGHTINGS ? marker : NULL;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(census->lookalikes); i++)
		if (outnumbers_markers(census, census->lookalikes[i].count) &&
		    may_be_marker(census->lookalikes[i].bytes))
			heard = census->lookalikes[i].bytes;
	if (heard && heard != marker)
		fprintf(inquiry->out, "The markers read %02x %02x %02x, not 1c 71 c7.\n", heard[0],
			heard[1], heard[2]);
	for (i = 0; heard && i < MARKER_SIZE / 2; i++)
		add_clue(inquiry, heard[i], (struct clue){ .right = marker[i] });
}

static void add_and_clues(struct inquiry *inquiry, unsigned int die)
{
	const struct census *census = inquiry->census;

	/* If the chip can be read, its other status bits do not matter. */
	if (census->unreadable == census->sectors && !inquiry->chip->obstacle)
		add_clue(inquiry, answer_code(inquiry->chip, "status%u", die),
			 (struct clue){ .right = AND_READY });
	add_id_clues(inquiry, die);
}

static void add_superand_clues(struct inquiry *inquiry)
{
	if (!inquiry->chip->pieces)
		add_clue(inquiry, answer_code(inquiry->chip, "status%u", 0),
			 (struct clue){ { CMD_STATUS }, .right = SUPERAND_READY, .weak = true,
					.also_right = SUPERAND_READY | SUPERAND_WRITABLE });
	add_id_clues(inquiry, 0);
}

static void add_nor_clues(struct inquiry *inquiry)
{
	static const u8 signature[] = { 'Q', 'R', 'Y', 2 };
	const struct chip *chip = inquiry->chip;
	long maker = answer_code(chip, "expected-maker", 0);
	/* The reset that has to end the mode before, and then the command. */
	struct clue id = { { 0xf0, 0xaa, 0x55, CMD_ID }, .right = maker, .ignored = HIGH_BYTE };
	struct clue clue = { .sent = { answer_code(chip, "query-command", 0) } };
	u8 query[QUERY_SIZE];
	unsigned int i;

	if (!answer_query(chip, query))
		return;

	clue.meant = clue.sent[0] == CMD_QUERY ? 0 : CMD_QUERY;
	for (i = 0; i < ARRAY_SIZE(signature); i++) {
		clue.right = signature[i];
		add_clue(inquiry, answer_code(chip, "signature%u", i), clue);
	}
	if (maker == ABSENT)
		return;

	clue.right = SIZE_4_MIB;
	clue.ignored = HIGH_BYTE;
	add_clue(inquiry, query[QUERY_CHIP_SIZE], clue);
	add_clue(inquiry, answer_code(chip, "maker%u", 0), id);
	if (maker != HYNIX)
		return;

	id.right = 0x227d;
	id.also_right = 0x227e;
	id.ignored = 0;
	add_clue(inquiry, answer_code(chip, "device%u", 0), id);
}

static bool is_level(u32 value, unsigned int lines)
{
	return !value || value == BIT(lines) - 1;
}

/*
 * Lines that nothing drives read as their pull resistors hold them. Those of the
 * high byte may differ: on a Raspberry Pi one of them is pulled up.
 */
static bool is_silent(const struct clues *clues)
{
	u32 level = clues->list->heard;
	unsigned int i;

	for (i = 0; i < clues->count; i++)
		if ((clues->list[i].heard ^ level) & ~clues->list[i].ignored)
			return false;
	return is_level((u8)level, 8);
}

/* Returns NULL if the ID is not that of another part. */
static const char *other_part_advice(const struct chip *chip)
{
	long device = answer_code(chip, "device%u", 0);
	unsigned int i;

	if (answer_code(chip, "maker%u", 0) != HITACHI || chip->pieces ||
	    device == answer_code(chip, "expected-device", 0))
		return NULL;

	for (i = 0; i < ARRAY_SIZE(known_ids); i++)
		if (known_ids[i].family == chip->family && known_ids[i].device == device)
			return text_of("If the chip is an %s, whose ID this is, %s.",
				       known_ids[i].name, "name that part in the device tree");
	if (chip->family == AND)
		return "If the chip is another AND part, use the compatible hit,and-flash.";
	return NULL;
}

/* A missing chip is far likelier than the data lines that would give the same. */
static void blame_silence(struct inquiry *inquiry, const struct faults *faults)
{
	const struct chip *chip = inquiry->chip;
	const char *places = silence_causes(chip);
	FILE *out = inquiry->out;

	advise(inquiry, text_of("The chip does not answer. Switch off, and check %s.", places));
	fputs("Nothing answers: the data lines read the same after each command.\n", out);
	fprintf(out, "Check %s.\n", places);
	if (chip->family == NOR)
		fputs("Check bank-width and the byte order in the device tree too.\n", out);
	if (!is_level(inquiry->clues.list->heard, chip->lines) || !faults->count) {
		fputs("If all those are right, check the data lines with a meter.\n", out);
		return;
	}
	fputs("If all those are right, check with a meter:\n", out);
	print_faults(out, chip, faults, "  whether ");
}

static const char *one_fault_advice(const struct chip *chip, const struct fault *fault)
{
	struct lines lines = { .data = BIT(fault->line) | BIT(fault->other) };
	char *names = line_names(chip, lines, " and ");

	if (fault->kind == SWAPPED)
		return text_of("%s seem to be swapped. Switch off, and check those wires.", names);
	return text_of("%s seems to stay %s. Switch off, and check that wire.", names,
		       fault->kind == STUCK_LOW ? "low" : "high");
}

static void blame_lines(struct inquiry *inquiry)
{
	const struct chip *chip = inquiry->chip;
	const char *other_part = other_part_advice(chip), *advice;
	unsigned int predicted;
	struct faults faults;
	FILE *out = inquiry->out;

	inquiry->diagnosis->lines_suspect = true;
	predicted = find_faults(&inquiry->clues, chip->lines, &faults);
	if (is_silent(&inquiry->clues)) {
		blame_silence(inquiry, &faults);
		return;
	}

	if (!faults.count)
		fputs("No single stuck or swapped data line explains the answers.\n", out);
	else if (faults.count == 1)
		fputs("This explains the answers:\n", out);
	else
		fputs("Any one of these explains the answers:\n", out);
	print_faults(out, chip, &faults, "  ");
	if (!faults.count || predicted < inquiry->clues.count)
		fprintf(out, "Also check the supply, %s%s.\n", control_lines(chip),
			chip->family == NOR ? ", and bank-width and the byte order" : "");

	advice = faults.count == 1 ? one_fault_advice(chip, faults.list) :
		 "The chip gives wrong answers. Switch off, and check the wires named below.";
	advise(inquiry, other_part ? text_of("%s %s", advice, other_part) : advice);
}

static bool only_one_lacks(const struct inquiry *inquiry, unsigned int line, bool level)
{
	unsigned int other;

	for (other = 0; other < inquiry->chip->lines; other++)
		if (other != line &&
		    census_level_count(inquiry->census, inquiry->chip, other, level) < MIN_LEVELS)
			return false;
	return true;
}

/* The answers are right. The contents may show, or rule out, what those cannot. */
static void check_lines_by_contents(struct inquiry *inquiry)
{
	const struct chip *chip = inquiry->chip;
	struct faults unseen;
	unsigned int i, kept = 0;

	find_faults(&inquiry->clues, chip->lines, &unseen);
	for (i = 0; i < unseen.count; i++) {
		const struct fault *fault = &unseen.list[i];
		bool lacking = fault->kind == STUCK_LOW;

		if (fault->kind != SWAPPED &&
		    census_level_count(inquiry->census, chip, fault->line, lacking))
			continue;
		if (fault->kind != SWAPPED && only_one_lacks(inquiry, fault->line, lacking)) {
			inquiry->diagnosis->lines_suspect = true;
			unseen.list[0] = *fault;
			kept = 1;
			break;
		}
		unseen.list[kept++] = *fault;
	}

	unseen.count = kept;
	if (inquiry->diagnosis->lines_suspect) {
		advise(inquiry, one_fault_advice(chip, unseen.list));
		fputs("One line never changes in the data, though the others do:\n", inquiry->out);
		print_faults(inquiry->out, chip, &unseen, "  ");
	} else if (kept) {
		inquiry->diagnosis->order_unproven = true;
		fputs("These faults cannot be detected by reading. Check them with a meter:\n",
		      inquiry->out);
		print_faults(inquiry->out, chip, &unseen, "  whether ");
		fputs("Nothing that is known of this chip would show them.\n", inquiry->out);
	} else {
		fputs("No data line is stuck, and no two are swapped.\n", inquiry->out);
	}
}

/* The data lines have carried die 0's answers, so they are not to blame. */
static bool second_die_fails(struct inquiry *inquiry)
{
	unsigned int count = inquiry->clues.count;
	bool fails;

	if (inquiry->chip->dies < 2)
		return false;

	add_and_clues(inquiry, 1);
	fails = !clues_are_right(&inquiry->clues);
	inquiry->clues.count = count;
	return fails;
}

static bool maker_comes_twice(const struct chip *chip)
{
	return chip->family == AND && answer_code(chip, "maker%u", 0) == HITACHI &&
	       answer_code(chip, "device%u", 0) == HITACHI;
}

static void check_lines(struct inquiry *inquiry)
{
	const struct chip *chip = inquiry->chip;

	if (chip->family == AND) {
		add_and_clues(inquiry, 0);
		add_marker_clues(inquiry);
	} else if (chip->family == SUPERAND) {
		add_superand_clues(inquiry);
	} else {
		add_nor_clues(inquiry);
	}

	if (!inquiry->clues.count && chip->pieces) {
		fputs("The driver has no record of the chip's answers.\n", inquiry->out);
	} else if (!inquiry->clues.count) {
		inquiry->diagnosis->lines_suspect = true;
		blame(inquiry, "The chip seems to stay busy.",
		      "Switch off, and check its socket, its supply and ground, and the ready pin and its pull-up resistor.");
	} else if (maker_comes_twice(chip)) {
		inquiry->diagnosis->lines_suspect = true;
		blame(inquiry, "The maker code comes in place of the device code.",
		      "Switch off. Check CDE.");
	} else if (!clues_are_right(&inquiry->clues)) {
		blame_lines(inquiry);
	} else if (second_die_fails(inquiry)) {
		inquiry->diagnosis->lines_suspect = true;
		blame(inquiry, "Die 0 answers and die 1 does not.",
		      "Switch off, and check the second CE line and the part number.");
	} else {
		check_lines_by_contents(inquiry);
	}
}

static void check_shift(struct inquiry *inquiry)
{
	const struct census *census = inquiry->census;
	int shift;

	for (shift = -MAX_SHIFT; shift <= MAX_SHIFT; shift++)
		if (outnumbers_markers(census, census->markers[MAX_SHIFT + shift]))
			inquiry->diagnosis->shift = shift;

	shift = inquiry->diagnosis->shift;
	if (shift)
		blame(inquiry,
		      text_of("The markers show that the data comes %s %s.",
			      shift * shift == 1 ? "a byte" : "two bytes",
			      shift < 0 ? "early" : "late"),
		      shift < 0 ? "SC has extra pulses: switch off, and shorten its wire." :
				  "Slow SC down with hit,sc-period-ns. If that does not help, post this report in the project's issue tracker.");
}

/* The status and the ID need no SC. Returns true if nothing shows that it arrives. */
static bool check_clock(const struct inquiry *inquiry)
{
	const struct census *census = inquiry->census;

	if (!census->uniform || census->uniform + census->unreadable < census->sectors)
		return false;

	blame(inquiry, "Each sector repeats one byte.",
	      "Switch off. Check SC. If the whole chip has been erased, give --force.");
	return true;
}

/* Returns true if the same sectors come twice. */
static bool check_repeats(struct inquiry *inquiry)
{
	const struct chip *chip = inquiry->chip;
	u32 per_die = chip->sectors / chip->dies;

	if (chip->dies == 2)
		inquiry->diagnosis->dies = census_compare(inquiry->census, per_die);
	if (inquiry->diagnosis->dies == ALIKE) {
		blame(inquiry, "Both dies give the same data and bad sectors.",
		      "Switch off, and check the two CE lines.");
		return true;
	}
	if (answer_text(chip, "expected-device") ||
	    census_compare(inquiry->census, per_die / 2) != ALIKE)
		return false;

	blame(inquiry,
	      text_of("The second half repeats the first, so a die has %u sectors or fewer.",
		      per_die / 2),
	      "Give that number in the overlay or device tree.");
	return true;
}

static void check_contacts(const struct inquiry *inquiry)
{
	const u32 *bits = inquiry->census->unstable_bits;
	unsigned int line, worst = 0;
	u32 total = 0;

	for (line = 0; line < MAX_LINES; line++) {
		total += bits[line];
		if (bits[line] > bits[worst])
			worst = line;
	}
	if (total >= MIN_WAVERING && bits[worst] >= total - total / 10)
		fprintf(inquiry->out,
			"%s has %u of the %u unstable bits: its contact may be loose.\n",
			line_name(inquiry->chip, worst), bits[worst], total);
}

void diagnose(const struct chip *chip, const struct census *census, struct diagnosis *diagnosis)
{
	struct inquiry inquiry = { .chip = chip, .census = census, .diagnosis = diagnosis };
	size_t size;

	memset(diagnosis, 0, sizeof(*diagnosis));
	inquiry.out = open_memstream(&diagnosis->text, &size);
	if (!inquiry.out)
		die("out of memory");

	check_lines(&inquiry);
	if (chip->family == AND) {
		check_shift(&inquiry);
		diagnosis->miswired = check_clock(&inquiry) || check_repeats(&inquiry) ||
				      diagnosis->shift;
	}
	if (census->pages_differ)
		blame(&inquiry, "Short and long reads give different data.",
		      "Switch off, and check CE and R/B.");
	check_contacts(&inquiry);
	diagnosis->miswired |= diagnosis->lines_suspect || census->pages_differ;
	fclose(inquiry.out);
}
