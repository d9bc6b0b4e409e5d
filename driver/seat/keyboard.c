// SPDX-License-Identifier: GPL-2.0
/*
 * Getting the keys from the terminal's virtual terminal (VT).
 *
 * Linux translates them as for any VT, with the keymap's dead keys, Compose and
 * strings, and queues the bytes on that VT's port. This file takes the place of
 * the line discipline there, so the bytes reach the terminal and nothing else.
 *
 * Some keys must send the terminal's codes and not Linux's. The keyboard
 * notifier brackets their bytes with marks, which travel in the same queue, so
 * all keys stay in order.
 */
#include <linux/kbd_kern.h>
#include <linux/keyboard.h>
#include <linux/tty_flip.h>
#include <linux/vt_kern.h>

#include "../board.h"

/* A mark is a byte with one of these for its flag, where text has TTY_NORMAL. */
enum mark {
	MARK_TYPE = 0x10,	/* KTYP() of the keysym */
	MARK_VALUE,		/* its KVAL() */
	MARK_KEYCODE,
	MARK_NUM_LOCK,
	MARK_BEGIN,		/* with the modifiers; Linux's bytes for the key follow */
	MARK_END,
	MARK_CANCEL,		/* Linux has not translated it: the VT is in a raw mode */
};

static void mark(struct vc_data *vc, enum mark flag, u8 byte)
{
	unsigned long flags;

	spin_lock_irqsave(&vc->port.lock, flags);
	tty_insert_flip_char(&vc->port, byte, flag);
	spin_unlock_irqrestore(&vc->port.lock, flags);
}

static void push(struct vc_data *vc)
{
	unsigned long flags;

	spin_lock_irqsave(&vc->port.lock, flags);
	tty_flip_buffer_push(&vc->port);
	spin_unlock_irqrestore(&vc->port.lock, flags);
}

static void begin_key(struct am8052 *am, u16 keysym, const struct keyboard_notifier_param *param)
{
	mark(param->vc, MARK_TYPE, KTYP(keysym));
	mark(param->vc, MARK_VALUE, KVAL(keysym));
	mark(param->vc, MARK_KEYCODE, min_t(unsigned int, am->keyboard.keycode, U8_MAX));
	mark(param->vc, MARK_NUM_LOCK, !!(param->ledstate & BIT(VC_NUMLOCK)));
	mark(param->vc, MARK_BEGIN, (param->shift & BIT(KG_SHIFT) ? TERM_MOD_SHIFT : 0) |
				    (param->shift & BIT(KG_ALT) ? TERM_MOD_ALT : 0) |
				    (param->shift & BIT(KG_CTRL) ? TERM_MOD_CTRL : 0));
	am->keyboard.marking = true;
}

/* The last close of /dev/tty0 cancels the port's work, so this pushes even with no mark. */
static void end_key(struct am8052 *am, enum mark flag)
{
	if (am->keyboard.marking)
		mark(am->seat.vc, flag, 0);
	am->keyboard.marking = false;
	push(am->seat.vc);
}

static bool is_modifier(u16 keysym)
{
	return KTYP(keysym) == KT_SHIFT || KTYP(keysym) == KT_LOCK || KTYP(keysym) == KT_SLOCK;
}

/* Uncovers the foreground, unless the key is for the program whose picture covers it. */
static void uncover(struct am8052 *am, struct vc_data *vc)
{
	unsigned long flags = am8052_lock(&am->chip);
	struct tty_struct *tty = vc == am->seat.vc ? am8052_pane_tty(am->scene.terminal.focus) :
						     tty_port_tty_get(&vc->port);

	am8052_front_key(&am->scene, tty ? READ_ONCE(tty->ctrl.pgrp) : NULL);
	am8052_unlock(&am->chip, flags);
	tty_kref_put(tty);
}

/* Typing removes the selection's highlight, and hides the mouse pointer. */
static void darken(struct am8052 *am)
{
	unsigned long flags = am8052_lock(&am->chip);
	struct am8052_pane *pane = am->scene.terminal.focus;

	if (pane->selection.lit || pane->selection.pointer_row) {
		am8052_select_none(pane);
		am8052_pointer_hide(pane);
		am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
	}
	am8052_unlock(&am->chip, flags);
}

static bool keys_repeat(struct am8052 *am)
{
	unsigned long flags = am8052_lock(&am->chip);
	bool repeat = am->scene.terminal.focus->term.modes & TERM_AUTOREPEAT;

	am8052_unlock(&am->chip, flags);
	return repeat;
}

/* Whether the key would switch to a VT that no display shows */
static bool leads_out_of_sight(struct am8052 *am, u16 keysym)
{
	if (!am->seat.only_display)
		return false;
	if (KTYP(keysym) != KT_CONS || KVAL(keysym) >= MAX_NR_CONSOLES)
		return keysym == K_CONS;
	return !am8052_seated_on(KVAL(keysym));
}

/* Returns whether to keep the key from Linux. */
static bool key_down(struct am8052 *am, unsigned long event,
		     const struct keyboard_notifier_param *param)
{
	u16 keysym = event == KBD_KEYSYM ? param->value & 0x0fff : K_HOLE;
	bool undefined = event != KBD_UNICODE && keysym == K_HOLE && param->shift;
	bool ours = param->vc == am->seat.vc && am8052_seat_has_keys(am);
	bool own_key = keysym == K(KT_CONS, am->seat.number);

	if (is_modifier(keysym))
		return false;
	if (KTYP(keysym) != KT_CONS)
		uncover(am, param->vc);
	if (!ours)
		return false;
	if (leads_out_of_sight(am, keysym) ||
	    (param->down == 2 && (!keys_repeat(am) || keysym == K_HOLD)))
		return true;

	if (undefined)
		keysym = am8052_key_legend(am->keyboard.keycode);
	if (own_key || am8052_key_is_terminals(keysym) || (undefined && keysym != K_HOLE)) {
		begin_key(am, keysym, param);
		end_key(am, MARK_END);
		/* Linux gets our own key too, so that it cancels a pending switch. */
		return !own_key;
	}
	darken(am);
	if (am8052_key_has_own_code(keysym))
		begin_key(am, keysym, param);
	return false;
}

/* Under Linux's keyboard lock, for the keys of every VT */
static int keyboard_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct am8052 *am = container_of(notifier, struct am8052, keyboard.notifier);
	const struct keyboard_notifier_param *param = data;

	switch (event) {
	case KBD_KEYCODE:
		am->keyboard.keycode = param->value;
		fallthrough;
	case KBD_POST_KEYSYM:
		if (am->keyboard.marking || param->vc == am->seat.vc)
			end_key(am, event == KBD_KEYCODE ? MARK_CANCEL : MARK_END);
		break;
	case KBD_KEYSYM:
	case KBD_UNICODE:
	case KBD_UNBOUND_KEYCODE:
		if (param->down && key_down(am, event, param))
			return NOTIFY_STOP;
		break;
	}
	return NOTIFY_DONE;
}

/* Sends any bytes that were collected for a key as plain text. */
static void release_held(struct am8052 *am)
{
	struct am8052_key *key = &am->keyboard.key;

	am8052_type_text(am, key->bytes, key->len);
	key->len = 0;
	am->keyboard.holding = false;
}

static void take_byte(struct am8052 *am, u8 byte, u8 flag)
{
	struct am8052_key *key = &am->keyboard.key;

	switch (flag) {
	case MARK_TYPE:
		release_held(am);
		key->keysym = K(byte, 0);
		break;
	case MARK_VALUE:
		key->keysym |= byte;
		break;
	case MARK_KEYCODE:
		key->keycode = byte;
		break;
	case MARK_NUM_LOCK:
		key->num_lock = byte;
		break;
	case MARK_BEGIN:
		key->mods = byte;
		am->keyboard.holding = true;
		break;
	case MARK_END:
		if (am->keyboard.holding)
			am8052_type_key(am, key);
		key->len = 0;
		fallthrough;
	case MARK_CANCEL:
		release_held(am);
		break;
	default:
		key->bytes[key->len++] = byte;
		if (!am->keyboard.holding || key->len == sizeof(key->bytes))
			release_held(am);
	}
}

/* Called by the flip buffer work of the VT's port, so never twice at once */
static AM8052_RECEIVE_BUF(receive, port, bytes, flags, count)
{
	struct am8052 *am = am8052_seated_on(container_of(port, struct vc_data, port)->vc_num);
	bool ours = am8052_seat_has_keys(am);

	for (size_t i = 0; i < count; i++) {
		u8 flag = flags ? flags[i] : TTY_NORMAL;

		if (ours)
			take_byte(am, bytes[i], flag);
		else if (flag == TTY_NORMAL)
			tty_port_default_client_ops.receive_buf(port, &bytes[i], NULL, 1);
	}
	return count;
}

/* Replaces the handler of the VT's SAK_work, which SysRq-K and the SAK key both queue. */
static void secure_attention(struct work_struct *work)
{
	struct am8052 *am = am8052_seated_on(container_of(work, struct vc, SAK_work) - vc_cons);

	am->keyboard.vt_attention(work);
	am8052_session_kill(am);
}

static struct work_struct *attention_work(const struct am8052 *am)
{
	return &vc_cons[am->seat.number].SAK_work;
}

static void set_client(struct tty_port *port, const struct tty_port_client_operations *ops)
{
	tty_buffer_lock_exclusive(port);
	port->client_ops = ops;
	tty_buffer_unlock_exclusive(port);
}

/* Call after am8052_seat_add(). */
void am8052_keyboard_add(struct am8052 *am)
{
	struct am8052_keyboard *keyboard = &am->keyboard;

	keyboard->client_ops.receive_buf = receive;
	keyboard->client_ops.write_wakeup = tty_port_default_client_ops.write_wakeup;
	set_client(&am->seat.vc->port, &keyboard->client_ops);

	keyboard->vt_attention = attention_work(am)->func;
	WRITE_ONCE(attention_work(am)->func, secure_attention);

	keyboard->notifier.notifier_call = keyboard_event;
	register_keyboard_notifier(&keyboard->notifier);
}

void am8052_keyboard_remove(struct am8052 *am)
{
	struct tty_port *port = &am->seat.vc->port;

	unregister_keyboard_notifier(&am->keyboard.notifier);
	WRITE_ONCE(attention_work(am)->func, am->keyboard.vt_attention);
	flush_work(attention_work(am));

	/* Drain the marks first: a line discipline would take their flags for line errors. */
	push(am->seat.vc);
	flush_work(&port->buf.work);
	set_client(port, &tty_port_default_client_ops);
}
