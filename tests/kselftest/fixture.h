/* SPDX-License-Identifier: GPL-2.0 */
/* Gives each test the terminal in its first state. */
#ifndef AM8052_FIXTURE_H
#define AM8052_FIXTURE_H

#include "common.h"

FIXTURE(tty) {
	int fd;
};

FIXTURE_SETUP(tty)
{
	self->fd = open_terminal();
	ASSERT_GE(self->fd, 0);
}

FIXTURE_TEARDOWN(tty)
{
	tcflush(self->fd, TCOFLUSH);
}

#endif
