// SPDX-License-Identifier: GPL-2.0
/* The functions that set the VIDEO I's keyboard up (handbook 2.3) */
#include "video1.h"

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
