// SPDX-License-Identifier: GPL-2.0-only
/* user-xattr FILE [get | set VALUE | remove]...: work on the attribute user.test */
#include <err.h>
#include <stdio.h>
#include <string.h>
#include <sys/xattr.h>

#define NAME "user.test"

static int print_value(const char *file)
{
	char value[256] = "";

	return getxattr(file, NAME, value, sizeof(value) - 1) < 0 ? -1 : puts(value);
}

int main(int argc, char **argv)
{
	const char *file = argv[1];
	int i, ret;

	for (i = 2; i < argc; i++) {
		const char *step = argv[i];

		if (!strcmp(step, "get"))
			ret = print_value(file);
		else if (!strcmp(step, "set") && ++i < argc)
			ret = setxattr(file, NAME, argv[i], strlen(argv[i]), 0);
		else if (!strcmp(step, "remove"))
			ret = removexattr(file, NAME);
		else
			errx(2, "'%s' is not get, set VALUE or remove", step);
		if (ret < 0)
			err(1, "%s", step);
	}
	return 0;
}
