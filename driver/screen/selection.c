// SPDX-License-Identifier: GPL-2.0
/*
 * The text that the mouse has selected in a pane, and the pointer.
 *
 * Each row records which of its cells are highlighted ("lit"), so the highlight moves with
 * the text as that scrolls. The history is too long to go through, so the highlight of its
 * rows is updated only while they are in view.
 *
 * Callers must call am8052_changed() afterwards.
 */
#include <linux/ctype.h>

#include "internal.h"

/* How far a click selects each way: cells of a word, or rows of a line */
#define LONGEST_UNIT	8192

static int row_number(const struct am8052_pane *pane, struct am8052_place place)
{
	return (int)(place.row - pane->term.history_serial);
}

/* For a row that has dropped out of the history, returns the oldest that is left. */
static struct term_row *row_at(const struct am8052_pane *pane, struct am8052_place place)
{
	const struct term *t = &pane->term;

	return term_row(t, clamp(row_number(pane, place), -term_history(t), t->rows - 1));
}

/* The place in the text that is shown at @x, @y of the pane */
struct am8052_place am8052_place_at(const struct am8052_pane *pane, int x, int y)
{
	struct am8052_place place = {
		.row = pane->term.history_serial + am8052_view_top(pane) + y,
		.col = pane->view_x + x,
	};

	if (row_at(pane, place)->size != TERM_SINGLE && !am8052_is_window(pane))
		place.col /= 2;
	return place;
}

static bool before(struct am8052_place a, struct am8052_place b)
{
	return a.row == b.row ? a.col < b.col : (int)(a.row - b.row) < 0;
}

/* A path, an address or an option counts as one word. */
static bool in_word(const struct term_row *row, int x)
{
	struct term_cell cell = term_row_cell(row, x);
	u32 code = term_cell_code(cell);

	if (code >= 0x80 || (cell.style & TERM_WIDE_TAIL))
		return code != 0xa0 && code - 0x2500 >= 0x100;
	return isalnum(code) || (code && strchr("-_./~:@%+=?&#", code));
}

/* Moves to the same line's next row, or for a negative @step the row before, if it has one. */
static bool follow_line(const struct am8052_pane *pane, struct am8052_place *place, int step)
{
	const struct term *t = &pane->term;
	int y = row_number(pane, *place), upper = min(y, y + step);

	if (upper < -term_history(t) || upper >= t->rows - 1 || !term_row(t, upper)->wrap)
		return false;
	place->row += step;
	place->col = step < 0 ? term_row(t, upper)->wrap - 1 : 0;
	return true;
}

static void widen_to_word(const struct am8052_pane *pane, struct am8052_place *place, int step)
{
	const struct term_row *row = row_at(pane, *place);

	for (int n = 0; n < LONGEST_UNIT; n++) {
		struct am8052_place next = { place->row, place->col + step };

		if (next.col < 0 || (step > 0 && next.col >= (row->wrap ?: row->length))) {
			if (!follow_line(pane, &next, step))
				return;
			row = row_at(pane, next);
		}
		if (!in_word(row, next.col))
			return;
		*place = next;
	}
}

/* Moves a place outward, by @step at a time, to the end of the unit that it is in. */
static void widen(const struct am8052_pane *pane, struct am8052_place *place, int step)
{
	const struct term_row *row = row_at(pane, *place);
	u64 style = term_row_cell(row, place->col).style;

	if (pane->selection.unit == AM8052_SELECT_LINES) {
		for (int n = 0; n < LONGEST_UNIT && follow_line(pane, place, step); n++)
			;
		place->col = step < 0 ? 0 : TERM_MAX_COLS;
	} else if (pane->selection.unit == AM8052_SELECT_WORDS && in_word(row, place->col)) {
		widen_to_word(pane, place, step);
	} else if (style & (step < 0 ? TERM_WIDE_TAIL : TERM_WIDE)) {
		place->col += step;
	}
}

/* Cells @from to @to - 1 of row @y are selected. */
static struct term_lit selected_part(const struct am8052_pane *pane, int y)
{
	const struct am8052_selection *s = &pane->selection;
	int first = row_number(pane, s->first), last = row_number(pane, s->last);

	if (!s->lit || y < first || y > last)
		return (struct term_lit) { };
	return (struct term_lit) {
		.from = y == first ? s->first.col : 0,
		.to = y == last ? s->last.col + 1 : TERM_MAX_COLS + 1,
	};
}

static void light_rows(struct am8052_pane *pane, int from, int to)
{
	for (int y = from; y < to; y++) {
		struct term_lit part = selected_part(pane, y);

		term_row_light(term_row(&pane->term, y), part.from, part.to);
	}
}

/* Call when other rows of the history have come into view, to update their highlight. */
void am8052_selection_show(struct am8052_pane *pane)
{
	int top = max(am8052_view_top(pane), -term_history(&pane->term));

	light_rows(pane, top, min(top + pane->rect.rows, 0));
}

void am8052_select_none(struct am8052_pane *pane)
{
	const struct term *t = &pane->term;

	if (!pane->selection.lit)
		return;
	pane->selection.lit = false;
	am8052_selection_show(pane);
	for (int y = 0; y < t->rows; y++) {
		term_row_light(*term_slot(&t->main, y), 0, 0);
		term_row_light(*term_slot(&t->alt, y), 0, 0);
	}
}

/* Selects from the anchor to @extent. */
void am8052_select_to(struct am8052_pane *pane, struct am8052_place extent)
{
	struct am8052_selection *s = &pane->selection;

	am8052_assert_locked(pane->screen->scene->core);
	s->first = before(extent, s->anchor) ? extent : s->anchor;
	s->last = before(extent, s->anchor) ? s->anchor : extent;
	widen(pane, &s->first, -1);
	widen(pane, &s->last, 1);
	s->lit = true;
	am8052_selection_show(pane);
	light_rows(pane, 0, pane->term.rows);
}

/* A click. If it comes @soon after one at the same place, it selects a word, and then a line. */
void am8052_select_begin(struct am8052_pane *pane, struct am8052_place anchor, bool soon)
{
	struct am8052_selection *s = &pane->selection;
	bool again = soon && anchor.row == s->anchor.row && anchor.col == s->anchor.col;
	struct am8052_pane *other;

	am8052_for_each_pane(pane->screen, other)
		am8052_select_none(other);
	s->anchor = anchor;
	s->unit = again ? (s->unit + 1) % AM8052_SELECT_UNITS : AM8052_SELECT_CELLS;
	if (s->unit != AM8052_SELECT_CELLS)
		am8052_select_to(pane, anchor);
}

struct copy {
	u8 *text;
	size_t size, len;
	bool begun;
	struct am8052_place next;
};

static void put_char(struct copy *copy, u32 code)
{
	u8 bytes[4];
	int len = code ? term_encode_utf8(code, bytes) : 0;

	if (len && copy->len + len <= copy->size)
		memcpy(copy->text + copy->len, bytes, len);
	copy->len += len;
}

/* A line's end is selected if the selection reaches the right edge, and goes past the text. */
static void copy_row(const struct am8052_pane *pane, int y, struct copy *copy)
{
	const struct term_row *row = term_row(&pane->term, y);
	struct term_lit part = selected_part(pane, y);
	int length = term_text_length(row);

	for (int x = part.from; x < min_t(int, part.to, length); x++) {
		put_char(copy, term_cell_code(row->cell[x]));
		for (int n = 0; n < TERM_MARKS; n++)
			put_char(copy, term_cell_mark(row->cell[x], n));
	}
	if (!row->wrap && part.to >= pane->term.cols && part.to > length)
		put_char(copy, '\n');
}

/* Copies the next row that the history still has. Returns false at the end. */
static bool copy_next(struct am8052_screen *screen, int slot, struct copy *copy)
{
	const struct am8052_pane *pane;
	int y;

	guard(am8052)(screen->scene->core);
	pane = screen->panes[slot];
	if (!pane || !pane->selection.lit)
		return false;
	y = row_number(pane, copy->begun ? copy->next : pane->selection.first);
	y = max(y, -term_history(&pane->term));
	if (y >= pane->term.rows || y > row_number(pane, pane->selection.last))
		return false;
	copy_row(pane, y, copy);
	copy->next.row = pane->term.history_serial + y + 1;
	copy->begun = true;
	return true;
}

/*
 * Puts what is selected of the pane in @slot into @text as UTF-8, with LF for a line's end.
 * Returns its length; if that is over @size, @text is of no use. Takes the lock for a row at
 * a time.
 */
size_t am8052_selection_copy(struct am8052_screen *screen, int slot, u8 *text, size_t size)
{
	struct copy copy = { text, size };

	while (copy_next(screen, slot, &copy))
		cond_resched();
	return copy.len;
}

/* Output hides the pointer too, which would otherwise scroll with its row. */
void am8052_pointer_hide(struct am8052_pane *pane)
{
	struct term_row *row = pane->selection.pointer_row;

	if (!row)
		return;
	pane->selection.pointer_row = NULL;
	term_row_point(row, -1);
}

void am8052_pointer_show(struct am8052_pane *pane, struct am8052_place place)
{
	struct term_row *row = row_at(pane, place);

	am8052_pointer_hide(pane);
	pane->selection.pointer_row = row;
	term_row_point(row, place.col);
}
