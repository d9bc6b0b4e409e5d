// SPDX-License-Identifier: GPL-2.0
/*
 * Finding where a write() begins and ends, so that no frame shows part of one.
 *
 * A driver never sees a write whole: the tty layer cuts it into chunks of 2 KiB,
 * and n_tty into lines. But the tty's atomic_write_lock is held for all of it,
 * and write_wait is woken when that is let go. So we wait there, as poll() does.
 *
 * The lock of that wait queue comes before the board's. Both cover a watch.
 */
#include "../board.h"

/* Under the lock of the wait queue */
static void finish(struct am8052_write_watch *watch)
{
	unsigned long flags = am8052_lock(watch->chip);

	list_del(&watch->entry.entry);
	watch->tty = NULL;
	WRITE_ONCE(watch->writer, NULL);
	if (*watch->pane)
		am8052_write_ends(*watch->pane);
	am8052_unlock(watch->chip, flags);
}

static int woken(struct wait_queue_entry *entry, unsigned int mode, int flags, void *key)
{
	struct am8052_write_watch *watch = container_of(entry, struct am8052_write_watch, entry);

	/* The mutex may have gone straight to another writer. */
	if (!mutex_is_locked(&watch->tty->atomic_write_lock) ||
	    (in_task() && current == watch->writer))
		finish(watch);
	return 0;
}

/* *@pane is the pane that is written to, or NULL. It is read under the board's lock. */
void am8052_write_watch_init(struct am8052_write_watch *watch, struct am8052_chip *chip,
			     struct am8052_pane **pane)
{
	*watch = (struct am8052_write_watch) { .chip = chip, .pane = pane };
	init_waitqueue_func_entry(&watch->entry, woken);
}

/* Call this before each piece of output, with no spinlock held. */
void am8052_write_watch(struct am8052_write_watch *watch, struct tty_struct *tty)
{
	unsigned long flags;

	/* Echo and kernel messages are no part of a write. */
	if (READ_ONCE(watch->writer) == current || !in_task() || irqs_disabled() ||
	    (current->flags & PF_KTHREAD))
		return;

	spin_lock_irq(&tty->write_wait.lock);
	flags = am8052_lock(watch->chip);
	if (mutex_is_locked(&tty->atomic_write_lock) && *watch->pane &&
	    (!watch->tty || watch->tty == tty)) {
		/* The last writer may be done, and not yet have woken the queue. */
		if (watch->tty)
			am8052_write_ends(*watch->pane);
		else
			__add_wait_queue(&tty->write_wait, &watch->entry);
		watch->tty = tty;
		WRITE_ONCE(watch->writer, current);
		am8052_write_begins(*watch->pane);
	}
	am8052_unlock(watch->chip, flags);
	spin_unlock_irq(&tty->write_wait.lock);
}

/* Call before freeing a watch whose tty may live on. The caller must have stopped all output. */
void am8052_write_watch_cancel(struct am8052_write_watch *watch)
{
	unsigned long flags = am8052_lock(watch->chip);
	/* The writer keeps the tty open until it has woken the queue. */
	struct tty_struct *tty = tty_kref_get(watch->tty);

	am8052_unlock(watch->chip, flags);
	if (!tty)
		return;
	spin_lock_irq(&tty->write_wait.lock);
	if (watch->tty)
		finish(watch);
	spin_unlock_irq(&tty->write_wait.lock);
	tty_kref_put(tty);
}
