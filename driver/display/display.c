// SPDX-License-Identifier: GPL-2.0
/* Making the display, and adding its two sources to the core */
#include <linux/vmalloc.h>

#include "internal.h"

struct am8052_source *am8052_screen_source(const struct am8052_screen *screen)
{
	return &am8052_text_source_of(screen)->source;
}

void am8052_display_read_counters(struct am8052_display *d, struct am8052_counters *counters)
{
	am8052_read_counters(d->core, counters);
	guard(am8052)(d->core);
	counters->relinks += d->relinks;
	counters->late_relinks += d->late_relinks;
	counters->jumps = d->jumps;
}

static void notice(struct am8052_source *source, const struct am8052_news *news)
{
	struct am8052_screen *screen = am8052_screen_of(source);

	if (news->kind == AM8052_NEWS_DISPLAY)
		am8052_scene_refit(screen->scene);
	if (news->kind != AM8052_NEWS_RESET || !screen->panes[0])
		return;
	am8052_glyphs_load(screen);
	am8052_entries_reload(am8052_display_of(screen));
}

static void add_source(struct am8052_screen *screen, const char *name)
{
	struct am8052_text_source *text = am8052_text_source_of(screen);

	text->screen = screen;
	text->source.name = name;
	text->source.ops = &am8052_text_ops;
	text->source.notice = notice;
	am8052_source_add(&text->source, screen->scene->core);
}

struct am8052_display *am8052_display_alloc(void)
{
	return vzalloc(sizeof(struct am8052_display));
}

static void stop(void *data)
{
	struct am8052_display *d = data;

	scoped_guard(am8052, d->core) {
		am8052_source_remove(&d->sources[0].source);
		am8052_source_remove(&d->sources[1].source);
	}
	timer_delete_sync(&d->typing);
	destroy_workqueue(d->thread);
}

/* Call before the scene gets its screens. The core must start later, so that it stops first. */
int am8052_display_start(struct am8052_scene *scene)
{
	struct am8052_display *d = scene->display;

	d->scene = scene;
	d->core = scene->core;
	d->dma = am8052_dma_window(d->core);
	/* WQ_MEM_RECLAIM, or the console could freeze just when memory is short. */
	d->thread = alloc_ordered_workqueue(KBUILD_MODNAME, WQ_MEM_RECLAIM);
	if (!d->thread)
		return -ENOMEM;
	INIT_WORK(&d->drawing, am8052_draw_work);
	timer_setup(&d->typing, am8052_typing_paused, 0);
	d->scroller.flood_ends = jiffies;
	am8052_lists_init(d);
	am8052_stopgap_init(d);
	d->unlinked = true;

	scoped_guard(am8052, d->core) {
		am8052_entries_start(d, 0);
		am8052_glyphs_keep(d, d->glyphs.taken);
		add_source(&scene->terminal, "terminal");
		add_source(&scene->vt, "vt");
	}
	return am8052_on_unbind(d->core, stop, d);
}
