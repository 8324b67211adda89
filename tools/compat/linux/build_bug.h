/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_BUILD_BUG_H
#define COMPAT_LINUX_BUILD_BUG_H

#include <assert.h>

/* The kernel's needs no message, and before C23 the C library's does. */
#undef static_assert
#define static_assert(condition, ...)	_Static_assert(condition, #condition)

#endif
