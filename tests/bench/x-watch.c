// SPDX-License-Identifier: GPL-2.0
/*
 * usage: x-watch WINDOW SCALE SECONDS
 *
 * Each time that the X server reports a change in the window, prints a line:
 * the time, and a hash of the start of each of the picture's upper lines.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/Xdamage.h>

#define DOTS	64
#define LINES	320

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static void print_lines(Display *display, Window watched, int scale)
{
	XImage *image = XGetImage(display, watched, 0, 0, DOTS * scale, LINES * scale, AllPlanes,
				  ZPixmap);

	for (int y = 0; y < LINES; y++) {
		unsigned int hash = 0;

		for (int x = 0; x < DOTS; x++)
			hash = hash * 31 + XGetPixel(image, x * scale, y * scale);
		printf(" %u", hash);
	}
	printf("\n");
	XDestroyImage(image);
}

int main(int argc, char **argv)
{
	Display *display = XOpenDisplay(NULL);
	int event_base, error_base;
	Window watched;
	Damage changes;
	XEvent event;

	if (argc != 4)
		errx(2, "usage: x-watch WINDOW SCALE SECONDS");
	if (!display || !XDamageQueryExtension(display, &event_base, &error_base))
		errx(1, "no X server that reports damage");
	watched = atol(argv[1]);
	changes = XDamageCreate(display, watched, XDamageReportNonEmpty);

	for (double end = now() + atof(argv[3]); now() < end;) {
		XNextEvent(display, &event);
		if (event.type != event_base + XDamageNotify)
			continue;
		XDamageSubtract(display, changes, None, None);
		printf("%f", now());
		print_lines(display, watched, atoi(argv[2]));
	}
	return 0;
}
