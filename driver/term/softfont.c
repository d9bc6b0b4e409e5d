// SPDX-License-Identifier: GPL-2.0
/*
 * DECDLD: DCS Pfn ; Pcn ; Pe ; Pcmw ; Pw ; Pt ; Pcmh ; Pcss { Dscs sixels ST
 *
 * Glyphs are kept at the size they came in; the display scales them.
 */
#include "internal.h"

enum { P_FONT, P_FIRST, P_ERASE, P_WIDTH, P_COLUMNS, P_TEXT, P_HEIGHT };

#define VT220_HEIGHT	10

void term_soft_font_clear(struct term *t)
{
	memset(&t->soft, 0, sizeof(t->soft));
}

/* Returns false if the parameters ask for what cannot be loaded. */
bool term_soft_font_begin(struct term *t)
{
	struct term_soft_font *font = &t->soft;
	int width = term_param(t, P_WIDTH, 0), height = term_param(t, P_HEIGHT, 0);
	int first = term_param(t, P_FIRST, 0);

	if (width > TERM_SOFT_WIDTH || height > TERM_SOFT_HEIGHT || first >= TERM_SOFT_GLYPHS)
		return false;
	if (term_param(t, P_ERASE, 0) != 1)
		term_soft_font_clear(t);

	/* Below 5, Pcmw names one of the VT220's cells. */
	font->width = width >= 5 ? width : width == 2 || width == 3 ? 6 : 8;
	font->height = height ?: VT220_HEIGHT;
	font->guess_height = !height;
	font->name = 0;
	font->named = false;
	font->glyph = first;
	font->x = 0;
	font->y = -1;
	t->budget -= TERM_SOFT_GLYPHS * TERM_SOFT_HEIGHT;
	return true;
}

/* A glyph replaces the old one once something of it arrives. */
static void start_glyph(struct term_soft_font *font)
{
	if (font->y < 0) {
		memset(font->dots[font->glyph], 0, sizeof(font->dots[0]));
		font->loaded[font->glyph] = true;
		font->y = 0;
	}
}

static void put_sixel(struct term_soft_font *font, u32 bits)
{
	start_glyph(font);
	if (font->x >= font->width)
		return;
	for (int y = font->y; bits && y < TERM_SOFT_HEIGHT; y++, bits >>= 1)
		font->dots[font->glyph][y] |= (bits & 1) << font->x;
	font->x++;

	/* A third band of sixels cannot be for a VT220; take it for a VT420. */
	if (font->guess_height && font->y >= 2 * TERM_SIXEL_DOTS)
		font->height = 16;
}

void term_soft_font_put(struct term *t, u32 code)
{
	struct term_soft_font *font = &t->soft;

	if (code > '~' || font->glyph >= TERM_SOFT_GLYPHS)
		return;

	if (!font->named) {
		font->name = (font->name << 8 | code) & 0xffffff;
		font->named = code >= '0';
	} else if (code >= '?') {
		put_sixel(font, code - '?');
	} else if (code == '/') {
		start_glyph(font);
		font->x = 0;
		font->y = min(font->y + TERM_SIXEL_DOTS, TERM_SOFT_HEIGHT);
	} else if (code == ';') {
		start_glyph(font);
		font->glyph++;
		font->x = 0;
		font->y = -1;
	}
}
