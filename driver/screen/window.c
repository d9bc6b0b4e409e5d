// SPDX-License-Identifier: GPL-2.0
/* Where windows may lie on the screen, and which pane has the keys */
#include <linux/cred.h>

#include "screen.h"

#define WINDOW_FLAGS	(AM8052_WINDOW_HIDDEN | AM8052_WINDOW_KEYBOARD)

/* Whether a visible window is too close for another to lie on rows @top to @bottom (3.4) */
bool am8052_window_near(const struct am8052_screen *screen, const struct am8052_pane *except,
			int top, int bottom)
{
	const struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane)
		if (am8052_is_window(pane) && !pane->hidden && pane != except &&
		    pane->rect.y <= bottom + CRTC_WINDOW_GAP &&
		    pane->rect.y + pane->rect.rows + CRTC_WINDOW_GAP > top)
			return true;
	return false;
}

/* Whether the caller may read and place a window */
bool am8052_window_permitted(const struct am8052_pane *pane, bool privileged)
{
	return privileged || uid_eq(pane->owner, current_fsuid());
}

static int check_place(const struct am8052_screen *screen, const struct am8052_pane *pane,
		       const struct am8052_window *w)
{
	const struct am8052_rect *whole = &screen->panes[0]->rect;

	if ((w->flags & ~WINDOW_FLAGS) || w->flags == WINDOW_FLAGS ||
	    w->cols < AM8052_MIN_COLS || !w->rows)
		return -EINVAL;
	if (w->col + w->cols > whole->cols || w->row + w->rows > whole->rows)
		return -ERANGE;
	if (!(w->flags & AM8052_WINDOW_HIDDEN) &&
	    am8052_window_near(screen, pane, w->row, w->row + w->rows - 1))
		return -EBUSY;
	return 0;
}

static void place(struct am8052_pane *pane, const struct am8052_window *w)
{
	struct am8052_screen *screen = pane->screen;

	pane->rect = (struct am8052_rect) { w->col, w->row, w->cols, w->rows };
	pane->hidden = w->flags & AM8052_WINDOW_HIDDEN;

	if (w->flags & AM8052_WINDOW_KEYBOARD)
		screen->focus = pane;
	else if (screen->focus == pane)
		screen->focus = screen->panes[0];
	am8052_panes_adjust(screen);
	am8052_changed(screen, AM8052_CHANGED_LAYOUT);
}

static int free_slot(const struct am8052_screen *screen)
{
	for (int slot = 1; slot < AM8052_PANES; slot++)
		if (!screen->panes[slot])
			return slot;
	return -ENOSPC;
}

/* Returns the slot for a new window, or an error. */
int am8052_window_find_room(const struct am8052_screen *screen, const struct am8052_window *window)
{
	int slot = free_slot(screen);

	am8052_assert_locked(screen->scene->chip);
	return slot < 0 ? slot : check_place(screen, NULL, window) ?: slot;
}

/* With no lock held. The pane belongs to the caller, who is charged for it. */
struct am8052_pane *am8052_window_alloc(struct am8052_screen *screen,
					const struct am8052_window *window)
{
	struct term_storage storage = { window->cols, window->rows, AM8052_HISTORY };
	struct am8052_pane *pane;

	if (window->cols < AM8052_MIN_COLS || !window->rows)
		return ERR_PTR(-EINVAL);
	if (window->cols > AM8052_MAX_COLS || window->rows > AM8052_MAX_ROWS)
		return ERR_PTR(-ERANGE);
	pane = am8052_pane_alloc(screen, storage, window->cols, window->rows);
	if (!pane)
		return ERR_PTR(-ENOMEM);
	pane->owner = current_fsuid();
	return pane;
}

int am8052_window_attach(struct am8052_pane *pane, const struct am8052_window *window)
{
	int slot = am8052_window_find_room(pane->screen, window);

	if (slot < 0)
		return slot;
	/* A window's program inherits TERM, so the window inherits the keys that go with it. */
	term_act_as_vt220(&pane->term, pane->screen->panes[0]->term.modes & TERM_VT220);
	am8052_pane_attach(pane, slot);
	place(pane, window);
	return 0;
}

/* The pane need not have been attached. */
void am8052_window_detach(struct am8052_pane *pane)
{
	struct am8052_screen *screen = pane->screen;

	am8052_assert_locked(screen->scene->chip);
	if (screen->panes[pane->slot] != pane)
		return;
	screen->panes[pane->slot] = NULL;
	if (screen->focus == pane)
		screen->focus = screen->panes[0];
	am8052_panes_adjust(screen);
	am8052_changed(screen, AM8052_CHANGED_GLYPHS);
	am8052_changed(screen, AM8052_CHANGED_LAYOUT);
}

/* The window with the lowest line that is no less than @line */
static struct am8052_pane *find_from(struct am8052_screen *screen, unsigned int line)
{
	struct am8052_pane *pane, *found = NULL;

	am8052_for_each_pane(screen, pane)
		if (am8052_is_window(pane) && pane->line >= line &&
		    (!found || pane->line < found->line))
			found = pane;
	return found;
}

struct am8052_pane *am8052_window_find(struct am8052_screen *screen, unsigned int line)
{
	struct am8052_pane *pane = find_from(screen, line);

	return pane && pane->line == line ? pane : NULL;
}

int am8052_window_get(struct am8052_screen *screen, struct am8052_window *window)
{
	const struct am8052_pane *pane = find_from(screen, window->line);

	if (!pane)
		return -ENOENT;
	*window = (struct am8052_window) {
		.line = pane->line,
		.flags = (pane->hidden ? AM8052_WINDOW_HIDDEN : 0) |
			 (pane == screen->focus ? AM8052_WINDOW_KEYBOARD : 0),
		.col = pane->rect.x, .row = pane->rect.y,
		.cols = pane->rect.cols, .rows = pane->rect.rows,
	};
	return 0;
}

int am8052_window_set(struct am8052_screen *screen, const struct am8052_window *window,
		      bool privileged, struct am8052_resize *resize)
{
	struct am8052_pane *pane = am8052_window_find(screen, window->line);
	int ret;

	if (!pane)
		return -ENOENT;
	if (!am8052_window_permitted(pane, privileged))
		return -EPERM;
	ret = check_place(screen, pane, window);
	if (!ret && (window->cols != pane->rect.cols || window->rows != pane->rect.rows))
		ret = am8052_pane_resize(pane, window->cols, window->rows, resize);
	if (!ret)
		place(pane, window);
	return ret;
}

void am8052_window_focus(struct am8052_pane *pane)
{
	am8052_assert_locked(pane->screen->scene->chip);
	pane->screen->focus = pane;
	am8052_panes_tell_focus(pane->screen);
	am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
}

void am8052_window_focus_next(struct am8052_screen *screen)
{
	int slot = screen->focus->slot;

	do
		slot = (slot + 1) % AM8052_PANES;
	while (!screen->panes[slot] || screen->panes[slot]->hidden);

	am8052_window_focus(screen->panes[slot]);
}
