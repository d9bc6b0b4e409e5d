// SPDX-License-Identifier: GPL-2.0
/*
 * Linux pastes only what has been selected on a virtual terminal, so another text has to be
 * typed there. A child does that, as it may have to wait for the program that reads.
 */
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "agent.h"

/* The tty holds 4,095 bytes, and drops any more. */
#define BATCH		1024
#define PAUSE_US	10000

/* A logout hangs the tty up, and these requests then fail. */
static int check_vt(int tty)
{
	struct vt_mode switching;
	int mode, keys;
	bool takes_text;

	if (ioctl(tty, KDGETMODE, &mode) || ioctl(tty, KDGKBMODE, &keys) ||
	    ioctl(tty, VT_GETMODE, &switching))
		return errno;
	takes_text = mode == KD_TEXT && (keys == K_UNICODE || keys == K_XLATE);
	return !takes_text ? ENXIO : switching.mode == VT_PROCESS ? EBUSY : 0;
}

static void wait_for_room(int tty)
{
	int unread;

	for (;; usleep(PAUSE_US)) {
		if (check_vt(tty) || ioctl(tty, FIONREAD, &unread))
			_exit(1);
		if (unread < BATCH)
			return;
	}
}

static void type(int tty, struct text text)
{
	for (size_t i = 0; i < text.len; i++) {
		uint8_t byte = text.bytes[i];

		if (i % BATCH == 0)
			wait_for_room(tty);
		if (byte == '\n' && !(i && text.bytes[i - 1] == '\r'))
			byte = '\r';
		if (((byte >= ' ' && byte != 0x7f) || byte == '\t' || byte == '\r') &&
		    ioctl(tty, TIOCSTI, &byte))
			return;
	}
}

int vt_paste(unsigned int number, struct text text)
{
	char *path = format("/dev/tty%u", number);
	int tty = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	int error = tty < 0 ? errno : check_vt(tty);
	pid_t child = error ? -1 : fork();

	if (!child) {
		/* The port and the clipboard must be free again if the agent ends. */
		dup2(tty, STDIN_FILENO);
		closefrom(STDERR_FILENO + 1);
		/* An earlier paste may still be under way. */
		flock(STDIN_FILENO, LOCK_EX);
		type(STDIN_FILENO, text);
		_exit(0);
	}
	if (child < 0 && !error)
		error = errno;
	close(tty);
	free(path);
	return error;
}
