// SPDX-License-Identifier: GPL-2.0-only
/* Parts of messages that several files need. */

#include <stdarg.h>

#include "image.h"

/* The result is valid until the next call returns, so it may be an argument of that call. */
const char *phrase(const char *format, ...)
{
	static char result[512];
	char text[sizeof(result)];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	return memcpy(result, text, strlen(text) + 1);
}

/* Commands such as dd and tail repair only a plain binary file. */
const char *with_repair(const struct input *file, const char *cause, const char *repair)
{
	const char *first = "";

	if (file->form & FORM_RECORDS)
		first = "convert the records to a binary file first, then ";
	else if (file->form & FORM_COMPRESSED)
		first = "decompress the file first, then ";

	return phrase("%s; %s%s%s", cause, first, repair,
		      file->form & FORM_SPLIT ? " (for both the data file and the OOB file)" : "");
}

/* Follows a size or an offset, which the user would not find in a packed file. */
const char *after_unpacking(const struct input *file)
{
	return file->form & (FORM_COMPRESSED | FORM_RECORDS) ? " after unpacking" : "";
}

void refuse_die(const struct dump *dump, const struct die *die, const char *cause,
		const char *advice)
{
	fflush(stdout);
	errx(EXIT_FAILURE, "%s: %s, die %u: %s%s%s", die->file.path, dump->part->name,
	     die->source.die, cause, advice ? "; " : "", advice ?: "");
}
