// SPDX-License-Identifier: GPL-2.0-only
/* For libFuzzer: what hitachi-and-image reads from a stranger's file. */

#include <assert.h>

#include "image.h"

/* Small, so that the fuzzer meets it often and cheaply. */
#define LIMIT	BIT(17)

static void try_records(const struct input *file)
{
	struct input out;

	records_detect(file);
	if (records_decode(file, LIMIT, &out))
		return;

	assert(out.size && out.size <= LIMIT && out.absent < out.size);
	assert(out.size - out.absent <= file->size / 2);
	free(out.bytes);
}

static char *put_record(char *text, const u8 *bytes, unsigned int len, u8 sum)
{
	while (len--) {
		sum -= *bytes;
		text += sprintf(text, "%02X", *bytes++);
	}

	return text + sprintf(text, "%02X\n", sum);
}

/* Mutation seldom finds a checksum, so make sound records of the bytes: a kind, then a record. */
static void try_as_sound_records(const u8 *data, size_t size)
{
	char *text = allocate(4 * size + 16), *end = text;
	struct input file = { .bytes = (u8 *)text };

	while (size >= 2) {
		bool intel = data[0] >= 10;
		size_t len = intel ? data[1] + 4 : data[1] ?: 1;

		if (1 + len > size)
			break;
		end += intel ? sprintf(end, ":") : sprintf(end, "S%u", data[0]);
		end = put_record(end, data + 1, len, intel ? 0 : 0xff);
		data += 1 + len;
		size -= 1 + len;
	}

	file.size = stpcpy(end, ":00000001FF") - text;
	try_records(&file);
	free(text);
}

/* Nor does it find a marker. So each three bytes place one, perhaps swapped or misread. */
static void try_as_markers(const u8 *data, size_t size)
{
	struct input file = { .size = 1 + 67 * (size % 256) };
	const struct and_part *part;
	size_t i;

	file.bytes = memset(allocate(file.size), 0xff, file.size);
	for (; size >= 3; data += 3, size -= 3)
		for (i = 0; i < AND_MARKER_SIZE; i++)
			file.bytes[(((data[0] << 8 | data[1]) + i) ^ data[2] % 4) % file.size] =
				and_marker[i] | (data[2] & 0xf0);

	for (part = and_parts; part->name; part++) {
		diagnose_dump(&file, part->die, 4 * and_sector_size(part->die));
		partial_wiring_fault(&file, part->die);
		diagnose_image(&file, part->die);
	}
	shows_markers(&file);
	free(file.bytes);
}

static void try_as_saved_table(const u8 *data, size_t size)
{
	static const DECLARE_BITMAP(no_bad_sectors, AND_SECTORS);
	struct and_health health;
	struct and_table table;

	and_table_init(&table, and_parts, 0, no_bad_sectors);
	for (; size >= 3; data += 3, size -= 3)
		((u8 *)&table)[(data[0] << 8 | data[1]) % sizeof(table)] = data[2];
	and_table_seal(&table, le32_to_cpu(table.sequence));
	if (and_table_check(&table, and_parts, 0))
		return;

	and_table_health(&table, &health);
	assert(health.factory_bad + health.grown_bad + health.spares_left +
	       health.table_sectors == AND_POOL);
}

/* Changes the character at @at to @value, or deletes it if @value is negative. */
static void try_damage(const char *text, size_t at, int value, const struct input *right)
{
	struct input out, file = { .bytes = (u8 *)strdup(text), .size = strlen(text) };

	if (value < 0)
		memmove(file.bytes + at, file.bytes + at + 1, file.size-- - at);
	else
		file.bytes[at] = value;

	if (!records_decode(&file, LIMIT, &out)) {
		assert(out.address == right->address && out.size == right->size);
		assert(!memcmp(out.bytes, right->bytes, out.size));
		free(out.bytes);
	}
	free(file.bytes);
}

/* With any one character damaged, a file is refused or gives the same data. */
static void try_all_damage(const char *text)
{
	struct input right, file = { .bytes = (u8 *)text, .size = strlen(text) };
	size_t at;
	int value;

	assert(!records_decode(&file, LIMIT, &right));
	for (at = 0; at < file.size; at++)
		for (value = -1; value <= 0xff; value++)
			try_damage(text, at, value, &right);
	free(right.bytes);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	try_all_damage("Title\n:020000040001F9\n:020000001234B8\n:0100020056A7\nlog\n"
		       ":010003007884\n:010009009A5C\n:00000001FF\nDone\n");
	return 0;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct input file = { .bytes = (u8 *)data, .size = size };

	switch (size ? data[0] : 0) {
	case 1:
		try_as_sound_records(data + 1, size - 1);
		break;
	case 2:
		try_as_markers(data + 1, size - 1);
		break;
	case 3:
		try_as_saved_table(data + 1, size - 1);
		break;
	default:
		try_records(&file);
		diagnose_dump(&file, and_parts->die, 0);
		diagnose_image(&file, and_parts->die);
	}

	return 0;
}
