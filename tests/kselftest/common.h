/* SPDX-License-Identifier: GPL-2.0 */
/* What the guest tests share */
#ifndef AM8052_SELFTEST_H
#define AM8052_SELFTEST_H

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <am8052.h>

#include "kselftest_harness.h"

#define TERMINAL	"/dev/ttyCRT0"
#define NOBODY		65534
#define BAD_ADDRESS	((void *)8)

/* 0, or the error number */
#define TRY(fd, cmd, ...)	(ioctl(fd, cmd, __VA_ARGS__) < 0 ? errno : 0)
#define SET(fd, name, type, ...) TRY(fd, AM8052_##name, &(type) { __VA_ARGS__ })

#define SET_MODE(fd, ...)	SET(fd, SET_MODE, struct am8052_mode, __VA_ARGS__)
#define SET_SCROLL(fd, ...)	SET(fd, SET_SCROLL, struct am8052_scroll, __VA_ARGS__)
#define SET_PAGE(fd, page)	SET(fd, SET_PAGE, __u32, page)
#define WAIT(fd, ...)		SET(fd, WAIT, struct am8052_wait, __VA_ARGS__)

static struct am8052_cell cells[AM8052_MAX_COLS * AM8052_MAX_ROWS];
static struct am8052_text text;

static inline bool say(int fd, const char *bytes)
{
	return write(fd, bytes, strlen(bytes)) == (ssize_t)strlen(bytes);
}

/* The terminal as it is at the start, cleared and in raw mode */
static inline int open_terminal(void)
{
	int fd = open(TERMINAL, O_RDWR | O_NOCTTY);
	struct termios settings;

	tcgetattr(fd, &settings);
	cfmakeraw(&settings);
	if (fchown(fd, 0, -1) || tcflush(fd, TCIOFLUSH) ||
	    SET_SCROLL(fd, AM8052_SCROLL_JUMP, 2, 1) || tcsetattr(fd, TCSANOW, &settings) ||
	    SET(fd, SET_FONT, struct am8052_font) || SET_MODE(fd, 80, 25) ||
	    SET_PAGE(fd, AM8052_PAGE_TTY) || !say(fd, "\033c"))
		return -1;
	return fd;
}

static inline int read_screen(int fd)
{
	text = (struct am8052_text) { .cells = (uintptr_t)cells, .cell_count = ARRAY_SIZE(cells) };
	return TRY(fd, AM8052_READ_TEXT, &text);
}

/* A row as ASCII, without the blanks at its end */
static inline const char *row(int fd, int y)
{
	static char line[AM8052_MAX_COLS + 1];
	int len;

	if (read_screen(fd))
		return strerror(errno);
	for (len = 0; len < text.cols; len++)
		line[len] = cells[y * text.cols + len].code;
	while (len && line[len - 1] == ' ')
		len--;
	line[len] = '\0';
	return line;
}

static inline struct am8052_counters counters(int fd)
{
	struct am8052_counters c = { };

	ioctl(fd, AM8052_GET_COUNTERS, &c);
	return c;
}

static inline int size_of(int fd)
{
	struct winsize size = { };

	ioctl(fd, TIOCGWINSZ, &size);
	return size.ws_col * 1000 + size.ws_row;
}

/* Reads a reply up to its last byte. */
static inline const char *reply(int fd, char last)
{
	static char bytes[80];
	size_t len = 0;

	while (len < sizeof(bytes) - 1 && read(fd, &bytes[len], 1) == 1 && bytes[len++] != last)
		;
	bytes[len] = '\0';
	return bytes;
}

/* Makes @fd the controlling terminal, and blocks a signal so that it can be awaited. */
static inline int expect_signal(int fd, int number, sigset_t *set)
{
	sigemptyset(set);
	sigaddset(set, number);
	sigprocmask(SIG_BLOCK, set, NULL);
	signal(SIGHUP, SIG_IGN);

	/* The harness has made the test a group leader, which cannot start a session. */
	setpgid(0, getpgid(getppid()));
	setsid();
	return TRY(fd, TIOCSCTTY, 1);
}

/* Gives the node to an ordinary user, as login does, and becomes that user. */
static inline int log_in(int fd)
{
	return fchown(fd, NOBODY, -1) || setuid(NOBODY);
}

static inline void ignore(int number)
{
}

/* Until ualarm(0, 0) */
static inline void keep_interrupting(void)
{
	sigaction(SIGALRM, &(struct sigaction) { .sa_handler = ignore }, NULL);
	ualarm(10000, 10000);
}

#endif
