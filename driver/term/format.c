// SPDX-License-Identifier: GPL-2.0
/* The sequences that the terminal sends, with controls of 7 or 8 bits */
#include "internal.h"

/* After S8C1T, ESC and a capital become one C1 control, which takes two bytes in UTF-8. */
static int shorten_controls(const struct term *t, u8 *buf, int len)
{
	int out = 0;

	if (!(t->modes & TERM_8_BIT_CONTROLS) || !(t->modes & TERM_ANSI))
		return len;
	for (int in = 0; in < len; in++) {
		if (buf[in] == '\033' && buf[in + 1] >= '@' && buf[in + 1] <= '_') {
			if (t->modes & TERM_UTF8)
				buf[out++] = 0xc2;
			buf[out++] = buf[++in] + 0x40;
		} else {
			buf[out++] = buf[in];
		}
	}
	return out;
}

int term_vformat(const struct term *t, u8 *buf, size_t size, const char *fmt, va_list args)
{
	return shorten_controls(t, buf, vscnprintf((char *)buf, size, fmt, args));
}

int term_format(const struct term *t, u8 *buf, size_t size, const char *fmt, ...)
{
	va_list args;
	int len;

	va_start(args, fmt);
	len = term_vformat(t, buf, size, fmt, args);
	va_end(args);
	return len;
}
