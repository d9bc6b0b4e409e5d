/* SPDX-License-Identifier: GPL-2.0 */
/* The layouts of the DMA window, from which the chip reads its lists, and of pixel memory */
#ifndef AM8052_DMA_H
#define AM8052_DMA_H

#include <linux/mm.h>
#include <linux/sizes.h>

#include "hw.h"
#include "../uapi/am8052.h"

/* In a smooth scroll the top and bottom rows are both partly in view, so a list has one more. */
#define AM8052_LIST_ROWS	(AM8052_MAX_ROWS + 1)

/* Rows that have scrolled in the terminal but not yet on the screen */
#define AM8052_SCROLL_QUEUE	8

/*
 * The size of the pool of lines (see display/line.c). Lists share their lines with the
 * snapshots. This is enough for those and a draft, each of a background and of windows, and
 * for the scroll queue. If the pool runs low, the draft waits until old lists are released.
 */
#define AM8052_LINES		(4 * AM8052_LIST_ROWS + 4 * AM8052_SCROLL_QUEUE)

#define AM8052_FB_MAX_WIDTH	1920
#define AM8052_FB_MAX_HEIGHT	1080
#define AM8052_FB_MAX_LINES	(2 * AM8052_FB_MAX_HEIGHT)
#define AM8052_FB_BYTES		(AM8052_FB_MAX_WIDTH * AM8052_FB_MAX_LINES * 4)

/* Pixel memory has two pages each for /dev/fb0 and for DRM, and then the pictures among text. */
#define AM8052_PIXELS_FB	0
#define AM8052_PIXELS_DRM	SZ_16M
#define AM8052_PIXELS_TILES	SZ_32M
#define AM8052_TILE_DOTS	((PIXELS_SIZE - AM8052_PIXELS_TILES) / 4)

static_assert(AM8052_FB_BYTES <= SZ_16M);

/* The framebuffer of a board without pixel memory, at one bit a dot */
#define AM8052_BITMAP_MAX_WIDTH		1024
#define AM8052_BITMAP_MAX_HEIGHT	768
#define AM8052_BITMAP_MAX_LINES		(2 * AM8052_BITMAP_MAX_HEIGHT)
#define AM8052_BITMAP_BYTES		(AM8052_BITMAP_MAX_WIDTH * AM8052_BITMAP_MAX_LINES / 8)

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
 * A Row Control Block with up to three segments, which a row under a window needs. The
 * format pointer comes directly after the last segment that is used.
 */
struct am8052_row_block {
	struct crtc_pointer next;
	struct crtc_segment segments[3];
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

/* A picture's list has a row that begins at each of its scan lines; see picture.c. */
struct am8052_picture_list {
	struct crtc_main_block main;
	struct crtc_format formats[CRTC_ROW_LINES];	/* one for each height */
	struct crtc_row rows[AM8052_FB_MAX_LINES];
	__le16 attrs[AM8052_FB_MAX_LINES];
	u8 codes[CRTC_ROW_CELLS];
};

struct am8052_blank_list {
	struct crtc_main_block main;
	struct crtc_format format;
	struct crtc_row row;
	__le16 attr;
};

struct am8052_dma {
	/*
	 * Every block that a pointer may be switched to while the chip runs lies in the same 64
	 * KiB as the old one. Only the pointer's lower word then changes, so the chip cannot
	 * read half of an update (3.7).
	 */
	struct am8052_list_head heads[2][2];
	struct am8052_blank_list blank;
	struct am8052_picture_list picture;
	struct am8052_line_data lines[AM8052_LINES];
	struct am8052_list_data lists[2][2][2] __aligned(SZ_64K);

	/* User space maps this, so it shares no page with the lists. */
	u8 bitmap[PAGE_ALIGN(AM8052_BITMAP_BYTES)] __aligned(PAGE_SIZE);
};

static_assert(offsetof(struct am8052_dma, lines) <= SZ_64K);
static_assert(sizeof_field(struct am8052_dma, lists) <= SZ_64K);
/* Coherent memory comes in powers of two. */
static_assert(sizeof(struct am8052_dma) <= SZ_1M);

#endif
