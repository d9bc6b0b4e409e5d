// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the chip up to date, once a frame.
 *
 * The first change after a pause is handed over at once and turns the vertical
 * interrupt on. Further changes only set a flag for the handler. When it finds
 * nothing to do, it turns the interrupt off again.
 */
#include <linux/interrupt.h>
#include <linux/io.h>

#include "am8052.h"

#define MODE2_SETTINGS	(MODE2_CUE | MODE2_XY_PIN_PART | MODE2_NV | MODE2_IES)

/* How long to wait for an interrupt before looking, and for any frame at all */
#define POLL_INTERVAL	(HZ / 10)
#define STALL_TIMEOUT	(2 * HZ)

enum am8052_front am8052_front(const struct am8052 *am)
{
	const struct am8052_display *d = &am->display;

	if (d->page == AM8052_PAGE_TTY)
		return AM8052_FRONT_TERMINAL;
	if (d->blanked)
		return AM8052_FRONT_BLANK;
	return d->picture || !am->has_vts ? AM8052_FRONT_PICTURE : AM8052_FRONT_VT;
}

/* NULL if the front is not text */
struct am8052_screen *am8052_front_screen(struct am8052 *am)
{
	switch (am8052_front(am)) {
	case AM8052_FRONT_TERMINAL:
		return &am->terminal;
	case AM8052_FRONT_VT:
		return &am->vt;
	default:
		return NULL;
	}
}

/*
 * The counter goes up at vertical blank, before the chip takes its pointers.
 * So once it has moved, the chip has left the lists of before the last flip.
 */
static bool settled(const struct am8052 *am)
{
	return am->display.frame != am->display.flip_frame;
}

/* Returns how many have passed since the last look. */
static u32 count_frames(struct am8052 *am)
{
	struct am8052_display *d = &am->display;
	u32 frames = readl(am->regs + BOARD_FRAMES) - d->frame;

	d->frame += frames;
	/* A reset of the board sets the counter back. */
	if (frames <= S32_MAX)
		am->counters.frames += frames;
	if (frames || !d->awake)
		d->frame_jiffies = jiffies;
	return frames;
}

static void write_hard_pointer(struct am8052 *am, u8 reg, const void *head)
{
	am8052_write_pointer(am, reg, head);
	count_frames(am);
	am->display.flip_frame = am->display.frame;
	am->counters.flips++;
}

/* Makes a layer's spare list the live one. */
void am8052_flip(struct am8052 *am, enum am8052_layer_id id)
{
	struct am8052_layer *layer = &am->display.layers[id];
	const void *old = am8052_list_head(&layer->lists[layer->live], id);
	const void *head = am8052_list_head(&layer->lists[!layer->live], id);

	layer->live ^= 1;
	if (head || old)
		write_hard_pointer(am, id == AM8052_BACKGROUND ? CRTC_TOP_HARD : CRTC_TOW_HARD,
				   head);
}

static void show_layer(struct am8052_screen *screen, enum am8052_layer_id layer)
{
	struct am8052_list *list = am8052_build_spare(screen, layer, 0, NULL);

	if (layer == AM8052_BACKGROUND)
		am8052_update_main_block(screen, list, am8052_scroll_control(screen->am));
	am8052_flip(screen->am, layer);
}

static void show_graphics(struct am8052 *am)
{
	struct am8052_layer *windows = &am->display.layers[AM8052_WINDOWS];

	am8052_list_release(&windows->lists[!windows->live]);
	am8052_flip(am, AM8052_WINDOWS);
	write_hard_pointer(am, CRTC_TOP_HARD, am8052_front(am) == AM8052_FRONT_BLANK ?
			   &am->dma->blank_main : &am->dma->picture_main);
}

/* The chip must have left the spare lists, except one that is scrolling. */
static void show_front(struct am8052 *am)
{
	struct am8052_screen *screen = am8052_front_screen(am);
	struct am8052_scroller *s = &am->scroller;
	u16 redefined = screen ? ATTR_SCRIPTS : ATTR_REDEFINABLE;

	am->display.dirty = false;
	if (am->display.redefined != redefined)
		am8052_write(am, CRTC_REDEFINITION, redefined);
	am->display.redefined = redefined;

	if (!screen) {
		show_graphics(am);
	} else if (s->running) {
		show_layer(screen, s->layer == AM8052_WINDOWS ? AM8052_BACKGROUND : AM8052_WINDOWS);
	} else if (s->count) {
		am8052_scroll_start(screen);
	} else {
		show_layer(screen, AM8052_BACKGROUND);
		show_layer(screen, AM8052_WINDOWS);
	}
	am->display.edit_frame = am->display.frame;
}

static void wanted_timing(struct am8052 *am, struct am8052_timing *timing)
{
	struct am8052_screen *screen = am8052_front_screen(am);

	if (screen)
		am8052_screen_timing(screen, timing);
	else
		*timing = am->display.picture_timing;
}

/* Returns whether the chip had to be stopped, for a new raster or on request. */
static bool reprogram(struct am8052 *am)
{
	struct am8052_display *d = &am->display;
	struct am8052_timing timing;

	wanted_timing(am, &timing);
	if (!d->restart && !memcmp(&timing, &d->timing, sizeof(timing)))
		return false;

	am8052_chip_stop(am);
	am8052_queue_flush(am);
	am8052_scroll_forget(am);
	am8052_chip_setup(am, &timing);
	d->timing = timing;
	d->redefined = 0;
	d->restart = false;
	d->dirty = true;
	d->frame_jiffies = jiffies;
	return true;
}

static bool busy(const struct am8052 *am)
{
	return am->display.dirty || am->scroller.running || am->scroller.count;
}

/* Clears IPV, and IPS if it is in @served. */
static void acknowledge(struct am8052 *am, u16 served)
{
	u16 mode2 = MODE2_SETTINGS | (am->display.awake ? MODE2_IEV : 0);

	/* Read again, to leave as little time as can be for IPS to get lost in. */
	if (am->scroller.running && !(served & MODE2_IPS))
		mode2 |= am8052_read(am, CRTC_MODE2) & MODE2_IPS;
	am8052_write(am, CRTC_MODE2, mode2);
}

/* Nothing may wait for a board that does not answer. The next change tries again. */
static void give_up(struct am8052 *am)
{
	am->display.failed = true;
	am->display.restart = true;
	am->display.awake = false;
	am8052_queue_flush(am);
	am8052_scroll_forget(am);
}

static bool settings_kept(u16 status)
{
	return status != U16_MAX && (status & MODE2_SETTINGS) == MODE2_SETTINGS;
}

/* A board that answers again may have been reset, and lost its video RAM. */
static bool recover(struct am8052 *am)
{
	am8052_write(am, CRTC_MODE2, MODE2_SETTINGS);
	if (!settings_kept(am8052_read(am, CRTC_MODE2)))
		return false;

	am8052_screen_load(&am->terminal);
	if (am->has_vts)
		am8052_screen_load(&am->vt);
	am8052_picture_load(am);
	am8052_mask_pin(am, false);
	am->display.failed = false;
	return true;
}

enum urgency {
	NEXT_FRAME,	/* leave the flip to the handler */
	WHEN_SETTLED,
	AT_ONCE,	/* even into a list that the chip is reading */
};

static void serve(struct am8052 *am, u16 status, enum urgency urgency)
{
	struct am8052_screen *screen = am8052_front_screen(am);
	struct am8052_display *d = &am->display;
	bool stopped;
	u32 frames;

	if (status == U16_MAX || !(settings_kept(status) || d->restart))
		give_up(am);
	if (d->failed && !recover(am))
		return;
	frames = count_frames(am);
	stopped = reprogram(am);
	d->stalled &= !frames || stopped;

	if (screen) {
		am8052_view_pan(screen->panes[0], frames);
		if (d->dirty)
			am8052_lines_refresh(screen);
		if (am->scroller.running)
			am8052_scroll_serve(screen, status, frames);
	}
	/* One more frame, to keep a stream of changes down to one flip in each */
	d->awake = busy(am) || d->waiters;

	if (busy(am) && (d->dirty || !am->scroller.running) &&
	    (stopped || urgency == AT_ONCE || (urgency == WHEN_SETTLED && settled(am))))
		show_front(am);
	if (screen && screen->lookups < 0) {
		d->dirty = true;
		d->awake = true;
	}
	if (stopped)
		am8052_chip_start(am);
	acknowledge(am, status);

	if (d->awake)
		mod_timer(&d->watchdog, jiffies + POLL_INTERVAL);
}

static void serve_now(struct am8052 *am, enum urgency urgency)
{
	if (!am->suspended)
		serve(am, am8052_read(am, CRTC_MODE2), urgency);
}

static void wake_sleepers(struct am8052 *am)
{
	am8052_ports_resume(am);
	if (am->display.waiters)
		wake_up_all(&am->display.wait);
}

irqreturn_t am8052_interrupt(int irq, void *data)
{
	struct am8052 *am = data;
	unsigned long flags = am8052_lock(am);
	u16 status = am->suspended ? 0 : am8052_read(am, CRTC_MODE2);
	bool vertical = (status & MODE2_IEV) && (status & MODE2_IPV);
	bool scroll = (status & MODE2_IES) && (status & MODE2_IPS);
	bool ours = (vertical || scroll) && status != U16_MAX;

	if (ours) {
		am->counters.vertical_interrupts += vertical;
		am->counters.scroll_interrupts += scroll;
		serve(am, status, WHEN_SETTLED);
		wake_sleepers(am);
	} else if (!settings_kept(status) && !am->gone && !am->suspended &&
		   pci_check_and_mask_intx(am->pdev)) {
		/* Nothing else would end this interrupt, and others share the line. */
		am->pin_masked = true;
		give_up(am);
		wake_sleepers(am);
		ours = true;
	}
	am8052_unlock(am, flags);
	return IRQ_RETVAL(ours);
}

/* Stands in for interrupts that do not come. */
static void watchdog(struct timer_list *timer)
{
	struct am8052 *am = container_of(timer, struct am8052, display.watchdog);
	struct am8052_display *d = &am->display;
	unsigned long flags = am8052_lock(am);

	if (d->awake) {
		am->counters.polls++;
		serve_now(am, WHEN_SETTLED);
		if (time_after(jiffies, d->frame_jiffies + STALL_TIMEOUT)) {
			d->stalled = true;
			am8052_chip_stop(am);
			give_up(am);
		}
		wake_sleepers(am);
	}
	am8052_unlock(am, flags);
}

/* Something on @screen has changed. */
void am8052_display_touch(struct am8052_screen *screen)
{
	struct am8052 *am = screen->am;

	if (am8052_front_screen(am) == screen) {
		am->display.dirty = true;
		if (!am->display.awake)
			serve_now(am, WHEN_SETTLED);
	}
}

static void drop_scroll(struct am8052 *am)
{
	am->display.restart |= am->scroller.running;
	am->display.dirty = true;
	am8052_queue_flush(am);
	am8052_scroll_forget(am);
}

/*
 * What is in front, its font or its windows have changed. A scroll ends here.
 * TOP and TOW must now change together, and only the handler knows that no
 * frame is about to start between the two writes.
 */
void am8052_display_rebuild(struct am8052 *am)
{
	drop_scroll(am);
	serve_now(am, NEXT_FRAME);
}

/* Shows everything now, for when there may be no more interrupts. */
void am8052_display_force(struct am8052 *am)
{
	drop_scroll(am);
	serve_now(am, AT_ONCE);
}

void am8052_display_stop(struct am8052 *am)
{
	am8052_chip_stop(am);
	give_up(am);
	wake_sleepers(am);
}

void am8052_show(struct am8052 *am, unsigned int page)
{
	struct am8052_display *d = &am->display;
	bool changed = d->page != page;

	d->page = page;
	d->page_behind = page;
	d->keys_stay = false;
	if (changed)
		am8052_display_rebuild(am);
}

void am8052_read_counters(struct am8052 *am, struct am8052_counters *counters)
{
	unsigned long flags = am8052_lock(am);

	/* While it is awake, the handler needs to see the frames go by itself. */
	if (!am->display.awake && !am->gone && !am->suspended)
		count_frames(am);
	*counters = am->counters;
	am8052_unlock(am, flags);
}

static bool frame_passed(struct am8052 *am, const void *since)
{
	return am->display.frame != *(const u32 *)since;
}

/* An edit is in the frame after the one that it was made in. */
static bool at_rest(struct am8052 *am, const void *arg)
{
	const struct am8052_display *d = &am->display;
	const struct am8052_port *port = arg;

	return (port->stopped || kfifo_is_empty(&port->output)) && !busy(am) &&
	       d->frame - d->edit_frame >= 2 && d->frame - d->flip_frame >= 2;
}

static bool scrolled(struct am8052 *am, const void *port)
{
	const struct am8052_pane *pane = ((const struct am8052_port *)port)->pane;

	return !pane || !(pane->term.modes & TERM_SMOOTH) || !am8052_queue_involves(pane);
}

/* Returns 1 if @done, 0 if not yet, or an error. */
static int check(struct am8052 *am, bool (*done)(struct am8052 *, const void *), const void *arg)
{
	unsigned long flags = am8052_lock(am);
	int ret = am->display.failed && !am->suspended ? -EIO : done(am, arg);

	am8052_unlock(am, flags);
	return ret;
}

static int wait_until(struct am8052 *am, bool (*done)(struct am8052 *, const void *),
		      const void *arg, u32 *start_frame, long timeout)
{
	struct am8052_display *d = &am->display;
	unsigned long flags;
	int ret = 0;

	flags = am8052_lock(am);
	d->waiters++;
	serve_now(am, NEXT_FRAME);
	*start_frame = d->frame;
	am8052_unlock(am, flags);

	timeout = wait_event_interruptible_timeout(d->wait, (ret = check(am, done, arg)), timeout);

	flags = am8052_lock(am);
	d->waiters--;
	am8052_unlock(am, flags);

	if (timeout <= 0)
		return timeout ?: -ETIMEDOUT;
	return min(ret, 0);
}

int am8052_wait_frame(struct am8052 *am, long timeout)
{
	u32 frame;

	return wait_until(am, frame_passed, &frame, &frame, timeout);
}

int am8052_wait_scrolled(struct am8052_port *port, long timeout)
{
	u32 frame;

	/* Every tcsetattr() comes here, so do not wake the chip for nothing. */
	if (check(port->am, scrolled, port))
		return 0;
	return wait_until(port->am, scrolled, port, &frame, timeout);
}

int am8052_wait_rest(struct am8052_port *port, long timeout)
{
	u32 frame;

	return wait_until(port->am, at_rest, port, &frame, timeout);
}

void am8052_display_init(struct am8052 *am)
{
	struct am8052_display *d = &am->display;

	init_waitqueue_head(&d->wait);
	timer_setup(&d->watchdog, watchdog, 0);
	d->restart = true;
	d->frame = readl(am->regs + BOARD_FRAMES);
	am->scroller.flood_ends = jiffies;
	am8052_lines_init(am);
	am8052_lists_init(am);
}
