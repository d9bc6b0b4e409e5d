// SPDX-License-Identifier: GPL-2.0
/* The operations of /dev/ttyCRT* */
#include "internal.h"

/* Once an ordinary user has written to the terminal, it must be wiped when the session ends. */
static void note_user(struct tty_struct *tty)
{
	struct am8052_port *port = am8052_port_of(tty);

	if (current->signal->tty == tty && !uid_eq(current_euid(), GLOBAL_ROOT_UID)) {
		CLASS(am8052_bound, bound)(port);

		if (bound.pane)
			am8052_session_used(port->terminal);
	}
}

static ssize_t put_bytes(struct tty_struct *tty, const u8 *bytes, size_t count, bool promised)
{
	if (READ_ONCE(am8052_port_of(tty)->output.writer) != current)
		note_user(tty);
	return am8052_output_write(tty, bytes, count, promised);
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

/* Flow control has no device to stop here. Without this, the tty layer would print XON or XOFF. */
static void port_send_xchar(struct tty_struct *tty, AM8052_XCHAR byte)
{
}

static unsigned int port_chars_in_buffer(struct tty_struct *tty)
{
	struct am8052_port *port = am8052_port_of(tty);

	return READ_ONCE(port->terminal) ? kfifo_len(&port->output.backlog) : 0;
}

/*
 * Ctrl-C calls this too, and should not have to wait for a slow scroll. If the tty is open
 * only as /dev/console, this is also the only operation that a hangup calls.
 */
static void port_flush_buffer(struct tty_struct *tty)
{
	am8052_output_discard(am8052_port_of(tty), !tty->closing);
	if (am8052_tty_is_hanging_up(tty))
		am8052_session_hangup(tty);
	tty_wakeup(tty);
}

/* As on a DEC terminal, smooth output has been sent when it has scrolled in. */
static void port_wait_until_sent(struct tty_struct *tty, int timeout)
{
	am8052_output_wait_scrolled(am8052_port_of(tty), timeout ?: MAX_SCHEDULE_TIMEOUT);
}

static void port_stop(struct tty_struct *tty)
{
	am8052_output_set_stopped(am8052_port_of(tty), true);
}

static void port_start(struct tty_struct *tty)
{
	am8052_output_set_stopped(am8052_port_of(tty), false);
}

/*
 * While echo is due, write_room() offers room even to a writer that should wait. Input that came
 * with ECHO off will never be echoed, so it must not count once ECHO is turned on.
 */
static void port_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	tty_termios_copy_hw(&tty->termios, old);
	if (!(old->c_lflag & ECHO))
		am8052_output_expect_echo(am8052_port_of(tty), false);
}

static int port_install(struct tty_driver *driver, struct tty_struct *tty)
{
	struct am8052_port *port = am8052_port_by_number(tty->index);

	return port && READ_ONCE(port->terminal) ? am8052_port_install(port, tty) : -ENODEV;
}

static void clear_last_session(struct tty_struct *tty)
{
	struct am8052_terminal *terminal __free(am8052_terminal) =
		am8052_port_get_terminal(am8052_port_of(tty));

	if (terminal && !am8052_port_of(tty)->is_window)
		am8052_session_clear(terminal);
}

/* The tty layer calls port_close() after a failure too, so the port must count every open. */
static int port_open(struct tty_struct *tty, struct file *file)
{
	int ret;

	clear_last_session(tty);
	/* Not in activate(), since the input's locks come before the port's mutex. */
	if (!tty_port_initialized(tty->port))
		am8052_input_discard(tty);
	ret = tty_port_open(tty->port, tty, file);
	return ret ?: am8052_node_opened(am8052_port_of(tty), file);
}

static void hung_up(struct tty_struct *tty)
{
	struct am8052_port *port = am8052_port_of(tty);

	am8052_input_discard(tty);
	if (port->is_window || !READ_ONCE(port->terminal)) {
		/* A hung-up file can keep this tty alive for the next pane, so reset it. */
		am8052_tty_reset(tty);
		return;
	}
	am8052_session_hangup(tty);
	clear_last_session(tty);
}

/* While /dev/console has the tty open, a hangup calls this in place of port_hangup(). */
static void port_close(struct tty_struct *tty, struct file *file)
{
	if (am8052_tty_is_hanging_up(tty))
		hung_up(tty);
	else
		am8052_node_closed(am8052_port_of(tty), file);
	tty_port_close(tty->port, tty, file);
}

static void port_hangup(struct tty_struct *tty)
{
	hung_up(tty);
	tty_port_hangup(tty->port);
}

static int port_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	return am8052_ioctl(tty, cmd, arg);
}

const struct tty_operations am8052_tty_ops = {
	.install = port_install,
	.shutdown = am8052_port_uninstall,
	.open = port_open,
	.close = port_close,
	.hangup = port_hangup,
	.write = port_write,
	.put_char = port_put_char,
	.send_xchar = port_send_xchar,
	.flush_chars = am8052_output_flush,
	.write_room = am8052_output_room,
	.chars_in_buffer = port_chars_in_buffer,
	.flush_buffer = port_flush_buffer,
	.wait_until_sent = port_wait_until_sent,
	.set_termios = port_set_termios,
	.resize = am8052_port_resize,
	.stop = port_stop,
	.start = port_start,
	.ioctl = port_ioctl,
	.compat_ioctl = am8052_ioctl,
};
