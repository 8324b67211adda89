// SPDX-License-Identifier: GPL-2.0-only
/*
 * judge PART SECTORS: prints what the sector code makes of each sector in a
 * file, at each alignment. compare.py knows the answers.
 */

#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include <linux/crc32.h>
#include <linux/kernel.h>

#include "format.h"

#define ALIGNMENTS	4
#define MAX_SECTOR	(2048 + AND_MAX_OOB)

static void judge(struct and_ecc *ecc, const u8 *sector, u8 *data)
{
	unsigned int size = and_sector_size(ecc->type);
	u8 *oob = data + ecc->type->page_size;

	memcpy(data, sector, size);
	printf("clean=%d", and_ecc_is_clean_page(ecc, data, oob));
	printf(" flips=%d", max_t(int, and_ecc_correct(ecc, AND_CONTENT_PAGE, data, oob), -1));
	printf(" corrected=%08x", crc32_le(~0, data, size));

	memcpy(data, sector, size);
	and_ecc_encode(ecc, AND_CONTENT_PAGE, data, oob);
	printf(" encoded=%08x\n", crc32_le(~0, data, size));
}

/* A wrong constant stands in for wrong code. */
static void try_self_test(const struct and_die_type *right)
{
	struct and_die_type wrong[] = { *right, *right };
	struct and_ecc ecc;
	unsigned int i;

	wrong[0].divisor ^= 2;
	/* Only the known answer shows this: the code still agrees with itself. */
	wrong[1].checksum.offset--;
	wrong[1].parity.offset--;
	for (i = 0; i < ARRAY_SIZE(wrong); i++)
		if (and_ecc_init(&ecc, &wrong[i]) != -ELIBBAD)
			errx(EXIT_FAILURE, "wrong code %u passes the self-test", i);
}

int main(int argc, char **argv)
{
	static u8 sector[MAX_SECTOR], room[MAX_SECTOR + ALIGNMENTS] __aligned(ALIGNMENTS);
	const struct and_part *part = and_parts;
	struct and_ecc ecc;
	unsigned int offset;
	FILE *file;
	int ret;

	if (argc != 3)
		errx(EXIT_FAILURE, "usage: judge PART SECTORS");
	while (strcasecmp(part->name, argv[1]))
		if (!(++part)->name)
			errx(EXIT_FAILURE, "there is no part %s", argv[1]);
	file = fopen(argv[2], "rb");
	if (!file)
		err(EXIT_FAILURE, "%s", argv[2]);

	ret = and_ecc_init(&ecc, part->die);
	if (ret)
		errx(EXIT_FAILURE, ret == -ELIBBAD ? "the self-test fails" : "out of memory");
	try_self_test(part->die);

	while (fread(sector, and_sector_size(part->die), 1, file))
		for (offset = 0; offset < ALIGNMENTS; offset++)
			judge(&ecc, sector, room + offset);

	return 0;
}
