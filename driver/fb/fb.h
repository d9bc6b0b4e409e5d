/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The framebuffer
 *
 * /dev/fb0 gives programs a part of the board's pixel memory, and offers it to the core as a
 * picture. The picture belongs to the user who drew it, and no other can read it.
 */
#ifndef AM8052_FB_H
#define AM8052_FB_H

#include "../core/core.h"

struct am8052_fb;

/* It lasts until the board is unbound. With @leave_fb0, a later display can get that name. */
struct am8052_fb *am8052_fb_create(struct am8052_core *core, bool leave_fb0);
int am8052_fb_number(const struct am8052_fb *fb);

/* Returns when nothing is left of the sessions whose logouts the core has announced. Sleeps. */
void am8052_fb_finish_logouts(struct am8052_fb *fb);

/* show.c, for AM8052_SET_PAGE. Under the board's lock. */
bool am8052_fb_is_latest(const struct am8052_fb *fb);
void am8052_fb_show(struct am8052_fb *fb);

#endif
