// SPDX-License-Identifier: GPL-2.0
/* /dev/fb0: registering it, its modes, panning and colour map. memory.c has its memory. */
#include <linux/compat.h>
#include <linux/fb.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "internal.h"

#define FRAME_TIMEOUT	HZ

static void count_open(struct am8052_fb *fb, int change)
{
	guard(am8052)(fb->scene->core);
	fb->open_count += change;
	fb->raised &= change < 0;
	am8052_front_picture_open(fb->scene, fb->open_count);
}

static void wipe(struct am8052_fb *fb)
{
	guard(mutex)(&fb->lock);
	if (fb->removed)
		return;
	am8052_fb_clear(fb);
	guard(am8052)(fb->scene->core);
	am8052_front_picture_wiped(fb->scene);
}

void am8052_fb_end_session(struct am8052_fb *fb, const struct pid *session)
{
	bool drew;

	scoped_guard(am8052, fb->scene->core) {
		am8052_front_blank_fb(fb->scene, false);
		drew = am8052_painter_is_in(&fb->scene->front.painter, session);
	}
	if (drew)
		wipe(fb);
}

/* fbcon is refused: vt.c has the virtual terminals, or another display does. */
static int picture_open(struct fb_info *info, int user)
{
	struct am8052_fb *fb = info->par;
	bool others;

	if (!user)
		return -ENODEV;
	/* Another user's picture must not be readable. On Linux's console, text overwrites it. */
	scoped_guard(am8052, fb->scene->core)
		others = am8052_picture_is_others(fb->scene);
	if (others && !ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG))
		wipe(fb);
	count_open(fb, 1);
	return 0;
}

static int picture_release(struct fb_info *info, int user)
{
	count_open(info->par, -1);
	return 0;
}

/* A new width or depth clears the picture; a new height or timing keeps it. */
static void apply_mode(struct fb_info *info)
{
	const struct fb_var_screeninfo *var = &info->var;
	struct am8052_fb *fb = info->par;
	struct am8052_picture picture = {
		.offset = AM8052_PIXELS_FB,
		.pitch = var->xres * var->bits_per_pixel / 8,
		.width = var->xres,
		.lines = var->yres_virtual,
		.depth = var->bits_per_pixel,
	};
	struct am8052_timing timing;

	info->fix.line_length = picture.pitch;
	info->fix.visual = picture.depth == 1 ? FB_VISUAL_MONO10 :
			   picture.depth == 8 ? FB_VISUAL_PSEUDOCOLOR : FB_VISUAL_TRUECOLOR;

	/* This also clears the memory at the start: it keeps its contents through a reset. */
	if (fb->picture.width != picture.width || fb->picture.depth != picture.depth) {
		guard(mutex)(&fb->lock);
		am8052_fb_clear(fb);
	}
	fb->picture = picture;
	am8052_fb_timing(var, &timing);
	am8052_display_set_picture(fb->display, AM8052_SOURCE_FB, &timing, &picture, var->yoffset);
}

/* The core calls this before each change of mode, under the fb_info's lock. */
static int picture_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	return fb->removed ? -ENODEV : am8052_fb_check_mode(var, fb->scene->core);
}

/* Setting a mode does not count as drawing, so it does not bring the picture to the front. */
static int picture_set_par(struct fb_info *info)
{
	apply_mode(info);
	return 0;
}

/* Returns when the chip has left the old scan lines, so they can be drawn on. */
static int picture_pan(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	if (var->yoffset >= info->var.yres_virtual)
		return -EINVAL;
	am8052_display_pan_picture(fb->display, AM8052_SOURCE_FB, var->yoffset);

	if (var->yoffset != info->var.yoffset && !fb->removed) {
		scoped_guard(mutex, &fb->lock)
			am8052_fb_drawn(fb, true);
		am8052_wait_frame(fb->display, FRAME_TIMEOUT);
	}
	return 0;
}

static int picture_set_cmap(struct fb_cmap *cmap, struct fb_info *info)
{
	struct am8052_fb *fb = info->par;

	if (cmap->start > ARRAY_SIZE(fb->colours) ||
	    cmap->len > ARRAY_SIZE(fb->colours) - cmap->start)
		return -EINVAL;

	for (unsigned int i = 0; i < cmap->len; i++)
		fb->colours[cmap->start + i] = (cmap->red[i] >> 8) << 16 |
					       (cmap->green[i] & 0xff00) | cmap->blue[i] >> 8;
	am8052_display_set_colours(fb->display, fb->colours);
	return 0;
}

/* Under the console lock. Unblanks the VTs too, or Linux would go on drawing no text on them. */
static int picture_blank(int mode, struct fb_info *info)
{
	struct am8052_scene *scene = ((struct am8052_fb *)info->par)->scene;

	if (mode == FB_BLANK_UNBLANK && READ_ONCE(scene->front.has_vts))
		do_unblank_screen(0);
	guard(am8052)(scene->core);
	am8052_front_blank_fb(scene, mode != FB_BLANK_UNBLANK);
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
		return am8052_wait_frame(fb->display, FRAME_TIMEOUT);
	case FBIOGET_VBLANK:
		am8052_read_counters(fb->display, &counters);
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

	am8052_fb_free_memory(fb);
	fb_dealloc_cmap(&info->cmap);
	am8052_scene_put(fb->scene);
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

static int set_up(struct fb_info *info, bool leave_fb0)
{
	struct am8052_fb *fb = info->par;
	int ret;

	ret = am8052_fb_find_memory(fb);
	if (ret)
		return ret;
	info->screen_buffer = fb->memory;
	info->fix.smem_len = fb->size;
	ret = fb_alloc_cmap(&info->cmap, ARRAY_SIZE(fb->colours), 0);
	if (ret)
		return ret;

	am8052_fb_first_mode(&info->var, fb->scene->core);
	apply_mode(info);
	return am8052_fbdev_register(info, leave_fb0);
}

/* unregister_framebuffer() does not wait for calls under way, so take their locks first. */
static void remove_fb(void *data)
{
	struct am8052_fb *fb = data;

	scoped_guard(am8052, fb->scene->core)
		am8052_front_watch(fb->scene, NULL);
	cancel_work_sync(&fb->watcher);

	console_lock();
	lock_fb_info(fb->info);
	scoped_guard(mutex, &fb->lock)
		am8052_fb_leave_board(fb);
	unlock_fb_info(fb->info);
	console_unlock();

	unregister_framebuffer(fb->info);
}

struct am8052_fb *am8052_fb_create(struct am8052_scene *scene, bool leave_fb0)
{
	struct device *dev = &scene->core->pdev->dev;
	struct am8052_fb *fb;
	struct fb_info *info;
	int ret;

	info = framebuffer_alloc(sizeof(*fb), dev);
	if (!info)
		return ERR_PTR(-ENOMEM);
	fb = info->par;
	fb->info = info;
	fb->scene = scene;
	fb->display = am8052_display_of(&scene->terminal);
	am8052_scene_get(scene);
	mutex_init(&fb->lock);

	info->fbops = &picture_ops;
	info->skip_vt_switch = true;	/* or a suspend would switch VTs */
	info->fix = (struct fb_fix_screeninfo) {
		.id = "Am8052",
		.type = FB_TYPE_PACKED_PIXELS,
		.ypanstep = 1,
		.ywrapstep = 1,
	};

	ret = set_up(info, leave_fb0);
	if (ret) {
		picture_destroy(info);
		return ERR_PTR(ret);
	}
	scoped_guard(am8052, scene->core)
		am8052_front_watch(scene, &fb->watcher);
	ret = devm_add_action_or_reset(dev, remove_fb, fb);
	return ret ? ERR_PTR(ret) : fb;
}

int am8052_fb_number(const struct am8052_fb *fb)
{
	return fb->info->node;
}
