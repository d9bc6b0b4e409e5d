// SPDX-License-Identifier: GPL-2.0
/*
 * Showing a pane's old text while the new is half written: during a write(), and while a
 * program has set mode 2026, synchronized output.
 */
#include "internal.h"

/* The longest hold, in case the writer is stopped or has died */
#define HOLD_LIMIT	HZ

/* A write of more bytes than this per cell is more than a screenful, and is shown as it goes. */
#define BYTES_A_CELL	64

void am8052_write_begins(struct am8052_pane *pane)
{
	struct am8052_hold *hold = am8052_hold_of(pane);

	hold->writing = true;
	hold->write_limit = jiffies + HOLD_LIMIT;
	hold->bytes_left = pane->term.cols * pane->term.rows * BYTES_A_CELL;
}

/* The thread might always find a busy writer in mid-write, so the writer copies the draft. */
static void catch_up_if_missed(struct am8052_pane *pane)
{
	if (am8052_hold_of(pane)->missed_frame && !am8052_pane_held(pane))
		am8052_display_catch_up(pane->screen);
}

void am8052_write_ends(struct am8052_pane *pane)
{
	am8052_hold_of(pane)->writing = false;
	catch_up_if_missed(pane);
}

/* The engine has taken @len bytes. It returns at each change of mode 2026, so none is missed. */
void am8052_pane_written(struct am8052_pane *pane, size_t len)
{
	bool synchronized = pane->term.modes & TERM_SYNCHRONIZED;
	struct am8052_hold *hold = am8052_hold_of(pane);

	hold->bytes_left -= len;
	if (hold->bytes_left < 0)
		hold->writing = false;
	am8052_display_touch(pane->screen);

	if (synchronized && !hold->synchronized) {
		/*
		 * An update begins, so copy the text before it. Updates may follow each
		 * other too closely for the thread to look between them.
		 */
		bool writing = hold->writing;

		hold->writing = false;
		am8052_display_catch_up(pane->screen);
		hold->writing = writing;
		hold->sync_limit = jiffies + HOLD_LIMIT;
	}
	hold->synchronized = synchronized;
	catch_up_if_missed(pane);
}
