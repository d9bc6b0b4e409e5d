// SPDX-License-Identifier: GPL-2.0
/*
 * The board's health.
 *
 * Nothing may wait for a board that has failed: sources go on changing, and waits give EIO. Each
 * such change tries the board again. If it answers, it is on trial until it has made a frame.
 */
#include "internal.h"

/* How long a running chip may go without a frame */
#define STALL_TIMEOUT	(2 * HZ)

bool am8052_working(const struct am8052_core *core)
{
	return core->health >= AM8052_HEALTH_ON_TRIAL;
}

bool am8052_well(const struct am8052_core *core)
{
	return core->health == AM8052_HEALTH_WELL;
}

void am8052_health_become(struct am8052_core *core, enum am8052_health health)
{
	bool was_working = am8052_working(core);

	/* printk may write to this very board, so a worker warns once the lock is free. */
	if (am8052_well(core) && health == AM8052_HEALTH_FAILED)
		schedule_work(&core->warning);
	core->health = health;
	if (was_working && am8052_working(core))
		return;

	am8052_chip_stop(core);
	am8052_hand_over(core, core->shown);
	if (am8052_working(core)) {
		core->linked = NULL;
		am8052_announce(core, &(struct am8052_news) { AM8052_NEWS_RESET });
		am8052_mask_pin(core, false);
	} else {
		core->awake = false;
		wake_up_all(&core->wait);
	}
	if (am8052_monitor_watch(core, am8052_working(core)))
		am8052_announce(core, &(struct am8052_news) { AM8052_NEWS_DISPLAY });
}

/*
 * Whether the source that is shown may give the chip a kernel message now. It may on a suspended
 * board, whose interrupts stay off. Before a kexec, that is safe only once a panic has ended it.
 */
bool am8052_chip_can_show(struct am8052_core *core)
{
	u16 mode1;

	if (core->health != AM8052_HEALTH_SUSPENDED)
		return am8052_working(core);
	if (core->leaving && !core->panicked)
		return false;
	mode1 = am8052_read(core, CRTC_MODE1);
	if (mode1 == U16_MAX)
		return false;
	if (!(mode1 & MODE1_DE)) {
		/* The PCI core forbids DMA before a kexec, and sleep may have reset the board. */
		pci_set_master(core->pdev);
		am8052_chip_stop(core);
		am8052_hand_over(core, core->shown);
		am8052_announce(core, &(struct am8052_news) { AM8052_NEWS_RESET });
	}
	return true;
}

void am8052_health_warn(struct work_struct *work)
{
	struct am8052_core *core = container_of(work, struct am8052_core, warning);

	dev_warn(&core->pdev->dev, "the board has stopped answering\n");
}

static bool settings_kept(const struct am8052_core *core, u16 status)
{
	return (status & ~MODE2_SIP & ~MODE2_INTERRUPTS) == am8052_mode2_settings(core);
}

/* Judges the board by its Mode Register 2. Returns whether it works. */
bool am8052_health_check(struct am8052_core *core, u16 status)
{
	if (am8052_working(core) &&
	    (core->stopped ? status == U16_MAX : !settings_kept(core, status)))
		am8052_health_become(core, AM8052_HEALTH_FAILED);
	if (core->health == AM8052_HEALTH_FAILED) {
		am8052_write(core, CRTC_MODE2, am8052_mode2_settings(core));
		if (settings_kept(core, am8052_read(core, CRTC_MODE2)))
			am8052_health_become(core, AM8052_HEALTH_ON_TRIAL);
	}
	return am8052_working(core);
}

/* The chip should be running, and has made @frames since the last call. */
void am8052_health_check_frames(struct am8052_core *core, u32 frames)
{
	if (frames)
		am8052_health_become(core, AM8052_HEALTH_WELL);
	else if (time_after(jiffies, core->frame_jiffies + STALL_TIMEOUT))
		am8052_health_become(core, AM8052_HEALTH_FAILED);
}

/* Masks the pin of a board that interrupts but does not answer, since others share the IRQ. */
bool am8052_health_silence(struct am8052_core *core, u16 status)
{
	if (settings_kept(core, status) || !pci_check_and_mask_intx(core->pdev))
		return false;
	core->pin_masked = true;
	am8052_health_become(core, AM8052_HEALTH_FAILED);
	return true;
}
