// SPDX-License-Identifier: GPL-2.0
/* Switching to the terminal's VT, and away from it */
#include "../refuse.h"
#include "internal.h"

/*
 * Linux tells nobody that it has refused a switch, so the wait has a limit. The longer one
 * applies while the program in front (VT_PROCESS) has yet to answer.
 */
#define SWITCH_TIMEOUT	(2 * HZ)
#define ANSWER_TIMEOUT	(10 * HZ)

/* Switches as chvt does, and waits. The caller must have checked the user's permission. */
int am8052_seat_switch(struct am8052_seat *seat, int vt)
{
	unsigned long give_up = jiffies + ANSWER_TIMEOUT;
	long left;
	int ret;

	/* VT_WAITACTIVE can return in mid-switch. The console lock waits for the switch to end. */
	scoped_guard(console)
		if (am8052_vt_foreground() == vt)
			return 0;
	ret = am8052_vt_command(seat->vt, VT_ACTIVATE, vt + 1);
	if (ret)
		return ret;

	do
		left = wait_event_interruptible_timeout(seat->switched,
							am8052_foreground_vt(seat) == vt,
							SWITCH_TIMEOUT);
	while (!left && am8052_vt_switch_is_pending(vt) && time_before(jiffies, give_up));

	if (left < 0)
		return -EINTR;
	if (!left && am8052_foreground_vt(seat) != vt)
		return am8052_refuse(-EBUSY, "Linux did not switch to tty%d", vt + 1);
	return 0;
}

int am8052_seat_show_terminal(struct am8052_seat *seat)
{
	int ret = am8052_seat_switch(seat, seat->number);

	if (ret)
		return ret;
	am8052_blank_poke(seat);
	scoped_guard(console) {
		do_unblank_screen(0);
		am8052_seat_follow(seat);
	}

	/* What a key would put away goes now too. */
	guard(am8052)(seat->scene->core);
	am8052_tell_key(seat->scene->core, NULL);
	if (!am8052_seat_is_on_page_tty(seat))
		return am8052_refuse(-EBUSY, "a graphics program has the terminal's VT");
	return 0;
}

/* The last that was no board's seat */
int am8052_seat_show_last_vt(struct am8052_seat *seat)
{
	return am8052_seat_switch(seat, READ_ONCE(seat->last_linux_vt));
}
