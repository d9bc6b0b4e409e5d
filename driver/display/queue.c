// SPDX-License-Identifier: GPL-2.0
/*
 * The scroll policies, and the queue of scroll steps that have yet to be shown.
 *
 * The engine scrolls at once. To show that smoothly, each step is queued with the row that
 * it pushed out; undoing the queued steps gives what the screen should show now. Emptying
 * the queue is a jump.
 *
 * A step between left and right margins is undone only in its own columns. So a row on the
 * screen may be made of parts of several lines.
 */
#include "internal.h"

/* A SMOOTH writer or a pan waits at this many steps. With fewer, the scroll could stutter. */
#define BACKLOG		4

/* After a jump, AUTO scrolls smoothly again only when scrolling has paused for this long. */
#define FLOOD_PAUSE	msecs_to_jiffies(50)

static bool is_smooth(const struct am8052_pane *pane)
{
	return pane->term.modes & TERM_SMOOTH;
}

static bool whole_pane(const struct am8052_step *step)
{
	return !step->has_sides && step->area.rows == step->pane->rect.rows;
}

/* A region of the main pane scrolls as a window that covers just it (1.2). */
enum am8052_layer_id am8052_step_layer(const struct am8052_step *step)
{
	return whole_pane(step) && !am8052_is_window(step->pane) ? AM8052_BACKGROUND
								  : AM8052_WINDOWS;
}

/* At how many columns the margins of @step and of those in the queue divide the screen */
static int count_divisions(const struct am8052_step *step)
{
	const struct am8052_screen *screen = step->pane->screen;
	const struct am8052_scroller *s = &am8052_display_of(screen)->scroller;
	DECLARE_BITMAP(edges, AM8052_MAX_COLS + 1) = {};
	int divisions = 0;

	for (int i = 0; i <= s->count; i++) {
		const struct am8052_step *other = i < s->count ? &s->queue[i] : step;

		if (other->has_sides) {
			__set_bit(other->area.x, edges);
			__set_bit(other->area.x + other->area.cols, edges);
		}
	}
	for (int x = 1; x < screen->panes[0]->rect.cols; x++)
		divisions += test_bit(x, edges);
	return divisions;
}

static bool chip_can_scroll(const struct am8052_step *step)
{
	const struct am8052_pane *pane = step->pane;
	int top = step->area.y, bottom = top + step->area.rows - 1;

	if (whole_pane(step))
		return true;
	if (am8052_is_window(pane) || pane->view_dots ||
	    am8052_window_near(pane->screen, NULL, top, bottom))
		return false;

	/* A window's rows cannot have a size of their own. */
	for (int y = top; y <= bottom; y++)
		if (term_row(&pane->term, am8052_view_top(pane) + y)->size != TERM_SINGLE)
			return false;

	/* In a proportional font, each row's glyphs would push the moving text sideways. */
	return !step->has_sides || (count_divisions(step) <= AM8052_DIVISIONS &&
				    !am8052_face_is_proportional(pane->screen->face));
}

static bool in_sight(const struct am8052_pane *pane)
{
	struct am8052_display *d = am8052_display_of(pane->screen);

	return d->screen == pane->screen && !pane->hidden && !pane->back && am8052_well(d->core);
}

static bool may_queue(struct am8052_pane *pane, int count)
{
	struct am8052_scroller *s = &am8052_display_of(pane->screen)->scroller;
	bool room = s->count + count <= AM8052_SCROLL_QUEUE && !am8052_abandoned(s);

	if (s->printing)
		return false;
	if (is_smooth(pane))
		return room;
	if (pane->scroll.policy == AM8052_SCROLL_JUMP)
		return false;
	if (room && !time_in_range(s->flood_ends, jiffies + 1, jiffies + FLOOD_PAUSE))
		return true;
	s->flood_ends = jiffies + FLOOD_PAUSE;
	return false;
}

/*
 * Queues @step @count times, if it can be shown. Call before the rows move, since this copies
 * those that are pushed out.
 */
static bool add_steps(struct am8052_step step, int count)
{
	struct am8052_scroller *s = &am8052_display_of(step.pane->screen)->scroller;

	if (!in_sight(step.pane) || !chip_can_scroll(&step))
		return false;
	for (int n = 0; n < count; n++) {
		int y = step.area.y + (step.up ? n : step.area.rows - 1 - n);

		step.departed = am8052_line_get(step.pane, y);
		s->queue[s->count++] = step;
	}
	return true;
}

/* Inline, since every row of a flood comes here. */
static __always_inline void queue_scroll(struct am8052_step step, int count)
{
	if (!may_queue(step.pane, count) || !add_steps(step, count)) {
		am8052_queue_flush_pane(step.pane);
		am8052_display_of(step.pane->screen)->jumps += count;
	}
}

void am8052_queue_pop(struct am8052_display *d)
{
	struct am8052_scroller *s = &d->scroller;

	am8052_line_put(s->queue[0].departed);
	memmove(s->queue, s->queue + 1, --s->count * sizeof(s->queue[0]));
}

/* Makes the text jump. The chip cannot stop in mid-row, so scroll.c ends that row at top speed. */
void am8052_queue_flush(struct am8052_display *d)
{
	d->jumps += d->scroller.count;
	while (d->scroller.count)
		am8052_queue_pop(d);
}

bool am8052_queue_involves(const struct am8052_pane *pane)
{
	const struct am8052_scroller *s = &am8052_display_of(pane->screen)->scroller;

	for (int i = 0; i < s->count; i++)
		if (s->queue[i].pane == pane)
			return true;
	return am8052_running(s) && s->run.pane == pane;
}

/* Flushes the whole queue, but only if this pane has a part in it. */
void am8052_queue_flush_pane(struct am8052_pane *pane)
{
	if (am8052_queue_involves(pane))
		am8052_queue_flush(am8052_display_of(pane->screen));
}

/* Whether the writer is far enough ahead, or its next region might find no room for two margins */
static bool is_backed_up(const struct am8052_scroller *s)
{
	return s->count >= BACKLOG ||
	       (s->count && count_divisions(s->queue) + 2 > AM8052_DIVISIONS);
}

bool am8052_queue_holds_writer(const struct am8052_pane *pane)
{
	const struct am8052_scroller *s = &am8052_display_of(pane->screen)->scroller;

	return is_smooth(pane) && (is_backed_up(s) || am8052_abandoned(s)) && in_sight(pane);
}

/* These three make the engine stop after this byte, if its writer now has to wait. */
void am8052_pane_scrolling(struct am8052_pane *pane, int top, int bottom, bool up)
{
	struct am8052_rect rows = { 0, top, pane->rect.cols, bottom + 1 - top };

	queue_scroll((struct am8052_step) { pane, rows, up }, 1);
	if (am8052_queue_holds_writer(pane))
		term_yield(&pane->term);
}

void am8052_pane_part_scrolling(struct am8052_pane *pane, struct am8052_rect part, int count,
				bool up)
{
	queue_scroll((struct am8052_step) { pane, part, up, .has_sides = true }, count);
	if (am8052_queue_holds_writer(pane))
		term_yield(&pane->term);
}

void am8052_pane_jumped(struct am8052_pane *pane)
{
	am8052_queue_flush_pane(pane);
	if (am8052_queue_holds_writer(pane))
		term_yield(&pane->term);
}

/* Kernel messages always jump: one that waits in the queue is lost in a hang. */
void am8052_display_print(struct am8052_pane *pane, const u8 *text, size_t len)
{
	struct am8052_scroller *s = &am8052_display_of(pane->screen)->scroller;

	s->printing = true;
	term_print(&pane->term, text, len);
	s->printing = false;
	am8052_view_track(pane);
}

/*
 * The line that shows at column @x of the pane's row @y, once the first @done steps have been
 * shown. This follows the cell through the other steps, until one pushes it out or it reaches
 * its place in the snapshot. It lowers @end to the next column that may have another line.
 */
struct am8052_line *am8052_queue_line_at(const struct am8052_pane *pane, int done, int x, int y,
					 int *end)
{
	const struct am8052_display *d = am8052_display_of(pane->screen);
	const struct am8052_scroller *s = &d->scroller;

	for (int i = done; i < s->count; i++) {
		const struct am8052_step *step = &s->queue[i];

		if (step->pane != pane || !step->in_snapshot ||
		    !am8052_rect_has(&step->area, step->area.x, y))
			continue;
		am8052_end_at_edge(&step->area, x, end);
		if (!am8052_rect_has(&step->area, x, y))
			continue;
		y += step->up ? -1 : 1;
		if (!am8052_rect_has(&step->area, x, y))
			return step->departed;
	}
	return d->snapshots[pane->slot].lines[y];
}

/* Moves the view over a page that is larger than the screen. Returns false once it has arrived. */
bool am8052_pan(struct am8052_display *d, bool new_frame)
{
	struct am8052_pane *pane = d->screen->panes[0];
	const struct am8052_scroller *s = &d->scroller;
	bool sideways, up;

	if (pane->pan.flags & AM8052_PAN_FOLLOW)
		am8052_view_follow_cursor(pane);
	sideways = pane->view_x != pane->pan.col || pane->view_dots;
	up = pane->pan.row > pane->view_y;
	if (!sideways && pane->view_y == pane->pan.row)
		return false;

	if (pane->back || (pane->scroll.policy == AM8052_SCROLL_JUMP && !is_smooth(pane))) {
		am8052_queue_flush_pane(pane);
		am8052_view_jump(pane);
		am8052_view_track(pane);
	} else if (!sideways && !am8052_abandoned(s)) {
		struct am8052_step step = { pane, pane->rect, up, .pans = true };

		while (pane->view_y != pane->pan.row && s->count < BACKLOG) {
			queue_scroll(step, 1);
			am8052_view_step(pane, up);
		}
	} else if (sideways && new_frame && !s->count && !am8052_running(s)) {
		am8052_view_slide(pane);
		d->relist = true;
	}
	return true;
}
