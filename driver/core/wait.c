// SPDX-License-Identifier: GPL-2.0
/* Waiting for frames, and counting them */
#include <linux/math64.h>

#include "internal.h"

struct frame_wait {
	const struct am8052_core *core;
	u32 since;
};

struct pan_wait {
	const struct am8052_core *core;
	u64 last_pan;
};

/*
 * A change shows in the frame after the one it was made in, so two frames must have ended.
 * A program may pan its picture in every frame, so the caller says which pan it waits for.
 */
bool am8052_at_rest(const struct am8052_core *core, u64 pan)
{
	return !core->unlisted && core->frame - core->flip_frame >= 2 &&
	       core->counters.frames >= pan + 2;
}

/* Returns the count of frames at which a picture was last panned. */
u64 am8052_last_pan(struct am8052_core *core)
{
	guard(am8052)(core);
	return core->last_pan;
}

void am8052_read_counters(struct am8052_core *core, struct am8052_counters *counters)
{
	guard(am8052)(core);
	*counters = core->counters;
	counters->frames = am8052_frames_so_far(core);
}
EXPORT_SYMBOL_GPL(am8052_read_counters);

/* The share of the bus that the last frame would take at 8 MHz, in hundredths of a per cent */
u32 am8052_read_bus_load(struct am8052_core *core)
{
	guard(am8052)(core);
	if (core->stopped)
		return 0;
	return div64_u64(10000ULL * am8052_bus_ticks(core) * (NSEC_PER_MSEC / CRTC_FASTEST_KHZ),
			 core->frame_ns);
}

/* A board that lacks the register, or does not answer, reads as all ones. That gives 0. */
u32 am8052_ns_since_blank(struct am8052_core *core)
{
	s32 ns;

	guard(am8052)(core);
	ns = am8052_powered(core) ? readl(core->regs + BOARD_SINCE_BLANK) : 0;
	return max(ns, 0);
}
EXPORT_SYMBOL_GPL(am8052_ns_since_blank);

/* Gives a board that has failed another try. Returns whether it works. */
bool am8052_try_board(struct am8052_core *core)
{
	guard(am8052)(core);
	if (!am8052_working(core))
		am8052_serve_now(core, false);
	return am8052_working(core);
}
EXPORT_SYMBOL_GPL(am8052_try_board);

/* Returns 1 if @done, 0 if not yet, or an error. */
static int check(struct am8052_core *core, bool (*done)(const void *arg), const void *arg)
{
	guard(am8052)(core);
	return am8052_working(core) || core->health == AM8052_HEALTH_SUSPENDED ? done(arg) : -EIO;
}

/* The vertical interrupt stays on while anyone waits. Returns the present frame. */
u32 am8052_count_waiter(struct am8052_core *core, int change)
{
	guard(am8052)(core);
	core->waiters += change;
	if (change > 0)
		am8052_wake(core);
	return core->frame;
}
EXPORT_SYMBOL_GPL(am8052_count_waiter);

static int finish_waiting(struct am8052_core *core, bool (*done)(const void *arg),
			  const void *arg, long timeout)
{
	int ret = 0;

	timeout = wait_event_interruptible_timeout(core->wait, (ret = check(core, done, arg)),
						   timeout);
	am8052_count_waiter(core, -1);
	if (timeout <= 0)
		return timeout ?: -ETIMEDOUT;
	return min(ret, 0);
}

int am8052_wait_until(struct am8052_core *core, bool (*done)(const void *arg), const void *arg,
		      long timeout)
{
	am8052_count_waiter(core, 1);
	return finish_waiting(core, done, arg, timeout);
}

static bool frame_passed(const void *arg)
{
	const struct frame_wait *wait = arg;

	return wait->core->frame != wait->since;
}

int am8052_wait_frame(struct am8052_core *core, long timeout)
{
	struct frame_wait wait = { core, am8052_count_waiter(core, 1) };

	return finish_waiting(core, frame_passed, &wait, timeout);
}

static bool promise_kept(const void *arg)
{
	const struct pan_wait *wait = arg;

	return !wait->core->pan_promised || wait->core->last_pan != wait->last_pan;
}

/* Waits for a pan that has been promised by now, but for no later one. */
int am8052_wait_promised_pan(struct am8052_core *core, long timeout)
{
	struct pan_wait wait = { core, am8052_last_pan(core) };

	return am8052_wait_until(core, promise_kept, &wait, timeout);
}
