// SPDX-License-Identifier: GPL-2.0
/* Opens a hardware window, scrolls text through it, and reads the last row back. */
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>

#include <am8052.h>

#define COLS	20
#define ROWS	4

int main(void)
{
	struct am8052_window window = { .col = 31, .row = 5, .cols = COLS, .rows = ROWS };
	struct am8052_scroll scroll = { .policy = AM8052_SCROLL_SMOOTH, .lines = 4, .frames = 1 };
	struct am8052_wait wait = { .event = AM8052_WAIT_REST };
	struct am8052_cell cells[ROWS][COLS];
	struct am8052_text text = { .cells = (uintptr_t)cells, .cell_count = ROWS * COLS };
	int screen = open("/dev/ttyCRT0", O_RDWR | O_NOCTTY), tty;
	char path[32];

	/* The window lasts as long as the descriptor that this returns. */
	if (screen < 0 || ioctl(screen, AM8052_OPEN_WINDOW, &window) < 0)
		err(1, "cannot open a window");

	snprintf(path, sizeof(path), "/dev/ttyCRT%u", window.line);
	tty = open(path, O_RDWR | O_NOCTTY);
	if (tty < 0 || ioctl(tty, AM8052_SET_SCROLL, &scroll))
		err(1, "%s", path);

	for (int line = 1; line <= 10; line++)
		dprintf(tty, "\n\033[44mline %d\033[K", line);

	if (ioctl(tty, AM8052_WAIT, &wait) || ioctl(tty, AM8052_READ_TEXT, &text))
		err(1, "%s", path);
	for (int x = 0; x < text.cursor_col; x++)
		putchar(cells[ROWS - 1][x].code);
	putchar('\n');
	return 0;
}
