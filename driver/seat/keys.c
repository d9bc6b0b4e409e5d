// SPDX-License-Identifier: GPL-2.0
/* What a key does on the terminal: the codes that it sends, or what it does instead */
#include <linux/input.h>
#include <linux/keyboard.h>

#include "internal.h"

/* Keys that must be kept from Linux, which would otherwise switch VTs, scroll or stop output */
bool am8052_key_is_terminals(u16 keysym)
{
	switch (keysym) {
	case K_DECRCONSOLE:
	case K_INCRCONSOLE:
	case K_SPAWNCONSOLE:
	case K_SCROLLBACK:
	case K_SCROLLFORW:
	case K_HOLD:
	case K_PAUSE:
		return true;
	}
	return false;
}

/* 0 for F1, up to terminfo's last, F63; or -1 */
static int function_number(u16 keysym)
{
	if (keysym >= K_F1 && keysym <= K_F20)
		return keysym - K_F1;
	return keysym >= K_F21 && keysym <= K_F63 ? 20 + keysym - K_F21 : -1;
}

static bool is_ascii(u16 keysym)
{
	return (KTYP(keysym) == KT_LATIN || KTYP(keysym) == KT_LETTER || KTYP(keysym) == KT_META) &&
	       KVAL(keysym) < 0x80;
}

/* Whether what the key sends can depend on the terminal's modes */
bool am8052_key_has_own_code(u16 keysym)
{
	return KTYP(keysym) == KT_CUR || KTYP(keysym) == KT_PAD || KTYP(keysym) == KT_META ||
	       function_number(keysym) >= 0 || (keysym >= K_FIND && keysym <= K_PGDN) ||
	       keysym == K_ENTER || is_ascii(keysym);
}

/* A key's character on a US keyboard, or 0. A module cannot look into Linux's keymap. */
static u8 us_character(unsigned int keycode, bool shift)
{
	static const char keys[2][KEY_SPACE + 2] = {
		"\0\0331234567890-=\177\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0\0\0 ",
		"\0\033!@#$%^&*()_+\177\tQWERTYUIOP{}\r\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0\0\0 ",
	};

	return keycode <= KEY_SPACE ? keys[shift][keycode] : 0;
}

/* What a key is without modifiers, or K_HOLE. Keymaps leave many combinations undefined. */
u16 am8052_key_legend(unsigned int keycode)
{
	static const u16 from_home[] = {
		K_FIND, K_UP, K_PGUP, K_LEFT, K_RIGHT, K_SELECT, K_DOWN, K_PGDN, K_INSERT, K_REMOVE,
	};

	switch (keycode) {
	case KEY_HOME ... KEY_DELETE:
		return from_home[keycode - KEY_HOME];
	case KEY_F1 ... KEY_F10:
		return K_F1 + keycode - KEY_F1;
	case KEY_F11 ... KEY_F12:
		return K_F11 + keycode - KEY_F11;
	case KEY_F13 ... KEY_F20:
		return K_F13 + keycode - KEY_F13;
	}
	return us_character(keycode, false) ? K(KT_LATIN, us_character(keycode, false)) : K_HOLE;
}

static void send(struct am8052_seat *seat, const u8 *bytes, size_t len)
{
	struct am8052_pane *pane = seat->scene->terminal.focus;

	if (!len || (pane->term.modes & TERM_KEYBOARD_LOCKED))
		return;
	am8052_view_scroll_back(pane, -pane->back);
	am8052_display_typed(seat->scene->display);
	seat->ops->typed(pane, bytes, len);
}

/*
 * Under the board's lock. A terminal that has UTF-8 turned off gets Latin-1 in its place, or
 * nothing. Bytes that are not UTF-8 come from K_XLATE or a raw mode, and stay as they are.
 */
void am8052_type_text(struct am8052_seat *seat, const u8 *bytes, size_t len)
{
	if (seat->scene->terminal.focus->term.modes & TERM_UTF8) {
		send(seat, bytes, len);
		return;
	}
	for (int size; len; bytes += size, len -= size) {
		u32 code;

		size = term_decode_utf8(bytes, len, &code);
		if (size <= 0) {
			size = 1;
			code = bytes[0];
		}
		if (code <= 0xff)
			send(seat, &(u8) { code }, 1);
	}
}

static struct term *focused_term(struct am8052_seat *seat)
{
	return &seat->scene->terminal.focus->term;
}

static void send_key(struct am8052_seat *seat, enum term_key key, int mods)
{
	u8 bytes[TERM_KEY_BYTES];

	send(seat, bytes, term_encode_key(focused_term(seat), key, mods, bytes));
}

/* Whether the keymap has left the key its usual string, or given it none */
static bool has_usual_string(const struct am8052_key *key)
{
	static const u8 from_f6[] = {
		17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34, 1, 2, 3, 4, 5, 6,
	};
	int n = KVAL(key->keysym), len;
	char usual[sizeof(key->bytes)];

	if (key->keysym > K_PGDN)
		len = 0;
	else if (key->keysym < K_F6)
		len = scnprintf(usual, sizeof(usual), "\033[[%c", 'A' + n);
	else
		len = scnprintf(usual, sizeof(usual), "\033[%d~", from_f6[n - KVAL(K_F6)]);
	return !key->len || (key->len == len && !memcmp(key->bytes, usual, len));
}

/* Shift and a function key. As in xterm, Ctrl adds ten, to reach F13 to F20. */
static bool send_user_key(struct am8052_seat *seat, int number, int mods)
{
	const u8 *bytes;
	int len;

	if (number < 0 || (mods & ~TERM_MOD_CTRL) != TERM_MOD_SHIFT)
		return false;
	if (mods & TERM_MOD_CTRL)
		number += 10;
	len = term_user_key(focused_term(seat), TERM_KEY_F1 + number, &bytes);
	if (len)
		send(seat, bytes, len);
	return len;
}

/* Keymaps turn Shift+F1 into F11 or F13, but xterm's codes give the real key and its modifiers. */
static void type_function_key(struct am8052_seat *seat, const struct am8052_key *key)
{
	int pressed = function_number(am8052_key_legend(key->keycode));
	int mapped = function_number(key->keysym);

	if (send_user_key(seat, pressed, key->mods))
		return;
	if (key->keysym == K_PAUSE)
		/* Stray output can lock the keyboard. Pause unlocks it, as DEC's Set-Up would. */
		term_clear_mode(focused_term(seat), TERM_KEYBOARD_LOCKED);
	else if (!has_usual_string(key))
		am8052_type_text(seat, key->bytes, key->len);
	else if (mapped < 0)
		send_key(seat, TERM_KEY_HOME + key->keysym - K_FIND, key->mods);
	else if (pressed == mapped ||
		 (pressed >= 0 && key->mods && term_has_xterm_keys(focused_term(seat))))
		send_key(seat, TERM_KEY_F1 + pressed, key->mods);
	else
		send_key(seat, TERM_KEY_F1 + mapped, key->mods & ~TERM_MOD_SHIFT);
}

static void type_keypad(struct am8052_seat *seat, const struct am8052_key *key)
{
	static const char legends[] = "0123456789+-*/\r,.?()#";
	int value = KVAL(key->keysym);
	u8 bytes[TERM_KEY_BYTES];

	if (value < sizeof(legends) - 1)
		send(seat, bytes, term_encode_keypad(focused_term(seat), legends[value],
						     key->num_lock, key->mods, bytes));
}

/*
 * Sends the terminal's sequence for @code in place of Linux's @byte. Any bytes before
 * that, from a pending dead key, are sent first.
 */
static void replace_byte(struct am8052_seat *seat, const struct am8052_key *key, u8 byte,
			 enum term_key code)
{
	const u8 *own = memchr(key->bytes, byte, key->len);

	am8052_type_text(seat, key->bytes, own ? own - key->bytes : key->len);
	if (own)
		send_key(seat, code, key->mods);
}

/* Keymaps make Shift+Tab either Tab or Meta_Tab. */
static void type_tab_or_meta(struct am8052_seat *seat, const struct am8052_key *key)
{
	u8 bytes[TERM_KEY_BYTES];

	if (KVAL(key->keysym) == '\t' && key->mods == TERM_MOD_SHIFT)
		send_key(seat, TERM_KEY_BACK_TAB, key->mods);
	else if (key->len == 2 && key->bytes[0] == '\033' && key->bytes[1] < 0x80)
		send(seat, bytes, term_encode_meta(focused_term(seat), key->bytes[1], bytes));
	else
		am8052_type_text(seat, key->bytes, key->len);
}

/*
 * Scrolls back or forward. With xterm's keys, the program gets Page Up or Page Down
 * instead on the alternate screen, or if a modifier other than Shift is held.
 */
static void type_scrollback(struct am8052_seat *seat, bool back, int mods)
{
	struct am8052_pane *pane = seat->scene->terminal.focus;
	int half_screen = max(pane->rect.rows / 2, 1);

	if (term_has_xterm_keys(&pane->term) &&
	    ((pane->term.modes & TERM_ALT_SCREEN) || (mods & ~TERM_MOD_SHIFT)))
		send_key(seat, back ? TERM_KEY_PAGE_UP : TERM_KEY_PAGE_DOWN, mods);
	else
		am8052_view_scroll_back(pane, back ? half_screen : -half_screen);
}

/*
 * The key's character without Ctrl and Alt, or 0. With Ctrl, a keymap says which letter a key
 * is, but not which digit or sign; Ctrl+' even gives the same as Ctrl+G.
 */
static u8 unmodified_character(const struct am8052_key *key)
{
	bool shift = key->mods & TERM_MOD_SHIFT;
	u8 legend = us_character(key->keycode, shift), value = KVAL(key->keysym);

	if (key->keysym == K_ENTER)
		return '\r';
	/* Any extra bytes come from a dead key, and must not be lost. */
	if (!is_ascii(key->keysym) || key->len > 1 + (KTYP(key->keysym) == KT_META))
		return 0;
	if (!key->len)
		return legend;
	if (!(key->mods & TERM_MOD_CTRL) || (value >= ' ' && value < 0x7f))
		return KTYP(key->keysym) == KT_META ? value : key->bytes[0];
	if (value < 1 || value > 26 || (legend && (legend < ' ' || legend == 0x7f)) ||
	    key->keycode == KEY_APOSTROPHE)
		return legend;
	return value - 1 + (shift ? 'A' : 'a');
}

/* Sends the key in the form of xterm's modifyOtherKeys. Returns false if that does not apply. */
static bool send_modified(struct am8052_seat *seat, const struct am8052_key *key)
{
	u8 bytes[TERM_KEY_BYTES], code = unmodified_character(key);
	int len = code ? term_encode_other_key(focused_term(seat), code, key->mods, bytes) : 0;

	send(seat, bytes, len);
	return len;
}

static void type_other(struct am8052_seat *seat, const struct am8052_key *key)
{
	if (send_modified(seat, key))
		return;
	switch (key->keysym) {
	case K_ENTER:
		replace_byte(seat, key, '\r', TERM_KEY_ENTER);
		break;
	case K(KT_LATIN, 0x7f):
		replace_byte(seat, key, 0x7f, TERM_KEY_BACKSPACE);
		break;
	case K_DECRCONSOLE:
		send_key(seat, TERM_KEY_LEFT, key->mods);
		break;
	case K_INCRCONSOLE:
		send_key(seat, TERM_KEY_RIGHT, key->mods);
		break;
	case K_SPAWNCONSOLE:
		send_key(seat, TERM_KEY_UP, key->mods);
		break;
	case K_SCROLLBACK:
	case K_SCROLLFORW:
		type_scrollback(seat, key->keysym == K_SCROLLBACK, key->mods);
		break;
	default:
		type_tab_or_meta(seat, key);
	}
}

/* The key that switches to the terminal's VT (Alt+F12 by default), pressed on that VT */
static void come_back(struct am8052_seat *seat)
{
	if (am8052_seat_is_on_page_tty(seat))
		am8052_window_focus_next(&seat->scene->terminal);
	am8052_tell_key(seat->scene->core, NULL);
}

/* Takes the board's lock. */
void am8052_type_key(struct am8052_seat *seat, const struct am8052_key *key)
{
	static const u8 arrows[] = { TERM_KEY_DOWN, TERM_KEY_LEFT, TERM_KEY_RIGHT, TERM_KEY_UP };
	struct tty_struct *tty __free(tty_ref) = NULL;

	if (am8052_zoom_by_key(seat, key))
		return;
	if (key->keysym == K_INSERT && key->mods == TERM_MOD_SHIFT && am8052_clipboard_paste(seat))
		return;
	scoped_guard(am8052, seat->scene->core) {
		if (key->keysym == K_HOLD)
			tty = seat->ops->tty(seat->scene->terminal.focus);
		else if (KTYP(key->keysym) == KT_CONS)
			come_back(seat);
		else if (KTYP(key->keysym) == KT_CUR)
			send_key(seat, arrows[KVAL(key->keysym) % ARRAY_SIZE(arrows)], key->mods);
		else if (KTYP(key->keysym) == KT_FN)
			type_function_key(seat, key);
		else if (KTYP(key->keysym) == KT_PAD)
			type_keypad(seat, key);
		else
			type_other(seat, key);
	}
	if (tty && tty->flow.stopped)
		start_tty(tty);
	else if (tty)
		stop_tty(tty);
}
