// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the chip up to date, once a frame.
 *
 * The first change after a pause turns the vertical interrupt on, and wakes the thread. The
 * thread makes at most one draft a frame, however fast the text changes. When the handler
 * finds nothing to do, it turns the interrupt off again.
 */
#include "internal.h"

#define FRAME_RATE	60

/* How long to wait for an interrupt before polling, and for the thread before drawing here */
#define POLL_INTERVAL	(HZ / 10)
#define THREAD_TIMEOUT	(2 * HZ)

#define TYPING_PAUSE	HZ

static struct am8052_timing text_timing(const struct am8052_screen *screen)
{
	const struct am8052_rect *rect = &screen->panes[0]->rect;
	/* At 80 x 25 these are the margins of a VGA's 400-line raster. */
	struct am8052_timing t = {
		.clock_dots = screen->face->width,
		.width = rect->cols, .right = 2, .hsync = 12, .left = 6,
		.height = rect->rows * screen->face->height, .lower = 12, .vsync = 2, .upper = 35,
	};

	t.dot_khz = DIV_ROUND_CLOSEST(FRAME_RATE * (u32)am8052_frame_dots(&t), 1000);
	return t;
}

/* Notices a change of what is in front, or of its raster, and advances any pan. */
static void follow_scene(struct am8052_display *d, bool new_frame)
{
	static const char * const names[] = {
		[AM8052_SHOWN_TERMINAL] = "terminal", [AM8052_SHOWN_VT] = "vt",
		[AM8052_SHOWN_PICTURE] = "picture", [AM8052_SHOWN_DRM] = "drm",
		[AM8052_SHOWN_BLANK] = "blank",
	};
	struct am8052_screen *screen = am8052_front_screen(d->scene);
	enum am8052_shown shown = am8052_shown(d->scene);
	struct am8052_timing timing;
	bool retimed;

	timing = screen ? text_timing(screen) : *am8052_follow_picture(d, shown);
	retimed = memcmp(&timing, &d->timing, sizeof(timing));
	if (shown != d->shown)
		trace_am8052_front(d->core, names[d->shown], names[shown]);
	if (screen != d->screen || retimed)
		am8052_start_afresh(d, retimed);
	d->shown = shown;
	d->screen = screen;
	d->timing = timing;

	if (screen && !am8052_pane_held(screen->panes[0]))
		d->dirty |= am8052_pan(d, new_frame);
}

/* Whether new lists are needed, for a scroll or new text, and their snapshots are ready */
static bool can_show(const struct am8052_display *d)
{
	const struct am8052_scroller *s = &d->scroller;

	if (!d->screen)
		return d->dirty;
	return !am8052_running(s) && d->snapshots[0].count &&
	       (d->relist || (s->count && s->queue[0].in_snapshot));
}

/* The chip must have left the spare lists. */
static void show(struct am8052_display *d)
{
	if (d->stopped)
		am8052_chip_setup(d->core, &d->timing);
	/* In text the chip processes the blink bit. All others go straight to the pins. */
	am8052_write(d->core, CRTC_REDEFINITION, ATTR_REDEFINABLE & ~(d->screen ? ATTR_BLINK : 0));

	if (!d->screen) {
		am8052_flip_to_picture(d, d->shown == AM8052_SHOWN_BLANK ?
				       &d->core->dma->blank.main : &d->core->dma->picture.main);
		d->dirty = false;
	} else if (d->scroller.count && d->scroller.queue[0].in_snapshot) {
		am8052_scroll_start(d);
	} else {
		am8052_list_build(d, AM8052_BACKGROUND, false, 0, NULL);
		am8052_list_build(d, AM8052_WINDOWS, false, 0, NULL);
		am8052_update_main_block(d, false, 0);
		am8052_flip(d, AM8052_BACKGROUND);
		am8052_flip(d, AM8052_WINDOWS);
	}
	if (d->stopped) {
		am8052_chip_start(d->core);
		d->frame_jiffies = jiffies;
	}
	d->stopped = false;
	d->relist = false;
}

bool am8052_display_busy(const struct am8052_display *d)
{
	return d->dirty || d->flawed || d->draft.stage != AM8052_DRAFT_NONE || d->relist ||
	       am8052_running(&d->scroller) || d->scroller.count;
}

/* Clears IPV, and IPS if it is in @served. */
static void acknowledge(struct am8052_display *d, u16 served)
{
	u16 mode2 = MODE2_SETTINGS | (d->awake ? MODE2_IEV : 0);

	/* The write below erases an IPS set since the last read, so read again now. */
	if (am8052_running(&d->scroller) && !(served & MODE2_IPS))
		mode2 |= am8052_read(d->core, CRTC_MODE2) & MODE2_IPS;
	am8052_write(d->core, CRTC_MODE2, mode2);
}

/* In a soft lockup the thread never runs, and the report of it still has to be seen. */
static bool thread_starved(const struct am8052_display *d)
{
	return (d->draft.stage == AM8052_DRAFT_WANTED || d->draft.stage == AM8052_DRAFT_COPIED) &&
	       time_after(jiffies, d->draft.alive + THREAD_TIMEOUT);
}

/* Gives the chip what has been drawn. Without @flip, a running chip keeps its present lists. */
static void serve(struct am8052_display *d, u16 status, bool flip)
{
	bool renew;
	u32 frames;

	if (!am8052_health_check(d, status))
		return;
	frames = am8052_count_frames(d);
	if (!d->stopped)
		am8052_health_check_frames(d, frames);
	if (!am8052_working(d))
		return;
	follow_scene(d, frames);
	am8052_lists_retire(d);

	renew = (flip || d->stopped) && am8052_settled(d) && am8052_draft_publish(d);
	if (!am8052_running(&d->scroller))
		d->relist |= renew;
	else if (!am8052_scroll_serve(d, status, frames, renew))
		am8052_start_afresh(d, true);

	/* Decide before show() clears the flags, or steady output would toggle the interrupt. */
	d->awake = am8052_display_busy(d) || d->waiters;
	if ((flip || d->stopped) && am8052_settled(d) && can_show(d))
		show(d);
	acknowledge(d, status);

	if (d->awake && !(thread_starved(d) && timer_pending(&d->watchdog)))
		mod_timer(&d->watchdog, jiffies + POLL_INTERVAL);
}

static void serve_now(struct am8052_display *d, bool flip)
{
	if (am8052_powered(d))
		serve(d, am8052_read(d->core, CRTC_MODE2), flip);
}

/* Turns the vertical interrupt on, and wakes the thread if there is work for it. */
void am8052_display_wake(struct am8052_display *d)
{
	if (!d->awake)
		serve_now(d, false);
	am8052_draft_want(d);
}

void am8052_wake_sleepers(struct am8052_display *d)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(&d->scene->terminal, pane)
		if (!am8052_queue_holds_writer(pane))
			d->scene->events->writable(pane);
	if (d->waiters)
		wake_up_all(&d->wait);
}

static void tick(struct am8052_display *d, u16 status)
{
	serve(d, status, true);
	am8052_wake_sleepers(d);
	am8052_draft_want(d);
}

static irqreturn_t handle_interrupt(struct am8052_display *d)
{
	bool vertical, scroll;
	u16 status;

	guard(am8052)(d->core);
	if (!am8052_powered(d))
		return IRQ_NONE;
	status = am8052_read(d->core, CRTC_MODE2);
	vertical = (status & MODE2_IEV) && (status & MODE2_IPV);
	scroll = (status & MODE2_IES) && (status & MODE2_IPS);
	if (!(vertical || scroll) || status == U16_MAX)
		return IRQ_RETVAL(am8052_health_silence(d, status));

	trace_am8052_interrupt(d->core, status);
	d->counters.vertical_interrupts += vertical;
	d->counters.scroll_interrupts += scroll;
	tick(d, status);
	return IRQ_HANDLED;
}

irqreturn_t am8052_interrupt(int irq, void *data)
{
	struct am8052_display *d = data;

	if (handle_interrupt(d) == IRQ_NONE)
		return IRQ_NONE;
	d->scene->events->interrupted(d->scene);
	return IRQ_HANDLED;
}

/* Stands in for interrupts that do not come, and for a thread that does not run. */
void am8052_watchdog(struct timer_list *timer)
{
	struct am8052_display *d = container_of(timer, struct am8052_display, watchdog);

	scoped_guard(am8052, d->core) {
		if (thread_starved(d))
			am8052_display_force(d);
		if (d->awake) {
			d->counters.polls++;
			tick(d, am8052_read(d->core, CRTC_MODE2));
		} else if (d->waiters) {
			am8052_display_wake(d);
		}
		/* DRM cannot stop waiting for a frame, so keep trying a board that has failed. */
		if (d->waiters && d->health == AM8052_HEALTH_FAILED)
			mod_timer(timer, jiffies + POLL_INTERVAL);
	}
	d->scene->events->interrupted(d->scene);
}

/* Copies the draft now, between updates. By the time the thread runs, the next may have begun. */
void am8052_display_catch_up(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);

	if (!am8052_working(d) || screen != d->screen || !d->dirty ||
	    d->draft.stage > AM8052_DRAFT_WANTED)
		return;
	follow_scene(d, false);
	am8052_draft_copy(d);
	queue_work(d->thread, &d->drawing);
}

void am8052_draw_work(struct work_struct *work)
{
	struct am8052_display *d = container_of(work, struct am8052_display, drawing);

	guard(am8052)(d->core);
	if (d->draft.stage == AM8052_DRAFT_WANTED) {
		follow_scene(d, false);
		am8052_draft_copy(d);
	}
	/*
	 * A scroll and a new layout change both TOP and TOW, and here a frame could start between
	 * the two writes. So leave those to the handler, which runs just after a frame has started.
	 */
	if (am8052_draw(d, true) && !am8052_running(&d->scroller)) {
		serve_now(d, d->snapshots[0].count);
		am8052_wake_sleepers(d);
	}
}

void am8052_display_touch(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);

	am8052_assert_locked(d->core);
	if (am8052_front_screen(d->scene) == screen) {
		d->dirty = true;
		am8052_display_wake(d);
	}
}

/* What is in front, its font or its windows have changed. A scroll ends here. */
void am8052_display_rebuild(struct am8052_display *d)
{
	am8052_start_afresh(d, false);
	serve_now(d, false);
	am8052_draft_want(d);
}

/* Draws and shows everything now, for when neither the thread nor an interrupt may come. */
void am8052_display_force(struct am8052_display *d)
{
	am8052_start_afresh(d, false);
	/* We cannot wait for the chip to leave its old lists, so pretend that it has. */
	d->flip_frame = d->frame - 1;
	serve_now(d, false);
	if (am8052_working(d) && d->screen) {
		am8052_draft_copy(d);
		am8052_draw(d, false);
	}
	serve_now(d, true);
}

void am8052_display_changed(struct am8052_screen *screen, enum am8052_change change)
{
	struct am8052_display *d = am8052_display_of(screen);

	am8052_entries_follow_tiles(d);
	switch (change) {
	case AM8052_CHANGED_FONT:
		am8052_glyphs_load(screen);
		fallthrough;
	case AM8052_CHANGED_LAYOUT:
		am8052_display_rebuild(d);
		return;
	case AM8052_CHANGED_GLYPHS:
		d->glyphs.soft_serial++;
		am8052_lines_forget(d);
		return;
	case AM8052_CHANGED_FALLBACK:
		am8052_glyphs_forget(d);
		break;
	case AM8052_CHANGED_PALETTE:
		am8052_lines_forget(d);
		break;
	case AM8052_CHANGED_TEXT:
		break;
	}
	am8052_display_touch(screen);
}

/* A key has been pressed. The cursor does not blink until the typing pauses. */
void am8052_display_typed(struct am8052_display *d)
{
	if (am8052_working(d) && d->screen && !mod_timer(&d->typing, jiffies + TYPING_PAUSE))
		am8052_display_touch(d->screen);
}

void am8052_typing_paused(struct timer_list *timer)
{
	struct am8052_display *d = container_of(timer, struct am8052_display, typing);

	guard(am8052)(d->core);
	if (d->screen)
		am8052_display_touch(d->screen);
}
