/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM hitachi_and

#if !defined(HITACHI_AND_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define HITACHI_AND_TRACE_H

#include <linux/tracepoint.h>

#include "chip/chip.h"

#define AND_TRACE_NAME_SIZE 32

TRACE_DEFINE_ENUM(AND_ERASE_SECTOR);
TRACE_DEFINE_ENUM(AND_ERASE_BLOCK);
TRACE_DEFINE_ENUM(AND_PROGRAM_ADD);
TRACE_DEFINE_ENUM(AND_PROGRAM_ERASED);
TRACE_DEFINE_ENUM(AND_PROGRAM_OOB);
TRACE_DEFINE_ENUM(AND_PROGRAM_REWRITE);
TRACE_DEFINE_ENUM(AND_PROGRAM_RECOVER);
TRACE_DEFINE_ENUM(AND_PASSED);
TRACE_DEFINE_ENUM(AND_FAILED);
TRACE_DEFINE_ENUM(AND_MARGINAL);
TRACE_DEFINE_ENUM(AND_UNSEEN);

TRACE_EVENT(hitachi_and_read,
	    TP_PROTO(const struct and_die *die, unsigned int sector, bool oob_only),
	    TP_ARGS(die, sector, oob_only),
	    TP_STRUCT__entry(__array(char, dev, AND_TRACE_NAME_SIZE)
			     __field(u16, sector)
			     __field(u8, die)
			     __field(bool, oob_only)),
	    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(die->chip->dev),
				       AND_TRACE_NAME_SIZE);
			   __entry->sector = sector;
			   __entry->die = die->index;
			   __entry->oob_only = oob_only;),
	    TP_printk("%s die=%u sector=%u oob_only=%d", __entry->dev,
		      __entry->die, __entry->sector, __entry->oob_only));

TRACE_EVENT(hitachi_and_op,
	    TP_PROTO(const struct and_op *op),
	    TP_ARGS(op),
	    TP_STRUCT__entry(__array(char, dev, AND_TRACE_NAME_SIZE)
			     __field(u16, sector)
			     __field(u8, die)
			     __field(u8, kind)
			     __field(int, outcome)),
	    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(op->die->chip->dev),
				       AND_TRACE_NAME_SIZE);
			   __entry->sector = op->sector;
			   __entry->die = op->die->index;
			   __entry->kind = op->kind;
			   __entry->outcome = op->outcome;),
	    TP_printk("%s die=%u sector=%u op=%s outcome=%s", __entry->dev,
		      __entry->die, __entry->sector,
		      __print_symbolic(__entry->kind,
				       { AND_ERASE_SECTOR, "erase" },
				       { AND_ERASE_BLOCK, "block-erase" },
				       { AND_PROGRAM_ADD, "program1" },
				       { AND_PROGRAM_ERASED, "program2" },
				       { AND_PROGRAM_OOB, "program3" },
				       { AND_PROGRAM_REWRITE, "program4" },
				       { AND_PROGRAM_RECOVER, "recovery-write" }),
		      __entry->outcome < 0 ? "error" :
		      __print_symbolic(__entry->outcome,
				       { AND_PASSED, "passed" },
				       { AND_FAILED, "failed" },
				       { AND_MARGINAL, "marginal" },
				       { AND_UNSEEN, "unseen" })));

TRACE_EVENT(hitachi_and_replace,
	    TP_PROTO(const struct and_op *failed, unsigned int spare),
	    TP_ARGS(failed, spare),
	    TP_STRUCT__entry(__array(char, dev, AND_TRACE_NAME_SIZE)
			     __field(u16, sector)
			     __field(u16, spare)
			     __field(u8, die)),
	    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(failed->die->chip->dev),
				       AND_TRACE_NAME_SIZE);
			   __entry->sector = failed->sector;
			   __entry->spare = spare;
			   __entry->die = failed->die->index;),
	    TP_printk("%s die=%u sector=%u spare=%u", __entry->dev, __entry->die,
		      __entry->sector, __entry->spare));

#endif /* HITACHI_AND_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
