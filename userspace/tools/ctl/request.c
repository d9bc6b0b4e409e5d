// SPDX-License-Identifier: GPL-2.0
/* am8052ctl: requests to the terminal, and what their errors mean */
#include <fcntl.h>

#include "ctl.h"

struct invocation invocation = { .device = DEFAULT_TERMINAL };

int terminal(void)
{
	static int fd = -1;

	if (fd < 0)
		fd = open(invocation.device, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (fd < 0 && (errno == ENOENT || errno == ENODEV))
		err(1, "cannot open %s (is am8052.ko loaded, and the board there?)",
		    invocation.device);
	if (fd < 0 && errno == EACCES)
		err(1, "cannot open %s (it is for root, and whoever is logged in on it)",
		    invocation.device);
	if (fd < 0)
		err(1, "cannot open %s", invocation.device);
	return fd;
}

static const char *find_cause(const struct cause *causes)
{
	for (; causes && causes->error; causes++)
		if (causes->error == errno)
			return causes->text;
	return NULL;
}

void request_failed(const struct cause *causes)
{
	const struct cause *common = CAUSES(
		{ ENOTTY, "it is not an Am8052 terminal" },
		{ EPERM, "not permitted: this needs root or your own terminal, and not a window's" },
		{ EIO, "the terminal has gone, or its board does not answer" });

	errx(1, "%s: %s: %s", invocation.device, invocation.command->name,
	     find_cause(causes) ?: find_cause(common) ?: strerror(errno));
}

int request(unsigned long cmd, void *arg, const struct cause *causes)
{
	int ret = ioctl(terminal(), cmd, arg);

	if (ret < 0)
		request_failed(causes);
	return ret;
}
