/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_SLAB_H
#define COMPAT_LINUX_SLAB_H

#include <stdlib.h>

#define kmalloc(size, flags)	malloc(size)
#define kvzalloc(size, flags)	calloc(1, size)
#define kfree			free
#define kvfree			free

#endif
