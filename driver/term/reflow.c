// SPDX-License-Identifier: GPL-2.0
/*
 * Changing an engine's size, and breaking its lines anew.
 *
 * The screen moves to a new ring at once, and the engine takes output again from then on. The
 * history follows in steps, from its newest rows to its oldest. Each old row is freed as soon as
 * it has been read, so there is never a second copy of the text. Output between the steps does
 * not change the old rows, but it may push the oldest of them out.
 */
#include "internal.h"

/* Cells that one step reads. A longer line gets a short row where two steps meet. */
#define STEP_CELLS	8192

/* A row costs far more than a cell, so the narrowest screens take shorter steps. */
#define STEP_ROWS	2048

/*
 * A full pool gives up this many of its oldest blocks at a time. One by one, they would alternate
 * with those that the step frees, and no row could run on from a block into its neighbour.
 */
#define BLOCKS_AT_ONCE	8

/* Places that move with the text */
enum { MARK_CURSOR, MARK_SAVED, MARK_TOP, MARKS };

struct mark {
	int x, y;		/* @x is one past the row's end if a wrap is pending */
};

/* Reads old rows, and cuts their text into new ones. */
struct flow {
	const struct term_buffer *from;
	int cols;		/* of the new rows */
	int x, y, end;		/* the next old cell, and the old row to stop before */
	int length;		/* of the text in old row @y */
	int made;		/* new rows so far */
	const struct mark *marks;	/* may be NULL */
	struct mark *moved;	/* their new places; @y counts as @made does */
};

static struct term_row *old_row(const struct flow *f, int y)
{
	return *term_slot(f->from, y);
}

/* The blanks before the cursor count as text, as after a prompt. */
static void begin_old_row(struct flow *f, int y)
{
	f->x = 0;
	f->y = y;
	if (y == f->end)
		return;
	f->length = term_text_length(old_row(f, y));
	if (f->marks && f->marks[MARK_CURSOR].y == y)
		f->length = clamp(f->marks[MARK_CURSOR].x, f->length, (int)old_row(f, y)->length);
}

/*
 * The next old cell goes to column @x. A mark further on in its row may not fit there,
 * but is then moved again with the next new row.
 */
static void move_marks(struct flow *f, int x)
{
	for (int i = 0; i < MARKS; i++) {
		const struct mark *mark = &f->marks[i];

		if (mark->y == f->y && mark->x >= f->x)
			f->moved[i] = (struct mark) { x + mark->x - f->x, f->made };
	}
}

/* Coloured blanks after a line's text stay as far as they fit, and never wrap. */
static int count_blanks(const struct term_row *row, int from, int room)
{
	int end = min(from + room, (int)row->length);

	while (end > from && !row->cell[end - 1].style)
		end--;
	return end - from;
}

/* Makes the next new row in @to, or with NULL only skips it. Returns its length. */
static int flow_row(struct flow *f, struct term_row *to)
{
	const struct term_row *row = old_row(f, f->y);
	/* A wide character must fit. */
	u8 size = f->cols < 4 ? TERM_SINGLE : row->size;
	int room = size == TERM_SINGLE ? f->cols : f->cols / 2, length = 0;
	bool wraps, more;

	do {
		int left = f->length - f->x, count = min(left, room - length);

		if (count && count < left && (row->cell[f->x + count].style & TERM_WIDE_TAIL))
			count--;
		if (f->marks && f->y >= 0)
			move_marks(f, length);
		wraps = count < left || row->wrap;
		if (!wraps)
			count += count_blanks(row, f->length, room - length - count);
		if (to)
			term_copy_cells(&to->cell[length], &row->cell[f->x], count);
		length += count;
		f->x += count;
		if (count < left)
			break;

		begin_old_row(f, f->y + 1);
		more = wraps && f->y < f->end && old_row(f, f->y)->size == row->size;
		if (more)
			row = old_row(f, f->y);
	} while (more);

	if (to) {
		to->dirty = true;
		to->size = size;
		to->length = length;
		to->wrap = wraps ? length : 0;
	}
	f->made++;
	return length;
}

/* Where the step that ends before old row @end begins: at the start of a line, if one is near */
static int step_start(const struct term_reflow *reflow, int end)
{
	int most = min(STEP_CELLS, STEP_ROWS * reflow->cols);
	const struct term_buffer *b = &reflow->old;
	int cells = 0, y = end, start = end + 1;

	for (; y > -b->history && cells < most; y--) {
		const struct term_row *above = *term_slot(b, y - 1);

		if (!above->wrap && y < end)
			start = y;
		/* A row costs some work, however short. */
		cells += above->length + 2;
	}
	return y == -b->history || start > end ? y : start;
}

/* Returns a copy of @made in the pool, or NULL if there is no room. */
static struct term_row *pack_row(struct term *t, const struct term_row *made)
{
	struct term_row *row = term_pack_row(t, made);

	if (row)
		return row;
	while (t->pool.free < BLOCKS_AT_ONCE && term_drop_old_row(t))
		;
	return term_pack_row(t, made);
}

/* If there is no room for all of a step's rows, its oldest go, and it is the last to move any. */
static void move_step(struct term *t)
{
	struct term_reflow *reflow = &t->reflow;
	struct term_buffer *b = &t->main;
	struct flow flow = { .from = &reflow->old, .cols = reflow->cols, .end = reflow->end };
	struct term_row *made = (struct term_row *)reflow->scratch;
	struct flow trial;
	int first, next;

	reflow->end = step_start(reflow, reflow->end);
	begin_old_row(&flow, reflow->end);
	for (trial = flow; trial.y < trial.end;)
		flow_row(&trial, NULL);

	/* The new rows from @first up to @next are in the ring. Both count back from its end. */
	first = -min(trial.made, term_free_slots(t));
	for (next = -trial.made; next < 0; next++) {
		struct term_row *row;
		int from = flow.y;

		flow_row(&flow, made);
		term_free_old_rows(t, from, flow.y);
		if (next < first)
			continue;
		while (!(row = pack_row(t, made)) && first < next)
			term_free_row(t, *term_slot(b, first++ - b->kept));
		*term_slot(b, next - b->kept) = row;
		first += !row;
	}
	reflow->closed = -first < trial.made;
	b->packed -= first;
	b->kept -= first;
	b->history -= first;
}

bool term_reflow_step(struct term *t)
{
	struct term_reflow *reflow = &t->reflow;

	if (!reflow->closed && reflow->end > -reflow->old.history) {
		move_step(t);
		return true;
	}
	for (int n = 0; n < STEP_CELLS / 2; n++) {
		if (!term_drop_old_row(t)) {
			term_end_packing(t);
			*reflow = (struct term_reflow) { };
			return false;
		}
	}
	return true;
}

static struct mark mark_of(const struct term_cursor *cursor, int rows)
{
	return (struct mark) { cursor->x + cursor->wrap_pending, min(cursor->y, rows - 1) };
}

static void move_to_mark(struct term *t, struct term_cursor *cursor, struct mark mark, int top)
{
	int cols;

	cursor->y = clamp(mark.y - top, 0, t->rows - 1);
	cols = term_row_cols(t, *term_slot(&t->main, cursor->y));
	cursor->x = min(mark.x, cols - 1);
	cursor->wrap_pending = mark.x == cols;
}

/*
 * The first new row that is on the screen. The text at the top stays there, unless some
 * would fall off the bottom. A screen that was full takes rows back from the history.
 */
static int choose_top(const struct term *t, const struct flow *done, int old_rows)
{
	int top = done->moved[MARK_TOP].y;

	if (done->marks[MARK_CURSOR].y == old_rows - 1)
		top = min(top, done->moved[MARK_CURSOR].y - (old_rows - 1));
	return max(max(top, done->made - t->rows), 0);
}

/* The last old row from which the remaining text more than fills the new screen, or 0 */
static int first_needed(const struct term *t, const struct flow *flow)
{
	int y = flow->end;

	for (int cells = 0; y > 0 && cells <= t->rows * t->cols;)
		cells += term_text_length(old_row(flow, --y));
	return y;
}

static void flow_screen(struct term *t, struct term_reflow *reflow, int old_rows)
{
	bool alt = t->modes & TERM_ALT_SCREEN;
	struct mark moved[MARKS] = { }, marks[MARKS] = {
		[MARK_CURSOR] = mark_of(alt ? &t->saved[0] : &t->cursor, old_rows),
		[MARK_SAVED] = mark_of(&t->saved[0], old_rows),
	};
	struct flow trial, flow = {
		.from = &reflow->old, .cols = t->cols, .end = old_rows,
		.marks = marks, .moved = moved,
	};
	struct term_row *half_read;
	int top, read;

	while (flow.end - 1 > marks[MARK_CURSOR].y &&
	       !count_blanks(old_row(&flow, flow.end - 1), 0, TERM_MAX_COLS) &&
	       !term_text_length(old_row(&flow, flow.end - 1)))
		flow.end--;
	begin_old_row(&flow, step_start(reflow, first_needed(t, &flow)));
	for (trial = flow; trial.y < trial.end;)
		flow_row(&trial, NULL);
	if (marks[MARK_SAVED].y >= flow.end)
		moved[MARK_SAVED] = (struct mark) {
			marks[MARK_SAVED].x, trial.made + marks[MARK_SAVED].y - flow.end
		};

	top = choose_top(t, &trial, old_rows);
	flow.moved = (struct mark[MARKS]) { };
	while (flow.made < top)
		flow_row(&flow, NULL);
	half_read = old_row(&flow, flow.y);
	read = flow.x;
	reflow->end = flow.y + !!read;

	for (int y = 0; y < t->rows; y++) {
		struct term_row *row = *term_slot(&t->main, y);

		term_fill_row(t, row, flow.y < flow.end ? flow_row(&flow, row) : 0, TERM_BLANK);
		row->length = t->cols;
	}
	/* The end of this row is on the new screen, so keep the steps from copying it again. */
	if (read) {
		half_read->length = read;
		half_read->wrap = read;
	}

	move_to_mark(t, &t->saved[0], moved[MARK_SAVED], top);
	if (!alt)
		move_to_mark(t, &t->cursor, moved[MARK_CURSOR], top);
}

static void copy_alt_screen(struct term *t, const struct term_buffer *old, int old_rows)
{
	for (int y = 0; y < old_rows; y++) {
		const struct term_row *from = *term_slot(old, y);

		memcpy(*term_slot(&t->alt, y), from, term_row_bytes(from->length));
	}
}

/* Programs redraw the alternate screen, so it is cut as by term_resize(). */
static void cut_alt_screen(struct term *t, int old_rows)
{
	bool alt = t->modes & TERM_ALT_SCREEN;
	int lost = term_resize_buffer(t, &t->alt, old_rows, alt ? t->cursor.y : 0);

	t->saved[1].y = max(t->saved[1].y - lost, 0);
	t->saved[1].wrap_pending = false;
	if (alt)
		term_move_to(t, t->cursor.x + t->cursor.wrap_pending, t->cursor.y - lost);
}

void term_reflow_begin(struct term *t, const struct term_storage *storage, int cols, int rows)
{
	int old_rows = t->rows, old_stored_rows = t->storage.rows;
	struct term_reflow *reflow = &t->reflow;
	struct term_buffer old_alt = t->alt;

	*reflow = (struct term_reflow) {
		.old = t->main, .in_place = storage->memory == t->storage.memory,
	};
	term_init_buffers(t, storage);
	term_set_size(t, cols, rows);
	reflow->cols = t->cols;

	flow_screen(t, reflow, old_rows);
	term_free_old_rows(t, reflow->end, old_stored_rows);
	if (!reflow->in_place)
		copy_alt_screen(t, &old_alt, old_rows);
	cut_alt_screen(t, old_rows);
	t->ops->rearranged(t);
}
