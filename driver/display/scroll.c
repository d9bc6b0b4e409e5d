// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's smooth scroll, by the soft-pointer protocol (2.8).
 *
 * The chip interrupts as it begins to scroll each row. The handler answers by writing
 * the soft pointer ("arming" it) with the list that the chip is to take when that row
 * is done (a "relink"). That list either has the next row entering, or is at rest, with
 * Smooth Scroll Enable (SSE) clear. Documentation/display.rst draws the states.
 *
 * If the handler is late, the chip only scrolls the same row twice. The same happens if a
 * write to Mode Register 2 erases a pending interrupt. If that was the last one, the handler
 * still sees the scroll end, since Scroll in Progress (SIP) is clear.
 */
#include "internal.h"

#define FASTEST		8

/* More frames than any row takes at the slowest rate */
#define LONGEST_ROW	(8 * (AM8052_MAX_GLYPH_HEIGHT + 2))

/* Progress is counted in 840ths of a scan line: 840 is a multiple of every rate, 1 to 8. */
#define LINE_PARTS	840

/* Whether the step after the one that moves is ready, and scrolls the same cells the same way */
static bool run_goes_on(const struct am8052_scroller *s)
{
	const struct am8052_step *step = &s->queue[1];

	return s->count > 1 && step->in_snapshot && step->pane == s->run.pane &&
	       step->up == s->run.up && !memcmp(&step->area, &s->run.area, sizeof(step->area));
}

/* The protocol: what follows from the chip's @status in each state */
static enum am8052_run_state next_state(const struct am8052_scroller *s, u16 status)
{
	enum am8052_run_state onward = run_goes_on(s) ? AM8052_RUN_MOVING : AM8052_RUN_STOPPING;
	bool scrolling = status & MODE2_SIP, new_row = status & MODE2_IPS;

	switch (s->state) {
	case AM8052_RUN_STARTING:
		if (new_row)
			return scrolling ? onward : AM8052_RUN_NONE;
		/* A scroll down neither moves nor interrupts until it has its first row. */
		if (scrolling && !s->run.up)
			return am8052_abandoned(s) ? AM8052_RUN_STOPPING : AM8052_RUN_PRIMED;
		return s->state;
	case AM8052_RUN_PRIMED:
	case AM8052_RUN_MOVING:
		if (!scrolling)
			return AM8052_RUN_NONE;
		return new_row ? onward : s->state;
	case AM8052_RUN_STOPPING:
		/* A step that comes before the row is done cancels the stop. */
		return scrolling ? onward : AM8052_RUN_NONE;
	default:
		return s->state;
	}
}

static void enter(struct am8052_display *d, enum am8052_run_state state)
{
	static const char * const names[] = {
		[AM8052_RUN_NONE] = "none", [AM8052_RUN_STARTING] = "starting",
		[AM8052_RUN_PRIMED] = "primed", [AM8052_RUN_MOVING] = "moving",
		[AM8052_RUN_STOPPING] = "stopping",
	};
	struct am8052_scroller *s = &d->scroller;

	trace_am8052_scroll(d->core, names[s->state], names[state], s->run.up, s->count);
	s->state = state;
}

static bool row_moves(const struct am8052_scroller *s)
{
	return s->state == AM8052_RUN_MOVING || s->state == AM8052_RUN_STOPPING;
}

/* AUTO doubles the speed for each row that is waiting. */
static void choose_rate(struct am8052_scroller *s)
{
	const struct am8052_pane *pane = s->run.pane;
	bool keeps_rate = (pane->term.modes & TERM_SMOOTH) || s->run.pans;

	s->lines = am8052_abandoned(s) ? FASTEST : pane->scroll.lines;
	s->frames = am8052_abandoned(s) ? 1 : pane->scroll.frames;

	for (int waiting = keeps_rate ? 0 : s->count - 1; waiting > 0; waiting--) {
		if (s->frames > 1)
			s->frames /= 2;
		else
			s->lines = min(2 * s->lines, FASTEST);
	}
}

static u16 control(const struct am8052_scroller *s, bool enable)
{
	return (s->frames > 1 ? CONTROL_SLOW : 0) |
	       FIELD_PREP(CONTROL_RATE, max(s->lines, s->frames) - 1) |
	       (s->layer == AM8052_WINDOWS ? CONTROL_SWB : 0) |
	       (s->run.up ? CONTROL_SUD : 0) | (enable ? CONTROL_SSE : 0);
}

/* A scroll up starts with the new row in its list. A scroll down gets it at the first relink. */
static void build_present(struct am8052_display *d, enum am8052_layer_id layer, bool live)
{
	struct am8052_scroller *s = &d->scroller;
	bool enters = layer == s->layer && (s->run.up || row_moves(s));

	am8052_list_build(d, layer, live, enters, enters ? &s->queue[0] : NULL);
}

/* Builds the list for the soft pointer. */
static void build_next(struct am8052_display *d)
{
	struct am8052_scroller *s = &d->scroller;
	int done = row_moves(s);

	if (s->state == AM8052_RUN_STOPPING)
		am8052_list_build(d, s->layer, false, done, NULL);
	else
		am8052_list_build(d, s->layer, false, done + 1, &s->queue[done]);
}

/* Starts to scroll the queue's first step. The chip must have left both spare lists. */
void am8052_scroll_start(struct am8052_display *d)
{
	struct am8052_scroller *s = &d->scroller;

	s->silent_frames = 0;
	s->run = s->queue[0];
	s->layer = am8052_step_layer(&s->run);
	enter(d, AM8052_RUN_STARTING);
	choose_rate(s);

	build_present(d, AM8052_BACKGROUND, false);
	build_present(d, AM8052_WINDOWS, false);
	am8052_update_main_block(d, false, control(s, true));
	/*
	 * A frame may begin between these two, and a window must not show before the background
	 * has segments that end at its edges. Nothing moves in a scroll's first frame.
	 */
	am8052_flip(d, AM8052_BACKGROUND);
	am8052_flip(d, AM8052_WINDOWS);
}

/* The chip must have stopped scrolling. */
void am8052_scroll_forget(struct am8052_display *d)
{
	if (am8052_running(&d->scroller))
		enter(d, AM8052_RUN_NONE);
}

static void finish_row(struct am8052_display *d)
{
	unsigned int row = d->screen->face->height * LINE_PARTS;
	struct am8052_scroller *s = &d->scroller;

	if (!row_moves(s)) {
		s->progress = 0;
		return;
	}
	d->relinks++;
	d->late_relinks += s->progress >= 2 * row ? s->progress / row - 1 : 0;
	s->progress = s->progress >= row ? s->progress % row : 0;
	if (s->count)
		am8052_queue_pop(d);
}

static void end_run(struct am8052_display *d)
{
	/* The chip may have stopped without taking the soft pointer. */
	if (am8052_armed(&d->scroller))
		am8052_flip(d, d->scroller.layer);
	/* Before the state changes, so that a cursor under the window stays hidden. */
	am8052_update_main_block(d, true, 0);
	enter(d, AM8052_RUN_NONE);
	d->relist = true;
}

/* Shows new snapshots in both layers, without waiting for the next row. */
static void renew_present(struct am8052_display *d)
{
	enum am8052_layer_id still = !d->scroller.layer;

	build_present(d, still, false);
	if (still == AM8052_BACKGROUND)
		am8052_update_main_block(d, false, control(&d->scroller,
						     d->scroller.state != AM8052_RUN_STOPPING));
	am8052_flip(d, still);
	build_present(d, d->scroller.layer, true);
	am8052_note_flip(d->core, "scrolling rows");
}

/*
 * Takes the protocol a step further. @frames have passed since the last call, and with @renew
 * there are new snapshots. Returns false if the chip has been silent for too long.
 */
bool am8052_scroll_serve(struct am8052_display *d, u16 status, u32 frames, bool renew)
{
	struct am8052_scroller *s = &d->scroller;
	bool new_row = status & MODE2_IPS, arm, goes_on;
	enum am8052_run_state next;

	frames = min_t(u32, frames, U16_MAX);
	s->progress += frames * s->lines * (LINE_PARTS / s->frames);
	s->silent_frames = new_row ? 0 : s->silent_frames + frames;
	choose_rate(s);
	if (new_row || !(status & MODE2_SIP))
		finish_row(d);

	next = next_state(s, status);
	if (next == AM8052_RUN_NONE) {
		end_run(d);
		return true;
	}
	if (new_row && am8052_armed(s))
		d->layers[s->layer].live ^= 1;
	arm = new_row || next != s->state;
	if (arm)
		enter(d, next);
	if (arm || (renew && am8052_armed(s)))
		build_next(d);
	if (renew && !am8052_abandoned(s))
		renew_present(d);

	/* A window's scroll takes no new main block, so to stop it, clear SSE in the live one. */
	goes_on = s->state != AM8052_RUN_STOPPING;
	am8052_update_main_block(d, true, control(s, goes_on || s->layer == AM8052_BACKGROUND));
	if (am8052_armed(s) && s->layer == AM8052_BACKGROUND)
		am8052_update_main_block(d, false, control(s, goes_on));
	/* Write the pointer last. If a row ends before that, a clear SSE merely stops the chip. */
	if (arm)
		am8052_write_soft_pointer(d, s->layer);
	return s->silent_frames <= LONGEST_ROW;
}
