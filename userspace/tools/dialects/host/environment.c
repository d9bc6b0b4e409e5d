// SPDX-License-Identifier: GPL-2.0
/* The command's environment, and the files that come with am8052-term */
#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

#include "system.h"

char *find_data_file(const char *name)
{
	char *program = realpath("/proc/self/exe", NULL);
	char *path = program ? format("%s/share/am8052/%s", dirname(dirname(program)), name) : NULL;

	free(program);
	if (path && !access(path, R_OK))
		return path;
	free(path);
	return NULL;
}

/* Sets the C locale, since these terminals would take UTF-8 for other glyphs or controls. */
void suit_environment(void)
{
	/* These describe the real terminal, and programs would trust them over TERM. */
	static const char *const outdated[] = { "COLORTERM", "LESSCHARSET", "LS_COLORS", "TERMCAP" };
	char *inputrc = find_data_file("inputrc");
	/* Without -d, less stops to warn of a terminal that cannot scroll back or erase a row. */
	char *less = format("-d %s", getenv("LESS") ?: "");

	setenv("LC_ALL", "C", true);
	setenv("LESS", less, true);
	free(less);
	for (int i = 0; i < ARRAY_SIZE(outdated); i++)
		unsetenv(outdated[i]);
	if (inputrc)
		setenv("INPUTRC", inputrc, false);
	free(inputrc);
}
