// SPDX-License-Identifier: GPL-2.0
/*
 * The file through which an agent in user space connects the selection to the host's clipboard.
 *
 * At Ctrl+Shift+V the paste gets a place in its pane's input at once, and the agent a ticket for
 * that place. So the text goes where the user meant it to, ahead of later keys. And if a logout
 * or a screen lock comes first, the place has gone and the ticket is worth nothing.
 */
#include <linux/anon_inodes.h>
#include <linux/compat.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/uaccess.h>

#include "internal.h"

static __poll_t readiness(struct am8052_seat *seat)
{
	struct am8052_agent *agent = &seat->agent;

	guard(am8052)(seat->scene->core);
	if (agent->removed)
		return EPOLLHUP | EPOLLERR;
	return agent->changed || !kfifo_is_empty(&agent->pastes) ? EPOLLIN | EPOLLRDNORM : 0;
}

static __poll_t poll(struct file *file, poll_table *table)
{
	struct am8052_seat *seat = file->private_data;

	poll_wait(file, &seat->agent.readers, table);
	return readiness(seat);
}

static int take_event(struct am8052_seat *seat, struct am8052_clipboard_event *event)
{
	struct am8052_agent *agent = &seat->agent;

	guard(am8052)(seat->scene->core);
	if (agent->removed)
		return -EIO;
	if (!agent->changed)
		return kfifo_get(&agent->pastes, event) ? 0 : -EAGAIN;
	event->type = AM8052_CLIPBOARD_CHANGED;
	event->value = __ffs(agent->changed);
	agent->changed &= ~BIT(event->value);
	return 0;
}

static ssize_t read_event(struct file *file, char __user *user, size_t count, loff_t *pos)
{
	struct am8052_seat *seat = file->private_data;
	struct am8052_clipboard_event event;
	int ret;

	if (count < sizeof(event))
		return am8052_refuse(-EINVAL, "a read needs room for a whole event");
	while ((ret = take_event(seat, &event)) == -EAGAIN && !(file->f_flags & O_NONBLOCK))
		if (wait_event_interruptible(seat->agent.readers, readiness(seat)))
			return -ERESTARTSYS;
	if (ret)
		return ret;
	return copy_to_user(user, &event, sizeof(event)) ? -EFAULT : sizeof(event);
}

static long get_selection(struct am8052_seat *seat, struct am8052_selection_text __user *user)
{
	struct am8052_clip *text __free(am8052_clip) = NULL;
	struct am8052_selection_text arg;
	size_t len;

	if (copy_from_user(&arg, user, sizeof(arg)))
		return -EFAULT;
	if (arg.which > AM8052_TEXT_COPIED)
		return am8052_refuse(-EINVAL, "the text is unknown");
	scoped_guard(am8052, seat->scene->core) {
		if (seat->scene->terminal.locked)
			return am8052_refuse(-EBUSY, "the screen is locked");
		text = am8052_clip_get(seat->clipboard.texts[arg.which]);
	}
	len = text ? text->len : 0;
	if (put_user(len, &user->size))
		return -EFAULT;
	if (len > arg.size)
		return -ENOSPC;
	return len && copy_to_user(u64_to_user_ptr(arg.text), text->bytes, len) ? -EFAULT : 0;
}

static long take_paste(struct am8052_seat *seat, const struct am8052_paste __user *user)
{
	struct am8052_clip *text __free(am8052_clip) = NULL;
	struct am8052_paste arg;
	bool has_keys;

	if (copy_from_user(&arg, user, sizeof(arg)))
		return -EFAULT;
	if (arg.size > AM8052_MAX_PASTE)
		return am8052_refuse(-E2BIG, "a paste has over %d bytes", AM8052_MAX_PASTE);
	text = am8052_clip_alloc(arg.size);
	if (!text)
		return -ENOMEM;
	if (copy_from_user(text->bytes, u64_to_user_ptr(arg.text), arg.size))
		return -EFAULT;

	/* A switch of VTs may be under way, or a screen lock may just have begun. */
	scoped_guard(console)
		am8052_seat_follow(seat);
	has_keys = READ_ONCE(seat->keyboard.translated) && !am8052_vt_has_keys(seat);
	guard(am8052)(seat->scene->core);
	if (arg.ticket)
		return seat->ops->fill_paste(&seat->scene->terminal, arg.ticket, text);
	if (!has_keys || !am8052_seat_is_in_front(seat))
		return am8052_refuse(-ENXIO, "the terminal does not have the keys");
	return am8052_clipboard_queue(seat, text, 0);
}

/* SPICE gives its agent the mouse, and counts in pixels. */
static long get_picture_size(struct am8052_core *core, void __user *user)
{
	struct am8052_picture_size size;

	scoped_guard(am8052, core)
		size = am8052_picture_size(core);
	return copy_to_user(user, &size, sizeof(size)) ? -EFAULT : 0;
}

static long ioctl(struct file *file, unsigned int cmd, unsigned long address)
{
	struct am8052_seat *seat = file->private_data;

	if (readiness(seat) & EPOLLHUP)
		return am8052_refuse(-EIO, "the board has gone");
	switch (cmd) {
	case AM8052_GET_SELECTION:
		return get_selection(seat, (void __user *)address);
	case AM8052_PASTE:
		return take_paste(seat, (void __user *)address);
	case AM8052_GET_PICTURE_SIZE:
		return get_picture_size(seat->scene->core, (void __user *)address);
	}
	return am8052_refuse(-ENOTTY, "request %#x is unknown to the clipboard's file", cmd);
}

/* Keys must not go on waiting behind pastes that will never come. */
static void end_agent(struct am8052_seat *seat)
{
	scoped_guard(am8052, seat->scene->core) {
		WRITE_ONCE(seat->agent.is_open, false);
		seat->ops->give_up_pastes(&seat->scene->terminal);
	}
	am8052_scene_put(seat->scene);
}

static int release(struct inode *inode, struct file *file)
{
	end_agent(file->private_data);
	return 0;
}

static const struct file_operations file_ops = {
	.owner = THIS_MODULE,
	.read = read_event,
	.poll = poll,
	.unlocked_ioctl = ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.release = release,
};

/* Returns a file descriptor. */
int am8052_seat_open_clipboard(struct am8052_seat *seat)
{
	struct am8052_agent *agent = &seat->agent;
	int fd;

	scoped_guard(am8052, seat->scene->core) {
		if (agent->is_open)
			return am8052_refuse(-EBUSY, "another agent has the clipboard");
		WRITE_ONCE(agent->is_open, true);
		agent->changed = 0;
		kfifo_reset(&agent->pastes);
	}
	am8052_scene_get(seat->scene);
	fd = anon_inode_getfd("[am8052-clipboard]", &file_ops, seat, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		end_agent(seat);
	return fd;
}

void am8052_agent_init(struct am8052_seat *seat)
{
	INIT_KFIFO(seat->agent.pastes);
	init_waitqueue_head(&seat->agent.readers);
}

void am8052_agent_remove(struct am8052_seat *seat)
{
	guard(am8052)(seat->scene->core);
	seat->agent.removed = true;
	wake_up_interruptible(&seat->agent.readers);
}
