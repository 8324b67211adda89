/* SPDX-License-Identifier: GPL-2.0-only */
/* Types, arithmetic, strings, memory and annotations. */
#ifndef SHIM_BASICS_H
#define SHIM_BASICS_H

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/types.h>

void *memchr_inv(const void *start, int value, size_t len);

#include <linux/bitmap.h>
#include <linux/build_bug.h>
#include <linux/kernel.h>

typedef __s64 s64;

#define EPROBE_DEFER		517
#define MAX_ERRNO		4095
#define U8_MAX			0xff
#define U16_MAX			0xffff
#define U32_MAX			0xffffffffU
#define SZ_8K			8192
#define BITS_PER_BYTE		8

#define __noreturn		__attribute((noreturn))
#define __maybe_unused		__attribute((unused))
#define fallthrough		__attribute((__fallthrough__))
#define likely(condition)	(condition)
#define unlikely(condition)	(condition)
#define READ_ONCE(place)	(place)
#define WRITE_ONCE(place, to)	((place) = (to))

#undef min
#undef max
#undef swap
#define min(a, b)		({ __auto_type _x = (a); __auto_type _y = (b); _x < _y ? _x : _y; })
#define max(a, b)		({ __auto_type _p = (a); __auto_type _q = (b); _p > _q ? _p : _q; })
#define clamp(value, low, high)	min(max(value, low), high)
#define clamp_t(type, value, low, high) clamp((type)(value), (type)(low), (type)(high))
#define swap(a, b)		({ __auto_type _a = &(a); __auto_type _b = &(b);	\
				   __auto_type _t = *_a; *_a = *_b; *_b = _t; })
#define ilog2(value)		(63 - __builtin_clzll(value))
#define round_down(value, step)	((value) & ~((step) - 1))
#define container_of(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))
#define struct_size(pointer, member, count) \
	(sizeof(*(pointer)) + (count) * sizeof((pointer)->member[0]))

#define IS_ENABLED(CONFIG_OPTION)	0
#define is_power_of_2(n)	(!((n) & ((n) - 1)))
#define ERR_PTR(error)		((void *)(long)(error))
#define PTR_ERR(pointer)	((long)(pointer))
#define IS_ERR(pointer)		((unsigned long)(pointer) >= (unsigned long)-MAX_ERRNO)

static inline bool IS_ERR_OR_NULL(const void *pointer)
{
	return !pointer || IS_ERR(pointer);
}

/* Macros, so that tools/compat is free to gain functions of the same names. */
void shim_bitmap_fill(unsigned long *map, unsigned int first, unsigned int count, bool value);
#define bitmap_set(map, first, count)	shim_bitmap_fill(map, first, count, true)
#define bitmap_clear(map, first, count)	shim_bitmap_fill(map, first, count, false)
#define __assign_bit(bit, map, value)	shim_bitmap_fill(map, bit, 1, value)
void shim_bitmap_mix(unsigned long *to, const unsigned long *a, const unsigned long *b,
		     unsigned int bits, char how);
#define bitmap_and(...)			shim_bitmap_mix(__VA_ARGS__, '&')
#define bitmap_andnot(...)		shim_bitmap_mix(__VA_ARGS__, '-')
#define find_first_bit(map, bits)	find_next_bit(map, bits, 0)

#define GFP_KERNEL		0
void *kmalloc(size_t size, int flags);
void *kzalloc(size_t size, int flags);
void kfree(const void *memory);
__printf(2, 3) char *kasprintf(int flags, const char *format, ...);
#define kcalloc(count, size, flags)	kzalloc((count) * (size), flags)
#define memalloc_noio_save()		0
#define memalloc_noio_restore(flags)	((void)(flags))
#define kvzalloc			kzalloc
#define kvmalloc			kmalloc
#define kvcalloc			kcalloc
#define kvfree				kfree
#define bitmap_zalloc(bits, flags)	kcalloc(BITS_TO_LONGS(bits), sizeof(long), flags)
#define bitmap_free			kfree

struct bch_control {
	unsigned int m, t, ecc_bytes;
	struct and_bch *code;
};

struct bch_control *bch_init(int m, int t, unsigned int polynomial, bool swap_bits);
void bch_free(struct bch_control *bch);
void bch_encode(struct bch_control *bch, const u8 *data, unsigned int len, u8 *parity);
int bch_decode(struct bch_control *bch, const u8 *data, unsigned int len, const u8 *stored,
	       const u8 *computed, const unsigned int *syndromes, unsigned int *flips);

bool shim_warn(bool condition, const char *function);
#define WARN_ON(condition)	shim_warn(condition, __func__)
#define WARN_ON_ONCE		WARN_ON

struct list_head {
	struct list_head *next;
};

#define list_for_each_entry(entry, head, member)				\
	for (entry = container_of((head)->next, typeof(*entry), member);	\
	     &entry->member != (head);						\
	     entry = container_of(entry->member.next, typeof(*entry), member))

struct module;
#define THIS_MODULE		NULL
bool try_module_get(struct module *module);
void __module_get(struct module *module);
void module_put(struct module *module);

#define SHIM_NOTHING(...)	static_assert(true, "")
#define module_param		SHIM_NOTHING
#define MODULE_PARM_DESC	SHIM_NOTHING
#define MODULE_DESCRIPTION	SHIM_NOTHING
#define MODULE_LICENSE		SHIM_NOTHING
#define MODULE_VERSION		SHIM_NOTHING
#define EXPORT_SYMBOL_GPL	SHIM_NOTHING
#define TRACE_DEFINE_ENUM	SHIM_NOTHING
#define TP_PROTO(...)		__VA_ARGS__
#define TRACE_EVENT(name, arguments, ...) static inline void trace_##name(arguments) { }

#endif
