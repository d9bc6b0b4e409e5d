// SPDX-License-Identifier: GPL-2.0
/* Creating a scene, counting its references and freeing it */
#include <linux/slab.h>

#include "internal.h"

/* @scene is zeroed. The caller gets the first reference. */
void am8052_scene_init(struct am8052_scene *scene, struct am8052_core *core,
		       struct am8052_display *display, const struct am8052_events *events)
{
	kref_init(&scene->ref);
	scene->core = core;
	scene->display = display;
	scene->events = events;
	scene->terminal.scene = scene;
	scene->vt.scene = scene;
	mutex_init(&scene->resizing);
}

void am8052_scene_get(struct am8052_scene *scene)
{
	kref_get(&scene->ref);
}

void am8052_scene_free(struct am8052_scene *scene)
{
	am8052_typeface_put(scene->first.face);
	am8052_typeface_put(scene->machine.face);
	am8052_screen_free(&scene->terminal);
	am8052_screen_free(&scene->vt);
	kvfree(scene->fallback);
}

static void release(struct kref *ref)
{
	struct am8052_scene *scene = container_of(ref, struct am8052_scene, ref);

	scene->events->release(scene);
}

void am8052_scene_put(struct am8052_scene *scene)
{
	kref_put(&scene->ref, release);
}

struct am8052_fallback *am8052_scene_set_fallback(struct am8052_scene *scene,
						  struct am8052_fallback *font)
{
	swap(scene->fallback, font);
	am8052_changed(&scene->terminal, AM8052_CHANGED_FALLBACK);
	return font;
}
