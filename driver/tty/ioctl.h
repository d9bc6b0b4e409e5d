/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Between the table of ioctls and their handlers. A request has up to three: one
 * that prepares it, one that runs under config_lock and the board's lock, and one that answers.
 * Only the first and last may allocate or touch user memory.
 */
#ifndef AM8052_IOCTL_H
#define AM8052_IOCTL_H

#include <linux/kd.h>

#include "../alloc.h"
#include "internal.h"

struct am8052_request {
	struct am8052_terminal *terminal;
	struct am8052_scene *scene;
	struct am8052_port *port;
	void __user *user;
	bool privileged;		/* the caller has CAP_SYS_TTY_CONFIG */

	struct am8052_pane *pane;	/* only under the locks */

	/* These are passed between handlers, and let go after the last. */
	void *buffer;
	struct am8052_typeface *face;
	struct am8052_typeface *basis;	/* the present font that @face was made from, if any */
	struct am8052_resize resize;
	struct am8052_new_window window;
	struct file *chip;		/* for AM8052_OPEN_CHIP */
	bool shown;			/* AM8052_SET_PAGE needs no VT switch */

	union {
		u32 value;
		struct am8052_mode mode;
		struct am8052_follow follow;
		struct am8052_scroll scroll;
		struct am8052_pan pan;
		struct am8052_cursor cursor;
		struct am8052_blink blink;
		struct am8052_palette palette;
		struct am8052_font font;
		struct am8052_one_glyph glyph;
		struct am8052_fallback_font fallback;
		struct am8052_text text;
		struct am8052_history history;
		struct am8052_wait wait;
		struct am8052_window window;
		struct am8052_counters counters;
		struct console_font_op font_op;
		struct unimapdesc unimap;
	} arg;
};

/* ioctl-settings.c */
int am8052_get_mode(struct am8052_request *r);
int am8052_prepare_mode(struct am8052_request *r);
int am8052_set_mode(struct am8052_request *r);
int am8052_get_follow(struct am8052_request *r);
int am8052_set_follow(struct am8052_request *r);
int am8052_get_scroll(struct am8052_request *r);
int am8052_set_scroll(struct am8052_request *r);
int am8052_get_pan(struct am8052_request *r);
int am8052_set_pan(struct am8052_request *r);
int am8052_get_cursor(struct am8052_request *r);
int am8052_set_cursor(struct am8052_request *r);
int am8052_get_blink(struct am8052_request *r);
int am8052_set_blink(struct am8052_request *r);
int am8052_get_palette(struct am8052_request *r);
int am8052_set_palette(struct am8052_request *r);
int am8052_allow_checksum(struct am8052_request *r);
int am8052_prepare_reset(struct am8052_request *r);
int am8052_reset(struct am8052_request *r);

/* ioctl-font.c */
const struct am8052_typeface *am8052_take_basis(struct am8052_request *r);
int am8052_get_font(struct am8052_request *r);
int am8052_font_to_user(struct am8052_request *r);
int am8052_font_from_user(struct am8052_request *r);
int am8052_prepare_font(struct am8052_request *r);
int am8052_set_font(struct am8052_request *r);
int am8052_prepare_glyph(struct am8052_request *r);
int am8052_set_glyph(struct am8052_request *r);
int am8052_get_fallback(struct am8052_request *r);
int am8052_fallback_from_user(struct am8052_request *r);
int am8052_set_fallback(struct am8052_request *r);

/* ioctl-console.c */
bool am8052_font_op_sets(const void __user *user);
int am8052_console_font_from_user(struct am8052_request *r);
int am8052_set_console_font(struct am8052_request *r);
int am8052_console_font_to_user(struct am8052_request *r);
int am8052_clear_unimap(struct am8052_request *r);
int am8052_unimap_from_user(struct am8052_request *r);
int am8052_set_unimap(struct am8052_request *r);
int am8052_get_unimap(struct am8052_request *r);
int am8052_unimap_to_user(struct am8052_request *r);
int am8052_colour_map_from_user(struct am8052_request *r);
int am8052_colour_map_to_user(struct am8052_request *r);

/* ioctl-text.c */
int am8052_prepare_text(struct am8052_request *r);
int am8052_read_text(struct am8052_request *r);
int am8052_text_to_user(struct am8052_request *r);
int am8052_cells_to_user(struct am8052_request *r);
int am8052_prepare_history(struct am8052_request *r);
int am8052_read_history(struct am8052_request *r);
int am8052_history_to_user(struct am8052_request *r);

#endif
