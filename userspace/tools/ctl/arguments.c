// SPDX-License-Identifier: GPL-2.0
/* am8052ctl: reading a command's arguments */
#include <ctype.h>

#include "ctl.h"

void usage_error(void)
{
	errx(EXIT_USAGE, "usage: am8052ctl %s %s", invocation.command->name,
	     invocation.command->arguments);
}

unsigned long parse_number(const char *text, const char *what, unsigned long min,
			   unsigned long max)
{
	char *end;
	unsigned long value = strtoul(text, &end, 10);

	if (!isdigit((unsigned char)*text) || *end || value < min || value > max)
		errx(EXIT_USAGE, "%s must be a number from %lu to %lu, not '%s'", what, min, max,
		     text);
	return value;
}

int find_choice(const char *text, const char *const *choices)
{
	for (int i = 0; choices[i]; i++)
		if (!strcmp(text, choices[i]))
			return i;
	return -1;
}

int parse_choice(const char *text, const char *const *choices)
{
	int choice = find_choice(text, choices);

	if (choice < 0) {
		warnx("'%s' is not one of the choices", text);
		usage_error();
	}
	return choice;
}
