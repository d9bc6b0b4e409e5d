// SPDX-License-Identifier: GPL-2.0
/* Fonts of 8 dots' width with no magic number, whose glyphs are those of code page 437 */
#include <string.h>

#include "font.h"

#define GLYPHS		256
#define CP_HEADER	40	/* of a code page file, as kbd's codepage(1) extracts it */
#define CP_NEXT_HEADER	6
#define CP_THREE_FONTS	9780	/* of 16, 14 and 8 lines */
#define VGA_DUMP	32768	/* by svgalib's restorefont: 512 glyphs, in slots of 32 lines */

static void read_glyphs(const uint8_t *data, unsigned int count, unsigned int height,
			unsigned int slot, struct font *font)
{
	memset(font, 0, sizeof(*font));
	font->width = 8;
	font->height = height;
	font->glyph_count = count;
	for (unsigned int i = 0; i < count; i++)
		font_read_glyph(&font->glyphs[i], data + i * slot, 8, height);
}

static const char *read_one_of_three(const uint8_t *data, unsigned int height, struct font *font)
{
	static const unsigned int heights[] = { 16, 14, 8 };

	data += CP_HEADER;
	for (int i = 0; i < ARRAY_SIZE(heights); i++) {
		if (height == heights[i]) {
			read_glyphs(data, GLYPHS, height, height, font);
			return NULL;
		}
		data += GLYPHS * heights[i] + (i < 2 ? CP_NEXT_HEADER : 0);
	}
	return "it holds fonts of 8, 14 and 16 lines only";
}

const char *raw_font_parse(const uint8_t *data, size_t len, unsigned int height, struct font *font)
{
	size_t header = len % GLYPHS, lines = len / GLYPHS;

	/* Every font has an empty scan line somewhere, and no text file has a NUL. */
	if (!len || !memchr(data, 0, len))
		return "it is not a PSF font, nor TrueType, OpenType, BDF, PCF or raw";
	if (len == CP_THREE_FONTS)
		return read_one_of_three(data, height ?: 16, font);
	if (len == VGA_DUMP) {
		read_glyphs(data, 2 * GLYPHS, height ?: 16, AM8052_MAX_GLYPH_HEIGHT, font);
		return NULL;
	}
	if ((header && header != CP_HEADER) || !lines || lines > AM8052_MAX_GLYPH_HEIGHT)
		return "it is not a PSF font, nor of the size of a raw one (256 bytes a scan line)";
	read_glyphs(data + header, GLYPHS, lines, lines, font);
	return NULL;
}
