// SPDX-License-Identifier: GPL-2.0
/*
 * Building the chip's lists for a screen of text (2.5), and handing them over.
 *
 * The background and the windows each have a live list and a spare. The chip reads the
 * live one while the spare is built, and one register write swaps them.
 *
 * During a smooth scroll the spare is in the soft pointer, so the chip may read both. Each
 * list therefore has a twin under the same head (struct am8052_layer). The twin is built,
 * and swapped in by the head's pointer to the first row, which the chip reads once a frame.
 * Either way, no row that the chip can see is edited.
 */
#include "internal.h"

#define FORMAT_PANNED	TERM_ROW_SIZES

/* A hardware window: a pane, or the region that scrolls in the main pane */
struct overlay {
	struct am8052_pane *pane;
	struct am8052_rect rect;
	struct am8052_rect area;	/* what it shows of the pane's view */
};

struct layout {
	int count;
	struct overlay overlays[AM8052_MAX_WINDOWS + 1];	/* from the top down */
};

/*
 * Rows for a list: @area of the pane's view, as it is after @done steps of the queue. If a step
 * is @entering, that is the last of those steps, and the row that it pushes out is one row more.
 */
struct excerpt {
	struct am8052_pane *pane;
	struct am8052_rect area;
	int done;
	const struct am8052_step *entering;
};

void am8052_lists_init(struct am8052_display *d)
{
	for (int layer = 0; layer < 2; layer++) {
		for (int i = 0; i < 4; i++) {
			struct am8052_list_data *data = layer == AM8052_WINDOWS ?
				&d->dma->window_lists[i / 2][i % 2] :
				&d->dma->background_lists[i / 2][i % 2];
			struct am8052_list *list = &d->layers[layer].lists[i / 2][i % 2];

			list->head = &d->dma->heads[layer][i / 2];
			list->data = data;
			am8052_point(d->core, &data->end.next, &data->end, 0);
			am8052_set_segment(d->core, &data->end.segment, NULL, NULL, 1, false);
		}
	}
}

static struct am8052_list *named_list(struct am8052_display *d, enum am8052_layer_id id, bool live)
{
	struct am8052_layer *layer = &d->layers[id];
	int head = live ? layer->live : !layer->live;

	return &layer->lists[head][layer->named[head]];
}

static void release(struct am8052_display *d, struct am8052_list *list)
{
	int i;

	if (!list->count)
		return;
	for_each_set_bit(i, list->held, AM8052_LINES)
		am8052_line_put(&d->lines[i]);
	bitmap_zero(list->held, AM8052_LINES);
	list->count = 0;
}

/* Releases the lines of the old lists, once the chip has stopped reading them. */
void am8052_lists_retire(struct am8052_display *d)
{
	for (int id = 0; id < 2 && am8052_settled(d->core); id++) {
		struct am8052_layer *layer = &d->layers[id];

		for (int head = 0; head < 2; head++)
			release(d, &layer->lists[head][!layer->named[head]]);
		if (!am8052_armed(&d->scroller) || d->scroller.layer != id)
			release(d, named_list(d, id, false));
	}
}

static void add_overlay(struct layout *layout, struct overlay overlay)
{
	int i = layout->count++;

	for (; i && layout->overlays[i - 1].rect.y > overlay.rect.y; i--)
		layout->overlays[i] = layout->overlays[i - 1];
	layout->overlays[i] = overlay;
}

static void find_layout(struct am8052_display *d, struct layout *layout)
{
	const struct am8052_scroller *s = &d->scroller;
	struct am8052_pane *pane;

	layout->count = 0;
	am8052_for_each_pane(d->screen, pane)
		if (am8052_is_window(pane) && !pane->hidden)
			add_overlay(layout, (struct overlay) {
				pane, pane->rect, { 0, 0, pane->rect.cols, pane->rect.rows },
			});

	if (am8052_running(s) && s->layer == AM8052_WINDOWS && !am8052_is_window(s->run.pane))
		add_overlay(layout, (struct overlay) { s->run.pane, s->run.area, s->run.area });
}

/* When the background scrolls, a window reaches into the row below it too. */
static const struct am8052_rect *overlay_on_row(const struct layout *layout, int y)
{
	for (int i = 0; i < layout->count; i++) {
		const struct am8052_rect *rect = &layout->overlays[i].rect;

		if (y >= rect->y && y <= rect->y + rect->rows)
			return rect;
	}
	return NULL;
}

static u16 format_word(int top, int start, int end)
{
	return FIELD_PREP(FORMAT_TOP, top) | FIELD_PREP(FORMAT_START, start) |
	       FIELD_PREP(FORMAT_END, end);
}

void am8052_set_formats(const struct am8052_display *d, struct crtc_format *formats, int table)
{
	static const u16 doubling[AM8052_FORMATS] = {
		[TERM_DOUBLE_TOP] = FORMAT_DOUBLE_TOP,
		[TERM_DOUBLE_BOTTOM] = FORMAT_DOUBLE_BOTTOM,
	};
	u8 shape = d->snapshots[d->screen->focus->slot].cursor.shape;
	int last = d->screen->face->height - 1;
	int underline = max(last - 1, 0);

	for (int i = 0; i < AM8052_FORMATS; i++) {
		int row = FIELD_PREP(ROW_TABLE, table), dummy = 0;

		if (i == FORMAT_PANNED) {
			row |= ROW_BLANK_DELAY;
			dummy = AM8052_DUMMY_DOTS - d->screen->panes[0]->view_dots;
		} else if (i != TERM_SINGLE) {
			row |= ROW_DOUBLE_WIDTH;
		}
		formats[i] = (struct crtc_format) {
			cpu_to_le16(format_word(last, 0, last)),
			cpu_to_le16(format_word(dummy, 0, last)),
			cpu_to_le16(format_word(row, 0, last)),
			cpu_to_le16(format_word(0, shape == TERM_CURSOR_UNDERLINE ? underline : 0,
						last)),
			cpu_to_le16(format_word(0, underline, last / 2) | doubling[i]),
		};
	}
}

static int rows_of(const struct excerpt *e)
{
	return e->area.rows + !!e->entering;
}

/* The line at column @x of the excerpt's row @i. For @end, see am8052_queue_line_at(). */
static struct am8052_line *line_at(const struct excerpt *e, int x, int i, int *end)
{
	int y = i - (e->entering && e->entering->up);

	if (e->entering && (y < 0 || y == e->area.rows))
		return e->entering->departed;
	return am8052_queue_line_at(e->pane, e->done, x, e->area.y + y, end);
}

/* Points a segment at @count cells of a line, from column @x on. */
void am8052_set_cells(struct am8052_display *d, struct crtc_segment *segment,
		      const struct am8052_line_data *data, int x, int count, bool more)
{
	am8052_set_segment(d->core, segment, x & 1 ? &data->codes_from_1[x - 1] : &data->codes[x],
			   &data->attrs[x], count, more);
}

/* Likewise for one of the list's segments. The list then holds the line. */
static void set_text(struct am8052_display *d, struct am8052_list *list,
		     struct crtc_segment *segment, struct am8052_line *line, int x, int count,
		     bool more)
{
	if (!__test_and_set_bit(line - d->lines, list->held))
		am8052_line_hold(line);
	am8052_set_cells(d, segment, line->data, x, count, more);
}

/* Counts the row that has been filled, and links it to the next, or to the end if it is @last. */
static void finish_row(struct am8052_display *d, struct am8052_list *list, int segments, int format,
		       bool last)
{
	struct am8052_list_data *data = list->data;
	struct am8052_row_block *row = &data->rows[list->count++];

	am8052_point(d->core, &row->next, last ? (void *)&data->end : row + 1, POINTER_LNK);
	am8052_point(d->core, (void *)(row->segments + segments), &data->formats[format], 0);
}

/*
 * Fills the list's next row from the excerpt's row @i, and returns how many segments that took.
 * One ends wherever the line changes, and at the edges of the @window over it, if any (3.4).
 */
static int split_row(struct am8052_list *list, const struct excerpt *e, int i,
		     const struct am8052_rect *window)
{
	struct crtc_segment *segments = list->data->rows[list->count].segments;
	int row_end = e->area.x + e->area.cols, count = 0, end;

	for (int x = e->area.x; x < row_end; x = end) {
		struct am8052_line *line;

		end = row_end;
		line = line_at(e, x, i, &end);
		if (window)
			am8052_end_at_edge(window, x, &end);
		set_text(am8052_display_of(e->pane->screen), list, &segments[count++], line,
			 e->pane->view_x + x, end - x, end < row_end);
	}
	return count;
}

/*
 * A row's attributes and its dummy character would act on a window as well, so a row under
 * one is single size and pans by whole cells. So is a row that is made of several lines.
 */
static void add_background_row(struct am8052_list *list, const struct excerpt *e,
			       const struct am8052_rect *window)
{
	struct am8052_pane *pane = e->pane;
	struct am8052_display *d = am8052_display_of(pane->screen);
	int i = list->count, cols = e->area.cols, end = cols;
	struct crtc_segment *segments = list->data->rows[i].segments;
	struct am8052_line *line = line_at(e, 0, i, &end);
	int count = 1, format = line->size;

	if (end < cols || (window && (window->cols < cols || i < window->y + window->rows))) {
		count = split_row(list, e, i, window);
		format = TERM_SINGLE;
	} else if (pane->view_dots && format == TERM_SINGLE && !window) {
		am8052_set_segment(d->core, segments, NULL, NULL, 1, true);
		set_text(d, list, segments + 1, line, pane->view_x, cols + 1, false);
		count = 2;
		format = FORMAT_PANNED;
		list->cursor_x += i == list->cursor_y;
	} else {
		set_text(d, list, segments, line,
			 format == TERM_SINGLE ? pane->view_x : pane->view_x / 2, cols, false);
	}
	finish_row(d, list, count, format, i == rows_of(e) - 1);
}

/* The cursor stays with its text, which may not have scrolled to its place yet. */
static void find_cursor(struct am8052_display *d, struct am8052_list *list, const struct excerpt *e)
{
	const struct am8052_snapshot *snapshot = &d->snapshots[0];
	int view_x = e->pane->view_x, end = 0;
	const struct am8052_line *line;

	list->cursor_y = -1;
	if (snapshot->cursor.y < 0 || snapshot->cursor.y >= snapshot->count)
		return;
	line = snapshot->lines[snapshot->cursor.y];
	list->cursor_x = snapshot->cursor.x - (line->size == TERM_SINGLE ? view_x : view_x / 2);
	for (int i = 0; i < rows_of(e) && list->cursor_x >= 0 && list->cursor_y < 0; i++)
		if (line_at(e, min(list->cursor_x, e->area.cols - 1), i, &end) == line)
			list->cursor_y = i;
}

static void build_background(struct am8052_display *d, const struct layout *layout,
			     struct am8052_list *list, int done, const struct am8052_step *entering)
{
	struct am8052_pane *pane = d->screen->panes[0];
	struct excerpt whole = { pane, pane->rect, done, entering };
	struct crtc_main_block *main = &list->head->main;

	find_cursor(d, list, &whole);
	for (int i = 0; i < rows_of(&whole); i++)
		add_background_row(list, &whole, overlay_on_row(layout, i));

	dma_wmb();
	am8052_point(d->core, &main->first_row, list->data->rows, 0);
	main->fill = cpu_to_le16(BLANK_CODE);
	main->height = cpu_to_le16(FIELD_PREP(FORMAT_TOP, d->screen->face->height - 1));
}

static void build_windows(struct am8052_display *d, const struct layout *layout,
			  struct am8052_list *list, int done, const struct am8052_step *entering)
{
	const struct am8052_scroller *s = &d->scroller;

	for (int n = 0; n < layout->count; n++) {
		struct crtc_window_block *block = &list->head->windows[n];
		const struct overlay *o = &layout->overlays[n];
		bool scrolls = am8052_running(s) && s->layer == AM8052_WINDOWS &&
			       s->run.pane == o->pane;
		struct excerpt e = { o->pane, o->area, done, scrolls ? entering : NULL };
		int start = list->count;

		for (int i = 0; i < rows_of(&e); i++)
			finish_row(d, list, split_row(list, &e, i, NULL), TERM_SINGLE,
				   i == rows_of(&e) - 1);

		dma_wmb();
		am8052_point(d->core, &block->first_row, &list->data->rows[start],
			     scrolls ? POINTER_SCW : 0);
		am8052_point(d->core, &block->next, n + 1 < layout->count ? block + 1 : NULL, 0);
		block->rows = cpu_to_le16(FIELD_PREP(SPAN_FIRST, o->rect.y) |
					  FIELD_PREP(SPAN_LAST, o->rect.y + o->rect.rows - 1));
		block->columns = cpu_to_le16(FIELD_PREP(SPAN_FIRST, o->rect.x) |
					     FIELD_PREP(SPAN_LAST, o->rect.x + o->rect.cols - 1));
	}
}

/*
 * Builds the twin of a layer's live or spare list, and points the head at it. Doing so twice
 * in one frame would overwrite rows that the chip is reading. For @done, see struct excerpt.
 */
void am8052_list_build(struct am8052_display *d, enum am8052_layer_id id, bool live, int done,
		       const struct am8052_step *entering)
{
	struct am8052_layer *layer = &d->layers[id];
	struct am8052_list *list;
	struct layout layout;

	layer->named[live ? layer->live : !layer->live] ^= 1;
	list = named_list(d, id, live);
	release(d, list);
	find_layout(d, &layout);
	am8052_set_formats(d, list->data->formats, d->table);
	if (id == AM8052_BACKGROUND)
		build_background(d, &layout, list, done, entering);
	else
		build_windows(d, &layout, list, done, entering);
}

static u16 cursor_word(int x, int y)
{
	return FIELD_PREP(CURSOR_X, x) | FIELD_PREP(CURSOR_Y, y);
}

/* The cursor moves with the background's rows, but not with a window's (2.6.5). */
static u16 place_cursor(struct am8052_display *d, const struct am8052_list *list)
{
	const struct am8052_pane *pane = d->screen->focus;
	const struct am8052_snapshot *snapshot = &d->snapshots[pane->slot];
	bool scrolling = am8052_running(&d->scroller);
	int x = snapshot->cursor.x, y = snapshot->cursor.y;
	struct layout layout;

	if (am8052_is_window(pane) && (scrolling || y < 0 || y >= snapshot->count))
		return CURSOR_NOWHERE;
	if (am8052_is_window(pane))
		return cursor_word(pane->rect.x + x, pane->rect.y + y);
	if (!list->count || list->cursor_y < 0)
		return CURSOR_NOWHERE;

	find_layout(d, &layout);
	for (int i = 0; i < layout.count; i++)
		if (am8052_rect_has(&layout.overlays[i].rect, list->cursor_x, list->cursor_y))
			return CURSOR_NOWHERE;
	return cursor_word(list->cursor_x, list->cursor_y);
}

static u16 blink_control(const struct am8052_display *d)
{
	bool blinks = d->snapshots[d->screen->focus->slot].cursor.blinks;
	const struct am8052_blink *blink = &d->screen->blink;

	return FIELD_PREP(CONTROL_CUB, ilog2(blink->cursor_frames / 16)) |
	       FIELD_PREP(CONTROL_CHB, ilog2(blink->text_frames / 16)) |
	       (blink->cursor_percent == 50 ? CONTROL_CUD : 0) |
	       (blink->text_percent == 50 ? CONTROL_CHD : 0) |
	       (blinks && !timer_pending(&d->typing) ? CONTROL_CXYBE : 0);
}

/* The cursor and the control bits are one word each, so they may change while the chip runs. */
void am8052_update_main_block(struct am8052_display *d, bool live, u16 scroll)
{
	struct am8052_list *list = named_list(d, AM8052_BACKGROUND, live);

	WRITE_ONCE(list->head->main.cursor, cpu_to_le16(place_cursor(d, list)));
	WRITE_ONCE(list->head->main.control, cpu_to_le16(blink_control(d) | scroll));
}

/* What TOP or TOW has to point at */
static const void *head_of(struct am8052_display *d, enum am8052_layer_id id, bool live)
{
	const struct am8052_list *list = named_list(d, id, live);

	if (id == AM8052_BACKGROUND)
		return &list->head->main;
	return list->count ? list->head->windows : NULL;
}

void am8052_write_soft_pointer(struct am8052_display *d, enum am8052_layer_id id)
{
	am8052_write_pointer(d->core, id == AM8052_BACKGROUND ? CRTC_TOP_SOFT : CRTC_TOW_SOFT,
			     head_of(d, id, false));
}

/* Makes a layer's spare list the live one. */
void am8052_flip(struct am8052_display *d, enum am8052_layer_id id)
{
	const void *old = head_of(d, id, true), *head = head_of(d, id, false);

	d->layers[id].live ^= 1;
	if (!head && !old)
		return;
	am8052_write_pointer(d->core, id == AM8052_WINDOWS ? CRTC_TOW_HARD : CRTC_TOP_HARD, head);
	am8052_note_flip(d->core, id == AM8052_WINDOWS ? "windows" : "background");
}
