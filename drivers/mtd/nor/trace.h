/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM nor29

#if !defined(__NOR29_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define __NOR29_TRACE_H

#include <linux/tracepoint.h>
#include <mtd-compat.h>

#include "nor29.h"

TRACE_DEFINE_ENUM(NOR29_PROGRAM_PLAIN);
TRACE_DEFINE_ENUM(NOR29_PROGRAM_BYPASS);
TRACE_DEFINE_ENUM(NOR29_PROGRAM_ACC);

/* A burst of words has been programmed. */
TRACE_EVENT(nor29_program,
	    TP_PROTO(const struct nor29_chip *chip, u32 ofs, u32 len, int mode, int ret),
	    TP_ARGS(chip, ofs, len, mode, ret),
	    TP_STRUCT__entry(__string(name, chip->name)
			     __field(u32, ofs)
			     __field(u32, len)
			     __field(int, mode)
			     __field(int, ret)),
	    TP_fast_assign(mtd_compat_assign_str(name, chip->name);
			   __entry->ofs = ofs;
			   __entry->len = len;
			   __entry->mode = mode;
			   __entry->ret = ret;),
	    TP_printk("%s ofs=%#x len=%u mode=%s ret=%d", __get_str(name),
		      __entry->ofs, __entry->len,
		      __print_symbolic(__entry->mode,
				       { NOR29_PROGRAM_PLAIN, "plain" },
				       { NOR29_PROGRAM_BYPASS, "bypass" },
				       { NOR29_PROGRAM_ACC, "accelerated" }),
		      __entry->ret)
);

/* A sector or the OTP area has been erased and checked. */
TRACE_EVENT(nor29_erase,
	    TP_PROTO(const struct nor29_chip *chip, u32 ofs, u32 len, int ret),
	    TP_ARGS(chip, ofs, len, ret),
	    TP_STRUCT__entry(__string(name, chip->name)
			     __field(u32, ofs)
			     __field(u32, len)
			     __field(int, ret)),
	    TP_fast_assign(mtd_compat_assign_str(name, chip->name);
			   __entry->ofs = ofs;
			   __entry->len = len;
			   __entry->ret = ret;),
	    TP_printk("%s ofs=%#x len=%u ret=%d", __get_str(name),
		      __entry->ofs, __entry->len, __entry->ret)
);

/* The erase of a sector has been suspended. */
TRACE_EVENT(nor29_suspend,
	    TP_PROTO(const struct nor29_chip *chip, u32 ofs, int ret),
	    TP_ARGS(chip, ofs, ret),
	    TP_STRUCT__entry(__string(name, chip->name)
			     __field(u32, ofs)
			     __field(int, ret)),
	    TP_fast_assign(mtd_compat_assign_str(name, chip->name);
			   __entry->ofs = ofs;
			   __entry->ret = ret;),
	    TP_printk("%s ofs=%#x ret=%d", __get_str(name),
		      __entry->ofs, __entry->ret)
);

/* The suspended erase has been resumed. */
TRACE_EVENT(nor29_resume,
	    TP_PROTO(const struct nor29_chip *chip, u32 ofs, s64 held_ns),
	    TP_ARGS(chip, ofs, held_ns),
	    TP_STRUCT__entry(__string(name, chip->name)
			     __field(u32, ofs)
			     __field(s64, held_ns)),
	    TP_fast_assign(mtd_compat_assign_str(name, chip->name);
			   __entry->ofs = ofs;
			   __entry->held_ns = held_ns;),
	    TP_printk("%s ofs=%#x held_ns=%lld", __get_str(name),
		      __entry->ofs, __entry->held_ns)
);

/* Sector groups have been locked or unlocked. */
TRACE_EVENT(nor29_protect,
	    TP_PROTO(const struct nor29_chip *chip, u32 ofs, u32 len, bool lock, int ret),
	    TP_ARGS(chip, ofs, len, lock, ret),
	    TP_STRUCT__entry(__string(name, chip->name)
			     __field(u32, ofs)
			     __field(u32, len)
			     __field(bool, lock)
			     __field(int, ret)),
	    TP_fast_assign(mtd_compat_assign_str(name, chip->name);
			   __entry->ofs = ofs;
			   __entry->len = len;
			   __entry->lock = lock;
			   __entry->ret = ret;),
	    TP_printk("%s ofs=%#x len=%u lock=%d ret=%d", __get_str(name),
		      __entry->ofs, __entry->len, __entry->lock, __entry->ret)
);

/* The chip has been brought back to read mode. */
TRACE_EVENT(nor29_recover,
	    TP_PROTO(const struct nor29_chip *chip, int ret),
	    TP_ARGS(chip, ret),
	    TP_STRUCT__entry(__string(name, chip->name)
			     __field(int, ret)),
	    TP_fast_assign(mtd_compat_assign_str(name, chip->name);
			   __entry->ret = ret;),
	    TP_printk("%s ret=%d", __get_str(name),
		      __entry->ret)
);

#endif /* __NOR29_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
