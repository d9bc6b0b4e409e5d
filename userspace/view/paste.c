// SPDX-License-Identifier: GPL-2.0
/* One paste on its way to the guest: by its agent if it has one, and else as keys */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "view.h"

/* How long later keys wait for the answer of an agent that may have crashed with its guest */
#define ANSWER_MS	10000

static enum { NONE, WAITING, SENT, AS_KEYS } state;
static struct text *text;
static size_t typed;
static int64_t sent_at;

void paste_begin(struct text *pasted)
{
	text = pasted;
	typed = 0;
	state = WAITING;
}

static void finish(const char *message)
{
	if (message)
		paint_hint(message);
	free(text);
	state = NONE;
}

bool paste_is_under_way(void)
{
	return state != NONE;
}

bool paste_take_key(struct key *key)
{
	if (state != AS_KEYS)
		return false;
	*key = input_key_for(text->codes[typed++], 0);
	if (typed == text->len)
		finish(NULL);
	return true;
}

/* What is sent to a port that nobody has open would wait there for a later agent. */
static bool agent_runs(void)
{
	const char *devices = qemu_call("query-chardev", " ") ?: "";
	const char *label = strstr(devices, "\"label\": \"" CLIPBOARD_ID "\"");

	/* QEMU gives each device's members in the same order, so this one's are after the last brace. */
	return label && !strncmp(memrchr(devices, '{', label - devices) ?: "", "{\"frontend-open\": true", 22);
}

static size_t put_utf8(char *out, uint32_t code)
{
	int more = (code > 0x7f) + (code > 0x7ff) + (code > 0xffff);

	*out++ = (more ? 0xff80 >> more : 0) | code >> 6 * more;
	for (int i = more - 1; i >= 0; i--)
		*out++ = 0x80 | (code >> 6 * i & 0x3f);
	return 1 + more;
}

static void send_to_agent(void)
{
	char *bytes = reallocarray(NULL, text->len, 4);
	size_t len = 0;

	if (!bytes)
		err(1, "out of memory");
	for (size_t i = 0; i < text->len; i++)
		len += put_utf8(bytes + len, text->codes[i]);
	if (len > MOST_PASTED) {
		finish(" Not pasted: the limit is 8 MiB ");
	} else {
		clipboard_paste(bytes, len);
		sent_at = now_ms();
		state = SENT;
	}
	free(bytes);
}

void paste_go_on(void)
{
	if (state == WAITING && agent_runs()) {
		send_to_agent();
	} else if (state == WAITING || clipboard_outcome() == PASTE_FAILED) {
		paint_hint(" No agent takes the paste, so it is typed ");
		state = AS_KEYS;
	} else if (clipboard_outcome() == PASTE_TAKEN) {
		finish(NULL);
	} else if (clipboard_outcome() == PASTE_LOCKED_OUT) {
		finish(" Not pasted: the guest's screen is locked ");
	} else if (now_ms() - sent_at > ANSWER_MS) {
		finish(" The guest's agent has not answered ");
	}
}
