/* SPDX-License-Identifier: GPL-2.0 */
/* The tracepoints, events/am8052 in tracefs. Each names its board by its PCI address. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM am8052

#if !defined(AM8052_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define AM8052_TRACE_H

#include <linux/tracepoint.h>

#include "core.h"

#define AM8052_TRACE_WORD	16

TRACE_EVENT(am8052_interrupt,
	TP_PROTO(const struct am8052_core *core, u16 status),
	TP_ARGS(core, status),
	TP_STRUCT__entry(
		__array(char, board, AM8052_TRACE_WORD)
		__field(u16, status)
	),
	TP_fast_assign(
		strscpy(__entry->board, pci_name(am8052_pci_dev(core)), AM8052_TRACE_WORD);
		__entry->status = status;
	),
	TP_printk("%s %s", __entry->board,
		  __print_flags(__entry->status & 0x109, "|",
				{ 0x8, "IPV" }, { 0x1, "IPS" }, { 0x100, "SIP" }))
);

TRACE_EVENT(am8052_flip,
	TP_PROTO(const struct am8052_core *core, const char *what, u32 frame),
	TP_ARGS(core, what, frame),
	TP_STRUCT__entry(
		__array(char, board, AM8052_TRACE_WORD)
		__array(char, what, AM8052_TRACE_WORD)
		__field(u32, frame)
	),
	TP_fast_assign(
		strscpy(__entry->board, pci_name(am8052_pci_dev(core)), AM8052_TRACE_WORD);
		strscpy(__entry->what, what, AM8052_TRACE_WORD);
		__entry->frame = frame;
	),
	TP_printk("%s %s in frame %u", __entry->board, __entry->what, __entry->frame)
);

TRACE_EVENT(am8052_scroll,
	TP_PROTO(const struct am8052_core *core, const char *from, const char *to, bool up,
		 int steps),
	TP_ARGS(core, from, to, up, steps),
	TP_STRUCT__entry(
		__array(char, board, AM8052_TRACE_WORD)
		__array(char, from, AM8052_TRACE_WORD)
		__array(char, to, AM8052_TRACE_WORD)
		__field(bool, up)
		__field(int, steps)
	),
	TP_fast_assign(
		strscpy(__entry->board, pci_name(am8052_pci_dev(core)), AM8052_TRACE_WORD);
		strscpy(__entry->from, from, AM8052_TRACE_WORD);
		strscpy(__entry->to, to, AM8052_TRACE_WORD);
		__entry->up = up;
		__entry->steps = steps;
	),
	TP_printk("%s %s -> %s, %s, %d queued", __entry->board, __entry->from, __entry->to,
		  __entry->up ? "up" : "down", __entry->steps)
);

TRACE_EVENT(am8052_front,
	TP_PROTO(const struct am8052_core *core, const char *from, const char *to),
	TP_ARGS(core, from, to),
	TP_STRUCT__entry(
		__array(char, board, AM8052_TRACE_WORD)
		__array(char, from, AM8052_TRACE_WORD)
		__array(char, to, AM8052_TRACE_WORD)
	),
	TP_fast_assign(
		strscpy(__entry->board, pci_name(am8052_pci_dev(core)), AM8052_TRACE_WORD);
		strscpy(__entry->from, from, AM8052_TRACE_WORD);
		strscpy(__entry->to, to, AM8052_TRACE_WORD);
	),
	TP_printk("%s %s -> %s", __entry->board, __entry->from, __entry->to)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
