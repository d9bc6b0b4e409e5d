// SPDX-License-Identifier: GPL-2.0
/*
 * The terminal's seat among Linux's virtual terminals (VTs).
 *
 * The VT switch is Linux's one arbiter of screen and keyboard: locks, X and
 * logind all rely on it. So each board's terminal stands on a VT of its own.
 * Showing the terminal is a switch to that VT, which can be refused, and the
 * keys that Linux gives to that VT are the terminal's.
 *
 * The console lock covers @seats and each seat's memory of the foreground.
 */
#include <linux/kd.h>
#include <linux/major.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/vt_kern.h>

#include "../board.h"

/* Linux switches to the last VT for a suspend. */
#define USABLE_VTS	(MAX_NR_CONSOLES - 1)

/*
 * Linux tells nobody that it has refused a switch. So this is how long to wait
 * for one, and how long if the program in front (VT_PROCESS) has yet to answer.
 */
#define SWITCH_TIMEOUT	(2 * HZ)
#define ANSWER_TIMEOUT	(10 * HZ)

static unsigned int first_vt = 12;
module_param_named(terminal_vt, first_vt, uint, 0444);
MODULE_PARM_DESC(terminal_vt, "The virtual terminal that the first board's terminal stands on (default: 12)");

static struct am8052 *seats[MAX_NR_CONSOLES];

/* The board whose terminal stands on VT number @vt, or NULL */
struct am8052 *am8052_seated_on(int vt)
{
	return READ_ONCE(seats[vt]);
}

static void tell_front(struct am8052_chip *chip, const void *arg)
{
	struct am8052 *am = am8052_of_chip(chip);
	const struct vc_data *vc = arg;
	const struct am8052 *seated = am8052_seated_on(vc->vc_num);
	bool graphics = vc->vc_mode == KD_GRAPHICS;

	if (vc->vc_num == am->seat.foreground) {
		am8052_front_graphics(&am->scene, graphics);
		return;
	}
	WRITE_ONCE(am->seat.foreground, vc->vc_num);
	WRITE_ONCE(am->seat.switches, am->seat.switches + 1);
	if (!seated)
		am->seat.last_linux_vt = vc->vc_num;
	am8052_front_switched(&am->scene, !seated ? AM8052_FOREGROUND_LINUX :
			      seated == am ? AM8052_FOREGROUND_OWN : AM8052_FOREGROUND_OTHER_BOARD,
			      graphics);
}

/* Catches up with the foreground VT and its mode. Under the console lock; printk comes here. */
void am8052_seat_update(struct am8052 *am)
{
	const struct vc_data *vc = vc_cons[fg_console].d;
	bool switched = vc && vc->vc_num != am->seat.foreground;

	if (switched || (vc && (vc->vc_mode == KD_GRAPHICS) != am->scene.front.graphics))
		am8052_run_for_printk(&am->chip, tell_front, vc);
	if (switched)
		wake_up_all(&am->seat.switched);
}

static int vt_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct am8052 *am = container_of(notifier, struct am8052, seat.vt_notifier);
	const struct vt_notifier_param *param = data;

	if (event == VT_UPDATE)
		am8052_seat_update(am);
	else if (param->vc == am->seat.vc && (!in_task() || READ_ONCE(am->seat.writer) != current))
		am->seat.spoilt = true;
	return NOTIFY_DONE;
}

/*
 * Linux calls a VT notifier twice for each character, which slows every VT by a sixth.
 * So ours is taken off while one of Linux's own VTs is in front on this board. vt.c,
 * which draws them, calls this before anything happens that the seat has to hear of.
 * Under the console lock; printk comes here.
 */
void am8052_seat_listen(struct am8052 *am)
{
	if (!am->seat.listening && am8052_seated_on(am->seat.number) == am) {
		am->seat.listening = true;
		am->seat.spoilt = true;
		register_vt_notifier(&am->seat.vt_notifier);
	}
}

/* Under the console lock. This sleeps. */
void am8052_seat_stop_listening(struct am8052 *am)
{
	if (am->seat.listening)
		unregister_vt_notifier(&am->seat.vt_notifier);
	am->seat.listening = false;
}

/*
 * Whether the keys that come to the terminal's VT are the terminal's. A program
 * can put that VT into graphics mode through /dev/tty0. They are then that
 * program's, at whichever of the two ttys it reads.
 */
bool am8052_seat_has_keys(struct am8052 *am)
{
	struct vc_data *vc = am->seat.vc;
	struct tty_struct *tty;
	bool vt_is_read;

	if (READ_ONCE(vc->vc_mode) != KD_GRAPHICS || READ_ONCE(am->seat.mode_set_on_terminal))
		return true;
	tty = tty_port_tty_get(&vc->port);
	vt_is_read = tty && !L_ICANON(tty);
	tty_kref_put(tty);
	return !vt_is_read && READ_ONCE(am->scene.front.cover) == AM8052_COVER_PROGRAM;
}

static bool is_foreground_tty(struct am8052 *am, struct tty_struct *tty)
{
	int foreground = READ_ONCE(am->seat.foreground);

	if (!tty)
		return false;
	if (am8052_tty_is_ours(tty))
		return am8052_port_of(tty)->am == am && foreground == am->seat.number;
	return tty_devnum(tty) == MKDEV(TTY_MAJOR, foreground + 1);
}

/*
 * The caller's process group on the terminal that has the keys, or NULL. Its
 * parents count too, since sudo gives a command a pty of its own. The result is
 * only for comparing.
 */
const struct pid *am8052_callers_job(struct am8052 *am)
{
	const struct pid *job = NULL;

	rcu_read_lock();
	for (struct task_struct *task = current; !job && task->pid;
	     task = rcu_dereference(task->real_parent)) {
		struct sighand_struct *sighand = rcu_dereference(task->sighand);

		if (!sighand)
			break;
		spin_lock_irq(&sighand->siglock);
		if (rcu_access_pointer(task->sighand) == sighand &&
		    is_foreground_tty(am, task->signal->tty))
			job = task_pgrp(task);
		spin_unlock_irq(&sighand->siglock);
	}
	rcu_read_unlock();
	return job;
}

static bool being_asked(int vt)
{
	const struct vc_data *vc;
	bool asked;

	console_lock();
	vc = vc_cons[fg_console].d;
	asked = vc && vc->vt_mode.mode == VT_PROCESS && vc->vt_newvt == vt;
	console_unlock();
	return asked;
}

/* VT_WAITACTIVE can return in mid-switch. Taking the console lock waits for the switch to end. */
static bool is_foreground(int vt)
{
	bool found;

	console_lock();
	found = fg_console == vt;
	console_unlock();
	return found;
}

/* Switches as chvt does. The caller has been found to have the right. */
static int switch_to(struct am8052 *am, int vt)
{
	unsigned long give_up = jiffies + ANSWER_TIMEOUT;
	long left;
	int ret;

	if (is_foreground(vt))
		return 0;
	ret = am8052_seat_activate(am, vt);
	if (ret)
		return ret;

	do
		left = wait_event_interruptible_timeout(am->seat.switched,
							READ_ONCE(am->seat.foreground) == vt,
							SWITCH_TIMEOUT);
	while (!left && being_asked(vt) && time_before(jiffies, give_up));

	if (left < 0)
		return -EINTR;
	return left || READ_ONCE(am->seat.foreground) == vt ? 0 : -EBUSY;
}

static int show_terminal(struct am8052 *am)
{
	int ret = switch_to(am, am->seat.number);
	unsigned long flags;

	if (ret)
		return ret;
	console_lock();
	do_unblank_screen(0);
	am8052_seat_update(am);
	flags = am8052_lock(&am->chip);
	if (am->scene.front.has_vts && am->scene.front.graphics)
		ret = -EBUSY;
	else
		am8052_front_uncover(&am->scene);
	am8052_unlock(&am->chip, flags);
	console_unlock();
	return ret;
}

/* The other page is the last picture, or else the last of Linux's own VTs. */
static int show_other_page(struct am8052 *am)
{
	const struct am8052_front *front = &am->scene.front;
	const struct pid *job = am8052_callers_job(am);
	unsigned long flags = am8052_lock(&am->chip);
	bool picture = front->picture_waits || !front->has_vts;
	int vt = am->seat.last_linux_vt;

	if (picture)
		am8052_front_draw(&am->scene, job);
	am8052_unlock(&am->chip, flags);
	return picture ? 0 : switch_to(am, vt);
}

/* Returns -EBUSY if a lock, or the program in front, refuses. Takes its own locks. */
int am8052_show_page(struct am8052 *am, unsigned int page)
{
	return page == AM8052_PAGE_TTY ? show_terminal(am) : show_other_page(am);
}

/* A reference to its port makes a VT count as in use, so it is neither given out nor freed. */
static bool claim(struct am8052 *am, int vt)
{
	struct vc_data *vc;

	console_lock();
	vc = seats[vt] ? NULL : vc_cons[vt].d;
	if (vc) {
		tty_port_get(&vc->port);
		am->seat.vc = vc;
		am->seat.handle->driver_data = vc;
		WRITE_ONCE(seats[vt], am);
		am8052_seat_listen(am);
		am8052_seat_update(am);
	}
	console_unlock();
	return vc;
}

int am8052_seat_add(struct am8052 *am)
{
	am->seat.foreground = -1;
	am->seat.vt_notifier.notifier_call = vt_event;
	init_waitqueue_head(&am->seat.switched);
	if (!first_vt || first_vt > USABLE_VTS)
		return -EINVAL;

	for (int vt = first_vt - 1; vt < USABLE_VTS; vt++) {
		int ret;

		am->seat.number = vt;
		ret = am8052_seat_open(am);
		if (ret || claim(am, vt))
			return ret;
	}
	return -ENOSPC;
}

/* Switches away first, so that the keys do not go to an abandoned VT. */
void am8052_seat_remove(struct am8052 *am)
{
	if (READ_ONCE(am->seat.foreground) == am->seat.number)
		switch_to(am, am->seat.last_linux_vt);

	console_lock();
	am8052_seat_stop_listening(am);
	WRITE_ONCE(seats[am->seat.number], NULL);
	console_unlock();
}
