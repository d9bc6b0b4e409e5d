// SPDX-License-Identifier: GPL-2.0
/* Our terminal and its windows: taking them over, and giving them back */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "system.h"
#include "terminal.h"

#define REST_TIMEOUT_MS	100

static struct {
	int tty, owner;
	unsigned int line;
} panes[PANES] = { [0 ... PANES - 1] = { .tty = -1 } };

static struct saved_terminal saved;

int pane_fd(enum pane_id pane)
{
	return panes[pane].tty;
}

/*
 * On any other terminal, the keys would go elsewhere, or to two readers. A
 * script or a service has no terminal at all, and gets the first board's.
 */
static const char *choose_device(void)
{
	const char *own = own_terminal();

	if (own)
		return own;
	if (isatty(STDIN_FILENO) || open("/dev/tty", O_RDONLY | O_CLOEXEC) >= 0)
		errx(EXIT_TROUBLE, "this is not an Am8052 terminal.\n"
		     "Run it on ttyCRT0 itself (Alt+F12), with no tmux, screen, sudo or ssh between.");
	return DEFAULT_TERMINAL;
}

void open_screen(const char *device)
{
	struct am8052_window window = { };
	int tty;

	device = device ? terminal_path(device) : choose_device();
	tty = open(device, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (tty < 0)
		err(EXIT_TROUBLE, "cannot open %s%s", device,
		    errno == EACCES ? " (it is for root, and whoever is logged in on it)" : "");
	if (!is_am8052(tty))
		errx(EXIT_TROUBLE, "%s is not an Am8052 terminal", device);
	if (!ioctl(tty, AM8052_GET_WINDOW, &window))
		errx(EXIT_TROUBLE, "the whole screen is needed, so close its windows first");
	if (errno != ENOENT)
		errx(EXIT_TROUBLE, "the whole screen is needed, and %s is a window", device);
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

static void give_screen_back(void)
{
	int failed;

	host_show_picture(0);
	host_window(PANE_MESSAGE, NULL);
	host_window(PANE_WINDOW, NULL);
	failed = terminal_give_back(panes[PANE_MAIN].tty, &saved);
	release_messages();
	if (failed)
		warnx("not all of the terminal's settings could be restored");
}

const struct font *take_screen(void)
{
	static struct font font;
	int tty = panes[PANE_MAIN].tty;

	if (terminal_borrow(tty, &saved))
		fail(errno == EPERM ? "take the terminal (only root and its own session may)" :
		     "take the terminal");
	atexit(give_screen_back);
	if (is_am8052(STDERR_FILENO))
		hold_messages();
	if (font_get(tty, &font))
		fail("read the font");
	make_raw(tty);
	return &font;
}

void host_write(enum pane_id pane, const char *bytes, size_t len)
{
	while (len && !ending_signal && panes[pane].tty >= 0) {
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
	if (panes[pane].tty >= 0 && TEMP_FAILURE_RETRY(ioctl(panes[pane].tty, request, setting)))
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

/* If the window cannot be opened, the command goes on, and only this pane is not shown. */
static void open_window(enum pane_id pane, struct am8052_window window)
{
	panes[pane].owner = ioctl(panes[PANE_MAIN].tty, AM8052_OPEN_WINDOW, &window);
	panes[pane].line = window.line;
	panes[pane].tty = panes[pane].owner < 0 ? -1 : open_window_tty(&window);
	if (panes[pane].tty >= 0)
		return make_raw(panes[pane].tty);

	host_complain("the %s is not shown: %s", pane == PANE_MESSAGE ? "message row" : "window",
		      errno == EPERM ? "only the terminal's owner may open a window" : strerror(errno));
	if (panes[pane].owner >= 0)
		close(panes[pane].owner);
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
