// SPDX-License-Identifier: GPL-2.0
/*
 * When the screen is blanked. Linux has one time for all VTs, which a module can neither read nor
 * set to the second, and so could not restore at a logout. Only root's requests go on to Linux.
 * An ordinary user's time is kept here, and replaces Linux's while the terminal has the keys.
 */
#include "internal.h"

static unsigned long deadline(const struct am8052_blank *blank, int minutes)
{
	return READ_ONCE(blank->poked) + minutes * 60UL * HZ;
}

/* Whether the board is to be dark, while a VT of @kind is in the foreground in text mode */
bool am8052_blank_applies(const struct am8052_seat *seat, enum am8052_vt_kind kind)
{
	const struct am8052_blank *blank = &seat->blank;
	int minutes = READ_ONCE(blank->minutes);

	if (kind != AM8052_VT_OWN)
		return seat->shows_vts && am8052_vt_blanked();
	if (am8052_vt_blanked() && (minutes < 0 || READ_ONCE(blank->forced)))
		return true;
	return minutes > 0 && !time_after(deadline(blank, minutes), jiffies);
}

static void check_time(struct work_struct *work)
{
	struct am8052_seat *seat = container_of(work, struct am8052_seat, blank.work.work);
	int minutes = READ_ONCE(seat->blank.minutes);
	long left = deadline(&seat->blank, minutes) - jiffies;

	scoped_guard(console)
		am8052_seat_follow(seat);
	if (minutes > 0 && left > 0)
		schedule_delayed_work(&seat->blank.work, left);
}

/* The user has done something, so the time starts again. In any context. */
void am8052_blank_poke(struct am8052_seat *seat)
{
	WRITE_ONCE(seat->blank.poked, jiffies);
	WRITE_ONCE(seat->blank.forced, false);
	if (READ_ONCE(seat->blank.minutes) > 0)
		mod_delayed_work(system_percpu_wq, &seat->blank.work, 0);
}

/* Call before Linux is asked to blank the console, so that the session's time gives way. */
void am8052_blank_force(struct am8052_seat *seat)
{
	WRITE_ONCE(seat->blank.forced, true);
}

void am8052_seat_written(struct am8052_seat *seat)
{
	int minutes = term_take_blank_request(&seat->scene->terminal.panes[0]->term);

	am8052_seat_touch(seat);
	if (likely(minutes < 0))
		return;
	/* A worker writes what others have left waiting, so its rights must not count. */
	if (!(current->flags & PF_KTHREAD) &&
	    ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG)) {
		am8052_mirror_pass_blank_time(seat, minutes);
		minutes = -1;
	}
	WRITE_ONCE(seat->blank.minutes, minutes);
	WRITE_ONCE(seat->blank.poked, jiffies);
	mod_delayed_work(system_percpu_wq, &seat->blank.work, 0);
}

/* Ends the session's own time, and a blank that it has forced. Sleeps. */
void am8052_blank_reset(struct am8052_seat *seat)
{
	WRITE_ONCE(seat->blank.minutes, -1);
	cancel_delayed_work_sync(&seat->blank.work);

	guard(console)();
	if (READ_ONCE(seat->blank.forced) || am8052_seat_is_in_front(seat))
		do_unblank_screen(0);
	WRITE_ONCE(seat->blank.forced, false);
	am8052_seat_follow(seat);
}

void am8052_blank_init(struct am8052_seat *seat)
{
	INIT_DELAYED_WORK(&seat->blank.work, check_time);
	seat->blank.minutes = -1;
}
