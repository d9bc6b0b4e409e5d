// SPDX-License-Identifier: GPL-2.0
/*
 * What the system tests need of fb0 and no tool does.
 *
 * usage: fb-helper wrap LINE | colours FIRST <RGB | flip COUNT | remap DEPTH | paint BYTES
 */
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

/* Fills the hidden half slowly, so that a flip at the wrong time would show. */
static int flip(int fb, struct fb_var_screeninfo *var, int count)
{
	size_t half = var->xres * var->yres * var->bits_per_pixel / 8;
	char *map = mmap(NULL, 2 * half, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);

	for (int n = 1; n <= count && map != MAP_FAILED; n++) {
		char *hidden = map + n % 2 * half;

		memset(hidden, n % 2 ? 0 : 0xff, half / 2);
		ioctl(fb, FBIO_WAITFORVSYNC, &(int) { 0 });
		ioctl(fb, FBIO_WAITFORVSYNC, &(int) { 0 });
		memset(hidden, n % 2 ? 0xff : 0, half);
		var->yoffset = n % 2 * var->yres;
		if (ioctl(fb, FBIOPAN_DISPLAY, var))
			return 1;
	}
	return map == MAP_FAILED;
}

/* Maps the memory once and only then sets a mode, as SDL 1.2 does. Lights the upper half. */
static int remap(int fb, struct fb_var_screeninfo *var, int depth)
{
	struct fb_fix_screeninfo fix;
	char *map;

	ioctl(fb, FBIOGET_FSCREENINFO, &fix);
	map = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	var->xres = 800;
	var->yres = 600;
	var->bits_per_pixel = depth;
	if (map == MAP_FAILED || ioctl(fb, FBIOPUT_VSCREENINFO, var))
		return 1;
	memset(map, 0xff, 800 * 300 * depth / 8);
	return 0;
}

/* Each colour comes as 32 bits. */
static int set_colours(int fb, int index)
{
	for (__u32 rgb; fread(&rgb, sizeof(rgb), 1, stdin); index++) {
		__u16 red = rgb >> 8 & 0xff00, green = rgb & 0xff00, blue = rgb << 8;

		if (ioctl(fb, FBIOPUTCMAP, &(struct fb_cmap) { index, 1, &red, &green, &blue }))
			return 1;
	}
	return 0;
}

/* Fills one mapping with each byte that the FIFO "orders" names. "answers" gets the one before. */
static int paint(int fb, size_t size)
{
	unsigned char *map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	FILE *orders = fopen("orders", "r+");
	int old = 0, byte;

	while (map != MAP_FAILED) {
		FILE *answers = fopen("answers", "w");

		fprintf(answers, "%d\n", old);
		fclose(answers);
		if (fscanf(orders, "%d", &byte) != 1)
			break;
		old = map[size - 1];
		memset(map, byte, size);
	}
	return 1;
}

int main(int argc, char **argv)
{
	unsigned long n = strtoul(argv[2], NULL, 0);
	int fb = open("/dev/fb0", O_RDWR);
	struct fb_var_screeninfo var;

	if (ioctl(fb, FBIOGET_VSCREENINFO, &var))
		return 1;
	if (!strcmp(argv[1], "flip"))
		return flip(fb, &var, n);
	if (!strcmp(argv[1], "remap"))
		return remap(fb, &var, n);
	if (!strcmp(argv[1], "colours"))
		return set_colours(fb, n);
	if (!strcmp(argv[1], "paint"))
		return paint(fb, n);
	var.vmode |= FB_VMODE_YWRAP;
	var.yoffset = n;
	return !!ioctl(fb, FBIOPAN_DISPLAY, &var);
}
