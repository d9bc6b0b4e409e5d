// SPDX-License-Identifier: GPL-2.0
/* What the tty layer knows of a tty, but tells no driver */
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
