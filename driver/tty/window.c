// SPDX-License-Identifier: GPL-2.0
/*
 * The life of a window. Each is a pane with a tty of its own, and lasts as long
 * as the file that opening it gave, or until the terminal's session ends.
 */
#include <linux/anon_inodes.h>
#include <linux/module.h>

#include "../board.h"

static void remove_window(struct am8052_pane *pane)
{
	struct am8052_port *port = pane->port;
	unsigned long flags;

	lockdep_assert_held(&port->am->config_lock);
	flags = am8052_lock(&port->am->chip);
	am8052_window_detach(pane);
	port->pane = NULL;
	am8052_unlock(&port->am->chip, flags);

	am8052_port_remove(port);
	am8052_pane_free(pane);
}

/* Under config_lock. Windows that root's daemons opened are removed only with @all. */
void am8052_windows_remove(struct am8052 *am, bool all)
{
	for (int slot = 1; slot < AM8052_PANES; slot++) {
		struct am8052_pane *pane = am->scene.terminal.panes[slot];

		if (pane && (all || !pane->machines))
			remove_window(pane);
	}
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

/* Under config_lock. Returns the file that owns the window. */
struct file *am8052_window_open(struct am8052 *am, struct am8052_window *window, bool machines)
{
	struct am8052_screen *screen = &am->scene.terminal;
	struct am8052_pane *pane;
	struct am8052_port *port;
	unsigned long flags;
	struct file *owner;
	int ret;

	flags = am8052_lock(&am->chip);
	ret = window->line ? -EINVAL : am8052_window_find_room(screen, window);
	am8052_unlock(&am->chip, flags);
	if (ret < 0)
		return ERR_PTR(ret);

	pane = am8052_pane_alloc(screen, window->cols, window->rows, AM8052_HISTORY);
	if (!pane)
		return ERR_PTR(-ENOMEM);
	pane->owner = current_fsuid();
	pane->machines = machines;
	port = am8052_port_add(pane, true);
	if (IS_ERR(port)) {
		am8052_pane_free(pane);
		return ERR_CAST(port);
	}

	/* The room may have gone meanwhile: DECCOLM can change the width at any time. */
	flags = am8052_lock(&am->chip);
	ret = am8052_window_attach(pane, window);
	if (!ret)
		port->pane = pane;
	am8052_unlock(&am->chip, flags);

	owner = ret ? ERR_PTR(ret) : anon_inode_getfile("[am8052]", &owner_fops, port, O_RDONLY);
	if (IS_ERR(owner)) {
		remove_window(pane);
		return owner;
	}
	tty_port_get(&port->port);
	window->line = port->line;
	return owner;
}
