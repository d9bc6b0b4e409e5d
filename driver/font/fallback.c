// SPDX-License-Identifier: GPL-2.0
/* The fallback font: glyphs of any size, for what the screen's font lacks */
#include <linux/bitrev.h>
#include <linux/bsearch.h>
#include <linux/slab.h>

#include "../alloc.h"
#include "../refuse.h"
#include "font.h"

/* The caller fills it in, and then calls am8052_fallback_check(). Free it with kvfree(). */
struct am8052_fallback *am8052_fallback_alloc(u32 count, u32 size)
{
	struct am8052_fallback *font;
	size_t bytes = size_add(struct_size(font, chars, count), size);

	font = am8052_can_spare(bytes) ? kvmalloc(bytes, AM8052_GFP) : NULL;
	if (font) {
		font->count = count;
		font->size = size;
		font->dots = (u8 *)&font->chars[count];
	}
	return font;
}

static unsigned int pitch(const struct am8052_fallback_char *c)
{
	return DIV_ROUND_UP(c->width, 8);
}

int am8052_fallback_check(const struct am8052_fallback *font)
{
	for (u32 i = 0; i < font->count; i++) {
		const struct am8052_fallback_char *c = &font->chars[i];

		if (!c->width || c->width > AM8052_MAX_FALLBACK_DOTS ||
		    !c->height || c->height > AM8052_MAX_FALLBACK_DOTS)
			return am8052_refuse(-ERANGE, "U+%04X cannot be %ux%u", c->code, c->width,
					     c->height);
		if (c->reserved || c->code >= AM8052_MAX_FALLBACK_CHARS)
			return am8052_refuse(-EINVAL, "character %u is not valid", i);
		if (i && c->code <= c[-1].code)
			return am8052_refuse(-EINVAL, "U+%04X is out of order", c->code);
		if ((u64)c->offset + pitch(c) * c->height > font->size)
			return am8052_refuse(-EINVAL, "U+%04X runs past the dots", c->code);
	}
	return 0;
}

static int compare_char(const void *code, const void *c)
{
	return *(const u32 *)code - ((const struct am8052_fallback_char *)c)->code;
}

/* @font may be NULL. Returns NULL if it lacks the character. */
const struct am8052_fallback_char *am8052_fallback_find(const struct am8052_fallback *font,
							u32 code)
{
	if (!font)
		return NULL;
	return __inline_bsearch(&code, font->chars, font->count, sizeof(font->chars[0]),
				compare_char);
}

/* Scan lines @first to @end - 1 laid over each other, with the leftmost dot in bit 0 */
static u64 read_lines(const struct am8052_fallback *font, const struct am8052_fallback_char *c,
		      int first, int end)
{
	const u8 *bytes = font->dots + c->offset + first * pitch(c);
	u64 dots = 0;

	for (int y = first; y < end; y++)
		for (int n = 0; n < pitch(c); n++)
			dots |= (u64)bitrev8(*bytes++) << 8 * n;
	return dots & GENMASK_ULL(c->width - 1, 0);
}

/* Columns of a glyph */
struct stretch {
	int left, width;
};

/* A double-width glyph in one cell loses its margins before it is squeezed. */
static struct stretch trimmed(const struct am8052_fallback *font,
			      const struct am8052_fallback_char *c)
{
	u64 ink = read_lines(font, c, 0, c->height) ?: 1;
	int left = __ffs64(ink), width = fls64(ink) - left;
	int spare = max(c->width / 2 - width, 0);

	width += spare;
	return (struct stretch) { clamp(left - spare / 2, 0, c->width - width), width };
}

/*
 * Adds the character to @glyph, scaled to the cell, or to two cells of which
 * @style names one. Shrinking keeps thin strokes.
 */
void am8052_fallback_draw(const struct am8052_fonts *fonts, const struct am8052_fallback_char *c,
			  u64 style, struct am8052_glyph *glyph)
{
	int cols = glyph->width ?: fonts->face->width, rows = fonts->face->height;
	struct stretch from = { 0, c->width };
	u64 sources[AM8052_MAX_GLYPH_WIDTH];

	if (style & TERM_WIDE)
		from.width = DIV_ROUND_UP(c->width, 2);
	else if (style & TERM_WIDE_TAIL)
		from = (struct stretch) { c->width / 2, DIV_ROUND_UP(c->width, 2) };
	else if (c->width > max(cols, 8) && c->width >= c->height)
		from = trimmed(fonts->fallback, c);

	for (int x = 0; x < cols && from.width != cols; x++) {
		int first = x * from.width / cols;

		sources[x] = GENMASK_ULL(max((x + 1) * from.width / cols - 1, first), first);
	}
	for (int y = 0; y < rows; y++) {
		int first = y * c->height / rows, end = max((y + 1) * c->height / rows, first + 1);
		u64 dots = read_lines(fonts->fallback, c, first, end) >> from.left;

		if (from.width == cols)
			glyph->slice[y] |= dots & (BIT(cols) - 1);
		else if (dots)
			for (int x = 0; x < cols; x++)
				glyph->slice[y] |= !!(dots & sources[x]) << x;
	}
}
