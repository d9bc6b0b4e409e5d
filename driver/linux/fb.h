/* SPDX-License-Identifier: GPL-2.0 */
/* What fb.c and fb-io.c share */
#ifndef AM8052_FB_H
#define AM8052_FB_H

#include "board.h"

struct am8052_fb {
	struct am8052 *am;
	struct fb_deferred_io deferred;
	bool refused_fbcon;

	/* Under the board's lock */
	int open_count;
	bool raised;		/* since the last open */

	/* Covers the rest, and the picture in DMA memory. Never held across a user copy. */
	struct mutex lock;
	bool removed;		/* the DMA memory goes with the board */
	struct list_head mono_maps;
	unsigned int width, lines, depth;
	u32 palette[256];
};

static inline size_t am8052_fb_size(const struct am8052_fb *fb)
{
	return fb->width * fb->depth / 8 * fb->lines;
}

/* fb.c */
void am8052_fb_reduce(struct fb_info *info, size_t start, size_t end);
void am8052_fb_raise(struct am8052_fb *fb);

/* fb-io.c */
ssize_t am8052_fb_read(struct fb_info *info, char __user *user, size_t count, loff_t *pos);
ssize_t am8052_fb_write(struct fb_info *info, const char __user *user, size_t count, loff_t *pos);
int am8052_fb_mmap(struct fb_info *info, struct vm_area_struct *vma);
void am8052_fb_revoke_maps(struct am8052_fb *fb);

#endif
