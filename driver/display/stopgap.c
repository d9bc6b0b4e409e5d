// SPDX-License-Identifier: GPL-2.0
/*
 * The stopgap: the main pane's rows, shown at once with no thread, timer or interrupt.
 *
 * Any kernel message may be the last thing that the machine does. So each goes into rows that
 * stand in for the background's, until a draft that has the message is published. These rows draw
 * no glyph. A cell keeps what the thread last drew for it, or else gets one of the font's first
 * 256 glyphs. So a message looks the same before and after the thread has drawn it.
 *
 * The rows are a ring, and the chip finds the first by a pointer in memory. So the usual message
 * costs two rows and no access to a register, whatever the size of the screen.
 */
#include "internal.h"

/* How many colours and rare glyphs one update looks up. The rest are grey, and question marks. */
#define LOOKUPS		512

#define NO_STYLE	U64_MAX

/* Cells of these styles are blanks here. */
#define UNSEEN		(TERM_CONCEAL | TERM_WIDE_TAIL)

/* Where in the ring row @y of the screen is */
static int slot_of(const struct am8052_stopgap *s, int y)
{
	int slot = READ_ONCE(s->top) + y;

	return slot < AM8052_LIST_ROWS ? slot : slot - AM8052_LIST_ROWS;
}

/* A block is cut to fit the window on its row (3.4), so with windows the blocks do not turn. */
static struct am8052_row_block *block_of(struct am8052_display *d, int y)
{
	return &d->dma->stopgap.rows[d->stopgap.has_windows ? y : slot_of(&d->stopgap, y)];
}

static struct am8052_line_data *data_of(struct am8052_display *d, int y)
{
	return &d->dma->stopgap_lines[slot_of(&d->stopgap, y)];
}

static void set_format(struct am8052_display *d, struct am8052_row_block *block, int segments,
		       int size)
{
	am8052_point(d->core, (void *)(block->segments + segments), &d->dma->stopgap.formats[size],
		     0);
}

/* Makes @block a row of one segment, or an empty row if @data is NULL. */
static void link_whole(struct am8052_display *d, struct am8052_row_block *block,
		       const struct am8052_line_data *data, int cols)
{
	am8052_set_segment(d->core, block->segments, data ? data->codes : NULL,
			   data ? data->attrs : NULL, cols, false);
	set_format(d, block, 1, TERM_SINGLE);
}

void am8052_stopgap_init(struct am8052_display *d)
{
	struct am8052_row_block *rows = d->dma->stopgap.rows;

	for (int i = 0; i < AM8052_LIST_ROWS; i++) {
		am8052_point(d->core, &rows[i].next, &rows[(i + 1) % AM8052_LIST_ROWS],
			     POINTER_LNK);
		link_whole(d, &rows[i], NULL, 1);
	}
}

static __le16 attribute_for(struct am8052_display *d, u64 style)
{
	int bank = am8052_own_bank(d->screen), entry = -1;
	struct am8052_stopgap *s = &d->stopgap;
	struct am8052_pair pair;

	if (style == s->last_style)
		return s->last_attr;
	s->last_style = NO_STYLE;
	if (s->lookups-- > 0) {
		am8052_style_colours(&s->inks, style, &pair);
		entry = am8052_exact_entry(d, pair, bank);
		s->last_style = style;
	}
	if (entry < 0)
		entry = AM8052_GREY_ENTRY(bank);
	__set_bit(entry, s->uses.entries);
	s->last_attr = cpu_to_le16(am8052_attribute(entry, style));
	return s->last_attr;
}

/* The cell's bare character, if the font has that among its first 256 glyphs */
static int rough_code(struct am8052_display *d, struct term_cell cell)
{
	struct am8052_stopgap *s = &d->stopgap;
	u32 code = term_cell_code(cell);
	int index = -1;

	if (cell.style & UNSEEN)
		return BLANK_CODE;
	if (code - s->first_common < ARRAY_SIZE(s->common))
		return s->common[code - s->first_common];
	if (s->lookups-- > 0)
		index = am8052_typeface_find(d->screen->face, code);
	return index >= 0 && index < VRAM_BANK_GLYPHS ? index : s->common['?'];
}

/* Linux's VTs name each glyph by its number. */
static void find_common_codes(struct am8052_stopgap *s, const struct am8052_screen *screen)
{
	int missing = am8052_plain_code(screen->face, TERM_CELL('?', 0));

	s->first_common = screen == &screen->scene->vt ? AM8052_GLYPH_CODE : 0;
	for (int i = 0; i < ARRAY_SIZE(s->common); i++) {
		int code = am8052_plain_code(screen->face, TERM_CELL(s->first_common + i, 0));

		s->common[i] = code >= 0 ? code : missing >= 0 ? missing : BLANK_CODE;
	}
}

/* The line that the thread last drew for @row, if that can still be shown */
static const struct am8052_line *old_line(struct am8052_display *d, const struct term_row *row,
					  int cols)
{
	const struct am8052_line *line = row->cookie;

	return line && line->row == row && line->drawn && line->cols == cols &&
	       line->table == d->entries.table ? line : NULL;
}

/* The fast path: fills in the cells from @x on that have @style and a common character. */
static int fill_run(const struct am8052_stopgap *s, struct am8052_line_data *data,
		    const struct term_row *row, long x, u64 style, __le16 attr)
{
	u64 first = s->first_common;
	long end = row->length;

	for (; x < end && row->cell[x].style == style; x++) {
		u64 index = row->cell[x].text - first;

		if (index >= ARRAY_SIZE(s->common))
			break;
		data->codes[x] = s->common[index];
		data->attrs[x] = attr;
	}
	return x;
}

static noinline void fill_row(struct am8052_display *d, struct am8052_line_data *data,
			      struct term_row *row, int cols)
{
	const struct am8052_line *old = old_line(d, row, cols);
	bool plain = !old && !row->lit.to && !row->lit.pointer;

	for (int x = 0; x < cols;) {
		struct term_cell cell = am8052_shown_cell(row, x);

		if (old && old->cells[x].text == cell.text && old->cells[x].style == cell.style) {
			data->codes[x] = old->data->codes[x];
			data->attrs[x] = old->data->attrs[x];
			__set_bit(am8052_slot_at(d, old, x), d->stopgap.uses.glyphs);
			__set_bit(am8052_entry_at(old, x++), d->stopgap.uses.entries);
			continue;
		}
		data->codes[x] = rough_code(d, cell);
		data->attrs[x++] = attribute_for(d, cell.style);
		if (plain && x < row->length && row->cell[x].style == cell.style &&
		    !(cell.style & UNSEEN))
			x = fill_run(&d->stopgap, data, row, x, cell.style, d->stopgap.last_attr);
	}
	if (d->stopgap.has_windows || d->stopgap.view_x)
		memcpy(data->codes_from_1, data->codes + 1, cols - 1);
	/* The next update can now tell whether the row has changed. The thread copies it anyway. */
	if (row->dirty)
		term_row_copied(row, NULL);
}

/* The window on row @y or just above it, or else the main pane */
static struct am8052_pane *pane_on_row(struct am8052_display *d, int y)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(d->screen, pane)
		if (am8052_is_window(pane) && !pane->hidden && y >= pane->rect.y &&
		    y <= pane->rect.y + pane->rect.rows)
			return pane;
	return d->screen->panes[0];
}

static void link_row(struct am8052_display *d, int y, int size)
{
	struct am8052_pane *main = d->screen->panes[0];
	struct am8052_pane *over = d->stopgap.has_windows ? pane_on_row(d, y) : main;
	struct am8052_row_block *block = block_of(d, y);
	int cols = main->rect.cols, count = 0;

	/* A window's edges must fall between segments of the background (3.4). */
	for (int x = 0, end; x < cols; x = end) {
		end = cols;
		am8052_end_at_edge(&over->rect, x, &end);
		am8052_set_cells(d, &block->segments[count++], data_of(d, y), main->view_x + x,
				 end - x, end < cols);
	}
	set_format(d, block, count, over == main ? size : TERM_SINGLE);
}

/* Moves to the next part of the ring, since the chip may be reading this one. */
static void start_anew(struct am8052_display *d, const struct am8052_pane *main)
{
	struct am8052_stopgap *s = &d->stopgap;
	struct am8052_pane *pane;

	if (s->frame != am8052_frame(d->core)) {
		s->frame = am8052_frame(d->core);
		s->used = s->uses;
		s->uses = (struct am8052_in_use) {};
	}
	WRITE_ONCE(s->top, slot_of(s, main->rect.rows));
	memset(s->rows, 0, sizeof(s->rows));
	memset(s->sizes, TERM_ROW_SIZES, sizeof(s->sizes));
	s->last_style = NO_STYLE;
	s->cols = main->rect.cols;
	s->has_windows = false;
	am8052_for_each_pane(d->screen, pane)
		s->has_windows |= am8052_is_window(pane) && !pane->hidden;
	s->view_x = main->view_x;
	s->stale = false;
	find_common_codes(s, d->screen);
	am8052_inks_copy(&s->inks, &main->term);
	am8052_glyphs_prepare(d);
	am8052_set_formats(d, d->dma->stopgap.formats, d->entries.table);
}

/* If the text has scrolled, turns the ring to the row that is now the @first. */
static void turn_to(struct am8052_stopgap *s, const struct term_row *first, int rows)
{
	int count = 0;

	while (count < rows && s->rows[slot_of(s, count)] != first)
		count++;
	for (count %= rows; count; count--) {
		s->rows[slot_of(s, 0)] = NULL;
		WRITE_ONCE(s->top, slot_of(s, 1));
	}
}

static u16 cursor_word(struct am8052_display *d, const struct am8052_pane *main, int top)
{
	const struct term *t = &main->term;
	int x = t->cursor.x - main->view_x, y = t->cursor.y - top;

	if (!(t->modes & TERM_CURSOR_VISIBLE) || !am8052_rect_has(&main->rect, x, y))
		return CURSOR_NOWHERE;
	if (d->stopgap.has_windows && pane_on_row(d, y) != main &&
	    am8052_rect_has(&pane_on_row(d, y)->rect, x, y))
		return CURSOR_NOWHERE;
	return FIELD_PREP(CURSOR_X, x) | FIELD_PREP(CURSOR_Y, y);
}

/* Makes the rows those of the screen that has the chip. am8052_stopgap_link() has to follow. */
void am8052_stopgap_update(struct am8052_display *d)
{
	struct am8052_pane *main = d->screen->panes[0];
	int top = am8052_view_top(main), rows = main->rect.rows;
	struct am8052_stopgap *s = &d->stopgap;
	const struct term *t = &main->term;
	struct term_buffer buffer;

	if (s->stale || !s->up || s->view_x != main->view_x || main->back)
		start_anew(d, main);
	else
		turn_to(s, term_row(t, top), rows);

	s->lookups = LOOKUPS;
	buffer = *t->buffer;
	for (int y = 0, slot = s->top; y < rows; y++, slot = (slot + 1) % AM8052_LIST_ROWS) {
		struct term_row *row = *term_slot(&buffer, top + y);

		if (s->rows[slot] == row && !row->dirty)
			continue;
		s->rows[slot] = row;
		fill_row(d, data_of(d, y), row, t->cols);
		if (s->sizes[slot] != row->size && !s->has_windows)
			link_row(d, y, row->size);
		s->sizes[slot] = row->size;
	}
	for (int y = 0; y < rows && s->has_windows; y++)
		link_row(d, y, s->sizes[slot_of(s, y)]);
	s->cursor = cursor_word(d, main, top);
	s->has_cursor = d->screen->focus == main || d->unlinked;
	s->in_draft = false;
	s->up = true;
}

/* Adds the glyphs and entries of the rows that the chip may still be showing. */
void am8052_stopgap_add_uses(struct am8052_display *d, struct am8052_in_use *in_use)
{
	struct am8052_stopgap *s = &d->stopgap;

	if (!s->up && !d->relist && !d->unlinked && am8052_settled(d->core)) {
		s->uses = (struct am8052_in_use) {};
		s->used = s->uses;
	}
	for (int i = 0; i < ARRAY_SIZE(in_use->glyphs); i++)
		in_use->glyphs[i] |= s->uses.glyphs[i] | s->used.glyphs[i];
	for (int i = 0; i < ARRAY_SIZE(in_use->entries); i++)
		in_use->entries[i] |= s->uses.entries[i] | s->used.entries[i];
}

/* Takes the window that scrolls a region out of @head's list, where it would hide new text. */
static void drop_scrolling_window(struct am8052_list_head *head)
{
	for (int n = 0; n < ARRAY_SIZE(head->windows); n++) {
		struct crtc_window_block *block = &head->windows[n];

		if (!(le16_to_cpu(block->first_row.upper) & POINTER_SCW))
			continue;
		if (block->next.lower && n + 1 < ARRAY_SIZE(head->windows))
			*block = block[1];
		else
			WRITE_ONCE(block->rows, cpu_to_le16(SPAN_FIRST | SPAN_LAST));
		return;
	}
}

/*
 * Has the chip end a scroll by itself, since stopping it would blank a frame. It looks at SSE only
 * when a row has gone by. Told that the rows are one scan line high, it finds a row that moves up
 * gone in the next frame. One that moves down goes on at top speed.
 */
static void end_scroll(struct am8052_display *d, int head)
{
	struct crtc_main_block *main = &d->dma->heads[AM8052_BACKGROUND][head].main;
	u16 control = le16_to_cpu(main->control) & ~(CONTROL_SSE | CONTROL_SLOW);

	WRITE_ONCE(main->control, cpu_to_le16(control | CONTROL_RATE));
	if (d->scroller.run.up)
		WRITE_ONCE(main->height, 0);
	if (d->scroller.layer == AM8052_WINDOWS)
		drop_scrolling_window(&d->dma->heads[AM8052_WINDOWS][head]);
}

/* Points both heads of the background at the rows. Call again whenever a list has been built. */
void am8052_stopgap_link(struct am8052_display *d)
{
	const struct am8052_screen *screen = READ_ONCE(d->screen);
	struct am8052_stopgap *s = &d->stopgap;
	bool scrolls = am8052_stopgap_ends_scroll(d);

	if (!s->up || !screen)
		return;
	/* Until a scroll down has ended, a part of one more row is in view. */
	if (scrolls) {
		link_whole(d, block_of(d, screen->panes[0]->rect.rows), NULL, 1);
		s->stale = true;
	}
	dma_wmb();
	for (int head = 0; head < 2; head++) {
		struct crtc_main_block *main = &d->dma->heads[AM8052_BACKGROUND][head].main;

		am8052_point(d->core, &main->first_row, block_of(d, 0), 0);
		if (s->has_cursor)
			WRITE_ONCE(main->cursor, cpu_to_le16(s->cursor));
		if (scrolls)
			end_scroll(d, head);
	}
}

/* Begins with the snapshot, as far as that can be read while another may be changing it. */
static void copy_snapshot(struct am8052_display *d, int rows)
{
	const struct am8052_layer *layer = &d->layers[AM8052_BACKGROUND];
	int live = READ_ONCE(layer->live);

	memcpy(d->dma->stopgap.formats, layer->lists[live][layer->named[live]].data->formats,
	       sizeof(d->dma->stopgap.formats));
	for (int y = 0; y < rows; y++) {
		const struct am8052_line *line = READ_ONCE(d->snapshots[0].lines[y]);

		if (line)
			*data_of(d, y) = d->dma->lines[line - d->lines];
	}
}

/* Scrolls by a row, and returns the empty one at the bottom. */
static struct am8052_line_data *new_row(struct am8052_display *d, int rows, int bank)
{
	struct am8052_line_data *data = data_of(d, rows);

	memset(data->codes, BLANK_CODE, sizeof(data->codes));
	for (int x = 0; x < ARRAY_SIZE(data->attrs); x++)
		data->attrs[x] = cpu_to_le16(am8052_attribute(AM8052_GREY_ENTRY(bank), 0));
	WRITE_ONCE(d->stopgap.top, slot_of(&d->stopgap, 1));
	return data;
}

/*
 * For a message that cannot get the board's lock, whose holder may never let go: adds it at the
 * bottom of the screen. The holder may also go on at any moment. So this writes only the stopgap
 * and the heads, and follows no pointer to anything that could be freed. As on a VGA, each byte
 * is the number of its glyph. The caller must wake the display once it has the lock.
 */
void am8052_display_scribble(struct am8052_screen *screen, const u8 *text, size_t len)
{
	struct am8052_display *d = am8052_display_of(screen);
	int cols = READ_ONCE(screen->panes[0]->rect.cols), x = cols;
	int rows = READ_ONCE(screen->panes[0]->rect.rows);
	struct am8052_stopgap *s = &d->stopgap;
	struct am8052_line_data *data = NULL;

	if (READ_ONCE(d->screen) != screen || READ_ONCE(d->unlinked))
		return;
	if (!s->up)
		copy_snapshot(d, rows);
	for (; len; len--, text++) {
		if (*text == '\n') {
			x = cols;
			continue;
		}
		if (x == cols) {
			data = new_row(d, rows, am8052_own_bank(screen));
			x = 0;
		}
		data->codes[x++] = *text < ' ' ? BLANK_CODE : *text;
	}

	s->has_windows = false;
	for (int y = 0; y < rows; y++)
		link_whole(d, block_of(d, y), data_of(d, y), cols);
	s->cursor = CURSOR_NOWHERE;
	s->has_cursor = true;
	s->in_draft = false;
	s->stale = true;
	s->up = true;
	am8052_stopgap_link(d);
}
