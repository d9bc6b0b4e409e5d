// SPDX-License-Identifier: GPL-2.0
/* The command on its pty: its output goes to the emulator, keys and replies come back. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <sys/wait.h>
#include <unistd.h>

#include "system.h"

/* More than a pty holds: beyond it, the output is that of a process left behind. */
#define MAX_LAST_OUTPUT	(256 * 1024)

volatile sig_atomic_t ending_signal;

static int master, slave;

/* Room for the hardcopy of a whole picture */
static struct {
	uint8_t bytes[65536];
	size_t len;
} input;

static struct {
	uint8_t bytes[4096];
	size_t len, done;
} output;

static void note_signal(int number)
{
	if (number != SIGCHLD)
		ending_signal = number;
}

/* Without SA_RESTART, so that a signal also ends a write that smooth scrolling holds up */
void catch_signals(void)
{
	static const int endings[] = {
		SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2,
	};
	struct sigaction action = { .sa_handler = note_signal }, old;

	for (int i = 0; i < ARRAY_SIZE(endings); i++)
		if (!sigaction(endings[i], NULL, &old) && old.sa_handler != SIG_IGN)
			sigaction(endings[i], &action, NULL);
	action.sa_flags = SA_RESTART;
	sigaction(SIGCHLD, &action, NULL);
}

void host_resize(int cols, int rows)
{
	ioctl(master, TIOCSWINSZ, &(struct winsize) { .ws_row = rows, .ws_col = cols });
}

void host_send(const void *bytes, size_t len)
{
	if (len > sizeof(input.bytes) - input.len)
		return;
	memcpy(input.bytes + input.len, bytes, len);
	input.len += len;
}

/* A line that is still being typed counts as read, as it would be by a real host. */
void host_discard_input(void)
{
	struct pollfd unread = { slave, POLLIN, 0 };

	input.len = 0;
	if (poll(&unread, 1, 0) > 0)
		tcflush(slave, TCIFLUSH);
}

static void pass_input(void)
{
	ssize_t written = input.len ? write(master, input.bytes, input.len) : 0;

	if (written > 0) {
		input.len -= written;
		memmove(input.bytes, input.bytes + written, input.len);
	}
}

/* Returns how many bytes it read from the command. */
static size_t pass_output(struct emulator *em)
{
	ssize_t len = 0;

	if (em->panning && host_at_rest())
		em->panning = false;
	if (output.done == output.len) {
		len = read(master, output.bytes, sizeof(output.bytes));
		len = len < 0 ? 0 : len;
		output.len = len;
		output.done = 0;
	}
	output.done += emulator_output(em, output.bytes + output.done, output.len - output.done);
	return len;
}

static void pass_keys(struct emulator *em, int tty)
{
	uint8_t keys[4096];
	ssize_t len = read(tty, keys, sizeof(keys));

	if (len > 0)
		emulator_keys(em, keys, len);
	else if (!len || errno != EINTR)
		ending_signal = SIGHUP;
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
	fds[PANES] = (struct pollfd) { master, (pending ? 0 : POLLIN) | (input.len ? POLLOUT : 0), 0 };

	/* No signal may slip in between the look and the sleep. */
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

/* The child's complaint about a command that it cannot run goes the way of our own. */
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

static pid_t spawn(struct emulator *em, char **command)
{
	int complaints[2];
	char term[32];
	pid_t child;

	if (openpty(&master, &slave, NULL, NULL, NULL) || fcntl(master, F_SETFD, FD_CLOEXEC) ||
	    fcntl(master, F_SETFL, O_NONBLOCK))
		fail("open a pty");
	paint(em);

	snprintf(term, sizeof(term), "am8052-%s", em->dialect->name);
	child = pipe2(complaints, O_CLOEXEC) ?: fork();
	if (child < 0)
		fail("start the command");
	if (!child) {
		dup2(complaints[1], STDERR_FILENO);
		exec_on_terminal(slave, term, command);
	}
	close(complaints[1]);
	pass_on_complaint(complaints[0]);
	return child;
}

int relay(struct emulator *em, char **command)
{
	pid_t child = spawn(em, command);
	size_t last_output = 0;

	while (!ending_signal && last_output < MAX_LAST_OUTPUT) {
		bool running = wait_for_work(em, child);
		size_t len = pass_output(em);

		paint(em);
		pass_input();
		if (!running && !output.len && !em->browsing)
			break;
		last_output += running ? 0 : len;
	}
	emulator_finish(em);

	/* This hangs up on whatever still has the pty. */
	close(master);
	return ending_signal ? 128 + ending_signal : wait_for_child(child);
}
