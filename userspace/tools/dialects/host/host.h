/* SPDX-License-Identifier: GPL-2.0 */
/* All that the emulator needs from the system. The tests replace it with a stand-in. */
#ifndef AM8052_HOST_H
#define AM8052_HOST_H

#include "font.h"

/* The terminal itself, and two hardware windows */
enum pane_id { PANE_MAIN, PANE_MESSAGE, PANE_WINDOW, PANES };

#define PICTURE_WIDTH	768
#define PICTURE_HEIGHT	512
#define PICTURE_PITCH	(PICTURE_WIDTH / 8)

/* screen.c */
void host_write(enum pane_id pane, const char *bytes, size_t len);
void host_set(enum pane_id pane, unsigned long request, const void *setting);
/* Opens a window or changes its flags; closes it if @place is NULL. */
void host_window(enum pane_id pane, const struct am8052_window *place);
void host_set_font(const struct font *font);
/* Waits a moment for the screen to stand still, and says whether it does. */
bool host_at_rest(void);

/* framebuffer.c. Every @height fills the screen, and 0 brings the terminal back. */
void host_show_picture(int height);
void host_draw_lines(int first, int count, const uint8_t *dots);

/* pty.c: towards the command */
void host_resize(int cols, int rows);
void host_send(const void *bytes, size_t len);
void host_discard_input(void);
/* Whether the pty turns the command's LF into CR LF */
bool host_processes_output(void);

/* messages.c */
__attribute__((__format__(__printf__, 1, 2))) void host_complain(const char *fmt, ...);

#endif
