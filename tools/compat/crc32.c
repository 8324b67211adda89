// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's crc32_le(), for a program. */

#include <linux/crc32.h>

#define CRC32_POLYNOMIAL	0xedb88320

u32 crc32_le(u32 crc, const u8 *data, size_t len)
{
	static u32 table[256];
	unsigned int i, bit;

	for (i = 1; !table[255]; i++) {
		table[i] = i;
		for (bit = 0; bit < 8; bit++)
			table[i] = table[i] >> 1 ^ (table[i] & 1 ? CRC32_POLYNOMIAL : 0);
	}

	while (len--)
		crc = crc >> 8 ^ table[(u8)crc ^ *data++];

	return crc;
}
