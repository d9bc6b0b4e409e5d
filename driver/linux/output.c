// SPDX-License-Identifier: GPL-2.0
/*
 * A tty's output, on its way to the pane.
 *
 * It goes straight into the engine. Only while the smooth policy holds the
 * writer back is there a buffer, for the few bytes that write_room() has
 * already promised to take.
 */
#include "board.h"

static bool blocked(struct am8052_port *port)
{
	port->held |= am8052_queue_holds_writer(port->pane);
	return port->held || port->stopped;
}

/* Gives the engine as much as it takes in one go. */
static size_t feed(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
	len = term_write(&pane->term, bytes, len);
	am8052_view_track(pane);
	am8052_display_touch(pane->screen);
	return len;
}

/* Local echo, under the lock */
void am8052_port_echo(struct am8052_port *port, const u8 *bytes, size_t len)
{
	kfifo_in(&port->output, bytes, len);
	schedule_work(&port->work);
}

/* The scroll queue does not hold this pane's writer. Under the lock. */
void am8052_port_writable(struct am8052_pane *pane)
{
	struct am8052_port *port = pane->port;

	if (port && port->held) {
		port->held = false;
		schedule_work(&port->work);
	}
}

/* Returns whether there may be more to do. */
static bool drain_some(struct am8052_port *port)
{
	unsigned long flags = am8052_lock(&port->am->chip);
	bool ready = port->pane && !blocked(port) && !kfifo_is_empty(&port->output);
	u8 bytes[64];
	size_t len;

	if (ready) {
		len = feed(port->pane, bytes, kfifo_out_peek(&port->output, bytes, sizeof(bytes)));
		if (len)
			ready = kfifo_out(&port->output, bytes, len);
	}
	am8052_unlock(&port->am->chip, flags);
	return ready;
}

void am8052_port_drain(struct am8052_port *port)
{
	while (drain_some(port))
		cond_resched();
}

ssize_t am8052_port_write(struct am8052_port *port, const u8 *bytes, size_t count, bool may_sleep)
{
	size_t done = 0;
	bool flowing = true;

	while (flowing && done < count) {
		unsigned long flags = am8052_lock(&port->am->chip);

		if (!port->pane) {
			am8052_unlock(&port->am->chip, flags);
			return -EIO;
		}
		flowing = !blocked(port) && kfifo_is_empty(&port->output);
		if (flowing)
			done += feed(port->pane, bytes + done, count - done);
		else
			done += kfifo_in(&port->output, bytes + done, count - done);
		/* write_room() must know at once. */
		blocked(port);
		am8052_unlock(&port->am->chip, flags);

		if (may_sleep)
			cond_resched();
	}
	return done;
}

/* Takes no lock: it is called for every line, and write() copes with any answer. */
unsigned int am8052_port_room(struct am8052_port *port)
{
	if (READ_ONCE(port->held) || READ_ONCE(port->stopped))
		return 0;
	return kfifo_avail(&port->output);
}

/* Drops the output that waits. With @jump, the rows that are still to scroll go at once. */
void am8052_port_discard(struct am8052_port *port, bool jump)
{
	unsigned long flags = am8052_lock(&port->am->chip);

	kfifo_reset(&port->output);
	if (port->pane && jump) {
		am8052_queue_flush_pane(port->pane);
		am8052_display_touch(port->pane->screen);
	}
	am8052_unlock(&port->am->chip, flags);
}

void am8052_port_set_stopped(struct am8052_port *port, bool stopped)
{
	unsigned long flags = am8052_lock(&port->am->chip);

	port->stopped = stopped;
	if (port->pane && !stopped)
		schedule_work(&port->work);
	am8052_unlock(&port->am->chip, flags);
}

static bool scrolled(const void *port)
{
	const struct am8052_pane *pane = ((const struct am8052_port *)port)->pane;

	return !pane || !(pane->term.modes & TERM_SMOOTH) || !am8052_queue_involves(pane);
}

int am8052_wait_scrolled(struct am8052_port *port, long timeout)
{
	unsigned long flags = am8052_lock(&port->am->chip);
	bool done = scrolled(port);

	am8052_unlock(&port->am->chip, flags);
	/* Every tcsetattr() comes here, so do not wake the chip for nothing. */
	return done ? 0 : am8052_wait_until(&port->am->display, scrolled, port, timeout);
}

static bool at_rest(const void *arg)
{
	const struct am8052_port *port = arg;

	return (port->stopped || kfifo_is_empty(&port->output)) &&
	       am8052_display_at_rest(&port->am->display);
}

int am8052_wait_rest(struct am8052_port *port, long timeout)
{
	return am8052_wait_until(&port->am->display, at_rest, port, timeout);
}
