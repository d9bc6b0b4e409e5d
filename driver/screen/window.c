// SPDX-License-Identifier: GPL-2.0
/* Where windows may lie on the screen, and which pane has the keys */
#include <linux/cred.h>

#include "../refuse.h"
#include "internal.h"

#define WINDOW_FLAGS	(AM8052_WINDOW_HIDDEN | AM8052_WINDOW_KEYBOARD)

/* Whether a visible window is so near rows @top to @bottom that no other may lie there (3.4) */
bool am8052_window_near(const struct am8052_screen *screen, const struct am8052_pane *except,
			int top, int bottom)
{
	const struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane)
		if (am8052_is_window(pane) && !pane->put_away && pane != except &&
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

	if ((w->flags & ~WINDOW_FLAGS) || w->flags == WINDOW_FLAGS)
		return am8052_refuse(-EINVAL,
				     "a flag is unknown, or a hidden window wants the keys");
	if (w->cols < AM8052_MIN_COLS || !w->rows)
		return am8052_refuse(-EINVAL, "a window is under %dx1", AM8052_MIN_COLS);
	if (w->col + w->cols > whole->cols || w->row + w->rows > whole->rows)
		return am8052_refuse(-ERANGE, "a window reaches past the screen");
	if (!(w->flags & AM8052_WINDOW_HIDDEN) &&
	    am8052_window_near(screen, pane, w->row, w->row + w->rows - 1))
		return am8052_refuse(-EBUSY, "a window is within %d rows of another",
				     CRTC_WINDOW_GAP);
	return 0;
}

static void settle_focus(struct am8052_screen *screen)
{
	screen->focus = screen->locked ? screen->panes[0] : screen->chosen;
}

/* Shows the windows as their owners want them, unless the screen is locked. */
static void settle(struct am8052_screen *screen)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane)
		pane->hidden = am8052_is_window(pane) && (pane->put_away || screen->locked);
	settle_focus(screen);
	am8052_panes_adjust(screen);
	am8052_changed(screen, AM8052_CHANGED_LAYOUT);
}

static void place(struct am8052_pane *pane, const struct am8052_window *w)
{
	struct am8052_screen *screen = pane->screen;

	pane->rect = (struct am8052_rect) { w->col, w->row, w->cols, w->rows };
	pane->put_away = w->flags & AM8052_WINDOW_HIDDEN;

	if (w->flags & AM8052_WINDOW_KEYBOARD)
		screen->chosen = pane;
	else if (screen->chosen == pane)
		screen->chosen = screen->panes[0];
	settle(screen);
}

static int free_slot(const struct am8052_screen *screen)
{
	for (int slot = 1; slot < AM8052_PANES; slot++)
		if (!screen->panes[slot])
			return slot;
	return am8052_refuse(-ENOSPC, "there are %d windows already", AM8052_MAX_WINDOWS);
}

/* Returns the slot for a new window, or an error. */
int am8052_window_find_room(const struct am8052_screen *screen, const struct am8052_window *window)
{
	int slot = free_slot(screen);

	am8052_assert_locked(screen->scene->core);
	return slot < 0 ? slot : check_place(screen, NULL, window) ?: slot;
}

/* With no lock held, for a window that has found room. The caller owns it, and is charged. */
struct am8052_pane *am8052_window_alloc(struct am8052_screen *screen,
					const struct am8052_window *window, bool outlasts_sessions)
{
	struct term_storage storage = { window->cols, window->rows, AM8052_HISTORY };
	struct am8052_pane *pane;

	pane = am8052_pane_alloc(screen, storage, window->cols, window->rows, AM8052_GFP_CHARGED);
	if (!pane)
		return ERR_PTR(-ENOMEM);
	pane->owner = current_fsuid();
	pane->outlasts_sessions = outlasts_sessions;
	return pane;
}

int am8052_window_attach(struct am8052_pane *pane, const struct am8052_window *window)
{
	int slot = am8052_window_find_room(pane->screen, window);

	if (slot < 0)
		return slot;
	am8052_pane_attach(pane, slot);
	place(pane, window);
	return 0;
}

void am8052_window_detach(struct am8052_pane *pane)
{
	struct am8052_screen *screen = pane->screen;

	screen->panes[pane->slot] = NULL;
	if (screen->chosen == pane)
		screen->chosen = screen->panes[0];
	settle_focus(screen);
	am8052_changed(screen, AM8052_CHANGED_GLYPHS);
	settle(screen);
}

/* The window with the lowest tty number that is no less than @number */
static struct am8052_pane *find_from(struct am8052_screen *screen, unsigned int number)
{
	struct am8052_pane *pane, *found = NULL;

	am8052_for_each_pane(screen, pane)
		if (am8052_is_window(pane) && pane->tty_number >= number &&
		    (!found || pane->tty_number < found->tty_number))
			found = pane;
	return found;
}

struct am8052_pane *am8052_window_find(struct am8052_screen *screen, unsigned int number)
{
	struct am8052_pane *pane = find_from(screen, number);

	return pane && pane->tty_number == number ? pane : NULL;
}

int am8052_window_get(struct am8052_screen *screen, struct am8052_window *window)
{
	const struct am8052_pane *pane = find_from(screen, window->line);

	if (!pane)
		return -ENOENT;
	*window = (struct am8052_window) {
		.line = pane->tty_number,
		.flags = (pane->put_away ? AM8052_WINDOW_HIDDEN : 0) |
			 (pane == screen->chosen ? AM8052_WINDOW_KEYBOARD : 0),
		.col = pane->rect.x, .row = pane->rect.y,
		.cols = pane->rect.cols, .rows = pane->rect.rows,
	};
	return 0;
}

/* Whether the caller may give a window this place */
int am8052_window_check(struct am8052_screen *screen, const struct am8052_window *window,
			bool privileged)
{
	const struct am8052_pane *pane = am8052_window_find(screen, window->line);

	if (!pane)
		return am8052_refuse(-ENOENT, "no window has tty number %u", window->line);
	if (!am8052_window_permitted(pane, privileged))
		return am8052_refuse(-EPERM, "the window is another user's");
	return check_place(screen, pane, window);
}

int am8052_window_set(struct am8052_screen *screen, const struct am8052_window *window,
		      bool privileged, struct am8052_resize *resize)
{
	struct am8052_pane *pane = am8052_window_find(screen, window->line);
	int ret = am8052_window_check(screen, window, privileged);

	if (!ret && (window->cols != pane->rect.cols || window->rows != pane->rect.rows))
		ret = am8052_pane_resize(pane, window->cols, window->rows, resize);
	if (!ret)
		place(pane, window);
	return ret;
}

void am8052_window_focus(struct am8052_pane *pane)
{
	pane->screen->chosen = pane;
	settle_focus(pane->screen);
	am8052_panes_tell_focus(pane->screen);
	am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
}

void am8052_window_focus_next(struct am8052_screen *screen)
{
	int slot = screen->focus->slot;

	if (screen->locked)
		return;
	do
		slot = (slot + 1) % AM8052_PANES;
	while (!screen->panes[slot] || screen->panes[slot]->hidden);

	am8052_window_focus(screen->panes[slot]);
}

void am8052_windows_put_away(struct am8052_screen *screen)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane)
		pane->put_away = am8052_is_window(pane);
	screen->chosen = screen->panes[0];
	settle(screen);
}

void am8052_screen_give_keys(struct am8052_screen *screen, bool has_keys)
{
	screen->has_keys = has_keys;
	am8052_panes_tell_focus(screen);
}

/* A screen lock runs on the main pane, or has ended. */
void am8052_screen_lock(struct am8052_screen *screen, bool locked)
{
	struct am8052_pane *pane;

	if (screen->locked == locked)
		return;
	WRITE_ONCE(screen->locked, locked);
	am8052_for_each_pane(screen, pane) {
		am8052_view_scroll_back(pane, -pane->back);
		am8052_select_none(pane);
		am8052_pointer_hide(pane);
	}
	settle(screen);
}
