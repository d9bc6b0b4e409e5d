// SPDX-License-Identifier: GPL-2.0
/* Taking a VT as the seat, clearing it after a session, and giving it back */
#include "../core/parameter.h"
#include "internal.h"

/* Linux switches to the last VT for a suspend. */
#define USABLE_VTS	(MAX_NR_CONSOLES - 1)

#define DEFAULT_VT	12

AM8052_PARAMETER(terminal_vt, DEFAULT_VT,
		 "The virtual terminal that the first board's terminal stands on");

int am8052_seat_vt(const struct am8052_seat *seat)
{
	return seat->number;
}

/* Returns -EBUSY if a program or another board has the VT. */
static int claim(struct am8052_seat *seat, int number)
{
	int ret;

	if (am8052_vt_is_a_seat(number))
		return -EBUSY;
	seat->vt = am8052_vt_reserve(number);
	if (seat->vt == ERR_PTR(-EBUSY))
		dev_warn(&am8052_pci_dev(seat->scene->core)->dev,
			 "tty%d is in use, so the terminal takes another\n", number + 1);
	if (IS_ERR(seat->vt))
		return PTR_ERR(seat->vt);
	seat->vc = seat->vt->vc;
	seat->number = number;

	ret = am8052_seats_add(seat);
	if (ret)
		am8052_vt_release(seat->vt);
	return ret;
}

static int claim_from(struct am8052_seat *seat, int first_vt)
{
	for (int number = first_vt - 1; number < USABLE_VTS; number++) {
		int ret = claim(seat, number);

		if (ret != -EBUSY)
			return ret;
	}
	return -ENOSPC;
}

static int claim_any(struct am8052_seat *seat)
{
	struct device *dev = &am8052_pci_dev(seat->scene->core)->dev;
	int first_vt = am8052_parameter_number(dev, "terminal_vt", terminal_vt_parameter, 1,
					       USABLE_VTS, DEFAULT_VT);
	int ret = claim_from(seat, first_vt);

	return ret == -ENOSPC && first_vt > DEFAULT_VT ? claim_from(seat, DEFAULT_VT) : ret;
}

static void reset(struct am8052_seat *seat, struct tty_struct *tty)
{
	am8052_relay_discard(seat);
	am8052_requests_undo(seat, tty);
	am8052_blank_reset(seat);
	am8052_mirror_reset(seat);
	am8052_clipboard_clear(seat);
}

/* Undoes all that a session has done to the VT. @tty is the terminal's. */
void am8052_seat_reset(struct am8052_seat *seat, struct tty_struct *tty)
{
	struct tty_struct *vts_own __free(tty_ref) = am8052_vt_get_tty(seat->vc);

	/* logind lends that tty to a session, whose programs could read the next user's keys. */
	if (vts_own)
		tty_hangup(vts_own);
	reset(seat, tty);
}

static void leave(struct am8052_seat *seat)
{
	am8052_mirror_turn(seat, false);
	reset(seat, NULL);
	/* Otherwise the keys would go to a VT that nothing stands on. */
	if (am8052_seat_is_in_front(seat))
		am8052_seat_switch(seat, READ_ONCE(seat->last_linux_vt));

	am8052_relay_remove(seat);
	am8052_keyboard_remove(seat);
	am8052_agent_remove(seat);
	am8052_clipboard_remove(seat);
	am8052_seats_remove(seat);
}

static void remove(void *seat)
{
	am8052_pointer_remove(seat);
	leave(seat);
}

struct am8052_seat *am8052_seat_create(struct am8052_scene *scene, struct am8052_console *console,
				       const struct am8052_seat_ops *ops)
{
	struct am8052_seat *seat = kvzalloc_obj(*seat);
	int ret;

	if (!seat)
		return ERR_PTR(-ENOMEM);
	seat->scene = scene;
	seat->console = console;
	seat->ops = ops;
	init_waitqueue_head(&seat->switched);
	am8052_blank_init(seat);
	am8052_clipboard_init(seat);
	am8052_agent_init(seat);

	ret = am8052_mirror_init(seat) ?: claim_any(seat);
	if (ret) {
		kvfree(seat);
		return ERR_PTR(ret);
	}
	am8052_keyboard_add(seat);
	am8052_relay_add(seat);
	am8052_mirror_turn(seat, true);
	reset(seat, NULL);
	am8052_requests_init(seat);

	ret = am8052_pointer_add(seat);
	if (ret)
		leave(seat);
	ret = ret ?: am8052_on_unbind(scene->core, remove, seat);
	if (ret)
		am8052_seat_free(seat);
	return ret ? ERR_PTR(ret) : seat;
}

void am8052_seat_free(struct am8052_seat *seat)
{
	if (!seat)
		return;
	/* An ioctl that was under way at the removal may have queued this. */
	cancel_delayed_work_sync(&seat->blank.work);
	am8052_vt_release(seat->vt);
	kvfree(seat);
}
