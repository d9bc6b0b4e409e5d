/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The display
 *
 * Showing the scene on the chip, once a frame: lines, snapshots, lists, the
 * scroll protocol, the caches in video RAM, and the interrupt.
 *
 * The board's lock covers this state, and callers hold it, but for the
 * functions that are marked below.
 */
#ifndef AM8052_DISPLAY_H
#define AM8052_DISPLAY_H

#include <linux/interrupt.h>
#include <linux/timer.h>
#include <linux/wait.h>

#include "cache.h"

/* A screen's part of video RAM */
struct am8052_video {
	struct am8052_display *display;
	int bank;			/* of its font's first 256 glyphs */
	struct am8052_source_memo sources[1 << SOURCE_MEMO_BITS];
};

#define LINE_UNFINISHED		BIT(0)	/* to be made again when a frame has time or room */
#define LINE_APPROXIMATE	BIT(1)	/* some colours are only the nearest */
#define LINE_LACKING		BIT(2)	/* some glyphs found no room */

/* A row of a pane, in the chip's terms */
struct am8052_line {
	struct am8052_line_data *data;
	const struct term_row *row;	/* only compared, never followed */
	unsigned int generation;
	u8 cols, size;
	u8 table;			/* the attribute table that it uses */
	u8 flaws;			/* LINE_* */
	u8 users;			/* lists, snapshots and the scroll queue */
};

struct am8052_cursor_state {
	int x, y;			/* column in the page; row in the view, or -1 if hidden */
	u16 shape, blinks;
	u32 colour;			/* TERM_RGB(), or 0 for the text's own */
};

/* A copy of a pane's view, taken between writes and outside a synchronized update */
struct am8052_snapshot {
	int count;
	struct am8052_line *lines[AM8052_MAX_ROWS];
	struct am8052_cursor_state cursor;
};

struct am8052_list {
	struct am8052_list_head *head;
	struct am8052_list_data *data;
	int count;
	struct am8052_line *lines[AM8052_LIST_ROWS];
	DECLARE_BITMAP(has_dummy, AM8052_LIST_ROWS);	/* rows led by a dummy character (5.2) */
	int view_x;			/* the page's column at its left edge */
	unsigned int snapshot_serial;	/* what it was built from */
};

enum am8052_layer_id {
	AM8052_BACKGROUND,
	AM8052_WINDOWS,
};

/*
 * The background or the windows. TOP or TOW points at one of two heads: the live one,
 * while the other is the spare. Each head in turn points at one of its two lists.
 */
struct am8052_layer {
	struct am8052_list lists[2][2];
	int named[2];			/* the list that each head points at */
	int live;			/* the head that the chip is using */
};

/* One row's worth of scrolling. @top and @bottom count from the pane's top. */
struct am8052_step {
	struct am8052_pane *pane;
	int top, bottom;
	bool up;
	bool pans;			/* the view moves, not the text */
	struct am8052_line *departed;	/* the row that it pushes out of view */
	bool in_snapshot;		/* the pane's snapshot was taken after it */
};

struct am8052_scroller {
	struct am8052_step queue[AM8052_SCROLL_QUEUE];
	int count;
	unsigned long flood_ends;	/* in jiffies; AUTO jumps until then */
	bool printing;			/* a kernel message, which always jumps */

	/* A run is what the chip scrolls between setting SIP and clearing it. */
	bool running;
	struct am8052_step run;
	enum am8052_layer_id layer;
	bool moving;			/* the first interrupt has come */
	bool armed;			/* the spare list is in the soft pointer */
	bool stopping;			/* that list ends the run */
	int armed_done;			/* steps that are over when the chip takes that list */
	bool abandoned;			/* the queue was flushed; the run ends at top speed */
	u8 lines, frames;		/* the present rate */
	unsigned int progress;		/* in LINE_PARTS of this row, to detect a late relink */
	unsigned int silent_frames;	/* since the last interrupt */
};

struct am8052_display {
	struct am8052_chip *chip;
	struct am8052_scene *scene;
	struct am8052_timing picture_timing;
	int picture_width, picture_lines;

	struct am8052_timing timing;	/* what the chip has */
	u16 redefined;			/* what its Attribute Redefinition Register has */
	bool restart;			/* the chip must be stopped and programmed again */
	bool dirty;			/* the snapshots are out of date */
	bool unfinished;		/* they have flaws that a later frame can mend */
	bool relist;			/* the lists are older than the snapshots */
	bool awake;			/* the vertical interrupt is on */
	bool failed;			/* the board does not answer */
	bool stalled;			/* the frame counter stopped, and has not moved since */
	u32 frame;			/* the board's counter, as last read */
	u32 flip_frame;			/* its value when a hard pointer was written */
	u32 edit_frame;			/* and when anything in sight last changed */
	unsigned long frame_jiffies;

	int waiters;
	wait_queue_head_t wait;
	struct timer_list watchdog;
	struct timer_list typing;	/* pending while the cursor is kept lit */
	struct am8052_layer layers[2];
	struct am8052_scroller scroller;
	struct am8052_video terminal_video, vt_video;
	struct am8052_line lines[AM8052_LINES];
	unsigned int next_line;
	struct am8052_line *view[AM8052_MAX_ROWS];	/* too big for the stack */
	struct am8052_counters counters;

	struct am8052_snapshot snapshots[AM8052_PANES];
	const struct am8052_screen *snapshot_screen;
	unsigned int snapshot_serial;
	bool withholding;		/* new snapshots wait for their lines to be finished */
	u32 withheld_since;

	struct am8052_glyph_cache glyphs;
	struct am8052_entry_cache entries;
	unsigned int generation;	/* lines made in an older one are stale */
	int work;			/* what is left of AM8052_WORK_A_FRAME */
	bool swept;			/* there can be no more sweeps in this frame */
	bool crowded;			/* old lines hold glyphs that a later sweep can free */

	/* The attribute tables that snapshots and lists use, and the frame when each fell idle */
	int snapshot_table, listed_table;
	u32 table_left[AM8052_TEXT_TABLES];
	/* The last "deal": making all lines again in an empty attribute table; see snapshot.c */
	struct {
		bool fresh;		/* no row has changed since */
		bool overfull;		/* even the empty table could not hold all colours */
		u32 frame;
	} deal;
};

static inline struct am8052_display *am8052_display_of(const struct am8052_screen *screen)
{
	return screen->video->display;
}

/* frame.c. These take the lock. */
void am8052_display_init(struct am8052_display *d, struct am8052_scene *scene);
int am8052_display_start(struct am8052_display *d);
void am8052_display_exit(struct am8052_display *d);
void am8052_display_suspend(struct am8052_display *d);
void am8052_display_resume(struct am8052_display *d);
void am8052_display_set_picture(struct am8052_display *d, const struct am8052_timing *timing,
				int width, int lines, int first_line);
irqreturn_t am8052_interrupt(int irq, void *data);

/* frame.c */
const struct am8052_timing *am8052_display_timing(const struct am8052_display *d);
void am8052_display_print(struct am8052_pane *pane, const u8 *text, size_t len);
void am8052_display_typed(struct am8052_display *d);
void am8052_display_changed(struct am8052_screen *screen, enum am8052_change change);
void am8052_display_touch(struct am8052_screen *screen);
void am8052_display_rebuild(struct am8052_display *d);
void am8052_display_force(struct am8052_display *d);
void am8052_display_stop(struct am8052_display *d);
void am8052_video_load(struct am8052_screen *screen);

/* queue.c */
void am8052_pane_scrolling(struct am8052_pane *pane, int top, int bottom, bool up);
void am8052_pane_jumped(struct am8052_pane *pane);
void am8052_queue_flush(struct am8052_display *d);
void am8052_queue_flush_pane(struct am8052_pane *pane);
bool am8052_queue_involves(const struct am8052_pane *pane);
bool am8052_queue_holds_writer(const struct am8052_pane *pane);

/* hold.c */
void am8052_write_begins(struct am8052_pane *pane);
void am8052_pane_written(struct am8052_pane *pane, size_t len);
void am8052_write_ends(struct am8052_pane *pane);

/* glyph.c */
void am8052_glyph_reload(struct am8052_screen *screen, int index);

/* wait.c. All but the first take the lock, and @done is called under it. */
bool am8052_display_at_rest(const struct am8052_display *d);
void am8052_read_counters(struct am8052_display *d, struct am8052_counters *counters);
int am8052_wait_until(struct am8052_display *d, bool (*done)(const void *arg), const void *arg,
		      long timeout);
int am8052_wait_frame(struct am8052_display *d, long timeout);

/* picture.c. The framebuffer's mutex covers the picture in DMA memory. */
void am8052_picture_init(struct am8052_chip *chip);
void am8052_picture_load(struct am8052_chip *chip);
struct am8052_picture_list *am8052_picture_list(struct am8052_chip *chip, bool mono);
void am8052_picture_link(struct am8052_chip *chip, int width, int lines);
void am8052_picture_pan(struct am8052_chip *chip, int line);
void am8052_picture_clear(struct am8052_chip *chip);
void am8052_picture_reduce(struct am8052_chip *chip, int line, int width, int depth,
			   const void *pixels, const u32 *palette);

#endif
