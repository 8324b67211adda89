/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_BUILD_BUG_H
#define COMPAT_LINUX_BUILD_BUG_H

/* For static_assert(). */
#include <assert.h>

#endif
