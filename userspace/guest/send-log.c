// SPDX-License-Identifier: GPL-2.0
/*
 * Copies the kernel's log to standard output, whatever its level. The lines look as
 * a console's do, so that the host's merge-log can drop those that it already has.
 * After SIGTERM, it sends what is left and ends.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Tells merge-log that a line is not the console's. */
#define MARK		"\002"
/* A flood of messages must not keep the guest from ending. */
#define LAST_SECONDS	5

static volatile sig_atomic_t ending;

static void end(int number)
{
	if (!ending)
		alarm(LAST_SECONDS);
	ending = true;
}

static bool console_shows_time(void)
{
	FILE *file = fopen("/sys/module/printk/parameters/time", "r");
	bool shown = file && fgetc(file) == 'Y';

	if (file)
		fclose(file);
	return shown;
}

/* Linux's Documentation/ABI/testing/dev-kmsg has the format. */
static void send_record(char *record, bool with_time)
{
	char *text = strchr(record, ';'), *caller, stamp[32] = "", by[32] = "", prefix[80];
	unsigned long long micros;
	unsigned int byte;

	if (!text || sscanf(record, "%*u,%*u,%llu", &micros) != 1)
		return;
	*text++ = '\0';
	if (with_time)
		snprintf(stamp, sizeof(stamp), "[%5llu.%06llu]", micros / 1000000, micros % 1000000);
	caller = strstr(record, "caller=");
	if (caller)
		snprintf(by, sizeof(by), "[%6s]", caller + strlen("caller="));
	snprintf(prefix, sizeof(prefix), MARK "%s%s%s", stamp, by, *stamp || *by ? " " : "");

	fputs(prefix, stdout);
	for (; *text && *text != '\n'; text++) {
		if (*text == '\\' && sscanf(text, "\\x%2x", &byte) == 1)
			text += 3;
		else
			byte = (unsigned char)*text;
		putchar(byte);
		if (byte == '\n')
			fputs(prefix, stdout);
	}
	putchar('\n');
}

int main(void)
{
	struct pollfd log = { open("/dev/kmsg", O_RDONLY | O_NONBLOCK), POLLIN };
	bool with_time = console_shows_time();
	char record[8192 + 1];
	sigset_t term, before;

	if (log.fd < 0)
		err(1, "/dev/kmsg");
	/* Each line is one write, so that none is cut in two by the console's. */
	setlinebuf(stdout);
	signal(SIGTERM, end);
	sigemptyset(&term);
	sigaddset(&term, SIGTERM);

	for (;;) {
		bool last = ending;
		ssize_t len = read(log.fd, record, sizeof(record) - 1);

		if (len > 0) {
			record[len] = '\0';
			send_record(record, with_time);
			continue;
		}
		if (errno == EPIPE) {
			puts(MARK "send-log: the kernel wrote over messages before they were sent");
			continue;
		}
		if (errno != EAGAIN || last)
			return errno != EAGAIN;

		/* The signal must not come between the test and the sleep. */
		sigprocmask(SIG_BLOCK, &term, &before);
		if (!ending)
			ppoll(&log, 1, NULL, &before);
		sigprocmask(SIG_SETMASK, &before, NULL);
	}
}
