// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's smooth scroll, by the soft-pointer protocol (2.8).
 *
 * The chip interrupts as it begins to scroll each row. The handler answers by writing
 * the soft pointer ("arming" it) with the list that the chip is to take when that row
 * is done (a "relink"). That list either has the next row entering, or is at rest, with
 * Smooth Scroll Enable (SSE) clear.
 *
 * Being late costs only a repeated row. So does losing an interrupt, which rewriting
 * Mode Register 2 can do. If the last one is lost, the end of the scroll still shows,
 * as Scroll in Progress (SIP) is clear.
 */
#include "internal.h"

#define FASTEST		8

/* More frames than any row takes at the slowest rate */
#define LONGEST_ROW	(8 * (AM8052_MAX_GLYPH_HEIGHT + 2))

/* Progress is counted in 840ths of a scan line: 840 is a multiple of every rate, 1 to 8. */
#define LINE_PARTS	840

static struct am8052_list *background_list(struct am8052_display *d, bool live)
{
	return am8052_layer_list(&d->layers[AM8052_BACKGROUND], live);
}

/* AUTO doubles the speed for each row that is waiting. */
static void choose_rate(struct am8052_scroller *s)
{
	const struct am8052_pane *pane = s->run.pane;
	bool keeps_rate = (pane->term.modes & TERM_SMOOTH) || s->run.pans;

	s->lines = s->abandoned ? FASTEST : pane->scroll.lines;
	s->frames = s->abandoned ? 1 : pane->scroll.frames;

	for (int waiting = keeps_rate ? 0 : s->count - 1; waiting > 0; waiting--) {
		if (s->frames > 1)
			s->frames /= 2;
		else
			s->lines = min(2 * s->lines, FASTEST);
	}
}

static u16 run_control(const struct am8052_scroller *s, bool enable)
{
	return (s->frames > 1 ? CONTROL_SLOW : 0) |
	       FIELD_PREP(CONTROL_RATE, max(s->lines, s->frames) - 1) |
	       (s->layer == AM8052_WINDOWS ? CONTROL_SWB : 0) |
	       (s->run.up ? CONTROL_SUD : 0) | (enable ? CONTROL_SSE : 0);
}

/* The scroll bits for the live Main Definition Block */
u16 am8052_scroll_control(const struct am8052_display *d)
{
	const struct am8052_scroller *s = &d->scroller;

	/* A window's scroll never relinks this block, so it is stopped by clearing SSE here. */
	return s->running ? run_control(s, s->layer == AM8052_BACKGROUND || !s->stopping) : 0;
}

static void update_main_blocks(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_scroller *s = &d->scroller;

	am8052_update_main_block(screen, background_list(d, true), am8052_scroll_control(d));
	if (s->armed && s->layer == AM8052_BACKGROUND)
		am8052_update_main_block(screen, background_list(d, false),
					 run_control(s, !s->stopping));
}

static bool continues_run(const struct am8052_scroller *s, int index)
{
	const struct am8052_step *step = &s->queue[index];

	return index < s->count && step->in_snapshot && step->pane == s->run.pane &&
	       step->up == s->run.up && step->top == s->run.top && step->bottom == s->run.bottom;
}

static struct am8052_list *build_armed(struct am8052_screen *screen)
{
	struct am8052_scroller *s = &am8052_display_of(screen)->scroller;

	if (s->stopping)
		return am8052_build_spare(screen, s->layer, s->armed_done, NULL);
	return am8052_build_spare(screen, s->layer, s->armed_done + 1, &s->queue[s->armed_done]);
}

/* Gives the chip the list for when the first @done steps are over. */
static void arm(struct am8052_screen *screen, int done)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_scroller *s = &d->scroller;
	struct am8052_list *list;

	s->armed_done = done;
	s->stopping = !continues_run(s, done);
	list = build_armed(screen);
	s->armed = true;

	/* SSE before the pointer: with SSE clear and no new pointer, the chip merely stops. */
	update_main_blocks(screen);
	am8052_write_pointer(d->chip, s->layer == AM8052_BACKGROUND ? CRTC_TOP_SOFT : CRTC_TOW_SOFT,
			     am8052_list_head(list, s->layer));
}

/* Starts on the queue. The chip must have left both spare lists. */
void am8052_scroll_start(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_scroller *s = &d->scroller;

	s->running = true;
	s->silent_frames = 0;
	s->run = s->queue[0];
	s->layer = am8052_step_layer(&s->run);
	choose_rate(s);

	/* To scroll up, the first list already has the new row. Down, a relink brings it in. */
	for (int layer = AM8052_BACKGROUND; layer <= AM8052_WINDOWS; layer++) {
		bool enters = layer == s->layer && s->run.up;

		am8052_build_spare(screen, layer, enters, enters ? &s->queue[0] : NULL);
	}
	am8052_update_main_block(screen, background_list(d, false), am8052_scroll_control(d));
	am8052_flip(d, AM8052_WINDOWS);
	am8052_flip(d, AM8052_BACKGROUND);
}

/* Shows new snapshots in the layer that scrolls, without waiting for its next row. */
void am8052_scroll_renew(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_scroller *s = &d->scroller;
	bool entering = s->run.up || s->moving;

	if (s->abandoned)
		return;
	if (s->armed &&
	    am8052_layer_list(&d->layers[s->layer], false)->snapshot_serial != d->snapshot_serial)
		build_armed(screen);
	am8052_renew_live(screen, s->layer, entering, entering ? &s->queue[0] : NULL);
	update_main_blocks(screen);
	am8052_note_flip(d);
}

/* Forgets the run. The chip must have stopped scrolling. */
void am8052_scroll_forget(struct am8052_display *d)
{
	struct am8052_scroller *s = &d->scroller;

	s->running = false;
	s->moving = false;
	s->armed = false;
	s->stopping = false;
	s->abandoned = false;
}

static void finish_row(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_scroller *s = &d->scroller;
	unsigned int row = screen->face->height * LINE_PARTS;

	if (!s->moving) {
		s->progress = 0;
		return;
	}
	d->counters.relinks++;
	d->counters.late_relinks += s->progress >= 2 * row ? s->progress / row - 1 : 0;
	s->progress = s->progress >= row ? s->progress % row : 0;
	if (!s->abandoned)
		am8052_queue_pop(d);
}

static void end_run(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_scroller *s = &d->scroller;

	finish_row(screen);
	/* The chip may have stopped without taking the soft pointer. */
	if (s->armed)
		am8052_flip(d, s->layer);
	am8052_scroll_forget(d);
	am8052_update_main_block(screen, background_list(d, true), 0);
	d->dirty = true;
	d->relist = true;
}

/* @frames have passed since the last call. The caller clears IPS afterwards. */
void am8052_scroll_serve(struct am8052_screen *screen, u16 status, u32 frames)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_scroller *s = &d->scroller;

	frames = min_t(u32, frames, U16_MAX);
	s->progress += frames * s->lines * (LINE_PARTS / s->frames);
	s->silent_frames = status & MODE2_IPS ? 0 : s->silent_frames + frames;
	if (s->silent_frames > LONGEST_ROW)
		d->restart = true;
	choose_rate(s);

	if (!(status & MODE2_SIP) && (s->moving || (status & MODE2_IPS))) {
		end_run(screen);
	} else if (status & MODE2_IPS) {
		if (s->armed)
			d->layers[s->layer].live ^= 1;
		s->armed = false;
		finish_row(screen);
		s->moving = true;
		arm(screen, 1);
	} else if (!s->run.up && !s->armed && (status & MODE2_SIP)) {
		arm(screen, 0);
	} else if (s->stopping && s->moving && continues_run(s, 1)) {
		/* Another step has been queued in time: cancel the stop, and so avoid a pause. */
		arm(screen, 1);
	} else if (s->stopping && !s->moving && !(status & MODE2_SIP)) {
		end_run(screen);
	} else {
		update_main_blocks(screen);
	}
}
