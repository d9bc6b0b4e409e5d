/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of a program's lists share */
#ifndef AM8052_PROGRAM_INTERNAL_H
#define AM8052_PROGRAM_INTERNAL_H

#include <linux/fs.h>
#include <linux/kfifo.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/poll.h>

#include "../alloc.h"
#include "../core/source.h"
#include "../refuse.h"
#include "program.h"

struct am8052_programs {
	struct kref ref;
	struct am8052_core *core;

	/* Covers these two, and the memories. It is taken before the board's lock. */
	struct mutex lock;
	struct am8052_program *holder;	/* has the memories, or NULL */
	bool removed;
};

/* Belongs to events.c, under the board's lock */
struct am8052_program_events {
	u32 wanted;
	u32 lost;			/* dropped since the last read */
	DECLARE_KFIFO(unread, struct am8052_event, AM8052_MAX_EVENTS);
	wait_queue_head_t readers;
};

/* An open file */
struct am8052_program {
	struct am8052_programs *programs;
	struct am8052_core *core;

	struct am8052_reason reason;	/* belongs to file.c, under the board's lock */

	/* These belong to memory.c, under the lock of @programs. */
	struct inode *inode;		/* lists the mappings of this file, and of no other */
	struct page *window;
	dma_addr_t window_address;

	/* These belong to show.c, under the board's lock. */
	struct am8052_source source;
	bool outlasts_sessions;
	bool ended;			/* by a logout, or the board's removal */
	bool shown;
	struct am8052_registers registers;
	u32 top_of_page, top_of_window;
	DECLARE_KFIFO(queue, struct am8052_soft_pointer, AM8052_MAX_QUEUED);
	bool armed;			/* the chip has the first of @queue as its soft pointer */
	bool scrolling;			/* SIP, as it was last seen */
	u32 last_frame;			/* the count at the last vertical interrupt */

	struct am8052_program_events events;
};

/* check.c. These need no lock. With -EINVAL, they fill in @why. */
__printf(2, 3) int am8052_invalid(struct am8052_reason *why, const char *format, ...);
int am8052_check_registers(const struct am8052_registers *registers, struct am8052_reason *why);
int am8052_check_flip(const struct am8052_flip *flip, struct am8052_reason *why);
int am8052_check_soft_pointer(const struct am8052_soft_pointer *pointer,
			      struct am8052_reason *why);

/* events.c. The first two are under the board's lock. */
int am8052_events_choose(struct am8052_program *program, u32 wanted, struct am8052_reason *why);
void am8052_events_add(struct am8052_program *program, u32 type, u32 frame, u32 value);
void am8052_events_init(struct am8052_program *program);
ssize_t am8052_events_read(struct file *file, char __user *user, size_t count, loff_t *pos);
__poll_t am8052_events_poll(struct file *file, poll_table *table);

/* memory.c. The first two are under the lock of the programs. */
int am8052_memories_give(struct am8052_program *program);
void am8052_memories_take_back(struct am8052_program *program);
int am8052_memories_mmap(struct file *file, struct vm_area_struct *vma);

/* show.c. All but the first are under the board's lock, and their arguments have been checked. */
void am8052_show_init(struct am8052_program *program);
void am8052_show_end(struct am8052_program *program);
void am8052_show_catch_up(struct am8052_program *program);
void am8052_show_set_registers(struct am8052_program *program,
			       const struct am8052_registers *registers);
void am8052_show_flip(struct am8052_program *program, struct am8052_flip *flip);
int am8052_show_queue(struct am8052_program *program, const struct am8052_soft_pointer *pointer);
void am8052_show_status(struct am8052_program *program, struct am8052_status *status);

#endif
