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

static struct am8052_cell export_cell(struct term_cell cell, int size)
{
	return (struct am8052_cell) {
		.code = term_cell_code(cell),
		.mark = term_cell_mark(cell, 0),
		.flags = FIELD_GET(CELL_FLAGS, cell.style) | size_flags[size],
		.foreground = term_nearest_colour(term_style_fg(cell.style), 16),
		.background = term_nearest_colour(term_style_bg(cell.style), 8),
	};
}

/* Copies a pane to @cells, which is its top left. A @secret one reads as blanks. */
static void copy_pane(const struct am8052_pane *pane, struct am8052_cell *cells, int stride,
		      bool secret)
{
	for (int y = 0; y < pane->rect.rows; y++, cells += stride) {
		const struct term_row *row = term_row(&pane->term, am8052_view_top(pane) + y);
		int size = am8052_is_window(pane) ? TERM_SINGLE : row->size;
		int first = size == TERM_SINGLE ? pane->view_x : pane->view_x / 2;

		for (int x = 0; x < pane->rect.cols; x++)
			cells[x] = secret ? export_cell(TERM_BLANK, TERM_SINGLE) :
				   export_cell(term_row_cell(row, first + x), size);
	}
}

static void copy_screen(const struct am8052_pane *pane, struct am8052_text *text,
			struct am8052_cell *cells, bool privileged)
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
	r->buffer = kvmalloc_array(MAX_CELLS, sizeof(struct am8052_cell), GFP_KERNEL);
	if (!r->buffer)
		return -ENOMEM;

	flags = am8052_lock(&r->am->chip);
	copy_screen(r->pane, &r->arg.text, r->buffer, r->privileged);
	am8052_unlock(&r->am->chip, flags);
	return 0;
}

int am8052_text_to_user(struct am8052_request *r)
{
	const struct am8052_text *text = &r->arg.text;
	u32 count = text->cols * text->rows;

	if (count > text->cell_count)
		return -ENOSPC;
	if (copy_to_user(u64_to_user_ptr(text->cells), r->buffer,
			 count * sizeof(struct am8052_cell)))
		return -EFAULT;
	return 0;
}
