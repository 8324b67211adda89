/* SPDX-License-Identifier: GPL-2.0-only */
/* What the kernel's lib/bch.c needs, beyond tools/compat, to build in a program. */
#include <errno.h>
#include <stdint.h>

#include <linux/kernel.h>
#include <linux/string.h>

#define cpu_to_be32		htobe32
#define WARN_ON(condition)	(condition)
#define swap(a, b) ({						\
	__auto_type _a = &(a);					\
	__auto_type _b = &(b);					\
	__auto_type _old = *_a;					\
	*_a = *_b;						\
	*_b = _old;						\
})

#define kzalloc			kvzalloc
/* Only codes with swapped bits use it. */
#define bitrev8(byte)		(abort(), (byte))

static inline int fls(unsigned int word)
{
	return word ? 32 - __builtin_clz(word) : 0;
}

#define MODULE_LICENSE(...)
#define MODULE_AUTHOR(...)
#define MODULE_DESCRIPTION(...)
