// SPDX-License-Identifier: GPL-2.0
/* The sequences that the terminal sends, with controls of 7 or 8 bits */
#include "internal.h"

/* Formatting and queueing a reply is about as much work as this many cells. */
#define REPLY_COST	64

/* After S8C1T, ESC and a capital become one C1 control: a bare byte even in UTF-8, as in xterm. */
static int shorten_controls(const struct term *t, u8 *buf, int len)
{
	int out = 0;

	if (!(t->modes & TERM_8_BIT_CONTROLS) || !(t->modes & TERM_ANSI))
		return len;
	for (int in = 0; in < len; in++) {
		if (buf[in] == '\033' && buf[in + 1] >= '@' && buf[in + 1] <= '_')
			buf[out++] = buf[++in] + 0x40;
		else
			buf[out++] = buf[in];
	}
	return out;
}

int term_format(const struct term *t, u8 *buf, size_t size, const char *fmt, ...)
{
	va_list args;
	int len;

	va_start(args, fmt);
	len = vscnprintf((char *)buf, size, fmt, args);
	va_end(args);
	return shorten_controls(t, buf, len);
}

void term_reply(struct term *t, const char *fmt, ...)
{
	u8 buf[96];
	va_list args;
	int len;

	va_start(args, fmt);
	len = vscnprintf((char *)buf, sizeof(buf), fmt, args);
	va_end(args);
	t->budget -= REPLY_COST;
	t->ops->reply(t, buf, shorten_controls(t, buf, len));
}
