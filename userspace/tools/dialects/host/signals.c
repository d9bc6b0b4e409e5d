// SPDX-License-Identifier: GPL-2.0
/* The signals that end us, after the terminal has been given back */
#include "system.h"

volatile sig_atomic_t ending_signal;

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
