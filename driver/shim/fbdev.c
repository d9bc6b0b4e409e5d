// SPDX-License-Identifier: GPL-2.0
/* Registering a framebuffer that fbcon must leave alone, which fbdev does not provide for */
#include <linux/module.h>

#include "shim.h"

/* If fbcon is refused, register_framebuffer() returns that error, but has done its work. */
static int register_despite_fbcon(struct fb_info *info)
{
	int ret = register_framebuffer(info);

	return ret == -ENODEV && refcount_read(&info->count) ? 0 : ret;
}

static int refuse_open(struct fb_info *info, int user)
{
	return -ENODEV;
}

static const struct fb_ops placeholder_ops = {
	.owner = THIS_MODULE,
	.fb_open = refuse_open,
	.fb_destroy = framebuffer_release,
};

/*
 * Registers a framebuffer whose fb_open refuses fbcon with -ENODEV.
 *
 * fbcon binds only to the machine's VGA or to fb0, so another display whose driver comes
 * later may need that number. With @leave_fb0, a placeholder holds it meanwhile.
 */
int am8052_fbdev_register(struct fb_info *info, bool leave_fb0)
{
	struct fb_info *placeholder;
	int ret;

	if (!leave_fb0)
		return register_despite_fbcon(info);

	placeholder = framebuffer_alloc(0, info->device);
	if (!placeholder)
		return -ENOMEM;
	placeholder->fbops = &placeholder_ops;
	placeholder->skip_vt_switch = true;
	ret = register_despite_fbcon(placeholder);
	if (ret) {
		framebuffer_release(placeholder);
		return ret;
	}
	/* Another driver has fb0 already, so there is nothing to hold. */
	if (placeholder->node) {
		unregister_framebuffer(placeholder);
		return register_despite_fbcon(info);
	}
	ret = register_despite_fbcon(info);
	unregister_framebuffer(placeholder);
	return ret;
}
