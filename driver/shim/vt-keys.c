// SPDX-License-Identifier: GPL-2.0
/*
 * Taking a VT's keys. Linux queues their bytes on the VT's tty port, and a tap takes the
 * place of the line discipline there. Its owner can put marks between the bytes.
 */
#include <linux/tty_flip.h>

#include "shim.h"

static struct am8052_key_tap *taps[MAX_NR_CONSOLES];

static AM8052_RECEIVE_BUF(receive, port, bytes, flags, count)
{
	struct am8052_key_tap *tap = taps[container_of(port, struct vc_data, port)->vc_num];

	for (size_t i = 0; i < count; i++)
		tap->receive(tap, bytes[i], flags ? flags[i] : TTY_NORMAL);
	return count;
}

static void write_wakeup(struct tty_port *port)
{
	tty_port_default_client_ops.write_wakeup(port);
}

static const struct tty_port_client_operations tap_ops = {
	.receive_buf = receive,
	.write_wakeup = write_wakeup,
};

/* From @tap->receive: gives a byte to the VT's own tty, if that is open and has room. */
void am8052_tap_pass_on(struct am8052_key_tap *tap, u8 byte)
{
	tty_port_default_client_ops.receive_buf(&tap->vc->port, &byte, NULL, 1);
}

/* In any context */
void am8052_tap_mark(struct am8052_key_tap *tap, u8 byte, u8 flag)
{
	scoped_guard(spinlock_irqsave, &tap->vc->port.lock) {
		tty_insert_flip_char(&tap->vc->port, byte, flag);
		tty_flip_buffer_push(&tap->vc->port);
	}
}

/*
 * Replaces the handler of the VT's SAK_work, which SysRq-K and the SAK key both queue. Linux's
 * own takes the console lock and then waits for the tty's writer, which needs that lock to go on.
 */
static void attention(struct work_struct *work)
{
	struct am8052_key_tap *tap = taps[container_of(work, struct vc, SAK_work) - vc_cons];

	tap->attention(tap);
}

static void set_client(struct tty_port *port, const struct tty_port_client_operations *ops)
{
	tty_buffer_lock_exclusive(port);
	port->client_ops = ops;
	tty_buffer_unlock_exclusive(port);
}

void am8052_tap_add(struct am8052_key_tap *tap, struct vc_data *vc)
{
	struct work_struct *work = &vc_cons[vc->vc_num].SAK_work;

	tap->vc = vc;
	tap->linux_attention = work->func;
	taps[vc->vc_num] = tap;
	set_client(&vc->port, &tap_ops);
	WRITE_ONCE(work->func, attention);
}

/* The caller must have stopped calling am8052_tap_mark(). */
void am8052_tap_remove(struct am8052_key_tap *tap)
{
	struct work_struct *work = &vc_cons[tap->vc->vc_num].SAK_work;

	WRITE_ONCE(work->func, tap->linux_attention);
	flush_work(work);

	/* Drain the marks that are left, or a line discipline would read their flags as errors. */
	am8052_tap_mark(tap, 0, U8_MAX);
	flush_work(&tap->vc->port.buf.work);
	set_client(&tap->vc->port, &tty_port_default_client_ops);
}
