// SPDX-License-Identifier: GPL-2.0
/* What the engine's caller can change without sending a sequence */
#include "internal.h"

void term_set_default_mode(struct term *t, u64 mode, bool on)
{
	term_change_modes(t, mode, on);
	t->setup.modes = on ? t->setup.modes | mode : t->setup.modes & ~mode;
}

void term_set_default_cursor(struct term *t, enum term_cursor_shape shape, bool blinks)
{
	t->cursor_shape = shape;
	t->setup.cursor_shape = shape;
	term_set_default_mode(t, TERM_CURSOR_BLINKS, blinks);
}

void term_clear_mode(struct term *t, u64 mode)
{
	t->modes &= ~mode;
}

int term_take_blank_request(struct term *t)
{
	int minutes = t->blank_asked ? t->blank_minutes : -1;

	t->blank_asked = false;
	return minutes;
}

void term_place_cursor(struct term *t, int x, int y, enum term_cursor_shape shape, bool visible)
{
	term_move_to(t, x, y);
	t->cursor_shape = shape;
	term_change_modes(t, TERM_CURSOR_VISIBLE, visible);
}
