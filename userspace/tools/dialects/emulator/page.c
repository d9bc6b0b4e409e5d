// SPDX-License-Identifier: GPL-2.0
/* A page of cells in a ring of rows. A range stops just before its upper limit. */
#include "emulator.h"

void page_init(struct page *page, int cols, int rows, int stored)
{
	page->cols = cols;
	page->rows = rows;
	page->stored = stored;
	page->view_cols = cols;
	page->view_rows = rows;
	page->top = 0;
	page_move_to(page, 0, 0);
	page_erase_rows(page, 0, stored);
}

int page_ring_row(const struct page *page, int y)
{
	return (page->top + y + page->stored) % page->stored;
}

struct cell *page_row(struct page *page, int y)
{
	return page->ring[page_ring_row(page, y)];
}

void page_erase(struct page *page, int y, int from, int to)
{
	struct cell *row = page_row(page, y);

	for (int x = from; x < to; x++)
		row[x] = BLANK;
}

void page_erase_rows(struct page *page, int from, int to)
{
	for (int y = from; y < to; y++)
		page_erase(page, y, 0, page->cols);
}

/* Moves the text in a rectangle by a row, and a blank row in behind it. */
void page_shift(struct page *page, int left, int top, int right, int bottom, bool up)
{
	int step = up ? 1 : -1, last = up ? bottom - 1 : top;

	if (left >= right || top >= bottom)
		return;
	for (int y = up ? top : bottom - 1; y != last; y += step)
		memcpy(page_row(page, y) + left, page_row(page, y + step) + left,
		       (right - left) * sizeof(struct cell));
	page_erase(page, last, left, right);
}

/* Moves the page along the ring, and changes no cell. */
void page_turn(struct page *page, int rows)
{
	page->top = page_ring_row(page, rows);
}

void page_move_to(struct page *page, int x, int y)
{
	page->x = clamp(x, 0, page->cols - 1);
	page->y = clamp(y, 0, page->rows - 1);
}
