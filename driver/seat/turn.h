/* SPDX-License-Identifier: GPL-2.0 */
/*
 * When a program's write has to give way.
 *
 * The tty layer looks for a signal only between chunks of a write, and holds locks meanwhile that
 * Ctrl-C, the secure attention key and other writers need. That suits a terminal whose work goes
 * by the byte. Ours can work for minutes on one chunk, so it counts the work, and asks here.
 */
#ifndef AM8052_TURN_H
#define AM8052_TURN_H

#include <linux/sched/signal.h>

#include "../shim/shim.h"

/* Less work than this is never interrupted, so an ordinary update of the screen stays whole. */
#define AM8052_LONG_TURN	(128 * 1024)

/* Output is costly once it has touched so many cells beyond an allowance for each byte. */
#define AM8052_COSTLY_TURN	(256 * 1024)
#define AM8052_CELLS_A_BYTE	1024

/* It starts zeroed, and its owner does the locking. Both are in cells. */
struct am8052_turn {
	int work;
	int excess;
};

static inline void am8052_turn_add(struct am8052_turn *turn, int cells, int bytes)
{
	turn->work = min(turn->work + cells, 2 * AM8052_LONG_TURN);
	turn->excess = clamp(turn->excess + cells - bytes * AM8052_CELLS_A_BYTE, 0,
			     AM8052_COSTLY_TURN);
}

static inline bool am8052_turn_is_costly(const struct am8052_turn *turn)
{
	return turn->excess == AM8052_COSTLY_TURN;
}

static inline bool am8052_turn_is_long(const struct am8052_turn *turn)
{
	return turn->work >= AM8052_LONG_TURN;
}

/*
 * For the task that writes to @tty, once its turn is long. If this returns true, the driver must
 * take no more until n_tty has let go of its locks.
 *
 * Other writers get the tty only when the whole write() ends, so that is for costly output alone.
 */
static inline bool am8052_turn_is_over(const struct am8052_turn *turn, struct tty_struct *tty)
{
	if (am8052_turn_is_costly(turn))
		am8052_tty_yield_to_writers(tty);
	return signal_pending(current) || am8052_tty_pause_is_wanted(tty);
}

#endif
