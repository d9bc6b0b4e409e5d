// SPDX-License-Identifier: GPL-2.0
/* Waiting for frames, and counting them */
#include "internal.h"

struct frame_wait {
	const struct am8052_display *display;
	u32 since;
};

/*
 * A change shows in the frame after the one it was made in, so two frames must have ended.
 * A program may pan its picture in every frame, so the caller says which pan it waits for.
 */
bool am8052_display_at_rest(const struct am8052_display *d, u64 pan)
{
	return !am8052_display_busy(d) && d->frame - d->flip_frame >= 2 &&
	       d->counters.frames >= pan + 2;
}

/* Returns the count of frames at which a picture was last panned. */
u64 am8052_display_last_pan(struct am8052_display *d)
{
	guard(am8052)(d->core);
	return d->last_pan;
}

void am8052_read_counters(struct am8052_display *d, struct am8052_counters *counters)
{
	guard(am8052)(d->core);
	*counters = d->counters;
	counters->frames = am8052_frames_so_far(d);
}

u32 am8052_display_load(struct am8052_display *d)
{
	guard(am8052)(d->core);
	return am8052_working(d) && !d->stopped ? am8052_read_bus_load(d->core, &d->timing) : 0;
}

/* Returns 1 if @done, 0 if not yet, or an error. */
static int check(struct am8052_display *d, bool (*done)(const void *arg), const void *arg)
{
	guard(am8052)(d->core);
	return am8052_working(d) || d->health == AM8052_HEALTH_SUSPENDED ? done(arg) : -EIO;
}

/* The vertical interrupt stays on while anyone waits. Returns the present frame. */
u32 am8052_count_waiter(struct am8052_display *d, int change)
{
	guard(am8052)(d->core);
	d->waiters += change;
	if (change > 0)
		am8052_display_wake(d);
	return d->frame;
}

static int finish_waiting(struct am8052_display *d, bool (*done)(const void *arg), const void *arg,
			  long timeout)
{
	int ret = 0;

	timeout = wait_event_interruptible_timeout(d->wait, (ret = check(d, done, arg)), timeout);
	am8052_count_waiter(d, -1);
	if (timeout <= 0)
		return timeout ?: -ETIMEDOUT;
	return min(ret, 0);
}

int am8052_wait_until(struct am8052_display *d, bool (*done)(const void *arg), const void *arg,
		      long timeout)
{
	am8052_count_waiter(d, 1);
	return finish_waiting(d, done, arg, timeout);
}

static bool frame_passed(const void *arg)
{
	const struct frame_wait *wait = arg;

	return wait->display->frame != wait->since;
}

int am8052_wait_frame(struct am8052_display *d, long timeout)
{
	struct frame_wait wait = { d, am8052_count_waiter(d, 1) };

	return finish_waiting(d, frame_passed, &wait, timeout);
}
