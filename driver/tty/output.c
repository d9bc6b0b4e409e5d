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
 *
 * A writer whose turn is over (seat/turn.h) gives way: n_tty is told that there is no room, and
 * waits as it would for a slow line. The port's worker does the backlog, and then wakes it.
 */
#include <linux/sched/signal.h>
#include <linux/sizes.h>

#include "internal.h"

/* A writer waits at this much backlog. The rest of it is for echo, and bytes already promised. */
#define WRITER_BACKLOG	256U

/* n_tty does not retry a write of up to this many bytes (a tab, as spaces), so none may fail. */
#define LONGEST_UNIT	8

/* Enough for n_tty's whole echo buffer, even if it is all tabs */
#define ROOM		(SZ_4K * LONGEST_UNIT)

/* The work that n_tty does for a piece, and we for a call of the engine, counted in cells */
#define PIECE_CELLS	16
#define CALL_CELLS	32

/* How far a writer that is giving way looks for the end of a sequence */
#define LAST_BYTES	64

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
	port->output.giving_way = false;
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
	am8052_port_queue_work(port);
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
		am8052_port_queue_work(port);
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
	bool in_turn;		/* the caller is a program, which can be made to give way */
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

static void feed_piece(struct am8052_port *port, struct piece *piece, size_t count)
{
	size_t taken = am8052_pane_write(port->pane, piece->bytes + piece->done, count);

	piece->done += taken;
	if (piece->in_turn)
		am8052_turn_add(&port->output.turn, term_work_done(&port->pane->term) + CALL_CELLS,
				taken);
}

/*
 * A writer does the backlog first. If it added to it instead, the work would go on after a kill.
 * The backlog may be another's, so it does not make this write a costly one.
 */
static void catch_up(struct am8052_port *port)
{
	feed_backlog(port);
	am8052_turn_add(&port->output.turn, term_work_done(&port->pane->term), WRITER_BACKLOG);
}

/*
 * Leaves the engine so that echo or another writer can follow, and the count true: each byte
 * that the writer is told of will show, and no other. Returns false if it is not done yet.
 */
static bool give_way(struct am8052_port *port, struct piece *piece)
{
	struct am8052_output *output = &port->output;
	bool is_next = kfifo_is_empty(&output->backlog);
	size_t left = piece->count - piece->done;
	const u8 *rest = piece->bytes + piece->done;
	struct term *t = &port->pane->term;

	if (fatal_signal_pending(current)) {
		/* It will never learn the count, and nobody should have to wait for its output. */
		piece->done = piece->count;
		if (is_next)
			term_cancel(t);
	} else if (piece->overflow == JUMP_SCROLL) {
		if (left > kfifo_avail(&output->backlog)) {
			feed_backlog(port);
			return false;
		}
		piece->done += hold_back(output, piece);
	} else if (is_next && term_is_busy(t)) {
		/* The worker finishes the sequence. A string ends with ESC and a backslash. */
		piece->done += kfifo_in(&output->backlog, rest,
					min_t(size_t, left, rest[0] == '\033' ? 2 : 1));
	} else if (is_next && output->last_bytes && !term_is_between_sequences(t)) {
		output->last_bytes--;
		feed_piece(port, piece, 1);
		return piece->done == piece->count;
	}
	output->last_bytes = 0;
	return true;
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
	} else if (unlikely(output->giving_way) && piece->in_turn) {
		full = give_way(port, piece);
	} else if (!is_blocked(output) && kfifo_is_empty(&output->backlog)) {
		feed_piece(port, piece, left);
	} else if (!is_blocked(output) && piece->in_turn) {
		catch_up(port);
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

/* Echo needs a lock that n_tty holds for the writer, and keeps all later keys waiting. */
static bool echo_waits(struct tty_struct *tty)
{
	return READ_ONCE(am8052_port_of(tty)->output.echo_due) && (L_ECHO(tty) || L_ECHONL(tty));
}

static void check_turn(struct tty_struct *tty)
{
	struct am8052_output *output = &am8052_port_of(tty)->output;

	if (!output->giving_way && am8052_turn_is_long(&output->turn) &&
	    (am8052_turn_is_over(&output->turn, tty) || echo_waits(tty))) {
		WRITE_ONCE(output->giving_way, true);
		output->last_bytes = LAST_BYTES;
	}
}

/* n_tty has seen that there is no room. */
static void end_giving_way(struct am8052_port *port)
{
	if (port->output.giving_way) {
		WRITE_ONCE(port->output.giving_way, false);
		am8052_port_queue_work(port);
	}
}

static ssize_t take(struct tty_struct *tty, struct piece *piece)
{
	int ret;

	do {
		ret = take_some(tty, piece);
		if (may_sleep(tty))
			cond_resched();
		if (piece->in_turn)
			check_turn(tty);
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
		output->gathered, output->gathered_len, .overflow = JUMP_SCROLL, .in_turn = true,
		.ends = ends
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
		output->turn.work += PIECE_CELLS;
		return count;
	}
	if (piece.begins)
		output->turn = (struct am8052_turn) { };
	pass_on_gathered(tty, false);
	piece.in_turn = true;
	piece.ends = !promised;
	ret = take(tty, &piece);
	/* What is gathered counts as written, so it would have to be done after a signal too. */
	output->gathering = piece.flows && !output->turn.excess;
	/* With no flush to come, n_tty calls again after a short count, and stops at none. */
	if (!promised && (ret <= 0 || ret == count))
		end_giving_way(am8052_port_of(tty));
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
	end_giving_way(am8052_port_of(tty));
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

	if (unlikely(READ_ONCE(output->giving_way)) && !in_worker())
		return 0;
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
	if (!kfifo_is_empty(&port->output.backlog))
		term_cancel(&bound.pane->term);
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
		am8052_port_queue_work(port);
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
	struct am8052_core *core = terminal->scene->core;
	int ret = am8052_wait_promised_pan(core, timeout);
	struct wait wait = { terminal, port, am8052_last_pan(core) };

	return ret ?: am8052_wait_until(core, at_rest, &wait, timeout);
}
