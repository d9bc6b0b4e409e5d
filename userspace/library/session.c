// SPDX-License-Identifier: GPL-2.0
/* Opening and closing, and the event loop between them */
#include <poll.h>
#include <time.h>
#include <unistd.h>

#include "internal.h"

static unsigned int wanted;

static int set_up(void)
{
	struct am8052_registers r;

	for (int ink = 0; ink < 16; ink++)
		am8052_set_ink(ink, am8052_first_colour(ink), 0, 0);
	if (am8052_get_registers(&r))
		return -1;
	/* With CLK1 a cell is as wide as its glyph, which serves fixed and proportional fonts alike. */
	r.chip[AM8052_MODE1] = AM8052_CLK1 | AM8052_LINEAR;
	r.chip[AM8052_PORT_ENABLE] = AM8052_ALL_PINS;
	r.chip[AM8052_BURST] = 0xff;
	r.blank_delay = BLANK_DELAY;
	r.control = 1;
	return am8052_set_registers(&r) ?: am8052_set_raster(640, 400);
}

int am8052_open(const char *terminal, unsigned int events)
{
	int error;

	if (am8052_chip_fd() >= 0)
		return am8052_fail(EBUSY, "this program has the chip already");
	am8052_catch_signals();
	if (!am8052_chip_open(terminal ?: "/dev/ttyCRT0") && !set_up() && !am8052_set_events(events))
		return 0;
	error = errno;
	am8052_close();
	errno = error;
	return -1;
}

void am8052_close(void)
{
	wanted = 0;
	am8052_release_keys();
	am8052_release_signals();
	am8052_forget_lists();
	am8052_forget_allocations();
	am8052_chip_close();
}

int am8052_set_events(unsigned int events)
{
	if (am8052_chip_fd() < 0)
		return am8052_fail_with(EBADF);
	if (am8052_ask_for_events(FOR_PROGRAM, events & ~AM8052_EVENT_KEY))
		return -1;
	wanted = events;
	if (events & AM8052_EVENT_KEY)
		am8052_take_keys();
	else
		am8052_release_keys();
	return 0;
}

void am8052_get_poll_fds(struct pollfd *two)
{
	/* A job that began in the background may be in the foreground now. */
	if (wanted & AM8052_EVENT_KEY)
		am8052_take_keys();
	two[0] = (struct pollfd){ .fd = am8052_chip_fd(), .events = POLLIN };
	two[1] = (struct pollfd){ .fd = am8052_keys_fd(), .events = POLLIN };
}

static int read_key_event(struct am8052_event *event)
{
	int key;

	if (!am8052_has_keys())
		return 0;
	key = am8052_read_key();
	if (key < 0)
		return -1;
	*event = (struct am8052_event){ .type = AM8052_EVENT_KEY, .value = key };
	return event->type;
}

/* Returns 0 for an event that only the library has asked for. */
static int read_chip_event(struct am8052_event *event)
{
	if (TEMP_FAILURE_RETRY(read(am8052_chip_fd(), event, sizeof(*event))) < 0)
		return am8052_fail_with(errno);
	if (event->type != AM8052_EVENT_FRAME && am8052_advance_scroll())
		return -1;
	return event->type & (wanted | AM8052_EVENT_LOST);
}

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

int am8052_next_event(struct am8052_event *event, int timeout_ms)
{
	int64_t deadline = timeout_ms > 0 ? now_ms() + timeout_ms : 0;

	if (am8052_report_mistake())
		return -1;
	if (am8052_chip_fd() < 0)
		return am8052_fail_with(EBADF);
	for (;;) {
		int suspensions = am8052_suspensions(), type = 0, ready;
		struct pollfd fds[2];

		am8052_get_poll_fds(fds);
		ready = poll(fds, 2, timeout_ms);
		if (ready < 0 && errno != EINTR)
			return am8052_fail_with(errno);
		/* The time is up, or a handler of the program's has run. */
		if (!ready || (ready < 0 && suspensions == am8052_suspensions()))
			break;
		/* Keys come first, or a program that cannot keep up with the frames would get none. */
		if (ready > 0)
			type = fds[1].revents ? read_key_event(event) : read_chip_event(event);
		if (type)
			return type;
		if (timeout_ms > 0) {
			int64_t left = deadline - now_ms();

			timeout_ms = left > 0 ? left : 0;
		}
	}
	*event = (struct am8052_event){ };
	return 0;
}
