/* SPDX-License-Identifier: GPL-2.0 */
/* What fb.c and fb-io.c share */
#ifndef AM8052_FB_H
#define AM8052_FB_H

#include "../board.h"

/* Enough for the largest mode. Every mode begins at the start of it. */
#define AM8052_FB_SIZE	(AM8052_FB_MAX_WIDTH * AM8052_FB_MAX_LINES * 4)

struct am8052_fb {
	struct am8052 *am;
	struct fb_deferred_io deferred;
	bool refused_fbcon;

	/* Deferred I/O's operations, and our copy, which hooks page_mkwrite. Set once. */
	const struct vm_operations_struct *deferred_ops;
	struct vm_operations_struct vm_ops;
	bool newly_mapped;	/* and not drawn on since */

	/* Under the board's lock */
	int open_count;
	bool raised;		/* the picture has come to the front since the last open */
	unsigned int switches;	/* am8052_seat.switches at the last drawing */

	/* Covers the rest, and the picture in DMA memory. Never held across a user copy. */
	struct mutex lock;
	bool removed;		/* the DMA memory goes with the board; the pixels stay */
	unsigned int width, lines, depth;
	u32 palette[256];
};

/* fb-io.c */
int am8052_fb_alloc_pixels(struct fb_info *info);
void am8052_fb_free_pixels(struct fb_info *info);
void am8052_fb_show(struct fb_info *info, size_t start, size_t end);
void am8052_fb_raise(struct am8052_fb *fb, bool asked);
ssize_t am8052_fb_read(struct fb_info *info, char __user *user, size_t count, loff_t *pos);
ssize_t am8052_fb_write(struct fb_info *info, const char __user *user, size_t count, loff_t *pos);
int am8052_fb_mmap(struct fb_info *info, struct vm_area_struct *vma);

#endif
