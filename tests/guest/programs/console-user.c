// SPDX-License-Identifier: GPL-2.0
/*
 * What logins, screen locks and display servers do to a console, for the small
 * guest, which has none of them.
 *
 * usage: console-user session TTY UID SCRIPT   a login, which ends with the script
 *        console-user as UID SCRIPT            another user, on the same terminal
 *        console-user realtime UID SCRIPT      the same, at a real-time priority
 *        console-user guard TTY allow|refuse   answers every switch, until killed
 *        console-user lock|graphics|text|release|blank|unblank|select|paste|hangup TTY
 *        console-user keyboard TTY MODE
 */
#include <err.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/kd.h>
#include <linux/tiocl.h>
#include <linux/vt.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

static int check(int result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

#define CHECK(call)	check(call, #call)

static int run_as(uid_t uid, const char *script)
{
	CHECK(setgroups(0, NULL));
	CHECK(setresgid(uid, uid, uid));
	CHECK(setresuid(uid, uid, uid));
	return CHECK(execlp("sh", "sh", "-c", script, NULL));
}

static void control(const char *tty)
{
	int fd = CHECK(open(tty, O_RDWR | O_NOCTTY | O_CLOEXEC));

	CHECK(ioctl(fd, TIOCSCTTY, 1));
	CHECK(dup2(fd, STDIN_FILENO));
}

static int session(const char *tty, uid_t uid, const char *script)
{
	int status;

	if (CHECK(fork())) {
		wait(&status);
		return WEXITSTATUS(status);
	}
	CHECK(setsid());
	CHECK(chown(tty, uid, -1));
	control(tty);
	/* login throws out whoever still has the terminal open. */
	signal(SIGHUP, SIG_IGN);
	CHECK(vhangup());
	signal(SIGHUP, SIG_DFL);
	signal(SIGINT, SIG_DFL);
	control(tty);
	CHECK(dup2(STDIN_FILENO, STDOUT_FILENO));
	CHECK(dup2(STDIN_FILENO, STDERR_FILENO));
	return run_as(uid, script);
}

/* Prints a line when it is ready, and one for each answer. */
static _Noreturn void guard(int fd, int allow)
{
	sigset_t asked;

	sigemptyset(&asked);
	sigaddset(&asked, SIGUSR2);
	sigprocmask(SIG_BLOCK, &asked, NULL);
	CHECK(ioctl(fd, VT_SETMODE, &(struct vt_mode) { .mode = VT_PROCESS, .relsig = SIGUSR2 }));
	for (dprintf(STDOUT_FILENO, "ready\n"); ; dprintf(STDOUT_FILENO, "answered\n")) {
		sigwaitinfo(&asked, NULL);
		CHECK(ioctl(fd, VT_RELDISP, allow));
	}
}

static void release(int fd)
{
	CHECK(ioctl(fd, VT_UNLOCKSWITCH, 0));
	CHECK(ioctl(fd, VT_SETMODE, &(struct vt_mode) { .mode = VT_AUTO }));
	CHECK(ioctl(fd, KDSETMODE, KD_TEXT));
	CHECK(ioctl(fd, KDSKBMODE, K_UNICODE));
}

/* As gpm does. The selection follows the subcode with no padding. */
static void select_all(int fd)
{
	struct tiocl_selection all = { 1, 1, 80, 25, TIOCL_SELCHAR };
	char request[1 + sizeof(all)] = { TIOCL_SETSEL };

	memcpy(request + 1, &all, sizeof(all));
	CHECK(ioctl(fd, TIOCLINUX, request));
}

int main(int argc, char **argv)
{
	const char *verb = argc > 2 ? argv[1] : "";
	int fd;

	if (argc == 5 && !strcmp(verb, "session"))
		return session(argv[2], atoi(argv[3]), argv[4]);
	if (argc == 4 && !strcmp(verb, "as"))
		return run_as(atoi(argv[2]), argv[3]);
	if (argc == 4 && !strcmp(verb, "realtime")) {
		CHECK(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) { 9 }));
		return run_as(atoi(argv[2]), argv[3]);
	}

	fd = argc > 2 ? CHECK(open(argv[2], O_RDWR | O_NOCTTY)) : -1;
	if (argc == 4 && !strcmp(verb, "guard"))
		guard(fd, !strcmp(argv[3], "allow"));
	if (argc == 4 && !strcmp(verb, "keyboard"))
		CHECK(ioctl(fd, KDSKBMODE, atoi(argv[3])));
	else if (!strcmp(verb, "lock"))
		CHECK(ioctl(fd, VT_LOCKSWITCH, 0));
	else if (!strcmp(verb, "graphics"))
		CHECK(ioctl(fd, KDSETMODE, KD_GRAPHICS));
	else if (!strcmp(verb, "text"))
		CHECK(ioctl(fd, KDSETMODE, KD_TEXT));
	else if (!strcmp(verb, "select"))
		select_all(fd);
	else if (!strcmp(verb, "paste"))
		CHECK(ioctl(fd, TIOCLINUX, &(char) { TIOCL_PASTESEL }));
	else if (!strcmp(verb, "blank"))
		CHECK(ioctl(fd, TIOCLINUX, &(char) { TIOCL_BLANKSCREEN }));
	else if (!strcmp(verb, "unblank"))
		CHECK(ioctl(fd, TIOCLINUX, &(char) { TIOCL_UNBLANKSCREEN }));
	else if (!strcmp(verb, "hangup"))
		CHECK(ioctl(fd, TIOCVHANGUP, 0));
	else if (!strcmp(verb, "release"))
		release(fd);
	else
		errx(2, "see the usage in the source");
	return 0;
}
