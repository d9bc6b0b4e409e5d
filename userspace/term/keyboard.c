// SPDX-License-Identifier: GPL-2.0
/* From our terminal's keys to a dialect's, and the VIDEO I's keyboard (handbook 2.3, 4) */
#include "emulator.h"

#define CODE_OF_F1	0x80

void lock_keys(struct emulator *em, int locked)
{
	em->keyboard.locked = locked;
	em->keyboard.level = FIRST_BYTE;
}

void discard_keys(struct emulator *em, int arg)
{
	if (!em->keyboard.unbuffered)
		host_discard_input();
}

void buffer_keys(struct emulator *em, int on)
{
	if (!on)
		discard_keys(em, 0);
	em->keyboard.unbuffered = !on;
}

void remap_key(struct emulator *em, int arg)
{
	em->keyboard.map[em->decoder.command.parameter[0]] = em->decoder.command.parameter[1];
}

void clear_strings(struct emulator *em, int arg)
{
	em->keyboard.strings_used = 0;
}

static void read_string(struct emulator *em, uint8_t byte)
{
	struct keyboard *k = &em->keyboard;

	if (k->string_end < STRING_BYTES)
		k->strings[k->string_end] = byte;
	if (k->string_end <= STRING_BYTES)
		k->string_end++;
	if (byte)
		return;

	em->decoder.reader = NULL;
	if (k->string_end <= STRING_BYTES)
		k->strings_used = k->string_end;
	else
		host_complain("a key's string was not loaded: the %d bytes for strings are full",
			      STRING_BYTES);
}

void load_string(struct emulator *em, int arg)
{
	uint8_t key = em->decoder.command.parameter[0];

	if (key < CODE_OF_F1)
		return;
	em->keyboard.string_end = em->keyboard.strings_used;
	em->decoder.reader = read_string;
	read_string(em, key);
}

/* The latest that was loaded for the key, or NULL */
static const char *find_string(const struct keyboard *k, uint8_t code)
{
	const char *strings = (const char *)k->strings, *found = NULL;

	for (int i = 0; i < k->strings_used; i += strlen(strings + i) + 1)
		if (k->strings[i] == code)
			found = strings + i + 1;
	return found;
}

/* Follows a key through a table. Returns OP_IGNORE for a prefix or a wrong end. */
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

/* A letter beyond ASCII has the code that would print it, if there is one. */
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

/* From the final byte and the first parameter; keys that the dialect lacks are dropped. */
static void press_special(struct emulator *em, uint8_t final, int number)
{
	static const uint8_t from_f5[] = {
		15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34,
	};
	const uint8_t *found = final == '~' ? memchr(from_f5, number, sizeof(from_f5)) : NULL;
	const char *codes = "";

	if (final >= 'A' && final <= 'D')
		codes = em->dialect->keys[KEY_UP + final - 'A'];
	else if (final == '~' && number == 1)
		codes = em->dialect->keys[KEY_HOME];
	else if (em->dialect->video1 && final >= 'P' && final <= 'S')
		press(em, CODE_OF_F1 + final - 'P', true);
	else if (em->dialect->video1 && found)
		press(em, CODE_OF_F1 + 4 + (found - from_f5), true);

	for (int i = 0; codes[i]; i++)
		press(em, codes[i], !i);
}

/* Returns the length of the special key that the bytes begin with, or 0. */
static size_t take_special(struct emulator *em, const uint8_t *bytes, size_t len)
{
	size_t end = 2;
	int number = 0;

	if (len < 3 || bytes[0] != ESC || (bytes[1] != '[' && bytes[1] != 'O'))
		return 0;
	for (; end < len && bytes[end] >= '0' && bytes[end] <= '9'; end++)
		number = clamp(number * 10 + bytes[end] - '0', 0, 255);
	while (end < len && bytes[end] >= '0' && bytes[end] <= ';')
		end++;
	if (end == len)
		return 0;
	press_special(em, bytes[end], number);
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
