// SPDX-License-Identifier: GPL-2.0
/*
 * Using the terminal's virtual terminal (VT) through the VT driver's own tty
 * operations, since the functions behind them are not exported.
 *
 * Those operations take a tty only to find the VT, in its driver_data, and to
 * compare it with the caller's controlling terminal. The VT's real tty cannot be
 * kept open from the kernel, as nobody could then open /dev/tty0. So requests
 * from user space go with the terminal's own tty, and ours with a bare handle.
 */
#include <linux/compat.h>
#include <linux/kd.h>
#include <linux/major.h>
#include <linux/slab.h>
#include <linux/tiocl.h>
#include <linux/uaccess.h>
#include <linux/vt_kern.h>

#include "../board.h"

/* Opening a VT for a moment also has it allocated, without a switch to it. */
static const struct tty_operations *vt_operations(int vt)
{
	dev_t device = MKDEV(TTY_MAJOR, vt + 1);
	struct tty_struct *tty = tty_kopen_exclusive(device);
	const struct tty_operations *ops;

	if (!IS_ERR(tty)) {
		ops = tty->ops;
		tty_unlock(tty);
		tty_kclose(tty);
		return ops;
	}
	if (PTR_ERR(tty) == -EBUSY)
		tty = tty_kopen_shared(device);
	if (IS_ERR_OR_NULL(tty))
		return tty ? ERR_CAST(tty) : ERR_PTR(-EAGAIN);
	ops = tty->ops;
	tty_kref_put(tty);
	return ops;
}

/* Prepares the handle, and has the VT that @am->seat.number names allocated. */
int am8052_seat_open(struct am8052 *am)
{
	const struct tty_operations *ops = vt_operations(am->seat.number);

	if (IS_ERR(ops))
		return PTR_ERR(ops);
	if (!am->seat.handle)
		am->seat.handle = kzalloc_obj(*am->seat.handle);
	if (!am->seat.handle)
		return -ENOMEM;
	am->seat.handle->ops = ops;
	return 0;
}

/* @bytes must ask for no reply. Takes the console lock. */
void am8052_seat_write(struct am8052 *am, const u8 *bytes, size_t len)
{
	WRITE_ONCE(am->seat.writer, current);
	am->seat.handle->ops->write(am->seat.handle, bytes, len);
	WRITE_ONCE(am->seat.writer, NULL);
}

struct call {
	struct work_struct work;
	const struct tty_operations *ops;
	struct tty_struct *tty;
	unsigned int cmd;
	unsigned long value;
	int ret;
};

static void make_call(struct work_struct *work)
{
	struct call *call = container_of(work, struct call, work);

	call->ret = call->ops->ioctl(call->tty, call->cmd, call->value);
}

/* These requests need CAP_SYS_TTY_CONFIG unless the caller is on the VT, so a worker makes them. */
static int call_as_root(struct am8052 *am, struct tty_struct *tty, unsigned int cmd,
			unsigned long value)
{
	struct call call = { .ops = am->seat.handle->ops, .tty = tty, .cmd = cmd, .value = value };

	INIT_WORK_ONSTACK(&call.work, make_call);
	schedule_work(&call.work);
	flush_work(&call.work);
	destroy_work_on_stack(&call.work);
	return call.ret;
}

/* Asks for a switch to VT number @vt, and does not wait for it. */
int am8052_seat_activate(struct am8052 *am, int vt)
{
	return call_as_root(am, am->seat.handle, VT_ACTIVATE, vt + 1);
}

/* Lets kbd_mode, loadkeys, chvt, vlock and the like work on the terminal as on a VT. */
long am8052_seat_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct am8052_port *port = am8052_port_of(tty);
	const struct tty_operations *ops = port->am->seat.handle->ops;
	char subcode;
	long ret;

	if (!tty->driver_data || (cmd >> 8 != 'K' && cmd >> 8 != 'V' && cmd != TIOCLINUX))
		return -ENOIOCTLCMD;
	/* Our keys carry their modifiers. nano and mc would add those of a later key. */
	if (cmd == TIOCLINUX && !get_user(subcode, (char __user *)arg) &&
	    subcode == TIOCL_GETSHIFTSTATE)
		return -EINVAL;
	ret = in_compat_syscall() ? ops->compat_ioctl(tty, cmd, arg) : ops->ioctl(tty, cmd, arg);
	if (!ret && cmd == KDSETMODE)
		WRITE_ONCE(port->am->seat.mode_set_on_terminal, arg != KD_TEXT);
	return ret;
}

/* Undoes what a session has done to the VT. @tty is the terminal's. */
void am8052_seat_reset(struct am8052 *am, struct tty_struct *tty)
{
	call_as_root(am, tty, KDSKBMODE, K_UNICODE);
	call_as_root(am, tty, KDSKBMETA, K_ESCPREFIX);
	call_as_root(am, tty, KDSETMODE, KD_TEXT);
	WRITE_ONCE(am->seat.mode_set_on_terminal, false);

	console_lock();
	am->seat.vc->vt_mode.mode = VT_AUTO;
	console_unlock();
}
