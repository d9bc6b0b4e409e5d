/* SPDX-License-Identifier: GPL-2.0 */
/* Borrowing the board's framebuffer. The functions return -1 and set errno if they fail. */
#ifndef AM8052_FRAMEBUFFER_H
#define AM8052_FRAMEBUFFER_H

#include <linux/fb.h>

#include "util.h"

struct framebuffer {
	int fd;
	struct fb_var_screeninfo mode, old_mode;
	void *old_picture;
	ssize_t old_size;
};

/* Opens the first board's, which need not be fb0, and saves its mode and picture. */
int framebuffer_borrow(struct framebuffer *fb);

/* Why that failed, for a message */
const char *framebuffer_problem(int error);

/* Sets a mode of one bit a dot. With more @lines than @height, panning wraps. */
int framebuffer_set_mode(struct framebuffer *fb, int width, int height, int lines);

/* Restores and closes it, and brings the terminal @tty back to the front. */
int framebuffer_give_back(struct framebuffer *fb, int tty);

#endif
