// SPDX-License-Identifier: GPL-2.0
/*
 * Snapshots: each pane's lines and cursor, taken when no write or synchronized update
 * is half done. Lists are built from these alone, so no frame shows part of a write().
 *
 * A screen with more new colours than the attribute table has room for is
 * "dealt": made anew in another table, while the old one is still in sight.
 */
#include <linux/bitrev.h>

#include "internal.h"

/* Frames for which the old picture may stay while the new one is worked on */
#define PATIENCE	3

/* Frames between deals of a screen that has too many colours even for a new table */
#define DEAL_INTERVAL	30

/* The panes that are to get a snapshot */
struct ready_panes {
	struct am8052_pane *panes[AM8052_PANES];
	int count;
	int rows, changed_rows;
	bool some_held;
	bool some_new;		/* with no snapshot that could be shown instead */
};

static void release(struct am8052_snapshot *snapshot)
{
	while (snapshot->count)
		am8052_line_put(snapshot->lines[--snapshot->count]);
}

/* For a new layout. The next snapshots are then taken even of panes that are held (hold.c). */
void am8052_snapshots_drop(struct am8052_display *d)
{
	for (int slot = 0; slot < AM8052_PANES; slot++)
		release(&d->snapshots[slot]);
}

/* Whether the pane is to keep its last snapshot. This ends a hold whose time is up. */
bool am8052_pane_held(struct am8052_pane *pane)
{
	struct am8052_hold *hold = &pane->hold;

	if (hold->writing && time_after(jiffies, hold->write_limit))
		hold->writing = false;
	if (hold->synchronized && time_after(jiffies, hold->sync_limit))
		pane->term.modes &= ~TERM_SYNCHRONIZED;
	hold->synchronized &= !!(pane->term.modes & TERM_SYNCHRONIZED);

	/* A writer that waits for a smooth scroll cannot finish until that is shown. */
	return (hold->writing || hold->synchronized) && !am8052_queue_holds_writer(pane);
}

static void find_ready(struct am8052_screen *screen, struct ready_panes *ready)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane) {
		bool new = am8052_snapshot_of(pane)->count != pane->rect.rows;

		if (pane->hidden)
			continue;
		if (am8052_pane_held(pane) && !new) {
			pane->hold.missed_frame = true;
			ready->some_held = true;
			continue;
		}
		ready->panes[ready->count++] = pane;
		ready->some_new |= new;
		ready->rows += pane->rect.rows;
		for (int y = 0; y < pane->rect.rows; y++)
			ready->changed_rows += !am8052_line_current(pane, y);
	}
}

static bool worth_making_again(const struct am8052_display *d, const struct am8052_line *line)
{
	return d->work > 0 && (line->flaws & LINE_UNFINISHED ||
			       (line->flaws & LINE_LACKING && d->glyphs.free));
}

/*
 * Brings the lines up to date, and returns their flaws. It stops at any of
 * @stop_at. The rows are taken in a scattered order, so that the colours that
 * get entries come from all over the screen.
 */
static int make_lines(struct am8052_screen *screen, const struct ready_panes *ready, int stop_at)
{
	struct am8052_display *d = am8052_display_of(screen);
	int flaws = 0;

	static_assert(AM8052_MAX_ROWS == 128);
	for (int i = 0; i < AM8052_MAX_ROWS && !(flaws & stop_at); i++) {
		for (int n = 0, y = bitrev8(i) >> 1; n < ready->count; n++) {
			struct am8052_pane *pane = ready->panes[n];
			struct am8052_line *line;

			if (y >= pane->rect.rows)
				continue;
			line = am8052_line_current(pane, y);
			if (!line || line->flaws)
				am8052_sweep(screen);
			if (!line || worth_making_again(d, line))
				line = am8052_line_make(pane, y);
			flaws |= line->flaws;
		}
	}
	return flaws;
}

/* The table to deal into, or -1 if a deal is not possible or not worthwhile now */
static int table_to_deal(const struct am8052_display *d, const struct ready_panes *ready)
{
	/* Rows that have scrolled out of the engine cannot be made again. */
	if (d->deal.fresh || ready->some_held || d->scroller.running || d->scroller.count)
		return -1;
	if (d->deal.overfull && 2 * ready->changed_rows < ready->rows &&
	    d->frame - d->deal.frame < DEAL_INTERVAL)
		return -1;
	if (d->entries.table != d->snapshot_table)
		return d->entries.table;

	for (int table = 0; table < AM8052_TEXT_TABLES; table++)
		if (table != d->snapshot_table && table != d->listed_table &&
		    d->frame - d->table_left[table] >= AM8052_FRAMES_IN_SIGHT)
			return table;
	return -1;
}

static int make_or_deal(struct am8052_screen *screen, const struct ready_panes *ready)
{
	struct am8052_display *d = am8052_display_of(screen);
	int table, flaws;

	d->deal.fresh &= !ready->changed_rows;
	table = table_to_deal(d, ready);
	flaws = make_lines(screen, ready, table < 0 ? 0 : LINE_APPROXIMATE);
	if (table >= 0 && (flaws & LINE_APPROXIMATE)) {
		am8052_entries_start(d, table);
		d->deal.fresh = true;
		d->deal.frame = d->frame;
		flaws = make_lines(screen, ready, 0);
	}
	if (d->deal.fresh || !(flaws & LINE_APPROXIMATE))
		d->deal.overfull = flaws & LINE_APPROXIMATE;
	return flaws;
}

/* Takes the pane's snapshot. Returns whether it differs from the last one. */
static bool take(struct am8052_pane *pane)
{
	struct am8052_scroller *s = &am8052_display_of(pane->screen)->scroller;
	struct am8052_snapshot *snapshot = am8052_snapshot_of(pane);
	const struct term *t = &pane->term;
	int y = t->cursor.y - am8052_view_top(pane);
	struct am8052_cursor_state cursor = {
		.x = t->cursor.x,
		.y = (t->modes & TERM_CURSOR_VISIBLE) && y >= 0 && y < pane->rect.rows ? y : -1,
		.shape = t->cursor_shape,
		.blinks = !!(t->modes & TERM_CURSOR_BLINKS),
		.colour = t->palette[TERM_PALETTE_CURSOR],
	};
	bool differs = snapshot->count != pane->rect.rows ||
		       memcmp(&cursor, &snapshot->cursor, sizeof(cursor));

	for (y = 0; y < snapshot->count && !differs; y++)
		differs = snapshot->lines[y] != am8052_line_current(pane, y);
	release(snapshot);
	for (; snapshot->count < pane->rect.rows; snapshot->count++)
		snapshot->lines[snapshot->count] = am8052_line_get(pane, snapshot->count);
	snapshot->cursor = cursor;
	pane->hold.missed_frame = false;

	for (int i = 0; i < s->count; i++)
		s->queue[i].in_snapshot |= s->queue[i].pane == pane;
	return differs;
}

static void dress_cursor(struct am8052_screen *screen)
{
	const struct am8052_snapshot *snapshot = am8052_snapshot_of(screen->focus);
	const struct am8052_cursor_state *cursor = &snapshot->cursor;
	struct am8052_display *d = am8052_display_of(screen);
	bool bar = cursor->shape == TERM_CURSOR_BAR;

	am8052_entries_set_cursor(d, cursor->colour, bar);
	if (bar && cursor->y >= 0 && cursor->y < snapshot->count)
		am8052_glyph_add_bar(d, am8052_line_slot(d, snapshot->lines[cursor->y], cursor->x));
}

static bool enough_lines(struct am8052_display *d, const struct ready_panes *ready, bool lists_free)
{
	int needed = ready->rows + AM8052_SCROLL_QUEUE + 1;

	am8052_lists_retire(d, false);
	if (lists_free && ready->some_new && am8052_lines_unused(d) < needed)
		am8052_lists_retire(d, true);
	return am8052_lines_unused(d) >= needed;
}

/*
 * Takes a snapshot of each pane that is not held, if their lines can be made in
 * time. @lists_free says that the chip has left the spare lists.
 */
void am8052_snapshots_take(struct am8052_screen *screen, bool lists_free)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct ready_panes ready = {};
	int flaws;

	/* The lists of an abandoned scroll cannot be built again. It ends in a few frames. */
	if (d->scroller.abandoned)
		return;
	find_ready(screen, &ready);
	/* Once dealt, the panes can only go to the new table together. */
	if (!ready.count ||
	    (ready.some_held && !ready.some_new && d->entries.table != d->snapshot_table) ||
	    !enough_lines(d, &ready, lists_free))
		return;

	am8052_glyphs_prepare(screen);
	flaws = make_or_deal(screen, &ready);
	if ((flaws & LINE_UNFINISHED) && d->work <= 0 && !ready.some_new) {
		if (!d->withholding)
			d->withheld_since = d->frame;
		d->withholding = true;
		if (d->frame - d->withheld_since < PATIENCE)
			return;
	}
	d->withholding = false;

	for (int n = 0; n < ready.count; n++)
		d->relist |= take(ready.panes[n]);
	d->snapshot_table = d->entries.table;
	d->snapshot_serial++;
	dress_cursor(screen);

	d->relist |= d->dirty && !ready.some_held;
	d->dirty = ready.some_held;
	d->unfinished = (flaws & LINE_UNFINISHED) || ((flaws & LINE_LACKING) && d->crowded) ||
			((flaws & LINE_APPROXIMATE) && !d->deal.fresh);
}
