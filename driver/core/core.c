// SPDX-License-Identifier: GPL-2.0
/* The board's life: its start, sleep and removal */
#include "internal.h"

/* @core is zeroed, but for its device and memories. */
void am8052_core_init(struct am8052_core *core)
{
	spin_lock_init(&core->lock);
	INIT_LIST_HEAD(&core->sources);
	INIT_WORK(&core->warning, am8052_health_warn);
	timer_setup(&core->watchdog, am8052_watchdog, 0);
	init_waitqueue_head(&core->wait);
	ATOMIC_INIT_NOTIFIER_HEAD(&core->drm.interrupts);
	am8052_pictures_init(core);
	core->shown = &core->black.source;
	core->foreground = (struct am8052_foreground) { .vt = -1, .ground = &core->black.source };

	/* The firmware or an earlier kernel may have left the chip interrupting. */
	guard(am8052)(core);
	core->frame = readl(core->regs + BOARD_FRAMES);
	am8052_chip_stop(core);
	am8052_monitor_watch(core, false);
}

/* For good. No source is served after this. */
static void stop(void *data)
{
	struct am8052_core *core = data;

	scoped_guard(am8052, core) {
		am8052_health_become(core, AM8052_HEALTH_OFF);
		am8052_hand_over(core, &core->black.source);
		am8052_mask_pin(core, true);
		core->gone = true;
	}
	timer_delete_sync(&core->watchdog);
	flush_work(&core->warning);
	pci_clear_master(core->pdev);
}

/* Shows @ground until the core is told of the foreground VT. */
int am8052_core_start(struct am8052_core *core, struct am8052_source *ground)
{
	struct pci_dev *pdev = core->pdev;
	int ret;

	if (!pdev->irq)
		return dev_err_probe(&pdev->dev, -ENXIO, "has no IRQ\n");
	ret = devm_request_irq(&pdev->dev, pdev->irq, am8052_interrupt, IRQF_SHARED,
			       KBUILD_MODNAME, core);
	if (ret)
		return dev_err_probe(&pdev->dev, ret, "cannot get IRQ %d\n", pdev->irq);

	pci_set_master(pdev);
	scoped_guard(am8052, core) {
		core->foreground.ground = ground;
		am8052_hand_over(core, ground);
	}
	am8052_core_resume(core);
	return am8052_on_unbind(core, stop, core);
}

void am8052_core_suspend(struct am8052_core *core)
{
	guard(am8052)(core);
	if (am8052_powered(core))
		am8052_health_become(core, AM8052_HEALTH_SUSPENDED);
}

void am8052_core_resume(struct am8052_core *core)
{
	guard(am8052)(core);
	am8052_health_become(core, AM8052_HEALTH_WELL);
	am8052_serve_now(core, false);
}

/* Stops the chip, or it would go on reading memory that belongs to the next kernel. */
void am8052_core_leave(struct am8052_core *core)
{
	scoped_guard(am8052, core)
		core->leaving = true;
	am8052_core_suspend(core);
}
