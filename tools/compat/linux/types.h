/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_LINUX_TYPES_H
#define COMPAT_LINUX_TYPES_H

/* The C library's headers need the system's own, which also has __le16. */
#include_next <linux/types.h>

#include <endian.h>
#include <stdbool.h>
#include <stddef.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#define cpu_to_le16	htole16
#define cpu_to_le32	htole32
#define cpu_to_le64	htole64
#define cpu_to_be64	htobe64
#define be64_to_cpu	be64toh
#define le16_to_cpu	le16toh
#define le32_to_cpu	le32toh
#define le64_to_cpu	le64toh

#define __aligned(bytes) __attribute((aligned(bytes)))
#define __printf(string, first) __attribute((format(printf, string, first)))

#endif
