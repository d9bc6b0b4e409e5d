// SPDX-License-Identifier: GPL-2.0
/*
 * The login session that has a board's terminal as its controlling terminal. When it
 * ends, its text, settings and windows are wiped, so that the next user finds none.
 *
 * The tty layer reports neither the start nor the end of a session. But the exit of its
 * leader hangs the tty up, and a new session is noticed at its first ioctl.
 */
#include <linux/sched/signal.h>

#include "../board.h"

static int restore_settings(struct am8052 *am, bool wipe)
{
	struct am8052_screen *screen = &am->scene.terminal;
	struct am8052_typeface *face = screen->face;
	unsigned long flags = am8052_lock(&am->chip);
	int ret;

	if (wipe) {
		am8052_pane_wipe(screen->panes[0]);
		am8052_front_uncover(&am->scene);
	}
	ret = am8052_settings_apply(screen, &am->scene.machine);
	am8052_unlock(&am->chip, flags);
	am8052_face_drop(&am->scene, face);
	return ret;
}

static void return_keys(struct am8052 *am)
{
	unsigned long flags = am8052_lock(&am->chip);

	am8052_window_focus(am->scene.terminal.panes[0]);
	am8052_unlock(&am->chip, flags);
}

/* Returns whether it has wiped the screen and reset the settings. */
static bool end_session(struct am8052 *am, struct am8052_port *port)
{
	lockdep_assert_held(&am->config_lock);
	put_pid(am->session.leader);
	am->session.leader = NULL;

	am8052_windows_remove(am, false);
	return_keys(am);
	if (!READ_ONCE(am->session.used) && !am->session.configured)
		return false;
	am->session.configured = false;
	WRITE_ONCE(am->session.used, false);

	kvfree(am->mouse.text);
	am->mouse = (struct am8052_mouse) { };
	am8052_port_discard(port, true);
	/* If the windows of root's daemons do not fit the default size, remove them too. */
	if (restore_settings(am, true)) {
		am8052_windows_remove(am, true);
		restore_settings(am, false);
	}
	am8052_port_forget_size(port);
	return true;
}

/* Some logins give the terminal to a session that their child leads. */
static bool is_child_of(struct pid *child, struct pid *parent)
{
	struct task_struct *task;
	bool found;

	rcu_read_lock();
	task = pid_task(child, PIDTYPE_PID);
	found = task && task_tgid(rcu_dereference(task->real_parent)) == parent;
	rcu_read_unlock();
	return found;
}

/*
 * Notices a new session, and ends the old one if no hangup has: a session can also lose
 * the terminal by TIOCNOTTY or TIOCSCTTY. This also undoes settings made between
 * sessions, which the last user can do while they still own the device node.
 */
static void follow_leader(struct am8052 *am, struct tty_struct *tty)
{
	struct pid *leader;

	spin_lock_irq(&tty->ctrl.lock);
	leader = get_pid(tty->ctrl.session);
	spin_unlock_irq(&tty->ctrl.lock);
	if (!leader)
		return;

	if (!am->session.leader ? am->session.configured :
	    am->session.leader != leader && !is_child_of(leader, am->session.leader))
		end_session(am, am8052_port_of(tty));
	put_pid(am->session.leader);
	am->session.leader = leader;
}

/* Under config_lock. Windows have no sessions to speak of: they belong to their openers. */
static bool is_terminal(const struct am8052_port *port)
{
	return port->pane && !am8052_is_window(port->pane);
}

/* For each ioctl. This and the next take config_lock. */
void am8052_session_check(struct tty_struct *tty)
{
	struct am8052_port *port = am8052_port_of(tty);
	struct am8052 *am = port->am;

	if (READ_ONCE(tty->ctrl.session) != READ_ONCE(am->session.leader)) {
		mutex_lock(&am->config_lock);
		if (is_terminal(port))
			follow_leader(am, tty);
		mutex_unlock(&am->config_lock);
	}
}

/* What the tty layer itself remembers of a session */
static void reset_tty(struct tty_struct *tty)
{
	tty_ldisc_flush(tty);
	clear_bit(TTY_EXCLUSIVE, &tty->flags);

	down_write(&tty->termios_rwsem);
	tty->termios = tty->driver->init_termios;
	up_write(&tty->termios_rwsem);

	spin_lock_irq(&tty->flow.lock);
	tty->flow.tco_stopped = false;
	spin_unlock_irq(&tty->flow.lock);
	start_tty(tty);
}

/* May be called more than once for a hangup. */
void am8052_session_hangup(struct tty_struct *tty)
{
	struct am8052_port *port = am8052_port_of(tty);
	struct am8052 *am = port->am;
	bool wiped = false, login;

	mutex_lock(&am->config_lock);
	if (is_terminal(port)) {
		follow_leader(am, tty);
		/* A leader that hangs up without exiting is login(1), calling vhangup(). */
		login = am->session.leader == task_tgid(current) && !(current->flags & PF_EXITING);
		if (am->session.configured || (am->session.leader && !login))
			wiped = end_session(am, port);
		if (login)
			am8052_session_used(am);
	}
	mutex_unlock(&am->config_lock);

	if (wiped) {
		reset_tty(tty);
		am8052_seat_reset(am, tty);
	}
}

/* The secure attention key: kills whatever could read the keys. Takes the board's lock. */
void am8052_session_kill(struct am8052 *am)
{
	struct am8052_screen *screen = &am->scene.terminal;
	struct tty_struct *ttys[AM8052_PANES];
	unsigned long flags = am8052_lock(&am->chip);
	struct am8052_pane *pane;
	int count = 0;

	am8052_for_each_pane(screen, pane)
		if (!pane->machines || pane == screen->focus)
			ttys[count++] = am8052_pane_tty(pane);
	am8052_window_focus(screen->panes[0]);
	am8052_front_uncover(&am->scene);
	am8052_unlock(&am->chip, flags);
	am8052_session_used(am);

	while (count--) {
		if (!ttys[count])
			continue;
		do_SAK(ttys[count]);
		flush_work(&ttys[count]->SAK_work);
		tty_kref_put(ttys[count]);
	}
}

/* AM8052_RESET, under config_lock. With @builtin, the defaults that root set are reset too. */
int am8052_reset_settings(struct am8052 *am, struct am8052_typeface *builtin)
{
	struct am8052_settings old = am->scene.machine;
	int ret;

	lockdep_assert_held(&am->config_lock);
	if (!builtin)
		return restore_settings(am, false);

	am8052_settings_init(&am->scene.machine, &am->first_mode, builtin);
	if (old.face == am->scene.terminal.face)
		old.face = NULL;
	ret = restore_settings(am, false);
	if (ret) {
		old.face = old.face ?: am->scene.terminal.face;
		swap(old, am->scene.machine);
	}
	am8052_face_drop(&am->scene, old.face);
	return ret;
}
