// SPDX-License-Identifier: GPL-2.0
/* The user's terminal */
#include <err.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termcap.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "view.h"

/* The alternate screen, no wrapping, and marks around a paste */
#define ENTER		"\033[?1049h\033[?7l\033[?2004h"
#define LEAVE		"\030\033[m\033[H\033[2J\033[?2004l\033[?7h\033[?25h\033[?1049l"

/* xterm's modifyOtherKeys, which others could take for a rendition */
#define ALL_KEYS	"\033[>4;2m"
#define USUAL_KEYS	"\033[>4m"

/* Sets a colour, and asks by DECRQSS what it has become. */
#define PROBE		"\033[48;2;11;22;33m\033P$qm\033\\\033[m"

struct terminal terminal;

static struct termios old_modes;
static volatile sig_atomic_t is_open;
static bool like_xterm;

int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static bool begins(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/* tmux takes any colour, and knows best what to make of it. */
static int count_colours(const char *type)
{
	const char *announced = getenv("COLORTERM") ?: "";
	int colours = tgetent(NULL, type) > 0 ? tgetnum("Co") : 256;

	if (!strcmp(announced, "truecolor") || !strcmp(announced, "24bit") || getenv("TMUX") ||
	    begins(type, "tmux") || colours > 256)
		return TRUE_COLOUR;
	return colours;
}

void terminal_measure(void)
{
	struct winsize size = { };

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	terminal.cols = size.ws_col ?: 80;
	terminal.rows = size.ws_row ?: 24;
}

void terminal_open(void)
{
	const char *type = getenv("TERM") ?: "";
	struct termios raw;

	if (tcgetattr(STDIN_FILENO, &old_modes))
		err(1, "cannot read the terminal's modes");
	terminal.colours = count_colours(type);
	like_xterm = !begins(type, "linux") && !begins(type, "vt");
	/* ssh does not pass COLORTERM on. */
	terminal.probing = terminal.colours != TRUE_COLOUR && like_xterm && !begins(type, "screen");
	terminal_measure();

	raw = old_modes;
	cfmakeraw(&raw);
	is_open = true;
	atexit(terminal_restore);
	if (tcsetattr(STDIN_FILENO, TCSADRAIN, &raw))
		err(1, "cannot set the terminal's modes");
	setvbuf(stdout, NULL, _IOFBF, 1 << 16);
	printf(ENTER "%s%s", like_xterm ? ALL_KEYS : "", terminal.probing ? PROBE : "");
}

void terminal_take_answer(const char *answer, size_t len)
{
	if (memmem(answer, len, "11:22:33", 8) || memmem(answer, len, "11;22;33", 8))
		terminal.colours = TRUE_COLOUR;
	terminal.probing = false;
}

/* OSC 52, which the terminal is free to ignore. In base64, the guest's text can be no sequence. */
void terminal_copy(const uint8_t *text, size_t len)
{
	static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

	if (!like_xterm)
		return;
	fputs("\033]52;c;", stdout);
	for (size_t at = 0; at < len; at += 3) {
		uint32_t group = 0;

		for (size_t i = at; i < at + 3; i++)
			group = group << 8 | (i < len ? text[i] : 0);
		for (size_t i = 0; i < 4; i++)
			putchar(at + i <= len ? digits[group >> (18 - 6 * i) & 0x3f] : '=');
	}
	putchar('\a');
	fflush(stdout);
}

/* A signal handler may call this. What is left of a paste must not reach the user's shell. */
void terminal_restore(void)
{
	const char *leave = like_xterm ? LEAVE USUAL_KEYS : LEAVE;

	if (!is_open)
		return;
	is_open = false;
	tcsetattr(STDIN_FILENO, TCSAFLUSH, &old_modes);
	(void)!write(STDOUT_FILENO, leave, strlen(leave));
}
