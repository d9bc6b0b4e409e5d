// SPDX-License-Identifier: GPL-2.0
/*
 * The board's lock. It has to allow for printk, which can come from any context: even
 * from code that holds the lock, or after its holder has crashed.
 */
#include <linux/delay.h>
#include <linux/sched.h>

#include "internal.h"

/*
 * How long printk waits for a holder that may never let go. An ordinary one takes a
 * millisecond at most, but the host may have taken its processor away for a while.
 */
#define PATIENCE_US	50000
#define RETRY_US	2

bool am8052_crashing(const struct am8052_core *core)
{
	return oops_in_progress || core->panicked;
}

/* In a crash, the console may go ahead without the lock. */
void am8052_check_lock(const struct am8052_core *core)
{
	if (!am8052_crashing(core))
		lockdep_assert_held(&core->lock);
}

/* The holder is a task and not a CPU, because PREEMPT_RT can preempt it. */
static void note_holder(struct am8052_core *core)
{
	WRITE_ONCE(core->holder, current);
	WRITE_ONCE(core->lock_stuck, false);
}

unsigned long am8052_lock(struct am8052_core *core)
	__acquires(&core->lock)
{
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	note_holder(core);
	return flags;
}
EXPORT_SYMBOL_GPL(am8052_lock);

void am8052_unlock(struct am8052_core *core, unsigned long flags)
	__releases(&core->lock)
{
	WRITE_ONCE(core->holder, NULL);
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_GPL(am8052_unlock);

/* Drops the lock briefly for interrupts and other tasks. Only for a caller that could sleep. */
void am8052_lock_break(struct am8052_core *core)
	__must_hold(&core->lock)
{
	WRITE_ONCE(core->holder, NULL);
	spin_unlock_irq(&core->lock);
	cond_resched();
	spin_lock_irq(&core->lock);
	note_holder(core);
}

bool am8052_lock_is_held(const struct am8052_core *core)
{
	return READ_ONCE(core->holder);
}

static bool held_by_caller(const struct am8052_core *core)
{
	return READ_ONCE(core->holder) == current;
}

static inline bool run_if_free(struct am8052_core *core,
			       void (*action)(struct am8052_core *, const void *), const void *arg)
{
	unsigned long flags;

	if (!spin_trylock_irqsave(&core->lock, flags))
		return false;
	note_holder(core);
	action(core, arg);
	WRITE_ONCE(core->holder, NULL);
	spin_unlock_irqrestore(&core->lock, flags);
	return true;
}

/*
 * Runs @action under the lock. Returns false, having done nothing, if that would
 * deadlock. In a crash the holder may never unlock, so if the lock cannot be had,
 * @action runs without it.
 *
 * printk calls consoles with interrupts off, and the wait must then have a limit. If the
 * lock's holder calls printk too, it spins until this CPU has left the console, and each
 * would wait for the other. Once a holder has outlasted the limit, nobody waits for it again.
 */
bool am8052_run_for_printk(struct am8052_core *core,
			   void (*action)(struct am8052_core *, const void *), const void *arg)
{
	bool crashing = am8052_crashing(core);

	if (!crashing && !irqs_disabled() && !held_by_caller(core)) {
		unsigned long flags = am8052_lock(core);

		action(core, arg);
		am8052_unlock(core, flags);
		return true;
	}

	for (int us = 0; !held_by_caller(core); us += RETRY_US) {
		if (run_if_free(core, action, arg))
			return true;
		if (us >= PATIENCE_US || READ_ONCE(core->lock_stuck)) {
			WRITE_ONCE(core->lock_stuck, true);
			break;
		}
		udelay(RETRY_US);
	}
	if (crashing)
		action(core, arg);
	return crashing;
}
