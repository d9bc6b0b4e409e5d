// SPDX-License-Identifier: GPL-2.0
/*
 * Lines: a pane's rows as codes and attributes in DMA memory.
 *
 * A line stays with its row, so scrolling only changes pointers. While a list or a
 * snapshot holds a line, it is never changed: a row that is edited gets another.
 */
#include "internal.h"

void am8052_lines_init(struct am8052_display *d)
{
	for (int i = 0; i < AM8052_LINES; i++)
		d->lines[i].data = &d->chip->dma->lines[i];
}

/* The fast path: the cell's code in the screen's own bank, or -1 */
static int plain_code(const struct am8052_typeface *face, struct term_cell cell)
{
	int index;

	if (cell.style & (AM8052_SHAPE_STYLE | TERM_CONCEAL))
		return -1;
	if (cell.text < ARRAY_SIZE(face->latin1))
		index = face->latin1[cell.text];
	else if (cell.text - AM8052_GLYPH_CODE < face->count)
		index = cell.text - AM8052_GLYPH_CODE;
	else
		return -1;

	if (index == face->latin1[' '])
		return BLANK_CODE;
	return index < VRAM_BANK_GLYPHS && index != BLANK_CODE ? index : -1;
}

static void render(struct am8052_pane *pane, struct term_row *row, struct am8052_line *line)
{
	struct am8052_display *d = am8052_display_of(pane->screen);
	struct am8052_row_job job = { .thorough = d->work > 0 };
	const struct am8052_typeface *face = pane->screen->face;
	int cols = pane->term.cols, own_bank = pane->screen->video->bank, bank = own_bank;
	struct am8052_line_data *data = line->data;
	bool reusable = false;		/* @attr suits any cell of @style in @bank */
	u64 style = 0;
	u16 attr = 0;

	for (int x = 0; x < cols; x++) {
		struct term_cell cell = am8052_shown_cell(row, x);
		int code = plain_code(face, cell), cell_bank = own_bank;

		if (code < 0) {
			if (x && (cell.style & TERM_WIDE_TAIL))
				cell.text = row->cell[x - 1].text;
			code = am8052_glyph_for(pane, cell, &job);
			cell_bank = code / VRAM_BANK_GLYPHS;
			code %= VRAM_BANK_GLYPHS;
		}
		if (!reusable || (cell.style & TERM_RENDITION) != style ||
		    (cell_bank != bank && code != BLANK_CODE)) {
			struct am8052_pair pair = am8052_style_colours(&pane->term, cell.style);
			int entry = am8052_entry_for(d, pair, cell_bank, code == BLANK_CODE, &job);

			style = cell.style & TERM_RENDITION;
			bank = cell_bank;
			/* Latched, so the fill after narrow glyphs keeps the last colours. */
			attr = ATTR_LATCHED | FIELD_PREP(ATTR_ENTRY, entry) |
			       (style & TERM_BLINK ? ATTR_BLINK : 0);
			/* The nearest entry for a space need not suit a letter. */
			reusable = code != BLANK_CODE || !(job.flaws & LINE_APPROXIMATE);
		}
		data->codes[x] = code;
		data->attrs[x] = cpu_to_le16(attr);
	}
	memcpy(data->codes_from_1, data->codes + 1, cols - 1);

	row->dirty = false;
	line->cols = cols;
	line->size = row->size;
	line->flaws = job.flaws;
	line->table = d->entries.table;
	line->generation = d->generation;
}

/* The loop ends, since enough_lines() keeps a free line for each step of the scroll queue. */
static struct am8052_line *find_unused(struct am8052_display *d)
{
	do
		d->next_line = (d->next_line + 1) % AM8052_LINES;
	while (d->lines[d->next_line].users);

	return &d->lines[d->next_line];
}

int am8052_lines_unused(const struct am8052_display *d)
{
	int count = 0;

	for (int i = 0; i < AM8052_LINES; i++)
		count += !d->lines[i].users;
	return count;
}

static struct term_row *row_in_view(const struct am8052_pane *pane, int y)
{
	return term_row(&pane->term, am8052_view_top(pane) + y);
}

/* The line for row @y of the pane's view, or NULL if it has none that is up to date */
struct am8052_line *am8052_line_current(const struct am8052_pane *pane, int y)
{
	const struct term_row *row = row_in_view(pane, y);
	struct am8052_line *line = row->cookie;

	return line && line->row == row && !row->dirty && line->cols == pane->term.cols &&
	       line->generation == am8052_display_of(pane->screen)->generation ? line : NULL;
}

struct am8052_line *am8052_line_make(struct am8052_pane *pane, int y)
{
	struct term_row *row = row_in_view(pane, y);
	struct am8052_line *line = row->cookie;

	if (!line || line->row != row || line->users) {
		line = find_unused(am8052_display_of(pane->screen));
		line->row = row;
		row->cookie = line;
	}
	render(pane, row, line);
	return line;
}

/* Holds the line for row @y of the pane's view, brought up to date. */
struct am8052_line *am8052_line_get(struct am8052_pane *pane, int y)
{
	return am8052_line_hold(am8052_line_current(pane, y) ?: am8052_line_make(pane, y));
}

int am8052_line_entry(const struct am8052_line *line, int x)
{
	return FIELD_GET(ATTR_ENTRY, le16_to_cpu(line->data->attrs[x]));
}

/* Where in font RAM the glyph of a line's cell is */
int am8052_line_slot(const struct am8052_display *d, const struct am8052_line *line, int x)
{
	return d->entries.bank[line->table][am8052_line_entry(line, x)] * VRAM_BANK_GLYPHS +
	       line->data->codes[x];
}
