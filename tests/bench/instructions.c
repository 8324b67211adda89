// SPDX-License-Identifier: GPL-2.0-only
/* Checks clean pages for instructions.py, and prints the size and the alignment of each. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "format.h"

/* The count runs from one call of this to the next. */
static __attribute((noipa)) void count_mark(void)
{
}

static void check_page(const struct and_die_type *type, unsigned int offset)
{
	static u8 room[2048 + 1] __aligned(8), oob[AND_MAX_OOB] __aligned(8);
	u8 *data = room + offset;
	struct and_ecc ecc;
	unsigned int i;
	bool clean;

	if (and_ecc_init(&ecc, type))
		errx(EXIT_FAILURE, "cannot set up the code");
	for (i = 0; i < type->page_size; i++)
		data[i] = i * 37;
	and_put_marker(type, oob);
	and_ecc_encode(&ecc, AND_CONTENT_PAGE, data, oob);

	count_mark();
	clean = and_ecc_is_clean_page(&ecc, data, oob);
	count_mark();

	if (!clean)
		errx(EXIT_FAILURE, "a clean page fails the check");
	printf("%u %u\n", type->page_size, offset);
	and_ecc_cleanup(&ecc);
}

int main(void)
{
	unsigned int offset, part;

	for (offset = 0; offset < 2; offset++)
		for (part = 0; part < 2; part++)
			check_page(and_parts[part].die, offset);

	return 0;
}
