// SPDX-License-Identifier: GPL-2.0
/* A board's state, which lasts as long as anything has it open */
#include <linux/slab.h>

#include "board.h"

struct am8052 *am8052_alloc(struct pci_dev *pdev, const struct am8052_events *events)
{
	struct am8052 *am = kvzalloc(sizeof(*am), GFP_KERNEL);

	if (!am)
		return NULL;
	kref_init(&am->ref);
	mutex_init(&am->config_lock);
	spin_lock_init(&am->chip.lock);
	am->chip.pdev = pdev;
	am->scene.chip = &am->chip;
	am->scene.events = events;
	am->scene.terminal.scene = &am->scene;
	am->scene.vt.scene = &am->scene;
	return am;
}

void am8052_get(struct am8052 *am)
{
	kref_get(&am->ref);
}

static void am8052_release(struct kref *ref)
{
	struct am8052 *am = container_of(ref, struct am8052, ref);

	put_pid(am->session.leader);
	if (am->scene.machine.face != am->scene.terminal.face)
		kvfree(am->scene.machine.face);
	am8052_screen_free(&am->scene.terminal);
	am8052_screen_free(&am->scene.vt);
	kvfree(am->scene.fallback);
	kvfree(am);
}

void am8052_put(struct am8052 *am)
{
	kref_put(&am->ref, am8052_release);
}

/* Sets up one of the board's two screens, and its part of video RAM. */
int am8052_screen_add(struct am8052_screen *screen, int cols, int rows, int history)
{
	int ret = am8052_screen_init(screen, cols, rows, history);
	unsigned long flags;

	if (ret)
		return ret;
	flags = am8052_lock(screen->scene->chip);
	am8052_video_load(screen);
	am8052_unlock(screen->scene->chip, flags);
	return 0;
}
