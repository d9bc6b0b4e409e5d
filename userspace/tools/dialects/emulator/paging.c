// SPDX-License-Identifier: GPL-2.0
/* Scrolling, and going back to the rows that have scrolled away */
#include "emulator.h"

/* Scrolling up while on an earlier page makes that the present one (VIDEO I function 32). */
void scroll_page(struct emulator *em, bool up)
{
	struct page *page = em->page;

	paint_scroll(em, up);
	page_turn(page, up ? 1 : -1);
	if (up && !em->dialect->clears_ahead)
		page_erase_rows(page, page->rows - 1, page->rows);
	if (up)
		em->rows_back = 0;
}

/* The cursor goes with the text. */
void scroll_text(struct emulator *em, int up)
{
	scroll_page(em, up);
	step_down(em, up ? -1 : 1);
}

void form_feed(struct emulator *em, int arg)
{
	page_turn(em->page, em->page->rows);
	em->rows_back = 0;
	clear(em, 0);
}

/* Stops at the present page. Returns false if too few earlier rows are stored. */
static bool go_forward(struct emulator *em, int rows)
{
	rows = rows < em->rows_back ? rows : em->rows_back;
	if (em->rows_back - rows > em->page->stored - em->page->rows)
		return false;
	page_turn(em->page, rows);
	em->rows_back -= rows;
	return true;
}

void present_page(struct emulator *em, int arg)
{
	go_forward(em, em->rows_back);
	em->browsing = false;
}

void flip_page(struct emulator *em, int direction)
{
	if (!go_forward(em, direction * em->page->rows))
		present_page(em, 0);
}

void browse_row(struct emulator *em, int rows)
{
	go_forward(em, rows);
	em->browsing = em->rows_back;
}

void browse_page(struct emulator *em, int direction)
{
	browse_row(em, direction * em->page->rows);
}
