/* SPDX-License-Identifier: GPL-2.0 */
/* Calls between the files of the display layer, all under the board's lock */
#ifndef AM8052_DISPLAY_INTERNAL_H
#define AM8052_DISPLAY_INTERNAL_H

#include "display.h"

/* The chip processes only the blink bit. The others go straight to the pins, as ATTR_ENTRY. */
#define TEXT_REDEFINED		(ATTR_REDEFINABLE & ~ATTR_BLINK)

/*
 * Instructions, roughly, that a frame may spend on drawing glyphs and searching
 * for colours, while interrupts are off. Rows that need more are left unfinished.
 */
#define AM8052_WORK_A_FRAME	4000000

/*
 * Frames after a flip until the old list is off the screen: the chip may just have
 * begun to load it, and that frame has still to be shown.
 */
#define AM8052_FRAMES_IN_SIGHT	2

/* A row that is being made into a line */
struct am8052_row_job {
	bool thorough;		/* there is time to draw glyphs and to search */
	u8 flaws;		/* LINE_* */
	int steps;		/* of searches for colours, so far */
};

/* line.c */
void am8052_lines_init(struct am8052_display *d);
int am8052_lines_unused(const struct am8052_display *d);
struct am8052_line *am8052_line_current(const struct am8052_pane *pane, int y);
struct am8052_line *am8052_line_make(struct am8052_pane *pane, int y);
struct am8052_line *am8052_line_get(struct am8052_pane *pane, int y);
int am8052_line_entry(const struct am8052_line *line, int x);
int am8052_line_slot(const struct am8052_display *d, const struct am8052_line *line, int x);

static inline struct am8052_line *am8052_line_hold(struct am8052_line *line)
{
	line->users++;
	return line;
}

static inline void am8052_line_put(struct am8052_line *line)
{
	line->users--;
}

/* list.c */
void am8052_lists_init(struct am8052_display *d);
void am8052_list_release(struct am8052_list *list);
void am8052_lists_retire(struct am8052_display *d, bool at_once);
struct am8052_list *am8052_build_spare(struct am8052_screen *screen, enum am8052_layer_id layer,
				       int done, const struct am8052_step *entering);
void am8052_renew_live(struct am8052_screen *screen, enum am8052_layer_id layer, int done,
		       const struct am8052_step *entering);
void am8052_update_main_block(struct am8052_screen *screen, struct am8052_list *list, u16 scroll);
const void *am8052_list_head(const struct am8052_list *list, enum am8052_layer_id layer);

static inline struct am8052_list *am8052_layer_list(struct am8052_layer *layer, bool live)
{
	int head = live ? layer->live : !layer->live;

	return &layer->lists[head][layer->named[head]];
}

/* flip.c */
void am8052_note_flip(struct am8052_display *d);
u32 am8052_count_frames(struct am8052_display *d);
bool am8052_settled(const struct am8052_display *d);
void am8052_write_hard_pointer(struct am8052_display *d, u8 reg, const void *head);
void am8052_flip(struct am8052_display *d, enum am8052_layer_id layer);

/* queue.c */
void am8052_queue_scroll(struct am8052_step step);
void am8052_queue_pop(struct am8052_display *d);
void am8052_queue_view(struct am8052_pane *pane, int done, struct am8052_line **lines);
enum am8052_layer_id am8052_step_layer(const struct am8052_step *step);

/* scroll.c */
void am8052_scroll_start(struct am8052_screen *screen);
void am8052_scroll_serve(struct am8052_screen *screen, u16 status, u32 frames);
void am8052_scroll_renew(struct am8052_screen *screen);
void am8052_scroll_forget(struct am8052_display *d);
u16 am8052_scroll_control(const struct am8052_display *d);

/* pan.c */
void am8052_pan(struct am8052_pane *pane, bool new_frame);

/* frame.c */
bool am8052_display_busy(const struct am8052_display *d);
void am8052_display_wake(struct am8052_display *d);
void am8052_display_catch_up(struct am8052_screen *screen);

/* snapshot.c */
bool am8052_pane_held(struct am8052_pane *pane);
void am8052_snapshots_take(struct am8052_screen *screen, bool lists_free);
void am8052_snapshots_drop(struct am8052_display *d);

static inline struct am8052_snapshot *am8052_snapshot_of(const struct am8052_pane *pane)
{
	return &am8052_display_of(pane->screen)->snapshots[pane->slot];
}

/* sweep.c */
void am8052_sweep(struct am8052_screen *screen);

/* colour.c */
struct am8052_pair am8052_style_colours(const struct term *t, u64 style);

/* entry.c */
void am8052_entries_start(struct am8052_display *d, int table);
void am8052_entries_reload(struct am8052_display *d);
void am8052_entries_keep(struct am8052_display *d, const unsigned long *keep);
void am8052_entries_set_cursor(struct am8052_display *d, u32 colour, bool bar);
int am8052_entry_for(struct am8052_display *d, struct am8052_pair pair, int bank, bool blank,
		     struct am8052_row_job *job);

/* glyph.c */
void am8052_glyphs_load(struct am8052_screen *screen);
void am8052_glyphs_forget(struct am8052_screen *screen);
void am8052_glyphs_prepare(struct am8052_screen *screen);
void am8052_glyphs_keep(struct am8052_display *d, const unsigned long *keep);
void am8052_glyph_add_bar(struct am8052_display *d, int slot);
int am8052_glyph_for(struct am8052_pane *pane, struct term_cell cell, struct am8052_row_job *job);

#endif
