// SPDX-License-Identifier: GPL-2.0
/*
 * usage: agent [SHELL]
 *
 * Runs commands for the system tests, over a serial port and apart from the screen.
 *
 * A request is a line with a length, and that many bytes. They are a script, or data for
 * a file if its path follows the length. A reply is a line with the status and the length
 * of the output, and the output.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

static const char *shell = "/bin/sh";
static pid_t worker;
static volatile int worker_status;

/* Also reaps what scripts leave behind. init would take up to a second, and tests wait for that. */
static void reap(int signal)
{
	int status, error = errno;

	for (pid_t pid; (pid = waitpid(-1, &status, WNOHANG)) > 0;)
		if (pid == worker)
			worker_status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
	errno = error;
}

static void write_file(const char *path, const char *data, size_t size)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOCTTY, 0666);
	ssize_t done = 0;

	for (; fd >= 0 && size && done >= 0; data += done, size -= done)
		done = write(fd, data, size);
	if (fd < 0 || done < 0 || close(fd)) {
		warn("%s", path);
		_exit(1);
	}
}

/* A process of its own does the work, so that nothing that a tty does to it can end the agent. */
static int work(const char *path, const char *data, size_t size, FILE *output)
{
	char * const environment[] = { "TERM=am8052", "HOME=/root", "LANG=C.UTF-8", "FRAMEBUFFER=/dev/fb0",
				       "PATH=/usr/bin:/usr/sbin:/bin:/sbin", NULL };
	sigset_t child, before;

	sigemptyset(&child);
	sigaddset(&child, SIGCHLD);
	sigprocmask(SIG_BLOCK, &child, &before);
	worker_status = -1;
	worker = fork();
	if (!worker) {
		sigprocmask(SIG_SETMASK, &before, NULL);
		dup2(fileno(output), STDOUT_FILENO);
		dup2(fileno(output), STDERR_FILENO);
		write_file(*path ? path : "/run/request", data, size);
		if (!*path)
			execle(shell, "sh", "/run/request", NULL, environment);
		_exit(*path ? 0 : 127);
	}
	while (worker > 0 && worker_status < 0)
		sigsuspend(&before);
	sigprocmask(SIG_SETMASK, &before, NULL);
	return worker_status;
}

static void serve(FILE *in, FILE *out)
{
	/* What a script leaves running must not write to the next reply. */
	FILE *output = fopen("/run/reply", "a+e");
	char line[256], path[256] = "", *data;
	size_t size;
	int status;

	unlink("/run/reply");
	if (!output || !fgets(line, sizeof(line), in) || sscanf(line, "%zu%*[ ]%[^\n]", &size, path) < 1)
		err(1, "request");
	data = malloc(size);
	if (fread(data, 1, size, in) != size)
		err(1, "request");
	status = work(path, data, size, output);
	free(data);

	fseek(output, 0, SEEK_END);
	size = ftell(output);
	fprintf(out, "%d %zu\n", status, size);
	for (rewind(output); size; size--)
		fputc(fgetc(output), out);
	fclose(output);
}

int main(int argc, char **argv)
{
	int fd = open("/dev/ttyS1", O_RDWR | O_NOCTTY | O_CLOEXEC);
	FILE *in = fdopen(fd, "r"), *out = fdopen(fd, "w");
	struct termios raw;

	if (tcgetattr(fd, &raw) || !freopen("/dev/null", "r", stdin))
		err(1, "ttyS1");
	/* The secure attention key kills whatever has the console open. */
	dup2(fd, STDOUT_FILENO);
	dup2(fd, STDERR_FILENO);
	cfmakeraw(&raw);
	cfsetspeed(&raw, B115200);
	tcsetattr(fd, TCSANOW, &raw);
	if (argc > 1)
		shell = argv[1];
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	signal(SIGCHLD, reap);

	for (fputs("ready\n", out); !fflush(out);)
		serve(in, out);
	return 1;
}
