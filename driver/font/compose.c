// SPDX-License-Identifier: GPL-2.0
/*
 * A cell's glyph: its character from whichever font has it, its combining
 * marks, and its rendition.
 *
 * The screen's font comes first. Next is what draw.c makes exactly, such as
 * blocks and accented letters, since that matches the font. Then comes the
 * fallback font, and last draw.c's imitations.
 */
#include <linux/string.h>

#include "font.h"

#define WIDE_HALVES	(TERM_WIDE | TERM_WIDE_TAIL)

static bool is_soft(u32 code)
{
	return code - TERM_SOFT_BASE < TERM_SOFT_GLYPHS;
}

/* The character's glyph in the typeface, AM8052_SOURCE_OTHER or AM8052_SOURCE_NONE */
int am8052_char_source(const struct am8052_fonts *fonts, u32 code)
{
	int index = am8052_typeface_find(fonts->face, code);
	struct am8052_glyph trial = { };

	if (index >= 0 && !is_soft(code))
		return index;
	if (is_soft(code) || am8052_fallback_find(fonts->fallback, code) ||
	    am8052_draw_exact(fonts->face, code, &trial) ||
	    am8052_draw_imitation(fonts->face, code, &trial))
		return AM8052_SOURCE_OTHER;
	return AM8052_SOURCE_NONE;
}

/*
 * Joiners, direction marks, variation selectors and tags. They must not be drawn,
 * though Unifont has a glyph for each, which shows its abbreviation.
 */
static bool is_invisible(u32 mark)
{
	return mark == 0x34f || mark == 0x61c || (mark >= 0x180b && mark <= 0x180f) ||
	       (mark >= 0x200b && mark <= 0x206f) || (mark >= 0xfe00 && mark <= 0xfe0f) ||
	       (mark >= 0xfeff && mark <= 0xfffb) || (mark >= 0x1d173 && mark <= 0x1d17a) ||
	       mark >= 0xe0000;
}

/* Lines, blocks and separators have to meet their neighbours. */
static bool stays_upright(u32 code)
{
	return (code >= 0x2500 && code < 0x25a0) || am8052_is_powerline(code);
}

static void draw_base(const struct am8052_fonts *fonts, u32 code, u64 style,
		      struct am8052_glyph *glyph)
{
	const struct am8052_typeface *face = fonts->face;
	int index = style & WIDE_HALVES ? -1 : am8052_typeface_find(face, code);
	const struct am8052_fallback_char *c;

	memset(glyph, 0, sizeof(*glyph));
	if (is_soft(code) && fonts->soft->loaded[code - TERM_SOFT_BASE]) {
		am8052_draw_scaled(face, fonts->soft->dots[code - TERM_SOFT_BASE],
				   fonts->soft->width, fonts->soft->height, glyph);
	} else if (index >= 0) {
		*glyph = face->glyphs[index];
	} else if ((style & WIDE_HALVES) || !am8052_draw_exact(face, code, glyph)) {
		c = am8052_fallback_find(fonts->fallback, code);
		if (c)
			am8052_fallback_draw(fonts, c, style, glyph);
		else if ((style & WIDE_HALVES) || !am8052_draw_imitation(face, code, glyph))
			am8052_draw_missing(face, style, glyph);
	}
}

static void draw_mark(const struct am8052_fonts *fonts, u32 base, u32 mark, u64 style,
		      struct am8052_glyph *glyph)
{
	const struct am8052_fallback_char *c;

	if (!mark || is_invisible(mark))
		return;
	if (!(style & WIDE_HALVES) && am8052_draw_mark(fonts->face, base, mark, glyph))
		return;
	c = am8052_fallback_find(fonts->fallback, mark);
	if (c)
		am8052_fallback_draw(fonts, c, style, glyph);
}

/* Widens each stroke by a dot on its right, unless that would join it to the next. */
static void embolden(int width, int height, struct am8052_glyph *glyph)
{
	for (int y = 0; y < height; y++) {
		u32 dots = glyph->slice[y];

		glyph->slice[y] |= dots << 1 & ~(dots >> 1) & (BIT(width) - 1);
	}
}

/* The top third leans right and the bottom third left, as far as the cell has room. */
static void slant(int width, int height, struct am8052_glyph *glyph)
{
	u32 right_edge = BIT(width - 1);

	for (int y = 0; y < height; y++) {
		u32 dots = glyph->slice[y];

		if (y < height * 3 / 8)
			glyph->slice[y] = (dots & ~right_edge) << 1 | (dots & right_edge);
		else if (y >= height * 5 / 8)
			glyph->slice[y] = dots >> 1 | (dots & 1);
	}
}

/* Draws the cell's character and marks, in the styles that are in AM8052_SHAPE_STYLE. */
void am8052_draw_cell(const struct am8052_fonts *fonts, struct term_cell cell,
		      struct am8052_glyph *glyph)
{
	const struct am8052_typeface *face = fonts->face;
	struct term_cell composed = term_compose_cell(cell);
	int last = face->height - 1, width;
	u32 base;

	/* A letter that some font has whole looks better than one with its marks added. */
	if (composed.text != cell.text &&
	    am8052_char_source(fonts, term_cell_code(composed)) != AM8052_SOURCE_NONE)
		cell = composed;
	base = term_cell_code(cell);
	draw_base(fonts, base, cell.style, glyph);
	for (int n = 0; n < TERM_MARKS; n++)
		draw_mark(fonts, n ? 0 : base, term_cell_mark(cell, n), cell.style, glyph);
	width = glyph->width ?: face->width;

	if ((cell.style & TERM_BOLD) && !stays_upright(base))
		embolden(width, face->height, glyph);
	if ((cell.style & TERM_ITALIC) && !(cell.style & WIDE_HALVES) && !stays_upright(base))
		slant(width, face->height, glyph);
	if (cell.style & (TERM_SUBSCRIPT | TERM_SUPERSCRIPT))
		am8052_draw_script(face, cell.style & TERM_SUPERSCRIPT, glyph);
	if (cell.style & TERM_UNDERLINE)
		glyph->slice[max(last - 1, 0)] = BIT(width) - 1;
	if (cell.style & TERM_STRIKE)
		glyph->slice[last / 2] = BIT(width) - 1;
}

/* The character that a host's text display is to show for the cell. Code 0 means unknown. */
struct term_cell am8052_cell_name(const struct am8052_typeface *face, struct term_cell cell)
{
	u32 code = term_cell_code(cell);

	if (code - AM8052_GLYPH_CODE < face->count)
		cell.text = face->codes[code - AM8052_GLYPH_CODE];
	else if (is_soft(code) || code == AM8052_MISSING)
		cell.text = TERM_REPLACEMENT;
	return cell;
}
