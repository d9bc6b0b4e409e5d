// SPDX-License-Identifier: GPL-2.0
/* Reading the screen */
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "ioctl.h"

#define MAX_CELLS	(AM8052_MAX_COLS * AM8052_MAX_ROWS)

/* The engine's flags from TERM_BOLD to TERM_WIDE are in the order of ours. */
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

/* Copies a pane to @cells, which is its top left. A @secret one reads as blanks. */
static void copy_pane(const struct am8052_pane *pane, struct am8052_full_cell *cells, int stride,
		      bool secret)
{
	for (int y = 0; y < pane->rect.rows; y++, cells += stride) {
		const struct term_row *row = term_row(&pane->term, am8052_view_top(pane) + y);
		int size = am8052_is_window(pane) ? TERM_SINGLE : row->size;
		int first = size == TERM_SINGLE ? pane->view_x : pane->view_x / 2;

		for (int x = 0; x < pane->rect.cols; x++)
			cells[x] = secret ? export_cell(&pane->screen->panes[0]->term, TERM_BLANK,
							TERM_SINGLE) :
				   export_cell(&pane->term, term_row_cell(row, first + x), size);
	}
}

/* Under the board's lock. @cells has room for the pane's rect. */
void am8052_copy_text(const struct am8052_pane *pane, struct am8052_text *text,
		      struct am8052_full_cell *cells, bool privileged)
{
	int x = pane->term.cursor.x - pane->view_x, y = pane->term.cursor.y - am8052_view_top(pane);
	bool in_sight = x >= 0 && x < pane->rect.cols && y >= 0 && y < pane->rect.rows &&
			(pane->term.modes & TERM_CURSOR_VISIBLE);
	const struct am8052_pane *window;

	text->cols = pane->rect.cols;
	text->rows = pane->rect.rows;
	text->cursor_col = in_sight ? x : -1;
	text->cursor_row = in_sight ? y : -1;
	copy_pane(pane, cells, text->cols, false);
	if (am8052_is_window(pane))
		return;

	am8052_for_each_pane(pane->screen, window)
		if (am8052_is_window(window) && !window->hidden)
			copy_pane(window, cells + window->rect.y * text->cols + window->rect.x,
				  text->cols, !am8052_window_permitted(window, privileged));
}

int am8052_read_text(struct am8052_request *r)
{
	unsigned long flags;

	if (r->arg.text.reserved)
		return -EINVAL;
	r->buffer = kvmalloc_array(MAX_CELLS, sizeof(struct am8052_full_cell), GFP_KERNEL);
	if (!r->buffer)
		return -ENOMEM;

	flags = am8052_lock(&r->am->chip);
	am8052_copy_text(r->pane, &r->arg.text, r->buffer, r->privileged);
	am8052_unlock(&r->am->chip, flags);
	return 0;
}

static int to_user(struct am8052_request *r, size_t cell_size)
{
	const struct am8052_text *text = &r->arg.text;
	u32 count = text->cols * text->rows;

	if (count > text->cell_count)
		return -ENOSPC;
	if (copy_to_user(u64_to_user_ptr(text->cells), r->buffer, count * cell_size))
		return -EFAULT;
	return 0;
}

int am8052_cells_to_user(struct am8052_request *r)
{
	return to_user(r, sizeof(struct am8052_full_cell));
}

/*
 * The simple cells are smaller, so they can take the place of the full ones. Give this
 * a row at a time: the nearest colours of a large screen take over a frame to find.
 */
void am8052_simplify_row(struct am8052_cell *simple, const struct am8052_full_cell *full, int cols)
{
	for (int x = 0; x < cols; x++)
		simple[x] = simplify_cell(full[x]);
	cond_resched();
}

int am8052_text_to_user(struct am8052_request *r)
{
	const struct am8052_full_cell *full = r->buffer;
	struct am8052_cell *simple = r->buffer;
	int cols = r->arg.text.cols;

	for (int y = 0; y < r->arg.text.rows; y++)
		am8052_simplify_row(simple + y * cols, full + y * cols, cols);
	return to_user(r, sizeof(*simple));
}
