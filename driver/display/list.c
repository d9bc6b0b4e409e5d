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
	int first;		/* its top row in the pane's view */
};

struct layout {
	int count;
	struct overlay overlays[AM8052_MAX_WINDOWS + 1];	/* from the top down */
};

void am8052_lists_init(struct am8052_display *d)
{
	for (int layer = 0; layer < 2; layer++) {
		for (int i = 0; i < 4; i++) {
			struct am8052_list_data *data = &d->dma->lists[layer][i / 2][i % 2];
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

static void release(struct am8052_list *list)
{
	am8052_lines_release(list->lines, &list->count);
}

/* Releases the lines of the old lists, once the chip has stopped reading them. */
void am8052_lists_retire(struct am8052_display *d)
{
	for (int id = 0; id < 2 && am8052_settled(d->core); id++) {
		struct am8052_layer *layer = &d->layers[id];

		for (int head = 0; head < 2; head++)
			release(&layer->lists[head][!layer->named[head]]);
		if (!am8052_armed(&d->scroller) || d->scroller.layer != id)
			release(named_list(d, id, false));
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
			add_overlay(layout, (struct overlay) { pane, pane->rect, 0 });

	if (am8052_running(s) && s->layer == AM8052_WINDOWS && !am8052_is_window(s->run.pane))
		add_overlay(layout, (struct overlay) {
			s->run.pane,
			{ 0, s->run.top, s->run.pane->rect.cols, s->run.bottom - s->run.top + 1 },
			s->run.top,
		});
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

static void set_formats(const struct am8052_display *d, struct crtc_format *formats)
{
	static const u16 doubling[AM8052_FORMATS] = {
		[TERM_DOUBLE_TOP] = FORMAT_DOUBLE_TOP,
		[TERM_DOUBLE_BOTTOM] = FORMAT_DOUBLE_BOTTOM,
	};
	u8 shape = d->snapshots[d->screen->focus->slot].cursor.shape;
	int last = d->screen->face->height - 1;
	int underline = max(last - 1, 0);

	for (int i = 0; i < AM8052_FORMATS; i++) {
		int row = FIELD_PREP(ROW_TABLE, d->table), dummy = 0;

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

static void set_text(struct am8052_display *d, struct crtc_segment *segment,
		     const struct am8052_line *line, int x, int count, bool more)
{
	const struct am8052_line_data *data = line->data;

	am8052_set_segment(d->core, segment, x & 1 ? &data->codes_from_1[x - 1] : &data->codes[x],
			   &data->attrs[x], count, more);
}

/* Links row @i to the next, or to the end if it is the last. */
static void finish_row(struct am8052_display *d, struct am8052_list *list, int i, int segments,
		       int format, bool last)
{
	struct am8052_list_data *data = list->data;
	void *format_pointer = data->rows[i].segments + segments;

	am8052_point(d->core, &data->rows[i].next, last ? (void *)&data->end : &data->rows[i + 1],
		     POINTER_LNK);
	am8052_point(d->core, format_pointer, &data->formats[format], 0);
}

/* A window's edges must fall between segments of the background (3.4). */
static int split_row(struct am8052_pane *pane, struct crtc_segment *segment,
		     const struct am8052_line *line, const struct am8052_rect *window)
{
	int cols = pane->rect.cols, count = 0, x = 0;
	int edges[] = { window->x, window->x + window->cols, cols };

	for (int i = 0; i < ARRAY_SIZE(edges); x = edges[i++])
		if (edges[i] > x)
			set_text(am8052_display_of(pane->screen), &segment[count++], line,
				 pane->view_x + x, edges[i] - x, edges[i] < cols);
	return count;
}

/*
 * A row's attributes and its dummy character would act on a window as well,
 * so a row under one is single size and pans by whole cells.
 */
static void link_background_row(struct am8052_pane *pane, struct am8052_list *list, int i,
				const struct am8052_rect *window)
{
	struct crtc_segment *segments = list->data->rows[i].segments;
	const struct am8052_line *line = list->lines[i];
	struct am8052_display *d = am8052_display_of(pane->screen);
	int count = 1, format = line->size;

	if (window && window->cols < pane->rect.cols) {
		count = split_row(pane, segments, line, window);
		format = TERM_SINGLE;
	} else if (window && i < window->y + window->rows) {
		set_text(d, segments, line, pane->view_x, pane->rect.cols, false);
		format = TERM_SINGLE;
	} else if (pane->view_dots && format == TERM_SINGLE && !window) {
		am8052_set_segment(d->core, segments, NULL, NULL, 1, true);
		set_text(d, segments + 1, line, pane->view_x, pane->rect.cols + 1, false);
		count = 2;
		format = FORMAT_PANNED;
	} else {
		set_text(d, segments, line,
			 format == TERM_SINGLE ? pane->view_x : pane->view_x / 2,
			 pane->rect.cols, false);
	}
	__assign_bit(i, list->has_dummy, format == FORMAT_PANNED);
	finish_row(d, list, i, count, format, i == list->count - 1);
}

/*
 * Appends rows @first to @first + @rows - 1 of the pane to the list, as they
 * are after @done steps of the queue. If a step is @entering, that is the last
 * of those steps, and the row that it pushes out is added too.
 */
static void take_lines(struct am8052_list *list, struct am8052_pane *pane, int first, int rows,
		       int done, const struct am8052_step *entering)
{
	struct am8052_line **view = am8052_display_of(pane->screen)->view;

	am8052_queue_view(pane, done, view);
	if (entering && entering->up)
		list->lines[list->count++] = am8052_line_hold(entering->departed);
	for (int y = first; y < first + rows; y++)
		list->lines[list->count++] = am8052_line_hold(view[y]);
	if (entering && !entering->up)
		list->lines[list->count++] = am8052_line_hold(entering->departed);
}

static void build_background(struct am8052_display *d, const struct layout *layout,
			     struct am8052_list *list, int done, const struct am8052_step *entering)
{
	struct am8052_pane *pane = d->screen->panes[0];
	struct crtc_main_block *main = &list->head->main;

	take_lines(list, pane, 0, pane->rect.rows, done, entering);
	for (int i = 0; i < list->count; i++)
		link_background_row(pane, list, i, overlay_on_row(layout, i));
	list->view_x = pane->view_x;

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
		int start = list->count;

		take_lines(list, o->pane, o->first, o->rect.rows, done, scrolls ? entering : NULL);
		for (int i = start; i < list->count; i++) {
			set_text(d, list->data->rows[i].segments, list->lines[i], o->pane->view_x,
				 o->rect.cols, false);
			finish_row(d, list, i, 1, TERM_SINGLE, i == list->count - 1);
		}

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
 * in one frame would overwrite rows that the chip is reading. For @done, see take_lines().
 */
void am8052_list_build(struct am8052_display *d, enum am8052_layer_id id, bool live, int done,
		       const struct am8052_step *entering)
{
	struct am8052_layer *layer = &d->layers[id];
	struct am8052_list *list;
	struct layout layout;

	layer->named[live ? layer->live : !layer->live] ^= 1;
	list = named_list(d, id, live);
	release(list);
	find_layout(d, &layout);
	set_formats(d, list->data->formats);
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
	const struct am8052_line *line;
	struct layout layout;

	if (y < 0 || y >= snapshot->count)
		return CURSOR_NOWHERE;
	if (am8052_is_window(pane))
		return scrolling ? CURSOR_NOWHERE : cursor_word(pane->rect.x + x, pane->rect.y + y);

	line = snapshot->lines[y];
	x -= line->size == TERM_SINGLE ? list->view_x : list->view_x / 2;
	for (y = 0; y < list->count && list->lines[y] != line; y++)
		;
	if (x < 0 || y == list->count)
		return CURSOR_NOWHERE;

	find_layout(d, &layout);
	for (int i = 0; i < layout.count; i++)
		if (am8052_rect_has(&layout.overlays[i].rect, x, y))
			return CURSOR_NOWHERE;
	return cursor_word(x + test_bit(y, list->has_dummy), y);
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
