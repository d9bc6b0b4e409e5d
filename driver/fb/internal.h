/* SPDX-License-Identifier: GPL-2.0 */
/* What the framebuffer's files share */
#ifndef AM8052_FB_INTERNAL_H
#define AM8052_FB_INTERNAL_H

#include <linux/scatterlist.h>

#include "../display/display.h"
#include "../shim/shim.h"
#include "fb.h"

struct am8052_fb {
	struct fb_info *info;
	struct am8052_scene *scene;
	struct am8052_display *display;
	size_t size;			/* of the memory; every mode begins at its start */
	struct sg_table dma_pages;	/* only for a board without pixel memory */
	struct work_struct watcher;	/* see am8052_front_watch() */

	/* Under the board's lock */
	int open_count;
	bool raised;		/* the picture has come to the front since the last open */
	unsigned int switches;	/* am8052_front.switches at the last drawing */

	/* Under the fb_info's lock */
	struct am8052_picture picture;
	u32 colours[VRAM_PALETTE_COLOURS];

	/* Covers the rest. The fault handlers take it, so its holder must not cause a fault. */
	struct mutex lock;
	struct list_head mappings;
	bool removed;		/* also changed under the fb_info's lock */
	void *memory;		/* the board's; once that is removed, a copy or NULL */
};

/* memory.c */
int am8052_fb_find_memory(struct am8052_fb *fb);
void am8052_fb_leave_board(struct am8052_fb *fb);
void am8052_fb_free_memory(struct am8052_fb *fb);
void am8052_fb_clear(struct am8052_fb *fb);
void am8052_fb_drawn(struct am8052_fb *fb, bool may_raise);
ssize_t am8052_fb_read(struct fb_info *info, char __user *user, size_t count, loff_t *pos);
ssize_t am8052_fb_write(struct fb_info *info, const char __user *user, size_t count, loff_t *pos);
int am8052_fb_mmap(struct fb_info *info, struct vm_area_struct *vma);

/* mode.c */
void am8052_fb_first_mode(struct fb_var_screeninfo *var, const struct am8052_core *core);
int am8052_fb_check_mode(struct fb_var_screeninfo *var, const struct am8052_core *core);
void am8052_fb_timing(const struct fb_var_screeninfo *var, struct am8052_timing *timing);

#endif
