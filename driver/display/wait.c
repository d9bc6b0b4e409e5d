// SPDX-License-Identifier: GPL-2.0
/* Waiting for frames, and counting them */
#include "internal.h"

struct frame_wait {
	const struct am8052_display *display;
	u32 since;
};

/* A change shows in the frame after the one it was made in, so two frames must have ended. */
bool am8052_display_at_rest(const struct am8052_display *d)
{
	return !am8052_display_busy(d) && d->frame - d->flip_frame >= 2;
}

void am8052_read_counters(struct am8052_display *d, struct am8052_counters *counters)
{
	guard(am8052)(d->chip);
	/* While the interrupt is on, counting here would hide frames from the handler. */
	if (!d->awake && am8052_powered(d))
		am8052_count_frames(d);
	*counters = d->counters;
}

/* In the last frame; see am8052_read_bus_load(). */
u32 am8052_display_load(struct am8052_display *d)
{
	guard(am8052)(d->chip);
	return am8052_working(d) && !d->stopped ? am8052_read_bus_load(d->chip, &d->timing) : 0;
}

/* Returns 1 if @done, 0 if not yet, or an error. */
static int check(struct am8052_display *d, bool (*done)(const void *arg), const void *arg)
{
	guard(am8052)(d->chip);
	return am8052_working(d) || d->health == AM8052_HEALTH_SUSPENDED ? done(arg) : -EIO;
}

/* Keeps the vertical interrupt on until finish_waiting(). Returns the present frame. */
static u32 start_waiting(struct am8052_display *d)
{
	guard(am8052)(d->chip);
	d->waiters++;
	am8052_display_wake(d);
	return d->frame;
}

static int finish_waiting(struct am8052_display *d, bool (*done)(const void *arg), const void *arg,
			  long timeout)
{
	int ret = 0;

	timeout = wait_event_interruptible_timeout(d->wait, (ret = check(d, done, arg)), timeout);

	scoped_guard(am8052, d->chip)
		d->waiters--;

	if (timeout <= 0)
		return timeout ?: -ETIMEDOUT;
	return min(ret, 0);
}

int am8052_wait_until(struct am8052_display *d, bool (*done)(const void *arg), const void *arg,
		      long timeout)
{
	start_waiting(d);
	return finish_waiting(d, done, arg, timeout);
}

static bool frame_passed(const void *arg)
{
	const struct frame_wait *wait = arg;

	return wait->display->frame != wait->since;
}

int am8052_wait_frame(struct am8052_display *d, long timeout)
{
	struct frame_wait wait = { d, start_waiting(d) };

	return finish_waiting(d, frame_passed, &wait, timeout);
}
