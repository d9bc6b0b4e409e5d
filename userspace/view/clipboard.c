// SPDX-License-Identifier: GPL-2.0
/* The host's end of the port to the guest's agent: pastes go in, and what the guest copies comes out. */
#include "../tools/agent/channel.h"
#include "view.h"

static struct channel channel = { .fd = -1 };
static unsigned int unanswered;
static enum pasted outcome;

void clipboard_open(int fd)
{
	channel.fd = fd;
}

static void send_about_clipboard(uint32_t type, uint32_t selection, uint32_t format)
{
	uint32_t words[] = { selection, format };

	channel_send(&channel, type, words, sizeof(words), NULL, 0);
}

static void take_message(const struct message *message)
{
	uint32_t first = message_word(message, 0), second = message_word(message, 1);
	const size_t words_size = 2 * sizeof(first);

	switch (message->type) {
	case MSG_ANNOUNCE:
		unanswered = 0;
		break;
	case MSG_REPLY:
		/* An earlier paste may be answered after the viewer has given up on it. */
		if (first == MSG_PASTE && unanswered && !--unanswered)
			outcome = second == REPLY_DONE ? PASTE_TAKEN :
				  second == REPLY_LOCKED ? PASTE_LOCKED_OUT : PASTE_FAILED;
		break;
	case MSG_GRAB:
		if (first == SELECTION_CLIPBOARD)
			send_about_clipboard(MSG_REQUEST, first, FORMAT_TEXT);
		break;
	case MSG_REQUEST:
		send_about_clipboard(MSG_CLIPBOARD, first, FORMAT_NONE);
		break;
	case MSG_CLIPBOARD:
		if (first == SELECTION_CLIPBOARD && second == FORMAT_TEXT && !message->too_long)
			terminal_copy(message->data + words_size, message->size - words_size);
		break;
	}
}

struct pollfd clipboard_wanted(void)
{
	return (struct pollfd) { channel.fd, POLLIN | (channel.out_len ? POLLOUT : 0) };
}

void clipboard_serve(void)
{
	struct message message;
	int status = 0;

	/* The guest could send for ever, and the user must still be able to quit. */
	for (int n = 0; n < 1000 && (status = channel_receive(&channel, &message)) > 0; n++)
		take_message(&message);
	if (status < 0 || channel_flush(&channel) < 0)
		channel_close(&channel);
}

void clipboard_paste(const char *text, size_t len)
{
	channel_send(&channel, MSG_PASTE, NULL, 0, text, len);
	unanswered++;
	outcome = PASTE_UNANSWERED;
}

enum pasted clipboard_outcome(void)
{
	return outcome;
}
