/* SPDX-License-Identifier: GPL-2.0 */
/* Finding an Am8052 terminal, borrowing it, and giving it back as it was */
#ifndef AM8052_TERMINAL_H
#define AM8052_TERMINAL_H

#include <termios.h>

#include "font.h"

#define DEFAULT_TERMINAL	"/dev/ttyCRT0"

/* Undoes the modes that would spoil a program's picture or its keys. It moves the cursor. */
#define PLAIN_MODES	"\030\033[r\033[?6;69l\033[4;20l\033(B\017\033%G\033>" \
			"\033[?9;1000;1002;1003;1004;2004l"

struct saved_terminal {
	struct termios termios;
	struct am8052_mode mode;
	struct am8052_follow follow;
	struct am8052_pan pan;
	struct am8052_scroll scroll;
	struct am8052_cursor cursor;
	struct am8052_blink blink;
	struct am8052_palette palette;
	struct font font;
};

/* The node for what a user calls a terminal: a path, "ttyCRT1" or "1" */
const char *terminal_path(const char *name);

bool is_am8052(int tty);

/* The node of the Am8052 terminal that this process runs on, or NULL */
const char *own_terminal(void);

/* The rest return -1 and set errno if they fail. */

int open_window_tty(const struct am8052_window *window);

/*
 * Saves the settings and modes, and goes to the alternate screen, in plain modes
 * and the built-in font. If it fails, nothing has changed.
 */
int terminal_borrow(int tty, struct saved_terminal *saved);

/* Goes on past errors, to bring back as much as it can. */
int terminal_give_back(int tty, const struct saved_terminal *saved);

#endif
