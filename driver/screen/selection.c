// SPDX-License-Identifier: GPL-2.0
/*
 * The text that the mouse has selected in a pane, and the pointer.
 *
 * Each row records which of its cells are highlighted ("lit"), so the highlight moves
 * with the text as that scrolls. Callers must call am8052_changed() afterwards.
 */
#include <linux/ctype.h>

#include "screen.h"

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

/* Moves a place outward, by @step at a time, to the end of the unit that it is in. */
static void widen(const struct am8052_pane *pane, struct am8052_place *place, int step)
{
	const struct term_row *row = row_at(pane, *place);
	int end = step < 0 ? 0 : pane->term.cols - 1;

	if (pane->selection.unit == AM8052_SELECT_ROWS)
		place->col = end;
	else if (pane->selection.unit == AM8052_SELECT_WORDS && in_word(row, place->col))
		while (place->col != end && in_word(row, place->col + step))
			place->col += step;
	else if (place->col != end &&
		 term_row_cell(row, place->col).style & (step < 0 ? TERM_WIDE_TAIL : TERM_WIDE))
		place->col += step;
}

static void light(struct term_row *row, int from, int to)
{
	row->dirty |= row->lit.from != from || row->lit.to != to;
	row->lit.from = from;
	row->lit.to = to;
}

static void darken(const struct term_buffer *buffer)
{
	for (int i = 0; i < buffer->size; i++)
		light(buffer->ring[i], 0, 0);
}

void am8052_select_none(struct am8052_pane *pane)
{
	if (!pane->selection.lit)
		return;
	pane->selection.lit = false;
	darken(&pane->term.main);
	darken(&pane->term.alt);
}

/* Selects from the anchor to @extent. */
void am8052_select_to(struct am8052_pane *pane, struct am8052_place extent)
{
	struct am8052_selection *s = &pane->selection;
	const struct term *t = &pane->term;
	int first, last;

	am8052_assert_locked(pane->screen->scene->chip);
	s->first = before(extent, s->anchor) ? extent : s->anchor;
	s->last = before(extent, s->anchor) ? s->anchor : extent;
	widen(pane, &s->first, -1);
	widen(pane, &s->last, 1);
	first = row_number(pane, s->first);
	last = row_number(pane, s->last);

	for (int y = -term_history(t); y < t->rows; y++)
		if (y < first || y > last)
			light(term_row(t, y), 0, 0);
		else
			light(term_row(t, y), y == first ? s->first.col : 0,
			      y == last ? s->last.col + 1 : t->cols);
	s->lit = true;
}

static size_t put_utf8(u32 code, u8 *text)
{
	return code ? term_encode_utf8(code, text) : 0;
}

/*
 * Puts what is selected of a row into @text, which has AM8052_ROW_BYTES, and
 * returns its length. A row that is full has wrapped, and so has no line end.
 */
size_t am8052_selected_text(const struct am8052_pane *pane, unsigned int row_serial, u8 *text)
{
	int y = row_number(pane, (struct am8052_place) { .row = row_serial });
	const struct term *t = &pane->term;
	const struct term_row *row;
	size_t len = 0;
	int used;

	if (y < -term_history(t) || y >= t->rows)
		return 0;
	row = term_row(t, y);
	for (used = t->cols; used && term_row_cell(row, used - 1).text == ' '; used--)
		;

	for (int x = row->lit.from; x < min_t(int, row->lit.to, used); x++) {
		len += put_utf8(term_cell_code(row->cell[x]), text + len);
		for (int n = 0; n < TERM_MARKS; n++)
			len += put_utf8(term_cell_mark(row->cell[x], n), text + len);
	}
	if (row->lit.to >= t->cols && used < t->cols)
		text[len++] = '\r';
	return len;
}

/* Output hides the pointer too, which would otherwise scroll with its row. */
void am8052_pointer_hide(struct am8052_pane *pane)
{
	struct term_row *row = pane->selection.pointer_row;

	if (!row)
		return;
	pane->selection.pointer_row = NULL;
	row->lit.pointer = 0;
	row->dirty = true;
}

void am8052_pointer_show(struct am8052_pane *pane, struct am8052_place place)
{
	struct term_row *row = row_at(pane, place);

	am8052_pointer_hide(pane);
	pane->selection.pointer_row = row;
	row->lit.pointer = place.col + 1;
	row->dirty = true;
}
