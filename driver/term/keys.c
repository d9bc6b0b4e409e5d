// SPDX-License-Identifier: GPL-2.0
/*
 * What keys send. There are two sets of codes: a VT220's, with xterm's modifiers
 * and F1 to F5 added, and those that terminfo gives for xterm.
 */
#include "internal.h"

#define encode(t, buf, ...)	term_format(t, buf, TERM_KEY_BYTES, __VA_ARGS__)

/* Cursor keys and PF1 to PF4 */
static int letter_key(const struct term *t, char letter, bool ss3, int mods, u8 *buf)
{
	if (!(t->modes & TERM_ANSI))
		return encode(t, buf, "\033%c", letter);
	if (mods)
		return encode(t, buf, "\033[1;%d%c", mods + 1, letter);
	return encode(t, buf, "\033%c%c", ss3 ? 'O' : '[', letter);
}

static int cursor_key(const struct term *t, char letter, int mods, u8 *buf)
{
	return letter_key(t, letter, t->modes & TERM_CURSOR_KEYS, mods, buf);
}

static int tilde_key(const struct term *t, int number, int mods, u8 *buf)
{
	if (!(t->modes & TERM_ANSI))
		return 0;
	if (mods)
		return encode(t, buf, "\033[%d;%d~", number, mods + 1);
	return encode(t, buf, "\033[%d~", number);
}

/* @n counts from 0. */
static int function_key(const struct term *t, int n, int mods, u8 *buf)
{
	/* In xterm's terminfo, each further dozen keys are F1 to F12 with these modifiers. */
	static const u8 dozens[] = {
		0, TERM_MOD_SHIFT, TERM_MOD_CTRL, TERM_MOD_CTRL | TERM_MOD_SHIFT,
		TERM_MOD_ALT, TERM_MOD_ALT | TERM_MOD_SHIFT,
	};

	if (term_has_xterm_keys(t)) {
		mods |= dozens[n / 12];
		n %= 12;
	}
	if (n < 4)
		return letter_key(t, 'P' + n, true, mods, buf);
	return n < TERM_USER_KEYS ? tilde_key(t, term_function_numbers[n], mods, buf) : 0;
}

int term_encode_key(const struct term *t, enum term_key key, int mods, u8 *buf)
{
	switch (key) {
	case TERM_KEY_UP ... TERM_KEY_LEFT:
		return cursor_key(t, 'A' + key, mods, buf);
	case TERM_KEY_HOME ... TERM_KEY_PAGE_DOWN:
		if (term_has_xterm_keys(t) && (key == TERM_KEY_HOME || key == TERM_KEY_END))
			return cursor_key(t, key == TERM_KEY_HOME ? 'H' : 'F', mods, buf);
		return tilde_key(t, 1 + key - TERM_KEY_HOME, mods, buf);
	case TERM_KEY_BEGIN:
		return term_has_xterm_keys(t) ? cursor_key(t, 'E', mods, buf) : 0;
	case TERM_KEY_ENTER:
		memcpy(buf, "\r\n", 2);
		return t->modes & TERM_NEWLINE ? 2 : 1;
	case TERM_KEY_BACKSPACE:
		buf[0] = t->modes & TERM_BACKSPACE ? '\b' : 0x7f;
		return 1;
	case TERM_KEY_BACK_TAB:
		return t->modes & TERM_ANSI ? encode(t, buf, "\033[Z") : 0;
	default:
		return function_key(t, key - TERM_KEY_F1, mods, buf);
	}
}

/* What a key of the keypad is without NumLock, or -1 if it has no second use */
static int editing_key(char legend)
{
	static const u8 digits[] = {
		TERM_KEY_INSERT, TERM_KEY_END, TERM_KEY_DOWN, TERM_KEY_PAGE_DOWN, TERM_KEY_LEFT,
		TERM_KEY_BEGIN, TERM_KEY_RIGHT, TERM_KEY_HOME, TERM_KEY_UP, TERM_KEY_PAGE_UP,
	};

	if (legend >= '0' && legend <= '9')
		return digits[legend - '0'];
	return legend == '.' || legend == ',' ? TERM_KEY_DELETE : -1;
}

int term_encode_keypad(const struct term *t, char legend, bool num_lock, int mods, u8 *buf)
{
	bool application = t->modes & TERM_KEYPAD;
	int editing = num_lock ? -1 : editing_key(legend);

	if (!term_has_xterm_keys(t)) {
		/* A PC's keypad has its plus where DEC's has the comma. */
		if (application && legend == '+')
			legend = ',';
	} else if (num_lock) {
		application = false;
	} else if (application && editing >= 0 && mods) {
		/* As on Linux's console, Shift brings the editing keys back. */
		application = false;
		mods = mods == TERM_MOD_SHIFT ? 0 : mods;
	}

	if (application)
		return encode(t, buf, "\033%c%c", t->modes & TERM_ANSI ? 'O' : '?', legend + 0x40);
	if (editing >= 0)
		return term_encode_key(t, editing, mods, buf);
	if (legend == '\r')
		return term_encode_key(t, TERM_KEY_ENTER, 0, buf);
	buf[0] = legend;
	return 1;
}

/* Keys that Ctrl makes a control character of, apart from '@' to '~' */
static bool has_control_alias(u32 code)
{
	return code == ' ' || code == '/' || (code >= '2' && code <= '8');
}

/* The modifiers that modifyOtherKeys reports at level 1: none if the key has a well-known code. */
static int unusual_mods(const struct term *t, u32 code, int mods)
{
	int shown = t->modes & TERM_META_ESCAPE ? mods & ~TERM_MOD_ALT : mods;
	bool alt = mods & TERM_MOD_ALT;

	if (code == '\t' && (mods & TERM_MOD_SHIFT))
		return 0;
	if (code == '\r' || code == '\t')
		return alt ? mods & TERM_MOD_SHIFT : mods;
	if (code == '\033')
		return alt && mods != TERM_MOD_ALT ? shown : 0;
	if (!(mods & TERM_MOD_CTRL) || (code >= '@' && code <= 0x7f))
		return 0;
	return has_control_alias(code) && (!alt || shown == TERM_MOD_CTRL) ? 0 : shown;
}

int term_encode_other_key(const struct term *t, u32 code, int mods, u8 *buf)
{
	/* Shift+Tab has a code of its own. */
	if (!t->other_keys || !(t->modes & TERM_ANSI) || (code == '\t' && mods == TERM_MOD_SHIFT))
		return 0;

	if (t->other_keys == 1) {
		mods = unusual_mods(t, code, mods);
	} else if (code == 0x7f) {
		/* Ctrl gives Backspace its other code. */
		if (!(t->modes & TERM_BACKSPACE) == !!(mods & TERM_MOD_CTRL))
			code = '\b';
		mods = mods == TERM_MOD_CTRL ? 0 : mods;
	} else if (mods == TERM_MOD_SHIFT && code > ' ' && (code < '@' || code > '~')) {
		mods = 0;
	}
	return mods ? encode(t, buf, "\033[27;%d;%u~", mods + 1, code) : 0;
}

int term_encode_utf8(u32 code, u8 *buf)
{
	int len = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

	if (code < 0x80) {
		buf[0] = code;
		return 1;
	}
	for (int i = len - 1; i; i--, code >>= 6)
		buf[i] = 0x80 | (code & 0x3f);
	buf[0] = 0xf00 >> len | code;
	return len;
}

/* Without UTF-8, keys send Latin-1 or nothing. */
int term_encode_char(const struct term *t, u32 code, u8 *buf)
{
	if (t->modes & TERM_UTF8)
		return term_encode_utf8(code, buf);
	buf[0] = code;
	return code < 0x100;
}

/* Mode 1036 (ESC prefix) overrides 1034 (eighth bit), as in xterm: bash sets 1034 unasked. */
int term_encode_meta(const struct term *t, u8 ascii, u8 *buf)
{
	if (!(t->modes & TERM_META_ESCAPE) && (t->modes & TERM_META_EIGHTH_BIT))
		return term_encode_char(t, ascii | 0x80, buf);
	buf[0] = '\033';
	buf[1] = ascii;
	return 2;
}
