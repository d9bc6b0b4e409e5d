// SPDX-License-Identifier: GPL-2.0
/* Moving the cursor. Any move cancels a pending wrap, as in xterm. */
#include "internal.h"

void term_move_to(struct term *t, int x, int y)
{
	t->cursor.y = clamp(y, 0, t->rows - 1);
	t->cursor.x = clamp(x, 0, term_cursor_cols(t) - 1);
	t->cursor.wrap_pending = false;
}

/* For when another row, perhaps of another size, has come under the cursor */
void term_refit_cursor(struct term *t)
{
	if (t->cursor.x != term_cursor_cols(t) - 1)
		term_move_to(t, t->cursor.x, t->cursor.y);
}

/* @y counts from the top margin if DECOM is set. */
void term_move_within_origin(struct term *t, int x, int y)
{
	if (t->modes & TERM_ORIGIN)
		y = min(t->top + y, t->bottom);
	term_move_to(t, x, y);
}

/* Stops at a margin, unless the cursor is already beyond it. */
void term_move_rows(struct term *t, int count)
{
	int y = t->cursor.y;
	int first = y >= t->top ? t->top : 0;
	int last = y <= t->bottom ? t->bottom : t->rows - 1;

	term_move_to(t, t->cursor.x, clamp(y + count, first, last));
}

void term_index(struct term *t)
{
	if (t->cursor.y == t->bottom)
		term_scroll(t, 1);
	term_move_rows(t, 1);
}

void term_reverse_index(struct term *t)
{
	if (t->cursor.y == t->top)
		term_scroll(t, -1);
	term_move_rows(t, -1);
}

/* Backwards if @count is negative. A tab that cannot move keeps the wrap. */
void term_tab(struct term *t, int count)
{
	int last = term_cursor_cols(t) - 1;
	int x = t->cursor.x;

	while (count > 0 && x < last)
		count -= t->tab[++x];
	while (count < 0 && x > 0)
		count += t->tab[--x];
	if (x != t->cursor.x)
		term_move_to(t, x, t->cursor.y);
}

static struct term_cursor *saved_cursor(struct term *t)
{
	return &t->saved[!!(t->modes & TERM_ALT_SCREEN)];
}

void term_save_cursor(struct term *t)
{
	*saved_cursor(t) = t->cursor;
	saved_cursor(t)->origin = t->modes & TERM_ORIGIN;
}

void term_restore_cursor(struct term *t)
{
	const struct term_cursor *saved = saved_cursor(t);

	t->cursor = *saved;
	term_change_modes(t, TERM_ORIGIN, saved->origin);
	term_move_to(t, saved->x, saved->origin ? clamp(saved->y, t->top, t->bottom) : saved->y);
	t->cursor.wrap_pending = saved->wrap_pending && t->cursor.x == term_cursor_cols(t) - 1;
}

/* The character sets are those of a DECmate II after its self test. */
void term_reset_cursor(struct term_cursor *cursor)
{
	*cursor = (struct term_cursor) {
		.charset = { CHARSET_ASCII, CHARSET_ASCII, CHARSET_SUPPLEMENTAL, CHARSET_ASCII },
		.gr = 2,
	};
}
