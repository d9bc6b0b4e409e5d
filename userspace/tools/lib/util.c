// SPDX-License-Identifier: GPL-2.0
/* What the guest tools share */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utmp.h>

#include "util.h"

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count ?: 1, size);

	if (!memory)
		err(1, "out of memory");
	return memory;
}

char *format(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	if (vasprintf(&text, fmt, args) < 0)
		err(1, "out of memory");
	va_end(args);
	return text;
}

const char *trouble(const char *fmt, ...)
{
	static char message[160];
	va_list args;

	va_start(args, fmt);
	vsnprintf(message, sizeof(message), fmt, args);
	va_end(args);
	return message;
}

int encode_utf8(uint32_t code, char *out)
{
	int len = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

	for (int i = len - 1; i; i--, code >>= 6)
		out[i] = 0x80 | (code & 0x3f);
	out[0] = len == 1 ? code : 0xf00 >> len | code;
	return len;
}

int decode_utf8(const uint8_t *in, size_t len, uint32_t *code)
{
	size_t need = in[0] < 0x80 ? 1 : in[0] < 0xe0 ? 2 : in[0] < 0xf0 ? 3 : 4;
	char shortest[4];

	if (need > len || (in[0] & 0xc0) == 0x80 || in[0] > 0xf4)
		return 0;
	*code = need == 1 ? in[0] : in[0] & 0x7f >> need;
	for (size_t i = 1; i < need; i++) {
		if ((in[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (in[i] & 0x3f);
	}
	return *code <= 0x10ffff && encode_utf8(*code, shortest) == (int)need ? (int)need : 0;
}

void exec_on_terminal(int tty, int input, const char *term, char **command)
{
	/* The new terminal may be gone before a message on it can be read. */
	int messages = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3);
	int error;

	/* A script's background job ignores these, but the new terminal's keys must act. */
	signal(SIGINT, SIG_DFL);
	signal(SIGQUIT, SIG_DFL);
	if (!login_tty(tty) && (input < 0 || dup2(input, STDIN_FILENO) >= 0) &&
	    !setenv("TERM", term, 1)) {
		unsetenv("COLUMNS");
		unsetenv("LINES");
		execvp(command[0], command);
	}
	error = errno;
	dup2(messages, STDERR_FILENO);
	errno = error;
	warn("cannot run %s", command[0]);
	_exit(error == ENOENT ? 127 : 126);
}

int wait_for_child(pid_t child)
{
	int status;

	while (waitpid(child, &status, 0) < 0)
		if (errno != EINTR)
			err(1, "cannot wait for the command");
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
