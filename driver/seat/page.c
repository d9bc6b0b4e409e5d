// SPDX-License-Identifier: GPL-2.0
/* Showing the terminal or the framebuffer, by a switch of VTs where that is needed */
#include "../refuse.h"
#include "internal.h"

/*
 * Linux tells nobody that it has refused a switch, so the wait has a limit. The longer one
 * applies while the program in front (VT_PROCESS) has yet to answer.
 */
#define SWITCH_TIMEOUT	(2 * HZ)
#define ANSWER_TIMEOUT	(10 * HZ)

/* VT_WAITACTIVE can return in mid-switch. Taking the console lock waits for the switch to end. */
static bool is_foreground(int vt)
{
	bool found;

	console_lock();
	found = fg_console == vt;
	console_unlock();
	return found;
}

/* Switches as chvt does, and waits. The caller must have checked the user's permission. */
int am8052_seat_switch(struct am8052_seat *seat, int vt)
{
	unsigned long give_up = jiffies + ANSWER_TIMEOUT;
	long left;
	int ret;

	if (is_foreground(vt))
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

static int show_terminal(struct am8052_seat *seat)
{
	const struct am8052_front *front = &seat->scene->front;
	int ret = am8052_seat_switch(seat, am8052_seat_vt(seat));

	if (ret)
		return ret;
	console_lock();
	do_unblank_screen(0);
	am8052_seat_follow(seat);
	console_unlock();

	guard(am8052)(seat->scene->core);
	if (front->has_vts && front->vt.graphics)
		return am8052_refuse(-EBUSY, "the terminal's VT is in graphics mode");
	am8052_front_uncover(seat->scene);
	if (am8052_front_page(seat->scene) != AM8052_PAGE_TTY)
		return am8052_refuse(-EBUSY, "a DRM program has the terminal's VT");
	return 0;
}

/* For AM8052_PAGE_FB: shows the last picture, or else the last of Linux's own VTs. */
static int show_other_page(struct am8052_seat *seat, bool privileged)
{
	const struct am8052_front *front = &seat->scene->front;

	scoped_guard(am8052, seat->scene->core) {
		if (front->picture_waits || !front->has_vts) {
			am8052_front_show_picture(seat->scene, privileged);
			return 0;
		}
	}
	return am8052_seat_switch(seat, READ_ONCE(seat->last_linux_vt));
}

int am8052_seat_show_page(struct am8052_seat *seat, unsigned int page, bool privileged)
{
	return page == AM8052_PAGE_TTY ? show_terminal(seat) : show_other_page(seat, privileged);
}
