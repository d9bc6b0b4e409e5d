// SPDX-License-Identifier: GPL-2.0
/* Our terminal and its windows: taking them over, and giving them back */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "system.h"

#define REST_TIMEOUT_MS	100

/* The alternate screen, with no region, origin, insertion, new-line mode or other set */
#define ENTER	"\030\033[?1049h\033[r\033[?6l\033[4;20l\033(B\017\033%G\033>\033[?8052h"
#define LEAVE	"\030\033[m\033[?5l\033[?7;25h\033[?1049;8052l"

static struct {
	int tty, owner;
	unsigned int line;
} panes[PANES] = { [0 ... PANES - 1] = { .tty = -1 } };

static struct {
	struct termios termios;
	struct am8052_mode mode;
	struct am8052_pan pan;
	struct am8052_scroll scroll;
	struct am8052_cursor cursor;
	struct am8052_blink blink;
	struct font font;
} saved;

static const struct am8052_font built_in;

int pane_fd(enum pane_id pane)
{
	return panes[pane].tty;
}

static bool is_ours(int fd)
{
	struct am8052_mode mode;

	return !ioctl(fd, AM8052_GET_MODE, &mode);
}

void open_terminal(const char *device)
{
	struct am8052_window window = { };
	int tty;

	device = device ?: (is_ours(STDIN_FILENO) ? ttyname(STDIN_FILENO) : NULL) ?: DEFAULT_TERMINAL;
	tty = open(device, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (tty < 0)
		err(EXIT_TROUBLE, "cannot open %s", device);
	if (!is_ours(tty))
		errx(EXIT_TROUBLE, "%s is not an Am8052 terminal", device);
	if (!ioctl(tty, AM8052_GET_WINDOW, &window) || errno != ENOENT)
		errx(EXIT_TROUBLE, "the whole screen is needed, so close its windows first");
	panes[PANE_MAIN].tty = tty;
}

static void make_raw(int tty)
{
	struct termios termios;

	if (tcgetattr(tty, &termios))
		fail("read the terminal's settings");
	cfmakeraw(&termios);
	if (tcsetattr(tty, TCSANOW, &termios))
		fail("change the terminal's settings");
}

/* This goes on past errors, to bring back as much as it can. */
static void restore_terminal(void)
{
	static const struct am8052_scroll jump = { AM8052_SCROLL_JUMP, .lines = 1, .frames = 1 };
	int tty = panes[PANE_MAIN].tty, failed;

	host_show_picture(0);
	host_window(PANE_MESSAGE, NULL);
	host_window(PANE_WINDOW, NULL);

	/* The old number of rows may not fit in an enlarged font, nor ours in the old font. */
	failed = ioctl(tty, AM8052_SET_SCROLL, &jump);
	failed |= ioctl(tty, AM8052_SET_FONT, &built_in);
	failed |= ioctl(tty, AM8052_SET_MODE, &saved.mode) && errno != ERANGE;
	failed |= font_set(tty, &saved.font);
	failed |= ioctl(tty, AM8052_SET_MODE, &saved.mode);
	failed |= TEMP_FAILURE_RETRY(write(tty, LEAVE, strlen(LEAVE))) < 0;
	failed |= ioctl(tty, AM8052_SET_PAN, &saved.pan);
	failed |= ioctl(tty, AM8052_SET_SCROLL, &saved.scroll);
	failed |= ioctl(tty, AM8052_SET_CURSOR, &saved.cursor);
	failed |= ioctl(tty, AM8052_SET_BLINK, &saved.blink);
	failed |= tcsetattr(tty, TCSANOW, &saved.termios);
	release_messages();
	if (failed)
		warnx("not all of the terminal's settings could be restored");
}

const struct font *take_terminal(void)
{
	static struct font font;
	int tty = panes[PANE_MAIN].tty;

	if (tcgetattr(tty, &saved.termios) || font_get(tty, &saved.font) ||
	    ioctl(tty, AM8052_GET_MODE, &saved.mode) || ioctl(tty, AM8052_GET_PAN, &saved.pan) ||
	    ioctl(tty, AM8052_GET_SCROLL, &saved.scroll) ||
	    ioctl(tty, AM8052_GET_CURSOR, &saved.cursor) ||
	    ioctl(tty, AM8052_GET_BLINK, &saved.blink))
		fail("read the terminal's settings");
	if (ioctl(tty, AM8052_SET_FONT, &built_in))
		fail("set the font (only root and the terminal's own session may)");

	atexit(restore_terminal);
	if (is_ours(STDERR_FILENO))
		hold_messages();
	if (font_get(tty, &font))
		fail("read the font");
	make_raw(tty);
	host_write(PANE_MAIN, ENTER, strlen(ENTER));
	return &font;
}

void host_write(enum pane_id pane, const char *bytes, size_t len)
{
	while (len && !ending_signal) {
		ssize_t written = write(panes[pane].tty, bytes, len);

		if (written < 0 && errno != EINTR)
			fail("write to the terminal");
		if (written > 0) {
			bytes += written;
			len -= written;
		}
	}
}

void host_set(enum pane_id pane, unsigned long request, const void *setting)
{
	if (TEMP_FAILURE_RETRY(ioctl(panes[pane].tty, request, setting)))
		fail(request == AM8052_SET_MODE ? "set the screen's size" : "set up the terminal");
}

void host_set_font(const struct font *font)
{
	if (TEMP_FAILURE_RETRY(font_set(panes[PANE_MAIN].tty, font)))
		fail("set the font");
}

bool host_at_rest(void)
{
	struct am8052_wait wait = { AM8052_WAIT_REST, REST_TIMEOUT_MS };

	return !ioctl(panes[PANE_MAIN].tty, AM8052_WAIT, &wait) ||
	       (errno != ETIMEDOUT && errno != EINTR);
}

static void open_window(enum pane_id pane, struct am8052_window window)
{
	panes[pane].owner = ioctl(panes[PANE_MAIN].tty, AM8052_OPEN_WINDOW, &window);
	if (panes[pane].owner < 0)
		fail("open a window");
	panes[pane].line = window.line;
	panes[pane].tty = open_window_tty(&window);
	if (panes[pane].tty < 0)
		fail("open a window's terminal");
	make_raw(panes[pane].tty);
}

void host_window(enum pane_id pane, const struct am8052_window *place)
{
	bool is_open = panes[pane].tty >= 0;

	if (place && is_open) {
		struct am8052_window window = *place;

		window.line = panes[pane].line;
		host_set(PANE_MAIN, AM8052_SET_WINDOW, &window);
	} else if (place) {
		open_window(pane, *place);
	} else if (is_open) {
		close(panes[pane].owner);
		close(panes[pane].tty);
		panes[pane].tty = -1;
	}
}
