// SPDX-License-Identifier: GPL-2.0
/*
 * What others send to the terminal's VT is shown on the terminal. Programs send it through
 * /dev/tty0 or /dev/console, and so does printk with console=tty0.
 *
 * Linux offers a notifier each character of a write before it parses that. Ours takes them
 * all, so no program can change the modes of the VT, on which mirror.c relies. mirror.c leaves
 * the VT in a mode in which Linux decodes no UTF-8, so the terminal gets the very bytes.
 */
#include "internal.h"

bool am8052_seat_program_is_writing(const struct am8052_seat *seat)
{
	return seat->relay.in_write;
}

/* Takes the answer to a query that came through the VT, for the VT's own tty. False for others. */
bool am8052_seat_take_reply(struct am8052_seat *seat, const u8 *bytes, size_t len)
{
	if (seat->relay.answering)
		kfifo_in(&seat->relay.replies, bytes, len);
	return seat->relay.answering;
}

static size_t feed(struct am8052_seat *seat, const u8 *bytes, size_t len)
{
	guard(am8052)(seat->scene->core);
	seat->relay.answering = true;
	len = am8052_pane_write(seat->scene->terminal.panes[0], bytes, len);
	seat->relay.answering = false;
	return len;
}

static void flush(struct am8052_seat *seat)
{
	struct am8052_relay *relay = &seat->relay;
	size_t len = relay->len, done = 0;
	u8 byte;

	relay->len = 0;
	if (relay->is_message) {
		am8052_console_print(seat->console, relay->text, len);
		return;
	}
	while (done < len) {
		done += feed(seat, relay->text + done, len - done);
		while (kfifo_get(&relay->replies, &byte))
			am8052_keyboard_reply(seat, byte);
	}
}

static void collect(struct am8052_seat *seat, u8 byte, bool is_message)
{
	struct am8052_relay *relay = &seat->relay;

	if (relay->len && (relay->len == sizeof(relay->text) || relay->is_message != is_message))
		flush(seat);
	relay->is_message = is_message;
	relay->text[relay->len++] = byte;
}

static int before_parsing(struct am8052_seat *seat, const struct vt_notifier_param *param)
{
	seat->relay.in_write = true;
	if (likely(param->vc != seat->vc) || am8052_mirror_is_caller(seat))
		return NOTIFY_DONE;
	/* gpm pastes on the same click as mouse.c, so its echo would show the text twice. */
	if (!am8052_vt_is_pasting(param->vc) || am8052_vt_has_keys(seat))
		collect(seat, param->c, false);
	return NOTIFY_STOP;
}

/* Catches printk's text: only that reaches the VT outside a write, or inside one in a crash. */
static void stored(struct am8052_seat *seat, const struct vt_notifier_param *param)
{
	if (likely(param->vc != seat->vc) ||
	    (seat->relay.in_write && !am8052_crashing(seat->scene->core)))
		return;
	am8052_mirror_spoil(seat);
	if (param->c != '\r' && !am8052_console_is_enabled(seat->console))
		collect(seat, param->c, true);
}

/* Under the console lock, and for printk in any context */
static int vt_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct am8052_seat *seat = container_of(notifier, struct am8052_seat, relay.notifier);

	switch (event) {
	case VT_PREWRITE:
		return before_parsing(seat, data);
	case VT_WRITE:
		stored(seat, data);
		break;
	case VT_UPDATE:
		if (seat->relay.in_write && !am8052_crashing(seat->scene->core))
			am8052_seat_check_login(seat, ((struct vt_notifier_param *)data)->vc);
		seat->relay.in_write = false;
		if (seat->relay.len)
			flush(seat);
		am8052_seat_follow(seat);
		break;
	}
	return NOTIFY_DONE;
}

void am8052_relay_add(struct am8052_seat *seat)
{
	INIT_KFIFO(seat->relay.replies);
	seat->relay.notifier.notifier_call = vt_event;
	guard(console)();
	register_vt_notifier(&seat->relay.notifier);
	am8052_seat_follow(seat);
}

void am8052_relay_remove(struct am8052_seat *seat)
{
	unregister_vt_notifier(&seat->relay.notifier);
}
