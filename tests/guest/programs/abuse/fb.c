// SPDX-License-Identifier: GPL-2.0
/* The framebuffers */
#include <linux/fb.h>
#include <sys/mman.h>

#include "abuse.h"

static struct {
	char *start;
	size_t size;
} maps[3];

static int any_fb(void)
{
	return any_file("/dev/fb", below(4) ? 1 : 2);
}

static int set_fb_mode(void)
{
	struct fb_var_screeninfo var = { };

	if (!below(4))
		scramble(&var.pixclock, 7 * sizeof(var.pixclock));
	var.xres = usually_below(ONE_OF(100, 400, 1921));
	var.yres = usually_below(ONE_OF(100, 200, 1081));
	var.yres_virtual = below(2) * (var.yres + usually_below(100));
	var.yoffset = below(2) * usually_below(100);
	var.bits_per_pixel = below(2) ? 1 : usually_below(ONE_OF(9, 33));
	var.vmode = ONE_OF(0, FB_VMODE_YWRAP);
	var.activate = ONE_OF(FB_ACTIVATE_NOW, FB_ACTIVATE_FORCE, FB_ACTIVATE_ALL, FB_ACTIVATE_TEST);
	return try_ioctl(any_fb(), FBIOPUT_VSCREENINFO, &var);
}

static int pan_fb(void)
{
	return try_ioctl(any_fb(), FBIOPAN_DISPLAY, &(struct fb_var_screeninfo) {
		.yoffset = below(4) ? usually_below(50) : 0, .vmode = ONE_OF(0, FB_VMODE_YWRAP)
	});
}

static int set_cmap(void)
{
	static __u16 levels[256];

	scramble(levels, sizeof(levels));
	return try_ioctl(any_fb(), ONE_OF(FBIOPUTCMAP, FBIOGETCMAP), &(struct fb_cmap) {
		usually_below(128), below(200), levels, levels, levels
	});
}

static int blank_fb(void)
{
	return error_of(ioctl(any_fb(), FBIOBLANK, below(2) * usually_below(5)));
}

static int wait_for_vsync(void)
{
	return try_ioctl(any_fb(), FBIO_WAITFORVSYNC, &(__u32) { usually_below(1) }) ?:
	       try_ioctl(any_fb(), FBIOGET_VBLANK, &(struct fb_vblank) { });
}

/* The other end is sometimes a mapping of the framebuffer itself. */
static int copy_pixels(void)
{
	static char own[20000];
	size_t len = below(sizeof(own)), at = usually_below(ONE_OF(1000, 100000));
	int n = below(ARRAY_SIZE(maps));
	char *pixels = maps[n].size >= len && below(2) ? maps[n].start : own;

	scramble(own, 100);
	return error_of(below(2) ? pread(any_fb(), pixels, len, at) : pwrite(any_fb(), pixels, len, at));
}

static int map_fb(void)
{
	struct fb_fix_screeninfo fix;
	int fd = any_fb(), n = below(ARRAY_SIZE(maps));
	int ret = try_ioctl(fd, FBIOGET_FSCREENINFO, &fix);

	if (ret)
		return ret;
	munmap(maps[n].start, maps[n].size);
	fix.smem_len -= below(2) * below(fix.smem_len);
	maps[n].start = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE,
			     below(8) ? MAP_SHARED : MAP_PRIVATE, fd, below(8) ? 0 : 4096 * below(60));
	ret = error_of((long)maps[n].start);
	maps[n].size = ret ? 0 : fix.smem_len;
	return ret;
}

/* Whatever has become of the mode or the board, a mapping never faults. */
static int draw_in_map(void)
{
	int n = below(ARRAY_SIZE(maps));

	if (!maps[n].size)
		return -1;
	if (!below(8))
		madvise(maps[n].start, maps[n].size, MADV_DONTNEED);
	for (int i = 0; i < 20; i++)
		maps[n].start[below(maps[n].size) / ONE_OF(1, 100)]++;
	return 0;
}

const struct action fb_actions[] = {
	ACTION(set_fb_mode), ACTION(pan_fb), ACTION(set_cmap), ACTION(blank_fb), ACTION(wait_for_vsync),
	ACTION(copy_pixels), ACTION(map_fb), ACTION(draw_in_map), { }
};
