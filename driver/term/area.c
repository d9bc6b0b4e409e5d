// SPDX-License-Identifier: GPL-2.0
/*
 * Moving and changing parts of rows: all that left and right margins confine,
 * and the VT420's rectangles. Each sequence makes one pass over the screen at
 * the most, whatever its parameters.
 */
#include "internal.h"

/* After an edit that ends at column @x, blanks any half of a wide character that is left there. */
static void cut(struct term_row *row, int x)
{
	if (x > 0 && (row->cell[x - 1].style & TERM_WIDE))
		term_blank_cell(&row->cell[x - 1]);
	if (x < row->length && (row->cell[x].style & TERM_WIDE_TAIL))
		term_blank_cell(&row->cell[x]);
}

/* Limits a span that starts at @x to the row, marks the row dirty, and charges the budget. */
static int claim_span(struct term *t, struct term_row *row, int x, int count)
{
	count = min(count, term_row_cols(t, row) - x);
	if (count <= 0)
		return 0;
	row->dirty = true;
	t->budget -= count;
	return count;
}

static void copy_span(struct term *t, struct term_row *to, int x, const struct term_row *from,
		      int from_x, int count)
{
	count = claim_span(t, to, x, count);
	if (!count)
		return;
	memmove(&to->cell[x], &from->cell[from_x], count * sizeof(to->cell[0]));
	cut(to, x);
	cut(to, x + count);
}

static void erase_span(struct term *t, struct term_row *row, int x, int count)
{
	struct term_cell erased = term_erased_cell(t);

	count = claim_span(t, row, x, count);
	if (!count)
		return;
	for (int i = 0; i < count; i++)
		row->cell[x + i] = erased;
	cut(row, x);
	cut(row, x + count);
}

/* Moves the cells from @x to the right margin right by @count, or left if negative. */
static void shift_span(struct term *t, struct term_row *row, int x, int count)
{
	int length = min(t->right + 1, term_row_cols(t, row)) - x;
	int gap = min(abs(count), length), kept = length - gap;

	if (count > 0) {
		copy_span(t, row, x + gap, row, x, kept);
		erase_span(t, row, x, gap);
	} else {
		copy_span(t, row, x, row, x + gap, kept);
		erase_span(t, row, x + kept, gap);
	}
}

/* ICH, or DCH for a negative @count */
void term_shift_cells(struct term *t, int count)
{
	if (term_between_sides(t))
		shift_span(t, term_cursor_row(t), t->cursor.x, count);
	t->cursor.wrap_pending = false;
}

/* The same from column @x in each row of the region, if the cursor is inside */
void term_shift_columns(struct term *t, int x, int count)
{
	if (!term_in_region(t))
		return;
	for (int y = t->top; y <= t->bottom; y++)
		shift_span(t, term_row(t, y), x, count);
}

/* As term_shift_rows(), but only between the left and right margins */
void term_shift_part_rows(struct term *t, int top, int count)
{
	int rows = t->bottom + 1 - top, width = t->right + 1 - t->left;

	for (int n = 0; n < rows; n++) {
		int y = count > 0 ? top + n : t->bottom - n;
		struct term_row *row = term_row(t, y);

		if (n + abs(count) < rows)
			copy_span(t, row, t->left, term_row(t, y + count), t->left, width);
		else
			erase_span(t, row, t->left, width);
	}
}

/*
 * Reads top, left, bottom and right from parameter @first on. In origin mode they
 * count from the margins, and end there.
 */
struct term_rect term_read_rectangle(const struct term *t, int first)
{
	struct term_rect page = term_page(t);

	return (struct term_rect) {
		.top = page.top + term_param(t, first, 1) - 1,
		.left = page.left + term_param(t, first + 1, 1) - 1,
		.bottom = min(page.top + term_param(t, first + 2, t->rows) - 1, page.bottom),
		.right = min(page.left + term_param(t, first + 3, t->cols) - 1, page.right),
	};
}

/* DECCRA: the source, its page, and the top and left of the copy. There is one page. */
void term_copy_rectangle(struct term *t)
{
	struct term_rect from = term_read_rectangle(t, 0), to = term_read_rectangle(t, 5);
	struct term_rect page = term_page(t);
	int rows = min(from.bottom - from.top, page.bottom - to.top) + 1;
	int cols = min(from.right - from.left, page.right - to.left) + 1;

	for (int n = 0; n < rows; n++) {
		/* Where the two overlap, a row must be read before it is written. */
		int y = to.top > from.top ? rows - 1 - n : n;

		copy_span(t, term_row(t, to.top + y), to.left, term_row(t, from.top + y), from.left,
			  cols);
	}
}

static bool can_fill_with(u32 code)
{
	bool control = code < ' ' || (code > '~' && code < 0xa0);
	bool surrogate = code >= 0xd800 && code < 0xe000;

	return !control && !surrogate && term_char_width(code) == 1;
}

/* DECFRA and DECERA. As in xterm, a pen without colours leaves those of the cells. */
void term_fill_rectangle(struct term *t, int first, u32 code)
{
	struct term_rect r = term_read_rectangle(t, first);
	u64 kept = t->cursor.pen & TERM_COLOURS ? 0 : TERM_COLOURS;

	if (!can_fill_with(code))
		return;
	for (int y = r.top; y <= r.bottom; y++) {
		struct term_row *row = term_row(t, y);
		int end = r.left + claim_span(t, row, r.left, r.right + 1 - r.left);

		if (end == r.left)
			continue;
		for (int x = r.left; x < end; x++)
			row->cell[x] = TERM_CELL(code, (row->cell[x].style & kept) | t->cursor.pen);
		cut(row, r.left);
		cut(row, end);
	}
}

/* DECSERA, which spares what DECSCA has protected, but not what SPA has */
void term_wipe_rectangle(struct term *t)
{
	struct term_rect r = term_read_rectangle(t, 0);
	u64 spared = t->modes & TERM_GUARDED ? 0 : TERM_PROTECTED;

	for (int y = r.top; y <= r.bottom; y++) {
		struct term_row *row = term_row(t, y);
		int end = r.left + claim_span(t, row, r.left, r.right + 1 - r.left);

		if (end == r.left)
			continue;
		if (!(row->cell[r.left].style & spared))
			cut(row, r.left);
		if (!(row->cell[end - 1].style & spared))
			cut(row, end);
		for (int x = r.left; x < end; x++)
			if (!(row->cell[x].style & spared))
				term_wipe_cell(&row->cell[x]);
	}
}

/*
 * DECCARA, or with @reverse DECRARA. Unless DECSACE has chosen rectangles, the area
 * runs from the first corner to the second in reading order.
 */
void term_mark_rectangle(struct term *t, bool reverse)
{
	struct term_rect r = term_read_rectangle(t, 0), page = term_page(t);
	bool exact = t->modes & TERM_RECTANGULAR;
	u64 clear = 0, flip = 0;

	if (r.left > page.right)
		return;
	for (int i = 4; i < max(t->parser.count, 5); i++) {
		int number = term_param(t, i, 0);
		u64 flag = term_rectangle_flag(number);

		if (reverse) {
			flip ^= number < 20 ? flag : 0;
		} else {
			clear |= flag;
			flip = number && number < 20 ? flip | flag : flip & ~flag;
		}
	}

	for (int y = r.top; y <= r.bottom; y++) {
		struct term_row *row = term_row(t, y);
		int left = exact || y == r.top ? r.left : page.left;
		int right = exact || y == r.bottom ? r.right : page.right;
		int end = left + claim_span(t, row, left, right + 1 - left);

		for (int x = left; x < end; x++)
			row->cell[x].style = (row->cell[x].style & ~clear) ^ flip;
	}
}
