// SPDX-License-Identifier: GPL-2.0
/* The command's pty: what it writes there, and the keys and reports that it is sent */
#include <fcntl.h>
#include <pty.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "system.h"
#include "terminal.h"

static int master, slave;

/* A command that asks for reports for ever, and reads none, must not use up the memory. */
#define MAX_UNREAD_MIB	16

/* The first @done bytes have been passed on. Only the pages that are used take memory. */
static struct {
	uint8_t bytes[MAX_UNREAD_MIB << 20];
	size_t len, done;
	bool overflowed;
} input;

/*
 * Sets the pty up for the emulated terminal. Tabs become spaces, since none of them has tab
 * stops. A control code that an arrow key sends loses its special meaning.
 */
static void suit_line(struct termios *line, const char *key_codes, size_t len)
{
	static const int specials[] = {
		VINTR, VQUIT, VSUSP, VEOF, VKILL, VWERASE, VREPRINT, VLNEXT, VDISCARD, VSTART, VSTOP,
	};

	line->c_oflag = (line->c_oflag & ~TABDLY) | TAB3;
	line->c_iflag &= ~IUTF8;

	/* If an arrow key sends the kill character, use CP/M's instead. */
	if (memchr(key_codes, line->c_cc[VKILL], len))
		line->c_cc[VKILL] = CTRL('X');
	for (int i = 0; i < ARRAY_SIZE(specials); i++)
		if (memchr(key_codes, line->c_cc[specials[i]], len))
			line->c_cc[specials[i]] = _POSIX_VDISABLE;
	if (line->c_cc[VSTART] == _POSIX_VDISABLE)
		line->c_iflag &= ~IXON;
}

void pty_open(const char *key_codes, size_t len)
{
	struct termios line;

	if (openpty(&master, &slave, NULL, NULL, NULL) || fcntl(master, F_SETFD, FD_CLOEXEC) ||
	    fcntl(master, F_SETFL, O_NONBLOCK) || tcgetattr(slave, &line))
		fail("open a pty");
	suit_line(&line, key_codes, len);
	if (tcsetattr(slave, TCSANOW, &line))
		fail("set the pty up");
}

/*
 * A pipe or a file is passed on to the command. A script or a service has /dev/null by
 * default, and its command gets the keys instead.
 */
static bool input_is_redirected(void)
{
	struct stat status;

	if (isatty(STDIN_FILENO) || fstat(STDIN_FILENO, &status))
		return false;
	return !S_ISCHR(status.st_mode) || own_terminal();
}

/* If the child cannot run the command, its message is held and printed like our own. */
static void pass_on_complaint(int fd)
{
	FILE *file = fdopen(fd, "r");
	char text[160];

	if (!file)
		fail("start the command");
	if (fscanf(file, "%*s %159[^\n]", text) == 1)
		host_complain("%s", text);
	fclose(file);
}

pid_t pty_spawn(const char *term, char **command)
{
	int complaints[2];
	pid_t child = pipe2(complaints, O_CLOEXEC) ?: fork();

	if (child < 0)
		fail("start the command");
	if (!child) {
		int redirected = input_is_redirected() ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3) : -1;

		dup2(complaints[1], STDERR_FILENO);
		suit_environment();
		exec_on_terminal(slave, redirected, term, command);
	}
	close(complaints[1]);
	pass_on_complaint(complaints[0]);
	return child;
}

struct pollfd pty_watch(bool for_output)
{
	return (struct pollfd) { master, (for_output ? POLLIN : 0) | (input.len ? POLLOUT : 0), 0 };
}

size_t pty_read(void *bytes, size_t room)
{
	ssize_t len = read(master, bytes, room);

	return len < 0 ? 0 : len;
}

bool host_processes_output(void)
{
	struct termios line;

	return !tcgetattr(master, &line) && (line.c_oflag & OPOST) && (line.c_oflag & ONLCR);
}

void host_resize(int cols, int rows)
{
	ioctl(master, TIOCSWINSZ, &(struct winsize) { .ws_row = rows, .ws_col = cols });
}

void host_send(const void *bytes, size_t len)
{
	if (len > sizeof(input.bytes) - input.len && input.done) {
		input.len -= input.done;
		memmove(input.bytes, input.bytes + input.done, input.len);
		input.done = 0;
	}
	if (len > sizeof(input.bytes) - input.len) {
		if (!input.overflowed)
			host_complain("the command left %d MiB of keys and reports unread, so more were dropped",
				      MAX_UNREAD_MIB);
		input.overflowed = true;
		return;
	}
	memcpy(input.bytes + input.len, bytes, len);
	input.len += len;
}

/* A line that is still being typed counts as read, as it would be by a real host. */
void host_discard_input(void)
{
	struct pollfd unread = { slave, POLLIN, 0 };

	input.len = input.done = 0;
	if (poll(&unread, 1, 0) > 0)
		tcflush(slave, TCIFLUSH);
}

void pty_pass_input(void)
{
	size_t left = input.len - input.done;
	ssize_t written = left ? write(master, input.bytes + input.done, left) : 0;

	if (written > 0)
		input.done += written;
	if (input.done == input.len)
		input.len = input.done = 0;
}

void pty_close(void)
{
	close(master);
}
