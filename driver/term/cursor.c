// SPDX-License-Identifier: GPL-2.0
/* Moving the cursor. Any move cancels a pending wrap, as in xterm. */
#include "internal.h"

void term_move_to(struct term *t, int x, int y)
{
	t->cursor.y = clamp(y, 0, t->rows - 1);
	t->cursor.x = clamp(x, 0, term_cursor_cols(t) - 1);
	t->cursor.wrap_pending = false;
}

/* Call when another row has come under the cursor: a double-size one has fewer columns. */
void term_refit_cursor(struct term *t)
{
	if (t->cursor.x >= term_cursor_cols(t))
		term_move_to(t, t->cursor.x, t->cursor.y);
}

/* @x and @y count from the margins if DECOM is set. */
void term_move_within_origin(struct term *t, int x, int y)
{
	struct term_rect page = term_page(t);

	term_move_to(t, min(page.left + x, page.right), min(page.top + y, page.bottom));
}

/* This and the next two stop at a margin, unless the cursor is already beyond it. */
void term_move_rows(struct term *t, int count)
{
	int y = t->cursor.y;
	int first = y >= t->top ? t->top : 0;
	int last = y <= t->bottom ? t->bottom : t->rows - 1;

	term_move_to(t, t->cursor.x, clamp(y + count, first, last));
}

void term_move_right(struct term *t, int count)
{
	int last = term_line_end(t, term_cursor_row(t)) - 1;

	term_move_to(t, min(t->cursor.x + count, last), t->cursor.y);
}

void term_move_left(struct term *t, int count)
{
	int left = t->cursor.x >= t->left ? t->left : 0, width = t->right + 1 - left;
	int x = t->cursor.x - count, y = t->cursor.y, place;

	if (!(t->modes & TERM_REVERSE_WRAP) || !(t->modes & TERM_AUTOWRAP)) {
		term_move_to(t, max(x, left), y);
		return;
	}

	/* With reverse wrap the rows form a ring, and a pending wrap counts as a column. */
	x += t->cursor.wrap_pending;
	if (x >= left) {
		term_move_to(t, x, y);
	} else if (t->cursor.x == t->left && y == t->top) {
		term_move_to(t, t->right, t->bottom);
	} else {
		place = (y * width + x - left) % (width * t->rows);
		if (place < 0)
			place += width * t->rows;
		term_move_to(t, left + place % width, place / width);
	}
}

/* DECFI for a @step of 1, DECBI for -1 */
void term_index_column(struct term *t, int step)
{
	if (t->cursor.x == (step > 0 ? t->right : t->left))
		term_shift_columns(t, t->left, -step);
	else if (step > 0)
		term_move_right(t, 1);
	else
		term_move_left(t, 1);
}

void term_index(struct term *t)
{
	if (t->cursor.y == t->bottom && term_between_sides(t))
		term_scroll(t, 1);
	term_move_rows(t, 1);
}

/* Wraps to the next row. The two rows are marked as one line, unless there are side margins. */
void term_wrap(struct term *t)
{
	if (!term_has_sides(t) && (t->cursor.y == t->bottom || t->cursor.y < t->rows - 1))
		term_cursor_row(t)->wrap = t->cursor.x + t->cursor.wrap_pending;
	term_index(t);
}

void term_reverse_index(struct term *t)
{
	if (t->cursor.y == t->top && term_between_sides(t))
		term_scroll(t, -1);
	term_move_rows(t, -1);
}

/* Backwards if @count is negative. A tab that cannot move leaves a pending wrap pending. */
void term_tab(struct term *t, int count)
{
	int first = t->modes & TERM_ORIGIN ? t->left : 0, last, x;

	if (count > 0 && t->cursor.wrap_pending && (t->modes & TERM_TAB_WRAPS) &&
	    (t->modes & TERM_AUTOWRAP)) {
		term_wrap(t);
		t->cursor.x = 0;
	}

	/* As in xterm, the right margin is the last stop even for a cursor beyond it. */
	last = min(t->right, term_cursor_cols(t) - 1);
	x = count > 0 ? min(t->cursor.x, last) : t->cursor.x;
	while (count > 0 && x < last)
		count -= t->tab[++x];
	while (count < 0 && x > first)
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
	struct term_rect page;

	t->cursor = *saved;
	term_change_modes(t, TERM_ORIGIN, saved->origin);
	page = term_page(t);
	term_move_to(t, clamp(saved->x, page.left, page.right),
		     clamp(saved->y, page.top, page.bottom));
	t->cursor.wrap_pending = saved->wrap_pending && t->cursor.x == saved->x;
}
