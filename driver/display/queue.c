// SPDX-License-Identifier: GPL-2.0
/*
 * The scroll policies, and the queue of scroll steps that have yet to be shown.
 *
 * The engine scrolls at once. To show that smoothly, each step is queued with the row that
 * it pushed out; undoing the queued steps gives what the screen should show now. Emptying
 * the queue is a jump.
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
	return !step->top && step->bottom == step->pane->rect.rows - 1;
}

/* A region of the main pane scrolls as a window as wide as the screen. */
enum am8052_layer_id am8052_step_layer(const struct am8052_step *step)
{
	return whole_pane(step) && !am8052_is_window(step->pane) ? AM8052_BACKGROUND
								  : AM8052_WINDOWS;
}

static bool chip_can_scroll(const struct am8052_step *step)
{
	const struct am8052_pane *pane = step->pane;

	if (whole_pane(step))
		return true;
	if (am8052_is_window(pane) || pane->view_dots ||
	    am8052_window_near(pane->screen, NULL, step->top, step->bottom))
		return false;

	/* A window's rows cannot have a size of their own. */
	for (int y = step->top; y <= step->bottom; y++)
		if (term_row(&pane->term, am8052_view_top(pane) + y)->size != TERM_SINGLE)
			return false;
	return true;
}

static bool in_sight(const struct am8052_pane *pane)
{
	struct am8052_display *d = am8052_display_of(pane->screen);

	return d->screen == pane->screen && !pane->hidden && !pane->back && am8052_well(d->core);
}

static bool may_queue(struct am8052_pane *pane)
{
	struct am8052_scroller *s = &am8052_display_of(pane->screen)->scroller;
	bool room = s->count < AM8052_SCROLL_QUEUE && !am8052_abandoned(s);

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

/* Call before the rows move, since this copies the row that the step pushes out. */
static void queue_scroll(struct am8052_step step)
{
	struct am8052_pane *pane = step.pane;
	struct am8052_display *d = am8052_display_of(pane->screen);
	struct am8052_scroller *s = &d->scroller;

	if (may_queue(pane) && in_sight(pane) && chip_can_scroll(&step)) {
		step.departed = am8052_line_get(pane, step.up ? step.top : step.bottom);
		s->queue[s->count++] = step;
	} else {
		am8052_queue_flush_pane(pane);
		d->jumps++;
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

bool am8052_queue_holds_writer(const struct am8052_pane *pane)
{
	const struct am8052_scroller *s = &am8052_display_of(pane->screen)->scroller;

	return is_smooth(pane) && (s->count >= BACKLOG || am8052_abandoned(s)) && in_sight(pane);
}

/* These two make the engine stop after this byte, if its writer now has to wait. */
void am8052_pane_scrolling(struct am8052_pane *pane, int top, int bottom, bool up)
{
	queue_scroll((struct am8052_step) { pane, top, bottom, up });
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

static void undo(const struct am8052_step *step, struct am8052_line **lines)
{
	int entered = step->up ? step->bottom : step->top;
	int left = step->up ? step->top : step->bottom;
	int direction = step->up ? -1 : 1;

	for (int y = entered; y != left; y += direction)
		lines[y] = lines[y + direction];
	lines[left] = step->departed;
}

/* Gets the rows of the pane's snapshot as they are once the first @done steps have been shown. */
void am8052_queue_view(struct am8052_pane *pane, int done, struct am8052_line **lines)
{
	const struct am8052_display *d = am8052_display_of(pane->screen);
	const struct am8052_scroller *s = &d->scroller;

	for (int y = 0; y < pane->rect.rows; y++)
		lines[y] = d->snapshots[pane->slot].lines[y];
	for (int i = s->count - 1; i >= done; i--)
		if (s->queue[i].pane == pane && s->queue[i].in_snapshot)
			undo(&s->queue[i], lines);
}

/* Moves the view over a page that is larger than the screen. Returns false once it has arrived. */
bool am8052_pan(struct am8052_display *d, bool new_frame)
{
	struct am8052_pane *pane = d->screen->panes[0];
	const struct am8052_scroller *s = &d->scroller;
	int bottom = pane->rect.rows - 1;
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
		while (pane->view_y != pane->pan.row && s->count < BACKLOG) {
			queue_scroll((struct am8052_step) { pane, 0, bottom, up, .pans = true });
			am8052_view_step(pane, up);
		}
	} else if (sideways && new_frame && !s->count && !am8052_running(s)) {
		am8052_view_slide(pane);
		d->relist = true;
	}
	return true;
}
