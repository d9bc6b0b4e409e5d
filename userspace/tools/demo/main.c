// SPDX-License-Identifier: GPL-2.0
/* am8052-demo: a tour of the chip. It puts the terminal back as it found it. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "demo.h"

static const struct scene {
	const char *name, *title;
	void (*play)(void);
} scenes[] = {
	{ "attributes", "Attributes and colours", play_attributes },
	{ "colours", "Any colour", play_colours },
	{ "scripts", "Any script", play_scripts },
	{ "double", "Rows of double width and height", play_double },
	{ "proportional", "Proportional text", play_proportional },
	{ "rates", "Smooth scroll, from 8 lines a frame to 1/4", play_rates },
	{ "window", "A hardware window over still text", play_window },
	{ "sideways", "Horizontal smooth scroll", play_sideways },
	{ "plot", "Pictures among the text", play_plot },
	{ "lists", LISTS_TITLE, play_lists },
	{ "graphics", "The framebuffer, panned by relinking", play_graphics },
};

const char *device;
int tty;
int cols, rows;

static volatile sig_atomic_t stopping;
static bool skipping, has_keys;

static struct saved_terminal saved;

void set(int fd, unsigned long cmd, const void *arg)
{
	if (ioctl(fd, cmd, arg) < 0 && !stopping)
		err(1, "the terminal refused request %lu", _IOC_NR(cmd));
}

void set_scroll(int fd, int policy, int lines, int frames)
{
	set(fd, AM8052_SET_SCROLL, &(struct am8052_scroll) { policy, lines, frames, 0 });
}

bool going(void)
{
	struct pollfd input = { .fd = tty, .events = POLLIN };
	char key[32];

	/* A function key is several bytes, and skips only one scene. */
	if (has_keys && poll(&input, 1, 0) > 0 && read(tty, key, sizeof(key)) > 0) {
		skipping = true;
		stopping |= key[0] == 'q';
	}
	return !stopping && !skipping;
}

void pause_frames(int frames)
{
	while (frames-- && going())
		set(tty, AM8052_WAIT, &(struct am8052_wait) { .event = AM8052_WAIT_FRAME });
}

static void stop(int number)
{
	stopping = true;
}

static void reset_screen(void)
{
	tcflush(tty, TCOFLUSH);
	set_scroll(tty, AM8052_SCROLL_JUMP, 2, 1);
	ioctl(tty, AM8052_SET_PAGE, &(__u32) { AM8052_PAGE_TTY });
	ioctl(tty, AM8052_SET_MODE, &(struct am8052_mode) { .cols = cols, .rows = rows });
	ioctl(tty, AM8052_SET_FONT, &(struct am8052_font) { });
	dprintf(tty, CSI "r" CSI "m" CSI "H" CSI "2J");
}

static void restore(void)
{
	stopping = true;
	tcflush(tty, has_keys ? TCIOFLUSH : TCOFLUSH);
	if (terminal_give_back(tty, &saved))
		warnx("not all of the terminal's settings could be restored");
}

static void open_terminal(void)
{
	const char *own = own_terminal();

	device = own ?: DEFAULT_TERMINAL;
	/* tmux or screen would take the keys, and the demo would overwrite what they show. */
	if (!own && (getenv("TMUX") || getenv("STY")))
		errx(1, "the tour needs the whole screen, so it cannot run under tmux or screen");
	tty = open(device, O_RDWR | O_NOCTTY);
	if (tty >= 0 && ioctl(tty, AM8052_GET_WINDOW, &(struct am8052_window) { }) && errno == EPERM)
		errx(1, "the tour needs the whole screen, so it cannot run in a window");
	if (tty < 0)
		err(1, "cannot use %s", device);
	if (ioctl(tty, AM8052_SET_PAGE, &(__u32) { AM8052_PAGE_TTY }))
		err(1, "cannot bring %s to the front", device);
}

static void take_terminal(void)
{
	struct sigaction action = { .sa_handler = stop };
	struct termios settings;

	open_terminal();
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGQUIT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	sigaction(SIGHUP, &action, NULL);
	if (terminal_borrow(tty, &saved))
		err(1, "cannot take the terminal");
	atexit(restore);

	/* 24 rows fit a terminal that shows the screen as text. */
	cols = 80;
	rows = saved.mode.rows == 24 ? 24 : 25;

	/* Read keys only as the foreground job, or they would be taken from another program. */
	has_keys = tcgetpgrp(tty) == getpgrp();
	settings = saved.termios;
	settings.c_lflag &= ~(ICANON | ECHO);
	settings.c_oflag |= OPOST | ONLCR;
	settings.c_cc[VSUSP] = _POSIX_VDISABLE;
	tcsetattr(tty, TCSANOW, &settings);

	dprintf(tty, CSI "?7h" CSI "?5;25l");
}

static void play(const struct scene *scene)
{
	skipping = false;
	reset_screen();
	dprintf(tty, CSI "1;37;44m" CSI "K %s" CSI "54G" CSI "22m" KEYS_HINT CSI "m\n\n",
		scene->title);
	scene->play();
}

static const struct scene *find_scene(const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(scenes); i++)
		if (!strcmp(name, scenes[i].name))
			return &scenes[i];
	return NULL;
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		bool help = !strcmp(argv[i], "--help");

		if (!strcmp(argv[i], "--version"))
			print_version();
		if (find_scene(argv[i]))
			continue;
		fprintf(help ? stdout : stderr, "usage: am8052-demo [SCENE...]\n");
		for (int n = 0; n < ARRAY_SIZE(scenes); n++)
			fprintf(help ? stdout : stderr, "  %-14s%s\n", scenes[n].name, scenes[n].title);
		return help ? 0 : 2;
	}

	take_terminal();
	for (int i = 0; i < (argc > 1 ? argc - 1 : ARRAY_SIZE(scenes)) && !stopping; i++)
		play(argc > 1 ? find_scene(argv[i + 1]) : &scenes[i]);
	return 0;
}
