// SPDX-License-Identifier: GPL-2.0-only
/* Decides whether the dump can be trusted, and says so in the report's first line. */

#include <string.h>

#include "reader.h"

/* Up to 2 % of an AND chip's sectors are bad, and those may read differently each time. */
#define SECTORS_PER_NOISY	32
/* A small sample may have more than its share of them. */
#define NOISY_MARGIN		4

static const char *plural(u32 count)
{
	return count == 1 ? "" : "s";
}

static struct verdict fault(const char *advice, const char *detail, u32 from)
{
	return (struct verdict){ STATUS_MISWIRED, WIRING_FAULTY, .from = from, .advice = advice,
				 .detail = detail };
}

/* A faulty line can spoil the reference bits of others, so a list of several says little. */
static const char *first_suspect(const struct chip *chip, struct lines lines)
{
	if (lines.data && !(lines.data & (lines.data - 1)))
		lines.address = 0;
	if (__builtin_popcount(lines.data) + __builtin_popcount(lines.address) != 1)
		return "every wire and the supply";
	return text_of("%s first, then the other wires", line_names(chip, lines, ""));
}

static const char *mend(const struct chip *chip, const char *problem, struct lines lines)
{
	return text_of("%s Switch off, check %s, and try again.", problem,
		       first_suspect(chip, lines));
}

/* @event, and when it happened. */
static const char *failure_detail(const struct run *run, const char *event)
{
	unsigned int pass = run->failure.pass;

	if (!pass)
		return text_of("%s while the sample was read.\n", event);
	if (pass > run->options->reads)
		return text_of("%s after the last pass.\n", event);
	return text_of("%s in pass %u.\n%s", event, pass, pass == 1 && has_stopped(run) ?
		       "No part of the dump has been verified by a second pass.\n" : "");
}

/* A forced dump goes on, and later passes may then outvote the sound ones anywhere. */
static struct verdict judge_failure(const struct run *run)
{
	u32 from = has_stopped(run) ? run->checked * run->chip->sector_size : 0;
	struct verdict verdict;

	if (!chip_is_lost(run))
		return fault(mend(run->chip, "A connection failed while the chip was being read.",
				  run->failure.lines),
			     failure_detail(run, "Bits that had been stable changed"), from);

	verdict = fault(text_of("The chip has stopped answering. Switch off, and check %s, %s.",
				silence_causes(run->chip), "and then the data lines"),
			failure_detail(run, "The chip answered the probe, but stopped answering"),
			from);
	verdict.status = run->options->force && has_dump(run) ? STATUS_DOUBTFUL : STATUS_ERROR;
	return verdict;
}

/* The line that has most of the unstable bits, if there is one. */
static struct lines worst_line(const struct census *census)
{
	unsigned int line;
	u32 total = 0;

	for (line = 0; line < MAX_LINES; line++)
		total += census->unstable_bits[line];
	for (line = 0; line < MAX_LINES; line++)
		if (census->unstable_bits[line] > total / 2)
			return (struct lines){ .data = BIT(line) };
	return (struct lines){ };
}

static struct verdict judge_disturbance(const struct run *run)
{
	const struct census *census = &run->census;

	return fault(mend(run->chip, "A connection failed for a moment.", worst_line(census)),
		     text_of("In %u sector%s, one read failed or was very different.\n",
			     census->disturbed, plural(census->disturbed)),
		     census->first_disturbed * run->chip->sector_size);
}

static struct verdict judge_noise(const struct run *run)
{
	const struct census *census = &run->census;

	return fault(mend(run->chip, "Too many bits are unstable, as with long or loose wires.",
			  worst_line(census)),
		     text_of("%u of %u sectors read very differently each time.\n", census->noisy,
			     census->sectors),
		     0);
}

static bool is_blank(const struct run *run)
{
	unsigned int line;

	for (line = 0; line < 8 * run->chip->bus_bytes; line++)
		if (census_level_count(&run->census, run->chip, line, false))
			return false;
	return true;
}

/* A noisy sector has no reference bits, but it differs from the others, which tests AND's WE. */
static struct lines untested_lines(const struct run *run)
{
	struct lines missing = references_missing(run->chip, &run->references);

	if (run->chip->family == AND && run->census.noisy && !run->census.disturbed &&
	    !run->failure.error)
		missing.address = 0;
	return missing;
}

static const char *worth_if_connected(const struct run *run)
{
	if (run->options->reads == 1)
		return "the dump is still not verified, since it was read only once";
	if (run->census.unstable_bytes || run->census.unreadable)
		return "the dump is good except for the bytes in its .unstable file";
	return "the dump is good";
}

static struct verdict judge_missing(const struct run *run, struct lines missing)
{
	const char *names = line_names(run->chip, missing, " and ");
	const char *problem = is_blank(run) ?
			      "The chip reads as blank, but a loose wire could hide its data." :
			      "The data cannot show that every wire works.";
	const char *data = !missing.data ? "" :
			   "A data line is tested only if the data has a 0 and a 1 on it.\n";
	const char *address = !missing.address ? "" : run->chip->family == AND ?
			      "WE and CDE are tested only if two sectors of a die differ.\n" :
			      "An address line is tested only if the data depends on it.\n";

	return (struct verdict){
		STATUS_UNPROVEN, WIRING_UNPROVEN,
		.advice = text_of("%s Check %s with a meter: if connected, %s.", problem, names,
				  worth_if_connected(run)),
		.detail = text_of("%s%sNot tested: %s.\n", data, address, names),
	};
}

static struct verdict judge_no_device(const struct chip *chip)
{
	const char *advice = "The driver has made no device for the chip. Run dmesg to see why.";

	if (chip->obstacle)
		advice = text_of("The chip cannot be read, because %s.", chip->obstacle);
	return (struct verdict){ STATUS_ERROR, WIRING_UNPROVEN, .advice = advice };
}

static struct verdict judge_unreadable(const struct chip *chip)
{
	return (struct verdict){
		STATUS_ERROR, WIRING_FAULTY,
		.advice = mend(chip, "No sector can be read.", (struct lines){ }),
		.detail = "The chip answered the probe, but every read has failed.\n",
	};
}

static struct verdict judge_reading(const struct run *run, const struct diagnosis *diagnosis)
{
	struct lines missing = untested_lines(run);
	const struct census *census = &run->census;

	if (diagnosis->miswired)
		return fault(diagnosis->advice, NULL, 0);
	if (!run->chip->piece_count)
		return judge_no_device(run->chip);
	if (run->failure.error)
		return judge_failure(run);
	if (!has_dump(run) && census->unreadable == census->sectors)
		return judge_unreadable(run->chip);
	if (census->noisy > census->sectors / SECTORS_PER_NOISY + NOISY_MARGIN)
		return judge_noise(run);
	if (census->disturbed)
		return judge_disturbance(run);
	if (has_dump(run) && (missing.data || missing.address))
		return judge_missing(run, missing);
	if (census->unstable_bytes || census->unreadable)
		return (struct verdict){ .status = STATUS_DOUBTFUL };

	return (struct verdict){ .status = STATUS_OK };
}

struct verdict judge(const struct run *run, const struct diagnosis *diagnosis)
{
	struct verdict verdict = judge_reading(run, diagnosis);
	struct lines missing = untested_lines(run);
	u32 disturbed = run->census.first_disturbed * run->chip->sector_size;

	verdict.suspect = has_dump(run) && verdict.wiring != WIRING_SOUND;
	if (run->census.disturbed && disturbed < verdict.from)
		verdict.from = disturbed;
	if (missing.data || missing.address)
		verdict.from = 0;
	return verdict;
}

static void print_doubts(const struct census *census)
{
	if (census->unstable_bytes)
		printf("%u unstable byte%s%s", census->unstable_bytes,
		       plural(census->unstable_bytes), census->unreadable ? " and " : "");
	if (census->unreadable)
		printf("%u unreadable sector%s", census->unreadable, plural(census->unreadable));
}

static void print_usable(const struct run *run, const struct diagnosis *diagnosis,
			 const struct names *names)
{
	if (run->options->reads == 1) {
		printf("NOT VERIFIED: %s was read only once. Dump again without --reads 1.\n",
		       names->dump);
		return;
	}

	if (names->list) {
		printf("USABLE: %s is good except for ", names->dump);
		print_doubts(&run->census);
		printf(", which may be wrong; see %s.", names->list);
	} else {
		printf("GOOD: all %u passes gave the same %sdata, saved in %s.",
		       run->options->reads, is_blank(run) ? "blank " : "", names->dump);
	}
	fputs(" Keep a copy.", stdout);
	if (run->chip->family == NOR)
		fputs(" Before you reuse the chip, check for swapped or shorted wires.", stdout);
	else if (diagnosis->order_unproven)
		fputs(" Before you reuse the chip, check the order of the data lines.", stdout);
	putchar('\n');
}

/* A fault that came and went before the lasting one shows only in a second pass. */
static void print_suspect(const struct run *run, const struct verdict *verdict,
			  const struct names *names)
{
	bool read_once = run->options->reads == 1 || (has_stopped(run) && run->failure.pass == 1);

	printf("SUSPECT: %s %smay be wrong from offset 0x%x on%s. %s\n", names->dump,
	       run->census.sectors < run->chip->sectors ? "is incomplete and " : "", verdict->from,
	       read_once && verdict->from ? ", and is not verified before that" : "",
	       verdict->advice);
}

void print_verdict(const struct run *run, const struct diagnosis *diagnosis,
		   const struct verdict *verdict, const struct names *names)
{
	if (verdict->suspect)
		print_suspect(run, verdict, names);
	else if (verdict->advice)
		printf("%s: %s\n", run->options->dump ? "NO DUMP" : "NOT READY", verdict->advice);
	else if (names->dump)
		print_usable(run, diagnosis, names);
	else
		puts("READY: no wiring fault was found. To save the chip, add a file name.");
}
