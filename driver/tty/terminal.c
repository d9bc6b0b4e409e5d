// SPDX-License-Identifier: GPL-2.0
/* Creating and removing a board's terminal */
#include <linux/sched/mm.h>

#include "internal.h"

static void typed(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
	if (!pane->port)
		return;
	am8052_session_used(pane->port->terminal);
	am8052_input_key(pane->port, bytes, len);
	if (!(pane->term.modes & TERM_NO_ECHO))
		am8052_output_echo(pane->port, bytes, len);
}

static int paste(struct am8052_pane *pane, struct am8052_clip *text, u32 ticket)
{
	if (!pane->port)
		return -EIO;
	am8052_session_used(pane->port->terminal);
	return am8052_input_paste(pane->port, text, ticket);
}

static struct tty_struct *tty_of(struct am8052_pane *pane)
{
	return pane->port ? tty_port_tty_get(&pane->port->port) : NULL;
}

const struct am8052_seat_ops am8052_tty_seat_ops = {
	.typed = typed,
	.paste = paste,
	.fill_paste = am8052_input_fill_paste,
	.give_up_pastes = am8052_input_give_up_pastes,
	.tty = tty_of,
	.zoom = am8052_terminal_zoom,
	.attention = am8052_session_kill,
};

int am8052_terminal_number(const struct am8052_terminal *terminal)
{
	return terminal->port->number;
}

/* Makes lockdep report any allocation under config_lock. */
static void forbid_allocation(struct am8052_terminal *terminal)
{
	fs_reclaim_acquire(GFP_KERNEL);
	might_lock(&terminal->config_lock);
	fs_reclaim_release(GFP_KERNEL);
}

static void remove(void *data)
{
	struct am8052_terminal *terminal = data;
	struct am8052_closed_windows closed = { };

	scoped_guard(mutex, &terminal->config_lock) {
		am8052_windows_close(terminal, true, &closed);
		guard(am8052)(terminal->scene->core);
		am8052_port_unbind(terminal->port);
	}
	cancel_work_sync(&terminal->fitting);
	am8052_session_exit(terminal);
	am8052_windows_free(&closed);
	am8052_port_give_back(terminal->port);
	/* am8052_port_lock() may have read the old pointer, and be about to lock this board. */
	synchronize_rcu();
}

struct am8052_terminal *am8052_terminal_create(struct am8052_scene *scene, struct am8052_seat *seat,
					       struct am8052_fb *fb,
					       struct am8052_programs *programs)
{
	struct am8052_terminal *terminal __free(kfree) = kzalloc_obj(*terminal);
	int ret;

	if (!terminal)
		return ERR_PTR(-ENOMEM);
	terminal->scene = scene;
	terminal->seat = seat;
	terminal->fb = fb;
	terminal->programs = programs;
	mutex_init(&terminal->config_lock);
	forbid_allocation(terminal);
	am8052_session_init(terminal);
	am8052_follow_init(terminal);

	terminal->port = am8052_port_take(false);
	if (IS_ERR(terminal->port))
		return ERR_CAST(terminal->port);
	ret = am8052_node_add(terminal->port, am8052_tty_driver(),
			      &am8052_pci_dev(scene->core)->dev, am8052_seat_vt(seat));
	if (ret) {
		am8052_port_give_back(terminal->port);
		return ERR_PTR(ret);
	}
	scoped_guard(am8052, scene->core)
		am8052_port_bind(terminal->port, terminal, scene->terminal.panes[0]);
	ret = am8052_on_unbind(scene->core, remove, terminal);
	return ret ? ERR_PTR(ret) : no_free_ptr(terminal);
}
