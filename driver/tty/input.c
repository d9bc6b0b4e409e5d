// SPDX-License-Identifier: GPL-2.0
/*
 * A tty's input: keys, replies and pastes, in the order in which they came.
 *
 * Keys and replies go straight into the tty's flip buffer. A paste can be longer than that, so
 * it stands in a queue, and a worker adds to the buffer as the program reads. Whatever comes
 * meanwhile stands behind it.
 */
#include <linux/tty_flip.h>

#include "internal.h"

/* The tty layer tells nobody when its buffer has room again. That buffer holds 640 KiB. */
#define RETRY		(HZ / 10)

/* The agent gives a silent host up long before this. */
#define AGENT_PATIENCE	(30 * HZ)

/* A key or a reply takes one. Any more are lost, as they are when the flip buffer is full. */
#define MAX_ENTRIES	4096

struct entry {
	struct list_head list;
	enum { ENTRY_BYTES, ENTRY_SIGNAL, ENTRY_AWAITED, ENTRY_PASTE, ENTRY_DONE } kind;

	u32 ticket;			/* these two while it is awaited */
	unsigned long deadline;
	struct am8052_clip *text;	/* these three for a paste */
	size_t done;
	bool begun;

	size_t len;			/* a paste has its closing bracket here */
	u8 bytes[];
};

static struct entry *add_entry(struct am8052_port *port, size_t room)
{
	struct am8052_input *input = &port->input;
	struct entry *entry;

	if (input->count >= MAX_ENTRIES)
		return NULL;
	entry = kzalloc(struct_size(entry, bytes, room), GFP_NOWAIT | __GFP_NOWARN);
	if (!entry)
		return NULL;
	list_add_tail(&entry->list, &input->queue);
	input->count++;
	mod_delayed_work(system_dfl_wq, &input->work, 0);
	return entry;
}

/* Under the board's lock, which keeps the flip buffer to one producer at a time */
static void push(struct am8052_port *port, const u8 *bytes, size_t len)
{
	am8052_output_expect_echo(port, true);
	tty_insert_flip_string(&port->port, bytes, len);
	tty_flip_buffer_push(&port->port);
}

static void queue_bytes(struct am8052_port *port, const u8 *bytes, size_t len, bool signals)
{
	struct entry *entry = add_entry(port, len);

	if (entry) {
		entry->kind = signals ? ENTRY_SIGNAL : ENTRY_BYTES;
		entry->len = len;
		memcpy(entry->bytes, bytes, len);
	}
}

void am8052_port_input(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
	struct am8052_port *port = pane->port;

	am8052_assert_locked(pane->screen->scene->core);
	if (!port || !len || !tty_port_initialized(&port->port))
		return;
	if (port->input.count)
		queue_bytes(port, bytes, len, false);
	else
		push(port, bytes, len);
}

/* Their texts cannot be freed under the board's lock, so that is left to the worker. */
void am8052_input_drop(struct am8052_port *port)
{
	struct am8052_input *input = &port->input;

	if (!input->count)
		return;
	list_splice_tail_init(&input->queue, &input->spent);
	input->count = 0;
	mod_delayed_work(system_dfl_wq, &input->work, 0);
}

static bool is_backed_up(struct am8052_port *port, struct tty_struct *tty)
{
	return port->input.count || tty_throttled(tty);
}

static bool signals_and_flushes(struct tty_struct *tty, u8 byte)
{
	return byte != __DISABLED_CHAR && L_ISIG(tty) && !L_NOFLSH(tty) &&
	       (byte == INTR_CHAR(tty) || byte == QUIT_CHAR(tty) || byte == SUSP_CHAR(tty));
}

/*
 * Ctrl-C discards the input before it. But behind a paste that nobody reads, n_tty would never
 * see it, so that is discarded here.
 */
void am8052_input_key(struct am8052_port *port, const u8 *bytes, size_t len)
{
	struct tty_struct *tty __free(tty_ref) = tty_port_tty_get(&port->port);

	if (tty && len == 1 && is_backed_up(port, tty) && signals_and_flushes(tty, bytes[0])) {
		am8052_input_drop(port);
		queue_bytes(port, bytes, len, true);
	} else {
		am8052_port_input(port->pane, bytes, len);
	}
}

int am8052_input_paste(struct am8052_port *port, struct am8052_clip *text, u32 ticket)
{
	struct entry *entry;

	if (!tty_port_initialized(&port->port))
		return am8052_refuse(-EBUSY, "no program has the tty open");
	entry = add_entry(port, TERM_KEY_BYTES);
	if (!entry)
		return -ENOMEM;
	entry->kind = text ? ENTRY_PASTE : ENTRY_AWAITED;
	entry->text = am8052_clip_get(text);
	entry->ticket = ticket;
	entry->deadline = jiffies + AGENT_PATIENCE;
	return 0;
}

int am8052_input_fill_paste(struct am8052_screen *screen, u32 ticket, struct am8052_clip *text)
{
	struct am8052_pane *pane;
	struct entry *entry;

	am8052_for_each_pane(screen, pane) {
		if (!pane->port)
			continue;
		list_for_each_entry(entry, &pane->port->input.queue, list) {
			if (entry->kind != ENTRY_AWAITED || entry->ticket != ticket)
				continue;
			mod_delayed_work(system_dfl_wq, &pane->port->input.work, 0);
			entry->kind = screen->locked ? ENTRY_DONE : ENTRY_PASTE;
			entry->text = am8052_clip_get(text);
			return screen->locked ? am8052_refuse(-EBUSY, "the screen is locked") : 0;
		}
	}
	return am8052_refuse(-ESTALE, "the paste is no longer awaited");
}

void am8052_input_give_up_pastes(struct am8052_screen *screen)
{
	struct am8052_pane *pane;
	struct entry *entry;

	am8052_for_each_pane(screen, pane) {
		if (!pane->port)
			continue;
		list_for_each_entry(entry, &pane->port->input.queue, list)
			if (entry->kind == ENTRY_AWAITED)
				entry->kind = ENTRY_DONE;
		mod_delayed_work(system_dfl_wq, &pane->port->input.work, 0);
	}
}

static bool has_room(struct am8052_port *port, size_t len)
{
	return tty_buffer_request_room(&port->port, len) >= len;
}

/* The closing bracket is chosen with the opening one, whatever mode the program sets meanwhile. */
static void paste_piece(struct am8052_port *port, struct entry *entry)
{
	const struct term *t = &port->pane->term;
	const struct am8052_clip *text = entry->text;
	u8 bytes[TERM_PASTE_BYTES];
	int len;

	if (!entry->begun) {
		entry->begun = true;
		port->input.pasted = true;
		entry->len = term_encode_paste(t, false, entry->bytes);
		push(port, bytes, term_encode_paste(t, true, bytes));
		return;
	}
	len = term_encode_pasted_text(t, text->bytes, text->len, &entry->done, bytes);
	push(port, bytes, len);
	if (!(t->modes & TERM_NO_ECHO))
		am8052_output_echo(port, bytes, len);
	if (entry->done == text->len)
		entry->kind = ENTRY_BYTES;
}

enum step { STEP_AGAIN, STEP_FLUSH, STEP_WAIT, STEP_END };

static enum step step(struct am8052_port *port, struct list_head *spent)
{
	struct am8052_input *input = &port->input;
	struct entry *entry;

	CLASS(am8052_bound, bound)(port);
	if (!bound.pane)
		return STEP_END;
	if (!tty_port_initialized(&port->port))
		am8052_input_drop(port);
	list_splice_init(&input->spent, spent);
	entry = list_first_entry_or_null(&input->queue, struct entry, list);
	if (!entry)
		return STEP_END;

	switch (entry->kind) {
	case ENTRY_SIGNAL:
		entry->kind = ENTRY_BYTES;
		return STEP_FLUSH;
	case ENTRY_AWAITED:
		if (time_before(jiffies, entry->deadline))
			return STEP_WAIT;
		break;
	case ENTRY_PASTE:
		/* The lock's program would take the text for a password. */
		if (!entry->text->len || (bound.pane->screen->locked && !port->is_window))
			break;
		if (!has_room(port, TERM_PASTE_BYTES))
			return STEP_WAIT;
		paste_piece(port, entry);
		return STEP_AGAIN;
	case ENTRY_BYTES:
		if (!has_room(port, entry->len))
			return STEP_WAIT;
		push(port, entry->bytes, entry->len);
		break;
	case ENTRY_DONE:
		break;
	}
	list_move(&entry->list, spent);
	input->count--;
	return STEP_AGAIN;
}

static void free_entries(struct list_head *list)
{
	struct entry *entry, *next;

	list_for_each_entry_safe(entry, next, list, list) {
		am8052_clip_put(entry->text);
		kfree(entry);
	}
	INIT_LIST_HEAD(list);
}

static void flush(struct am8052_port *port)
{
	struct tty_struct *tty __free(tty_ref) = tty_port_tty_get(&port->port);

	if (tty)
		tty_ldisc_flush(tty);
}

static void input_work(struct work_struct *work)
{
	struct am8052_port *port = container_of(work, struct am8052_port, input.work.work);
	LIST_HEAD(spent);
	enum step next;

	do {
		next = step(port, &spent);
		free_entries(&spent);
		if (next == STEP_FLUSH)
			flush(port);
		cond_resched();
	} while (next < STEP_WAIT);
	if (next == STEP_WAIT)
		queue_delayed_work(system_dfl_wq, &port->input.work, RETRY);
}

/* Returns whether the tty's own buffers may have a part of one. */
static bool drop_pastes(struct am8052_port *port)
{
	CLASS(am8052_bound, bound)(port);

	if (!bound.pane || !(port->input.count || port->input.pasted))
		return false;
	am8052_input_drop(port);
	port->input.pasted = false;
	return true;
}

/* Discards what is left of a paste, so that the tty's next reader does not get it. Sleeps. */
void am8052_input_discard(struct tty_struct *tty)
{
	if (drop_pastes(am8052_port_of(tty)))
		tty_ldisc_flush(tty);
}

void am8052_input_init(struct am8052_input *input)
{
	INIT_LIST_HEAD(&input->queue);
	INIT_LIST_HEAD(&input->spent);
	INIT_DELAYED_WORK(&input->work, input_work);
}

/* For a port that is not bound. Sleeps. */
void am8052_input_free(struct am8052_input *input)
{
	cancel_delayed_work_sync(&input->work);
	free_entries(&input->queue);
	free_entries(&input->spent);
	input->count = 0;
}
