// SPDX-License-Identifier: GPL-2.0
/*
 * Text as a source of the picture: keeping the chip up to date, once a frame.
 *
 * The first change after a pause turns the vertical interrupt on, and wakes the thread. The
 * thread makes at most one draft a frame, however fast the text changes. When there is
 * nothing left to do, the core turns the interrupt off again.
 */
#include "internal.h"

#define FRAME_RATE	60
#define TYPING_PAUSE	HZ

/* A thread that has not run for this long is starved, and the stopgap follows the text for it. */
#define THREAD_TIMEOUT	(2 * HZ)
#define STARVED_PAUSE	(HZ / 10)

/* The chip processes the blink bit. All others go straight to the pins. */
#define REDEFINITION	(ATTR_REDEFINABLE & ~ATTR_BLINK)

static struct am8052_timing text_timing(const struct am8052_screen *screen)
{
	const struct am8052_rect *rect = &screen->panes[0]->rect;
	/* At 80 x 25 these are the margins of a VGA's 400-line raster. */
	struct am8052_timing t = {
		.clock_dots = screen->face->width,
		.width = rect->cols, .right = 2, .hsync = 12, .left = 6,
		.height = rect->rows * screen->face->height, .lower = 12, .vsync = 2, .upper = 35,
		.blank_delay = AM8052_DUMMY_DOTS,
		.zoom = screen->zoom,
	};

	t.dot_khz = DIV_ROUND_CLOSEST(FRAME_RATE * (u32)am8052_frame_dots(&t), 1000);
	return t;
}

/* Drops the snapshots and the scroll queue. Only stopping the chip ends a scroll at once. */
static void start_afresh(struct am8052_display *d)
{
	if (am8052_running(&d->scroller))
		am8052_chip_stop(d->core);
	am8052_queue_flush(d);
	am8052_scroll_forget(d);
	am8052_snapshots_drop(d);
	d->stopgap.up = false;
	d->relist = false;
	d->unlinked = true;
}

static void follow_raster(struct am8052_display *d)
{
	struct am8052_timing timing = text_timing(d->screen);

	if (am8052_set_raster(d->core, &timing))
		start_afresh(d);
}

/* Notices a change of the screen's raster, and advances any pan. */
static void follow_screen(struct am8052_display *d, bool new_frame)
{
	follow_raster(d);
	/* Only a new draft takes the stopgap away. */
	d->dirty |= d->stopgap.up && !d->stopgap.in_draft;
	/* A pan waits for a hold to end, and the interrupt must stay on until then. */
	if (am8052_pane_held(d->screen->panes[0]) || am8052_pan(d, new_frame))
		d->dirty = true;
}

/* Gives the chip new lists, if a scroll or new text needs them and their snapshots are ready. */
static void flip_if_due(struct am8052_display *d)
{
	const struct am8052_scroller *s = &d->scroller;
	bool scroll = s->count && s->queue[0].in_snapshot;

	if (am8052_running(s) || !d->snapshots[0].count || !(d->relist || scroll))
		return;
	am8052_chip_prepare(d->core, REDEFINITION);
	if (scroll) {
		am8052_scroll_start(d);
	} else {
		am8052_list_build(d, AM8052_BACKGROUND, false, 0, NULL);
		am8052_list_build(d, AM8052_WINDOWS, false, 0, NULL);
		am8052_update_main_block(d, false, 0);
		am8052_stopgap_link(d);
		am8052_flip(d, AM8052_BACKGROUND);
		am8052_flip(d, AM8052_WINDOWS);
	}
	am8052_chip_run(d->core);
	d->relist = false;
	d->unlinked = false;
}

/* The main pane jumps to where its scrolls and its cursor were taking it. */
static void raise_stopgap(struct am8052_display *d)
{
	struct am8052_pane *main = d->screen->panes[0];

	if (d->scroller.count)
		am8052_queue_flush_pane(main);
	if ((main->pan.flags & AM8052_PAN_FOLLOW) &&
	    (main->term.cols > main->rect.cols || main->term.rows > main->rect.rows)) {
		am8052_view_follow_cursor(main);
		am8052_view_jump(main);
	}
	am8052_stopgap_update(d);
}

/* If the chip has no lists for this screen yet, it gets the stopgap alone, with no windows. */
static void show_stopgap(struct am8052_display *d)
{
	struct crtc_main_block *main;

	am8052_stopgap_link(d);
	if (!d->stopgap.up || !d->unlinked)
		return;
	main = &d->dma->heads[AM8052_BACKGROUND][d->layers[AM8052_BACKGROUND].live].main;
	main->fill = cpu_to_le16(BLANK_CODE);
	main->control = 0;
	am8052_chip_prepare(d->core, REDEFINITION);
	am8052_write_pointer(d->core, CRTC_TOW_HARD, NULL);
	am8052_write_pointer(d->core, CRTC_TOP_HARD, main);
	am8052_note_flip(d->core, "stopgap");
	am8052_chip_run(d->core);
	d->unlinked = false;
}

/* A real-time task can keep the thread from running for good. */
static void stand_in_for_thread(struct am8052_display *d)
{
	struct am8052_draft *draft = &d->draft;

	if ((draft->stage != AM8052_DRAFT_WANTED && draft->stage != AM8052_DRAFT_COPIED) ||
	    !time_after(jiffies, draft->alive + THREAD_TIMEOUT) ||
	    am8052_pane_held(d->screen->panes[0]))
		return;
	draft->alive = jiffies - THREAD_TIMEOUT + STARVED_PAUSE;
	raise_stopgap(d);
}

bool am8052_display_shows(const struct am8052_screen *screen)
{
	return am8052_display_of(screen)->screen == screen;
}

bool am8052_display_busy(const struct am8052_display *d)
{
	return d->screen && (d->dirty || d->flawed || d->draft.stage != AM8052_DRAFT_NONE ||
			     d->relist || am8052_running(&d->scroller) || d->scroller.count);
}

/* In a crash, waking a task could spin on a stopped CPU's lock. */
static void wake_writers(struct am8052_display *d)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(&d->scene->terminal, pane)
		if (!am8052_queue_holds_writer(pane) && !am8052_crashing(d->core))
			d->scene->events->writable(pane);
}

static enum am8052_need serve(struct am8052_source *source, u16 status, u32 frames, bool flip)
{
	struct am8052_display *d = am8052_display_of(am8052_screen_of(source));
	bool renew, busy;

	follow_screen(d, frames);
	am8052_lists_retire(d);
	/* A scroll that was ended before the chip began it gives no interrupt, so make one up. */
	if (am8052_stopgap_ends_scroll(d) && !(status & MODE2_SIP))
		status |= MODE2_IPS;

	renew = am8052_may_flip(d->core, flip) && am8052_draft_publish(d);
	if (!am8052_running(&d->scroller))
		d->relist |= renew;
	else if (!am8052_scroll_serve(d, status, frames, renew))
		start_afresh(d);

	/* Decide before the flip clears the flags, or steady output would toggle the interrupt. */
	busy = am8052_display_busy(d);
	if (am8052_may_flip(d->core, flip))
		flip_if_due(d);
	if (flip)
		stand_in_for_thread(d);
	show_stopgap(d);
	wake_writers(d);
	am8052_draft_want(d);

	if (am8052_running(&d->scroller))
		return AM8052_NEED_SCROLL;
	return busy ? AM8052_NEED_FRAMES : AM8052_NEED_NOTHING;
}

static void shown(struct am8052_source *source)
{
	struct am8052_screen *screen = am8052_screen_of(source);

	am8052_display_of(screen)->screen = screen;
	start_afresh(am8052_display_of(screen));
}

static void hidden(struct am8052_source *source)
{
	struct am8052_display *d = am8052_display_of(am8052_screen_of(source));

	start_afresh(d);
	d->screen = NULL;
	wake_writers(d);
}

const struct am8052_source_ops am8052_text_ops = {
	.shown = shown,
	.hidden = hidden,
	.serve = serve,
};

/* Copies the draft now, between updates. By the time the thread runs, the next may have begun. */
void am8052_display_catch_up(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);

	if (!am8052_working(d->core) || screen != d->screen || !d->dirty ||
	    d->draft.stage > AM8052_DRAFT_WANTED)
		return;
	follow_screen(d, false);
	am8052_draft_copy(d);
	queue_work(d->thread, &d->drawing);
}

void am8052_draw_work(struct work_struct *work)
{
	struct am8052_display *d = container_of(work, struct am8052_display, drawing);

	guard(am8052)(d->core);
	if (d->draft.stage == AM8052_DRAFT_WANTED) {
		follow_screen(d, false);
		am8052_draft_copy(d);
	}
	/*
	 * A scroll and a new layout change both TOP and TOW, and here a frame could start between
	 * the two writes. So leave those to the handler, which runs just after a frame has started.
	 */
	if (am8052_draw(d) && !am8052_running(&d->scroller))
		am8052_serve_now(d->core, d->snapshots[0].count);
}

void am8052_display_touch(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);

	am8052_assert_locked(d->core);
	if (d->screen == screen) {
		d->dirty = true;
		am8052_wake(d->core);
		am8052_draft_want(d);
	}
}

/* The screen's size, font or windows have changed. A scroll ends here. */
static void rebuild(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);

	if (d->screen == screen) {
		start_afresh(d);
		am8052_serve_now(d->core, false);
	}
}

/* Gives the chip the main pane as it is now, since neither the thread nor an interrupt may come. */
void am8052_display_show_now(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);

	if (d->screen != screen || !am8052_chip_can_show(d->core))
		return;
	/* Only DECCOLM changes the raster without taking the stopgap away. */
	if (!d->stopgap.up || d->stopgap.cols != screen->panes[0]->rect.cols)
		follow_raster(d);
	raise_stopgap(d);
	/* This restores Mode Register 2 of a stopped chip, unless the board is suspended. */
	if (d->unlinked)
		am8052_serve_now(d->core, false);
	show_stopgap(d);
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
		rebuild(screen);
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
	if (am8052_working(d->core) && d->screen && !mod_timer(&d->typing, jiffies + TYPING_PAUSE))
		am8052_display_touch(d->screen);
}

void am8052_typing_paused(struct timer_list *timer)
{
	struct am8052_display *d = container_of(timer, struct am8052_display, typing);

	guard(am8052)(d->core);
	if (d->screen)
		am8052_display_touch(d->screen);
}
