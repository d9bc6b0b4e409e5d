// SPDX-License-Identifier: GPL-2.0
/*
 * Runs commands for the system tests, over a serial port and apart from the
 * screen. A request is a line with the length of a script, and the script. A
 * reply is a line with its status and, in hexadecimal, its output.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

static void receive_script(FILE *port)
{
	FILE *script = fopen("/run/request", "we");
	char line[32];

	if (!script || !fgets(line, sizeof(line), port))
		err(1, "request");
	for (long left = atol(line); left; left--)
		fputc(fgetc(port), script);
	fclose(script);
}

static int run_script(FILE *output)
{
	char * const environment[] = { "TERM=am8052", "HOME=/root", "LANG=C.UTF-8", "FRAMEBUFFER=/dev/fb0",
				       "PATH=/usr/bin:/usr/sbin:/bin:/sbin", NULL };
	int status;

	if (!fork()) {
		dup2(fileno(output), STDOUT_FILENO);
		dup2(fileno(output), STDERR_FILENO);
		execle("/bin/sh", "sh", "/run/request", NULL, environment);
		_exit(127);
	}
	wait(&status);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int main(void)
{
	int fd = open("/dev/ttyS1", O_RDWR | O_NOCTTY | O_CLOEXEC), byte;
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

	for (fputs("ready\n", out); !fflush(out); fputc('\n', out)) {
		/* What a script leaves running must not write to the next reply. */
		FILE *output = fopen("/run/reply", "a+e");

		unlink("/run/reply");
		receive_script(in);
		fprintf(out, "%d ", run_script(output));
		for (rewind(output); (byte = fgetc(output)) != EOF;)
			fprintf(out, "%02x", byte);
		fclose(output);
	}
	return 1;
}
