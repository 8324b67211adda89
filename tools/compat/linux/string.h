/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_STRING_H
#define COMPAT_LINUX_STRING_H

#include <string.h>

#include <linux/types.h>

static inline void *memchr_inv(const void *start, int value, size_t len)
{
	const u8 *byte;

	for (byte = start; len; byte++, len--)
		if (*byte != (u8)value)
			return (void *)byte;

	return NULL;
}

#endif
