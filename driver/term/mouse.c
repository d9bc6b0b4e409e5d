// SPDX-License-Identifier: GPL-2.0
/* What the mouse and a change of focus send, as in xterm */
#include "internal.h"

/* Added to a button's number */
#define MODIFIERS_SHIFT	2
#define MOTION		32
#define WHEEL		64

/* The old encodings add this to each number, and send it as one character. */
#define OFFSET		32

static bool is_wanted(const struct term *t, const struct term_mouse *event)
{
	switch (event->action) {
	case TERM_MOUSE_PRESS:
		if (t->modes & TERM_MOUSE_PRESSES)
			return event->button <= TERM_BUTTON_RIGHT;
		return t->modes & TERM_MOUSE_TRACKING;
	case TERM_MOUSE_RELEASE:
		return event->button <= TERM_BUTTON_RIGHT &&
		       (t->modes & TERM_MOUSE_TRACKING & ~TERM_MOUSE_PRESSES);
	default:
		return (t->modes & TERM_MOUSE_MOVES) ||
		       ((t->modes & TERM_MOUSE_DRAGS) && event->button != TERM_BUTTON_NONE);
	}
}

/* Only the SGR encoding can say which button was released. */
static int button_code(const struct term *t, const struct term_mouse *event)
{
	int code = event->button;

	if (event->button >= TERM_WHEEL_UP)
		code = WHEEL + event->button - TERM_WHEEL_UP;
	else if (event->action == TERM_MOUSE_RELEASE && !(t->modes & TERM_MOUSE_SGR))
		code = TERM_BUTTON_NONE;
	if (event->action == TERM_MOUSE_MOTION)
		code += MOTION;
	return t->modes & TERM_MOUSE_PRESSES ? code : code + (event->mods << MODIFIERS_SHIFT);
}

static int put_number(const struct term *t, int number, u8 *buf)
{
	if (t->modes & TERM_MOUSE_UTF8)
		return term_encode_char(t, OFFSET + number, buf);
	buf[0] = OFFSET + number;
	return 1;
}

int term_encode_mouse(const struct term *t, const struct term_mouse *event, u8 *buf)
{
	int x = clamp(event->x, 0, t->cols - 1) + 1, y = clamp(event->y, 0, t->rows - 1) + 1;
	int code = button_code(t, event), len;

	if (!is_wanted(t, event))
		return 0;
	if (t->modes & TERM_MOUSE_SGR)
		return term_format(t, buf, TERM_KEY_BYTES, "\033[<%d;%d;%d%c", code, x, y,
				   event->action == TERM_MOUSE_RELEASE ? 'm' : 'M');
	if (t->modes & TERM_MOUSE_DECIMAL)
		return term_format(t, buf, TERM_KEY_BYTES, "\033[%d;%d;%dM", OFFSET + code, x, y);

	len = term_format(t, buf, TERM_KEY_BYTES, "\033[M");
	len += put_number(t, code, buf + len);
	len += put_number(t, x, buf + len);
	return len + put_number(t, y, buf + len);
}

void term_set_focus(struct term *t, bool focused)
{
	if (focused != t->focused && (t->modes & TERM_FOCUS_EVENTS))
		term_reply(t, "\033[%c", focused ? 'I' : 'O');
	t->focused = focused;
}
