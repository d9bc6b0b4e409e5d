// SPDX-License-Identifier: GPL-2.0
/* Lets kbd_mode, chvt, vlock, setterm and the like work on the terminal as on a VT */
#include <linux/compat.h>
#include <linux/kbd_kern.h>
#include <linux/tiocl.h>
#include <linux/uaccess.h>

#include "../refuse.h"
#include "internal.h"

/* KDSKBLED takes the lock keys' state, and above it what a reset restores. */
#define DEFAULT_LEDS	GENMASK(6, 4)

bool am8052_seat_knows_ioctl(unsigned int cmd)
{
	return cmd >> 8 == 'K' || cmd >> 8 == 'V' || cmd == TIOCLINUX;
}

/*
 * Linux would read TIOCLINUX's subcode from user memory again, and by then the caller could
 * have changed it to select or paste. So the requests of those who may not read the screen
 * are not passed on, but answered here.
 */
static int answer_untrusted(struct tty_struct *tty, char subcode)
{
	if (current->signal->tty != tty)
		return am8052_refuse(-EPERM, "it is not the caller's controlling terminal");

	switch (subcode) {
	case TIOCL_GETFGCONSOLE:
		return am8052_vt_foreground();
	case TIOCL_BLANKEDSCREEN:
		return am8052_vt_blanked();
	case TIOCL_BLANKSCREEN:
		scoped_guard(console)
			do_blank_screen(0);
		return 0;
	case TIOCL_UNBLANKSCREEN:
		scoped_guard(console)
			do_unblank_screen(0);
		return 0;
	default:
		return am8052_refuse(-EPERM, "the caller may not open the terminal's node");
	}
}

static void __user *user_pointer(unsigned long arg)
{
	return in_compat_syscall() ? compat_ptr(arg) : (void __user *)arg;
}

static long linux_request(struct am8052_seat *seat, struct tty_struct *tty, unsigned long arg,
			  bool trusted)
{
	char subcode;

	if (get_user(subcode, (char __user *)user_pointer(arg)))
		return -EFAULT;

	switch (subcode) {
	case TIOCL_GETSHIFTSTATE:
		/*
		 * nano and mc would add the modifiers held now to a key that was pressed earlier.
		 * If this fails, they take them from the key's own sequence.
		 */
		return am8052_refuse(-EINVAL, "keys come with their modifiers");
	case TIOCL_SETSEL:
	case TIOCL_PASTESEL:
		/* Linux would paste into the VT's own tty, and block the keys while it waits. */
		return am8052_refuse(-EPERM, "the terminal has a selection of its own");
	case TIOCL_BLANKSCREEN:
		am8052_blank_force(seat);
		break;
	case TIOCL_UNBLANKSCREEN:
		am8052_blank_poke(seat);
		break;
	}
	return trusted ? am8052_vt_pass_ioctl(seat->vt, tty, TIOCLINUX, arg) :
			 answer_untrusted(tty, subcode);
}

static void note_leds(struct am8052_vt_requests *requests, unsigned long leds)
{
	bool privileged = ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG);

	WRITE_ONCE(requests->users_leds, !privileged);
	if (privileged)
		WRITE_ONCE(requests->default_leds, leds & DEFAULT_LEDS);
}

/* The caller can have changed the entry since Linux used it, so only root is believed. */
static void note_keymap(struct am8052_seat *seat, unsigned long arg)
{
	struct kbentry entry;

	if (ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG) &&
	    !copy_from_user(&entry, user_pointer(arg), sizeof(entry)))
		am8052_zoom_note_entry(seat, &entry);
}

long am8052_seat_ioctl(struct am8052_seat *seat, struct tty_struct *tty, unsigned int cmd,
		       unsigned long arg, bool trusted)
{
	long ret;

	if (cmd == TIOCLINUX)
		return linux_request(seat, tty, arg, trusted);
	ret = am8052_vt_pass_ioctl(seat->vt, tty, cmd, arg);
	if (ret)
		return ret;

	switch (cmd) {
	case KDSKBMODE:
		am8052_keyboard_mode_set(seat, arg);
		break;
	case KDGKBENT:
	case KDSKBENT:
		note_keymap(seat, arg);
		break;
	case KDSKBLED:
		note_leds(&seat->requests, arg);
		break;
	case KDSETMODE:
		WRITE_ONCE(seat->requests.graphics, arg == KD_GRAPHICS);
		fallthrough;
	case VT_SETMODE:
		scoped_guard(console)
			am8052_seat_follow(seat);
		break;
	}
	return 0;
}

/* Records the defaults of the lock keys. Call just after a reset of the VT, which restores them. */
void am8052_requests_init(struct am8052_seat *seat)
{
	for (int led = VC_SCROLLOCK; led <= VC_CAPSLOCK; led++)
		if (vt_get_leds(seat->number, led))
			seat->requests.default_leds |= FIELD_PREP(DEFAULT_LEDS, BIT(led));
}

/* @tty is the terminal's, or NULL. */
void am8052_requests_undo(struct am8052_seat *seat, struct tty_struct *tty)
{
	struct am8052_vt_requests *requests = &seat->requests;

	am8052_vt_reset_modes(seat->vt, tty);
	am8052_vt_command(seat->vt, KDSKBMETA, K_ESCPREFIX);
	am8052_keyboard_mode_set(seat, K_UNICODE);
	if (READ_ONCE(requests->users_leds))
		am8052_vt_command(seat->vt, KDSKBLED, READ_ONCE(requests->default_leds));
	/* KIOCSOUND starts a tone that has no end. */
	if (tty)
		kd_mksound(0, 0);

	WRITE_ONCE(requests->graphics, false);
	WRITE_ONCE(requests->users_leds, false);
}
