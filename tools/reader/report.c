// SPDX-License-Identifier: GPL-2.0-only
/* The report. It holds none of the chip's contents, so that it can be passed on. */

#include <errno.h>
#include <string.h>
#include <sys/utsname.h>
#include <legacy-flash-version.h>

#include "reader.h"

#define LABEL		"%-12s"
#define NEC		0x10
#define QUERY_START	0x10
#define QUERY_END	0x50
#define QUERY_BANK_2	0x4a
#define QUERY_BOOT_SIDE	0x4f
/* Unmarked sectors that a format of a known AND part can replace, on each die. */
#define FORMAT_LIMIT	617

enum finding { UNTESTED, CONFIRMED, REFUTED };

static bool is_unknown_and(const struct chip *chip)
{
	return chip->family == AND && !answer_text(chip, "expected-device");
}

static void print_chip(const struct chip *chip)
{
	const char *part = answer_text(chip, "part") ?: "flash";
	struct utsname system;

	printf(LABEL "flash-reader %s, driver %s\n", "Version:", LEGACY_FLASH_VERSION,
	       driver_version(chip));
	if (!uname(&system))
		printf(LABEL "Linux %s on %s\n", "System:", system.release, system.machine);
	printf(LABEL "%s: %s %.*s, x%u", "Chip:", chip->name, family_names[chip->family],
	       (int)strcspn(part, " "), part, chip->lines);
	if (chip->family == AND)
		printf(", %u x %u sectors of %u + %u bytes", chip->dies, chip->sectors / chip->dies,
		       chip->data_size, chip->sector_size - chip->data_size);
	else if (chip->sectors)
		printf(", %u KiB", chip->sectors * (chip->data_size / 1024));
	printf("\n" LABEL "%s\n", "Driver:", answer_number(chip, "read-only") == 1 ? "read-only" :
	       "NOT read-only: other programs can write to the chip");
}

static void print_ids(const struct chip *chip)
{
	unsigned int die;

	for (die = 0; die < chip->dies; die++) {
		long maker = answer_code(chip, "maker%u", die);
		long status = answer_code(chip, "status%u", die);

		printf(LABEL, chip->dies == 1 ? "ID:" : die ? "Die 1 ID:" : "Die 0 ID:");
		if (maker == ABSENT)
			printf("not read");
		else
			printf("%02lx %02lx", maker, answer_code(chip, "device%u", die));
		if (status != ABSENT)
			printf(", status %02lx", status);
		putchar('\n');
	}
}

/* Without its first letters, what came may be the contents. */
static bool get_table(const struct chip *chip, u8 *query)
{
	return answer_query(chip, query) && !memcmp(query + QUERY_START, "QRY", 3);
}

static void print_table(const struct chip *chip)
{
	u8 query[QUERY_SIZE];
	unsigned int i;

	if (!get_table(chip, query)) {
		printf(LABEL "none\n", "CFI table:");
		return;
	}
	for (i = QUERY_START; i < QUERY_END; i++) {
		if (i % 16 == 0)
			printf(LABEL "%02x:", i == QUERY_START ? "CFI table:" : "", i);
		printf(" %02x%s", query[i], i % 16 == 15 ? "\n" : "");
	}
}

static void print_markers(const struct chip *chip, const struct census *census, bool whole)
{
	unsigned int die;

	for (die = 0; die < chip->dies; die++) {
		u32 blank = census->unmarked_blank[die], used = census->unmarked_used[die];

		printf(LABEL, die ? "" : "Markers:");
		printf("die %u: %u sectors have one; of the rest, %u are blank and %u hold data\n",
		       die, census->marked[die], blank, used);
		if (whole && !is_unknown_and(chip) && !chip->has_table &&
		    blank + used > FORMAT_LIMIT)
			printf(LABEL "More than %u have none. The dump is not affected, but %s.\n",
			       "", FORMAT_LIMIT,
			       used > FORMAT_LIMIT ? "the driver cannot format this chip" :
						     "formatting needs erase-trust-blank");
	}
	if (chip->has_table)
		printf(LABEL "the driver has found its bad-sector table\n", "Table:");
}

static void print_extent(const struct run *run)
{
	unsigned int reads = run->options->reads, pass = run->failure.pass;
	u32 sectors = run->census.sectors;

	printf(LABEL, "Read:");
	if (!has_dump(run))
		printf("a sample of %u sectors, %u time%s each\n", sectors, reads,
		       reads == 1 ? "" : "s");
	else if (has_stopped(run) && pass <= reads)
		printf("%u of %u sectors; stopped in pass %u of %u\n", sectors, run->chip->sectors,
		       pass, reads);
	else
		printf("all %u sectors, %u time%s each\n", sectors, reads, reads == 1 ? "" : "s");
}

static void print_reading(const struct run *run)
{
	const struct census *census = &run->census;
	unsigned int i;

	print_extent(run);
	if (run->options->reads == 1 && !census->unstable_bytes)
		printf(LABEL "not known after one read", "Unstable:");
	else
		printf(LABEL "%u bytes in %u sectors", "Unstable:", census->unstable_bytes,
		       census->unstable_sectors);
	for (i = 0; i < census->unstable_bytes && i < ARRAY_SIZE(census->first_unstable); i++)
		printf("%s0x%x", i ? ", " : ": ", census->first_unstable[i]);
	printf("%s\n", i < census->unstable_bytes ? ", ..." : "");
	printf(LABEL "%u sectors\n", "Unreadable:", census->unreadable);
}

static void print_assumption(enum finding finding, const char *text)
{
	static const char *const words[] = { "untested", "confirmed", "REFUTED" };

	printf("  %-10s%s\n", words[finding], text);
}

static enum finding finding_of(bool confirmed, bool refuted)
{
	return refuted ? REFUTED : confirmed ? CONFIRMED : UNTESTED;
}

static void print_and_assumptions(const struct chip *chip, const struct census *census,
				  const struct diagnosis *diagnosis)
{
	u32 marked = census->markers[MAX_SHIFT];

	print_assumption(finding_of(marked, diagnosis->shift),
			 "1. Byte 0 comes with the first pulse of SC");
	if (chip->dies == 2)
		print_assumption(finding_of(diagnosis->dies == UNLIKE, diagnosis->dies == ALIKE),
				 "2. Each die has its own CE");
	/* The driver fails each read after which it is not so. */
	if (chip->data_size == 512)
		print_assumption(finding_of(census->unreadable < census->sectors, false),
				 "3. After CE rises, a die gives its status (tested for reads only)");
	if (is_unknown_and(chip))
		print_assumption(finding_of(marked, false),
				 "13. This part has the read commands and times of the known parts");
}

static void print_superand_assumptions(const struct chip *chip, const struct census *census)
{
	print_assumption(finding_of(chip->pieces, false), "The ID read takes one address cycle");
	print_assumption(finding_of(census->pages_agree, census->pages_differ),
			 "Page reads and long reads give the same data");
	print_assumption(finding_of(census->unreadable && census->last_error == EBADMSG, false),
			 "I/O1 is set after a read of a bad sector");
}

static void print_nor_assumptions(const struct chip *chip, const struct diagnosis *diagnosis)
{
	bool nec = (u8)answer_code(chip, "maker%u", 0) == NEC, sound = !diagnosis->miswired;
	u8 query[QUERY_SIZE] = { };
	bool has_table = get_table(chip, query), has_side, has_banks;

	print_assumption(finding_of(has_table && sound && chip->pieces, false),
			 "The CFI table describes the chip");
	if (!nec || !has_table)
		return;

	has_side = query[QUERY_BOOT_SIDE] == 2 || query[QUERY_BOOT_SIDE] == 3;
	has_banks = query[QUERY_BANK_2] && query[QUERY_BANK_2] < 64;
	print_assumption(finding_of(sound, sound && !has_side), "NEC gives a boot side at 4Fh");
	if (has_side)
		printf(LABEL "it says %s; compare that with the part number on the package\n", "",
		       query[QUERY_BOOT_SIDE] == 3 ? "top" : "bottom");
	print_assumption(finding_of(sound, sound && !has_banks),
			 "NEC gives the sectors of bank 2 at 4Ah");
}

static void print_assumptions(const struct chip *chip, const struct census *census,
			      const struct diagnosis *diagnosis)
{
	puts("\nFor the maintainers, the driver's assumptions that reading can test:");
	if (chip->family == AND)
		print_and_assumptions(chip, census, diagnosis);
	else if (chip->family == SUPERAND)
		print_superand_assumptions(chip, census);
	else
		print_nor_assumptions(chip, diagnosis);
}

static void print_wiring(const struct diagnosis *diagnosis, const struct verdict *verdict)
{
	static const char *const words[] = {
		[WIRING_SOUND] = "no fault found",
		[WIRING_UNPROVEN] = "not fully tested",
		[WIRING_FAULTY] = "FAULTY",
	};

	printf("\nWiring: %s\n", words[verdict->wiring]);
	fputs(verdict->detail ?: diagnosis->text, stdout);
}

static void print_files(const struct run *run, const struct verdict *verdict,
			const struct names *names)
{
	if (!run->options->dump)
		return;

	if (!names->dump)
		printf("\nNo dump was made.%s\n", run->census.sectors ?
		       " To make one in spite of the fault, give --force." : "");
	else if (verdict->suspect)
		printf("\nSaved in %s, but do not trust it from offset 0x%x on.\n", names->dump,
		       verdict->from);
	else
		printf("\nSaved in %s.\n", names->dump);
	if (names->data)
		printf("%s has the same without the OOB bytes.\n", names->data);
	if (names->list)
		printf("%s lists the bytes that were unstable or unreadable.\n", names->list);
}

void report(const struct run *run, const struct diagnosis *diagnosis,
	    const struct verdict *verdict, const struct names *names)
{
	const struct census *census = &run->census;
	const struct chip *chip = run->chip;

	print_verdict(run, diagnosis, verdict, names);
	putchar('\n');
	print_chip(chip);
	print_ids(chip);
	if (chip->family == NOR)
		print_table(chip);
	if (census->sectors)
		print_reading(run);
	if (census->sectors && chip->family == AND)
		print_markers(chip, census, has_dump(run) && !verdict->suspect);

	print_wiring(diagnosis, verdict);
	print_assumptions(chip, census, diagnosis);
	print_files(run, verdict, names);
}
