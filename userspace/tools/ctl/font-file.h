/* SPDX-License-Identifier: GPL-2.0 */
/* Finding and reading font files, as kbd's setfont does. These exit if they fail. */
#ifndef AM8052_FONT_FILE_H
#define AM8052_FONT_FILE_H

#include "font.h"

#define MAX_FONT_FILE	(64 << 20)

struct contents {
	uint8_t *data;	/* with a NUL after it */
	size_t len;
};

/* Reads a file, or standard input for "-", and undoes its compression, up to @limit bytes. */
struct contents read_unpacked(const char *path, int limit);

/* For a file that FreeType reads. Returns NULL, or else what is wrong with it. */
const char *choose_glyphs(struct contents file, const char *path, unsigned int height,
			  struct font *font);

/* Joins the glyphs of the fonts that @names stand for. A @height of 0 accepts any. */
void load_font_files(char **names, int count, unsigned int height, struct font *font);

#endif
