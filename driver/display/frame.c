// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the chip up to date, once a frame.
 *
 * The first change after a pause is handed over at once and turns the vertical
 * interrupt on. Further changes only set a flag for the handler. When it finds
 * nothing to do, it turns the interrupt off again.
 */
#include "internal.h"

#define MODE2_SETTINGS	(MODE2_CUE | MODE2_XY_PIN_PART | MODE2_NV | MODE2_IES)

#define FRAME_RATE	60

/* How long to wait for an interrupt before polling, and for a frame before giving up */
#define POLL_INTERVAL	(HZ / 10)
#define STALL_TIMEOUT	(2 * HZ)

#define TYPING_PAUSE	HZ

static void show_layer(struct am8052_screen *screen, enum am8052_layer_id layer)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_list *list = am8052_build_spare(screen, layer, 0, NULL);

	if (layer == AM8052_BACKGROUND)
		am8052_update_main_block(screen, list, am8052_scroll_control(d));
	am8052_flip(d, layer);
}

static void show_graphics(struct am8052_display *d)
{
	struct am8052_layer *windows = &d->layers[AM8052_WINDOWS];

	am8052_list_release(am8052_layer_list(windows, false));
	am8052_flip(d, AM8052_WINDOWS);
	am8052_write_hard_pointer(d, CRTC_TOP_HARD, am8052_shown(d->scene) == AM8052_SHOWN_BLANK ?
				  &d->chip->dma->blank_main :
				  &am8052_picture_list(d->chip, d->timing.mono)->main);
}

static bool scroll_can_start(const struct am8052_scroller *s)
{
	return !s->running && s->count && s->queue[0].in_snapshot;
}

/* The chip must have left the spare lists, except one that is scrolling. */
static void show_front(struct am8052_display *d)
{
	struct am8052_screen *screen = am8052_front_screen(d->scene);
	struct am8052_scroller *s = &d->scroller;
	u16 redefined = screen ? TEXT_REDEFINED : ATTR_REDEFINABLE;

	d->relist = false;
	if (d->redefined != redefined)
		am8052_write(d->chip, CRTC_REDEFINITION, redefined);
	d->redefined = redefined;

	if (!screen) {
		show_graphics(d);
	} else if (s->running) {
		show_layer(screen, s->layer == AM8052_WINDOWS ? AM8052_BACKGROUND : AM8052_WINDOWS);
		am8052_scroll_renew(screen);
	} else if (scroll_can_start(s)) {
		am8052_scroll_start(screen);
	} else {
		show_layer(screen, AM8052_BACKGROUND);
		show_layer(screen, AM8052_WINDOWS);
	}
	d->edit_frame = d->frame;
	if (screen && d->listed_table != d->snapshot_table) {
		d->table_left[d->listed_table] = d->frame;
		d->listed_table = d->snapshot_table;
	}
}

static void text_timing(const struct am8052_screen *screen, struct am8052_timing *timing)
{
	const struct am8052_rect *rect = &screen->panes[0]->rect;
	u32 clocks, lines;

	/* At 80 x 25 these are the margins of a VGA's 400-line raster. */
	*timing = (struct am8052_timing) {
		.clock_dots = screen->face->width,
		.width = rect->cols, .right = 2, .hsync = 12, .left = 6,
		.height = rect->rows * screen->face->height, .lower = 12, .vsync = 2, .upper = 35,
	};
	clocks = timing->width + timing->right + timing->hsync + timing->left;
	lines = timing->height + timing->lower + timing->vsync + timing->upper;
	timing->dot_khz = DIV_ROUND_CLOSEST(FRAME_RATE * clocks * timing->clock_dots * lines, 1000);
}

static void wanted_timing(struct am8052_display *d, struct am8052_timing *timing)
{
	struct am8052_screen *screen = am8052_front_screen(d->scene);

	if (screen)
		text_timing(screen, timing);
	else
		*timing = d->picture_timing;
	if (am8052_shown(d->scene) == AM8052_SHOWN_BLANK)
		timing->mono = false;
}

/* Nothing more is shown until there are new snapshots. */
static void start_afresh(struct am8052_display *d)
{
	am8052_queue_flush(d);
	am8052_scroll_forget(d);
	am8052_snapshots_drop(d);
	d->relist = false;
	d->dirty = true;
}

/* Returns whether the chip had to be stopped, for a new raster or on request. */
static bool reprogram(struct am8052_display *d)
{
	struct am8052_timing timing;

	wanted_timing(d, &timing);
	if (!d->restart && !memcmp(&timing, &d->timing, sizeof(timing)))
		return false;

	am8052_chip_stop(d->chip);
	start_afresh(d);
	am8052_chip_setup(d->chip, &timing);
	d->timing = timing;
	d->redefined = 0;
	d->restart = false;
	d->frame_jiffies = jiffies;
	return true;
}

bool am8052_display_busy(const struct am8052_display *d)
{
	return d->dirty || d->unfinished || d->relist || d->scroller.running || d->scroller.count;
}

/* Clears IPV, and IPS if it is in @served. */
static void acknowledge(struct am8052_display *d, u16 served)
{
	u16 mode2 = MODE2_SETTINGS | (d->awake ? MODE2_IEV : 0);

	/* The write below erases an IPS set since the last read, so read again now. */
	if (d->scroller.running && !(served & MODE2_IPS))
		mode2 |= am8052_read(d->chip, CRTC_MODE2) & MODE2_IPS;
	am8052_write(d->chip, CRTC_MODE2, mode2);
}

/* Nothing may wait for a board that does not answer. The next change tries again. */
static void give_up(struct am8052_display *d)
{
	d->failed = true;
	d->restart = true;
	d->awake = false;
	am8052_queue_flush(d);
	am8052_scroll_forget(d);
}

static bool settings_kept(u16 status)
{
	return status != U16_MAX && (status & MODE2_SETTINGS) == MODE2_SETTINGS;
}

/* Fills the screen's part of video RAM. */
void am8052_video_load(struct am8052_screen *screen)
{
	am8052_glyphs_load(screen);
	am8052_entries_reload(am8052_display_of(screen));
}

/* A board that answers again may have been reset, and lost its video RAM. */
static bool recover(struct am8052_display *d)
{
	am8052_write(d->chip, CRTC_MODE2, MODE2_SETTINGS);
	if (!settings_kept(am8052_read(d->chip, CRTC_MODE2)))
		return false;

	am8052_video_load(&d->scene->terminal);
	if (d->scene->vt.panes[0])
		am8052_video_load(&d->scene->vt);
	am8052_picture_load(d->chip);
	am8052_mask_pin(d->chip, false);
	d->failed = false;
	return true;
}

enum urgency {
	NEXT_FRAME,	/* leave the flip to the handler */
	WHEN_SETTLED,	/* flip now if the chip has taken the last flip */
	CATCH_UP,	/* likewise, but take the snapshots now in any case */
	AT_ONCE,	/* even into a list that the chip is reading */
};

static bool may_flip(const struct am8052_display *d, enum urgency urgency)
{
	return urgency == AT_ONCE || (urgency != NEXT_FRAME && am8052_settled(d));
}

static void serve(struct am8052_display *d, u16 status, enum urgency urgency)
{
	struct am8052_screen *screen = am8052_front_screen(d->scene);
	bool stopped;
	u32 frames;

	if (status == U16_MAX || !(settings_kept(status) || d->restart))
		give_up(d);
	if (d->failed && !recover(d))
		return;
	frames = am8052_count_frames(d);
	if (screen != d->snapshot_screen) {
		d->snapshot_screen = screen;
		d->restart |= d->scroller.running;
		start_afresh(d);
	}
	stopped = reprogram(d);
	if (stopped)
		urgency = AT_ONCE;
	d->stalled &= !frames || stopped;

	if (screen) {
		am8052_pan(screen->panes[0], frames);
		if ((d->dirty || d->unfinished) && (urgency == CATCH_UP || may_flip(d, urgency)))
			am8052_snapshots_take(screen, may_flip(d, urgency));
		if (d->scroller.running)
			am8052_scroll_serve(screen, status, frames);
	} else {
		d->relist |= d->dirty;
		d->dirty = false;
		d->unfinished = false;
	}
	/*
	 * Decided before the flip, so the interrupt stays on for one more frame. A stream of
	 * changes then costs only one flip a frame.
	 */
	d->awake = am8052_display_busy(d) || d->waiters;

	if ((d->relist || scroll_can_start(&d->scroller)) && may_flip(d, urgency))
		show_front(d);
	if (stopped)
		am8052_chip_start(d->chip);
	acknowledge(d, status);

	if (d->awake)
		mod_timer(&d->watchdog, jiffies + POLL_INTERVAL);
}

static void serve_now(struct am8052_display *d, enum urgency urgency)
{
	if (!d->chip->suspended)
		serve(d, am8052_read(d->chip, CRTC_MODE2), urgency);
}

/* Takes snapshots now, while a pane's text is complete. At the next interrupt it may not be. */
void am8052_display_catch_up(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);

	if (am8052_front_screen(d->scene) == screen)
		serve_now(d, CATCH_UP);
}

/* Turns the vertical interrupt on for a new waiter. */
void am8052_display_wake(struct am8052_display *d)
{
	serve_now(d, NEXT_FRAME);
}

static void wake_sleepers(struct am8052_display *d)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(&d->scene->terminal, pane)
		if (!am8052_queue_holds_writer(pane))
			d->scene->events->writable(pane);
	if (d->waiters)
		wake_up_all(&d->wait);
}

irqreturn_t am8052_interrupt(int irq, void *data)
{
	struct am8052_display *d = data;
	guard(am8052)(d->chip);
	u16 status = d->chip->suspended ? 0 : am8052_read(d->chip, CRTC_MODE2);
	bool vertical = (status & MODE2_IEV) && (status & MODE2_IPV);
	bool scroll = (status & MODE2_IES) && (status & MODE2_IPS);
	bool ours = (vertical || scroll) && status != U16_MAX;

	if (ours) {
		d->counters.vertical_interrupts += vertical;
		d->counters.scroll_interrupts += scroll;
		serve(d, status, WHEN_SETTLED);
		wake_sleepers(d);
	} else if (!settings_kept(status) && !d->chip->gone && !d->chip->suspended &&
		   pci_check_and_mask_intx(d->chip->pdev)) {
		/* Nothing else would end this interrupt, and others share the line. */
		d->chip->pin_masked = true;
		give_up(d);
		wake_sleepers(d);
		ours = true;
	}
	return IRQ_RETVAL(ours);
}

/* Stands in for interrupts that do not come. */
static void watchdog(struct timer_list *timer)
{
	struct am8052_display *d = container_of(timer, struct am8052_display, watchdog);

	guard(am8052)(d->chip);
	if (d->awake) {
		d->counters.polls++;
		serve_now(d, WHEN_SETTLED);
		if (time_after(jiffies, d->frame_jiffies + STALL_TIMEOUT)) {
			d->stalled = true;
			am8052_chip_stop(d->chip);
			give_up(d);
		}
		wake_sleepers(d);
	}
}

/* Something on @screen has changed. */
void am8052_display_touch(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);

	am8052_assert_locked(d->chip);
	if (am8052_front_screen(d->scene) == screen) {
		d->dirty = true;
		if (!d->awake)
			serve_now(d, WHEN_SETTLED);
	}
}

static void drop_scroll(struct am8052_display *d)
{
	am8052_assert_locked(d->chip);
	d->restart |= d->scroller.running;
	start_afresh(d);
}

/*
 * What is in front, its font or its windows have changed. A scroll ends here.
 * TOP and TOW must now change together, and only the handler knows that no
 * frame is about to start between the two writes.
 */
void am8052_display_rebuild(struct am8052_display *d)
{
	drop_scroll(d);
	serve_now(d, NEXT_FRAME);
}

/* Shows everything now, for when there may be no more interrupts. */
void am8052_display_force(struct am8052_display *d)
{
	drop_scroll(d);
	d->work = AM8052_WORK_A_FRAME;
	serve_now(d, AT_ONCE);
}

void am8052_display_stop(struct am8052_display *d)
{
	am8052_chip_stop(d->chip);
	give_up(d);
	wake_sleepers(d);
}

void am8052_display_changed(struct am8052_screen *screen, enum am8052_change change)
{
	switch (change) {
	case AM8052_CHANGED_TEXT:
		am8052_display_touch(screen);
		break;
	case AM8052_CHANGED_FONT:
		am8052_glyphs_load(screen);
		fallthrough;
	case AM8052_CHANGED_LAYOUT:
		am8052_display_rebuild(am8052_display_of(screen));
		break;
	case AM8052_CHANGED_GLYPHS:
		am8052_display_of(screen)->glyphs.soft_serial++;
		am8052_display_of(screen)->generation++;
		break;
	case AM8052_CHANGED_FALLBACK:
		am8052_glyphs_forget(screen);
		am8052_display_touch(screen);
		break;
	case AM8052_CHANGED_PALETTE:
		am8052_display_of(screen)->generation++;
		am8052_display_touch(screen);
		break;
	}
}

static void touch_front(struct am8052_display *d)
{
	if (am8052_front_screen(d->scene))
		am8052_display_touch(am8052_front_screen(d->scene));
}

/* A key has been pressed. The cursor does not blink until typing pauses (DECmate II, 6.1.9). */
void am8052_display_typed(struct am8052_display *d)
{
	if (!d->chip->gone && !mod_timer(&d->typing, jiffies + TYPING_PAUSE))
		touch_front(d);
}

static void typing_paused(struct timer_list *timer)
{
	struct am8052_display *d = container_of(timer, struct am8052_display, typing);

	guard(am8052)(d->chip);
	touch_front(d);
}

/* Leaves the chip stopped: whoever had it before may have left it interrupting. */
void am8052_display_init(struct am8052_display *d, struct am8052_scene *scene)
{
	d->chip = scene->chip;
	d->scene = scene;
	d->terminal_video.display = d;
	scene->terminal.video = &d->terminal_video;
	d->vt_video.display = d;
	d->vt_video.bank = 1;
	scene->vt.video = &d->vt_video;

	init_waitqueue_head(&d->wait);
	timer_setup(&d->watchdog, watchdog, 0);
	timer_setup(&d->typing, typing_paused, 0);
	d->restart = true;
	d->scroller.flood_ends = jiffies;
	am8052_lines_init(d);
	am8052_lists_init(d);
	am8052_picture_init(d->chip);

	guard(am8052)(d->chip);
	d->frame = am8052_read_frames(d->chip);
	am8052_chip_stop(d->chip);
	am8052_picture_load(d->chip);
	am8052_entries_start(d, 0);
	am8052_glyphs_keep(d, d->glyphs.taken);
	d->work = AM8052_WORK_A_FRAME;
}

int am8052_display_start(struct am8052_display *d)
{
	struct pci_dev *pdev = d->chip->pdev;
	int ret;

	if (!pdev->irq)
		return dev_err_probe(&pdev->dev, -ENXIO, "has no IRQ\n");
	ret = devm_request_irq(&pdev->dev, pdev->irq, am8052_interrupt, IRQF_SHARED,
			       KBUILD_MODNAME, d);
	if (ret)
		return dev_err_probe(&pdev->dev, ret, "cannot get IRQ %d\n", pdev->irq);
	pci_set_master(pdev);

	guard(am8052)(d->chip);
	am8052_display_rebuild(d);
	return 0;
}

void am8052_display_exit(struct am8052_display *d)
{
	scoped_guard(am8052, d->chip) {
		am8052_display_stop(d);
		am8052_mask_pin(d->chip, true);
		d->chip->gone = true;
	}
	timer_delete_sync(&d->typing);
	timer_delete_sync(&d->watchdog);
	pci_clear_master(d->chip->pdev);
}

void am8052_display_suspend(struct am8052_display *d)
{
	guard(am8052)(d->chip);
	am8052_display_stop(d);
	d->chip->suspended = true;
}

/* am8052_display_stop() marked the board as failed, so the rebuild reloads everything. */
void am8052_display_resume(struct am8052_display *d)
{
	guard(am8052)(d->chip);
	d->chip->suspended = false;
	am8052_display_rebuild(d);
}

void am8052_display_set_picture(struct am8052_display *d, const struct am8052_timing *timing,
				int width, int lines, int first_line)
{
	guard(am8052)(d->chip);
	d->picture_timing = *timing;
	if (d->picture_width != width || d->picture_lines != lines) {
		if (am8052_shown(d->scene) == AM8052_SHOWN_PICTURE) {
			am8052_chip_stop(d->chip);
			d->restart = true;
		}
		am8052_picture_link(d->chip, width, lines);
		d->picture_width = width;
		d->picture_lines = lines;
	}
	am8052_picture_pan(d->chip, first_line);
	if (!am8052_front_screen(d->scene))
		am8052_display_rebuild(d);
}

const struct am8052_timing *am8052_display_timing(const struct am8052_display *d)
{
	return &d->timing;
}

/* Kernel messages always jump: one that waits in the queue is lost in a hang. */
void am8052_display_print(struct am8052_pane *pane, const u8 *text, size_t len)
{
	struct am8052_scroller *s = &am8052_display_of(pane->screen)->scroller;

	s->printing = true;
	term_print(&pane->term, text, len);
	s->printing = false;
	am8052_view_track(pane);
}
