/* SPDX-License-Identifier: GPL-2.0 */
/* What the framebuffer's files share */
#ifndef AM8052_FB_INTERNAL_H
#define AM8052_FB_INTERNAL_H

#include "../core/source.h"
#include "../shim/shim.h"
#include "fb.h"

/* What programs can reach. Every mode begins at its start, and a page of zeros follows it. */
#define FB_SIZE		PAGE_ALIGN(AM8052_FB_BYTES)

/* Belongs to show.c, under the board's lock */
struct am8052_showing {
	int open_count;
	bool may_appear;	/* the picture has not been offered since the last open */
	bool switched;		/* Linux has switched VTs since the last drawing */
	bool in_graphics;	/* the picture's VT was in graphics mode when it was last seen */
	bool latest;		/* it has been offered since an ordinary VT's text was last used */
	bool fb_blanked;	/* by FBIOBLANK */
	bool console_dark;	/* since the picture was offered */
	bool abandoned;		/* its owner has lost it, but the memory is not cleared yet */
};

struct am8052_fb {
	struct fb_info *info;
	struct am8052_core *core;
	struct am8052_picture picture;
	struct am8052_source curtain;	/* black, to cover a VT's text with */
	struct am8052_showing showing;
	struct work_struct unmap_work, logout_work;

	/* Under the fb_info's lock: the mode that root last set, which a logout restores */
	struct fb_var_screeninfo default_mode;

	/* Covers the rest. The fault handlers take it, so its holder must not cause a fault. */
	struct mutex lock;
	struct list_head mappings;
	bool removed;		/* also changed under the fb_info's lock */
	void *memory;		/* the board's; once that is removed, a copy or NULL */
};

static inline bool am8052_fb_caller_is_root(void)
{
	return ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG);
}

/* show.c. These take the board's lock, and the last four are under fb->lock. */
void am8052_fb_add_sources(struct am8052_fb *fb);
void am8052_fb_remove_sources(struct am8052_fb *fb);
void am8052_fb_opened(struct am8052_fb *fb);
void am8052_fb_closed(struct am8052_fb *fb);
void am8052_fb_blank(struct am8052_fb *fb, bool blanked);
bool am8052_fb_may_read(struct am8052_fb *fb);
void am8052_fb_clear_abandoned(struct am8052_fb *fb);
void am8052_fb_claim(struct am8052_fb *fb);
void am8052_fb_drawn(struct am8052_fb *fb, bool may_appear);

/* memory.c. The first three are under fb->lock. */
void am8052_fb_unmap(struct am8052_fb *fb);
void am8052_fb_clear(struct am8052_fb *fb);
void am8052_fb_leave_board(struct am8052_fb *fb);
ssize_t am8052_fb_read(struct fb_info *info, char __user *user, size_t count, loff_t *pos);
ssize_t am8052_fb_write(struct fb_info *info, const char __user *user, size_t count, loff_t *pos);
int am8052_fb_mmap(struct fb_info *info, struct vm_area_struct *vma);

/* mode.c */
void am8052_fb_first_mode(struct fb_var_screeninfo *var, struct device *dev);
int am8052_fb_check_mode(struct fb_var_screeninfo *var);
struct am8052_timing am8052_fb_timing(const struct fb_var_screeninfo *var);

#endif
