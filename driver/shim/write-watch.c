// SPDX-License-Identifier: GPL-2.0
/*
 * A console driver gets a write() to a VT in pieces, and is not told which is the last. But after
 * the last, the tty layer wakes the tty's write_wait, so a watch waits there, as poll() does.
 */
#include "shim.h"

/* A watch also ends after this long, since the echo of a paste wakes nobody when it ends. */
#define LIMIT	(HZ / 10)

/* Under the lock of the wait queue */
static int woken(struct wait_queue_entry *entry, unsigned int mode, int flags, void *key)
{
	struct am8052_write_watch *watch = container_of(entry, struct am8052_write_watch, entry);

	list_del(&entry->entry);
	watch->writing(watch, false);

	spin_lock(&watch->lock);
	tty_kref_put(watch->tty);
	WRITE_ONCE(watch->tty, NULL);
	spin_unlock(&watch->lock);
	return 0;
}

static void end(struct am8052_write_watch *watch)
{
	struct tty_struct *tty;

	scoped_guard(spinlock_irq, &watch->lock)
		tty = tty_kref_get(watch->tty);
	if (!tty)
		return;
	scoped_guard(spinlock_irq, &tty->write_wait.lock)
		if (watch->tty == tty)
			woken(&watch->entry, 0, 0, NULL);
	tty_kref_put(tty);
}

static void time_is_up(struct work_struct *work)
{
	end(container_of(work, struct am8052_write_watch, limit.work));
}

void am8052_write_watch_init(struct am8052_write_watch *watch)
{
	spin_lock_init(&watch->lock);
	init_waitqueue_func_entry(&watch->entry, woken);
	INIT_DELAYED_WORK(&watch->limit, time_is_up);
}

/* For each piece of a program's write to @tty. Under the console lock, and no spinlock. */
void am8052_write_watch_begin(struct am8052_write_watch *watch, struct tty_struct *tty)
{
	if (READ_ONCE(watch->tty) == tty)
		return;
	end(watch);

	spin_lock_irq(&tty->write_wait.lock);
	scoped_guard(spinlock, &watch->lock)
		WRITE_ONCE(watch->tty, tty_kref_get(tty));
	__add_wait_queue(&tty->write_wait, &watch->entry);
	mod_delayed_work(system_percpu_wq, &watch->limit, LIMIT);
	watch->writing(watch, true);
	spin_unlock_irq(&tty->write_wait.lock);
}

/* Call once no more watches can begin. */
void am8052_write_watch_exit(struct am8052_write_watch *watch)
{
	flush_delayed_work(&watch->limit);
}
