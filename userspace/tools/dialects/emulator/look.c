// SPDX-License-Identifier: GPL-2.0
/* Attributes, the look of the screen and the cursor, and the bell */
#include "emulator.h"

void set_pen(struct emulator *em, int attributes)
{
	em->page->pen = attributes;
}

void add_to_pen(struct emulator *em, int attributes)
{
	em->page->pen |= attributes;
}

void take_from_pen(struct emulator *em, int attributes)
{
	em->page->pen &= ~attributes;
}

void reverse_screen(struct emulator *em, int on)
{
	em->reverse = on;
}

void darken(struct emulator *em, int on)
{
	em->dark = on;
}

void show_cursor(struct emulator *em, int state)
{
	em->cursor_hidden = state == CURSOR_OFF;
	em->cursor.flags = state == CURSOR_BLINKING ? AM8052_CURSOR_BLINKS : 0;
}

void ring_bell(struct emulator *em, int arg)
{
	em->bell = true;
}
