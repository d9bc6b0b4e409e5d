/* SPDX-License-Identifier: GPL-2.0 */
/* The lists of text, as they lie in the DMA window */
#ifndef AM8052_LISTS_H
#define AM8052_LISTS_H

#include "../core/core.h"

/* In a smooth scroll the top and bottom rows are both partly in view, so a list has one more. */
#define AM8052_LIST_ROWS	(AM8052_MAX_ROWS + 1)

/* Rows that have scrolled in the terminal but not yet on the screen */
#define AM8052_SCROLL_QUEUE	8

/*
 * At how many columns the queued steps may divide a row, by their left and right margins. That
 * lets any three regions wait for their turns, or four that fill the screen side by side.
 */
#define AM8052_DIVISIONS	6

/*
 * The size of the pool of lines (see line.c). Lists share their lines with the
 * snapshots. This is enough for those and a draft, each of a background and of windows, and
 * for the scroll queue. If the pool runs low, the draft waits until old lists are released.
 */
#define AM8052_LINES		(4 * AM8052_LIST_ROWS + 4 * AM8052_SCROLL_QUEUE)

/*
 * For sideways panning, a row begins with a dummy character, which the board hides by
 * delaying the end of horizontal blank (5.2). This delay must be wider than any cell.
 */
#define AM8052_DUMMY_DOTS	(AM8052_MAX_GLYPH_WIDTH + 1)

/*
 * One row of text. A string must begin at an even address (3.7), so the codes
 * are kept twice, one byte apart, and a segment can begin at any column.
 */
struct am8052_line_data {
	u8 codes[CRTC_ROW_CELLS];
	u8 codes_from_1[CRTC_ROW_CELLS];
	__le16 attrs[CRTC_ROW_CELLS];
};

/*
 * A Row Control Block. A segment ends at each division, at a window's two edges and at the
 * row's end. The format pointer comes directly after the last segment that is used.
 */
struct am8052_row_block {
	struct crtc_pointer next;
	struct crtc_segment segments[AM8052_DIVISIONS + 3];
	struct crtc_pointer room_for_format;
};

#define AM8052_FORMATS		5	/* one for each row size, and one for panning */

/* A list's head: what the register Top of Page (TOP) or Top of Window (TOW) points at */
struct am8052_list_head {
	struct crtc_main_block main;
	struct crtc_window_block windows[AM8052_MAX_WINDOWS + 1];
};

/* The rows that a head leads to */
struct am8052_list_data {
	struct crtc_format formats[AM8052_FORMATS];
	struct am8052_row_block rows[AM8052_LIST_ROWS];
	struct crtc_row end;
};

struct am8052_dma {
	u8 cores_lists[AM8052_CORE_DMA_BYTES];
	/*
	 * Every block that a pointer may be switched to while the chip runs lies in the same 64
	 * KiB as the old one. Only the pointer's lower word then changes, so the chip cannot
	 * read half of an update (3.7).
	 */
	struct am8052_list_head heads[2][2];
	struct am8052_line_data lines[AM8052_LINES];
	struct am8052_line_data stopgap_lines[AM8052_LIST_ROWS];
	struct am8052_list_data window_lists[2][2];
	struct am8052_list_data background_lists[2][2] __aligned(SZ_64K);
	struct am8052_list_data stopgap;
};

#define AM8052_IN_ONE_64K(first, last) \
	(offsetof(struct am8052_dma, first) / SZ_64K == \
	 (offsetofend(struct am8052_dma, last) - 1) / SZ_64K)

static_assert(AM8052_IN_ONE_64K(cores_lists, heads));
static_assert(AM8052_IN_ONE_64K(window_lists, window_lists));
static_assert(AM8052_IN_ONE_64K(background_lists, stopgap));
static_assert(sizeof(struct am8052_dma) <= AM8052_DMA_BYTES);

#endif
