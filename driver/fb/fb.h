/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The framebuffer
 *
 * /dev/fb0 gives programs a part of the board's pixel memory. This part tells the display
 * how to show it, and the scene who has drawn on it. The scene decides when it shows.
 *
 * The functions take their own locks, and may sleep.
 */
#ifndef AM8052_FB_H
#define AM8052_FB_H

#include "../screen/screen.h"

struct am8052_fb;

/* It lasts until the board is unbound. With @leave_fb0, a later display can get that name. */
struct am8052_fb *am8052_fb_create(struct am8052_scene *scene, bool leave_fb0);
int am8052_fb_number(const struct am8052_fb *fb);

/* Clears the picture if a program of @session has drawn it, and ends any FBIOBLANK. */
void am8052_fb_end_session(struct am8052_fb *fb, const struct pid *session);

#endif
