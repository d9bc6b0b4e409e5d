// SPDX-License-Identifier: GPL-2.0
/* What the characters look like. All fonts are made from the driver's 8x16 one. */
#include "emulator.h"

#define BASE_GLYPHS	256
#define BASE_HEIGHT	16

/* A compressed cell of AMD's terminal shows its six left dots. */
#define COMPRESSED_DOTS	0xfc

/* The VIDEO I's glyphs that code page 437 lacks; bit 7 is the leftmost dot. */
static const struct {
	uint16_t code;
	uint8_t slice[BASE_HEIGHT];
} extras[] = {
	{ u'↖', { [4] = 0xf8, 0xe0, 0xf0, 0x98, 0x8c, 0x06, 0x02 } },
	{ u'↗', { [4] = 0x3e, 0x0e, 0x1e, 0x32, 0x62, 0xc0, 0x80 } },
	{ u'↘', { [4] = 0x80, 0xc0, 0x62, 0x32, 0x1e, 0x0e, 0x3e } },
	{ u'↙', { [4] = 0x02, 0x06, 0x8c, 0x98, 0xf0, 0xe0, 0xf8 } },
	{ u'³', { [1] = 0xf0, 0x18, 0x70, 0x18, 0x18, 0xf0 } },
};

uint32_t code_point(const struct emulator *em, uint8_t code)
{
	if (em->cells[em->compressed][code].loaded)
		return AM8052_GLYPH_CODE + BASE_GLYPHS + code;
	if (code >= ' ' && code < DEL)
		return code;
	if (code < ' ' && em->dialect->low_glyphs)
		return em->dialect->low_glyphs[code];
	return AM8052_GLYPH_CODE + code;
}

static void add_glyph(struct font *font, const uint8_t *slices, uint8_t shown)
{
	struct am8052_glyph *glyph = &font->glyphs[font->glyph_count++];

	*glyph = (struct am8052_glyph) { };
	for (int y = 0; y < BASE_HEIGHT; y++)
		for (int x = 0; x < 8; x++)
			if (slices[y] & shown & 0x80 >> x)
				glyph->slice[y] |= 1 << x;
}

/* The base font, and after it the extras or else the cells that a program can load */
static struct font *unscaled_font(const struct emulator *em)
{
	static struct font font;

	font = *em->base_font;
	if (!em->dialect->low_glyphs) {
		for (int code = 0; code < ARRAY_SIZE(em->cells[0]); code++)
			add_glyph(&font, em->cells[em->compressed][code].slice,
				  em->compressed ? COMPRESSED_DOTS : 0xff);
		return &font;
	}
	for (int i = 0; i < ARRAY_SIZE(extras); i++) {
		font.mappings[font.mapping_count++] =
			(struct am8052_mapping) { extras[i].code, font.glyph_count };
		add_glyph(&font, extras[i].slice, 0xff);
	}
	return &font;
}

static void enlarge(struct am8052_glyph *glyph, bool wide, bool tall)
{
	const struct am8052_glyph small = *glyph;

	for (int y = 0; y < BASE_HEIGHT << tall; y++) {
		glyph->slice[y] = 0;
		for (int x = 0; x < 8 << wide; x++)
			glyph->slice[y] |= (small.slice[y >> tall] >> (x >> wide) & 1) << x;
	}
}

const struct font *build_font(const struct emulator *em)
{
	struct font *font = unscaled_font(em);

	font->width <<= em->wide;
	font->height <<= em->tall;
	for (unsigned int i = 0; (em->wide || em->tall) && i < font->glyph_count; i++)
		enlarge(&font->glyphs[i], em->wide, em->tall);
	return font;
}

/* The fonts in ROM, of 8x20 and 8x10 dots (handbook 3.2) */
void build_text_font(const struct emulator *em, struct text_font *text, bool half_height)
{
	const struct font *font = unscaled_font(em);
	const int margin = 2;

	*text = (struct text_font) { .width = 8, .height = (BASE_HEIGHT + 2 * margin) >> half_height };
	for (int code = 0; code <= DEL; code++) {
		int glyph = code == DEL ? DEL : font_find(font, code_point(em, code));

		for (int y = 0; glyph >= 0 && y < BASE_HEIGHT; y++)
			text->slices[code * text->height + ((y + margin) >> half_height)] |=
				font->glyphs[glyph].slice[y];
	}
}
