// SPDX-License-Identifier: GPL-2.0-only
/* The drivers' records of their probes; see Documentation/ABI/testing/debugfs-mtd-answers. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "reader.h"

#define DEBUGFS		"/sys/kernel/debug"
#define NAME_KEY	" name="

const char *const family_names[FAMILIES] = { "AND", "superAND", "NOR" };
static const char *const modules[FAMILIES] = { "hitachi_and", "superand", "nor29" };

/* Returns where the value starts, or NULL. A space or the end follows it. */
const char *answer_text(const struct chip *chip, const char *key)
{
	size_t len = strlen(key);
	const char *word;

	for (word = chip->answers; *word; word += strspn(word, " ")) {
		if (!strncmp(word, key, len) && word[len] == '=')
			return word + len + 1;
		word += strcspn(word, " ");
	}
	return NULL;
}

long answer_number(const struct chip *chip, const char *key)
{
	const char *text = answer_text(chip, key);

	return text ? strtol(text, NULL, 10) : ABSENT;
}

/* A value in hexadecimal. @key may have a %u for @index. */
long answer_code(const struct chip *chip, const char *key, unsigned int index)
{
	size_t len = strcspn(key, "%");
	char *whole = key[len] ? text_of("%.*s%u", (int)len, key, index) : text_of("%s", key);
	const char *text = answer_text(chip, whole);

	free(whole);
	return text ? strtol(text, NULL, 16) : ABSENT;
}

bool answer_query(const struct chip *chip, u8 *query)
{
	const char *text = answer_text(chip, "query");
	unsigned int i;

	if (!text || strcspn(text, " ") < 2 * QUERY_SIZE)
		return false;

	for (i = 0; i < QUERY_SIZE; i++)
		query[i] = strtol((char[]){ text[2 * i], text[2 * i + 1], 0 }, NULL, 16);
	return true;
}

/* As its datasheet has it. The result lasts until the next call. */
const char *line_name(const struct chip *chip, unsigned int line)
{
	static char name[48];

	snprintf(name, sizeof(name), "%s%u%s", chip->family == NOR ? "DQ" : "I/O",
		 line % chip->lines + (chip->family == SUPERAND),
		 line < chip->lines ? "" : " of the other chip");
	return name;
}

/* On an 8-bit bus the known NOR parts are in byte mode, whose lowest line is A-1. */
static const char *address_name(const struct chip *chip, unsigned int bit)
{
	bool byte_mode = chip->lines == 8 && answer_text(chip, "expected-maker");
	static char name[16];

	if (chip->family == AND)
		return "WE/CDE";

	snprintf(name, sizeof(name), "A%d", (int)bit - __builtin_ctz(chip->bus_bytes) - byte_mode);
	return name;
}

/* "A", "A or B", "A, B or C", and with four or more in a row, "A to D". */
char *line_names(const struct chip *chip, struct lines lines, const char *last_joint)
{
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		die("out of memory");
	while (lines.data || lines.address) {
		const char *(*name)(const struct chip *chip, unsigned int line);
		u32 *set = lines.data ? &lines.data : &lines.address;
		unsigned int first = __builtin_ctz(*set), left;
		unsigned int run = __builtin_ctzll(~(uint64_t)(*set >> first));

		name = lines.data ? line_name : address_name;
		fputs(name(chip, first), out);
		if (run >= 4)
			fprintf(out, " to %s", name(chip, first + run - 1));
		else
			run = 1;
		*set &= ~(((1ULL << run) - 1) << first);
		left = __builtin_popcount(lines.data) + __builtin_popcount(lines.address);
		if (left)
			fputs(left > 1 ? ", " : last_joint, out);
	}
	fclose(out);
	return text;
}

/* The line that carries bit 0 of the byte at offset @lane. */
unsigned int first_line_of(const struct chip *chip, unsigned int lane)
{
	return 8 * (lane ^ chip->high_byte_first);
}

static void describe(struct chip *chip)
{
	long size = answer_number(chip, "size");

	chip->lines = answer_number(chip, "lines") == 16 ? 16 : 8;
	chip->bus_bytes = chip->lines / 8 * (answer_number(chip, "chips") == 2 ? 2 : 1);
	chip->high_byte_first = answer_number(chip, "high-byte-first") == 1;
	chip->dies = answer_number(chip, "dies") == 2 ? 2 : 1;
	chip->data_size = answer_number(chip, "sector-size") == 512 ? 512 : 2048;
	chip->sector_size = chip->data_size;
	if (chip->family == AND) {
		chip->sector_size += chip->data_size / 32;
		chip->sectors = chip->dies * answer_number(chip, "sectors");
	} else if (size > 0) {
		chip->sectors = size / chip->data_size;
	}
}

/* A record outlives its device. */
static bool is_present(const char *name)
{
	char *path = text_of("/sys/bus/platform/devices/%s", name);
	bool present = !access(path, F_OK);

	free(path);
	return present;
}

/* Adds those that @wanted matches to @names, keeps the last, and returns how many. */
static unsigned int read_records(struct chip *chip, enum family family, const char *wanted,
				 FILE *names)
{
	char *path = text_of(DEBUGFS "/%s/answers", modules[family]), *line = NULL, *name;
	FILE *file = fopen(path, "r");
	unsigned int count = 0;
	size_t size;

	if (!file && errno != ENOENT)
		die("%s: %s%s", path, strerror(errno), errno == EACCES ? "; run this as root" : "");
	free(path);
	if (!file)
		return 0;

	while (getline(&line, &size, file) > 0) {
		line[strcspn(line, "\n")] = 0;
		name = strstr(line, NAME_KEY);
		if (!name)
			continue;

		*name = 0;
		name += strlen(NAME_KEY);
		if (!is_present(name) || (wanted && strcmp(name, wanted)))
			continue;

		*chip = (struct chip){ .family = family, .name = text_of("%s", name),
				       .answers = text_of("%s", line) };
		fprintf(names, "\n  %s (%s)", name, family_names[family]);
		count++;
	}
	free(line);
	fclose(file);
	return count;
}

void find_chip(struct chip *chip, const char *name)
{
	unsigned int count = 0;
	enum family family;
	char *names;
	size_t size;
	FILE *list = open_memstream(&names, &size);

	if (!list)
		die("out of memory");
	for (family = 0; family < FAMILIES; family++)
		count += read_records(chip, family, name, list);
	fclose(list);

	if (count > 1)
		die("choose a chip with --chip:%s", names);
	if (!count && name)
		die("no driver has probed a device named %s", name);
	if (!count)
		die("no chip has been probed. Check that the driver is loaded, and read dmesg.\n%s",
		    "Also check that debugfs is mounted on " DEBUGFS ".");
	free(names);
	describe(chip);
}

/* Version 1.0 of the drivers does not have this file. */
const char *driver_version(const struct chip *chip)
{
	char *path = text_of("/sys/module/%s/version", modules[chip->family]);
	FILE *file = fopen(path, "r");
	static char version[32];
	bool known;

	free(path);
	if (!file)
		return "unknown";
	known = fscanf(file, "%31s", version) == 1;
	fclose(file);
	return known ? version : "unknown";
}
