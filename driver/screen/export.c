// SPDX-License-Identifier: GPL-2.0
/* A pane's text, in the cells that user space reads */
#include <linux/bitfield.h>

#include "internal.h"

/* The engine's flags from TERM_BOLD to TERM_WIDE are in the order of AM8052_CELL_*. */
#define CELL_FLAGS	GENMASK_ULL(61, 51)
static_assert(TERM_BOLD >> 51 == AM8052_CELL_BOLD && TERM_WIDE >> 51 == AM8052_CELL_WIDE);

static const u16 size_flags[TERM_ROW_SIZES] = {
	[TERM_DOUBLE_WIDTH] = AM8052_CELL_DOUBLE_WIDTH,
	[TERM_DOUBLE_TOP] = AM8052_CELL_DOUBLE_TOP,
	[TERM_DOUBLE_BOTTOM] = AM8052_CELL_DOUBLE_BOTTOM,
};

static s16 export_colour(u32 colour)
{
	static_assert(AM8052_COLOUR_DEFAULT == -1);
	return colour & TERM_IS_RGB ? AM8052_COLOUR_RGB : term_colour_index(colour);
}

static struct am8052_full_cell export_cell(const struct term *t, struct term_cell cell, int size)
{
	u32 fg = term_style_fg(cell.style), bg = term_style_bg(cell.style);

	return (struct am8052_full_cell) {
		.code = term_cell_code(cell),
		.marks = { term_cell_mark(cell, 0), term_cell_mark(cell, 1) },
		.flags = FIELD_GET(CELL_FLAGS, cell.style) | size_flags[size] |
			 (cell.style & TERM_ITALIC ? AM8052_CELL_ITALIC : 0),
		.foreground = export_colour(fg),
		.background = export_colour(bg),
		.foreground_rgb = term_colour_rgb(t, fg, TERM_PALETTE_FOREGROUND),
		.background_rgb = term_colour_rgb(t, bg, TERM_PALETTE_BACKGROUND),
	};
}

static s8 nearest_colour(int index, u32 rgb, int count)
{
	return term_nearest_colour(index == AM8052_COLOUR_RGB ? TERM_RGB(rgb) : TERM_INDEXED(index),
				   count);
}

static struct am8052_cell simplify_cell(struct am8052_full_cell cell)
{
	return (struct am8052_cell) {
		.code = cell.code,
		.mark = cell.marks[0],
		.flags = cell.flags & ~AM8052_CELL_ITALIC,
		.foreground = nearest_colour(cell.foreground, cell.foreground_rgb, 16),
		.background = nearest_colour(cell.background, cell.background_rgb, 8),
	};
}

static void export_text_of(struct term_cell cell, struct am8052_full_cell *to)
{
	to->code = term_cell_code(cell);
	to->marks[0] = term_cell_mark(cell, 0);
	to->marks[1] = term_cell_mark(cell, 1);
}

/* A @secret row reads as blanks. */
static void export_row(const struct am8052_pane *pane, int y, struct am8052_full_cell *cells,
		       bool secret)
{
	const struct term_row *row = term_row(&pane->term, am8052_view_top(pane) + y);
	int size = am8052_is_window(pane) ? TERM_SINGLE : row->size;
	int first = size == TERM_SINGLE ? pane->view_x : pane->view_x / 2;
	const struct term *t = secret ? &pane->screen->panes[0]->term : &pane->term;
	u64 style = ~0ULL;

	for (int x = 0; x < pane->rect.cols; x++) {
		struct term_cell cell = secret ? TERM_BLANK : term_row_cell(row, first + x);

		/* A whole screen is read with interrupts off, so save work if the style repeats. */
		if (x && cell.style == style) {
			cells[x] = cells[x - 1];
			export_text_of(cell, &cells[x]);
		} else {
			cells[x] = export_cell(t, cell, size);
		}
		style = cell.style;
	}
}

/* Row @y of what is in view, with any window over it. Others' windows read as blanks. */
void am8052_export_row(const struct am8052_pane *pane, int y, struct am8052_full_cell *cells,
		       bool privileged)
{
	const struct am8052_pane *window;

	export_row(pane, y, cells, false);
	if (am8052_is_window(pane))
		return;
	am8052_for_each_pane(pane->screen, window)
		if (am8052_is_window(window) && !window->hidden && y >= window->rect.y &&
		    y < window->rect.y + window->rect.rows)
			export_row(window, y - window->rect.y, cells + window->rect.x,
				   !am8052_window_permitted(window, privileged));
}

/* Fills in the size and the cursor. */
void am8052_export_size(const struct am8052_pane *pane, struct am8052_text *text)
{
	int x = pane->term.cursor.x - pane->view_x, y = pane->term.cursor.y - am8052_view_top(pane);
	bool in_sight = x >= 0 && x < pane->rect.cols && y >= 0 && y < pane->rect.rows &&
			(pane->term.modes & TERM_CURSOR_VISIBLE);

	text->cols = pane->rect.cols;
	text->rows = pane->rect.rows;
	text->cursor_col = in_sight ? x : -1;
	text->cursor_row = in_sight ? y : -1;
}

/* Returns how many cells that makes, which is AM8052_MAX_COLS + 1 at the most. */
static int export_text(const struct am8052_pane *pane, const struct term_row *row,
		       struct am8052_full_cell *cells)
{
	int size = am8052_is_window(pane) ? TERM_SINGLE : row->size;
	int length = term_text_length(row), count = row->wrap ? length : row->length;

	while (count > length && !row->cell[count - 1].style)
		count--;
	for (int x = 0; x < count; x++)
		cells[x] = export_cell(&pane->term, row->cell[x], size);
	if (!row->wrap)
		cells[count++] = export_cell(&pane->term, TERM_CELL('\n', 0), size);
	return count;
}

/* Exports the next part. It skips rows that have dropped out of the history since the last call. */
void am8052_export_history(const struct am8052_pane *pane, struct am8052_history *history,
			   struct am8052_full_cell *cells)
{
	const struct term *t = &pane->term;
	u32 room = history->cell_count, serial = t->history_serial;
	int y, end;

	if (history->flags & AM8052_HISTORY_START) {
		history->next = serial - t->main.history;
		history->end = serial + t->rows;
	}
	y = max((int)(history->next - serial), -t->main.history);
	end = min((int)(history->end - serial), t->rows);

	history->cell_count = 0;
	for (int n = 0; n < AM8052_HISTORY_PART && y < end; n++, y++) {
		if (room - history->cell_count <= AM8052_MAX_COLS)
			break;
		history->cell_count += export_text(pane, *term_slot(&t->main, y),
						   cells + history->cell_count);
	}
	history->next = y < end ? serial + y : history->end;
	history->flags = t->modes & TERM_ALT_SCREEN ? AM8052_HISTORY_ALTERNATE : 0;
}

/* @simple may be the same buffer as @full, since its cells are smaller. */
void am8052_simplify_row(struct am8052_cell *simple, const struct am8052_full_cell *full, int cols)
{
	for (int x = 0; x < cols; x++)
		simple[x] = simplify_cell(full[x]);
}
