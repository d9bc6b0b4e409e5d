// SPDX-License-Identifier: GPL-2.0
/* Writing and erasing the cells of a row */
#include "internal.h"

/* Erases a wide character that an edit starting at column @x would halve. */
void term_split_wide(struct term_row *row, int x)
{
	if (x > 0 && x < row->length && (row->cell[x].style & TERM_WIDE_TAIL)) {
		term_blank_cell(&row->cell[x - 1]);
		term_blank_cell(&row->cell[x]);
	}
}

int term_text_length(const struct term_row *row)
{
	int length = row->length;

	while (length > row->wrap && (row->cell[length - 1].text == ' ' ||
				      (row->cell[length - 1].style & TERM_PICTURE)))
		length--;
	return length;
}

static void advance(struct term *t, int width, int cols)
{
	t->cursor.x += width;
	t->cursor.wrap_pending = t->cursor.x >= cols;
	if (t->cursor.wrap_pending)
		t->cursor.x = cols - 1;
}

static void put_mark(struct term *t, u32 mark)
{
	struct term_row *row = term_cursor_row(t);
	int x = t->cursor.x - !t->cursor.wrap_pending;

	/* Composing takes a search. */
	t->budget -= 12;
	if (x > 0 && (row->cell[x].style & TERM_WIDE_TAIL))
		x--;
	if (x >= 0) {
		/* Some Greek letters have three marks. Composing the first makes room. */
		if (term_cell_mark(row->cell[x], TERM_MARKS - 1))
			row->cell[x] = term_compose_cell(row->cell[x]);
		term_cell_add_mark(&row->cell[x], mark);
		row->dirty = true;
	}
}

void term_put_char(struct term *t, u32 code)
{
	struct term_cursor *cursor = &t->cursor;
	int width = term_char_width(code);
	struct term_row *row;
	int cols;

	/* A character costs several times as much here as in term_put_run(). */
	t->budget -= 4;
	if (!width) {
		put_mark(t, code);
		return;
	}
	row = term_cursor_row(t);
	cols = term_line_end(t, row);
	if ((cursor->wrap_pending || cursor->x + width > cols) && (t->modes & TERM_AUTOWRAP)) {
		term_wrap(t);
		row = term_cursor_row(t);
		cursor->x = t->left;
		cols = term_line_end(t, row);
		cursor->x = min(cursor->x, cols - 1);
	}

	if (width > cols)
		return;
	cursor->x = min(cursor->x, cols - width);
	if (t->modes & TERM_INSERT)
		term_shift_cells(t, width);

	term_split_wide(row, cursor->x);
	term_split_wide(row, cursor->x + width);
	row->cell[cursor->x] = TERM_CELL(code, cursor->pen);
	if (width == 2) {
		row->cell[cursor->x].style |= TERM_WIDE;
		row->cell[cursor->x + 1] = TERM_CELL(0, cursor->pen | TERM_WIDE_TAIL);
	}
	row->dirty = true;
	advance(t, width, cols);
}

/* Writes up to @count of a character, at least one and at most a row. Returns how many. */
int term_put_copies(struct term *t, u32 code, int count)
{
	int width = term_char_width(code), x, cols, cells;
	struct term_row *row;

	/* The first wraps if it has to, and is the model for the rest. */
	term_put_char(t, code);
	row = term_cursor_row(t);
	cols = term_line_end(t, row);
	x = t->cursor.x;
	if (!width || t->cursor.wrap_pending || count == 1 || x < t->left + width ||
	    x + width > cols)
		return 1;

	cells = min(count - 1, (cols - x) / width) * width;
	if (t->modes & TERM_INSERT)
		term_shift_cells(t, cells);
	term_split_wide(row, x + cells);
	for (int n = x; n < x + cells; n++)
		row->cell[n] = row->cell[n - width];
	t->budget -= cells;
	advance(t, cells, cols);
	return 1 + cells / width;
}

/* Whether all eight bytes are from ' ' to '~' */
static bool all_ascii(u64 bytes)
{
	const u64 ones = ~0ULL / 0xff;

	return !((bytes | (bytes - ' ' * ones) | (bytes + ones)) & 0x80 * ones);
}

/* Writes ASCII eight characters at a time, and returns how many. */
static size_t put_words(struct term_cell *cell, u64 pen, const u8 *bytes, size_t len)
{
	size_t done;

	for (done = 0; done + 8 <= len; done += 8) {
		u64 word;

		memcpy(&word, bytes + done, sizeof(word));
		if (!all_ascii(word))
			break;
		word = le64_to_cpu((__force __le64)word);
#pragma GCC unroll 8
		for (int i = 0; i < 8; i++, word >>= 8)
			*cell++ = TERM_CELL((u8)word, pen);
	}
	return done;
}

/*
 * The fast path: writes the ordinary characters at the start of @bytes, up to
 * the end of the row. Returns how many bytes that took, which may be none.
 */
size_t term_put_run(struct term *t, const u8 *bytes, size_t len)
{
	struct term_cursor *cursor = &t->cursor;
	struct term_row *row = term_cursor_row(t);
	int cols = term_line_end(t, row);
	struct term_cell *first = &row->cell[cursor->x], *cell = first, *end = &row->cell[cols];
	bool halves_wide = first->style & TERM_WIDE_TAIL;
	bool utf8 = t->modes & TERM_UTF8;
	u64 pen = cursor->pen;
	size_t done;

	if (cursor->wrap_pending || cursor->single_shift || (t->modes & TERM_INSERT) ||
	    cursor->charset[cursor->gl] != CHARSET_ASCII || halves_wide || t->setup.substitute)
		return 0;

	done = put_words(cell, pen, bytes, min_t(size_t, len, end - cell));
	cell += done;
	while (done < len && cell < end) {
		u32 code = bytes[done];
		int count, width;

		if (code >= ' ' && code <= '~') {
			*cell++ = TERM_CELL(code, pen);
			done++;
			continue;
		}
		count = utf8 ? term_decode_utf8(bytes + done, len - done, &code) : 0;
		/* The parser takes controls, marks, and characters that are cut or ill-formed. */
		if (count <= 0 || code < 0xa0)
			break;
		width = term_surely_narrow(code) ? 1 :
			term_surely_wide(code) ? 2 : term_char_width(code);
		if (width == 1) {
			*cell++ = TERM_CELL(code, pen);
		} else if (width == 2 && cell + 1 < end) {
			*cell++ = TERM_CELL(code, pen | TERM_WIDE);
			*cell++ = TERM_CELL(0, pen | TERM_WIDE_TAIL);
		} else {
			break;
		}
		done += count;
	}
	if (!done)
		return 0;
	if (cell < &row->cell[t->cols] && (cell->style & TERM_WIDE_TAIL))
		term_blank_cell(cell);

	row->dirty = true;
	t->last_char = term_cell_code(cell[cell[-1].style & TERM_WIDE_TAIL ? -2 : -1]);
	t->budget -= done;
	advance(t, cell - first, cols);
	return done;
}

void term_erase_cells(struct term *t, int y, int from, int to, enum term_erase how)
{
	struct term_row *row = term_row(t, y);
	struct term_cell erased = term_erased_cell(t);

	to = min(to, t->cols);
	if (how == ERASE_ALL || !(row->cell[from].style & TERM_PROTECTED))
		term_split_wide(row, from);
	if (how == ERASE_ALL || !(row->cell[to - 1].style & TERM_PROTECTED))
		term_split_wide(row, to);

	for (int x = from; x < to && how == ERASE_ALL; x++)
		row->cell[x] = erased;
	for (int x = from; x < to && how != ERASE_ALL; x++) {
		if (row->cell[x].style & TERM_PROTECTED)
			continue;
		if (how == ERASE_SELECTIVE)
			term_wipe_cell(&row->cell[x]);
		else
			row->cell[x] = erased;
	}
	if (to >= term_row_cols(t, row))
		row->wrap = 0;
	row->dirty = true;
	t->budget -= to - from;
	t->cursor.wrap_pending = false;
}

/* Rows that are wholly erased become single width. */
void term_erase_rows(struct term *t, int from, int to, enum term_erase how)
{
	if (!from && to)
		term_end_line_above(t, 0);
	for (int y = from; y < to; y++) {
		term_erase_cells(t, y, 0, t->cols, how);
		if (how == ERASE_ALL)
			term_row(t, y)->size = TERM_SINGLE;
	}
}

void term_set_row_size(struct term *t, enum term_row_size size)
{
	struct term_row *row = term_cursor_row(t);

	if (row->size == size || (t->modes & TERM_SIDE_MARGINS))
		return;
	if (row->size == TERM_SINGLE)
		term_erase_cells(t, t->cursor.y, t->cols / 2, t->cols, ERASE_ALL);
	row->size = size;
	row->dirty = true;
	term_move_to(t, t->cursor.x, t->cursor.y);
	t->ops->rearranged(t);
}
