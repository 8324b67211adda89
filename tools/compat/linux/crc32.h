/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_CRC32_H
#define COMPAT_LINUX_CRC32_H

#include <linux/types.h>

u32 crc32_le(u32 crc, const u8 *data, size_t len);

#endif
