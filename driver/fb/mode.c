// SPDX-License-Identifier: GPL-2.0
/* Which framebuffer modes the board can show, and their timings */
#include <linux/fb.h>

#include "../core/parameter.h"
#include "../refuse.h"
#include "internal.h"

#define CLOCK_DOTS	8

/* A scan line must begin at an even address, even at one bit a dot. */
#define WIDTH_STEP	16

#define MIN_RATE	40
#define USUAL_RATE	60
#define MAX_RATE	100

AM8052_PARAMETER(fb_mode, 640x400-32, "The framebuffer's first mode, as WIDTHxHEIGHT[-DEPTH]");

static const struct fb_var_screeninfo default_mode = {
	.xres = 640, .yres = 400, .bits_per_pixel = 32,
	.pixclock = 39722,	/* the VGA's 25.175 MHz, for 70 Hz */
	.left_margin = 48, .right_margin = 16, .hsync_len = 96,
	.upper_margin = 35, .lower_margin = 12, .vsync_len = 2,
	.width = -1, .height = -1,
};

static u32 whole_clocks(u32 dots, u32 least)
{
	return round_up(clamp_t(u32, dots, least, CRTC_MAX_HSYNC * CLOCK_DOTS), CLOCK_DOTS);
}

/* Rounds to what the registers hold, and replaces a clock that cannot be used. */
static void fit_timing(struct fb_var_screeninfo *var)
{
	u64 dots, rate;

	var->left_margin = whole_clocks(var->left_margin, 0);
	var->right_margin = whole_clocks(var->right_margin, 0);
	var->hsync_len = whole_clocks(var->hsync_len, 1);
	var->upper_margin = clamp_t(u32, var->upper_margin, 1, CRTC_MAX_UPPER);
	var->lower_margin = min(var->lower_margin, 1024U);
	var->vsync_len = clamp_t(u32, var->vsync_len, 1, CRTC_MAX_VSYNC);

	dots = (u64)(var->left_margin + var->xres + var->right_margin + var->hsync_len) *
	       (var->upper_margin + var->yres + var->lower_margin + var->vsync_len);
	rate = var->pixclock ? div64_u64(PSEC_PER_SEC, dots * var->pixclock) : 0;
	if (rate < MIN_RATE || rate > MAX_RATE)
		var->pixclock = div64_u64(PSEC_PER_SEC, dots * USUAL_RATE);
}

static void set_channels(struct fb_var_screeninfo *var)
{
	u32 length = min(var->bits_per_pixel, 8U), step = var->bits_per_pixel == 32 ? 8 : 0;

	var->red = (struct fb_bitfield) { 2 * step, length };
	var->green = (struct fb_bitfield) { step, length };
	var->blue = (struct fb_bitfield) { 0, length };
	var->transp = (struct fb_bitfield) { };
	if (var->bits_per_pixel == 16) {
		var->red = (struct fb_bitfield) { 11, 5 };
		var->green = (struct fb_bitfield) { 5, 6 };
		var->blue = (struct fb_bitfield) { 0, 5 };
	}
}

/* As fbdev asks: rounds up what it can, and refuses the rest. */
int am8052_fb_check_mode(struct fb_var_screeninfo *var)
{
	if (!var->xres || var->xres > AM8052_FB_MAX_WIDTH || !var->yres ||
	    var->yres > AM8052_FB_MAX_HEIGHT || var->yres_virtual > AM8052_FB_MAX_LINES ||
	    var->bits_per_pixel > 32)
		return am8052_refuse(-EINVAL, "the largest mode is %dx%d-32, of %d lines in all",
				     AM8052_FB_MAX_WIDTH, AM8052_FB_MAX_HEIGHT,
				     AM8052_FB_MAX_LINES);
	if ((var->vmode & FB_VMODE_MASK) != FB_VMODE_NONINTERLACED || var->rotate)
		return am8052_refuse(-EINVAL, "the framebuffer has no interlace or rotation");

	var->xres = round_up(var->xres, WIDTH_STEP);
	var->xres_virtual = var->xres;
	var->yres_virtual = max(var->yres_virtual, var->yres);
	var->bits_per_pixel = var->bits_per_pixel <= 1 ? 1 :
			      roundup_pow_of_two(max(var->bits_per_pixel, 8U));
	var->grayscale = 0;
	var->nonstd = 0;

	var->xoffset = 0;
	if (var->yoffset > var->yres_virtual - (var->vmode & FB_VMODE_YWRAP ? 1 : var->yres))
		var->yoffset = 0;

	set_channels(var);
	fit_timing(var);
	return 0;
}

void am8052_fb_first_mode(struct fb_var_screeninfo *var, struct device *dev)
{
	const char *fb_mode = fb_mode_parameter;
	int end = 0;

	*var = default_mode;
	if (sscanf(fb_mode, "%4ux%4u%n-%2u%n", &var->xres, &var->yres, &end, &var->bits_per_pixel,
		   &end) < 2 || fb_mode[end] || var->yres < 8)
		var->xres = 0;
	if (var->xres != default_mode.xres || var->yres != default_mode.yres)
		var->pixclock = 0;
	if (!am8052_fb_check_mode(var))
		return;

	dev_err(dev, "fb_mode=%s is not WIDTHxHEIGHT[-DEPTH] within %dx%d-32; using the default\n",
		fb_mode, AM8052_FB_MAX_WIDTH, AM8052_FB_MAX_HEIGHT);
	*var = default_mode;
	am8052_fb_check_mode(var);
}

struct am8052_timing am8052_fb_timing(const struct fb_var_screeninfo *var)
{
	return (struct am8052_timing) {
		.dot_khz = DIV_ROUND_CLOSEST(1000000000U, var->pixclock),
		.clock_dots = CLOCK_DOTS,
		.width = var->xres / CLOCK_DOTS,
		.right = var->right_margin / CLOCK_DOTS,
		.hsync = var->hsync_len / CLOCK_DOTS,
		.left = var->left_margin / CLOCK_DOTS,
		.height = var->yres,
		.lower = var->lower_margin,
		.vsync = var->vsync_len,
		.upper = var->upper_margin,
	};
}
