/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The link to am8052-drm
 *
 * The DRM driver is a second module, so that the console needs no DRM. It binds to an
 * auxiliary device, "am8052.drm", which each board with pixel memory has. These functions
 * are all that it can call. They take the board's lock, do not sleep, and are safe to call
 * after the board has gone. A reference to the device keeps the link valid.
 */
#ifndef AM8052_LINK_H
#define AM8052_LINK_H

#include <linux/auxiliary_bus.h>
#include <linux/notifier.h>

#include "display/display.h"

struct am8052_link {
	struct auxiliary_device adev;
	struct am8052_scene *scene;
	void *memory;			/* AM8052_FB_BYTES, for as long as the device is bound */
	struct atomic_notifier_head frames;	/* called after each interrupt, with no lock held */
};

/* For am8052.ko itself. @link is zeroed, and lasts as long as @scene. */
int am8052_link_add(struct am8052_link *link, struct am8052_scene *scene);

void am8052_link_set_picture(struct am8052_link *link, const struct am8052_timing *timing,
			     const struct am8052_picture *picture, int first_line);
void am8052_link_flip(struct am8052_link *link, int first_line);
void am8052_link_tell(struct am8052_link *link, enum am8052_drm_news news);
void am8052_link_want_interrupts(struct am8052_link *link, bool wanted);
bool am8052_link_makes_frames(struct am8052_link *link);
u32 am8052_link_count_frames(struct am8052_link *link);

#endif
