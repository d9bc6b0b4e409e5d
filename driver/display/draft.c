// SPDX-License-Identifier: GPL-2.0
/*
 * Drafts and snapshots.
 *
 * A draft is a copy of the panes that no write or synchronized update is halfway through. It
 * is taken in one go, so the thread can draw it at leisure while the text goes on changing.
 * It then becomes the snapshots. Lists are built from those alone, so every frame is whole.
 */
#include "internal.h"

/* Whether the pane is in mid-update, and keeps its old snapshot */
bool am8052_pane_held(const struct am8052_pane *pane)
{
	const struct am8052_hold *hold = am8052_hold_of(pane);
	bool writing = hold->writing && !time_after(jiffies, hold->write_limit);
	bool synchronized = hold->synchronized && (pane->term.modes & TERM_SYNCHRONIZED) &&
			    !time_after(jiffies, hold->sync_limit);

	/* A writer that waits for a smooth scroll would stall if its hold kept the scroll back. */
	return (writing || synchronized) && !am8052_queue_holds_writer(pane);
}

/* Ends a synchronized update that has lasted too long, so that the next can begin. */
static void expire_hold(struct am8052_pane *pane, struct am8052_hold *hold)
{
	if (hold->synchronized && time_after(jiffies, hold->sync_limit))
		term_clear_mode(&pane->term, TERM_SYNCHRONIZED);
	if (!(pane->term.modes & TERM_SYNCHRONIZED))
		hold->synchronized = false;
}

/* Wakes the thread, if a draft is needed and this frame has not had one. */
void am8052_draft_want(struct am8052_display *d)
{
	struct am8052_draft *draft = &d->draft;

	/* A redraw cures no flaws until the chip has left the old lists and freed their glyphs. */
	if (draft->stage != AM8052_DRAFT_NONE || draft->frame == am8052_frame(d->core) ||
	    !(d->dirty || (d->flawed && am8052_settled(d->core))))
		return;
	/* In a crash, queue_work() could spin on a stopped CPU's lock. The stopgap has to do. */
	if (!d->screen || !am8052_working(d->core) || am8052_abandoned(&d->scroller) ||
	    am8052_crashing(d->core))
		return;
	draft->stage = AM8052_DRAFT_WANTED;
	draft->alive = jiffies;
	queue_work(d->thread, &d->drawing);
}

static void copy_pane(struct am8052_display *d, struct am8052_pane *pane)
{
	struct am8052_snapshot *copy = &d->draft.panes[pane->slot], *departed = &d->draft.departed;
	const struct term *t = &pane->term;
	int y = t->cursor.y - am8052_view_top(pane);

	for (; copy->count < pane->rect.rows; copy->count++)
		copy->lines[copy->count] = am8052_line_get(pane, copy->count);
	copy->cursor = (struct am8052_cursor_state) {
		.x = t->cursor.x,
		.y = (t->modes & TERM_CURSOR_VISIBLE) && y >= 0 && y < pane->rect.rows ? y : -1,
		.shape = t->cursor_shape,
		.blinks = t->modes & TERM_CURSOR_BLINKS,
		.colour = t->palette[TERM_PALETTE_CURSOR],
	};
	am8052_inks_copy(&d->draft.inks[pane->slot], t);
	d->stopgap.in_draft |= !am8052_is_window(pane);

	for (int i = 0; i < d->scroller.count; i++) {
		struct am8052_step *step = &d->scroller.queue[i];

		if (step->pane == pane) {
			step->in_draft = true;
			departed->lines[departed->count++] = am8052_line_hold(step->departed);
		}
	}
}

/* Copies the panes that are not in mid-update, and any that has no old snapshot to show instead. */
void am8052_draft_copy(struct am8052_display *d)
{
	struct am8052_draft *draft = &d->draft;
	int needed = AM8052_SCROLL_QUEUE + 1;
	struct am8052_pane *pane;

	draft->stage = AM8052_DRAFT_NONE;
	draft->frame = am8052_frame(d->core);
	draft->alive = jiffies;
	draft->partial = false;

	am8052_lists_retire(d);
	am8052_for_each_pane(d->screen, pane)
		needed += pane->hidden ? 0 : pane->rect.rows;
	if (am8052_lines_unused(d) < needed)
		return;

	am8052_for_each_pane(d->screen, pane) {
		struct am8052_hold *hold = am8052_hold_of(pane);

		if (pane->hidden)
			continue;
		expire_hold(pane, hold);
		hold->missed_frame = am8052_pane_held(pane) && d->snapshots[pane->slot].count;
		draft->partial |= hold->missed_frame;
		if (!hold->missed_frame) {
			copy_pane(d, pane);
			draft->stage = AM8052_DRAFT_COPIED;
		}
	}
	d->dirty = draft->partial;
}

static void release(struct am8052_snapshot *snapshot)
{
	while (snapshot->count)
		am8052_line_put(snapshot->lines[--snapshot->count]);
}

/* Makes a drawn draft the snapshots, if there is one. The lists must then be built again. */
bool am8052_draft_publish(struct am8052_display *d)
{
	struct am8052_draft *draft = &d->draft;

	/* A flush has dropped rows that the moving list needs, so wait for the scroll to end. */
	if (draft->stage != AM8052_DRAFT_DRAWN || am8052_abandoned(&d->scroller))
		return false;

	for (int slot = 0; slot < AM8052_PANES; slot++) {
		if (draft->panes[slot].count) {
			release(&d->snapshots[slot]);
			d->snapshots[slot] = draft->panes[slot];
			draft->panes[slot].count = 0;
		}
	}
	for (int i = 0; i < d->scroller.count; i++)
		d->scroller.queue[i].in_snapshot = d->scroller.queue[i].in_draft;
	release(&draft->departed);
	d->table = d->entries.table;
	d->stopgap.up &= !d->stopgap.in_draft;
	d->stopgap.stale = true;
	draft->stage = AM8052_DRAFT_NONE;
	return true;
}

/* Drops the draft too. If the thread is drawing it, it sees the new serial and gives up. */
void am8052_snapshots_drop(struct am8052_display *d)
{
	for (int slot = 0; slot < AM8052_PANES; slot++) {
		release(&d->snapshots[slot]);
		release(&d->draft.panes[slot]);
	}
	release(&d->draft.departed);
	d->draft.stage = AM8052_DRAFT_NONE;
	d->draft.serial++;
	d->draft.frame = am8052_frame(d->core) - 1;
	d->dirty = true;
	d->flawed = false;
}
