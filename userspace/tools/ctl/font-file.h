/* SPDX-License-Identifier: GPL-2.0 */
/* Finding and reading font files, as kbd's setfont does. These exit if they fail. */
#ifndef AM8052_FONT_FILE_H
#define AM8052_FONT_FILE_H

#include "font.h"

#define FONT_FOLDER	"/usr/share/consolefonts/"
#define MAX_FONT_FILE	(64 << 20)

struct contents {
	uint8_t *data;	/* with a NUL after it */
	size_t len;
};

/* A stream that writes to memory. @contents is valid once it has been closed. */
FILE *open_memory(struct contents *contents);
void close_memory(FILE *stream);

/* Reads a file, or standard input for "-", and undoes its compression, up to @limit bytes. */
struct contents read_unpacked(const char *path, int limit);

/* For a file that FreeType reads. Returns NULL, or else what is wrong with it. */
const char *choose_glyphs(struct contents file, const char *path, unsigned int height,
			  struct font *font);

/* Joins the glyphs of the fonts that @names stand for. A @height of 0 accepts any. */
void load_font_files(char **names, int count, unsigned int height, struct font *font);

struct fallback;
enum fallback_kind { FALLBACK_NONE, FALLBACK_UNIFONT, FALLBACK_PACKED, FALLBACK_UNKNOWN };

void record_fallback(const struct fallback *font, bool unifont);

/* Which fallback font the terminal has. For FALLBACK_PACKED, @packed gets it. */
enum fallback_kind recall_fallback(struct contents *packed);

/* Takes the arguments of "am8052ctl fallback". Returns 0 if they give the recorded font. */
int check_fallback(int argc, char **argv);

#endif
