// SPDX-License-Identifier: GPL-2.0
/* From our terminal's keys to a dialect's, or to what it does itself (VIDEO I handbook 4) */
#include "emulator.h"

/* xterm's second parameter of a key */
#define SHIFT_ALONE	2

/* The string that was last loaded for the key, or NULL */
static const char *find_string(const struct keyboard *k, uint8_t code)
{
	const char *strings = (const char *)k->strings, *found = NULL;

	for (int i = 0; i < k->strings_used; i += strlen(strings + i) + 1)
		if (k->strings[i] == code)
			found = strings + i + 1;
	return found;
}

/* Looks a key up in a table. Returns OP_IGNORE for a prefix, or for an unknown key after one. */
static enum operation follow(struct keyboard *k, const struct code_table *table, uint8_t code)
{
	enum operation operation = table ? look_up(table, k->level, code) : OP_NONE;
	bool within = k->level != FIRST_BYTE;

	k->level = operation == OP_ESCAPE ? AFTER_ESCAPE :
		   operation == OP_EXTEND ? AFTER_EXTEND : FIRST_BYTE;
	return k->level != FIRST_BYTE || (within && !operation) ? OP_IGNORE : operation;
}

static void send_key(struct emulator *em, uint8_t code, bool starts_key)
{
	const char *string = find_string(&em->keyboard, code);

	if (em->browsing)
		present_page(em, 0);
	if (em->keyboard.unbuffered && starts_key)
		host_discard_input();
	if (string)
		host_send(string, strlen(string));
	else
		host_send(&code, 1);
}

static void press(struct emulator *em, uint8_t code, bool starts_key)
{
	struct keyboard *k = &em->keyboard;
	enum operation operation;

	code = k->map[code];
	operation = follow(k, k->locked ? em->decoder.codes : em->dialect->local_keys, code);
	if (k->locked && operation != OP_UNLOCK_KEYS)
		return;
	if (operation)
		run_operation(em, operation);
	else
		send_key(em, code, starts_key);
	em->browsing &= em->rows_back > 0;
}

/* A character beyond ASCII sends the code that would print it, if there is one. */
static void press_character(struct emulator *em, uint32_t character)
{
	if (character <= DEL) {
		press(em, character, true);
		return;
	}
	for (int code = ' '; code < DEL; code++) {
		if (code_point(em, em->character_map[code]) == character) {
			press(em, code, true);
			return;
		}
	}
}

/* 1 to 20, or 0 for another key. With xterm's codes, F13 and up are Shift and F1 and up. */
static int function_key(uint8_t final, int number, int modifiers)
{
	static const uint8_t numbers[] = {
		11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34,
	};
	const uint8_t *found = final == '~' ? memchr(numbers, number, sizeof(numbers)) : NULL;
	int key = found ? 1 + found - numbers : final >= 'P' && final <= 'S' ? 1 + final - 'P' : 0;

	return key && key <= 8 && modifiers == SHIFT_ALONE ? key + 12 : key;
}

/* Takes a VT220's codes and xterm's. Keys that the dialect lacks are dropped. */
static void press_special(struct emulator *em, uint8_t final, int number, int modifiers)
{
	int function = function_key(final, number, modifiers);
	const char *codes = "";

	if (final >= 'A' && final <= 'D')
		codes = em->keys[KEY_UP + final - 'A'];
	else if (final == 'H' || (final == '~' && number == 1))
		codes = em->keys[KEY_HOME];
	else if (em->dialect->video1 && function)
		press(em, CODE_OF_F1 + function - 1, true);

	for (int i = 0; codes[i]; i++)
		press(em, codes[i], !i);
}

/* Returns the length of the special key that the bytes begin with, or 0. */
static size_t take_special(struct emulator *em, const uint8_t *bytes, size_t len)
{
	int parameters[2] = { }, *parameter = parameters;
	size_t end = 2;

	if (len < 3 || bytes[0] != ESC || (bytes[1] != '[' && bytes[1] != 'O'))
		return 0;
	for (; end < len && bytes[end] >= '0' && bytes[end] <= ';'; end++) {
		if (bytes[end] > '9')
			parameter = &parameters[1];
		else
			*parameter = clamp(*parameter * 10 + bytes[end] - '0', 0, 255);
	}
	if (end == len)
		return 0;
	press_special(em, bytes[end], parameters[0], parameters[1]);
	return end + 1;
}

/* The driver queues the bytes of a key at once, so a read never ends within one. */
void emulator_keys(struct emulator *em, const uint8_t *bytes, size_t len)
{
	for (size_t done = 0, taken; done < len; done += taken ?: 1) {
		uint32_t character;

		taken = take_special(em, bytes + done, len - done);
		if (taken)
			continue;
		taken = decode_utf8(bytes + done, len - done, &character);
		if (taken)
			press_character(em, character);
	}
}
