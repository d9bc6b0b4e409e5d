// SPDX-License-Identifier: GPL-2.0
/*
 * The login session that has a board's terminal as its controlling terminal. When it
 * ends, its text, picture, settings and windows are cleared, so that the next user finds none.
 *
 * A hangup ends a session, and the exit of its leader makes one. The tty layer does not report
 * the start of a session, so that is noticed at its first ioctl or its hangup. The end may be
 * noticed where nothing may sleep, so a worker does the clearing. The hangup, an open and an
 * ioctl wait for it.
 */
#include "internal.h"

/* Cancels any sequence, and resets the rendition */
#define PLAIN	"\030\033[m"

void am8052_session_used(struct am8052_terminal *terminal)
{
	terminal->session.used = true;
}

void am8052_session_configured(struct am8052_terminal *terminal)
{
	terminal->session.configured = true;
}

/* This and the next are under the board's lock. @next has the terminal now, or is NULL. */
static void note_end(struct am8052_terminal *terminal, struct tty_struct *tty, struct pid *next)
{
	struct am8052_session *s = &terminal->session;

	if (s->used || s->configured) {
		am8052_tell_logout(terminal->scene->core, am8052_seat_vt(terminal->seat), s->leader,
				   next);
		if (!s->leftovers.tty)
			s->leftovers.tty = tty_kref_get(tty);
	}
	s->used = false;
	s->configured = false;
	schedule_work(&s->work);
}

/*
 * Notices a new session. If no hangup has ended the old one, this does so once its leader has
 * gone: a leader that lives has only handed the terminal on, as some login programs do to their
 * child. An ordinary user's settings go in either case, also those made between sessions.
 */
static void follow_leader(struct am8052_terminal *terminal, struct tty_struct *tty,
			  struct pid *leader)
{
	struct am8052_session *s = &terminal->session;

	if (!leader || leader == s->leader)
		return;
	if (s->configured || (s->leader && !pid_has_task(s->leader, PIDTYPE_PID)))
		note_end(terminal, tty, leader);
	/* A session that throws the others out and then comes back is more than a prompt. */
	if (leader == s->hung_up)
		s->used = true;
	put_pid(s->leader);
	s->leader = get_pid(leader);
}

/* In any context. It may come more than once for a hangup. */
void am8052_session_hangup(struct tty_struct *tty)
{
	struct pid *leader __free(pid_ref) = am8052_tty_get_session(tty);
	struct am8052_port *port = am8052_port_of(tty);
	struct am8052_session *s;

	CLASS(am8052_bound, bound)(port);
	if (!bound.pane || port->is_window)
		return;
	s = &port->terminal->session;
	follow_leader(port->terminal, tty, leader);
	if (s->leader || s->configured) {
		note_end(port->terminal, tty, NULL);
		put_pid(s->hung_up);
		s->hung_up = s->leader;
		s->leader = NULL;
	}
	s->leftovers.hung_up = s->leftovers.tty;
	/* A boot log that is not wiped may end in bold, which the next prompt must not inherit. */
	am8052_pane_write(bound.pane, PLAIN, strlen(PLAIN));
}

/* Under config_lock */
static void wipe_terminal(struct am8052_terminal *terminal, struct am8052_closed_windows *closed)
{
	struct am8052_scene *scene = terminal->scene;
	int ret;

	am8052_output_discard(terminal->port, true);
	scoped_guard(am8052, scene->core)
		ret = am8052_settings_end_session(scene);
	if (!ret)
		return;
	/* The windows of root's daemons do not fit the machine's size, so they go too. */
	am8052_windows_close(terminal, true, closed);
	guard(am8052)(scene->core);
	am8052_settings_restore(scene, false, NULL);
}

static void clear_leftovers(struct am8052_terminal *terminal, const struct am8052_leftovers *left)
{
	struct am8052_closed_windows closed = { };

	scoped_guard(mutex, &terminal->config_lock) {
		if (READ_ONCE(terminal->port->terminal) != terminal)
			return;
		am8052_windows_close(terminal, false, &closed);
		if (left->tty)
			wipe_terminal(terminal, &closed);
		guard(am8052)(terminal->scene->core);
		am8052_window_focus(terminal->scene->terminal.panes[0]);
	}
	am8052_windows_free(&closed);
	if (!left->tty)
		return;

	am8052_input_discard(left->tty);
	am8052_fb_finish_logouts(terminal->fb);
	am8052_seat_reset(terminal->seat, left->tty);
	am8052_port_forget_size(terminal->port);
	/* Without a hangup, the next session has already set the tty up, so leave that alone. */
	if (left->hung_up)
		am8052_tty_reset(left->tty);
}

static void clear_work(struct work_struct *work)
{
	struct am8052_terminal *terminal = container_of(work, struct am8052_terminal, session.work);
	struct am8052_leftovers left = { };

	scoped_guard(am8052, terminal->scene->core)
		swap(left, terminal->session.leftovers);
	clear_leftovers(terminal, &left);
	tty_kref_put(left.tty);
}

/* Returns when nothing is left of the sessions that have ended. Sleeps. */
void am8052_session_clear(struct am8052_terminal *terminal)
{
	flush_work(&terminal->session.work);
}

/* For each ioctl on the terminal's own tty */
void am8052_session_check(struct am8052_terminal *terminal, struct tty_struct *tty)
{
	struct pid *leader __free(pid_ref) = am8052_tty_get_session(tty);

	scoped_guard(am8052, terminal->scene->core)
		if (READ_ONCE(terminal->port->terminal) == terminal)
			follow_leader(terminal, tty, leader);
	am8052_session_clear(terminal);
}

/* The secure attention key: kills whatever could read the keys. Sleeps. */
void am8052_session_kill(struct am8052_screen *screen)
{
	struct tty_struct *ttys[AM8052_PANES];
	struct am8052_pane *pane;
	int count = 0;

	scoped_guard(am8052, screen->scene->core) {
		am8052_for_each_pane(screen, pane) {
			if (!pane->port || (pane->outlasts_sessions && pane != screen->chosen))
				continue;
			ttys[count++] = tty_port_tty_get(&pane->port->port);
			am8052_session_used(pane->port->terminal);
		}
		am8052_window_focus(screen->panes[0]);
		am8052_tell_key(screen->scene->core, NULL);
	}
	while (count--) {
		if (ttys[count])
			am8052_tty_attention(ttys[count]);
		tty_kref_put(ttys[count]);
	}
}

void am8052_session_init(struct am8052_terminal *terminal)
{
	INIT_WORK(&terminal->session.work, clear_work);
}

/* Call once the terminal's port is unbound, so that no more sessions can end */
void am8052_session_exit(struct am8052_terminal *terminal)
{
	am8052_session_clear(terminal);
	put_pid(terminal->session.leader);
	put_pid(terminal->session.hung_up);
}
