/* SPDX-License-Identifier: GPL-2.0 */
/* Calls between the files of the display layer, all under the board's lock */
#ifndef AM8052_DISPLAY_INTERNAL_H
#define AM8052_DISPLAY_INTERNAL_H

#include "../core/trace.h"
#include "display.h"

#define MODE2_SETTINGS	(MODE2_CUE | MODE2_XY_PIN_PART | MODE2_NV | MODE2_IES)

/* health.c */
bool am8052_health_check(struct am8052_display *d, u16 status);
bool am8052_health_silence(struct am8052_display *d, u16 status);
void am8052_health_check_frames(struct am8052_display *d, u32 frames);
void am8052_start_afresh(struct am8052_display *d, bool stop);

/* Whether the registers may be touched */
static inline bool am8052_powered(const struct am8052_display *d)
{
	return am8052_working(d) || d->health == AM8052_HEALTH_FAILED;
}

/* frame.c. The last four are callbacks, and take the lock. */
bool am8052_display_busy(const struct am8052_display *d);
void am8052_display_wake(struct am8052_display *d);
void am8052_display_catch_up(struct am8052_screen *screen);
void am8052_wake_sleepers(struct am8052_display *d);
irqreturn_t am8052_interrupt(int irq, void *data);
void am8052_draw_work(struct work_struct *work);
void am8052_watchdog(struct timer_list *timer);
void am8052_typing_paused(struct timer_list *timer);

/* draft.c */
bool am8052_pane_held(struct am8052_pane *pane);
void am8052_draft_want(struct am8052_display *d);
void am8052_draft_copy(struct am8052_display *d);
bool am8052_draft_publish(struct am8052_display *d);
void am8052_snapshots_drop(struct am8052_display *d);

/* draw.c */
bool am8052_draw(struct am8052_display *d, bool in_thread);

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

/* list.c */
void am8052_lists_init(struct am8052_display *d);
void am8052_lists_retire(struct am8052_display *d);
void am8052_list_build(struct am8052_display *d, enum am8052_layer_id id, bool live, int done,
		       const struct am8052_step *entering);
void am8052_update_main_block(struct am8052_display *d, bool live, u16 scroll);
void am8052_write_soft_pointer(struct am8052_display *d, enum am8052_layer_id id);
void am8052_flip(struct am8052_display *d, enum am8052_layer_id id);
void am8052_flip_to_picture(struct am8052_display *d, const struct crtc_main_block *main);
void am8052_note_flip(struct am8052_display *d, const char *what);
u32 am8052_count_frames(struct am8052_display *d);
u64 am8052_frames_so_far(struct am8052_display *d);

/*
 * Whether the chip has taken the last flip, and so left the old lists. The frame
 * counter goes up at vertical blank, just before the chip reads its pointers.
 */
static inline bool am8052_settled(const struct am8052_display *d)
{
	return d->stopped || d->frame != d->flip_frame;
}

/* queue.c */
void am8052_queue_pop(struct am8052_display *d);
void am8052_queue_view(struct am8052_pane *pane, int done, struct am8052_line **lines);
enum am8052_layer_id am8052_step_layer(const struct am8052_step *step);
bool am8052_pan(struct am8052_display *d, bool new_frame);

/* line.c */
int am8052_lines_unused(const struct am8052_display *d);
void am8052_lines_forget(struct am8052_display *d);
void am8052_lines_release(struct am8052_line **lines, int *count);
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

/* entry.c */
void am8052_entries_start(struct am8052_display *d, int table);
void am8052_entries_reload(struct am8052_display *d);
void am8052_entries_keep(struct am8052_display *d, const unsigned long *keep);
void am8052_entries_follow_tiles(struct am8052_display *d);
void am8052_entries_set_cursor(struct am8052_display *d, u32 colour, bool bar);
int am8052_entry_for(struct am8052_display *d, struct am8052_pair pair, int bank, bool blank,
		     u8 *flaws);
int am8052_entry_for_tile(struct am8052_display *d, struct term_cell cell, u8 *flaws);

/* glyph.c */
void am8052_glyphs_load(struct am8052_screen *screen);
void am8052_glyphs_forget(struct am8052_display *d);
void am8052_glyphs_prepare(struct am8052_display *d);
void am8052_glyphs_keep(struct am8052_display *d, const unsigned long *keep);
void am8052_glyph_add_bar(struct am8052_display *d, int slot);
int am8052_glyph_for(struct am8052_pane *pane, struct term_cell cell);

/* picture.c */
const struct am8052_timing *am8052_follow_picture(struct am8052_display *d,
						  enum am8052_shown shown);

#endif
