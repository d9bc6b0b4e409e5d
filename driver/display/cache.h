/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Video RAM as two caches. A cell's code is a glyph within a font bank, and its attribute is
 * an entry of the attribute table: two colours, and that bank. For a cell of a sixel
 * picture, the entry is a strip of tiles, and the code a tile within it.
 *
 * A write to video RAM shows at once, so neither a glyph nor an entry may be reused while a
 * frame on the screen still shows it. draw.c finds the unused ones.
 */
#ifndef AM8052_CACHE_H
#define AM8052_CACHE_H

#include "display.h"

/* Text uses one of the attribute tables before the pictures' at a time. */
#define AM8052_TEXT_TABLES	AM8052_TABLE_PICTURE

/* Banks 0 and 1 hold the first 256 glyphs of the two screens' fonts. */
#define FIRST_CACHE_BANK	2
#define BAR_BANK		15	/* the glyph under a bar cursor, with the bar */
#define STRIP_BANK		16	/* no bank: marks the entry of a strip */
#define GLYPH_SLOTS		(BAR_BANK * VRAM_BANK_GLYPHS)
#define GLYPH_HASH_BITS		11

/* Every bank has a space here, so that spaces need no entries of their own. */
#define BLANK_CODE		' '

/* The fast path: the cell's code in the screen's own bank, or -1 */
static inline int am8052_plain_code(const struct am8052_typeface *face, struct term_cell cell)
{
	int index;

	if (cell.style & (AM8052_SHAPE_STYLE | TERM_CONCEAL))
		return -1;
	if (cell.text < ARRAY_SIZE(face->latin1))
		index = face->latin1[cell.text];
	else if (cell.text - AM8052_GLYPH_CODE < face->count)
		index = cell.text - AM8052_GLYPH_CODE;
	else
		return -1;

	if (index == face->latin1[' '])
		return BLANK_CODE;
	return index < VRAM_BANK_GLYPHS && index != BLANK_CODE ? index : -1;
}

struct am8052_glyph_slot {
	u64 text;
	u32 shape;		/* 0 if the slot cannot be looked up */
	u16 next;		/* with the same hash, or 0 */
};

struct am8052_glyph_cache {
	struct am8052_glyph_slot slots[GLYPH_SLOTS];
	u16 hash[1 << GLYPH_HASH_BITS];
	DECLARE_BITMAP(taken, GLYPH_SLOTS);
	int free;
	u32 soft_serial;	/* goes up when a soft font may have changed */
	const struct am8052_screen *blanks_of;	/* whose font the spaces were taken from */
};

/* Ten pins choose the entry. The chip needs the eleventh to blink with. */
#define ENTRIES			1024
#define ENTRY_HASH_BITS		10
#define ATTR_ENTRY		GENMASK(10, 1)

/* Grey on black, which every table has for every bank */
#define AM8052_GREY_ENTRY(bank)	(2 * (bank))

/* Latched, so the fill after narrow glyphs keeps the last colours. */
static inline u16 am8052_attribute(int entry, u64 style)
{
	return ATTR_LATCHED | FIELD_PREP(ATTR_ENTRY, entry) | (style & TERM_BLINK ? ATTR_BLINK : 0);
}

/* Entries are also chained by brightness, so that finding the nearest need not try them all. */
#define BRIGHTNESS_STEP		8
#define BRIGHTNESS_STEPS	(6 * 256 / BRIGHTNESS_STEP)

enum am8052_filing {
	FILED_BY_BOTH,
	FILED_BY_BACKGROUND,	/* for spaces, which show nothing else */
	FILINGS
};

/* Chains end with -1. */
struct am8052_entry {
	struct am8052_pair pair;
	s16 next;		/* with the same hash */
	s16 next_filed[FILINGS];
};

struct am8052_entry_cache {
	int table;		/* which one is being filled */
	struct am8052_entry entries[ENTRIES];
	u8 bank[AM8052_TEXT_TABLES][ENTRIES];
	s16 hash[1 << ENTRY_HASH_BITS];
	s16 filed[FILINGS][BRIGHTNESS_STEPS];
	DECLARE_BITMAP(taken, ENTRIES);
	int free;

	u64 oldest_tile;	/* when the entries of strips were last written */

	/* What the entries show with the cursor pin high */
	u32 cursor_colour;	/* TERM_RGB(), or 0 for the text's own */
	bool cursor_bar;
};

#endif
