// SPDX-License-Identifier: GPL-2.0
/*
 * usage: update lists|fb0 scroll|text|picture
 *
 * Makes a new picture of 640x400 for each of 60 frames, as a program would through that
 * interface. Prints the median of the processor's time for one, in microseconds.
 *
 *   scroll    The text moves up by a row, and a new one comes in.
 *   text      All 2,000 characters change.
 *   picture   All dots change, at 32 bits each.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "../kselftest/lists.h"

#define CHECK(call)	({ long result = (long)(call); if (result == -1) err(1, "%s", #call); result; })

enum { COLS = 80, ROWS = 25, HEIGHT = 16, DOTS = 8 * COLS, LINES = HEIGHT * ROWS, PITCH = 4 * DOTS, FRAMES = 60 };

#define CODES(n)	(0x4000 + (n) % RING * COLS)
#define STRIP(n)	(0x8000 + 2 * (n))

static int fd;
static char *window;
static uint32_t *pixels;
static char text[COLS + 95];
static uint32_t glyphs[128][HEIGHT][8], picture[LINES * DOTS];

static long nanoseconds(void)
{
	struct timespec time;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
	return time.tv_sec * 1000000000 + time.tv_nsec;
}

static void write_row(int row, int n)
{
	memcpy(window + CODES(row), text + n % 95, COLS);
}

/* This and pan_to() return when the chip has left the other page. */
static void flip_to(int row)
{
	struct am8052_event events[8];

	CHECK(ioctl(fd, AM8052_FLIP, &(struct am8052_flip) { AM8052_TOP_OF_PAGE, put_page(window, row, 0) }));
	CHECK(read(fd, events, sizeof(events)));
}

/* With glyphs that are ready at this depth, which is the quickest way to draw text on fb0 */
static void draw_row(int row, int n)
{
	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < COLS; x++)
			memcpy(pixels + (row * HEIGHT + y) * DOTS + 8 * x, glyphs[(int)text[n % 95 + x]][y], 32);
}

static void pan_to(int row)
{
	CHECK(ioctl(fd, FBIOPAN_DISPLAY, &(struct fb_var_screeninfo) { .yoffset = row * HEIGHT, .vmode = FB_VMODE_YWRAP }));
}

/* Both interfaces get two pages, and a ring of that many rows. */
static void update(const char *what, int n, void (*put_row)(int row, int n), void (*show)(int row))
{
	int top = n % 2 * ROWS;

	if (!strcmp(what, "scroll")) {
		top = n % (2 * ROWS);
		put_row((top + ROWS - 1) % (2 * ROWS), n);
	} else if (!strcmp(what, "text")) {
		for (int row = 0; row < ROWS; row++)
			put_row(top + row, n + row);
	} else {
		memcpy(pixels + top * HEIGHT * DOTS, picture, sizeof(picture));
	}
	show(top);
}

static void open_lists(int pictures)
{
	struct am8052_registers registers = vga;
	uint32_t *vram;

	fd = CHECK(ioctl(open("/dev/ttyCRT0", O_RDWR | O_NOCTTY), AM8052_OPEN_CHIP, &(__u32) { 0 }));
	window = (char *)CHECK(map_memory(fd, AM8052_MAP_WINDOW, AM8052_WINDOW_SIZE));
	vram = (uint32_t *)CHECK(map_memory(fd, AM8052_MAP_VIDEO_RAM, AM8052_VIDEO_RAM_SIZE));
	pixels = (uint32_t *)CHECK(map_memory(fd, AM8052_MAP_PIXELS, AM8052_PIXELS_SIZE));
	put_ring(window);
	for (int n = 0; n < 2 * ROWS; n++) {
		PUT(window, ROW(n), 0x8000, ROW((n + 1) % (2 * ROWS)), COLS, 0, CODES(n), 0, STRIP(n));
		if (!pictures)
			continue;
		for (int x = 0; x < COLS; x++)
			window[CODES(n) + x] = x;
		PUT(window, STRIP(n), 0x8000 | n);
		vram[0x80000 / 4 + 2 * n] = 0xb0000000 | n * HEIGHT * PITCH;
		vram[0x80000 / 4 + 2 * n + 1] = 7 << 16 | PITCH;
	}
	registers.chip[ATTRIBUTE_FLAG] = 0xff00;
	registers.chip[REDEFINITION] = 31;
	registers.control = 1;
	CHECK(ioctl(fd, AM8052_FLIP, &(struct am8052_flip) { AM8052_TOP_OF_PAGE, put_page(window, 0, 0) }));
	CHECK(ioctl(fd, AM8052_SET_REGISTERS, &registers));
	CHECK(ioctl(fd, AM8052_SET_EVENTS, &(__u32) { AM8052_EVENT_FRAME }));
}

static void open_fb0(void)
{
	struct fb_var_screeninfo var = { DOTS, LINES, DOTS, 2 * LINES, .bits_per_pixel = 32, .vmode = FB_VMODE_YWRAP };

	fd = CHECK(open("/dev/fb0", O_RDWR));
	CHECK(ioctl(fd, FBIOPUT_VSCREENINFO, &var));
	pixels = (uint32_t *)CHECK(map_memory(fd, 0, 2 * LINES * PITCH));
}

static int compare(const void *a, const void *b)
{
	return *(const long *)a - *(const long *)b;
}

int main(int argc, char **argv)
{
	long times[FRAMES];
	int lists;

	if (argc != 3)
		errx(2, "usage: update lists|fb0 scroll|text|picture");
	for (size_t i = 0; i < sizeof(text); i++)
		text[i] = ' ' + i % 95;
	memset(glyphs, 0xcc, sizeof(glyphs));
	memset(picture, 0xcc, sizeof(picture));
	lists = !strcmp(argv[1], "lists");
	if (lists)
		open_lists(!strcmp(argv[2], "picture"));
	else
		open_fb0();

	for (int n = 0; n < FRAMES; n++) {
		long start = nanoseconds();

		update(argv[2], n, lists ? write_row : draw_row, lists ? flip_to : pan_to);
		times[n] = nanoseconds() - start;
	}
	qsort(times, FRAMES, sizeof(*times), compare);
	printf("%f\n", times[FRAMES / 2] / 1e3);
	return 0;
}
