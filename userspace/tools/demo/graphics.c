// SPDX-License-Identifier: GPL-2.0
/* The scene on the framebuffer: a picture of twice the screen's height, panned */
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "demo.h"
#include "framebuffer.h"

#define WIDTH	640
#define HEIGHT	400
#define LINES	(2 * HEIGHT)

static void plot(uint8_t *picture, int x, int y)
{
	picture[(y * WIDTH + x) / 8] |= 1 << x % 8;
}

/* Rings that close up towards the edge, until the dots cannot follow them */
static void draw_zone_plate(uint8_t *picture)
{
	for (int y = -HEIGHT / 2; y < HEIGHT / 2; y++)
		for (int x = -WIDTH / 2; x < WIDTH / 2; x++)
			if ((x * x + y * y) & 1024)
				plot(picture, WIDTH / 2 + x, HEIGHT / 2 + y);
}

/* Each row of cells follows from the one above, by Wolfram's rule 30. */
static void draw_automaton(uint8_t *picture)
{
	uint8_t cells[2][WIDTH / 2 + 2] = { [0][WIDTH / 4] = 1 };

	for (int y = 0; y < HEIGHT / 2; y++) {
		const uint8_t *now = cells[y & 1];

		for (int x = 1; x <= WIDTH / 2; x++) {
			cells[!(y & 1)][x] = now[x - 1] ^ (now[x] | now[x + 1]);
			for (int dot = 0; dot < 4 && now[x]; dot++)
				plot(picture, 2 * x - 2 + dot % 2, HEIGHT + 2 * y + dot / 2);
		}
	}
}

static void show(int fb, struct fb_var_screeninfo *mode)
{
	uint8_t *picture = mmap(NULL, WIDTH * LINES / 8, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);

	if (picture == MAP_FAILED)
		return;
	memset(picture, 0, WIDTH * LINES / 8);
	draw_zone_plate(picture);
	draw_automaton(picture);
	pause_frames(SECOND);

	/* A pan returns when the chip has taken it, so this moves once a frame. */
	for (int y = 2; y <= LINES && going(); y += 2) {
		mode->yoffset = y % LINES;
		ioctl(fb, FBIOPAN_DISPLAY, mode);
	}
	munmap(picture, WIDTH * LINES / 8);
}

void play_graphics(void)
{
	struct framebuffer fb;

	if (framebuffer_borrow(&fb)) {
		dprintf(tty, "  This scene needs the board's framebuffer: %s.\n",
			framebuffer_problem(errno));
		pause_frames(2 * SECOND);
		return;
	}
	if (!framebuffer_set_mode(&fb, WIDTH, HEIGHT, LINES))
		show(fb.fd, &fb.mode);
	framebuffer_give_back(&fb, tty);
}
