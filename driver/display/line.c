// SPDX-License-Identifier: GPL-2.0
/*
 * Lines: a pane's rows as codes and attributes in DMA memory.
 *
 * A line stays with its row, so scrolling only relinks. It is given to another
 * row only when no list has it, and a list is let go only once the chip has
 * left it.
 */
#include "internal.h"

#define DEFAULT_FOREGROUND	7
#define DEFAULT_BACKGROUND	0
#define BRIGHT			8

/* A lookup can take thousands of instructions, and interrupts are off. */
#define LOOKUPS_A_FRAME		512

/* What takes a cell off the fast path to its glyph */
#define UNUSUAL_CELL	(TERM_SUBSCRIPT | TERM_SUPERSCRIPT | TERM_CONCEAL | TERM_WIDE_TAIL)

void am8052_lines_init(struct am8052_display *d)
{
	for (int i = 0; i < AM8052_LINES; i++)
		d->lines[i].data = &d->chip->dma->lines[i];
}

/* Latched, so that the fill after a row of narrow glyphs looks like its end. */
static u16 attribute(u64 cell, bool reverse_screen)
{
	int fg = term_nearest_colour(term_style_fg(cell), 16);
	int bg = term_nearest_colour(term_style_bg(cell), 8);
	bool distinct;

	if (fg < 0)
		fg = reverse_screen ? DEFAULT_BACKGROUND : DEFAULT_FOREGROUND;
	if (bg < 0)
		bg = reverse_screen ? DEFAULT_FOREGROUND : DEFAULT_BACKGROUND;
	distinct = fg != bg;

	if (cell & TERM_REVERSE)
		swap(fg, bg);
	if (cell & TERM_DIM)
		fg = fg > BRIGHT ? fg - BRIGHT : BRIGHT;
	else if (cell & TERM_BOLD)
		fg |= BRIGHT;

	/* There are no bright backgrounds; text must not vanish for that. */
	bg &= ~BRIGHT;
	if (distinct && fg == bg)
		fg |= BRIGHT;

	if (cell & TERM_CONCEAL)
		cell = 0;
	return ATTR_LATCHED | FIELD_PREP(TEXT_FOREGROUND, fg) | FIELD_PREP(TEXT_BACKGROUND, bg) |
	       (cell & TERM_BLINK ? ATTR_BLINK : 0) | (cell & TERM_STRIKE ? ATTR_STRIKE : 0) |
	       (cell & TERM_UNDERLINE ? ATTR_UNDERLINE : 0);
}

static void render(struct am8052_pane *pane, struct term_row *row, struct am8052_line *line)
{
	bool reverse_screen = pane->term.modes & TERM_REVERSE_SCREEN;
	const s16 *latin1 = pane->screen->face->latin1;
	struct am8052_line_data *data = line->data;
	int cols = pane->term.cols;
	u64 rendition = 0;
	u16 attr = attribute(rendition, reverse_screen);

	row->dirty = false;
	for (int x = 0; x < cols; x++) {
		struct term_cell cell = term_row_cell(row, x);
		int glyph = cell.text > 0xff || cell.style & UNUSUAL_CELL ? -1 : latin1[cell.text];

		if (glyph < 0 || glyph >= VRAM_BANK_GLYPHS)
			glyph = am8052_glyph_for_cell(pane, cell);
		if (glyph < 0) {
			glyph = (u8)latin1[' '];
			row->dirty = true;
		}
		if ((cell.style & TERM_RENDITION) != rendition) {
			rendition = cell.style & TERM_RENDITION;
			attr = attribute(rendition, reverse_screen);
		}
		data->codes[x] = glyph;
		data->attrs[x] = cpu_to_le16(attr | (glyph >= VRAM_BANK_GLYPHS ? TEXT_CACHED : 0));
	}
	memcpy(data->codes_from_1, data->codes + 1, cols - 1);

	line->size = row->size;
	line->generation = pane->screen->video->generation;
}

/* There are more lines than can be in use, so this ends. */
static struct am8052_line *find_unused(struct am8052_display *d)
{
	do
		d->next_line = (d->next_line + 1) % AM8052_LINES;
	while (d->lines[d->next_line].users);

	return &d->lines[d->next_line];
}

/* The line for row @y of the pane's view, brought up to date */
struct am8052_line *am8052_line_get(struct am8052_pane *pane, int y)
{
	struct term_row *row = term_row(&pane->term, am8052_view_top(pane) + y);
	struct am8052_line *line = row->cookie;

	if (!line || line->row != row) {
		line = find_unused(am8052_display_of(pane->screen));
		line->row = row;
		row->cookie = line;
		row->dirty = true;
	}
	if (row->dirty || line->generation != pane->screen->video->generation)
		render(pane, row, line);
	return am8052_line_hold(line);
}

static void render_all(struct am8052_screen *screen)
{
	struct am8052_pane *pane;

	screen->video->lookups = LOOKUPS_A_FRAME;
	am8052_for_each_pane(screen, pane)
		for (int y = 0; y < pane->rect.rows && !pane->hidden; y++)
			am8052_line_put(am8052_line_get(pane, y));
}

/* Edits show at once in lines that a list already has. */
void am8052_lines_refresh(struct am8052_screen *screen)
{
	render_all(screen);
	if (screen->video->cache.overflowed && !screen->video->refilling) {
		/* Start again with only the glyphs that are in sight. */
		am8052_glyphs_flush(screen);
		screen->video->refilling = true;
		render_all(screen);
	}
	if (screen->video->refilling && screen->video->lookups >= 0) {
		screen->video->refilling = false;
		screen->video->cache.overflowed = false;
	}
}
