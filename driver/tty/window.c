// SPDX-License-Identifier: GPL-2.0
/*
 * Opening and closing windows. Each is a pane with a tty of its own. It lasts until the file
 * that AM8052_OPEN_WINDOW returned is closed, or until the terminal's session ends.
 *
 * Nothing may be allocated under config_lock. So a window is made before that is taken, and
 * freed after it is let go.
 */
#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/module.h>

#include "internal.h"

static void close_window(struct am8052_pane *pane, struct am8052_closed_windows *closed)
{
	struct am8052_port *port = pane->port;

	lockdep_assert_held(&port->terminal->config_lock);
	closed->panes[closed->count] = pane;
	closed->ports[closed->count++] = port;

	guard(am8052)(pane->screen->scene->core);
	am8052_window_detach(pane);
	am8052_port_unbind(port);
}

/* Under config_lock. Windows that root's daemons opened are closed only with @all. */
void am8052_windows_close(struct am8052_terminal *terminal, bool all,
			  struct am8052_closed_windows *closed)
{
	for (int slot = 1; slot < AM8052_PANES; slot++) {
		struct am8052_pane *pane = terminal->scene->terminal.panes[slot];

		if (pane && (all || !pane->outlasts_sessions))
			close_window(pane, closed);
	}
}

/* With no lock held. Frees the panes first, since removing a device needs memory itself. */
void am8052_windows_free(struct am8052_closed_windows *closed)
{
	for (int i = 0; i < closed->count; i++)
		am8052_pane_free(closed->panes[i]);
	for (int i = 0; i < closed->count; i++)
		am8052_port_give_back(closed->ports[i]);
}

static int owner_release(struct inode *inode, struct file *file)
{
	struct am8052_terminal *terminal = file->private_data;
	struct am8052_closed_windows closed = { };
	struct am8052_pane *pane;

	scoped_guard(mutex, &terminal->config_lock)
		am8052_for_each_pane(&terminal->scene->terminal, pane)
			if (am8052_is_window(pane) && pane->port->owner == file)
				close_window(pane, &closed);
	am8052_windows_free(&closed);
	am8052_terminal_put(terminal);
	return 0;
}

static const struct file_operations owner_fops = {
	.owner = THIS_MODULE,
	.release = owner_release,
};

/* With no lock held. Whatever the result, am8052_window_finish() has to follow. */
int am8052_window_prepare(struct am8052_terminal *terminal, struct am8052_new_window *new,
			  const struct am8052_window *window, bool outlasts_sessions)
{
	struct am8052_scene *scene = terminal->scene;
	struct am8052_pane *pane;
	struct am8052_port *port;
	struct file *owner;
	int slot;

	if (window->line)
		return am8052_refuse(-EINVAL, "a new window's line must be 0");
	scoped_guard(am8052, scene->core)
		slot = am8052_window_find_room(&scene->terminal, window);
	if (slot < 0)
		return slot;

	pane = am8052_window_alloc(&scene->terminal, window, outlasts_sessions);
	if (IS_ERR(pane))
		return PTR_ERR(pane);
	new->pane = pane;

	owner = anon_inode_getfile("[am8052]", &owner_fops, terminal, O_RDONLY);
	if (IS_ERR(owner))
		return PTR_ERR(owner);
	am8052_scene_get(scene);
	new->owner = owner;

	port = am8052_port_take(true);
	if (IS_ERR(port))
		return PTR_ERR(port);
	new->port = port;
	return am8052_node_add(port, am8052_tty_driver(), NULL, 0);
}

/* Under config_lock and the board's lock. Another window may have taken the place meanwhile. */
int am8052_window_open(struct am8052_terminal *terminal, struct am8052_new_window *new,
		       struct am8052_window *window)
{
	int ret = am8052_window_attach(new->pane, window);

	if (ret)
		return ret;
	am8052_port_bind(new->port, terminal, new->pane);
	new->port->owner = new->owner;
	window->line = new->port->number;
	new->pane = NULL;
	new->port = NULL;
	return 0;
}

/* With no lock held. Returns a descriptor for the owner's file, or frees all and gives an error. */
int am8052_window_finish(struct am8052_new_window *new, int error)
{
	int fd = error ?: get_unused_fd_flags(O_CLOEXEC);

	if (new->pane)
		am8052_pane_free(new->pane);
	if (new->port)
		am8052_port_give_back(new->port);
	if (fd >= 0)
		fd_install(fd, new->owner);
	else if (new->owner)
		fput(new->owner);
	return fd;
}
