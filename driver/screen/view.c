// SPDX-License-Identifier: GPL-2.0
/*
 * Which part of a pane's text is in view: scrollback, and panning over a page
 * that is larger than the screen.
 */
#include "internal.h"

/* The engine's row at the top of the pane; negative in the history */
int am8052_view_top(const struct am8052_pane *pane)
{
	return pane->view_y - pane->back;
}

/* Ends a pan at once. */
void am8052_view_jump(struct am8052_pane *pane)
{
	pane->view_x = pane->pan.col;
	pane->view_y = pane->pan.row;
	pane->view_dots = 0;
}

/* Moves the view a row down the page, so that the text goes @up, or the other way. */
void am8052_view_step(struct am8052_pane *pane, bool up)
{
	pane->view_y += up ? 1 : -1;
}

/* Call once a frame. Moves the view sideways, some dots nearer to where the pan is aimed. */
void am8052_view_slide(struct am8052_pane *pane)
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

void am8052_view_pan(struct am8052_pane *pane, struct am8052_pan pan)
{
	pane->pan = pan;
	am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
}

/* Aims the pan so that the cursor will be in view. */
void am8052_view_follow_cursor(struct am8052_pane *pane)
{
	const struct term *t = &pane->term;
	struct am8052_pan *pan = &pane->pan;

	pan->col = clamp_t(int, pan->col, t->cursor.x - pane->rect.cols + 1, t->cursor.x);
	pan->row = clamp_t(int, pan->row, t->cursor.y - pane->rect.rows + 1, t->cursor.y);
}

/* Leaves the history, and jumps to where the cursor is in view. */
void am8052_view_reset(struct am8052_pane *pane)
{
	pane->back = 0;
	pane->pan = (struct am8052_pan) { .flags = AM8052_PAN_FOLLOW };
	am8052_view_follow_cursor(pane);
	am8052_view_jump(pane);
}

/* Goes @rows further back, or forward if negative. */
void am8052_view_scroll_back(struct am8052_pane *pane, int rows)
{
	int most = pane->screen->locked ? 0 : term_history(&pane->term) + pane->view_y;
	int back = clamp(pane->back + rows, 0, most);

	if (back != pane->back) {
		pane->screen->scene->events->jumped(pane);
		pane->back = back;
		am8052_selection_show(pane);
		am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
	}
}

/* Call after output. A scrolled-back view stays on its text, while the history still has it. */
void am8052_view_track(struct am8052_pane *pane)
{
	const struct term *t = &pane->term;

	if (pane->back) {
		unsigned int back = pane->back + t->history_serial - pane->history_serial;

		pane->back = min_t(unsigned int, back, term_history(t) + pane->view_y);
		am8052_selection_show(pane);
	}
	pane->history_serial = t->history_serial;
	if (unlikely(pane->selection.pointer_row))
		am8052_pointer_hide(pane);
}
