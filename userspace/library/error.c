// SPDX-License-Identifier: GPL-2.0
/* The cause of the last failure */
#include <stdarg.h>
#include <stdio.h>

#include "internal.h"

static char cause[256], mistake[256];

const char *am8052_error(void)
{
	return cause;
}

int am8052_fail(int error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	errno = error;
	return -1;
}

void am8052_note_mistake(const char *format, ...)
{
	va_list args;

	if (*mistake)
		return;
	va_start(args, format);
	vsnprintf(mistake, sizeof(mistake), format, args);
	va_end(args);
}

int am8052_report_mistake(void)
{
	if (!*mistake)
		return 0;
	am8052_fail(EINVAL, "%s", mistake);
	*mistake = '\0';
	return -1;
}
