/* SPDX-License-Identifier: GPL-2.0 */
/* One place on the screen: a character, its colours and its rendition */
#ifndef AM8052_CELL_H
#define AM8052_CELL_H

#include <linux/kernel.h>

/**
 * struct term_cell - a cell, which may be copied and compared as two words
 * @text: the code point, and above it TERM_MARKS combining marks or zeros. With
 *        TERM_PICTURE it is a space, and above that the number of a tile.
 * @style: two colours and the flags below. The pen, the style for new text, has this form too.
 */
struct term_cell {
	u64 text;
	u64 style;
};

#define TERM_CODE_BITS		21
#define TERM_CODE_MASK		0x1fffffULL
#define TERM_MARKS		2

/* A colour is the default, an index into the 256, or 0xRRGGBB. */
#define TERM_DEFAULT_COLOUR	0
#define TERM_INDEXED(index)	(1 + (index))
#define TERM_IS_RGB		0x1000000
#define TERM_RGB(rgb)		(TERM_IS_RGB | (rgb))

#define TERM_FG_MASK		0x1ffffffULL
#define TERM_BG_SHIFT		25
#define TERM_BG_MASK		(TERM_FG_MASK << TERM_BG_SHIFT)
#define TERM_COLOURS		(TERM_FG_MASK | TERM_BG_MASK)
#define TERM_ITALIC		BIT_ULL(50)
#define TERM_BOLD		BIT_ULL(51)
#define TERM_DIM		BIT_ULL(52)
#define TERM_UNDERLINE		BIT_ULL(53)
#define TERM_BLINK		BIT_ULL(54)
#define TERM_REVERSE		BIT_ULL(55)
#define TERM_CONCEAL		BIT_ULL(56)
#define TERM_STRIKE		BIT_ULL(57)
#define TERM_SUBSCRIPT		BIT_ULL(58)
#define TERM_SUPERSCRIPT	BIT_ULL(59)
#define TERM_PROTECTED		BIT_ULL(60)
#define TERM_WIDE		BIT_ULL(61)	/* left half of a wide character */
#define TERM_WIDE_TAIL		BIT_ULL(62)	/* right half; its text is 0 */
#define TERM_PICTURE		BIT_ULL(63)	/* part of a picture; see struct term_tiles */

/* What SGR sets: the colours, and the flags up to TERM_SUPERSCRIPT */
#define TERM_RENDITION		(TERM_PROTECTED - 1)

#define TERM_CELL(text, style)	((struct term_cell) { text, style })
#define TERM_BLANK		TERM_CELL(' ', 0)
#define TERM_REPLACEMENT	0xfffd

static inline u32 term_cell_code(struct term_cell cell)
{
	return cell.text & TERM_CODE_MASK;
}

/* The @n-th combining mark, from 0, or 0 if there are fewer */
static inline u32 term_cell_mark(struct term_cell cell, int n)
{
	if (cell.style & TERM_PICTURE)
		return 0;
	return cell.text >> (n + 1) * TERM_CODE_BITS & TERM_CODE_MASK;
}

/* A cell keeps the first TERM_MARKS marks that are put on it. */
static inline void term_cell_add_mark(struct term_cell *cell, u32 mark)
{
	for (int n = 0; n < TERM_MARKS && !(cell->style & TERM_PICTURE); n++) {
		if (!term_cell_mark(*cell, n)) {
			cell->text |= (u64)mark << (n + 1) * TERM_CODE_BITS;
			return;
		}
	}
}

static inline struct term_cell term_picture_cell(u64 tile, u64 style)
{
	return TERM_CELL(' ' | tile << TERM_CODE_BITS, style | TERM_PICTURE);
}

static inline u64 term_cell_tile(struct term_cell cell)
{
	return cell.text >> TERM_CODE_BITS;
}

static inline u32 term_style_fg(u64 style)
{
	return style & TERM_FG_MASK;
}

static inline u32 term_style_bg(u64 style)
{
	return (style & TERM_BG_MASK) >> TERM_BG_SHIFT;
}

/* A style with these colours and no flags */
static inline u64 term_style(u32 fg, u32 bg)
{
	return fg | (u64)bg << TERM_BG_SHIFT;
}

/* 0 to 255, or -1 for the default and for RGB */
static inline int term_colour_index(u32 colour)
{
	return colour & TERM_IS_RGB ? -1 : (int)colour - 1;
}

#endif
