// SPDX-License-Identifier: GPL-2.0
/*
 * usage: stall COMMAND [ARG...]
 *
 * Runs a command, and prints the microseconds that it took and the longest
 * time for which the kernel kept a real-time task from running meanwhile.
 */
#include <err.h>
#include <sched.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define TICK_US		500

static long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

int main(int argc, char **argv)
{
	long start = now_us(), last, longest = 0;
	int status;

	if (sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &(struct sched_param) { 50 }))
		err(1, "real-time priority");
	if (!fork()) {
		execvp(argv[1], argv + 1);
		err(1, "%s", argv[1]);
	}
	for (last = now_us(); !waitpid(-1, &status, WNOHANG);) {
		long gap;

		usleep(TICK_US);
		gap = now_us() - last;
		last += gap;
		if (gap - TICK_US > longest)
			longest = gap - TICK_US;
	}
	printf("%ld %ld\n", last - start, longest);
	return !!status;
}
