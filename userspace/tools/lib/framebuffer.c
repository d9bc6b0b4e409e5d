// SPDX-License-Identifier: GPL-2.0
/* Borrowing the board's framebuffer, whose mode and picture come back afterwards */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "framebuffer.h"

static int open_ours(struct fb_fix_screeninfo *fixed, struct fb_var_screeninfo *mode)
{
	int error = ENODEV;

	for (int number = 0; number < FB_MAX; number++) {
		char path[32];
		int fd;

		snprintf(path, sizeof(path), "/dev/fb%d", number);
		fd = open(path, O_RDWR | O_CLOEXEC);
		if (fd < 0) {
			error = errno == ENOENT ? error : errno;
			continue;
		}
		if (!ioctl(fd, FBIOGET_FSCREENINFO, fixed) && !strcmp(fixed->id, "Am8052") &&
		    !ioctl(fd, FBIOGET_VSCREENINFO, mode))
			return fd;
		close(fd);
	}
	errno = error;
	return -1;
}

int framebuffer_borrow(struct framebuffer *fb)
{
	struct fb_fix_screeninfo fixed;
	size_t size;

	fb->fd = open_ours(&fixed, &fb->old_mode);
	if (fb->fd < 0)
		return -1;
	size = (size_t)fixed.line_length * fb->old_mode.yres_virtual;
	fb->old_picture = allocate(size, 1);
	fb->old_size = pread(fb->fd, fb->old_picture, size, 0);
	return 0;
}

const char *framebuffer_problem(int error)
{
	return error == EACCES ? "it is for root and the group video" : strerror(error);
}

int framebuffer_set_mode(struct framebuffer *fb, int width, int height, int lines)
{
	fb->mode = fb->old_mode;
	fb->mode.xres = width;
	fb->mode.xres_virtual = width;
	fb->mode.yres = height;
	fb->mode.yres_virtual = lines;
	fb->mode.yoffset = 0;
	fb->mode.bits_per_pixel = 1;
	fb->mode.vmode = lines > height ? FB_VMODE_YWRAP : FB_VMODE_NONINTERLACED;
	fb->mode.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
	return ioctl(fb->fd, FBIOPUT_VSCREENINFO, &fb->mode);
}

/* Restoring the picture brings it to the front, so show the terminal only after that. */
int framebuffer_give_back(struct framebuffer *fb, int tty)
{
	int failed = ioctl(fb->fd, FBIOPUT_VSCREENINFO, &fb->old_mode) ||
		     (fb->old_size > 0 && pwrite(fb->fd, fb->old_picture, fb->old_size, 0) < 0);

	free(fb->old_picture);
	close(fb->fd);
	fb->fd = -1;
	failed |= ioctl(tty, AM8052_SET_PAGE, &(__u32) { AM8052_PAGE_TTY });
	return failed ? -1 : 0;
}
