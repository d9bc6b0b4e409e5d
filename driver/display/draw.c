// SPDX-License-Identifier: GPL-2.0
/*
 * Drawing a draft: giving its lines codes and attributes, and video RAM their glyphs and colours.
 *
 * This can take long, so the thread lets go of the board's lock after each cell that needed
 * any work. If the draft has been dropped meanwhile, the functions here return false.
 *
 * A screen with more new colours than the attribute table has room for is "dealt": drawn
 * anew in the next table, while the chip still shows the old one.
 */
#include <linux/bitrev.h>

#include "internal.h"

/* Frames between deals of a screen that has too many colours even for an empty table */
#define DEAL_INTERVAL	30

struct job {
	struct am8052_display *d;
	unsigned int serial;		/* of the draft */
	bool swept;
	bool last_try;			/* old lists hold no glyphs, so no more room will come */
	int rows, changed_rows;
	u8 flaws;			/* LINE_*, of all rows so far */
};

static bool let_others_run(struct job *job)
{
	am8052_lock_break(job->d->core);
	job->d->draft.alive = jiffies;
	return job->serial == job->d->draft.serial;
}

/* The code for a cell whose glyph does not fit the cache: a blank until the last try, then '?' */
static int stand_in(const struct job *job)
{
	int index = job->d->screen->face->latin1['?'];

	return job->last_try && index >= 0 && index < VRAM_BANK_GLYPHS ? index : BLANK_CODE;
}

/* Returns false if the cell has to be a blank instead. */
static bool draw_tile(struct am8052_display *d, struct am8052_line *line, int x)
{
	int entry = am8052_entry_for_tile(d, line->cells[x], &line->flaws);

	if (entry < 0)
		return false;
	line->data->codes[x] = term_cell_tile(line->cells[x]) % TERM_STRIP_TILES;
	/* Not latched, or the fill code would show some other tile. */
	line->data->attrs[x] = cpu_to_le16(FIELD_PREP(ATTR_ENTRY, entry));
	return true;
}

static bool draw_line(struct job *job, struct am8052_line *line)
{
	struct am8052_display *d = job->d;
	const struct am8052_inks *inks = &d->draft.inks[line->pane->slot];
	int own_bank = am8052_own_bank(d->screen);
	int bank = -1;			/* @attr suits the cells of @style in this bank */
	struct am8052_pair pair = {};
	bool brightened = false;
	u64 style = ~0ULL;
	u16 attr = 0;

	line->flaws = 0;
	for (int x = 0; x < line->cols; x++) {
		struct term_cell cell = line->cells[x];
		int code, cell_bank = own_bank;
		bool worked;

		if (cell.style & TERM_PICTURE) {
			if (!let_others_run(job))
				return false;
			if (draw_tile(d, line, x))
				continue;
			cell = TERM_CELL(' ', cell.style & TERM_RENDITION);
		}
		if ((cell.style & TERM_RENDITION) != style) {
			style = cell.style & TERM_RENDITION;
			brightened = am8052_style_colours(inks, style, &pair);
			bank = -1;
		}
		if (brightened)
			cell.style &= ~TERM_BOLD;

		code = am8052_plain_code(d->screen->face, cell);
		worked = code < 0;
		if (worked) {
			if (x && (cell.style & TERM_WIDE_TAIL))
				cell.text = line->cells[x - 1].text;
			code = am8052_glyph_for(line->pane, cell);
			line->flaws |= code < 0 ? LINE_LACKING : 0;
			cell_bank = code < 0 ? own_bank : code / VRAM_BANK_GLYPHS;
			code = code < 0 ? stand_in(job) : code % VRAM_BANK_GLYPHS;
		}
		if (bank < 0 || (cell_bank != bank && code != BLANK_CODE)) {
			bool blank = code == BLANK_CODE;
			int entry = am8052_entry_for(d, pair, cell_bank, blank, &line->flaws);

			attr = am8052_attribute(entry, style);
			/*
			 * When the table is full, a space gets an entry with the right background
			 * but any foreground, in which a letter could be invisible. No cell is in
			 * BAR_BANK, so naming that makes the next letter look up its own entry.
			 */
			bank = blank && (line->flaws & LINE_APPROXIMATE) ? BAR_BANK : cell_bank;
			worked = true;
		}
		line->data->codes[x] = code;
		line->data->attrs[x] = cpu_to_le16(attr);
		if (worked && !let_others_run(job))
			return false;
	}
	memcpy(line->data->codes_from_1, line->data->codes + 1, line->cols - 1);
	line->table = d->entries.table;
	line->drawn = true;
	return true;
}

/*
 * When the caches may be too full for another row, frees the glyphs and entries that no line uses.
 * That is seldom needed, so plain text does not pay for it as it would for reference counts.
 */
static bool make_room(struct job *job)
{
	struct am8052_in_use in_use = {};
	struct am8052_display *d = job->d;

	if (job->swept || min(d->glyphs.free, d->entries.free) >= AM8052_MAX_COLS)
		return true;
	job->swept = true;
	for (struct am8052_line *line = d->lines; line < d->lines + AM8052_LINES; line++) {
		if (!line->users)
			line->row = NULL;
		if (!line->users || !line->drawn)
			continue;
		for (int x = 0; x < line->cols; x++) {
			__set_bit(am8052_slot_at(d, line, x), in_use.glyphs);
			if (line->table == d->entries.table)
				__set_bit(am8052_entry_at(line, x), in_use.entries);
		}
		if (!let_others_run(job))
			return false;
	}
	am8052_stopgap_add_uses(d, &in_use);
	am8052_glyphs_keep(d, in_use.glyphs);
	am8052_entries_keep(d, in_use.entries);
	return true;
}

/* Draws row @y of a pane's draft if it is new, or lacks glyphs for which there may now be room. */
static bool draw_row(struct job *job, struct am8052_line **line, int y)
{
	if ((!(*line)->drawn || ((*line)->flaws & LINE_LACKING)) && !make_room(job))
		return false;
	if ((*line)->drawn && ((*line)->flaws & LINE_LACKING) &&
	    (job->d->glyphs.free || job->last_try))
		am8052_line_renew(line, y);
	if (!(*line)->drawn && !draw_line(job, *line))
		return false;
	job->flaws |= (*line)->flaws;
	return true;
}

static bool needs_deal(const struct job *job)
{
	const struct am8052_display *d = job->d;

	/* A list has one table, but held, scrolling or stopgap rows would stay in the old one. */
	if (!(job->flaws & LINE_APPROXIMATE) || d->stopgap.up || d->deal.fresh ||
	    d->draft.partial || am8052_running(&d->scroller) || d->scroller.count)
		return false;
	return !d->deal.overfull || 2 * job->changed_rows >= job->rows ||
	       am8052_frame(d->core) - d->deal.frame >= DEAL_INTERVAL;
}

/* Moves to the next table. The chip gets at most one a frame, so this third one is not shown. */
static void deal(struct job *job)
{
	struct am8052_display *d = job->d;

	for (int slot = 0; slot < AM8052_PANES; slot++)
		for (int y = 0; y < d->draft.panes[slot].count; y++)
			if (d->draft.panes[slot].lines[y]->drawn)
				am8052_line_renew(&d->draft.panes[slot].lines[y], y);
	for (int i = 0; i < AM8052_LINES; i++)
		if (d->lines[i].drawn)
			d->lines[i].row = NULL;
	am8052_entries_start(d, (d->table + 1) % AM8052_TEXT_TABLES);
	d->deal.fresh = true;
	job->flaws = 0;
}

/* After a deal, sixel pictures get entries first. Text can make do with the nearest colours. */
static bool enter_strips(struct job *job)
{
	for (int slot = 0; slot < AM8052_PANES; slot++) {
		for (int y = 0; y < job->d->draft.panes[slot].count; y++) {
			const struct am8052_line *line = job->d->draft.panes[slot].lines[y];

			for (int x = 0; x < line->cols; x++)
				if (line->cells[x].style & TERM_PICTURE)
					am8052_entry_for_tile(job->d, line->cells[x], &job->flaws);
			if (!let_others_run(job))
				return false;
		}
	}
	return true;
}

/* Takes the rows in a scattered order, or the top ones would fill the table with their colours. */
static bool draw_panes(struct job *job)
{
	static_assert(AM8052_MAX_ROWS == 128);
	for (int i = 0; i < AM8052_MAX_ROWS; i++) {
		for (int slot = 0, y = bitrev8(i) >> 1; slot < AM8052_PANES; slot++) {
			struct am8052_snapshot *pane = &job->d->draft.panes[slot];

			if (y < pane->count && !draw_row(job, &pane->lines[y], y))
				return false;
		}
		if (needs_deal(job)) {
			deal(job);
			if (!enter_strips(job))
				return false;
			i = -1;
		}
	}
	return true;
}

static void dress_cursor(struct am8052_display *d)
{
	int slot = d->screen->focus->slot;
	const struct am8052_snapshot *pane =
		d->draft.panes[slot].count ? &d->draft.panes[slot] : &d->snapshots[slot];
	bool bar = pane->cursor.shape == TERM_CURSOR_BAR;

	am8052_entries_set_cursor(d, pane->cursor.colour, bar);
	if (bar && pane->cursor.y >= 0 && pane->cursor.y < pane->count)
		am8052_glyph_add_bar(d, am8052_slot_at(d, pane->lines[pane->cursor.y],
						       pane->cursor.x));
}

/* Draws the draft, if one has been copied. Returns whether it is now drawn. */
bool am8052_draw(struct am8052_display *d)
{
	struct job job = { d, d->draft.serial };
	struct am8052_snapshot *departed = &d->draft.departed;

	if (d->draft.stage != AM8052_DRAFT_COPIED)
		return false;
	for (int slot = 0; slot < AM8052_PANES; slot++)
		for (int y = 0; y < d->draft.panes[slot].count; y++, job.rows++)
			job.changed_rows += !d->draft.panes[slot].lines[y]->drawn;
	d->deal.fresh &= !job.changed_rows;
	job.last_try = !job.changed_rows && am8052_settled(d->core) &&
		       !am8052_running(&d->scroller) && !d->stopgap.up;
	am8052_glyphs_prepare(d);

	for (int i = 0; i < departed->count; i++)
		if (!departed->lines[i]->drawn &&
		    !(make_room(&job) && draw_line(&job, departed->lines[i])))
			return false;
	if (!draw_panes(&job))
		return false;
	dress_cursor(d);

	if (d->deal.fresh)
		d->deal.frame = am8052_frame(d->core);
	if (d->deal.fresh || !(job.flaws & LINE_APPROXIMATE))
		d->deal.overfull = job.flaws & LINE_APPROXIMATE;
	d->flawed = ((job.flaws & LINE_LACKING) && !job.last_try) ||
		    ((job.flaws & LINE_APPROXIMATE) && !d->deal.fresh);
	d->draft.stage = AM8052_DRAFT_DRAWN;
	return true;
}
