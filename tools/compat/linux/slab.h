/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_SLAB_H
#define COMPAT_LINUX_SLAB_H

#include <stdlib.h>

#define GFP_KERNEL	0

static inline void *kvzalloc(size_t size, int flags)
{
	return calloc(1, size);
}

#define kmalloc		kvzalloc
#define kfree		free
#define kvfree		free

#endif
