// SPDX-License-Identifier: GPL-2.0-only
/* Error messages that several files make. */

#include <stdarg.h>

#include "image.h"

/* The result lasts until the next call. */
const char *phrase(const char *format, ...)
{
	static char text[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	return text;
}

void refuse_die(const struct dump *dump, const struct die *die, const char *cause,
		const char *advice)
{
	fflush(stdout);
	errx(EXIT_FAILURE, "%s: %s, die %u: %s%s%s", dump->file.path, dump->part->name,
	     die->source.die, cause, advice ? "; " : "", advice ?: "");
}
