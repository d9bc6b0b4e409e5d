// SPDX-License-Identifier: GPL-2.0
/*
 * The board's life, from probe to removal, and its health.
 *
 * Nothing may wait for a board that has failed: writes still go into the engine, and waits
 * give EIO. Each change of the screen tries the board again. If it answers, it is on trial,
 * with no smooth scrolling, until it has made a frame.
 */
#include <linux/vmalloc.h>

#include "internal.h"

/* How long a running chip may go without a frame */
#define STALL_TIMEOUT	(2 * HZ)

/* Drops the snapshots and the scroll queue. Stops the chip if it scrolls, or if @stop is set. */
void am8052_start_afresh(struct am8052_display *d, bool stop)
{
	am8052_assert_locked(d->core);
	if (stop || am8052_running(&d->scroller)) {
		am8052_chip_stop(d->core);
		d->stopped = true;
	}
	am8052_queue_flush(d);
	am8052_scroll_forget(d);
	am8052_snapshots_drop(d);
	d->relist = false;
}

/* Fills the screen's part of video RAM. */
void am8052_video_load(struct am8052_screen *screen)
{
	am8052_glyphs_load(screen);
	am8052_entries_reload(am8052_display_of(screen));
}

static void become(struct am8052_display *d, enum am8052_health health)
{
	bool was_working = am8052_working(d);

	/* printk may write to this very board, so a worker warns once the lock is free. */
	if (d->health == AM8052_HEALTH_WELL && health == AM8052_HEALTH_FAILED)
		queue_work(d->thread, &d->warning);
	d->health = health;

	if (!am8052_working(d)) {
		am8052_start_afresh(d, true);
		d->awake = false;
		am8052_wake_sleepers(d);
	} else if (!was_working) {
		/* The board may have been reset, and have lost its video RAM. */
		am8052_start_afresh(d, true);
		am8052_video_load(&d->scene->terminal);
		if (d->scene->vt.panes[0])
			am8052_video_load(&d->scene->vt);
		am8052_picture_load(d->core, &d->linked->picture);
		am8052_picture_write_colours(d->core, d->picture_colours);
		am8052_mask_pin(d->core, false);
	}
}

static void warn(struct work_struct *work)
{
	struct am8052_display *d = container_of(work, struct am8052_display, warning);

	dev_warn(&d->core->pdev->dev, "the board has stopped answering\n");
}

static bool settings_kept(u16 status)
{
	return status != U16_MAX && (status & MODE2_SETTINGS) == MODE2_SETTINGS;
}

/* Judges the board by its Mode Register 2. Returns whether it works. */
bool am8052_health_check(struct am8052_display *d, u16 status)
{
	if (am8052_working(d) && (d->stopped ? status == U16_MAX : !settings_kept(status)))
		become(d, AM8052_HEALTH_FAILED);
	if (d->health == AM8052_HEALTH_FAILED) {
		am8052_write(d->core, CRTC_MODE2, MODE2_SETTINGS);
		if (settings_kept(am8052_read(d->core, CRTC_MODE2)))
			become(d, AM8052_HEALTH_ON_TRIAL);
	}
	return am8052_working(d);
}

/* The chip should be running, and has made @frames since the last call. */
void am8052_health_check_frames(struct am8052_display *d, u32 frames)
{
	if (frames)
		become(d, AM8052_HEALTH_WELL);
	else if (time_after(jiffies, d->frame_jiffies + STALL_TIMEOUT))
		become(d, AM8052_HEALTH_FAILED);
}

/* Masks the pin of a board that interrupts but does not answer, since others share the IRQ. */
bool am8052_health_silence(struct am8052_display *d, u16 status)
{
	if (settings_kept(status) || !pci_check_and_mask_intx(d->core->pdev))
		return false;
	d->core->pin_masked = true;
	become(d, AM8052_HEALTH_FAILED);
	return true;
}

void am8052_display_suspend(struct am8052_display *d)
{
	guard(am8052)(d->core);
	if (am8052_powered(d))
		become(d, AM8052_HEALTH_SUSPENDED);
}

void am8052_display_resume(struct am8052_display *d)
{
	guard(am8052)(d->core);
	become(d, AM8052_HEALTH_WELL);
	am8052_display_rebuild(d);
}

/* Stops the chip, since the firmware or an earlier kernel may have left it interrupting. */
void am8052_display_init(struct am8052_display *d, struct am8052_scene *scene)
{
	d->core = scene->core;
	d->scene = scene;
	d->linked = &d->sources[AM8052_SOURCE_FB];
	d->terminal_video = (struct am8052_video) { d, 0 };
	d->vt_video = (struct am8052_video) { d, 1 };
	scene->terminal.video = &d->terminal_video;
	scene->vt.video = &d->vt_video;

	init_waitqueue_head(&d->wait);
	INIT_WORK(&d->drawing, am8052_draw_work);
	INIT_WORK(&d->warning, warn);
	timer_setup(&d->watchdog, am8052_watchdog, 0);
	timer_setup(&d->typing, am8052_typing_paused, 0);
	d->scroller.flood_ends = jiffies;
	am8052_lists_init(d);
	am8052_picture_init(d->core);

	guard(am8052)(d->core);
	d->frame = am8052_read_frames(d->core);
	am8052_start_afresh(d, true);
	am8052_entries_start(d, 0);
	am8052_glyphs_keep(d, d->glyphs.taken);
}

int am8052_display_start(struct am8052_display *d)
{
	struct pci_dev *pdev = d->core->pdev;
	struct term_cell *cells;
	int ret;

	if (!pdev->irq)
		return dev_err_probe(&pdev->dev, -ENXIO, "has no IRQ\n");
	ret = devm_request_irq(&pdev->dev, pdev->irq, am8052_interrupt, IRQF_SHARED,
			       KBUILD_MODNAME, d);
	if (ret)
		return dev_err_probe(&pdev->dev, ret, "cannot get IRQ %d\n", pdev->irq);

	cells = vmalloc_array(AM8052_LINES * TERM_MAX_COLS, sizeof(*cells));
	/* WQ_MEM_RECLAIM, or the console could freeze just when memory is short. */
	d->thread = cells ? alloc_ordered_workqueue(KBUILD_MODNAME, WQ_MEM_RECLAIM) : NULL;
	if (!d->thread) {
		vfree(cells);
		return -ENOMEM;
	}
	for (int i = 0; i < AM8052_LINES; i++) {
		d->lines[i].cells = cells + i * TERM_MAX_COLS;
		d->lines[i].data = &d->core->dma->lines[i];
	}
	pci_set_master(pdev);
	am8052_display_resume(d);
	return 0;
}

void am8052_display_exit(struct am8052_display *d)
{
	scoped_guard(am8052, d->core) {
		become(d, AM8052_HEALTH_OFF);
		am8052_mask_pin(d->core, true);
		d->core->gone = true;
	}
	timer_delete_sync(&d->typing);
	timer_delete_sync(&d->watchdog);
	destroy_workqueue(d->thread);
	vfree(d->lines[0].cells);
	pci_clear_master(d->core->pdev);
}
