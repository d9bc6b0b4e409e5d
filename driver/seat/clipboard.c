// SPDX-License-Identifier: GPL-2.0
/*
 * The selection: the text that the mouse or OSC 52 has last chosen, and the keys that paste it or
 * pass it to the host. A text can be long, so it is never copied under the board's lock.
 */
#include <linux/console.h>
#include <linux/keyboard.h>

#include "../alloc.h"
#include "internal.h"

/* Of a text that OSC 52 is sending. It comes under the board's lock, where nothing may sleep. */
struct piece {
	struct list_head list;
	size_t len;
	u8 bytes[];
};

struct am8052_clip *am8052_clip_alloc(size_t len)
{
	struct am8052_clip *clip;

	clip = am8052_can_spare(len) ? kvmalloc(struct_size(clip, bytes, len), AM8052_GFP) : NULL;
	if (clip) {
		kref_init(&clip->ref);
		clip->len = len;
	}
	return clip;
}

struct am8052_clip *am8052_clip_get(struct am8052_clip *clip)
{
	if (clip)
		kref_get(&clip->ref);
	return clip;
}

static void free_clip(struct kref *ref)
{
	kvfree(container_of(ref, struct am8052_clip, ref));
}

void am8052_clip_put(struct am8052_clip *clip)
{
	if (clip)
		kref_put(&clip->ref, free_clip);
}

bool am8052_agent_is_there(const struct am8052_seat *seat)
{
	return READ_ONCE(seat->agent.is_open);
}

/* This and the next three are under the board's lock. */
static void tell_change(struct am8052_seat *seat, int which)
{
	seat->agent.changed |= BIT(which);
	wake_up_interruptible(&seat->agent.readers);
}

static void ask(struct am8052_agent *agent, u32 type, u32 value)
{
	kfifo_put(&agent->pastes, ((struct am8052_clipboard_event) { type, value }));
	wake_up_interruptible(&agent->readers);
}

static void ask_for_paste(struct am8052_seat *seat)
{
	struct am8052_agent *agent = &seat->agent;

	agent->ticket = agent->ticket % U32_MAX + 1;
	if (agent->is_open && !kfifo_is_full(&agent->pastes) &&
	    !am8052_clipboard_queue(seat, NULL, agent->ticket))
		ask(agent, AM8052_CLIPBOARD_PASTE, agent->ticket);
}

void am8052_agent_ask_for_vt_paste(struct am8052_seat *seat)
{
	ask(&seat->agent, AM8052_CLIPBOARD_PASTE_VT, am8052_foreground_vt(seat) + 1);
}

static void tell_user(struct am8052_seat *seat, const char *line)
{
	guard(console)();
	am8052_console_print(seat->console, line, strlen(line));
}

/* Under the board's lock. Returns the text that is replaced, for the caller to put. */
static struct am8052_clip *set_text(struct am8052_seat *seat, int which, struct am8052_clip *text)
{
	struct am8052_clip *old = seat->clipboard.texts[which];

	seat->clipboard.texts[which] = am8052_clip_get(text);
	if (old || text)
		tell_change(seat, which);
	return old;
}

/* Does nothing if the session has ended since @serial was read. */
static void select_text(struct am8052_seat *seat, struct am8052_clip *text, unsigned int serial,
			bool for_host)
{
	struct am8052_clip *old __free(am8052_clip) = NULL, *copied __free(am8052_clip) = NULL;

	guard(am8052)(seat->scene->core);
	if (serial != seat->clipboard.serial)
		return;
	old = set_text(seat, AM8052_TEXT_SELECTED, text);
	if (for_host && text)
		copied = set_text(seat, AM8052_TEXT_COPIED, text);
}

/* Takes the text that is selected in the pane in @slot. With no memory, that is none. */
void am8052_clipboard_select(struct am8052_seat *seat, int slot)
{
	struct am8052_screen *screen = &seat->scene->terminal;
	unsigned int serial = READ_ONCE(seat->clipboard.serial);
	size_t size = am8052_selection_copy(screen, slot, NULL, 0);
	struct am8052_clip *text __free(am8052_clip) = size ? am8052_clip_alloc(size) : NULL;

	if (text)
		text->len = am8052_selection_copy(screen, slot, text->bytes, size);
	/* Output may have made the selection longer meanwhile. */
	select_text(seat, text && text->len <= size ? text : NULL, serial, false);
}

static void drop_pieces(struct am8052_pieces *pieces)
{
	struct piece *piece, *next;

	list_for_each_entry_safe(piece, next, &pieces->list, list)
		kfree(piece);
	INIT_LIST_HEAD(&pieces->list);
	pieces->len = 0;
	pieces->lost = false;
}

static void move_pieces(struct am8052_pieces *to, struct am8052_pieces *from)
{
	list_splice_init(&from->list, &to->list);
	to->len = from->len;
	to->lost = from->lost;
	drop_pieces(from);
}

static void add_piece(struct am8052_pieces *pieces, const u8 *bytes, size_t len)
{
	struct piece *piece = NULL;

	if (!pieces->lost && pieces->len + len <= AM8052_MAX_PASTE)
		piece = kmalloc(struct_size(piece, bytes, len), GFP_NOWAIT | __GFP_NOWARN);
	if (!piece) {
		drop_pieces(pieces);
		pieces->lost = true;
		return;
	}
	piece->len = len;
	memcpy(piece->bytes, bytes, len);
	list_add_tail(&piece->list, &pieces->list);
	pieces->len += len;
}

/* If two panes send at once, the later one wins. */
void am8052_seat_take_copy(struct am8052_seat *seat, const struct am8052_pane *pane,
			   const u8 *bytes, size_t len, bool first, bool last)
{
	struct am8052_clipboard *c = &seat->clipboard;

	if (first) {
		drop_pieces(&c->coming);
		c->sender = pane;
	}
	if (c->sender != pane || c->removed)
		return;
	add_piece(&c->coming, bytes, len);
	if (!last || pane->screen->locked)
		return;
	drop_pieces(&c->whole);
	move_pieces(&c->whole, &c->coming);
	/* Whoever is at another VT, or has locked that, has not asked for this. */
	c->whole_for_host = am8052_seat_is_in_front(seat);
	schedule_work(&c->work);
}

static void join_pieces(struct work_struct *work)
{
	struct am8052_seat *seat = container_of(work, struct am8052_seat, clipboard.work);
	struct am8052_pieces pieces = { LIST_HEAD_INIT(pieces.list) };
	struct am8052_clip *text __free(am8052_clip) = NULL;
	struct am8052_clipboard *c = &seat->clipboard;
	unsigned int serial;
	struct piece *piece;
	size_t done = 0;
	bool for_host;

	scoped_guard(am8052, seat->scene->core) {
		move_pieces(&pieces, &c->whole);
		for_host = c->whole_for_host;
		serial = c->serial;
	}
	text = pieces.len ? am8052_clip_alloc(pieces.len) : NULL;
	if (text) {
		list_for_each_entry(piece, &pieces.list, list) {
			memcpy(text->bytes + done, piece->bytes, piece->len);
			done += piece->len;
		}
	}
	if (pieces.lost || done < pieces.len)
		tell_user(seat, "\nam8052: not copied: over 8 MiB, or memory is short\n");
	else if (!list_empty(&pieces.list))
		select_text(seat, text, serial, for_host);
	drop_pieces(&pieces);
}

/* Under the board's lock. Queues @text for the pane that has the keys, or keeps its place. */
int am8052_clipboard_queue(struct am8052_seat *seat, struct am8052_clip *text, u32 ticket)
{
	struct am8052_pane *pane = seat->scene->terminal.focus;

	if (pane->screen->locked || (pane->term.modes & TERM_KEYBOARD_LOCKED))
		return am8052_refuse(-EBUSY, "the screen or the keyboard is locked");
	am8052_view_scroll_back(pane, -pane->back);
	am8052_display_typed(seat->scene->display);
	return seat->ops->paste(pane, text, ticket);
}

/* Returns whether there is a selection to paste. */
bool am8052_clipboard_paste(struct am8052_seat *seat)
{
	struct am8052_clip *text;

	flush_work(&seat->clipboard.work);
	guard(am8052)(seat->scene->core);
	text = seat->clipboard.texts[AM8052_TEXT_SELECTED];
	return text && !am8052_clipboard_queue(seat, text, 0);
}

/*
 * Which of the two keys this is, if any. The keymap's C and V count, and so do the keys where a
 * US keyboard has them: the keymap may have no such letters, or differ from the host's.
 */
enum am8052_clipboard_key am8052_clipboard_key_for(u16 keysym, unsigned int keycode, int shift)
{
	if (!(shift & BIT(KG_CTRL)) || !(shift & BIT(KG_SHIFT)) || (shift & BIT(KG_ALT)))
		return AM8052_KEY_OTHER;
	if (keysym == K(KT_LATIN, 'C' & 0x1f))
		return AM8052_KEY_COPY;
	if (keysym == K(KT_LATIN, 'V' & 0x1f) || keycode == KEY_V)
		return AM8052_KEY_PASTE;
	return keycode == KEY_C ? AM8052_KEY_COPY : AM8052_KEY_OTHER;
}

static void act_on_key(struct am8052_seat *seat, enum am8052_clipboard_key key)
{
	struct am8052_clip *old __free(am8052_clip) = NULL, *text;

	/* The selection may still be on its way from the mouse or from OSC 52. */
	flush_work(&seat->pointer.work);
	flush_work(&seat->clipboard.work);

	guard(am8052)(seat->scene->core);
	text = seat->clipboard.texts[AM8052_TEXT_SELECTED];
	if (key == AM8052_KEY_PASTE)
		ask_for_paste(seat);
	else if (text)
		old = set_text(seat, AM8052_TEXT_COPIED, text);
}

/* Sleeps. */
void am8052_clipboard_press(struct am8052_seat *seat, enum am8052_clipboard_key key)
{
	if (READ_ONCE(seat->scene->terminal.locked))
		return;
	if (am8052_agent_is_there(seat))
		act_on_key(seat, key);
	else
		tell_user(seat,
			  "\nam8052: no clipboard: am8052-agent is not running or has no host\n");
}

void am8052_clipboard_clear(struct am8052_seat *seat)
{
	struct am8052_clip *old __free(am8052_clip) = NULL, *copied __free(am8052_clip) = NULL;
	struct am8052_clipboard *c = &seat->clipboard;

	guard(am8052)(seat->scene->core);
	c->serial++;
	c->sender = NULL;
	drop_pieces(&c->coming);
	drop_pieces(&c->whole);
	old = set_text(seat, AM8052_TEXT_SELECTED, NULL);
	copied = set_text(seat, AM8052_TEXT_COPIED, NULL);
}

void am8052_clipboard_init(struct am8052_seat *seat)
{
	INIT_LIST_HEAD(&seat->clipboard.coming.list);
	INIT_LIST_HEAD(&seat->clipboard.whole.list);
	INIT_WORK(&seat->clipboard.work, join_pieces);
}

/* Call when no more keys can come. Output still can. */
void am8052_clipboard_remove(struct am8052_seat *seat)
{
	scoped_guard(am8052, seat->scene->core)
		seat->clipboard.removed = true;
	cancel_work_sync(&seat->clipboard.work);
	am8052_clipboard_clear(seat);
}
