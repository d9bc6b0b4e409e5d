// SPDX-License-Identifier: GPL-2.0
/* The graphics modes on the board's framebuffer, whose mode and picture come back afterwards */
#include <errno.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "system.h"

static int fb = -1;
static struct fb_var_screeninfo old_mode;
static void *old_picture;
static ssize_t old_size;

static bool take_framebuffer(void)
{
	struct fb_fix_screeninfo fixed;

	fb = open_framebuffer(&fixed, &old_mode);
	if (fb < 0) {
		host_complain("graphics are not shown: cannot open the framebuffer: %s", strerror(errno));
		return false;
	}
	old_picture = allocate(fixed.smem_len, 1);
	old_size = pread(fb, old_picture, fixed.smem_len, 0);
	return true;
}

static void show_page(uint32_t page)
{
	if (ioctl(pane_fd(PANE_MAIN), AM8052_SET_PAGE, &page))
		host_complain("cannot bring a page to the front: %s", strerror(errno));
}

static void close_framebuffer(void)
{
	show_page(AM8052_PAGE_TTY);
	if (ioctl(fb, FBIOPUT_VSCREENINFO, &old_mode) ||
	    (old_size > 0 && pwrite(fb, old_picture, old_size, 0) < 0))
		host_complain("cannot restore the framebuffer: %s", strerror(errno));
	free(old_picture);
	close(fb);
	fb = -1;
}

/* Setting the mode brings the picture to the front, and leaves the keys with us. */
void host_show_picture(int height)
{
	struct fb_var_screeninfo mode;

	if (!height && fb >= 0)
		close_framebuffer();
	if (!height || (fb < 0 && !take_framebuffer()))
		return;

	mode = old_mode;
	mode.xres = PICTURE_WIDTH;
	mode.yres = height;
	mode.yres_virtual = height;
	mode.yoffset = 0;
	mode.bits_per_pixel = 1;
	mode.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
	if (ioctl(fb, FBIOPUT_VSCREENINFO, &mode))
		fail("set the graphics mode");
}

void host_draw_lines(int first, int count, const uint8_t *dots)
{
	if (fb >= 0 && pwrite(fb, dots, count * PICTURE_PITCH, first * PICTURE_PITCH) < 0)
		fail("draw on the framebuffer");
}
