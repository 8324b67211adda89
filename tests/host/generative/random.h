/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded numbers, by SplitMix64. */
#ifndef RANDOM_H
#define RANDOM_H

static inline u64 random_next(u64 *state)
{
	u64 value = *state += 0x9e3779b97f4a7c15;

	value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
	value = (value ^ value >> 27) * 0x94d049bb133111eb;
	return value ^ value >> 31;
}

static inline unsigned int random_below(u64 *state, unsigned int limit)
{
	return (random_next(state) >> 32) * limit >> 32;
}

/* @len is a multiple of 8. */
static inline void random_fill(u64 *state, u8 *buf, size_t len)
{
	for (size_t at = 0; at < len; at += sizeof(u64)) {
		u64 word = htole64(random_next(state));

		memcpy(buf + at, &word, sizeof(word));
	}
}

#endif
