// SPDX-License-Identifier: GPL-2.0
/*
 * Either side announces a new text with a grab, and sends it only when asked. The agent asks
 * only when the user pastes, and keeps no text: the driver has ours, and drops it at a logout.
 */
#include <string.h>

#include "agent.h"

#define CAN_CONFIGURE_MONITORS	(1 << 1)
#define CAN_COPY_ON_DEMAND	(1 << 5)
#define CAN_NAME_SELECTIONS	(1 << 6)
#define CAN_END_LINES_WITH_LF	(1 << 8)
#define CANNOT_TAKE_FILES	(1 << 13)

#define send_words(agent, type, ...) \
	channel_send(&(agent)->host, type, (uint32_t []) { __VA_ARGS__ }, \
		     sizeof((uint32_t []) { __VA_ARGS__ }), NULL, 0)

/* What the mouse selects is the host's primary selection, as with any terminal there. */
static const uint32_t text_for[] = {
	[SELECTION_CLIPBOARD] = AM8052_TEXT_COPIED,
	[SELECTION_PRIMARY] = AM8052_TEXT_SELECTED,
};

static void announce(struct agent *agent, bool wants_answer)
{
	send_words(agent, MSG_ANNOUNCE, wants_answer, CAN_COPY_ON_DEMAND | CAN_NAME_SELECTIONS |
						      CAN_END_LINES_WITH_LF | CANNOT_TAKE_FILES);
}

void clipboard_start(struct agent *agent)
{
	announce(agent, true);
}

/* If the host has no @text, that may be because the newest is ours. */
static void finish_paste(struct agent *agent, struct text text)
{
	struct text own = { };

	if (!text.len && agent->owns[SELECTION_CLIPBOARD])
		text = own = text_get(agent->driver, AM8052_TEXT_COPIED);
	text_paste(agent->driver, agent->waiting[0], text);
	free(own.bytes);
	memmove(agent->waiting, agent->waiting + 1, --agent->waiting_count * sizeof(*agent->waiting));
}

/*
 * QEMU always answers, and must always be asked: its grab can arrive just after the key, or have
 * come before the agent ran. A SPICE client answers only after a grab.
 */
static void ask_host(struct agent *agent)
{
	while (agent->waiting_count && agent->host_is_spice && !agent->host_has_text)
		finish_paste(agent, (struct text) { });
	if (agent->waiting_count)
		send_words(agent, MSG_REQUEST, SELECTION_CLIPBOARD, FORMAT_TEXT);
}

void clipboard_give_up(struct agent *agent)
{
	tell_user("not pasted: the host has not sent its clipboard");
	channel_restart(&agent->host);
	while (agent->waiting_count)
		text_paste(agent->driver, agent->waiting[--agent->waiting_count], (struct text) { });
}

static void offer(struct agent *agent, uint32_t selection)
{
	size_t len = text_length(agent->driver, text_for[selection]);

	if (len > AM8052_MAX_PASTE) {
		if (selection == SELECTION_CLIPBOARD)
			tell_user("not copied: the text is over 8 MiB");
		return;
	}
	if (len)
		send_words(agent, MSG_GRAB, selection, FORMAT_TEXT);
	else if (agent->owns[selection])
		send_words(agent, MSG_RELEASE, selection);
	agent->owns[selection] = len;
	if (len && selection == SELECTION_CLIPBOARD) {
		agent->host_has_text = false;
		ask_host(agent);
	}
}

void clipboard_take_event(struct agent *agent, struct am8052_clipboard_event event)
{
	if (event.type == AM8052_CLIPBOARD_CHANGED) {
		offer(agent, event.value == AM8052_TEXT_COPIED ? SELECTION_CLIPBOARD : SELECTION_PRIMARY);
	} else if (agent->waiting_count == MAX_WAITING) {
		text_paste(agent->driver, event, (struct text) { });
	} else {
		agent->waiting[agent->waiting_count++] = event;
		if (agent->waiting_count == 1)
			ask_host(agent);
	}
}

static void send_text(struct agent *agent, uint32_t selection, uint32_t format)
{
	struct text text = { };

	if (format == FORMAT_TEXT && selection <= SELECTION_PRIMARY && agent->owns[selection])
		text = text_get(agent->driver, text_for[selection]);
	channel_send(&agent->host, MSG_CLIPBOARD,
		     (uint32_t []) { selection, text.len ? FORMAT_TEXT : FORMAT_NONE }, 8, text.bytes, text.len);
	free(text.bytes);
}

static bool offers_text(const struct message *grab)
{
	for (size_t n = 1; n < grab->size / 4; n++)
		if (message_word(grab, n) == FORMAT_TEXT)
			return true;
	return false;
}

/* QEMU forgets a request when its clipboard changes, so that is sent again. */
static void note_change(struct agent *agent, uint32_t selection, const struct message *message)
{
	if (message->type == MSG_GRAB && selection <= SELECTION_PRIMARY)
		agent->owns[selection] = false;
	if (selection == SELECTION_CLIPBOARD) {
		agent->host_has_text = message->type == MSG_GRAB && offers_text(message);
		ask_host(agent);
	}
}

/* What follows @words words. Of a message that is too long, no part is pasted. */
static struct text text_in(const struct message *message, size_t words)
{
	if (message->too_long) {
		tell_user("not pasted: the text is over 8 MiB");
		return (struct text) { };
	}
	if (message->size < 4 * words)
		return (struct text) { };
	return (struct text) { message->data + 4 * words, message->size - 4 * words };
}

static void paste_now(struct agent *agent, const struct message *message)
{
	int error = text_paste(agent->driver, (struct am8052_clipboard_event) { AM8052_CLIPBOARD_PASTE },
			       text_in(message, 0));

	send_words(agent, MSG_REPLY, MSG_PASTE,
		   error == EBUSY ? REPLY_LOCKED : error || message->too_long ? REPLY_FAILED : REPLY_DONE);
}

void clipboard_take_message(struct agent *agent, const struct message *message)
{
	uint32_t selection = message_word(message, 0) & 0xff, format = message_word(message, 1);

	switch (message->type) {
	case MSG_ANNOUNCE:
		/* qemu-vdagent has nothing to do with monitors. */
		agent->host_is_spice = message_word(message, 1) & CAN_CONFIGURE_MONITORS;
		if (message_word(message, 0))
			announce(agent, false);
		break;
	case MSG_GRAB:
	case MSG_RELEASE:
	case MSG_CLIENT_GONE:
		note_change(agent, selection, message);
		break;
	case MSG_REQUEST:
		send_text(agent, selection, format);
		break;
	case MSG_CLIPBOARD:
		if (selection != SELECTION_CLIPBOARD || !agent->waiting_count)
			break;
		finish_paste(agent, format == FORMAT_TEXT ? text_in(message, 2) : (struct text) { });
		ask_host(agent);
		break;
	case MSG_PASTE:
		paste_now(agent, message);
		break;
	}
}
