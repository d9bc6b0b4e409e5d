// SPDX-License-Identifier: GPL-2.0
/* /dev/fb0. The system tests look at the pixels. */
#include <linux/fb.h>
#include <sys/mman.h>

#include "common.h"

#define MEMORY	(1920 * 2160 * 4)

FIXTURE(fb) {
	int fd, tty;
	struct fb_var_screeninfo first, var;
	struct fb_fix_screeninfo fix;
};

FIXTURE_SETUP(fb)
{
	self->tty = open_terminal();
	self->fd = open("/dev/fb0", O_RDWR);
	ASSERT_EQ(0, TRY(self->fd, FBIOGET_VSCREENINFO, &self->first));
	ASSERT_EQ(0, TRY(self->fd, FBIOGET_FSCREENINFO, &self->fix));
	self->var = self->first;
}

FIXTURE_TEARDOWN(fb)
{
	ioctl(self->fd, FBIOPUT_VSCREENINFO, &self->first);
}

static int set_mode(FIXTURE_DATA(fb) * self, int width, int height, int lines, int depth)
{
	self->var = self->first;
	self->var.xres = width;
	self->var.yres = height;
	self->var.yres_virtual = lines;
	self->var.bits_per_pixel = depth;
	return TRY(self->fd, FBIOPUT_VSCREENINFO, &self->var) ?:
	       TRY(self->fd, FBIOGET_FSCREENINFO, &self->fix);
}

static int pan(FIXTURE_DATA(fb) * self, int x, int y, int vmode)
{
	self->var.xoffset = x;
	self->var.yoffset = y;
	self->var.vmode = vmode;
	return TRY(self->fd, FBIOPAN_DISPLAY, &self->var);
}

static int page(int tty)
{
	__u32 front = -1;

	ioctl(tty, AM8052_GET_PAGE, &front);
	return front;
}

TEST_F(fb, starts_at_32_bits)
{
	EXPECT_STREQ("Am8052", self->fix.id);
	EXPECT_EQ(640400, self->var.xres * 1000 + self->var.yres);
	EXPECT_EQ(32, self->var.bits_per_pixel);
	EXPECT_EQ(FB_VISUAL_TRUECOLOR, self->fix.visual);
	EXPECT_EQ(2560, self->fix.line_length);
	EXPECT_EQ(MEMORY, self->fix.smem_len);
}

TEST_F(fb, modes)
{
	static const int sizes[][2] = {
		{ 1920, 1080 }, { 1280, 720 }, { 1024, 768 }, { 768, 256 }, { 16, 8 },
	};
	static const int depths[][2] = {
		{ 1, FB_VISUAL_MONO10 }, { 8, FB_VISUAL_PSEUDOCOLOR },
		{ 16, FB_VISUAL_TRUECOLOR }, { 32, FB_VISUAL_TRUECOLOR },
	};

	for (size_t i = 0; i < ARRAY_SIZE(sizes) * ARRAY_SIZE(depths); i++) {
		const int *size = sizes[i / 4], *depth = depths[i % 4];

		EXPECT_EQ(0, set_mode(self, size[0], size[1], 2 * size[1], depth[0]));
		EXPECT_EQ(size[0] * depth[0] / 8, self->fix.line_length);
		EXPECT_EQ(MEMORY, self->fix.smem_len);
		EXPECT_EQ(depth[1], self->fix.visual);
	}
	EXPECT_EQ(16, self->var.red.offset);
}

TEST_F(fb, modes_are_rounded_up_or_refused)
{
	EXPECT_EQ(0, set_mode(self, 801, 600, 0, 24));
	EXPECT_EQ(816, self->var.xres);
	EXPECT_EQ(600, self->var.yres_virtual);
	EXPECT_EQ(32, self->var.bits_per_pixel);
	EXPECT_EQ(0, set_mode(self, 801, 600, 0, 15));
	EXPECT_EQ(16, self->var.bits_per_pixel);
	EXPECT_EQ(11, self->var.red.offset);
	EXPECT_EQ(6, self->var.green.length);

	EXPECT_EQ(EINVAL, set_mode(self, 1921, 1080, 1080, 1));
	EXPECT_EQ(EINVAL, set_mode(self, 1920, 1081, 1081, 1));
	EXPECT_EQ(EINVAL, set_mode(self, 640, 400, 2161, 1));
	EXPECT_EQ(EINVAL, set_mode(self, 640, 400, 400, 33));
	self->var = self->first;
	self->var.vmode = FB_VMODE_INTERLACED;
	EXPECT_EQ(EINVAL, TRY(self->fd, FBIOPUT_VSCREENINFO, &self->var));
	EXPECT_EQ(EFAULT, TRY(self->fd, FBIOPUT_VSCREENINFO, BAD_ADDRESS));

	/* A test changes nothing, and a useless clock is replaced by one for 60 Hz. */
	self->var = self->first;
	self->var.pixclock = 1;
	self->var.activate = FB_ACTIVATE_TEST;
	EXPECT_EQ(0, TRY(self->fd, FBIOPUT_VSCREENINFO, &self->var));
	EXPECT_EQ(1000000000000 / (60 * 800 * 449), self->var.pixclock);
	ioctl(self->fd, FBIOGET_VSCREENINFO, &self->var);
	EXPECT_EQ(816, self->var.xres);
}

TEST_F(fb, read_write_and_mmap_are_one_memory)
{
	for (int depth = 1; depth <= 32; depth += 31) {
		size_t last;
		char bytes[2], *map;

		ASSERT_EQ(0, set_mode(self, 1024, 768, 1536, depth));
		last = self->fix.smem_len - 1;
		map = mmap(NULL, last + 1, PROT_READ | PROT_WRITE, MAP_SHARED, self->fd, 0);
		ASSERT_NE(MAP_FAILED, map);

		map[last] = 'm';
		EXPECT_EQ(1, pread(self->fd, bytes, 2, last));
		EXPECT_EQ('m', bytes[0]);
		EXPECT_EQ(1, pwrite(self->fd, "ww", 2, last));
		EXPECT_EQ('w', map[last]);
		EXPECT_EQ(0, pread(self->fd, bytes, 1, last + 1));
		EXPECT_EQ(-1, pwrite(self->fd, "w", 1, last + 1));
		EXPECT_EQ(ENOSPC, errno);
		EXPECT_EQ(0, fsync(self->fd));
	}
}

TEST_F(fb, one_mapping_serves_every_mode)
{
	static const int depths[] = { 32, 1, 16, 8, 1 };
	char byte, *map = mmap(NULL, MEMORY, PROT_READ | PROT_WRITE, MAP_SHARED, self->fd, 0);

	ASSERT_NE(MAP_FAILED, map);
	for (size_t i = 0; i < ARRAY_SIZE(depths); i++) {
		size_t last = 1024 * 1536 / 8 * depths[i] - 1;

		ASSERT_EQ(0, set_mode(self, 1024, 768, 1536, depths[i]));
		EXPECT_EQ(0, map[0] | map[last]);
		map[0] = 'm';
		map[last] = 'm';
		EXPECT_EQ(1, pread(self->fd, &byte, 1, last));
		EXPECT_EQ('m', byte);
	}
}

TEST_F(fb, a_private_mapping_sees_the_picture_and_leaves_it_alone)
{
	char byte, *map = mmap(NULL, MEMORY, PROT_READ | PROT_WRITE, MAP_PRIVATE, self->fd, 0);

	ASSERT_NE(MAP_FAILED, map);
	ASSERT_EQ(2, pwrite(self->fd, "ab", 2, 0));
	map[0] = 'p';
	EXPECT_EQ('b', map[1]);
	EXPECT_EQ(1, pread(self->fd, &byte, 1, 0));
	EXPECT_EQ('a', byte);
	ASSERT_EQ(0, set_mode(self, 800, 600, 600, 16));
	EXPECT_EQ('p', map[0]);
}

TEST_F(fb, a_copy_may_be_from_its_own_mapping_and_stops_at_a_bad_address)
{
	size_t page = getpagesize();
	char *map = mmap(NULL, 3 * page, PROT_READ | PROT_WRITE, MAP_SHARED, self->fd, 0);

	ASSERT_NE(MAP_FAILED, map);
	ASSERT_EQ(1, pwrite(self->fd, "c", 1, 0));
	EXPECT_EQ(1, pwrite(self->fd, map, 1, page));
	EXPECT_EQ('c', map[page]);
	ASSERT_EQ(0, munmap(map + page, page));
	EXPECT_EQ(page, pwrite(self->fd, map, 3 * page, 2 * page));
	EXPECT_EQ('c', map[2 * page]);
	EXPECT_EQ(-1, pread(self->fd, map + page, 1, 0));
	EXPECT_EQ(EFAULT, errno);
}

TEST_F(fb, mmap_reaches_only_the_picture)
{
	EXPECT_EQ(MAP_FAILED, mmap(NULL, MEMORY + 1, PROT_READ, MAP_SHARED, self->fd, 0));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, 4096, PROT_READ, MAP_SHARED, self->fd, MEMORY));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, 8192, PROT_READ, MAP_SHARED, self->fd, -4096));
}

TEST_F(fb, setting_a_mode_and_mapping_are_not_drawing)
{
	volatile char *map = mmap(NULL, MEMORY, PROT_READ | PROT_WRITE, MAP_SHARED, self->fd, 0);

	ASSERT_NE(MAP_FAILED, map);
	ASSERT_EQ(0, set_mode(self, 800, 600, 600, 16));
	EXPECT_EQ(0, map[0]);
	EXPECT_EQ(AM8052_PAGE_TTY, page(self->tty));
	map[0] = 1;
	EXPECT_EQ(AM8052_PAGE_FB, page(self->tty));
}

TEST_F(fb, drawing_brings_it_to_the_front_and_reading_does_not)
{
	char byte;

	EXPECT_EQ(1, read(self->fd, &byte, 1));
	EXPECT_NE(MAP_FAILED, mmap(NULL, 4096, PROT_READ, MAP_SHARED, self->fd, 0));
	EXPECT_EQ(AM8052_PAGE_TTY, page(self->tty));
	EXPECT_TRUE(say(self->fd, "x"));
	EXPECT_EQ(AM8052_PAGE_FB, page(self->tty));

	/* The user has the last word. */
	SET_PAGE(self->tty, AM8052_PAGE_TTY);
	EXPECT_TRUE(say(self->fd, "x"));
	EXPECT_EQ(AM8052_PAGE_TTY, page(self->tty));
}

TEST_F(fb, pan_and_wrap)
{
	__u64 frames;

	ASSERT_EQ(0, set_mode(self, 640, 400, 800, 1));
	frames = counters(self->tty).frames;
	EXPECT_EQ(0, pan(self, 0, 400, 0));
	EXPECT_GT(counters(self->tty).frames, frames);
	EXPECT_EQ(EINVAL, pan(self, 0, 401, 0));
	EXPECT_EQ(EINVAL, pan(self, 16, 0, 0));
	EXPECT_EQ(0, pan(self, 0, 799, FB_VMODE_YWRAP));
	EXPECT_EQ(EINVAL, pan(self, 0, 800, FB_VMODE_YWRAP));
	ioctl(self->fd, FBIOGET_VSCREENINFO, &self->var);
	EXPECT_EQ(799, self->var.yoffset);
}

TEST_F(fb, vertical_sync)
{
	struct fb_vblank before, after;

	EXPECT_EQ(0, TRY(self->fd, FBIOGET_VBLANK, &before));
	EXPECT_EQ(FB_VBLANK_HAVE_COUNT, before.flags);
	for (int i = 0; i < 5; i++)
		EXPECT_EQ(0, TRY(self->fd, FBIO_WAITFORVSYNC, &(__u32) { 0 }));
	EXPECT_EQ(0, TRY(self->fd, FBIOGET_VBLANK, &after));
	EXPECT_GE(after.count, before.count + 5);

	EXPECT_EQ(ENODEV, TRY(self->fd, FBIO_WAITFORVSYNC, &(__u32) { 1 }));
	EXPECT_EQ(EFAULT, TRY(self->fd, FBIO_WAITFORVSYNC, BAD_ADDRESS));
	EXPECT_EQ(EFAULT, TRY(self->fd, FBIOGET_VBLANK, BAD_ADDRESS));
	EXPECT_EQ(ENOTTY, TRY(self->fd, FBIO_ALLOC, 0));
}

TEST_F(fb, blanking)
{
	SET_PAGE(self->tty, AM8052_PAGE_FB);
	for (int mode = FB_BLANK_POWERDOWN; mode >= FB_BLANK_UNBLANK; mode--) {
		EXPECT_EQ(0, TRY(self->fd, FBIOBLANK, mode));
		EXPECT_EQ(0, TRY(self->fd, FBIO_WAITFORVSYNC, &(__u32) { 0 }));
	}
	EXPECT_EQ(EINVAL, TRY(self->fd, FBIOBLANK, FB_BLANK_POWERDOWN + 1));
}

TEST_F(fb, colour_map)
{
	__u16 red[2] = { 0x1111, 0x2222 }, green[2] = { 0x3333 }, blue[2] = { 0, 0x4444 };
	struct fb_cmap cmap = { 254, 2, red, green, blue };

	ASSERT_EQ(0, set_mode(self, 640, 400, 400, 8));
	EXPECT_EQ(0, TRY(self->fd, FBIOPUTCMAP, &cmap));
	red[1] = 0;
	blue[1] = 0;
	EXPECT_EQ(0, TRY(self->fd, FBIOGETCMAP, &cmap));
	EXPECT_EQ(0x2222, red[1]);
	EXPECT_EQ(0x4444, blue[1]);
	cmap.start = 255;
	EXPECT_EQ(EINVAL, TRY(self->fd, FBIOPUTCMAP, &cmap));
}

TEST_HARNESS_MAIN
