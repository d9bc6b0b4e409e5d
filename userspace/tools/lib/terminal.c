// SPDX-License-Identifier: GPL-2.0
/* Finding an Am8052 terminal, borrowing it, and giving it back as it was */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "terminal.h"

/* The private modes that a borrower may change. XTSAVE and XTRESTORE keep them in the driver. */
#define CHANGED_MODES	"\033[?5;7;9;25;66;69;1000;1002;1003;1004;2004"

#define ENTER	"\030" CHANGED_MODES "s\033[?1049h" PLAIN_MODES
#define LEAVE	"\030\033[r\033[m\033[?5l\033[?7;25h\033[?1049l" CHANGED_MODES "r"

static const struct am8052_font built_in;

const char *terminal_path(const char *name)
{
	if (!*name || strchr(name, '/'))
		return name;
	if (!name[strspn(name, "0123456789")])
		return format("/dev/ttyCRT%s", name);
	return strncmp(name, "tty", 3) && strcmp(name, "console") ? name : format("/dev/%s", name);
}

bool is_am8052(int tty)
{
	struct am8052_mode mode;

	return !ioctl(tty, AM8052_GET_MODE, &mode);
}

const char *own_terminal(void)
{
	int controlling = open("/dev/tty", O_RDONLY | O_CLOEXEC);
	int tty = is_am8052(STDIN_FILENO) || controlling < 0 ? STDIN_FILENO : controlling;
	const char *path = NULL;
	unsigned int device;

	/* The descriptor's own name could be /dev/tty or /dev/console. */
	if (is_am8052(tty) && !ioctl(tty, TIOCGDEV, &device))
		path = format("/dev/ttyCRT%u", minor(device));
	/* After su, the node belongs to the user who logged in, but /dev/tty can be opened. */
	if (path && access(path, R_OK | W_OK) && is_am8052(controlling))
		path = "/dev/tty";
	if (controlling >= 0)
		close(controlling);
	return path;
}

int open_window_tty(const struct am8052_window *window)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/ttyCRT%u", window->line);
	return open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
}

static int send_text(int tty, const char *text)
{
	while (*text) {
		ssize_t written = TEMP_FAILURE_RETRY(write(tty, text, strlen(text)));

		if (written < 0)
			return -1;
		text += written;
	}
	return 0;
}

int terminal_borrow(int tty, struct saved_terminal *saved)
{
	/* tcdrain() also stops a background job until it is brought to the foreground. */
	if (tcdrain(tty) || tcgetattr(tty, &saved->termios) || font_get(tty, &saved->font) ||
	    ioctl(tty, AM8052_GET_MODE, &saved->mode) || ioctl(tty, AM8052_GET_PAN, &saved->pan) ||
	    ioctl(tty, AM8052_GET_SCROLL, &saved->scroll) ||
	    ioctl(tty, AM8052_GET_CURSOR, &saved->cursor) ||
	    ioctl(tty, AM8052_GET_BLINK, &saved->blink) ||
	    ioctl(tty, AM8052_GET_PALETTE, &saved->palette))
		return -1;
	if (ioctl(tty, AM8052_GET_FOLLOW, &saved->follow))
		saved->follow.flags = 0;

	/* This comes first as a test of permission, so that a refusal changes nothing. */
	return ioctl(tty, AM8052_SET_FONT, &built_in) ?: send_text(tty, ENTER);
}

int terminal_give_back(int tty, const struct saved_terminal *saved)
{
	static const struct am8052_scroll jump = { AM8052_SCROLL_JUMP, .lines = 1, .frames = 1 };
	int failed = ioctl(tty, AM8052_SET_SCROLL, &jump);

	/* The old number of rows may not fit in an enlarged font, nor ours in the old font. */
	failed |= ioctl(tty, AM8052_SET_FONT, &built_in);
	failed |= ioctl(tty, AM8052_SET_MODE, &saved->mode) && errno != ERANGE;
	failed |= font_set(tty, &saved->font);
	failed |= ioctl(tty, AM8052_SET_MODE, &saved->mode);
	failed |= send_text(tty, LEAVE);
	failed |= ioctl(tty, AM8052_SET_PAN, &saved->pan);
	failed |= saved->follow.flags && ioctl(tty, AM8052_SET_FOLLOW, &saved->follow);
	failed |= ioctl(tty, AM8052_SET_SCROLL, &saved->scroll);
	failed |= ioctl(tty, AM8052_SET_CURSOR, &saved->cursor);
	failed |= ioctl(tty, AM8052_SET_BLINK, &saved->blink);
	failed |= ioctl(tty, AM8052_SET_PALETTE, &saved->palette);
	failed |= tcsetattr(tty, TCSANOW, &saved->termios);
	return failed ? -1 : 0;
}
