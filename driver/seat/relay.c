// SPDX-License-Identifier: GPL-2.0
/*
 * What others send to the terminal's VT is shown on the terminal. Programs send it through
 * /dev/tty0 or /dev/console, and so does printk with console=tty0.
 *
 * Linux offers a notifier each character of a write before it parses that. Ours takes them
 * all, so no program can change the modes of the VT, on which mirror.c relies. mirror.c leaves
 * the VT in a mode in which Linux decodes no UTF-8, so the terminal gets the very bytes.
 *
 * A notifier cannot sleep. So output that takes long is left to a worker, and the VT's tty is
 * stopped meanwhile, as by Ctrl-S. The writer then waits in n_tty, where a signal ends its write.
 */
#include <linux/sched/signal.h>
#include <linux/sched/task.h>

#include "internal.h"

/* Cells that the notifier may touch in one go: if another task wants the processor, and if not */
#define HURRIED_CELLS	TERM_WRITE_BUDGET
#define LEISURE_CELLS	(8 * TERM_WRITE_BUDGET)

/* A writer may get so many bytes ahead of the worker, so that a short write ends whole. */
#define AHEAD		128

/* Linux looks for a signal every 2 KiB, which is soon enough for so many cells a byte. */
#define CHEAP_CELLS	32

bool am8052_seat_program_is_writing(const struct am8052_seat *seat)
{
	return seat->relay.in_write;
}

/* Takes the answer to a query that came through the VT, for the VT's own tty. False for others. */
bool am8052_seat_take_reply(struct am8052_seat *seat, const u8 *bytes, size_t len)
{
	if (seat->relay.answering)
		kfifo_in(&seat->relay.replies, bytes, len);
	return seat->relay.answering;
}

static inline size_t feed(struct am8052_seat *seat, const u8 *bytes, size_t len, int *work)
{
	struct am8052_pane *pane = seat->scene->terminal.panes[0];
	struct am8052_relay *relay = &seat->relay;
	u8 byte;

	scoped_guard(am8052, seat->scene->core) {
		relay->answering = true;
		len = am8052_pane_write(pane, bytes, len);
		relay->answering = false;
		*work = term_work_done(&pane->term);
	}
	while (kfifo_get(&relay->replies, &byte))
		am8052_keyboard_reply(seat, byte);

	am8052_turn_add(&relay->turn, *work, len);
	relay->turn.work = max_t(int, relay->turn.work - len * CHEAP_CELLS, 0);
	return len;
}

/* The worker is not in a processor's own queue, where it would hold up the SAK's work. */
static void stop_writer(struct am8052_seat *seat)
{
	struct tty_struct *tty __free(tty_ref) = am8052_vt_get_tty(seat->vc);

	if (tty)
		stop_tty(tty);
	if (!seat->relay.stopped)
		WRITE_ONCE(seat->relay.stopped, get_task_struct(current));
	queue_work(system_dfl_wq, &seat->relay.work);
}

static void discard(struct am8052_seat *seat)
{
	if (kfifo_is_empty(&seat->relay.later))
		return;
	kfifo_reset(&seat->relay.later);
	guard(am8052)(seat->scene->core);
	term_cancel(&seat->scene->terminal.panes[0]->term);
}

/* Returns whether there is more. Nobody has to wait for the costly output of a killed writer. */
static bool feed_later(struct am8052_seat *seat)
{
	struct am8052_relay *relay = &seat->relay;
	u8 bytes[64];
	size_t len;
	int work;

	guard(console)();
	if (relay->stopped && (READ_ONCE(relay->stopped->flags) & PF_SIGNALED) &&
	    am8052_turn_is_costly(&relay->turn))
		discard(seat);
	len = kfifo_out_peek(&relay->later, bytes, sizeof(bytes));
	for (len = len ? feed(seat, bytes, len, &work) : 0; len; len--)
		kfifo_skip(&relay->later);
	return !kfifo_is_empty(&relay->later);
}

static void start_writer(struct am8052_seat *seat)
{
	struct tty_struct *tty __free(tty_ref) = am8052_vt_get_tty(seat->vc);

	put_task_struct(seat->relay.stopped);
	seat->relay.stopped = NULL;
	if (tty)
		start_tty(tty);
}

static void relay_work(struct work_struct *work)
{
	struct am8052_seat *seat = container_of(work, struct am8052_seat, relay.work);
	struct tty_struct *tty __free(tty_ref) = NULL;

	while (feed_later(seat))
		cond_resched();
	if (!READ_ONCE(seat->relay.stopped))
		return;

	/* If the writer never noticed the stop, it would not look for a signal. */
	tty = am8052_vt_get_tty(seat->vc);
	if (tty)
		am8052_tty_wait_for_pause(tty);
	guard(console)();
	if (kfifo_is_empty(&seat->relay.later))
		start_writer(seat);
}

static bool has_time(const struct am8052_relay *relay)
{
	return relay->piece_work < HURRIED_CELLS ||
	       (relay->piece_work < LEISURE_CELLS && !need_resched());
}

static noinline void flush(struct am8052_seat *seat)
{
	struct am8052_relay *relay = &seat->relay;
	size_t len = relay->len, done = 0;
	int work;

	relay->len = 0;
	if (relay->is_message) {
		am8052_console_print(seat->console, relay->text, len);
		return;
	}
	while (done < len && has_time(relay)) {
		done += feed(seat, relay->text + done, len - done, &work);
		relay->piece_work += work;
	}
	if (done < len) {
		kfifo_in(&relay->later, relay->text + done, len - done);
		queue_work(system_dfl_wq, &relay->work);
	}
}

/*
 * The stop comes after a byte that is likely to end a sequence, since another writer may be next.
 * It never comes after CR, because n_tty would not send the LF of the pair again.
 */
static noinline void put_off(struct am8052_seat *seat, u8 byte)
{
	struct am8052_relay *relay = &seat->relay;
	bool at_end = byte == '\n' || byte == '\\' || (byte >= 'a' && byte <= 'z');

	kfifo_put(&relay->later, byte);
	relay->piece_work++;
	if (kfifo_len(&relay->later) >= (at_end ? AHEAD : 4 * AHEAD) && byte != '\r')
		stop_writer(seat);
}

static noinline void begin_text(struct am8052_seat *seat, u8 byte, bool is_message)
{
	struct am8052_relay *relay = &seat->relay;

	if (relay->len)
		flush(seat);
	relay->is_message = is_message;
	if (unlikely(!kfifo_is_empty(&relay->later)) && !is_message)
		put_off(seat, byte);
	else
		relay->text[relay->len++] = byte;
}

/* This is for every byte. While @text has output in it, none has been put off. */
static inline void collect(struct am8052_seat *seat, u8 byte, bool is_message)
{
	struct am8052_relay *relay = &seat->relay;

	if (likely(relay->len && relay->len < sizeof(relay->text) &&
		   relay->is_message == is_message))
		relay->text[relay->len++] = byte;
	else
		begin_text(seat, byte, is_message);
}

static noinline void check_turn(struct am8052_seat *seat)
{
	struct tty_struct *tty __free(tty_ref) = am8052_vt_get_tty(seat->vc);

	/* Echo comes from a worker. */
	if (tty && !(current->flags & PF_KTHREAD) && am8052_turn_is_over(&seat->relay.turn, tty)) {
		seat->relay.turn.work = 0;
		stop_writer(seat);
	}
}

/* Linux has passed on a piece of a write, and may schedule before the next. */
static void end_piece(struct am8052_seat *seat)
{
	struct am8052_relay *relay = &seat->relay;

	relay->piece_work = 0;
	if (relay->writer != current)
		relay->turn = (struct am8052_turn) { };
	relay->writer = current;
	if (am8052_turn_is_long(&relay->turn))
		check_turn(seat);
}

static int before_parsing(struct am8052_seat *seat, const struct vt_notifier_param *param)
{
	seat->relay.in_write = true;
	if (likely(param->vc != seat->vc) || am8052_mirror_is_caller(seat))
		return NOTIFY_DONE;
	/* gpm pastes on the same click as mouse.c, so its echo would show the text twice. */
	if (!am8052_vt_is_pasting(param->vc) || am8052_vt_has_keys(seat))
		collect(seat, param->c, false);
	return NOTIFY_STOP;
}

/* Catches printk's text: only that reaches the VT outside a write, or inside one in a crash. */
static void stored(struct am8052_seat *seat, const struct vt_notifier_param *param)
{
	if (seat->relay.in_write && !am8052_crashing(seat->scene->core))
		return;
	seat->relay.printed = true;
	if (likely(param->vc != seat->vc))
		return;
	am8052_mirror_spoil(seat);
	if (param->c != '\r' && !am8052_console_is_enabled(seat->console))
		collect(seat, param->c, true);
}

/* Under the console lock, and for printk in any context */
static int vt_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct am8052_seat *seat = container_of(notifier, struct am8052_seat, relay.notifier);

	switch (event) {
	case VT_PREWRITE:
		return before_parsing(seat, data);
	case VT_WRITE:
		stored(seat, data);
		break;
	case VT_UPDATE:
		if (seat->relay.in_write && !am8052_crashing(seat->scene->core))
			am8052_seat_check_login(seat, ((struct vt_notifier_param *)data)->vc);
		seat->relay.in_write = false;
		if (seat->relay.len)
			flush(seat);
		if (seat->relay.piece_work)
			end_piece(seat);
		am8052_seat_follow(seat);
		if (seat->relay.printed && am8052_seat_shows_vts(seat))
			am8052_console_vt_printed(seat->console);
		seat->relay.printed = false;
		break;
	}
	return NOTIFY_DONE;
}

/* Drops the output that is left to the worker. */
void am8052_relay_discard(struct am8052_seat *seat)
{
	guard(console)();
	discard(seat);
}

void am8052_relay_add(struct am8052_seat *seat)
{
	INIT_KFIFO(seat->relay.replies);
	INIT_KFIFO(seat->relay.later);
	INIT_WORK(&seat->relay.work, relay_work);
	seat->relay.notifier.notifier_call = vt_event;
	guard(console)();
	register_vt_notifier(&seat->relay.notifier);
	am8052_seat_follow(seat);
}

void am8052_relay_remove(struct am8052_seat *seat)
{
	unregister_vt_notifier(&seat->relay.notifier);
	am8052_relay_discard(seat);
	flush_work(&seat->relay.work);
}
