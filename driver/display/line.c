// SPDX-License-Identifier: GPL-2.0
/*
 * The pool of lines. A line stays with its row, so scrolling only changes pointers. Once it
 * is drawn, it is never changed while anything holds it: a row that is edited gets another.
 */
#include "internal.h"

int am8052_lines_unused(const struct am8052_display *d)
{
	int count = 0;

	for (int i = 0; i < AM8052_LINES; i++)
		count += !d->lines[i].users;
	return count;
}

/* Makes the next draft copy and draw every row again, as after a change of font or palette. */
void am8052_lines_forget(struct am8052_display *d)
{
	for (int i = 0; i < AM8052_LINES; i++)
		d->lines[i].row = NULL;
	d->stopgap.stale = true;
}

/* The loop ends, since am8052_draft_copy() leaves enough for its rows and the scroll queue. */
static struct am8052_line *take(struct am8052_pane *pane, const struct term_row *row, int cols,
				int size)
{
	struct am8052_display *d = am8052_display_of(pane->screen);
	struct am8052_line *line;

	do {
		d->next_line = (d->next_line + 1) % AM8052_LINES;
		line = &d->lines[d->next_line];
	} while (line->users);

	*line = (struct am8052_line) { d->cells[d->next_line], &d->dma->lines[d->next_line],
				       pane, row, cols, size, .users = 1 };
	return line;
}

/* Returns a reference to a line with the text of row @y of the view. It may not be drawn yet. */
struct am8052_line *am8052_line_get(struct am8052_pane *pane, int y)
{
	struct term_row *row = term_row(&pane->term, am8052_view_top(pane) + y);
	struct am8052_line *line = row->cookie;

	if (line && line->row == row && !row->dirty && line->cols == pane->term.cols)
		return am8052_line_hold(line);

	line = take(pane, row, pane->term.cols, row->size);
	for (int x = 0; x < line->cols; x++)
		line->cells[x] = am8052_shown_cell(row, x);
	term_row_copied(row, line);
	am8052_display_of(pane->screen)->stopgap.stale = true;
	return line;
}

/* Replaces a line that was copied from row @y with one of the same cells, to be drawn again. */
void am8052_line_renew(struct am8052_line **line, int y)
{
	struct am8052_line *old = *line;
	struct term_row *row = term_row(&old->pane->term, am8052_view_top(old->pane) + y);

	*line = take(old->pane, old->row, old->cols, old->size);
	memcpy((*line)->cells, old->cells, old->cols * sizeof(*old->cells));
	if (row->cookie == old && !row->dirty)
		term_row_copied(row, *line);
	am8052_line_put(old);
}
