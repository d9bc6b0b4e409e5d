// SPDX-License-Identifier: GPL-2.0
/*
 * DECUDK: DCS Pc ; Pl | key / hex digits ; key / hex digits ... ST
 *
 * As in xterm, Pl does not lock the keys, for there is no Set-Up to unlock them.
 */
#include "internal.h"

const u8 term_function_numbers[TERM_USER_KEYS] = {
	11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34,
};

void term_user_keys_clear(struct term *t)
{
	memset(t->user_keys.length, 0, sizeof(t->user_keys.length));
}

static void next_definition(struct term_user_keys *keys)
{
	keys->number = 0;
	keys->key = -1;
	keys->named = false;
}

enum term_state term_user_keys_begin(struct term *t)
{
	if (!term_param(t, 0, 0))
		term_user_keys_clear(t);
	next_definition(&t->user_keys);
	return STATE_DECUDK;
}

static void begin_string(struct term_user_keys *keys)
{
	const u8 *place = memchr(term_function_numbers, keys->number, TERM_USER_KEYS);

	keys->named = true;
	keys->digits = 0;
	if (place) {
		keys->key = place - term_function_numbers;
		keys->length[keys->key] = 0;
	}
}

/* Half of a string could do harm, so one that is bad or too long leaves the key undefined. */
static void put_digit(struct term_user_keys *keys, int digit)
{
	int at = keys->digits++ / 2;

	if (digit < 0 || at == TERM_USER_KEY_BYTES) {
		keys->key = -1;
		return;
	}
	keys->string[keys->key][at] = keys->string[keys->key][at] << 4 | digit;
}

void term_user_keys_end(struct term *t)
{
	struct term_user_keys *keys = &t->user_keys;

	if (keys->key >= 0)
		keys->length[keys->key] = keys->digits / 2;
	next_definition(keys);
}

void term_user_keys_put(struct term *t, u32 code)
{
	struct term_user_keys *keys = &t->user_keys;

	if (code == ';')
		term_user_keys_end(t);
	else if (keys->key >= 0)
		put_digit(keys, code < 0x80 ? hex_to_bin(code) : -1);
	else if (!keys->named && code == '/')
		begin_string(keys);
	else if (code >= '0' && code <= '9')
		keys->number = min_t(u32, keys->number * 10 + code - '0', 99);
}

int term_user_key(const struct term *t, enum term_key key, const u8 **bytes)
{
	if (key < TERM_KEY_F1 || key > TERM_KEY_F20 || t->level == 1 || !(t->modes & TERM_ANSI))
		return 0;
	*bytes = t->user_keys.string[key - TERM_KEY_F1];
	return t->user_keys.length[key - TERM_KEY_F1];
}
