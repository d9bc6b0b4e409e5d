// SPDX-License-Identifier: GPL-2.0
/* What the tty layer knows of a tty, but tells no driver */
#include <linux/sched/signal.h>

#include "shim.h"

/* The session whose controlling terminal @tty is, or NULL. Give it back with put_pid(). */
struct pid *am8052_tty_get_session(struct tty_struct *tty)
{
	struct pid *session = NULL;

	scoped_guard(spinlock_irqsave, &tty->ctrl.lock)
		session = get_pid(tty->ctrl.session);
	return session;
}

/* Whether a program waits for input on @tty, or has it as controlling terminal */
bool am8052_tty_has_reader(struct tty_struct *tty)
{
	return READ_ONCE(tty->ctrl.session) || wq_has_sleeper(&tty->read_wait);
}

/* Whether another task waits for the present write() to end. A wrong answer only delays one. */
static bool has_waiting_writer(struct tty_struct *tty)
{
	struct mutex *lock = &tty->atomic_write_lock;

	/* Either kind of mutex notes its sleepers in the lowest bit of its owner. */
#ifdef CONFIG_PREEMPT_RT
	return (unsigned long)READ_ONCE(lock->rtmutex.owner) & 1;
#elif defined(CONFIG_MUTEX_SPIN_ON_OWNER)
	return (atomic_long_read(&lock->owner) & 1) || osq_is_locked(&lock->osq);
#else
	return atomic_long_read(&lock->owner) & 1;
#endif
}

/*
 * If another task waits to write, ends the caller's write() as a signal would: with a short count,
 * or a restart if nothing has been taken.
 */
void am8052_tty_yield_to_writers(struct tty_struct *tty)
{
	if (has_waiting_writer(tty))
		restart_syscall();
}

/* Whether Ctrl-C, or a change of the tty's settings, waits for the writer to leave the driver */
bool am8052_tty_pause_is_wanted(struct tty_struct *tty)
{
	return rwsem_is_contended(&tty->termios_rwsem);
}

/* Sleeps until a writer has left the driver. It looks for a signal before it comes back. */
void am8052_tty_wait_for_pause(struct tty_struct *tty)
{
	down_write(&tty->termios_rwsem);
	up_write(&tty->termios_rwsem);
}

/* Makes @tty as it is when first opened, although hung-up files may keep it alive. Sleeps. */
void am8052_tty_reset(struct tty_struct *tty)
{
	struct ktermios termios = tty->driver->init_termios;

	tty_ldisc_flush(tty);
	tty_set_termios(tty, &termios);
	clear_bit(TTY_EXCLUSIVE, &tty->flags);
	scoped_guard(spinlock_irq, &tty->flow.lock)
		tty->flow.tco_stopped = false;
	start_tty(tty);
}

/* Kills whatever has @tty open, as the secure attention key does, and waits for that. */
void am8052_tty_attention(struct tty_struct *tty)
{
	do_SAK(tty);
	flush_work(&tty->SAK_work);
}
