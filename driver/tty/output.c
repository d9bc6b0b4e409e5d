// SPDX-License-Identifier: GPL-2.0
/*
 * A tty's output, on its way to the pane.
 *
 * It goes straight into the engine. Only while the smooth policy or Ctrl-S holds
 * the writer back is there a buffer, for what write_room() has already promised
 * to take, and for echo.
 *
 * n_tty hands over each line and each line end apart, and taking the lock for each
 * would cost more than the text does. So while no smooth scroll can hold the writer
 * back, the pieces are gathered until n_tty calls flush_chars().
 */
#include <linux/sizes.h>

#include "../board.h"

/* How far a writer may get ahead. The rest is for what write_room() has promised. */
#define WRITER_BACKLOG	256U

/* n_tty's longest write whose result it ignores: a tab, as spaces */
#define LONGEST_UNIT	8

/* Enough for n_tty's whole echo buffer, even if it is all tabs */
#define ROOM		(SZ_4K * LONGEST_UNIT)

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
	am8052_mirror_touch(pane->port->am);
	am8052_pane_written(pane, len);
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

/* Under the lock */
static void feed_buffered(struct am8052_port *port)
{
	u8 bytes[64];
	size_t len = feed(port->pane, bytes, kfifo_out_peek(&port->output, bytes, sizeof(bytes)));

	while (len--)
		kfifo_skip(&port->output);
}

/* Returns whether there may be more to do. */
static bool drain_some(struct am8052_port *port)
{
	unsigned long flags = am8052_lock(&port->am->chip);
	bool ready = port->pane && !blocked(port) && !kfifo_is_empty(&port->output);

	if (ready)
		feed_buffered(port);
	am8052_unlock(&port->am->chip, flags);
	return ready;
}

void am8052_port_drain(struct am8052_port *port)
{
	while (drain_some(port))
		cond_resched();
}

/* How much of some output has to be taken */
enum duty {
	WHAT_SUITS,
	WHAT_FITS,	/* write_room() has promised it, but the caller can try again */
	ALL,
};

static size_t hold_back(struct am8052_port *port, const u8 *bytes, size_t count, enum duty duty)
{
	unsigned int room = WRITER_BACKLOG - min(kfifo_len(&port->output), WRITER_BACKLOG);

	return kfifo_in(&port->output, bytes,
			duty == WHAT_SUITS ? min_t(size_t, count, room) : count);
}

/* Under the lock, after a piece of output */
static void decide_gathering(struct am8052_port *port)
{
	bool flows = !blocked(port) && kfifo_is_empty(&port->output) &&
		     !(port->pane->term.modes & TERM_SMOOTH);

	if (port->watch.writer == current)
		WRITE_ONCE(port->gather.writer, flows ? current : NULL);
}

static ssize_t take(struct tty_struct *tty, const u8 *bytes, size_t count, enum duty duty)
{
	/* Other line disciplines can write from where nothing may sleep. */
	bool may_sleep = tty->ldisc && tty->ldisc->ops->num == N_TTY;
	struct am8052_port *port = am8052_port_of(tty);
	size_t done = 0;
	bool more = true;

	if (may_sleep)
		am8052_write_watch(&port->watch, tty);
	/* A writer that a hangup has caught on its way must not reach the wiped screen. */
	while (more && done < count && !test_bit(TTY_HUPPING, &tty->flags)) {
		unsigned long flags = am8052_lock(&port->am->chip);

		if (!port->pane) {
			am8052_unlock(&port->am->chip, flags);
			return -EIO;
		}
		if (!blocked(port) && kfifo_is_empty(&port->output)) {
			done += feed(port->pane, bytes + done, count - done);
		} else if (duty == ALL && count - done > kfifo_avail(&port->output)) {
			/* The buffer is full. Let the scroll jump rather than lose output. */
			feed_buffered(port);
		} else {
			done += hold_back(port, bytes + done, count - done, duty);
			more = false;
		}
		/* This also tells write_room() at once if the writer is now held. */
		decide_gathering(port);
		am8052_unlock(&port->am->chip, flags);

		if (may_sleep)
			cond_resched();
	}
	return more ? count : done;
}

/* Passes on what the caller has gathered. */
void am8052_port_flush(struct tty_struct *tty)
{
	struct am8052_gather *gather = &am8052_port_of(tty)->gather;

	if (READ_ONCE(gather->writer) == current && gather->len) {
		take(tty, gather->bytes, gather->len, ALL);
		gather->len = 0;
	}
}

/* @promised: the caller has asked am8052_port_room() for these bytes. */
ssize_t am8052_port_write(struct tty_struct *tty, const u8 *bytes, size_t count, bool promised)
{
	struct am8052_port *port = am8052_port_of(tty);
	struct am8052_gather *gather = &port->gather;

	/* A write's first piece is not gathered: it may be the only one, and never be flushed. */
	if (promised && READ_ONCE(gather->writer) == current &&
	    READ_ONCE(port->watch.writer) == current &&
	    count <= sizeof(gather->bytes) - gather->len) {
		memcpy(gather->bytes + gather->len, bytes, count);
		gather->len += count;
		return count;
	}
	am8052_port_flush(tty);
	if (!promised)
		return take(tty, bytes, count, WHAT_SUITS);
	return take(tty, bytes, count, count > LONGEST_UNIT ? WHAT_FITS : ALL);
}

/*
 * Whether n_tty may be asking on behalf of echo. It echoes no more than there is
 * room for, and leaves the rest until the next key. It does so while it takes
 * input, mostly by itself, but a writer that comes just then echoes in its stead.
 */
static bool echoing(struct am8052_port *port)
{
	struct tty_bufhead *input = &port->port.buf;

	return mutex_is_locked(&input->lock) &&
	       (current_work() == &input->work || atomic_read(&input->priority) ||
		kfifo_len(&port->output) < kfifo_size(&port->output) / 2);
}

/* Takes no lock: it is called for every line, and write() copes with any answer. */
unsigned int am8052_port_room(struct tty_struct *tty)
{
	struct am8052_port *port = am8052_port_of(tty);
	bool full = READ_ONCE(port->held) || READ_ONCE(port->stopped) ||
		    kfifo_len(&port->output) >= WRITER_BACKLOG;

	return full && !echoing(port) ? 0 : ROOM;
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
	       !(port->pane && port->pane->term.flashing) &&
	       am8052_display_at_rest(&port->am->display);
}

int am8052_wait_rest(struct am8052_port *port, long timeout)
{
	return am8052_wait_until(&port->am->display, at_rest, port, timeout);
}
