/* SPDX-License-Identifier: GPL-2.0 */
/* The display's state, and the calls between its files. The board's lock covers all of it. */
#ifndef AM8052_DISPLAY_INTERNAL_H
#define AM8052_DISPLAY_INTERNAL_H

#include <linux/timer.h>
#include <linux/workqueue.h>

#include "../core/trace.h"
#include "cache.h"
#include "lists.h"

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
	int count;			/* of rows */
	DECLARE_BITMAP(held, AM8052_LINES);	/* the lines of the pool that its rows show */
	int cursor_x, cursor_y;		/* of the main pane; the row is -1 if it has none */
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

/* One row's worth of scrolling */
struct am8052_step {
	struct am8052_pane *pane;
	struct am8052_rect area;	/* what moves, from the top left of the pane's view */
	bool up;
	bool has_sides;			/* a left or right margin confines it */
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

/* Why the display does not show a pane's newest text yet; see hold.c */
struct am8052_hold {
	bool writing;			/* a write() is under way */
	bool synchronized;		/* the display has seen mode 2026 set */
	bool missed_frame;
	long bytes_left;		/* a longer write is shown as it goes */
	unsigned long write_limit, sync_limit;	/* in jiffies */
};

/* Parts of the two caches that must not be freed */
struct am8052_in_use {
	DECLARE_BITMAP(glyphs, GLYPH_SLOTS);
	DECLARE_BITMAP(entries, ENTRIES);
};

/* Rows that stand in for the background's until the thread has caught up; see stopgap.c */
struct am8052_stopgap {
	bool up;			/* it is newer than the snapshot, and shown in its place */
	bool in_draft;			/* the main pane has been copied since it last changed */
	bool stale;			/* rows may differ from it without being dirty */
	bool has_windows, has_cursor;
	int top;			/* the ring's slot for the first row of the screen */
	const struct term_row *rows[AM8052_LIST_ROWS];	/* only compared, never followed */
	u8 sizes[AM8052_LIST_ROWS];	/* the size of row that each slot's block is linked for */
	int cols, view_x;
	u16 cursor;
	u64 last_style;
	__le16 last_attr;		/* for that style */
	int lookups;			/* how many more this update may make */
	u32 first_common;
	u8 common[VRAM_BANK_GLYPHS];	/* the codes for the characters from @first_common on */
	struct am8052_inks inks;
	struct am8052_in_use uses, used;	/* since @frame, and just before */
	u32 frame;
};

/* What the display keeps for each screen */
struct am8052_text_source {
	struct am8052_source source;
	struct am8052_screen *screen;
	struct am8052_hold holds[AM8052_PANES];
};

struct am8052_display {
	struct am8052_core *core;
	struct am8052_scene *scene;
	struct am8052_dma *dma;
	struct am8052_text_source sources[2];

	struct am8052_screen *screen;	/* the one that has the chip, or NULL */
	bool dirty;			/* it has changed since the last draft */
	bool flawed;			/* that draft had LINE_* flaws that a redraw may cure */
	bool relist;			/* the lists have to be built again */
	bool unlinked;			/* the chip has no lists for this screen and layout yet */
	u64 relinks, late_relinks, jumps;	/* see struct am8052_counters */

	struct workqueue_struct *thread;
	struct work_struct drawing;
	struct timer_list typing;	/* pending while the cursor is kept lit */

	struct am8052_line lines[AM8052_LINES];
	struct term_cell cells[AM8052_LINES][TERM_MAX_COLS];
	unsigned int next_line;
	struct am8052_draft draft;
	struct am8052_snapshot snapshots[AM8052_PANES];
	int table;			/* the attribute table that the snapshots use */
	struct am8052_scroller scroller;
	struct am8052_layer layers[2];
	struct am8052_stopgap stopgap;

	struct am8052_glyph_cache glyphs;
	struct am8052_entry_cache entries;
	/* The last "deal": drawing all lines again in an empty attribute table; see draw.c */
	struct {
		bool fresh;		/* no row has changed since */
		bool overfull;		/* even the empty table could not hold all colours */
		u32 frame;
	} deal;
};

static inline struct am8052_display *am8052_display_of(const struct am8052_screen *screen)
{
	return screen->scene->display;
}

/* The font bank that has the screen's first 256 glyphs, and the screen's place in @sources */
static inline int am8052_own_bank(const struct am8052_screen *screen)
{
	return screen == &screen->scene->vt;
}

static inline struct am8052_text_source *am8052_text_source_of(const struct am8052_screen *screen)
{
	return &am8052_display_of(screen)->sources[am8052_own_bank(screen)];
}

static inline struct am8052_screen *am8052_screen_of(const struct am8052_source *source)
{
	return container_of(source, struct am8052_text_source, source)->screen;
}

static inline struct am8052_hold *am8052_hold_of(const struct am8052_pane *pane)
{
	return &am8052_text_source_of(pane->screen)->holds[pane->slot];
}

/* frame.c. The last two are callbacks, and take the lock. */
extern const struct am8052_source_ops am8052_text_ops;
void am8052_display_catch_up(struct am8052_screen *screen);
void am8052_draw_work(struct work_struct *work);
void am8052_typing_paused(struct timer_list *timer);

/* draft.c */
bool am8052_pane_held(const struct am8052_pane *pane);
void am8052_draft_want(struct am8052_display *d);
void am8052_draft_copy(struct am8052_display *d);
bool am8052_draft_publish(struct am8052_display *d);
void am8052_snapshots_drop(struct am8052_display *d);

/* draw.c */
bool am8052_draw(struct am8052_display *d);

/* scroll.c */
void am8052_scroll_start(struct am8052_display *d);
bool am8052_scroll_serve(struct am8052_display *d, u16 status, u32 frames, bool renew);
void am8052_scroll_forget(struct am8052_display *d);

static inline bool am8052_running(const struct am8052_scroller *s)
{
	return s->state != AM8052_RUN_NONE;
}

/* Whether the scrolling layer's spare list is in the soft pointer, for the chip to take */
static inline bool am8052_armed(const struct am8052_scroller *s)
{
	return am8052_running(s) && s->state != AM8052_RUN_STARTING;
}

/* Whether the queue was flushed during a scroll. The chip still has to finish the moving row. */
static inline bool am8052_abandoned(const struct am8052_scroller *s)
{
	return am8052_running(s) && !s->count;
}

/* stopgap.c */
void am8052_stopgap_init(struct am8052_display *d);
void am8052_stopgap_update(struct am8052_display *d);
void am8052_stopgap_link(struct am8052_display *d);
void am8052_stopgap_add_uses(struct am8052_display *d, struct am8052_in_use *in_use);

/* The stopgap has the main pane's rows at rest. A window may go on scrolling over it. */
static inline bool am8052_stopgap_ends_scroll(const struct am8052_display *d)
{
	const struct am8052_screen *screen = READ_ONCE(d->screen);

	return d->stopgap.up && am8052_running(&d->scroller) && screen &&
	       d->scroller.run.pane == screen->panes[0];
}

/* list.c */
void am8052_set_formats(const struct am8052_display *d, struct crtc_format *formats, int table);
void am8052_set_cells(struct am8052_display *d, struct crtc_segment *segment,
		      const struct am8052_line_data *data, int x, int count, bool more);
void am8052_lists_init(struct am8052_display *d);
void am8052_lists_retire(struct am8052_display *d);
void am8052_list_build(struct am8052_display *d, enum am8052_layer_id id, bool live, int done,
		       const struct am8052_step *entering);
void am8052_update_main_block(struct am8052_display *d, bool live, u16 scroll);
void am8052_write_soft_pointer(struct am8052_display *d, enum am8052_layer_id id);
void am8052_flip(struct am8052_display *d, enum am8052_layer_id id);

/* queue.c */
void am8052_queue_pop(struct am8052_display *d);
struct am8052_line *am8052_queue_line_at(const struct am8052_pane *pane, int done, int x, int y,
					 int *end);
enum am8052_layer_id am8052_step_layer(const struct am8052_step *step);
bool am8052_pan(struct am8052_display *d, bool new_frame);

/* Lowers @end to the first left or right edge of @rect that comes after column @x. */
static inline void am8052_end_at_edge(const struct am8052_rect *rect, int x, int *end)
{
	if (x < rect->x)
		*end = min(*end, rect->x);
	else if (x < rect->x + rect->cols)
		*end = min(*end, rect->x + rect->cols);
}

/* line.c */
int am8052_lines_unused(const struct am8052_display *d);
void am8052_lines_forget(struct am8052_display *d);
struct am8052_line *am8052_line_get(struct am8052_pane *pane, int y);
void am8052_line_renew(struct am8052_line **line, int y);

static inline struct am8052_line *am8052_line_hold(struct am8052_line *line)
{
	line->users++;
	return line;
}

static inline void am8052_line_put(struct am8052_line *line)
{
	line->users--;
}

static inline int am8052_entry_at(const struct am8052_line *line, int x)
{
	return FIELD_GET(ATTR_ENTRY, le16_to_cpu(line->data->attrs[x]));
}

/* Where in font RAM the glyph of a line's cell is */
static inline int am8052_slot_at(const struct am8052_display *d, const struct am8052_line *line,
				 int x)
{
	if (line->cells[x].style & TERM_PICTURE)
		return BLANK_CODE;
	return d->entries.bank[line->table][am8052_entry_at(line, x)] * VRAM_BANK_GLYPHS +
	       line->data->codes[x];
}

/* entry.c */
void am8052_entries_start(struct am8052_display *d, int table);
void am8052_entries_reload(struct am8052_display *d);
void am8052_entries_keep(struct am8052_display *d, const unsigned long *keep);
void am8052_entries_follow_tiles(struct am8052_display *d);
void am8052_entries_set_cursor(struct am8052_display *d, u32 colour, bool bar);
int am8052_exact_entry(struct am8052_display *d, struct am8052_pair pair, int bank);
int am8052_entry_for(struct am8052_display *d, struct am8052_pair pair, int bank, bool blank,
		     u8 *flaws);
int am8052_entry_for_tile(struct am8052_display *d, struct term_cell cell, u8 *flaws);

/* glyph.c */
void am8052_glyphs_forget(struct am8052_display *d);
void am8052_glyphs_prepare(struct am8052_display *d);
void am8052_glyphs_keep(struct am8052_display *d, const unsigned long *keep);
void am8052_glyph_add_bar(struct am8052_display *d, int slot);
int am8052_glyph_for(struct am8052_pane *pane, struct term_cell cell);

#endif
