// SPDX-License-Identifier: GPL-2.0
/* What keys send: as on a VT220, with xterm's modifiers and F1 to F5 */
#include "internal.h"

static int format(u8 *buf, const char *prefix, char final)
{
	return scnprintf((char *)buf, TERM_KEY_BYTES, "\033%s%c", prefix, final);
}

/* Cursor keys and PF1 to PF4 */
static int letter_key(const struct term *t, char letter, bool ss3, int mods, u8 *buf)
{
	if (!(t->modes & TERM_ANSI))
		return format(buf, "", letter);
	if (mods)
		return scnprintf((char *)buf, TERM_KEY_BYTES, "\033[1;%d%c", mods + 1, letter);
	return format(buf, ss3 ? "O" : "[", letter);
}

static int tilde_key(const struct term *t, int number, int mods, u8 *buf)
{
	if (!(t->modes & TERM_ANSI))
		return 0;
	if (mods)
		return scnprintf((char *)buf, TERM_KEY_BYTES, "\033[%d;%d~", number, mods + 1);
	return scnprintf((char *)buf, TERM_KEY_BYTES, "\033[%d~", number);
}

int term_encode_key(const struct term *t, enum term_key key, int mods, u8 *buf)
{
	static const u8 from_f5[] = {
		15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34,
	};

	switch (key) {
	case TERM_KEY_ENTER:
		memcpy(buf, "\r\n", 2);
		return t->modes & TERM_NEWLINE ? 2 : 1;
	case TERM_KEY_BACKSPACE:
		buf[0] = t->modes & TERM_BACKSPACE ? '\b' : 0x7f;
		return 1;
	case TERM_KEY_BACK_TAB:
		return t->modes & TERM_ANSI ? format(buf, "[", 'Z') : 0;
	default:
		break;
	}

	if (key <= TERM_KEY_LEFT)
		return letter_key(t, 'A' + key, t->modes & TERM_CURSOR_KEYS, mods, buf);
	if (key <= TERM_KEY_PAGE_DOWN)
		return tilde_key(t, 1 + key - TERM_KEY_HOME, mods, buf);
	if (key < TERM_KEY_F1 + 4)
		return letter_key(t, 'P' + key - TERM_KEY_F1, true, mods, buf);
	return tilde_key(t, from_f5[key - TERM_KEY_F1 - 4], mods, buf);
}

/* @legend is what the key sends in numeric mode; '\r' for Enter. */
int term_encode_keypad(const struct term *t, char legend, u8 *buf)
{
	/* A PC's keypad has its plus where DEC's has the comma. */
	if (t->modes & TERM_KEYPAD)
		return format(buf, t->modes & TERM_ANSI ? "O" : "?",
			      (legend == '+' ? ',' : legend) + 0x40);
	if (legend == '\r')
		return term_encode_key(t, TERM_KEY_ENTER, 0, buf);
	buf[0] = legend;
	return 1;
}

/* Without UTF-8, keys send Latin-1 or nothing. */
int term_encode_char(const struct term *t, u32 code, u8 *buf)
{
	int len = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

	if (code < 0x80 || !(t->modes & TERM_UTF8)) {
		buf[0] = code;
		return code < 0x100;
	}
	for (int i = len - 1; i; i--, code >>= 6)
		buf[i] = 0x80 | (code & 0x3f);
	buf[0] = 0xf00 >> len | code;
	return len;
}
