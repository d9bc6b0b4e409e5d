// SPDX-License-Identifier: GPL-2.0
/*
 * Pressing keys on the guest's keyboard.
 *
 * Firmware has the US layout. Linux may have any, but under all of them it takes a character as
 * Alt and its number on the keypad. Unlike text from an agent, that stays in order with the other
 * keys, and reaches every virtual terminal, a screen lock and the initramfs.
 *
 * QEMU's keyboards drop what they have no room for. So keys go in small batches, each
 * once the guest has read the last.
 */
#include <stdlib.h>
#include <string.h>

#include "view.h"

/* am8052-run gives a machine that has no PS/2 port a virtio keyboard. */
#define VIRTIO_KEYBOARD	"/machine/peripheral/keyboard/virtio-backend"

/* PS/2's queue has 16 bytes. A press or release takes 1 or 2, and 1 more for an E0h prefix. */
#define PS2_BYTES	16
#define PS2_STATUS	0x64
#define PS2_OUTPUT_FULL	0x01

/* A batch has up to 16 events, and virtio takes two buffers for each. */
#define VIRTIO_BUFFERS	(2 * PS2_BYTES)

#define KEY_EVENT \
	"{\"type\": \"key\", \"data\": {\"down\": %s, \"key\": {\"type\": \"qcode\", \"data\": \"%s\"}}}"

struct event {
	char name[16];
	bool down;
	int bytes;
};

/* The events of the key that is being typed */
static struct event events[32];
static int next_event, event_count;

static bool linux_runs;

static const char *const modifiers[] = { "shift", "alt", "ctrl" };

static void add_event(const char *name, bool down, bool grey)
{
	struct event *event = &events[event_count++];

	*event = (struct event) { .down = down, .bytes = 1 + !down + grey };
	snprintf(event->name, sizeof(event->name), "%s", name);
}

static void add_stroke(const char *name, bool grey)
{
	add_event(name, true, grey);
	add_event(name, false, grey);
}

static void add_chord(const char *name, int mods, bool grey)
{
	for (int i = 0; i < ARRAY_SIZE(modifiers); i++)
		if (mods & 1 << i)
			add_event(modifiers[i], true, false);
	add_stroke(name, grey);
	for (int i = 0; i < ARRAY_SIZE(modifiers); i++)
		if (mods & 1 << i)
			add_event(modifiers[i], false, false);
}

static void add_ascii(char c, int mods)
{
	static const char plain[] = "`-=[]\\;',./ 1234567890", shifted[] = "~_+{}|:\"<>? !@#$%^&*()";
	static const char *const names[] = {
		"grave_accent", "minus", "equal", "bracket_left", "bracket_right", "backslash",
		"semicolon", "apostrophe", "comma", "dot", "slash", "spc",
	};
	const char *place = c == ' ' ? NULL : strchr(shifted, c);

	if (place || (c >= 'A' && c <= 'Z')) {
		c = place ? plain[place - shifted] : c - 'A' + 'a';
		/* The kernel's own keymap has nothing for Shift with Alt. */
		if (mods == MOD_ALT)
			add_stroke("esc", false);
		mods = mods == MOD_ALT ? MOD_SHIFT : mods | MOD_SHIFT;
	}
	place = memchr(plain, c, ARRAY_SIZE(names));
	add_chord(place ? names[place - plain] : (char []) { c, '\0' }, mods, false);
}

static void add_by_number(uint32_t code, int mods)
{
	char digits[12];

	if (mods & MOD_ALT)
		add_stroke("esc", false);
	snprintf(digits, sizeof(digits), "%u", code);
	add_event("alt", true, false);
	for (const char *digit = digits; *digit; digit++)
		add_stroke((char []) { 'k', 'p', '_', *digit, '\0' }, false);
	add_event("alt", false, false);
}

static void add_character(uint32_t code, int mods)
{
	bool has_control = (code >= 'a' && code <= 'z') || (code >= '[' && code <= '_');

	/* Space never moves, and what else is held with Ctrl has no number. */
	if (code < 0x80 && (!linux_runs || code == ' ' || ((mods & MOD_CTRL) && !has_control)))
		add_ascii(code, mods);
	else
		add_by_number((mods & MOD_CTRL) && has_control ? code & 0x1f : code, mods);
}

/* Linux still runs while its screen is dark, or shows a picture or a program's own lists. */
void typing_note_screen(const struct screen *screen)
{
	static unsigned int resets;

	linux_runs = screen->has_names || (linux_runs && resets == qemu_resets);
	resets = qemu_resets;
}

/* Keys wait behind a paste. */
static bool find_key(struct key *key)
{
	if (paste_is_under_way())
		return paste_take_key(key);
	if (!input_has_keys())
		return false;
	*key = input_take_key();
	if (key->paste)
		paste_begin(key->paste);
	return !key->paste;
}

/* Returns false if there is nothing to type now. */
static bool find_event(void)
{
	struct key key;

	while (next_event == event_count && find_key(&key)) {
		next_event = 0;
		event_count = 0;
		if (key.name)
			add_chord(key.name, key.mods, true);
		else if (key.code <= 0x10ffff)
			add_character(key.code, key.mods);
	}
	return next_event < event_count;
}

static const char *ask_monitor(const char *command, unsigned long long address)
{
	return qemu_call("human-monitor-command", "\"command-line\": \"%s %llu\"", command, address);
}

/* The number after @label, or 0 */
static unsigned long long number_after(const char *text, const char *label)
{
	text = text ? strstr(text, label) : NULL;
	return text ? strtoull(text + strlen(label), NULL, 0) : 0;
}

/* The ring's second word counts the buffers that the guest has offered. */
static bool virtio_has_room(void)
{
	const char *queue = qemu_call("x-query-virtio-queue-status", "\"path\": \"%s\", \"queue\": 0",
				      VIRTIO_KEYBOARD);
	unsigned long long ring = number_after(queue, "\"vring-avail\": ");
	uint16_t used = number_after(queue, "\"last-avail-idx\": ");

	return ring && (uint16_t)(number_after(ask_monitor("xp /1hx", ring + 2), ": ") - used) >=
		       VIRTIO_BUFFERS;
}

static bool keyboard_has_room(void)
{
	static int virtio = -1;

	if (virtio < 0)
		virtio = !!qemu_get(VIRTIO_KEYBOARD, "type");
	if (virtio)
		return virtio_has_room();
	return !(number_after(ask_monitor("i /b", PS2_STATUS), " = ") & PS2_OUTPUT_FULL);
}

/* A key goes down and up in the same batch, or a slow guest could repeat it. */
static int bytes_needed(void)
{
	const struct event *event = &events[next_event];

	return event->bytes + (event->down ? event[1].bytes : 0);
}

enum typing type_some(void)
{
	char batch[PS2_BYTES * 128];
	int len = 0;

	if (!find_event() && !paste_is_under_way())
		return TYPING_DONE;
	/* A paste, too, waits until the guest has read the keys before it. */
	if (!keyboard_has_room())
		return TYPING_BLOCKED;
	if (!find_event()) {
		paste_go_on();
		return TYPING_BLOCKED;
	}

	for (int room = PS2_BYTES; find_event() && bytes_needed() <= room; next_event++) {
		const struct event *event = &events[next_event];

		room -= event->bytes;
		len += sprintf(batch + len, "%s" KEY_EVENT, len ? ", " : "", event->down ? "true" : "false",
			       event->name);
	}
	/* Keys for a machine that is stopped are dropped, as with any display. */
	qemu_call("input-send-event", "\"events\": [%s]", batch);
	return TYPING_SENT;
}
