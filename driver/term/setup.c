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

void term_set_default_width(struct term *t, int cols)
{
	t->setup.cols = cols;
}

void term_fix_width(struct term *t, bool fixed)
{
	t->setup.fixed_width = fixed;
}

void term_set_look(struct term *t, int cell_width, int cell_height, const u32 *palette)
{
	t->setup.cell_width = cell_width;
	t->setup.cell_height = cell_height;
	t->setup.palette = palette;
}

void term_set_tiles(struct term *t, struct term_tiles *tiles)
{
	t->setup.tiles = tiles;
}

void term_allow_checksum(struct term *t, bool allow)
{
	t->setup.allow_checksum = allow;
}

void term_set_substitute(struct term *t, u32 (*substitute)(struct term *t, u32 code))
{
	t->setup.substitute = substitute;
}

void term_unlock_keyboard(struct term *t)
{
	t->modes &= ~TERM_KEYBOARD_LOCKED;
}

void term_end_synchronized(struct term *t)
{
	t->modes &= ~TERM_SYNCHRONIZED;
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
