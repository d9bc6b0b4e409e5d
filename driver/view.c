// SPDX-License-Identifier: GPL-2.0
/*
 * Which part of a pane's text is in view: scrollback, and panning over a page
 * that is larger than the screen.
 */
#include "am8052.h"

/* Steps of a vertical pan to keep queued, so that the chip does not pause */
#define PAN_BACKLOG	3

/* The terminal's row at the top of the pane; negative in the history */
int am8052_view_top(const struct am8052_pane *pane)
{
	return pane->view_y - pane->back;
}

static void jump_to_target(struct am8052_pane *pane)
{
	pane->view_x = pane->pan.col;
	pane->view_y = pane->pan.row;
	pane->view_dots = 0;
}

static void follow_cursor(struct am8052_pane *pane)
{
	const struct term *t = &pane->term;
	struct am8052_pan *pan = &pane->pan;

	pan->col = clamp_t(int, pan->col, t->cursor.x - pane->rect.cols + 1, t->cursor.x);
	pan->row = clamp_t(int, pan->row, t->cursor.y - pane->rect.rows + 1, t->cursor.y);
}

/* For when the page or the screen has a new size, or the cursor must be seen */
void am8052_view_reset(struct am8052_pane *pane)
{
	pane->back = 0;
	pane->pan = (struct am8052_pan) { .flags = AM8052_PAN_FOLLOW };
	follow_cursor(pane);
	jump_to_target(pane);
}

/* Goes @rows further back, or forward if negative. */
void am8052_view_scroll_back(struct am8052_pane *pane, int rows)
{
	int back = clamp(pane->back + rows, 0, term_history(&pane->term) + pane->view_y);

	if (back != pane->back) {
		am8052_queue_flush_pane(pane);
		pane->back = back;
		am8052_display_touch(pane->screen);
	}
}

/* After output: text that was scrolled back to stays in view while it lasts. */
void am8052_view_track(struct am8052_pane *pane)
{
	const struct term *t = &pane->term;

	if (pane->back)
		pane->back = min_t(unsigned int, term_history(t) + pane->view_y,
				   pane->back + t->history_serial - pane->history_serial);
	pane->history_serial = t->history_serial;
}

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

	/* AUTO does not leave a typist waiting for a long way back. */
	if (!(pane->term.modes & TERM_SMOOTH) && (pane->pan.flags & AM8052_PAN_FOLLOW))
		step = max(step, abs(distance) / 4);
	dots += clamp(distance, -step, step);
	pane->view_x = dots / width;
	pane->view_dots = dots % width;
}

static void pan_vertically(struct am8052_pane *pane)
{
	const struct am8052_scroller *s = &pane->screen->am->scroller;

	while (pane->view_y != pane->pan.row && s->count < PAN_BACKLOG && !s->abandoned) {
		bool up = pane->pan.row > pane->view_y;

		am8052_queue_scroll((struct am8052_step) {
			pane, 0, pane->rect.rows - 1, up, .pans = true
		});
		pane->view_y += up ? 1 : -1;
	}
}

/* Moves the view on towards its target. The pane's screen is in front. */
void am8052_view_pan(struct am8052_pane *pane, bool new_frame)
{
	struct am8052 *am = pane->screen->am;

	if (pane->pan.flags & AM8052_PAN_FOLLOW)
		follow_cursor(pane);
	if (!panning(pane))
		return;

	if (pane->back ||
	    (pane->scroll.policy == AM8052_SCROLL_JUMP && !(pane->term.modes & TERM_SMOOTH))) {
		am8052_queue_flush_pane(pane);
		jump_to_target(pane);
		am8052_view_track(pane);
	} else if (pane->view_x == pane->pan.col && !pane->view_dots) {
		pan_vertically(pane);
	} else if (new_frame && !am->scroller.count && !am->scroller.running) {
		pan_sideways(pane);
	}
	am->display.dirty = true;
}
