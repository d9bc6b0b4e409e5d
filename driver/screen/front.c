// SPDX-License-Identifier: GPL-2.0
/* What is in front */
#include "screen.h"

enum am8052_shown am8052_shown(const struct am8052_scene *scene)
{
	const struct am8052_front *f = &scene->front;

	if (f->page == AM8052_PAGE_TTY)
		return AM8052_SHOWN_TERMINAL;
	if (f->blanked)
		return AM8052_SHOWN_BLANK;
	return f->picture || !f->has_vts ? AM8052_SHOWN_PICTURE : AM8052_SHOWN_VT;
}

/* NULL if the front is not text */
struct am8052_screen *am8052_front_screen(struct am8052_scene *scene)
{
	switch (am8052_shown(scene)) {
	case AM8052_SHOWN_TERMINAL:
		return &scene->terminal;
	case AM8052_SHOWN_VT:
		return &scene->vt;
	default:
		return NULL;
	}
}

void am8052_show(struct am8052_scene *scene, unsigned int page)
{
	struct am8052_front *f = &scene->front;
	bool changed = f->page != page;

	f->page = page;
	f->page_behind = page;
	f->keys_stay = false;
	if (changed)
		am8052_changed(&scene->terminal, AM8052_CHANGED_LAYOUT);
}
