// SPDX-License-Identifier: GPL-2.0
/*
 * Hardware windows. Each is a pane with a tty of its own, and lasts as long as
 * the file that opening it gave.
 */
#include <linux/anon_inodes.h>
#include <linux/capability.h>
#include <linux/cred.h>
#include <linux/module.h>

#include "am8052.h"

#define WINDOW_FLAGS	(AM8052_WINDOW_HIDDEN | AM8052_WINDOW_KEYBOARD)

/* Whether a window in sight is too near rows @top to @bottom for another (3.4) */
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
	return privileged || uid_eq(pane->port->owner, current_fsuid());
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

	if (w->cols != pane->rect.cols || w->rows != pane->rect.rows)
		am8052_pane_resize(pane, w->cols, w->rows);
	pane->rect = (struct am8052_rect) { w->col, w->row, w->cols, w->rows };
	pane->hidden = w->flags & AM8052_WINDOW_HIDDEN;

	if (w->flags & AM8052_WINDOW_KEYBOARD)
		screen->focus = pane;
	else if (screen->focus == pane)
		screen->focus = screen->panes[0];
	am8052_screen_adjust_panes(screen);
	am8052_display_rebuild(screen->am);
}

/* Under config_lock. The pane need not have been attached. */
static void remove_window(struct am8052_pane *pane)
{
	struct am8052_screen *screen = pane->screen;
	struct am8052_port *port = pane->port;
	unsigned long flags = am8052_lock(port->am);

	if (screen->panes[pane->slot] == pane) {
		screen->panes[pane->slot] = NULL;
		if (screen->focus == pane)
			screen->focus = screen->panes[0];
		am8052_glyphs_flush(screen);
		am8052_screen_adjust_panes(screen);
		am8052_display_rebuild(port->am);
	}
	port->pane = NULL;
	am8052_unlock(port->am, flags);

	am8052_port_remove(port);
	am8052_pane_free(pane);
}

/* Under config_lock */
void am8052_windows_remove(struct am8052 *am)
{
	for (int slot = 1; slot < AM8052_PANES; slot++)
		if (am->terminal.panes[slot])
			remove_window(am->terminal.panes[slot]);
}

static int owner_release(struct inode *inode, struct file *file)
{
	struct am8052_port *port = file->private_data;

	mutex_lock(&port->am->config_lock);
	if (port->pane)
		remove_window(port->pane);
	mutex_unlock(&port->am->config_lock);
	tty_port_put(&port->port);
	return 0;
}

static const struct file_operations owner_fops = {
	.owner = THIS_MODULE,
	.release = owner_release,
};

static int free_slot(const struct am8052_screen *screen)
{
	for (int slot = 1; slot < AM8052_PANES; slot++)
		if (!screen->panes[slot])
			return slot;
	return -ENOSPC;
}

/* With @pane NULL this only checks. The width can change at any time, by DECCOLM. */
static int try_attach(struct am8052_screen *screen, struct am8052_pane *pane,
		      const struct am8052_window *window)
{
	unsigned long flags = am8052_lock(screen->am);
	int slot = free_slot(screen);
	int ret = slot < 0 ? slot : check_place(screen, NULL, window);

	if (!ret && pane) {
		am8052_pane_attach(pane, slot);
		place(pane, window);
	}
	am8052_unlock(screen->am, flags);
	return ret;
}

/* Under config_lock. Returns the file that owns the window. */
struct file *am8052_window_open(struct am8052 *am, struct am8052_window *window)
{
	int ret = window->line ? -EINVAL : try_attach(&am->terminal, NULL, window);
	struct am8052_pane *pane;
	struct am8052_port *port;
	struct file *owner;

	if (ret)
		return ERR_PTR(ret);
	pane = am8052_pane_alloc(&am->terminal, window->cols, window->rows, AM8052_HISTORY);
	if (!pane)
		return ERR_PTR(-ENOMEM);
	port = am8052_port_add(pane, true);
	if (IS_ERR(port)) {
		am8052_pane_free(pane);
		return ERR_CAST(port);
	}

	ret = try_attach(&am->terminal, pane, window);
	owner = ret ? ERR_PTR(ret) : anon_inode_getfile("[am8052]", &owner_fops, port, O_RDONLY);
	if (IS_ERR(owner)) {
		remove_window(pane);
		return owner;
	}
	tty_port_get(&port->port);
	window->line = port->line;
	return owner;
}

/* The window with the lowest line that is no less than @line */
static struct am8052_pane *find_from(struct am8052_screen *screen, unsigned int line)
{
	struct am8052_pane *pane, *found = NULL;

	am8052_for_each_pane(screen, pane)
		if (am8052_is_window(pane) && pane->port->line >= line &&
		    (!found || pane->port->line < found->port->line))
			found = pane;
	return found;
}

/* This and the next two are under the lock. */
int am8052_window_get(struct am8052 *am, struct am8052_window *window)
{
	const struct am8052_pane *pane = find_from(&am->terminal, window->line);

	if (!pane)
		return -ENOENT;
	*window = (struct am8052_window) {
		.line = pane->port->line,
		.flags = (pane->hidden ? AM8052_WINDOW_HIDDEN : 0) |
			 (pane == am->terminal.focus ? AM8052_WINDOW_KEYBOARD : 0),
		.col = pane->rect.x, .row = pane->rect.y,
		.cols = pane->rect.cols, .rows = pane->rect.rows,
	};
	return 0;
}

int am8052_window_set(struct am8052 *am, const struct am8052_window *window, bool privileged)
{
	struct am8052_pane *pane = find_from(&am->terminal, window->line);
	int ret;

	if (!pane || pane->port->line != window->line)
		return -ENOENT;
	if (!am8052_window_permitted(pane, privileged))
		return -EPERM;
	ret = check_place(&am->terminal, pane, window);
	if (!ret)
		place(pane, window);
	return ret;
}

void am8052_window_focus_next(struct am8052_screen *screen)
{
	int slot = screen->focus->slot;

	do
		slot = (slot + 1) % AM8052_PANES;
	while (!screen->panes[slot] || screen->panes[slot]->hidden);

	screen->focus = screen->panes[slot];
	am8052_display_touch(screen);
}
