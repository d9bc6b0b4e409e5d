// SPDX-License-Identifier: GPL-2.0
/*
 * usage: paint write|map SECONDS
 *
 * Fills /dev/fb0 with one whole frame after another, light and dark grey in turn, and ends with
 * a light one. Prints the frames a second.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
	int fd = open("/dev/fb0", O_RDWR), count = 0;
	struct fb_var_screeninfo var;
	char *map, *frames[2];
	double start;
	size_t size;

	if (argc != 3)
		errx(2, "usage: paint write|map SECONDS");
	if (ioctl(fd, FBIOGET_VSCREENINFO, &var))
		err(1, "/dev/fb0");
	size = var.xres * var.yres * var.bits_per_pixel / 8;
	map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (map == MAP_FAILED)
		err(1, "cannot map");
	for (int i = 0; i < 2; i++)
		frames[i] = memset(malloc(size), i ? 0xcc : 0x33, size);

	for (start = now(); count % 2 || now() - start < atof(argv[2]); count++) {
		if (!strcmp(argv[1], "map"))
			memcpy(map, frames[count % 2], size);
		else if (pwrite(fd, frames[count % 2], size, 0) != size)
			err(1, "cannot write");
	}
	printf("%f\n", count / (now() - start));
	return 0;
}
