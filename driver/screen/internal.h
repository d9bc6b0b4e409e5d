/* SPDX-License-Identifier: GPL-2.0 */
/* Calls between the files of this layer, which include this in place of screen.h */
#ifndef AM8052_SCREEN_INTERNAL_H
#define AM8052_SCREEN_INTERNAL_H

#define AM8052_SCREEN_WRITES
#include "../alloc.h"
#include "screen.h"

/* With no lock held */
void *am8052_storage_alloc(size_t size, gfp_t gfp);
struct am8052_pane *am8052_pane_alloc(struct am8052_screen *screen, struct term_storage storage,
				      int cols, int rows, gfp_t gfp);
void am8052_screen_free(struct am8052_screen *screen);

void am8052_pane_attach(struct am8052_pane *pane, int slot);
void am8052_pane_wipe(struct am8052_pane *pane);
int am8052_pane_resize(struct am8052_pane *pane, int cols, int rows, struct am8052_resize *resize);
void am8052_panes_tell_focus(struct am8052_screen *screen);
void am8052_panes_adjust(struct am8052_screen *screen);
void am8052_screen_choose_zoom(struct am8052_screen *screen);
void am8052_selection_show(struct am8052_pane *pane);
int am8052_window_check(struct am8052_screen *screen, const struct am8052_window *window,
			bool privileged);
bool am8052_windows_fit(const struct am8052_screen *screen, int cols, int rows);
void am8052_windows_put_away(struct am8052_screen *screen);

#endif
