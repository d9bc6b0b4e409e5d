// SPDX-License-Identifier: GPL-2.0
/*
 * Getting the keys from the terminal's VT.
 *
 * Linux translates them as for any VT, with the keymap's dead keys, Compose and strings.
 * A tap takes the bytes, so they reach the terminal and nothing else.
 *
 * Some keys must send the terminal's codes and not Linux's. The keyboard notifier puts marks
 * round their bytes. The marks travel in the same queue, so all keys stay in order.
 */
#include <linux/kbd_kern.h>
#include <linux/keyboard.h>

#include "internal.h"

/* A program on the VT's own tty keeps the keys this long after it was last seen reading. */
#define READER_PAUSE	HZ

enum mark {
	MARK_KEYCODE = AM8052_FIRST_MARK,	/* a key has been pressed or released */
	MARK_TYPE,		/* KTYP() of its keysym */
	MARK_VALUE,		/* its KVAL() */
	MARK_NUM_LOCK,
	MARK_BEGIN,		/* with the modifiers; Linux's bytes for the key follow */
	MARK_END,
	MARK_CLIPBOARD,		/* with an enum am8052_clipboard_key */
	MARK_REPLY,		/* no key, but a byte for the VT's own tty */
};

static void mark(struct am8052_seat *seat, enum mark flag, u8 byte)
{
	am8052_tap_mark(&seat->keyboard.tap, byte, flag);
}

void am8052_keyboard_reply(struct am8052_seat *seat, u8 byte)
{
	mark(seat, MARK_REPLY, byte);
}

void am8052_keyboard_mode_set(struct am8052_seat *seat, unsigned long mode)
{
	WRITE_ONCE(seat->keyboard.translated, mode == K_UNICODE || mode == K_XLATE);
}

void am8052_seat_confine(struct am8052_seat *seat)
{
	WRITE_ONCE(seat->keyboard.confined, true);
}

/*
 * Whether the keys go to the VT's own tty instead of the terminal's. They do while a program
 * is reading there. They also do for a program that has set graphics mode through /dev/tty0,
 * unless it has drawn the picture and left that tty canonical: it then reads the terminal.
 */
bool am8052_vt_has_keys(struct am8052_seat *seat)
{
	struct tty_struct *tty __free(tty_ref) = am8052_vt_get_tty(seat->vc);

	if (tty && am8052_tty_has_reader(tty))
		WRITE_ONCE(seat->keyboard.last_read, jiffies);
	if (tty && jiffies - READ_ONCE(seat->keyboard.last_read) < READER_PAUSE)
		return true;
	if (!am8052_vt_is_graphics(seat->vc) || READ_ONCE(seat->requests.graphics))
		return false;
	return (tty && !L_ICANON(tty)) || !READ_ONCE(seat->keyboard.picture_reads);
}

static void begin_key(struct am8052_seat *seat, u16 keysym,
		      const struct keyboard_notifier_param *param)
{
	mark(seat, MARK_TYPE, KTYP(keysym));
	mark(seat, MARK_VALUE, KVAL(keysym));
	mark(seat, MARK_NUM_LOCK, !!(param->ledstate & BIT(VC_NUMLOCK)));
	mark(seat, MARK_BEGIN, (param->shift & BIT(KG_SHIFT) ? TERM_MOD_SHIFT : 0) |
			       (param->shift & BIT(KG_ALT) ? TERM_MOD_ALT : 0) |
			       (param->shift & BIT(KG_CTRL) ? TERM_MOD_CTRL : 0));
}

static bool is_modifier(u16 keysym)
{
	return KTYP(keysym) == KT_SHIFT || KTYP(keysym) == KT_LOCK || KTYP(keysym) == KT_SLOCK;
}

/* A picture or a crash report may have to go, so that the user sees what the key does. */
static void tell_sources(struct am8052_seat *seat, struct vc_data *vc)
{
	struct am8052_core *core = seat->scene->core;
	struct tty_struct *tty __free(tty_ref) = NULL;
	struct pid *reader __free(pid_ref) = NULL;
	struct am8052_foreground fg;

	if (vc == seat->vc) {
		guard(am8052)(core);
		tty = seat->ops->tty(seat->scene->terminal.focus);
	} else {
		tty = am8052_vt_get_tty(vc);
	}
	reader = tty ? tty_get_pgrp(tty) : NULL;
	guard(am8052)(core);
	/* Linux tells nobody when a blanked VT goes into graphics mode. */
	fg = *am8052_foreground(core);
	if (!fg.graphics && fg.vt == am8052_vt_number(vc) && am8052_vt_is_graphics(vc)) {
		fg.graphics = true;
		fg.blanked = false;
		am8052_tell_foreground(core, &fg);
	}
	WRITE_ONCE(seat->keyboard.picture_reads, am8052_tell_key(core, reader));
}

/* Typing removes the selection's highlight, and hides the mouse pointer. */
static void darken(struct am8052_seat *seat)
{
	struct am8052_pane *pane;

	guard(am8052)(seat->scene->core);
	pane = seat->scene->terminal.focus;
	if (pane->selection.lit || pane->selection.pointer_row) {
		am8052_select_none(pane);
		am8052_pointer_hide(pane);
		am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
	}
}

static bool keys_repeat(struct am8052_seat *seat)
{
	guard(am8052)(seat->scene->core);
	return seat->scene->terminal.focus->term.modes & TERM_AUTOREPEAT;
}

/* Whether the key would switch to a VT that no display shows */
static bool leads_out_of_sight(struct am8052_seat *seat, u16 keysym)
{
	if (!READ_ONCE(seat->keyboard.confined))
		return false;
	if (KTYP(keysym) != KT_CONS || KVAL(keysym) >= MAX_NR_CONSOLES)
		return keysym == K_CONS;
	return !am8052_vt_is_a_seat(KVAL(keysym));
}

/* Linux's own VTs have no queue for a paste, so the agent types it there. */
static bool paste_on_vt(struct am8052_seat *seat, bool repeated)
{
	const struct am8052_foreground *fg = am8052_foreground(seat->scene->core);

	guard(am8052)(seat->scene->core);
	if (fg->kind != AM8052_VT_ORDINARY || fg->graphics || !am8052_agent_is_there(seat))
		return false;
	if (!repeated)
		am8052_agent_ask_for_vt_paste(seat);
	return true;
}

/* Returns whether to keep the key from Linux. */
static bool key_down(struct am8052_seat *seat, unsigned long event, u16 keysym,
		     const struct keyboard_notifier_param *param)
{
	bool undefined = event != KBD_UNICODE && keysym == K_HOLE && param->shift;
	bool own_key = keysym == K(KT_CONS, seat->number);
	u8 clipboard_key = am8052_clipboard_key_for(keysym, seat->keyboard.keycode, param->shift);

	am8052_blank_poke(seat);
	if (is_modifier(keysym))
		return false;
	am8052_zoom_note_key(seat, param->shift, seat->keyboard.keycode, keysym);
	if (KTYP(keysym) != KT_CONS)
		tell_sources(seat, param->vc);
	if (param->vc != seat->vc)
		return clipboard_key == AM8052_KEY_PASTE && paste_on_vt(seat, param->down == 2);
	if (leads_out_of_sight(seat, keysym))
		return true;
	if (am8052_vt_has_keys(seat))
		return false;
	if (clipboard_key) {
		if (param->down == 1 && READ_ONCE(seat->keyboard.translated))
			mark(seat, MARK_CLIPBOARD, clipboard_key);
		return true;
	}
	if (param->down == 2 && (!keys_repeat(seat) || keysym == K_HOLD))
		return true;

	if (undefined)
		keysym = am8052_key_legend(seat->keyboard.keycode);
	if (own_key || am8052_key_is_terminals(keysym) || (undefined && keysym != K_HOLE)) {
		if (READ_ONCE(seat->keyboard.translated)) {
			begin_key(seat, keysym, param);
			mark(seat, MARK_END, 0);
		}
		/* Linux must see the key for this VT too, or a pending switch would go ahead. */
		return !own_key;
	}
	darken(seat);
	if (am8052_key_has_own_code(keysym))
		begin_key(seat, keysym, param);
	return false;
}

/*
 * Under Linux's keyboard lock, for the keys of every VT.
 *
 * In a raw mode or K_OFF, the terminal's own keys must do nothing. A module cannot read the
 * mode, so it is inferred: in those modes Linux sends no KBD_POST_KEYSYM for an ordinary key.
 */
static int keyboard_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct am8052_seat *seat = container_of(notifier, struct am8052_seat, keyboard.notifier);
	const struct keyboard_notifier_param *param = data;
	u16 keysym = event == KBD_KEYSYM ? param->value & 0x0fff : K_HOLE;
	struct am8052_keyboard *k = &seat->keyboard;
	bool here = param->vc == seat->vc;

	if (event == KBD_KEYCODE || event == KBD_POST_KEYSYM) {
		if (k->awaits_translation)
			WRITE_ONCE(k->translated, event == KBD_POST_KEYSYM);
		k->awaits_translation = false;
		if (event == KBD_KEYCODE)
			k->keycode = param->value;
		if (here)
			mark(seat, event == KBD_KEYCODE ? MARK_KEYCODE : MARK_END,
			     min_t(unsigned int, k->keycode, U8_MAX));
		return NOTIFY_DONE;
	}
	if (param->down && key_down(seat, event, keysym, param))
		return NOTIFY_STOP;
	k->awaits_translation = here && KTYP(keysym) != KT_SPEC && KTYP(keysym) != KT_SHIFT;
	return NOTIFY_DONE;
}

/* Sends any bytes that have been collected as plain text. */
static void release_held(struct am8052_seat *seat)
{
	struct am8052_key *key = &seat->keyboard.key;

	if (key->len) {
		guard(am8052)(seat->scene->core);
		am8052_type_text(seat, key->bytes, key->len);
	}
	key->len = 0;
	seat->keyboard.holding = false;
}

static void take_text(struct am8052_seat *seat, u8 byte)
{
	struct am8052_keyboard *k = &seat->keyboard;
	struct am8052_key *key = &k->key;
	u32 code;

	/* In a raw mode, Linux queues a key's bytes before it calls the notifier. */
	k->scan_codes |= k->between_keys;
	key->bytes[key->len++] = byte;
	if (key->len == sizeof(key->bytes) ||
	    (!k->holding && term_decode_utf8(key->bytes, key->len, &code)))
		release_held(seat);
}

static void take_mark(struct am8052_seat *seat, u8 byte, enum mark flag)
{
	struct am8052_keyboard *k = &seat->keyboard;
	struct am8052_key *key = &k->key;

	switch (flag) {
	case MARK_KEYCODE:
		release_held(seat);
		key->keycode = byte;
		k->scan_codes &= k->between_keys;
		k->between_keys = false;
		break;
	case MARK_TYPE:
		key->keysym = K(byte, 0);
		break;
	case MARK_VALUE:
		key->keysym |= byte;
		break;
	case MARK_NUM_LOCK:
		key->num_lock = byte;
		break;
	case MARK_BEGIN:
		key->mods = byte;
		k->holding = true;
		break;
	case MARK_CLIPBOARD:
		if (!k->scan_codes)
			am8052_clipboard_press(seat, byte);
		break;
	case MARK_END:
		if (k->holding && !k->scan_codes) {
			am8052_type_key(seat, key);
			key->len = 0;
		}
		release_held(seat);
		k->scan_codes = false;
		k->between_keys = true;
		break;
	default:
		break;
	}
}

static void receive(struct am8052_key_tap *tap, u8 byte, u8 flag)
{
	struct am8052_seat *seat = container_of(tap, struct am8052_seat, keyboard.tap);

	if (flag == MARK_REPLY || (flag == TTY_NORMAL && am8052_vt_has_keys(seat))) {
		am8052_tap_pass_on(tap, byte);
		return;
	}
	am8052_seat_check_lock(seat);
	if (flag == TTY_NORMAL)
		take_text(seat, byte);
	else
		take_mark(seat, byte, flag);
}

static void attention(struct am8052_key_tap *tap)
{
	struct am8052_seat *seat = container_of(tap, struct am8052_seat, keyboard.tap);
	struct tty_struct *tty __free(tty_ref) = am8052_vt_get_tty(seat->vc);

	if (tty)
		am8052_tty_attention(tty);
	am8052_relay_discard(seat);
	am8052_vt_reset_modes(seat->vt, tty);
	am8052_keyboard_mode_set(seat, K_UNICODE);
	seat->ops->attention(&seat->scene->terminal);
}

void am8052_keyboard_add(struct am8052_seat *seat)
{
	struct am8052_keyboard *k = &seat->keyboard;

	k->last_read = jiffies - READER_PAUSE;
	k->tap.receive = receive;
	k->tap.attention = attention;
	am8052_tap_add(&k->tap, seat->vc);
	k->notifier.notifier_call = keyboard_event;
	register_keyboard_notifier(&k->notifier);
}

void am8052_keyboard_remove(struct am8052_seat *seat)
{
	unregister_keyboard_notifier(&seat->keyboard.notifier);
	am8052_tap_remove(&seat->keyboard.tap);
}
