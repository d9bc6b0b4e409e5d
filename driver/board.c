// SPDX-License-Identifier: GPL-2.0
/* A board's state, which lasts as long as anything has it open */
#include <linux/slab.h>
#include <linux/vt_kern.h>

#include "board.h"

struct am8052 *am8052_alloc(struct pci_dev *pdev, const struct am8052_events *events)
{
	struct am8052 *am = kvzalloc_obj(*am);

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

	/* Open files can send requests to the terminal's VT, so it is let go only now. */
	if (am->seat.vc)
		tty_port_put(&am->seat.vc->port);
	kfree(am->seat.handle);
	kvfree(am->mouse.text);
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

/*
 * Under config_lock. Gives the terminal @face, or on failure frees it. With
 * @for_machine, it also becomes the default that returns when a session ends.
 */
int am8052_install_face(struct am8052 *am, struct am8052_typeface *face, bool for_machine)
{
	struct am8052_typeface *machines = am->scene.machine.face;
	struct am8052_screen *screen = &am->scene.terminal;
	unsigned long flags = am8052_lock(&am->chip);
	int ret = am8052_screen_swap_face(screen, &face);

	lockdep_assert_held(&am->config_lock);
	if (!ret && for_machine)
		am->scene.machine.face = screen->face;
	am8052_unlock(&am->chip, flags);

	if (face != machines)
		am8052_face_drop(&am->scene, machines);
	am8052_face_drop(&am->scene, face);
	return ret;
}
