// SPDX-License-Identifier: GPL-2.0
/* /dev/fb0: registering it, its modes, panning and colour map. memory.c has its memory. */
#include <linux/compat.h>
#include <linux/fb.h>
#include <linux/module.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "internal.h"

#define FRAME_TIMEOUT	HZ

/* fbcon is refused: vt.c has the virtual terminals, or another display does. */
static int picture_open(struct fb_info *info, int user)
{
	if (!user)
		return -ENODEV;
	am8052_fb_opened(info->par);
	return 0;
}

static int picture_release(struct fb_info *info, int user)
{
	am8052_fb_closed(info->par);
	return 0;
}

/* An ordinary user's settings belong to the picture, and go with it at the logout. */
static void claim_for_settings(struct am8052_fb *fb)
{
	guard(mutex)(&fb->lock);
	if (!am8052_fb_caller_is_root())
		am8052_fb_claim(fb);
}

/* A new width or depth clears the picture; a new height or timing keeps it. */
static void apply_mode(struct fb_info *info)
{
	const struct fb_var_screeninfo *var = &info->var;
	struct am8052_fb *fb = info->par;
	const struct am8052_layout *old = &fb->picture.layout;
	struct am8052_layout layout = {
		.offset = AM8052_PIXELS_FB,
		.pitch = var->xres * var->bits_per_pixel / 8,
		.width = var->xres,
		.lines = var->yres_virtual,
		.depth = var->bits_per_pixel,
	};
	struct am8052_timing timing = am8052_fb_timing(var);

	info->fix.line_length = layout.pitch;
	info->fix.visual = layout.depth == 1 ? FB_VISUAL_MONO10 :
			   layout.depth == 8 ? FB_VISUAL_PSEUDOCOLOR : FB_VISUAL_TRUECOLOR;

	/* This also clears the memory at the start: it keeps its contents through a reset. */
	if (old->width != layout.width || old->depth != layout.depth) {
		guard(mutex)(&fb->lock);
		am8052_fb_clear(fb);
	}
	am8052_picture_set_mode(&fb->picture, &timing, &layout, var->yoffset);
}

/* fbdev calls this before each change of mode, under the fb_info's lock. */
static int picture_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	return fb->removed ? -ENODEV : am8052_fb_check_mode(var);
}

/* Setting a mode does not count as drawing, so it does not bring the picture to the front. */
static int picture_set_par(struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	claim_for_settings(fb);
	if (am8052_fb_caller_is_root())
		fb->default_mode = info->var;
	apply_mode(info);
	return 0;
}

/* Returns when the chip has left the old scan lines, so they can be drawn on. */
static int picture_pan(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	if (var->yoffset >= info->var.yres_virtual)
		return -EINVAL;
	am8052_picture_pan(&fb->picture, var->yoffset);

	if (var->yoffset != info->var.yoffset && !fb->removed) {
		scoped_guard(mutex, &fb->lock) {
			am8052_fb_claim(fb);
			am8052_fb_drawn(fb, true);
		}
		am8052_wait_frame(fb->core, FRAME_TIMEOUT);
	}
	return 0;
}

static int picture_set_cmap(struct fb_cmap *cmap, struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	if (cmap->start > VRAM_PALETTE_COLOURS || cmap->len > VRAM_PALETTE_COLOURS - cmap->start)
		return -EINVAL;

	claim_for_settings(fb);
	for (unsigned int i = 0; i < cmap->len; i++)
		am8052_picture_set_colour(&fb->picture, cmap->start + i, (cmap->red[i] >> 8) << 16 |
					  (cmap->green[i] & 0xff00) | cmap->blue[i] >> 8);
	return 0;
}

/* fbdev's default map has 16 colours. The rest are black. */
static void set_default_colours(struct fb_info *info)
{
	struct fb_cmap *cmap = &info->cmap;

	for (unsigned int i = 0; i < cmap->len; i++) {
		cmap->red[i] = 0;
		cmap->green[i] = 0;
		cmap->blue[i] = 0;
	}
	fb_copy_cmap(fb_default_cmap(cmap->len), cmap);
	picture_set_cmap(cmap, info);
}

/* Under the console lock. Unblanks the VTs too, or Linux would go on drawing no text on them. */
static int picture_blank(int mode, struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	if (mode == FB_BLANK_UNBLANK && READ_ONCE(am8052_foreground(fb->core)->blanked))
		do_unblank_screen(0);
	am8052_fb_blank(fb, mode != FB_BLANK_UNBLANK);
	return 0;
}

static int picture_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct am8052_fb *fb = info->par;
	struct fb_vblank vblank = { .flags = FB_VBLANK_HAVE_COUNT };
	struct am8052_counters counters;
	u32 crtc;

	switch (cmd) {
	case FBIO_WAITFORVSYNC:
		if (get_user(crtc, (u32 __user *)arg))
			return -EFAULT;
		if (crtc)
			return -ENODEV;
		return am8052_wait_frame(fb->core, FRAME_TIMEOUT);
	case FBIOGET_VBLANK:
		am8052_read_counters(fb->core, &counters);
		vblank.count = counters.frames;
		return copy_to_user((void __user *)arg, &vblank, sizeof(vblank)) ? -EFAULT : 0;
	default:
		return -ENOTTY;
	}
}

static int picture_compat_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	return picture_ioctl(info, cmd, (unsigned long)compat_ptr(arg));
}

/* Called when the last file and mapping are gone, which can be after removal */
static void picture_destroy(struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	cancel_work_sync(&fb->unmap_work);
	scoped_guard(am8052, fb->core)
		am8052_source_disown(&fb->picture.source);
	if (fb->removed)
		vfree(fb->memory);
	fb_dealloc_cmap(&info->cmap);
	am8052_core_put(fb->core);
	framebuffer_release(info);
}

static const struct fb_ops picture_ops = {
	.owner = THIS_MODULE,
	.fb_open = picture_open,
	.fb_release = picture_release,
	.fb_read = am8052_fb_read,
	.fb_write = am8052_fb_write,
	.fb_mmap = am8052_fb_mmap,
	.fb_check_var = picture_check_var,
	.fb_set_par = picture_set_par,
	.fb_pan_display = picture_pan,
	.fb_setcmap = picture_set_cmap,
	.fb_blank = picture_blank,
	.fb_ioctl = picture_ioctl,
	.fb_compat_ioctl = picture_compat_ioctl,
	.fb_destroy = picture_destroy,
};

static void unmap_work(struct work_struct *work)
{
	struct am8052_fb *fb = container_of(work, struct am8052_fb, unmap_work);

	guard(mutex)(&fb->lock);
	am8052_fb_unmap(fb);
}

/* The session that owned the picture has ended. */
static void logout_work(struct work_struct *work)
{
	struct am8052_fb *fb = container_of(work, struct am8052_fb, logout_work);
	struct fb_var_screeninfo var;

	scoped_guard(mutex, &fb->lock)
		am8052_fb_clear_abandoned(fb);

	guard(console)();
	guard(mutex)(&fb->info->lock);
	var = fb->default_mode;
	var.activate = FB_ACTIVATE_NOW;
	fb_set_var(fb->info, &var);
	set_default_colours(fb->info);
}

void am8052_fb_finish_logouts(struct am8052_fb *fb)
{
	flush_work(&fb->logout_work);
}

static int set_up(struct fb_info *info, bool leave_fb0)
{
	struct am8052_fb *fb = info->par;
	int ret = fb_alloc_cmap(&info->cmap, VRAM_PALETTE_COLOURS, 0);

	if (ret)
		return ret;
	picture_set_cmap(&info->cmap, info);
	am8052_fb_first_mode(&info->var, info->device);
	fb->default_mode = info->var;
	apply_mode(info);
	return am8052_fbdev_register(info, leave_fb0);
}

static void leave_core(struct am8052_fb *fb)
{
	am8052_fb_remove_sources(fb);
	cancel_work_sync(&fb->logout_work);
}

/* unregister_framebuffer() does not wait for calls under way, so take their locks first. */
static void remove_fb(void *data)
{
	struct am8052_fb *fb = data;

	leave_core(fb);
	scoped_guard(console) {
		guard(mutex)(&fb->info->lock);
		guard(mutex)(&fb->lock);
		am8052_fb_leave_board(fb);
	}

	unregister_framebuffer(fb->info);
}

struct am8052_fb *am8052_fb_create(struct am8052_core *core, bool leave_fb0)
{
	struct device *dev = &am8052_pci_dev(core)->dev;
	struct am8052_fb *fb;
	struct fb_info *info;
	int ret;

	info = framebuffer_alloc(sizeof(*fb), dev);
	if (!info)
		return ERR_PTR(-ENOMEM);
	fb = info->par;
	fb->info = info;
	fb->core = core;
	am8052_core_get(core);
	fb->memory = am8052_pixel_memory(core) + AM8052_PIXELS_FB;
	mutex_init(&fb->lock);
	INIT_LIST_HEAD(&fb->mappings);
	INIT_WORK(&fb->unmap_work, unmap_work);
	INIT_WORK(&fb->logout_work, logout_work);
	am8052_fb_add_sources(fb);

	info->screen_buffer = fb->memory;
	info->fbops = &picture_ops;
	info->skip_vt_switch = true;	/* or a suspend would switch VTs */
	info->fix = (struct fb_fix_screeninfo) {
		.id = "Am8052",
		.smem_len = FB_SIZE,
		.type = FB_TYPE_PACKED_PIXELS,
		.ypanstep = 1,
		.ywrapstep = 1,
	};

	ret = set_up(info, leave_fb0);
	if (ret) {
		leave_core(fb);
		picture_destroy(info);
		return ERR_PTR(ret);
	}
	ret = devm_add_action_or_reset(dev, remove_fb, fb);
	return ret ? ERR_PTR(ret) : fb;
}

int am8052_fb_number(const struct am8052_fb *fb)
{
	return fb->info->node;
}
