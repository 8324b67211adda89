/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_SWAB_H
#define COMPAT_LINUX_SWAB_H

#include_next <linux/swab.h>

#define swab32	__swab32
#define swab64	__swab64

#endif
