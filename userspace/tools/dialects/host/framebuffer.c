// SPDX-License-Identifier: GPL-2.0
/* The graphics modes on the board's framebuffer */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "framebuffer.h"
#include "system.h"

static struct framebuffer fb = { .fd = -1 };

/* 256 scan lines fill the same height as 512 (VIDEO I handbook 3.2), so each is drawn twice. */
static int line_height;

static void give_back(void)
{
	if (fb.fd >= 0 && framebuffer_give_back(&fb, pane_fd(PANE_MAIN)))
		host_complain("cannot restore the framebuffer: %s", strerror(errno));
}

/* Only sets the mode. The first drawing brings the picture to the front. */
void host_show_picture(int height)
{
	if (!height)
		return give_back();

	line_height = PICTURE_HEIGHT / height;
	if (fb.fd < 0 && framebuffer_borrow(&fb))
		host_complain("graphics are not shown: cannot open the framebuffer: %s",
			      framebuffer_problem(errno));
	else if (framebuffer_set_mode(&fb, PICTURE_WIDTH, PICTURE_HEIGHT, PICTURE_HEIGHT))
		fail("set the graphics mode");
}

void host_draw_lines(int first, int count, const uint8_t *dots)
{
	static uint8_t lines[PICTURE_HEIGHT][PICTURE_PITCH];
	int height = count * line_height;

	if (fb.fd < 0)
		return;
	for (int y = 0; y < height; y++)
		memcpy(lines[y], dots + y / line_height * PICTURE_PITCH, PICTURE_PITCH);
	if (pwrite(fb.fd, lines, height * PICTURE_PITCH, first * line_height * PICTURE_PITCH) < 0)
		fail("draw on the framebuffer");
}
