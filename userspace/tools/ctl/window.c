// SPDX-License-Identifier: GPL-2.0
/* The am8052ctl commands for hardware windows */
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "ctl.h"

static const struct cause window_causes[] = {
	{ ERANGE, "the window would reach past the edge of the screen" },
	{ EBUSY, "the chip needs two rows between windows, and cannot put them side by side" },
	{ ENOSPC, "there are as many windows as there can be" },
	{ }
};

static void parse_place(char **argv, struct am8052_window *window)
{
	window->col = parse_number(argv[0], "the column", 0, AM8052_MAX_COLS - 1);
	window->row = parse_number(argv[1], "the row", 0, AM8052_MAX_ROWS - 1);
}

static void parse_size(char **argv, struct am8052_window *window)
{
	window->cols = parse_number(argv[0], "the width", AM8052_MIN_COLS, AM8052_MAX_COLS);
	window->rows = parse_number(argv[1], "the height", 1, AM8052_MAX_ROWS);
}

/*
 * Keeps a TERM of xterm-256color, which remote hosts know. Any other may be that of a
 * different terminal, where the caller is, so the window gets its own.
 */
static const char *choose_terminal_type(void)
{
	const char *term = getenv("TERM");

	return term && !strcmp(term, "xterm-256color") ? "xterm-256color" : "am8052";
}

/* The window goes when this process ends, and the command then gets SIGHUP. */
int run_window(int argc, char **argv)
{
	struct am8052_window window = { .flags = AM8052_WINDOW_KEYBOARD };
	char **command = argv + 4;
	pid_t child;
	int tty;

	parse_place(argv, &window);
	parse_size(argv + 2, &window);
	request(AM8052_OPEN_WINDOW, &window, window_causes);

	tty = open_window_tty(&window);
	if (tty < 0)
		err(1, "cannot open /dev/ttyCRT%u", window.line);
	child = fork();
	if (child < 0)
		err(1, "cannot start a process");
	if (!child)
		exec_on_terminal(tty, -1, choose_terminal_type(), command);
	return wait_for_child(child);
}

/* Gets the first window whose tty number is @window->line or higher. */
static bool next_window(struct am8052_window *window)
{
	if (!ioctl(terminal(), AM8052_GET_WINDOW, window))
		return true;
	if (errno != ENOENT)
		request_failed(NULL);
	return false;
}

int run_windows(int argc, char **argv)
{
	for (struct am8052_window w = { }; next_window(&w); w.line++)
		printf("%u: %u %u %u %u%s%s\n", w.line, w.col, w.row, w.cols, w.rows,
		       w.flags & AM8052_WINDOW_HIDDEN ? " hidden" : "",
		       w.flags & AM8052_WINDOW_KEYBOARD ? " keyboard" : "");
	return 0;
}

/* N, ttyCRTN or /dev/ttyCRTN */
static unsigned int parse_line(const char *text)
{
	const char *name = strstr(text, "ttyCRT");

	return parse_number(name ? name + strlen("ttyCRT") : text, "the terminal's number", 0, 255);
}

static struct am8052_window find_window(const char *text)
{
	struct am8052_window window = { .line = parse_line(text) };

	if (!next_window(&window) || window.line != parse_line(text))
		errx(1, "ttyCRT%u is not a window; see am8052ctl windows", parse_line(text));
	return window;
}

static int change_flags(struct am8052_window window, __u32 clear, __u32 set)
{
	window.flags = (window.flags & ~clear) | set;
	return request(AM8052_SET_WINDOW, &window, window_causes);
}

int run_move(int argc, char **argv)
{
	struct am8052_window window;

	if (argc == 4)
		usage_error();
	window = find_window(argv[0]);
	parse_place(argv + 1, &window);
	if (argc == 5)
		parse_size(argv + 3, &window);
	return request(AM8052_SET_WINDOW, &window, window_causes);
}

int run_hide(int argc, char **argv)
{
	return change_flags(find_window(argv[0]), AM8052_WINDOW_KEYBOARD, AM8052_WINDOW_HIDDEN);
}

int run_unhide(int argc, char **argv)
{
	return change_flags(find_window(argv[0]), AM8052_WINDOW_HIDDEN, 0);
}

int run_focus(int argc, char **argv)
{
	unsigned int device;

	request(TIOCGDEV, &device, NULL);
	if (parse_line(argv[0]) != minor(device))
		return change_flags(find_window(argv[0]), AM8052_WINDOW_HIDDEN, AM8052_WINDOW_KEYBOARD);

	/* The main terminal has the keyboard when no window does. */
	for (struct am8052_window w = { }; next_window(&w); w.line++)
		if (w.flags & AM8052_WINDOW_KEYBOARD)
			change_flags(w, AM8052_WINDOW_KEYBOARD, 0);
	return 0;
}
