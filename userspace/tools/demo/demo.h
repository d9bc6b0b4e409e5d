/* SPDX-License-Identifier: GPL-2.0 */
/* am8052-demo: what its scenes have to work with */
#ifndef AM8052_DEMO_H
#define AM8052_DEMO_H

#include "terminal.h"

#define CSI	"\033["
#define SECOND	60	/* in frames */

#define KEYS_HINT	"any key: next    q: quit"
#define LISTS_TITLE	"A program's own lists"

extern const char *device;
extern int tty;
extern int cols, rows;

/* These exit if they fail. */
void set(int fd, unsigned long cmd, const void *arg);
void set_scroll(int fd, int policy, int lines, int frames);

/* False once the user wants the scene to end */
bool going(void);
void pause_frames(int frames);

void play_attributes(void);
void play_colours(void);
void play_scripts(void);
void play_double(void);
void play_proportional(void);
void play_rates(void);
void play_window(void);
void play_sideways(void);
void play_plot(void);
void play_lists(void);
void play_graphics(void);

#endif
