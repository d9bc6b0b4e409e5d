// SPDX-License-Identifier: GPL-2.0
/* The scene of pictures among text: plots as sixels, which scroll like any other rows */
#include <stdlib.h>
#include <string.h>

#include "demo.h"

#define WIDTH	560
#define HEIGHT	144
#define STEPS	16	/* of the simulation, for each dot */

enum { PAPER, GRID, POSITION, SPEED, COLOURS };

static uint8_t dots[HEIGHT][WIDTH];

static void mark(int x, double value, int colour)
{
	int y = HEIGHT / 2 - value * (HEIGHT / 2 - 6);

	dots[y][x] = colour;
	dots[y - 1][x] = colour;
}

/* A weight on a spring, let go from one side */
static void draw(double damping)
{
	const double step = 0.06 / STEPS;
	double position = 1, speed = 0;

	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++)
			dots[y][x] = x % 40 && y % 24 ? PAPER : GRID;
	for (int n = 0; n < WIDTH * STEPS; n++) {
		speed -= (position + 2 * damping * speed) * step;
		position += speed * step;
		mark(n / STEPS, speed, SPEED);
		mark(n / STEPS, position, POSITION);
	}
}

/* Each band of six scan lines is gone over once for each colour. */
static void send_plot(void)
{
	dprintf(tty, "\033Pq\"1;1;%d;%d#0;2;6;8;16#1;2;18;22;34#2;2;100;75;24#3;2;30;70;100",
		WIDTH, HEIGHT);
	for (int y = 0; y < HEIGHT; y += 6) {
		for (int colour = 0; colour < COLOURS; colour++) {
			char sixels[WIDTH];

			memset(sixels, '?', WIDTH);
			for (int n = 0; n < 6 * WIDTH; n++)
				sixels[n / 6] += (dots[y + n % 6][n / 6] == colour) << n % 6;
			dprintf(tty, "#%d%.*s$", colour, WIDTH, sixels);
		}
		dprintf(tty, "-");
	}
	dprintf(tty, "\033\\\n");
}

void play_plot(void)
{
	set_scroll(tty, AM8052_SCROLL_SMOOTH, 2, 1);
	for (double damping = 0.02; damping < 0.2 && going(); damping *= 2) {
		dprintf(tty, "\n  A spring with a damping ratio of %.2f: its " CSI "38;5;215mposition"
			CSI "m and " CSI "38;5;75mspeed" CSI "m\n  ", damping);
		draw(damping);
		send_plot();
	}
	pause_frames(SECOND);
}
