// SPDX-License-Identifier: GPL-2.0
/*
 * Making room in the caches, by marking what lines use and freeing the rest. A sweep is
 * seldom needed, so unlike reference counts it costs plain text nothing.
 */
#include "internal.h"

struct marks {
	DECLARE_BITMAP(lines, AM8052_LINES);
	DECLARE_BITMAP(glyphs, GLYPH_SLOTS);
	DECLARE_BITMAP(entries, ENTRIES);
};

/* Not __set_bit(), which is a slow instruction on x86 */
static void mark(unsigned long *bitmap, unsigned int bit)
{
	bitmap[BIT_WORD(bit)] |= BIT_MASK(bit);
}

static void mark_line(struct am8052_display *d, struct marks *marks, const struct am8052_line *line)
{
	if (__test_and_set_bit(line - d->lines, marks->lines))
		return;
	for (int x = 0; x < line->cols; x++) {
		mark(marks->glyphs, am8052_line_slot(d, line, x));
		if (line->table == d->entries.table)
			mark(marks->entries, am8052_line_entry(line, x));
	}
}

static int cached_glyphs(const struct marks *marks)
{
	return bitmap_weight(marks->glyphs, GLYPH_SLOTS) -
	       bitmap_weight(marks->glyphs, FIRST_CACHE_BANK * VRAM_BANK_GLYPHS);
}

/* Sweeps if a row might not fit, and this frame has not had its sweep. */
void am8052_sweep(struct am8052_screen *screen)
{
	struct am8052_display *d = am8052_display_of(screen);
	struct am8052_pane *pane;
	struct marks marks;
	int needed;

	/* Keep room for two rows: this one, and one that scrolls away before the next frame. */
	if (d->swept || min(d->glyphs.free, d->entries.free) >= 2 * AM8052_MAX_COLS)
		return;
	d->swept = true;
	memset(&marks, 0, sizeof(marks));

	am8052_for_each_pane(screen, pane) {
		for (int y = 0; y < pane->rect.rows && !pane->hidden; y++) {
			const struct am8052_line *line = am8052_line_current(pane, y);

			if (line)
				mark_line(d, &marks, line);
		}
	}
	needed = cached_glyphs(&marks);

	for (int i = 0; i < AM8052_LINES; i++) {
		if (d->lines[i].users)
			mark_line(d, &marks, &d->lines[i]);
		else if (!test_bit(i, marks.lines))
			d->lines[i].row = NULL;
	}
	d->crowded = cached_glyphs(&marks) > needed;

	am8052_glyphs_keep(d, marks.glyphs);
	am8052_entries_keep(d, marks.entries);
}
