// SPDX-License-Identifier: GPL-2.0
/* Whole rows: scrolling, the history, the alternate screen and resizing */
#include "internal.h"

/* Resets all of a row except its cells, which the caller must write. */
static struct term_row *reuse_row(struct term *t, struct term_row *row)
{
	row->length = t->cols;
	row->size = TERM_SINGLE;
	row->wrap = 0;
	row->cookie = NULL;
	row->lit = (struct term_lit) { };
	row->dirty = true;
	t->budget -= t->cols;
	return row;
}

/* Moves the row at @from to @to. The rows between close up. */
static void move_row(struct term_buffer *b, int from, int to)
{
	struct term_row *row = *term_slot(b, from);
	int step = to > from ? 1 : -1;

	for (int y = from; y != to; y += step)
		*term_slot(b, y) = *term_slot(b, y + step);
	*term_slot(b, to) = row;
}

/* Shifts rows @top to the bottom margin up by @count, or down if negative. */
void term_shift_rows(struct term *t, int top, int count)
{
	int from = count > 0 ? top : t->bottom;
	int to = count > 0 ? t->bottom : top;

	if (term_has_sides(t)) {
		term_shift_part_rows(t, top, count);
		return;
	}
	for (int n = min(abs(count), t->bottom - top + 1); n; n--) {
		move_row(t->buffer, from, to);
		term_fill_row(t, reuse_row(t, term_row(t, to)), 0, term_erased_cell(t));
		t->budget -= t->bottom - top;
	}
	term_end_line_above(t, top);
	if (count < 0)
		term_end_line_above(t, t->bottom + 1);
}

struct term_row *term_scroll_unerased(struct term *t, int top, int bottom, bool up)
{
	int from = up ? top : bottom, to = up ? bottom : top;

	t->ops->scroll(t, top, bottom, up);
	if (up && !top) {
		term_turn_ring(t, t->buffer);
		from = t->rows - 1;
	} else {
		term_end_line_above(t, top);
		if (!up)
			term_end_line_above(t, bottom);
	}
	if (from != to) {
		move_row(t->buffer, from, to);
		t->budget -= abs(to - from);
	}
	return reuse_row(t, term_row(t, to));
}

/* Scrolls the region up by @count, or down if negative. */
void term_scroll(struct term *t, int count)
{
	if (unlikely(term_has_sides(t))) {
		if (t->ops->scroll_part)
			t->ops->scroll_part(t, count);
		term_shift_part_rows(t, t->top, count);
		return;
	}
	for (int n = min(abs(count), t->bottom - t->top + 1); n; n--)
		term_fill_row(t, term_scroll_unerased(t, t->top, t->bottom, count > 0), 0,
			      term_erased_cell(t));
}

static void set_row_length(struct term *t, struct term_row *row)
{
	int kept = min_t(int, row->length, term_row_cols(t, row));

	term_split_wide(row, kept);
	term_fill_row(t, row, kept, TERM_BLANK);
	row->length = t->cols;
	row->wrap = min_t(int, row->wrap, kept);
	row->dirty = true;
	t->budget -= t->cols;
}

/* Fits only the buffer in use to the width, so a narrow mode in one cuts no text in the other. */
void term_fit_rows(struct term *t)
{
	for (int y = 0; y < t->rows; y++)
		if (term_row(t, y)->length != t->cols)
			set_row_length(t, term_row(t, y));
}

void term_use_alt_screen(struct term *t, bool alt)
{
	term_change_modes(t, TERM_ALT_SCREEN, alt);
	t->buffer = alt ? &t->alt : &t->main;
	term_fit_rows(t);
	term_refit_cursor(t);
	t->ops->rearranged(t);
}

/* Returns how many rows went off the top to keep row @keep on the screen. */
int term_resize_buffer(struct term *t, struct term_buffer *b, int old_rows, int keep)
{
	int lost = max(min(keep, old_rows - 1) + 1 - t->rows, 0);

	for (int n = 0; n < lost; n++)
		term_turn_ring(t, b);

	for (int y = 0; y < t->rows; y++) {
		if (y >= old_rows)
			term_fill_row(t, reuse_row(t, *term_slot(b, y)), 0, TERM_BLANK);
		else if (b == t->buffer)
			set_row_length(t, *term_slot(b, y));
	}
	return lost;
}

/* Leaves the rows and the cursor to the caller. */
void term_set_size(struct term *t, int cols, int rows)
{
	t->cols = clamp(cols, TERM_MIN_COLS, t->storage.cols);
	t->rows = clamp(rows, 1, t->storage.rows);
	term_clear_margins(t);
	term_change_modes(t, TERM_132_COLUMNS, t->cols == TERM_MAX_COLS);
}

void term_resize(struct term *t, int cols, int rows)
{
	bool alt = t->modes & TERM_ALT_SCREEN;
	int old_cols = t->cols, old_rows = t->rows;
	int lost[2];

	term_set_size(t, cols, rows);
	lost[0] = term_resize_buffer(t, &t->main, old_rows, alt ? t->saved[0].y : t->cursor.y);
	lost[1] = term_resize_buffer(t, &t->alt, old_rows, alt ? t->cursor.y : 0);
	for (int i = 0; i < 2; i++) {
		t->saved[i].y = max(t->saved[i].y - lost[i], 0);
		t->saved[i].wrap_pending &= t->cols <= old_cols;
	}
	term_move_to(t, t->cursor.x + t->cursor.wrap_pending, t->cursor.y - lost[alt]);
	t->ops->rearranged(t);
}
