// SPDX-License-Identifier: GPL-2.0
/*
 * usage: hog COMMAND [ARG...]
 *
 * Runs a command at real-time priority, and until that ends, takes all other time of a processor.
 */
#include <err.h>
#include <sched.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static void set_priority(int priority)
{
	if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) { priority }))
		err(1, "real-time priority");
}

static void finish(int signal)
{
	int status;

	wait(&status);
	_exit(!!status);
}

int main(int argc, char **argv)
{
	signal(SIGCHLD, finish);
	set_priority(20);
	if (!fork()) {
		execvp(argv[1], argv + 1);
		err(1, "%s", argv[1]);
	}
	set_priority(10);
	for (;;)
		;
}
