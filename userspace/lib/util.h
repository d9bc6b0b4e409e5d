/* SPDX-License-Identifier: GPL-2.0 */
/* What the guest tools share */
#ifndef AM8052_UTIL_H
#define AM8052_UTIL_H

#include <linux/fb.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

#include <am8052.h>

#define ARRAY_SIZE(a)	((int)(sizeof(a) / sizeof((a)[0])))

#define DEFAULT_TERMINAL	"/dev/ttyCRT0"

/* Zeroed memory. Exits if there is none. */
void *allocate(size_t count, size_t size);

/* Writes one to four bytes, and returns how many. */
int encode_utf8(uint32_t code, char *out);

/* Returns how many bytes the character has, or 0 if it is not valid UTF-8. */
int decode_utf8(const uint8_t *in, size_t len, uint32_t *code);

/* Opens the terminal of a window. Returns -1 and sets errno if it cannot. */
int open_window_tty(const struct am8052_window *window);

/* Opens the first board's, which need not be fb0. Returns -1 and sets errno if it cannot. */
int open_framebuffer(struct fb_fix_screeninfo *fixed, struct fb_var_screeninfo *mode);

/* In a child: makes @tty its terminal and runs the command. */
_Noreturn void exec_on_terminal(int tty, const char *term, char **command);

/* Waits for a child, and returns its status as a shell gives it. */
int wait_for_child(pid_t child);

#endif
