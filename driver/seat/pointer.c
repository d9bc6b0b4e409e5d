// SPDX-License-Identifier: GPL-2.0
/*
 * Getting movements and buttons from Linux's mice and tablets.
 *
 * Reports come in an interrupt, and acting on them allocates. So they are queued
 * for a worker, which takes them to mouse.c.
 */
#include <linux/input.h>
#include <linux/slab.h>

#include "internal.h"

/* How far a mouse must go to cross the screen, in its own counts */
#define COUNTS_ACROSS	640
#define COUNTS_DOWN	400

static u16 moved(u16 position, int counts, int counts_in_all)
{
	counts = clamp(counts, -counts_in_all, counts_in_all);
	return clamp(position + counts * (U16_MAX / counts_in_all), 0, (int)U16_MAX);
}

static u16 placed(struct input_dev *dev, unsigned int axis, int value)
{
	s64 low = input_abs_get_min(dev, axis), high = input_abs_get_max(dev, axis);

	if (high <= low)
		return 0;
	return div64_s64((clamp_t(s64, value, low, high) - low) * U16_MAX, high - low);
}

static void note_key(struct am8052_pointer_report *now, unsigned int code, bool down)
{
	u8 *bits = code >= BTN_MOUSE ? &now->buttons : &now->mods;
	u8 bit = 0;

	switch (code) {
	case BTN_LEFT:
		bit = BIT(TERM_BUTTON_LEFT);
		break;
	case BTN_MIDDLE:
		bit = BIT(TERM_BUTTON_MIDDLE);
		break;
	case BTN_RIGHT:
		bit = BIT(TERM_BUTTON_RIGHT);
		break;
	case BTN_GEAR_UP:
	case BTN_GEAR_DOWN:
		/* Some versions of QEMU send the wheel as these buttons. */
		if (down)
			now->wheel = code == BTN_GEAR_UP ? 1 : -1;
		break;
	case KEY_LEFTSHIFT:
	case KEY_RIGHTSHIFT:
		bit = TERM_MOD_SHIFT;
		break;
	case KEY_LEFTALT:
		bit = TERM_MOD_ALT;
		break;
	case KEY_LEFTCTRL:
	case KEY_RIGHTCTRL:
		bit = TERM_MOD_CTRL;
		break;
	}
	*bits = down ? *bits | bit : *bits & ~bit;
}

static void end_report(struct am8052_pointer *p)
{
	const struct am8052_seat *seat = container_of(p, struct am8052_seat, pointer);
	struct am8052_pointer_report *now = &p->now;
	bool clicked = now->buttons != p->last.buttons || now->wheel;

	/* Mere movements may fill only half of the queue, to keep room for clicks. */
	if (clicked || ((now->x != p->last.x || now->y != p->last.y) &&
			kfifo_len(&p->reports) < kfifo_size(&p->reports) / 2)) {
		now->time = jiffies;
		if (am8052_seat_is_in_front(seat) && kfifo_put(&p->reports, *now))
			schedule_work(&p->work);
		p->last = *now;
	}
	now->wheel = 0;
}

static void pointer_event(struct input_handle *handle, unsigned int type, unsigned int code,
			  int value)
{
	struct am8052_pointer *p = container_of(handle->handler, struct am8052_pointer, handler);
	struct am8052_pointer_report *now = &p->now;

	spin_lock(&p->lock);
	if (type == EV_KEY)
		note_key(now, code, value);
	else if (type == EV_REL && code == REL_X)
		now->x = moved(now->x, value, COUNTS_ACROSS);
	else if (type == EV_REL && code == REL_Y)
		now->y = moved(now->y, value, COUNTS_DOWN);
	else if (type == EV_REL && code == REL_WHEEL)
		now->wheel = clamp(value, -8, 8);
	else if (type == EV_ABS && code == ABS_X)
		now->x = placed(handle->dev, code, value);
	else if (type == EV_ABS && code == ABS_Y)
		now->y = placed(handle->dev, code, value);
	else if (type == EV_SYN && code == SYN_REPORT)
		end_report(p);
	spin_unlock(&p->lock);
}

static void pointer_work(struct work_struct *work)
{
	struct am8052_seat *seat = container_of(work, struct am8052_seat, pointer.work);
	struct am8052_pointer_report report;

	while (kfifo_get(&seat->pointer.reports, &report))
		am8052_mouse_act(seat, &report);
}

/* Leave touchpads out: they report where the finger is, and the pointer would jump there. */
static bool pointer_match(struct input_handler *handler, struct input_dev *dev)
{
	return !test_bit(BTN_TOOL_FINGER, dev->keybit);
}

static int pointer_connect(struct input_handler *handler, struct input_dev *dev,
			   const struct input_device_id *id)
{
	struct input_handle *handle = kzalloc_obj(*handle);
	int ret;

	if (!handle)
		return -ENOMEM;
	handle->dev = dev;
	handle->handler = handler;
	handle->name = handler->name;

	ret = input_register_handle(handle);
	if (!ret) {
		ret = input_open_device(handle);
		if (ret)
			input_unregister_handle(handle);
	}
	if (ret)
		kfree(handle);
	return ret;
}

static void pointer_disconnect(struct input_handle *handle)
{
	input_close_device(handle);
	input_unregister_handle(handle);
	kfree(handle);
}

/* Keyboards match too, so that a click knows whether Shift, Alt or Ctrl is held. */
static const struct input_device_id pointer_ids[] = {
	{
		.flags = INPUT_DEVICE_ID_MATCH_KEYBIT,
		.keybit = { [BIT_WORD(BTN_LEFT)] = BIT_MASK(BTN_LEFT) },
	}, {
		.flags = INPUT_DEVICE_ID_MATCH_KEYBIT,
		.keybit = { [BIT_WORD(KEY_LEFTSHIFT)] = BIT_MASK(KEY_LEFTSHIFT) },
	},
	{ }
};

int am8052_pointer_add(struct am8052_seat *seat)
{
	struct am8052_pointer *p = &seat->pointer;

	spin_lock_init(&p->lock);
	INIT_KFIFO(p->reports);
	INIT_WORK(&p->work, pointer_work);
	p->now.x = U16_MAX / 2;
	p->now.y = U16_MAX / 2;
	p->last = p->now;
	p->handler = (struct input_handler) {
		.name = KBUILD_MODNAME,
		.id_table = pointer_ids,
		.match = pointer_match,
		.connect = pointer_connect,
		.disconnect = pointer_disconnect,
		.event = pointer_event,
	};
	return input_register_handler(&p->handler);
}

void am8052_pointer_remove(struct am8052_seat *seat)
{
	input_unregister_handler(&seat->pointer.handler);
	cancel_work_sync(&seat->pointer.work);
}
