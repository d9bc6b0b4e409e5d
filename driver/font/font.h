/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: Fonts
 *
 * How a cell looks: typefaces, the fallback font, the glyphs that are drawn where those
 * have none, and the colours of a style.
 *
 * This layer has no state of its own and takes no lock. A typeface that a screen uses is
 * covered by the board's lock. Whoever keeps a typeface holds a reference to it; a function
 * that makes one gives its caller that reference.
 */
#ifndef AM8052_FONT_H
#define AM8052_FONT_H

#include <linux/kd.h>
#include <linux/kref.h>

#include "../term/term.h"
#include "../uapi/am8052.h"

struct am8052_rect {
	int x, y, cols, rows;
};

static inline bool am8052_rect_has(const struct am8052_rect *rect, int x, int y)
{
	return x >= rect->x && x < rect->x + rect->cols && y >= rect->y && y < rect->y + rect->rows;
}

struct am8052_typeface {
	struct kref ref;
	struct rcu_head rcu;
	unsigned int width, height;
	unsigned int count;
	unsigned int mapping_count;
	s16 latin1[256];	/* glyph, or -1 */
	u32 codes[AM8052_MAX_GLYPHS];	/* a character that each glyph shows, or 0 */
	struct am8052_glyph glyphs[AM8052_MAX_GLYPHS];
	struct am8052_mapping mappings[];	/* sorted by code */
};

struct am8052_fallback {
	u32 count, size;
	u8 *dots;				/* after the characters */
	struct am8052_fallback_char chars[];	/* sorted by code */
};

/* Where a pane's glyphs come from */
struct am8052_fonts {
	const struct am8052_typeface *face;
	const struct am8052_fallback *fallback;	/* or NULL */
	const struct term_soft_font *soft;
};

struct am8052_pair {
	u32 fg, bg;		/* 0xRRGGBB */
};

/* A pane's palette at one moment */
struct am8052_inks {
	u32 rgb[TERM_PALETTE_BACKGROUND + 1];
	bool own_foreground;	/* the default foreground is not colour 7 */
	bool reverse_screen;
};

/* The style bits that change a glyph. Bold does so only where it cannot brighten the colour. */
#define AM8052_SHAPE_STYLE	(TERM_BOLD | TERM_ITALIC | TERM_UNDERLINE | TERM_STRIKE | \
				 TERM_SUBSCRIPT | TERM_SUPERSCRIPT | TERM_WIDE | TERM_WIDE_TAIL)

/* No font has this code, so it is drawn as a box. */
#define AM8052_MISSING		TERM_CODE_MASK

/* typeface.c */
struct am8052_typeface *am8052_typeface_alloc(unsigned int mapping_count);
struct am8052_typeface *am8052_typeface_get(struct am8052_typeface *face);
void am8052_typeface_put(struct am8052_typeface *face);
bool am8052_face_is_proportional(const struct am8052_typeface *face);
struct am8052_typeface *am8052_face_from_console(const struct console_font *font,
						 unsigned int vpitch);
int am8052_face_to_console(const struct am8052_typeface *face, struct console_font *font,
			   unsigned int vpitch);
struct am8052_typeface *am8052_face_remap(const struct am8052_typeface *face,
					  const struct am8052_mapping *map, unsigned int count);
struct am8052_typeface *am8052_typeface_builtin(void);
int am8052_typeface_finish(struct am8052_typeface *face);
int am8052_typeface_check_size(u32 width, u32 height);
int am8052_glyph_check(const struct am8052_typeface *face, const struct am8052_glyph *glyph);
int am8052_typeface_find(const struct am8052_typeface *face, u32 code);

/* fallback.c */
struct am8052_fallback *am8052_fallback_alloc(u32 count, u32 size);
int am8052_fallback_check(const struct am8052_fallback *font);
const struct am8052_fallback_char *am8052_fallback_find(const struct am8052_fallback *font,
							u32 code);
void am8052_fallback_draw(const struct am8052_fonts *fonts, const struct am8052_fallback_char *c,
			  u64 style, struct am8052_glyph *glyph);

/* compose.c */
#define AM8052_SOURCE_OTHER	AM8052_MAX_GLYPHS
#define AM8052_SOURCE_NONE	(AM8052_MAX_GLYPHS + 1)

int am8052_char_source(const struct am8052_fonts *fonts, u32 code);
void am8052_draw_cell(const struct am8052_fonts *fonts, struct term_cell cell,
		      struct am8052_glyph *glyph);
struct term_cell am8052_cell_name(const struct am8052_typeface *face, struct term_cell cell);

/* colour.c */
void am8052_inks_copy(struct am8052_inks *inks, const struct term *t);
bool am8052_style_colours(const struct am8052_inks *inks, u64 style, struct am8052_pair *pair);

/* draw.c. Those that draw a character expect @glyph to be blank. */
bool am8052_draw_exact(const struct am8052_typeface *face, u32 code, struct am8052_glyph *glyph);
bool am8052_draw_imitation(const struct am8052_typeface *face, u32 code,
			   struct am8052_glyph *glyph);
bool am8052_draw_mark(const struct am8052_typeface *face, u32 base, u32 mark,
		      struct am8052_glyph *glyph);
void am8052_draw_missing(const struct am8052_typeface *face, u64 style, struct am8052_glyph *glyph);
void am8052_draw_script(const struct am8052_typeface *face, bool super, struct am8052_glyph *glyph);
void am8052_draw_scaled(const struct am8052_typeface *face, const u32 *slices, int width,
			int height, struct am8052_glyph *glyph);
u32 am8052_lookalike(u32 code);

/* powerline.c */
bool am8052_is_powerline(u32 code);
void am8052_draw_powerline(const struct am8052_typeface *face, u32 code,
			   struct am8052_glyph *glyph);

#endif
