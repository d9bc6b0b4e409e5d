/* SPDX-License-Identifier: GPL-2.0 */
/* Calls between the files of the display layer, all under the board's lock */
#ifndef AM8052_DISPLAY_INTERNAL_H
#define AM8052_DISPLAY_INTERNAL_H

#include "display.h"

/* How the attribute pins of text are used. Subscript and superscript give way. */
#define TEXT_FOREGROUND		GENMASK(6, 3)
#define TEXT_BACKGROUND		GENMASK(9, 7)
#define TEXT_CACHED		BIT(10)		/* the second bank of the screen */

/* line.c */
void am8052_lines_init(struct am8052_display *d);
struct am8052_line *am8052_line_get(struct am8052_pane *pane, int y);
void am8052_lines_refresh(struct am8052_screen *screen);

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
struct am8052_list *am8052_build_spare(struct am8052_screen *screen, enum am8052_layer_id layer,
				       int done, const struct am8052_step *entering);
void am8052_update_main_block(struct am8052_screen *screen, struct am8052_list *list, u16 scroll);
const void *am8052_list_head(const struct am8052_list *list, enum am8052_layer_id layer);

/* flip.c */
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
void am8052_scroll_forget(struct am8052_display *d);
u16 am8052_scroll_control(const struct am8052_display *d);

/* pan.c */
void am8052_pan(struct am8052_pane *pane, bool new_frame);

/* frame.c */
bool am8052_display_busy(const struct am8052_display *d);
void am8052_display_wake(struct am8052_display *d);

/* colour.c */
void am8052_colours_load(struct am8052_screen *screen);

/* glyph.c */
void am8052_glyphs_load(struct am8052_screen *screen);
void am8052_glyphs_flush(struct am8052_screen *screen);
int am8052_glyph_for_cell(struct am8052_pane *pane, struct term_cell cell);

#endif
