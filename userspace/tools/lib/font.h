/* SPDX-License-Identifier: GPL-2.0 */
/* Fonts as the driver takes them, and as PC Screen Font files */
#ifndef AM8052_FONT_H
#define AM8052_FONT_H

#include "util.h"

struct font {
	unsigned int width, height;
	unsigned int glyph_count, mapping_count;
	struct am8052_glyph glyphs[AM8052_MAX_GLYPHS];
	struct am8052_mapping mappings[AM8052_MAX_MAPPINGS];
};

/* These return 0, or -1 with errno set. */
int font_get(int tty, struct font *font);
int font_set(int tty, const struct font *font);

/* The glyph for a character, or -1 */
int font_find(const struct font *font, uint32_t code);

/* Returns NULL, or why the board cannot show cells of the font's size. */
const char *font_check_cell(const struct font *font);

/* Adds dots that are laid out as in a PSF font. */
void font_read_glyph(struct am8052_glyph *glyph, const uint8_t *dots, int width, int height);

/* Makes each glyph as wide as its dots, and one more. */
void font_make_proportional(struct font *font);

/* Reads PSF 1 or 2. Returns NULL, or else what is wrong with it. */
const char *psf_parse(const uint8_t *data, size_t len, struct font *font);

/*
 * Reads one of the older files that setfont knows by their size alone. @height
 * chooses among the three fonts of a code page file; 0 means 16. Returns as above.
 */
const char *raw_font_parse(const uint8_t *data, size_t len, unsigned int height, struct font *font);

/* Writes PSF 2, which has no place for proportional widths. */
void psf_write(const struct font *font, FILE *file);

#endif
