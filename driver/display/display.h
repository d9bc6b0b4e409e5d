/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The display
 *
 * This layer shows the scene on the chip. A thread copies the rows that have changed and
 * draws them. The interrupt handler only links drawn rows into the chip's lists, and serves
 * the smooth scroll. Documentation/display.rst tells the whole story.
 *
 * Only this layer reads or writes these structures. The board's lock covers them, and callers
 * hold it, but for the functions that are marked below.
 */
#ifndef AM8052_DISPLAY_H
#define AM8052_DISPLAY_H

#include <linux/interrupt.h>
#include <linux/timer.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "cache.h"

/* A screen's part of video RAM */
struct am8052_video {
	struct am8052_display *display;
	int bank;			/* of its font's first 256 glyphs */
};

#define LINE_APPROXIMATE	BIT(0)	/* some colours are only the nearest */
#define LINE_LACKING		BIT(1)	/* some glyphs found no room */

/* A row as it was at one moment, and once that is drawn, the same in the chip's terms */
struct am8052_line {
	struct term_cell *cells;
	struct am8052_line_data *data;
	struct am8052_pane *pane;
	const struct term_row *row;	/* only compared, never followed */
	u8 cols, size;
	bool drawn;
	u8 table;			/* the attribute table that it uses */
	u8 flaws;			/* LINE_* */
	u8 users;			/* references from lists, drafts, snapshots and steps */
};

struct am8052_cursor_state {
	int x, y;			/* column in the page; row in the view, or -1 if hidden */
	u8 shape;
	bool blinks;
	u32 colour;			/* TERM_RGB(), or 0 for the text's own */
};

/* A pane's view, as it was between writes and outside a synchronized update */
struct am8052_snapshot {
	int count;
	struct am8052_line *lines[AM8052_MAX_ROWS];
	struct am8052_cursor_state cursor;
};

enum am8052_draft_stage {
	AM8052_DRAFT_NONE,
	AM8052_DRAFT_WANTED,		/* the thread has been woken */
	AM8052_DRAFT_COPIED,		/* the thread is drawing it */
	AM8052_DRAFT_DRAWN,		/* it waits for the chip to leave the spare lists */
};

/* The next snapshots, while they are being made */
struct am8052_draft {
	enum am8052_draft_stage stage;
	unsigned int serial;		/* goes up when a draft is dropped */
	u32 frame;			/* when the last one was copied */
	unsigned long alive;		/* in jiffies: when the thread was woken, or last ran */
	bool partial;			/* a pane was in mid-update, and is left out */
	struct am8052_snapshot panes[AM8052_PANES];
	struct am8052_inks inks[AM8052_PANES];
	struct am8052_snapshot departed;	/* the lines that its steps scroll out of view */
};

struct am8052_list {
	struct am8052_list_head *head;
	struct am8052_list_data *data;
	int count;
	struct am8052_line *lines[AM8052_LIST_ROWS];
	DECLARE_BITMAP(has_dummy, AM8052_LIST_ROWS);	/* rows led by a dummy character (5.2) */
	int view_x;			/* the page's column at its left edge */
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
	bool in_draft, in_snapshot;	/* whether that copy includes this step */
};

/* A run is what the chip scrolls between setting SIP and clearing it; see scroll.c. */
enum am8052_run_state {
	AM8052_RUN_NONE,
	AM8052_RUN_STARTING,		/* the live list has SSE set; the soft pointer is empty */
	AM8052_RUN_PRIMED,		/* the soft pointer has the first row of a scroll down */
	AM8052_RUN_MOVING,		/* a row moves, and the soft pointer has the next */
	AM8052_RUN_STOPPING,		/* a row moves, and the soft pointer has a list at rest */
};

struct am8052_scroller {
	struct am8052_step queue[AM8052_SCROLL_QUEUE];
	int count;
	unsigned long flood_ends;	/* in jiffies; AUTO jumps until then */
	bool printing;			/* a kernel message, which always jumps */

	enum am8052_run_state state;
	struct am8052_step run;		/* its first step */
	enum am8052_layer_id layer;
	u8 lines, frames;		/* the present rate */
	unsigned int progress;		/* of this row, in LINE_PARTS; counts late relinks */
	unsigned int silent_frames;	/* since the last interrupt */
};

/* Only health.c changes this. */
enum am8052_health {
	AM8052_HEALTH_OFF,		/* not started yet, or removed */
	AM8052_HEALTH_SUSPENDED,
	AM8052_HEALTH_FAILED,		/* the board does not answer, or makes no frames */
	AM8052_HEALTH_ON_TRIAL,		/* it answers again, but has made no frame yet */
	AM8052_HEALTH_WELL,
};

enum am8052_source_id {
	AM8052_SOURCE_FB,
	AM8052_SOURCE_DRM,
};

struct am8052_source {
	struct am8052_picture picture;
	struct am8052_timing timing;
	int first_line;
};

struct am8052_display {
	struct am8052_core *core;
	struct am8052_scene *scene;
	struct am8052_source sources[2];
	struct am8052_source *linked;	/* the one that is in the picture's list */
	u32 picture_colours[VRAM_PALETTE_COLOURS];

	enum am8052_health health;
	enum am8052_shown shown;
	struct am8052_screen *screen;	/* what is shown, if that is text */
	struct am8052_timing timing;	/* its raster */
	bool stopped;			/* the chip waits for its first lists */
	bool awake;			/* the vertical interrupt is on */
	bool dirty;			/* the screen has changed since the last draft */
	bool flawed;			/* that draft had LINE_* flaws that a redraw may cure */
	bool relist;			/* the lists have to be built again */
	u32 frame;			/* the board's counter, as last read */
	u32 flip_frame;			/* its value when the chip was last given a list */
	u64 last_pan;			/* counters.frames when a picture was last panned */
	unsigned long frame_jiffies;

	int waiters;
	wait_queue_head_t wait;
	struct workqueue_struct *thread;
	struct work_struct drawing, warning;
	struct timer_list watchdog;
	struct timer_list typing;	/* pending while the cursor is kept lit */
	struct am8052_counters counters;

	struct am8052_line lines[AM8052_LINES];
	unsigned int next_line;
	struct am8052_draft draft;
	struct am8052_snapshot snapshots[AM8052_PANES];
	int table;			/* the attribute table that the snapshots use */
	struct am8052_scroller scroller;
	struct am8052_layer layers[2];
	struct am8052_line *view[AM8052_MAX_ROWS];	/* too big for the stack */

	struct am8052_video terminal_video, vt_video;
	struct am8052_glyph_cache glyphs;
	struct am8052_entry_cache entries;
	/* The last "deal": drawing all lines again in an empty attribute table; see draw.c */
	struct {
		bool fresh;		/* no row has changed since */
		bool overfull;		/* even the empty table could not hold all colours */
		u32 frame;
	} deal;
};

/* health.c. All but the last take the lock. If the start fails, no exit is needed. */
void am8052_display_init(struct am8052_display *d, struct am8052_scene *scene);
int am8052_display_start(struct am8052_display *d);
void am8052_display_exit(struct am8052_display *d);
void am8052_display_suspend(struct am8052_display *d);
void am8052_display_resume(struct am8052_display *d);
void am8052_video_load(struct am8052_screen *screen);

static inline bool am8052_working(const struct am8052_display *d)
{
	return d->health == AM8052_HEALTH_WELL || d->health == AM8052_HEALTH_ON_TRIAL;
}

/* frame.c */
void am8052_display_changed(struct am8052_screen *screen, enum am8052_change change);
void am8052_display_touch(struct am8052_screen *screen);
void am8052_display_rebuild(struct am8052_display *d);
void am8052_display_force(struct am8052_display *d);
void am8052_display_typed(struct am8052_display *d);

static inline const struct am8052_timing *am8052_display_timing(const struct am8052_display *d)
{
	return &d->timing;
}

static inline struct am8052_display *am8052_display_of(const struct am8052_screen *screen)
{
	return screen->video->display;
}

/* queue.c */
void am8052_pane_scrolling(struct am8052_pane *pane, int top, int bottom, bool up);
void am8052_pane_jumped(struct am8052_pane *pane);
void am8052_display_print(struct am8052_pane *pane, const u8 *text, size_t len);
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
bool am8052_display_at_rest(const struct am8052_display *d, u64 pan);
u64 am8052_display_last_pan(struct am8052_display *d);
void am8052_read_counters(struct am8052_display *d, struct am8052_counters *counters);
u32 am8052_display_load(struct am8052_display *d);
u32 am8052_count_waiter(struct am8052_display *d, int change);
int am8052_wait_until(struct am8052_display *d, bool (*done)(const void *arg), const void *arg,
		      long timeout);
int am8052_wait_frame(struct am8052_display *d, long timeout);

/* picture.c. These take the lock. */
void am8052_display_set_picture(struct am8052_display *d, enum am8052_source_id id,
				const struct am8052_timing *timing,
				const struct am8052_picture *picture, int first_line);
void am8052_display_pan_picture(struct am8052_display *d, enum am8052_source_id id, int first_line);
void am8052_display_set_colours(struct am8052_display *d, const u32 *colours);

#endif
