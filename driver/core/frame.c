// SPDX-License-Identifier: GPL-2.0
/*
 * The interrupt, which serves the source that is shown. The vertical interrupt is on only
 * while that source has work to do, or somebody waits for a frame.
 */
#include "internal.h"
#include "trace.h"

/* How long to wait for an interrupt before polling */
#define POLL_INTERVAL	(HZ / 10)

static void serve_source(struct am8052_core *core, u16 status, u32 frames, bool flip)
{
	enum am8052_need need = core->shown->ops->serve(core->shown, status, frames, flip);
	u16 mode2 = am8052_mode2_settings(core);

	core->awake = need != AM8052_NEED_NOTHING || core->waiters;
	if (core->awake)
		mode2 |= MODE2_IEV;
	/* The write below erases a pending bit set since the last read, so read again now. */
	if (need == AM8052_NEED_SCROLL)
		mode2 |= MODE2_IES |
			 (am8052_read(core, CRTC_MODE2) & (MODE2_IPS | MODE2_IPV) & ~status);
	am8052_write(core, CRTC_MODE2, mode2);
}

static void serve(struct am8052_core *core, u16 status, bool flip)
{
	u32 frames = am8052_health_check(core, status) ? am8052_count_frames(core) : 0;

	if (!core->stopped)
		am8052_health_check_frames(core, frames);
	if (am8052_working(core))
		serve_source(core, status, frames, flip);
	/* DRM cannot stop waiting for a frame, so for a waiter even a failed board is polled. */
	if (core->awake || core->waiters)
		mod_timer(&core->watchdog, jiffies + POLL_INTERVAL);
	if (core->waiters)
		wake_up_all(&core->wait);
}

/* Serves the source with no interrupt. A frame may begin meanwhile, between two register writes. */
void am8052_serve_now(struct am8052_core *core, bool flip)
{
	if (am8052_powered(core))
		serve(core, am8052_read(core, CRTC_MODE2), flip);
}

/* The source that is shown has work to do. Turns the vertical interrupt on. */
void am8052_wake(struct am8052_core *core)
{
	if (!core->awake)
		am8052_serve_now(core, false);
}

/* Returns whether a change of the display has caused the interrupt. */
static bool serve_monitor(struct am8052_core *core)
{
	if (!am8052_monitor_is_interrupting(core))
		return false;
	if (am8052_monitor_watch(core, true))
		am8052_announce(core, &(struct am8052_news) { AM8052_NEWS_DISPLAY });
	return true;
}

static bool handle_interrupt(struct am8052_core *core)
{
	bool vertical, scroll;
	u16 status;

	guard(am8052)(core);
	if (!am8052_powered(core))
		return false;
	status = am8052_read(core, CRTC_MODE2);
	vertical = (status & MODE2_IEV) && (status & MODE2_IPV);
	scroll = (status & MODE2_IES) && (status & MODE2_IPS);
	if (!(vertical || scroll) || status == U16_MAX)
		return serve_monitor(core) || am8052_health_silence(core, status);

	trace_am8052_interrupt(core, status);
	core->counters.vertical_interrupts += vertical;
	core->counters.scroll_interrupts += scroll;
	serve(core, status, true);
	return true;
}

irqreturn_t am8052_interrupt(int irq, void *data)
{
	struct am8052_core *core = data;

	if (!handle_interrupt(core))
		return IRQ_NONE;
	atomic_notifier_call_chain(&core->drm.interrupts, 0, NULL);
	return IRQ_HANDLED;
}

/* Stands in for interrupts that do not come. */
void am8052_watchdog(struct timer_list *timer)
{
	struct am8052_core *core = container_of(timer, struct am8052_core, watchdog);

	scoped_guard(am8052, core) {
		core->counters.polls += core->awake;
		if (core->awake || core->waiters)
			am8052_serve_now(core, true);
	}
	atomic_notifier_call_chain(&core->drm.interrupts, 0, NULL);
}
