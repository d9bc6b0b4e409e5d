// SPDX-License-Identifier: GPL-2.0
/*
 * Following Linux: which VT is in front, in what mode, and whether it is blanked or locked.
 * The console lock covers this file's variables.
 */
#include <linux/kd.h>
#include <linux/selection.h>

#include "internal.h"

static struct am8052_seat *seats[MAX_NR_CONSOLES];
static int seat_count;

/* Under the console lock */
struct am8052_seat *am8052_seat_on(int vt)
{
	return seats[vt];
}

bool am8052_vt_is_a_seat(int vt)
{
	return READ_ONCE(seats[vt]);
}

struct news {
	struct am8052_seat *seat;
	struct am8052_foreground vt;
	bool locked;
};

static void tell_scene(struct am8052_core *core, const void *arg)
{
	const struct news *news = arg;
	struct am8052_seat *seat = news->seat;

	if (news->vt.owner == AM8052_VT_LINUX)
		WRITE_ONCE(seat->last_linux_vt, news->vt.number);
	am8052_front_follow(seat->scene, &news->vt);
	am8052_screen_lock(&seat->scene->terminal, news->locked);
}

/* This comes after every write to every VT, so it takes the board's lock only for a change. */
void am8052_seat_follow(struct am8052_seat *seat)
{
	const struct am8052_foreground *old = &seat->scene->front.vt;
	const struct vc_data *vc = vc_cons[fg_console].d;
	struct news news = { seat, *old, am8052_vt_is_guarded(seat->vc) };
	bool switched;

	if (!vc)
		return;
	switched = vc->vc_num != old->number;
	news.vt.number = vc->vc_num;
	news.vt.owner = !seats[vc->vc_num] ? AM8052_VT_LINUX :
			vc == seat->vc ? AM8052_VT_OWN : AM8052_VT_OTHER_BOARD;
	news.vt.graphics = vc->vc_mode == KD_GRAPHICS;
	/* Linux counts a VT in graphics mode as blanked. */
	news.vt.blanked = console_blanked && !news.vt.graphics;
	news.vt.session = vc->port.tty ? am8052_tty_peek_session(vc->port.tty) : NULL;

	if (switched || news.vt.owner != old->owner || news.vt.graphics != old->graphics ||
	    news.vt.blanked != old->blanked || news.vt.session != old->session ||
	    news.locked != seat->scene->terminal.locked)
		am8052_run_for_printk(seat->scene->core, tell_scene, &news);
	if (switched)
		wake_up_all(&seat->switched);
}

/* Linux tells nobody when a screen lock begins or dies, so call this before acting on any input. */
void am8052_seat_check_lock(struct am8052_seat *seat)
{
	if (!am8052_vt_may_be_guarded(seat->vc) && !READ_ONCE(seat->scene->terminal.locked))
		return;
	console_lock();
	am8052_seat_follow(seat);
	console_unlock();
}

static void all_follow(void)
{
	for (int vt = 0; vt < MAX_NR_CONSOLES; vt++)
		if (seats[vt])
			am8052_seat_follow(seats[vt]);
}

/* Linux sends no VT_UPDATE for a forced blank. */
static int blanked(int blank)
{
	all_follow();
	return 0;
}

int am8052_seats_add(struct am8052_seat *seat)
{
	int ret = -EBUSY;

	console_lock();
	if (!seats[seat->vc->vc_num]) {
		WRITE_ONCE(seats[seat->vc->vc_num], seat);
		if (!seat_count++)
			am8052_vt_swap_blank_hook(NULL, blanked);
		all_follow();
		ret = 0;
	}
	console_unlock();
	return ret;
}

void am8052_seats_remove(struct am8052_seat *seat)
{
	console_lock();
	WRITE_ONCE(seats[seat->vc->vc_num], NULL);
	if (!--seat_count)
		am8052_vt_swap_blank_hook(blanked, NULL);
	all_follow();
	console_unlock();
}
