/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The display
 *
 * This layer makes each of the scene's two screens a source of the picture. A thread copies the
 * rows that have changed and draws them. The interrupt handler only links drawn rows into the
 * chip's lists, and serves the smooth scroll. A kernel message waits for neither, and is shown by
 * the stopgap. Documentation/display.rst tells the whole story.
 *
 * Callers hold the board's lock, unless a comment says otherwise.
 */
#ifndef AM8052_DISPLAY_H
#define AM8052_DISPLAY_H

#include "../core/source.h"
#include "../screen/screen.h"

/* display.c. These take their own locks. Free a display with kvfree(). */
struct am8052_display *am8052_display_alloc(void);
int am8052_display_start(struct am8052_scene *scene);
void am8052_display_read_counters(struct am8052_display *d, struct am8052_counters *counters);

/* This needs no lock. */
struct am8052_source *am8052_screen_source(const struct am8052_screen *screen);

/* frame.c */
void am8052_display_changed(struct am8052_screen *screen, enum am8052_change change);
void am8052_display_touch(struct am8052_screen *screen);
void am8052_display_show_now(struct am8052_screen *screen);
void am8052_display_typed(struct am8052_display *d);
bool am8052_display_shows(const struct am8052_screen *screen);
bool am8052_display_busy(const struct am8052_display *d);

/* queue.c */
void am8052_pane_scrolling(struct am8052_pane *pane, int top, int bottom, bool up);
void am8052_pane_part_scrolling(struct am8052_pane *pane, struct am8052_rect part, int count,
				bool up);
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

/* stopgap.c. This is for a caller that cannot get the lock. */
void am8052_display_scribble(struct am8052_screen *screen, const u8 *text, size_t len);

/* glyph.c */
void am8052_glyphs_load(struct am8052_screen *screen);
void am8052_glyph_reload(struct am8052_screen *screen, int index);

#endif
