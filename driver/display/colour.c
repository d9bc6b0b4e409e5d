// SPDX-License-Identifier: GPL-2.0
/* The two colours that a cell's style comes to */
#include "internal.h"

#define WHITE		7
#define BRIGHT		8

/* Which of the indexed colours a foreground is, or -1 */
static int foreground_index(const struct term *t, u32 colour)
{
	if (colour == TERM_DEFAULT_COLOUR && !term_palette_is_set(t, TERM_PALETTE_FOREGROUND))
		return WHITE;
	return term_colour_index(colour);
}

/* Bold brightens the first eight colours, unless that would hide the text. */
static u32 bold(const struct term *t, int index, struct am8052_pair pair)
{
	u32 bright = index >= 0 && index < BRIGHT ? term_palette_rgb(t, index + BRIGHT) : pair.fg;

	return bright == pair.bg ? pair.fg : bright;
}

/* On black, the palette has a dim form of some colours. Others fade by a third. */
static u32 dim(const struct term *t, int index, struct am8052_pair pair)
{
	u32 faded = 0;

	if (!pair.bg && (!index || index == WHITE || index == BRIGHT))
		return term_palette_rgb(t, BRIGHT);
	if (!pair.bg && index > BRIGHT && index < 2 * BRIGHT)
		return term_palette_rgb(t, index - BRIGHT);

	for (int shift = 0; shift < 24; shift += 8)
		faded |= (2 * (u8)(pair.fg >> shift) + (u8)(pair.bg >> shift)) / 3 << shift;
	return faded;
}

/*
 * Bold and dim act on the foreground before reverse makes it the background. So bold
 * with reverse is black on a brighter background (DECmate II specification, 4.2.2).
 */
struct am8052_pair am8052_style_colours(const struct term *t, u64 style)
{
	u32 fg = term_style_fg(style), bg = term_style_bg(style);
	int default_fg = TERM_PALETTE_FOREGROUND, default_bg = TERM_PALETTE_BACKGROUND;
	bool reverse_screen = t->modes & TERM_REVERSE_SCREEN;
	bool reverse = style & TERM_REVERSE;
	struct am8052_pair pair;
	int index;

	/* A reverse screen swaps the default colours, and leaves the others. */
	if (reverse_screen && !fg && !bg) {
		reverse = !reverse;
		reverse_screen = false;
	}
	if (reverse_screen)
		swap(default_fg, default_bg);
	pair.fg = term_colour_rgb(t, fg, default_fg);
	pair.bg = term_colour_rgb(t, bg, default_bg);
	index = reverse_screen && !fg ? -1 : foreground_index(t, fg);

	if (style & TERM_DIM)
		pair.fg = dim(t, index, pair);
	else if (style & TERM_BOLD)
		pair.fg = bold(t, index, pair);
	if (reverse)
		swap(pair.fg, pair.bg);
	return pair;
}
