/* SPDX-License-Identifier: GPL-2.0-only */
/* superAND tracepoints: one event as each chip operation ends. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM superand

#if !defined(__SUPERAND_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define __SUPERAND_TRACE_H

#include <linux/tracepoint.h>

#include "superand.h"

#define SUPERAND_TRACE_NAME_LEN	32

DECLARE_EVENT_CLASS(superand_operation,
		    TP_PROTO(const struct device *dev, u32 offset, u32 len, int result),
		    TP_ARGS(dev, offset, len, result),
		    TP_STRUCT__entry(__array(char, name, SUPERAND_TRACE_NAME_LEN)
				     __field(u32, offset)
				     __field(u32, len)
				     __field(int, result)),
		    TP_fast_assign(strscpy(__entry->name, dev_name(dev), sizeof(__entry->name));
				   __entry->offset = offset;
				   __entry->len = len;
				   __entry->result = result;),
		    TP_printk("%s offset=0x%06x len=%u result=%d", __entry->name,
			      __entry->offset, __entry->len, __entry->result)
);

DEFINE_EVENT(superand_operation, superand_page_read,
	     TP_PROTO(const struct device *dev, u32 offset, u32 len, int result),
	     TP_ARGS(dev, offset, len, result));

DEFINE_EVENT(superand_operation, superand_sequential_read,
	     TP_PROTO(const struct device *dev, u32 offset, u32 len, int result),
	     TP_ARGS(dev, offset, len, result));

DEFINE_EVENT(superand_operation, superand_program,
	     TP_PROTO(const struct device *dev, u32 offset, u32 len, int result),
	     TP_ARGS(dev, offset, len, result));

DEFINE_EVENT(superand_operation, superand_rewrite,
	     TP_PROTO(const struct device *dev, u32 offset, u32 len, int result),
	     TP_ARGS(dev, offset, len, result));

DEFINE_EVENT(superand_operation, superand_erase,
	     TP_PROTO(const struct device *dev, u32 offset, u32 len, int result),
	     TP_ARGS(dev, offset, len, result));

TRACE_DEFINE_ENUM(SUPERAND_UNKNOWN);
TRACE_DEFINE_ENUM(SUPERAND_IDLE);
TRACE_DEFINE_ENUM(SUPERAND_STANDBY_COMMAND);
TRACE_DEFINE_ENUM(SUPERAND_STANDBY_DSE);

#define superand_show_state(state)						\
	__print_symbolic(state,							\
			 { SUPERAND_UNKNOWN, "unknown" },			\
			 { SUPERAND_IDLE, "idle" },				\
			 { SUPERAND_STANDBY_COMMAND, "standby-command" },	\
			 { SUPERAND_STANDBY_DSE, "standby-dse" })

TRACE_EVENT(superand_state,
	    TP_PROTO(const struct device *dev, int from, int to, int result),
	    TP_ARGS(dev, from, to, result),
	    TP_STRUCT__entry(__array(char, name, SUPERAND_TRACE_NAME_LEN)
			     __field(int, from)
			     __field(int, to)
			     __field(int, result)),
	    TP_fast_assign(strscpy(__entry->name, dev_name(dev), sizeof(__entry->name));
			   __entry->from = from;
			   __entry->to = to;
			   __entry->result = result;),
	    TP_printk("%s from=%s to=%s result=%d", __entry->name,
		      superand_show_state(__entry->from),
		      superand_show_state(__entry->to), __entry->result)
);

#endif /* __SUPERAND_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
