// SPDX-License-Identifier: GPL-2.0
/* Moving the view smoothly over a page that is larger than the screen */
#include "internal.h"

/* Steps of a vertical pan to keep queued, so that the chip does not pause */
#define PAN_BACKLOG	3

static bool panning(const struct am8052_pane *pane)
{
	return pane->view_x != pane->pan.col || pane->view_y != pane->pan.row || pane->view_dots;
}

/* Narrows the dummy character a few dots each frame (5.2). */
static void pan_sideways(struct am8052_pane *pane)
{
	int width = pane->screen->face->width;
	int dots = pane->view_x * width + pane->view_dots;
	int distance = pane->pan.col * width - dots;
	int step = pane->scroll.lines;

	if (++pane->pan_frames < pane->scroll.frames)
		return;
	pane->pan_frames = 0;

	/* Under AUTO, speed up with distance, so that typing does not wait for the view. */
	if (!(pane->term.modes & TERM_SMOOTH) && (pane->pan.flags & AM8052_PAN_FOLLOW))
		step = max(step, abs(distance) / 4);
	dots += clamp(distance, -step, step);
	pane->view_x = dots / width;
	pane->view_dots = dots % width;
}

static void pan_vertically(struct am8052_pane *pane)
{
	const struct am8052_scroller *s = &am8052_display_of(pane->screen)->scroller;

	while (pane->view_y != pane->pan.row && s->count < PAN_BACKLOG && !s->abandoned) {
		bool up = pane->pan.row > pane->view_y;

		am8052_queue_scroll((struct am8052_step) {
			pane, 0, pane->rect.rows - 1, up, .pans = true
		});
		pane->view_y += up ? 1 : -1;
	}
}

/* Moves the view on towards its target. The pane's screen is in front. */
void am8052_pan(struct am8052_pane *pane, bool new_frame)
{
	struct am8052_display *d = am8052_display_of(pane->screen);

	if (am8052_pane_held(pane))
		return;
	if (pane->pan.flags & AM8052_PAN_FOLLOW)
		am8052_view_follow_cursor(pane);
	if (!panning(pane))
		return;

	if (pane->back ||
	    (pane->scroll.policy == AM8052_SCROLL_JUMP && !(pane->term.modes & TERM_SMOOTH))) {
		am8052_queue_flush_pane(pane);
		am8052_view_jump(pane);
		am8052_view_track(pane);
	} else if (pane->view_x == pane->pan.col && !pane->view_dots) {
		pan_vertically(pane);
	} else if (new_frame && !d->scroller.count && !d->scroller.running) {
		pan_sideways(pane);
	}
	d->dirty = true;
}
