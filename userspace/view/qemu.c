// SPDX-License-Identifier: GPL-2.0
/* The QEMU process, and its monitor. Every way of ending goes through finish(). */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "view.h"

/* How long QEMU gets to end by itself */
#define PATIENCE_MS	3000

#define TICK_MS		50

unsigned int qemu_resets;

static pid_t child;
static int monitor, messages;
static volatile sig_atomic_t ending_signal, resized;

/* What the monitor has sent. The first @taken bytes have been dealt with. */
static char *received;
static size_t received_len, taken;

static void note_signal(int number)
{
	if (number == SIGWINCH)
		resized = true;
	else
		ending_signal = number;
}

static void crash(int number)
{
	terminal_restore();
	raise(number);
}

static void catch_signals(void)
{
	static const int noted[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGWINCH };
	static const int fatal[] = {
		SIGABRT, SIGALRM, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGUSR1, SIGUSR2, SIGXCPU,
	};

	for (int i = 0; i < ARRAY_SIZE(noted); i++)
		sigaction(noted[i], &(struct sigaction) { .sa_handler = note_signal,
							  .sa_flags = SA_RESTART }, NULL);
	for (int i = 0; i < ARRAY_SIZE(fatal); i++)
		sigaction(fatal[i], &(struct sigaction) { .sa_handler = crash,
							  .sa_flags = SA_RESETHAND }, NULL);
}

/* QEMU's messages would be lost under the screen. The guest may have chosen some of their bytes. */
static void show_messages(void)
{
	FILE *file = fdopen(messages, "r");
	int c;

	rewind(file);
	setvbuf(stderr, NULL, _IOLBF, 0);
	while ((c = getc(file)) != EOF)
		putc((c >= ' ' && c < 0x7f) || c == '\n' || c == '\t' ? c : '?', stderr);
}

static _Noreturn void finish(bool asked)
{
	static const char quit[] = "\n{\"execute\": \"quit\"}\n";
	int64_t deadline = now_ms() + PATIENCE_MS;
	int status = 0;

	fflush(stdout);
	terminal_restore();
	if (asked)
		send(monitor, quit, strlen(quit), MSG_NOSIGNAL | MSG_DONTWAIT);
	while (!waitpid(child, &status, WNOHANG)) {
		if (now_ms() > deadline)
			kill(child, SIGKILL);
		usleep(10000);
	}
	show_messages();
	if (asked)
		exit(ending_signal ? 128 + ending_signal : 0);
	exit(WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
}

static _Noreturn void run_qemu(char **argv, int qmp, int port)
{
	int count = 0, null = open("/dev/null", O_RDONLY | O_CLOEXEC);
	char **all, qmp_device[40], port_device[40];

	while (argv[count])
		count++;
	all = calloc(count + 7, sizeof(*all));
	if (!all || prctl(PR_SET_PDEATHSIG, SIGKILL) || dup2(null, STDIN_FILENO) < 0 ||
	    dup2(messages, STDOUT_FILENO) < 0 ||
	    (isatty(STDERR_FILENO) && dup2(messages, STDERR_FILENO) < 0))
		err(1, "cannot start QEMU");
	/* Unlike the sockets, their copies stay open in QEMU. */
	snprintf(qmp_device, sizeof(qmp_device), "socket,id=view,fd=%d", dup(qmp));
	snprintf(port_device, sizeof(port_device), "socket,id=" CLIPBOARD_ID ",fd=%d", dup(port));
	memcpy(all, argv, count * sizeof(*all));
	memcpy(all + count, (char *[]) { "-chardev", port_device, "-chardev", qmp_device, "-qmp", "chardev:view" },
	       6 * sizeof(*all));
	execvp(all[0], all);
	err(127, "cannot run %s", all[0]);
}

void qemu_start(char **argv)
{
	int sockets[2], port[2];

	messages = memfd_create("messages", MFD_CLOEXEC);
	if (messages < 0 || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) ||
	    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, port))
		err(1, "cannot start QEMU");
	child = fork();
	if (child < 0)
		err(1, "cannot start QEMU");
	if (!child)
		run_qemu(argv, sockets[1], port[1]);
	close(sockets[1]);
	close(port[1]);
	monitor = sockets[0];
	clipboard_open(port[0]);

	catch_signals();
	terminal_open();
	qemu_call("qmp_capabilities", " ");
}

static void read_monitor(void)
{
	const size_t piece = 1 << 16;
	ssize_t len;

	received_len -= taken;
	if (taken)
		memmove(received, received + taken, received_len);
	taken = 0;
	received = realloc(received, received_len + piece);
	if (!received)
		err(1, "out of memory");
	len = read(monitor, received + received_len, piece);
	if (len <= 0)
		finish(false);
	received_len += len;
}

/* Returns early if the user or QEMU has sent something. */
void qemu_wait(int ms)
{
	struct pollfd files[] = { { STDIN_FILENO, POLLIN }, { monitor, POLLIN }, clipboard_wanted() };
	int ready = poll(files, ARRAY_SIZE(files), ms);

	if (files[0].revents)
		input_read();
	else if (ready >= 0)
		input_check_time();
	if (input_quits || ending_signal)
		finish(true);
	if (files[1].revents)
		read_monitor();
	if (files[2].revents)
		clipboard_serve();
	if (resized) {
		resized = false;
		terminal_measure();
		paint_all_again();
	}
}

static char *read_line(void)
{
	char *line, *end;

	while (taken == received_len || !(end = memchr(received + taken, '\n', received_len - taken)))
		qemu_wait(TICK_MS);
	line = received + taken;
	taken = end + 1 - received;
	*end = '\0';
	return line;
}

/* The result lasts until the next call or wait. */
const char *qemu_call(const char *command, const char *format, ...)
{
	static const char returned[] = "{\"return\": ", failed[] = "{\"error\": ";
	char *members;
	va_list args;

	va_start(args, format);
	if (vasprintf(&members, format, args) < 0)
		err(1, "out of memory");
	va_end(args);
	if (dprintf(monitor, "{\"execute\": \"%s\", \"arguments\": {%s}}\n", command, members) < 0)
		finish(false);
	free(members);

	/* The greeting and other events are passed over. */
	for (;;) {
		const char *line = read_line();

		if (!strncmp(line, returned, strlen(returned)))
			return line + strlen(returned);
		if (!strncmp(line, failed, strlen(failed)))
			return NULL;
		qemu_resets += !!strstr(line, "\"event\": \"RESET\"");
	}
}

const char *qemu_get(const char *path, const char *property)
{
	return qemu_call("qom-get", "\"path\": \"%s\", \"property\": \"%s\"", path, property);
}
