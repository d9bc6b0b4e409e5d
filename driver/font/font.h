/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Typefaces, and the glyphs that are drawn where a typeface has none.
 *
 * This layer has no state of its own and takes no lock. A typeface that a screen
 * uses is covered by the board's lock.
 */
#ifndef AM8052_FONT_H
#define AM8052_FONT_H

#include "../term/term.h"
#include "../uapi/am8052.h"

struct am8052_rect {
	int x, y, cols, rows;
};

struct am8052_typeface {
	unsigned int width, height;
	unsigned int count;
	unsigned int mapping_count;
	bool proportional;
	s16 latin1[256];	/* glyph, or -1 */
	struct am8052_glyph glyphs[AM8052_MAX_GLYPHS];
	struct am8052_mapping mappings[];	/* sorted by code */
};

/* typeface.c */
struct am8052_typeface *am8052_typeface_alloc(unsigned int mapping_count);
struct am8052_typeface *am8052_typeface_builtin(void);
int am8052_typeface_finish(struct am8052_typeface *face);
int am8052_glyph_check(const struct am8052_typeface *face, const struct am8052_glyph *glyph);
int am8052_typeface_find(const struct am8052_typeface *face, u32 code);

/* draw.c */
bool am8052_draw_char(const struct am8052_typeface *face, u32 code, struct am8052_glyph *glyph);
void am8052_draw_missing(const struct am8052_typeface *face, u64 cell, struct am8052_glyph *glyph);
void am8052_draw_soft(const struct am8052_typeface *face, const struct term_soft_font *font,
		      int index, struct am8052_glyph *glyph);
void am8052_draw_script(const struct am8052_typeface *face, bool super, struct am8052_glyph *glyph);
u32 am8052_lookalike(u32 code);

#endif
