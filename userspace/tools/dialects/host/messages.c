// SPDX-License-Identifier: GPL-2.0
/* Messages. They would be lost on the emulated terminal's screen, so they are printed at exit. */
#include <err.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "system.h"

#define MAX_HELD	10

static char held[MAX_HELD][160];
static unsigned long held_count;
static bool holding;

void hold_messages(void)
{
	holding = true;
}

void release_messages(void)
{
	for (unsigned long i = 0; i < held_count && i < MAX_HELD; i++)
		warnx("%s", held[i]);
	if (held_count > MAX_HELD)
		warnx("and %lu more messages", held_count - MAX_HELD);
	held_count = 0;
	holding = false;
}

void host_complain(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	if (!holding)
		vwarnx(fmt, args);
	else if (held_count++ < MAX_HELD)
		vsnprintf(held[held_count - 1], sizeof(held[0]), fmt, args);
	va_end(args);
}

void fail(const char *what)
{
	/* Make room, so that the reason for exiting is printed and not merely counted. */
	if (held_count >= MAX_HELD)
		held_count = MAX_HELD - 1;
	host_complain("cannot %s: %s", what, strerror(errno));
	exit(EXIT_TROUBLE);
}
