/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Making a fallback font from font files. Nothing in a file is trusted.
 *
 * Functions that return a string return NULL, or else what is wrong.
 */
#ifndef AM8052_FALLBACK_H
#define AM8052_FALLBACK_H

#include "util.h"

#define MAX_FALLBACK_FILE	(64 << 20)

/* Starts as zeros. Of two glyphs for a character, the one that came first stays. */
struct fallback {
	struct am8052_fallback_char *chars;
	uint32_t count;
	uint8_t *dots;
	uint32_t size;
	uint8_t has[AM8052_MAX_FALLBACK_CHARS / 8];
};

/* The size to draw a font at, if it has outlines or several sizes */
struct cell_size {
	int width, height;	/* a width of 0 leaves that to the font */
	bool chosen;		/* the user has named the height, so no other will do */
	bool single;		/* only characters of one cell are wanted */
	bool proportional;	/* a result: the font's letters differ in width */
};

#define UNIFONT_CELL	((struct cell_size) { 8, 16 })

static inline bool fallback_has(const struct fallback *font, uint32_t code)
{
	return font->has[code / 8] & 1 << code % 8;
}

/* Adds a file in any format: packed, PSF, .hex, or one of FreeType's. */
const char *fallback_read(struct fallback *font, const uint8_t *data, size_t len,
			  struct cell_size cell);

/* Puts the characters in the order that the driver wants. */
void fallback_sort(struct fallback *font);

/* Writes the packed format, which is the quickest to read. */
void fallback_write(const struct fallback *font, FILE *file);

/* Whether this is the packed form of a font with so many characters and bytes of dots */
bool fallback_is_packed(const uint8_t *data, size_t len, uint32_t count, uint32_t size);

void fallback_free(struct fallback *font);

/* For the readers: first add glyphs' dots, at font->size, and then name them. */
const char *fallback_add_dots(struct fallback *font, const uint8_t *dots, size_t size);
const char *fallback_add_char(struct fallback *font, uint32_t code, uint64_t offset, uint32_t width,
			      uint32_t height);

const char *fallback_read_hex(struct fallback *font, const uint8_t *data, size_t len);

bool fallback_is_for_freetype(const uint8_t *data, size_t len);

/* Changes @cell to the size that the glyphs have. */
const char *fallback_read_freetype(struct fallback *font, const uint8_t *data, size_t len,
				   struct cell_size *cell);

#endif
