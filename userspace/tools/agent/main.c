// SPDX-License-Identifier: GPL-2.0
/* The agent's command line, and its loop. It outlasts both the host's end and the board. */
#include <err.h>
#include <fcntl.h>
#include <getopt.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "agent.h"

#define USUAL_TTY	"/dev/ttyCRT0"
#define USUAL_PORT	"/dev/virtio-ports/com.redhat.spice.0"

/* How long the host may be silent while a paste waits for it */
#define PATIENCE_MS	10000

#define RETRY_US	250000

static const char usage[] =
	"usage: am8052-agent [-d TTY] [PORT]\n"
	"Connects the selection of TTY, or of " USUAL_TTY ", to the host's clipboard.\n"
	"PORT is " USUAL_PORT " unless it is given.\n";

/* A virtio port cannot be waited on while the host's end is closed. */
static int open_port(const char *path)
{
	struct pollfd port = { open(path, O_RDWR | O_NONBLOCK | O_NOCTTY) };

	if (port.fd < 0)
		err(1, "%s%s", path, errno == EBUSY ? ", which spice-vdagentd or another agent may have" : "");
	while (poll(&port, 1, 0)) {
		if (access(path, F_OK))
			err(1, "%s", path);
		usleep(RETRY_US);
	}
	return port.fd;
}

/* The tty is closed again at once. A logout would hang it up, and the SAK kill the agent. */
static int open_clipboard(const char *path)
{
	for (;; usleep(RETRY_US)) {
		int tty = open(path, O_RDWR | O_NONBLOCK | O_NOCTTY);
		int clipboard = tty < 0 ? -1 : ioctl(tty, AM8052_OPEN_CLIPBOARD, &(uint32_t) { 0 });
		int error = errno;

		close(tty);
		if (clipboard >= 0) {
			fcntl(clipboard, F_SETFL, O_NONBLOCK);
			return clipboard;
		}
		errno = error;
		if (error != ENOENT && error != ENODEV && error != ENXIO && error != EIO)
			err(1, "cannot have the clipboard of %s", path);
	}
}

/* Returns when the host's end has closed, or the board has gone. */
static void serve(struct agent *agent)
{
	clipboard_start(agent);
	for (int sending; (sending = channel_flush(&agent->host)) >= 0;) {
		struct pollfd files[] = {
			{ agent->host.fd, POLLIN | (sending ? POLLOUT : 0) }, { agent->driver, POLLIN },
		};
		struct am8052_clipboard_event event;
		struct message message;
		int got;

		if (!poll(files, ARRAY_SIZE(files), agent->waiting_count ? PATIENCE_MS : -1))
			clipboard_give_up(agent);
		/* The host's news comes first: a display offers its text, and then presses the keys. */
		while ((got = channel_receive(&agent->host, &message)) > 0) {
			if (message.type == MSG_MOUSE)
				tablet_move(agent->driver, &message);
			else
				clipboard_take_message(agent, &message);
		}
		if (got < 0 || (files[1].revents & POLLHUP))
			return;
		if (files[1].revents && read(agent->driver, &event, sizeof(event)) == sizeof(event))
			clipboard_take_event(agent, event);
	}
}

int main(int argc, char **argv)
{
	static const struct option options[] = { { "help", .val = 'h' }, { "version", .val = 'V' }, { } };
	const char *tty = USUAL_TTY;
	int option;

	while ((option = getopt_long(argc, argv, "d:h", options, NULL)) == 'd')
		tty = optarg;
	if (option == 'V')
		print_version();
	if (option != -1 || argc > optind + 1) {
		fputs(usage, option == 'h' ? stdout : stderr);
		return option == 'h' ? 0 : 2;
	}

	/* Nobody waits for the children that type on virtual terminals. */
	signal(SIGCHLD, SIG_IGN);
	for (;; usleep(RETRY_US)) {
		struct agent agent = { .host.fd = open_port(argv[optind] ?: USUAL_PORT) };

		agent.driver = open_clipboard(tty);
		serve(&agent);
		close(agent.driver);
		channel_close(&agent.host);
	}
}
