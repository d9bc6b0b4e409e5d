// SPDX-License-Identifier: GPL-2.0
/* Moving the cursor, and printing, which moves it */
#include "emulator.h"

#define ADDRESS_OFFSET	' '

void step_across(struct emulator *em, int step)
{
	em->page->x = clamp(em->page->x + step, 0, em->page->cols - 1);
}

void step_down(struct emulator *em, int step)
{
	struct page *page = em->page;

	if (page->y != (step > 0 ? page->rows - 1 : 0))
		page->y = (page->y + step) % page->stored;
}

void line_feed(struct emulator *em, int arg)
{
	struct page *page = em->page;

	if (page->y == page->rows - 1)
		scroll_page(em, true);
	step_down(em, 1);
	if (em->dialect->clears_ahead)
		page_erase_rows(page, page->rows, page->rows + 1);
}

void reverse_feed(struct emulator *em, int arg)
{
	if (!em->page->y)
		scroll_page(em, false);
	step_down(em, -1);
}

void carriage_return(struct emulator *em, int arg)
{
	em->page->x = 0;
}

/* It does nothing in a page of one row, such as AMD's message row. */
void new_line(struct emulator *em, int arg)
{
	if (em->page->rows > 1) {
		line_feed(em, 0);
		carriage_return(em, 0);
	}
}

void forward(struct emulator *em, int arg)
{
	if (em->page->x == em->page->cols - 1)
		new_line(em, 0);
	else
		em->page->x++;
}

void backspace(struct emulator *em, int arg)
{
	if (!em->page->x) {
		reverse_feed(em, 0);
		em->page->x = em->page->cols;
	}
	em->page->x--;
}

void home(struct emulator *em, int arg)
{
	page_move_to(em->page, 0, 0);
}

/* Without an offset, bit 7 is ignored: hosts set it to avoid control codes (handbook 1.3). */
static int coordinate(const struct emulator *em, int index, int form)
{
	uint8_t byte = em->decoder.command.parameter[index];

	return form & WITH_OFFSET ? byte - ADDRESS_OFFSET : byte & 0x7f;
}

void address_cursor(struct emulator *em, int form)
{
	bool column_first = form & COLUMN_FIRST;

	page_move_to(em->page, coordinate(em, !column_first, form),
		     coordinate(em, column_first, form));
}

void address_column(struct emulator *em, int arg)
{
	step_across(em, coordinate(em, 0, WITH_OFFSET) - em->page->x);
}

void address_row(struct emulator *em, int arg)
{
	page_move_to(em->page, em->page->x, coordinate(em, 0, WITH_OFFSET));
}

void report_cursor(struct emulator *em, int form)
{
	int offset = form & WITH_OFFSET ? ADDRESS_OFFSET : 0;
	bool column_first = form & COLUMN_FIRST;
	uint8_t report[2];

	report[!column_first] = em->page->x + offset;
	report[column_first] = em->page->y + offset;
	host_send(report, sizeof(report));
}

/* The stack holds places in memory, so they scroll with the text (function 113). */
static struct position get_position(const struct page *page)
{
	return (struct position) { page->x, page_ring_row(page, page->y) };
}

static void set_position(struct page *page, struct position position)
{
	page->x = clamp(position.x, 0, page->cols - 1);
	page->y = (position.ring_row - page->top + page->stored) % page->stored;
}

void push_cursor(struct emulator *em, int arg)
{
	if (em->stack_depth < STACK_DEPTH)
		em->stack[em->stack_depth++] = get_position(em->page);
}

void pop_cursor(struct emulator *em, int arg)
{
	if (em->stack_depth)
		set_position(em->page, em->stack[--em->stack_depth]);
}

void swap_cursor(struct emulator *em, int arg)
{
	struct position present = get_position(em->page);

	if (em->stack_depth) {
		set_position(em->page, em->stack[em->stack_depth - 1]);
		em->stack[em->stack_depth - 1] = present;
	}
}

void empty_stack(struct emulator *em, int arg)
{
	em->stack_depth = 0;
}

void put_character(struct emulator *em, uint8_t code, uint8_t attributes)
{
	page_row(em->page, em->page->y)[em->page->x] = (struct cell) { code, attributes };
	forward(em, 0);
}
