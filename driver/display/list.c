// SPDX-License-Identifier: GPL-2.0
/*
 * Building the chip's lists for a screen of text (2.5).
 *
 * The background and the windows each have a live list and a spare. The chip reads the
 * live one while the spare is built, and one register write swaps them.
 *
 * During a smooth scroll the spare is in the soft pointer, so both are the chip's. Each
 * list therefore has a twin under the same head (struct am8052_layer). The twin is
 * built, and swapped in by the head's pointer to the first row, which the chip reads
 * once a frame. Either way, no row that the chip can see is edited.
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
			struct am8052_list_data *data = &d->chip->dma->lists[layer][i / 2][i % 2];
			struct am8052_list *list = &d->layers[layer].lists[i / 2][i % 2];

			list->head = &d->chip->dma->heads[layer][i / 2];
			list->data = data;
			am8052_point(d->chip, &data->end.next, &data->end, 0);
			am8052_set_segment(d->chip, &data->end.segment, NULL, NULL, 1, false);
		}
	}
}

void am8052_list_release(struct am8052_list *list)
{
	while (list->count)
		am8052_line_put(list->lines[--list->count]);
}

static bool is_armed(const struct am8052_display *d, enum am8052_layer_id layer)
{
	return d->scroller.armed && d->scroller.layer == layer;
}

/* Lets go of the lines of old lists, once their last frame is out of sight. */
void am8052_lists_retire(struct am8052_display *d, bool at_once)
{
	if (!at_once && d->frame - d->flip_frame < AM8052_FRAMES_IN_SIGHT)
		return;
	for (int id = 0; id < 2; id++) {
		struct am8052_layer *layer = &d->layers[id];

		for (int head = 0; head < 2; head++)
			am8052_list_release(&layer->lists[head][!layer->named[head]]);
		if (!is_armed(d, id))
			am8052_list_release(am8052_layer_list(layer, false));
	}
}

/* What TOP or TOW has to point at */
const void *am8052_list_head(const struct am8052_list *list, enum am8052_layer_id layer)
{
	if (layer == AM8052_BACKGROUND)
		return &list->head->main;
	return list->count ? list->head->windows : NULL;
}

static void add_overlay(struct layout *layout, struct overlay overlay)
{
	int i = layout->count++;

	for (; i && layout->overlays[i - 1].rect.y > overlay.rect.y; i--)
		layout->overlays[i] = layout->overlays[i - 1];
	layout->overlays[i] = overlay;
}

static void find_layout(struct am8052_screen *screen, struct layout *layout)
{
	const struct am8052_scroller *s = &am8052_display_of(screen)->scroller;
	struct am8052_pane *pane;

	layout->count = 0;
	am8052_for_each_pane(screen, pane)
		if (am8052_is_window(pane) && !pane->hidden)
			add_overlay(layout, (struct overlay) { pane, pane->rect, 0 });

	if (s->running && s->layer == AM8052_WINDOWS && !am8052_is_window(s->run.pane))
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

static void set_formats(const struct am8052_screen *screen, struct crtc_format *formats)
{
	static const u16 doubling[AM8052_FORMATS] = {
		[TERM_DOUBLE_TOP] = FORMAT_DOUBLE_TOP,
		[TERM_DOUBLE_BOTTOM] = FORMAT_DOUBLE_BOTTOM,
	};
	u8 shape = am8052_snapshot_of(screen->focus)->cursor.shape;
	int table = am8052_display_of(screen)->snapshot_table;
	int last = screen->face->height - 1;
	int underline = max(last - 1, 0);

	for (int i = 0; i < AM8052_FORMATS; i++) {
		int row = FIELD_PREP(ROW_TABLE, table), dummy = 0;

		if (i == FORMAT_PANNED) {
			row |= ROW_BLANK_DELAY;
			dummy = AM8052_DUMMY_DOTS - screen->panes[0]->view_dots;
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

	am8052_set_segment(d->chip, segment, x & 1 ? &data->codes_from_1[x - 1] : &data->codes[x],
			   &data->attrs[x], count, more);
}

/* Links row @i to the next, or to the end if it is the last. */
static void finish_row(struct am8052_display *d, struct am8052_list *list, int i, int segments,
		       int format, bool last)
{
	struct am8052_list_data *data = list->data;
	void *format_pointer = data->rows[i].segments + segments;

	am8052_point(d->chip, &data->rows[i].next, last ? (void *)&data->end : &data->rows[i + 1],
		     POINTER_LNK);
	am8052_point(d->chip, format_pointer, &data->formats[format], 0);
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
		am8052_set_segment(d->chip, segments, NULL, NULL, 1, true);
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

	for (int y = 0; y < pane->rect.rows; y++)
		am8052_line_put(view[y]);
}

static void build_background(struct am8052_screen *screen, const struct layout *layout,
			     struct am8052_list *list, int done, const struct am8052_step *entering)
{
	struct am8052_pane *pane = screen->panes[0];
	struct crtc_main_block *main = &list->head->main;

	take_lines(list, pane, 0, pane->rect.rows, done, entering);
	for (int i = 0; i < list->count; i++)
		link_background_row(pane, list, i, overlay_on_row(layout, i));
	list->view_x = pane->view_x;

	dma_wmb();
	am8052_point(screen->scene->chip, &main->first_row, list->data->rows, 0);
	main->fill = cpu_to_le16(BLANK_CODE);
	main->height = cpu_to_le16(FIELD_PREP(FORMAT_TOP, screen->face->height - 1));
}

static void build_windows(struct am8052_screen *screen, const struct layout *layout,
			  struct am8052_list *list, int done, const struct am8052_step *entering)
{
	const struct am8052_scroller *s = &am8052_display_of(screen)->scroller;
	struct am8052_display *d = am8052_display_of(screen);

	for (int n = 0; n < layout->count; n++) {
		struct crtc_window_block *block = &list->head->windows[n];
		const struct overlay *o = &layout->overlays[n];
		bool scrolls = s->running && s->layer == AM8052_WINDOWS && s->run.pane == o->pane;
		int start = list->count;

		take_lines(list, o->pane, o->first, o->rect.rows, done, scrolls ? entering : NULL);
		for (int i = start; i < list->count; i++) {
			set_text(d, list->data->rows[i].segments, list->lines[i], o->pane->view_x,
				 o->rect.cols, false);
			finish_row(d, list, i, 1, TERM_SINGLE, i == list->count - 1);
		}

		dma_wmb();
		am8052_point(d->chip, &block->first_row, &list->data->rows[start],
			     scrolls ? POINTER_SCW : 0);
		am8052_point(d->chip, &block->next, n + 1 < layout->count ? block + 1 : NULL, 0);
		block->rows = cpu_to_le16(FIELD_PREP(SPAN_FIRST, o->rect.y) |
					  FIELD_PREP(SPAN_LAST, o->rect.y + o->rect.rows - 1));
		block->columns = cpu_to_le16(FIELD_PREP(SPAN_FIRST, o->rect.x) |
					     FIELD_PREP(SPAN_LAST, o->rect.x + o->rect.cols - 1));
	}
}

/* Builds whichever of @head's two lists is not in use, and points the head at it. */
static struct am8052_list *build(struct am8052_screen *screen, enum am8052_layer_id id, int head,
				 int done, const struct am8052_step *entering)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_layer *layer = &d->layers[id];
	struct am8052_list *list = &layer->lists[head][!layer->named[head]];
	struct layout layout;

	/* The lines released here may still be on the screen, so allow no sweep in this frame. */
	d->swept = true;
	am8052_list_release(list);

	find_layout(screen, &layout);
	set_formats(screen, list->data->formats);
	if (id == AM8052_BACKGROUND)
		build_background(screen, &layout, list, done, entering);
	else
		build_windows(screen, &layout, list, done, entering);
	list->snapshot_serial = d->snapshot_serial;
	layer->named[head] ^= 1;
	return list;
}

/*
 * Builds a layer's spare list. Unless that is in the soft pointer, the chip must
 * have left it. @done and @entering are as for take_lines().
 */
struct am8052_list *am8052_build_spare(struct am8052_screen *screen, enum am8052_layer_id id,
				       int done, const struct am8052_step *entering)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_layer *layer = &d->layers[id];

	if (!is_armed(d, id))
		am8052_list_release(am8052_layer_list(layer, false));
	return build(screen, id, !layer->live, done, entering);
}

/* Replaces the live list with one of the same layout, at most once a frame. */
void am8052_renew_live(struct am8052_screen *screen, enum am8052_layer_id id, int done,
		       const struct am8052_step *entering)
{
	build(screen, id, am8052_display_of(screen)->layers[id].live, done, entering);
}

static bool rect_has(const struct am8052_rect *rect, int x, int y)
{
	return x >= rect->x && x < rect->x + rect->cols && y >= rect->y && y < rect->y + rect->rows;
}

static u16 cursor_word(int x, int y)
{
	return FIELD_PREP(CURSOR_X, x) | FIELD_PREP(CURSOR_Y, y);
}

/* The cursor moves with the background's rows, but not with a window's (2.6.5). */
static u16 place_cursor(struct am8052_screen *screen, const struct am8052_list *list)
{
	const struct am8052_pane *pane = screen->focus;
	const struct am8052_snapshot *snapshot = am8052_snapshot_of(pane);
	bool scrolling = am8052_display_of(screen)->scroller.running;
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

	find_layout(screen, &layout);
	for (int i = 0; i < layout.count; i++)
		if (rect_has(&layout.overlays[i].rect, x, y))
			return CURSOR_NOWHERE;
	return cursor_word(x + test_bit(y, list->has_dummy), y);
}

static u16 blink_control(const struct am8052_screen *screen)
{
	const struct am8052_blink *blink = &screen->blink;

	return FIELD_PREP(CONTROL_CUB, ilog2(blink->cursor_frames / 16)) |
	       FIELD_PREP(CONTROL_CHB, ilog2(blink->text_frames / 16)) |
	       (blink->cursor_percent == 50 ? CONTROL_CUD : 0) |
	       (blink->text_percent == 50 ? CONTROL_CHD : 0) |
	       (am8052_snapshot_of(screen->focus)->cursor.blinks &&
		!timer_pending(&am8052_display_of(screen)->typing) ? CONTROL_CXYBE : 0);
}

/* Each of these is one word, so they may change while the chip reads the list. */
void am8052_update_main_block(struct am8052_screen *screen, struct am8052_list *list, u16 scroll)
{
	struct crtc_main_block *main = &list->head->main;

	WRITE_ONCE(main->cursor, cpu_to_le16(place_cursor(screen, list)));
	WRITE_ONCE(main->control, cpu_to_le16(blink_control(screen) | scroll));
}
