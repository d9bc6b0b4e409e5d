// SPDX-License-Identifier: GPL-2.0
/*
 * The board's lock. It has to allow for printk, which can come from any context: even
 * from code that holds the lock, or after its holder has crashed.
 */
#include <linux/delay.h>
#include <linux/sched.h>

#include "chip.h"

/*
 * How long printk waits for a holder that may never let go. An ordinary one takes a
 * millisecond at most, but the host may have taken its processor away for a while.
 */
#define PATIENCE_US	50000
#define RETRY_US	2

/* The holder is a task and not a CPU, because PREEMPT_RT can preempt it. */
unsigned long am8052_lock(struct am8052_chip *chip)
	__acquires(&chip->lock)
{
	unsigned long flags;

	spin_lock_irqsave(&chip->lock, flags);
	WRITE_ONCE(chip->holder, current);
	return flags;
}

void am8052_unlock(struct am8052_chip *chip, unsigned long flags)
	__releases(&chip->lock)
{
	WRITE_ONCE(chip->holder, NULL);
	spin_unlock_irqrestore(&chip->lock, flags);
}

/* Drops the lock briefly for interrupts and other tasks. Only for a caller that could sleep. */
void am8052_lock_break(struct am8052_chip *chip)
	__must_hold(&chip->lock)
{
	WRITE_ONCE(chip->holder, NULL);
	spin_unlock_irq(&chip->lock);
	cond_resched();
	spin_lock_irq(&chip->lock);
	WRITE_ONCE(chip->holder, current);
}

static bool held_by_caller(const struct am8052_chip *chip)
{
	return READ_ONCE(chip->holder) == current;
}

static inline bool run_if_free(struct am8052_chip *chip,
			       void (*action)(struct am8052_chip *, const void *), const void *arg)
{
	unsigned long flags;

	if (!spin_trylock_irqsave(&chip->lock, flags))
		return false;
	WRITE_ONCE(chip->holder, current);
	action(chip, arg);
	am8052_unlock(chip, flags);
	return true;
}

/*
 * Runs @action under the lock. Returns false, having done nothing, if that would
 * deadlock. In a crash the holder may never unlock, so if the lock cannot be had,
 * @action runs without it.
 *
 * printk calls consoles with interrupts off, and the wait must then have a limit. If the
 * lock's holder calls printk too, it spins until this CPU has left the console, and each
 * would wait for the other.
 */
bool am8052_run_for_printk(struct am8052_chip *chip,
			   void (*action)(struct am8052_chip *, const void *), const void *arg)
{
	bool crashing = am8052_crashing(chip);

	if (!crashing && !irqs_disabled() && !held_by_caller(chip)) {
		guard(am8052)(chip);
		action(chip, arg);
		return true;
	}

	for (int us = 0; us < PATIENCE_US; us += RETRY_US) {
		if (chip->lock_lost || held_by_caller(chip))
			break;
		if (run_if_free(chip, action, arg))
			return true;
		udelay(RETRY_US);
	}
	if (crashing) {
		chip->lock_lost = chip->panicked;
		action(chip, arg);
	}
	return crashing;
}
