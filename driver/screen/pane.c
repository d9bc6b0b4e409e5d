// SPDX-License-Identifier: GPL-2.0
/* A pane: a terminal engine, whose callbacks become events of the scene */
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "internal.h"

static struct am8052_pane *pane_of(struct term *t)
{
	return container_of(t, struct am8052_pane, term);
}

/* The engine also calls back from term_init(), before the pane is on its screen. */
static bool attached(const struct am8052_pane *pane)
{
	return pane->screen->panes[pane->slot] == pane;
}

static const struct am8052_events *events(const struct am8052_pane *pane)
{
	return pane->screen->scene->events;
}

static void pane_reply(struct term *t, const u8 *bytes, size_t len)
{
	am8052_reply(pane_of(t), bytes, len);
}

static void pane_bell(struct term *t)
{
	events(pane_of(t))->bell(pane_of(t));
}

static void pane_flash(struct term *t)
{
	events(pane_of(t))->flash(pane_of(t));
}

static void pane_copy(struct term *t, const u8 *bytes, size_t len, bool first, bool last)
{
	events(pane_of(t))->copy(pane_of(t), bytes, len, first, last);
}

static void pane_scroll(struct term *t, int top, int bottom, bool up)
{
	struct am8052_pane *pane = pane_of(t);

	top = max(top - pane->view_y, 0);
	bottom = min(bottom - pane->view_y, pane->rect.rows - 1);
	if (top <= bottom)
		events(pane)->scrolling(pane, top, bottom, up);
}

static void pane_scroll_part(struct term *t, int count)
{
	struct am8052_pane *pane = pane_of(t);
	struct am8052_rect part;

	part.x = max(t->left - pane->view_x, 0);
	part.y = max(t->top - pane->view_y, 0);
	part.cols = min(t->right + 1 - pane->view_x, pane->rect.cols) - part.x;
	part.rows = min(t->bottom + 1 - pane->view_y, pane->rect.rows) - part.y;
	if (part.cols > 0 && part.rows > 0)
		events(pane)->part_scrolling(pane, part, min(abs(count), part.rows), count > 0);
}

static void pane_rearranged(struct term *t)
{
	struct am8052_pane *pane = pane_of(t);

	if (!attached(pane))
		return;
	pane->back = 0;
	am8052_select_none(pane);
	events(pane)->jumped(pane);

	/* DECCOLM has changed the page's width, so the screen's follows. */
	if (!t->setup.fixed_width && pane->rect.cols != t->cols) {
		pane->rect.cols = t->cols;
		am8052_panes_adjust(pane->screen);
	}
}

static void pane_restyled(struct term *t)
{
	if (attached(pane_of(t)))
		am8052_changed(pane_of(t)->screen, AM8052_CHANGED_GLYPHS);
}

static const struct term_ops pane_ops = {
	.reply = pane_reply,
	.bell = pane_bell,
	.scroll = pane_scroll,
	.scroll_part = pane_scroll_part,
	.rearranged = pane_rearranged,
	.restyled = pane_restyled,
	.flash = pane_flash,
	.copy = pane_copy,
};

/* @storage says how much to allocate. */
struct am8052_pane *am8052_pane_alloc(struct am8052_screen *screen, struct term_storage storage,
				      int cols, int rows, gfp_t gfp)
{
	struct am8052_pane *pane = kvzalloc_obj(*pane, gfp);

	if (!pane)
		return NULL;
	storage.memory = am8052_storage_alloc(term_storage_size(&storage), gfp);
	if (!storage.memory) {
		kvfree(pane);
		return NULL;
	}

	pane->screen = screen;
	pane->rect.cols = cols;
	pane->rect.rows = rows;
	pane->scroll = screen->scene->first.scroll;
	term_init(&pane->term, &pane_ops, &storage, cols, rows);
	am8052_view_reset(pane);
	return pane;
}

/* A program's output. Returns how many of the bytes the engine took in one go. */
size_t am8052_pane_write(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
	len = term_write(&pane->term, bytes, len);
	am8052_view_track(pane);
	events(pane)->written(pane, len);
	return len;
}

/* Starts the pane's engine anew, with no text, history, modes or soft font. */
void am8052_pane_wipe(struct am8052_pane *pane)
{
	struct term *t = &pane->term;
	struct term_storage storage = t->storage;
	bool allow_checksum = t->setup.allow_checksum;

	events(pane)->jumped(pane);
	am8052_select_none(pane);
	am8052_pointer_hide(pane);
	term_init(t, &pane_ops, &storage, pane->rect.cols, pane->rect.rows);
	t->setup.allow_checksum = allow_checksum;
	am8052_view_reset(pane);
	am8052_view_track(pane);
	am8052_panes_adjust(pane->screen);
	am8052_changed(pane->screen, AM8052_CHANGED_GLYPHS);
	am8052_changed(pane->screen, AM8052_CHANGED_LAYOUT);
}

/* @port is the pane's tty, or NULL. */
void am8052_pane_set_port(struct am8052_pane *pane, struct am8052_port *port, unsigned int number)
{
	pane->port = port;
	pane->tty_number = number;
}

/* The keys go to one pane, and only while the terminal's VT is in the foreground. */
void am8052_panes_tell_focus(struct am8052_screen *screen)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane)
		term_set_focus(&pane->term, screen->has_keys && pane == screen->focus);
}

static struct term_tiles *fit_tiles(struct am8052_screen *screen)
{
	struct am8052_scene *scene = screen->scene;

	if (screen != &scene->terminal)
		return NULL;
	term_tiles_fit(&scene->tiles, am8052_pixel_memory(scene->core) + AM8052_PIXELS_TILES,
		       AM8052_TILE_DOTS, screen->face->width, screen->face->height);
	return &scene->tiles;
}

/*
 * Passes the font's size, the palette and the focus on to each engine, and its size to its tty.
 * Every change of the layout comes this way, so this also has the screen fitted to the display.
 */
void am8052_panes_adjust(struct am8052_screen *screen)
{
	struct am8052_pane *main = screen->panes[0], *pane;
	bool fixed = main->rect.cols != main->term.cols || main->rect.rows != main->term.rows;

	am8052_for_each_pane(screen, pane) {
		pane->term.setup.cell_width = screen->face->width;
		pane->term.setup.cell_height = screen->face->height;
		pane->term.setup.palette = screen->palette.rgb;
		pane->term.setup.tiles = fit_tiles(screen);
		pane->term.setup.fixed_width = true;
		fixed |= am8052_is_window(pane);
		events(pane)->resized(pane);
	}
	main->term.setup.fixed_width = fixed;
	am8052_panes_tell_focus(screen);
	am8052_screen_choose_zoom(screen);
	am8052_scene_refit(screen->scene);
}

void am8052_pane_attach(struct am8052_pane *pane, int slot)
{
	am8052_assert_locked(pane->screen->scene->core);
	pane->slot = slot;
	pane->screen->panes[slot] = pane;
	am8052_panes_adjust(pane->screen);
}

void am8052_pane_free(struct am8052_pane *pane)
{
	vfree(pane->term.storage.memory);
	vfree(pane->term.storage.ring);
	kvfree(pane);
}
