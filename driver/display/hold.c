// SPDX-License-Identifier: GPL-2.0
/*
 * Holding a pane's picture still while its text is half written: during a
 * write(), and while a program has set mode 2026, synchronized output.
 */
#include <linux/jiffies.h>

#include "internal.h"

/* For a writer that is stopped or has died */
#define HOLD_LIMIT	HZ

/* A write of more than this for each cell is no single page, and may be seen to go on. */
#define BYTES_A_CELL	64

void am8052_write_begins(struct am8052_pane *pane)
{
	pane->hold.writing = true;
	pane->hold.write_limit = jiffies + HOLD_LIMIT;
	pane->hold.bytes_left = pane->term.cols * pane->term.rows * BYTES_A_CELL;
}

/*
 * A busy writer is in the middle of a write at every interrupt. So a frame that
 * had to do without the pane is made up for here.
 */
void am8052_write_ends(struct am8052_pane *pane)
{
	pane->hold.writing = false;
	if (pane->hold.missed_frame && !am8052_pane_held(pane))
		am8052_display_catch_up(pane->screen);
}

/* The engine has taken @len bytes. It stops after any that change mode 2026. */
void am8052_pane_written(struct am8052_pane *pane, size_t len)
{
	bool synchronized = pane->term.modes & TERM_SYNCHRONIZED;
	struct am8052_hold *hold = &pane->hold;

	hold->bytes_left -= len;
	if (hold->bytes_left < 0)
		hold->writing = false;
	am8052_display_touch(pane->screen);

	if (synchronized && !hold->synchronized) {
		/* What came before the update is whole, and may be all that a frame gets. */
		bool writing = hold->writing;

		hold->writing = false;
		am8052_display_catch_up(pane->screen);
		hold->writing = writing;
		hold->sync_limit = jiffies + HOLD_LIMIT;
	}
	hold->synchronized = synchronized;
}
