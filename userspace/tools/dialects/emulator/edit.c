// SPDX-License-Identifier: GPL-2.0
/* Erasing and moving text */
#include "emulator.h"

void erase_line(struct emulator *em, int extent)
{
	struct page *page = em->page;

	page_erase(page, page->y, extent == TO_END ? page->x : 0,
		   extent == FROM_START ? page->x + 1 :
		   extent == BEFORE_CURSOR ? page->x : page->cols);
}

void erase_screen(struct emulator *em, int extent)
{
	struct page *page = em->page;

	/* Repaint everything, to remove any text that other programs have written there. */
	em->repaint = true;
	if (extent == WHOLE) {
		page_erase_rows(page, 0, page->rows);
		return;
	}
	erase_line(em, extent);
	if (extent == TO_END)
		page_erase_rows(page, page->y + 1, page->rows);
	else if (page->y < page->rows)
		page_erase_rows(page, 0, page->y);
}

void clear(struct emulator *em, int arg)
{
	erase_screen(em, WHOLE);
	home(em, 0);
}

/* The VIDEO I's function 8 spares the row if the cursor is at its start. */
void erase_and_return(struct emulator *em, int arg)
{
	if (em->page->x)
		erase_line(em, TO_END);
	carriage_return(em, 0);
}

void shift_lines(struct emulator *em, int up)
{
	page_shift(em->page, 0, em->page->y, em->page->cols, em->page->rows, up);
}

struct rectangle {
	int left, top, right, bottom;
};

/* The part on the screen of what the operands enclose: y1, x1, y2, x2, each plus 32 */
static struct rectangle read_rectangle(const struct emulator *em)
{
	const uint8_t *corner = em->decoder.command.parameter;

	return (struct rectangle) {
		.top = clamp(corner[0] - ' ', 0, em->page->rows),
		.left = clamp(corner[1] - ' ', 0, em->page->cols),
		.bottom = clamp(corner[2] - ' ' + 1, 0, em->page->rows),
		.right = clamp(corner[3] - ' ' + 1, 0, em->page->cols),
	};
}

void shift_rectangle(struct emulator *em, int up)
{
	struct rectangle r = read_rectangle(em);

	page_shift(em->page, r.left, r.top, r.right, r.bottom, up);
}

void clear_rectangle(struct emulator *em, int arg)
{
	struct rectangle r = read_rectangle(em);

	for (int y = r.top; y < r.bottom; y++)
		page_erase(em->page, y, r.left, r.right);
}

void test_pattern(struct emulator *em, int arg)
{
	for (int y = 0; y < em->page->rows; y++)
		for (int x = 0; x < em->page->cols; x++)
			page_row(em->page, y)[x] = (struct cell) { 'H', 0 };
}
