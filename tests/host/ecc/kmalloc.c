// SPDX-License-Identifier: GPL-2.0-only
/* tools/compat makes kmalloc() of calloc(). This gives it the kernel's alignment. */

#include <malloc.h>
#include <string.h>

void *__wrap_calloc(size_t count, size_t size)
{
	size_t bytes = count * size;
	/* The largest power of two that divides the size. */
	void *memory = memalign(bytes & -bytes, bytes);

	return memory ? memset(memory, 0, bytes) : NULL;
}
