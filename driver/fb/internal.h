/* SPDX-License-Identifier: GPL-2.0 */
/* What the framebuffer's files share */
#ifndef AM8052_FB_INTERNAL_H
#define AM8052_FB_INTERNAL_H

#include "../display/display.h"
#include "../shim/shim.h"
#include "fb.h"

/* Enough for the largest mode. Every mode begins at the start of it. */
#define AM8052_FB_SIZE	(AM8052_FB_MAX_WIDTH * AM8052_FB_MAX_LINES * 4)

struct am8052_fb {
	struct fb_info *info;
	struct am8052_scene *scene;
	struct am8052_display *display;
	struct fb_deferred_io deferred;
	struct am8052_write_faults faults;

	/* Under the board's lock */
	int open_count;
	bool newly_mapped;	/* and not drawn on since */
	bool raised;		/* the picture has come to the front since the last open */
	unsigned int switches;	/* am8052_front.switches at the last drawing */

	/* Covers the rest, and the picture in DMA memory. Never held across a user copy. */
	struct mutex lock;
	bool removed;		/* the DMA memory goes with the board; the pixels stay */
	unsigned int width, lines, depth;
	u32 palette[256];
};

/* fb-io.c */
int am8052_fb_alloc_pixels(struct fb_info *info);
void am8052_fb_free_pixels(struct fb_info *info);
void am8052_fb_clear(struct am8052_fb *fb);
void am8052_fb_show(struct fb_info *info, size_t start, size_t end);
void am8052_fb_drawn(struct am8052_fb *fb);
ssize_t am8052_fb_read(struct fb_info *info, char __user *user, size_t count, loff_t *pos);
ssize_t am8052_fb_write(struct fb_info *info, const char __user *user, size_t count, loff_t *pos);
int am8052_fb_mmap(struct fb_info *info, struct vm_area_struct *vma);

/* fb-mode.c */
void am8052_fb_first_mode(struct fb_var_screeninfo *var, struct device *dev);
int am8052_fb_check_mode(struct fb_var_screeninfo *var, struct fb_info *info);
void am8052_fb_timing(const struct fb_var_screeninfo *var, struct am8052_timing *timing);

#endif
