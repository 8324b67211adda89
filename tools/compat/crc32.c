// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's crc32_le(), for a program. */

#include <linux/crc32.h>

#define CRC32_POLYNOMIAL	0xedb88320
#define CRC32_SLICES		8

/* The CRC of a byte that is followed by so many zero bytes. */
static u32 steps[CRC32_SLICES][256];

static void make_steps(void)
{
	unsigned int byte, slice, bit;

	for (byte = 0; byte < 256; byte++) {
		u32 crc = byte;

		for (slice = 0; slice < CRC32_SLICES; slice++) {
			for (bit = 0; bit < 8; bit++)
				crc = crc >> 1 ^ (crc & 1 ? CRC32_POLYNOMIAL : 0);
			steps[slice][byte] = crc;
		}
	}
}

u32 crc32_le(u32 crc, const u8 *data, size_t len)
{
	if (!steps[0][1])
		make_steps();

	for (; len >= CRC32_SLICES; len -= CRC32_SLICES, data += CRC32_SLICES)
		crc = steps[7][(u8)crc ^ data[0]] ^ steps[6][(u8)(crc >> 8) ^ data[1]] ^
		      steps[5][(u8)(crc >> 16) ^ data[2]] ^ steps[4][crc >> 24 ^ data[3]] ^
		      steps[3][data[4]] ^ steps[2][data[5]] ^
		      steps[1][data[6]] ^ steps[0][data[7]];
	while (len--)
		crc = crc >> 8 ^ steps[0][(u8)crc ^ *data++];

	return crc;
}
