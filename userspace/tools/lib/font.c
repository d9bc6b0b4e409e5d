// SPDX-License-Identifier: GPL-2.0
/* Fonts as the driver takes them */
#include <sys/ioctl.h>

#include "font.h"

int font_get(int tty, struct font *font)
{
	struct am8052_font request = {
		.glyph_count = ARRAY_SIZE(font->glyphs),
		.mapping_count = ARRAY_SIZE(font->mappings),
		.glyphs = (uintptr_t)font->glyphs,
		.mappings = (uintptr_t)font->mappings,
	};

	if (ioctl(tty, AM8052_GET_FONT, &request))
		return -1;
	font->width = request.width;
	font->height = request.height;
	font->glyph_count = request.glyph_count;
	font->mapping_count = request.mapping_count;
	return 0;
}

int font_set(int tty, const struct font *font)
{
	struct am8052_font request = {
		.width = font->width,
		.height = font->height,
		.glyph_count = font->glyph_count,
		.mapping_count = font->mapping_count,
		.glyphs = (uintptr_t)font->glyphs,
		.mappings = (uintptr_t)font->mappings,
	};

	return ioctl(tty, AM8052_SET_FONT, &request);
}

int font_find(const struct font *font, uint32_t code)
{
	for (unsigned int i = 0; i < font->mapping_count; i++)
		if (font->mappings[i].code == code)
			return font->mappings[i].glyph;
	return -1;
}

const char *font_check_cell(const struct font *font)
{
	if (font->width < AM8052_MIN_GLYPH_WIDTH || font->width > AM8052_MAX_GLYPH_WIDTH)
		return trouble("it is %u dots wide at a height of %u, and the board shows %d to %d",
			       font->width, font->height, AM8052_MIN_GLYPH_WIDTH,
			       AM8052_MAX_GLYPH_WIDTH);
	if (!font->height || font->height > AM8052_MAX_GLYPH_HEIGHT)
		return trouble("it is %u lines high, and the chip shows 1 to %d", font->height,
			       AM8052_MAX_GLYPH_HEIGHT);
	return NULL;
}

void font_read_glyph(struct am8052_glyph *glyph, const uint8_t *dots, int width, int height)
{
	for (int y = 0; y < height; y++, dots += (width + 7) / 8)
		for (int x = 0; x < width; x++)
			glyph->slice[y] |= (dots[x / 8] >> (7 - x % 8) & 1) << x;
}

static void trim(const struct font *font, struct am8052_glyph *glyph)
{
	uint32_t dots = 0;
	int left, width;

	for (unsigned int y = 0; y < font->height; y++)
		dots |= glyph->slice[y];
	if (!dots) {
		glyph->width = font->width / 2 + (font->width < 4);
		return;
	}
	/* What touches the right edge is meant to join the next cell. */
	if (dots >> (font->width - 1))
		return;

	left = __builtin_ctz(dots);
	width = 32 - __builtin_clz(dots) - left;
	for (unsigned int y = 0; y < font->height; y++)
		glyph->slice[y] >>= left;
	glyph->width = width + 1;
}

void font_make_proportional(struct font *font)
{
	for (unsigned int i = 0; i < font->glyph_count; i++)
		trim(font, &font->glyphs[i]);
}
