// SPDX-License-Identifier: GPL-2.0
/* Working out a cell's foreground and background from its style */
#include "font.h"

#define WHITE		7
#define BRIGHT		8

void am8052_inks_copy(struct am8052_inks *inks, const struct term *t)
{
	for (int i = 0; i < ARRAY_SIZE(inks->rgb); i++)
		inks->rgb[i] = term_palette_rgb(t, i);
	inks->own_foreground = t->palette[TERM_PALETTE_FOREGROUND];
	inks->reverse_screen = t->modes & TERM_REVERSE_SCREEN;
}

/* On black, the palette has a dim form of some colours. Others fade a third into the background. */
static u32 dim(const struct am8052_inks *inks, int index, struct am8052_pair pair)
{
	u32 faded = 0;

	if (!pair.bg && (!index || index == WHITE || index == BRIGHT))
		return inks->rgb[BRIGHT];
	if (!pair.bg && index > BRIGHT && index < 2 * BRIGHT)
		return inks->rgb[index - BRIGHT];

	for (int shift = 0; shift < 24; shift += 8)
		faded |= (2 * (u8)(pair.fg >> shift) + (u8)(pair.bg >> shift)) / 3 << shift;
	return faded;
}

static u32 ink(const struct am8052_inks *inks, u32 colour, int default_index)
{
	if (colour & TERM_IS_RGB)
		return colour & ~TERM_IS_RGB;
	return inks->rgb[colour ? term_colour_index(colour) : default_index];
}

/*
 * Finds a style's colours. Returns true if bold has brightened them, so the glyph need not
 * be thickened. Bold brightens the first eight colours, unless that would hide the text.
 * Like dim, it acts before reverse, so bold with reverse is black on a brighter background
 * (DECmate II specification, 4.2.2).
 */
bool am8052_style_colours(const struct am8052_inks *inks, u64 style, struct am8052_pair *pair)
{
	u32 fg = term_style_fg(style), bg = term_style_bg(style);
	/* A reverse screen swaps the default colours, and leaves the others. */
	bool inverted = inks->reverse_screen && !fg && !bg;
	bool swapped = inks->reverse_screen && !inverted;
	int index = fg || swapped || inks->own_foreground ? term_colour_index(fg) : WHITE;
	bool brightened = false;

	pair->fg = ink(inks, fg, swapped ? TERM_PALETTE_BACKGROUND : TERM_PALETTE_FOREGROUND);
	pair->bg = ink(inks, bg, swapped ? TERM_PALETTE_FOREGROUND : TERM_PALETTE_BACKGROUND);
	if (style & TERM_DIM) {
		pair->fg = dim(inks, index, *pair);
	} else if ((style & TERM_BOLD) && index >= 0 && index < BRIGHT) {
		u32 bright = inks->rgb[index + BRIGHT];

		brightened = bright != pair->bg && bright != pair->fg;
		pair->fg = brightened ? bright : pair->fg;
	}
	if (!!(style & TERM_REVERSE) != inverted)
		swap(pair->fg, pair->bg);
	return brightened;
}
