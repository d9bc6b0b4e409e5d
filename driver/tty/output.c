// SPDX-License-Identifier: GPL-2.0
/*
 * A tty's output, on its way to the pane.
 *
 * It goes straight into the engine. While a smooth scroll or Ctrl-S makes the writer wait, a
 * backlog keeps echo and the bytes that write_room() has already promised to take.
 *
 * n_tty hands over a raw write() in one piece. If it processes output, it hands over each
 * line and each line end apart, and then calls flush_chars(). Either way the display is told
 * where the write begins and ends, so that no frame shows half of it. Taking the board's lock
 * for each piece would cost more than the text does, so they are gathered while output flows.
 */
#include <linux/sizes.h>

#include "internal.h"

/* A writer waits at this much backlog. The rest of it is for echo, and bytes already promised. */
#define WRITER_BACKLOG	256U

/* n_tty does not retry a write of up to this many bytes (a tab, as spaces), so none may fail. */
#define LONGEST_UNIT	8

/* Enough for n_tty's whole echo buffer, even if it is all tabs */
#define ROOM		(SZ_4K * LONGEST_UNIT)

void am8052_output_init(struct am8052_output *output)
{
	INIT_KFIFO(output->backlog);
	mutex_init(&output->gather_lock);
}

/* For a new pane. This and the next four are under the board's lock. */
void am8052_output_start(struct am8052_port *port)
{
	kfifo_reset(&port->output.backlog);
	port->output.held = false;
	port->output.stopped = false;
}

/* Notes whether a smooth scroll makes the writer wait, for write_room() to read with no lock. */
static void update_held(struct am8052_port *port)
{
	if (am8052_queue_holds_writer(port->pane))
		port->output.held = true;
}

static bool is_blocked(const struct am8052_output *output)
{
	return output->held || output->stopped;
}

static void feed_backlog(struct am8052_port *port)
{
	u8 bytes[64];
	size_t len = kfifo_out_peek(&port->output.backlog, bytes, sizeof(bytes));

	len = am8052_pane_write(port->pane, bytes, len);
	while (len--)
		kfifo_skip(&port->output.backlog);
}

/* Local echo, for a program that has turned it on by resetting the mode SRM */
void am8052_output_echo(struct am8052_port *port, const u8 *bytes, size_t len)
{
	kfifo_in(&port->output.backlog, bytes, len);
	schedule_work(&port->work);
}

void am8052_output_expect_echo(struct am8052_port *port, bool due)
{
	WRITE_ONCE(port->output.echo_due, due);
}

/* Under the board's lock. The scroll queue has room again, so a waiting writer can go on. */
void am8052_port_writable(struct am8052_pane *pane)
{
	struct am8052_port *port = pane->port;

	if (port && port->output.held) {
		port->output.held = false;
		schedule_work(&port->work);
	}
}

/* Returns whether there may be more to do. */
static bool drain_some(struct am8052_port *port)
{
	CLASS(am8052_bound, bound)(port);

	if (!bound.pane)
		return false;
	update_held(port);
	if (is_blocked(&port->output) || kfifo_is_empty(&port->output.backlog))
		return false;
	feed_backlog(port);
	return true;
}

void am8052_output_drain(struct am8052_port *port)
{
	while (drain_some(port))
		cond_resched();
}

/* What becomes of the rest of a piece when the pane takes no more for now */
enum overflow {
	WRITER_WAITS,		/* once the backlog has WRITER_BACKLOG bytes */
	FILL_BACKLOG,		/* write_room() has promised room, but the caller can try again */
	JUMP_SCROLL,		/* the caller cannot, so a full backlog goes into the pane anyway */
};

struct piece {
	const u8 *bytes;
	size_t count, done;
	enum overflow overflow;
	bool begins, ends;	/* a program's write */
	bool flows;		/* set on return: nothing can hold the next piece back */
};

static size_t hold_back(struct am8052_output *output, const struct piece *piece)
{
	unsigned int room = WRITER_BACKLOG - min(kfifo_len(&output->backlog), WRITER_BACKLOG);
	size_t count = piece->count - piece->done;

	return kfifo_in(&output->backlog, piece->bytes + piece->done,
			piece->overflow == WRITER_WAITS ? min_t(size_t, count, room) : count);
}

/* Returns 1 if there is more to take, 0 if not, or an error. */
static int take_some(struct tty_struct *tty, struct piece *piece)
{
	struct am8052_port *port = am8052_port_of(tty);
	struct am8052_output *output = &port->output;
	size_t left = piece->count - piece->done;
	bool full = false;

	CLASS(am8052_bound, bound)(port);
	if (!bound.pane)
		return -EIO;
	if (piece->begins)
		am8052_write_begins(bound.pane);
	piece->begins = false;
	update_held(port);

	/* Drop a write that races with a hangup, or it would land on the wiped screen. */
	if (!left || am8052_tty_is_hanging_up(tty)) {
		piece->done = piece->count;
	} else if (!is_blocked(output) && kfifo_is_empty(&output->backlog)) {
		piece->done += am8052_pane_write(bound.pane, piece->bytes + piece->done, left);
	} else if (piece->overflow == JUMP_SCROLL && left > kfifo_avail(&output->backlog)) {
		/* The backlog is full. Let the scroll jump rather than lose output. */
		feed_backlog(port);
	} else {
		piece->done += hold_back(output, piece);
		full = true;
	}
	update_held(port);
	piece->flows = !is_blocked(output) && kfifo_is_empty(&output->backlog) &&
		       !(bound.pane->term.modes & TERM_SMOOTH);

	if (!full && piece->done < piece->count)
		return 1;
	if (piece->ends)
		am8052_write_ends(bound.pane);
	return 0;
}

/* Other line disciplines can write from where nothing may sleep. */
static bool may_sleep(struct tty_struct *tty)
{
	return tty->ldisc && tty->ldisc->ops->num == N_TTY;
}

static ssize_t take(struct tty_struct *tty, struct piece *piece)
{
	int ret;

	do {
		ret = take_some(tty, piece);
		if (may_sleep(tty))
			cond_resched();
	} while (ret > 0);
	return ret ?: piece->done;
}

/* n_tty echoes from a worker. */
static bool in_worker(void)
{
	return current->flags & PF_KTHREAD;
}

/* Under gather_lock */
static void pass_on_gathered(struct tty_struct *tty, bool ends)
{
	struct am8052_output *output = &am8052_port_of(tty)->output;
	struct piece piece = {
		output->gathered, output->gathered_len, .overflow = JUMP_SCROLL, .ends = ends
	};

	if (piece.count || ends)
		take(tty, &piece);
	output->gathered_len = 0;
}

/* @promised: the caller has asked am8052_output_room() for these bytes, and will flush them. */
ssize_t am8052_output_write(struct tty_struct *tty, const u8 *bytes, size_t count, bool promised)
{
	struct am8052_output *output = &am8052_port_of(tty)->output;
	struct piece piece = { bytes, count };
	ssize_t ret;

	piece.overflow = !promised ? WRITER_WAITS :
			 count > LONGEST_UNIT ? FILL_BACKLOG : JUMP_SCROLL;
	if (!may_sleep(tty) || in_worker())
		return take(tty, &piece);

	guard(mutex)(&output->gather_lock);
	piece.begins = output->writer != current;
	if (promised && !piece.begins && output->gathering &&
	    count <= sizeof(output->gathered) - output->gathered_len) {
		memcpy(output->gathered + output->gathered_len, bytes, count);
		output->gathered_len += count;
		return count;
	}
	pass_on_gathered(tty, false);
	piece.ends = !promised;
	ret = take(tty, &piece);
	output->gathering = piece.flows;
	WRITE_ONCE(output->writer, promised ? current : NULL);
	return ret;
}

/* n_tty calls this after a write that it has processed, and after it has taken input. */
void am8052_output_flush(struct tty_struct *tty)
{
	struct am8052_output *output = &am8052_port_of(tty)->output;

	if (in_worker())
		am8052_output_expect_echo(am8052_port_of(tty), false);
	if (!may_sleep(tty) || READ_ONCE(output->writer) != current)
		return;
	guard(mutex)(&output->gather_lock);
	pass_on_gathered(tty, true);
	WRITE_ONCE(output->writer, NULL);
}

/*
 * n_tty echoes no more than there is room for, and leaves the rest until the next key. So echo
 * always finds room. It comes from n_tty's worker, or from a program that writes just after a key.
 *
 * This takes no lock: it is called for every line, and write() copes with any answer.
 */
unsigned int am8052_output_room(struct tty_struct *tty)
{
	struct am8052_output *output = &am8052_port_of(tty)->output;
	unsigned int backlog = kfifo_len(&output->backlog);

	if (!READ_ONCE(output->held) && !READ_ONCE(output->stopped) && backlog < WRITER_BACKLOG)
		return ROOM;
	if (L_ECHO(tty) && READ_ONCE(output->echo_due) &&
	    backlog < kfifo_size(&output->backlog) / 2)
		return ROOM;
	return in_worker() && may_sleep(tty) ? ROOM : 0;
}

/* Drops the backlog. With @jump, the rows that are still to scroll go at once. */
void am8052_output_discard(struct am8052_port *port, bool jump)
{
	CLASS(am8052_bound, bound)(port);

	if (!bound.pane)
		return;
	kfifo_reset(&port->output.backlog);
	if (jump) {
		am8052_queue_flush_pane(bound.pane);
		am8052_display_touch(bound.pane->screen);
	}
}

void am8052_output_set_stopped(struct am8052_port *port, bool stopped)
{
	CLASS(am8052_bound, bound)(port);

	if (!bound.pane)
		return;
	port->output.stopped = stopped;
	if (!stopped)
		schedule_work(&port->work);
}

struct wait {
	const struct am8052_terminal *terminal;
	const struct am8052_port *port;
	u64 pan;	/* the last pan of a picture before the wait began */
};

/* Under the lock of the waiter's board. NULL if the port has been unbound from that board. */
static const struct am8052_pane *pane_of(const struct wait *wait)
{
	return READ_ONCE(wait->port->terminal) == wait->terminal ? wait->port->pane : NULL;
}

static bool scrolled(const void *wait)
{
	const struct am8052_pane *pane = pane_of(wait);

	return !pane || !(pane->term.modes & TERM_SMOOTH) || !am8052_queue_involves(pane);
}

int am8052_output_wait_scrolled(struct am8052_port *port, long timeout)
{
	struct am8052_terminal *terminal __free(am8052_terminal) = am8052_port_get_terminal(port);
	struct wait wait = { terminal, port };

	if (!terminal)
		return 0;
	/* Every tcsetattr() comes here, so do not wake the chip for nothing. */
	scoped_guard(am8052, terminal->scene->core)
		if (scrolled(&wait))
			return 0;
	return am8052_wait_until(terminal->scene->core, scrolled, &wait, timeout);
}

static bool at_rest(const void *arg)
{
	const struct wait *wait = arg;
	const struct am8052_scene *scene = wait->terminal->scene;
	const struct am8052_output *output = &wait->port->output;
	const struct am8052_pane *pane = pane_of(wait);

	if (pane && (pane->term.flashing ||
		     (!output->stopped && !kfifo_is_empty(&output->backlog))))
		return false;
	return !am8052_display_busy(scene->display) && am8052_at_rest(scene->core, wait->pan);
}

int am8052_output_wait_rest(struct am8052_terminal *terminal, struct am8052_port *port,
			    long timeout)
{
	struct wait wait = { terminal, port, am8052_last_pan(terminal->scene->core) };

	return am8052_wait_until(terminal->scene->core, at_rest, &wait, timeout);
}
