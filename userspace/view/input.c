// SPDX-License-Identifier: GPL-2.0
/*
 * From the terminal's bytes to keys. All input is read at once and queued, so that
 * Ctrl+A x gets through however far behind the guest is.
 */
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

#include "view.h"

#define ESC		0x1b
#define PASTE_END	"\033[201~"

/*
 * How long to wait for the rest of a sequence before ESC counts as the Escape key, and for the rest
 * of a paste before it counts as ended
 */
#define ESCAPE_MS	50
#define PASTE_MS	2000

#define LONGEST_SEQUENCE	128

#define COMMANDS " Ctrl+A then: x quits, PgUp scrolls back, arrows pan, F1 is Alt+F1, a is Ctrl+A "

bool input_quits;

static char bytes[4096];
static size_t byte_count;
static int64_t last_read;
static bool after_prefix;

/* What has come of a paste that has not yet ended */
static struct text *pasting;
static size_t paste_room;

static struct key *keys;
static size_t first_key, key_count, key_room;

static const char *const function_keys[] = {
	"f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12",
};

bool input_has_keys(void)
{
	return first_key < key_count;
}

struct key input_take_key(void)
{
	return keys[first_key++];
}

static void queue(struct key key)
{
	if (!input_has_keys()) {
		first_key = 0;
		key_count = 0;
	}
	if (key_count == key_room) {
		key_room = 2 * key_room + 256;
		keys = reallocarray(keys, key_room, sizeof(*keys));
		if (!keys)
			err(1, "out of memory");
	}
	keys[key_count++] = key;
}

static bool is(struct key key, const char *name)
{
	return key.name && !strcmp(key.name, name);
}

/* The key after Ctrl+A. Some stand for keys that the user's terminal or desktop keeps. */
static void run_command(struct key key)
{
	if (key.code == 'x' || key.code == 'X')
		input_quits = true;
	else if (key.code == 'a' || key.code == 'A')
		queue((struct key) { NULL, 'a', MOD_CTRL });
	else if (key.code == 'l' || key.code == 'L')
		paint_all_again();
	else if (is(key, "pgup") || is(key, "pgdn") || is(key, "insert"))
		queue((struct key) { key.name, 0, MOD_SHIFT });
	else if (key.name && key.name[0] == 'f')
		queue((struct key) { key.name, 0, MOD_ALT });
	else
		paint_pan(is(key, "right") - is(key, "left"), is(key, "down") - is(key, "up"));
}

static void take_key(struct key key)
{
	bool command = after_prefix;

	after_prefix = !command && key.code == 'a' && key.mods == MOD_CTRL;
	paint_hint(after_prefix ? COMMANDS : NULL);
	if (command)
		run_command(key);
	else if (!after_prefix)
		queue(key);
}

struct key input_key_for(uint32_t code, int mods)
{
	static const char *const names[0x80] = {
		['\t'] = "tab", ['\r'] = "ret", [ESC] = "esc", [0x7f] = "backspace",
	};
	/* With Ctrl, these give the controls from 0 on. */
	static const char controls[] = " abcdefghijklmnopqrstuvwxyz[\\]^_";

	if (code < 0x80 && names[code])
		return (struct key) { names[code], 0, mods };
	if (code < ' ')
		return (struct key) { NULL, controls[code], mods | MOD_CTRL };
	/* It is Caps Lock that has made a capital of this. */
	if (code >= 'A' && code <= 'Z' && (mods & (MOD_CTRL | MOD_SHIFT)) == MOD_CTRL)
		return (struct key) { NULL, code - 'A' + 'a', mods };
	if (code >= 'a' && code <= 'z' && (mods & MOD_SHIFT))
		return (struct key) { NULL, code - 'a' + 'A', mods & ~MOD_SHIFT };
	/* The terminal has applied Shift already, by a layout that may differ from the guest's. */
	return (struct key) { NULL, code, code == ' ' ? mods : mods & ~MOD_SHIFT };
}

static void resize_paste(size_t room)
{
	paste_room = room;
	pasting = realloc(pasting, sizeof(*pasting) + room * sizeof(*pasting->codes));
	if (!pasting)
		err(1, "out of memory");
}

static void begin_paste(void)
{
	after_prefix = false;
	paint_hint(NULL);
	resize_paste(16);
	pasting->len = 0;
}

static void end_paste(void)
{
	if (pasting->len)
		queue((struct key) { .paste = pasting });
	else
		free(pasting);
	pasting = NULL;
}

static void take_char(uint32_t code, int mods)
{
	if (!pasting) {
		take_key(input_key_for(code, mods));
		return;
	}
	if (pasting->len == paste_room)
		resize_paste(2 * paste_room);
	pasting->codes[pasting->len++] = code;
}

static const char *letter_key(char letter)
{
	static const char *const names[0x80] = {
		['A'] = "up", ['B'] = "down", ['C'] = "right", ['D'] = "left", ['E'] = "kp_5",
		['F'] = "end", ['H'] = "home", ['P'] = "f1", ['Q'] = "f2", ['R'] = "f3", ['S'] = "f4",
		['Z'] = "tab",
	};

	return names[letter & 0x7f];
}

static const char *tilde_key(unsigned int number)
{
	static const char *const editing[] = {
		NULL, "home", "insert", "delete", "end", "pgup", "pgdn", "home", "end",
	};
	static const uint8_t numbers[] = { 11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24 };

	for (int i = 0; i < ARRAY_SIZE(numbers); i++)
		if (number == numbers[i])
			return function_keys[i];
	return number < ARRAY_SIZE(editing) ? editing[number] : NULL;
}

/* CSI or SS3, with its parameters from @text up to the final byte */
static void take_sequence(const char *text, char final, int mods)
{
	unsigned int numbers[3] = { };
	const char *name;

	for (int n = 0; (*text >= '0' && *text <= '9') || *text == ';'; text++) {
		if (*text == ';')
			n++;
		else if (n < ARRAY_SIZE(numbers))
			numbers[n] = numbers[n] * 10 + *text - '0';
	}
	if (*text != final)
		return;
	mods |= (numbers[1] ? numbers[1] - 1 : 0) & (MOD_SHIFT | MOD_ALT | MOD_CTRL);
	/* xterm has applied Shift, which with Caps Lock makes a small letter. */
	if (numbers[2] >= 'a' && numbers[2] <= 'z' && !(mods & MOD_CTRL))
		mods &= ~MOD_SHIFT;
	name = final == '~' ? tilde_key(numbers[0]) : letter_key(final);

	if (final == '~' && numbers[0] == 200)
		begin_paste();
	else if (final == '~' && numbers[0] == 27)
		take_char(numbers[2] == '\b' ? 0x7f : numbers[2], mods);
	else if (final == 'u')
		take_char(numbers[0], mods);
	else if (name)
		take_key((struct key) { name, 0, final == 'Z' ? mods | MOD_SHIFT : mods });
}

/* This and the next three return how many bytes they took, or 0 if more must come. */
static size_t read_char(const char *at, size_t len, int mods, bool ended)
{
	wchar_t code;
	size_t used = mbrtowc(&code, at, len, &(mbstate_t) { });

	if (used == (size_t)-2 && !ended)
		return 0;
	if (used > len)
		return 1;
	take_char(code, mods);
	return used ?: 1;
}

/* From the byte after ESC on. Linux's console has "ESC [ [ A" for F1, up to E. */
static size_t read_sequence(const char *at, size_t len, int mods)
{
	size_t end = 1;

	if (len > 1 && at[1] == '[') {
		if (len > 2 && at[2] >= 'A' && at[2] <= 'E')
			take_key((struct key) { function_keys[at[2] - 'A'], 0, mods });
		return len > 2 ? 3 : 0;
	}
	while (end < len && end < LONGEST_SEQUENCE && at[end] >= ' ' && at[end] < '@')
		end++;
	if (end == len)
		return 0;
	/* A control, such as Ctrl+A, is no part of a sequence. */
	if (at[end] < '@')
		return end;
	take_sequence(at + 1, at[end], mods);
	return end + 1;
}

/* The answer to terminal.c's question, from the byte after ESC on */
static size_t read_answer(const char *at, size_t len)
{
	const char *end = memmem(at, len, "\033\\", 2);

	if (end)
		terminal_take_answer(at, end - at);
	return end ? end + 2 - at : 0;
}

/* ESC before a key means Alt. With @ended, no more bytes will come for this key. */
static size_t read_key(const char *at, size_t len, bool ended)
{
	bool twice = len > 2 && at[1] == ESC && (at[2] == '[' || at[2] == 'O');
	size_t used = 0, start = 1 + twice;

	if (*at != ESC)
		return read_char(at, len, 0, ended);
	ended |= len > LONGEST_SEQUENCE;
	if (pasting) {
		if (memcmp(at, PASTE_END, len < strlen(PASTE_END) ? len : strlen(PASTE_END)))
			return read_char(at, len, 0, true);
		if (len < strlen(PASTE_END))
			return 0;
		end_paste();
		return strlen(PASTE_END);
	}
	if (len == 1)
		return ended ? read_char(at, len, 0, true) : 0;
	if (at[1] == ESC && !twice)
		return len == 2 && !ended ? 0 : read_char(at, len, 0, true);

	/* Escape and then Ctrl+A x must quit too. */
	if (at[1] == 'A' - '@')
		return read_char(at, len, 0, true);

	if (at[start] == '[' || at[start] == 'O')
		used = read_sequence(at + start, len - start, twice ? MOD_ALT : 0);
	else if (at[1] == 'P' && terminal.probing && (len < 4 || at[3] == '$'))
		used = read_answer(at + 1, len - 1);
	else
		ended = true;
	if (used)
		return start + used;
	used = ended ? read_char(at + 1, len - 1, MOD_ALT, true) : 0;
	return used ? 1 + used : 0;
}

static void read_keys(bool ended)
{
	size_t done = 0, used;

	while (done < byte_count && (used = read_key(bytes + done, byte_count - done, ended)))
		done += used;
	byte_count -= done;
	memmove(bytes, bytes + done, byte_count);
}

void input_read(void)
{
	ssize_t len = read(STDIN_FILENO, bytes + byte_count, sizeof(bytes) - byte_count);

	if (len > 0) {
		byte_count += len;
		last_read = now_ms();
		read_keys(false);
	} else if (!len || (errno != EINTR && errno != EAGAIN)) {
		input_quits = true;
	}
}

/* Call when no input is waiting. A character that is cut in two waits as long as a paste. */
void input_check_time(void)
{
	int64_t silence = now_ms() - last_read;

	if (pasting && silence >= PASTE_MS)
		end_paste();
	if (byte_count && !pasting && silence >= (*bytes == ESC ? ESCAPE_MS : PASTE_MS))
		read_keys(true);
}
