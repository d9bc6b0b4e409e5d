// SPDX-License-Identifier: GPL-2.0
/* The command on its pty: its output goes to the emulator, keys and replies come back. */
#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "host/system.h"
#include "relay.h"

/* The most to read after the command ends, or a process that it left could keep us running. */
#define MAX_LAST_OUTPUT	(256 * 1024)

#define REPAIR_INTERVAL_MS	1000

static struct {
	uint8_t bytes[4096];
	size_t len, done;
} output;

/* Returns how many bytes it read from the command. */
static size_t pass_output(struct emulator *em)
{
	size_t len = 0;

	if (em->panning && host_at_rest())
		em->panning = false;
	if (output.done == output.len) {
		len = pty_read(output.bytes, sizeof(output.bytes));
		output.len = len;
		output.done = 0;
	}
	output.done += emulator_output(em, output.bytes + output.done, output.len - output.done);
	return len;
}

/* How many bytes at the end begin a character of UTF-8, but are not all of it */
static size_t unfinished(const uint8_t *bytes, size_t len)
{
	for (size_t count = 1; count <= 3 && count <= len && bytes[len - count] >= 0x80; count++) {
		uint8_t byte = bytes[len - count];

		if (byte >= 0xc0)
			return count < 2U + (byte >= 0xe0) + (byte >= 0xf0) ? count : 0;
	}
	return 0;
}

/* In a long paste, a read can end within a character. Its start is kept for the next. */
static void pass_keys(struct emulator *em, int tty)
{
	static uint8_t keys[4096 + 3];
	static size_t kept;
	ssize_t len = read(tty, keys + kept, 4096);

	if (len > 0) {
		len += kept;
		kept = unfinished(keys, len);
		emulator_keys(em, keys, len - kept);
		memmove(keys, keys + len - kept, kept);
	} else if (!len || errno != EINTR) {
		ending_signal = SIGHUP;
	}
}

static bool has_ended(pid_t child)
{
	siginfo_t info = { };

	return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) || info.si_pid;
}

static void watch_keys(struct pollfd *fds)
{
	for (enum pane_id pane = 0; pane < PANES; pane++)
		fds[pane] = (struct pollfd) { pane_fd(pane), POLLIN, 0 };
}

void wait_for_key(void)
{
	struct pollfd fds[PANES];
	sigset_t all, usual;

	watch_keys(fds);
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	while (!ending_signal && ppoll(fds, PANES, NULL, &usual) < 0 && errno == EINTR)
		continue;
	sigprocmask(SIG_SETMASK, &usual, NULL);
	tcflush(pane_fd(PANE_MAIN), TCIFLUSH);
}

/* Waits for anything to do, and takes the keys. Returns whether the command still runs. */
static bool wait_for_work(struct emulator *em, pid_t child)
{
	static const struct timespec at_once;
	bool pending = output.done < output.len, running, busy;
	struct pollfd fds[PANES + 1];
	sigset_t all, usual;

	watch_keys(fds);
	fds[PANES] = pty_watch(!pending);

	/* Block signals, or one that came between the check and ppoll() would be missed. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	running = !has_ended(child);
	busy = ending_signal || (!em->browsing && (pending || !running));
	ppoll(fds, ARRAY_SIZE(fds), busy ? &at_once : NULL, &usual);
	sigprocmask(SIG_SETMASK, &usual, NULL);

	for (enum pane_id pane = 0; pane < PANES; pane++)
		if (fds[pane].revents)
			pass_keys(em, fds[pane].fd);
	return running;
}

/*
 * The kernel or wall(1) may have written on the screen, and nobody tells us. So
 * their text stays while all is quiet, and goes with the next key or output.
 */
static void repair_if_due(struct emulator *em)
{
	static int64_t last;
	struct timespec time;
	int64_t now;

	clock_gettime(CLOCK_MONOTONIC, &time);
	now = time.tv_sec * 1000LL + time.tv_nsec / 1000000;
	if (now - last >= REPAIR_INTERVAL_MS && !em->scrolled && !em->panning) {
		em->repaint = true;
		last = now;
	}
}

int relay(struct emulator *em, const char *term, char **command)
{
	size_t last_output = 0;
	pid_t child;

	/* The first paint gives the pty its size. */
	paint(em);
	child = pty_spawn(term, command);
	while (!ending_signal && last_output < MAX_LAST_OUTPUT) {
		bool running = wait_for_work(em, child);
		size_t len = pass_output(em);

		repair_if_due(em);
		paint(em);
		pty_pass_input();
		if (!running && !output.len && !em->browsing)
			break;
		last_output += running ? 0 : len;
	}
	emulator_finish(em);
	pty_close();
	return ending_signal ? 128 + ending_signal : wait_for_child(child);
}
