// SPDX-License-Identifier: GPL-2.0
/* Text in the graphics modes, and its fonts (handbook 3.2, 3.3.4.3, 8.1) */
#include "video1.h"

#define FONT_GLYPHS	128
#define SECOND_FONT	2816

/* The first glyph's first bytes are the font's height and width. */
static void load_font(struct graphics *g, int index, const uint8_t *bytes, int room)
{
	struct text_font *font = &g->fonts[index];
	int height = bytes[0], width = bytes[1];

	if (!height || height * FONT_GLYPHS > room) {
		host_complain("font %d was not loaded: it is %d lines high, and 1 to %d fit",
			      index + 1, height, room / FONT_GLYPHS);
	} else if (!width || width > 8) {
		host_complain("font %d was not loaded: it is %d dots wide, and 1 to 8 fit",
			      index + 1, width);
	} else {
		font->height = height;
		font->width = width;
		memcpy(font->slices, bytes, height * FONT_GLYPHS);
	}
}

/* Either font may be left out as zeros, and a tall first one covers the second. */
void load_text_fonts(struct emulator *em, int first)
{
	const uint8_t *block = em->decoder.block, *second = block + SECOND_FONT;
	bool has_second = block[0] * FONT_GLYPHS <= SECOND_FONT && (second[0] || second[1]);

	if (block[0] || block[1] || !has_second)
		load_font(&em->graphics, first, block, FONT_BYTES);
	if (has_second)
		load_font(&em->graphics, first + 1, second, FONT_BYTES - SECOND_FONT);
}

void select_text_font(struct emulator *em, int index)
{
	struct graphics *g = &em->graphics;

	if (index != PRESET_FONT && !g->fonts[index].height) {
		host_complain("font %d has not been loaded; the preset one is used", index + 1);
		index = PRESET_FONT;
	}
	if (index == PRESET_FONT)
		index = FIRST_ROM_FONT + (g->height < PICTURE_HEIGHT);
	g->font = &g->fonts[index];
}

static void text_down(struct graphics *g)
{
	g->y += g->font->height;
	if (g->y + g->font->height > g->height) {
		g->x = 0;
		g->y = 0;
	}
}

static void text_right(struct graphics *g)
{
	g->x += g->font->width;
	if (g->x + g->font->width > PICTURE_WIDTH) {
		g->x = 0;
		text_down(g);
	}
}

static void text_left(struct graphics *g)
{
	const struct text_font *font = g->font;

	g->x -= font->width;
	if (g->x >= 0)
		return;
	g->x = (PICTURE_WIDTH / font->width - 1) * font->width;
	g->y -= font->height;
	if (g->y < 0)
		g->y = (g->height / font->height - 1) * font->height;
}

/* It is laid over the picture whatever the ink, as in the example of 3.4.2. */
static void draw_glyph(struct graphics *g, int code)
{
	const struct text_font *font = g->font;

	for (int y = 0; y < font->height; y++)
		for (int x = 0; x < font->width; x++)
			if (font->slices[code * font->height + y] >> x & 1)
				draw_dot(g, g->x + x, g->y + y, INK_SET);
	text_right(g);
}

void put_text(struct graphics *g, uint8_t byte)
{
	if (byte >= ' ')
		draw_glyph(g, byte % FONT_GLYPHS);
	else if (byte == '\t')
		text_right(g);
	else if (byte == '\b')
		text_left(g);
	else if (byte == '\n')
		text_down(g);
	else if (byte == '\v' && g->y >= g->font->height)
		g->y -= g->font->height;
	else if (byte == '\r')
		g->x = 0;
	else if (byte == CONTROL('\\') || byte == CONTROL(']'))
		g->font = NULL;
}
