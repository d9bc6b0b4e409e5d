// SPDX-License-Identifier: GPL-2.0
/* /dev/fb0: its modes, panning, colour map and life. fb-io.c has the pixels. */
#include <linux/compat.h>
#include <linux/fb.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "internal.h"

#define FRAME_TIMEOUT	HZ

static void count_open(struct am8052_fb *fb, int change)
{
	unsigned long flags = am8052_lock(&fb->am->chip);

	fb->open_count += change;
	fb->raised &= change < 0;
	am8052_front_picture_open(&fb->am->scene, fb->open_count);
	am8052_unlock(&fb->am->chip, flags);
}

/* fbcon is refused: vt.c has the virtual terminals, or another display does. */
static int picture_open(struct fb_info *info, int user)
{
	struct am8052_fb *fb = info->par;

	if (!user) {
		fb->refused_fbcon = true;
		return -ENODEV;
	}
	count_open(fb, 1);
	return 0;
}

static int picture_release(struct fb_info *info, int user)
{
	flush_delayed_work(&info->deferred_work);
	count_open(info->par, -1);
	return 0;
}

/* A new width or depth clears the picture; a new height or timing keeps it. */
static void apply_mode(struct fb_info *info)
{
	const struct fb_var_screeninfo *var = &info->var;
	struct am8052_fb *fb = info->par;
	struct am8052 *am = fb->am;
	unsigned long flags;

	info->fix.line_length = var->xres * var->bits_per_pixel / 8;
	info->fix.visual = var->bits_per_pixel == 1 ? FB_VISUAL_MONO10 :
			   var->bits_per_pixel == 8 ? FB_VISUAL_PSEUDOCOLOR : FB_VISUAL_TRUECOLOR;

	mutex_lock(&fb->lock);
	if (fb->width != var->xres || fb->depth != var->bits_per_pixel) {
		/* The memory of a new board is clear already. */
		if (fb->width)
			memset(info->screen_buffer, 0, AM8052_FB_SIZE);
		am8052_mono_written(&am->chip, am->chip.mono->pixels, AM8052_FB_MAX_CELLS);
		am8052_picture_clear(&am->chip);
	}

	flags = am8052_lock(&am->chip);
	am8052_fb_timing(var, &am->display.picture_timing);
	if (fb->width != var->xres || fb->lines != var->yres_virtual) {
		if (am8052_shown(&am->scene) == AM8052_SHOWN_PICTURE) {
			am8052_chip_stop(&am->chip);
			am->display.restart = true;
		}
		am8052_picture_link(&am->chip, var->xres, var->yres_virtual);
	}
	am8052_picture_pan(&am->chip, var->yoffset);
	if (!am8052_front_screen(&am->scene))
		am8052_display_rebuild(&am->display);
	am8052_unlock(&am->chip, flags);

	fb->width = var->xres;
	fb->lines = var->yres_virtual;
	fb->depth = var->bits_per_pixel;
	mutex_unlock(&fb->lock);
}

/* The core calls this before each change of mode, under the fb_info's lock. */
static int picture_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	return ((struct am8052_fb *)info->par)->removed ? -ENODEV : am8052_fb_check_mode(var, info);
}

/* Setting a mode does not count as drawing, so it does not bring the picture to the front. */
static int picture_set_par(struct fb_info *info)
{
	apply_mode(info);
	am8052_fb_show(info, 0, SIZE_MAX);
	return 0;
}

/* Returns when the chip has left the old lines, so they can be drawn on. */
static int picture_pan(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	if (var->yoffset >= info->var.yres_virtual)
		return -EINVAL;
	flush_delayed_work(&info->deferred_work);
	mutex_lock(&fb->lock);
	if (!fb->removed)
		am8052_picture_pan(&fb->am->chip, var->yoffset);
	mutex_unlock(&fb->lock);

	if (var->yoffset != info->var.yoffset) {
		am8052_fb_raise(fb, true);
		am8052_wait_frame(&fb->am->display, FRAME_TIMEOUT);
	}
	return 0;
}

static int picture_set_cmap(struct fb_cmap *cmap, struct fb_info *info)
{
	struct am8052_fb *fb = info->par;
	bool changed = false;

	if (cmap->start > ARRAY_SIZE(fb->palette) ||
	    cmap->len > ARRAY_SIZE(fb->palette) - cmap->start)
		return -EINVAL;

	mutex_lock(&fb->lock);
	for (unsigned int i = 0; i < cmap->len; i++) {
		u32 rgb = (cmap->red[i] >> 8) << 16 | (cmap->green[i] & 0xff00) |
			  cmap->blue[i] >> 8;

		changed |= fb->palette[cmap->start + i] != rgb;
		fb->palette[cmap->start + i] = rgb;
	}
	mutex_unlock(&fb->lock);

	if (changed && info->var.bits_per_pixel == 8)
		am8052_fb_show(info, 0, SIZE_MAX);
	return 0;
}

static int picture_blank(int mode, struct fb_info *info)
{
	struct am8052 *am = ((struct am8052_fb *)info->par)->am;
	unsigned long flags = am8052_lock(&am->chip);

	am8052_front_blank_fb(&am->scene, mode != FB_BLANK_UNBLANK);
	am8052_unlock(&am->chip, flags);
	return 0;
}

static int picture_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct am8052 *am = ((struct am8052_fb *)info->par)->am;
	struct fb_vblank vblank = { .flags = FB_VBLANK_HAVE_COUNT };
	struct am8052_counters counters;
	u32 crtc;

	switch (cmd) {
	case FBIO_WAITFORVSYNC:
		if (get_user(crtc, (u32 __user *)arg))
			return -EFAULT;
		if (crtc)
			return -ENODEV;
		flush_delayed_work(&info->deferred_work);
		return am8052_wait_frame(&am->display, FRAME_TIMEOUT);
	case FBIOGET_VBLANK:
		am8052_read_counters(&am->display, &counters);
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

	am8052_fb_free_pixels(info);
	fb_dealloc_cmap(&info->cmap);
	am8052_put(fb->am);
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

static int set_up(struct fb_info *info)
{
	struct am8052_fb *fb = info->par;
	int ret;

	ret = am8052_fb_alloc_pixels(info) ?:
	      fb_alloc_cmap(&info->cmap, ARRAY_SIZE(fb->palette), 0);
	if (ret)
		return ret;

	am8052_fb_first_mode(&info->var, &fb->am->chip.pdev->dev);
	apply_mode(info);

	/* This can return the error that we gave fbcon, although the device is registered. */
	ret = register_framebuffer(info);
	return fb->refused_fbcon ? 0 : ret;
}

int am8052_fb_add(struct am8052 *am)
{
	struct device *parent = am8052_fb_parent(am);
	struct am8052_fb *fb;
	struct fb_info *info;
	int ret;

	if (IS_ERR(parent))
		return PTR_ERR(parent);
	info = framebuffer_alloc(sizeof(*fb), parent);
	if (!info)
		return -ENOMEM;
	fb = info->par;
	fb->am = am;
	am8052_get(am);
	mutex_init(&fb->lock);

	info->fbops = &picture_ops;
	info->flags = FBINFO_VIRTFB;
	info->skip_vt_switch = true;	/* or a suspend would change the page */
	info->fix = (struct fb_fix_screeninfo) {
		.id = "Am8052",
		.type = FB_TYPE_PACKED_PIXELS,
		.ypanstep = 1,
		.ywrapstep = 1,
	};

	ret = set_up(info);
	if (ret)
		picture_destroy(info);
	else
		am->fb = info;
	return ret;
}

/* unregister_framebuffer() does not wait for calls under way, so take their locks first. */
void am8052_fb_remove(struct am8052 *am)
{
	struct am8052_fb *fb = am->fb->par;

	console_lock();
	lock_fb_info(am->fb);
	mutex_lock(&fb->lock);
	fb->removed = true;
	mutex_unlock(&fb->lock);
	unlock_fb_info(am->fb);
	console_unlock();

	unregister_framebuffer(am->fb);
}
