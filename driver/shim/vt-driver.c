// SPDX-License-Identifier: GPL-2.0
/*
 * Using a VT through the VT driver's tty operations, since the functions behind them are not
 * exported. Those operations find the VT through a tty. If the kernel kept the VT's real tty
 * open, nobody could open /dev/tty0, so the handle has a dummy tty_struct instead.
 */
#include <linux/compat.h>
#include <linux/cred.h>
#include <linux/major.h>
#include <linux/sched/task.h>

#include "shim.h"

static void close_briefly_opened(struct tty_struct *tty)
{
	tty_unlock(tty);
	tty_kclose(tty);
}

/* Allocates the VT, and keeps Linux from freeing it or giving it out. -EBUSY if it is open. */
struct am8052_vt_handle *am8052_vt_reserve(int number)
{
	struct tty_struct *real = tty_kopen_exclusive(MKDEV(TTY_MAJOR, number + 1));
	struct am8052_vt_handle *vt;

	if (IS_ERR(real))
		return ERR_CAST(real);
	vt = kzalloc_obj(*vt);
	if (vt)
		vt->root = prepare_kernel_cred(&init_task);
	if (vt && vt->root) {
		vt->vc = real->driver_data;
		vt->tty.driver_data = vt->vc;
		vt->tty.ops = real->ops;
		vt->tty.port = tty_port_get(real->port);
	} else {
		kfree(vt);
		vt = ERR_PTR(-ENOMEM);
	}
	close_briefly_opened(real);
	return vt;
}

void am8052_vt_release(struct am8052_vt_handle *vt)
{
	tty_port_put(vt->tty.port);
	put_cred(vt->root);
	kfree(vt);
}

void am8052_vt_write(struct am8052_vt_handle *vt, const void *bytes, size_t len)
{
	vt->tty.ops->write(&vt->tty, bytes, len);
}

static int command(struct am8052_vt_handle *vt, struct tty_struct *tty, unsigned int cmd,
		   unsigned long value)
{
	const struct cred *callers = override_creds(vt->root);
	int ret = vt->tty.ops->ioctl(tty, cmd, value);

	revert_creds(callers);
	return ret;
}

/* An ioctl that takes a value, and uses no line discipline. The caller checks the right to it. */
int am8052_vt_command(struct am8052_vt_handle *vt, unsigned int cmd, unsigned long value)
{
	return command(vt, &vt->tty, cmd, value);
}

static void reset_keyboard_mode(struct am8052_vt_handle *vt, struct tty_struct *tty)
{
	tty->driver_data = vt->vc;
	command(vt, tty, KDSKBMODE, K_UNICODE);
}

/*
 * Resets the VT to KD_TEXT, K_UNICODE and VT_AUTO. Linux flushes the input of the tty that
 * sets the keyboard's mode, so that must be a real one: @tty, or if NULL the VT's.
 */
void am8052_vt_reset_modes(struct am8052_vt_handle *vt, struct tty_struct *tty)
{
	dev_t device = MKDEV(TTY_MAJOR, vt->vc->vc_num + 1);

	am8052_vt_command(vt, KDSETMODE, KD_TEXT);
	scoped_guard(console)
		vt->vc->vt_mode.mode = VT_AUTO;

	tty = tty ? tty_kref_get(tty) : tty_kopen_shared(device);
	if (!IS_ERR_OR_NULL(tty)) {
		reset_keyboard_mode(vt, tty);
		tty_kref_put(tty);
		return;
	}
	tty = tty_kopen_exclusive(device);
	if (!IS_ERR(tty)) {
		reset_keyboard_mode(vt, tty);
		close_briefly_opened(tty);
	}
}

/* A request from user space. Linux allows it to those whose controlling terminal is @tty. */
long am8052_vt_pass_ioctl(struct am8052_vt_handle *vt, struct tty_struct *tty, unsigned int cmd,
			  unsigned long arg)
{
	tty->driver_data = vt->vc;
	if (in_compat_syscall())
		return vt->tty.ops->compat_ioctl(tty, cmd, arg);
	return vt->tty.ops->ioctl(tty, cmd, arg);
}

/* Whether the program in front has been asked to make way for VT @number, and not answered */
bool am8052_vt_switch_is_pending(int number)
{
	const struct vc_data *vc;

	guard(console)();
	vc = am8052_vt_in_front();
	return vc && vc->vt_mode.mode == VT_PROCESS && vc->vt_newvt == number;
}

/* The VT that is the caller's controlling terminal */
int am8052_vt_of_caller(void)
{
	struct tty_struct *tty __free(tty_ref) = get_current_tty();

	if (!tty || tty->driver->type != TTY_DRIVER_TYPE_CONSOLE)
		return AM8052_ON_NO_CONSOLE;
	return tty->driver->major == TTY_MAJOR ? tty->index : AM8052_ON_A_TERMINAL;
}

/* Cuts a size to the VT's. With @resize, the VT is first given that size if it can take it. */
void am8052_vt_fit(struct vc_data *vc, int *cols, int *rows, bool resize)
{
	if (resize && (vc->vc_cols != *cols || vc->vc_rows != *rows))
		vc_resize(vc, *cols, *rows);
	*cols = min_t(int, vc->vc_cols, *cols);
	*rows = min_t(int, vc->vc_rows, *rows);
}

/* Whether the VT is the controlling terminal of @session, or if that is NULL, of none */
bool am8052_vt_session_is(struct vc_data *vc, const struct pid *session)
{
	return session == (vc->port.tty ? READ_ONCE(vc->port.tty->ctrl.session) : NULL);
}

/* Whether a living program decides on every switch away from the VT, as a screen lock does */
bool am8052_vt_is_guarded(const struct vc_data *vc)
{
	return am8052_vt_may_be_guarded(vc) && vc->vt_pid && pid_has_task(vc->vt_pid, PIDTYPE_PID);
}

/* Whether gpm is pasting into the VT's own tty, whose echo then looks like output */
bool am8052_vt_is_pasting(struct vc_data *vc)
{
	return wq_has_sleeper(&vc->paste_wait);
}

/* Linux calls the hook when it has blanked or unblanked the console. APM may have taken it. */
void am8052_vt_swap_blank_hook(int (*old)(int blank), int (*new)(int blank))
{
	if (console_blank_hook == old)
		console_blank_hook = new;
}
