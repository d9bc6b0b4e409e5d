// SPDX-License-Identifier: GPL-2.0
/* A real xterm on an X server of its own, to judge the engine */
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "judge.h"

#define PATIENCE_MS	120000

/* What xterm has in the right half of a wide character */
#define HIDDEN	0xffff

static GPid server, peer;
static int line;
static char *display;

static void die_with_parent(void *unused)
{
	prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static char *read_until(int fd, const char *end)
{
	GString *text = g_string_new("");
	char buf[4096];

	while (!g_str_has_suffix(text->str, end)) {
		bool ready = poll(&(struct pollfd) { fd, POLLIN }, 1, PATIENCE_MS) == 1;
		ssize_t len = ready ? read(fd, buf, sizeof(buf)) : 0;

		if (len <= 0)
			g_error("xterm or Xvfb does not answer");
		for (ssize_t i = 0; i < len; i++)
			if (buf[i])
				g_string_append_c(text, buf[i]);
	}
	return g_string_free(text, false);
}

static GPid spawn(const char *command, int *output)
{
	g_autoptr(GError) error = NULL;
	g_auto(GStrv) argv = NULL;
	GPid pid;

	g_shell_parse_argv(command, NULL, &argv, NULL);
	if (!g_spawn_async_with_pipes(NULL, argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
				      G_SPAWN_LEAVE_DESCRIPTORS_OPEN | G_SPAWN_STDERR_TO_DEV_NULL,
				      die_with_parent, NULL, &pid, NULL, output, NULL, &error))
		g_error("%s", error->message);
	return pid;
}

static void stop_xterm(void)
{
	kill(peer, SIGKILL);
	waitpid(peer, NULL, 0);
	kill(server, SIGTERM);
	waitpid(server, NULL, 0);
}

/*
 * With extension 23, the checksum of one cell is its character. +j turns off jump
 * scroll, under which xterm forgets that rows which it has not yet drawn are protected.
 */
static void start_xterm(void)
{
	g_autofree char *command = NULL;
	struct termios raw = { 0 };
	int output, master;

	if (server)
		return;
	server = spawn("Xvfb -displayfd 1 -nolisten tcp -screen 0 320x200x24", &output);
	display = g_strchomp(read_until(output, "\n"));

	cfmakeraw(&raw);
	if (openpty(&master, &line, NULL, &raw, NULL))
		g_error("no pty");
	command = g_strdup_printf("env LC_ALL=C.UTF-8 xterm +j -display :%s -geometry %dx%d+0+0 -S0/%d %s %s %s",
				  display, COLS, ROWS, master,
				  "-xrm '*allowWindowOps: true' -xrm '*checksumExtension: 23'",
				  "-xrm '*printerCommand: cat >/dev/null' -xrm '*boldColors: false'",
				  "-xrm '*omitTranslation: fullscreen'");
	peer = spawn(command, NULL);
	close(master);
	atexit(stop_xterm);
	/* It begins by telling its window's number. */
	g_free(read_until(line, "\n"));
}

/* Returns xterm's replies. The answer to a last question shows that they are complete. */
static char *ask_xterm(const char *bytes)
{
	g_autofree char *end = g_strdup_printf(CSI "8;%d;%dt", ROWS, COLS);
	char *answer;

	start_xterm();
	dprintf(line, "%s\033 F" CSI "18t", bytes);
	answer = read_until(line, end);
	answer[strlen(answer) - strlen(end)] = 0;
	return answer;
}

/* With no window manager, keys go to the window under the pointer. */
char *press_in_xterm(const char *story, const char *chords)
{
	g_autofree char *command = NULL;
	int status;

	g_free(ask_xterm(story));
	command = g_strdup_printf("env DISPLAY=:%s xdotool mousemove 20 20 key --delay 0 %s F12 F12",
				  display, chords);
	if (!g_spawn_command_line_sync(command, NULL, NULL, &status, NULL) || status)
		g_error("xdotool has failed");
	return read_until(line, CSI "24~" CSI "24~");
}

/* Returns what is wrong with the first cell that differs, or NULL. */
static char *compare_cells(void)
{
	g_autoptr(GString) questions = g_string_new(CSI "64;1\"p");
	g_autofree char *answers = NULL;
	const char *next;

	for (int y = 1; y <= ROWS; y++)
		for (int x = 1; x <= COLS; x++)
			g_string_append_printf(questions, CSI "1;1;%d;%d;%d;%d*y" CSI "%d;%d;%d;%d#|",
					       y, x, y, x, y, x, y, x);
	next = answers = ask_xterm(questions->str);

	for (int n = 0; n < ROWS * COLS; n++) {
		struct term_cell cell = cell_at(n % COLS, n / COLS);
		char rendition[64] = CSI;
		unsigned int code;
		int len = 0;

		if (sscanf(next, DCS "1!~%x" ST CSI "%50[0-9;:]m%n", &code, rendition + 2, &len) != 2)
			return g_strdup("xterm does not report its cells");
		next += len;
		send(strcat(rendition, "m"));
		/* xterm keeps no text that is concealed. */
		if (cell.style & TERM_CONCEAL)
			cell = TERM_CELL(' ', cell.style & ~TERM_CONCEAL);
		if (code == HIDDEN && (cell.style & TERM_WIDE_TAIL))
			continue;
		if ((code ?: ' ') != term_cell_code(cell) || ((cell.style ^ t->cursor.pen) & TERM_RENDITION))
			return g_strdup_printf("row %d, column %d: xterm has %#x with %s; we have the style %#llx in %s",
					       n / COLS + 1, n % COLS + 1, code, rendition + 2,
					       (unsigned long long)cell.style, screen());
	}
	return NULL;
}

void open_as_xterm(void)
{
	open_term(COLS, ROWS);
	t->setup.modes = (t->setup.modes & ~TERM_CURSOR_BLINKS) | TERM_SMOOTH;
}

/* The last two characters show the cursor's place, the pen and a pending wrap. */
char *compare_with_xterm(const char *story)
{
	g_autofree char *all = g_strconcat(PREAMBLE, story, "\033 F" CSI "6n*" CSI "1z+" CSI "6n", NULL);
	g_autofree char *theirs = ask_xterm(all), *ours = NULL;

	open_as_xterm();
	send(all);
	ours = g_strdup(replies());
	if (strcmp(ours, theirs))
		return g_strdup_printf("xterm replies %s; we reply %s", theirs, ours);
	return compare_cells();
}

bool agrees_with_xterm(const char *story)
{
	g_autofree char *fault = compare_with_xterm(story), *message = NULL, *escaped = NULL;

	if (!fault)
		return true;
	message = g_strdup_printf("after %s, %s", story, fault);
	escaped = g_strescape(message, "\"");
	g_test_message("%s", escaped);
	return false;
}
