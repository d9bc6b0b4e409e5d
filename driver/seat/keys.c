// SPDX-License-Identifier: GPL-2.0
/* What a key does on the terminal: the codes that it sends, or what it does instead */
#include <linux/input.h>
#include <linux/keyboard.h>

#include "../board.h"

/* Keys that the terminal takes from Linux, which would act on them, as by switching VTs */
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

/* What these send depends on the terminal's modes. */
bool am8052_key_has_own_code(u16 keysym)
{
	return KTYP(keysym) == KT_CUR || KTYP(keysym) == KT_PAD || KTYP(keysym) == KT_META ||
	       function_number(keysym) >= 0 || (keysym >= K_FIND && keysym <= K_PGDN) ||
	       keysym == K_ENTER || keysym == K(KT_LATIN, 0x7f) || keysym == K(KT_LATIN, '\t');
}

/*
 * What a cursor, editing or function key is without modifiers, or K_HOLE for any
 * other. Keymaps leave many combinations of these undefined.
 */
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
	return K_HOLE;
}

static void send(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
	if (!len || (pane->term.modes & TERM_KEYBOARD_LOCKED) || !pane->port)
		return;

	am8052_session_used(pane->port->am);
	am8052_view_scroll_back(pane, -pane->back);
	am8052_port_input(pane, bytes, len);
	if (!(pane->term.modes & TERM_NO_ECHO))
		am8052_port_echo(pane->port, bytes, len);
}

/* Linux gives UTF-8. A terminal that has it turned off gets Latin-1, or nothing. */
static void send_text(struct am8052 *am, const u8 *bytes, size_t len)
{
	struct am8052_pane *pane = am->scene.terminal.focus;
	u8 *lead = &am->keyboard.utf8_lead;

	if (pane->term.modes & TERM_UTF8)
		return send(pane, bytes, len);

	for (size_t i = 0; i < len; i++) {
		u8 byte = bytes[i];

		if (byte >= 0xc0)
			*lead = byte;
		else if (byte < 0x80)
			send(pane, &byte, 1);
		else if (*lead == 0xc2 || *lead == 0xc3)
			send(pane, &(u8) { (*lead & 3) << 6 | (byte & 0x3f) }, 1);
	}
}

static void send_key(struct am8052_pane *pane, enum term_key key, int mods)
{
	u8 bytes[TERM_KEY_BYTES];

	send(pane, bytes, term_encode_key(&pane->term, key, mods, bytes));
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
static bool send_user_key(struct am8052_pane *pane, int number, int mods)
{
	const u8 *bytes;
	int len;

	if (number < 0 || (mods & ~TERM_MOD_CTRL) != TERM_MOD_SHIFT)
		return false;
	len = term_user_key(&pane->term, TERM_KEY_F1 + number + (mods & TERM_MOD_CTRL ? 10 : 0),
			    &bytes);
	if (len)
		send(pane, bytes, len);
	return len;
}

/* Keymaps turn Shift+F1 into F11 or F13, but xterm's codes give the real key and its modifiers. */
static void type_function_key(struct am8052 *am, const struct am8052_key *key)
{
	struct am8052_pane *pane = am->scene.terminal.focus;
	int pressed = function_number(am8052_key_legend(key->keycode));
	int mapped = function_number(key->keysym);

	if (send_user_key(pane, pressed, key->mods))
		return;
	if (key->keysym == K_PAUSE)
		/* Stray output can lock the keyboard, and a PC has no Set-Up key. */
		pane->term.modes &= ~TERM_KEYBOARD_LOCKED;
	else if (!has_usual_string(key))
		send_text(am, key->bytes, key->len);
	else if (mapped < 0)
		send_key(pane, TERM_KEY_HOME + key->keysym - K_FIND, key->mods);
	else if (pressed == mapped ||
		 (pressed >= 0 && key->mods && term_has_xterm_keys(&pane->term)))
		send_key(pane, TERM_KEY_F1 + pressed, key->mods);
	else
		send_key(pane, TERM_KEY_F1 + mapped, key->mods & ~TERM_MOD_SHIFT);
}

static void type_keypad(struct am8052_pane *pane, const struct am8052_key *key)
{
	static const char legends[] = "0123456789+-*/\r,.?()#";
	int value = KVAL(key->keysym);
	u8 bytes[TERM_KEY_BYTES];

	if (value < sizeof(legends) - 1)
		send(pane, bytes, term_encode_keypad(&pane->term, legends[value], key->num_lock,
						     key->mods, bytes));
}

/*
 * Sends the terminal's sequence for @code in place of Linux's @byte. Any bytes before
 * that, from a pending dead key, are sent first.
 */
static void replace_byte(struct am8052 *am, const struct am8052_key *key, u8 byte,
			 enum term_key code)
{
	const u8 *own = memchr(key->bytes, byte, key->len);

	send_text(am, key->bytes, own ? own - key->bytes : key->len);
	if (own)
		send_key(am->scene.terminal.focus, code, key->mods);
}

/* Keymaps make Shift+Tab either Tab or Meta_Tab. */
static void type_tab_or_meta(struct am8052 *am, const struct am8052_key *key)
{
	struct am8052_pane *pane = am->scene.terminal.focus;
	u8 bytes[TERM_KEY_BYTES];

	if (KVAL(key->keysym) == '\t' && key->mods == TERM_MOD_SHIFT)
		send_key(pane, TERM_KEY_BACK_TAB, key->mods);
	else if (key->len == 2 && key->bytes[0] == '\033' && key->bytes[1] < 0x80)
		send(pane, bytes, term_encode_meta(&pane->term, key->bytes[1], bytes));
	else
		send_text(am, key->bytes, key->len);
}

/*
 * Scrolls back or forward. With xterm's keys, the program gets Page Up or Page Down
 * instead on the alternate screen, or if a modifier other than Shift is held.
 */
static void type_scrollback(struct am8052_pane *pane, bool back, int mods)
{
	int half_screen = max(pane->rect.rows / 2, 1);

	if (term_has_xterm_keys(&pane->term) &&
	    ((pane->term.modes & TERM_ALT_SCREEN) || (mods & ~TERM_MOD_SHIFT)))
		send_key(pane, back ? TERM_KEY_PAGE_UP : TERM_KEY_PAGE_DOWN, mods);
	else
		am8052_view_scroll_back(pane, back ? half_screen : -half_screen);
}

static void type_other(struct am8052 *am, const struct am8052_key *key)
{
	struct am8052_pane *pane = am->scene.terminal.focus;

	switch (key->keysym) {
	case K_ENTER:
		replace_byte(am, key, '\r', TERM_KEY_ENTER);
		break;
	case K(KT_LATIN, 0x7f):
		replace_byte(am, key, 0x7f, TERM_KEY_BACKSPACE);
		break;
	case K_DECRCONSOLE:
		send_key(pane, TERM_KEY_LEFT, key->mods);
		break;
	case K_INCRCONSOLE:
		send_key(pane, TERM_KEY_RIGHT, key->mods);
		break;
	case K_SPAWNCONSOLE:
		send_key(pane, TERM_KEY_UP, key->mods);
		break;
	case K_SCROLLBACK:
	case K_SCROLLFORW:
		type_scrollback(pane, key->keysym == K_SCROLLBACK, key->mods);
		break;
	default:
		type_tab_or_meta(am, key);
	}
}

/* The key that switches to the terminal's VT (Alt+F12 by default), pressed on that VT */
static void come_back(struct am8052_scene *scene)
{
	if (am8052_front_page(scene) == AM8052_PAGE_TTY)
		am8052_window_focus_next(&scene->terminal);
	am8052_front_uncover(scene);
}

static void toggle_flow(struct tty_struct *tty)
{
	if (tty->flow.stopped)
		start_tty(tty);
	else
		stop_tty(tty);
}

/* This and the next take the lock. */
void am8052_type_key(struct am8052 *am, const struct am8052_key *key)
{
	static const u8 arrows[] = { TERM_KEY_DOWN, TERM_KEY_LEFT, TERM_KEY_RIGHT, TERM_KEY_UP };
	unsigned long flags = am8052_lock(&am->chip);
	struct am8052_pane *pane = am->scene.terminal.focus;
	struct tty_struct *tty = NULL;

	if (key->keysym == K_HOLD)
		tty = am8052_pane_tty(pane);
	else if (KTYP(key->keysym) == KT_CONS)
		come_back(&am->scene);
	else if (KTYP(key->keysym) == KT_CUR)
		send_key(pane, arrows[KVAL(key->keysym) % ARRAY_SIZE(arrows)], key->mods);
	else if (KTYP(key->keysym) == KT_FN)
		type_function_key(am, key);
	else if (KTYP(key->keysym) == KT_PAD)
		type_keypad(pane, key);
	else
		type_other(am, key);
	am8052_unlock(&am->chip, flags);

	if (tty)
		toggle_flow(tty);
	tty_kref_put(tty);
}

void am8052_type_text(struct am8052 *am, const u8 *bytes, size_t len)
{
	unsigned long flags = am8052_lock(&am->chip);

	send_text(am, bytes, len);
	am8052_unlock(&am->chip, flags);
}
