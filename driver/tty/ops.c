// SPDX-License-Identifier: GPL-2.0
/* The operations of /dev/ttyCRT* */
#include <linux/compat.h>

#include "../board.h"

static ssize_t put_bytes(struct tty_struct *tty, const u8 *bytes, size_t count, bool promised)
{
	struct am8052 *am = am8052_port_of(tty)->am;

	if (!READ_ONCE(am->session.used) && current->signal->tty == tty &&
	    !uid_eq(current_euid(), GLOBAL_ROOT_UID))
		am8052_session_used(am);
	return am8052_port_write(tty, bytes, count, promised);
}

/* When n_tty processes output, it asks write_room() first and does not try again. */
static AM8052_TTY_WRITE(port_write, tty, bytes, count)
{
	return put_bytes(tty, bytes, count, O_OPOST(tty));
}

static int port_put_char(struct tty_struct *tty, u8 byte)
{
	return put_bytes(tty, &byte, 1, true) > 0;
}

static unsigned int port_chars_in_buffer(struct tty_struct *tty)
{
	return kfifo_len(&am8052_port_of(tty)->output);
}

/*
 * Ctrl-C can flush in the middle of another task's hangup. It does so under the lock of the
 * input buffer, which ending a session takes too. A task that is exiting cannot hold that.
 */
static bool may_end_session(struct tty_struct *tty)
{
	return test_bit(TTY_HUPPING, &tty->flags) &&
	       ((current->flags & PF_EXITING) || !mutex_is_locked(&tty->port->buf.lock));
}

/*
 * Ctrl-C comes here too, and should not have to wait for a slow scroll. So does a
 * hangup, which skips port_hangup() while the tty is open as /dev/console.
 */
static void port_flush_buffer(struct tty_struct *tty)
{
	am8052_port_discard(am8052_port_of(tty), !tty->closing);
	if (may_end_session(tty))
		am8052_session_hangup(tty);
	tty_wakeup(tty);
}

/* As on a DEC terminal, smooth output has been sent when it has scrolled in. */
static void port_wait_until_sent(struct tty_struct *tty, int timeout)
{
	am8052_wait_scrolled(am8052_port_of(tty), timeout ?: MAX_SCHEDULE_TIMEOUT);
}

static void port_stop(struct tty_struct *tty)
{
	am8052_port_set_stopped(am8052_port_of(tty), true);
}

static void port_start(struct tty_struct *tty)
{
	am8052_port_set_stopped(am8052_port_of(tty), false);
}

static int port_install(struct tty_driver *tty_driver, struct tty_struct *tty)
{
	struct am8052_port *port = am8052_port_get(tty->index);
	int ret;

	if (!port)
		return -ENODEV;

	ret = !am8052_port_size(port, &tty->winsize) ? -ENODEV :
	      tty_port_install(&port->port, tty_driver, tty);
	if (ret) {
		tty_port_put(&port->port);
		return ret;
	}
	/* A new window does not inherit the settings of the line's last one. */
	if (!port->opened_before) {
		tty->termios = tty_driver->init_termios;
		port->opened_before = true;
	}
	/* The VT driver looks here, when requests are passed on to it. */
	tty->driver_data = port->is_window ? NULL : port->am->seat.vc;
	port->size = tty->winsize;
	port_start(tty);
	return 0;
}

static void port_cleanup(struct tty_struct *tty)
{
	tty_port_put(tty->port);
}

static int port_open(struct tty_struct *tty, struct file *file)
{
	return tty_port_open(tty->port, tty, file);
}

static void port_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void port_hangup(struct tty_struct *tty)
{
	am8052_session_hangup(tty);
	tty_port_hangup(tty->port);
}

/* For programs of either word size */
static long port_any_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	void __user *user = in_compat_syscall() ? compat_ptr(arg) : (void __user *)arg;
	int ret = am8052_ioctl(tty, cmd, user);

	return ret == -ENOIOCTLCMD ? am8052_seat_ioctl(tty, cmd, arg) : ret;
}

static int port_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	return port_any_ioctl(tty, cmd, arg);
}

const struct tty_operations am8052_tty_ops = {
	.install = port_install,
	.cleanup = port_cleanup,
	.open = port_open,
	.close = port_close,
	.hangup = port_hangup,
	.write = port_write,
	.put_char = port_put_char,
	.flush_chars = am8052_port_flush,
	.write_room = am8052_port_room,
	.chars_in_buffer = port_chars_in_buffer,
	.flush_buffer = port_flush_buffer,
	.wait_until_sent = port_wait_until_sent,
	.stop = port_stop,
	.start = port_start,
	.ioctl = port_ioctl,
	.compat_ioctl = port_any_ioctl,
};
