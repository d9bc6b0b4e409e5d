// SPDX-License-Identifier: GPL-2.0
/* The scenes that show text */
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "demo.h"

static const char *const story[] = {
	"The Am8052 has no screen memory. For each frame it follows",
	"a chain of Row Control Blocks through main memory, by DMA.",
	"A block says where a row's characters and attributes are,",
	"and which block comes next. So to insert a row, delete one",
	"or scroll them all, the processor changes only a pointer.",
	"To scroll smoothly, the chip starts the first row a few",
	"scan lines further on in each frame, and interrupts once a",
	"row to ask for the chain that it is to follow after that.",
};

static const char *story_line(int n)
{
	return story[n % ARRAY_SIZE(story)];
}

void play_attributes(void)
{
	dprintf(tty, "  normal  " CSI "1mbold" CSI "m  " CSI "2mdim" CSI "m  " CSI "4munderline" CSI
		"m  " CSI "9mstrike" CSI "m  " CSI "5mblink" CSI "m  " CSI "7mreverse" CSI "m  H"
		CSI "74m2" CSI "mO  mc" CSI "73m2" CSI "m\n\n");
	for (int bg = 0; bg < 8; bg++) {
		dprintf(tty, "  " CSI "4%dm", bg);
		for (int fg = 0; fg < 16; fg++)
			dprintf(tty, CSI "%dm %2d ", (fg < 8 ? 30 : 90) + fg % 8, fg);
		dprintf(tty, CSI "m\n");
	}
	dprintf(tty, "\n  Eleven attribute pins index a table of colours and font banks.\n\n"
		"  ┌─┬─┐  Grüße, São Tomé, Dvořák  ▁▂▃▄▅▆▇█  ░▒▓  ≤ π ≥\n  └─┴─┘\n");
	pause_frames(5 * SECOND);
}

void play_double(void)
{
	dprintf(tty, "\n\n" CSI "93m\033#3  AMD Am8052\n\033#4  AMD Am8052\n\n"
		CSI "96m\033#6  CRT controller, 1986\n\n" CSI "m");
	dprintf(tty, "    Each row can name a Row Redefinition Block, with its height,\n");
	dprintf(tty, "    its underlines and ten row attributes for the board to act on.\n");
	pause_frames(4 * SECOND);
}

void play_proportional(void)
{
	static struct font font;

	for (int n = 0; n < ARRAY_SIZE(story); n++)
		dprintf(tty, "    %s\n", story_line(n));
	dprintf(tty, "\n    illicit little lilies\n    mmmmmmm wwwwww MMMMMM\n");
	pause_frames(2 * SECOND);

	if (font_get(tty, &font))
		return;
	font_make_proportional(&font);
	font_set(tty, &font);
	pause_frames(4 * SECOND);
}

void play_rates(void)
{
	static const struct {
		int lines, frames, count;
	} rates[] = { { 8, 1, 40 }, { 4, 1, 24 }, { 2, 1, 16 }, { 1, 1, 10 }, { 1, 4, 3 } };
	int n = 0;

	/* The rows below the title are a scrolling region. */
	dprintf(tty, CSI "2r" CSI "%dH", rows);
	for (int i = 0; i < ARRAY_SIZE(rates) && going(); i++) {
		set_scroll(tty, AM8052_SCROLL_SMOOTH, rates[i].lines, rates[i].frames);
		for (int left = rates[i].count; left && going(); left--)
			dprintf(tty, "\n  " CSI "9%dm%3s%d" CSI "m    %s", 1 + i,
				rates[i].frames > 1 ? "1/" : "", rates[i].lines * rates[i].frames,
				story_line(n++));
		if (going())
			tcdrain(tty);
	}
}

void play_window(void)
{
	struct am8052_window place = { .col = 37, .row = 7, .cols = 35, .rows = 9 };
	int owner, window;

	for (int n = 0; n < rows - 3; n++)
		dprintf(tty, "  %s\n", story_line(n));
	owner = ioctl(tty, AM8052_OPEN_WINDOW, &place);
	window = owner < 0 ? -1 : open_window_tty(&place);
	if (window >= 0) {
		dprintf(window, CSI "?25l" CSI "30;46m" CSI "2J" CSI "%dH", place.rows);
		set_scroll(window, AM8052_SCROLL_SMOOTH, 1, 1);
		for (int n = 1; n <= 16 && going(); n++)
			dprintf(window, "\n  /dev/ttyCRT%u, row %d", place.line, n);
		if (going())
			tcdrain(window);

		dprintf(tty, CSI "H" CSI "1;37;44m And the text passing under it    " CSI "m" CSI "%dH",
			rows);
		set_scroll(tty, AM8052_SCROLL_SMOOTH, 1, 1);
		pause_frames(SECOND);
		for (int n = 0; n < 14 && going(); n++)
			dprintf(tty, "\n  %s", story_line(n + rows - 3));
		if (going())
			tcdrain(tty);
		tcflush(window, TCOFLUSH);
		close(window);
	}
	if (owner >= 0)
		close(owner);
}

static void pan_to(int col)
{
	struct am8052_pan pan = { .col = col };

	set(tty, AM8052_SET_PAN, &pan);
	do {
		pause_frames(1);
		set(tty, AM8052_GET_PAN, &pan);
	} while (pan.col != col && going());
}

void play_sideways(void)
{
	set(tty, AM8052_SET_MODE, &(struct am8052_mode) { cols, rows, AM8052_MAX_COLS, rows });
	for (int col = 10; col <= 130; col += 10)
		dprintf(tty, CSI "33m%10d", col);
	dprintf(tty, CSI "m\n\n");
	for (int n = 0; n < rows - 6; n++)
		dprintf(tty, "  %-62s%s\n", story_line(2 * n), story_line(2 * n + 1));

	set_scroll(tty, AM8052_SCROLL_SMOOTH, 2, 1);
	pause_frames(SECOND);
	pan_to(AM8052_MAX_COLS - cols);
	pause_frames(SECOND / 2);
	set_scroll(tty, AM8052_SCROLL_SMOOTH, 4, 1);
	pan_to(0);
}
