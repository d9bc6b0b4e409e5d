/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Between the table of ioctls and their handlers. The table says under which
 * locks each handler runs. Those that touch user memory run under none.
 */
#ifndef AM8052_IOCTL_H
#define AM8052_IOCTL_H

#include <linux/kd.h>

#include "../board.h"

struct am8052_request {
	struct am8052 *am;
	struct am8052_port *port;
	void __user *user;
	bool privileged;		/* the caller has CAP_SYS_TTY_CONFIG */

	/* These two are good only under config_lock. */
	struct am8052_pane *pane;
	struct am8052_screen *screen;

	void *buffer;			/* passed between handlers; kvfree()d after the last */
	struct file *new_file;		/* becomes the result, as a descriptor */

	union {
		u32 value;
		struct am8052_mode mode;
		struct am8052_scroll scroll;
		struct am8052_pan pan;
		struct am8052_cursor cursor;
		struct am8052_blink blink;
		struct am8052_palette palette;
		struct am8052_font font;
		struct am8052_one_glyph glyph;
		struct am8052_fallback_font fallback;
		struct am8052_text text;
		struct am8052_wait wait;
		struct am8052_window window;
		struct am8052_counters counters;
		struct console_font_op font_op;
		struct unimapdesc unimap;
	} arg;
};

/* ioctl-settings.c */
int am8052_get_mode(struct am8052_request *r);
int am8052_set_mode(struct am8052_request *r);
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
int am8052_reset(struct am8052_request *r);

/* ioctl-font.c */
int am8052_get_font(struct am8052_request *r);
int am8052_font_to_user(struct am8052_request *r);
int am8052_font_from_user(struct am8052_request *r);
int am8052_set_font(struct am8052_request *r);
int am8052_set_glyph(struct am8052_request *r);

/* ioctl-fallback.c */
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
int am8052_unimap_to_user(struct am8052_request *r);
int am8052_colour_map_from_user(struct am8052_request *r);
int am8052_colour_map_to_user(struct am8052_request *r);

/* ioctl-text.c */
int am8052_read_text(struct am8052_request *r);
int am8052_text_to_user(struct am8052_request *r);
int am8052_cells_to_user(struct am8052_request *r);

#endif
