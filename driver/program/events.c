// SPDX-License-Identifier: GPL-2.0
/* The events that a program reads from its file */
#include <linux/pagemap.h>
#include <linux/uaccess.h>

#include "internal.h"

#define ALL_EVENTS	(AM8052_EVENT_FRAME | AM8052_EVENT_RELINK | AM8052_EVENT_REPEAT | \
			 AM8052_EVENT_SCROLL | AM8052_EVENT_SHOWN | AM8052_EVENT_LOST)

void am8052_events_init(struct am8052_program *program)
{
	INIT_KFIFO(program->events.unread);
	init_waitqueue_head(&program->events.readers);
}

int am8052_events_choose(struct am8052_program *program, u32 wanted, struct am8052_reason *why)
{
	if (wanted & ~ALL_EVENTS)
		return am8052_invalid(why, "an event is unknown");
	program->events.wanted = wanted;
	return 0;
}

/* The oldest event makes room, since a program that has fallen behind needs the newest. */
void am8052_events_add(struct am8052_program *program, u32 type, u32 frame, u32 value)
{
	struct am8052_program_events *events = &program->events;
	struct am8052_event event = { type, frame, value, kfifo_len(&program->queue) };

	if (!(events->wanted & type))
		return;
	if (kfifo_is_full(&events->unread)) {
		kfifo_skip(&events->unread);
		events->lost++;
	}
	kfifo_put(&events->unread, event);
	wake_up_interruptible_poll(&events->readers, EPOLLIN | EPOLLRDNORM);
}

static __poll_t readiness(struct am8052_program *program)
{
	guard(am8052)(program->core);
	if (program->ended)
		return EPOLLHUP | EPOLLERR;
	if (program->events.lost || !kfifo_is_empty(&program->events.unread))
		return EPOLLIN | EPOLLRDNORM;
	return 0;
}

__poll_t am8052_events_poll(struct file *file, poll_table *table)
{
	struct am8052_program *program = file->private_data;

	poll_wait(file, &program->events.readers, table);
	return readiness(program);
}

static int take_event(struct am8052_program *program, struct am8052_event *event)
{
	struct am8052_program_events *events = &program->events;

	guard(am8052)(program->core);
	if (program->ended)
		return -EIO;
	if (!events->lost)
		return kfifo_get(&events->unread, event) ? 0 : -EAGAIN;

	/* The news of a loss is dated like the event after it, so that frames never go back. */
	if (!kfifo_peek(&events->unread, event))
		*event = (struct am8052_event) { .frame = am8052_frame_now(program->core) };
	event->type = AM8052_EVENT_LOST;
	event->value = events->lost;
	events->lost = 0;
	return 0;
}

static int give_event(struct am8052_program *program, char __user *user)
{
	struct am8052_event event;
	int ret;

	if (fault_in_writeable(user, sizeof(event)))
		return -EFAULT;
	ret = take_event(program, &event);
	if (ret || !copy_to_user(user, &event, sizeof(event)))
		return ret;

	/* Another thread has unmapped the buffer meanwhile. */
	guard(am8052)(program->core);
	program->events.lost += event.type == AM8052_EVENT_LOST ? event.value : 1;
	return -EFAULT;
}

ssize_t am8052_events_read(struct file *file, char __user *user, size_t count, loff_t *pos)
{
	struct am8052_program *program = file->private_data;
	size_t done = 0;
	int ret = 0;

	if (count < sizeof(struct am8052_event))
		return am8052_refuse(-EINVAL, "a read needs room for a whole event");
	while (!ret && count - done >= sizeof(struct am8052_event)) {
		ret = give_event(program, user + done);
		if (!ret)
			done += sizeof(struct am8052_event);
		else if (ret == -EAGAIN && !done && !(file->f_flags & O_NONBLOCK))
			ret = wait_event_interruptible(program->events.readers, readiness(program));
	}
	return done ?: ret;
}
